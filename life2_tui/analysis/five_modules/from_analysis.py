"""A load or a part of an analysis as the data sets of the five modules."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from life2_tui.analysis.results.caveats import EMPTY_BIN, NO_WEIGHT, SELDOM_RUNNING
from life2_tui.analysis.results.cycles import Binning, cycles_of, group_matrices
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.results.tally import Tally
from life2_tui.analysis.spec.model import State
from life2_tui.analysis.weights.year import DesignYear, Group
from life2_tui.base.caveats import PARKED_IN_CALM, Caveat, merged
from life2_tui.engine.climate.coverage import NO_PARKED_DATA, PARKED_TIME, SHORT_RECORD
from life2_tui.engine.counting.matrix import MAX_CELLS, CycleMatrix, suggested_step
from life2_tui.engine.life.fatigue import FatigueLife, fatigue_life
from life2_tui.engine.life.operation import Operation
from life2_tui.engine.life.stresses import (
    BuffetingStresses,
    EventClass,
    OperationalStresses,
    StartStopStresses,
    WindInterval,
)
from life2_tui.jobs.task import Control
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet, Kind
from life2_tui.workspace.sources import FileRecord, Source
from life2_tui.workspace.workspace import Workspace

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
    for group in (group for group in groups if group.bin.wind is None):
        names[group] = group.bin.label
        while [name.casefold() for name in names.values()].count(names[group].casefold()) > 1:
            names[group] += f", {group.bin.state}"
    return names


def _operation(year: DesignYear, groups: Collection[Group], base: Operation | None) -> Operation:
    cut_in, cut_out = year.usage.running
    fractions = {group.bin.label: group.weight for group in groups if group.bin.state == "parked"}
    return (base or Operation(cut_in=0, cut_out=1, scf_on_mean=True)).replace(
        cut_in=cut_in,
        cut_out=cut_out,
        wind_unit=year.wind.unit,
        availability=year.usage.availability,
        parked_fractions=fractions,
        parked_by_wind=bool(fractions),
        events_per_year={
            name: group.pooled_repeats * len(group.members)
            for group, name in _class_names(groups).items()
        },
    )


def stress_sets(
    result: Tally,
    matrices: Mapping[Group, CycleMatrix],
    unit: str,
    base: Operation | None,
    more: Iterable[Caveat] = (),
) -> StressSets:
    """Data sets whose life agrees with the lifetime range of a campaign.

    Each stress state has the campaign's caveats, so that none is lost when another is unloaded.

    Parameters
    ----------
    result : the campaign.
    matrices : from `group_matrices`.
    unit : that of their stresses.
    base : gives the stress concentration, safety and fracture factors.
    more : further caveats of the stresses.
    """
    entries: dict[State, list[Any]] = {"production": [], "parked": [], "event": []}
    names, year = _class_names(matrices.keys()), result.year
    for group, matrix in matrices.items():
        size = len(group.members)
        if group.bin.wind is None:
            is_year = year.is_year_table(group.bin.state, group.bin.case)
            event = EventClass(name=names[group], events=size, matrix=matrix, records=size)
            entries["event"].append(event.replace(whole_service=is_year))
        else:
            (low, high), duration = group.bin.wind, group.duration
            entries[group.bin.state].append(
                WindInterval(low=low, high=high, duration=duration, matrix=matrix, records=size)
            )
    every = merged(result.file_caveats, result.weighting_caveats, result.of_cycles, more)
    caveats = [caveat for caveat in every if caveat.topic not in _FOUND_BY_A_LIFE]
    timed = {"unit": unit, "wind_unit": year.wind.unit, "caveats": caveats}
    running, parked, events = entries.values()
    return StressSets(
        OperationalStresses(intervals=running, **timed) if running else None,
        BuffetingStresses(intervals=parked, **timed) if parked else None,
        StartStopStresses(intervals=events, unit=unit, caveats=caveats) if events else None,
        _operation(year, matrices.keys(), base),
    )


_BINS = 40, 250  # of the mean and of the range, over the largest range
# If the binned life is not this close, there are up to so many times as many bins.
_CLOSE, _FINEST = 0.95, 5.0
_CELL_MARGIN = 4  # since steps are rounded down
# A life finds these again, from the material and the factors that are loaded then.
_FOUND_FROM_MATERIAL = (
    "peak above strength",
    "mean above strength",
    "extrapolated",
    "one side",
    "unusual factor",
)


class PartData(NamedTuple):
    """The data sets by kind, with None for a stress state that has no files, and their `life`."""

    data: dict[Kind[Any], DataSet[Any] | None]
    life: FatigueLife

    def load_into(self, workspace: Workspace) -> None:
        """Make them the current data sets. Those that they replace can be put back."""
        with workspace.store.locked():
            for kind, data in self.data.items():
                workspace.set_current(kind, data)


def _source(result: AnalysisResult, part: PartResult, workspace: Workspace) -> Source:
    return Source(
        files=[
            FileRecord.of(path, digest, workspace.folder) for path, digest in result.inputs.items()
        ],
        choices=[("Analysis", result.title), ("Part", part.name), ("Point", part.worst_point)],
    )


def _binned(part: PartResult, fineness: float, control: Control) -> tuple[list[Any], Operation]:
    """The three stress states in `fineness` times the usual bins, and the operation."""
    planned, whole, keys = part.planned, part.whole, part.planned.part
    mean_step, range_step = (suggested_step(part.largest_range, round(fineness * n)) for n in _BINS)
    # The operation applies these two factors. Whatever else the check does is in the stresses.
    factors = {"fatigue_scf": keys.scf, "safety_factor": keys.safety_factor}
    point = part.check.only(part.point)
    point = replace(point, factor=point.factor / math.prod(factors.values()))
    by_run = map(point.factored_cycles, cycles_of(whole, point, control))
    matrices = group_matrices(whole, by_run, Binning(mean_step, range_step))
    of_material = [caveat.at(part.name) for caveat in planned.material.caveats]
    caveats = [
        c for c in part.own_caveats if c.topic not in _FOUND_FROM_MATERIAL and c not in of_material
    ]
    if part.allowed_damage != 1:
        years = whole.design_life
        text = f"Its analysis allows a damage of {part.allowed_damage:g} in {years:g} years."
        caveats.append(Caveat.warning(text, "allowed damage"))
    *states, operation = stress_sets(whole, matrices, point.material.unit, None, caveats)
    return states, operation.replace(**factors)


def part_data(
    result: AnalysisResult, name: str, workspace: Workspace, control: Control
) -> PartData:
    """The wind, the material, the three stress states and the operation of one part.

    The stresses are the nominal ones of its worst point, and its factors are in the operation.

    Parameters
    ----------
    result : of the analysis.
    name : of the part.
    workspace : where they are to go, from which their files are named.
    control : takes the progress, and can cancel.
    """
    part, wind = result.parts[name], result.year.wind
    contents, operation = _binned(part, 1.0, control)
    life = fatigue_life(wind, part.check.material, operation, *contents)
    if life.years < _CLOSE * part.years:
        entries = chain(*(stresses.intervals for stresses in contents if stresses))
        cells = sum(entry.matrix.counts.size for entry in entries)
        fineness = min(_FINEST, math.sqrt(MAX_CELLS / _CELL_MARGIN / max(cells, 1)))
        if fineness > 1:
            contents, operation = _binned(part, fineness, control)
            life = fatigue_life(wind, part.check.material, operation, *contents)
    title = part.name + part.place
    sources = (_source(result, part, workspace),)
    data: dict[Kind[Any], DataSet[Any] | None] = {
        kinds.WIND: DataSet(f"Wind of {result.title}", wind),
        kinds.FATIGUE: part.planned.material,
        **{
            kind: content and DataSet(title, content, sources=sources)
            for kind, content in zip(STRESS_KINDS, contents, strict=True)
        },
        kinds.OPERATION: DataSet(f"Operation of {part.name}", operation),
    }
    return PartData(data, life)
