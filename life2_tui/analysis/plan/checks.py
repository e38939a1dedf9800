"""The checks of an analysis, its loads and its parts: the only code that knows their factors."""

import hashlib
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from life2_tui.analysis.signals.signals import Signals
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.values import FloatArray, extend_linearly
from life2_tui.engine.counting.cycles import Cycles, counted_cycles
from life2_tui.engine.life.points import Transfer
from life2_tui.engine.materials.sn import FatigueMaterial, SNCurve

_ALL = slice(None)


@dataclass(frozen=True, eq=False)
class Check(ABC):
    """One or more series, each the sum of factor × channel over a row of `factors`."""

    name: str
    channels: tuple[str, ...]
    factors: FloatArray

    @cached_property
    def digest(self) -> str:
        """Of every field but the name, so that a new field cannot be forgotten by the cache."""
        digest = hashlib.sha256()
        for field in fields(self)[1:]:
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                value = value.tobytes().hex()
            elif isinstance(value, Frozen):
                value = value.model_dump_json()
            digest.update(ascii((field.name, value)).encode())
        return digest.hexdigest()[:32]

    def series(self, signals: Signals, rows: slice = _ALL) -> FloatArray:
        """What is counted: a row of samples for each of these `rows` of its factors."""
        return signals.combined(self.factors[rows], self.channels)

    @abstractmethod
    def factored(self, mean: FloatArray, ranges: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The means and the ranges that do the damage, from those that were counted."""

    def factored_cycles(self, cycles: Cycles) -> Cycles:
        return counted_cycles(*self.factored(cycles.mean, cycles.range), cycles.count)


@dataclass(frozen=True, eq=False)
class LoadCheck(Check):
    """A load, and the `slopes` to judge it at.

    With an `ultimate` load each range is corrected to `fixed_mean` by Goodman's rule. With a
    `duration_step` the time at each level is kept. `speed` then has a channel, and the revolutions
    a second for each of its units.
    """

    slopes: tuple[float, ...]
    ultimate: float | None = None
    fixed_mean: float = 0.0
    duration_step: float | None = None
    speed: tuple[str, float] | None = None

    @property
    def is_plain(self) -> bool:
        """Whether it is one channel as it is. A sum has no unit, since its factors may have one."""
        return self.factors.size == 1 and bool(self.factors[0, 0] == 1)

    def factored(self, mean: FloatArray, ranges: FloatArray) -> tuple[FloatArray, FloatArray]:
        """A range L becomes L·(Lult − |fixed mean|) / (Lult − |mean|)."""
        if self.ultimate is None:
            return mean, ranges
        worst = float(np.abs(mean).max(initial=0.0))
        if worst >= self.ultimate:
            raise InputError(
                f"{self.name} has a cycle with a mean of {worst:g}, beyond the ultimate load "
                f"of {self.ultimate:g}"
            )
        corrected = ranges * (self.ultimate - abs(self.fixed_mean)) / (self.ultimate - np.abs(mean))
        return np.full(mean.shape, self.fixed_mean), corrected

    def damage(self, equivalent: float, slope: float, count: float) -> float | None:
        """Of `count` cycles of a corrected range, on N = (2·(Lult − |fixed mean|) / range)^m."""
        if self.ultimate is None:
            return None
        return float(count * (equivalent / 2 / (self.ultimate - abs(self.fixed_mean))) ** slope)


@dataclass(frozen=True, eq=False)
class PartCheck(Check):
    """The points of a part, whose series are nominal stresses.

    Each sum of channels has its entry of `offsets` added, and is then mapped through any
    `transfer`. `factor` multiplies the mean and the range of each cycle.
    """

    offsets: FloatArray
    transfer: Transfer | None
    factor: float
    material: FatigueMaterial

    @property
    def depends_on_mean(self) -> bool:
        curve = self.material
        return not isinstance(curve, SNCurve) or bool(curve.mean_rule or curve.ultimate)

    def only(self, point: int) -> Self:
        return replace(self, factors=self.factors[[point]], offsets=self.offsets[[point]])

    def before_transfer(self, signals: Signals, rows: slice) -> FloatArray:
        values = super().series(signals, rows)
        if self.offsets.any():
            values += self.offsets[rows, None]
        return values

    def series(self, signals: Signals, rows: slice = _ALL) -> FloatArray:
        values = self.before_transfer(signals, rows)
        if self.transfer is None:
            return values
        return extend_linearly(values, self.transfer.loads, self.transfer.stresses)

    def factored(self, mean: FloatArray, ranges: FloatArray) -> tuple[FloatArray, FloatArray]:
        return mean * self.factor, ranges * self.factor

    def damage(self, mean: FloatArray, ranges: FloatArray) -> list[FloatArray]:
        """Of each counted cycle: 1/N, how much of that lies far outside the material's data, and
        whether its mean alone fails the material. The last two are empty where all would be 0."""
        mean, ranges = self.factored(mean, ranges)
        material, amplitude, none = self.material, ranges / 2, np.empty(0)
        outside = material.extrapolated_damage(mean, amplitude) if material.data_text else none
        spent = material.fails_at_mean(mean) if self.depends_on_mean else none
        damage = material.counted_damage(mean, amplitude)
        return [damage, outside, spent.astype(np.float64) if spent.any() else none]

    def peak_ratios(self, minimum: FloatArray, maximum: FloatArray) -> FloatArray:
        """Of the cycles between these nominal stresses, the peak over the material's strength."""
        mean, ranges = self.factored((maximum + minimum) / 2, maximum - minimum)
        tensile, compressive = self.material.strengths
        return np.maximum((mean + ranges / 2) / tensile, (ranges / 2 - mean) / compressive)

    def slope_at(self, mean: float, size: float) -> float:
        """The exponent of the material at one counted cycle, to one decimal."""
        means, ranges = self.factored(np.full(2, mean), np.array([0.99, 1.0]) * size)
        lower, upper = self.material.cycles_to_failure(means, ranges / 2).tolist()
        return round(math.log(lower / upper, 1 / 0.99), 1) if lower < math.inf else 0.0
