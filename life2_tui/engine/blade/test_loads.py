"""Equivalent loads for a blade's fatigue test (Freebury and Musial, "Determining equivalent damage
loading for full-scale wind turbine blade fatigue tests", 2000)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import digits
from life2_tui.base.values import Columns, FloatArray, finite_vector, require_positive
from life2_tui.engine.counting.cycles import equivalent_range

SLOPES = (6.0, 8.0, 10.0, 12.0)
ULTIMATE_FACTORS = (1.5, 3.0, 4.5)
LOAD_FACTORS = (1.04, 1.10, 1.05)  # Table 1: wind-farm turbulence, blade to blade, formulation
MAX_CURVES = 400
_HIGHEST_RATIO = 0.9999


class ConstantLoad(NamedTuple):
    mean: float
    amplitude: float
    minimum: float
    maximum: float


def _require_ratio(ratio: float) -> None:
    if not -math.inf < ratio < 1:
        raise InputError(f"the test's R must be below 1, not {ratio}")


def _peaks(
    ratio: FloatArray | float, ultimates: FloatArray, reversed_loads: FloatArray
) -> FloatArray:
    """Mean + amplitude of each curve's test load (Eqs. 11 and 12)."""
    peaks: FloatArray = 2 * ultimates / ((1 - ratio) * ultimates / reversed_loads + 1 + ratio)
    return peaks


@dataclass(frozen=True, eq=False)
class BladeTestLoads:
    """The test loads of one blade station. `blade_test_loads` gives them.

    Each array has one entry for each curve of the family: all ultimate moments at the first slope,
    then at the next. All loads are in the unit of the design spectrum.

    Attributes
    ----------
    ratio : the test's R, which is its lesser load over its greater.
    peak_loads : the size of the greater load that each curve asks for.
    spread : the highest of them less the lowest.
    slopes, ultimates : of each curve.
    reversed_loads : the amplitude that each curve asks for at R = −1.
    largest : Mmax, the largest |mean| + amplitude of the factored spectrum.
    mirrored : whether the peaks are negative, because negative means do most of the damage.

    Methods
    -------
    test_load, peak_loads_at, to_dict
    """

    ratio: float
    slopes: FloatArray
    ultimates: FloatArray
    reversed_loads: FloatArray
    largest: float
    mirrored: bool

    def __repr__(self) -> str:
        load = self.test_load()
        answer = f"{digits(load.minimum)} to {digits(load.maximum)}, at R = {self.ratio:.3f}"
        return summary(self, answer)

    def peak_loads_at(self, ratio: float) -> FloatArray:
        """The size of the greater load that each curve asks for, at another R.

        Parameters
        ----------
        ratio : below 1.
        """
        _require_ratio(ratio)
        return _peaks(ratio, self.ultimates, self.reversed_loads)

    @property
    def peak_loads(self) -> FloatArray:
        return self.peak_loads_at(self.ratio)

    @property
    def spread(self) -> float:
        return float(np.ptp(self.peak_loads))

    def test_load(self, slope: float | None = None, ratio: float | None = None) -> ConstantLoad:
        """The highest load that any curve asks for: `mean`, `amplitude`, `minimum` and `maximum`.

        Parameters
        ----------
        slope : take only the curves of this slope.
        ratio : another R than its own.
        """
        ratio = self.ratio if ratio is None else ratio
        peaks = self.peak_loads_at(ratio)[np.isclose(self.slopes, slope or self.slopes)]
        if not peaks.size:
            raise InputError(f"no curve of the family has the slope {slope:g}")
        peak = float(peaks.max()) * (-1 if self.mirrored else 1)
        low, high = sorted((peak, peak * ratio))
        return ConstantLoad((low + high) / 2, (high - low) / 2, low, high)

    def to_dict(self) -> Columns:
        """A row for each curve: its `slope`, `ultimate`, `reversed_load` and `peak_load`."""
        return {
            "slope": self.slopes,
            "ultimate": self.ultimates,
            "reversed_load": self.reversed_loads,
            "peak_load": self.peak_loads,
        }


def _best_ratio(ultimates: FloatArray, reversed_loads: FloatArray) -> float:
    """The spread has corners, so the search scans, and scans again around the best point."""
    low, high = -1.0, _HIGHEST_RATIO
    for points in (2001, 41, 41, 41, 41, 41):
        ratios = np.linspace(low, high, points)
        best = int(np.ptp(_peaks(ratios[:, None], ultimates, reversed_loads), axis=1).argmin())
        low, high = ratios[max(best - 1, 0)], ratios[min(best + 1, points - 1)]
    return float(ratios[best])


def _mostly_negative(
    means: FloatArray,
    amplitudes: FloatArray,
    counts: FloatArray,
    slopes: FloatArray,
    ultimates: FloatArray,
) -> bool:
    """Whether negative means do more of the damage than positive ones, over the whole family."""
    balance = 0.0
    for slope, ultimate in zip(slopes, ultimates, strict=True):
        sizes = amplitudes / (ultimate - np.abs(means))
        damage = counts * (sizes / sizes.max()) ** slope
        balance += float(damage @ np.sign(means) / damage.sum())
    return balance < -1e-9


def blade_test_loads(
    mean: ArrayLike,
    amplitude: ArrayLike,
    count: ArrayLike,
    test_cycles: float = 3e6,
    *,
    slopes: ArrayLike = SLOPES,
    ultimate_factors: ArrayLike = ULTIMATE_FACTORS,
    load_factors: ArrayLike = (),
    ratio: float | None = None,
) -> BladeTestLoads:
    """The constant-amplitude load that does a design spectrum's damage in a blade test.

    It needs no knowledge of the material. It tries a family of curves N = ((ultimate − |mean|) /
    amplitude)^slope, and finds the R at which they nearly agree.

    Parameters
    ----------
    mean, amplitude : of each load case, as bending moments in any unit.
    count : the cycles of each in the design life.
    test_cycles : the number of cycles of the test. Fewer need a higher load.
    slopes : those of the family.
    ultimate_factors : the ultimate moments of the family, as multiples of the largest moment.
    load_factors : they multiply every mean and amplitude. By default there are none, whereas the
        menus and `analysis.plan_blade_test` take 1.04, 1.10 and 1.05, which raise the loads by 20%.
    ratio : a fixed R for the test. By default it is that from −1 up to 1 at which the curves' peak
        loads differ least.

    Returns
    -------
    `BladeTestLoads`.

    References
    ----------
    Freebury and Musial (2000), Eqs. 4 to 14.

    Examples
    --------
    >>> means, amplitudes = [40, 55, 60, 65, 50, 30], [10, 20, 30, 35, 45, 55]
    >>> engine.blade_test_loads(means, amplitudes, [3e8, 5e7, 4e6, 3e5, 2e4, 1e3])
    <BladeTestLoads: 21.49 to 94.45, at R = 0.227>
    """
    means, amplitudes, counts = (finite_vector(v, "the spectrum") for v in (mean, amplitude, count))
    exponents = finite_vector(slopes, "slopes")
    multiples = finite_vector(ultimate_factors, "factors")
    factors = finite_vector(load_factors, "the load factors")
    require_positive(
        test_cycles=test_cycles,
        load_factors=factors.min(initial=1),
        slopes=exponents.min(initial=1),
    )
    if not means.size == amplitudes.size == counts.size:
        raise InputError("each load case needs a mean, an amplitude and a number of cycles")
    if min(amplitudes.min(initial=0), counts.min(initial=0)) < 0:
        raise InputError("amplitudes and numbers of cycles cannot be negative")
    if not 1 <= exponents.size * multiples.size <= MAX_CURVES or multiples.min() <= 1:
        raise InputError(f"a family has 1 to {MAX_CURVES} curves, with ultimate factors above 1")
    if ratio is not None:
        _require_ratio(ratio)
    if ratio is None and np.unique(exponents).size * np.unique(multiples).size < 2:
        raise InputError("a single curve has no spread, so give the test's R")
    occurs = counts > 0
    means = means[occurs] * factors.prod()
    amplitudes = amplitudes[occurs] * factors.prod()
    counts = counts[occurs]
    if not amplitudes.any():
        raise InputError("the design spectrum has no cycles")

    largest = float((np.abs(means) + amplitudes).max())
    slope_of = np.repeat(exponents, multiples.size)
    ultimates = np.tile(multiples * largest, exponents.size)
    reversed_loads = np.array(
        [
            # Eqs. 4 to 8: the damage of the spectrum, as one amplitude at R = −1
            equivalent_range(
                amplitudes * ultimate / (ultimate - np.abs(means)), counts, slope, test_cycles
            )
            for slope, ultimate in zip(slope_of, ultimates, strict=True)
        ]
    )
    if (reversed_loads >= ultimates).any():
        raise InputError(
            f"in only {test_cycles:g} test cycles the load would exceed an ultimate moment"
        )
    ratio = _best_ratio(ultimates, reversed_loads) if ratio is None else ratio
    mirrored = _mostly_negative(means, amplitudes, counts, slope_of, ultimates)
    return BladeTestLoads(ratio, slope_of, ultimates, reversed_loads, largest, mirrored)
