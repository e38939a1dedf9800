"""The cycles across files along a history, with one load file standing for each record."""

from collections.abc import Iterator

import numpy as np

from life2_tui.analysis.check.history.exposure import Exposure
from life2_tui.analysis.check.joining import ACROSS_FILES, joined_damage
from life2_tui.analysis.check.plan import Plan
from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.values import FloatArray, IntArray
from life2_tui.engine.file_damages import FileDamages
from life2_tui.jobs.task import Control

_UNLIKE = 1.25  # the damage with the addition scaled by time, over that with it scaled by damage


def _joining_caveats(exposure: Exposure, files: IntArray) -> Iterator[Caveat]:
    records, strung = exposure.records, files >= 0
    time, seconds = records.time[strung], records.seconds[strung]
    if gaps := np.count_nonzero(np.diff(time) > seconds[:-1] + 1e-3):
        text = (
            f"The files are joined across {gaps:,} stretch(es) that have none: gaps in the "
            "records, and winds without runs, such as calms. The cycles of that time are not seen."
        )
        yield Caveat.note(text, "joined across gaps")
    if exposure.campaign.usage.availability < 1 and np.isnan(records.running).any():
        text = "For the cycles across files, the turbine runs whenever the wind allows."
        yield Caveat.note(text, ACROSS_FILES)
    roles = [record.role.state for record in exposure.campaign.records]
    if "event" in roles and any(roles[index] == "parked" for index in np.unique(files[strung])):
        text = (
            "The cycles across files include the changes between production and standstill. Cases "
            "of starts and stops count those again, which is on the safe side."
        )
        yield Caveat.note(text, "joined stops")


def _unlike_caveats(damages: FileDamages, by_damage: FloatArray, by_time: FloatArray) -> Caveats:
    """Both have the damage of a year under [wind], with the addition scaled in that way."""
    ratios = [(by_time[c], by_damage[c]) for c in range(sum(len(o.slopes) for o in damages.loads))]
    for part in map(damages.points, range(len(damages.parts))):
        ratios.append((by_time[part].max(), by_damage[part].max()))
    if (worst := max((high / low for high, low in ratios if low > 0), default=1.0)) <= _UNLIKE:
        return ()
    text = (
        "The cycles across files are carried from the history to [wind] in proportion to the "
        f"damage. In proportion to the time, the damage a year would be up to {worst:.3g} times "
        "as high. The two winds differ, so check that [wind] suits the site."
    )
    return (Caveat.warning(text, "unlike winds"),)


def join_along(
    plan: Plan, exposure: Exposure, repeats: FloatArray, damages: FileDamages, control: Control
) -> tuple[FileDamages, Caveats]:
    """With the cycles across the files that stand for the records, one after another.

    The damage of every file that is weighted by wind grows by the same factor, so the addition
    enters the past and the future. Where the files do no damage alone, it goes by time instead.

    Parameters
    ----------
    plan, exposure : the analysis and its history.
    repeats : how often each file happens in a year under [wind].
    damages : those of the files alone.
    control : takes the progress, and can cancel.
    """
    records, files = exposure.campaign.records, exposure.files_in_turn()
    order, seconds = files[files >= 0], exposure.records.seconds[files >= 0]
    by_wind = np.array([record.role.by_wind for record in records])
    threshold = min(plan.job.choices[r.role.case].threshold for r in records if r.role.by_wind)
    added = joined_damage(damages, records, [order], threshold, plan.job.cache, control)
    durations = np.array([record.duration for record in records])
    own = np.bincount(order, seconds / durations[order], len(records)) @ damages.own
    by_time = np.outer(by_wind * durations, added / (seconds.sum() or 1.0))
    factors = np.divide(added, own, out=np.zeros(own.size), where=own > 0)
    more = np.where(own > 0, by_wind[:, None] * damages.own * factors, by_time)
    yearly = (repeats @ (damages.total + addition) for addition in (more, by_time))
    said = (*_joining_caveats(exposure, files), *_unlike_caveats(damages, *yearly))
    return damages.adding(more), said
