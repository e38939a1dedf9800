"""The cycles behind a result, from a second pass over its files: as matrices, or finely pooled."""

import operator
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.plan.checks import Check
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.tally import Tally
from life2_tui.analysis.weights.year import Group
from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray, Measure
from life2_tui.engine.counting.cycles import Cycles, FineRanges, counted_cycles
from life2_tui.engine.counting.matrix import CycleMatrix, suggested_step
from life2_tui.engine.counting.pooling import CyclePool, without_negatives
from life2_tui.jobs.task import Control
from life2_tui.workspace.cache import digest_of

_MARKOV_BINS = 20  # at least so many, and at most two and a half times as many
_MEAN_BINS = 256


def cycles_of(whole: Tally, check: Check, control: Control) -> Iterator[Cycles]:
    """For each run, the counted cycles of a load or of one point. `control` can cancel."""
    return (cycles for (cycles,) in whole.cycles_by_run([check], control))


def _times(cycles: Cycles, repeats: float) -> Cycles:
    return counted_cycles(cycles.mean, cycles.range, cycles.count * repeats)


class Binning(NamedTuple):
    """The way from a load to a matrix: stress = `factor` × load + `offset`, in bins."""

    mean_step: float
    alternating_step: float
    measure: Measure = "range"
    factor: float = 1.0
    offset: float = 0.0

    @classmethod
    def for_markov(cls, load: LoadResult) -> "Binning":
        """With round widths."""
        span, largest = load.maximum.value - load.minimum.value, load.sums.largest_range
        return cls(suggested_step(span, _MARKOV_BINS), suggested_step(largest, _MARKOV_BINS))

    def matrix(self, cycles: Cycles) -> CycleMatrix:
        stresses = cycles.scaled(self.factor, self.offset)
        return CycleMatrix.from_cycles(
            stresses, self.mean_step, self.alternating_step, self.measure
        )


def group_matrices(
    whole: Tally, by_run: Iterable[Cycles], binning: Binning
) -> dict[Group, CycleMatrix]:
    """A matrix for each group that has runs, from their cycles `by_run`.

    It stands for all the runs of its group, so where these have different weights, their counts
    are scaled to match.
    """
    year, scales, matrices = whole.year, np.ones(len(whole.runs)), dict[Group, CycleMatrix]()
    for group in year.groups:
        scales[group.members] = group.relative.round(12)
    for run, cycles in enumerate(by_run):
        if run in year.group_of:
            group = year.group_of[run]
            matrix = binning.matrix(_times(cycles, scales[run]))
            matrices[group] = matrices[group] + matrix if group in matrices else matrix
    if not matrices:
        raise InputError("no file lies within the wind edges")
    return {group: matrices[group] for group in year.groups if group in matrices}


def markov_matrix(load: LoadResult, binning: Binning, control: Control) -> CycleMatrix:
    """The cycles of the design life by mean and range, without any Goodman correction."""
    return lifetime_spectra([load], [], control, binning).markov[load.label]


def lifetime_ranges(load: LoadResult, control: Control) -> FineRanges:
    """The cycles of the design life by range, without any Goodman correction."""
    by_run = cycles_of(load.whole, load.check, control)
    weighted = map(_times, by_run, load.whole.lifetime_repeats.tolist())
    return reduce(operator.add, map(FineRanges.of, weighted))


class _PointCycles:
    """The cycles of one point with the part's factors, pooled by cell of the weights.

    The cache keeps the pools, which hold for any amounts of those cells.
    """

    def __init__(self, part: PartResult, point: int) -> None:
        self.check, self._part, self._point = part.check.only(point), part, point
        plan, cells, records = part.whole.plan, part.whole.year.cells, part.sums.records
        self._mean_step = 0.0
        if self.check.depends_on_mean:
            ends = np.array(
                [records["minimum"][:, point].min(), records["maximum"][:, point].max()]
            )
            self._mean_step = float(np.ptp(self.check.factored(ends, 0 * ends)[0])) / _MEAN_BINS
        self._pools = [CyclePool(self._mean_step) for _ in cells]
        self._uses: dict[int, list[tuple[CyclePool, float]]] = {}
        uses = [[*zip(c.members.tolist(), c.repeats.tolist(), strict=True)] for c in cells]
        for pool, of_cell in zip(self._pools, uses, strict=True):
            for run, repeats in of_cell:
                self._uses.setdefault(run, []).append((pool, repeats))
        read = plan.channels, plan.choices, part.whole.runs.labels["case"]
        digest = digest_of(ascii((self.check.digest, read, part.whole.count.checksums, uses)))
        self._place = plan.cache.named(digest, ".cycles") if plan.cache else None
        entry = plan.cache.read(self._place) if plan.cache else None
        self.kept: list[FloatArray] | None = entry[1] if entry else None

    def add(self, run: int, cycles: Cycles) -> None:
        for pool, repeats in self._uses.get(run, ()):
            pool.add(_times(self.check.factored_cycles(cycles), repeats))

    def weighted(self, control: Control) -> Cycles:
        """Those of the design life, with the cycles across files."""
        whole, sums, total = self._part.whole, self._part.sums, CyclePool(self._mean_step)
        if self.kept is None:
            self.kept = [pool.columns() for pool in self._pools]
            if whole.plan.cache:
                whole.plan.cache.write(self._place, None, self.kept)
        for columns, amount in zip(self.kept, whole.year.totals, strict=True):
            total.add(_times(counted_cycles(*columns), amount * whole.design_life))
        for join in whole.joins:
            repeats = float(whole.lifetime_repeats @ join.shares(sums.damages[:, self._point, 0]))
            for cycles in join.cycles(sums, self._point):
                control.check()
                total.add(_times(self.check.factored_cycles(cycles), repeats))
        return without_negatives(total.columns())


class Spectra(NamedTuple):
    """The cycles of the design life.

    `markov` has those of each load by mean and range, with no Goodman correction and none across
    files. `of_parts` has the weighted cycles of each part's point, with its factors.
    """

    markov: dict[str, CycleMatrix]
    of_parts: dict[str, Cycles]


def lifetime_spectra(
    loads: Iterable[LoadResult],
    parts: Iterable[PartResult],
    control: Control,
    binning: Binning | None = None,
    point: int | None = None,
) -> Spectra:
    """Those of some loads and parts of one result, in one pass over its files at most.

    Parameters
    ----------
    loads, parts : whose cycles are wanted.
    control : takes the progress, and can cancel.
    binning : of the loads; by default 20 to 50 bins each way.
    point : the index of the point of each part; by default its worst.
    """
    loads, parts = list(loads), list(parts)
    points = {p.name: _PointCycles(p, p.point if point is None else point) for p in parts}
    missing = [pooled for pooled in points.values() if pooled.kept is None]
    binnings, markov = [binning or Binning.for_markov(load) for load in loads], {}
    if loads or missing:
        whole, none = (loads or parts)[0].whole, counted_cycles(*np.empty((3, 0)))
        matrices = [steps.matrix(none) for steps in binnings]
        checks = [*(load.check for load in loads), *(pooled.check for pooled in missing)]
        for run, cycles in enumerate(whole.cycles_by_run(checks, control)):
            repeats = whole.lifetime_repeats[run]
            for number, steps in enumerate(binnings if repeats else ()):
                matrices[number] += steps.matrix(_times(cycles[number], repeats))
            for pooled, of_point in zip(missing, cycles[len(loads) :], strict=True):
                pooled.add(run, of_point)
        for load, matrix in zip(loads, matrices, strict=True):
            markov[load.label] = matrix.with_caveats(load.caveats, whole.of_cycles)
    return Spectra(markov, {name: pooled.weighted(control) for name, pooled in points.items()})
