"""HAWC2 results: a .sel header beside a .dat file of text or of scaled 16-bit integers."""

import re
from collections.abc import Sequence
from pathlib import Path

from life2_tui.base.values import FloatArray
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.formats import binary
from life2_tui.files.formats.tabular import read_bare_columns
from life2_tui.files.load_file import LoadFile
from life2_tui.files.numbers import to_number
from life2_tui.files.options import ReadOptions
from life2_tui.files.table.headings import bare_unit
from life2_tui.files.text import FileError, read_text

_SIZES, _FIRST_CHANNEL = 9, 13  # line numbers


def parts(header: Path) -> list[Path]:
    return [header, binary.sibling(header, ".dat")]


class Hawc2(LoadFile):
    format = "HAWC2"

    def __init__(self, header: Path, data: Path, *, options: ReadOptions) -> None:
        """The header names a data file too, but that name is often out of date."""
        lines = read_text(header, binary.MAX_HEADER_BYTES).split("\n")
        try:
            rows, width, duration, form = [*lines[_SIZES - 1].split(), "ASCII"][:4]
            self._rows, self._width, self._duration = int(rows), int(width), float(duration)
            self._binary = {"ASCII": False, "BINARY": True}[form.upper()]
        except (IndexError, ValueError, KeyError):
            cause = "expected the scans, the channels, the time, and ASCII or BINARY"
            raise FileError(header, cause, _SIZES) from None
        binary.require_shape(header, self._rows, self._width)
        listed = [*lines[_FIRST_CHANNEL - 1 :], ""][: self._width]
        channels = []
        for number, line in enumerate(listed, 1):
            if line[:12].strip() != str(number):
                raise FileError(header, f"expected channel {number}", _FIRST_CHANNEL - 1 + number)
            name, unit, description = line[12:43].strip(), line[43:54], " ".join(line[54:].split())
            channels.append(ChannelInfo(number, name, bare_unit(unit), description))
        super().__init__(header, channels, options)
        self._data = data
        self._factors = lines[_FIRST_CHANNEL + self._width + 1 :]
        least = 2 * self._rows * self._width
        binary.require_size(self._data, least if self._binary else least - 1, exact=self._binary)

    def usual_channels(self) -> list[ChannelInfo]:
        return [channel for channel in self.channels if channel.name != "Time"]

    def _unpacked(self, index: int) -> FloatArray:
        # A file that ends within the last factor would otherwise give a wrong one.
        text = "".join(self._factors[index : index + 1])
        whole = index + 1 < len(self._factors) or (
            re.search(r"[Ee][+-]\d\d$", text) and len(text) == len(self._factors[0])
        )
        factor = to_number(text, ".") if whole else None
        if factor is None:
            line = _FIRST_CHANNEL + self._width + 2 + index
            raise FileError(self.path, f"expected the scale factor of channel {index + 1}", line)
        offset = 2 * self._rows * index
        return factor * binary.read_columns(self._data, offset, "<i2", self._rows, 1, [0])[0]

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        timed = self.channels[0].name == "Time"
        wanted = [channel.number - 1 for channel in channels]
        if timed:
            wanted.append(0)
        if self._binary:
            columns = [self._unpacked(index) for index in wanted]
        else:
            columns = read_bare_columns(self._data, self._rows, self._width, wanted, gaps)
        # The stored time is rounded like any channel, so it gives only the start, to a step.
        step = start = self._duration / max(self._rows, 1)
        if timed:
            stored = columns.pop()
            if stored.size and step > 0:
                start = step * float((stored[0] / step).round())
        return columns, binary.even_times(start, step, self._rows)
