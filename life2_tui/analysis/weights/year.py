"""The weights of the design's year: wind bins as in NREL's MLife, tables, fixed hours, events."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.count.sums import Runs
from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.spec.keys import at_key
from life2_tui.analysis.spec.model import Role, Specification, State
from life2_tui.analysis.weights.weights import Bin, Cell, Weights
from life2_tui.base.caveats import Caveats
from life2_tui.base.summaries import as_columns, summary
from life2_tui.base.text import digits
from life2_tui.base.units import known_factor
from life2_tui.base.values import HOURS_PER_YEAR, SECONDS_PER_YEAR, Columns, FloatArray
from life2_tui.engine.climate.coverage import parked_share
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.climate.wind_bins import Usage, default_bins

_ALL_WIND = 100.0  # m/s


@dataclass(frozen=True, eq=False)
class Group:
    """The cells of one bin together. `weight` is its share of the year, or its events a year.

    Each of its `members` happens `repeats` times a year, and they last `duration` in all.
    """

    bin: Bin
    members: list[int]
    repeats: FloatArray
    duration: float
    weight: float

    @property
    def has_weight(self) -> bool:
        return bool(self.repeats.any())

    @property
    def pooled_repeats(self) -> float:
        """Those that each member would have if all of them were pooled."""
        if self.bin.state == "event":
            return self.weight / len(self.members)
        return self.weight * SECONDS_PER_YEAR / self.duration

    @property
    def relative(self) -> FloatArray:
        """Each member's repeats over the pooled ones."""
        return self.repeats / self.pooled_repeats if self.has_weight else np.ones(len(self.members))


class CaseTime(NamedTuple):
    """The `hours` a year that the `files` of one case stand for, and its `events` a year.

    Those of a case that is `on_top` come in addition to the 8,766.
    """

    case: str
    state: State
    files: int
    hours: float
    events: float
    on_top: bool


class TimeBudget(NamedTuple):
    """The hours of the `cases` that are not on top, and those without files, make up a year."""

    cases: tuple[CaseTime, ...]
    operating_without_files: float
    parked_without_files: float

    def __repr__(self) -> str:
        hours = f"{digits(self.hours_with_files)} of {HOURS_PER_YEAR:,.0f} hours"
        return summary(self, f"{hours} have files")

    @property
    def hours_with_files(self) -> float:
        return sum(case.hours for case in self.cases if not case.on_top)

    @property
    def hours_on_top(self) -> float:
        return sum(case.hours for case in self.cases if case.on_top)

    def to_dict(self) -> Columns:
        """A row for each `case`: its `state`, `files`, `hours`, `events` and `on_top`."""
        return as_columns([case._asdict() for case in self.cases])


def _is_tabled(cases: Sequence[Role]) -> bool:
    tabled = any(case.listed and case.state == "fixed" for case in cases)
    return tabled and all(case.state != "production" for case in cases)


@dataclass(frozen=True, eq=False)
class DesignYear(Weights):
    """One scenario, under that `wind` and `usage`. `cases` has the roles of all files, bad too."""

    wind: Wind
    usage: Usage
    cases: Sequence[Role]

    @property
    def is_tabled(self) -> bool:
        """Whether a table of hours stands for the year, in place of production files by wind."""
        return _is_tabled(self.cases)

    def is_year_table(self, state: State, case: str) -> bool:
        """Whether those are the rows of the table that stands for the year."""
        return (
            self.is_tabled and Role("fixed", case, listed=True) in self.cases and state == "fixed"
        )

    @cached_property
    def groups(self) -> list[Group]:
        members, amounts = defaultdict[Bin, set[int]](set), defaultdict[Bin, float](float)
        for cell, amount in zip(self.cells, self.totals, strict=True):
            members[cell.bin].update(cell.members.tolist())
            amounts[cell.bin] += amount if cell.bin.state == "event" else amount / SECONDS_PER_YEAR
        groups = []
        for bin, indices in zip(members, map(sorted, members.values()), strict=True):
            duration = sum(self.runs[index].duration for index in indices)
            groups.append(Group(bin, indices, self.repeats[indices], duration, amounts[bin]))
        return groups

    @cached_property
    def group_of(self) -> dict[int, Group]:
        """By the index of a run. One outside the wind edges has none."""
        return {index: group for group in self.groups for index in group.members}

    @cached_property
    def time_budget(self) -> TimeBudget:
        files, seconds, repeats = (Counter[tuple[str, State]]() for _ in range(3))
        for run, often in zip(self.runs, self.repeats.tolist(), strict=True):
            key = run.role.case, run.role.state
            files[key] += 1
            seconds[key] += often * run.duration
            repeats[key] += often
        cases = []
        for role in self.cases:
            key = role.case, role.state
            in_year = role.by_wind or self.is_year_table(role.state, role.case)
            events = repeats[key] if role.event else 0.0
            cases.append(CaseTime(*key, files[key], seconds[key] / 3600, events, not in_year))
        usage = self.usage
        operating = HOURS_PER_YEAR * _share(self.wind, usage, Bin("production", usage.running))
        parked = sum(case.hours for case in cases if case.state == "parked")
        running = sum(case.hours for case in cases if not case.on_top) - parked
        missing = (operating - running, HOURS_PER_YEAR - max(operating, running) - parked)
        return TimeBudget(tuple(cases), *(hours if hours > 1e-6 else 0.0 for hours in missing))


def _share(wind: Wind, usage: Usage, bin: Bin) -> float:
    """The share of the year that the turbine runs, or stands parked, in the wind of a bin."""
    assert bin.wind is not None
    (low, high), (cut_in, cut_out) = bin.wind, usage.running
    if bin.state == "parked":
        return parked_share(wind, low, high, usage.running, usage.availability)
    return usage.availability * wind.probability(max(low, cut_in), min(high, cut_out))


def _wind_cells(
    runs: Runs, cases: Sequence[Role], wind: Wind, usage: Usage
) -> Iterator[tuple[Cell, float]]:
    """Of every production bin, and of the parked ones if any run is parked, with their seconds."""
    # Cases with shares each have their own time. Those without have all of it together.
    members: dict[tuple[State, int], dict[Role | None, list[int]]] = defaultdict(dict)
    for index, number in enumerate(usage.bins_of(runs.winds).tolist()):
        role = runs[index].role
        members[role.state, number].setdefault(role if role.share else None, []).append(index)
    states: list[State] = [] if _is_tabled(cases) else ["production"]
    if "parked" in runs.labels["state"]:
        states.append("parked")
    for state in states:
        sharing = [case for case in cases if case.state == state and case.share]
        for number, span in enumerate(pairwise(usage.edges)):
            bin, by_share = Bin(state, span), members[state, number]
            share = _share(wind, usage, bin)
            if not by_share and share > 1e-15:
                yield Cell.by_duration(bin, [], runs), share * SECONDS_PER_YEAR
            for case in dict.fromkeys([*by_share, *sharing] if by_share else ()):
                cell = Cell.by_duration(bin, by_share.get(case, []), runs)
                if case and case.share:
                    cell = cell.at("shared case", case.case, case.share)
                yield cell, share * cell.share * SECONDS_PER_YEAR


def _case_cell(runs: Runs, case: Role) -> tuple[Cell, float]:
    """Of a case that has its own hours or events, with those seconds or events."""
    members = [index for index, run in enumerate(runs) if run.role[:2] == case[:2]]
    cell = Cell.by_duration(Bin(case.state, case=case.case), members, runs)
    per_year = case.per_year
    if case.listed:
        rows = np.array([runs[index].role.per_year for index in members])
        per_year = float(rows.sum())
        shares = rows / (per_year or 1.0)
        cell = cell._replace(repeats=shares if case.event else shares / runs.durations[members])
    elif case.event:
        cell = cell._replace(repeats=np.ones(len(members)) / max(len(members), 1))
    return cell, per_year if case.event else 3600 * per_year


def _usage(spec: Specification, runs: Runs, unit: str) -> tuple[Usage, Caveats]:
    operation, metre = spec.operation, known_factor("m/s", unit) or 1.0
    if spec.wind.edges:
        return Usage(edges=spec.wind.edges, **dict(operation)), ()
    production = [run.wind for run in runs if run.role.state == "production"]
    parked = [run.wind for run in runs if run.role.state == "parked"]
    if not production and not parked:
        edges = operation.cut_in or 0.0, operation.cut_out or _ALL_WIND * metre
        return Usage(edges=edges, **dict(operation)), ()
    bins = default_bins(production, parked, operation.cut_in, operation.cut_out, metre)
    running = {"cut_in": bins.cut_in, "cut_out": bins.cut_out}
    return Usage(edges=bins.edges, availability=operation.availability, **running), bins.caveats


def design_year(plan: Plan, runs: Runs) -> tuple[DesignYear, Caveats]:
    """The weights of `runs` under [wind] and [operation], and the caveats of the wind bins."""
    channels = plan.channels
    wind = plan.wind.replace(unit=channels.units[channels.wind[0]]) if channels.wind else plan.wind
    with at_key("operation"):
        usage, caveats = _usage(plan.spec, runs, wind.unit)
    roles = dict.fromkeys(plan.files.values())
    cases = list(dict.fromkeys(r._replace(per_year=0.0) if r.listed else r for r in roles))
    weighted = list(_wind_cells(runs, cases, wind, usage))
    weighted += [_case_cell(runs, case) for case in cases if not case.by_wind]
    amounts = np.array([[amount for _, amount in weighted]])
    return DesignYear(runs, [cell for cell, _ in weighted], amounts, wind, usage, cases), caveats
