"""A table as its readers see it: headings, and columns of numbers or rows of cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten
from life2_tui.base.values import FloatArray
from life2_tui.files.cells import Cells, Flags
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.findings import Findings
from life2_tui.files.markers import is_marker
from life2_tui.files.number_columns import read_numbers
from life2_tui.files.numbers import Mark, is_gap, is_number, parse_number
from life2_tui.files.options import NO_OPTIONS, ReadOptions, flag, quoted
from life2_tui.files.row_filter import RowFilter
from life2_tui.files.table import accounts, body
from life2_tui.files.table.body import Body, DataRows
from life2_tui.files.table.headings import Heading
from life2_tui.files.table.layout import find_layout
from life2_tui.files.table.marks import Marks, is_cut
from life2_tui.files.table.source import TextSource, open_source, typed_source
from life2_tui.files.table.splitting import Row
from life2_tui.files.table.start import SEPARATOR_NAMES, Pair
from life2_tui.files.table.words import is_summary
from life2_tui.files.text import FileError, FilePath, GapError

BLANK_LINES = "blank lines"  # the topic of a caveat


class TextTable:
    """`findings` say what was assumed or set aside so far. A pass over the rows adds to them.

    A long series is read in `parts`, which take a copy of `findings` so that they can be read
    again. Short tables are read through `rows` and `number`.
    """

    def __init__(
        self, source: TextSource, options: ReadOptions, findings: Findings, pair: Pair
    ) -> None:
        self.source, self.options, self.findings = source, options, findings
        self.layout = layout = find_layout(source, options, pair)
        if not layout.sample:
            raise FileError(source.name, "it holds no numbers" if layout.above else "it is empty")
        self.width, announced = layout.width, layout.announced
        self.headings = [self._with_percent(column) for column in range(self.width)]
        self._markers = (*options.gap_numbers, *(announced.markers if announced else ()))
        self._gap_words = {word.casefold() for word in options.gaps or () if not is_number(word)}
        given = options.decimal or (announced and announced.mark)
        if not given and source.has_points:
            given = "."
        self._marks = Marks(layout, given, lambda: self._body(Findings(source.name)).parts())
        self.ends_every_row = announced is not None and announced.ends_every_row
        RowFilter(source.name, options, self.headings)  # a wrong name is refused at once
        accounts.account_for_top(layout, findings)
        self._doubt_numbered_heading()
        if layout.doubtful_commas:
            text = (
                f'"{shorten(",".join(layout.sample[0].cells))}" was read as two columns. If its '
                "comma is a decimal comma, say --decimal comma"
            )
            choices = ("comma", "A decimal comma"), ("point", "Two columns")
            findings.doubt("decimal", text, choices)

    def _with_percent(self, column: int) -> Heading:
        """Text such as 0.5% gives its column that unit. In a sheet it is a format for 0.005."""
        heading, cell = self.layout.headings[column], self.layout.sample[0].cell(column)
        in_percent = cell.endswith("%") and is_number(cell[:-1]) and not self.source.is_sheet
        return heading._replace(unit="%") if in_percent and not heading.unit else heading

    def _doubt_first_line(self, what: str, findings: Findings) -> None:
        line = self.layout.first_line
        if self.options.heading_row is None:
            text = f"line {line} was read as data, but may {what}. If so, say --heading-row {line}"
            choices = (str(line), "It is a heading"), ("0", "It is data")
            findings.doubt("heading_row", text, choices)

    def _doubt_numbered_heading(self) -> None:
        """pandas heads columns that have no names with 0, 1, 2, and its index with nothing."""
        first, *rest = self.layout.sample[:20]
        counted = [str(number) for number in range(len(first.filled) + 1)]
        is_count = first.filled in (counted[:-1], counted[1:])  # from 0 or from 1
        if self.layout.heading_line or not is_count or len(rest) < 2:
            return
        unlike = all(re.search("[.,]", row.cells[-1]) for row in rest) and len(first.cells) > 1
        if unlike and (len(first.filled) > 2 or not first.cells[0] or "." in rest[1].cells[0]):
            self._doubt_first_line("number the columns", self.findings)

    @property
    def form(self) -> str:
        """What it is, in words."""
        layout, form = self.layout, self.source.form
        if not self.source.is_sheet and self.width > 1:
            form += f", with {SEPARATOR_NAMES[layout.splitter.separator]} between the columns"
        if any(self._marks.known(column) == "," for column in range(min(self.width, 30))):
            form += ", and decimal commas"
        return f"{layout.announced.name}: {form}" if layout.announced else form

    def name_of(self, column: int) -> str:
        return self.headings[column].name or f"column {column + 1}"

    @property
    def channels(self) -> list[ChannelInfo]:
        return [
            ChannelInfo(column + 1, self.name_of(column), heading.unit)
            for column, heading in enumerate(self.headings)
        ]

    def without_times(self) -> "TextTable":
        """Itself, with a warning of each option that only a time series has use for."""
        for name in self.options.given:
            if name.startswith("time_") or name == "sample_rate":
                text = f"{flag(name)} has no effect, since it is no series"
                self.findings.warn(text, "option unused")
        return self

    # Passes over the rows

    def _body(self, findings: Findings) -> Body:
        return Body(self.source, self.layout, findings, stops=self.options.heading_row is not None)

    @staticmethod
    def _filtered(part: DataRows, findings: Findings, row_filter: RowFilter) -> DataRows:
        kept = row_filter.matches(lambda column: part.cells(column).distinct(), part.rows.size)
        left = np.flatnonzero(~kept)
        if left.size:
            findings.account(accounts.FILTERED, part.line(left[0]), part.line(left[-1]), left.size)
        return part.only(kept)

    def _require_even(self, part: DataRows) -> None:
        """A row whose cells may have slipped to other columns is refused."""
        cells, counts = self.layout.cells, part.block.counts[part.rows]
        suspects = (counts < self.width) | (counts > cells + self.layout.spare_cells)
        for index in np.flatnonzero(suspects).tolist():
            row = part.block.row(part.rows[index])
            too_short = len(row.cells) < self.width and row.text not in ("", "NaN")
            if too_short or row.width > cells + self.layout.spare_cells:
                cause = f"it has {len(row.cells)} values where the other lines have {cells}"
                if not any(map(is_number, row.cells)):
                    cause = f'"{shorten(row.text)}" is not a number'
                raise FileError(self.source.name, cause, row.line)

    def parts(self, findings: Findings, wanted: Sequence[int] | None = None) -> Iterator[DataRows]:
        """The rows of data. With `wanted` columns, all rows must have the same length."""
        row_filter = RowFilter(self.source.name, self.options, self.headings)
        for part in self._body(findings).parts():
            last_is_wanted = wanted is None or self.width - 1 in wanted
            may_be_cut = part.unended and (last_is_wanted or self.ends_every_row)
            if may_be_cut and is_cut(part, self.layout, self._marks, findings):
                row = part.block.row(part.rows[-1])
                findings.account(body.CUT, row.line, row.line, 1, row.text)
                part = DataRows(part.block, part.rows[:-1])
            if wanted is not None:
                self._require_even(part)
            if self.options.where and part.rows.size:
                part = self._filtered(part, findings, row_filter)
            if part.rows.size:
                findings.account(body.DATA, part.line(0), part.line(-1), part.rows.size)
                yield part
        row_filter.finish(body.DATA in findings.lines)
        if self.ends_every_row and body.CUT in findings.lines:  # the run was aborted
            cause = "the file ends within this row, so it was cut off"
            raise FileError(findings.path, cause, findings.lines[body.CUT].first)
        rows, first = findings.lines[body.DATA].number - 1, self.layout.sample[0]
        if rows > 8 and str(rows) in first.cells[:2] and not self.layout.heading_line:
            self._doubt_first_line("give the number of rows", findings)
        accounts.tell_set_aside(self.layout, findings)

    def warn_of_blank_lines(self, findings: Findings) -> None:
        """Where only its position tells what a line is, a blank one may be a missing value."""
        data, top = findings.lines[body.DATA], self.layout.above[-1:]
        others = (lines for kind, lines in findings.lines.items() if kind != body.BLANK)
        accounted = sum(n.number for n in others if data.first <= n.first and n.last <= data.last)
        first = top[0].line + 1 if top else data.first
        accounted += sum(line >= first for line in self.layout.comments)
        blank = data.last - first + 1 - accounted
        if blank > 0:
            text = f"{blank} line(s) among the numbers held none and were passed over"
            findings.warn(text, BLANK_LINES)

    # Numbers

    def _fault(self, cell: str, mark: Mark, column: int, line: int) -> FileError:
        try:
            parse_number(cell, mark)
            cause, missing = f"{cell} marks a missing value", True
        except InputError as error:
            cause, missing = str(error), is_gap(cell) or cell.casefold() in self._gap_words
        name = self.headings[column].name if column < self.width else ""
        if self.width > 1:
            cause += f" in column {column + 1} ({name})" if name else f" in column {column + 1}"
        if is_summary(cell):
            cause += ". If a summary starts here, delete it"
        elif not missing and not re.search(r"\d", cell) and cell:
            cause += f". If it marks a gap, say --gaps {quoted(shorten(cell))}"
        error_type = GapError if missing else FileError
        return error_type(self.source.name, cause, line)

    def _numbers(
        self, cells: Cells, column: int, lines: Callable[[int], int], findings: Findings
    ) -> tuple[FloatArray, Flags, Mark]:
        in_percent = column < self.width and self.headings[column].unit == "%"
        shift, mark = 0 if in_percent else -2, self._marks.known(column)
        read = read_numbers(cells, mark or ".", shift)
        if mark is None and read.marked >= 0:
            cell, line = cells.text(read.marked), lines(read.marked)
            mark = self._marks.settled(column, cell, line, findings)
            read = read if mark == "." else read_numbers(cells, mark, shift)
        if in_percent and self.source.is_sheet and (read.percent >= 0 or self.source.hides_percent):
            self._tell_of_percent(column, findings)
        values, bad = read.values, read.bad
        if self._gap_words and bad.any():
            rows = np.flatnonzero(bad)
            for text, places in cells[rows].distinct():
                bad[rows[places]] = text.casefold() not in self._gap_words
        if self._markers:
            values[is_marker(values, self._markers)] = np.nan
        return values, bad, mark or "."

    def _tell_of_percent(self, column: int, findings: Findings) -> None:
        name = self.name_of(column)
        if self.source.hides_percent:
            text = f"if {name} is formatted as percent, it was read 100 times too small"
            findings.warn(f"{text}. Save the workbook as xlsx", "percent")
        else:
            findings.note(f"{name} is formatted as percent, and was read as it is shown", "percent")

    def numbers(
        self,
        part: DataRows,
        column: int,
        findings: Findings,
        gaps: bool = False,
        lenient: bool = False,
    ) -> FloatArray:
        """With `gaps` a missing value is NaN and no error. With `lenient` so is any other cell."""
        cells = part.cells(column)
        values, bad, mark = self._numbers(cells, column, part.line, findings)
        faults = bad if gaps else np.isnan(values)
        if not lenient and faults.any():
            row = int(faults.argmax())
            raise self._fault(cells.text(row), mark, column, part.line(row))
        return values

    def columns(self, wanted: Sequence[int], findings: Findings, gaps: bool) -> list[FloatArray]:
        pieces: list[list[FloatArray]] = [[] for _ in wanted]
        for part in self.parts(findings, wanted):
            for column_pieces, column in zip(pieces, wanted, strict=True):
                column_pieces.append(self.numbers(part, column, findings, gaps))
        return list(map(np.concatenate, pieces))

    # Short tables

    @cached_property
    def rows(self) -> list[Row]:
        """All rows of data, which may differ in length."""
        rows: list[Row] = []
        for part in self.parts(self.findings):
            rows += map(part.block.row, part.rows.tolist())
        return rows

    @property
    def caveats(self) -> list[Caveat]:
        """Those of all `rows`, and of the numbers that have been read from them."""
        return list(self.findings.caveats) if self.rows else []

    def values(
        self, rows: Sequence[Row], column: int, gaps: bool = False, lenient: bool = False
    ) -> FloatArray:
        """As `numbers`, for some of its `rows`."""
        cells = Cells.of(row.cell(column) for row in rows)
        values, bad, mark = self._numbers(cells, column, lambda row: rows[row].line, self.findings)
        faults = bad if gaps else np.isnan(values)
        if not lenient and faults.any():
            row = rows[int(faults.argmax())]
            raise self._fault(row.cell(column), mark, column, row.line)
        return values


def read_table(
    path: FilePath, options: ReadOptions = NO_OPTIONS, pair: Pair = "two columns"
) -> TextTable:
    """Text, a workbook or an archive of text, whatever its name."""
    findings = Findings(Path(path))
    return TextTable(open_source(Path(path), options.sheet, findings), options, findings, pair)


def typed_table(text: str) -> TextTable:
    return TextTable(typed_source("the table", text), NO_OPTIONS, Findings("the table"), "columns")
