"""The matrices of a campaign as the stress states and the operation of a life calculation."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from life2_tui.analysis.campaign_checks import (
    EMPTY_BIN,
    NO_WEIGHT,
    SELDOM_RUNNING,
    weighting_caveats,
)
from life2_tui.analysis.campaigns import CampaignResult
from life2_tui.base.caveats import PARKED_IN_CALM, Caveat, merged
from life2_tui.engine.campaign import Campaign, Group, State
from life2_tui.engine.climate.coverage import NO_PARKED_DATA, PARKED_TIME, SHORT_RECORD
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.life.operation import Operation
from life2_tui.engine.life.stresses import (
    BuffetingStresses,
    EventClass,
    OperationalStresses,
    StartStopStresses,
    WindInterval,
)

# These follow from the wind and the operation, of which a life has its own.
_FOUND_BY_A_LIFE = (
    EMPTY_BIN,
    NO_WEIGHT,
    SELDOM_RUNNING,
    NO_PARKED_DATA,
    PARKED_IN_CALM,
    PARKED_TIME,
    SHORT_RECORD,
)


class StressSets(NamedTuple):
    operational: OperationalStresses | None
    buffeting: BuffetingStresses | None
    start_stop: StartStopStresses | None
    operation: Operation


def _class_names(groups: Collection[Group]) -> dict[Group, str]:
    """Cases with their own hours or events become classes of events, with each file as one."""
    names: dict[Group, str] = {}
    for group in (group for group in groups if group.wind is None):
        names[group] = group.label
        while [name.casefold() for name in names.values()].count(names[group].casefold()) > 1:
            names[group] += f", {group.role.state}"
    return names


def _operation(campaign: Campaign, groups: Collection[Group], base: Operation | None) -> Operation:
    cut_in, cut_out = campaign.usage.running
    fractions = {group.label: group.weight for group in groups if group.role.state == "parked"}
    return (base or Operation(cut_in=0, cut_out=1, scf_on_mean=True)).replace(
        cut_in=cut_in,
        cut_out=cut_out,
        wind_unit=campaign.wind.unit,
        availability=campaign.usage.availability,
        parked_fractions=fractions,
        parked_by_wind=bool(fractions),
        events_per_year={
            name: group.pooled_repeats * len(group.members)
            for group, name in _class_names(groups).items()
        },
    )


def stress_sets(
    result: CampaignResult,
    matrices: Mapping[Group, CycleMatrix],
    unit: str,
    base: Operation | None,
    said: Iterable[Caveat] = (),
) -> StressSets:
    """Data sets whose life agrees with the lifetime range of a campaign.

    Each stress state has the campaign's caveats, so that none is lost when another is unloaded.

    Parameters
    ----------
    result : the campaign.
    matrices : from `group_matrices`.
    unit : that of their stresses.
    base : gives the stress concentration, safety and fracture factors.
    said : further caveats of the stresses.
    """
    entries: dict[State, list[Any]] = {"production": [], "parked": [], "event": []}
    names, campaign = _class_names(matrices.keys()), result.campaign
    for group, matrix in matrices.items():
        size = len(group.members)
        if group.wind is None:
            is_year = campaign.in_year_table(group.role)
            event = EventClass(name=names[group], events=size, matrix=matrix, records=size)
            entries["event"].append(event.replace(whole_service=is_year))
        else:
            (low, high), duration = group.wind, group.duration
            entries[group.role.state].append(
                WindInterval(low=low, high=high, duration=duration, matrix=matrix, records=size)
            )
    found = merged(result.file_caveats, weighting_caveats(campaign), result.of_cycles, said)
    caveats = [caveat for caveat in found if caveat.topic not in _FOUND_BY_A_LIFE]
    timed = {"unit": unit, "wind_unit": result.campaign.wind.unit, "caveats": caveats}
    running, parked, events = entries.values()
    return StressSets(
        OperationalStresses(intervals=running, **timed) if running else None,
        BuffetingStresses(intervals=parked, **timed) if parked else None,
        StartStopStresses(intervals=events, unit=unit, caveats=caveats) if events else None,
        _operation(result.campaign, matrices.keys(), base),
    )
