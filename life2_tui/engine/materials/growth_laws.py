"""Fracture materials: the crack growth a cycle (SAND89-1397, Eq. 24 and the appendix)."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field, model_validator

from life2_tui.base.errors import InputError, RowError
from life2_tui.base.units import Dimensioned, times
from life2_tui.base.values import (
    Array,
    Columns,
    FloatArray,
    NonNegative,
    Numbers,
    Positive,
    as_floats,
    extend_linearly,
    require_finite,
    require_pairs,
    require_rising,
    require_sign,
)
from life2_tui.engine.materials.log_table import (
    check_grid,
    far_beyond,
    interpolate_log,
    log_of,
    means_far_beyond,
)

# The laws divide by the distance to the toughness. It is kept at no less than this share of the
# toughness, so that a rare cycle beyond it grows the crack at a finite rate.
LEAST_MARGIN = 0.01
_STRESS_RATIO_TO_FLOW = 0.3  # Smax/σ0 of Eq. A-7
LOG_MAX_RATE = 200.0


class FractureMaterial(Dimensioned):
    """All that a crack-growth sum knows of a material.

    A stress intensity is in `unit` × √`length_unit`, and a rate in `rate_unit` a cycle.
    """

    unit_fields: ClassVar[Mapping[str, str]] = {
        "unit": "stress",
        "length_unit": "length in the stress intensity",
        "rate_unit": "length in da/dn",
    }

    unit: str = ""
    length_unit: str = ""
    rate_unit: str = ""

    def _rate(self, mean: FloatArray, delta: FloatArray, ratio: FloatArray) -> FloatArray:
        """The rate where the peak is tensile. `delta` is the range ΔK and `ratio` is R."""
        raise NotImplementedError

    @property
    def critical_intensity(self) -> float | None:
        """The toughness κc, if the material has one."""
        raise NotImplementedError

    def driving_intensity(self, mean: FloatArray, delta: FloatArray) -> FloatArray:
        """What fails the part on reaching the toughness: the peak. It scales with the load."""
        return mean + delta / 2

    @property
    def data_text(self) -> str:
        """How far its data reach. Nothing for a formula, which holds everywhere."""
        return ""

    def extrapolated_rate(self, mean: FloatArray, delta: FloatArray) -> FloatArray:
        """The rate of a cycle far outside the data, and 0 for any other."""
        return np.zeros(np.broadcast(mean, delta).shape)

    def _opens(self, peak: FloatArray) -> NDArray[np.bool_]:
        return peak > 0

    def growth_rate(self, mean: ArrayLike, range: ArrayLike) -> FloatArray:
        """da/dn, the length by which one cycle grows a crack, in `rate_unit`.

        It is 0 unless the peak is tensile, or the material takes the whole range at any mean.

        Parameters
        ----------
        mean, range : the mean stress intensity and its range ΔK, in `unit` × √`length_unit`.
        """
        means = require_finite(as_floats(mean, "the mean"), "the mean")
        delta = require_finite(as_floats(range, "the range"), "the range")
        if delta.min(initial=0.0) < 0:
            raise InputError(f"a range of stress intensity cannot be negative: {delta.min():g}")
        peak = means + delta / 2
        with np.errstate(all="ignore"):
            rate = self._rate(means, delta, 1 - delta / peak)
        return np.where(self._opens(peak) & (delta > 0), rate, 0.0)[()]

    def growth_rate_at_ratio(self, range: ArrayLike, ratio: float) -> FloatArray:
        """da/dn at a stress ratio, in `rate_unit`.

        Parameters
        ----------
        range : ΔK, in `unit` × √`length_unit`.
        ratio : R, the least stress intensity of a cycle over its greatest. It is below 1.
        """
        if not ratio < 1:
            raise InputError(f"the stress ratio must be below 1, not {ratio}")
        delta = as_floats(range, "the range")
        return self.growth_rate(delta * (1 + ratio) / (2 * (1 - ratio)), delta)


def intensity_factor(factors: Mapping[str, float]) -> float:
    return factors["unit"] * math.sqrt(factors["length_unit"])


def _law(
    law: "GrowthLaw | Flagro",
    delta: FloatArray,
    threshold: FloatArray | float,
    margin: FloatArray | float,
) -> FloatArray:
    rate = law.c * delta**law.exponent
    if law.threshold_exponent:
        rate = rate * (delta - threshold) ** law.threshold_exponent
    if law.toughness_exponent:
        rate = rate / margin**law.toughness_exponent
    return np.where(delta > threshold, rate, 0.0)


def _rescaled_law(law: "GrowthLaw | Flagro", factors: Mapping[str, float]) -> dict[str, Any]:
    intensity = intensity_factor(factors)
    power = law.exponent + law.threshold_exponent - law.toughness_exponent
    c = law.c * factors["rate_unit"] / intensity**power
    return {"c": c, "threshold": law.threshold * intensity}


class GrowthLaw(FractureMaterial):
    """A crack-growth law in its general form. `Paris`, `Forman` and `Walker` build the usual ones.

    da/dn = C · (1 − R)^μ · ΔK^ν · (ΔK − ΔKth)^η / ((1 − R)·Kc − ΔK)^ψ

    Parameters
    ----------
    c : the coefficient C, for the three units below.
    exponent : ν, about 3 for steel.
    ratio_exponent, threshold_exponent, toughness_exponent : μ, η and ψ.
    threshold : ΔKth, at or below which a crack does not grow.
    toughness : Kc. Without it no critical length is checked.
    unit, length_unit : a stress intensity is in `unit` × √`length_unit`, such as "MPa" and "m".
    rate_unit : the length in da/dn, such as "m" or "mm".
    caveats : any that its results are to repeat.

    Methods
    -------
    growth_rate, growth_rate_at_ratio

    References
    ----------
    Sutherland, SAND89-1397, Eq. 24.
    """

    by_position = ("c", "exponent")
    type: Literal["growth law"] = "growth law"
    c: Positive
    exponent: Positive
    ratio_exponent: float = 0.0
    threshold_exponent: NonNegative = 0.0
    toughness_exponent: NonNegative = 0.0
    threshold: NonNegative = 0.0
    toughness: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.toughness_exponent and self.toughness is None:
            raise InputError("this law needs the toughness")
        if self.toughness is not None and self.threshold >= self.toughness:
            raise InputError("the threshold must be below the toughness")
        return self

    @property
    def critical_intensity(self) -> float | None:
        return self.toughness

    @property
    def walker_exponent(self) -> float:
        """The mw with which `Walker` gives this law's dependence on R."""
        return 1 + self.ratio_exponent / self.exponent

    def _rate(self, mean: FloatArray, delta: FloatArray, ratio: FloatArray) -> FloatArray:
        span = delta / (mean + delta / 2)  # 1 − R, without the rounding of a subtraction
        margin: FloatArray | float = 1.0
        if self.toughness and self.toughness_exponent:
            room = np.maximum(self.toughness - mean - delta / 2, LEAST_MARGIN * self.toughness)
            margin = span * room
        rate = _law(self, delta, self.threshold, margin)
        return rate * span**self.ratio_exponent if self.ratio_exponent else rate

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        toughness = times(self.toughness, intensity_factor(factors))
        return {**_rescaled_law(self, factors), "toughness": toughness}


def Paris(c: float, exponent: float, **options: Any) -> GrowthLaw:
    """Paris's law of crack growth: da/dn = C · ΔK^n.

    Parameters
    ----------
    c : the coefficient C, for the units of the law.
    exponent : n, about 3 for steel.
    **options : the threshold, the toughness and the units of `GrowthLaw`.

    Returns
    -------
    A `GrowthLaw`.

    References
    ----------
    Sutherland, SAND89-1397, Table II.
    """
    return GrowthLaw(c=c, exponent=exponent, **options)


def Forman(c: float, exponent: float, toughness: float, **options: Any) -> GrowthLaw:
    """Forman's law of crack growth: da/dn = C · ΔK^n / ((1 − R)·Kc − ΔK).

    Parameters
    ----------
    c : the coefficient C, for the units of the law.
    exponent : n.
    toughness : Kc, as a stress intensity. The rate rises steeply as the peak nears it.
    **options : the threshold and the units of `GrowthLaw`.

    Returns
    -------
    A `GrowthLaw`.

    References
    ----------
    Sutherland, SAND89-1397, Table II.

    Examples
    --------
    >>> print(f"{engine.Forman(7.13e-9, 2.7, 71.3).growth_rate_at_ratio(10, 0.1):.5e}")
    6.59676e-08
    """
    return GrowthLaw(c=c, exponent=exponent, toughness=toughness, toughness_exponent=1, **options)


def Walker(c: float, exponent: float, walker_exponent: float, **options: Any) -> GrowthLaw:
    """Walker's law of crack growth: da/dn = C · (ΔK · (1 − R)^(mw − 1))^n.

    Parameters
    ----------
    c : the coefficient C, for the units of the law.
    exponent : n.
    walker_exponent : mw. At 1 the stress ratio has no effect, and 0.5 is common.
    **options : the threshold, the toughness and the units of `GrowthLaw`.

    Returns
    -------
    A `GrowthLaw`.

    References
    ----------
    Sutherland, SAND89-1397, Table II.
    """
    ratio_exponent = (walker_exponent - 1) * exponent
    return GrowthLaw(c=c, exponent=exponent, ratio_exponent=ratio_exponent, **options)


class Closure(NamedTuple):
    """Newman's crack-opening function (Eqs. A-7 to A-11 and A-15)."""

    a0: float
    a1: float
    a2: float
    a3: float

    @classmethod
    def for_constraint(cls, alpha: float) -> Self:
        flow = _STRESS_RATIO_TO_FLOW
        # The report prints 0.085 for Newman's 0.825.
        a0 = (0.825 - 0.34 * alpha + 0.05 * alpha**2) * math.cos(math.pi * flow / 2) ** (1 / alpha)
        a1 = (0.415 - 0.071 * alpha) * flow
        a3 = 2 * a0 + a1 - 1
        return cls(a0, a1, 1 - a0 - a1 - a3, a3)

    def opening(self, ratio: FloatArray) -> FloatArray:
        cubic = self.a0 + ratio * (self.a1 + ratio * (self.a2 + ratio * self.a3))
        linear = self.a0 + self.a1 * np.maximum(ratio, -2.0)
        return np.where(ratio > 0, np.maximum(ratio, cubic), linear)

    def effective_share(self, ratio: ArrayLike) -> FloatArray:
        """Effective over applied ΔK. It stands in for the garbled Eq. A-13 and is 1 at R = 0."""
        ratios = as_floats(ratio, "the stress ratio")
        return (1 - self.opening(ratios)) / ((1 - self.a0) * (1 - ratios))


class Flagro(FractureMaterial):
    """A crack-growth material as a parameter set of NASA/FLAGRO, with crack closure.

    Stress intensities are in `unit` × √`length_unit`. Forman's own symbols stand in brackets.

    Parameters
    ----------
    yield_stress : in `unit` (YS).
    plane_strain_toughness : as a stress intensity (KIc).
    ak, bk : the constants by which the toughness depends on the thickness (Ak, Bk).
    thickness : of the part, in `length_unit`.
    c, exponent : the coefficient and the exponent of the rate (C, n).
    threshold_exponent, toughness_exponent : those of its threshold and toughness terms (p, q).
    threshold : at R = 0, as a stress intensity (DKo).
    co, d : the constants by which the threshold depends on R (Co, d).
    alpha : the constraint factor, from 1 in plane stress to 3 in plane strain.
    unit, length_unit, rate_unit : as in `GrowthLaw`.
    caveats : any that its results are to repeat.

    Methods
    -------
    growth_rate, growth_rate_at_ratio

    References
    ----------
    Sutherland, SAND89-1397, Eqs. A-2 to A-17. Eq. A-13 is garbled there; the manual's page on
    methods says what takes its place.
    """

    type: Literal["flagro"] = "flagro"
    yield_stress: Positive
    plane_strain_toughness: Positive
    ak: NonNegative
    bk: NonNegative
    thickness: Positive
    c: Positive
    exponent: Positive
    threshold_exponent: NonNegative
    toughness_exponent: NonNegative
    threshold: NonNegative
    co: Annotated[float, Field(le=1)]
    d: NonNegative
    alpha: Annotated[float, Field(ge=1, le=3)]

    @property
    def closure(self) -> Closure:
        return Closure.for_constraint(self.alpha)

    @property
    def critical_intensity(self) -> float:
        """The toughness at this thickness (Eqs. A-3 to A-5)."""
        ratio = self.yield_stress / self.plane_strain_toughness
        relative = self.ak * self.thickness / 2.5 * ratio * ratio  # Ak·t/t0; ** would overflow
        thinness = math.exp(-relative * relative)
        return self.plane_strain_toughness * (1 + self.bk * thinness)

    def _effective(self, peak: FloatArray, ratio: FloatArray) -> FloatArray:
        return peak * (1 - self.closure.opening(ratio)) / (1 - self.closure.a0)

    def driving_intensity(self, mean: FloatArray, delta: FloatArray) -> FloatArray:
        """The peak or the effective range, whichever is larger."""
        peak = mean + delta / 2
        with np.errstate(all="ignore"):
            return np.where(peak > 0, np.fmax(peak, self._effective(peak, 1 - delta / peak)), peak)

    def _rate(self, mean: FloatArray, delta: FloatArray, ratio: FloatArray) -> FloatArray:
        effective, toughness = self._effective(mean + delta / 2, ratio), self.critical_intensity
        threshold = self.threshold * (1 - self.co * np.maximum(ratio, 0.0)) ** self.d
        margin = np.maximum(toughness - effective, LEAST_MARGIN * toughness)
        return _law(self, effective, threshold, margin)

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        return {
            **_rescaled_law(self, factors),
            "yield_stress": self.yield_stress * factors["unit"],
            "plane_strain_toughness": self.plane_strain_toughness * intensity_factor(factors),
            "thickness": self.thickness * factors["length_unit"],
        }


FLAGRO_SYMBOLS = {
    "yield_stress": "YS",
    "plane_strain_toughness": "KIc",
    "ak": "Ak",
    "bk": "Bk",
    "c": "C",
    "exponent": "n",
    "threshold_exponent": "p",
    "toughness_exponent": "q",
    "threshold": "DKo",
    "co": "Co",
    "d": "d",
    "alpha": "α",
    "thickness": "t",
}


class GrowthTable(FractureMaterial):
    """A crack-growth material as a table of da/dn.

    It is straight between its points in log-log, and its end segments are extended.

    Parameters
    ----------
    ranges : rising values of ΔK, in `unit` × √`length_unit`.
    rates : da/dn at each of them, in `rate_unit`. With `means` it has one row for each mean.
    means : rising mean stress intensities. The log of the rate is linear in the mean.
    threshold : the ΔK at or below which a crack does not grow.
    toughness : Kc. Without it no critical length is checked.
    whole_range : let a crack grow in compression too, as in a weld with residual stress.
    formula : the table stands for a formula, so it holds beyond its ends without a warning.
    unit, length_unit, rate_unit : as in `GrowthLaw`.
    caveats : any that its results are to repeat.

    Methods
    -------
    growth_rate, growth_rate_at_ratio, to_dict

    References
    ----------
    Sutherland, SAND89-1397, Eq. 49.
    """

    by_position = ("ranges", "rates")
    type: Literal["growth table"] = "growth table"
    ranges: Numbers
    rates: Array
    means: Numbers = ()
    threshold: NonNegative = 0.0
    toughness: Positive | None = None
    whole_range: bool = False
    formula: bool = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.means or self.rates.ndim != 1:
            check_grid(self.means, self.ranges, self.rates, "growth rate", rising=True)
            return self
        rates = require_finite(self.rates, "the rates").tolist()
        require_pairs(self.ranges, rates, "a crack-growth table")
        require_sign(self.ranges, "range of stress intensity", 0)
        require_rising(self.ranges, "ranges of stress intensity")
        require_sign(rates, "growth rate", 1)
        falls = np.flatnonzero(np.diff(rates) < 0)
        if falls.size:
            raise RowError(int(falls[0]) + 1, 1, "the growth rate cannot fall as the range rises")
        return self

    @property
    def critical_intensity(self) -> float | None:
        return self.toughness

    @property
    def data_text(self) -> str:
        means = f", means of {self.means[0]:.4g} to {self.means[-1]:.4g}" if self.means else ""
        return "" if self.formula else f"ΔK of {self.ranges[0]:.4g} to {self.ranges[-1]:.4g}{means}"

    def extrapolated_rate(self, mean: FloatArray, delta: FloatArray) -> FloatArray:
        far, rate = far_beyond(delta, self.ranges), self.growth_rate(mean, delta)
        if self.means:
            far = far | means_far_beyond(mean, self.means)
        return np.where(far, rate, 0.0)

    def _opens(self, peak: FloatArray) -> NDArray[np.bool_]:
        return (peak > 0) | self.whole_range

    def _rate(self, mean: FloatArray, delta: FloatArray, ratio: FloatArray) -> FloatArray:
        if self.means:
            logs = interpolate_log(mean, delta, self.means, self.ranges, self.rates)
        else:
            logs = extend_linearly(log_of(delta), np.log(self.ranges), np.log(self.rates))
        return np.where(delta > self.threshold, np.exp(np.minimum(logs, LOG_MAX_RATE)), 0.0)

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        intensity = intensity_factor(factors)
        return {
            "ranges": np.multiply(self.ranges, intensity),
            "means": np.multiply(self.means, intensity),
            "rates": self.rates * factors["rate_unit"],
            "threshold": self.threshold * intensity,
            "toughness": times(self.toughness, intensity),
        }

    def to_dict(self) -> Columns:
        """The columns `range` and `rate`, led by `mean` if it has means."""
        if not self.means:
            return {"range": self.ranges, "rate": self.rates}
        means, ranges = np.meshgrid(self.means, self.ranges, indexing="ij")
        return {"mean": means.ravel(), "range": ranges.ravel(), "rate": self.rates.ravel()}
