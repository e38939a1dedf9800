"""Stage 2. Lines into cells: one line for the layout, and whole blocks for the body."""

import csv
import re
from typing import NamedTuple

import numpy as np

from life2_tui.files.cells import PADDING, Bytes, Cells, Indices
from life2_tui.files.numbers import SPREADSHEET_ERROR
from life2_tui.files.text import decode_cell

BLANKS = " "  # as a separator: any run of white space
COMMENT_SIGNS = ("#", "%", "!", "//", "```")
_WORD = re.compile(r'"[^"]*"|[^ \t]+')
_SPREADSHEET_ERROR = re.compile(rf"{SPREADSHEET_ERROR}|##+(?=[,;\t]|$)")
_QUOTE, _LINE_FEED = ord('"'), ord("\n")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def width(self) -> int:
        """Up to its last filled cell."""
        return next((n for n in range(len(self.cells), 0, -1) if self.cells[n - 1]), 0)

    @property
    def text(self) -> str:
        return " ".join(self.filled)


def is_comment(line: str) -> bool:
    text = line.strip()
    return text.startswith(COMMENT_SIGNS) and not _SPREADSHEET_ERROR.match(text)


def unbroken(data: bytes) -> bytes:
    """With each quoted cell that holds line breaks on one line, and the line numbers kept.

    A spreadsheet writes a heading of two lines in this way.
    """

    def joined(row: re.Match[bytes]) -> bytes:
        return row[0].replace(b"\n", b" ") + b"\n" * row[0].count(b"\n")

    if b'"' not in data or not any(line.count(b'"') % 2 for line in data.split(b"\n", 50)[:50]):
        return data
    cell = rb'(?:"(?:[^"]|""){0,200}+"|[^",;\t\n]*+)'
    return re.sub(rb"(?m)^%s(?:[,;\t]%s)*+$" % (cell, cell), joined, data)


class Splitter(NamedTuple):
    """Between blanks a stamp falls apart, so the cells in the range `joined` make one column."""

    separator: str
    joined: range = range(0)

    def cells(self, line: str) -> list[str]:
        line = line.removeprefix("\ufeff")  # where two files were joined
        if self.separator == BLANKS:
            words = [word.strip('"').strip() for word in _WORD.findall(line)]
            if self.joined and len(words) >= self.joined.stop:
                place = slice(self.joined.start, self.joined.stop)
                words[place] = [" ".join(words[place])]
            return words
        if '"' in line and len(line) < csv.field_size_limit() and not line.count('"') % 2:
            cells = next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
        else:
            cells = line.split(self.separator)
        return [cell.strip() for cell in cells]


def _within_quotes(data: Bytes, places: Indices, separator: str) -> np.typing.NDArray[np.bool_]:
    """Which of `places` are quoted. A line with a stray quote, as in 5" pipe, has none."""
    quotes, line_ends = np.flatnonzero(data == _QUOTE), np.flatnonzero(data == _LINE_FEED)
    lines = np.searchsorted(line_ends, quotes)
    counts = np.bincount(lines, minlength=line_ends.size)
    opens = (np.arange(quotes.size) - (np.cumsum(counts) - counts)[lines]) % 2 == 0
    before = data[quotes - 1]
    stray = opens & (before > 32) & (before != ord(separator)) & (before != _QUOTE)
    sound = counts % 2 == 0
    sound[lines[stray]] = False
    quoted: np.typing.NDArray[np.bool_] = np.searchsorted(quotes[sound[lines]], places) % 2 == 1
    return quoted


class Block:
    """Whole lines, split as `Splitter.cells` would split each. Its rows count from 0.

    `counts` has the number of cells in each row, and `numbers` that of its line in the file.
    """

    def __init__(self, data: bytes, first_line: int, splitter: Splitter) -> None:
        self.splitter, self._data = splitter, data + PADDING
        letters = np.frombuffer(data, np.uint8)
        self._starts: Indices | None = None
        if splitter.separator == BLANKS:
            filled = letters > 32
            if b'"' in data:
                blanks = np.flatnonzero(~filled)
                filled[blanks[_within_quotes(letters, blanks, BLANKS)]] = True
            edges = np.flatnonzero(np.diff(filled, prepend=False))
            self._starts, self._ends = edges[::2], edges[1::2]
            self._line_ends = np.flatnonzero(letters == _LINE_FEED)
            after = np.searchsorted(self._ends, self._line_ends, side="right")
        else:
            breaks = letters == _LINE_FEED
            breaks |= letters == ord(splitter.separator)
            ends = np.flatnonzero(breaks)
            if b'"' in data:
                ends = ends[~_within_quotes(letters, ends, splitter.separator)]
            after = np.flatnonzero(letters.take(ends) == _LINE_FEED) + 1
            self._ends, self._line_ends = ends, ends.take(after - 1)
        self._first = np.append(0, after[:-1])[: after.size]
        self._line_starts = np.append(0, self._line_ends[:-1] + 1)[: after.size]
        self._pieces = after - self._first
        whole = self._pieces >= splitter.joined.stop
        self.counts = self._pieces - max(len(splitter.joined) - 1, 0) * whole
        self.numbers = np.arange(first_line, first_line + after.size)
        self._padded = splitter.separator != BLANKS and any(sign in data for sign in b' \t"')
        self._padded |= b'"' in data
        self._columns: dict[int, Cells] = {}

    def __len__(self) -> int:
        return len(self.counts)

    @property
    def lines(self) -> Cells:
        return Cells(self._data, self._line_starts, self._line_ends)

    def line(self, row: int) -> str:
        return decode_cell(self._data[self._line_starts[row] : self._line_ends[row]])

    def row(self, row: int) -> Row:
        return Row(int(self.numbers[row]), self.splitter.cells(self.line(row)))

    def column(self, column: int) -> Cells:
        """The cell of every row, which is empty where the row is too short."""
        if column not in self._columns:
            self._columns[column] = self._column(column)
        return self._columns[column]

    def _column(self, column: int) -> Cells:
        first = last = column
        joined = self.splitter.joined
        if joined and column >= joined.start:
            last = column + len(joined) - 1
            first = column if column == joined.start else last
        if not self._ends.size:
            return Cells(self._data, self._line_ends, self._line_ends)
        ends = self._ends.take(self._first + last, mode="clip")
        if self._starts is not None:
            starts = self._starts.take(self._first + first, mode="clip")
        elif first:
            starts = self._ends.take(self._first + first - 1, mode="clip") + 1
        else:
            starts = self._line_starts
        short = self._pieces <= last
        if short.any():
            starts, ends = (np.where(short, self._line_ends, edge) for edge in (starts, ends))
        cells = Cells(self._data, starts, ends)
        return cells.stripped() if self._padded else cells
