"""The one reader of tables: delimited text in any usual dialect, pasted text, and xlsx."""

import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Literal

import numpy as np

from life2_tui.engine.caveats import Caveat
from life2_tui.engine.errors import InputError
from life2_tui.engine.values import FloatArray
from life2_tui.files import layout
from life2_tui.files.layout import BLANKS, Row
from life2_tui.files.numbers import Mark, decimal_mark, is_gap, is_number, parse_number
from life2_tui.files.text import FileError, FilePath, GapError, decode, read_bytes
from life2_tui.files.workbook import read_sheet
from life2_tui.text import shorten

BLANK_LINES = "blank lines"  # the topic of a caveat
_SAMPLE_ROWS = 300  # a heading may be nearly this long
_MAX_LINE = 1_000_000
_LONG_TEXT = 1_000_000
_LINE = re.compile(r"[^\n]*\n?")
_COMMA_NUMBER = re.compile(r"([+-]?\d+)(?:,(\d+))?([eE][+-]?\d+)?")
_CLEAN_POINT = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)

# What a bare "1,5" can be besides one and a half. With "columns" it is known to be two numbers.
Pair = Literal["two columns", "amplitude and phase", "columns"]


class Table:
    """Rows of cells under optional headings. Only the first rows are split until more are needed.

    `caveats` say what the reader decided that a user might not expect.
    """

    def __init__(
        self,
        source: FilePath,
        text: str = "",
        sheet: list[Row] | None = None,
        pair: Pair = "two columns",
        encoding: str | None = None,
    ) -> None:
        self.source, self.text, self._sheet, self._encoding = source, text, sheet, encoding
        self.caveats: list[Caveat] = []
        self._mark: Mark | None = None
        lines = [line for _, line in islice(self._lines(), _SAMPLE_ROWS)]
        self.separator = layout.find_separator(lines[-40:])
        self._read_head()
        if self.separator == "," and pair != "columns" and self._has_decimal_commas(pair):
            self.separator = BLANKS
            self._read_head()
        if self.separator == ",":
            self._mark = decimal_mark(c for row in self.head for c in row.cells) or "."

    def _lines(self) -> Iterator[tuple[int, str]]:
        for number, match in enumerate(_LINE.finditer(self.text), 1):
            if match.end() - match.start() > _MAX_LINE:
                raise FileError(self.source, f"it is over {_MAX_LINE:,} characters long", number)
            if match[0].strip():
                yield number, match[0].rstrip("\n")

    def all_rows(self) -> Iterator[Row]:
        """Every row that is neither blank nor a comment, the headings too."""
        if self._sheet is not None:
            yield from self._sheet
        for number, line in self._lines():
            if line.strip() == '""':  # how pandas writes a missing value in a single column
                yield Row(number, ["NaN"])
            elif not layout.is_comment(line) and any(cells := layout.split(line, self.separator)):
                yield Row(number, cells)

    def _read_head(self) -> None:
        sample = list(islice(self.all_rows(), _SAMPLE_ROWS))
        start = layout.find_start(sample)
        self.above = [row for row in sample[:start] if set("".join(row.cells)) != {"#"}]
        self.head = sample[start:]
        self.first_line = self.head[0].line if self.head else 0
        numeric = [row.cells for row in self.head[:50] if any(map(is_number, row.cells))]
        self._cells = Counter(map(len, numeric)).most_common(1)[0][0] if numeric else 1
        filled = (max(i for i, cell in enumerate(cells) if cell) for cells in numeric)
        self.width = min(1 + max(filled, default=0), self._cells)
        above, texts = self.above, [""] * len(self.above)
        if self._sheet is None and self.head:
            lines = dict(islice(self._lines(), len(sample) + _SAMPLE_ROWS))
            # numpy and gnuplot users put their headings in comments.
            bare = {n: t.lstrip("#%!/ ") for n, t in lines.items() if n < self.first_line}
            numbers = [row.line for row in above] or [n for n in bare if bare[n]]
            above = [Row(n, layout.split(bare.get(n, ""), self.separator)) for n in numbers]
            texts = [bare.get(n, "") if self.separator == BLANKS else "" for n in numbers]
        if self.separator != BLANKS or self._sheet is not None:
            named = (
                max((i for i, c in enumerate(row.cells) if c), default=0) for row in above[-2:]
            )
            self.width = max(self.width, min(1 + max(named, default=-1), self._cells))
        self.headings = layout.find_headings(above, texts, self.width) if self.head else []

    def _has_decimal_commas(self, pair: Pair) -> bool:
        """Whether lines like "1,5" are single numbers. If the file cannot tell, it is refused."""
        if self.width > 1 and all(name for name, _ in self.headings):
            return False
        lines = []
        for number, line in self._lines():
            if number >= self.first_line and not layout.is_comment(line):
                if (match := _COMMA_NUMBER.fullmatch(line.strip())) is None:
                    if any(map(is_number, line.split(","))):
                        return False
                else:
                    lines.append((number, match))
        parts = [match[2] for _, match in lines if match[2]]
        if not parts:
            return False
        if any(len(part) > 1 and part[0] == "0" for part in parts):
            return True
        if any(match[2] and match[3] for _, match in lines):
            return True
        if pair == "amplitude and phase":
            if any(float(part) > 360 for part in parts):
                return True
        elif len(parts) < len(lines):
            return True
        steps = np.diff([float(match[1]) for _, match in lines])
        counts_up = steps.size > 1 and steps[0] > 0 and bool(np.all(steps == steps[0]))
        if self.above and len(self.above[-1].cells) == 1 and not counts_up:
            return True
        number, match = next(line for line in lines if line[1][2])
        raise FileError(
            self.source,
            f'"{match[0]}" could be the number {match[1]}.{match[2]} with a decimal comma, or '
            f"{pair}. Use decimal points, or put a heading over each column",
            number,
        )

    def drop_closing_text(self) -> None:
        """Ignore the lines after the last row of numbers, for formats that have them."""
        lines = self.text.rstrip().rsplit("\n", 20)
        while len(lines) > 1 and not _CLEAN_POINT.match(lines[-1].strip()):
            lines.pop()
            self.text, self._encoding = "\n".join(lines) + "\n", None

    def require_whole_last_row(self) -> None:
        """For programs that end every row: -6.446 may be what is left of -6.446E-02."""
        if "\n" in self.text and not self.text.endswith("\n"):
            before, last = (line.split() or [""] for line in self.text.rsplit("\n", 2)[-2:])
            if len(last) != len(before) or len(last[-1].lstrip("-")) < len(before[-1].lstrip("-")):
                cause = "the file ends within this row, so it was cut off"
                raise FileError(self.source, cause, self.text.count("\n") + 1)

    @cached_property
    def rows(self) -> list[Row]:
        """All rows of numbers."""
        return list(self._body())

    def _body(self) -> Iterator[Row]:
        return (row for row in self.all_rows() if self.head and row.line >= self.first_line)

    @cached_property
    def mark(self) -> Mark | None:
        """The decimal mark, or None if nothing in the table shows it."""
        shown = self._mark or decimal_mark(cell for row in self.head for cell in row.cells)
        if shown is None and "," in self.text:
            return decimal_mark(cell for row in self._body() for cell in row.cells)
        return shown

    def blank_note(self, rows: int) -> list[Caveat]:
        """Where only its position tells what a line is, a blank one may be a missing value."""
        last = self._sheet[-1].line if self._sheet else self.text.rstrip().count("\n") + 1
        top = self.above[-1].line if self.above else self.first_line - 1
        if (blank := last - top - rows) <= 0:
            return []
        name = Path(self.source).name
        text = f"{name}: {blank} line(s) among the numbers held none and were passed over."
        return [Caveat.warning(text, BLANK_LINES)]

    def even_column(self, column: int) -> tuple[float, float, float] | None:
        """The first value, last value and step of a long column that starts in even steps."""
        if len(self.text) < _LONG_TEXT:
            return None
        last = Row(
            0, layout.split(self.text[-_MAX_LINE:].rstrip().rpartition("\n")[2], self.separator)
        )
        try:
            values = [self.number(row, column) for row in (*self.head, last)]
        except FileError:
            return None
        steps = np.diff(values[:-1])
        return (
            (values[0], values[-1], float(steps.mean()))
            if steps.size and np.ptp(steps) < 1e-6 * steps.mean()
            else None
        )

    def skipped_note(self) -> list[Caveat]:
        """Says which lines were passed over, for files in which the position of a line matters."""
        if not self.above:
            return []
        name, heading = Path(self.source).name, shorten(" ".join(self.above[-1].cells).strip())
        text = f'{name}: the numbers start on line {self.first_line}, after "{heading}".'
        return [Caveat.note(text, "heading")]

    def number(self, row: Row, column: int, gaps: bool = False) -> float:
        """The number in a cell. With `gaps`, a missing value is NaN and no error."""
        cell = row.cells[column] if column < len(row.cells) else ""
        if self.mark != "," and _CLEAN_POINT.fullmatch(cell) and abs(value := float(cell)) < np.inf:
            return value
        if gaps and is_gap(cell):
            return np.nan
        try:
            return parse_number(cell, self.mark)
        except InputError as error:
            name = self.headings[column][0] if column < self.width else ""
            place = ""
            if self.width > 1:
                place = f" in column {column + 1} ({name})" if name else f" in column {column + 1}"
            fault = GapError if is_gap(cell) else FileError
            raise fault(self.source, f"{error}{place}", row.line) from None

    def columns(self, wanted: Sequence[int], gaps: bool = False) -> list[FloatArray]:
        """Whole columns of a table whose rows all have the same length."""
        clean = self._clean_columns(wanted)
        if clean is not None:
            return clean
        values = [[self.number(row, i, gaps) for i in wanted] for row in self.even_rows()]
        return list(np.array(values, dtype=np.float64).reshape(-1, len(wanted)).T.copy())

    def even_rows(self) -> Iterator[Row]:
        """The rows of numbers. One whose cells may have slipped to other columns is refused."""
        for row in self._body():
            size = len(row.cells)
            if any(row.cells[self._cells :]) or size < min(self._cells, self.width):
                cause = f"it has {size} values where the other lines have {self._cells}"
                if not any(map(is_number, row.cells)):
                    cause = f'"{shorten(" ".join(row.cells))}" is not a number'
                raise FileError(self.source, cause, row.line)
            yield row

    def _clean_columns(self, wanted: Sequence[int]) -> list[FloatArray] | None:
        """The columns by numpy's parser, or None if anything at all needs a closer look."""
        if self._sheet is not None or not self.head:
            return None
        start = next(islice(_LINE.finditer(self.text), self.first_line - 1, None)).start()
        source: Path | io.StringIO
        if self.mark == ",":
            if self.separator == "," or self.text.find(".", start) >= 0:
                return None
            source = io.StringIO(self.text.replace(",", "."))
        else:
            # numpy reads a file by name faster than text from memory.
            by_name = self._encoding is not None
            source = Path(self.source).absolute() if by_name else io.StringIO(self.text)
        # With a field for every column, numpy refuses a row that is too short or too long.
        fields = [(f"f{i}", "f8" if i in wanted else "S1") for i in range(self._cells)]
        try:
            with warnings.catch_warnings(action="error"):
                found = np.loadtxt(
                    source,
                    dtype=fields,
                    comments=None,
                    delimiter=None if self.separator == BLANKS else self.separator,
                    skiprows=self.first_line - 1,
                    ndmin=1,
                    encoding=self._encoding,
                    quotechar='"',
                )
            arrays = [found[f"f{i}"].copy() for i in wanted]
        except (ValueError, OSError, Warning):
            return None
        if 0 not in wanted and any(self.text.find(sign, start) >= 0 for sign in "#%!`"):
            return None  # a row may have been commented out
        return arrays if all(np.isfinite(array).all() for array in arrays) else None

    def require_numbers(self) -> "Table":
        if not self.head:
            raise FileError(self.source, "it holds no numbers" if self.above else "it is empty")
        return self


def read_table(path: FilePath, pair: Pair = "two columns") -> Table:
    """A delimited text file or an xlsx workbook, whatever its name."""
    path = Path(path)
    data = read_bytes(path)
    if data.startswith(b"PK\3\4"):
        rows, notes = read_sheet(path)
        table = Table(path, sheet=rows)
        table.caveats += [Caveat.note(text, "sheet") for text in notes]
        return table
    text, encoding = decode(data, path)
    # numpy would count the lines of a file that ends them in CR CR LF differently.
    return Table(path, text, pair=pair, encoding=None if b"\r\r" in data[:65536] else encoding)


def read_bare_columns(
    path: Path, rows: int, width: int, wanted: Sequence[int], gaps: bool
) -> list[FloatArray]:
    """Columns of a program's text output, whose shape is known from a separate header."""
    table = read_table(path, "columns").require_numbers()
    table.require_whole_last_row()
    if table.width != width:
        raise FileError(path, f"it has {table.width} columns, its header {width}", table.first_line)
    columns = table.columns(wanted, gaps)
    if columns[0].size != rows:
        raise FileError(path, f"it has {columns[0].size:,} rows where its header gives {rows:,}")
    return columns
