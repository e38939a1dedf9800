"""Counting one file of a campaign: its loads and the points of its parts, reduced to sums."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError, explain, is_defect, passing_over_bad_input
from life2_tui.base.frozen import Frozen
from life2_tui.base.units import unit_factor
from life2_tui.base.values import FloatArray, NonNegative
from life2_tui.engine.campaign import Clock, Load, wind_statistics
from life2_tui.engine.climate.timeline import seconds_of
from life2_tui.engine.counting.across_files import packed
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.counting.rainflow import ResidueRule
from life2_tui.engine.counting.rows import RowCycles, count_rows
from life2_tui.engine.counting.series_checks import (
    constant_caveats,
    frozen_caveats,
    is_settled,
    settled_range,
    start_up_caveats,
)
from life2_tui.engine.life.points import PointSet, count_part
from life2_tui.engine.signals.load_duration import LevelSums, level_sums, require_few_levels
from life2_tui.files.channel import Channel, ChannelInfo, sample_seconds
from life2_tui.files.checksums import checksum
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import file_parts, open_file
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.text import FileError
from life2_tui.files.times.columns import TIMES_UNUSED

CONVERTED = "converted"  # the topic of a note that a file has a load in another unit


class Choices(Frozen):
    """How the files of one case are read, cut and counted. To be joined, they `keep_residues`."""

    start: float | None = None
    end: float | None = None
    threshold: NonNegative = 0.0
    residue: ResidueRule = "half"
    skip_gaps: bool = False
    reading: ReadOptions = NO_OPTIONS
    keep_residues: bool = False

    @property
    def is_cut(self) -> bool:
        return self.start is not None or self.end is not None


class Counting(Frozen):
    """All that decides the count of a file. The wind and the weights are no part of it.

    `channels` are read together, and `wind` has the components of the wind speed. `units` has the
    unit wanted for each; for those `declared` it also holds where a file gives none. `numbered`
    says what the channels that are named by their number must be. With `keep_cycles`, the count
    has the cycles of each load and of the first point of each part.
    """

    loads: tuple[Load, ...]
    parts: tuple[PointSet, ...] = ()
    channels: tuple[str, ...]
    wind: tuple[str, ...]
    units: dict[str, str]
    declared: tuple[str, ...] = ()
    numbered: dict[str, str]
    choices: Choices = Choices()
    keep_cycles: bool = False

    @property
    def loading(self) -> set[str]:
        """The channels that do damage, unlike the wind and a speed."""
        names = {name for load in self.loads for name, _ in load.terms}
        return names.union(*(part.channels for part in self.parts)) - set(self.wind)

    @property
    def load_units(self) -> list[str]:
        """A sum of channels has no unit, since its factors may have one."""
        return [
            self.units.get(load.terms[0][0], "") if [f for _, f in load.terms] == [1] else ""
            for load in self.loads
        ]


def numbered_channels(found: Mapping[str, ChannelInfo]) -> dict[str, str]:
    """`Counting.numbered`, from the channel that each name has in the first file."""
    return {name: own.identity for name, own in found.items() if "#" in name or name.isdigit()}


class FileCount(NamedTuple):
    """What a file gives, whatever it stands for.

    `table[load]` is a row of LoadStatistics, and `damaging` is as in a Record. `extremes[load]`
    has a row for its minimum and one for its maximum: the time, and each channel at that time.
    `parts[part]` has the rows of PointSums, and `residues` and `durations` are as in a Record.
    `no_wind` and `no_times` say why these are missing. Besides `caveats`, those `of_wind` hold if
    the wind is used, and those `if_steady` unless the file is an event. `checksums` has the name
    and the SHA-256 of each file of the run.
    """

    samples: int
    duration: float
    clock: Clock
    wind: tuple[float, float, float]
    no_wind: str
    no_times: str
    caveats: Caveats
    of_wind: Caveats
    if_steady: Caveats
    checksums: Sequence[tuple[str, str]]
    table: FloatArray
    damaging: FloatArray
    extremes: FloatArray
    residues: FloatArray
    parts: Sequence[FloatArray]
    durations: Sequence[LevelSums]
    cycles: Sequence[Cycles]


def _conversion(file: LoadFile, name: str, own: str, counting: Counting) -> tuple[float, Caveats]:
    """The factor from a channel's `own` unit to that of the campaign."""
    if (first := counting.numbered.get(name)) is not None:
        found = file.find(name).identity
        if found.casefold() != first.casefold():
            raise InputError(f'{name} is "{found}", but "{first}" in the first file')
    unit = counting.units.get(name, "")
    if own and not unit:
        raise InputError(
            f"{name} is in {own}, but has no unit in the first file. Name a file with units first"
        )
    try:
        factor = unit_factor(own, unit)
    except InputError as error:
        raise InputError(f"the unit of {name} is not that of the other files: {error}") from None
    if factor != 1:
        text = f"{file.path.name}: {name} was converted from {own} to {unit}."
        return factor, (Caveat.note(text, "wind unit" if name in counting.wind else CONVERTED),)
    if unit and not own and name not in (*counting.wind, *counting.declared):
        text = f"{file.path.name}: {name} has no unit and was taken to be in {unit}."
        return factor, (Caveat.warning(text, "no unit"),)
    return factor, ()


def _read(file: LoadFile, names: Sequence[str], counting: Counting) -> dict[str, Channel]:
    """The channels over the campaign's time and in its units."""
    choices, channels = counting.choices, {}
    wholes = file.read(names, choices.skip_gaps)
    window, early = wholes[0].window(choices.start, choices.end)
    time = None if wholes[0].time is None else wholes[0].time[window]
    for name, whole in zip(names, wholes, strict=True):
        factor, said = _conversion(file, name, whole.unit, counting)
        caveats = (*whole.caveats, *said, *(caveat.at(file.path.name) for caveat in early))
        values = whole.values[window] if factor == 1 else whole.values[window] * factor
        channels[name] = Channel(
            name, whole.unit, values, time, caveats=caveats, origin=whole.origin
        )
    return channels


def _fault(path: Path, error: Exception) -> str:
    if is_defect(error):
        raise error
    return str(error) if isinstance(error, FileError) else f"{path}: {explain(error)}"


def _read_with_wind(
    file: LoadFile, counting: Counting
) -> tuple[list[Channel], list[Channel] | str]:
    """The channels, and the components of the wind or the reason why they cannot be had."""
    names, wind = counting.channels, counting.wind
    # A gap in the wind, which is often logged more slowly, must not take samples from the loads.
    if not counting.choices.skip_gaps:
        with passing_over_bad_input():
            read = _read(file, list(dict.fromkeys(names + wind)), counting)
            return [read[name] for name in names], [read[name] for name in wind]
    channels = list(_read(file, names, counting).values())
    try:
        components = list(_read(file, wind, counting).values()) if wind else []
        if components and not components[0].values.size:
            raise InputError(f"{wind[0]} has no values")
    except Exception as error:
        return channels, _fault(file.path, error)
    return channels, components


def _speeds(components: Sequence[Channel]) -> tuple[float, float, float]:
    if len(components) == 1:
        return wind_statistics(components[0].values)
    if not components:
        return np.nan, np.nan, np.nan
    return wind_statistics(np.linalg.norm([channel.values for channel in components], axis=0))


def _clock(channel: Channel) -> Clock:
    if channel.time is None:
        return Clock()
    zero = seconds_of(channel.origin) if channel.origin else 0.0
    first, last = channel.time[[0, -1]].tolist()
    return Clock(zero + first, zero + last, channel.origin is not None)


def _no_times(file: LoadFile, channel: Channel) -> str:
    unused = [caveat.text for caveat in channel.caveats if caveat.topic == TIMES_UNUSED]
    advice = unused[0] if unused else "--time-column or --sample-rate gives them"
    return f"{file.path}: it has no times, so its duration is not known. {advice}"


def _damaging(loads: Sequence[Load], cycles: RowCycles) -> FloatArray:
    """For each load and slope, the range of the one cycle that does the damage of all."""
    ranges = cycles.range.copy()
    for row, load in enumerate(loads):
        if load.ultimate is not None:
            own = cycles.spread(np.arange(len(loads)) == row)
            ranges[own] = load.corrected(cycles.mean[own], ranges[own])
    # Each row is scaled by its largest range, so that no power overflows.
    largest = cycles.largest(ranges)
    logs, found = np.log(ranges / cycles.spread(largest)), []
    for turn in range(max(len(load.slopes) for load in loads)):
        slopes = np.array([load.slopes[turn % len(load.slopes)] for load in loads])
        found.append(largest * cycles.sums(np.exp(logs * cycles.spread(slopes))) ** (1 / slopes))
    return np.array(
        [found[n][row] for row, own in enumerate(loads) for n in range(len(own.slopes))]
    )


def _durations(
    loads: Sequence[Load], series: FloatArray, channels: Mapping[str, Channel]
) -> Iterator[LevelSums]:
    time = next(iter(channels.values())).time
    for load, values in zip(loads, series, strict=True):
        if load.duration_step is None:
            continue
        if time is None or time[0] == time[-1]:
            raise InputError(f"it has no times, which the load duration of {load.name} needs")
        require_few_levels(load.name, values.min(), values.max(), load.duration_step)
        seconds = sample_seconds(time)
        rate = np.abs(channels[load.speed[0]].values) * load.speed[1] if load.speed else 0.0
        yield level_sums(values, seconds, seconds * rate, load.duration_step, load.slopes)


class _LoadCount(NamedTuple):
    table: FloatArray = np.empty((0, 6))
    damaging: FloatArray = np.empty(0)
    extremes: FloatArray = np.empty((0, 2, 0))
    start_up: Caveats = ()
    cycles: Sequence[Cycles] = ()
    residues: Sequence[FloatArray] = ()
    durations: Sequence[LevelSums] = ()


def _count_loads(channels: dict[str, Channel], duration: float, counting: Counting) -> _LoadCount:
    loads, choices, first = counting.loads, counting.choices, next(iter(channels.values()))
    series = np.empty((len(loads), first.values.size))
    for row, load in zip(series, loads, strict=True):
        (name, factor), *others = load.terms
        np.multiply(channels[name].values, factor, out=row)
        for name, factor in others:
            row += factor * channels[name].values
    places = np.column_stack([series.argmin(axis=1), series.argmax(axis=1)])
    lowest, highest = np.take_along_axis(series, places, axis=1).T
    if not np.abs([lowest, highest]).max() < 1e150:
        raise InputError("its loads are too large to calculate with")
    cycles, _, _, residues = count_rows(
        series, choices.threshold, choices.residue, choices.keep_residues
    )
    largest, start_up = cycles.largest(cycles.range), list[Caveat]()
    for number, load in enumerate(loads):
        if not is_settled(settled := settled_range(series[number], duration), largest[number]):
            start_up += start_up_caveats(load.name, cycles.of(number), settled, max(load.slopes))
    mean, durations = series.mean(axis=1), list(_durations(loads, series, channels))
    series -= mean[:, None]
    deviation = np.sqrt(np.einsum("ij,ij->i", series, series) / series.shape[1])
    totals = cycles.sums(np.ones(cycles.range.size))
    times = np.full(places.shape, np.nan) if first.time is None else first.time[places]
    return _LoadCount(
        np.column_stack([lowest, mean, highest, deviation, totals, largest]),
        _damaging(loads, cycles),
        np.stack([times, *(channel.values[places] for channel in channels.values())], axis=-1),
        tuple(start_up),
        [cycles.of(number) for number in range(len(loads))] if counting.keep_cycles else (),
        residues,
        durations,
    )


def _count(path: Path, counting: Counting) -> FileCount:
    choices = counting.choices
    file = open_file(path, choices.reading)
    read, wind = _read_with_wind(file, counting)
    channels = dict(zip(counting.channels, read, strict=True))
    samples, duration = read[0].values.size, read[0].duration or 0.0
    if samples < 2:
        raise InputError("it has fewer than 2 samples")
    loading = counting.loading
    varying = [channel for channel in read if channel.name in loading]
    own = [caveat for c in varying for caveat in constant_caveats(c.name, c.values)]
    steady = [caveat for c in varying for caveat in frozen_caveats(c.name, c.values)]
    loads = _count_loads(channels, duration, counting) if counting.loads else _LoadCount()
    steady += loads.start_up
    parts, cycles, residues = [], list(loads.cycles), list(loads.residues)
    for part in counting.parts:
        values = np.array([channels[name].values for name in part.channels])
        counted = count_part(
            part, values, duration, choices.threshold, choices.residue, choices.keep_residues
        )
        residues += counted.residues
        parts.append(np.array(counted.sums))
        own += counted.caveats
        steady += counted.start_up
        if counting.keep_cycles:
            stress = part.stresses(values, slice(1))[0]
            cycles.append(count_rows(stress, choices.threshold, choices.residue).cycles.of(0))
    components = [] if isinstance(wind, str) else wind
    return FileCount(
        samples,
        duration,
        _clock(read[0]),
        _speeds(components),
        wind if isinstance(wind, str) else "",
        "" if duration else _no_times(file, read[0]),
        merged(*(c.caveats for c in read), (replace(c, place=path.name) for c in own)),
        merged(*(channel.caveats for channel in components)),
        tuple(replace(caveat, place=path.name) for caveat in steady),
        (),
        loads.table,
        loads.damaging,
        loads.extremes,
        packed(residues),
        parts,
        loads.durations,
        cycles,
    )


def _checksums(path: Path) -> list[tuple[str, str]]:
    return [(part.name, checksum(part)) for part in file_parts(path) if part.is_file()]


def count_files(paths: Sequence[Path], counting: Counting) -> list[FileCount | str]:
    """For each file its count, or a message that names its fault. Any executor can run this."""
    counts: list[FileCount | str] = []
    # Hashing leaves the interpreter's lock free, so beside the count it takes little time.
    with ThreadPoolExecutor(1) as hasher:
        for path in paths:
            checksums = hasher.submit(_checksums, path)
            try:
                counts.append(_count(path, counting)._replace(checksums=checksums.result()))
            except Exception as error:
                counts.append(_fault(path, error))
    return counts
