"""A table whose rows have names, such as hot spots or files. No row of it is ever set aside."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray
from life2_tui.files.findings import Findings
from life2_tui.files.numbers import is_number
from life2_tui.files.options import ReadOptions
from life2_tui.files.table.source import open_source
from life2_tui.files.table.splitting import Row, is_comment
from life2_tui.files.table.table import TextTable
from life2_tui.files.text import FileError, decode_cell, require_size_within

_MAX_BYTES = 2**26


def column_key(heading: str) -> str:
    """ "Hours per year" and "hours_per_year" are one heading."""
    return re.sub(r"[\s_-]+", "_", heading.strip().casefold())


class NamedRows(NamedTuple):
    """`columns` has the index of each heading by its `column_key`."""

    table: TextTable
    columns: dict[str, int]
    rows: list[Row]


def read_named_rows(path: Path, heading: str) -> NamedRows:
    """Every row below the headings, one of which must be `heading`.

    Among measurements a row called "Max" is a summary, and one that lacks its number a footer.
    Here each is data, or an error.
    """
    require_size_within(path, _MAX_BYTES)
    findings = Findings(path)
    source = open_source(path, None, findings)
    data = b"".join(block for block, _ in source.blocks())
    lines = [decode_cell(line) for line in data.split(b"\n")]
    is_heading = re.compile(rf"""(^|[,;|\s])["']?{heading}["']?([,;|\s]|$)""", re.IGNORECASE).search
    tops = (n for n, line in enumerate(lines, 1) if is_heading(line) and not is_comment(line))
    if (top := next(tops, None)) is None:
        raise FileError(path, f'it has no column with the heading "{heading}"')
    table = TextTable(source, ReadOptions(heading_row=top), findings, "columns")
    names = table.layout.splitter.cells(lines[top - 1])
    keys = [column_key(name) for name, _ in table.headings]
    if heading not in keys or len(list(filter(None, names))) > len(keys):
        raise FileError(path, "its headings do not fit the rows below them", top)
    for key in filter(None, keys):
        if keys.count(key) > 1:
            raise FileError(path, f'two columns are called "{key}"', top)
    rows = []
    for number, line in enumerate(lines[top:], top + 1):
        row = Row(number, table.layout.splitter.cells(line))
        like_data = row.width == len(keys) and any(map(is_number, row.cells))
        is_remark = is_comment(line) and not like_data
        if row.filled and not is_remark and number != table.layout.unit_line:
            if row.width > len(keys) or any(row.cell(i) for i, key in enumerate(keys) if not key):
                raise FileError(path, "it has a value without a heading", number)
            rows.append(row)
    return NamedRows(table, {key: index for index, key in enumerate(keys) if key}, rows)


def sure_values(
    table: TextTable, rows: Sequence[Row], column: int, gaps: bool = False
) -> FloatArray:
    """`TextTable.values` of a table that takes no reading options, so that a doubt is an error."""
    try:
        values = table.values(rows, column, gaps)
    except FileError as error:
        raise FileError(error.source, _without_options(error.cause), error.line) from None
    for doubt in table.findings.doubts:
        if doubt.option == "decimal":
            raise InputError(_without_options(doubt.text))
    return values


def _without_options(cause: str) -> str:
    cause = re.sub(r"\. If it marks a gap, say --gaps .*", "", cause)
    advice = "Write it without a separator of thousands, and not with exactly three decimals"
    return re.sub(r"Say --decimal .*", advice, cause)
