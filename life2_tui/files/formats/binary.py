"""What the binary formats share: checked sizes, and reading only the wanted columns."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.files.text import FileError, file_size

MAX_CHANNELS = 200_000
MAX_SAMPLES = 200_000_000
MAX_HEADER_BYTES = 2**26
_CHUNK_BYTES = 2**23


def require_shape(path: Path, rows: int, channels: int) -> None:
    if rows < 0 or not 1 <= channels <= MAX_CHANNELS:
        cause = f"it claims {rows:,} rows of {channels:,} channels; 1 to {MAX_CHANNELS:,} are read"
        raise FileError(path, cause)


def require_few_samples(path: Path, samples: int) -> None:
    """For formats that are packed, so that their size on disk sets no limit."""
    if samples > MAX_SAMPLES:
        raise FileError(path, f"it claims {samples:,} samples; the limit is {MAX_SAMPLES:,}")


def require_size(path: Path, needed: int, exact: bool = False) -> None:
    """Called before anything is allocated, so a header cannot ask for more than the file holds."""
    size = file_size(path)
    if size < needed or (exact and size != needed):
        cause = "it is cut off or damaged" if size < needed else "it does not fit its header"
        raise FileError(path, f"{cause}: it has {size:,} bytes where {needed:,} are expected")


def read_columns(
    path: Path, offset: int, dtype: str, rows: int, width: int, wanted: Sequence[int]
) -> list[FloatArray]:
    """Some columns of a table that is stored row by row, a few megabytes at a time."""
    row_bytes = width * np.dtype(dtype).itemsize
    require_size(path, offset + rows * row_bytes)
    columns, step = np.empty((len(wanted), rows)), max(_CHUNK_BYTES // row_bytes, 1)
    with path.open("rb") as stream, np.errstate(invalid="ignore"):
        stream.seek(offset)
        for start in range(0, rows, step):
            count = min(step, rows - start)
            data = stream.read(count * row_bytes)
            if len(data) < count * row_bytes:
                raise FileError(path, "it was cut off while it was being read")
            block = np.frombuffer(data, dtype).reshape(count, width)
            columns[:, start : start + count] = block[:, list(wanted)].T
    return list(columns)


def sibling(path: Path, suffix: str) -> Path:
    """The file of the same stem with this suffix, in whatever letter case it has."""
    candidates = [path.with_suffix(form) for form in (suffix, suffix.upper(), suffix.title())]
    return next((c for c in candidates if os.path.isfile(c)), candidates[0])  # noqa: PTH113


def even_times(start: float, step: float, rows: int) -> FloatArray:
    """A step that went through float32, such as 0.10000000149, is taken for what it was."""
    with np.errstate(all="ignore"):
        short = float(f"{step:.7g}")
        meant = short if np.float32(short) == np.float32(step) else step
        return start + meant * np.arange(rows, dtype=np.float64)


def same_times(first: FloatArray | None, second: FloatArray | None) -> bool:
    """Whether two channels run together. Both may have no times, or lack the same ones."""
    if first is None or second is None:
        return first is second
    return np.array_equal(first, second, equal_nan=True)
