"""Fitting the headed columns of a file or a pasted block to those that a question asks for."""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import InputError
from life2_tui.base.text import short_exponent, shorten
from life2_tui.base.units import is_usual_unit, known_factor, unit_factor
from life2_tui.dialogue.questions import ANY, Bounds, as_answer
from life2_tui.files.numbers import to_number
from life2_tui.files.table.headings import Heading, plain_numbers

TextRows = list[list[str]]

_LOG = r"^(log\w*? ?\(?|l[gn] ?\(?)?"
_STRESS_SYMBOL = r"(s|σ|sig|sigma|ε|eps)"
_RANGE = (
    r"range|schwingbreite|(doppel|double.?)amp|peak.to.(peak|valley)|\bp(k)?.?p(k)?\b"
    rf"|{_LOG}((δ|∆|d|delta) ?{_STRESS_SYMBOL}|s ?r|2 ?{_STRESS_SYMBOL} ?a)\b"
)
_AMPLITUDE = rf"\bamp|amplitude|alternating|{_LOG}({_STRESS_SYMBOL}|m) ?a\b"
# For a word in the name of a question's column, the headings that speak of the same.
_SYNONYMS = {
    "cycles": rf"{_LOG}2? ?n ?f?\b|cycles|life|lastspiel|schwingspiel|zyklen|count|reversals",
    "stress": rf"^(?!.*(ratio|concentr|intensity)).*(stress|spannung|contrainte|strain|{_RANGE}"
    rf"|{_AMPLITUDE}|{_LOG}{_STRESS_SYMBOL} ?(max)?\b)",
    "amplitude": f"{_AMPLITUDE}|{_RANGE}",
    "range": f"{_AMPLITUDE}|{_RANGE}",
    "peak": r"peak|max",
    "wind": r"^(v|u|ws)\b|wind|speed|geschwindigkeit",
    "c(v)": r"c\(v\)|exceed|probab",
    "ratio": r"^r\b|ratio\b",
    "δk": rf"{_LOG}(δ|∆|d|delta) ?k|intensity",
    "da/dn": r"da ?/? ?dn|rate|growth",
    "rms": r"rms|std|sigma|σ",
    "angle": r"angle|theta|θ|winkel",
    "turbulence": r"^(ti|i)$|turb",
    "mean": r"mean|mittel|^[smσ] ?m\b",
    "cov": r"\bc\.?o\.?v|variation",
    "skewness": r"skew",
    "rate": r"rate|freq|^f\b",
    "station": r"station|radius|span|^[rz]\b",
    "crack": r"^a\b|crack|length|depth",
    "shape": r"^[yf]\b|shape|geometr",
    "channel": r"channel|name",
}
_ROOT = re.compile(r"(\w+?)[ *·.-]*(?:(?:√|sqrt) ?\(?(\w+)\)?|(m|mm|in)\^?\(?(?:0?\.5|1/2|½)\)?)")
_PER_CYCLE = re.compile(r" ?(/|per) ?cyc\w*", re.IGNORECASE)


class Column(NamedTuple):
    """`bounds` is None for a column of text."""

    name: str
    bounds: Bounds | None = ANY

    @property
    def heading(self) -> Heading:
        match = re.fullmatch(r"(.*?) \((.*)\)", self.name)
        return Heading(match[1], match[2]) if match else Heading(self.name)


def _folded(heading: Heading) -> str:
    return heading.name.lower().replace("_", " ")


def _likeness(heading: Heading, asked: Heading) -> float:
    name = _folded(heading)
    words = re.findall(r"c\(v\)|da/dn|δk|[a-z]{3,}", _folded(asked))
    score = sum(re.search(_SYNONYMS.get(word, rf"\b{word}"), name) is not None for word in words)
    fits = heading.unit and asked.unit and known_factor(heading.unit, asked.unit) is not None
    return score + (0.5 if fits else 0.0)


def _unit_factor(unit: str, asked: Heading) -> float:
    if not asked.unit:
        if unit == "%" and not re.search("stress|strain|mean|amplitude", _folded(asked)):
            return 0.01
        if is_usual_unit(unit) and "cycles" in _folded(asked):
            raise InputError(f"cycles are not in {unit}")
        return 1.0
    given, wanted = _ROOT.fullmatch(unit), _ROOT.fullmatch(asked.unit)
    if given and wanted:
        lengths = given[2] or given[3], wanted[2] or wanted[3]
        return unit_factor(given[1], wanted[1]) * math.sqrt(unit_factor(*lengths))
    return unit_factor(_PER_CYCLE.sub("", unit), _PER_CYCLE.sub("", asked.unit))


def _measure(heading: Heading) -> str:
    name = _folded(heading)
    if re.search(r"half.range|semi.range", name):
        return "amplitude"
    if re.search(_RANGE, name):
        return "range"
    return "amplitude" if re.search(_AMPLITUDE, name) else ""


def _maximum_caveats(heading: Heading, column: Column) -> list[Caveat]:
    measure = _measure(column.heading)
    if _measure(heading) or not measure or not re.search(r"max|peak", _folded(heading)):
        return []
    text = (
        f'"{heading}" is a maximum, but was taken as the {measure}. At R = −1 it is the amplitude.'
    )
    return [Caveat.warning(text, "maximum")]


def _converted(cells: list[str], heading: Heading, column: Column) -> tuple[list[str], list[str]]:
    """The cells as the question wants them, and in words what was done to them."""
    asked = column.heading
    values = np.array([to_number(cell, ".") for cell in cells], dtype=np.float64)
    values, unit, steps = plain_numbers(heading, values)
    try:
        factor = _unit_factor(unit, asked)
    except InputError as error:
        cause = f'a column is headed "{heading}", but "{column.name}" is asked for: {error}'
        raise InputError(cause) from None
    if factor != 1:
        steps.append(f"converted from {unit}")
    if {_measure(heading), _measure(asked)} == {"range", "amplitude"}:
        halved = _measure(heading) == "range"
        factor *= 0.5 if halved else 2.0
        steps.append("ranges halved" if halved else "amplitudes doubled")
    if steps:
        pairs = zip(cells, (values * factor).tolist(), strict=True)
        cells = [str(as_answer(value)) if math.isfinite(value) else cell for cell, value in pairs]
    return cells, steps


def _matched(headings: dict[int, Heading], columns: Sequence[Column]) -> dict[int, int]:
    """For each column of the question that a heading speaks of, the place of that heading."""
    scores = {}
    for asked, column in enumerate(columns):
        for place, heading in headings.items():
            scores[asked, place] = _likeness(heading, column.heading)
    places: dict[int, int] = {}
    for (asked, place), score in sorted(scores.items(), key=lambda item: -item[1]):
        if score and asked not in places and place not in places.values():
            places[asked] = place
    return places


def _echo(column: Column, origin: str, cells: list[str], steps: list[str]) -> str:
    ends = (to_number(cell, ".") for cell in (cells[0], cells[-1]))
    first, last = ("?" if end is None else short_exponent(f"{end:.5g}") for end in ends)
    span = "" if column.bounds is None else f": {first} to {last}"
    return f"{column.name} is {', '.join([origin, *steps])}{span}"


def arranged(
    cells: TextRows, headings: Sequence[Heading], columns: Sequence[Column]
) -> tuple[TextRows, list[Caveat]]:
    """The cells in the question's order, units and measure, and how each column was understood."""
    by_column = [list(column) for column in zip_longest(*cells, fillvalue="")]
    given = {
        place: headings[place] if place < len(headings) else Heading()
        for place, column_cells in enumerate(by_column)
        if any(column_cells)
    }
    places = _matched(given, columns)
    missing = [asked for asked in range(len(columns)) if asked not in places]
    free = [place for place in given if place not in places.values()]
    if missing and len(free) != len(missing):  # no telling which is which, so the user must see all
        named = [heading for heading in given.values() if heading.name]
        names = ", ".join(f'"{shorten(str(heading))}"' for heading in named)
        if not names:
            return cells, []
        lacking = " and ".join(f'"{columns[asked].name}"' for asked in missing)
        raise InputError(f"none of the headings {names} is known to mean {lacking}")
    places |= dict(zip(missing, free, strict=False))
    taken, echoes, doubts = [], [], []
    for asked, column in enumerate(columns):
        place = places[asked]
        heading, column_cells = given[place], by_column[place]
        steps: list[str] = []
        if column.bounds is not None:
            column_cells, steps = _converted(column_cells, heading, column)
        origin = f'"{shorten(str(heading))}"' if heading.name else f"column {place + 1}"
        if asked in missing and heading.name:
            origin += " by its place"
        taken.append(column_cells)
        echoes.append(_echo(column, origin, column_cells, steps))
        doubts += _maximum_caveats(heading, column)
    if unused := [given[place].name or f"column {place + 1}" for place in free[len(missing) :]]:
        echoes.append(f"Not used: {shorten(', '.join(unused), 60)}")
    note = Caveat.note(f"{len(cells)} row(s). {'. '.join(echoes)}.", "table as understood")
    return [list(row) for row in zip(*taken, strict=True)], [note, *doubts]
