"""Units of time, and the headings that announce a time."""

import re
from typing import Literal, NamedTuple

SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86_400.0}
_SPELLINGS = {
    "s": "s sec secs second seconds sek sekunde sekunden sekunder secondes",
    "ms": "ms msec msecs millis millisec millisecond milliseconds millisekunden millisekunder",
    "us": "us µs μs usec µsec μsec micros microsecond microseconds",
    "ns": "ns nsec nanos nanosecond nanoseconds",
    "min": "min mins minute minutes minuten minutter",
    "h": "h hr hrs hour hours stunden heures",
    "d": "d day days tage dage jours",
}
_UNITS = {spelling: unit for unit, text in _SPELLINGS.items() for spelling in text.split()}
_STAMP_WORDS = {"timestamp", "timestamps", "stamp", "datetime", "date", "datum", "dato", "fecha"}
_STAMP_WORDS |= {"zeitstempel", "tidsstempel", "epoch", "unix", "unixtime", "posix", "utc", "ts"}
_TIME_WORDS = {"time", "times", "elapsed", "zeit", "uhrzeit", "tid", "tijd", "temps", "heure"}
_TIME_WORDS |= {"tiempo", "hora", "tempo", "aika", "czas", "tout", "simtime", "时间", "時間"}
_QUALIFIERS = {"rel", "relative", "abs", "absolute", "sim", "simulation", "test", "local", "gmt"}
_QUALIFIERS |= {"in", "since", "from", "start", "of", "and", "sample", "scan", "log", "logger"}
_QUALIFIERS |= {"measurement", "record", "system", "excel", "serial", "x", "axis", "vector", "col"}
_QUALIFIERS |= {"hh", "mm", "ss", "dd", "yy", "yyyy", "hhmm", "hhmmss", "yyyymmdd"}


def time_unit(text: str) -> str | None:
    """The key in `SECONDS` of a spelling. "seconds since 1970" is one, too."""
    return _UNITS.get(text.lower().strip(" .").partition(" since ")[0])


def words_of(heading: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[A-Z]{2})", " ", heading)
    return re.findall(r"[^\W_]+", re.sub(r"(?i)(?<=time)(?=\d)", " ", parted).lower())


class TimeHeading(NamedTuple):
    """What a heading says of time.

    "surely" is a name of time, "perhaps" one that other quantities have too, such as T, and
    "mentions" has time among other words. `unit` is "" if none is given, and None if it is no
    unit of time. A `stamp` may count days or milliseconds as well as seconds.
    """

    says: Literal["surely", "perhaps", "mentions", "nothing"]
    unit: str | None
    stamp: bool


def time_heading(name: str, unit: str = "") -> TimeHeading:
    words = words_of(name)
    unit_words = [word for word in words if word in _UNITS]
    stamp = not _STAMP_WORDS.isdisjoint([*words, unit.lower()])
    known = _STAMP_WORDS | _TIME_WORDS | _QUALIFIERS | _UNITS.keys() | {"t"}
    if unit and unit.lower() not in _STAMP_WORDS:
        unit_key = time_unit(unit)
    else:
        unit_key = _UNITS[unit_words[-1]] if unit_words else ""
    numbered = bool(words) and words[-1].isdigit()  # as the second of several is
    alone = all(word in known for word in (words[:-1] if numbered else words))
    if not (_STAMP_WORDS | _TIME_WORDS).isdisjoint(words):
        return TimeHeading("surely" if alone else "mentions", unit_key, stamp)
    if alone and "t" in words and unit_key is not None and not numbered:
        return TimeHeading("surely" if unit_key or name == "t" else "perhaps", unit_key, stamp)
    only_unit = words in (["s"], ["sec"], ["ms"])
    if unit_key and (unit or only_unit or (alone and len(unit_words[-1]) > 3)):
        return TimeHeading("perhaps", unit_key, stamp)
    return TimeHeading("nothing", unit_key, stamp)
