"""The cycles across files: of a case that is one measured record, or along a history."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.spec.keys import at_key
from life2_tui.analysis.weights.history import Exposure
from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.text import time_text
from life2_tui.base.values import FloatArray, IntArray
from life2_tui.engine.campaign import Campaign, Record
from life2_tui.engine.counting.across_files import Residues, added_damage
from life2_tui.engine.file_damages import FileDamages
from life2_tui.jobs.count_cache import CountCache
from life2_tui.jobs.task import Control, Progress

ACROSS_FILES = "across files"  # the topic of what is said of these cycles
_STEPS = 1.5  # from the last sample of a file to the first of the next, with room for rounding
_SHORT_BREAK = 0.01  # of a file's duration: a logger may lose that much while it opens the next


def joined_damage(
    damages: FileDamages,
    records: Sequence[Record],
    stretches: Sequence[IntArray],
    threshold: float,
    cache: CountCache | None,
    control: Control,
) -> FloatArray:
    """What joining adds to each column of `damages`.

    Parameters
    ----------
    damages, records : of all the files of an analysis.
    stretches : each has the indices of records that follow one another without a gap.
    threshold : smaller ranges are dropped.
    cache : keeps the answer, since a long history takes many seconds.
    control : takes the progress, and can cancel.
    """
    added, stretches = np.zeros(damages.own.shape[1]), [own for own in stretches if own.size > 1]
    if not stretches:
        return added
    used, places = np.unique(np.concatenate(stretches), return_inverse=True)
    residues = Residues.of([records[index].residues for index in used])
    cuts = np.cumsum([own.size for own in stretches])
    models = [model.model_dump_json() for model in (*damages.loads, *damages.parts)]
    digest = hashlib.sha256(ascii((models, threshold, residues.points.size, cuts.size)).encode())
    for array in (residues.points, places, cuts, damages.scales):
        digest.update(array.tobytes())
    place = cache.named(digest.hexdigest(), ".joined") if cache else None
    if cache and (kept := cache.read(place)):
        return kept[1][0]
    series, done = list(damages.series()), 0

    def advance(files: int) -> None:
        nonlocal done
        done += files
        control.check()
        control.report(Progress(done / places.size / len(series), "joining the files"))

    stretches = np.split(places, cuts[:-1])
    for number, (columns, damage) in enumerate(series):
        added[columns] = added_damage(residues, number, stretches, damage, threshold, advance)
    if cache:
        cache.write(place, None, [added])
    return added


class _Order(NamedTuple):
    stretches: list[IntArray]
    caveats: Caveats


def _between(earlier: Record, later: Record) -> float:
    """The seconds that are missing between two files; negative where they overlap."""
    step = earlier.duration / (earlier.samples - 1)
    apart = later.clock.first - earlier.clock.last
    return 0.0 if abs(apart) <= _STEPS * step else apart - step


def _is_short(seconds: float, record: Record) -> bool:
    return abs(seconds) <= _SHORT_BREAK * record.duration


def _in_time(records: Sequence[Record], members: Sequence[int], case: str) -> _Order | None:
    """By the files' own times. None if these do not tell, as where each file starts at 0."""
    clocks = [records[index].clock for index in members]
    if len({own.is_dated for own in clocks}) > 1 or np.isnan([own.first for own in clocks]).any():
        return None
    order = sorted(members, key=lambda index: records[index].clock.first)
    cuts, gaps, breaks = [], [], []
    for place, (earlier, later) in enumerate(pairwise(records[index] for index in order), 1):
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
    said = []
    if gaps:
        longest, name = max(gaps)
        text = (
            f'The record of "{case}" has {len(gaps):,} gap(s) between its files, the longest of '
            f"{time_text(longest)} after {name}. It is not joined there, so cycles that span a "
            "gap are left out."
        )
        said.append(Caveat.warning(text, "gaps between files"))
    if any(breaks):
        text = (
            f'The files of "{case}" are joined across {np.count_nonzero(breaks):,} short gap(s) '
            f"or overlap(s), of up to {time_text(max(breaks))}."
        )
        said.append(Caveat.note(text, "gaps between files"))
    return _Order(np.split(np.array(order), cuts), tuple(said))


def _as_named(plan: Plan, records: Sequence[Record], members: Sequence[int], case: str) -> _Order:
    """A file that could not be counted leaves a gap."""
    listed = [str(path) for path, role in plan.job.files.items() if role.case == case]
    place_of = {name: place for place, name in enumerate(listed)}
    places = [place_of[records[index].name] for index in members]
    cuts = np.flatnonzero(np.diff(places) > 1) + 1
    text = (
        f'The times in the files of "{case}" do not run on from one to the next. So they are '
        f"joined in the order of their names, from {listed[0]} to {listed[-1]}, and a gap between "
        "two cannot be seen. If they have dates, the reading option time_format says their order."
    )
    said = [Caveat.note(text, "order of files")]
    if cuts.size:
        text = f'"{case}" is not joined across the {cuts.size:,} gap(s) that its bad files leave.'
        said.append(Caveat.warning(text, "gaps between files"))
    own = plan.spec.cases[plan.spec.case_names.index(case)]
    if own.exclude or plan.job.choices[case].is_cut:
        cause = "its excluded files leave" if own.exclude else "its start or end time leaves"
        text = f'"{case}" is joined across any gaps that {cause}.'
        said.append(Caveat.warning(text, "gaps between files"))
    return _Order(np.split(np.array(members), cuts), tuple(said))


def join_cases(
    plan: Plan, campaign: Campaign, damages: FileDamages, control: Control
) -> tuple[FileDamages, Caveats]:
    """With the cycles across the files of each case that is one record.

    The addition is spread over the files by their duration, so that their weights scale it from
    the record's time to that of the case.
    """
    records, said = campaign.records, list[Caveat]()
    for number, (name, case) in enumerate(zip(plan.spec.case_names, plan.spec.cases, strict=True)):
        if not case.join_files:
            continue
        members = [index for index, record in enumerate(records) if record.role.case == name]
        spread = np.zeros(damages.own.shape)
        if len(members) > 1:
            with at_key("case", number, "join_files"):
                order = _in_time(records, members, name) or _as_named(plan, records, members, name)
                threshold, cache = plan.job.choices[name].threshold, plan.job.cache
                added = joined_damage(damages, records, order.stretches, threshold, cache, control)
            seconds = np.array([records[index].duration for index in members])
            seconds = seconds if seconds.all() else np.ones(seconds.size)  # events need no times
            spread[members] = np.outer(seconds / seconds.sum(), added)
            said += order.caveats
        damages = damages.adding(spread)
    return damages, tuple(said)


def unjoined_caveats(plan: Plan) -> Iterator[Caveat]:
    """A note where files stand for a stretch of time, but are counted one by one."""
    joined = {name for name, own in plan.job.choices.items() if own.keep_residues}
    roles = [role for role in plan.job.files.values() if not role.event]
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
