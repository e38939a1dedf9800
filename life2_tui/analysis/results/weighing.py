"""A history set against the counted files of its analysis."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.results.history import HistoryResult
from life2_tui.analysis.results.history_caveats import coverage_caveats, turbulence_caveats
from life2_tui.analysis.spec.keys import KeyFault
from life2_tui.analysis.weights.history import Exposure, pools_of
from life2_tui.analysis.weights.joining import join_along
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.engine.campaign import Campaign
from life2_tui.engine.climate.timeline import Timeline, seconds_of
from life2_tui.engine.file_damages import FileDamages
from life2_tui.jobs.task import Control

_FITTED = Caveat.note(
    "With a fitted wind, the design damage of a load is that of this site. Its relative life then "
    "does not compare the site with a wind class.",
    "fitted wind",
)


class Weighed(NamedTuple):
    """`of_design` holds for the design life too, and `of_past` only for the damage so far."""

    result: HistoryResult
    of_design: Caveats
    of_past: Caveats


def weigh_history(
    plan: Plan, campaign: Campaign, damages: FileDamages, control: Control
) -> Weighed:
    """The history can change the weights and the damage of the files, which its result has anew.

    Parameters
    ----------
    plan : that of an analysis with a history.
    campaign, damages : its files with their weights under [wind], and the damage of each.
    control : takes the progress of joining, and can cancel it.
    """
    history, whole = plan.spec.history, plan.records
    assert history is not None and whole is not None
    records = whole.since(seconds_of(history.in_service)) if history.in_service else whole
    if history.by_turbulence and not records.deviation_name:
        cause = "it needs the wind's standard deviation; name that channel as deviation"
        raise KeyFault(("history", "by_turbulence"), cause)
    by_turbulence = history.by_turbulence if records.deviation_name else False
    pools = pools_of(campaign, by_turbulence, records.metre)
    if campaign.is_tabled or not pools:
        cause = "it needs load files in wind bins, and not only a table, fixed hours or events"
        raise KeyFault(("history",), cause)
    timeline = Timeline.of(records.first, records.end, records.time, records.seconds)
    exposure = Exposure(campaign, records, timeline, pools)
    used = (stratum.members for stratum in exposure.strata if stratum.daily.any())
    in_history = frozenset(np.concatenate([np.empty(0, np.int64), *used]).tolist())
    portions = exposure.portions
    campaign = replace(campaign, portions=portions, in_history=in_history)
    of_design = tuple(turbulence_caveats(exposure, history))
    if history.join_files:
        damages, said = join_along(plan, exposure, campaign.repeats, damages, control)
        of_design += said
    if portions or history.join_files:
        of_design += records.caveats
    earlier = whole.time.size - records.time.size
    of_coverage = coverage_caveats(exposure, history, earlier, bool(plan.spec.parts))
    of_past = merged(records.caveats, of_coverage)
    if plan.spec.wind.from_history and plan.spec.loads:
        of_past += (_FITTED,)
    return Weighed(HistoryResult(history, exposure, campaign, damages), of_design, of_past)
