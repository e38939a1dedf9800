"""One sheet of a workbook as lines of text, so that it is read like any other table."""

import importlib
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import NamedTuple, Protocol

from life2_tui.files import archives
from life2_tui.files.findings import Findings
from life2_tui.files.libraries import library_errors
from life2_tui.files.options import quoted
from life2_tui.files.table.words import is_value, kind_of
from life2_tui.files.text import FileError

MAX_SHEET_CELLS = 50_000_000
DENSE_CELLS = 2_000_000  # so many cost little, however few of them are filled
_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_MEMBERS = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
_LONGEST_CELL = 300
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")  # OpenDocument's, of a day or more
_PLAIN = str.maketrans('\t\n\r\0"', "    '")

SheetRows = Iterable[tuple[int, Sequence[object]]]  # the number of each row, and its cells


class Percent(float):
    """A number whose cell shows it as a percentage."""


class Book(Protocol):
    """What the module of each kind of workbook gives, as `open_book(path)`."""

    names: list[str]

    def rows(self, name: str) -> SheetRows:
        """Empty rows may be left out. An error in a cell is text such as #N/A."""


class SheetText(NamedTuple):
    name: str
    data: bytes
    has_points: bool


def workbook_kind(path: Path, head: bytes) -> str | None:
    if head.startswith(_OLE):
        return "xls"
    members = archives.members(path) if head.startswith(archives.ZIP) else []
    return next((kind for member, kind in _MEMBERS.items() if member in members), None)


def require_few_cells(path: Path, cells: int) -> None:
    if cells > MAX_SHEET_CELLS:
        raise FileError(path, f"a sheet spans more than the limit of {MAX_SHEET_CELLS:,} cells")


def _text(value: object) -> str:
    if isinstance(value, date) and value.year <= 1900:  # a clock time that has passed 24 hours
        moment = value if isinstance(value, datetime) else datetime.fromordinal(value.toordinal())
        value = moment - datetime(1899, 12, 31)
    elif isinstance(value, str) and (duration := _DURATION.fullmatch(value)):
        return ":".join(duration.groups())
    if isinstance(value, Percent):
        return f"{Decimal(repr(float(value))).scaleb(2):f}%"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)[:_LONGEST_CELL].translate(_PLAIN).strip()


def _has_a_table(rows: SheetRows) -> tuple[bool, bool]:
    """Whether a sheet has numbers, and whether they are more than a cover's few entries."""
    texts = (list(filter(None, map(_text, cells[:200]))) for _, cells in rows)
    filled = islice(filter(None, texts), 400)
    numeric = [cells for cells in filled if "number" in map(kind_of, cells)]
    entries = all(not is_value(cells[0]) and sum(map(is_value, cells)) < 2 for cells in numeric)
    return bool(numeric), len(numeric) > (30 if entries else 1)


def _chosen(book: Book, path: Path, wanted: str | None, findings: Findings) -> str:
    names = book.names
    if wanted is not None:
        by_number = names[int(wanted) - 1 :][:1] if wanted.isdecimal() and int(wanted[:9]) else []
        by_name = [name for name in names if name.strip().casefold() == wanted.casefold()]
        if by_name or by_number:
            return (by_name or by_number)[0]
        raise FileError(path, f'it has no sheet "{wanted}", but {", ".join(names[:20])}')
    if len(names) == 1:
        return names[0]
    judged = {name: _has_a_table(book.rows(name)) for name in names}
    numeric = [name for name, (numbers, _) in judged.items() if numbers]
    tables = [name for name, (_, table) in judged.items() if table] or numeric
    if not tables:
        raise FileError(path, "it holds no numbers")
    text = f'of its sheets, "{tables[0]}" was read'
    if len(tables) == 1:
        findings.note(f"{text}; --sheet chooses another", "sheet")
    else:
        text += f", but {len(tables) - 1} more hold a table. Choose one, as with --sheet "
        findings.doubt("sheet", text + quoted(tables[1]), [(name, "") for name in tables])
    return tables[0]


def _lines(rows: list[tuple[int, str, int]]) -> Iterator[str]:
    """All as wide as most rows are, and without an empty margin on the left."""
    margin = min(len(line) - len(line.lstrip("\t")) for _, line, _ in rows)
    usual = max(width for _, _, width in rows[:400] if width <= 50 * rows[len(rows) // 2][2])
    before = 0
    for number, line, width in rows:
        yield "\n" * (number - before - 1) + line[margin:] + "\t" * (usual - width) + "\n"
        before = number


def _as_text(path: Path, name: str, sheet: SheetRows) -> SheetText:
    rows, cells, size, has_points = [], 0, 0, False
    for number, values in sheet:
        line = "\t".join(map(_text, values)).rstrip("\t")
        cells, size = cells + len(values), size + len(line)
        require_few_cells(path, max(cells, number))
        archives.require_within_limit(path, size)
        if line:
            has_points = has_points or any(isinstance(v, float) and v % 1 for v in values)
            rows.append((number, line, line.count("\t") + 1))
    if not rows:
        raise FileError(path, f'the sheet "{name}" is empty')
    require_few_cells(path, len(rows) * max(width for _, _, width in rows[:400]) // 50)
    return SheetText(name, "".join(_lines(rows)).encode(errors="replace"), has_points)


def read_sheet(path: Path, kind: str, wanted: str | None, findings: Findings) -> SheetText:
    """The sheet that is `wanted`, by name or number, or else the first that holds a table."""
    with library_errors(path, "workbook"):
        module = importlib.import_module(f"life2_tui.files.sheets.{kind}")
        book: Book = module.open_book(path)
        name = _chosen(book, path, wanted, findings)
        return _as_text(path, name, book.rows(name))
