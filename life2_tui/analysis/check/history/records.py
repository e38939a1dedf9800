"""The records of a history: the rows of all its files, put in order and checked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np

from life2_tui.analysis.check.history.file_rows import FileRows, file_rows, kept_rows
from life2_tui.analysis.check.history.model import History, moment_text
from life2_tui.analysis.check.keys import KeyFault, at_key
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.text import time_text
from life2_tui.base.units import known_factor
from life2_tui.base.values import SECONDS_PER_YEAR, FloatArray
from life2_tui.engine.climate.timeline import moment_of, seconds_of
from life2_tui.engine.climate.turbulence import reference_intensity
from life2_tui.files.channel import Channel
from life2_tui.files.text import FileError
from life2_tui.jobs.count_cache import CountCache
from life2_tui.jobs.task import Control, Progress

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
    said = [Caveat.note("The records of the history were sorted by their dates.", "sorted")]
    if clashes.size:
        text = (
            f"{clashes.size:,} record(s) have the time of another but a different wind, the first "
            f"at {moment_text(moment_of(time[clashes[0]]))}"
        )
        if clashes.size > max(_MOST_CLASHES[0] * time.size, _MOST_CLASHES[1]):
            advice = 'choose one, as with reading = { where = "Turbine=T01" }'
            raise KeyFault(("files",), f"{text}. If they are of several turbines, {advice}")
        said.append(
            Caveat.warning(
                f"{text}. They were set aside. A clock that is put back does that.",
                "repeated records",
            )
        )
    if repeats := np.count_nonzero(again) - clashes.size:
        text = f"{repeats:,} record(s) of the history repeat another, and were set aside."
        said.append(Caveat.note(text, "repeated records"))
    return table[:, ~again], tuple(said)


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
    table = np.hstack([own.table for own in rows])
    highest, said = _WILDEST * (known_factor("m/s", unit) or 1.0), list[Caveat]()
    if (wild := (table[2] < 0) | (table[2] > highest)).any():
        text = (
            f"{np.count_nonzero(wild):,} record(s) have a wind below 0 or above {highest:.3g}, "
            f"such as {table[2, wild.argmax()]:g}. They count as gaps."
        )
        said.append(Caveat.warning(text, "impossible wind"))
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
    name = next((own.deviation_name for own in rows if own.deviation_name), "")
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
    said += [*_stuck_caveats(records, history.channel), *_dropout_caveats(records, history.channel)]
    caveats = merged(*(own.caveats for own in rows), of_order, said)
    return _with_usable_deviation(replace(records, caveats=caveats))


def read_records(
    history: History, paths: Sequence[Path], unit: str, cache: CountCache | None, control: Control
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
