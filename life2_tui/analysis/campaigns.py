"""A campaign of load files: its count, and what is made from its cycles."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis.campaign_checks import record_caveats, weighting_caveats
from life2_tui.engine.campaign import Campaign, Group
from life2_tui.engine.caveats import Caveat, Caveats, merged
from life2_tui.engine.errors import InputError, passing_over_bad_input
from life2_tui.engine.fine_ranges import FineRanges
from life2_tui.engine.matrix import CycleMatrix
from life2_tui.engine.values import Measure, require_positive
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_file
from life2_tui.files.options import ReadOptions
from life2_tui.jobs.campaign import CampaignJob, Outcome
from life2_tui.jobs.pools import open_pool
from life2_tui.jobs.task import Control


@dataclass(frozen=True)
class CampaignResult:
    """A finished campaign, with the life and the number of cycles that its ranges refer to.

    `outdated` warns of inputs that have changed since it was counted.
    """

    job: CampaignJob
    outcome: Outcome
    years: float
    cycles: float
    outdated: Caveats = ()

    @property
    def campaign(self) -> Campaign:
        return self.outcome.campaign

    @cached_property
    def file_caveats(self) -> Caveats:
        """Those of reading and counting the files, which hold however these are weighted."""
        left_out = (
            Caveat.bound(f"Left out: {cause}", "bad file") for cause in self.outcome.failures
        )
        return merged(
            left_out, self.outcome.caveats, record_caveats(self.campaign, self.job.choices)
        )

    @cached_property
    def caveats(self) -> Caveats:
        campaign, edges = self.campaign, self.campaign.usage.edges
        of_wind = campaign.wind.caveats_for(edges[0], edges[-1])
        return merged(self.outdated, self.file_caveats, weighting_caveats(campaign), of_wind)

    def lifetime(self, column: int) -> float:
        """The lifetime equivalent range of one of `campaign.columns`."""
        return self.campaign.lifetime_range(column, self.years, self.cycles)


def count_campaign(
    job: CampaignJob,
    years: float,
    cycles: float,
    control: Control,
    processes: int = 0,
    scheduler: str | None = None,
) -> CampaignResult:
    """Count every file of a campaign. Files that cannot be counted are in `outcome.failures`.

    Parameters
    ----------
    job : the files, the loads, the wind, and how the turbine is run.
    years, cycles : the design life, and the equivalent number of cycles in it.
    control : takes the progress, and can cancel the count.
    processes : the number of local processes; with 0 it counts on one thread.
    scheduler : the address of a dask cluster to count on instead.
    """
    require_positive(years=years, equivalent_cycles=cycles)
    with open_pool(processes, scheduler) as pool:
        return CampaignResult(job, job.run(pool, control), years, cycles)


class Binning(NamedTuple):
    """The way from a load to a matrix: stress = `factor` × load + `offset`, in bins."""

    mean_step: float
    alternating_step: float
    measure: Measure = "range"
    factor: float = 1.0
    offset: float = 0.0


def group_matrices(
    result: CampaignResult, load: int, binning: Binning, control: Control
) -> dict[Group, CycleMatrix]:
    """A matrix for each wind bin and event class of a campaign that has files.

    Parameters
    ----------
    result : the campaign. Its cycles come from the cache, or are counted again.
    load : the index of the load.
    binning : the scale and the resolution.
    control : takes the progress, and can cancel.
    """
    campaign, steps = result.campaign, (binning.mean_step, binning.alternating_step)
    found: dict[Group, CycleMatrix] = {}
    for index, cycles in result.job.cycles(campaign, load, control):
        if (group := campaign.group_of.get(index)) is not None:
            stresses = cycles.scaled(binning.factor, binning.offset)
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
        matrix.replace(counts=matrix.counts * group.repeats * result.years)
        for group, matrix in group_matrices(result, load, binning, control).items()
    )
    total: CycleMatrix = reduce(operator.add, weighted)
    return total.with_caveats(result.caveats)


def lifetime_ranges(result: CampaignResult, load: int, control: Control) -> FineRanges:
    """The cycles of the design life by range, of the load with the index `load`.

    They have no Goodman correction. `control` takes the progress, and can cancel.
    """
    campaign, total = result.campaign, FineRanges()
    for index, cycles in result.job.cycles(campaign, load, control):
        repeats = campaign.repeats[index] * result.years
        total += FineRanges.of(replace(cycles, count=cycles.count * repeats))
    return total


def first_readable(paths: Sequence[Path], options: ReadOptions) -> LoadFile:
    """The first of `paths` that opens with `options`, whose channels stand for those of all."""
    for path in paths[:-1]:
        with passing_over_bad_input():
            return open_file(path, options)
    return open_file(paths[-1], options)
