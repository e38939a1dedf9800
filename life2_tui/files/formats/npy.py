"""numpy's .npy files: one series, one channel a column, or named fields."""

from pathlib import Path

import numpy as np

from life2_tui.files.formats import binary
from life2_tui.files.formats.columns import ColumnFile, StoredColumn, matrix_columns
from life2_tui.files.libraries import library_errors
from life2_tui.files.options import ReadOptions
from life2_tui.files.table.headings import name_and_unit
from life2_tui.files.text import FileError, file_size


class NumpyFile(ColumnFile):
    """The file is mapped, not loaded, and never unpickled."""

    format = "NumPy array"

    def __init__(self, path: Path, *, options: ReadOptions) -> None:
        file_size(path)
        with library_errors(path, ".npy file"):
            array = np.lib.format.open_memmap(path, mode="r")
        if array.dtype.names and array.ndim == 1:
            names = array.dtype.names
            columns = [StoredColumn.of(array[name], *name_and_unit(name)) for name in names]
        elif array.ndim in (1, 2):
            is_one_series = array.ndim == 1 or len(array) == 1
            table = array.reshape(array.size, 1) if is_one_series else array
            binary.require_shape(path, *table.shape)
            columns = matrix_columns(table, "column")
        else:
            raise FileError(path, f"it has the shape {array.shape}; one channel a column is needed")
        super().__init__(path, columns, options)
