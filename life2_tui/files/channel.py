"""A time series with its name, unit and times, and the files that hold several."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.caveats import Caveat, Caveats, with_sentences
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import several, summary
from life2_tui.base.text import amount, digits
from life2_tui.base.values import Columns, FloatArray, as_floats

_GAP_STEPS, _LONG_PAUSE = 1.5, 10.0


@dataclass(frozen=True, eq=False, init=False)
class Channel:
    """One series of a file, with its unit and its times. `read_channel` gives it.

    Build one yourself to give your own series to a function that takes a channel.

    Parameters
    ----------
    name, unit : as the file gives them.
    values : the samples.
    time : that of each sample in seconds, or None if the file has none.
    notes : sentences that become caveats of the level "note".
    caveats : what the reader set aside, assumed or doubted.
    origin : the date and time at which `time` is 0, if the file gives dates. It is in UTC if the
        file gives a zone.

    Attributes
    ----------
    duration : the seconds from the first sample to the last, or None. A gap counts as one step.

    Methods
    -------
    between, to_dict
    """

    name: str
    unit: str
    values: FloatArray
    time: FloatArray | None
    caveats: Caveats
    origin: datetime | None

    def __init__(
        self,
        name: str,
        unit: str,
        values: ArrayLike,
        time: ArrayLike | None = None,
        notes: Iterable[str] = (),
        caveats: Iterable[Caveat] = (),
        origin: datetime | None = None,
    ) -> None:
        caveats, values = with_sentences(caveats, notes=notes), as_floats(values, "the values")
        time = None if time is None else as_floats(time, "the times")
        vars(self).update(
            name=name, unit=unit, values=values, time=time, caveats=caveats, origin=origin
        )

    def __repr__(self) -> str:
        answer = f"{self.name}, {several(self.values.size, 'sample')}"
        if self.duration:
            answer += f" in {digits(self.duration)} s"
        if self.values.size:
            answer += (
                f", from {digits(self.values.min())} to {amount(self.values.max(), self.unit)}"
            )
        return summary(self, answer, self.caveats)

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
        """The part of the channel within a span of time.

        Parameters
        ----------
        start, end : in seconds of its own times. None stands for either end.
        """
        if start is None and end is None:
            return self
        window, caveats = self.window(start, end)
        time = None if self.time is None else self.time[window]
        return replace(self, values=self.values[window], time=time, caveats=self.caveats + caveats)

    def window(self, start: float | None, end: float | None) -> tuple[slice, Caveats]:
        """Which samples lie from `start` to `end`, and a warning if the record ends early."""
        if start is None and end is None:
            return slice(None), ()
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
        caveats: Caveats = ()
        if end is not None and math.isfinite(end) and end > time[-1] + _GAP_STEPS * step:
            text = f"The record ends at {time[-1]:g} s, before the end time of {end:g} s."
            caveats += (Caveat.warning(text, "ends early"),)
        return slice(first, last), caveats

    def to_dict(self) -> Columns:
        """The columns `time` in seconds, if it has times, and `value`."""
        times = {} if self.time is None else {"time": self.time}
        return {**times, "value": self.values}


def find_gaps(time: FloatArray) -> tuple[FloatArray, float]:
    """The over-long steps of an otherwise even record, and its usual step."""
    steps = np.diff(time)
    if not steps.size:
        return steps, 0.0
    longest = float(steps.max())
    if longest - steps.min() <= 1e-9 * longest:  # a simulation's steps need no median
        return steps[:0], float(steps[0])
    step = usual_step(time)
    if longest <= _GAP_STEPS * step:
        return steps[:0], step
    even = step > 0 and np.mean((steps > 0.9 * step) & (steps < 1.1 * step)) >= 0.8
    if even:
        return steps[steps > _GAP_STEPS * step], step
    # Times that are rounded or jitter are still of an even record, but only a long pause is a gap.
    roughly = step > 0 and np.mean((steps > 0.4 * step) & (steps < 2.5 * step)) >= 0.9
    return steps[(steps > _LONG_PAUSE * step) & roughly], step


def sample_seconds(time: FloatArray) -> FloatArray:
    """How long each sample lasts: until the next, or a usual step before a gap and at the end."""
    gaps, step = find_gaps(time)
    seconds = np.append(np.diff(time), step)
    seconds[seconds >= gaps.min(initial=np.inf)] = step
    return seconds


def usual_step(time: FloatArray) -> float:
    """The median step, from at most some ten thousand steps. Missing times are passed over."""
    stride = time.size // 10_000 + 1
    with np.errstate(all="ignore"):
        steps = time[1::stride] - time[:-1:stride]
    steps = steps[np.isfinite(steps)]
    return float(np.median(steps)) if steps.size else 0.0


def rises_evenly(values: FloatArray) -> bool:
    """Whether an unnamed column looks like time."""
    with np.errstate(all="ignore"):
        steps = np.diff(values)
        return bool(steps.size > 1 and steps[0] > 0 and np.allclose(steps, steps[0], 0.1, 0))


class ChannelInfo(NamedTuple):
    """The heading of one channel. `LoadFile.channels` lists them.

    Attributes
    ----------
    number : counted from 1. "#3" can stand for the name of the third channel.
    name, unit, description : as the file gives them.
    """

    number: int
    name: str
    unit: str
    description: str = ""

    @property
    def identity(self) -> str:
        return f"{self.name} {self.description}".strip()
