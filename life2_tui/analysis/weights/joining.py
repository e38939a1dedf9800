"""The cycles across files: of a case that is one measured record, or along a history."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.count.sums import Run, Runs, Sums
from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.spec.keys import at_key
from life2_tui.analysis.weights.history import Service
from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.text import time_text
from life2_tui.base.values import FloatArray, IntArray
from life2_tui.engine.counting.across_files import Residues, added_cycles
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.jobs.task import Control, Progress
from life2_tui.workspace.cache import Cache

ACROSS_FILES = "across files"  # the topic of what is said of these cycles
_STEPS = 1.5  # from the last sample of a file to the first of the next, with room for rounding
_SHORT_BREAK = 0.01  # of a file's duration: a logger may lose that much while it opens the next


class Join(NamedTuple):
    """Each of the `stretches` has runs that follow one another. Ranges below `threshold` go.

    What they add is booked on the runs, so that their weights carry it to any scenario: on each
    its share `by_time`. Along a history, in which each run has `happened` so often, the damage of
    all grows by one factor instead, wherever they do any damage alone.
    """

    stretches: Sequence[IntArray]
    threshold: float
    by_time: FloatArray
    happened: FloatArray | None = None

    def shares(self, damages: FloatArray) -> FloatArray:
        """Of the addition, for each entry of a table of `damages` by run."""
        by_time = np.broadcast_to(self.by_time, damages.T.shape).T
        if self.happened is None:
            return by_time
        alone = np.tensordot(self.happened, damages, 1)
        return np.divide((by_time > 0) * damages, alone, out=by_time.copy(), where=alone > 0)

    def _strung(self, sums: Sums) -> tuple[Residues, list[IntArray]]:
        used, places = np.unique(np.concatenate(self.stretches), return_inverse=True)
        residues = Residues.of([sums.residues(run) for run in used.tolist()])
        return residues, np.split(places, np.cumsum([*map(len, self.stretches)])[:-1])

    def cycles(self, sums: Sums, series: int) -> Iterator[Cycles]:
        """What it adds to one series. The half cycles that it replaces have negative counts."""
        if self.stretches:
            for cycles, _ in added_cycles(*self._strung(sums), series, self.threshold):
                yield cycles

    def damages(self, sums: Sums, cache: Cache | None, control: Control) -> FloatArray:
        """What it adds, by series and kind. The `cache` keeps that, since a history takes long."""
        added = np.zeros(sums.damages.shape[1:])
        if not self.stretches:
            return added
        residues, stretches = self._strung(sums)
        sizes = [*map(len, stretches)]
        digest = hashlib.sha256(ascii((sums.digest, self.threshold, sizes)).encode())
        for array in (*stretches, residues.points):
            digest.update(array.tobytes())
        place = cache.named(digest.hexdigest(), ".joined") if cache else None
        if cache and (kept := cache.read(place)):
            return kept[1][0]
        done, detail = 0, f"joining the files of {sums.check.name}"
        for series in range(len(added)):
            for cycles, files in added_cycles(residues, stretches, series, self.threshold):
                done += files
                control.report(Progress(done / sum(sizes) / len(added), detail))
                control.check()
                added[series] += sums.damages_of(cycles)
        if cache:
            cache.write(place, None, [added])
        return added


class _Order(NamedTuple):
    stretches: list[IntArray]
    caveats: Caveats


def _between(earlier: Run, later: Run) -> float:
    """The seconds that are missing between two files; negative where they overlap."""
    step = earlier.duration / (earlier.samples - 1)
    apart = later.clock.first - earlier.clock.last
    return 0.0 if abs(apart) <= _STEPS * step else apart - step


def _is_short(seconds: float, run: Run) -> bool:
    return abs(seconds) <= _SHORT_BREAK * run.duration


def _in_time(runs: Runs, members: Sequence[int], case: str) -> _Order | None:
    """By the files' own times. None if these do not tell, as where each file starts at 0."""
    clocks = [runs[index].clock for index in members]
    if len({c.is_dated for c in clocks}) > 1 or np.isnan([c.first for c in clocks]).any():
        return None
    order = sorted(members, key=lambda index: runs[index].clock.first)
    cuts, gaps, breaks = [], [], []
    for place, (earlier, later) in enumerate(pairwise(runs[index] for index in order), 1):
        missing = _between(earlier, later)
        if later.clock.first > earlier.clock.first and _is_short(missing, earlier):
            breaks.append(abs(missing))
        elif missing > 0:
            cuts.append(place)
            gaps.append((missing, earlier.name))
        elif earlier.clock.is_dated:
            raise InputError(
                f"{earlier.name} and {later.name} overlap in time, so they are not of one record"
            )
        else:
            return None
    caveats = []
    if gaps:
        longest, name = max(gaps)
        text = (
            f'The record of "{case}" has {len(gaps):,} gap(s) between its files, the longest of '
            f"{time_text(longest)} after {name}. It is not joined there, so cycles that span a "
            "gap are left out."
        )
        caveats.append(Caveat.warning(text, "gaps between files"))
    if any(breaks):
        text = (
            f'The files of "{case}" are joined across {np.count_nonzero(breaks):,} short gap(s) '
            f"or overlap(s), of up to {time_text(max(breaks))}."
        )
        caveats.append(Caveat.note(text, "gaps between files"))
    return _Order(np.split(np.array(order), cuts), tuple(caveats))


def _as_named(plan: Plan, runs: Runs, members: Sequence[int], case: str) -> _Order:
    """A file that could not be counted leaves a gap."""
    listed = [str(path) for path, role in plan.files.items() if role.case == case]
    place_of = {name: place for place, name in enumerate(listed)}
    places = [place_of[runs[index].name] for index in members]
    cuts = np.flatnonzero(np.diff(places) > 1) + 1
    text = (
        f'The times in the files of "{case}" do not run on from one to the next. So they are '
        f"joined in the order of their names, from {listed[0]} to {listed[-1]}, and a gap between "
        "two cannot be seen. If they have dates, the reading option time_format says their order."
    )
    caveats = [Caveat.note(text, "order of files")]
    if cuts.size:
        text = f'"{case}" is not joined across the {cuts.size:,} gap(s) that its bad files leave.'
        caveats.append(Caveat.warning(text, "gaps between files"))
    excluded = plan.spec.cases[plan.spec.case_names.index(case)].exclude
    if excluded or plan.choices[case].is_cut:
        cause = "its excluded files leave" if excluded else "its start or end time leaves"
        text = f'"{case}" is joined across any gaps that {cause}.'
        caveats.append(Caveat.warning(text, "gaps between files"))
    return _Order(np.split(np.array(members), cuts), tuple(caveats))


def case_joins(plan: Plan, runs: Runs) -> tuple[list[Join], Caveats]:
    """One for each case that is one record."""
    joins, caveats = [], list[Caveat]()
    for number, (name, case) in enumerate(zip(plan.spec.case_names, plan.spec.cases, strict=True)):
        if not case.join_files:
            continue
        members, order, by_time = runs.where("case", name), _Order([], ()), np.zeros(len(runs))
        if len(members) > 1:
            with at_key("case", number, "join_files"):
                order = _in_time(runs, members, name) or _as_named(plan, runs, members, name)
            seconds = runs.durations[members]
            seconds = seconds if seconds.all() else np.ones(seconds.size)  # events need no times
            by_time[members] = seconds / seconds.sum()
        stretches = [stretch for stretch in order.stretches if stretch.size > 1]
        joins.append(Join(stretches, plan.choices[name].threshold, by_time))
        caveats += order.caveats
    return joins, tuple(caveats)


def unjoined_caveats(plan: Plan) -> Iterator[Caveat]:
    """A note where files stand for a stretch of time, but are counted one by one."""
    joined = {name for name, choices in plan.choices.items() if choices.keep_residues}
    roles = [role for role in plan.files.values() if not role.event]
    if not joined and roles:
        text = (
            "The slow cycles from one file to the next are left out. In an analysis, join_files "
            "adds them."
        )
        yield Caveat.note(text, ACROSS_FILES)
    lasting = {role.case for role in roles if role.by_wind or role.listed}
    if joined and (apart := [name for name in plan.spec.case_names if name in lasting - joined]):
        names = ", ".join(f'"{name}"' for name in apart)
        yield Caveat.note(
            f"The slow cycles across the files of {names} are left out.", ACROSS_FILES
        )


def _joining_caveats(service: Service, files: IntArray) -> Iterator[Caveat]:
    records, strung = service.records, files >= 0
    time, seconds = records.time[strung], records.seconds[strung]
    if gaps := np.count_nonzero(np.diff(time) > seconds[:-1] + 1e-3):
        text = (
            f"The files are joined across {gaps:,} stretch(es) that have none: gaps in the "
            "records, and winds without runs, such as calms. The cycles of that time are not seen."
        )
        yield Caveat.note(text, "joined across gaps")
    if service.year.usage.availability < 1 and np.isnan(records.running).any():
        text = "For the cycles across files, the turbine runs whenever the wind allows."
        yield Caveat.note(text, ACROSS_FILES)
    states = service.year.runs.labels["state"]
    if "event" in states and any(states[index] == "parked" for index in np.unique(files[strung])):
        text = (
            "The cycles across files include the changes between production and standstill. Cases "
            "of starts and stops count those again, which is on the safe side."
        )
        yield Caveat.note(text, "joined stops")


def history_join(plan: Plan, service: Service) -> tuple[Join, Caveats]:
    """Of the runs that stand for the records, one after another."""
    runs, files = service.year.runs, service.files_in_turn()
    order, seconds = files[files >= 0], service.records.seconds[files >= 0]
    by_wind = np.array([run.role.by_wind for run in runs])
    join = Join(
        stretches=[order] if order.size > 1 else [],
        threshold=min(plan.choices[run.role.case].threshold for run in runs if run.role.by_wind),
        by_time=by_wind * runs.durations / (seconds.sum() or 1.0),
        happened=np.bincount(order, seconds / runs.durations[order], len(runs)).astype(np.float64),
    )
    return join, tuple(_joining_caveats(service, files))
