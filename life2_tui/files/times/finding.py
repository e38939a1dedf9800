"""Which columns of a file hold its time, from their headings and their first cells."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from life2_tui.base.text import shorten
from life2_tui.files.channel import rises_evenly
from life2_tui.files.findings import Findings
from life2_tui.files.numbers import is_number
from life2_tui.files.options import NONE, SHORT_CLOCKS, ReadOptions, quoted
from life2_tui.files.text import FileError
from life2_tui.files.times.columns import (
    CALENDAR_NAMES,
    TIMES_UNUSED,
    UNIT_CHOICES,
    ColumnSample,
    TimeColumns,
)


def _format_in_heading(column: ColumnSample) -> str | None:
    heading = f"{column.name} {column.unit}".lower()
    known = {r"dd?\Wmm?\Wy": "day-first", r"mm?\Wdd?\Wy": "month-first"}
    known |= {r"yy\Wmm?\Wd": "year-first"} | {clock: clock for clock in SHORT_CLOCKS}
    known |= {r"\bhhmmss\b": "%H%M%S", r"\bhhmm\b": "%H%M"}
    return next((name for pattern, name in known.items() if re.search(pattern, heading)), None)


def _stamps(*columns: ColumnSample) -> TimeColumns:
    return TimeColumns(columns, "stamps", format=_format_in_heading(columns[0]))


def _calendar(columns: Sequence[ColumnSample]) -> TimeColumns | None:
    """Columns of the year, the month and the day, and of as much of the clock as follows."""
    parts: list[ColumnSample] = []
    for pattern in CALENDAR_NAMES:
        free = (column for column in columns[:12] if column not in parts)
        named = (c for c in free if re.fullmatch(pattern, c.name, re.I) and is_number(c.first))
        part = next(named, None)
        # "Min" further on is a minimum.
        if part is None or (len(parts) > 3 and part.index != parts[-1].index + 1):
            break
        if len(parts) == 4 and not part.counts:
            break
        parts.append(part)
    return TimeColumns(tuple(parts), "calendar") if len(parts) >= 3 else None


def _is_day(column: ColumnSample) -> bool:
    if column.form is None or column.is_clock:
        if column.counts != 86_400:
            return False
        days = column.numbers[np.isfinite(column.numbers)]
        jumps = int(np.count_nonzero(np.abs(np.diff(days)) > 1))
        return column.is_whole and jumps <= max(days.size / 10, 1)
    at_midnight = (re.search(r"[ T]0?0:00(:00)?$", cell) for cell in column.cells)
    return not column.form.has_clock or all(at_midnight)


def _clock_parts(columns: Sequence[ColumnSample]) -> list[ColumnSample]:
    """Those at the start of `columns` that hold the hour, the minute and the second."""
    pairs = zip(columns, (3600, 60, 1), strict=False)
    return [column for column, _ in itertools.takewhile(lambda p: p[0].counts == p[1], pairs)]


def _rank_of_presumed(column: ColumnSample) -> int | None:
    """None unless its heading and its numbers together speak for a time."""
    heading = column.heading
    if heading.says == "perhaps" and column.rises:
        return 2
    if heading.says == "mentions" and heading.unit and column.rises:
        return None if re.search(r"\d", column.name) else 4
    return 5 if column.name == "T" else None


def _candidates(columns: Sequence[ColumnSample]) -> Iterator[tuple[int, TimeColumns]]:
    """Each way to a time, with its rank. The lowest rank is the surest."""
    has_more_numbers = sum(is_number(column.first) for column in columns) > 1
    clocks = [column for column in columns if column.is_clock]
    days = list(filter(_is_day, columns))
    for day in days:
        if clocks and (day.form or has_more_numbers):
            yield 0, _stamps(day, min(clocks, key=lambda c: abs(c.index - day.index - 0.5)))
        elif day.form and (parts := _clock_parts(columns[day.index + 1 : day.index + 4])):
            yield 0, _stamps(day, *parts)
    for column in columns:
        heading = column.heading
        if column.form is not None:
            time = _stamps(column)
            if time.format or not column.form.is_short_clock:
                yield (1 if column.form.has_clock else 3), time
        elif is_number(column.first) and "%" in (_format_in_heading(column) or ""):
            yield 1, _stamps(column)
        elif is_number(column.first) and heading.unit is not None:
            beside = (day.label for day in days if abs(day.index - column.index) == 1)
            time = TimeColumns((column,), "numbers", heading.unit, day=next(beside, ""))
            if heading.says == "surely":
                yield 1, time
            elif (rank := _rank_of_presumed(column)) and has_more_numbers:
                yield rank, replace(time, presumed=True)
    if calendar := _calendar(columns):
        yield 1, calendar
        return
    for first, second in itertools.pairwise(columns[:12]):
        if (first.counts, second.counts) == (3600, 60):
            yield 2, _stamps(*_clock_parts(columns[first.index :]))
        elif (first.counts, second.counts) == (1, 1e-9):  # Campbell's loggers can write these
            yield 1, _stamps(first, second)


def _repeats(time: TimeColumns) -> bool:
    """Whether its first rows fail to tell each sample from the others."""
    rows = list(zip(*(column.cells for column in time.columns), strict=True))
    return len(set(rows)) < len(rows)


def _column_called(name: str, columns: Sequence[ColumnSample]) -> ColumnSample | None:
    for column in columns:
        label, unit, number = column.label, column.unit, str(column.index + 1)
        with_unit = f"{label} ({unit})", f"{label} [{unit}]"
        spellings = label, *with_unit, f"#{number}", number, column.full_name
        if name.strip().casefold() in map(str.casefold, spellings):
            return column
    return None


def _named(columns: Sequence[ColumnSample], wanted: str, findings: Findings) -> list[ColumnSample]:
    if column := _column_called(wanted, columns):
        return [column]
    chosen = [_column_called(name, columns) for name in wanted.split("+")]
    if not all(chosen):
        listed = ", ".join(column.label for column in columns[:8])
        cause = f'--time-column: it has no column "{shorten(wanted)}"; the first are {listed}'
        raise FileError(findings.path, cause)
    return list(filter(None, chosen))


def _given(chosen: Sequence[ColumnSample], options: ReadOptions, findings: Findings) -> TimeColumns:
    first = chosen[0]
    if len(chosen) > 2 and first.form is None and "%" not in (options.time_format or ""):
        return TimeColumns(tuple(chosen[:6]), "calendar")
    if first.form or options.time_format or len(chosen) > 1:
        return _stamps(*chosen)
    if not is_number(first.first):
        cause = f'"{shorten(first.first)}" in "{first.label}" is no time; give --time-format'
        raise FileError(findings.path, cause)
    return TimeColumns((first,), "numbers", first.heading.unit or "")


def _looks_like_time(column: ColumnSample) -> bool:
    says, first = column.heading.says, column.first
    if not is_number(first):
        clocklike = re.search(r"\d:\d\d|\d+([-/.])\d+\1\d", first) is not None
        return clocklike or (says in ("surely", "mentions") and re.search(r"\d", first) is not None)
    if says == "surely" or (says == "mentions" and column.rises):
        return column.heading.unit is not None or column.rises
    counts = bool(np.all(np.diff(column.numbers) == 1)) if column.index == 0 else True
    return not counts and not column.unit and rises_evenly(column.numbers)


def _doubt(column: ColumnSample, findings: Findings) -> None:
    start = f'"{shorten(column.label)}" looks like time, but is not used'
    if column.form is not None:
        text = f'{start}: "{column.first}" can be hh:mm or mm:ss. --time-format says which'
        findings.doubt("time_format", text, [(form, "") for form in SHORT_CLOCKS], TIMES_UNUSED)
    elif not is_number(column.first):
        text = (
            f'{start}: "{shorten(column.first)}" is not understood. --time-format takes a pattern '
            'such as "%d.%m.%Y %H:%M"'
        )
        findings.doubt("time_format", text, (), TIMES_UNUSED)
    elif column.heading.says == "surely":
        text = f'{start}: its unit "{shorten(column.unit)}" is not known. --time-unit gives it'
        findings.doubt("time_unit", text, UNIT_CHOICES, TIMES_UNUSED)
    else:
        text = f"{start}. If it is the time, say --time-column {quoted(column.label)}"
        findings.doubt("time_column", text, column.choices, TIMES_UNUSED)


def _of_later_channels(
    first: TimeColumns, others: Sequence[TimeColumns]
) -> tuple[TimeColumns, ...]:
    """Those of a table such as Time, Flap, Time, Edge: of one name, and with channels between."""

    def stem(time: TimeColumns) -> str:
        return re.sub(r"[\W\d_]+$", "", time.columns[0].name)

    alike = [time for time in others if stem(time) == stem(first) and time.kind == first.kind]
    places = [time.indices[0] for time in (first, *alike)]
    apart = len(first.columns) == 1 and bool(np.all(np.diff(places) > 1))
    return tuple(alike) if apart else ()


def _unasked(
    columns: Sequence[ColumnSample], options: ReadOptions, findings: Findings
) -> TimeColumns | None:
    ranked = sorted(_candidates(columns), key=lambda pair: (max(pair[0], 1), _repeats(pair[1])))
    if ranked:
        best = ranked[0][1]
        sure = (time for rank, time in ranked[1:] if rank <= 1)
        others = [time for time in sure if time.indices[0] not in best.indices]
        if later := _of_later_channels(best, others):
            text = "each channel has the times of the last column of times before it"
            findings.note(f"{text}; --time-column changes that", "time")
            return replace(best, later=later)
        if best.presumed and best.columns[0].name != "T":
            findings.note(f"{best.label} was taken as the time; --time-column changes that", "time")
        elif others:
            text = f"the times are those of {best.label}, not of {others[0].label}"
            findings.note(f"{text}; --time-column changes that", "time")
        return best
    if not any(column.name for column in columns) and rises_evenly(columns[0].numbers):
        text = "column 1 was taken as the time; --time-column none changes that"
        findings.note(text, "time column")
        return TimeColumns((columns[0],), "numbers")
    for column in filter(_looks_like_time, columns):
        if options.time_unit if is_number(column.first) else options.time_format:
            return _given([column], options, findings)
        if options.sample_rate is None:
            _doubt(column, findings)
        break
    return None


def find_time(
    columns: Sequence[ColumnSample], options: ReadOptions, findings: Findings
) -> TimeColumns | None:
    """None if there is no time. A column that looks like one then leaves a doubt in `findings`."""
    if (options.time_column or "").lower() == NONE:
        return None
    time: TimeColumns | None
    if options.time_column:
        time = _given(_named(columns, options.time_column, findings), options, findings)
    else:
        time = _unasked(columns, options, findings) if len(columns) > 1 else None
    if time is None:
        return None
    if time.kind != "stamps" and "%" in (options.time_format or ""):
        time = replace(time, kind="stamps")

    def as_told(time: TimeColumns) -> TimeColumns:
        unit, form = options.time_unit or time.unit, options.time_format or time.format
        return replace(time, unit=unit, format=form, later=tuple(map(as_told, time.later)))

    time = as_told(time)
    form = time.columns[0].form
    if form is not None and form.is_short_clock and len(time.columns) == 1 and not time.format:
        _doubt(time.columns[0], findings)
        return None
    return time
