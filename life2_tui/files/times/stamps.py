"""The spellings of dates and clock times, for one cell and for whole columns."""

import re
from contextlib import suppress
from datetime import datetime
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from life2_tui.base.values import FloatArray
from life2_tui.files.cells import LONGEST, Cells, Shape, shape_of
from life2_tui.files.number_columns import integers

_MONTHS = (
    "jan jän ene gen",
    "feb fév fev",
    "mar mär mrz mrt maa",
    "apr avr abr",
    "may mai maj mei mag",
    "jun juin giu",
    "jul juil lug",
    "aug aoû aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez déc dic",
)
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2}
_ZONES |= {"eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6}
_ZONES |= {"pst": -8, "pdt": -7}
_AFTER_CLOCK = (
    r" ?(?P<half>[ap](?=\.?m))?(?(half)\.?m\.?)"
    rf" ?(?P<zone>(?:{'|'.join(_ZONES)})\b)?"
    r"(?:(?P<sign>[+-])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?(?![-/.0]))?"
)
_CLOCKS = (
    r"t?(?<![0:])(?P<hour>0{1,4}):(?P<minute>00?)(?::(?P<second>00?))?"
    r"(?:(?(second)[.,:]|[.,])(?P<fraction>0+))?",
    # Without colons a clock time can only follow a date.
    r"(?:(?<=0)[t_ ]+|(?<=^0{8})-?)(?P<hour>00?)[-._h]?(?P<minute>00)"
    r"(?:[-._m]?(?P<second>00)(?:[.,](?P<fraction>0+))?)?(?![-./_ ]?0)",
    r"^",
)
_NAME, _YEAR = r"[-/. ]*(?P<name>[^\W\d_]{3,10})[-/. ]*", r"(?P<year>0000|00)"
_DATES = (
    r"(?P<year>0000)[-/._ 年](?P<month>00?)[-/._ 月](?P<day>00?)日?",
    rf"(?P<first>00?)[-/.] ?(?P<next>00?)[-/.] ?{_YEAR}",
    rf"(?P<day>00?){_NAME}{_YEAR}",
    rf"{_NAME}(?P<day>00?)[-/. ]+{_YEAR}",
    rf"(?P<year>0000){_NAME}(?P<day>00?)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<days>0{1,5}) days?",
    r"",
)
_WEEKDAY = r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?"
_FIELDS = (
    *("year", "month", "day", "first", "next", "days"),
    *("hour", "minute", "second", "zone_hour", "zone_minute"),
)


class StampForm(NamedTuple):
    """Which digits of a shape make each field, and what its letters say.

    `half` is "a" or "p" on a clock of twelve hours. `zone` is in hours, and `sign` that of the
    offset in the digits.
    """

    digits: dict[str, range]
    month: int
    half: str
    zone: int | None
    sign: int

    @property
    def has_date(self) -> bool:
        return "year" in self.digits

    @property
    def has_clock(self) -> bool:
        return "hour" in self.digits

    @property
    def is_short_clock(self) -> bool:
        """Such as 09:30, which can be hours and minutes, or minutes and seconds."""
        return set(self.digits) == {"hour", "minute"} and not self.half


@cache
def _patterns() -> tuple[list[re.Pattern[str]], list[re.Pattern[str]]]:
    clocks = [re.compile(clock + _AFTER_CLOCK) for clock in _CLOCKS]
    return clocks, [re.compile(rf" *{date}[ _-]*") for date in _DATES]


def _month(name: str) -> int:
    months = (n for n, names in enumerate(_MONTHS, 1) if name.startswith(tuple(names.split())))
    return next(months, 0)


def _form(shape: str, clock: re.Match[str], date: re.Match[str]) -> StampForm | None:
    words, digits = {}, {}
    for match in (clock, date):
        for name, text in match.groupdict().items():
            if text:
                words[name] = text
            if text and text[0] == "0":
                before = shape[: match.start(name)].count("0")
                digits[name] = range(before, before + len(text))
    month = _month(words.get("name", ""))
    if not {"hour", "year"} & digits.keys() or ("name" in words and not month):
        return None
    if ":" not in shape and "year" not in digits:
        return None
    zone = _ZONES.get(words.get("zone", ""), 0 if "sign" in words else None)
    return StampForm(digits, month, words.get("half", ""), zone, int(words.get("sign", "") + "1"))


@lru_cache(maxsize=4096)
def _shape_form(shape: str) -> StampForm | None:
    text = shape.lower().replace("\u202f", " ").replace("\xa0", " ").replace("'", " ")
    text = re.sub(_WEEKDAY, lambda match: " " * len(match[0]), text)
    clocks, dates = _patterns()
    for clock in filter(None, (pattern.search(text) for pattern in clocks)):
        rest = (text[: clock.start()] + " " * len(clock[0]) + text[clock.end() :]).replace(",", " ")
        for date in filter(None, (pattern.fullmatch(rest) for pattern in dates)):
            if form := _form(text, clock, date):
                return form
    return None


def stamp_form(cell: str) -> StampForm | None:
    """None if the cell is no date and no clock time. Bare digits such as 20240301 can be one."""
    shape = shape_of(cell)
    return _shape_form(shape) if len(shape) <= LONGEST and shape.count("0") > 2 else None


class Stamps(NamedTuple):
    """A column of stamps whose order of day and month is still open.

    `dates` are yyyymmdd, or the negative of aabbyyyy where they are written aa/bb/yyyy or aa/bb/yy,
    and 0 where there is none. `seconds` count from that day's midnight, in UTC if they are
    `zoned`, and are NaN for a cell that is not understood.
    """

    dates: NDArray[np.int32]
    seconds: FloatArray
    zoned: bool = False


def full_year(year: FloatArray | int) -> FloatArray:
    """Two digits stand for 1969 to 2068, as in POSIX."""
    return np.where(year < 100, year + np.where(year > 68, 1900, 2000), year)


def _dates(form: StampForm, field: dict[str, FloatArray]) -> FloatArray:
    year = field["year"]
    if "first" in field:
        return -((field["first"] * 100 + field["next"]) * 10_000 + year)
    if len(form.digits["year"]) == 2:
        year = full_year(year)
    return year * 10_000 + field.get("month", form.month) * 100 + field["day"]


def _seconds(form: StampForm, field: dict[str, FloatArray], minutes_first: bool) -> FloatArray:
    hour, minute = field["hour"], field["minute"]
    valid = minute < 60
    if form.half:
        valid &= hour <= 12
        hour = hour % 12 + (12 if form.half == "p" else 0)
    elif form.has_date:
        valid &= hour <= 24
    seconds = hour * 60 + minute
    if "second" in field:
        valid &= field["second"] <= 60
        seconds = seconds * 60 + field["second"]
    elif form.has_date or form.half or not (minutes_first or "fraction" in form.digits):
        seconds *= 60
    if "days" in field:
        seconds += 86_400 * field["days"]
    if form.zone is not None:
        offset = 3600 * field.get("zone_hour", 0) + 60 * field.get("zone_minute", 0)
        seconds -= 3600 * form.zone + form.sign * offset
    seconds[~valid] = np.nan
    return seconds


def _read_shape(shape: Shape, form: StampForm, stamps: Stamps, minutes_first: bool) -> None:
    places = {name: shape.places[span.start : span.stop] for name, span in form.digits.items()}
    names = [name for name in _FIELDS if name in places]
    field = dict(zip(names, integers(shape, [places[name] for name in names]), strict=True))
    rows = slice(None) if shape.rows.size == stamps.dates.size else shape.rows
    if form.has_date:
        stamps.dates[rows] = _dates(form, field)
    stamps.seconds[rows] = _seconds(form, field, minutes_first) if form.has_clock else 0.0
    if fraction := places.get("fraction", [])[:12]:
        stamps.seconds[rows] += integers(shape, [fraction])[0] / 10 ** len(fraction)


def _with_zeros(text: str, pattern: str) -> str:
    """110 as %H%M is ten past one, but strptime would read eleven o'clock."""
    words, codes = text.split(" "), pattern.split(" ")
    if len(words) != len(codes):
        return text
    sizes = (len(code) if code in ("%H%M", "%H%M%S") else 0 for code in codes)
    return " ".join(word.zfill(size) for word, size in zip(words, sizes, strict=True))


def _by_pattern(cells: Cells, pattern: str, stamps: Stamps) -> Stamps:
    zoned = False
    for text, rows in cells.distinct():
        with suppress(ValueError, re.error):
            moment = datetime.strptime(_with_zeros(text, pattern), pattern)
            midnight = moment.replace(hour=0, minute=0, second=0, microsecond=0)
            offset = moment.utcoffset()
            zoned |= offset is not None
            if re.search("%[djF]", pattern):
                stamps.dates[rows] = moment.year * 10_000 + moment.month * 100 + moment.day
            since = moment - midnight
            stamps.seconds[rows] = (since if offset is None else since - offset).total_seconds()
    return stamps._replace(zoned=zoned)


def read_stamps(cells: Cells, time_format: str | None) -> Stamps:
    """`time_format` is the reading option: "mm:ss" and a pattern of `strptime` matter here."""
    stamps = Stamps(np.zeros(len(cells), dtype=np.int32), np.full(len(cells), np.nan))
    if time_format and "%" in time_format:
        return _by_pattern(cells, time_format, stamps)
    zoned = False
    for shape in cells.shapes():
        if (form := stamp_form(shape.text)) is not None:
            _read_shape(shape, form, stamps, time_format == "mm:ss")
            zoned |= form.zone is not None
    return stamps._replace(zoned=zoned)


def one_after_another(parts: list[Stamps]) -> Stamps:
    dates = np.concatenate([np.zeros(0, np.int32), *(part.dates for part in parts)])
    seconds = np.concatenate([np.zeros(0), *(part.seconds for part in parts)])
    return Stamps(dates, seconds, any(part.zoned for part in parts))
