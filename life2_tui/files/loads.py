"""Opens a load file with the reader that its format needs."""

from pathlib import Path

from life2_tui.files.channel import Channel, LoadFile
from life2_tui.files.tabular_loads import TabularLoads
from life2_tui.files.text import FilePath


def open_loads(path: FilePath) -> LoadFile:
    """The file with its list of channels. No samples are decoded until some are read."""
    return TabularLoads(Path(path))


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
