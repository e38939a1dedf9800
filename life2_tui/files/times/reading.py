"""A column of numbers or stamps as seconds, and the date that they count from."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from life2_tui.base.values import FloatArray
from life2_tui.engine.climate.timeline import DAY, UNIX
from life2_tui.files.cells import Cells
from life2_tui.files.channel import usual_step
from life2_tui.files.findings import Findings
from life2_tui.files.number_columns import read_numbers
from life2_tui.files.options import DATE_ORDERS, quoted
from life2_tui.files.times.columns import TIMES_UNUSED, UNIT_CHOICES, TimeColumns
from life2_tui.files.times.stamps import Stamps, full_year, read_stamps
from life2_tui.files.times.units import SECONDS

REORDERED = "order of rows"  # the topic of the caveats about times that did not simply rise
_UNIT_NAMES = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
_UNIT_NAMES |= {"min": "minutes", "h": "hours", "d": "days"}
_MOST_STEPS_BACK = 0.2  # of a presumed time
_UNIX_SECONDS = (3e8, 2.9e9)  # 1979 to 2061
_LIKELY_SECONDS = (8e8, 2.0e9)  # 1995 to 2033
_YEARS = (1950, 2100)
_CLOCK = re.compile(r"[012]?\d\.[0-5]\d")
# The day numbers of 1954 to 2119 in each count, and the number of 1 January 1970.
_DAY_COUNTS = {
    "Excel's days": (20_000, 80_000, 25_569.0),
    "MATLAB's days": (714_000, 774_000, 719_529.0),
    "Julian days": (2_435_000, 2_495_000, 2_440_587.5),
}


class Times(NamedTuple):
    """`seconds` is None if there are no times, and NaN where a row has none.

    `origin` is the date and time of second 0, if that is known, and `source` says in words where
    the times come from. A `local` time has no zone, so that its clock may have been put back.
    `from_first` says that second 0 is to be the first sample. With `dates_in_doubt` there are
    dates, but no origin, since their day cannot be told from their month.
    """

    seconds: FloatArray | None = None
    origin: datetime | None = None
    source: str = ""
    local: bool = False
    from_first: bool = False
    dates_in_doubt: bool = False


def after(origin: datetime | None, seconds: float) -> datetime | None:
    """None beyond the calendar."""
    with suppress(OverflowError, ValueError):
        return origin and origin + timedelta(seconds=seconds)
    return None


def _is_near(value: float, wanted: float) -> bool:
    return abs(value - wanted) <= 2e-3 * abs(wanted)


def _is_round(step: float) -> bool:
    """Whether a logger or a simulation would take this step in seconds."""
    short = float(f"{step:.3g}")
    rate = 1 / step if step > 1e-9 else 0.0
    power_of_two = rate > 1 and _is_near(rate, 2.0 ** round(np.log2(rate)))
    return abs(short - step) <= 1e-6 * step or power_of_two


def _days(values: FloatArray, first: float) -> FloatArray:
    """Days have too few decimals for seconds, so what is near a whole second is one."""
    seconds = (values - first) * DAY
    whole = np.round(seconds)
    slack = 0.9 if abs(usual_step(seconds)) > 30 else 2e-3
    if np.nanmax(np.abs(seconds - whole)) >= min(slack, 0.49):
        minutes = np.round(seconds / 60) * 60
        near = slack > 0.5 and np.nanmax(np.abs(seconds - minutes)) < 9
        return minutes if near else np.round(seconds, 3)
    return whole


def _unit_by_size(time: TimeColumns, first: float, step: float) -> str:
    """The unit of numbers that can only be dates, or ""."""
    for unit in ("s", "ms", "us", "ns"):
        if _UNIX_SECONDS[0] < first * SECONDS[unit] < _UNIX_SECONDS[1]:
            return unit
    of_days = any(low < first < high for low, high, _ in _DAY_COUNTS.values())
    if of_days and (time.columns[0].heading.stamp or not _is_round(step)):
        in_seconds = step * DAY
        whole = _is_near(in_seconds, round(in_seconds)) or in_seconds < 1
        by_rate = step > 0 and abs(1 / step - round(1 / step)) < 1e-3 and 1 / step not in (24, 144)
        if time.columns[0].heading.stamp or (whole and not (by_rate and 24.5 < 1 / step < 143)):
            return "d"
    return ""


def _reads_as_a_clock(values: FloatArray, step: float) -> bool:
    """Whether it skips from 59 to 100, as 10.50 and 11.00 or 1050 and 1100 do."""
    head = values[:2000][np.isfinite(values[:2000])]
    for hour in (100, 1, 0.01):
        hours, minutes = np.divmod(head / hour + 1e-6, 1)
        if head.size > 6 and 1e-3 < step / hour < 0.4 and np.ptp(hours) and minutes.max() < 0.6:
            return True
    return False


def _doubt_of_seconds(
    time: TimeColumns, values: FloatArray, first: float, step: float, findings: Findings
) -> None:
    """A time without a unit is in seconds by custom. This says so where that is not plain."""
    of_a_day = any(_is_near(step, share) for share in (1 / 6, 1 / 24, 1 / 144, 1 / 1440, 1 / DAY))
    text = f"{time.label} has no unit and was taken as seconds, in steps of {step:g}"
    column = time.columns[0]
    may_name_a_unit = column.name.endswith((")", "]"))
    may_be_years = _YEARS[0] < first < _YEARS[1] and not _is_round(step)
    if _reads_as_a_clock(values, step) or (time.day and all(map(_CLOCK.fullmatch, column.cells))):
        text += '. If it is hours and minutes, say --time-format "%H%M" or "%H.%M"'
        findings.doubt("time_format", text)
    elif step > 1 or of_a_day or column.heading.stamp or first > 1e10 or may_name_a_unit:
        findings.doubt("time_unit", f"{text}. --time-unit gives another", UNIT_CHOICES)
    elif time.day:
        text += f', but stands beside "{time.day}". --time-unit gives another unit'
        findings.doubt("time_unit", text, UNIT_CHOICES)
    elif may_be_years:
        findings.doubt("sample_rate", f"{text}. If it counts years, give --sample-rate")
    elif column.name and any(a < first < b for a, b, _ in _DAY_COUNTS.values()):
        findings.note(f"{text}. If it counts days, say --time-unit d", "time unit")


def from_numbers(time: TimeColumns, column: NDArray[Any], findings: Findings) -> Times:
    """Times of a `column` of floats or integers."""
    values = np.asarray(column, dtype=np.float64)
    known = np.isfinite(values)
    if not known.any():
        return Times(values, source=time.label)
    if time.presumed and np.sum(values[1:] < values[:-1]) > _MOST_STEPS_BACK * values.size:
        label = time.columns[0].label
        text = (
            f"{time.label} does not rise, so it is not used as the time. If it is the time, say "
            f"--time-column {quoted(label)}"
        )
        findings.doubt("time_column", text, time.columns[0].choices, TIMES_UNUSED)
        return Times()
    start = int(known.argmax())
    first, step = float(values[start]), abs(usual_step(values))
    unit = time.unit or _unit_by_size(time, first, step)
    source = f"{time.label} in {_UNIT_NAMES[unit or 's']}"
    if not unit:
        _doubt_of_seconds(time, values, first, step, findings)
        return Times(values, source=f"{source}, as it has no unit")
    for name, (low, high, unix_day) in _DAY_COUNTS.items():
        if unit == "d" and low < first < high:
            if not time.unit:
                text = f"{time.label} was read as {name}; --time-unit changes that"
                findings.note(text, "time unit")
            origin = after(UNIX, round((first - unix_day) * DAY))
            return Times(_days(values, first), origin, f"{time.label} in {name}", True, True)
    if not _UNIX_SECONDS[0] < first * SECONDS[unit] < _UNIX_SECONDS[1]:
        return Times(values if unit == "s" else values * SECONDS[unit], source=source)
    source += " since 1970"
    read_as = f"{time.label} was read as {_UNIT_NAMES[unit]} since 1970"
    if not time.unit and not _LIKELY_SECONDS[0] < first * SECONDS[unit] < _LIKELY_SECONDS[1]:
        year = 1970 + int(first * SECONDS[unit] / DAY / 365.25)
        text = f"{read_as}, which gives the year {year}. --time-unit or --time-format changes that"
        findings.doubt("time_unit", text, UNIT_CHOICES)
    if time.unit or (unit == "s" and not time.columns[0].heading.stamp):
        if unit == "ns":
            return _from_first(column, start, unit, source)
        return Times(values * SECONDS[unit], UNIX, source)  # a start and an end are in these
    findings.note(f"{read_as}; --time-unit changes that", "time unit")
    return _from_first(column, start, unit, source)


def _from_first(column: NDArray[Any], start: int, unit: str, source: str) -> Times:
    """Integers are subtracted as such, since a float cannot hold the nanoseconds since 1970."""
    exact = column.astype(np.int64) if column.dtype.kind in "iu" else column
    seconds = np.round((exact - exact[start]) * SECONDS[unit], 6 if exact.dtype.kind == "f" else 9)
    return Times(seconds, after(UNIX, float(exact[start]) * SECONDS[unit]), source, from_first=True)


def from_moments(label: str, column: NDArray[Any], zoned: bool) -> Times:
    """Times of a `column` of numpy's datetime64 or timedelta64."""
    known = ~np.isnat(column)
    if np.datetime_data(column.dtype)[0] in ("Y", "M", "generic"):
        column = column.astype(f"{column.dtype.kind}8[s]")
    second = np.timedelta64(1, "s")
    if column.dtype.kind == "m" or not known.any():
        return Times(column / second if known.any() else np.full(column.size, np.nan), source=label)
    first = column[known.argmax()]
    origin = after(UNIX, float((first - np.datetime64(0, "s")) / second))
    return Times((column - first) / second, origin, label, not zoned, from_first=True)


def _day_number(code: int, order: str) -> float:
    """Days since 1970 of one of `Stamps.dates`, or NaN if there is no such day."""
    if code > 0:
        year, month, day = code // 10_000, code // 100 % 100, code % 100
    else:
        first, middle, last = -code // 1_000_000, -code // 10_000 % 100, -code % 10_000
        year, month, day = {
            "day-first": (last, middle, first),
            "month-first": (last, first, middle),
            "year-first": (first, middle, last),
        }[order]
        year = int(full_year(year))
    try:
        return date(year, month, day).toordinal() - UNIX.toordinal()
    except ValueError:
        return np.nan


def _order_of_dates(
    time: TimeColumns,
    readings: dict[str, FloatArray],
    jumps: FloatArray,
    step: float,
    findings: Findings,
) -> tuple[str, bool]:
    """The order that keeps the record closest together, and whether its dates are then certain.

    `readings` has the day of each run of rows with one date, by order. `jumps` is what the clock
    does between these runs, and `step` what it does within them.
    """
    fewest = min(np.isnan(days).sum() for days in readings.values())
    possible = [order for order, days in readings.items() if np.isnan(days).sum() == fewest]
    steps = {order: np.abs(np.diff(readings[order]) * DAY + jumps) for order in possible}
    best = min(possible, key=lambda order: np.nansum(steps[order]))
    rivals = [o for o in possible if not np.array_equal(steps[o], steps[best], equal_nan=True)]
    if not rivals:
        return best, len(possible) == 1
    text = f"the dates of {time.label} were read {best}"
    # One midnight that the record crosses without a gap rules out the other orders.
    unbroken = steps[best] <= 1.5 * step
    if step < DAY and all((unbroken & (steps[rival] != steps[best])).any() for rival in rivals):
        findings.note(f"{text}, which leaves no gap at midnight", "order of dates")
    else:
        text += f", but can be {rivals[0]}. --time-format says which"
        findings.doubt("time_format", text, [(order, "") for order in possible])
    return best, True


def _round_the_clock(seconds: FloatArray, period: float, findings: Findings) -> FloatArray:
    """A clock without dates starts again at midnight, and one of minutes at the hour."""
    known = np.isfinite(seconds)
    steps = np.diff(seconds[known])
    if steps.size and np.ptp(seconds[known]) < period + 1:
        direction = -1 if np.median((steps + period / 2) % period) < period / 2 else 1
        turns = (direction * steps < -period / 2).astype(np.int64)
        if turns.any():
            turns -= direction * steps > 0.95 * period  # a restart that goes back across midnight
            seconds[known] += direction * period * np.cumsum(np.append(0, turns))
            text = f"the clock starts again {turns.sum():,} time(s); the time runs on"
            findings.note(text, REORDERED)
    return seconds


def _dated(
    time: TimeColumns, stamps: Stamps, findings: Findings
) -> tuple[FloatArray, datetime | None]:
    """The seconds from the midnight of the first date, and that midnight if it is certain."""
    starts = np.flatnonzero(np.append(True, stamps.dates[1:] != stamps.dates[:-1]))
    codes, inverse = np.unique(stamps.dates[starts], return_inverse=True)
    orders = DATE_ORDERS if codes[0] < 0 else DATE_ORDERS[:1]
    if time.format in DATE_ORDERS:
        orders = (time.format,)
    readings = {}
    for order in orders:
        readings[order] = np.array([_day_number(code, order) for code in codes.tolist()])[inverse]
    jumps = stamps.seconds[starts[1:]] - stamps.seconds[starts[1:] - 1]
    step = abs(usual_step(stamps.seconds)) or (DAY if starts.size == stamps.dates.size else 60.0)
    order, certain = _order_of_dates(time, readings, jumps, step, findings)
    if not stamps.zoned and (stamps.seconds >= DAY).any():
        findings.note("24:00 was read as the midnight that ends its day", REORDERED)
    days = readings[order]
    first = float(days[np.isfinite(days).argmax()])
    seconds = np.repeat((days - first) * DAY, np.diff(starts, append=stamps.dates.size))
    seconds += stamps.seconds
    return seconds, after(UNIX, first * DAY) if certain else None


def stamps_of(time: TimeColumns, columns: Sequence[Cells]) -> list[Stamps]:
    """What `from_stamps` needs of these cells of each of the columns of `time`."""
    if "%" in (time.format or ""):
        texts = [map(cells.text, range(len(cells))) for cells in columns]
        rows = zip(*texts, strict=True)
        return [read_stamps(Cells.of(map(" ".join, rows)), time.format)]
    parts = []
    for sample, cells in zip(time.columns, columns, strict=True):
        if sample.form is None and sample.counts:
            seconds = read_numbers(cells, ".").values * sample.counts
            parts.append(Stamps(np.zeros(len(cells), dtype=np.int32), seconds))
        else:
            parts.append(read_stamps(cells, time.format))
    return parts


def from_stamps(time: TimeColumns, parts: list[Stamps], findings: Findings) -> Times:
    """Times of one column of stamps, or of a column of dates and one of clock times."""
    stamps = parts[0]
    for other in parts[1:]:
        dates = np.where(stamps.dates == 0, other.dates, stamps.dates)
        stamps = Stamps(dates, stamps.seconds + other.seconds, stamps.zoned or other.zoned)
    if stamps.dates.any():
        seconds, origin = _dated(time, stamps, findings)
    else:
        form = time.columns[0].form
        no_seconds = form is not None and "second" not in form.digits
        has_fraction = form is not None and "fraction" in form.digits
        period = 3600 if no_seconds and (time.format == "mm:ss" or has_fraction) else DAY
        seconds, origin = _round_the_clock(stamps.seconds, period, findings), None
    in_doubt = origin is None and bool(stamps.dates.any())
    return Times(seconds, origin, time.label, not stamps.zoned, True, dates_in_doubt=in_doubt)


def from_calendar(time: TimeColumns, fields: list[FloatArray], findings: Findings) -> Times:
    """Times of columns of the year, the month, the day, and perhaps of the hour and so on."""
    year, month, day, *clock = fields
    year = full_year(year)
    known = (year >= 1) & (year < 9999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    dates = np.where(known, year * 10_000 + month * 100 + day, 0).astype(np.int32)
    seconds = np.where(known, 0.0, np.nan)
    for values, size in zip(clock, (3600, 60, 1), strict=False):
        seconds += size * values
    return from_stamps(time, [Stamps(dates, seconds)], findings)
