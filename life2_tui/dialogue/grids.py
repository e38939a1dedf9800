"""Questions whose answer is a table. The answer is text, one row a line, like any other."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.values import FloatArray
from life2_tui.dialogue.arithmetic import typed_number
from life2_tui.dialogue.columns import Column, TextRows
from life2_tui.dialogue.imports import CORNER, limited, pasted_cells, used_width, with_corner
from life2_tui.dialogue.questions import ANY, Bounds, Question, as_answer
from life2_tui.files.numbers import decimal_mark, parse_number
from life2_tui.files.table.layout import split_rows
from life2_tui.files.table.splitting import Splitter
from life2_tui.files.table.start import find_separator

T = TypeVar("T")


@dataclass(frozen=True)
class TableQuestion(Question[T]):
    """A table under fixed `columns`; without any, a matrix with its levels on two sides."""

    columns: Sequence[Column] = ()
    axes: tuple[str, str] = ("", "")


def to_text(rows: Iterable[Sequence[str | float]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        writer.writerow([cell if isinstance(cell, str) else as_answer(cell) for cell in row])
    return text.getvalue().rstrip("\n")


def to_cells(text: str) -> TextRows:
    """Typed or pasted text as cells. The editor's has tabs; any other separator is sought."""
    lines = text.split("\n")
    if "\t" in text and max(map(len, lines)) < csv.field_size_limit():
        filled = (row for row in csv.reader(lines, delimiter="\t") if "".join(row).strip())
        return limited(list(map(str.strip, row)) for row in filled)
    splitter = Splitter(find_separator([line for line in lines if line.strip()][-40:]))
    return limited(row.cells for row in split_rows(dict(enumerate(lines, 1)), splitter))


def understood(text: str, question: TableQuestion[T]) -> tuple[TextRows, list[Caveat]]:
    """The cells of typed or pasted text, and how its headings were understood if it has any."""
    return pasted_cells(text, to_cells(text), question.columns)


def _numbers(
    cells: TextRows, bounds: Callable[[int, int], Bounds | None], width: int
) -> FloatArray:
    """The numeric cells, with NaN where `bounds` gives None."""
    mark = decimal_mark(cell for row in cells for cell in row)
    values = np.full((len(cells), width), np.nan)
    for i, row in enumerate(cells):
        for j in range(width, len(row)):
            if row[j]:
                raise RowError(i, j, f"the table has only {width} columns")
        for j, cell in enumerate([*row, *[""] * width][:width]):
            try:
                if (limits := bounds(i, j)) is not None:
                    # Without the sign, a date or a label such as 10-20 would pass for a sum.
                    is_formula = cell.startswith("=")
                    value = typed_number(cell) if is_formula else parse_number(cell, mark)
                    values[i, j] = limits.check(value)
            except InputError as error:
                raise RowError(i, j, str(error)) from None
    return values


class Rows(NamedTuple):
    """A parsed table by columns: its numbers, and the text of its first column."""

    numbers: FloatArray
    names: list[str]


def table(
    id: str,
    prompt: str,
    help: str,
    columns: Sequence[Column],
    build: Callable[[Rows], T],
    default: Iterable[Sequence[str | float]] = (),
) -> TableQuestion[T]:
    """`build` makes the value. A RowError from it marks that cell."""

    def parse(text: str) -> T:
        cells = understood(text, question)[0]
        if not cells:
            raise RowError(0, 0, "the table is empty")
        values = _numbers(cells, lambda _, j: columns[j].bounds, len(columns))
        return build(Rows(values.T, [row[0] for row in cells]))

    hint = ", ".join(column.name for column in columns)
    question = TableQuestion(
        id, prompt, parse, help, to_text(default) or None, hint, form="table", columns=columns
    )
    return question


def matrix(
    id: str,
    prompt: str,
    help: str,
    axes: tuple[str, str],
    build: Callable[[FloatArray, FloatArray, FloatArray], T],
    default: tuple[Sequence[float], Sequence[float], FloatArray] | None = None,
) -> TableQuestion[T]:
    """Row levels down the first column and column levels along the first row.

    `build` gets both and the body. A RowError from it counts within the body, the levels as -1.
    """

    def parse(text: str) -> T:
        cells = with_corner(to_cells(text))
        if len(cells) < 2:
            raise RowError(len(cells), 1, "the table needs a row of levels and a row below it")
        width = max(used_width(cells[0]), 2)
        values = _numbers(cells, lambda i, j: ANY if i or j else None, width)
        try:
            return build(values[1:, 0], values[0, 1:], values[1:, 1:])
        except RowError as error:
            raise RowError(error.row + 1, error.column + 1, error.cause) from None

    text = None
    if default is not None:
        levels, across, body = default
        rows = ([level, *row] for level, row in zip(levels, body.tolist(), strict=True))
        text = to_text([[CORNER, *across], *rows])
    hint = f"first row: {axes[1]}; each further row: {axes[0]}, then its entries"
    return TableQuestion(id, prompt, parse, help, text, hint, form="table", axes=axes)
