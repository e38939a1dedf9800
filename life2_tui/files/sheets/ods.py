"""OpenDocument spreadsheets, which are sized first: a few bytes can repeat a cell endlessly."""

import zipfile
from pathlib import Path
from xml.parsers import expat

from life2_tui.files.sheets.dense import DenseBook
from life2_tui.files.table.workbooks import DENSE_CELLS, Book, require_few_cells
from life2_tui.files.text import FileError


class _Survey:
    """Follows the XML to find how far each sheet reaches, and which cells are percentages."""

    def __init__(self, path: Path) -> None:
        self.percent: dict[str, dict[int, list[int]]] = {}
        self.has_errors = False
        self._path, self._sheet = path, ""
        self._row = self._rows = self._column = self._width = self._written = self._before = 0
        self._span = 0

    def _cell(self, attributes: dict[str, str]) -> None:
        first = self._column
        self._column += max(int(attributes.get("table:number-columns-repeated", 1)), 1)
        if not any(name.startswith("office:") for name in attributes):
            return
        self._written += 1
        self._width = max(self._width, self._column)
        self._span = self._width * (self._row + self._rows)
        require_few_cells(self._path, self._before + self._span)
        if self._before + self._span > max(DENSE_CELLS, 20 * self._written):
            cause = (
                f'the sheet "{self._sheet}" reaches to row {self._row + self._rows:,} and column '
                f"{self._width:,} with few cells of its own. Delete the far ones, or save it "
                "as xlsx"
            )
            raise FileError(self._path, cause)
        self.has_errors |= attributes.get("calcext:value-type") == "error"
        if attributes.get("office:value-type") == "percentage":
            for row in range(self._row, self._row + self._rows):
                self.percent[self._sheet].setdefault(row, []).extend(range(first, self._column))

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "table:table-row":
            self._row, self._column = self._row + self._rows, 0
            self._rows = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
        elif tag == "text:s" and int(attributes.get("text:c", 1)) > 1000:
            raise FileError(self._path, "a cell holds more than 1,000 blanks in a row")
        elif tag == "table:table":
            self._sheet = attributes.get("table:name", "")
            self.percent[self._sheet] = {}
            self._before += self._span  # all sheets are laid out at once
            self._row = self._rows = self._width = self._span = 0


def open_book(path: Path) -> Book:
    survey, parser = _Survey(path), expat.ParserCreate()
    parser.StartElementHandler = survey.start
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as stream:
        parser.ParseFile(stream)
    return DenseBook(path, survey.has_errors, survey.percent)
