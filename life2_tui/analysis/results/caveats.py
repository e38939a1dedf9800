"""What can be wrong with a campaign, for the menus and the command line alike."""

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.text import percent
from life2_tui.base.units import is_speed
from life2_tui.base.values import HOURS_PER_YEAR
from life2_tui.engine.campaign import Campaign, Load
from life2_tui.engine.climate.coverage import parked_time_caveats, short_record_caveats
from life2_tui.engine.counting.series_checks import DROPPED_RESIDUE, threshold_caveats
from life2_tui.engine.time_budget import time_budget
from life2_tui.jobs.campaign import CampaignJob, Outcome
from life2_tui.jobs.file_counts import CONVERTED, Choices

EMPTY_BIN, NO_WEIGHT, SELDOM_RUNNING = "bin without a file", "no weight", "seldom running"
SLOPES = (1.0, 100.0)  # any other is taken for a slip

SHORT_SHARE = 0.75  # of the usual duration
_SELDOM = 0.25  # of the year
_TABLE_SLACK = 0.002  # of a year; a table may be made for 365 days, and rounded


def usual_duration(durations: Sequence[float]) -> float:
    """The median by time, since aborted runs may outnumber the others."""
    rising = np.sort(durations)
    return float(rising[np.searchsorted(np.cumsum(rising), rising.sum() / 2)])


def _short_files(campaign: Campaign) -> Iterator[Caveat]:
    """A run that was aborted is shorter than its fellows, and its end is often wild."""
    for role in dict.fromkeys(r.role for r in campaign.records if not r.role.listed):
        fellows = [record for record in campaign.records if record.role == role]
        usual = usual_duration([record.duration for record in fellows])
        for record in fellows:
            if record.duration < SHORT_SHARE * usual:
                text = (
                    f"{record.name} lasts only {record.duration:.4g} s, where other files last "
                    f"{usual:.4g} s. If its run was aborted, leave it out."
                )
                yield Caveat.warning(text, "short file")


def _peaks_above_ultimate(campaign: Campaign) -> Iterator[Caveat]:
    for index, load in enumerate(campaign.loads):
        for record in campaign.records if load.ultimate else ():
            own = record.statistics(index)
            if abs(peak := max(own.minimum, own.maximum, key=abs)) > (load.ultimate or 0):
                text = (
                    f"{record.name}: {load.name} has a peak of {peak:.4g}, beyond its ultimate "
                    f"load of {load.ultimate:g}."
                )
                yield Caveat.warning(text, "above ultimate")


def _emptied_bins(campaign: Campaign, load: int) -> Iterator[Caveat]:
    for group in (group for group in campaign.groups if group.has_weight):
        each = [campaign.records[index].statistics(load) for index in group.members]
        if not any(own.cycles for own in each) and any(own.standard_deviation for own in each):
            text = f"The threshold drops every cycle of {group.title}."
            yield Caveat.bound(text, "threshold")


def record_caveats(campaign: Campaign, choices: Collection[Choices]) -> Caveats:
    """What shows only when the files are seen together, and what the `choices` leave out."""
    found = [*_short_files(campaign), *_peaks_above_ultimate(campaign)]
    if is_speed(campaign.wind.unit) is None:
        text = f'The wind is in "{campaign.wind.unit}", which is not known to be a speed.'
        found.append(Caveat.warning(text, "wind unit"))
    if any(own.residue == "drop" for own in choices):
        found.append(DROPPED_RESIDUE)
    threshold = max(own.threshold for own in choices)
    for index, load in enumerate(campaign.loads):
        if dropped := threshold_caveats(threshold, campaign.largest_range(index)):
            found += [c.at(load.name) for c in (*dropped, *_emptied_bins(campaign, index))]
        for slope in (slope for slope in load.slopes if not SLOPES[0] <= slope <= SLOPES[1]):
            text = f"{load.name}: no material has a slope of {slope:g}; 3 to 14 are usual."
            found.append(Caveat.warning(text, "slope"))
    return merged(found)


def _short_bins(campaign: Campaign) -> Iterator[Caveat]:
    for group in campaign.groups:
        if group.wind and group.has_weight:
            yield from short_record_caveats(f"{group.role.state} bin {group.label}", group.duration)


def _missing_data(campaign: Campaign) -> Iterator[Caveat]:
    for group in campaign.groups:
        for case in group.lacking if group.weight else ():
            text = (
                f'The {group.role.state} bin {group.label} has no file of "{case.case}". Its '
                f"{group.weight * (case.share or 0):.2%} of the year adds no damage."
            )
            yield Caveat.bound(text, "share without a file")
        if group.members or group.role.state == "parked":
            continue
        if group.wind is not None:
            text = (
                f"The production bin {group.label} has no file. Its {group.weight:.2%} of the "
                "year adds no damage."
            )
            yield Caveat.bound(text, EMPTY_BIN)
        elif group.weight:
            kind = "event class" if group.role.event else "case"
            text = f'The {kind} "{group.label}" has no file and adds no damage.'
            yield Caveat.bound(text, "events without a file")
    if not campaign.usage.spans_running and not campaign.is_tabled:
        text = "The wind edges do not reach from cut-in to cut-out; the rest adds no damage."
        yield Caveat.bound(text, EMPTY_BIN)


def _unused_files(campaign: Campaign) -> Iterator[Caveat]:
    for index, record in enumerate(campaign.records):
        group = campaign.group_of.get(index)
        lead = f"{record.name} has a mean wind of {record.wind:.4g}"
        if group is None:
            yield Caveat.bound(
                f"{lead}, outside the wind edges; it is left out.", "outside the edges"
            )
        elif group.wind and not group.has_weight and index not in campaign.in_history:
            text = f"{lead}, in a bin with no {group.role.state} time, so it has no weight."
            yield Caveat.warning(text, NO_WEIGHT)


def _table_caveats(campaign: Campaign) -> Iterator[Caveat]:
    """How the hours of a table, which stands for the year, compare with those of the wind."""
    budget = time_budget(campaign)
    hours = f"{budget.hours_with_files:,.0f} hours a year"
    if budget.operating_without_files > _TABLE_SLACK * HOURS_PER_YEAR:
        advice = "" if campaign.usage.cut_in else " With cut_in and cut_out, calm is no such time."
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


def weighting_caveats(campaign: Campaign) -> Caveats:
    """Where the files do not cover the year, or the year has no place for a file."""
    usage, groups = campaign.usage, campaign.groups
    parked = [g.wind for g in groups if g.wind and g.members and g.role.state == "parked"]
    of_time = list(_table_caveats(campaign)) if campaign.is_tabled else []
    if (running := campaign.wind.probability(*usage.running)) < _SELDOM:
        text = (
            f"The wind lies between cut-in and cut-out for only {percent(running)} of the year. "
            "Check them, and the mean wind."
        )
        of_time.append(Caveat.warning(text, SELDOM_RUNNING))
    if parked or not campaign.is_tabled:
        of_time += parked_time_caveats(campaign.wind, parked, usage.running, usage.availability)
    return merged(_missing_data(campaign), _unused_files(campaign), _short_bins(campaign), of_time)


class NoWeight(InputError):
    """No file counts toward the life."""


def require_weight(campaign: Campaign, failures: Sequence[str]) -> None:
    """Refuse a campaign whose damage would be 0 because no file has any weight."""
    if campaign.repeats.any():
        return
    advice = "the hours and the events a year"
    if winds := [record.wind for record in campaign.records if record.role.by_wind]:
        advice = (
            "the availability, and the wind edges against the files' mean winds of "
            f"{min(winds):.4g} to {max(winds):.4g}"
        )
    left_out = f". {len(failures):,} are bad, such as {failures[0]}" if failures else ""
    raise NoWeight(f"no file counts toward the life; check {advice}{left_out}")


def first_file_caveats(
    job: CampaignJob, outcome: Outcome, subject: str, channels: Iterable[str]
) -> Caveats:
    """A warning if the order of the files decides the unit in which `subject` takes `channels`."""
    counting = job.counting
    bare = [name for name in channels if name not in counting.declared]
    if not bare or not any(caveat.topic == CONVERTED for caveat in outcome.caveats):
        return ()
    listed = ", ".join(f"{name} in {counting.units[name] or 'no unit'}" for name in bare)
    text = (
        f"The files differ in their units. {subject} {listed}, as the first file has it. Confirm "
        "that under [units]."
    )
    return (Caveat.warning(text, "mixed units"),)


def _bare_numbers(job: CampaignJob, load: Load) -> list[str]:
    given = {
        "factors": len(load.terms) > 1 or load.terms[0][1] != 1,
        "ultimate load": load.ultimate,
        "duration step": load.duration_step,
        "threshold": any(choices.threshold for choices in job.choices.values()),
    }
    return [name for name, value in given.items() if value]


def load_unit_caveats(job: CampaignJob, outcome: Outcome) -> Iterator[Caveat]:
    """`first_file_caveats` for each load that has numbers in the unit of its channels."""
    for load in job.counting.loads:
        if numbers := _bare_numbers(job, load):
            subject, channels = f"For its {' and '.join(numbers)} it takes", dict(load.terms)
            for caveat in first_file_caveats(job, outcome, subject, channels):
                yield caveat.at(load.name)
