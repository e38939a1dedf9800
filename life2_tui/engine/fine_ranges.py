"""A histogram of ranges so fine that it serves any S-n slope, in memory that does not grow."""

from typing import Self

import numpy as np

from life2_tui.base.frozen import Frozen
from life2_tui.base.values import Array, FloatArray
from life2_tui.engine.cycles import Cycles, equivalent_range

# A float's exponent and first nine mantissa bits number 512 bins an octave, so the middle of a
# bin is within 0.1% of every range in it.
_DROPPED_BITS = 52 - 9


class FineRanges(Frozen):
    first: int = 0
    counts: Array = np.empty(0)

    @classmethod
    def of(cls, cycles: Cycles) -> Self:
        if not len(cycles):
            return cls()
        bins = cycles.range.view(np.int64) >> _DROPPED_BITS
        first = int(bins.min())
        return cls(first=first, counts=np.bincount(bins - first, cycles.count))

    def __add__(self, other: Self) -> Self:
        if not (self.counts.size and other.counts.size):
            return self if self.counts.size else other
        first = min(self.first, other.first)
        counts = np.zeros(max(part.first + part.counts.size for part in (self, other)) - first)
        for part in (self, other):
            counts[part.first - first :][: part.counts.size] += part.counts
        return self.replace(first=first, counts=counts)

    @property
    def middles(self) -> FloatArray:
        bins = self.first + np.arange(self.counts.size, dtype=np.int64)
        return ((bins << _DROPPED_BITS) + (1 << (_DROPPED_BITS - 1))).view(np.float64)

    def equivalent_range(self, slope: float, count: float) -> float:
        return equivalent_range(self.middles, self.counts, slope, count)
