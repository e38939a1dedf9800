"""The files of a history, and the dated rows of one of them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.check.cases import found_files
from life2_tui.analysis.check.history.model import NO_CHANNEL, History
from life2_tui.analysis.check.keys import KeyFault, at_key
from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.text import time_text
from life2_tui.base.units import require_speed, unit_factor
from life2_tui.base.values import FloatArray
from life2_tui.engine.climate.timeline import seconds_of
from life2_tui.files.channel import ChannelInfo, usual_step
from life2_tui.files.findings import Doubt, DoubtError
from life2_tui.files.load_file import LoadFile, Samples
from life2_tui.files.loads import open_file
from life2_tui.files.options import DATE_ORDERS, NO_OPTIONS
from life2_tui.files.runs import FoundRuns
from life2_tui.files.text import FileError
from life2_tui.files.times.columns import TIMES_UNUSED
from life2_tui.jobs.count_cache import CountCache, digest_of

_TEN_MINUTES = 600.0
_MEAN = re.compile("mean|average|avg")
_DEVIATION = ("standarddeviation", "stddev", "stdev", "std", "sd", "sigma")


class FileRows(NamedTuple):
    """`table` has the time, the usual step, the wind, the deviation and the running channel."""

    table: FloatArray
    deviation_name: str
    caveats: Caveats


def history_files(history: History, folder: Path, skip_missing: bool = False) -> FoundRuns:
    with at_key("files"):
        return found_files(history.files, folder, skip_missing)


def likely_deviation(file: LoadFile, wind: ChannelInfo) -> ChannelInfo | None:
    """The only channel that is named as the wind is, with Std or the like in place of Mean."""

    def bare(name: str) -> str:
        return re.sub(r"[\W_]", "", name.casefold())

    stem = _MEAN.sub("", bare(wind.name))
    names = {stem[:cut] + word + stem[cut:] for word in _DEVIATION for cut in range(len(stem) + 1)}
    found = [channel for channel in file.channels if bare(channel.name) in names]
    return found[0] if len(found) == 1 else None


def _channels(file: LoadFile, history: History) -> dict[str, ChannelInfo]:
    found = {}
    for key in ("channel", "deviation", "running"):
        name = getattr(history, key)
        if name and (key, name.casefold()) != ("deviation", NO_CHANNEL):
            with at_key(key):
                found[key] = file.find(name)
    if history.deviation is None and (likely := likely_deviation(file, found["channel"])):
        found["deviation"] = likely
    return found


def dated_samples(file: LoadFile, channels: Sequence[ChannelInfo]) -> Samples:
    """Those of `channels`, with times. A `DoubtError` names the reading option that is needed."""
    samples = file.samples(channels, mend_order=False)
    if samples.times.dates_in_doubt:
        text = "its dates do not show whether the day or the month comes first. --time-format says"
        choices = tuple((order, "") for order in DATE_ORDERS)
        raise DoubtError(file.path, Doubt("time_format", f"{text}, as with day-first", choices))
    if samples.times.seconds is None:
        unused = {own.text for own in samples.found.caveats if own.topic == TIMES_UNUSED}
        for doubt in (own for own in samples.found.doubts if own.text in unused):
            text = doubt.text.removeprefix(f"{file.path.name}: ").removesuffix(".")
            raise DoubtError(file.path, doubt._replace(text=text))
        raise FileError(file.path, "it has no times. --time-column or --sample-rate gives them")
    return samples


def _samples(file: LoadFile, channels: dict[str, ChannelInfo]) -> Samples:
    try:
        return dated_samples(file, list(channels.values()))
    except FileError as error:
        cause = str(error)
        if "running" in channels and _is_readable_without_running(file, channels):
            advice = "It must hold numbers, such as the power; a status in words cannot be used"
            raise KeyFault(("running",), f"{cause}. {advice}") from None
        if isinstance(error, DoubtError):
            cause += f'. In [history], write it as reading = {{ {error.option} = "..." }}'
        raise KeyFault(("files",), cause) from None


def _is_readable_without_running(file: LoadFile, channels: dict[str, ChannelInfo]) -> bool:
    with suppress(FileError):
        dated_samples(file, [own for key, own in channels.items() if key != "running"])
        return True
    return False


def _times(file: LoadFile, samples: Samples, history: History, alone: bool) -> FloatArray:
    """In seconds since 1970. Only a file that is `alone` can be dated by in_service."""
    seconds, origin = samples.times.seconds, samples.times.origin
    assert seconds is not None
    if origin is not None:
        return seconds + seconds_of(origin)
    if history.in_service is None or not alone:
        advice = "With in_service as the date of its first record, one such file can be used"
        raise KeyFault(("files",), f"{file.path.name} has times, but no dates. {advice}")
    samples.found.note("it has no dates, so its first record is taken at in_service", "undated")
    return seconds - float(seconds.min()) + seconds_of(history.in_service)


def file_rows(path: Path, history: History, unit: str, alone: bool) -> FileRows:
    """With the wind in `unit`. The file may be `alone` in its history."""
    with at_key("files"):
        file = open_file(path, NO_OPTIONS.adding(**history.reading))
    channels = _channels(file, history)
    samples = _samples(file, channels)
    time, found = _times(file, samples, history, alone), samples.found
    columns = dict(zip(channels, samples.columns, strict=True))
    for key, info in channels.items():
        if key != "running":
            own_unit = info.unit or channels["channel"].unit
            with at_key(key):
                require_speed(info.name, own_unit, unit)
            if (factor := unit_factor(own_unit, unit)) != 1:
                columns[key] = columns[key] * factor
                found.note(f"{info.name} was converted from {own_unit} to {unit}", "wind unit")
    if not unit and unit_factor(channels["channel"].unit, "m/s") != 1:
        cause = f"it is in {channels['channel'].unit}, but the analysis has no unit of wind"
        raise KeyFault(("channel",), f"{cause}. Give one as unit in [wind]")
    if unit and not channels["channel"].unit:
        found.note(f"{history.channel} has no unit and is taken to be in {unit}", "wind unit")
    absent, step = np.full(time.size, np.nan), usual_step(np.unique(time)) or _TEN_MINUTES
    if abs(step / _TEN_MINUTES - 1) > 0.1:
        text = (
            f"its records last {time_text(step)}, not ten minutes. Their means scatter "
            f"{'less' if step > _TEN_MINUTES else 'more'} than those of ten-minute runs do"
        )
        found.warn(text, "record length")
    values = (columns.get(key, absent) for key in ("channel", "deviation", "running"))
    name = channels["deviation"].name if "deviation" in channels else ""
    return FileRows(np.array([time, np.full(time.size, step), *values]), name, tuple(found.caveats))


def kept_rows(path: Path, history: History, unit: str, cache: CountCache | None) -> FileRows:
    """`file_rows` of one file among several, which is read only if it is new or has changed."""
    keys = history.channel, history.deviation, history.running, history.reading, unit
    place = cache.place(path.absolute(), digest_of(ascii(keys)), ".records") if cache else None
    if cache and (kept := cache.read(place)):
        (name, caveats), (table,) = kept
        return FileRows(table, name, tuple(Caveat(*own) for own in caveats))
    rows = file_rows(path, history, unit, alone=False)
    if cache:
        cache.write(place, [rows.deviation_name, rows.caveats], [rows.table])
    return rows
