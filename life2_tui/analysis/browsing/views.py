"""What is worked out to look at a channel: its part in a window, its spectrum, and a short form."""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from life2_tui.analysis.five_modules.measured_spectra import spacing_caveats
from life2_tui.base.caveats import Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import digits
from life2_tui.base.units import known_factor
from life2_tui.base.values import Columns, FloatArray
from life2_tui.files.channel import Channel, usual_step

_SEGMENTS = 4  # of a spectrum, without their overlap
_LONGEST_SEGMENT = 8192
_FEWEST_SAMPLES = 8  # in a window


class Window(NamedTuple):
    """From `start` to `end`, in seconds, or in samples where there are no times."""

    start: float
    end: float

    def __str__(self) -> str:
        return f"{self.start:.6g} to {self.end:.6g}"

    def within(self, whole: "Window") -> Self | None:
        """Pushed into `whole`. None if it covers all of that."""
        span = self.end - self.start
        if span >= (whole.end - whole.start) * (1 - 1e-9):
            return None
        start = min(max(self.start, whole.start), whole.end - span)
        return type(self)(start, start + span)

    def changed(self, factor: float, shift: float) -> Self:
        """`factor` times as long about its middle, and moved by `shift` of its length."""
        span = self.end - self.start
        middle = self.start + span * (0.5 + shift)
        return type(self)(middle - factor * span / 2, middle + factor * span / 2)


def abscissa(channel: Channel) -> FloatArray:
    """Its times, or else the numbers of its samples."""
    return np.arange(1.0, channel.values.size + 1) if channel.time is None else channel.time


class Excerpt(NamedTuple):
    """The part of a channel in a window, the places `x` of its samples, and its `whole` extent."""

    channel: Channel
    x: FloatArray
    whole: Window

    @classmethod
    def of(cls, channel: Channel, window: Window | None) -> Self:
        x = abscissa(channel)
        if x.size < 2:
            raise InputError(f"{channel.name} has fewer than 2 samples")
        whole, part = Window(float(x[0]), float(x[-1])), slice(None)
        if window is not None:
            slack = 0.01 * usual_step(x)
            part = slice(*np.searchsorted(x, [window.start - slack, window.end + slack]))
        if x[part].size < min(_FEWEST_SAMPLES, x.size):
            raise InputError(
                f"fewer than {_FEWEST_SAMPLES} samples of {channel.name} lie in this window. It "
                f"runs from {whole.start:g} to {whole.end:g}"
            )
        time = None if channel.time is None else channel.time[part]
        return cls(replace(channel, values=channel.values[part], time=time), x[part], whole)


def in_one_unit(channels: list[Channel]) -> list[Channel]:
    """In the unit of the first. If they are different things, in their standard deviations."""
    first = channels[0].unit
    factors = [known_factor(channel.unit, first) for channel in channels]
    if None not in factors and len({bool(channel.unit) for channel in channels}) == 1:
        pairs = zip(channels, factors, strict=True)
        return [
            c if f == 1 else replace(c, unit=first, values=c.values * (f or 1)) for c, f in pairs
        ]
    standardized = []
    for channel in channels:
        values = (channel.values - channel.values.mean()) / (channel.values.std() or 1.0)
        standardized.append(replace(channel, unit="standard deviations", values=values))
    return standardized


class Density(NamedTuple):
    """A one-sided power spectral density, whose area is the variance."""

    frequencies: FloatArray
    density: FloatArray
    caveats: Caveats

    def __repr__(self) -> str:
        peak = digits(float(self.frequencies[self.density.argmax()]))
        return summary(self, f"highest at {peak} Hz, of {self.density.size:,} lines", self.caveats)

    def to_dict(self) -> Columns:
        """The columns `frequency` and `density`."""
        return {"frequency": self.frequencies, "density": self.density}


def spectral_density(channel: Channel) -> Density:
    """The power spectral density of a channel, as the browser plots it.

    It is by Welch's method, with a Hann window of a quarter of the series or at most 8,192 samples.

    Parameters
    ----------
    channel : a `files.Channel`. Without times, its step is taken as 1 s.

    Returns
    -------
    The `frequencies` in Hz and the one-sided `density` in unit²/Hz, with `caveats` and `to_dict()`.
    """
    from scipy.signal import welch

    step = 1.0 if channel.time is None else usual_step(channel.time)
    if step <= 0:
        raise InputError(f"the times of {channel.name} do not rise, so it has no spectrum")
    size = channel.values.size
    length = min(max(size // _SEGMENTS, min(size, 64)), _LONGEST_SEGMENT)
    frequencies, density = welch(channel.values, 1 / step, nperseg=length)
    return Density(frequencies, density, spacing_caveats(channel, step))
