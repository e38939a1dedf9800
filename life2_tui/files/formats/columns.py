"""What the formats share that store named arrays: their groups, their times and the row filter."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from life2_tui.base.caveats import merged
from life2_tui.base.values import FloatArray
from life2_tui.files.cells import Cells, Flags, Indices
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.findings import Findings
from life2_tui.files.formats import binary
from life2_tui.files.libraries import library_errors
from life2_tui.files.load_file import LoadFile
from life2_tui.files.number_columns import read_numbers
from life2_tui.files.options import ReadOptions
from life2_tui.files.row_filter import RowFilter, labels_of, may_be_label
from life2_tui.files.text import FileError
from life2_tui.files.times import reading
from life2_tui.files.times.columns import ColumnSample, TimeColumns
from life2_tui.files.times.finding import find_time
from life2_tui.files.times.order import Labels
from life2_tui.files.times.reading import Times

SAMPLE_ROWS = 300
_REAL, _MOMENTS, _TEXTS = "iufb", "Mm", "USO"  # kinds of numpy's types


@dataclass(frozen=True, eq=False)
class StoredColumn:
    """`load(n)` gives its first n values, and `load(None)` all `size` of them.

    A `group` within another is written "outer/inner". `label` is what an unnamed column is called.
    `times` gives those of a column that has its own. A `zoned` column holds moments in UTC.
    """

    name: str
    unit: str
    size: int
    kind: str
    load: Callable[[int | None], NDArray[Any]]
    group: str = ""
    label: str = ""
    description: str = ""
    times: Callable[[Findings], Times] | None = field(default=None, repr=False)
    zoned: bool = False

    @classmethod
    def of(cls, array: NDArray[Any], name: str, unit: str = "", **more: Any) -> "StoredColumn":
        kind = array.dtype.kind if array.ndim == 1 else "V"
        return cls(name, unit, len(array), kind, lambda rows: array[:rows], **more)

    @property
    def full_name(self) -> str:
        return "/".join(filter(None, (self.group, self.name))) if self.name else self.label


def _texts(values: NDArray[Any]) -> list[str]:
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "s")
    if values.dtype.kind == "S":
        values = np.char.decode(values, "latin-1")
    cells = values.astype(str).tolist() if values.dtype.kind == "M" else values.tolist()
    return ["" if cell is None else str(cell).removesuffix(".0") for cell in cells]


class _Table(NamedTuple):
    """The `columns` that run along with each other, and which of them hold the time."""

    columns: list[StoredColumn]
    time: TimeColumns | None
    findings: Findings

    def time_of(self, column: StoredColumn) -> TimeColumns | None:
        return self.time and self.time.for_column(self.columns.index(column))


class ColumnFile(LoadFile):
    """A channel goes by its bare name where that is unique, and else by "group/name"."""

    own_options = frozenset({"time_column", "time_format", "time_unit", "where"})
    measured = True

    def __init__(self, path: Path, columns: Sequence[StoredColumn], options: ReadOptions) -> None:
        if not columns:
            raise FileError(path, "it holds no series of numbers")
        for column in columns:
            binary.require_shape(path, column.size, len(columns))
            binary.require_few_samples(path, column.size)
        self._columns, bare = list(columns), Counter(column.name for column in columns)
        channels = []
        for number, column in enumerate(columns, 1):
            is_unique = column.name and bare[column.name] == 1 and not column.name.isdigit()
            name = column.name if is_unique else column.full_name
            channels.append(ChannelInfo(number, name, column.unit, column.description))
        super().__init__(path, channels, options)
        self._tables: dict[tuple[str, int], _Table] = {}

    def _load(self, column: StoredColumn, rows: int | None = None) -> NDArray[Any]:
        with library_errors(self.path, self.format, self.findings):
            return column.load(rows)

    def _sample(self, index: int, column: StoredColumn) -> ColumnSample:
        readable = column.kind in _REAL + _MOMENTS + _TEXTS
        cells = _texts(self._load(column, SAMPLE_ROWS)) if readable else []
        if column.kind == "m":
            return ColumnSample(index, column.name or "time", "s", cells)
        return ColumnSample(index, column.name, column.unit, cells, column.full_name)

    def _table(self, column: StoredColumn) -> _Table:
        """Those of its size in its group, and in the groups around that."""
        key = column.group, column.size
        if key not in self._tables:
            around = (
                other
                for other in self._columns
                if not other.group
                or f"{column.group}/".startswith(f"{other.group}/")
                or self.options.time_column
            )
            columns = [other for other in around if other.size == column.size]
            columns.sort(key=lambda other: (other.group != column.group, -len(other.group)))
            findings, time = Findings(self.path), None
            if not column.times or self.options.time_column:
                samples = [self._sample(*numbered) for numbered in enumerate(columns[:200])]
                time = find_time(samples, self.options, findings)
            self._tables[key] = _Table(columns, time, findings)
        return self._tables[key]

    def time_columns(self, channel: ChannelInfo) -> TimeColumns | None:
        column = self._columns[channel.number - 1]
        return self._table(column).time_of(column)

    def _is_time(self, column: StoredColumn) -> bool:
        for table in self._tables.values():
            if table.time and any(table.columns[i] is column for i in table.time.all_indices):
                return True
        return False

    def usual_channels(self) -> list[ChannelInfo]:
        for column in self._columns:
            with suppress(FileError):  # --time-column may be meant for another group
                self._table(column)
        pairs = zip(self.channels, self._columns, strict=True)
        return [info for info, c in pairs if c.kind in _REAL and not self._is_time(c)]

    def _other_names(self, channel: ChannelInfo) -> list[str]:
        column = self._columns[channel.number - 1]
        qualified = column.full_name
        return [*super()._other_names(channel), column.name, qualified, qualified.replace("/", ".")]

    def _floats(self, column: StoredColumn) -> FloatArray:
        if column.kind not in _REAL:
            raise FileError(self.path, f"{column.full_name} is not a series of real numbers")
        with np.errstate(all="ignore"):
            return np.array(self._load(column), dtype=np.float64)

    def _distinct(self, column: StoredColumn) -> Iterator[tuple[str, Indices]]:
        return Cells.of(_texts(self._load(column))).distinct()

    def _kept(self, table: _Table) -> Flags | slice:
        if not self.options.where:
            return slice(None)
        headings = [(column.name, column.unit) for column in table.columns]
        row_filter, size = RowFilter(self.path, self.options, headings), table.columns[0].size
        kept = row_filter.matches(lambda index: self._distinct(table.columns[index]), size)
        row_filter.finish(bool(kept.any()))
        return kept

    def _times(self, column: StoredColumn, kept: Flags | slice, findings: Findings) -> Times:
        table = self._table(column)
        time = table.time_of(column)
        if time is None or self.options.sample_rate:
            return Times()
        columns = [table.columns[index] for index in time.indices]
        parts = [self._load(time_column)[kept] for time_column in columns]
        if len(parts) == 1 and columns[0].kind in _MOMENTS:
            return reading.from_moments(time.label, parts[0], columns[0].zoned)
        if time.kind == "stamps":
            stamps = reading.stamps_of(time, [Cells.of(_texts(part)) for part in parts])
            return reading.from_stamps(time, stamps, findings)
        parts = [
            p if p.dtype.kind in _REAL else read_numbers(Cells.of(_texts(p)), ".").values
            for p in parts
        ]
        if time.kind == "calendar":
            fields = [part.astype(np.float64) for part in parts]
            return reading.from_calendar(time, fields, findings)
        return reading.from_numbers(time, parts[0], findings)

    def _labels(self, channel: ChannelInfo) -> list[Labels]:
        table = self._table(self._columns[channel.number - 1])
        kept = self._kept(table)
        named = [c for c in table.columns if may_be_label(c.name, c.kind in _TEXTS)]
        labels = (labels_of(c.name, [Cells.of(_texts(self._load(c)[kept]))]) for c in named[:4])
        return list(filter(None, labels))

    def _read(
        self, channels: Sequence[ChannelInfo], gaps: bool, findings: Findings
    ) -> tuple[list[FloatArray], Times]:
        columns = [self._columns[channel.number - 1] for channel in channels]
        table = self._table(columns[0])
        kept = self._kept(table)
        times, seen = Times(), set[object]()
        for column in columns:
            if column.size != columns[0].size:
                raise self._not_together(column, columns[0])
            timing = None if self.options.time_column else column.times
            time = self._table(column).time_of(column)
            key = timing or (column.group, time and time.indices[0])
            if key in seen:
                continue
            earlier = times
            times = timing(findings) if timing else self._times(column, kept, findings)
            if timing and times.seconds is not None:
                times = times._replace(seconds=times.seconds[kept])
            if seen and not binary.same_times(times.seconds, earlier.seconds):
                raise self._not_together(column, columns[0])
            seen.add(key)
        findings.caveats[:] = merged(findings.caveats, table.findings.caveats)
        findings.doubts += table.findings.doubts
        return [self._floats(column)[kept] for column in columns], times

    def _not_together(self, column: StoredColumn, first: StoredColumn) -> FileError:
        cause = f"{column.full_name} does not have the samples and times of {first.full_name}"
        return FileError(self.path, cause)


def matrix_columns(array: NDArray[Any], label: str, group: str = "") -> list[StoredColumn]:
    """The columns of an array of two dimensions, which are called `label` and their number."""
    return [
        StoredColumn.of(column, "", group=group, label=f"{label} {number}")
        for number, column in enumerate(array.T, 1)
    ]
