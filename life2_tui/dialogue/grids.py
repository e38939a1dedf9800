"""Questions whose answer is a table. The answer is text, one row a line, like any other."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from life2_tui.dialogue.columns import Column, TextRows, arranged
from life2_tui.dialogue.questions import ANY, Bounds, Question, as_answer
from life2_tui.engine.caveats import Caveat
from life2_tui.engine.errors import InputError, RowError, underlying
from life2_tui.engine.values import FloatArray
from life2_tui.files.layout import Row, find_headings
from life2_tui.files.numbers import decimal_mark, is_number, parse_number
from life2_tui.files.tables import Table, read_table
from life2_tui.files.text import FilePath

T = TypeVar("T")

MAX_TABLE_CELLS = 1_000_000
CORNER = "-"


@dataclass(frozen=True)
class TableQuestion(Question[T]):
    """A table under fixed `columns`; without any, a matrix with its levels on two sides."""

    columns: Sequence[Column] = ()
    axes: tuple[str, str] = ("", "")


def to_text(rows: Iterable[Sequence[str | float]]) -> str:
    text = io.StringIO()
    cells = ([c if isinstance(c, str) else as_answer(c) for c in row] for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(cells)
    return text.getvalue().rstrip("\n")


def _limited(rows: Iterable[list[str]]) -> TextRows:
    cells, width = [], 0
    for row in rows:
        cells.append(row)
        width = max(width, len(row))
        if len(cells) * width > MAX_TABLE_CELLS:
            raise InputError(f"a table has at most {MAX_TABLE_CELLS:,} cells")
    return cells


def to_cells(text: str) -> TextRows:
    """Typed or pasted text as cells. The editor's has tabs; any other goes to the reader."""
    if "\t" in text and max(map(len, text.split("\n"))) < csv.field_size_limit():
        rows = csv.reader(text.split("\n"), delimiter="\t")
        return _limited([cell.strip() for cell in row] for row in rows if "".join(row).strip())
    return _limited(row.cells for row in Table("the table", text, pair="columns").all_rows())


def with_corner(cells: TextRows) -> TextRows:
    """A matrix's first row may lack its corner. A number there would be a row of data."""
    sizes = [max((j for j, cell in enumerate(row) if cell), default=0) for row in cells[:2]]
    if len(sizes) < 2 or not is_number(cells[0][0]):
        return cells
    if sizes[0] >= sizes[1]:
        raise InputError("the first row must hold the column levels, and no number in its corner")
    return [[CORNER, *cells[0]], *cells[1:]]


def without_headings(cells: TextRows, question: TableQuestion[T]) -> TextRows:
    """Pasted cells less the titles and headings above their numbers."""
    if not question.columns:
        return cells
    start = next((i for i, row in enumerate(cells) if any(map(is_number, row))), 0)
    above = [Row(0, row) for row in cells[:start]]
    width = max(map(len, cells[start:]), default=0)
    return arranged(cells[start:], find_headings(above, [""] * start, width), question.columns)[0]


def import_cells(path: FilePath, question: TableQuestion[T]) -> tuple[TextRows, list[Caveat]]:
    """The cells of a CSV, text or xlsx file for this question, and notes on how it was read."""
    table = read_table(path).require_numbers()
    rows = [row.cells for row in table.rows]
    if (
        not question.columns
        and table.above
        and re.search(r"\d", "".join(table.above[-1].cells[1:]))
    ):
        rows.insert(0, table.above[-1].cells)
    cells = _limited(rows)
    lead = 0  # a sheet may have an empty margin on the left
    while not any(cell for row in cells for cell in row[lead : lead + 1]):
        lead += 1

    def plain(cell: str) -> str:
        return repr(parse_number(cell, table.mark)).removesuffix(".0") if is_number(cell) else cell

    cells = [[plain(cell) for cell in row[lead:]] for row in cells]
    if not question.columns:
        return with_corner(cells), table.caveats
    cells, notes = arranged(cells, table.headings[lead:], question.columns)
    return cells, [*table.caveats, *map(Caveat.note, notes)]


def _numbers(
    cells: TextRows, bounds: Callable[[int, int], Bounds | None], width: int
) -> FloatArray:
    """The numeric cells, with NaN where `bounds` gives None."""
    mark = decimal_mark(cell for row in cells for cell in row)
    values = np.full((len(cells), width), np.nan)
    for i, row in enumerate(cells):
        for j in (j for j in range(width, len(row)) if row[j]):
            raise RowError(i, j, f"the table has only {width} columns")
        for j, cell in enumerate([*row, *[""] * width][:width]):
            try:
                if (limits := bounds(i, j)) is not None:
                    values[i, j] = limits.check(parse_number(cell, mark))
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
        cells = without_headings(to_cells(text), question)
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
        width = max(max((j for j, cell in enumerate(cells[0]) if cell), default=0) + 1, 2)
        values = _numbers(cells, lambda i, j: ANY if i or j else None, width)
        try:
            return build(values[1:, 0], values[0, 1:], values[1:, 1:])
        except ValueError as error:
            if isinstance(cause := underlying(error), RowError):
                raise RowError(cause.row + 1, cause.column + 1, cause.cause) from None
            raise

    text = None
    if default is not None:
        levels, across, body = default
        rows = ([level, *row] for level, row in zip(levels, body.tolist(), strict=True))
        text = to_text([[CORNER, *across], *rows])
    hint = f"first row: {axes[1]}; each further row: {axes[0]}, then its entries"
    return TableQuestion(id, prompt, parse, help, text, hint, form="table", axes=axes)
