"""A time series with its name, unit and times, and the files that hold several."""

import difflib
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from life2_tui.engine.caveats import Caveat, Caveats, merged, with_sentences
from life2_tui.engine.errors import InputError
from life2_tui.engine.values import FloatArray, as_floats
from life2_tui.files.text import FileError, GapError
from life2_tui.text import shorten

_GAP_STEPS = 1.5

_REPEATED = 1e-3  # of a channel's range: a restart gives the same values but for rounding


@dataclass(frozen=True, eq=False, init=False)
class Channel:
    """One series of a file.

    Parameters
    ----------
    name, unit : as the file gives them.
    values : the samples.
    time : that of each sample in seconds, or None if the file has none.
    notes : sentences that become caveats of the level "note".
    caveats : what the reader decided, and what it doubts.
    """

    name: str
    unit: str
    values: FloatArray
    time: FloatArray | None
    caveats: Caveats

    def __init__(
        self,
        name: str,
        unit: str,
        values: ArrayLike,
        time: ArrayLike | None = None,
        notes: Iterable[str] = (),
        caveats: Iterable[Caveat] = (),
    ) -> None:
        caveats, values = with_sentences(caveats, notes=notes), as_floats(values, "the values")
        time = None if time is None else as_floats(time, "the times")
        vars(self).update(name=name, unit=unit, values=values, time=time, caveats=caveats)

    @property
    def notes(self) -> tuple[str, ...]:
        """The sentence of each caveat, whatever its level."""
        return tuple(map(str, self.caveats))

    @property
    def duration(self) -> float | None:
        """Seconds from the first sample to the last. A gap in an even record counts as one step."""
        if self.time is None:
            return None
        gaps, step = find_gaps(self.time)
        return float(np.ptp(self.time) - (gaps - step).sum()) if self.time.size else 0.0

    def between(self, start: float | None = None, end: float | None = None) -> Self:
        """The samples from `start` to `end`, in the file's own times."""
        if start is None and end is None:
            return self
        if self.time is None or not self.time.size:
            raise InputError(f"{self.name} has no times, so no start or end can be applied")
        # Steps that were stored as float32 drift from the round times that people type.
        step = find_gaps(self.time)[1]
        slack = 0.01 * step
        first = 0 if start is None else np.searchsorted(self.time, start - slack)
        last = None if end is None else np.searchsorted(self.time, end + slack, side="right")
        time = self.time[first:last]
        if time.size < 2:
            raise InputError(
                f"the start and end leave fewer than 2 samples: {self.name} runs from "
                f"{self.time[0]:g} to {self.time[-1]:g} s"
            )
        caveats = self.caveats
        if end is not None and math.isfinite(end) and end > time[-1] + _GAP_STEPS * step:
            text = f"The record ends at {time[-1]:g} s, before the end time of {end:g} s."
            caveats += (Caveat.warning(text, "ends early"),)
        return replace(self, values=self.values[first:last], time=time, caveats=caveats)


def find_gaps(time: FloatArray) -> tuple[FloatArray, float]:
    """The over-long steps of an otherwise even record, and its usual step."""
    steps = np.diff(time)
    if not steps.size:
        return steps, 0.0
    step = float(np.median(steps[:: steps.size // 10_000 + 1]))
    if steps.max() <= _GAP_STEPS * step:
        return steps[:0], step
    even = step > 0 and np.mean(np.abs(steps - step) < 0.1 * step) >= 0.8
    return steps[(steps > _GAP_STEPS * step) & even], step


def unrepeated_rows(time: FloatArray, columns: Sequence[FloatArray]) -> NDArray[np.bool_] | None:
    """Which rows are new, where a run went on from a checkpoint and wrote some rows again.

    None if the time never goes back, or if the rows there are not those that were written before:
    then they are other data, such as a second run, and must not be dropped.
    """
    if not (time[1:] < time[:-1]).any() or not np.isfinite(time).all():
        return None
    new = np.append(True, time[1:] > np.maximum.accumulate(time)[:-1])
    earlier = np.flatnonzero(new)[np.searchsorted(time[new], time[~new])]
    for column in columns:
        if np.abs(column[~new] - column[earlier]).max() > _REPEATED * np.ptp(column):
            return None
    return new if np.allclose(time[~new], time[earlier], rtol=1e-12, atol=0) else None


def rises_evenly(values: FloatArray) -> bool:
    """Whether an unnamed column looks like time."""
    with np.errstate(all="ignore"):
        steps = np.diff(values)
        return bool(steps.size > 1 and steps[0] > 0 and np.allclose(steps, steps[0], 0.1, 0))


def first_column_as_time(path: Path) -> Caveat:
    return Caveat.note(f"Column 1 of {path.name} was taken as time in seconds.", "time column")


class ChannelInfo(NamedTuple):
    """`number` counts the file's channels from 1. "#number" can stand for a name."""

    number: int
    name: str
    unit: str
    description: str = ""

    @property
    def identity(self) -> str:
        return f"{self.name} {self.description}".strip()


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


class LoadFile:
    """A file of channels whose heading has been read. A format supplies `_decode`."""

    def __init__(self, path: Path, channels: Sequence[ChannelInfo]) -> None:
        self.path, self.channels = path, list(channels)
        self.caveats: list[Caveat] = []
        self._channel_caveats: dict[ChannelInfo, Caveats] = {}  # as `_decode` finds them
        self._names = Counter(channel.name for channel in self.channels)

    @property
    def notes(self) -> list[str]:
        """The sentence of each caveat, whatever its level."""
        return [str(caveat) for caveat in self.caveats]

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        """The values of these channels, NaN where missing, and the times if there are any."""
        raise NotImplementedError

    def usual_channels(self) -> list[ChannelInfo]:
        """Those that hold loads, as far as is known: not the time, and not text."""
        return self.channels

    def find(self, name: str | None = None) -> ChannelInfo:
        """A channel by its name in any letter case or by "#number"; the only one if not named."""
        if not name or not name.strip():
            found = self.usual_channels()
            if len(found) != 1:
                raise FileError(self.path, f"name one of its channels: {self._listed(found)}")
            return found[0]
        wanted = _folded(name)
        numbered = re.fullmatch(r"(.*?)\s*#(\d{1,9})|(\d{1,9})", wanted)
        found = (
            [c for c in self.channels if c.name == name]
            or [c for c in self.channels if _folded(c.name) == wanted]
            or [c for c in self.channels if wanted in self._with_unit(c)]
            or [c for c in self.channels if _folded(c.name).startswith(f"{wanted} at ")]
        )
        if not found and numbered:
            found = [
                c
                for c in self.channels
                if c.number == int(numbered[2] or numbered[3])
                and numbered[1] in (None, "", _folded(c.name))
            ]
        if len(found) == 1:
            return found[0]
        if found:
            choices = ", ".join(f'"{self.unique_name(c)}"' for c in found[:4])
            raise FileError(self.path, f'{len(found)} channels are called "{name}"; say {choices}')
        names = {_folded(c.name): c for c in self.channels}
        near = [names[n] for n in difflib.get_close_matches(wanted, names, 4, 0.5)]
        hint = (
            f"the nearest are {self._listed(near)}"
            if near
            else f"it has {self._listed(self.channels)}"
        )
        raise FileError(self.path, f'it has no channel "{shorten(name)}"; {hint}')

    @staticmethod
    def _with_unit(channel: ChannelInfo) -> list[str]:
        forms = ("{} [{}]", "{} ({})", "{}[{}]", "{}({})")
        return [_folded(form.format(channel.name, channel.unit)) for form in forms]

    @staticmethod
    def _listed(channels: Sequence[ChannelInfo]) -> str:
        more = f" and {len(channels) - 8} more" if len(channels) > 8 else ""
        return ", ".join(channel.name for channel in channels[:8]) + more

    def unique_name(self, channel: ChannelInfo) -> str:
        """A name by which `find` gives this channel."""
        return (
            channel.name
            if channel.name and self._names[channel.name] == 1
            else f"{channel.name}#{channel.number}"
        )

    def read(self, names: Sequence[str | None], skip_gaps: bool = False) -> list[Channel]:
        """Several channels in one pass. With `skip_gaps`, rows that lack one are left out."""
        wanted = [self.find(name) for name in names]
        for channel in wanted:
            if channel.unit.upper() == "INVALID":
                raise FileError(
                    self.path, f"OpenFAST marked {channel.name} as invalid; it is all 0"
                )
        columns, time = self._decode(wanted, skip_gaps)
        caveats = list(self.caveats)
        present = np.logical_and.reduce([np.isfinite(column) for column in columns])
        if not present.all():
            row = int(present.argmin())
            name = next(
                c.name for c, v in zip(wanted, columns, strict=True) if not np.isfinite(v[row])
            )
            if not skip_gaps:
                raise GapError(self.path, f"sample {row + 1} of {name} is not a finite number")
            text = (
                f"{self.path.name}: {present.size - present.sum()} of {present.size} samples were "
                f"missing and were skipped, the first of them sample {row + 1} of {name}."
            )
            caveats.append(Caveat.warning(text, "missing samples"))
            columns = [column[present] for column in columns]
            time = None if time is None else time[present]
        if time is not None and (new := unrepeated_rows(time, columns)) is not None:
            text = (
                f"{self.path.name}: the time goes back at a restart. The {new.size - new.sum():,} "
                "rows that repeat earlier ones were set aside."
            )
            caveats.append(Caveat.note(text, "restart"))
            columns, time = [column[new] for column in columns], time[new]
        if time is not None and not (np.isfinite(time).all() and np.all(np.diff(time) >= 0)):
            text = f"{self.path.name}: the times do not rise throughout and are not used."
            caveats.append(Caveat.warning(text, "times unused"))
            time = None
        if time is not None and (gaps := find_gaps(time)[0]).size:
            text = (
                f"{self.path.name}: the times have {gaps.size} gap(s), the longest of "
                f"{gaps.max():g} s. Gaps are not part of the duration."
            )
            caveats.append(Caveat.note(text, "gaps in time"))
        return [
            Channel(
                info.name,
                info.unit,
                values,
                time,
                caveats=merged(caveats, self._channel_caveats.get(info, ())),
            )
            for info, values in zip(wanted, columns, strict=True)
        ]
