"""FAST and OpenFAST binary output, file ids 1 to 4, as NWTC_IO's WrBinFAST writes it."""

import math
import struct
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from life2_tui.base.caveats import Caveat
from life2_tui.base.values import FloatArray
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.formats import binary
from life2_tui.files.load_file import LoadFile
from life2_tui.files.options import ReadOptions
from life2_tui.files.table.headings import bare_unit
from life2_tui.files.text import FileError, file_size

_WITH_TIME, _UNPACKED, _WITH_NAME_LENGTH = 1, 3, 4


def _ends_stuck(packed: FloatArray) -> bool:
    """Every channel reaches 32767 at its maximum, but hardly for its last samples in a row."""
    return bool(packed.size > 3 and packed[-3:].tolist() == [32767] * 3 and packed.min() < 32767)


@lru_cache(maxsize=4)  # the runs of a campaign all have the same labels
def _channels(labels: str, length: int) -> tuple[ChannelInfo, ...]:
    """`labels` has all the names and then all the units, each of that `length`."""
    words = [labels[i : i + length].strip(" \0") for i in range(0, len(labels), length)]
    named = zip(words, words[len(words) // 2 :], strict=False)
    return tuple(ChannelInfo(n, name, bare_unit(unit)) for n, (name, unit) in enumerate(named, 1))


class OpenFastBinary(LoadFile):
    """Channel 1 is the time, as in the text output."""

    format = "OpenFAST binary"

    def __init__(self, path: Path, *, options: ReadOptions) -> None:
        self.path, self._size = path, file_size(path)
        with path.open("rb") as stream:
            (self._id,) = self._unpack(stream, "<h")
            if not 1 <= self._id <= 4:
                raise FileError(path, f"this is no OpenFAST output: its file id is {self._id}")
            (length,) = self._unpack(stream, "<h") if self._id == _WITH_NAME_LENGTH else (10,)
            self._width, self._rows, *self._clock = self._unpack(stream, "<iidd")
            binary.require_shape(path, self._rows, self._width)
            packing = self._take(stream, 0 if self._id == _UNPACKED else 8 * self._width)
            self._packing = np.frombuffer(packing, "<f4").reshape(2, -1)
            self._take(stream, *self._unpack(stream, "<i"))
            labels = self._take(stream, 2 * (self._width + 1) * (length or -1)).decode("latin-1")
            self._start = stream.tell()
        self._data = self._start + 4 * self._rows * (self._id == _WITH_TIME)
        self._dtype = "<f8" if self._id == _UNPACKED else "<i2"
        binary.require_size(path, self._data + self._rows * self._width * int(self._dtype[-1]))
        super().__init__(path, _channels(labels, length), options)

    def _take(self, stream: BinaryIO, count: int) -> bytes:
        if not 0 <= count <= min(self._size - stream.tell(), binary.MAX_HEADER_BYTES):
            raise FileError(self.path, f"its header is cut off or damaged at byte {stream.tell()}")
        return stream.read(count)

    def _unpack(self, stream: BinaryIO, layout: str) -> tuple[Any, ...]:
        return struct.unpack(layout, self._take(stream, struct.calcsize(layout)))

    def usual_channels(self) -> list[ChannelInfo]:
        return self.channels[1:]

    def _times(self) -> FloatArray:
        if self._id != _WITH_TIME:
            return binary.even_times(self._clock[0], self._clock[1], self._rows)
        (packed,) = binary.read_columns(self.path, self._start, "<i4", self._rows, 1, [0])
        with np.errstate(all="ignore"):
            # The packing is so coarse that even steps come out uneven.
            if packed.size:
                even = np.linspace(packed[0], packed[-1], packed.size)
                packed = even if np.abs(packed - even).max() <= 1.01 else packed
            return (packed - float(self._clock[1])) / float(self._clock[0])

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        time, wanted = self._times(), [max(channel.number - 2, 0) for channel in channels]
        columns = binary.read_columns(
            self.path, self._data, self._dtype, self._rows, self._width, wanted
        )
        for channel, index, column in zip(channels, wanted, columns, strict=True):
            if channel.number == 1:
                column[:] = time
            elif self._id != _UNPACKED:
                scale, offset = map(float, self._packing[:, index])
                if not (scale and math.isfinite(scale + offset)):
                    cause = f"its scale is {scale:g}, so the run gave it values that are not finite"
                    raise FileError(self.path, f"{channel.name} cannot be decoded: {cause}")
                if _ends_stuck(column):
                    text = (
                        f"{self.path.name}: {channel.name} ends stuck at the limit of its packing, "
                        "as in a run that has diverged."
                    )
                    self._channel_caveats[channel] = (Caveat.warning(text, "stuck"),)
                column -= offset
                column /= scale
        return columns, time
