"""MATLAB's .mat files: versions 4 to 7 through scipy, and 7.3, which is HDF5, through h5py."""

import math
import re
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np

from life2_tui.base.text import shorten
from life2_tui.files import archives
from life2_tui.files.formats import binary
from life2_tui.files.formats.columns import ColumnFile, StoredColumn, matrix_columns
from life2_tui.files.libraries import library_errors
from life2_tui.files.options import ReadOptions
from life2_tui.files.text import FileError, file_size, first_bytes, opened
from life2_tui.files.times.columns import UNIT_CHOICES

_HEADER_BYTES, _DEEPEST = 128, 8
# The codes of MathWorks' "MAT-File Format". Plain types and classes hold numbers or characters.
_ARRAY, _COMPRESSED, _PLAIN_TYPES = 14, 15, {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_SPARSE, _PLAIN_CLASSES, _IS_COMPLEX = 5, range(4, 16), 0x800
_NUMERIC = ("double", "single", "logical", "int", "uint")
_TIME_UNIT = re.compile(r"\b(t|time)_?units?$", re.IGNORECASE)

Variables = Iterator[tuple[str, Any]]  # each by its path, as "outer/inner"


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the bytes of each part of an array. Up to four bytes share their tag's eight."""
    while len(data) >= 8:
        kind, length = struct.unpack_from(f"{order}II", data)
        start = 8
        if kind >> 16:
            kind, length, start = kind & 0xFFFF, kind >> 16, 4
        yield kind, data[start : start + length]
        data = data[(start + length + 7) // 8 * 8 :]


def _is_sound(array: memoryview, order: str) -> bool:
    """Whether it has the numbers that its flags promise. If not, scipy can crash the process."""
    parts = list(_elements(array, order))
    if not parts:
        return True
    flags = struct.unpack_from(f"{order}I", parts[0][1])[0]
    array_class = flags & 0xFF
    if array_class not in _PLAIN_CLASSES:
        return all(_is_sound(data, order) for kind, data in parts if kind == _ARRAY)
    # Its flags, shape and name come first. A sparse array then has two lists of indices.
    needed = 4 + bool(flags & _IS_COMPLEX) + (2 if array_class == _SPARSE else 0)
    has_parts = len(parts) >= needed and len(parts[1][1]) >= 8  # a shape has two sizes or more
    return has_parts and all(kind in _PLAIN_TYPES for kind, _ in parts)


def _stored(path: Path, stream: IO[bytes], order: str) -> Iterator[tuple[int, int]]:
    """The type and the length of each variable, with `stream` at the start of its bytes."""
    stream.seek(_HEADER_BYTES)
    while len(tag := stream.read(8)) == 8:
        kind, length = struct.unpack(f"{order}II", tag)
        end = stream.tell() + length
        if end > file_size(path):
            raise FileError(path, "it is cut off or damaged")
        yield kind, length
        stream.seek(end)


def _require_small(path: Path, stream: IO[bytes], order: str) -> None:
    """Version 7 packs each variable, and says nowhere how large it is unpacked."""
    size = 0
    for kind, length in _stored(path, stream, order):
        if kind == _COMPRESSED:  # what is packed starts with its own type and length
            inner = zlib.decompressobj().decompress(stream.read(min(length, 1024)), 8)
            size += struct.unpack(f"{order}II", inner)[1]
            archives.require_within_limit(path, size)


def _require_sound(path: Path, stream: IO[bytes], order: str) -> None:
    """This unpacks every variable, so the limits are checked first."""
    for kind, length in _stored(path, stream, order):
        array = stream.read(length)
        if kind == _COMPRESSED:
            packed = zlib.decompressobj()
            size = struct.unpack(f"{order}II", packed.decompress(array, 8))[1]
            array = packed.decompress(packed.unconsumed_tail, size + 1)
        if not _is_sound(memoryview(array), order):
            raise FileError(path, "it is damaged: a variable lacks its numbers")


def _is_cell_array(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind == "O" and value.ndim == 1


def _flattened(name: str, value: Any, depth: int = 0) -> Variables:
    if isinstance(value, dict) and depth < _DEEPEST:
        for field, inner in value.items():
            yield from _flattened(f"{name}/{field}", inner, depth + 1)
    elif depth < _DEEPEST and (isinstance(value, list) or _is_cell_array(value)):
        for number, inner in enumerate(value, 1):
            yield from _flattened(f"{name}/{number}", inner, depth + 1)
    else:
        yield name, value


def _classic(path: Path, head: bytes) -> Variables:
    from scipy.io import loadmat, whosmat

    has_tags = 0 not in head[:4]  # so scipy tells version 5 and later from version 4
    order = "<" if head[126:128] == b"IM" else ">"
    with opened(path) as stream:
        if has_tags:
            _require_small(path, stream, order)
        stream.seek(0)
        for _, shape, kind in whosmat(stream):
            binary.require_few_samples(path, 0 if kind == "sparse" else math.prod(shape))
        if has_tags:
            _require_sound(path, stream, order)
        stream.seek(0)
        variables = loadmat(stream, simplify_cells=True)
    for name, value in variables.items():
        if not name.startswith("__"):
            yield from _flattened(name, value)


def _in_hdf5(path: Path) -> Variables:
    import h5py

    size = 0

    def contents(node: Any, depth: int) -> Any:
        """As `loadmat` would give it. Cells and arrays of structures refer to their elements."""
        nonlocal size
        size += getattr(node, "nbytes", 0) + 1000
        archives.require_within_limit(path, size)
        kind = np.asarray(node.attrs.get("MATLAB_class", "")).astype(str).item()
        if depth > _DEEPEST or {"MATLAB_empty", "MATLAB_sparse"} & set(node.attrs):
            return None
        if isinstance(node, h5py.Group):
            return {name: contents(node[name], depth + 1) for name in node if name[0] != "#"}
        if h5py.check_ref_dtype(node.dtype):
            return [contents(node.file[reference], depth + 1) for reference in node[()].ravel()]
        # The dimensions are stored in reverse.
        return np.squeeze(node[()].T) if kind.startswith(_NUMERIC) else None

    with opened(path) as stream, h5py.File(stream) as file:
        for name, value in contents(file, 0).items():
            yield from _flattened(str(name), value)


class MatlabFile(ColumnFile):
    """A vector is a channel, as is each column of a matrix. A structure is a group."""

    format = "MATLAB"

    def __init__(self, path: Path, *, options: ReadOptions) -> None:
        head = first_bytes(path)
        is_hdf5 = head[512:516] == b"\x89HDF"
        with library_errors(path, "MATLAB file"):
            variables = list(_in_hdf5(path) if is_hdf5 else _classic(path, head))
        columns, passed, turned = [], [], []
        lengths = {value.size for _, value in variables if getattr(value, "ndim", 0) == 1}
        for name, value in variables:
            group, _, bare = name.rpartition("/")
            is_series = isinstance(value, np.ndarray) and value.size > 1
            numeric = is_series and value.dtype.kind in "iufb"
            if numeric and value.ndim == 1:
                columns.append(StoredColumn.of(value, bare, group=group))
            elif numeric and value.ndim == 2:
                rows, width = value.shape
                if rows < width and (rows not in lengths or width in lengths):
                    value = value.T
                    turned.append(name)
                binary.require_shape(path, *value.shape)
                columns += matrix_columns(value, name, name)
            else:
                passed.append(name.replace("None", "an object"))
        advice = "Save a table or a timeseries as plain vectors"
        if not columns:
            raise FileError(path, f"it holds no vector or matrix of real numbers. {advice}")
        super().__init__(path, columns, options)
        if passed:
            listed = shorten(", ".join(passed), 80)
            self.findings.note(f"what is no vector or matrix was set aside: {listed}", "set aside")
        if not options.time_unit and not options.sample_rate:
            for name in filter(_TIME_UNIT.search, passed):
                text = f"the variable {name} was not applied. --time-unit gives the unit of time"
                self.findings.doubt("time_unit", text, UNIT_CHOICES)
        for name in turned:
            self.findings.note(f"{name} is wider than long, so each row is a channel", "rows")
