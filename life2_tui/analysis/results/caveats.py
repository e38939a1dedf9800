"""What can be wrong with the runs of an analysis, and with their weights."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from life2_tui.analysis.count.sums import Count, LoadSums, Runs
from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.signals.signals import CONVERTED
from life2_tui.analysis.spec.model import Role
from life2_tui.analysis.weights.weights import Weights
from life2_tui.analysis.weights.year import DesignYear
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.text import percent
from life2_tui.base.units import is_speed
from life2_tui.base.values import HOURS_PER_YEAR, SECONDS_PER_YEAR
from life2_tui.engine.climate.coverage import parked_time_caveats, short_record_caveats
from life2_tui.engine.counting.series_checks import DROPPED_RESIDUE, threshold_caveats

EMPTY_BIN, NO_WEIGHT, SELDOM_RUNNING = "bin without a file", "no weight", "seldom running"
SLOPES = (1.0, 100.0)  # any other is taken for a slip

SHORT_SHARE = 0.75  # of the usual duration
_SELDOM = 0.25  # of the year
_TABLE_SLACK = 0.002  # of a year; a table may be made for 365 days, and rounded


def usual_duration(durations: Sequence[float]) -> float:
    """The median by time, since aborted runs may outnumber the others."""
    rising = np.sort(durations)
    return float(rising[np.searchsorted(np.cumsum(rising), rising.sum() / 2)])


def _short_files(runs: Runs) -> Iterator[Caveat]:
    """A run that was aborted is shorter than its fellows, and its end is often wild."""
    roles: dict[Role, None] = dict.fromkeys(run.role for run in runs if not run.role.listed)
    for role in roles:
        fellows = [run for run in runs if run.role == role]
        usual = usual_duration([run.duration for run in fellows])
        for run in fellows:
            if run.duration < SHORT_SHARE * usual:
                text = (
                    f"{run.name} lasts only {run.duration:.4g} s, where other files last "
                    f"{usual:.4g} s. If its run was aborted, leave it out."
                )
                yield Caveat.warning(text, "short file")


def _peaks_above_ultimate(load: LoadSums, runs: Runs) -> Iterator[Caveat]:
    if ultimate := load.check.ultimate:
        for run, record in zip(runs, load.records, strict=True):
            peak = max(record["minimum"], record["maximum"], key=abs)
            if abs(peak) > ultimate:
                text = (
                    f"{run.name}: {load.check.name} has a peak of {peak:.4g}, beyond its ultimate "
                    f"load of {ultimate:g}."
                )
                yield Caveat.warning(text, "above ultimate")


def _emptied_bins(load: LoadSums, year: DesignYear) -> Iterator[Caveat]:
    for group in (group for group in year.groups if group.has_weight):
        records = load.records[group.members]
        if not records["cycles"].any() and records["standard_deviation"].any():
            text = f"The threshold drops every cycle of {group.bin.title}."
            yield Caveat.bound(text, "threshold")


def run_caveats(plan: Plan, count: Count, year: DesignYear) -> Caveats:
    """What shows only when the runs are seen together, and what the counting leaves out."""
    caveats = list(_short_files(count.runs))
    for load in count.loads:
        caveats += _peaks_above_ultimate(load, count.runs)
    if is_speed(year.wind.unit) is None:
        text = f'The wind is in "{year.wind.unit}", which is not known to be a speed.'
        caveats.append(Caveat.warning(text, "wind unit"))
    if any(choices.residue == "drop" for choices in plan.choices.values()):
        caveats.append(DROPPED_RESIDUE)
    threshold = max(choices.threshold for choices in plan.choices.values())
    for load in count.loads:
        name = load.check.name
        if dropped := threshold_caveats(threshold, load.largest_range):
            caveats += [caveat.at(name) for caveat in (*dropped, *_emptied_bins(load, year))]
        for slope in load.check.slopes:
            if not SLOPES[0] <= slope <= SLOPES[1]:
                text = f"{name}: no material has a slope of {slope:g}; 3 to 14 are usual."
                caveats.append(Caveat.warning(text, "slope"))
    return merged(caveats)


def _short_bins(year: DesignYear) -> Iterator[Caveat]:
    for group in year.groups:
        if group.bin.wind and group.has_weight:
            yield from short_record_caveats(
                f"{group.bin.state} bin {group.bin.label}", group.duration
            )


def _missing_data(year: DesignYear) -> Iterator[Caveat]:
    for (bin, members, _, coordinates, _), amount in zip(year.cells, year.totals, strict=True):
        if members.size or not amount:
            continue
        lost = f"Its {amount / SECONDS_PER_YEAR:.2%} of the year adds no damage."
        if case := coordinates.get("shared case"):
            text = f'The {bin.state} bin {bin.label} has no file of "{case}". {lost}'
            yield Caveat.bound(text, "share without a file")
        elif bin.state == "production":
            yield Caveat.bound(f"The production bin {bin.label} has no file. {lost}", EMPTY_BIN)
        elif bin.wind is None:
            kind = "event class" if bin.state == "event" else "case"
            text = f'The {kind} "{bin.label}" has no file and adds no damage.'
            yield Caveat.bound(text, "events without a file")
    if not year.usage.spans_running and not year.is_tabled:
        text = "The wind edges do not reach from cut-in to cut-out; the rest adds no damage."
        yield Caveat.bound(text, EMPTY_BIN)


def _unused_files(year: DesignYear, past: Weights | None) -> Iterator[Caveat]:
    weightless = {group for group in year.groups if group.bin.wind and not group.has_weight}
    for index, run in enumerate(year.runs):
        group, lead = year.group_of.get(index), f"{run.name} has a mean wind of {run.wind:.4g}"
        if group is None:
            text = f"{lead}, outside the wind edges; it is left out."
            yield Caveat.bound(text, "outside the edges")
        elif group in weightless and not (past and past.repeats[index]):
            text = f"{lead}, in a bin with no {group.bin.state} time, so it has no weight."
            yield Caveat.warning(text, NO_WEIGHT)


def _table_caveats(year: DesignYear) -> Iterator[Caveat]:
    """How the hours of a table, which stands for the year, compare with those of the wind."""
    budget = year.time_budget
    hours = f"{budget.hours_with_files:,.0f} hours a year"
    if budget.operating_without_files > _TABLE_SLACK * HOURS_PER_YEAR:
        advice = "" if year.usage.cut_in else " With cut_in and cut_out, calm is no such time."
        text = (
            f"The files stand for {hours}, so {budget.operating_without_files:,.0f} hours of "
            f"operation have none and add no damage.{advice}"
        )
        yield Caveat.bound(text, "hours without a file")
    elif budget.hours_with_files > (1 + _TABLE_SLACK) * HOURS_PER_YEAR:
        text = f"The files stand for {hours}, more than the {HOURS_PER_YEAR:,.0f} that it has."
        yield Caveat.warning(text, "too many hours")
    elif (rest := budget.operating_without_files + budget.parked_without_files) >= 1:
        text = f"The files stand for {hours}. The other {rest:,.0f} add no damage."
        yield Caveat.note(text, "hours without a file")


def weighting_caveats(year: DesignYear, past: Weights | None) -> Caveats:
    """Where the files do not cover the year, or neither it nor the `past` has a place for one."""
    usage, filled = year.usage, (group.bin for group in year.groups if group.members)
    parked = [bin.wind for bin in filled if bin.wind and bin.state == "parked"]
    of_time = list(_table_caveats(year)) if year.is_tabled else []
    if (running := year.wind.probability(*usage.running)) < _SELDOM:
        text = (
            f"The wind lies between cut-in and cut-out for only {percent(running)} of the year. "
            "Check them, and the mean wind."
        )
        of_time.append(Caveat.warning(text, SELDOM_RUNNING))
    if parked or not year.is_tabled:
        of_time += parked_time_caveats(year.wind, parked, usage.running, usage.availability)
    return merged(_missing_data(year), _unused_files(year, past), _short_bins(year), of_time)


class NoWeight(InputError):
    """No file counts toward the life."""


def require_weight(year: DesignYear, failures: Sequence[str]) -> None:
    """Refuse an analysis whose damage would be 0 because no file has any weight."""
    if year.repeats.any():
        return
    advice = "the hours and the events a year"
    if winds := [run.wind for run in year.runs if run.role.by_wind]:
        advice = (
            "the availability, and the wind edges against the files' mean winds of "
            f"{min(winds):.4g} to {max(winds):.4g}"
        )
    left_out = f". {len(failures):,} are bad, such as {failures[0]}" if failures else ""
    raise NoWeight(f"no file counts toward the life; check {advice}{left_out}")


def first_file_caveats(plan: Plan, count: Count, subject: str, channels: Iterable[str]) -> Caveats:
    """A warning if the order of the files decides the unit in which `subject` takes `channels`."""
    bare = [name for name in channels if name not in plan.channels.declared]
    if not bare or not any(caveat.topic == CONVERTED for caveat in count.caveats):
        return ()
    listed = ", ".join(f"{name} in {plan.channels.units[name] or 'no unit'}" for name in bare)
    text = (
        f"The files differ in their units. {subject} {listed}, as the first file has it. Confirm "
        "that under [units]."
    )
    return (Caveat.warning(text, "mixed units"),)


def load_caveats(plan: Plan, count: Count) -> Iterator[Caveat]:
    """Of a load duration that changes its sign, and of numbers in the unit of the first file."""
    for load in count.loads:
        if load.check.duration_step and load.extremes[0] < 0 < load.extremes[1]:
            text = (
                f"{load.check.name} changes its sign. Its equivalent constant load takes the "
                "magnitude, though the two signs load different flanks of a gear."
            )
            yield Caveat.note(text, "sign of a load")
    for check in plan.loads:
        given = {
            "factors": not check.is_plain,
            "ultimate load": check.ultimate,
            "duration step": check.duration_step,
            "threshold": any(choices.threshold for choices in plan.choices.values()),
        }
        if numbers := [name for name, value in given.items() if value]:
            subject = f"For its {' and '.join(numbers)} it takes"
            for caveat in first_file_caveats(plan, count, subject, check.channels):
                yield caveat.at(check.name)
