"""All that a file holds, as the reader understands it."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import Caveats, merged
from life2_tui.base.values import FloatArray
from life2_tui.files.channel import Channel, ChannelInfo, usual_step
from life2_tui.files.findings import DoubtError, Lines
from life2_tui.files.load_file import LoadFile, Samples, note_gaps
from life2_tui.files.text import FileError
from life2_tui.files.times.reading import after

_VALUES_AT_ONCE = 20_000_000


class ChannelSurvey(NamedTuple):
    """`statistics` are the minimum, mean, maximum and standard deviation, if it has any values.

    `remark` says why it has none.
    """

    channel: ChannelInfo
    samples: int = 0
    missing: int = 0
    statistics: tuple[float, ...] | None = None
    remark: str = ""


class TimeSurvey(NamedTuple):
    """In seconds. `source` says where they come from, and `start` is the date of the first."""

    source: str
    first: float
    last: float
    step: float
    duration: float
    start: datetime | None


class FileSurvey(NamedTuple):
    """There are several `times` if its channels differ in theirs. `lines` are those of a table."""

    file: LoadFile
    channels: list[ChannelSurvey]
    times: list[TimeSurvey]
    lines: list[Lines]
    caveats: Caveats


def _read(
    file: LoadFile, channels: Sequence[ChannelInfo]
) -> Iterator[tuple[Sequence[ChannelInfo], Samples | FileError]]:
    """Together if they can be, and otherwise in halves, so that one fault spares the others."""
    try:
        samples = file.samples(channels)
    except DoubtError:
        raise
    except FileError as error:
        if len(channels) == 1:
            yield channels, error
        else:
            yield from _read(file, channels[: len(channels) // 2])
            yield from _read(file, channels[len(channels) // 2 :])
    else:
        yield channels, samples


def _of_channel(channel: ChannelInfo, values: FloatArray) -> ChannelSurvey:
    present = values[np.isfinite(values)]
    if not present.size:
        return ChannelSurvey(channel, values.size, values.size, remark="no values")
    with np.errstate(all="ignore"):
        statistics = tuple(
            float(statistic(present)) for statistic in (np.min, np.mean, np.max, np.std)
        )
    return ChannelSurvey(channel, values.size, values.size - present.size, statistics)


def _of_times(samples: Samples) -> list[TimeSurvey]:
    time, (_, origin, source, *_) = samples.times.seconds, samples.times
    if time is None or not time.size:
        return []
    note_gaps(time, samples.findings)
    first, last, step = float(time[0]), float(time[-1]), usual_step(time)
    duration = Channel("", "", time, time).duration or 0.0
    return [TimeSurvey(source, first, last, step, duration, after(origin, first))]


def survey_file(file: LoadFile) -> FileSurvey:
    """Read every channel of `file`. It is refused only if none can be read."""
    usual, size = file.usual_channels(), max(file.path.stat().st_size // 2, 1)
    at_once = max(_VALUES_AT_ONCE * len(file.channels) // size, 1)
    surveyed: dict[ChannelInfo, ChannelSurvey] = {}
    times, lines, caveats, faults = dict[TimeSurvey, None](), {}, tuple(file.caveats), []
    for start in range(0, len(usual), at_once):
        for channels, read in _read(file, usual[start : start + at_once]):
            if isinstance(read, FileError):
                faults.append(read)
                place = f"line {read.line}: " if read.line else ""
                surveyed[channels[0]] = ChannelSurvey(channels[0], remark=place + read.cause)
                continue
            for channel, values in zip(channels, read.columns, strict=True):
                surveyed[channel] = _of_channel(channel, values)
            times |= dict.fromkeys(_of_times(read))
            lines, caveats = read.findings.lines, merged(caveats, read.findings.caveats)
    if faults and len(faults) == len(usual):
        raise faults[0]

    def unread(channel: ChannelInfo) -> ChannelSurvey:
        time = file.time_columns(channel)
        labels = [column.label for column in time.columns] if time else []
        is_time = channel.name in ("Time", *labels)
        return ChannelSurvey(channel, remark="the time" if is_time else "no numbers")

    surveys = [surveyed.get(channel) or unread(channel) for channel in file.channels]
    lines_in_order = sorted(lines.values(), key=lambda entry: entry.first)
    return FileSurvey(file, surveys, list(times), lines_in_order, caveats)
