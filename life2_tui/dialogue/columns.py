"""Fitting the headed columns of a file or a pasted block to those that a question asks for."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from life2_tui.dialogue.questions import ANY, Bounds
from life2_tui.engine.errors import InputError
from life2_tui.engine.units import unit_factor
from life2_tui.files.layout import name_and_unit

TextRows = list[list[str]]

_MEASURES = {"range", "amplitude"}


class Column(NamedTuple):
    """`bounds` is None for a column of text."""

    name: str
    bounds: Bounds | None = ANY


def _words(text: str) -> set[str]:
    return set(re.findall(r"[a-z]{4,}|c\(v\)|da/dn", text.lower()))


def _check(heading: tuple[str, str], column: Column) -> None:
    (name, unit), (asked, asked_unit) = heading, name_and_unit(column.name)
    try:
        other_unit = unit_factor(unit, asked_unit) != 1
    except InputError:
        other_unit = "√" not in asked_unit and "/cycle" not in asked_unit  # spelt in many ways
    if other_unit or len((_words(name) | _words(asked)) & _MEASURES) > 1:
        text = f"{name} ({unit})" if unit else name
        raise InputError(f'a column is headed "{text}", but "{column.name}" is asked for')


def arranged(
    cells: TextRows, headings: Sequence[tuple[str, str]], columns: Sequence[Column]
) -> tuple[TextRows, list[str]]:
    """The cells in the question's order, and a note if that is not the order they came in.

    A heading in another unit, or of ranges where amplitudes are asked for, is refused.
    """
    if not any(name for name, _ in headings):
        return cells, []
    free = [
        i
        for i, (name, _) in enumerate(headings)
        if name or any(any(row[i : i + 1]) for row in cells)
    ]
    shared = {
        (j, i): len(_words(c.name) & _words(headings[i][0]))
        for j, c in enumerate(columns)
        for i in free
    }
    found: dict[int, int] = {}
    for (j, i), count in sorted(shared.items(), key=lambda item: -item[1]):
        if count and j not in found and i in free:
            found[j] = free.pop(free.index(i))
    missing = [j for j in range(len(columns)) if j not in found]
    if missing and len(free) != len(missing):  # no telling which is which, so the user must see all
        found = {j: j for j in range(min(len(columns), len(headings)))}
        order = list(range(max(map(len, cells), default=0)))
    else:
        found |= dict(zip(missing, free, strict=False))
        order = [found[j] for j in range(len(columns))]
    for j, i in found.items():
        _check(headings[i], columns[j])
    if order == list(range(len(order))) and len(order) >= len(headings):
        return cells, []
    note = (
        "The columns taken are "
        f"{', '.join(headings[i][0] or '(unnamed)' for i in order if i < len(headings))}."
    )
    return [["".join(row[i : i + 1]) for i in order] for row in cells], [note]
