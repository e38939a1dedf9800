"""Which questions release 0.1.0 asked about a series, since piped answers still expect them.

It understood fewer times. Of a file whose times it did not, it asked for the duration and not for
a start and an end. A column of such times was a channel to choose from.
"""

import re

from life2_tui.engine.climate.timeline import DAY
from life2_tui.files.channel import Channel
from life2_tui.files.load_file import LoadFile
from life2_tui.files.numbers import is_number, to_number
from life2_tui.files.times.columns import TimeColumns
from life2_tui.files.times.reading import REORDERED

_HEADING = r"(t|time|zeit|elapsed( time)?)([_ ](?P<unit>\w+))?|(date[/_ ]?)?time(stamp)?|date"
_UNITS = ("s", "sec", "seconds", "ms", "min", "h")
_DATE = r"(\d{4}([-/.]\d\d?){2}|(\d\d?[-/.]){2}\d{4})[ T]+"
_STAMP = rf"({_DATE})?\d\d?:\d\d(:\d\d([.,]\d+)?)? ?(Z|[+-]\d\d(:?\d\d)?)?"
_NEWER_FORMATS = r"Parquet|TDMS|MATLAB|HDF5|FLEX|LabVIEW|xls workbook|gzip|archive"


def _could_be_read(file: LoadFile) -> bool:
    without_names = re.sub('".*"', "", file.format)
    return not file.options.given and not re.search(_NEWER_FORMATS, without_names)


def _time_columns(file: LoadFile) -> TimeColumns | None:
    return file.time_columns(file.channels[0]) if _could_be_read(file) else None


def _were_understood(file: LoadFile, time: TimeColumns) -> bool:
    column = time.columns[-1]
    if file.format.startswith("NumPy"):
        return column.name.lower() in ("t", "time", "")
    if time.kind != "numbers":
        return re.fullmatch(_STAMP, column.first) is not None
    if (match := re.fullmatch(_HEADING, column.name, re.IGNORECASE)) is None:
        return not column.name
    if unit := column.unit or match["unit"]:
        return unit.lower() in _UNITS
    huge = abs(to_number(column.first, ".") or 0) > 1e10
    return not huge and not re.search("date|stamp", column.name, re.IGNORECASE)


def had_more_channels(file: LoadFile) -> bool:
    time = _time_columns(file)
    if time is None or not any(is_number(column.first) for column in time.columns):
        return False
    return len(time.columns) > 1 or not _were_understood(file, time)


def had_no_times(file: LoadFile, channel: Channel) -> bool:
    if channel.time is None or not _could_be_read(file):
        return False
    if any(caveat.topic == REORDERED for caveat in channel.caveats):
        return True
    if (time := _time_columns(file)) is None:
        return False
    if len(time.columns) > 1 and channel.origin is not None:  # it read the clock without the date
        origin = channel.origin
        if 3600 * origin.hour + 60 * origin.minute + origin.second + channel.time[-1] >= DAY:
            return True
    return not _were_understood(file, time)
