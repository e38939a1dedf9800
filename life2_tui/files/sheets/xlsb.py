"""Excel's binary workbooks, whose records are sized first ([MS-XLSB], 2.1.4)."""

import zipfile
from collections.abc import Iterator
from pathlib import Path

from life2_tui.files.sheets.dense import DenseBook
from life2_tui.files.table.workbooks import DENSE_CELLS, Book, require_few_cells
from life2_tui.files.text import FileError

_ROW, _FILLED_CELLS = 0, range(2, 12)  # types of records, which start with a row or a column
_ERRORS = (3, 11)


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """The type of each record, and the number in its first four bytes."""
    place = 0

    def packed_number() -> int:
        nonlocal place
        value = 0
        for shift in range(0, 28, 7):
            value, place = value | (data[place] & 127) << shift, place + 1
            if data[place - 1] < 128:
                break
        return value

    while place < len(data):
        kind, size = packed_number(), packed_number()
        yield kind, int.from_bytes(data[place : place + 4], "little")
        place += size


def open_book(path: Path) -> Book:
    has_errors = False
    with zipfile.ZipFile(path) as archive:
        for name in (n for n in archive.namelist() if "worksheets/" in n and n.endswith(".bin")):
            row = height = width = cells = 0
            for kind, number in _records(archive.read(name)):
                has_errors |= kind in _ERRORS
                if kind == _ROW:
                    row = number + 1
                elif kind in _FILLED_CELLS:
                    height, width, cells = max(height, row), max(width, number + 1), cells + 1
            require_few_cells(path, width * height)
            if width * height > max(DENSE_CELLS, 20 * cells):
                raise FileError(path, "a sheet has cells far from the others. Save it as xlsx")
    return DenseBook(path, has_errors)
