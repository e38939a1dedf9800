"""Sheets through python-calamine, which is fast but lays out the whole rectangle of each.

So the caller must first make sure that no sheet spans much more than it holds.
"""

from collections.abc import Collection, Mapping
from functools import lru_cache
from pathlib import Path

from life2_tui.files.table.workbooks import Percent, SheetRows
from life2_tui.files.text import opened


class DenseBook:
    """`percent` has the rows and columns, from 0, of each sheet's cells in that format.

    An error in a cell comes as an empty one. So with `has_errors` no row is surely blank.
    """

    def __init__(
        self,
        path: Path,
        has_errors: bool = False,
        percent: Mapping[str, Mapping[int, Collection[int]]] | None = None,
    ) -> None:
        from python_calamine import CalamineWorkbook

        with opened(path) as stream:
            book = CalamineWorkbook.from_filelike(stream)
        self.names: list[str] = book.sheet_names
        self._sheet = lru_cache(maxsize=1)(book.get_sheet_by_name)
        self._has_errors, self._percent = has_errors, percent or {}

    def rows(self, name: str) -> SheetRows:
        sheet = self._sheet(name)
        if sheet.start is None:
            return
        (top, left), percent = sheet.start, self._percent.get(name, {})
        for index, row in enumerate(sheet.to_python(), top):
            cells: list[object] = list(row)
            for column in percent.get(index, ()):
                if isinstance(value := cells[column - left], int | float):
                    cells[column - left] = Percent(value)
            if self._has_errors and all(cell == "" for cell in cells):
                cells = ["#N/A"] * len(cells)
            yield index + 1, cells
