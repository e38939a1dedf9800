"""FLEX results, .int and .res: 16-bit integers with a factor for each sensor.

After 76 bytes of date and title come, as 32-bit numbers: the count of sensors, their numbers, a
record mark, the version, the first time, the step and the factors. Versions 0 and 2 go row by row,
and version 3 sensor by sensor. The names and units stand in a text file beside it.
"""

import os
import re
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import Caveat
from life2_tui.base.values import FloatArray
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.formats import binary
from life2_tui.files.load_file import LoadFile
from life2_tui.files.numbers import to_number
from life2_tui.files.options import ReadOptions
from life2_tui.files.table.headings import bare_unit
from life2_tui.files.text import FileError, file_size, opened, read_text

_COUNT_AT, _BY_SENSOR = 76, 3
_SENSOR = re.compile(r"\s*(\d{1,9})\s+(\S+)\s+(\S+)\s+\S+\s+\S+(\s+\S.*)")
# A unit in a field of 7 letters, which may be blank or hold a blank, and a name in one of 8.
_IN_FIELDS = re.compile(r" ( {7}|.{6}\S) (\S.{7})(?: (.*))?")
_IN_WORDS = re.compile(r"\s*(\S*)\s*(\S*)(.*)")


class _Sensor(NamedTuple):
    name: str
    unit: str = ""
    description: str = ""
    calibrated: bool = False


def parts(path: Path) -> list[Path]:
    """The results, and their list of sensors if there is one."""
    forms = (f"{path.stem}.{{}}", f"{{}}_{path.stem}", "{}")
    words = ("sensor", "Sensor", "SENSOR")
    lists = [path.with_name(form.replace("{}", word)) for form in forms for word in words]
    sensor_list = next(filter(os.path.isfile, lists), None)
    return [path, sensor_list] if sensor_list else [path]


def _sensors(path: Path) -> dict[int, _Sensor]:
    """Below two lines: number, gain, offset, two more numbers, unit, name and description."""
    sensors = {}
    for number, line in enumerate(read_text(path, binary.MAX_HEADER_BYTES).split("\n")[2:], 3):
        if match := _SENSOR.fullmatch(line):
            words = _IN_FIELDS.fullmatch(match[4].ljust(17)) or _IN_WORDS.fullmatch(match[4])
            assert words is not None
            unit, name, description = (" ".join(word.split()) for word in words.groups(""))
            calibrated = (to_number(match[2], "."), to_number(match[3], ".")) != (1, 0)
            sensors[int(match[1])] = _Sensor(name, bare_unit(unit), description, calibrated)
        elif line.strip():
            raise FileError(path, "expected five numbers, a unit and a name", number)
    return sensors


class Flex(LoadFile):
    format = "FLEX"

    def __init__(
        self, path: Path, sensor_list: Path | None = None, *, options: ReadOptions
    ) -> None:
        binary.require_size(path, _COUNT_AT + 4)
        with opened(path) as stream:
            stream.seek(_COUNT_AT)
            (self._width,) = struct.unpack("<i", stream.read(4))
            binary.require_shape(path, 0, self._width)
            self._start = _COUNT_AT + 20 + 8 * self._width
            binary.require_size(path, self._start + 2 * self._width)
            numbers = np.frombuffer(stream.read(4 * self._width), "<i4").tolist()
            _, self._version, *self._clock = struct.unpack("<iiff", stream.read(16))
            self._factors = np.frombuffer(stream.read(4 * self._width), "<f4")
        if self._version not in (0, 2, _BY_SENSOR):
            advice = "export it as version 2 or 3, or as text"
            raise FileError(path, f"FLEX version {self._version} is not read; {advice}")
        self._rows, rest = divmod(file_size(path) - self._start, 2 * self._width)
        if rest:
            raise FileError(path, "it is cut off or damaged: its samples make no whole rows")
        listed = _sensors(sensor_list) if sensor_list else {}
        sensors = [listed.get(number, _Sensor(f"sensor {number}")) for number in numbers]
        super().__init__(path, [ChannelInfo(n, *s[:3]) for n, s in enumerate(sensors, 1)], options)
        if unnamed := sum(number not in listed for number in numbers):
            text = f'no file "sensor" beside it gives the names and units of {unnamed} channel(s)'
            self.findings.warn(text, "no unit")
        if len(listed) > self._width and sensor_list:
            text = f'the names are from "{sensor_list.name}", which lists more sensors than it has'
            self.findings.warn(text, "sensors")
        for channel, sensor in zip(self.channels, sensors, strict=True):
            if sensor.calibrated:
                text = (
                    f"{path.name}: the gain and offset of {sensor.name} in its list were not "
                    "applied."
                )
                self._channel_caveats[channel] = (Caveat.warning(text, "calibration"),)

    def usual_channels(self) -> list[ChannelInfo]:
        return [channel for channel in self.channels if channel[1:3] != ("Time", "s")]

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        wanted, rows = [channel.number - 1 for channel in channels], self._rows
        if self._version == _BY_SENSOR:
            offsets = (self._start + 2 * rows * index for index in wanted)
            stored = [binary.read_columns(self.path, at, "<i2", rows, 1, [0])[0] for at in offsets]
        else:
            stored = binary.read_columns(self.path, self._start, "<i2", rows, self._width, wanted)
        with np.errstate(all="ignore"):
            columns = [raw * float(self._factors[i]) for i, raw in zip(wanted, stored, strict=True)]
        return columns, binary.even_times(float(f"{self._clock[0]:.7g}"), self._clock[1], rows)
