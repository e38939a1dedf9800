"""The slow cycles between files, from their residues joined in the order of time.

A cycle that closes within a file also closes in the whole record. So the cycles of the whole are
those that each file closes, and those of the joined residues.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np

from life2_tui.base.values import FloatArray, IntArray
from life2_tui.engine.counting.cycles import Cycles, counted_cycles
from life2_tui.engine.counting.rainflow import RainflowCounter, least_range

_BLOCK = 262_144  # reversals that are strung and counted at a time


def packed(residues: Sequence[FloatArray]) -> FloatArray:
    """The residues of one file's series as one array, with a NaN after each."""
    return np.concatenate([[], *(np.append(residue, np.nan) for residue in residues)])


class Residues(NamedTuple):
    """That of a file and a series is `points[start : start + size]`, by `[file, series]`."""

    points: FloatArray
    starts: IntArray
    sizes: IntArray

    @classmethod
    def of(cls, files: Sequence[FloatArray]) -> Self:
        """From the `packed` residues of each file."""
        points = np.concatenate(files)
        ends = np.flatnonzero(np.isnan(points))
        starts = np.append(0, ends[:-1] + 1)
        return cls(points, starts.reshape(len(files), -1), (ends - starts).reshape(len(files), -1))

    def strung(self, series: int, files: IntArray) -> FloatArray:
        """The residues of `files`, end to end."""
        sizes = self.sizes[:, series].take(files)
        shifts = self.starts[:, series].take(files) - (np.cumsum(sizes) - sizes)
        places = np.repeat(shifts, sizes)
        places += np.arange(places.size)
        return self.points.take(places)

    def halves(self, series: int, uses: IntArray, threshold: float) -> Cycles:
        """The files' own half cycles, as often as `uses` says for each file."""
        files = np.flatnonzero(uses)
        points, owners = self.strung(series, files), np.repeat(files, self.sizes[files, series])
        ranges = np.abs(np.diff(points))
        kept = (owners[1:] == owners[:-1]) & (ranges > 0) & (ranges >= least_range(threshold))
        means = (points[1:] + points[:-1]) / 2
        return counted_cycles(means[kept], ranges[kept], uses[owners[1:][kept]] / 2)


def added_cycles(
    residues: Residues, stretches: Sequence[IntArray], series: int, threshold: float
) -> Iterator[tuple[Cycles, int]]:
    """The files' own half cycles with negative counts, and then the cycles that replace them.

    Each set comes with the number of further files that it has joined.

    Parameters
    ----------
    residues : those of all files.
    stretches : each has the numbers of files that follow one another. A file may come many times.
        No cycle spans two stretches.
    series : which of the files' series is wanted.
    threshold : smaller ranges are dropped.
    """
    uses = np.bincount(np.concatenate(stretches), minlength=len(residues.sizes))
    yield residues.halves(series, -uses, threshold), 0
    step = max(int(_BLOCK / residues.sizes[:, series].mean()), 1)
    for files in stretches:
        counter = RainflowCounter(threshold)
        for start in range(0, files.size, step):
            block = files[start : start + step]
            yield counter.feed(residues.strung(series, block)), block.size
        yield counter.finish(), 0
