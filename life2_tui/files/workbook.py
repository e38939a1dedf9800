"""The cells of an xlsx workbook."""

import re
import zipfile
import zlib
from pathlib import Path

from life2_tui.files.layout import Row
from life2_tui.files.numbers import is_number
from life2_tui.files.text import MAX_TEXT_BYTES, FileError

MAX_SHEET_CELLS = 50_000_000
_REFERENCE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{1,9})([0-9]{1,12})["']""")


def _inspect(path: Path) -> bool:
    """Whether any cell holds an error. A sheet that is too large is refused.

    The reader allocates the whole rectangle of a sheet, however few of its cells are filled.
    """
    errors = False
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_TEXT_BYTES:
            raise FileError(path, f"unpacked it is larger than {MAX_TEXT_BYTES >> 20:,} MiB")
        for name in archive.namelist():
            width = height = 0
            content = archive.read(name) if name.endswith(".xml") else b""
            errors |= b' t="e"' in content
            for match in _REFERENCE.finditer(content):
                letters = enumerate(reversed(match[1].upper()))
                width = max(width, sum((letter - 64) * 26**place for place, letter in letters))
                height = max(height, int(match[2]))
            if width * height > MAX_SHEET_CELLS:
                raise FileError(
                    path,
                    f"a sheet spans {width * height:,} cells; the limit is {MAX_SHEET_CELLS:,}",
                )
    return errors


def _text(value: object) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value).strip()


def read_sheet(path: Path) -> tuple[list[Row], list[str]]:
    """The filled rows of the first sheet that has numbers, and a note if there are other sheets."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        errors = _inspect(path)
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            values, top = sheet.to_python(), (sheet.start or (0, 0))[0]
            rows = [Row(top + i, list(map(_text, row))) for i, row in enumerate(values, 1)]
            if any(is_number(cell) for row in rows for cell in row.cells):
                several = len(book.sheet_names) > 1
                notes = [f'Of the sheets in {path.name}, "{name}" was read.'] if several else []
                if errors:  # the reader gives an error as an empty cell, so no row is surely blank
                    rows = [
                        r if any(r.cells) else Row(r.line, ["#N/A"] * len(r.cells)) for r in rows
                    ]
                return [row for row in rows if any(row.cells)], notes
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as e:
        raise FileError(path, f"this workbook cannot be read ({e})") from None
    raise FileError(path, "it holds no numbers")
