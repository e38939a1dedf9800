"""Constant-life diagrams for composites (Sutherland, "Damage estimates for European and U.S. sites
using the U.S. high-cycle fatigue data base", 1996)."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.summaries import stacked, summary
from life2_tui.base.text import amount
from life2_tui.base.values import (
    Columns,
    FloatArray,
    Numbers,
    Positive,
    as_floats,
    extend_linearly,
    require_positive,
)
from life2_tui.engine.materials.log_table import log_of
from life2_tui.engine.materials.sn import ALL_LIVES, FatigueMaterial, damage_beyond, span_text

_LOG_LIMITS = (0.0, 90.0)  # ln N; the limit of 1e37 cycles lies within
_NEWTON_STEPS = 60

# Table I: for each R, (C, m) of ε/ε0 = C·N^(−1/m), fitted from 1, from 1e3 and from 1e5 cycles.
_MSU_DOE = {
    0.1: ((1, 11.3), (0.969, 11.6), (0.740, 14.3)),
    0.5: ((1, 15.4), (0.977, 16.0), (0.977, 16.0)),
    -1.0: ((1, 14.9), (1.124, 13.2), (1.124, 13.2)),
    10.0: ((1, 18.0), (0.862, 22.5), (0.802, 24.9)),
    2.0: ((1, 31.2), (0.859, 47.8), (0.802, 61.7)),
}
_FITS_BY_DECADE = [(0,)] * 3 + [(0, 1), (1,), (1, 2)] + [(2,)] * 5


def ratio_direction(ratio: float) -> tuple[float, float]:
    """The mean and the amplitude of a cycle with this R whose larger peak has the size 1."""
    if ratio == 1:
        raise InputError("R = 1 is a static load, not a cycle")
    if abs(ratio) <= 1:
        return (1 + ratio) / 2, (1 - ratio) / 2
    return -(1 + 1 / ratio) / 2, (1 - 1 / ratio) / 2


def highest_peak(ratio: float, tensile: float, compressive: float) -> tuple[str, float]:
    """The strength that a cycle with this R reaches first, and the size of its larger peak then."""
    mean, amplitude = ratio_direction(ratio)
    reach = {
        "tensile": (amplitude + mean) / tensile,
        "compressive": (amplitude - mean) / compressive,
    }
    side = max(reach, key=reach.__getitem__)
    return side, 1 / reach[side]


class RatioCurve(Frozen):
    """The S-n curve of a composite at one stress ratio, for a `ConstantLifeDiagram`.

    It is straight between its points in log-log, and its end segments are extended.

    Parameters
    ----------
    ratio : R, the minimum of a cycle over its maximum. 0.1 is tension, −1 reversed and 10
        compression.
    cycles : two or more rising numbers of cycles to failure.
    peaks : the size of the larger peak at each of them, in the diagram's unit. That is the maximum
        if R lies from −1 to 1, and otherwise the size of the minimum.

    Methods
    -------
    to_dict
    """

    by_position = ("ratio", "cycles", "peaks")
    ratio: float
    cycles: Numbers
    peaks: Numbers

    @model_validator(mode="after")
    def _check(self) -> Self:
        ratio_direction(self.ratio)
        name = f"the curve for R = {self.ratio:g}"
        if len(self.cycles) != len(self.peaks) or len(self.cycles) < 2:
            raise InputError(f"{name} needs at least 2 points, each with its cycles and its peak")
        if min(*self.cycles, *self.peaks) <= 0:
            raise InputError(f"{name} needs cycles and peaks above 0")
        for (n, peak), (more, lower) in pairwise(zip(self.cycles, self.peaks, strict=True)):
            if more <= n or lower >= peak:
                raise InputError(
                    f"{name} must fall as the cycles rise, but has {peak:g} at {n:g} cycles "
                    f"and {lower:g} at {more:g}"
                )
        return self

    def log_peak(self, log_cycles: FloatArray) -> FloatArray:
        return extend_linearly(log_cycles, np.log(self.cycles), np.log(self.peaks))

    def peak(self, cycles: ArrayLike) -> FloatArray:
        return np.exp(self.log_peak(np.log(as_floats(cycles, "the cycles"))))

    def to_dict(self) -> Columns:
        """Its points, in the columns `cycles` and `peak`."""
        return {"cycles": self.cycles, "peak": self.peaks}


class _TwoStrengths(FatigueMaterial):
    tensile: Positive
    compressive: Positive

    @property
    def strengths(self) -> tuple[float, float]:
        return self.tensile, self.compressive

    def strength_at(self, ratio: float) -> float:
        """That on the side of the larger peak. R = −1 fails in compression (Sutherland 1996)."""
        return self.tensile if abs(ratio) < 1 else self.compressive

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        return {name: getattr(self, name) * factors["unit"] for name in ("tensile", "compressive")}

    def contour(self, cycles: float) -> tuple[FloatArray, FloatArray]:
        """The corners of a line of constant life, as means and amplitudes from left to right.

        Parameters
        ----------
        cycles : the cycles to failure along that line.
        """
        raise NotImplementedError


class ConstantLifeDiagram(_TwoStrengths):
    """A composite material as S-n curves at several stress ratios: a Goodman diagram.

    Its lines of constant life run straight from curve to curve, and end at the two strengths.
    Tension and compression differ, so check both sides of a part that bends.

    Parameters
    ----------
    curves : one `RatioCurve` or more.
    tensile, compressive : the ultimate strengths, both positive, in `unit`.
    unit : of stress or strain, such as "MPa" or "%".
    data_span : the shortest and the longest life that the curves rest on; by default those of their
        points. A life warns if much of its damage lies far outside.
    caveats : any that its results are to repeat.

    Methods
    -------
    cycles_to_failure, contour, to_dict

    References
    ----------
    Sutherland (1996), Figure 4.
    """

    by_position = ("curves", "tensile", "compressive", "unit")
    ignored_in_comparison: ClassVar[frozenset[str]] = frozenset({"caveats", "data_span"})
    type: Literal["constant-life diagram"] = "constant-life diagram"
    curves: Annotated[tuple[RatioCurve, ...], Field(min_length=1, max_length=100)]
    data_span: tuple[Positive, Positive] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for a, b in pairwise(self.ordered):
            if a.ratio == b.ratio:
                raise InputError(f"there are two curves for R = {a.ratio:g}")
        for curve in self.curves:
            mean = ratio_direction(curve.ratio)[0] * curve.peaks[0]
            if not -self.compressive < mean < self.tensile:
                side = "tensile" if mean > 0 else "compressive"
                raise InputError(
                    f"at {curve.cycles[0]:g} cycles the curve for R = {curve.ratio:g} has a mean "
                    f"of {mean:.4g}, beyond the ultimate {side} strength of {getattr(self, side):g}"
                )
        return self

    def __repr__(self) -> str:
        ratios = ", ".join(f"{curve.ratio:g}" for curve in self.curves)
        strengths = " and ".join(amount(strength, self.unit) for strength in self.strengths)
        return summary(self, f"R = {ratios}, with strengths of {strengths}", self.all_caveats)

    @property
    def ordered(self) -> list[RatioCurve]:
        """From compression to tension."""
        return sorted(self.curves, key=lambda curve: math.atan2(*ratio_direction(curve.ratio)))

    def with_strengths(self, tensile: float, compressive: float) -> Self:
        """With other strengths, each of which takes the curves of its side with it.

        The curves of |R| < 1 scale with `tensile` and the others with `compressive`, as in the
        MSU/DOE diagram. Both are positive, in the diagram's unit.
        """
        require_positive(tensile=tensile, compressive=compressive)
        curves = []
        for curve in self.curves:
            strength = tensile if abs(curve.ratio) < 1 else compressive
            factor = strength / self.strength_at(curve.ratio)
            curves.append(curve.replace(peaks=np.multiply(curve.peaks, factor)))
        return self.replace(curves=curves, tensile=tensile, compressive=compressive)

    @property
    def all_caveats(self) -> Caveats:
        return merged(self.caveats, self._above_strengths(), self._crossings())

    @property
    def is_msu_doe(self) -> bool:
        """Whether its curves are those that `msu_doe` scales to its strengths."""
        model = _msu_doe_curves(self.tensile, self.compressive)
        return len(model) == len(self.curves) and all(
            (curve.ratio, curve.cycles) == (other.ratio, other.cycles)
            and np.allclose(curve.peaks, other.peaks, rtol=1e-6, atol=0)
            for curve, other in zip(self.curves, model, strict=True)
        )

    @property
    def _span(self) -> tuple[float, float]:
        ends = [cycles for curve in self.curves for cycles in curve.cycles]
        return self.data_span or (min(ends), max(ends))

    @property
    def data_text(self) -> str:
        return span_text(self._span)

    def extrapolated_damage(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        return damage_beyond(self, self._span, mean, amplitude)

    def _above_strengths(self) -> list[Caveat]:
        caveats = []
        for curve in self.curves:
            side, highest = highest_peak(curve.ratio, self.tensile, self.compressive)
            if curve.peaks[0] > highest * (1 + 1e-6):
                text = (
                    f"The curve for R = {curve.ratio:g} exceeds the ultimate {side} strength: it "
                    f"has a peak of {curve.peaks[0]:.4g}, where that allows {highest:.4g}."
                )
                caveats.append(Caveat.warning(text, "curve above strength"))
        return caveats

    def _crossings(self) -> list[Caveat]:
        """Curves that cross where both have data. The diagram is still well defined."""
        caveats = []
        for a, b in pairwise(self.ordered):
            # A peak in tension and a peak in compression cannot be compared.
            if (abs(a.ratio) < 1) != (abs(b.ratio) < 1):
                continue
            start, end = max(a.cycles[0], b.cycles[0]), min(a.cycles[-1], b.cycles[-1])
            knots = np.log(sorted(n for n in {*a.cycles, *b.cycles} if start <= n <= end))
            gap = a.log_peak(knots) - b.log_peak(knots)
            knots, gap = knots[np.abs(gap) > 1e-9], gap[np.abs(gap) > 1e-9]
            crossings = np.flatnonzero(gap[1:] * gap[:-1] < 0)
            if crossings.size:
                i = crossings[0]
                step = (knots[i + 1] - knots[i]) * gap[i] / (gap[i] - gap[i + 1])
                where = math.exp(knots[i] + step)
                text = (
                    f"The curves for R = {a.ratio:g} and R = {b.ratio:g} cross near {where:.2g} "
                    "cycles. On one side of that, a larger cycle with the same peak lasts longer."
                )
                caveats.append(Caveat.warning(text, "crossing curves"))
        return caveats

    def _spokes(self, log_cycles: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The direction of each R line and strength, and the log of its peak at these lives."""
        curves = self.ordered
        directions = np.array([(-1, 0), *(ratio_direction(c.ratio) for c in curves), (1, 0)])
        left = np.full(log_cycles.shape, math.log(self.compressive))
        right = np.full(log_cycles.shape, math.log(self.tensile))
        return directions, np.array([left, *(c.log_peak(log_cycles) for c in curves), right])

    def contour(self, cycles: float) -> tuple[FloatArray, FloatArray]:
        require_positive(cycles=cycles)
        directions, logs = self._spokes(np.log([cycles]))
        mean, amplitude = (directions * np.exp(logs)).T
        return mean, amplitude

    def _log_cycles(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        """A cycle is u × one neighbouring direction + v × the other. It lies on the straight line
        of life N where u / S1(N) + v / S2(N) = 1, and the left side rises with N."""
        mean, amplitude = np.broadcast_arrays(mean, amplitude)
        m, a = mean.reshape(-1), amplitude.reshape(-1)
        inner = np.log([n for curve in self.curves for n in curve.cycles])
        knots = np.unique(np.clip([*_LOG_LIMITS, *inner], *_LOG_LIMITS))
        directions, logs = self._spokes(knots)
        sectors = np.searchsorted(np.arctan2(*directions[1:-1].T), np.arctan2(m, a))
        log_lives = np.empty(m.size)
        for sector in range(len(directions) - 1):
            cells = np.flatnonzero(sectors == sector)
            weights = np.linalg.inv(directions[sector : sector + 2].T)
            u, v = (np.clip(w[0] * m[cells] + w[1] * a[cells], 0, 1e200) for w in weights)
            log_lives[cells] = _solve(u, v, knots, np.exp(-logs[sector]), np.exp(-logs[sector + 1]))
        return log_lives.reshape(mean.shape)

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        curves = [c.replace(peaks=np.multiply(c.peaks, factors["unit"])) for c in self.curves]
        return {**super()._rescaled(factors), "curves": curves}

    def to_dict(self) -> Columns:
        """The points of its curves, in the columns `ratio`, `cycles` and `peak`."""
        return stacked(({"ratio": curve.ratio}, curve.to_dict()) for curve in self.curves)


def _solve(
    u: FloatArray, v: FloatArray, knots: FloatArray, p: FloatArray, q: FloatArray
) -> FloatArray:
    """x with u·p(x) + v·q(x) = 1, where ln p and ln q are linear between the knots and rise."""
    segment = np.zeros(u.size, dtype=np.intp)
    for knot in range(1, knots.size - 1):
        segment += u * p[knot] + v * q[knot] < 1
    width = np.diff(knots)[segment]
    rise_p, rise_q = ((np.diff(np.log(w)) / np.diff(knots))[segment] for w in (p, q))
    u, v = u * p[segment], v * q[segment]
    # The logarithm of the sum is convex, so Newton's steps from the right never overshoot.
    x = width.copy()
    for _ in range(_NEWTON_STEPS):
        first, second = u * np.exp(rise_p * x), v * np.exp(rise_q * x)
        total = first + second
        slope = np.maximum(first * rise_p + second * rise_q, 1e-300)
        with np.errstate(over="ignore"):
            moved = np.clip(x - log_of(total) * np.maximum(total, 1e-200) / slope, 0, width)
        x, change = moved, np.abs(moved - x).max(initial=0.0)
        if change < 1e-9:
            break
    roots: FloatArray = knots[segment] + x
    return roots


class ShiftedGoodman(_TwoStrengths):
    """A composite material from its two strengths and one slope, for want of fatigue tests.

    N = ((T + C − |2·mean − T + C|) / (2·amplitude))^m. Its lines of constant life are triangles
    that peak over a mean of (T − C) / 2.

    Parameters
    ----------
    tensile, compressive : the ultimate strengths T and C, both positive, in `unit`.
    slope : the exponent m, about 10 for glass fibre.
    unit : of stress or strain, such as "MPa".
    caveats : any that its results are to repeat.

    Methods
    -------
    cycles_to_failure, contour

    Examples
    --------
    >>> round(engine.ShiftedGoodman(500, 300, 10).cycles_to_failure(mean=100, amplitude=200))
    1024
    """

    by_position = ("tensile", "compressive", "slope", "unit")
    type: Literal["shifted goodman"] = "shifted goodman"
    slope: Positive

    def _log_cycles(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        room = np.minimum(self.tensile - mean, self.compressive + mean)
        return self.slope * (log_of(room) - log_of(amplitude))

    def curve_at(self, ratio: float) -> RatioCurve:
        mean, amplitude = ratio_direction(ratio)
        cycles = np.geomspace(1, 1e10, 41)
        reach = amplitude * cycles ** (1 / self.slope)
        # Each side of the triangle limits the peak, and the nearer one holds.
        peaks = 1 / np.maximum((reach + mean) / self.tensile, (reach - mean) / self.compressive)
        return RatioCurve(ratio=ratio, cycles=cycles, peaks=peaks)

    def contour(self, cycles: float) -> tuple[FloatArray, FloatArray]:
        require_positive(cycles=cycles)
        top = (self.tensile + self.compressive) / 2 * cycles ** (-1 / self.slope)
        means = [-self.compressive, (self.tensile - self.compressive) / 2, self.tensile]
        return np.array(means), np.array([0.0, top, 0.0])


Diagram = ConstantLifeDiagram | ShiftedGoodman


def linear_goodman(
    tensile: float, compressive: float, slope: float, amplitude: float | None = None, unit: str = ""
) -> ConstantLifeDiagram:
    """A Goodman diagram from one S-n curve at R = −1: amplitude × N^(−1 / slope).

    Parameters
    ----------
    tensile, compressive : the ultimate strengths, both positive, in `unit`.
    slope : the exponent m, about 10 for glass fibre.
    amplitude : that which fails the material in one reversed cycle; by default the smaller
        strength.
    unit : of stress or strain, such as "MPa".

    Returns
    -------
    A `ConstantLifeDiagram`.

    References
    ----------
    Sutherland (1996).
    """
    top = min(tensile, compressive) if amplitude is None else amplitude
    require_positive(tensile=tensile, compressive=compressive, slope=slope, amplitude=top)
    curve = RatioCurve(ratio=-1, cycles=[1, 1e10], peaks=[top, top * 1e10 ** (-1 / slope)])
    return ConstantLifeDiagram(
        curves=[curve], tensile=tensile, compressive=compressive, unit=unit, data_span=ALL_LIVES
    )


def msu_doe(tensile: float = 2.7, compressive: float = 1.5, unit: str = "") -> ConstantLifeDiagram:
    """The Goodman diagram of uniaxial fibreglass from the MSU/DOE data base.

    Its curves are mean curves, not design curves.

    Parameters
    ----------
    tensile, compressive : the ultimate strains, both positive. The defaults, in percent, are
        typical of blade laminates. The curves scale with them.
    unit : of the strains. By default there is none, whereas the menus set "%". Give it, so that
        stresses in another unit are converted or refused.

    Returns
    -------
    A `ConstantLifeDiagram` with curves at five stress ratios.

    References
    ----------
    Sutherland (1996), Table I.

    Examples
    --------
    >>> round(engine.msu_doe().cycles_to_failure(mean=0.25, amplitude=0.75))
    6302
    """
    require_positive(tensile=tensile, compressive=compressive)
    curves = _msu_doe_curves(tensile, compressive)
    return ConstantLifeDiagram(curves=curves, tensile=tensile, compressive=compressive, unit=unit)


def _msu_doe_curves(tensile: float, compressive: float) -> list[RatioCurve]:
    curves = []
    for ratio, fits in _MSU_DOE.items():
        shares = []
        for decade, used in enumerate(_FITS_BY_DECADE):
            estimates = [fits[i][0] * 10 ** (-decade / fits[i][1]) for i in used]
            shares.append(sum(estimates) / len(estimates))
        peaks = np.multiply(shares, tensile if abs(ratio) < 1 else compressive)
        curves.append(RatioCurve(ratio=ratio, cycles=10.0 ** np.arange(len(shares)), peaks=peaks))
    return curves
