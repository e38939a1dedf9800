"""Fatigue materials: the cycles to failure at a mean and an amplitude (SAND89-1397, Eq. 23)."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import model_validator

from life2_tui.base.errors import InputError, RowError
from life2_tui.base.text import short_exponent
from life2_tui.base.units import Dimensioned, times
from life2_tui.base.values import (
    Array,
    Columns,
    FloatArray,
    Measure,
    NonNegative,
    Numbers,
    Positive,
    as_floats,
    extend_linearly,
    require_finite,
    require_pairs,
    require_positive,
    require_sign,
)
from life2_tui.engine.materials.log_table import (
    FAR,
    check_grid,
    far_beyond,
    interpolate_log,
    log_of,
    means_far_beyond,
)
from life2_tui.engine.materials.mean_stress import MeanRule

MAX_CYCLES = 1e37
ALL_LIVES = (1.0, MAX_CYCLES)  # the `data_span` of a curve whose points stand for a formula


class FatigueMaterial(Dimensioned):
    """All that a damage sum knows of a material. Stresses are in `unit`."""

    unit: str = ""

    def _log_cycles(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        """ln N, not yet limited; +inf where there is no damage. The arguments broadcast."""
        raise NotImplementedError

    @property
    def strengths(self) -> tuple[float, float]:
        """The ultimate stress in tension and in compression, both positive; inf if not known."""
        return math.inf, math.inf

    @property
    def is_symmetric(self) -> bool:
        """Whether a compressive mean is known to do the same as a tensile one."""
        return False

    @property
    def data_text(self) -> str:
        """How far its data reach. Nothing for a formula, which holds everywhere."""
        return ""

    def extrapolated_damage(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        """The damage of a cycle far outside the data, and 0 for any other."""
        return np.zeros(np.broadcast(mean, amplitude).shape)

    def fails_at_mean(self, mean: FloatArray) -> NDArray[np.bool_]:
        """Where the mean alone leaves no fatigue strength."""
        tensile, compressive = self.strengths
        return (mean >= tensile) | (-mean >= compressive)

    def cycles_to_failure(self, mean: ArrayLike, amplitude: ArrayLike) -> FloatArray:
        """The number N of like cycles that fail the material.

        Parameters
        ----------
        mean, amplitude : one or many, in the material's unit. Give the amplitude, which is half the
            range, even if the material was entered in ranges.

        Returns
        -------
        N from 1 to 1e37, or infinity where a cycle does no damage.
        """
        means = require_finite(as_floats(mean, "the mean"), "the mean")
        amplitudes = require_finite(as_floats(amplitude, "the amplitude"), "the amplitude")
        if amplitudes.min(initial=0.0) < 0:
            raise InputError(f"an amplitude cannot be negative: {amplitudes.min():g}")
        log_cycles = np.where(self.fails_at_mean(means), 0.0, self._log_cycles(means, amplitudes))
        cycles = np.minimum(np.exp(np.clip(log_cycles, 0.0, 100.0)), MAX_CYCLES)
        return np.where((amplitudes == 0) | (log_cycles == np.inf), np.inf, cycles)[()]

    def counted_damage(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        """1/N of our own counted cycles, which are finite and above 0 and so need no checks."""
        damage = np.exp(-np.maximum(self._log_cycles(mean, amplitude), 0.0))
        damage[self.fails_at_mean(mean)] = 1.0
        return damage


def span_text(span: tuple[float, float]) -> str:
    low, high = (short_exponent(f"{cycles:.3g}") for cycles in span)
    return "" if span == ALL_LIVES else f"{low} to {high} cycles"


def damage_beyond(
    material: FatigueMaterial, span: tuple[float, float], mean: FloatArray, amplitude: FloatArray
) -> FloatArray:
    """`extrapolated_damage` of a material whose data reach over a `span` of lives."""
    cycles = material.cycles_to_failure(mean, amplitude)
    mean, amplitude = np.broadcast_arrays(mean, amplitude)
    far = np.zeros(cycles.shape, dtype=np.bool_)
    long, short = cycles > span[1], cycles < span[0]
    far[long] = material.cycles_to_failure(mean[long], amplitude[long] * FAR) > span[1]
    far[short] = material.cycles_to_failure(mean[short], amplitude[short] / FAR) < span[0]
    return np.where(far, 1 / cycles, 0.0)


@lru_cache(maxsize=256)
def _whole_lines(
    stress: tuple[float, ...], cycles: tuple[float, ...]
) -> list[tuple[float, float, int]]:
    """The second lowest stress of a curve, the damage of a cycle there, and each line's slope.

    Nothing unless it has one line or two, with slopes that are whole numbers.
    """
    stresses, lives = np.array(sorted(zip(stress, cycles, strict=True))).T
    slopes = -np.diff(np.log(lives)) / np.diff(np.log(stresses))
    if slopes.size > 2 or not np.allclose(slopes, np.clip(slopes.round(), 1, 20), 1e-13, 0):
        return []
    return [(stresses[1], 1 / lives[1], round(slope)) for slope in slopes]


def _times_power(product: FloatArray, values: FloatArray, exponent: int) -> FloatArray:
    """It multiplies `product` in place."""
    for _ in range(exponent):
        product *= values
    return product


class _Tabulated(FatigueMaterial):
    measure: Measure
    ultimate: Positive | None = None

    @property
    def strengths(self) -> tuple[float, float]:
        return self.ultimate or math.inf, self.ultimate or math.inf

    def _as_tabulated(self, amplitude: FloatArray) -> FloatArray:
        return 2 * amplitude if self.measure == "range" else amplitude


class SNCurve(_Tabulated):
    """A fatigue material as the points of its S-n curve at zero mean stress.

    The curve is straight between them in log-log, and its end segments are extended.

    Parameters
    ----------
    stress : two or more ranges or amplitudes, in `unit`.
    cycles : the cycles to failure at each of them.
    measure : whether `stress` and `cutoff` are a "range" or an "amplitude". It has no default,
        since a mix-up changes the life by a factor of 2^slope.
    unit : of stress or strain, such as "MPa".
    mean_rule : from `Goodman` or `Gerber`. Without one the mean has no effect.
    cutoff : a smaller stress does no damage.
    ultimate : the strength, in `unit`. A life warns of peaks above it.
    data_span : the shortest and the longest life that the curve rests on; by default those of its
        points. A life warns if much of its damage lies far outside.
    caveats : any that its results are to repeat.

    Methods
    -------
    from_slope, cycles_to_failure, to_dict

    References
    ----------
    Sutherland, SAND89-1397, Eq. 23.

    Examples
    --------
    >>> curve = engine.SNCurve([100, 50], [1e6, 8e6], "range", "MPa")
    >>> round(curve.cycles_to_failure(mean=0, amplitude=100))
    125000
    """

    by_position = ("stress", "cycles", "measure", "unit")
    ignored_in_comparison: ClassVar[frozenset[str]] = frozenset({"caveats", "data_span"})
    type: Literal["s-n curve"] = "s-n curve"
    stress: Numbers
    cycles: Numbers
    mean_rule: MeanRule | None = None
    cutoff: NonNegative = 0.0
    data_span: tuple[Positive, Positive] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_pairs(self.stress, self.cycles, "an S-n curve")
        require_sign(self.stress, "stress", 0)
        require_sign(self.cycles, "number of cycles", 1)
        order = np.argsort(self.stress, kind="stable").tolist()
        for lower, row in zip(order, order[1:], strict=False):  # noqa: RUF007
            if self.stress[row] == self.stress[lower]:
                raise RowError(row, 0, f"the stress {self.stress[row]:g} stands twice")
            if self.cycles[row] >= self.cycles[lower]:
                raise RowError(
                    row,
                    1,
                    f"the cycles must fall as the stress rises, but there are "
                    f"{self.cycles[lower]:g} at {self.stress[lower]:g} and "
                    f"{self.cycles[row]:g} at {self.stress[row]:g}",
                )
        return self

    @classmethod
    def from_slope(
        cls, slope: float, stress: float, cycles: float, measure: Measure, unit: str = ""
    ) -> Self:
        """The line N = C / S^m through one point.

        Parameters
        ----------
        slope : the exponent m.
        stress, cycles : any point of the line, at zero mean stress.
        measure : whether `stress` is a "range" or an "amplitude".
        unit : that of the stress.
        """
        require_positive(slope=slope)
        points = {"stress": [stress, stress / 2], "cycles": [cycles, cycles * 2**slope]}
        return cls(**points, measure=measure, unit=unit, data_span=ALL_LIVES)

    @property
    def strengths(self) -> tuple[float, float]:
        rule = self.mean_rule
        if self.ultimate is None and rule is not None and rule.basis == "ultimate":
            return rule.reference, rule.reference
        return super().strengths

    @property
    def is_symmetric(self) -> bool:
        return self.mean_rule is None or self.mean_rule.compression == "magnitude"

    @property
    def _span(self) -> tuple[float, float]:
        return self.data_span or (min(self.cycles), max(self.cycles))

    @property
    def data_text(self) -> str:
        return span_text(self._span)

    def extrapolated_damage(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        return damage_beyond(self, self._span, mean, amplitude)

    def fails_at_mean(self, mean: FloatArray) -> NDArray[np.bool_]:
        if self.mean_rule is None:
            return super().fails_at_mean(mean)
        return (self.mean_rule.remaining(mean) <= 0) | (np.abs(mean) >= (self.ultimate or math.inf))

    def _log_cycles(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        if self.mean_rule is not None:
            amplitude = self.mean_rule.effective_amplitude(mean, amplitude)
        stress, order = self._as_tabulated(amplitude), np.argsort(self.stress)
        knots, logs = np.log(self.stress)[order], np.log(self.cycles)[order]
        log_cycles = extend_linearly(log_of(stress), knots, logs)
        return np.where(stress < self.cutoff, np.inf, log_cycles) if self.cutoff else log_cycles

    def counted_damage(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        lines = _whole_lines(self.stress, self.cycles)
        if not lines or self.mean_rule or self.ultimate:
            return super().counted_damage(mean, amplitude)
        # The curves of the standards. Multiplying takes a fifth of the time of logarithms.
        stress = self._as_tabulated(amplitude)
        (knee, rate, lower), (*_, upper) = lines[0], lines[-1]
        with np.errstate(over="ignore"):
            ratio = stress * (1 / knee)
            damage = _times_power(ratio * rate, ratio, min(lower, upper) - 1)
            # The steeper line has further factors, on its own side of the knee.
            if lower != upper:
                side = np.minimum(ratio, 1.0) if lower > upper else np.maximum(ratio, 1.0)
                damage = _times_power(damage, side, abs(lower - upper))
        if self.cutoff:
            damage[stress < self.cutoff] = 0.0
        return np.minimum(damage, 1.0, out=damage)

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        factor, rule = factors["unit"], self.mean_rule
        return {
            "stress": np.multiply(self.stress, factor),
            "cutoff": self.cutoff * factor,
            "ultimate": times(self.ultimate, factor),
            "mean_rule": rule and rule.replace(reference=rule.reference * factor),
        }

    def to_dict(self) -> Columns:
        """Its points, in the columns `range` or `amplitude`, and `cycles`."""
        return {self.measure: self.stress, "cycles": self.cycles}


class SNTable(_Tabulated):
    """A fatigue material as a table of cycles to failure by mean and alternating stress.

    log N is linear in the mean and in the log of the alternating stress, also beyond the table's
    ends.

    Parameters
    ----------
    means : the rising mean stresses of the rows, in `unit`.
    stress : the rising ranges or amplitudes of the columns, in `unit`.
    cycles : the cycles to failure, with one row for each mean.
    measure : whether `stress` is a "range" or an "amplitude".
    unit : of stress or strain, such as "MPa".
    ultimate : the strength, in `unit`. A life warns of peaks above it.
    caveats : any that its results are to repeat.

    Methods
    -------
    cycles_to_failure, to_dict

    References
    ----------
    Sutherland, SAND89-1397, Eq. 23.
    """

    by_position = ("means", "stress", "cycles", "measure", "unit")
    type: Literal["s-n table"] = "s-n table"
    means: Numbers
    stress: Numbers
    cycles: Array

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_grid(self.means, self.stress, self.cycles, "number of cycles", rising=False)
        return self

    @property
    def data_text(self) -> str:
        means, stress = (f"{axis[0]:.4g} to {axis[-1]:.4g}" for axis in (self.means, self.stress))
        return f"means of {means}, {self.measure}s of {stress}"

    def extrapolated_damage(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        """At least that at the nearest mean of the table, or a hopeful guess would hide itself."""
        stress = self._as_tabulated(amplitude)
        far = means_far_beyond(mean, self.means) | far_beyond(stress, self.stress)
        nearest = np.clip(mean, self.means[0], self.means[-1])
        cycles = np.minimum(*(self.cycles_to_failure(at, amplitude) for at in (mean, nearest)))
        return np.where(far, 1 / cycles, 0.0)

    def _log_cycles(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        stress = self._as_tabulated(amplitude)
        return interpolate_log(mean, stress, self.means, self.stress, self.cycles)

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        factor = factors["unit"]
        return {
            "means": np.multiply(self.means, factor),
            "stress": np.multiply(self.stress, factor),
            "ultimate": times(self.ultimate, factor),
        }

    def to_dict(self) -> Columns:
        """A row for each cell: its `mean`, its `range` or `amplitude`, and its `cycles`."""
        means, stress = np.meshgrid(self.means, self.stress, indexing="ij")
        return {"mean": means.ravel(), self.measure: stress.ravel(), "cycles": self.cycles.ravel()}
