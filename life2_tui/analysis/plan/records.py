"""The records of a history: the dated rows of its files, put in order and checked."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from life2_tui.analysis.plan.cases import found_files
from life2_tui.analysis.spec.keys import KeyFault, at_key
from life2_tui.analysis.spec.model import NO_CHANNEL, History, moment_text
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.text import time_text
from life2_tui.base.units import known_factor, require_speed, unit_factor
from life2_tui.base.values import SECONDS_PER_YEAR, FloatArray
from life2_tui.engine.climate.timeline import moment_of, seconds_of
from life2_tui.engine.climate.turbulence import reference_intensity
from life2_tui.files.channel import Channel, ChannelInfo, usual_step
from life2_tui.files.findings import Doubt, DoubtError
from life2_tui.files.load_file import LoadFile, Samples
from life2_tui.files.loads import open_file
from life2_tui.files.options import DATE_ORDERS, NO_OPTIONS
from life2_tui.files.runs import FoundRuns
from life2_tui.files.text import FileError
from life2_tui.files.times.columns import TIMES_UNUSED
from life2_tui.jobs.task import Control, Progress
from life2_tui.workspace.cache import Cache, digest_of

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
    fitting = [channel for channel in file.channels if bare(channel.name) in names]
    return fitting[0] if len(fitting) == 1 else None


def _channels(file: LoadFile, history: History) -> dict[str, ChannelInfo]:
    channels = {}
    for key in ("channel", "deviation", "running"):
        name = getattr(history, key)
        if name and (key, name.casefold()) != ("deviation", NO_CHANNEL):
            with at_key(key):
                channels[key] = file.find(name)
    if history.deviation is None and (likely := likely_deviation(file, channels["channel"])):
        channels["deviation"] = likely
    return channels


def dated_samples(file: LoadFile, channels: Sequence[ChannelInfo]) -> Samples:
    """Those of `channels`, with times. A `DoubtError` names the reading option that is needed."""
    samples = file.samples(channels, mend_order=False)
    if samples.times.dates_in_doubt:
        text = "its dates do not show whether the day or the month comes first. --time-format says"
        choices = tuple((order, "") for order in DATE_ORDERS)
        raise DoubtError(file.path, Doubt("time_format", f"{text}, as with day-first", choices))
    if samples.times.seconds is None:
        unused = {c.text for c in samples.findings.caveats if c.topic == TIMES_UNUSED}
        for doubt in (doubt for doubt in samples.findings.doubts if doubt.text in unused):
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
        dated_samples(file, [info for key, info in channels.items() if key != "running"])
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
    samples.findings.note("it has no dates, so its first record is taken at in_service", "undated")
    return seconds - float(seconds.min()) + seconds_of(history.in_service)


def file_rows(path: Path, history: History, unit: str, alone: bool) -> FileRows:
    """With the wind in `unit`. The file may be `alone` in its history."""
    with at_key("files"):
        file = open_file(path, NO_OPTIONS.adding(**history.reading))
    channels = _channels(file, history)
    samples = _samples(file, channels)
    time, findings = _times(file, samples, history, alone), samples.findings
    columns = dict(zip(channels, samples.columns, strict=True))
    for key, info in channels.items():
        if key != "running":
            given = info.unit or channels["channel"].unit
            with at_key(key):
                require_speed(info.name, given, unit)
            if (factor := unit_factor(given, unit)) != 1:
                columns[key] = columns[key] * factor
                findings.note(f"{info.name} was converted from {given} to {unit}", "wind unit")
    if not unit and unit_factor(channels["channel"].unit, "m/s") != 1:
        cause = f"it is in {channels['channel'].unit}, but the analysis has no unit of wind"
        raise KeyFault(("channel",), f"{cause}. Give one as unit in [wind]")
    if unit and not channels["channel"].unit:
        findings.note(f"{history.channel} has no unit and is taken to be in {unit}", "wind unit")
    absent, step = np.full(time.size, np.nan), usual_step(np.unique(time)) or _TEN_MINUTES
    if abs(step / _TEN_MINUTES - 1) > 0.1:
        text = (
            f"its records last {time_text(step)}, not ten minutes. Their means scatter "
            f"{'less' if step > _TEN_MINUTES else 'more'} than those of ten-minute runs do"
        )
        findings.warn(text, "record length")
    values = (columns.get(key, absent) for key in ("channel", "deviation", "running"))
    name = channels["deviation"].name if "deviation" in channels else ""
    return FileRows(
        np.array([time, np.full(time.size, step), *values]), name, tuple(findings.caveats)
    )


def kept_rows(path: Path, history: History, unit: str, cache: Cache | None) -> FileRows:
    """`file_rows` of one file among several, which is read only if it is new or has changed."""
    keys = history.channel, history.deviation, history.running, history.reading, unit
    place = cache.place(path.absolute(), digest_of(ascii(keys)), ".records") if cache else None
    if cache and (kept := cache.read(place)):
        (name, caveats), (table,) = kept
        return FileRows(table, name, tuple(Caveat(*fields) for fields in caveats))
    rows = file_rows(path, history, unit, alone=False)
    if cache:
        cache.write(place, [rows.deviation_name, rows.caveats], [rows.table])
    return rows


MAX_YEARS, MAX_RECORDS = 100, 20_000_000
_GAP_STEPS = 1.5
_WILDEST = 75.0  # m/s; no ten-minute mean at a turbine is higher
_STUCK_SECONDS, _STUCK_RECORDS = 7200.0, 6
_SUDDEN = 5.0  # m/s; a ten-minute mean does not fall from there to nothing
_LEAST_IREF = 0.025  # even the open sea has about twice that
_MOST_CLASHES = 0.01, 12  # a share, but always the two hours that a change of the clock can give


@dataclass(frozen=True, eq=False)
class Records:
    """Those that have a wind speed, each from its `time` since 1970 for so many `seconds`.

    `wind` and `deviation` are in `unit`. `running` is 1 or 0. The last two are NaN where they are
    not known. The rows, empty ones too, reach from `first` to `end`. `deviation_name` is the
    channel of the deviation, if there is one.
    """

    time: FloatArray
    seconds: FloatArray
    wind: FloatArray
    deviation: FloatArray
    running: FloatArray
    unit: str
    first: float
    end: float
    deviation_name: str
    caveats: Caveats

    @property
    def metre(self) -> float:
        """1 m/s in its unit."""
        return known_factor("m/s", self.unit) or 1.0

    def since(self, start: float) -> Self:
        """Without what lies before `start`. A record that spans it is cut."""
        kept = slice(np.searchsorted(self.time + self.seconds, start, side="right"), None)
        time = np.maximum(self.time[kept], start)
        return replace(
            self,
            time=time,
            seconds=self.seconds[kept] - (time - self.time[kept]),
            wind=self.wind[kept],
            deviation=self.deviation[kept],
            running=self.running[kept],
            first=start,
        )

    @property
    def wind_channel(self) -> Channel:
        """As a distribution is fitted to it."""
        return Channel("wind", self.unit, self.wind, self.time, origin=moment_of(0))


def _in_order(table: FloatArray) -> tuple[FloatArray, Caveats]:
    """By time, with one row for each. Of several, the first that has a wind is kept."""
    if (np.diff(table[0]) > 0).all():
        return table, ()
    table = table[:, np.lexsort((np.isnan(table[2]), table[0]))]
    time, _, wind, *_ = table
    again = np.append(False, np.diff(time) == 0)
    clashes = np.flatnonzero(again[1:] & (np.abs(np.diff(wind)) > 1e-3)) + 1
    caveats = [Caveat.note("The records of the history were sorted by their dates.", "sorted")]
    if clashes.size:
        text = (
            f"{clashes.size:,} record(s) have the time of another but a different wind, the first "
            f"at {moment_text(moment_of(time[clashes[0]]))}"
        )
        if clashes.size > max(_MOST_CLASHES[0] * time.size, _MOST_CLASHES[1]):
            advice = 'choose one, as with reading = { where = "Turbine=T01" }'
            raise KeyFault(("files",), f"{text}. If they are of several turbines, {advice}")
        caveats.append(
            Caveat.warning(
                f"{text}. They were set aside. A clock that is put back does that.",
                "repeated records",
            )
        )
    if repeats := np.count_nonzero(again) - clashes.size:
        text = f"{repeats:,} record(s) of the history repeat another, and were set aside."
        caveats.append(Caveat.note(text, "repeated records"))
    return table[:, ~again], tuple(caveats)


def _stuck_caveats(records: Records, name: str) -> Iterator[Caveat]:
    wind = records.wind
    starts = np.flatnonzero(np.append(True, wind[1:] != wind[:-1]))
    seconds, sizes = np.add.reduceat(records.seconds, starts), np.diff(starts, append=wind.size)
    stuck = (seconds >= _STUCK_SECONDS) & (sizes >= _STUCK_RECORDS)
    if stuck.any():
        first = starts[stuck][seconds[stuck].argmax()]
        text = (
            f"{name} keeps one value {np.count_nonzero(stuck):,} time(s), for "
            f"{time_text(seconds[stuck].sum())} in all, as a stuck sensor does. The longest is "
            f"{time_text(seconds[stuck].max())} at {wind[first]:.4g} from "
            f"{moment_text(moment_of(records.time[first]))}. These records are used as they are; "
            "empty their cells to have them filled."
        )
        yield Caveat.warning(text, "stuck sensor")


def _dropout_caveats(records: Records, name: str) -> Iterator[Caveat]:
    wind = records.wind
    calmer, windier = np.minimum(wind[1:], wind[:-1]), np.maximum(wind[1:], wind[:-1])
    next_to = np.diff(records.time) <= records.seconds[:-1] + 1e-3
    if (sudden := next_to & (calmer == 0) & (windier > _SUDDEN * records.metre)).any():
        text = (
            f"{name} jumps between 0 and a strong wind {np.count_nonzero(sudden):,} time(s), as if "
            f"0 marked a gap. Its {np.count_nonzero(wind == 0):,} record(s) of 0 are taken as "
            "calms. Empty their cells to have them filled."
        )
        yield Caveat.warning(text, "zero wind")


def _with_usable_deviation(records: Records) -> Records:
    """Without a deviation that is far too small, such as an intensity in its place."""
    name, windy = records.deviation_name, records.wind > _SUDDEN * records.metre
    if not name:
        return records
    intensities = reference_intensity(records.wind, records.deviation, records.metre)
    known = intensities[np.isfinite(intensities) & (windy if windy.any() else True)]
    if known.size and np.median(known) >= _LEAST_IREF:
        return records
    text = f"{name} is empty, 0 or too small to be the wind's standard deviation, and is not used."
    return replace(
        records,
        deviation=np.full(records.wind.size, np.nan),
        deviation_name="",
        caveats=(*records.caveats, Caveat.warning(text, "deviation channel")),
    )


def _checked(rows: Sequence[FileRows], history: History, unit: str) -> Records:
    table = np.hstack([file.table for file in rows])
    highest, caveats = _WILDEST * (known_factor("m/s", unit) or 1.0), list[Caveat]()
    if (wild := (table[2] < 0) | (table[2] > highest)).any():
        text = (
            f"{np.count_nonzero(wild):,} record(s) have a wind below 0 or above {highest:.3g}, "
            f"such as {table[2, wild.argmax()]:g}. They count as gaps."
        )
        caveats.append(Caveat.warning(text, "impossible wind"))
    table[2, wild] = np.nan
    (time, steps, wind, deviation, running), of_order = _in_order(table)
    if not (known := np.isfinite(wind)).any():
        raise KeyFault(("channel",), f"{history.channel} has no wind speed in any record")
    if time[-1] - time[0] > MAX_YEARS * SECONDS_PER_YEAR:
        raise KeyFault(("files",), f"the dates span more than {MAX_YEARS} years, so one is wrong")
    to_next = np.diff(time, append=np.inf)
    seconds = np.where(to_next <= _GAP_STEPS * steps, to_next, steps)
    deviation[~((deviation > 0) & (deviation <= highest))] = np.nan  # a dead sensor gives 0
    running = np.where(np.isfinite(running), running > 0, np.nan)
    name = next((file.deviation_name for file in rows if file.deviation_name), "")
    if history.running and np.isnan(running[known]).all():
        raise KeyFault(("running",), f"{history.running} has no number in any record")
    records = Records(
        time[known],
        seconds[known],
        wind[known],
        deviation[known],
        running[known],
        unit,
        float(time[0]),
        float(time[-1] + seconds[-1]),
        name,
        (),
    )
    caveats += _stuck_caveats(records, history.channel)
    caveats += _dropout_caveats(records, history.channel)
    of_files = (file.caveats for file in rows)
    return _with_usable_deviation(replace(records, caveats=merged(*of_files, of_order, caveats)))


def read_records(
    history: History, paths: Sequence[Path], unit: str, cache: Cache | None, control: Control
) -> Records:
    """Those of the files at `paths`, with their winds in `unit`. A fault names its key.

    Several files are kept in the `cache`. A single one is not, since it is quick to read, and it
    may grow every day. `control` takes the progress, and can cancel between two files.
    """
    rows, size = [], 0
    for done, path in enumerate(paths):
        control.check()
        control.report(Progress(None, f"{done:,} of {len(paths):,} files of records"))
        if len(paths) == 1:
            rows.append(file_rows(path, history, unit, alone=True))
        else:
            rows.append(kept_rows(path, history, unit, cache))
        if (size := size + rows[-1].table.shape[1]) > MAX_RECORDS:
            with at_key("files"):
                raise FileError(path, f"a history has at most {MAX_RECORDS:,} records")
    records = _checked(rows, history, unit)
    if history.in_service:
        with at_key("in_service"):
            _require_records_after(records, seconds_of(history.in_service))
    return records


def _require_records_after(records: Records, start: float) -> None:
    if start >= (last := records.time[-1] + records.seconds[-1]):
        raise InputError(f"the records end before that, at {moment_text(moment_of(last))}")
    if records.end - start > MAX_YEARS * SECONDS_PER_YEAR:
        raise InputError(f"it lies more than {MAX_YEARS} years before the end of the records")
