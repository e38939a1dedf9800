"""Fatigue materials: the cycles to failure at a mean and an amplitude (SAND89-1397, Eq. 23)."""

import math
from collections.abc import Mapping
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import model_validator

from life2_tui.engine.errors import InputError, RowError
from life2_tui.engine.log_table import check_grid, interpolate_log, log_of
from life2_tui.engine.mean_stress import MeanRule
from life2_tui.engine.units import Dimensioned, times
from life2_tui.engine.values import (
    Array,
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

MAX_CYCLES = 1e37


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

    def fails_at_mean(self, mean: FloatArray) -> NDArray[np.bool_]:
        """Where the mean alone leaves no fatigue strength."""
        tensile, compressive = self.strengths
        return (mean >= tensile) | (-mean >= compressive)

    def cycles_to_failure(self, mean: ArrayLike, amplitude: ArrayLike) -> FloatArray:
        """N between 1 and 1e37, or infinite where a cycle does no damage.

        The alternating stress is always an amplitude here, however the material was entered.
        """
        means = require_finite(as_floats(mean, "the mean"), "the mean")
        amplitudes = require_finite(as_floats(amplitude, "the amplitude"), "the amplitude")
        if amplitudes.min(initial=0.0) < 0:
            raise InputError(f"an amplitude cannot be negative: {amplitudes.min():g}")
        log_cycles = np.where(self.fails_at_mean(means), 0.0, self._log_cycles(means, amplitudes))
        cycles = np.minimum(np.exp(np.clip(log_cycles, 0.0, 100.0)), MAX_CYCLES)
        return np.where((amplitudes == 0) | (log_cycles == np.inf), np.inf, cycles)[()]


class _Tabulated(FatigueMaterial):
    measure: Measure
    ultimate: Positive | None = None

    @property
    def strengths(self) -> tuple[float, float]:
        return self.ultimate or math.inf, self.ultimate or math.inf

    def _as_tabulated(self, amplitude: FloatArray) -> FloatArray:
        return 2 * amplitude if self.measure == "range" else amplitude


class SNCurve(_Tabulated):
    """N at zero mean for each `stress`, straight in log-log, with its end segments extended.

    `measure` says whether `stress` and `cutoff` are ranges or amplitudes. A stress below `cutoff`
    does no damage. Without a `mean_rule` the mean has no effect.
    """

    type: Literal["s-n curve"] = "s-n curve"
    stress: Numbers
    cycles: Numbers
    mean_rule: MeanRule | None = None
    cutoff: NonNegative = 0.0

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
        return cls(**points, measure=measure, unit=unit)

    @property
    def strengths(self) -> tuple[float, float]:
        rule = self.mean_rule
        if self.ultimate is None and rule is not None and rule.basis == "ultimate":
            return rule.reference, rule.reference
        return super().strengths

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

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        factor, rule = factors["unit"], self.mean_rule
        return {
            "stress": np.multiply(self.stress, factor),
            "cutoff": self.cutoff * factor,
            "ultimate": times(self.ultimate, factor),
            "mean_rule": rule and rule.replace(reference=rule.reference * factor),
        }


class SNTable(_Tabulated):
    """`cycles[mean, stress]`: log N is linear in the mean and in the log of the stress."""

    type: Literal["s-n table"] = "s-n table"
    means: Numbers
    stress: Numbers
    cycles: Array

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_grid(self.means, self.stress, self.cycles, "number of cycles", rising=False)
        return self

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
