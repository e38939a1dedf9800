"""Rainflow counting of many short series at once, such as the points round a tube.

On one ten-minute record numpy spends more time on its calls than on the work. So the reversals of
all rows go into one array with NaN between the rows, across which no cycle closes, and that array
is swept to the end. Only the places of the NaNs are tracked, not a tag for each reversal.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from life2_tui.base.values import FloatArray, IntArray
from life2_tui.engine.counting.cycles import Cycles, counted_cycles
from life2_tui.engine.counting.four_point import alternation, one_pass, pick
from life2_tui.engine.counting.rainflow import (
    ResidueRule,
    bare_rainflow,
    check_threshold,
    least_range,
    open_reversals,
)

_LONG_ROW = 131_072  # samples; such a row gains nothing from company
_MOST_PASSES = 40  # real records need a dozen; one that shrinks and then grows needs the stack
_ABOVE_ZERO = 5e-324


class RowCycles(NamedTuple):
    """The cycles of `rows` series. They lie in stretches that each belong to one row.

    A stretch begins at one of the `starts`, and `owners` has its row. None is empty.
    """

    mean: FloatArray
    range: FloatArray
    counts: FloatArray
    starts: IntArray
    owners: IntArray
    rows: int

    @classmethod
    def in_turns(cls, columns: Sequence[FloatArray], starts: IntArray, rows: int) -> Self:
        """Of means, ranges and counts whose stretches go round the rows, and may be empty."""
        mean, ranges, counts = columns
        filled = np.flatnonzero(np.diff(starts, append=ranges.size))
        return cls(mean, ranges, counts, starts[filled], filled % rows, rows)

    @classmethod
    def of_series(cls, series: Sequence[Cycles]) -> Self:
        cycles, sizes = Cycles.join(series), [*map(len, series)]
        columns = cycles.mean, cycles.range, cycles.count
        return cls.in_turns(columns, np.cumsum(sizes) - sizes, len(series))

    def sums(self, per_cycle: FloatArray | float) -> FloatArray:
        """For each row, the sum of count × `per_cycle`."""
        by_stretch = np.add.reduceat(self.counts * per_cycle, self.starts)
        return np.bincount(self.owners, by_stretch, self.rows).astype(np.float64)

    def largest(self, per_cycle: FloatArray) -> FloatArray:
        """For each row, the largest of `per_cycle`, and at least 0."""
        largest = np.zeros(self.rows)
        np.maximum.at(largest, self.owners, np.maximum.reduceat(per_cycle, self.starts))
        return largest

    def spread(self, by_row: NDArray[Any]) -> NDArray[Any]:
        """The value of each cycle's row."""
        return np.repeat(by_row[self.owners], np.diff(self.starts, append=self.range.size))

    def of(self, row: int) -> Cycles:
        chosen = np.flatnonzero(self.spread(np.arange(self.rows) == row))
        return counted_cycles(self.mean[chosen], self.range[chosen], self.counts[chosen])


class RowCount(NamedTuple):
    """`residues` has the open reversals of each row, if they were asked for."""

    cycles: RowCycles
    minimum: FloatArray
    maximum: FloatArray
    residues: list[FloatArray]


def _reversals(rows: FloatArray) -> tuple[FloatArray, IntArray]:
    """The reversals of all rows with the peaks on even indices, and the NaN before each row.

    A plateau counts as falling. That can add a cycle of range 0, but changes no other.
    """
    number, length = rows.shape
    flat = rows.reshape(-1)
    turns = np.empty(flat.size, dtype=np.bool_)
    rising = flat[1:] > flat[:-1]
    np.not_equal(rising[1:], rising[:-1], out=turns[1:-1])
    turns[::length] = turns[length - 1 :: length] = True
    places = turns.nonzero()[0]
    starts = np.searchsorted(places, np.arange(number + 1) * length).tolist()
    points, separators, end = np.full(places.size + 2 * number, np.nan), [], 0
    for row, valley_first in enumerate(rising[::length].tolist()):
        turning = places[starts[row] : starts[row + 1]]
        separators.append(end)
        start = end + 1 + (end + 1 + valley_first) % 2
        end = start + turning.size
        flat.take(turning, out=points[start:end], mode="clip")
    return points[:end], np.array(separators)


class _Sweep:
    """Closes the cycles of all rows. `points` are the reversals that are still open.

    Each step of it adds a stretch of pairs for every row, beginning at its `starts`.
    """

    def __init__(self, rows: FloatArray) -> None:
        self.points, self.separators = _reversals(rows)
        self.firsts: list[FloatArray] = [np.empty(0)]
        self.seconds: list[FloatArray] = [np.empty(0)]
        self.starts: list[IntArray] = [np.empty(0, np.int64)]
        self.pairs = 0

    def _add(self, places: IntArray) -> IntArray:
        """Take the pair at each of `places`. Returns how many lie before each row."""
        self.firsts.append(pick(self.points, places))
        self.seconds.append(pick(self.points[1:], places))
        before = places.searchsorted(self.separators)
        self.starts.append(self.pairs + before)
        self.pairs += places.size
        return before

    def close(self) -> bool:
        """Whether all cycles could be closed."""
        peak, valley = alternation(self.points.size, peak_first=True)
        for _ in range(_MOST_PASSES):
            if self.points.size <= 3:
                return True
            leads, kept = one_pass(self.points, peak, valley)
            if not leads.size:
                return True
            self.separators = self.separators - 2 * self._add(leads + 1)
            self.points = pick(self.points, kept)
        return False

    def add_halves(self) -> None:
        self._add(np.flatnonzero(~np.isnan(np.diff(self.points))))

    def rests(self) -> list[FloatArray]:
        return [rest[~np.isnan(rest)] for rest in np.split(self.points, self.separators[1:])]


def count_rows(
    rows: FloatArray, threshold: float, residue: ResidueRule, keep_residues: bool = False
) -> RowCount:
    """`rainflow` of each row of finite samples, without caveats."""
    check_threshold(threshold)
    if not 3 < rows.shape[1] < _LONG_ROW:
        cycles = RowCycles.of_series([bare_rainflow(row, threshold, residue) for row in rows])
        residues = [*map(open_reversals, rows)] if keep_residues else []
        return RowCount(cycles, rows.min(axis=1), rows.max(axis=1), residues)
    sweep = _Sweep(rows)
    finished, whole_cycles = sweep.close(), sweep.pairs
    if finished and residue == "half":
        sweep.add_halves()
    first, second = np.concatenate(sweep.firsts), np.concatenate(sweep.seconds)
    starts, counts = np.concatenate(sweep.starts), np.ones(first.size)
    counts[whole_cycles:] = 0.5
    columns = [(first + second) * 0.5, np.abs(first - second), counts]
    least = max(least_range(threshold), _ABOVE_ZERO)
    if columns[1].min(initial=np.inf) < least:
        large = np.flatnonzero(columns[1] >= least)
        columns, starts = [column.take(large) for column in columns], large.searchsorted(starts)
    if not finished or residue == "repeat":
        late = [bare_rainflow(rest, threshold, residue) for rest in sweep.rests()]
        sizes, joined = [*map(len, late)], Cycles.join(late)
        starts = np.append(starts, columns[1].size + np.cumsum(sizes) - sizes)
        columns = [*map(np.append, columns, (joined.mean, joined.range, joined.count))]
    residues = sweep.rests() if keep_residues else []
    return RowCount(
        RowCycles.in_turns(columns, starts, len(rows)),
        # No cycle closes on a row's extremes, so they are among the few reversals that are left.
        minimum=np.fmin.reduceat(sweep.points, sweep.separators),
        maximum=np.fmax.reduceat(sweep.points, sweep.separators),
        residues=residues if finished else [*map(open_reversals, residues)],
    )
