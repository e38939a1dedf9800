"""An axis from data values to 0..1, with round ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.text import short_exponent
from life2_tui.base.values import FloatArray


def _round_step(span: float, most: int) -> float:
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(d * power for d in (1, 2, 5, 10, 20) if span / (d * power) <= most * (1 + 1e-9))


@dataclass(frozen=True)
class Scale:
    """`low` and `high` are exponents of ten on a logarithmic scale."""

    low: float
    high: float
    log: bool = False

    @classmethod
    def around(cls, values: FloatArray, log: bool, bars: bool = False) -> Self:
        """A scale that holds `values`. Bars start at zero, or a little below the shortest."""
        low, high = (min(max(float(v), -1e300), 1e300) for v in (values.min(), values.max()))
        if log:
            low, high = math.log10(low) - 0.2 * bars, math.log10(high)
            if bars or high - low > 2 or high - low < 1e-6:
                low, high = math.floor(low), math.ceil(high)
            return cls(low, high if high > low else low + 1, True)
        low = 0.0 if bars else low
        if high - low <= max(1e-9 * abs(high), 1e-300):
            margin = 0.1 * abs(high) if abs(high) > 1e-290 else 1.0
            low, high = low - margin, high + margin
        return cls(low, high)

    def position(self, values: ArrayLike) -> FloatArray:
        """Always finite and within 0..1: plotext ends the process on anything else."""
        array = np.asarray(values, dtype=np.float64)
        array = np.log10(np.maximum(array, 1e-320)) if self.log else np.clip(array, -1e300, 1e300)
        return np.clip(np.nan_to_num((array - self.low) / (self.high - self.low)), 0.0, 1.0)

    def value(self, position: float) -> float:
        value = self.low + position * (self.high - self.low)
        return 10**value if self.log else value

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Positions and labels, about `most` of them at most."""
        most = max(most, 2)
        if self.log and self.high - self.low > 2:
            step = math.ceil((self.high - self.low) / most)
            powers = range(math.ceil(self.low / step) * step, math.floor(self.high) + 1, step)
            values = [10.0**power for power in powers]
        elif self.log and self.high - self.low > 0.7:
            decades = range(math.floor(self.low), math.ceil(self.high) + 1)
            values = [digit * 10.0**power for power in decades for digit in (1, 2, 5)]
        else:
            low, high = self.value(0), self.value(1)
            size = _round_step(high - low, most)
            values = [k * size for k in range(math.floor(low / size), math.ceil(high / size) + 1)]
        slack = 0.0 if self.log else 1e-9 * (self.value(1) - self.value(0))
        low, high = self.value(-1e-9) - slack, self.value(1 + 1e-9) + slack
        values = [value for value in values if low <= value <= high]
        return list(zip(self.position(values).tolist(), labels(values, self.log), strict=True))


def labels(values: Sequence[float], log: bool = False) -> list[str]:
    """The numbers of one axis in one style: all with an exponent, or all without.

    On a linear axis those without an exponent also have the same number of decimals.
    """
    largest = max(map(abs, values), default=0.0)
    values = [value if log or abs(value) > 1e-12 * largest else 0.0 for value in values]
    smallest = min(values, default=1.0) if log else largest
    if largest and (largest >= (1e5 if log else 1e6) or smallest < 1e-3):
        return [short_exponent(f"{value:.9e}") if value else "0" for value in values]
    plain = [np.format_float_positional(v, 11, fractional=False, trim="-") for v in values]
    decimals = max((len(text.partition(".")[2]) for text in plain), default=0)
    return plain if log else [f"{value:.{decimals}f}" for value in values]
