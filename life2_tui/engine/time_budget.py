"""Where the 8,766 hours of a year go, and which of them have no file."""

from collections import Counter
from typing import NamedTuple

from life2_tui.base.summaries import as_columns, summary
from life2_tui.base.text import digits
from life2_tui.base.values import HOURS_PER_YEAR, Columns
from life2_tui.engine.campaign import Campaign, State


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


def time_budget(campaign: Campaign) -> TimeBudget:
    files, seconds, repeats = (Counter[tuple[str, State]]() for _ in range(3))
    for record, often in zip(campaign.records, campaign.repeats.tolist(), strict=True):
        key = record.role.case, record.role.state
        files[key] += 1
        seconds[key] += often * record.duration
        repeats[key] += often
    cases = []
    for key, role in {(role.case, role.state): role for role in campaign.roles}.items():
        in_year = role.by_wind or campaign.in_year_table(role)
        events = repeats[key] if role.state == "event" else 0.0
        cases.append(CaseTime(*key, files[key], seconds[key] / 3600, events, not in_year))
    usage = campaign.usage
    operating = HOURS_PER_YEAR * usage.share(campaign.wind, "production", *usage.running)
    parked = sum(case.hours for case in cases if case.state == "parked")
    running = sum(case.hours for case in cases if not case.on_top) - parked
    missing = (operating - running, HOURS_PER_YEAR - max(operating, running) - parked)
    return TimeBudget(tuple(cases), *(hours if hours > 1e-6 else 0.0 for hours in missing))
