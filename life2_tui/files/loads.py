"""Opens a load file with the reader that its format needs."""

import importlib
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple, cast

from life2_tui.base.errors import passing_over_bad_input
from life2_tui.files import archives
from life2_tui.files.channel import Channel
from life2_tui.files.formats.binary import sibling
from life2_tui.files.load_file import LoadFile
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.text import FilePath, first_bytes


class Format(NamedTuple):
    """The class or function `reader` in `module` of `files.formats`, imported on first use.

    A file is of this format if it starts with `signature`, or if it has the `suffix` and there is
    no signature. A format `in_parts` has a function `parts` that lists the files of a run.
    """

    module: str
    reader: str
    suffix: str
    signature: bytes = b""
    in_parts: bool = False

    def member(self, name: str) -> Any:
        return getattr(importlib.import_module(f"life2_tui.files.formats.{self.module}"), name)


FORMATS = (
    Format("openfast", "OpenFastBinary", r"\.outb"),
    Format("hawc2", "Hawc2", r"\.sel", in_parts=True),
    Format("bladed", "Bladed", r"\.%\d+", in_parts=True),
    Format("npy", "NumpyFile", r"\.npy"),
    Format("hawc2_hdf5", "Hawc2Hdf5", r"\.(hdf5|h5|hdf)", rb"\x89HDF"),
    Format("tdms", "TdmsFile", r"\.tdms", rb"TDSm"),
    Format("matlab", "MatlabFile", r"\.mat", rb"MATLAB \d\.\d MAT-file"),
    Format("parquet", "ParquetFile", r"\.(parquet|pq)", rb"PAR1.{0,40}\0"),
    Format("flex", "Flex", r"\.(int|res)", in_parts=True),
)
_TABLE = Format("tabular", "open_table", "")
_ALSO_TEXT = (".int", ".res", ".mat")  # other programs give their text files these suffixes


def _by_suffix(name: str) -> Format | None:
    suffix = PurePosixPath(name).suffix.lower()
    return next((format for format in FORMATS if re.fullmatch(format.suffix, suffix)), None)


def _format_of(path: Path) -> Format:
    named = _by_suffix(path.name)
    if named and not named.signature and path.suffix.lower() not in _ALSO_TEXT:
        return named
    head = first_bytes(path)
    for format in FORMATS:
        if format.signature and re.match(format.signature, head, re.DOTALL):
            return format
    is_binary = b"\0\0\0" in head and not head.startswith((archives.GZIP, archives.ZIP))
    return named if named and is_binary and path.suffix.lower() in _ALSO_TEXT else _TABLE


def _bare(path: Path) -> Path:
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def _present(path: Path) -> Path:
    """The file, or the same packed with gzip."""
    packed = Path(f"{path}.gz")
    return packed if not os.path.lexists(path) and os.path.lexists(packed) else path


def leading(path: Path) -> Path:
    """The header, where `path` is the data file of a pair."""
    bare = _bare(path)
    if re.fullmatch(r"\.\$\d+", bare.suffix):
        return _present(bare.with_suffix(bare.suffix.replace("$", "%")))
    if bare.suffix.lower() == ".dat":
        header = _present(sibling(bare, ".sel"))
        if os.path.isfile(header):  # noqa: PTH113
            return header
    return path


def first_readable(paths: Sequence[Path], options: ReadOptions) -> LoadFile:
    """The first of `paths` that opens with `options`, whose channels stand for those of all."""
    for path in paths[:-1]:
        with passing_over_bad_input():
            return open_file(path, options)
    return open_file(paths[-1], options)


@lru_cache(maxsize=64)
def _stands_alone(suffix: str) -> bool:
    format = _by_suffix(f"run{suffix}")
    return format is not None and not format.in_parts and suffix.lower() != ".dat"


def file_parts(path: Path) -> list[Path]:
    """The file, or the headers and the data files that make up its run."""
    if _stands_alone(path.suffix):  # it is asked several times for each of thousands of runs
        return [path]
    header = leading(path)
    format = _by_suffix(_bare(header).name)
    if format is None or not format.in_parts:
        return [path]
    return [header, *map(_present, format.member("parts")(_bare(header))[1:])]


def _zipped_run(path: Path, wanted: str | None) -> dict[str, tuple[Path, str | None]]:
    """The members of a zip archive by name, if they are a run and no table."""
    names = archives.members(path)
    runs = {
        str(PurePosixPath(name).with_suffix("")): name
        for name in reversed(names)
        if _by_suffix(name)
    }
    if not runs or (wanted is not None and not _by_suffix(wanted)):
        return {}
    first = PurePosixPath(archives.chosen_member(path, sorted(runs.values()), wanted))
    beside = [member for member in map(PurePosixPath, names) if member.parent == first.parent]
    parts = [part for part in beside if part.stem == first.stem or "sensor" in part.name.lower()]
    return {re.sub(r"[\\:\0]", "_", part.name): (path, str(part)) for part in (first, *parts)}


def open_file(path: Path, options: ReadOptions = NO_OPTIONS) -> LoadFile:
    """`open_loads`, with its options in one object."""
    parts = file_parts(path)
    contents: dict[str, tuple[Path, str | None]] = {}
    if _by_suffix(_bare(parts[0]).name) and any(part != _bare(part) for part in parts):
        contents = {_bare(part).name: (part, None) for part in parts}
    elif path.suffix.lower() == ".zip" and first_bytes(path).startswith(archives.ZIP):
        contents = _zipped_run(path, options.sheet)
    if contents:
        inner = replace(options, sheet=None)
        unpacked = Format("unpacked", "Unpacked", "").member("Unpacked")
        return cast(LoadFile, unpacked(path, contents, lambda first: open_file(first, inner)))
    format = _format_of(parts[0])
    paths = parts if format.in_parts else [path]
    return cast(LoadFile, format.member(format.reader)(*paths, options=options))


def open_loads(path: FilePath, **options: Any) -> LoadFile:
    """Open a file of loads or wind records in any known format, and list its channels.

    The reading options settle what a file cannot. A message that names one as `--time-unit` means
    the keyword `time_unit`.

    Parameters
    ----------
    path : the file. Of a header and its data file, either may be named.
    **options : any of these.
        sheet : the name or the number of a workbook's sheet, or a file within a zip archive.
        heading_row : the number of the line with the headings, from 1; or 0 if there is none.
        decimal : "point" or "comma".
        time_column : its name or "#3"; "Date+Time" for two; or "none".
        time_format : "day-first", "month-first", "year-first", "hh:mm", "mm:ss", or a pattern of
            `datetime.strptime`.
        time_unit : "s", "ms", "us", "ns", "min", "h" or "d".
        sample_rate : in Hz. It takes the place of the file's times.
        gaps : the numbers or words that mark a missing value, such as [-9999, "ERR"]; or "none".
        where : the rows to keep, such as {"Turbine": "T01"}.

    Returns
    -------
    A `LoadFile`, which reads several channels in one pass.

    Raises
    ------
    FileError : it names the file, the line and the cause. If a reading option can settle the matter
        it is a `DoubtError`.
    """
    return open_file(Path(path), NO_OPTIONS.adding(**options))


def read_channel(
    path: FilePath,
    name: str | None = None,
    start: float | None = None,
    end: float | None = None,
    skip_gaps: bool = False,
    **options: Any,
) -> Channel:
    """Read one channel from a file of loads or wind records, in any known format.

    Parameters
    ----------
    path : the file.
    name : in any letter case, or "#3" for the third. Not needed if the file has only one.
    start, end : in seconds of the file's own time, which for dates counts from the first.
    skip_gaps : leave out missing and non-finite samples, which are otherwise an error.
    **options : the reading options of `open_loads`.

    Returns
    -------
    A `Channel`. Its `caveats` say what was set aside, assumed or doubted.

    Examples
    --------
    >>> _ = Path("loads.csv").write_text("Time (s);Flap (kNm)\\n0;1,5\\n0,5;4,25\\n1;2,5\\n")
    >>> files.read_channel("loads.csv", "flap")
    <Channel: Flap, 3 samples in 1 s, from 1.5 to 4.25 kNm>
    """
    return open_loads(path, **options).read([name], skip_gaps)[0].between(start, end)
