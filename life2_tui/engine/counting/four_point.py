"""The four-point rainflow rule, as a vectorised sweep and as a stack.

Of four successive reversals A, B, C, D, the pair B, C is a closed cycle when it lies within A and
D. A cycle that closes inside a stretch of a series also closes in the whole series, and the order
of removal does not matter. So pieces can be swept apart, and only what they leave meets the stack.
Both forms compare values, never differences, so rounding cannot make them disagree.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray, IntArray

# A pass that closes fewer cycles than one for this many reversals is not worth another.
_POOR_YIELD = 128


class Pairs(NamedTuple):
    """Cycles as their two reversals, with the tags (such as positions) that these carried."""

    first: FloatArray
    second: FloatArray
    first_tag: IntArray | None = None
    second_tag: IntArray | None = None

    def take(self, indices: IntArray) -> "Pairs":
        tags = (None if tag is None else tag.take(indices) for tag in self[2:])
        return Pairs(self.first.take(indices), self.second.take(indices), *tags)


def pick(values: FloatArray, indices: IntArray) -> FloatArray:
    """`values[indices]` for indices known to be in range, by numpy's quickest way."""
    return values.take(indices, mode="clip")


def find_reversals(series: FloatArray) -> IntArray:
    """Indices of the peaks, the valleys and both ends. A plateau counts once, at its start."""
    turns = strict_turns(series)
    if turns is not None:
        return turns.nonzero()[0]
    distinct = np.flatnonzero(np.concatenate(([True], series[1:] != series[:-1])))
    turns = strict_turns(series.take(distinct))
    if turns is None:
        raise InputError("the series holds numbers too large to calculate with")
    return distinct[turns]


def strict_turns(series: FloatArray) -> NDArray[np.bool_] | None:
    """Which samples are reversals; None if there is a plateau or a NaN."""
    if series.size < 2:
        return np.ones(series.size, dtype=np.bool_)
    rising = series[1:] > series[:-1]
    if not (rising | (series[1:] < series[:-1])).all():
        return None
    turns = np.empty(series.size, dtype=np.bool_)
    turns[0] = turns[-1] = True
    np.not_equal(rising[1:], rising[:-1], out=turns[1:-1])
    return turns


def reversals_of_pieces(series: FloatArray, length: int) -> list[FloatArray]:
    """The reversals of each piece of `length` samples. Few long calls let threads overlap."""
    starts = np.arange(length, series.size, length)
    turns = strict_turns(series)
    if turns is None:
        return [pick(piece, find_reversals(piece)) for piece in np.split(series, starts)]
    turns[starts] = turns[starts - 1] = True
    places = turns.nonzero()[0]
    points, cuts = pick(series, places), [0, *np.searchsorted(places, starts).tolist(), places.size]
    return [points[start:end] for start, end in pairwise(cuts)]


def sweep(
    points: FloatArray, tags: IntArray | None, peak_first: bool, leave: int
) -> tuple[list[Pairs], FloatArray, IntArray | None]:
    """Remove closed cycles from alternating reversals, all at once in each pass.

    Returns the cycles and the reversals that are left, with their tags. It stops at `leave`
    reversals or when a pass yields little. No cycle closes across a NaN.
    """
    closed = []
    peak, valley = alternation(points.size, peak_first)
    while points.size > max(leave, 3):
        starts, kept = one_pass(points, peak, valley)
        if not starts.size:
            break
        pairs = Pairs(pick(points[1:], starts), pick(points[2:], starts))
        if tags is not None:
            pairs = Pairs(pairs.first, pairs.second, tags[1:].take(starts), tags[2:].take(starts))
            tags = tags.take(kept)
        closed.append(pairs)
        points = pick(points, kept)
        if starts.size * _POOR_YIELD < points.size:
            break
    return closed, points, tags


def alternation(size: int, peak_first: bool) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which of `size` alternating reversals are peaks, and which are valleys."""
    alternate = np.frombuffer(b"\0\1" * (size // 2 + 1), dtype=np.bool_)
    return (alternate[1:], alternate) if peak_first else (alternate, alternate[1:])


def one_pass(
    points: FloatArray, peak: NDArray[np.bool_], valley: NDArray[np.bool_]
) -> tuple[IntArray, IntArray]:
    """The index of A for each pair B, C that closes now, and the indices of the points left."""
    # From a peak A the pair closes if C <= A and D <= B; from a valley, the other way round.
    lower, higher = points[2:] <= points[:-2], points[2:] >= points[:-2]
    closed = lower[:-1] & lower[1:] & peak[: points.size - 3]
    closed |= higher[:-1] & higher[1:] & valley[: points.size - 3]
    if np.count_nonzero(closed[1:] & closed[:-1]):
        _keep_every_other(closed)
    gone = np.zeros(points.size, dtype=np.bool_)
    gone[1:-2] = closed
    gone[2:-1] |= closed
    return closed.nonzero()[0], (~gone).nonzero()[0]


def _keep_every_other(closed: NDArray[np.bool_]) -> None:
    """Tied neighbours share a reversal, so only every other one of a run can go in one pass."""
    starts = np.flatnonzero(closed)
    opens_run = np.concatenate(([True], np.diff(starts) > 1))
    run_start = np.maximum.accumulate(np.where(opens_run, starts, 0))
    closed[starts] = (starts - run_start) & 1 == 0


def sweep_apart(turns: Sequence[FloatArray]) -> tuple[list[Pairs], FloatArray, IntArray]:
    """Sweep the reversals of several series in one go, closing no cycle across two of them.

    Returns the cycles and the reversals that are left, tagged with the number of their series.
    """
    sizes = np.array([part.size for part in turns])
    points = np.full(sizes.sum() + 2 * sizes.size, np.nan)
    tags = np.empty(points.size, dtype=np.int64)
    end = 0
    for number, part in enumerate(turns):
        # One NaN or two stand before each piece, so that its peaks fall on even indices.
        peak_first = part.size > 1 and part[0] > part[1]
        start = end + 1 + (end + peak_first) % 2
        end = start + part.size
        points[start:end] = part
        tags[start:end] = number
    closed, rest, rest_tags = sweep(points[:end], tags[:end], True, leave=20 * len(turns))
    assert rest_tags is not None
    real = ~np.isnan(rest)
    return closed, rest[real], rest_tags[real]


class Residue:
    """The reversals whose cycles are still open. The last one may yet move further out."""

    def __init__(self, points: Iterable[float] = (), tags: Iterable[int] | None = None) -> None:
        self.points = list(points)
        self.tags = [0] * len(self.points) if tags is None else list(tags)

    def push(
        self, values: FloatArray, tags: IntArray | None, snapshots: list[list[float]] | None = None
    ) -> tuple[Pairs, IntArray]:
        """Go on with `values`. Returns the cycles that close and the tags that closed them.

        `snapshots` gets the residue as it stands after each run of equal tags.
        """
        stack, marks = self.points, self.tags
        reversals: list[float] = []
        labels: list[int] = []
        listed = [0] * values.size if tags is None else tags.tolist()
        run = listed[0] if listed else 0
        for value, tag in zip(values.tolist(), listed, strict=True):
            if snapshots is not None and tag != run:
                snapshots.append(stack.copy())
                run = tag
            if stack and value == stack[-1]:
                continue
            if len(stack) > 1 and (value > stack[-1]) == (stack[-1] > stack[-2]):
                del stack[-1], marks[-1]
            while len(stack) > 2:
                a, b, c = stack[-3:]
                if not ((a <= c and b <= value) if b > c else (a >= c and b >= value)):
                    break
                reversals += (b, c)
                labels += (marks[-2], marks[-1], tag)
                del stack[-2:], marks[-2:]
            stack.append(value)
            marks.append(tag)
        if snapshots is not None:
            snapshots.append(stack.copy())
        pairs, tagged = np.array(reversals, dtype=np.float64), np.array(labels, dtype=np.int64)
        return Pairs(pairs[::2], pairs[1::2], tagged[::3], tagged[1::3]), tagged[2::3]

    def halves(self) -> Pairs:
        """Each swing between two open reversals (ASTM E1049, 5.4.4)."""
        points, tags = np.array(self.points, dtype=np.float64), np.array(self.tags, dtype=np.int64)
        return Pairs(points[:-1], points[1:], tags[:-1], tags[1:])

    def repeated(self) -> Pairs:
        """The whole cycles that close when the residue follows itself."""
        again = Residue(self.points, self.tags)
        return again.push(np.array(self.points), np.array(self.tags, dtype=np.int64))[0]
