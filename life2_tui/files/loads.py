"""Opens a load file with the reader that its format needs."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from life2_tui.files.channel import Channel
from life2_tui.files.formats.binary import sibling
from life2_tui.files.formats.bladed import Bladed, run_parts
from life2_tui.files.formats.hawc2 import Hawc2
from life2_tui.files.formats.npy import NumpyFile
from life2_tui.files.formats.openfast import OpenFastBinary
from life2_tui.files.formats.tabular import TabularLoads
from life2_tui.files.load_file import LoadFile
from life2_tui.files.text import FilePath

# By the suffix of a file, or of its header. Anything else is read as a table.
_READERS: dict[str, Callable[..., LoadFile]] = {
    r"\.outb": OpenFastBinary,
    r"\.sel": Hawc2,
    r"\.%\d+": Bladed,
    r"\.npy": NumpyFile,
}


def leading(path: Path) -> Path:
    """The header, where `path` is the data file of a pair."""
    if re.fullmatch(r"\.\$\d+", path.suffix):
        return path.with_suffix(path.suffix.replace("$", "%"))
    if path.suffix.lower() == ".dat" and os.path.isfile(header := sibling(path, ".sel")):  # noqa: PTH113
        return header
    return path


def file_parts(path: Path) -> list[Path]:
    """The file, or the headers and the data files that make up its run."""
    header = leading(path)
    if header.suffix.lower() == ".sel":
        return [header, sibling(header, ".dat")]
    if re.fullmatch(r"\.%\d+", header.suffix):
        return run_parts(header)
    return [path]


def open_loads(path: FilePath) -> LoadFile:
    """The file with its list of channels. Of a header and its data file, either may be named."""
    parts = file_parts(Path(path))
    for suffix, reader in _READERS.items():
        if re.fullmatch(suffix, parts[0].suffix.lower()):
            return reader(*parts)
    return TabularLoads(parts[0])


def read_channel(
    path: FilePath,
    name: str | None = None,
    start: float | None = None,
    end: float | None = None,
    skip_gaps: bool = False,
) -> Channel:
    """One channel, by its name in any letter case or by "#number", from `start` to `end` seconds.

    A missing or non-finite sample is an error, unless `skip_gaps` leaves such samples out.
    """
    return open_loads(path).read([name], skip_gaps)[0].between(start, end)
