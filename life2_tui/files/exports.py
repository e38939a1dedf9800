"""Tables written for other programs: CSV and xlsx."""

import csv
import io
import math
import os
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from life2_tui.base.errors import InputError
from life2_tui.base.text import writable
from life2_tui.base.values import FloatArray
from life2_tui.base.writing import require_writable, write_atomically
from life2_tui.files.loads import file_parts
from life2_tui.files.numbers import is_number
from life2_tui.files.text import FileError

Cell = str | float | int | None
Rows = Iterable[Sequence[Cell]]

TABLE_SUFFIXES = (".csv", ".xlsx")
_ROWS_A_STEP = 10_000
_MAX_SHEET_ROWS = 1_048_576


def check_output(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse a read-only file, and any name or link that leads to a part of one of `inputs`."""
    if path.exists():
        for part in chain.from_iterable(map(file_parts, set(inputs))):
            if os.path.exists(part) and path.samefile(part):  # noqa: PTH110 (Path's own can raise)
                raise InputError(f"{path} is one of the inputs, and is left as it is")
        require_writable(path)


def _as_csv(cell: Cell) -> Cell:
    """A spreadsheet would run text that starts like a formula, so an apostrophe guards it."""
    if isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@") and not is_number(cell):
        return "'" + cell
    return cell


def _csv(rows: Rows) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(map(_as_csv, row) for row in rows)
    text = writable(stream.getvalue())
    # Excel takes a file for UTF-8 only if it has a byte-order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _xlsx(path: Path, sheets: dict[str, Rows]) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(re.sub(r"[][:*?/\\]", " ", writable(title))[:31])
        for number, row in enumerate(rows, 1):
            if number > _MAX_SHEET_ROWS:
                raise FileError(path, f"a sheet holds only {_MAX_SHEET_ROWS:,} rows; use CSV")
            for column, value in enumerate(row, 1):
                if isinstance(value, str) or (value is not None and not math.isfinite(value)):
                    sheet.cell(number, column, writable(str(value))).data_type = "s"
                else:
                    sheet.cell(number, column, value)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def write_tables(path: Path, sheets: dict[str, Rows]) -> None:
    """An xlsx sheet for each table, or in a CSV file one table after another under their titles."""
    if path.suffix.lower() == ".xlsx":
        write_atomically(path, _xlsx(path, sheets))
    elif len(sheets) == 1:
        write_atomically(path, _csv(*sheets.values()))
    else:
        titled = ([[title], *rows, []] for title, rows in sheets.items())
        write_atomically(path, _csv(chain.from_iterable(titled)))


def write_table(path: Path, rows: Rows) -> None:
    write_tables(path, {"Table": rows})


def write_series(
    path: Path, values: FloatArray, time_step: float, heading: str, step: Callable[[float], None]
) -> None:
    """Time and value as two columns: of a CSV file, or of a .npy array.

    `step` is told the share that is done. If it raises an error, no file is written.
    """

    def columns(start: int, end: int) -> FloatArray:
        part = values[start:end]
        return np.column_stack([np.arange(start, start + part.size) * time_step, part])

    stream = io.BytesIO()
    if path.suffix.lower() == ".npy":
        step(0.0)
        np.save(stream, columns(0, values.size))
    else:
        stream.write(_csv([("Time (s)", heading)]))
        for start in range(0, values.size, _ROWS_A_STEP):
            step(start / values.size)
            np.savetxt(stream, columns(start, start + _ROWS_A_STEP), fmt="%.12g", delimiter=",")
    step(1.0)
    write_atomically(path, stream.getvalue())
