"""The channels of a LabVIEW measurement file. Each has its own length, first time and step."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.findings import Findings
from life2_tui.files.formats import binary
from life2_tui.files.load_file import LoadFile
from life2_tui.files.numbers import to_number
from life2_tui.files.table.announced import X_VALUE, Segment
from life2_tui.files.table.table import TextTable
from life2_tui.files.text import FileError
from life2_tui.files.times.columns import TIMES_UNUSED
from life2_tui.files.times.reading import Times
from life2_tui.files.times.units import SECONDS, time_unit

_ALIKE = (X_VALUE, "Y_Unit_Label", "X_Dimension", "X_Unit_Label")  # in all segments


def _number(segment: Segment, tag: str, column: int) -> float:
    return to_number(segment.of(tag, column).replace(",", "."), ".") or 0.0


class LabViewFile(LoadFile):
    own_options = frozenset({"sheet", "decimal", "time_unit"})
    measured = True

    def __init__(self, table: TextTable, segments: Sequence[Segment]) -> None:
        self._table, self._segments, self.format = table, segments, table.form
        super().__init__(Path(table.source.name), table.channels, table.options, table.findings)

    def usual_channels(self) -> list[ChannelInfo]:
        return [channel for channel in self.channels if channel.name != X_VALUE]

    def _require_alike(self, column: int, tags: Sequence[str]) -> None:
        first = self._segments[0]
        for segment in self._segments:
            differing = [tag for tag in tags if segment.of(tag, column) != first.of(tag, column)]
            if differing:
                what = "channels" if differing[0] == X_VALUE else differing[0]
                cause = (
                    f"this segment differs from the first in its {what}, so they cannot be joined"
                )
                raise FileError(self.path, cause, segment.heading_line)

    def _x_column(self, column: int) -> int | None:
        """A single column of times is that of the first channel with the most samples."""
        first = self._segments[0]
        x_columns = [channel.number - 1 for channel in self.channels if channel.name == X_VALUE]
        nearest = [x for x in x_columns if x <= column][-1]
        if not self._table.layout.sample[0].cell(nearest):
            return None
        if len(x_columns) > 1:
            return nearest
        columns = range(1, self._table.width)
        owner = max(columns, key=lambda other: _number(first, "Samples", other), default=0)
        alike = all(first.of(tag, column) == first.of(tag, owner) for tag in ("X0", "Delta_X"))
        return 0 if alike or not _number(first, "Delta_X", column) else None

    def _from_header(self, column: int, lines: FloatArray, findings: Findings) -> FloatArray | None:
        first, step = self._segments[0], _number(self._segments[0], "Delta_X", column)
        if not step or (step == 1 and first.of("Samples", column) == "1"):
            text = "it holds single readings with no times. --sample-rate gives them"
            findings.doubt("sample_rate", text, topic=TIMES_UNUSED)
            return None
        self._require_alike(column, ["Delta_X"])
        starts = [_number(segment, "X0", column) for segment in self._segments]
        if not np.all(np.diff(starts) > 0):  # each counts from its own start
            return binary.even_times(starts[0], step, lines.size)
        first_rows = np.searchsorted(lines, [segment.heading_line for segment in self._segments])
        sizes = np.diff(first_rows, append=lines.size).tolist()
        pairs = zip(starts, sizes, strict=True)
        return np.concatenate([binary.even_times(start, step, size) for start, size in pairs])

    def _channel(
        self, column: int, gaps: bool, findings: Findings
    ) -> tuple[FloatArray, FloatArray | None]:
        table, first, x = self._table, self._segments[0], self._x_column(column)
        self._require_alike(column, _ALIKE)
        longest = max(_number(first, "Samples", other) for other in range(table.width))
        is_shorter = 0 < _number(first, "Samples", column) < longest
        values, places = [], []
        for part in table.parts(findings, [column]):
            part = part.only(part.cells(column).lengths > 0) if is_shorter else part
            values.append(table.numbers(part, column, findings, gaps))
            if x is None:
                places.append(part.block.numbers[part.rows].astype(np.float64))
            else:
                places.append(table.numbers(part, x, findings, lenient=True))
        along = first.of("X_Dimension", column) or "Time"
        unit = self.options.time_unit or time_unit(first.of("X_Unit_Label", column) or "s")
        seconds = None
        if along.lower() != "time" or unit is None:
            named = first.of("X_Unit_Label", column) or along
            findings.warn(f'it runs over "{named}", not over time', TIMES_UNUSED)
        elif not self.options.sample_rate:
            seconds = np.concatenate(places)
            if x is None:
                seconds = self._from_header(column, seconds, findings)
            seconds = None if seconds is None else seconds * SECONDS[unit]
        return np.concatenate(values), seconds

    def _read(
        self, channels: Sequence[ChannelInfo], gaps: bool, findings: Findings
    ) -> tuple[list[FloatArray], Times]:
        lines = dict(findings.lines)
        read = []
        for channel in channels:
            findings.lines = dict(lines)  # each pass accounts for the same lines
            read.append(self._channel(channel.number - 1, gaps, findings))
        values, seconds = read[0]
        for channel, (column, times) in zip(channels, read, strict=True):
            if column.size != values.size or not binary.same_times(times, seconds):
                cause = f"{channel.name} does not have the samples and times of {channels[0].name}"
                raise FileError(self.path, cause)
        return [column for column, _ in read], Times(seconds, source="the file's own times")
