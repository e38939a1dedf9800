"""A campaign of load files: its count, and what is made from its cycles."""

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis.results.caveats import record_caveats, weighting_caveats
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError, passing_over_bad_input
from life2_tui.base.values import Measure
from life2_tui.engine.campaign import Campaign, Group
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.counting.cycles import Cycles, FineRanges
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.file_damages import FileDamages
from life2_tui.engine.life.points import PointSet
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_file
from life2_tui.files.options import ReadOptions
from life2_tui.jobs.campaign import CampaignJob, Outcome
from life2_tui.jobs.task import Control


@dataclass(frozen=True)
class CampaignResult:
    """Counted files with their weights, and the life that their ranges refer to.

    `wind` is the distribution as it was given, and `cycles` the equivalent cycles of each load.
    `of_setup` are the caveats of choosing the files and the bins. `outdated` warns of inputs that
    have changed since it was counted. Only joined files and a history need the `damages`.
    `of_history` are the caveats of the damage so far.
    """

    job: CampaignJob
    outcome: Outcome
    campaign: Campaign
    wind: Wind
    years: float
    cycles: Sequence[float]
    of_setup: Caveats = ()
    outdated: Caveats = ()
    damages: FileDamages | None = None
    of_history: Caveats = ()

    @property
    def checksums(self) -> dict[Path, str]:
        """Of its load files, by their paths from the working folder."""
        return {self.job.folder / path: digest for path, digest in self.outcome.checksums.items()}

    @cached_property
    def file_caveats(self) -> Caveats:
        """Those of reading and counting the files, which hold however these are weighted."""
        left_out = (
            Caveat.bound(f"Left out: {cause}", "bad file") for cause in self.outcome.failures
        )
        of_records = record_caveats(self.campaign, self.job.choices.values())
        return merged(left_out, self.of_setup, self.outcome.caveats, of_records)

    @cached_property
    def caveats(self) -> Caveats:
        campaign, edges = self.campaign, self.campaign.usage.edges
        of_wind = campaign.wind.caveats_for(edges[0], edges[-1])
        return merged(
            self.outdated, self.file_caveats, weighting_caveats(campaign), of_wind, self.of_history
        )

    def lifetime(self, column: int) -> float:
        """The lifetime equivalent range of one of `campaign.columns`."""
        load, slope = self.campaign.columns[column]
        if self.damages is None or self.damages.added is None:
            return self.campaign.lifetime_range(column, self.years, self.cycles[load])
        damage = self.years * float(self.campaign.repeats @ self.damages.total[:, column])
        return float(
            self.damages.scales[load] * (max(damage, 0) / self.cycles[load]) ** (1 / slope)
        )

    @property
    def is_joined(self) -> bool:
        """Whether its damage has cycles across files."""
        return self.damages is not None and self.damages.added is not None

    @property
    def of_cycles(self) -> Caveats:
        """What holds for its cycles, as matrices and spectra have them, besides `caveats`."""
        text = "These cycles lack those across files, which the analysis includes in its damage."
        return (Caveat.bound(text, "without joined cycles"),) if self.is_joined else ()

    def across_files(self, column: int) -> float | None:
        """A column of `damages` with the cycles across files, over that without."""
        return self.damages.across_files(self.campaign.repeats, column) if self.damages else None

    def cycles_of(self, series: int | PointSet, control: Control) -> Iterator[tuple[int, Cycles]]:
        """The index of each record, and its cycles of a load, by its index, or of one point.

        They come from the cache, or are counted again. `control` can cancel.
        """
        loads, points = ([], [series]) if isinstance(series, PointSet) else ([series], [])
        for index, (cycles,) in self.job.cycles(self.outcome, loads, points, control):
            yield index, cycles

    def first_file(self) -> LoadFile:
        """The first that was counted, whose channels stand for those of all."""
        record = self.campaign.records[0]
        return open_file(self.job.folder / record.name, self.job.choices[record.role.case].reading)


class Binning(NamedTuple):
    """The way from a load to a matrix: stress = `factor` × load + `offset`, in bins."""

    mean_step: float
    alternating_step: float
    measure: Measure = "range"
    factor: float = 1.0
    offset: float = 0.0


def group_matrices(
    result: CampaignResult, series: int | PointSet, binning: Binning, control: Control
) -> dict[Group, CycleMatrix]:
    """A matrix for each group of a campaign that has files.

    It stands for all the files of its group, so where these have different weights, their counts
    are scaled to match.

    Parameters
    ----------
    result : the campaign. Its cycles come from the cache, or are counted again.
    series : the index of a load, or one point of a part.
    binning : the scale and the resolution.
    control : takes the progress, and can cancel.
    """
    campaign, steps = result.campaign, (binning.mean_step, binning.alternating_step)
    found: dict[Group, CycleMatrix] = {}
    scales = {i: s for g in campaign.groups for i, s in zip(g.members, g.relative, strict=True)}
    for index, cycles in result.cycles_of(series, control):
        if (group := campaign.group_of.get(index)) is not None:
            stresses = cycles.scaled(binning.factor, binning.offset)
            stresses = replace(stresses, count=stresses.count * round(scales[index], 12))
            matrix = CycleMatrix.from_cycles(stresses, *steps, binning.measure)
            found[group] = found[group] + matrix if group in found else matrix
    if not found:
        raise InputError("no file lies within the wind edges")
    return {group: found[group] for group in campaign.groups if group in found}


def markov_matrix(
    result: CampaignResult, load: int, binning: Binning, control: Control
) -> CycleMatrix:
    """The cycles of the design life by mean and range. The parameters are `group_matrices`'."""
    weighted = (
        matrix.replace(counts=matrix.counts * group.pooled_repeats * result.years)
        for group, matrix in group_matrices(result, load, binning, control).items()
    )
    total: CycleMatrix = reduce(operator.add, weighted)
    return total.with_caveats(result.caveats, result.of_cycles)


def lifetime_ranges(
    result: CampaignResult, series: int | PointSet, control: Control, factor: float = 1.0
) -> FineRanges:
    """The cycles of the design life by range, of a load by its index or of one point.

    They are `factor` times as large as counted, and have no Goodman correction. `control` takes
    the progress, and can cancel.
    """
    campaign, total = result.campaign, FineRanges()
    for index, cycles in result.cycles_of(series, control):
        repeats = campaign.repeats[index] * result.years
        total += FineRanges.of(replace(cycles.scaled(factor), count=cycles.count * repeats))
    return total


def first_readable(paths: Sequence[Path], options: ReadOptions) -> LoadFile:
    """The first of `paths` that opens with `options`, whose channels stand for those of all."""
    for path in paths[:-1]:
        with passing_over_bad_input():
            return open_file(path, options)
    return open_file(paths[-1], options)
