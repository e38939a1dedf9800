"""Rainflow counting of a series, whole or in pieces (ASTM E1049, by the four-point rule)."""

import math
from collections.abc import Iterable
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.summaries import several, summary
from life2_tui.base.values import (
    FloatArray,
    IntArray,
    as_vector,
    finite_vector,
    require_finite,
)
from life2_tui.engine.counting.cycles import Cycles, counted_cycles
from life2_tui.engine.counting.four_point import (
    Pairs,
    Residue,
    find_reversals,
    pick,
    strict_turns,
    sweep,
)
from life2_tui.engine.counting.series_checks import DROPPED_RESIDUE, threshold_caveats

ResidueRule = Literal["half", "repeat", "drop"]

_BLOCK = 262_144  # samples; with its temporaries a block stays in the processor's cache
_ROUNDING = 1e-9  # 0.3 - 0.2 is a little under 0.1, and still meets a threshold of 0.1


def reversals(series: ArrayLike) -> IntArray:
    """Find the peaks and the valleys of a series.

    Parameters
    ----------
    series : any array-like of finite numbers.

    Returns
    -------
    Their positions from 0, with both end points. A plateau counts at its start.

    Examples
    --------
    >>> engine.reversals([0, 1, 2, 1, 1, 3]).tolist()
    [0, 2, 3, 5]
    """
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
    """Rainflow count a series that arrives in pieces, or is too long for the memory.

    The cuts do not change the cycles. Where reversals tie exactly, they may change which of them a
    cycle's positions name.

    Parameters
    ----------
    threshold, positions : as in `rainflow`.

    Methods
    -------
    feed, finish

    Examples
    --------
    >>> counter = engine.RainflowCounter()
    >>> parts = [counter.feed([-2, 1, -3, 5]), counter.feed([-1, 3, -4, 4, -2]), counter.finish()]
    >>> engine.Cycles.join(parts).total
    4.0
    """

    def __init__(self, threshold: float = 0.0, positions: bool = False) -> None:
        check_threshold(threshold)
        self._threshold, self._positions = threshold, positions
        self._residue = Residue()
        self.samples = 0

    def __repr__(self) -> str:
        return summary(self, f"{several(self.samples, 'sample')} so far")

    def feed(self, piece: ArrayLike) -> Cycles:
        """Count the next samples, and give the `Cycles` that they close.

        Parameters
        ----------
        piece : any array-like of finite numbers. One that is refused leaves the counter as it was.
        """
        return self._count(piece, "drop")

    def finish(self, residue: ResidueRule = "half") -> Cycles:
        """The `Cycles` that are still open at the end of the series.

        Parameters
        ----------
        residue : as in `rainflow`.
        """
        dropped = [DROPPED_RESIDUE] if residue == "drop" else []
        return self._count((), residue).with_caveats(dropped)

    def _count(self, piece: ArrayLike, residue: ResidueRule) -> Cycles:
        if residue not in get_args(ResidueRule):
            raise InputError(f"the residue rule is half, repeat or drop, not {residue!r}")
        series = as_vector(piece, "the series")
        room = series.size + len(self._residue.points)
        collector = Collector(room, self._threshold, self._positions)
        tags = self.samples + np.arange(series.size) if self._positions else None
        rest, before = series, 2 * series.size + 1
        while 0 < 2 * rest.size < before:
            before = rest.size
            rest, tags = _sweep_blocks(collector, rest, tags, self.samples)
        collector.add([self._residue.push(rest, tags)[0]])
        self.samples += series.size
        _add_residue(collector, self._residue, residue)
        return collector.cycles()


def _add_residue(collector: Collector, residue: Residue, rule: ResidueRule) -> None:
    if rule == "half":
        collector.add([residue.halves()], 0.5)
    elif rule == "repeat":
        collector.add([residue.repeated()])


def _sweep_blocks(
    collector: Collector, series: FloatArray, tags: IntArray | None, offset: int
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
        collector.add(pairs)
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
    """Count the fatigue cycles of a load or stress series, without binning them.

    The menus also check a series for a start-up or a dead sensor; `analysis.count_channel` does
    that for a script.

    Parameters
    ----------
    series : any array-like of finite numbers. Both end points count as reversals.
    threshold : cycles with a smaller range are dropped. It is in the unit of the series.
    residue : what becomes of the cycles that are still open at the end. They count as "half"
        cycles, or are closed as if the series were to "repeat". "drop" leaves them out, and with
        them the largest cycle.
    positions : also give the sample positions of each cycle's two reversals.

    Returns
    -------
    `Cycles`. Their caveats tell of a dropped residue, and of a threshold that drops damaging
    cycles.

    References
    ----------
    ASTM E1049, by the four-point rule.

    Examples
    --------
    >>> cycles = engine.rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    >>> cycles
    <Cycles: 4 cycles, with ranges up to 9>
    >>> round(cycles.equivalent_range(slope=3, count=1), 3)
    10.304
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
