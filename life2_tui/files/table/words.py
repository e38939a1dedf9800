"""What a single cell or row can be: a value, a label of a summary, a rule, a row of units."""

import re
from collections.abc import Sequence
from typing import Literal

from life2_tui.base.units import is_usual_unit
from life2_tui.files.numbers import is_gap, is_number
from life2_tui.files.times.stamps import stamp_form
from life2_tui.files.times.units import time_unit

Kind = Literal["number", "stamp", "gap", "text"]

_STATISTIC = (
    r"(sub|grand )?totals?|sums?|summe|somme|gesamt|i alt|means?|mittel(wert)?|moyenne|av(era)?ge?"
    r"|average|median|max(imum)?|min(imum)?|st(d|andard)?[. _]*(dev(iation)?)|std|sd|sigma|stabw"
    r"|standardabweichung|var(iance)?|cov|rms|range|count|anzahl|summary|statistics|\d\d%"
    r"|(gesamt)?ergebnis|durchschnitt|gennemsnit|middel(værdi)?|hovedtotal|medel(värde)?|summ?a"
    r"|(eind)?totaal|gemiddelde|totale|total g[eé]n[eé]ral|promedio|écart.type"
)
_SUMMARY = re.compile(rf"({_STATISTIC})\.?( ?values?)?[ :=]*", re.I)
_SUMMARY_WITHIN = re.compile(rf"(?<![a-z])({_STATISTIC})(?![a-z])", re.I)
_SETTING = re.compile(r"(gain|offset|scale|slope|factor|zero|calib|sensitiv|height|serial)", re.I)
_PROCESSING = re.compile(r"smp|sample|avg|mean|max|min|std|sd|tot|wvc|tmx|tmn|inst|raw", re.I)
_MISTYPED = re.compile(r"[+-]?\.?\d\S*|[<>≥] ?\d\S*")
_CLOSING = re.compile(r"end\b|eof\b|\W*end\W*$|[a-z]\S* [a-z(]", re.I)
_ROW_COUNT = re.compile(r"\(?\d[\d,.]* (rows?|lines|samples|records|points|values|scans)\b", re.I)
_ODD_UNIT = re.compile(
    r"-|ts|rn|utc|yr|mo|dy|mn|cycles|counts|invalid|unitless|[^\s/]{1,8}/[^\s/]{1,8}", re.I
)
_STAMP_PATTERN = re.compile(r"[ymdhs]{1,4}([-/.: ][ymdhsf]{1,4})+", re.I)
UNIT_LABEL = re.compile(r"(units?|einheit(en)?|unités?|enhed)\W*", re.I)


def kind_of(cell: str) -> Kind:
    if is_number(cell.removesuffix("%")):
        return "number"
    if is_gap(cell) or cell.lower().startswith("static"):  # a test that has no R, or no cycles
        return "gap"
    return "stamp" if stamp_form(cell) else "text"


def is_value(cell: str) -> bool:
    return kind_of(cell) in ("number", "stamp")


def has_values(cells: Sequence[str]) -> bool:
    """Only the first cells that are filled are looked at."""
    return any(map(is_value, [cell for cell in cells[:200] if cell][:30]))


def is_mistyped(cell: str) -> bool:
    """Whether it starts as a number does."""
    return _MISTYPED.fullmatch(cell) is not None


def is_summary(cell: str) -> bool:
    """Whether it is the name of a statistic and nothing more."""
    return _SUMMARY.fullmatch(cell) is not None


def is_subtotal(cell: str) -> bool:
    """Whether it ends in the name of a statistic, as a spreadsheet's "T01 Total" does."""
    return is_summary(cell.rpartition(" ")[2])


def mentions_summary(cell: str) -> bool:
    return _SUMMARY_WITHIN.search(cell) is not None


def is_setting(cell: str) -> bool:
    return _SETTING.match(cell) is not None


def is_closing(text: str) -> bool:
    """Whether it reads as the last words of a file, and not as a spoilt number."""
    return _CLOSING.match(text) is not None or mentions_summary(text)


def counts_rows(text: str) -> bool:
    return _ROW_COUNT.match(text) is not None


def is_rule(cells: Sequence[str]) -> bool:
    text = "".join(cells)
    return len(text) > 2 and set(text) <= set("-=_*#+| ")


def is_processing(cells: Sequence[str]) -> bool:
    """A logger's row that says how each column was sampled."""
    return all(_PROCESSING.fullmatch(cell) for cell in cells if cell)


def is_unit_cell(cell: str) -> bool:
    if (cell[0], cell[-1]) in (("(", ")"), ("[", "]")):
        return True
    odd = _ODD_UNIT.fullmatch(cell) or _STAMP_PATTERN.fullmatch(cell)
    return bool(odd or time_unit(cell) or is_usual_unit(cell))
