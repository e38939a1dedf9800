"""The reading options, which settle what a file cannot. All front ends share them."""

import difflib
import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten
from life2_tui.files.numbers import Mark, to_number
from life2_tui.files.times.units import SECONDS, time_unit

NONE = "none"  # as a time column or a gap marker: the file has none
DATE_ORDERS = ("day-first", "month-first", "year-first")
SHORT_CLOCKS = ("hh:mm", "mm:ss")


def _text(value: object) -> str:
    if not (text := str(value).strip()):
        raise InputError("a value")
    return text


def _line(value: object) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", str(value).strip()):
        raise InputError("the number of a line, or 0 for none")
    return int(str(value))


def _mark(value: object) -> str:
    marks = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
    if (mark := marks.get(str(value).strip().lower())) is None:
        raise InputError("point or comma")
    return mark


def _time_format(value: object) -> str:
    text = str(value).strip()
    if text.lower() in (*DATE_ORDERS, *SHORT_CLOCKS):
        return text.lower()
    if "%" not in text:
        words = ", ".join((*DATE_ORDERS, *SHORT_CLOCKS))
        raise InputError(f"{words} or a pattern such as %d.%m.%Y %H:%M")
    return text


def _time_unit(value: object) -> str:
    if (unit := time_unit(str(value))) is None:
        raise InputError(f"one of {', '.join(SECONDS)}")
    return unit


def _rate(value: object) -> float:
    rate = to_number(str(value).lower().removesuffix("hz"), ".")
    if rate is None or not 1e-9 <= rate <= 1e12:
        raise InputError("the samples a second, from 1e-9 to 1e12")
    return rate


def _each(value: object) -> list[object]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _markers(value: object) -> tuple[str, ...]:
    items = [_text(item) for item in _each(value)]
    if any(re.fullmatch(r"[+-]?\d+,\d{1,2}", item) for item in items):
        raise InputError("a number with a decimal point, or the option once for each marker")
    markers = (word.strip() for word in ",".join(items).split(","))
    return tuple(marker for marker in markers if marker and marker.lower() != NONE)


def _conditions(value: object) -> tuple[tuple[str, str], ...]:
    conditions = []
    for item in value.items() if isinstance(value, Mapping) else _each(value):
        pair = item.split("=", 1) if isinstance(item, str) else _each(item)
        if len(pair) != 2 or not str(pair[0]).strip():
            raise InputError("COLUMN=VALUE")
        conditions.append((str(pair[0]).strip(), str(pair[1]).strip()))
    return tuple(conditions)


_PARSERS: dict[str, Callable[[object], Any]] = {
    "sheet": _text,
    "heading_row": _line,
    "decimal": _mark,
    "time_column": _text,
    "time_format": _time_format,
    "time_unit": _time_unit,
    "sample_rate": _rate,
    "gaps": _markers,
    "where": _conditions,
}
OPTION_NAMES = tuple(_PARSERS)
_FLAG = re.compile(r"(?:^|\s+)--([a-z][a-z-]*)(?:=|\s+|$)")


def flag(option: str) -> str:
    return f"--{option.replace('_', '-')}"


def quoted(value: str) -> str:
    """`value` as it would be typed after a flag."""
    return value if re.fullmatch(r"[\w.,:=+/#%-]+", value) else f'"{value}"'


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a matter to the file. `open_loads` explains each option."""

    sheet: str | None = None
    heading_row: int | None = None
    decimal: Mark | None = None
    time_column: str | None = None
    time_format: str | None = None
    time_unit: str | None = None
    sample_rate: float | None = None
    gaps: tuple[str, ...] | None = None
    where: tuple[tuple[str, str], ...] | None = None

    def adding(self, **values: object) -> Self:
        """With `values` as a person or a script gives them. Markers and conditions add up."""
        options = self
        for name, value in values.items():
            if name not in _PARSERS:
                near = difflib.get_close_matches(name, OPTION_NAMES, 1) or OPTION_NAMES
                known = ", ".join(map(flag, near))
                raise InputError(f"there is no reading option {flag(shorten(name))}; try {known}")
            if value is None:
                continue
            try:
                parsed = _PARSERS[name](value)
            except InputError as error:
                given = shorten(str(value))
                raise InputError(f'{flag(name)} takes {error}, not "{given}"') from None
            if isinstance(parsed, tuple):
                parsed = tuple(dict.fromkeys((*(getattr(options, name) or ()), *parsed)))
            options = replace(options, **{name: parsed})
        return options

    def adding_flags(self, text: str) -> Self:
        """With the options in `text`, which is written as on a command line."""
        _, *words = _FLAG.split(text)
        options = self
        for name, value in zip(words[::2], words[1::2], strict=True):
            bare = re.sub(r"""^(["'])(.*)\1$""", r"\2", value.strip())
            options = options.adding(**{name.replace("-", "_"): bare})
        return options

    @property
    def given(self) -> list[str]:
        """The names of the options that are set."""
        return [name for name in OPTION_NAMES if getattr(self, name) is not None]

    @property
    def flags(self) -> str:
        """The options as on a command line."""
        words = []
        for name, given in self.keywords.items():
            values = _each(given)
            if name == "decimal":
                values = ["point" if self.decimal == "." else "comma"]
            words += [f"{flag(name)} {quoted(str(value))}" for value in values]
        return " ".join(words)

    @property
    def keywords(self) -> dict[str, object]:
        """The options as `adding` takes them."""
        values: dict[str, object] = {name: getattr(self, name) for name in self.given}
        if self.where:
            values["where"] = ["=".join(condition) for condition in self.where]
        if self.gaps is not None:
            values["gaps"] = list(self.gaps or [NONE])
        return values

    def filters_by(self, column: str) -> bool:
        """Whether `where` has a condition on the column of that name."""
        return any(name.casefold() == column.casefold() for name, _ in self.where or ())

    @property
    def gap_numbers(self) -> tuple[float, ...]:
        numbers = (to_number(marker, ".") for marker in self.gaps or ())
        return tuple(number for number in numbers if number is not None and math.isfinite(number))


NO_OPTIONS = ReadOptions()


def split_flags(text: str) -> tuple[str, str]:
    """The file names at the start of an answer, and the reading options after them."""
    match = _FLAG.search(text)
    return (text, "") if match is None else (text[: match.start()], text[match.start() :].strip())
