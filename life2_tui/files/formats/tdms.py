"""National Instruments' TDMS, through npTDMS. Values are scaled as the file prescribes."""

import re
import struct
from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from life2_tui.engine.climate.timeline import UNIX
from life2_tui.files.findings import Findings
from life2_tui.files.formats import binary
from life2_tui.files.formats.columns import ColumnFile, StoredColumn
from life2_tui.files.libraries import library_errors
from life2_tui.files.options import ReadOptions
from life2_tui.files.table.headings import Heading, bare_unit, name_and_unit
from life2_tui.files.text import FileError, file_size, opened
from life2_tui.files.times.columns import TIMES_UNUSED
from life2_tui.files.times.reading import Times, after
from life2_tui.files.times.units import SECONDS, time_heading, time_unit

_LEAD_IN, _BIG_ENDIAN = 28, 1 << 6


def _heading(name: str, properties: Mapping[str, Any]) -> Heading:
    unit = properties.get("unit_string") or properties.get("NI_UnitDescription")
    return Heading(name, bare_unit(str(unit))) if unit else name_and_unit(name)


def _all_values(stream: IO[bytes], size: int) -> tuple[set[float], set[int]]:
    """Every step and every start second in the file. npTDMS keeps only a channel's last.

    A segment leads with its tag, flags, version, length and the length of its properties.
    """
    steps, starts, place = set[float](), set[int](), 0
    while place + _LEAD_IN <= size:
        stream.seek(place)
        lead = stream.read(_LEAD_IN)
        order = ">" if lead[4] & _BIG_ENDIAN else "<"
        length, described = struct.unpack(f"{order}QQ", lead[12:])
        data = stream.read(min(described, binary.MAX_HEADER_BYTES))
        for value in re.findall(rb"(?s)wf_increment(?:\n\0\0\0|\0\0\0\n)(.{8})", data):
            steps.update(struct.unpack(f"{order}d", value))
        for value in re.findall(rb"(?s)wf_start_time.{4}(.{16})", data):
            starts.update(struct.unpack(f"{order}q", value[:8] if order == ">" else value[8:]))
        place += _LEAD_IN + length
    return steps, starts


def _waveform(size: int, offset: float, step: float, start: Any, findings: Findings) -> Times:
    """LabVIEW's day 0, in 1904, stands for a time that is only relative."""
    dated = isinstance(start, np.datetime64) and start > np.datetime64("1905")
    since = float((start - np.datetime64(UNIX)) / np.timedelta64(1, "s")) if dated else 0.0
    if step == 1 and not dated:
        text = "its step of 1 s is also what LabVIEW writes for no timing"
        findings.doubt("sample_rate", f"{text}. --sample-rate gives another")
    origin = after(UNIX, since) if dated else None
    return Times(offset + step * np.arange(size, dtype=np.float64), origin, "the waveform's step")


def _no_times(why: str, findings: Findings) -> Times:
    findings.warn(f"{why}, so its times are not used", TIMES_UNUSED)
    return Times()


class TdmsFile(ColumnFile):
    format = "NI TDMS"

    def __init__(self, path: Path, *, options: ReadOptions) -> None:
        import nptdms

        # Its warnings become caveats, and must not be printed over the screen.
        nptdms.log.log_manager.console_handler.setLevel("CRITICAL")
        self._open, self._path = nptdms.TdmsFile.open, path
        findings = Findings(path)
        self._once = cache(partial)  # channels of one timing share it
        # From a stream it does not trust an index file, which may be out of date.
        with library_errors(path, "TDMS file", findings), opened(path) as stream:
            file = self._open(stream)
            channels = [(group, channel) for group in file.groups() for channel in group.channels()]
            steps, starts = _all_values(stream, file_size(path))
            last_steps = {channel.properties.get("wf_increment") for _, channel in channels}
            last_starts = {str(channel.properties.get("wf_start_time")) for _, channel in channels}
            self._steps_change = bool(steps - last_steps)
            self._starts_change = len(starts) > len(last_starts)
            columns = [self._column(group, channel) for group, channel in channels if len(channel)]
            if file.file_status.incomplete_final_segment:
                text = "its last segment is cut off; the samples before that were read"
                findings.warn(text, "cut off")
        super().__init__(path, columns, options)
        self.caveats += findings.caveats

    def _values(self, group: str, name: str, rows: int | None) -> NDArray[Any]:
        with opened(self._path) as stream:
            values: NDArray[Any] = self._open(stream)[group][name].read_data(length=rows)
        return values

    def _timing(self, group: Any, channel: Any) -> Callable[[Findings], Times] | None:
        """None if it has no waveform, so that a channel of times is sought."""
        properties, step = channel.properties, channel.properties.get("wf_increment", 0)
        # LabVIEW writes a step of 1 for an array that has no timing of its own.
        timed = (
            c.dtype.kind == "M" or time_heading(c.name).says == "surely" for c in group.channels()
        )
        if not isinstance(step, int | float) or not step > 0 or (step == 1 and any(timed)):
            return None
        along = str(properties.get("wf_xunit_string") or properties.get("wf_xname") or "s")
        unit = time_unit(along) or ("s" if time_heading(along).says == "surely" else None)
        if unit is None:
            return self._once(_no_times, f'it runs over "{along}"')
        if self._steps_change:
            return self._once(_no_times, "its step changes within the file")
        offset = float(properties.get("wf_start_offset", 0)) * SECONDS[unit]
        start = None if self._starts_change else properties.get("wf_start_time")
        return self._once(_waveform, len(channel), offset, step * SECONDS[unit], start)

    def _column(self, group: Any, channel: Any) -> StoredColumn:
        size = len(channel)
        if size > file_size(self._path):
            raise FileError(self._path, f"it is damaged: {channel.name} claims {size:,} samples")
        return StoredColumn(
            *_heading(channel.name, channel.properties),
            size,
            channel.dtype.kind,
            partial(self._values, group.name, channel.name),
            group.name,
            description=str(channel.properties.get("description", "")),
            times=self._timing(group, channel),
            zoned=True,
        )
