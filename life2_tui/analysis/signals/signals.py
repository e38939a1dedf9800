"""The named series of one file as an analysis takes them: read, converted, cut and combined."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError, explain, is_defect, passing_over_bad_input
from life2_tui.base.frozen import Frozen
from life2_tui.base.units import unit_factor
from life2_tui.base.values import FloatArray, NonNegative
from life2_tui.engine.climate.timeline import seconds_of
from life2_tui.engine.counting.rainflow import ResidueRule
from life2_tui.engine.counting.series_checks import constant_caveats, frozen_caveats
from life2_tui.files.channel import Channel, ChannelInfo
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_file
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.text import FileError
from life2_tui.files.times.columns import TIMES_UNUSED

CONVERTED = "converted"  # the topic of a note that a file has a load in another unit
# For more products than these, BLAS starts threads that fight other workers for the cores.
_ON_ONE_THREAD = 262_144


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


class Channels(NamedTuple):
    """What is read of every file.

    The `names` are read together, and those that are `loading` do damage, unlike a shaft's speed.
    `wind` has the components of the wind speed. `units` has the unit wanted for each; for those
    `declared` it also holds where a file gives none. `numbered` says what the channels that are
    named by their number must be.
    """

    names: tuple[str, ...]
    wind: tuple[str, ...] = ()
    units: Mapping[str, str] = {}
    declared: tuple[str, ...] = ()
    numbered: Mapping[str, str] = {}
    loading: tuple[str, ...] = ()


def numbered_channels(infos: Mapping[str, ChannelInfo]) -> dict[str, str]:
    """`Channels.numbered`, from the channel that each name has in the first file."""
    return {name: info.identity for name, info in infos.items() if "#" in name or name.isdigit()}


class Clock(NamedTuple):
    """The times of a file's first and last sample in seconds: since 1970 if it `is_dated`."""

    first: float = math.nan
    last: float = math.nan
    is_dated: bool = False


def weighted_sums(factors: FloatArray, channels: Sequence[FloatArray]) -> FloatArray:
    """For each row of `factors`, the sum of factor × channel."""
    if len(factors) == 1:  # a long record is not copied
        total: FloatArray = factors[0, 0] * channels[0]
        for column in range(1, len(channels)):
            total += factors[0, column] * channels[column]
        return total.reshape(1, -1)
    stacked, step = np.array(channels), max(_ON_ONE_THREAD // factors.size, 1)
    rows = np.empty((len(factors), stacked.shape[1]))
    for start in range(0, stacked.shape[1], step):
        np.matmul(factors, stacked[:, start : start + step], out=rows[:, start : start + step])
    return rows


@dataclass(frozen=True)
class Signals:
    """The `channels` share their times. `no_wind` says why the `wind` has no components."""

    path: Path
    channels: dict[str, Channel]
    wind: list[Channel]
    no_wind: str

    @property
    def first(self) -> Channel:
        return next(iter(self.channels.values()))

    @property
    def samples(self) -> int:
        return self.first.values.size

    @cached_property
    def duration(self) -> float:
        """In seconds; 0 if it is not known."""
        return self.first.duration or 0.0

    @property
    def no_times(self) -> str:
        """Why its duration is not known, if it is not."""
        if self.duration:
            return ""
        unused = (caveat.text for caveat in self.first.caveats if caveat.topic == TIMES_UNUSED)
        advice = next(unused, "--time-column or --sample-rate gives them")
        return f"{self.path}: it has no times, so its duration is not known. {advice}"

    @property
    def clock(self) -> Clock:
        time, origin = self.first.time, self.first.origin
        if time is None:
            return Clock()
        zero = seconds_of(origin) if origin else 0.0
        return Clock(zero + float(time[0]), zero + float(time[-1]), origin is not None)

    @property
    def wind_statistics(self) -> tuple[float, float, float]:
        """Of the wind speed: the mean, the standard deviation, and that about a straight trend."""
        if not self.wind:
            return math.nan, math.nan, math.nan
        speeds = self.wind[0].values
        if len(self.wind) > 1:
            speeds = np.linalg.norm([component.values for component in self.wind], axis=0)
        size, mean = speeds.size, float(speeds.mean())
        gusts, steps = speeds - mean, np.arange(size) - (size - 1) / 2
        variance = float(np.einsum("i,i", gusts, gusts)) / size
        trend = (
            float(np.einsum("i,i", steps, gusts)) ** 2 / (size * (size**2 - 1) / 12 or 1.0) / size
        )
        return mean, math.sqrt(variance), math.sqrt(max(variance - trend, 0.0))

    def combined(self, factors: FloatArray, names: Sequence[str]) -> FloatArray:
        return weighted_sums(factors, [self.channels[name].values for name in names])

    def caveats(self, loading: Sequence[str]) -> tuple[Caveats, Caveats]:
        """Those that always hold, and those of `loading` channels that die within the record."""
        always, dying = [*merged(*(c.caveats for c in self.channels.values()))], list[Caveat]()
        for name in loading:
            values, place = self.channels[name].values, self.path.name
            always += [replace(caveat, place=place) for caveat in constant_caveats(name, values)]
            dying += [replace(caveat, place=place) for caveat in frozen_caveats(name, values)]
        return tuple(always), tuple(dying)


def _conversion(file: LoadFile, name: str, given: str, wanted: Channels) -> tuple[float, Caveats]:
    """The factor from the unit that a channel is `given` in to that of the analysis."""
    if name in wanted.numbered:
        identity, first = file.find(name).identity, wanted.numbered[name]
        if identity.casefold() != first.casefold():
            raise InputError(f'{name} is "{identity}", but "{first}" in the first file')
    unit = wanted.units.get(name, "")
    if given and not unit:
        raise InputError(
            f"{name} is in {given}, but has no unit in the first file. Name a file with units first"
        )
    try:
        factor = unit_factor(given, unit)
    except InputError as error:
        raise InputError(f"the unit of {name} is not that of the other files: {error}") from None
    if factor != 1:
        text = f"{file.path.name}: {name} was converted from {given} to {unit}."
        return factor, (Caveat.note(text, "wind unit" if name in wanted.wind else CONVERTED),)
    if unit and not given and name not in (*wanted.wind, *wanted.declared):
        text = f"{file.path.name}: {name} has no unit and was taken to be in {unit}."
        return factor, (Caveat.warning(text, "no unit"),)
    return factor, ()


def _read(
    file: LoadFile, names: Sequence[str], wanted: Channels, choices: Choices
) -> dict[str, Channel]:
    """The channels over the time of the case, and in the units of the analysis."""
    wholes, channels = file.read(names, choices.skip_gaps), {}
    window, of_window = wholes[0].window(choices.start, choices.end)
    time = None if wholes[0].time is None else wholes[0].time[window]
    for name, whole in zip(names, wholes, strict=True):
        factor, of_unit = _conversion(file, name, whole.unit, wanted)
        if not (choices.is_cut or of_unit):
            channels[name] = whole
            continue
        caveats = (*whole.caveats, *of_unit, *(caveat.at(file.path.name) for caveat in of_window))
        values = whole.values[window] if factor == 1 else whole.values[window] * factor
        channels[name] = Channel(
            name, whole.unit, values, time, caveats=caveats, origin=whole.origin
        )
    return channels


def fault_of(path: Path, error: Exception) -> str:
    """A message that names the file. A defect of the program is raised again."""
    if is_defect(error):
        raise error
    return str(error) if isinstance(error, FileError) else f"{path}: {explain(error)}"


def read_signals(path: Path, wanted: Channels, choices: Choices) -> Signals:
    """A fault of the wind alone is no error, since not every case needs it."""
    file, names, wind = open_file(path, choices.reading), wanted.names, wanted.wind
    # A gap in the wind, which is often logged more slowly, must not take samples from the loads.
    if not choices.skip_gaps:
        with passing_over_bad_input():
            read = _read(file, list(dict.fromkeys(names + wind)), wanted, choices)
            channels = {name: read[name] for name in names}
            return Signals(file.path, channels, [read[name] for name in wind], "")
    channels = _read(file, names, wanted, choices)
    try:
        components = list(_read(file, wind, wanted, choices).values()) if wind else []
        if components and not components[0].values.size:
            raise InputError(f"{wind[0]} has no values")
    except Exception as error:
        return Signals(file.path, channels, [], fault_of(file.path, error))
    return Signals(file.path, channels, components, "")
