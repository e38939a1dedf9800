"""Stage 5. Every line from the first numbers on is data, or is set aside and accounted for."""

from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_letters

import numpy as np

from life2_tui.base.text import shorten
from life2_tui.files.cells import Cells, Flags, Indices
from life2_tui.files.findings import Doubt, DoubtError, Findings
from life2_tui.files.numbers import is_number
from life2_tui.files.table import words
from life2_tui.files.table.layout import Layout
from life2_tui.files.table.source import TextSource
from life2_tui.files.table.splitting import Block, Row, is_comment, unbroken
from life2_tui.files.table.words import has_values, kind_of
from life2_tui.files.text import FileError

DATA, BLANK, COMMENT, HEADER = "data", "blank", "comment", "header of the format"
REPEATED, SUMMARY, FOOTER = "repeated heading", "summary", "footer"
REMARK, STRAY, CUT, OTHER_TABLE = "remark", "labelled numbers", "cut short", "another table"
MAX_SET_ASIDE = 100_000


def _table_of(letters: bytes) -> Flags:
    table = np.zeros(256, dtype=np.bool_)
    table[list(letters)] = True
    return table


_DIGIT, _SIGN, _COMMENT_SIGN = _table_of(b"0123456789"), _table_of(b"+-."), _table_of(b"#%!/`")
_ENDS_A_WORD = _table_of(ascii_letters.replace("Z", "").encode())  # a Z ends a stamp
_LONGEST_SUMMARY = 12  # rows


@dataclass(frozen=True)
class DataRows:
    """The `rows` of a block that are data. The last of them may be `unended`: without line end."""

    block: Block
    rows: Indices
    unended: bool = False

    def cells(self, column: int) -> Cells:
        cells = self.block.column(column)
        return cells if self.rows.size == len(self.block) else cells[self.rows]

    def line(self, index: int) -> int:
        return int(self.block.numbers[self.rows[index]])

    def only(self, kept: Flags) -> "DataRows":
        return DataRows(self.block, self.rows[kept], self.unended and bool(kept[-1:].all()))


def _labelled_on_the_right(block: Block, rows: Indices) -> list[int]:
    """The last of `rows`, if they name a statistic in a column that is empty in the others."""
    labels: set[int] = set()
    start = rows.size
    while start > max(rows.size - _LONGEST_SUMMARY, 1):
        cells = block.row(rows[start - 1]).cells
        label_columns = {place for place, cell in enumerate(cells) if words.is_summary(cell)}
        if not label_columns:
            break
        labels |= label_columns
        start -= 1
    if any(block.column(column).lengths[rows[:start]].any() for column in labels):
        return []
    return [int(row) for row in rows[start:]]


class Body:
    """One pass over a table. With `stops`, another table below it ends it, and is no fault."""

    def __init__(self, source: TextSource, layout: Layout, findings: Findings, stops: bool) -> None:
        self._source, self._layout, self._findings, self._stops = source, layout, findings, stops
        self._above = {tuple(row.filled) for row in layout.above}
        heading_lines = layout.heading_line, layout.unit_line
        self._binding = {row.filled[0] for row in layout.above if row.line in heading_lines}
        self._headers = np.array(sorted(layout.announced.header_lines if layout.announced else ()))
        # A preamble that is repeated has these labels again.
        preamble = (row for row in layout.above if row.line < (layout.heading_line or 0))
        self._labels = {row.filled[0] for row in preamble if not has_values(row.filled[:1])}
        self._labels -= self._binding
        self._percent = layout.sample[0].cell(layout.key).endswith("%")
        self._label_columns = [
            column for column in range(min(layout.key, 3)) if not self._is_category(column)
        ]
        self._set_aside = 0

    def _is_category(self, column: int) -> bool:
        """Whether names such as Max are what this column is for."""
        layout = self._layout
        named = sum(words.is_summary(row.cell(column)) for row in layout.sample)
        return named > max(len(layout.sample) / 2, 8)

    def _is_label(self, text: str) -> bool:
        return words.is_summary(text) or text in self._binding

    def _plain(self, block: Block) -> Flags:
        """The rows that are data at a glance. They are nearly all."""
        layout = self._layout
        key = block.column(layout.key)
        first = key.byte(0)
        plain = _DIGIT.take(first)
        if not plain.all():
            plain |= _SIGN.take(first) & _DIGIT.take(key.byte(1))
        plain &= key.lengths > 0
        if not plain.all():
            others = np.flatnonzero(~plain & (block.counts == layout.cells))
            for shape in key[others].shapes():
                kind = kind_of(shape.text.replace("0", "1"))
                if shape.text and shape.text[0] not in "#-*" and kind in (layout.key_kind, "gap"):
                    plain[others[shape.rows]] = True
        last = key.byte(-1)
        if not self._percent:
            plain &= last != ord("%")
        lettered = np.flatnonzero(_ENDS_A_WORD.take(last))
        for shape in key[lettered].shapes():  # a spreadsheet's subtotal, as "2024-03-14 Total"
            if words.mentions_summary(shape.text):
                plain[lettered[shape.rows]] = False
        if layout.key:
            plain &= ~_COMMENT_SIGN.take(block.lines.stripped().byte(0))
        for column in self._label_columns:
            for text, rows in block.column(column).distinct():
                if self._is_label(text):
                    plain[rows] = False
        return plain

    def _closing_kind(self, row: Row, after_break: bool) -> str:
        """Of a row below the last that is surely data."""
        layout, key = self._layout, row.cell(self._layout.key)
        if words.is_rule(row.cells) or words.counts_rows(row.text):
            return FOOTER
        if not key and has_values(row.cells):
            return STRAY if after_break else DATA
        if kind_of(key) != "text" and (key or kind_of(row.filled[0]) == "gap"):
            return DATA
        if words.is_mistyped(key):
            return DATA
        if layout.key and not after_break and has_values(row.cells[layout.key + 1 :]):
            return self._inner_kind(row)
        if layout.width == 1 and not words.is_closing(row.text):
            return DATA
        like_data = any(map(is_number, row.cells)) and len(row.cells) == layout.cells
        return STRAY if like_data else FOOTER

    def _inner_kind(self, row: Row) -> str:
        """Of a row that has data below it."""
        layout, key = self._layout, row.cell(self._layout.key)
        if layout.width == 1:
            return DATA
        if words.is_rule(row.cells) and len(row.cells) != layout.cells:
            return REMARK
        if (key and kind_of(key) != "text") or words.is_mistyped(key):
            return DATA
        if has_values(row.cells) and len(row.cells) == layout.cells:
            if key and words.is_setting(key):
                return STRAY
            if key:
                text = f'line {row.line} has "{shorten(key)}" among numbers, and was read as data'
                self._findings.warn(text, "text among numbers")
            return DATA
        if all(kind_of(cell) == "gap" for cell in row.cells):
            return DATA
        full = len(row.filled) >= max(layout.width - layout.key, 2)
        return OTHER_TABLE if full and len(row.cells) == layout.cells else REMARK

    def _kind(self, line: str, row: Row, closing: bool, after_break: bool) -> str:
        layout = self._layout
        if line.strip() == '""':
            return DATA
        if is_comment(line):
            return COMMENT
        if not row.filled:
            return BLANK
        label = row.filled[0]
        value_cells = row.cells[layout.key :] if layout.key else row.cells[:1]
        like_data = len(row.cells) == layout.cells and has_values(value_cells)
        if not like_data and (tuple(row.filled) in self._above or label in self._labels):
            return REPEATED
        like_heading = label in self._binding and not (layout.key and has_values(row.cells[1:]))
        if like_heading and not closing:
            return OTHER_TABLE
        # Where numbers belong, any label that speaks of a statistic marks one.
        key = row.cell(layout.key)
        among_numbers = kind_of(key) == "text" and not words.is_mistyped(key)
        named = words.is_summary(label) or (among_numbers and words.mentions_summary(key))
        if not key:
            beside = any(map(words.is_summary, row.filled[1:]))
            named = named or beside or (bool(row.cells[0]) and words.is_subtotal(label))
        if named and (closing or any(map(is_number, row.filled))):
            return SUMMARY
        return self._closing_kind(row, after_break) if closing else self._inner_kind(row)

    def _other_table(self, row: Row) -> DoubtError:
        # Its names may be the same, but not its units.
        repeated = self._findings.lines.get(REPEATED)
        line = row.line - 1 if repeated and repeated.last == row.line - 1 else row.line
        above = self._layout.heading_line or 0
        text = (
            f'"{shorten(row.text)}" is no row of numbers. If another table starts here, '
            f"--heading-row {line} reads that one, and --heading-row {above} the one above"
        )
        choices = (str(above), "The table above it"), (str(line), "The table below it")
        return DoubtError(self._source.name, Doubt("heading_row", text, choices), row.line)

    def _account(self, kind: str, block: Block, rows: Indices) -> None:
        if rows.size:
            lines = block.numbers[rows[[0, -1]]].tolist()
            self._findings.account(kind, lines[0], lines[1], rows.size, block.row(rows[0]).text)

    def _data_rows(self, block: Block, last: bool, unended: bool) -> tuple[Indices, bool]:
        """Also whether the table ends in this block."""
        layout, data = self._layout, self._plain(block)
        in_header = np.isin(block.numbers, self._headers)
        data &= ~in_header
        labelled = _labelled_on_the_right(block, np.flatnonzero(data)) if last else []
        data[labelled] = False
        whole = data & (block.counts >= layout.cells)
        whole &= block.counts <= layout.cells + layout.spare_cells
        if whole.all():
            return np.arange(len(block)), False
        closing_from = len(block)
        if last:
            closing_from = int(np.flatnonzero(whole)[-1]) + 1 if whole.any() else 0
            data[closing_from:] = False
        separators = 0 if block.splitter.separator == " " else block.counts - 1
        blank = (block.lines.lengths == separators) | (block.counts == 0)
        self._account(BLANK, block, np.flatnonzero(blank & ~in_header))
        self._account(HEADER, block, np.flatnonzero(in_header))
        for index in np.flatnonzero(~data & ~blank & ~in_header).tolist():
            row, after_break = block.row(index), index > 0 and not data[index - 1]
            if index in labelled:
                kind = STRAY
            else:
                kind = self._kind(block.line(index), row, index >= closing_from, after_break)
            if kind == DATA and unended and index == len(block) - 1:
                kind = CUT if len(row.cells) < layout.width and self._is_even else DATA
            if kind == OTHER_TABLE and not self._stops:
                raise self._other_table(row)
            if kind == DATA:
                data[index] = True
                continue
            self._findings.account(kind, row.line, row.line, 1, row.text)
            if kind == OTHER_TABLE:
                return np.flatnonzero(data[:index]), True
            self._set_aside += kind != COMMENT
            if self._set_aside > MAX_SET_ASIDE:
                cause = f"more than {MAX_SET_ASIDE:,} of its lines are no rows of the table"
                raise FileError(self._source.name, cause, row.line)
        return np.flatnonzero(data), False

    @property
    def _is_even(self) -> bool:
        """Whether its rows are of one length, as those of a spectrum with a few phases are not."""
        layout = self._layout
        keyed = [row for row in layout.sample[:-1] if has_values(row.cells[: layout.key + 1])]
        return bool(keyed) and all(len(row.cells) >= layout.width for row in keyed)

    def parts(self) -> Iterator[DataRows]:
        line = self._layout.first_line
        for number, (data, last) in enumerate(self._source.blocks()):
            if not number:
                data = unbroken(data).split(b"\n", line - 1)[-1]
            unended = not data.endswith(b"\n")
            block = Block(data + b"\n" if unended else data, line, self._layout.splitter)
            rows, ended = self._data_rows(block, last, unended)
            if rows.size:
                yield DataRows(block, rows, unended and rows[-1] == len(block) - 1)
            if ended:
                return
            line += len(block)
