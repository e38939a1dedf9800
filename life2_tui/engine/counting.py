"""Rainflow counting of a series, whole or in pieces (ASTM E1049, by the four-point rule)."""

import math
from collections.abc import Iterable
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.engine.cycles import Cycles, counted_cycles
from life2_tui.engine.errors import InputError
from life2_tui.engine.four_point import (
    Pairs,
    Residue,
    find_reversals,
    pick,
    strict_turns,
    sweep,
)
from life2_tui.engine.series_checks import DROPPED_RESIDUE, threshold_caveats
from life2_tui.engine.summaries import several, summary
from life2_tui.engine.values import (
    FloatArray,
    IntArray,
    as_vector,
    finite_vector,
    require_finite,
)

ResidueRule = Literal["half", "repeat", "drop"]

_BLOCK = 262_144  # samples; with its temporaries a block stays in the processor's cache
_ROUNDING = 1e-9  # 0.3 - 0.2 is a little under 0.1, and still meets a threshold of 0.1


def reversals(series: ArrayLike) -> IntArray:
    """Positions of the peaks, the valleys and both end points. A plateau counts at its start."""
    return find_reversals(finite_vector(series, "the series"))


def first_non_reversal(series: ArrayLike) -> int | None:
    """The first position that is neither a peak, a valley nor an end point, if there is one."""
    values = as_vector(series, "the series")
    missing = np.setdiff1d(np.arange(values.size), reversals(values), assume_unique=True)
    return int(missing[0]) if missing.size else None


def check_threshold(threshold: float) -> None:
    if not 0 <= threshold < math.inf:
        raise InputError(f"the threshold must be a number of 0 or more, not {threshold}")


def least_range(threshold: float) -> float:
    """The smallest range that meets `threshold`."""
    return threshold * (1 - _ROUNDING)


class Collector:
    """Turns pairs of reversals into means and ranges, less those below the threshold.

    It writes into arrays with `room` for the worst case, of which only the used pages cost
    memory. Joining many small arrays at the end would take as long as the counting.
    """

    def __init__(self, room: int, threshold: float, tagged: bool) -> None:
        self._least = least_range(threshold)
        self._values = [np.empty(room) for _ in range(3)]
        self._tags = [np.empty(room, dtype=np.int64) for _ in range(2 if tagged else 0)]
        self._size = 0

    def add(self, parts: Iterable[Pairs], count: float = 1.0) -> None:
        for pairs in parts:
            if self._least:
                kept = np.flatnonzero(np.abs(pairs.first - pairs.second) >= self._least)
                pairs = pairs.take(kept)
            place = slice(self._size, self._size + pairs.first.size)
            mean, ranges, counts = (array[place] for array in self._values)
            np.multiply(np.add(pairs.first, pairs.second, out=mean), 0.5, out=mean)
            np.abs(np.subtract(pairs.first, pairs.second, out=ranges), out=ranges)
            counts[:] = count
            for array, tags in zip(self._tags, pairs[2:], strict=False):
                array[place] = np.asarray(tags)
            self._size = place.stop

    def cycles(self) -> Cycles:
        """What was added. This ends the collector's use."""
        for array in (*self._values, *self._tags):
            array.resize(self._size, refcheck=False)
        mean, ranges, counts = self._values
        start, end = self._tags or (None, None)
        return counted_cycles(mean, ranges, counts, start, end)


class RainflowCounter:
    """Counts a series that arrives in pieces. The cuts do not change the cycles.

    `feed` returns the cycles that each piece closes, and `finish` those of the residue. Where
    reversals tie exactly, the cuts may change which of them a cycle's positions name.
    """

    def __init__(self, threshold: float = 0.0, positions: bool = False) -> None:
        check_threshold(threshold)
        self._threshold, self._positions = threshold, positions
        self._residue = Residue()
        self.samples = 0

    def __repr__(self) -> str:
        return summary(self, f"{several(self.samples, 'sample')} so far")

    def feed(self, piece: ArrayLike) -> Cycles:
        """Count the next samples. A piece that is refused leaves the counter as it was."""
        return self._count(piece, "drop")

    def finish(self, residue: ResidueRule = "half") -> Cycles:
        """The open reversals as half cycles, closed against themselves, or dropped."""
        dropped = [DROPPED_RESIDUE] if residue == "drop" else []
        return self._count((), residue).with_caveats(dropped)

    def _count(self, piece: ArrayLike, residue: ResidueRule) -> Cycles:
        if residue not in get_args(ResidueRule):
            raise InputError(f"the residue rule is half, repeat or drop, not {residue!r}")
        series = as_vector(piece, "the series")
        found = Collector(series.size + len(self._residue.points), self._threshold, self._positions)
        tags = self.samples + np.arange(series.size) if self._positions else None
        rest, before = series, 2 * series.size + 1
        while 0 < 2 * rest.size < before:
            before = rest.size
            rest, tags = _sweep_blocks(found, rest, tags, self.samples)
        found.add([self._residue.push(rest, tags)[0]])
        self.samples += series.size
        _add_residue(found, self._residue, residue)
        return found.cycles()


def _add_residue(found: Collector, residue: Residue, rule: ResidueRule) -> None:
    if rule == "half":
        found.add([residue.halves()], 0.5)
    elif rule == "repeat":
        found.add([residue.repeated()])


def _sweep_blocks(
    found: Collector, series: FloatArray, tags: IntArray | None, offset: int
) -> tuple[FloatArray, IntArray | None]:
    """Close most cycles of each block, and join what the blocks leave into a shorter series."""
    # Short arrays cost more in calls than in work, so they wait to be swept with their neighbours.
    leave = _BLOCK // 8 if series.size > _BLOCK else 48
    rests, places = [], []
    for start in range(0, series.size, _BLOCK):
        block = series[start : start + _BLOCK]
        # A NaN shows as a sample that neither rises nor falls, and an infinity is left over by
        # the sweep. So only a doubtful block costs a pass to check it.
        strict = strict_turns(block)
        if strict is None:
            require_finite(block, "the series", offset + start)
        turns = find_reversals(block) if strict is None else strict.nonzero()[0]
        points = pick(block, turns)
        marks = None if tags is None else tags[start:].take(turns)
        pairs, rest, marks = sweep(points, marks, bool(points[0] > points[:2][-1]), leave)
        if not np.isfinite(rest).all():
            require_finite(block, "the series", offset + start)
        found.add(pairs)
        rests.append(rest)
        if marks is not None:
            places.append(marks)
    return np.concatenate(rests), np.concatenate(places) if places else None


def rainflow(
    series: ArrayLike,
    threshold: float = 0.0,
    residue: ResidueRule = "half",
    positions: bool = False,
) -> Cycles:
    """The rainflow cycles of a series. Both end points are reversals.

    Cycles whose range is below `threshold` are dropped. The residue counts as half cycles
    ("half", ASTM E1049), is closed against itself ("repeat") or is ignored ("drop").
    With `positions`, the result holds the sample positions of each cycle's reversals.
    Its `caveats` tell of a dropped residue, and of a threshold that drops damaging cycles.
    """
    cycles = bare_rainflow(series, threshold, residue, positions)
    if residue == "drop":
        cycles = cycles.with_caveats([DROPPED_RESIDUE])
    if threshold and (len(cycles) or reversals(series).size > 1):
        cycles = cycles.with_caveats(threshold_caveats(threshold, cycles.max_range))
    return cycles


def bare_rainflow(
    series: ArrayLike, threshold: float, residue: ResidueRule = "half", positions: bool = False
) -> Cycles:
    """`rainflow` without caveats, for a part of a larger count that is judged as a whole."""
    return RainflowCounter(threshold, positions)._count(series, residue)


def open_reversals(series: FloatArray) -> FloatArray:
    """The residue of a series: the reversals of the cycles that it leaves open."""
    counter = RainflowCounter()
    counter.feed(series)
    return np.array(counter._residue.points)
