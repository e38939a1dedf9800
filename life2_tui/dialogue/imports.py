"""Tables that come from a file or the clipboard, as the cells of a question."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import InputError
from life2_tui.dialogue.columns import Column, TextRows, arranged
from life2_tui.files.numbers import is_number
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.table.splitting import Row
from life2_tui.files.table.table import TextTable, read_table, typed_table
from life2_tui.files.text import FileError

MAX_TABLE_CELLS = 1_000_000
CORNER = "-"


def limited(rows: Iterable[list[str]]) -> TextRows:
    cells, width = [], 0
    for row in rows:
        cells.append(row)
        width = max(width, len(row))
        if len(cells) * width > MAX_TABLE_CELLS:
            raise InputError(f"a table has at most {MAX_TABLE_CELLS:,} cells")
    return cells


def used_width(row: list[str]) -> int:
    """Without the empty cells at its end."""
    return next((width for width in range(len(row), 0, -1) if row[width - 1]), 0)


def with_corner(cells: TextRows) -> TextRows:
    """A matrix's first row may lack its corner. A number there would be a row of data."""
    if len(cells) < 2 or not is_number(cells[0][0]):
        return cells
    if used_width(cells[0]) >= used_width(cells[1]):
        raise InputError("the first row must hold the column levels, and no number in its corner")
    return [[CORNER, *cells[0]], *cells[1:]]


def _plain(table: TextTable, rows: Sequence[Row]) -> TextRows:
    """With every number as Python writes it. What is none stays, for the editor to mark."""
    width = max(map(len, limited(row.cells[: row.width] for row in rows)))
    cells = [[row.cell(column) for column in range(width)] for row in rows]
    for column in range(width):
        values = table.values(rows, column, lenient=True).tolist()
        for texts, value in zip(cells, values, strict=True):
            if not math.isnan(value):
                texts[column] = repr(value).removesuffix(".0")
            elif is_number(texts[column]):  # it has the other decimal mark, or marks a gap
                table.values([row for row in rows if row.cell(column) == texts[column]], column)
    return cells


def _levels_above(table: TextTable) -> Row | None:
    """The row just above the numbers, if it holds the levels of a matrix."""
    above = table.layout.above
    return above[-1] if above and re.search(r"\d", "".join(above[-1].cells[1:])) else None


def _matrix(table: TextTable) -> tuple[TextRows, list[Caveat]]:
    rows = list(table.rows)
    if levels := _levels_above(table):
        rows.insert(0, levels)
    cells = _plain(table, rows)
    while not any(row[0] for row in cells):  # an empty margin on the left
        cells = [row[1:] for row in cells]
    cells = with_corner(cells)
    across = list(filter(None, cells[0][1:])) or ["?"]
    text = (
        f"The levels along the top are {across[0]} to {across[-1]}, and down the side "
        f"{cells[min(1, len(cells) - 1)][0]} to {cells[-1][0]}."
    )
    return cells, [*table.caveats, Caveat.note(text, "table as understood")]


def _understood(table: TextTable, columns: Sequence[Column]) -> tuple[TextRows, list[Caveat]]:
    if not columns:
        return _matrix(table)
    cells, caveats = arranged(_plain(table, table.rows), table.headings, columns)
    return cells, [*table.caveats, *caveats]


def import_cells(
    path: Path, columns: Sequence[Column], options: ReadOptions = NO_OPTIONS
) -> tuple[TextRows, list[Caveat]]:
    """The cells of a file under `columns`, or as a matrix if there are none, and what to say."""
    table = read_table(path, options, "columns")
    levels = _levels_above(table)
    if not columns and options.heading_row is None and (levels or not table.layout.above):
        line = levels.line if levels else 0  # so that the row of levels is in no doubt
        table = read_table(path, replace(options, heading_row=line), "columns")
    return _understood(table.without_times(), columns)


def pasted_cells(
    text: str, cells: TextRows, columns: Sequence[Column]
) -> tuple[TextRows, list[Caveat]]:
    """`cells` are those of `text` as they stand. Below headings they are read like a file's."""
    first_numbers = next((i for i, row in enumerate(cells) if any(map(is_number, row))), 0)
    from_elsewhere = first_numbers > 0 or (";" in text and [len(columns)] == [*map(len, cells[:1])])
    if not columns or not from_elsewhere:
        return cells, []
    try:
        return _understood(typed_table(text), columns)
    except FileError as error:
        cause = f"line {error.line}: {error.cause}" if error.line else error.cause
        raise InputError(cause) from None
