"""Channels from a table: delimited text, a sheet, and the text formats that announce themselves."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from life2_tui.base.text import shorten
from life2_tui.base.values import FloatArray
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.findings import Findings
from life2_tui.files.formats.labview import LabViewFile
from life2_tui.files.load_file import LoadFile
from life2_tui.files.numbers import is_gap
from life2_tui.files.options import OPTION_NAMES, ReadOptions
from life2_tui.files.row_filter import labels_of, may_be_label
from life2_tui.files.table.announced import TOA5
from life2_tui.files.table.table import TextTable, read_table
from life2_tui.files.table.words import kind_of
from life2_tui.files.text import FileError
from life2_tui.files.times import reading
from life2_tui.files.times.columns import UNIT_CHOICES, ColumnSample, TimeColumns
from life2_tui.files.times.finding import find_time
from life2_tui.files.times.order import Labels
from life2_tui.files.times.reading import Times
from life2_tui.files.times.stamps import Stamps, one_after_another

_NAMES_A_TIME_UNIT = re.compile(
    r"(?i)\b(time|zeit|units?|einheit(en)?).{0,12}\b((m|µ|u|milli|micro)s(ec\w*)?|minutes|hours)\b"
    r"|time.?unit"
)


class TabularLoads(LoadFile):
    own_options = frozenset(OPTION_NAMES)

    def __init__(self, table: TextTable) -> None:
        self._table, self.format, self.measured = table, table.form, not table.ends_every_row
        super().__init__(Path(table.source.name), table.channels, table.options, table.findings)
        self._time = self._find_time()

    def _sample(self, column: int) -> ColumnSample:
        cells = [row.cell(column) for row in self._table.layout.sample]
        return ColumnSample(column, *self._table.headings[column], cells)

    def _find_time(self) -> TimeColumns | None:
        table, announced = self._table, self._table.layout.announced
        first_is_time = announced is not None
        if announced and announced.name == TOA5:
            first_is_time = table.headings[0].unit.upper() == "TS"
        if first_is_time and not self.options.time_column:
            samples = [self._sample(0), ColumnSample(1, "", "", [])]
        else:
            samples = [self._sample(column) for column in range(min(table.width, 1000))]
        time = find_time(samples, self.options, self.findings)
        if time and time.kind == "numbers" and not time.unit:
            self._doubt_seconds(time)
        return time

    def _doubt_seconds(self, time: TimeColumns) -> None:
        """A time without a unit may have one in the preamble or in a comment."""
        layout = self._table.layout
        remarks = {row.line: row.text for row in layout.above} | layout.comments
        for line, remark in remarks.items():
            if line != layout.heading_line and _NAMES_A_TIME_UNIT.search(remark):
                text = (
                    f'{time.label} was taken as seconds, but line {line} says "{shorten(remark)}". '
                    "--time-unit gives its unit"
                )
                self.findings.doubt("time_unit", text, UNIT_CHOICES)

    def time_columns(self, channel: ChannelInfo) -> TimeColumns | None:
        return self._time and self._time.for_column(channel.number - 1)

    def _first_kind(self, column: int) -> str:
        cells = (row.cell(column) for row in self._table.layout.sample)
        kinds = (kind_of(cell) for cell in cells if not is_gap(cell))
        first = next(kinds, "gap")
        return "number" if first != "number" and "number" in kinds else first

    def usual_channels(self) -> list[ChannelInfo]:
        times = self._time.all_indices if self._time else []
        return [
            channel
            for column, channel in enumerate(self.channels)
            if column not in times and self._first_kind(column) == "number"
        ]

    def _labels(self, channel: ChannelInfo) -> list[Labels]:
        table = self._table
        named = [
            column
            for column, heading in enumerate(table.headings[:200])
            if may_be_label(heading.name, self._first_kind(column) == "text")
        ]
        labels = []
        for column in named[:4]:
            name = table.headings[column].name or f"#{column + 1}"
            parts = table.parts(Findings(self.path), [channel.number - 1])
            labels.append(labels_of(name, (part.cells(column) for part in parts)))
        return list(filter(None, labels))

    def _read(
        self, channels: Sequence[ChannelInfo], gaps: bool, findings: Findings
    ) -> tuple[list[FloatArray], Times]:
        table, wanted = self._table, [channel.number - 1 for channel in channels]
        time = None if self.options.sample_rate else self.time_columns(channels[0])
        for channel in channels:
            if time and not time.is_like(self.time_columns(channel)):
                cause = f"{channel.name} does not have the times of {channels[0].name}"
                raise FileError(self.path, cause)
        pieces: list[list[FloatArray]] = [[] for _ in wanted]
        of_time = time.indices if time else []
        numbers: list[list[FloatArray]] = [[] for _ in of_time]
        stamps: list[list[Stamps]] = []
        for part in table.parts(findings, wanted):
            for column_pieces, column in zip(pieces, wanted, strict=True):
                column_pieces.append(table.numbers(part, column, findings, gaps))
            if time and time.kind == "stamps":
                stamps.append(reading.stamps_of(time, [part.cells(column) for column in of_time]))
            else:
                for column_pieces, column in zip(numbers, of_time, strict=True):
                    column_pieces.append(table.numbers(part, column, findings, lenient=True))
        # Each list is let go as soon as it is joined, which keeps the peak of memory low.
        columns = [np.concatenate(pieces.pop(0)) for _ in wanted]
        if table.width == 1:
            table.warn_of_blank_lines(findings)
        if time is None:
            times = Times()
        elif time.kind == "stamps":
            whole = [one_after_another(list(parts)) for parts in zip(*stamps, strict=True)]
            stamps.clear()
            times = reading.from_stamps(time, whole, findings)
        elif time.kind == "calendar":
            times = reading.from_calendar(time, list(map(np.concatenate, numbers)), findings)
        else:
            times = reading.from_numbers(time, np.concatenate(numbers.pop()), findings)
        return columns, times


def open_table(path: Path, *, options: ReadOptions) -> LoadFile:
    table = read_table(path, options)
    segments = table.layout.announced and table.layout.announced.segments
    return LabViewFile(table, segments) if segments else TabularLoads(table)


def read_bare_columns(
    path: Path, rows: int, width: int, wanted: Sequence[int], gaps: bool
) -> list[FloatArray]:
    """Columns of a program's text output, whose shape is known from a separate header."""
    table = read_table(path, ReadOptions(heading_row=0, decimal="."), "columns")
    if table.width != width:
        cause = f"it has {table.width} columns, its header {width}"
        raise FileError(path, cause, table.layout.first_line)
    table.ends_every_row = True
    columns = table.columns(wanted, table.findings, gaps)
    if columns[0].size != rows:
        raise FileError(path, f"it has {columns[0].size:,} rows where its header gives {rows:,}")
    return columns
