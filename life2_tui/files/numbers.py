"""Numbers as people, spreadsheets and Fortran write them."""

import math
import re
from collections.abc import Iterable
from typing import Literal

from life2_tui.engine.errors import InputError
from life2_tui.text import shorten

Mark = Literal[".", ","]

_GAP = re.compile(
    r"|[+-]?(nan|inf|infinity)|#?n/?a|null|none|-+|\*+|#+|#[a-z/0]+[!?]", re.IGNORECASE
)
_EXPONENT = r"(?:[eEdD](?P<power>[+-]?[0-9]+)|(?P<bare>[+-][0-9]{3}))?"


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '’][0-9]{{3}})+"
    return re.compile(rf"(?P<sign>[+-]?)(?P<whole>{whole})(?:[{mark}](?P<part>[0-9]*))?{_EXPONENT}")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " "})
_PLAIN |= str.maketrans("０１２３４５６７８９．－", "0123456789.-")  # type: ignore[arg-type]


def to_number(cell: str, mark: Mark) -> float | None:
    """The finite number in `cell` with this decimal mark, or None."""
    match = _PATTERNS[mark].fullmatch(cell.translate(_PLAIN).strip().removeprefix("'"))
    if match is None or not (match["whole"] or match["part"]):
        return None
    if match["bare"] and not match["part"]:  # 1.234-100 is Fortran; 12-100 is a label
        return None
    whole, power = re.sub(r"\D", "", match["whole"]), match["power"] or match["bare"] or 0
    value = float(f"{match['sign']}0{whole}.{match['part'] or 0}e{power}")
    return value if math.isfinite(value) else None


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
