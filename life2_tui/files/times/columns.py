"""A column as it is judged for being the time, and the columns that were chosen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Literal

import numpy as np

from life2_tui.base.text import shorten
from life2_tui.base.values import FloatArray
from life2_tui.files.numbers import Mark, is_gap, is_number, to_number
from life2_tui.files.options import NONE
from life2_tui.files.times.stamps import StampForm, stamp_form
from life2_tui.files.times.units import SECONDS, TimeHeading, time_heading

TIMES_UNUSED = "times unused"  # the topic of a caveat
UNIT_CHOICES = tuple((unit, "days, as in Excel" if unit == "d" else "") for unit in SECONDS)
CALENDAR_NAMES = (
    "year|yr|yyyy|#?yy|jahr",
    "month|mon?|mm|monat",
    "day|dy|dd|tag",
    "hour|hr|hh|stunde",
    "minute|min?|mm|mn",
    "seconds?|sec|ss|sekunde",
)
_COMPACT = r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d([0-2]\d[0-5]\d([0-5]\d)?)?"


@dataclass(frozen=True)
class ColumnSample:
    """The heading and the first `cells` of the column at `index`."""

    index: int
    name: str
    unit: str
    cells: Sequence[str]
    full_name: str = ""  # with its group, if it has one

    @property
    def label(self) -> str:
        return self.name or self.full_name or f"column {self.index + 1}"

    @cached_property
    def heading(self) -> TimeHeading:
        return time_heading(self.name, self.unit)

    @cached_property
    def first(self) -> str:
        """The first cell that is no gap. Of the first few, one that is understood is preferred."""
        filled = (cell for cell in self.cells if not is_gap(cell))
        first = next(filled, "")
        if is_number(first) or stamp_form(first):
            return first
        return next(
            (cell for cell in islice(filled, 3) if is_number(cell) or stamp_form(cell)), first
        )

    @cached_property
    def form(self) -> StampForm | None:
        """That of its stamps. Bare digits are a date only under a heading of time."""
        if is_number(self.first):
            heading = self.heading
            could_count = heading.unit or (len(self.first) == 8 and not heading.stamp)
            if heading.says != "surely" or could_count or not re.fullmatch(_COMPACT, self.first):
                return None
        forms = [stamp_form(cell) for cell in (self.first, *self.cells[:3], *self.cells[-1:])]
        # A spreadsheet leaves out the clock time of a midnight.
        return forms[0] and next((form for form in forms if form and form.has_clock), forms[0])

    @cached_property
    def numbers(self) -> FloatArray:
        mark: Mark = "," if any("," in cell for cell in self.cells) else "."
        return np.array([to_number(cell, mark) for cell in self.cells], dtype=np.float64)

    @property
    def counts(self) -> float:
        """The seconds in each of its numbers, if it holds the day or a part of the clock."""
        names = {r"day|doy|dy|tag|date|datum": 86_400.0}
        names |= zip((*CALENDAR_NAMES[3:], "nanoseconds?"), (3600.0, 60.0, 1.0, 1e-9), strict=True)
        named = (size for name, size in names.items() if re.fullmatch(name, self.name, re.I))
        size = next(named, 0.0) if self.form is None and is_number(self.first) else 0.0
        if size in (3600, 60):  # "Min" is also a minimum
            too_large = size == 60 and bool(np.any(self.numbers >= 60))
            return size if self.is_whole and not too_large else 0.0
        return size

    @property
    def is_whole(self) -> bool:
        """Whether all its numbers are whole, and none is negative."""
        numbers = self.numbers[np.isfinite(self.numbers)]
        return bool(np.all((numbers >= 0) & (numbers == np.round(numbers))))

    @property
    def choices(self) -> list[tuple[str, str]]:
        """The answers to the doubt whether it is the time."""
        return [(self.label, "It is the time"), (NONE, "The file has no times")]

    @property
    def is_clock(self) -> bool:
        """Databases give a clock time their day 0 as its date."""
        return self.form is not None and (not self.form.has_date or "1899" in self.first)

    @property
    def rises(self) -> bool:
        return self.numbers.size > 2 and bool(np.all(np.diff(self.numbers) > 0))


@dataclass(frozen=True)
class TimeColumns:
    """Where the time is, and how it is written.

    Several `columns` are a date and a clock time, or the year, the month and so on. `unit` is a
    key of `SECONDS`, or "" if it is not given. `format` is as the reading option. Where each
    channel has its own column of times before it, the `later` ones follow this. A column is
    `presumed` if its heading, such as T, could be that of another quantity. `day` names a column
    of dates beside one of numbers.
    """

    columns: tuple[ColumnSample, ...]
    kind: Literal["numbers", "stamps", "calendar"]
    unit: str = ""
    format: str | None = None
    later: tuple["TimeColumns", ...] = ()
    presumed: bool = False
    day: str = ""

    def for_column(self, index: int) -> "TimeColumns":
        return next((time for time in reversed(self.later) if time.indices[0] <= index), self)

    def is_like(self, other: "TimeColumns | None") -> bool:
        """Whether they agree in their first rows."""
        return other is not None and self.columns[0].cells == other.columns[0].cells

    @property
    def all_indices(self) -> list[int]:
        return [index for time in (self, *self.later) for index in time.indices]

    @property
    def indices(self) -> list[int]:
        return [column.index for column in self.columns]

    @property
    def label(self) -> str:
        return " and ".join(f'"{shorten(column.label)}"' for column in self.columns)
