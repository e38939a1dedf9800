"""Numbers as people, spreadsheets and Fortran write them."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten

Mark = Literal[".", ","]

SPREADSHEET_ERROR = r"#(N/[ABD]|NV\b|I/T\b|SAKNAS|[A-Z/0]+[!?])"  # with #N/A in other languages
_GAP = re.compile(
    r"|[+-]?(nan(\(ind\))?|inf|infinity|1[.,]#(qnan|ind|inf)\d*)|#?n/?a|n\.a\.|nat|<na>|null|none"
    rf"|-+|\*+|#+|{SPREADSHEET_ERROR}",
    re.IGNORECASE,
)
_CLEAN = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_EXPONENT = r"(?:[eEdD](?P<power>[+-]?[0-9]+)|(?P<bare>[+-][0-9]{3}))?"


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '’][0-9]{{3}})+"
    return re.compile(rf"(?P<sign>[+-]?)(?P<whole>{whole})(?:[{mark}](?P<part>[0-9]*))?{_EXPONENT}")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " "})
_PLAIN |= str.maketrans("０１２３４５６７８９．－", "0123456789.-")  # type: ignore[arg-type]


def _match(cell: str, mark: Mark) -> re.Match[str] | None:
    match = _PATTERNS[mark].fullmatch(cell.translate(_PLAIN).strip().removeprefix("'"))
    if match is None or not (match["whole"] or match["part"]):
        return None
    if match["bare"] and not match["part"]:  # 1.234-100 is Fortran; 12-100 is a label
        return None
    return match


def to_number(cell: str, mark: Mark) -> float | None:
    """The finite number in `cell` with this decimal mark, or None."""
    if mark == "." and _CLEAN.fullmatch(cell):
        value = float(cell)
    elif match := _match(cell, mark):
        whole, power = re.sub(r"\D", "", match["whole"]), match["power"] or match["bare"] or 0
        value = float(f"{match['sign']}0{whole}.{match['part'] or 0}e{power}")
    else:
        return None
    return value if math.isfinite(value) else None


class NumberForm(NamedTuple):
    """How many `digits` stand before the exponent, and how many of them are `decimals`."""

    negative: bool
    digits: int
    decimals: int
    power_digits: int
    power_sign: int
    grouped: bool


@lru_cache(maxsize=4096)
def number_form(shape: str, mark: Mark) -> NumberForm | None:
    """What the digits of a number mean, from its `shape`, in which each of them is a 0."""
    has_other_digits = any(sign.isdigit() and sign != "0" for sign in shape)  # full-width ones
    match = _match(shape.replace("0", "1"), mark)
    if has_other_digits or match is None:
        return None
    whole, part, power = match["whole"], match["part"] or "", match["power"] or match["bare"] or ""
    return NumberForm(
        negative=match["sign"] == "-",
        digits=(whole + part).count("1"),
        decimals=len(part),
        power_digits=power.count("1"),
        power_sign=-1 if power.startswith("-") else 1,
        grouped=whole.count("1") < len(whole),
    )


def is_number(cell: str) -> bool:
    return to_number(cell, ".") is not None or to_number(cell, ",") is not None


def is_gap(cell: str) -> bool:
    """Whether the cell is empty or holds a usual sign for a missing value."""
    return _GAP.fullmatch(cell.strip()) is not None


def decimal_mark(cells: Iterable[str]) -> Mark | None:
    """The mark that the first unambiguous cell shows, or None if there is no such cell."""
    for cell in cells:
        if "," in cell or "." in cell:
            point, comma = to_number(cell, "."), to_number(cell, ",")
            if (point is None) != (comma is None):
                return "," if point is None else "."
    return None


def parse_number(cell: str, mark: Mark | None = None) -> float:
    """The number in a cell or a typed answer. Without a `mark`, 1,234 is refused as ambiguous."""
    point, comma = to_number(cell, "."), to_number(cell, ",")
    if mark is None and "," in cell and point is not None and comma is not None:
        raise InputError(
            f'"{cell}" could be {comma:g} or {point:g}; write a decimal point and no separators'
        )
    value = {".": point, ",": comma, None: comma if point is None else point}[mark]
    if value is not None:
        return value
    if not cell.strip():
        raise InputError("a number is missing")
    if point is not None or comma is not None:
        others = "commas" if mark == "," else "points"
        raise InputError(f'"{shorten(cell)}" does not fit the other numbers\' decimal {others}')
    wanted = "finite number" if is_gap(cell) else "number"
    raise InputError(f'"{shorten(cell)}" is not a {wanted}')
