"""Any number of cycles in little room: pooled in bins so fine that their damage stays the same."""

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.engine.counting.cycles import Cycles, counted_cycles

# A float's exponent and first seven mantissa bits number 128 bins an octave.
_DROPPED_BITS = 52 - 7
_LEAST_WAITING = 4096  # cycles, for which it pays to sort


class CyclePool:
    """Each bin keeps its count at the mean of its cycles, which keeps a life within 0.02%.

    The bins are `mean_step` wide in the mean. With 0 the mean does not part them. A negative count
    takes cycles out again.
    """

    def __init__(self, mean_step: float) -> None:
        self._mean_step, self._pooled = mean_step, np.empty((3, 0))
        self._waiting: list[FloatArray] = []
        self._size = 0

    def add(self, cycles: Cycles) -> None:
        self._waiting.append(np.array([cycles.mean, cycles.range, cycles.count]))
        self._size += cycles.range.size
        if self._size > _LEAST_WAITING + self._pooled.shape[1]:
            self.columns()

    def columns(self) -> FloatArray:
        """The mean, the range and the count of each bin, by rising range."""
        columns = np.hstack([self._pooled, *self._waiting])
        mean, ranges, counts = columns.compress(columns[2] != 0, axis=1)
        numbers = ranges.view(np.int64) >> _DROPPED_BITS
        if self._mean_step and mean.size:
            of_mean = np.floor(mean / self._mean_step)
            numbers = numbers << 32 | (of_mean - of_mean.min()).astype(np.int64)
        _, bins = np.unique(numbers, return_inverse=True)
        sizes = np.abs(counts)
        totals = np.bincount(bins, sizes)
        centres = [np.bincount(bins, sizes * values) / totals for values in (mean, ranges)]
        self._pooled = np.array([*centres, np.bincount(bins, counts)], dtype=np.float64)
        self._waiting, self._size = [], 0
        return self._pooled


def without_negatives(columns: FloatArray) -> Cycles:
    """The `columns` of a pool. A bin with a negative count takes it from the next smaller ones."""
    mean, ranges, counts = columns
    exceeded = np.cumsum(np.append(0.0, counts[::-1]))
    counts = np.diff(np.maximum.accumulate(exceeded))[::-1]
    return counted_cycles(mean[counts > 0], ranges[counts > 0], counts[counts > 0])
