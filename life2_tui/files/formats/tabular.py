"""Channels from a table: CSV and its kin, xlsx, OpenFAST text, TOA5 and Windographer."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from life2_tui.engine.caveats import Caveat, merged
from life2_tui.engine.values import FloatArray
from life2_tui.files.channel import ChannelInfo, first_column_as_time, rises_evenly
from life2_tui.files.load_file import LoadFile
from life2_tui.files.numbers import is_number, to_number
from life2_tui.files.stamps import elapsed_seconds
from life2_tui.files.tables import read_table
from life2_tui.files.text import FileError, GapError

_TIME = re.compile(
    r"(t|time|zeit|elapsed( time)?)([_ ](?P<unit>\w+))?|(date[/_ ]?)?time(stamp)?|date", re.I
)
_SECONDS = {"": 1.0, "s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0}
_TOA5_MISSING = (-7999.0, 7999.0, -2147483648.0)
_WINDOGRAPHER_MISSING = (9999.0, -9999.0, -999.0)


class TabularLoads(LoadFile):
    def __init__(self, path: Path) -> None:
        table = self._table = read_table(path).require_numbers()
        super().__init__(
            path,
            [
                ChannelInfo(number, name or f"column {number}", unit)
                for number, (name, unit) in enumerate(table.headings, 1)
            ],
        )
        self.caveats += table.caveats
        heading = " ".join(cell for row in table.above[:3] for cell in row.cells).lower()
        self._missing: tuple[float, ...] = ()
        if heading.startswith("toa5"):
            self._missing = _TOA5_MISSING
            if table.text[-1:].strip():
                text = f"{path.name} has no line end after its last row, which may be cut off."
                self.caveats.append(Caveat.warning(text, "cut off"))
        elif "windographer" in heading:
            self._missing = _WINDOGRAPHER_MISSING
        if len(table.above) > 2 and table.above[-1].cells[0].lower() in ("(s)", "(sec)"):
            # OpenFAST's text output, which may close with a sentence
            table.drop_closing_text()
            table.require_whole_last_row()
        if table.width == 1:
            self.caveats += table.skipped_note()
        self._time, self._seconds = self._find_time()

    def _find_time(self) -> tuple[int | None, float]:
        """The column of times, and the seconds in its unit; 0 for dates and clock times."""
        table = self._table
        if table.width < 2:
            return None, 1.0
        for column, (name, unit) in enumerate(table.headings):
            cell = "".join(table.head[0].cells[column : column + 1])
            if ":" in cell and elapsed_seconds([cell], f"{name} {unit}") is not None:
                return column, 0.0
            if (match := _TIME.fullmatch(name)) and is_number(cell):
                seconds = _SECONDS.get((unit or match["unit"] or "").lower())
                # Without a unit, a stamp or a huge number may count days or milliseconds.
                stamped = (
                    re.search("date|stamp", name, re.I) or abs(to_number(cell, ".") or 0) > 1e10
                )
                if seconds is not None and (unit or match["unit"] or not stamped):
                    return column, seconds
        if not any(name for name, _ in table.headings):
            first = [to_number(row.cells[0], table.mark or ".") for row in table.head]
            if rises_evenly(np.array(first, dtype=np.float64)):
                self.caveats.append(first_column_as_time(self.path))
                return 0, 1.0
        return None, 1.0

    def usual_channels(self) -> list[ChannelInfo]:
        head = self._table.head
        return [
            channel
            for column, channel in enumerate(self.channels)
            if column != self._time
            and any(is_number(cell) for row in head for cell in row.cells[column : column + 1])
        ]

    def _with_times(
        self, wanted: list[int], clock: int, gaps: bool
    ) -> tuple[list[FloatArray], FloatArray]:
        """Times that start evenly and end where that step leads are not worth parsing."""
        if (even := self._table.even_column(clock)) is not None:
            (first, last, step), columns = even, self._table.columns(wanted, gaps)
            if abs(first + step * (columns[0].size - 1) - last) < 0.01 * step:
                return columns, np.linspace(first, last, columns[0].size)
        *columns, time = self._table.columns([*wanted, clock], gaps)
        return columns, time

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        table, wanted = self._table, [channel.number - 1 for channel in channels]
        time = None
        if self._time is None:
            columns = table.columns(wanted, gaps)
        elif self._seconds:
            try:
                columns, time = self._with_times(wanted, self._time, gaps)
                time = time * self._seconds
            except FileError as fault:
                columns = table.columns(wanted, gaps)
                text = f"The times are not used: {fault}."
                self.caveats.append(Caveat.warning(text, "times unused"))
        else:
            columns = table.columns(wanted, gaps)
            time = elapsed_seconds(
                [row.cells[self._time] for row in table.rows], " ".join(table.headings[self._time])
            )
        for channel, column in zip(channels, columns, strict=True):
            for row in np.flatnonzero(np.isin(column, self._missing)) if self._missing else ():
                if not gaps:
                    cause = f"{column[row]:g} marks a missing value of {channel.name}"
                    raise GapError(self.path, cause, table.rows[row].line)
                column[row] = np.nan
        if table.width == 1:
            self.caveats = list(merged(self.caveats, table.blank_note(columns[0].size)))
        return columns, time
