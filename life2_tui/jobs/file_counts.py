"""Counting one file of a campaign, and the cache that spares doing it twice."""

import dataclasses
import hashlib
import json
import os
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui import __version__
from life2_tui.engine.campaign import wind_statistics
from life2_tui.engine.caveats import Caveat, Caveats, merged
from life2_tui.engine.counting import ResidueRule, rainflow_each
from life2_tui.engine.cycles import Cycles, counted_cycles
from life2_tui.engine.errors import InputError, explain, is_defect
from life2_tui.engine.series_checks import constant_caveats, frozen_caveats, settled_range
from life2_tui.engine.units import unit_factor
from life2_tui.engine.values import FloatArray, Frozen, NonNegative
from life2_tui.files.channel import Channel
from life2_tui.files.checksums import checksum, file_stamp
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import file_parts, open_file
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.text import FileError
from life2_tui.files.times.columns import TIMES_UNUSED

CACHE_DAYS = 30
_CACHE_LAYOUT = 3

Terms = tuple[tuple[str, float], ...]


class Counting(Frozen):
    """All that decides the cycles of a file. `units` has the unit wanted for each channel.

    `numbered` says what the channels that are named by their number must be.
    """

    loads: tuple[Terms, ...]
    units: dict[str, str]
    numbered: dict[str, str]
    wind_channel: str | None
    start: float | None = None
    end: float | None = None
    threshold: NonNegative = 0.0
    residue: ResidueRule = "half"
    skip_gaps: bool = False
    reading: ReadOptions = NO_OPTIONS


class FileCount(NamedTuple):
    """`statistics[load]` holds its minimum, mean, maximum and standard deviation.

    `settled[load]` is its `settled_range`. `checksums` has the name and the SHA-256 of each file
    of the run.
    """

    samples: int
    duration: float
    wind: tuple[float, float, float]
    statistics: list[list[float]]
    settled: list[float]
    caveats: Caveats
    checksums: list[tuple[str, str]]
    cycles: list[Cycles]


def _read(file: LoadFile, names: list[str], counting: Counting) -> list[Channel]:
    """The channels over the campaign's time and in its units."""
    channels = []
    for name, whole in zip(names, file.read(names, counting.skip_gaps), strict=True):
        found, unit = file.find(name).identity, counting.units.get(name, "")
        if found.casefold() != counting.numbered.get(name, found).casefold():
            raise InputError(
                f'{name} is "{found}", but "{counting.numbered[name]}" in the first file'
            )
        if whole.unit and not unit:
            raise InputError(
                f"{name} is in {whole.unit}, but has no unit in the first file. Name a file with "
                "units first"
            )
        try:
            factor = unit_factor(whole.unit, unit)
        except InputError as error:
            raise InputError(
                f"the unit of {name} is not that of the other files: {error}"
            ) from None
        caveats = list(whole.caveats)
        if factor != 1:
            text = f"{file.path.name}: {name} was converted from {whole.unit} to {unit}."
            caveats.append(Caveat.note(text, "converted"))
        elif unit and not whole.unit and name != counting.wind_channel:
            text = f"{file.path.name}: {name} has no unit and was taken to be in {unit}."
            caveats.append(Caveat.warning(text, "no unit"))
        channel = whole.between(counting.start, counting.end)
        own = [caveat for caveat in channel.caveats if caveat not in whole.caveats]
        if name != counting.wind_channel:
            own += constant_caveats(name, channel.values)
            if counting.wind_channel:  # an event may well end at rest
                own += frozen_caveats(name, channel.values)
        caveats += [caveat.at(file.path.name) for caveat in own]
        channels.append(replace(channel, values=channel.values * factor, caveats=tuple(caveats)))
    return channels


def _count(path: Path, counting: Counting) -> FileCount:
    file = open_file(path, counting.reading)
    wind = [counting.wind_channel] if counting.wind_channel else []
    # A gap in the wind, which is often logged more slowly, must not take samples from the loads.
    apart = wind if counting.skip_gaps else []
    loads = [name for terms in counting.loads for name, _ in terms]
    names = list(dict.fromkeys(loads if apart else loads + wind))
    channels = _read(file, names, counting)
    values = {name: channel.values for name, channel in zip(names, channels, strict=True)}
    samples, duration = channels[0].values.size, channels[0].duration
    if samples < 2:
        raise InputError("it has fewer than 2 samples")
    if wind and not duration:
        unused = [c.text for c in channels[0].caveats if c.topic == TIMES_UNUSED]
        advice = unused[0] if unused else "--time-column or --sample-rate gives them"
        raise InputError(f"it has no times, so its duration is not known. {advice}")
    series = np.array(
        [sum(factor * values[name] for name, factor in terms) for terms in counting.loads]
    )
    statistics = np.array([f(series, axis=1) for f in (np.min, np.mean, np.max, np.std)]).T
    speeds = (np.nan, np.nan, np.nan)
    if wind:
        if apart:
            channels += _read(file, apart, counting)
        measured = channels[-1].values if apart else values[wind[0]]
        if not measured.size:
            raise InputError(f"{wind[0]} has no values")
        speeds = wind_statistics(measured)
    cycles = rainflow_each(series, counting.threshold, counting.residue)
    caveats = merged(*(channel.caveats for channel in channels))
    settled = [settled_range(row, duration or 0.0) for row in series]
    return FileCount(
        samples, duration or 0.0, speeds, statistics.tolist(), settled, caveats, [], cycles
    )


def _checksums(path: Path) -> list[tuple[str, str]]:
    return [(part.name, checksum(part)) for part in file_parts(path) if part.is_file()]


def count_file(path: Path, counting: Counting) -> FileCount | str:
    """The count, or a message that names the file and its fault. Any executor can run this."""
    try:
        # Hashing leaves the interpreter's lock free, so beside the count it takes little time.
        with ThreadPoolExecutor(1) as hasher:
            checksums = hasher.submit(_checksums, path)
            return _count(path, counting)._replace(checksums=checksums.result())
    except FileError as error:
        return str(error)
    except Exception as error:
        if is_defect(error):
            raise
        return f"{path}: {explain(error)}"


class CountCache:
    """One file for each counted file. Anything wrong with an entry only means counting again."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.problem = ""

    def place(self, path: Path, counting_text: str) -> Path | None:
        """Where the count of the file as it is now belongs."""
        try:
            states = [(str(part.resolve()), file_stamp(part)) for part in file_parts(path)]
        except (OSError, ValueError):
            return None
        key = repr((__version__, _CACHE_LAYOUT, states, counting_text)).encode()
        return self._folder / f"{hashlib.sha256(key).hexdigest()[:32]}.count"

    def load(self, place: Path) -> FileCount | None:
        try:
            data = place.read_bytes()
        except OSError:
            return None
        if len(data) < 5 or zlib.crc32(memoryview(data)[4:]).to_bytes(4) != data[:4]:
            return None
        end = data.index(b"\n", 4)
        samples, duration, wind, statistics, settled, said, checksums, sizes = json.loads(
            data[4:end]
        )
        table: FloatArray = np.frombuffer(data, "<f8", offset=end + 1).reshape(3, -1).copy()
        cycles = [counted_cycles(*part) for part in np.split(table, np.cumsum(sizes)[:-1], axis=1)]
        caveats = tuple(Caveat(*fields) for fields in said)
        return FileCount(
            samples, duration, tuple(wind), statistics, settled, caveats, checksums, cycles
        )

    def save(self, place: Path, count: FileCount) -> None:
        """Not flushed: the checksum finds an entry that a crash has torn."""
        sizes = [len(cycles) for cycles in count.cycles]
        head = json.dumps([*count[:-1], sizes], default=dataclasses.astuple).encode() + b"\n"
        columns = [getattr(c, name) for name in ("mean", "range", "count") for c in count.cycles]
        body = head + np.concatenate(columns).astype("<f8", copy=False).tobytes()
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            place.write_bytes(zlib.crc32(body).to_bytes(4) + body)
        except OSError as error:
            self.problem = f"The counts could not be kept for a later run: {explain(error)}."

    def prune(self) -> None:
        with suppress(OSError), os.scandir(self._folder) as entries:
            for entry in entries:
                if (
                    entry.name.endswith(".count")
                    and entry.stat().st_mtime < time.time() - CACHE_DAYS * 86_400
                ):
                    Path(entry).unlink()
