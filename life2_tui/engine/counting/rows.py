"""Rainflow counting of many short series at once, such as the points round a tube.

On one ten-minute record numpy spends more time on its calls than on the work. So the reversals of
all rows go into one array with NaN between the rows, across which no cycle closes, and that array
is swept to the end. Only the places of the NaNs are tracked, not a tag for each reversal.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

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


class RowCycles(NamedTuple):
    """The cycles of `rows` series in no particular order. `row` says whose each one is.

    `residues` has the open reversals of each row, if they were asked for.
    """

    mean: FloatArray
    range: FloatArray
    counts: FloatArray
    row: IntArray
    rows: int
    residues: Sequence[FloatArray] = ()

    def sums(self, per_cycle: FloatArray) -> FloatArray:
        """For each row, the sum of count × `per_cycle`."""
        return np.bincount(self.row, self.counts * per_cycle, self.rows).astype(np.float64)

    def largest(self, per_cycle: FloatArray) -> FloatArray:
        """For each row, the largest of `per_cycle`, and at least 0."""
        found = np.zeros(self.rows)
        np.maximum.at(found, self.row, per_cycle)
        return found

    def of(self, row: int) -> Cycles:
        own = np.flatnonzero(self.row == row)
        return counted_cycles(self.mean[own], self.range[own], self.counts[own])


def _joined(each: Sequence[Cycles]) -> RowCycles:
    cycles = Cycles.join(each)
    row = np.repeat(np.arange(len(each)), [len(own) for own in each])
    return RowCycles(cycles.mean, cycles.range, cycles.count, row, len(each))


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
        own = places[starts[row] : starts[row + 1]]
        separators.append(end)
        start = end + 1 + (end + 1 + valley_first) % 2
        end = start + own.size
        flat.take(own, out=points[start:end], mode="clip")
    return points[:end], np.array(separators)


def count_rows(
    rows: FloatArray, threshold: float, residue: ResidueRule, keep_residues: bool = False
) -> RowCycles:
    """`rainflow` of each row of finite samples, without caveats."""
    check_threshold(threshold)
    if not 3 < rows.shape[1] < _LONG_ROW:
        cycles = _joined([bare_rainflow(row, threshold, residue) for row in rows])
        return cycles._replace(residues=[*map(open_reversals, rows)] if keep_residues else ())
    points, separators = _reversals(rows)
    peak, valley = alternation(points.size, peak_first=True)
    firsts, seconds, bounds, closed, finished = [], [], [], 0, False
    for _ in range(_MOST_PASSES):
        starts, kept = one_pass(points, peak, valley) if points.size > 3 else (separators[:0],) * 2
        if finished := not starts.size:
            break
        firsts.append(pick(points[1:], starts))
        seconds.append(pick(points[2:], starts))
        before = starts.searchsorted(separators)
        bounds.append(closed + before)
        closed += starts.size
        points, separators = pick(points, kept), separators - 2 * before

    counts = [np.ones(closed)]
    if finished and residue == "half":
        swings = np.flatnonzero(~(np.isnan(points[1:]) | np.isnan(points[:-1])))
        firsts.append(points[swings])
        seconds.append(points[swings + 1])
        bounds.append(closed + swings.searchsorted(separators))
        counts.append(np.full(swings.size, 0.5))
    first, second = np.concatenate([[], *firsts]), np.concatenate([[], *seconds])
    sizes = np.diff(np.concatenate([*bounds, [first.size]]))
    row = np.repeat(np.arange(sizes.size) % len(rows), sizes)
    columns: list[Any] = [(first + second) / 2, np.abs(first - second), np.concatenate(counts), row]
    least = max(least_range(threshold), np.nextafter(0, 1))
    if columns[1].min(initial=np.inf) < least:
        large = np.flatnonzero(columns[1] >= least)
        columns = [column.take(large) for column in columns]
    is_open, rests = not finished or residue == "repeat", []
    if is_open or keep_residues:
        rests = [rest[~np.isnan(rest)] for rest in np.split(points, separators[1:])]
    if is_open:
        late = _joined([bare_rainflow(rest, threshold, residue) for rest in rests])
        columns = [np.concatenate(pair) for pair in zip(columns, late[:4], strict=True)]
    mean, ranges, count, row = columns
    if keep_residues and not finished:
        rests = [*map(open_reversals, rests)]
    return RowCycles(mean, ranges, count, row, len(rows), rests if keep_residues else ())
