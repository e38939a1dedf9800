"""The inputs of a synthesis, made from a measured series (SAND93-1900, "Typical data")."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import digits
from life2_tui.base.values import (
    Columns,
    FloatArray,
    finite_vector,
    require_positive,
    require_whole,
)
from life2_tui.engine.signals.spectrum import Spectrum


def amplitude_spectrum(series: ArrayLike, time_step: float, lines: int) -> Spectrum:
    """Make the input of a synthesis from a measured series.

    The series is cut into records, whose spectra are averaged as root mean squares. No window is
    used, so the spectrum has the variance that the records have about their own means.

    Parameters
    ----------
    series : evenly spaced samples. Those after the last whole record enter only the mean.
    time_step : the seconds between them.
    lines : of the spectrum, a power of two. A record has twice as many samples, and slower
        variation is lost.

    Returns
    -------
    A `Spectrum` with random phases.

    References
    ----------
    Sutherland and Linker, SAND93-1900, "Typical data".

    Examples
    --------
    >>> wave = 5 + 3 * np.sin(2 * np.pi * np.arange(800) / 8)
    >>> engine.amplitude_spectrum(wave, time_step=0.1, lines=4).amplitudes.round(9).tolist()
    [5.0, 3.0, 0.0, 0.0]
    """
    values = finite_vector(series, "the series")
    require_positive(time_step=time_step)
    require_whole(2, lines=lines)
    if lines & (lines - 1):
        raise InputError(f"the number of lines must be a power of two, not {lines}")
    if values.size < 2 * lines:
        raise InputError(f"{lines:,} lines need {2 * lines:,} samples; there are {values.size:,}")
    records = values[: values.size - values.size % (2 * lines)].reshape(-1, 2 * lines)
    power = np.mean(np.abs(np.fft.rfft(records, norm="forward")) ** 2, axis=0)
    power[-2] += power[-1] / 2  # a spectrum has no line at the Nyquist frequency
    amplitudes = np.append(values.mean(), 2 * np.sqrt(power[1:-1]))
    return Spectrum(amplitudes=amplitudes, frequency_step=1 / (2 * lines * time_step))


class AzimuthSplit(NamedTuple):
    """`average` has one value for each time step of a revolution, from an azimuth of 0."""

    average: FloatArray
    remainder: FloatArray

    def __repr__(self) -> str:
        swing = digits(float(np.ptp(self.average)))
        return summary(self, f"an average of {self.average.size:,} points with a range of {swing}")

    def to_dict(self) -> Columns:
        """The average, in the columns `azimuth` in degrees and `average`."""
        angles = np.linspace(0, 360, self.average.size, endpoint=False)
        return {"azimuth": angles, "average": self.average}


def azimuth_average(series: ArrayLike, azimuth: ArrayLike) -> AzimuthSplit:
    """Split a series into the part that repeats with each revolution, and the rest.

    Parameters
    ----------
    series : evenly spaced samples over two revolutions or more.
    azimuth : the rotor's angle at each of them, in degrees.

    Returns
    -------
    The `average`, with one value for each time step of a revolution from 0 degrees, and the
    `remainder` of the series. They are the `azimuth` of a `BendingAxis`, and the input of
    `amplitude_spectrum`.

    References
    ----------
    Sutherland and Linker, SAND93-1900, Eq. 1.19.
    """
    values, angles = finite_vector(series, "the series"), finite_vector(azimuth, "the azimuth")
    if values.size != angles.size:
        raise InputError(f"there are {values.size:,} samples but {angles.size:,} azimuths")
    travel = np.unwrap(angles, period=360)
    turns = (travel[-1] - travel[0]) / 360 if values.size else 0.0
    if abs(turns) < 2:
        raise InputError(f"the rotor turns only {abs(turns):.2g} times; the azimuth is in degrees")
    points = round((values.size - 1) / abs(turns))
    if points < 4:
        raise InputError(f"a revolution has only {points} samples; at least 4 are needed")
    place = np.sign(turns) * angles % 360 / 360 * points
    nearest, grid = np.rint(place).astype(np.intp) % points, np.arange(points)
    hits = np.bincount(nearest, minlength=points)
    means = np.bincount(nearest, values, points)[hits > 0] / hits[hits > 0]
    average = np.interp(grid, grid[hits > 0], means, period=points)
    return AzimuthSplit(average, values - np.interp(place, grid, average, period=points))
