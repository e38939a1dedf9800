"""The inputs of a synthesis, made from a measured series (SAND93-1900, "Typical data")."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.engine.errors import InputError
from life2_tui.engine.spectrum import Spectrum
from life2_tui.engine.summaries import summary
from life2_tui.engine.values import Columns, FloatArray, finite_vector, require_positive
from life2_tui.figures import digits


def amplitude_spectrum(series: ArrayLike, time_step: float, lines: int) -> Spectrum:
    """The RMS-average spectrum of a series cut into records of 2 × `lines` samples.

    `lines` is a power of two. No window is used, so the spectrum has the variance that the
    records have about their own means. Samples after the last whole record enter only the mean.
    """
    values = finite_vector(series, "the series")
    require_positive(time_step=time_step)
    if lines < 2 or lines & (lines - 1):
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
    """Split a series into its average over the rotor's azimuth, in degrees, and the rest."""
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
