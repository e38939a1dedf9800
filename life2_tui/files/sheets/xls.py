"""Workbooks of Excel 97 to 2003, through xlrd."""

import io
from datetime import timedelta
from pathlib import Path
from typing import Any

import xlrd

from life2_tui.files.sheets.xlsx import shows_percent
from life2_tui.files.table.workbooks import Book, Percent, SheetRows


class _OldBook:
    def __init__(self, path: Path) -> None:
        self._book = xlrd.open_workbook(
            file_contents=path.read_bytes(),
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        self.names: list[str] = self._book.sheet_names()
        formats = self._book.format_map
        self._percent = {
            index
            for index, style in enumerate(self._book.xf_list)
            if shows_percent(getattr(formats.get(style.format_key), "format_str", "") or "")
        }

    def _value(self, cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return "#N/A"
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 366:  # a time with no date
            return timedelta(seconds=round(cell.value * 86_400, 3))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        is_percent = cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in self._percent
        return Percent(cell.value) if is_percent else cell.value

    def rows(self, name: str) -> SheetRows:
        for number, row in enumerate(self._book.sheet_by_name(name).get_rows(), 1):
            yield number, [self._value(cell) for cell in row]


def open_book(path: Path) -> Book:
    return _OldBook(path)
