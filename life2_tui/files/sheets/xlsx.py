"""xlsx workbooks. A look at their XML decides which library can read them safely and whole."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from life2_tui.files import archives
from life2_tui.files.sheets.dense import DenseBook
from life2_tui.files.table.workbooks import DENSE_CELLS, Book, Percent, SheetRows, require_few_cells

_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")
_REFERENCE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{0,9})([0-9]{1,12})["']""")
_PERCENT_STYLE = re.compile(rb'numFmtId="(9|10)"|formatCode="[^"]*%')
_LONG_TEXT = re.compile(rb">[^<]{1000}")


def shows_percent(number_format: str) -> bool:
    """A % in quotes or after a backslash is only a label."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """The XML of a member in pieces that end with a tag."""
    rest = b""
    with archive.open(name) as stream:
        while chunk := stream.read(archives.CHUNK_BYTES):
            whole, end, rest = (rest[-archives.CHUNK_BYTES :] + chunk).rpartition(b">")
            yield whole + end


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


class _Survey:
    """`needs_care` says that it has percentages, very long texts, or cells far from the others."""

    def __init__(self, path: Path) -> None:
        self.has_errors = self.needs_care = False
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if "/media/" not in name:
                    self._add(path, archive, name)

    def _add(self, path: Path, archive: zipfile.ZipFile, name: str) -> None:
        cells = placed = width = height = 0
        for piece in _pieces(archive, name):
            if name.endswith("styles.xml"):
                self.needs_care |= _PERCENT_STYLE.search(piece) is not None
            elif name.endswith("sharedStrings.xml"):
                self.needs_care |= not piece or _LONG_TEXT.search(piece) is not None
            elif not name.endswith("calcChain.xml"):
                self.has_errors |= b' t="e"' in piece
                cells += len(_CELL.findall(piece))
                require_few_cells(path, cells)
                if references := _REFERENCE.findall(piece):
                    columns, rows = zip(*references, strict=True)
                    placed += len(columns) - columns.count(b"")
                    width = max(width, *map(_column_number, set(columns)))
                    height = max(height, *map(int, set(rows)))
        spread = width * height > max(DENSE_CELLS, 4 * cells)
        self.needs_care |= spread or (placed < cells and "worksheets/" in name)


class _CarefulBook:
    """openpyxl goes row by row and knows the format of each cell, but is several times slower."""

    def __init__(self, path: Path) -> None:
        import openpyxl

        with warnings.catch_warnings(action="ignore"):
            content = io.BytesIO(path.read_bytes())  # by its name it would need the right suffix
            self._book = openpyxl.load_workbook(content, read_only=True, data_only=True)
        self.names: list[str] = [sheet.title for sheet in self._book.worksheets]
        self._path = path

    def rows(self, name: str) -> SheetRows:
        sheet = self._book[name]
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(), 1):
            require_few_cells(self._path, number * 40)  # Excel has a million rows
            if row:
                yield number, [self._value(cell) for cell in row]

    @staticmethod
    def _value(cell: Any) -> object:
        numeric = cell.data_type == "n" and cell.value is not None
        return Percent(cell.value) if numeric and shows_percent(cell.number_format) else cell.value


def open_book(path: Path) -> Book:
    survey = _Survey(path)
    return _CarefulBook(path) if survey.needs_care else DenseBook(path, survey.has_errors)
