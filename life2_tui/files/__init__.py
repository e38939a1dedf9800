"""Other people's formats: load series, spectra and tables."""

from life2_tui.files.channel import Channel, ChannelInfo
from life2_tui.files.findings import DoubtError
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_loads, read_channel
from life2_tui.files.names import example_file
from life2_tui.files.spectra import read_azimuth, read_spectrum
from life2_tui.files.text import FileError

__all__ = [
    "Channel",
    "ChannelInfo",
    "DoubtError",
    "FileError",
    "LoadFile",
    "example_file",
    "open_loads",
    "read_azimuth",
    "read_channel",
    "read_spectrum",
]
