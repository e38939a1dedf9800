"""Stage 4. The name and the unit of each column, from the rows above the numbers."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from life2_tui.base.units import is_unit, is_usual_unit
from life2_tui.base.values import FloatArray
from life2_tui.files.numbers import is_number
from life2_tui.files.table import words
from life2_tui.files.times.units import time_heading, time_unit

_BRACKETED = re.compile(r"(.*?)[\s_]*(?:\(([^()]*(?:\([^()]*\)[^()]*)?)\)|\[([^\[\]]*)\])")
_FUNCTION = re.compile(r"[A-Za-z]\([Vvfxa]\)|(log|lg|ln)(10)? ?\(.*", re.IGNORECASE)
_SCALED = re.compile(
    r"(x ?|× ?)?(1/|10\^|10\*\*|1e\d|1000? |10[⁰¹²³⁴-⁹]).*|millions?|mio\.?|thousands?", re.I
)
_ANY_UNIT = re.compile(r"-|cycles|counts?|levels?|units?|.*[/^·*²³√%°].*", re.IGNORECASE)
_LONGEST_NAME = 200  # that is searched for a unit
_SUFFIX = re.compile(r"[\s_,/]+(?:in )?")
_TWO_LEVELS = re.compile(r"\('([^']*)', '([^']*)'\)")  # pandas' name for a column in Parquet
# Feed_mm_min is in mm a minute, so "min" counts only in brackets.
_AFTER_THE_UNIT = re.compile(r" ?\((avg|mean|std|min|max)\)$|_(avg|mean|std|max)$", re.I)
_WITHOUT_BRACKETS = re.compile(r"([^\W_]+)(?:\.\.|_)([A-Za-z]+)[._]$")  # "M (kNm)" in R, MATLAB
# After a name these are seldom units: Speed_N is the north boom, and Load_min a minimum.
_NO_SUFFIX = {"min", "in", "ft", "bar", "strain", "rad", "pa", "ms", "mn", "ns", "us", "ue", "kt"}


class Heading(NamedTuple):
    name: str = ""
    unit: str = ""

    def __str__(self) -> str:
        adds_unit = self.unit and not self.name.endswith(self.unit)
        return f"{self.name} ({self.unit})".strip() if adds_unit else self.name


def bare_unit(text: str) -> str:
    unit = text.strip()
    if (match := _BRACKETED.fullmatch(unit)) and not match[1]:
        unit = (match[2] or match[3] or "").strip()
    return "" if unit == "-" else unit


def _is_unit_in_brackets(name: str, text: str, square: bool) -> bool:
    if time_heading(name).says != "nothing" and time_unit(text):
        return True
    if _SCALED.fullmatch(text):
        return True
    if text[:1].isdigit() or text.lower() in ("min", "max"):
        return False
    if square or not text or _ANY_UNIT.fullmatch(text) or is_usual_unit(text):
        return True
    return len(text) < 40 and not re.fullmatch(r"[A-Za-z]\d*|.* .*", text) and is_unit(text)


def _suffix_unit(heading: str) -> str:
    """The unit of amplitude_ksi, "Stress, MPa" or "Max. % Strain"."""
    for separator in _SUFFIX.finditer(heading[:_LONGEST_NAME], 1):
        rest = heading[separator.end() :]
        plain = separator[0].strip() in (",", "in") or separator[0] == " / "
        doubtful = len(rest) < 2 or rest.lower() in _NO_SUFFIX or re.search(r"\d$|_", rest)
        if is_usual_unit(rest) and (plain or rest == "%" or "/" in rest or not doubtful):
            return "%" if "%" in rest else rest
    return "%" if re.search(r"(^|\s)%(\s|$)", heading) else ""


def name_and_unit(heading: str) -> Heading:
    """Of "Load (kN)", "Load [kN]" or "Load_kN". Only a unit is a unit: "Speed (80m)" is a name."""
    heading = " ".join(heading.replace("（", "(").replace("）", ")").split())
    if levels := _TWO_LEVELS.fullmatch(heading):
        heading = f"{levels[1]} ({levels[2]})"
    parsed = _with_unit_at_the_end(heading)
    if parsed.unit or len(heading) > _LONGEST_NAME:
        return parsed
    if statistic := _AFTER_THE_UNIT.search(heading, 1):
        return parsed._replace(unit=_with_unit_at_the_end(heading[: statistic.start()]).unit)
    mangled = _WITHOUT_BRACKETS.search(heading)
    if mangled and not is_usual_unit(mangled[1]):  # N_mm_ was N·mm or N/mm
        return parsed._replace(unit=_suffix_unit(f"{mangled[1]}_{mangled[2]}"))
    return parsed


def _with_unit_at_the_end(heading: str) -> Heading:
    match = _BRACKETED.fullmatch(heading) if heading.endswith((")", "]")) else None
    if match is None:
        return Heading(heading, _suffix_unit(heading))
    name, text = match[1], (match[2] or match[3] or "").strip()
    if _FUNCTION.fullmatch(heading) or not _is_unit_in_brackets(name, text, heading[-1] == "]"):
        return Heading(heading)
    return Heading(name, bare_unit(text))


def names_time(heading: str) -> bool:
    """Whether it surely does, with or without a unit."""
    return time_heading(*name_and_unit(heading)).says == "surely"


def fitted(cells: list[str], width: int, text: str = "") -> list[str] | None:
    """A row with one entry a column. Of `text` between blanks, each way to part it is tried."""
    ways = [cells]
    if text:
        ways += [
            re.split(r"\s{2,}|\t", text.strip()),
            re.split(r"\s+(?![(\[\s])(?![^(\[]*[)\]])", text.strip()),
            re.findall(r"\([^)]*\)|\[[^]]*\]|\S+", text),
        ]
    if re.fullmatch(r'("[^"]*" ?)+', text) and len(cells) == width - 1:
        ways.append(["", *cells])  # R has no heading above the names of its rows
    return next((way[:width] for way in ways if len(way) >= width and not any(way[width:])), None)


def is_units(cells: Sequence[str], names: Sequence[str]) -> bool:
    """Whether `cells` are the units of the row of `names`."""
    filled = [cell for cell in cells[:60] if cell]
    if not filled or words.UNIT_LABEL.fullmatch(filled[0]):
        return bool(filled)
    if words.is_processing(filled) and not time_unit(cells[0]):
        return False
    of_time = time_heading(names[0]).says == "surely" and cells[0] and words.is_unit_cell(cells[0])
    return bool(of_time) or 2 * sum(map(words.is_unit_cell, filled)) > len(filled)


def with_index_name(rows: dict[int, list[str]]) -> dict[int, list[str]]:
    """Under headings of two rows, pandas gives the name of the first column a row to itself."""
    if len(rows) < 3:
        return rows
    *above, names, units, index = rows
    if any(rows[index][1:]) or rows[names][0] or rows[units][0] or not all(rows[names][1:]):
        return rows
    return {line: rows[line] for line in above} | {
        names: [rows[index][0], *rows[names][1:]],
        units: rows[units],
    }


def heading_rows(rows: dict[int, list[str]]) -> tuple[int | None, int | None]:
    """The lines of the names and of the units, among the `rows` that fit the table, by line."""
    candidates = [line for line, cells in rows.items() if any(cells) and not words.is_rule(cells)]
    if not candidates:
        return None, None
    last = rows[candidates[-1]]
    if len(candidates) == 1:
        return candidates[0], None
    if len(last) == 1 and (words.is_processing(last) or words.UNIT_LABEL.fullmatch(last[0])):
        return candidates[-1], None  # a name such as Mean, below a title
    before = rows[candidates[-2]]
    if any(map(names_time, last[:2])) and not is_units(last, before):
        units_above = all(cell and words.is_unit_cell(cell) for cell in before)
        return candidates[-1], candidates[-2] if units_above else None
    texts = [line for line in candidates if not any(map(is_number, rows[line][:30]))]
    full = [line for line in texts if 2 * sum(map(bool, rows[line])) >= len(last)]
    for units in reversed(texts[-3:]):
        before_units = [n for n in full if n < units]
        above = [n for n in before_units if not words.is_processing(rows[n])] or before_units
        # A row of descriptions may stand between the names and their units.
        timed = [n for n in above[-2:] if time_heading(rows[n][0]).says == "surely"]
        if above and is_units(rows[units], rows[above[-1]]):
            return timed[0] if timed else above[-1], units
    names = [line for line in full if not words.is_processing(rows[line])]
    if len(last) > 2 and texts[-1:] != candidates[-1:] and not (names and all(rows[names[-1]][1:])):
        return candidates[-1], None  # headings that are numbers, below a title
    return (names or texts or candidates)[-1], None


def headings_of(names: Sequence[str], units: Sequence[str]) -> list[Heading]:
    headings = []
    for name, unit in zip(names, units, strict=True):
        only_name_has_unit = not bare_unit(unit) and name.endswith((")", "]"))
        is_processing = words.is_processing([unit]) and not time_unit(unit)
        if unit and not (words.UNIT_LABEL.fullmatch(unit) or only_name_has_unit or is_processing):
            headings.append(Heading(" ".join(name.split()), bare_unit(unit)))
        else:
            headings.append(name_and_unit(name))
    return headings


_LOGARITHM = re.compile(r"(?<![a-z])(log ?_?10|log|lg|ln)(?![a-z]{2})", re.IGNORECASE)
_POWER = re.compile(r"(?:x ?|× ?)?(?:10(?:\^|\*\*)|1e)([+-]?\d{1,2})\s*(.*)", re.IGNORECASE)
_WORDS = {r"millions?|mio\.?": "1e6", r"thousands?|1000": "1e3"}
_IN_A_NAME = {
    r"(?i:(?<![a-z])(million|mio\b|megacyc))|\bM ?[cC]ycles": 1e6,
    r"(?i)(?<![a-z])(thousand|tsd\b|k ?cycles|kilocyc)": 1e3,
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def power_of_ten(unit: str) -> tuple[float, str]:
    """The factor and the rest of a unit such as "10^6 cycles" or "millions"."""
    text = re.sub(r"10(?=[⁰¹²³⁴-⁹⁻])", "10^", unit).translate(_SUPERSCRIPTS)
    for word, power in _WORDS.items():
        text = re.sub(rf"(?i)^(x ?|× ?)?({word})(?![\w])", power, text)
    match = _POWER.fullmatch(text)
    return (10.0 ** int(match[1]), match[2]) if match else (1.0, unit)


def plain_numbers(heading: Heading, values: FloatArray) -> tuple[FloatArray, str, list[str]]:
    """`values` without what `heading` has done to them, their unit, and in words what that was."""
    factor, unit = power_of_ten(heading.unit)
    name, steps = heading.name, []
    if match := _LOGARITHM.search(f"{name} {unit}"):
        with np.errstate(over="ignore"):
            values = np.power(math.e if match[1].lower() == "ln" else 10.0, values)
        unit = "" if _LOGARITHM.search(unit) else unit
        steps.append("its logarithm undone")
    for pattern, size in _IN_A_NAME.items():
        if factor == 1 and re.search(pattern, f"{name} {unit}"):
            factor = size
    if factor != 1:
        values = values * factor
        steps.append(f"multiplied by {factor:g}")
    if re.search(r"(?i)reversals|(?<![\w.])2 ?n_?f?\b", f"{name} {unit}"):
        values, unit = values / 2, ""
        steps.append("two reversals to a cycle")
    return values, unit, steps
