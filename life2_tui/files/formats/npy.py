"""numpy's .npy files: one series, one channel a column, or named fields."""

import tokenize
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from life2_tui.engine.values import FloatArray
from life2_tui.files.channel import ChannelInfo, first_column_as_time, rises_evenly
from life2_tui.files.formats import binary
from life2_tui.files.load_file import LoadFile
from life2_tui.files.text import FileError, file_size


class NumpyFile(LoadFile):
    """The file is mapped, not loaded, and never unpickled."""

    def __init__(self, path: Path) -> None:
        file_size(path)
        try:
            with warnings.catch_warnings(action="ignore"):
                array = np.lib.format.open_memmap(path, mode="r")
        except (ValueError, TypeError, OverflowError, SyntaxError, tokenize.TokenError) as error:
            raise FileError(path, f"this .npy file cannot be read ({error})") from None
        if array.dtype.names and array.ndim == 1:
            self._columns = {name: array[name] for name in array.dtype.names}
        elif array.ndim in (1, 2):
            table = array[:, None] if array.ndim == 1 else array.T if len(array) == 1 else array
            binary.require_shape(path, *table.shape)
            self._columns = {f"column {i}": column for i, column in enumerate(table.T, 1)}
        else:
            raise FileError(path, f"it has the shape {array.shape}; one channel a column is needed")
        super().__init__(
            path, [ChannelInfo(n, name, "") for n, name in enumerate(self._columns, 1)]
        )
        self._time = next((name for name in self._columns if name.lower() in ("t", "time")), None)
        if (
            len(self._columns) > 1
            and "column 1" in self._columns
            and rises_evenly(self._floats("column 1", 1000))
        ):
            self._time = "column 1"
            self.caveats.append(first_column_as_time(path))

    def _floats(self, name: str, most: int | None = None) -> FloatArray:
        column = self._columns[name]
        if column.dtype.kind not in "iuf" or column.ndim != 1:
            raise FileError(self.path, f"{name} is of type {column.dtype}, not of real numbers")
        with np.errstate(all="ignore"):
            return np.array(column[:most], dtype=np.float64)

    def usual_channels(self) -> list[ChannelInfo]:
        return [channel for channel in self.channels if channel.name != self._time]

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        time = self._floats(self._time) if self._time else None
        return [self._floats(channel.name) for channel in channels], time
