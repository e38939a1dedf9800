"""Time series made from spectra, in groups of ten records (SAND93-1900, Eqs. 1.8 to 2.3)."""

import math
from typing import Annotated, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from life2_tui.base.caveats import Caveat, Caveats, merged, warning_texts
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.values import FloatArray, NonNegative, Numbers, require_whole
from life2_tui.engine.signals.spectrum import MAX_LINES, Spectrum

GROUP = 10  # records
MAX_RMS_STEPS = 1000
_LARGEST_VARIATION = 10  # of the RMS; the menus take no more
_SAMPLES_PER_PEAK = 10  # fewer than this miss the peaks by enough to lower an equivalent load


class BendingAxis(Frozen):
    """The stress from bending about one axis: a spectrum, and any part that repeats each turn.

    Parameters
    ----------
    spectrum : a `Spectrum`.
    azimuth : the azimuth average, which is the stress over one revolution of the rotor. It has one
        value for each time step of a record, so its length sets the rotor speed.
    geometric_factor : multiplies both, for a point that is not at the outer fibre.

    References
    ----------
    Sutherland and Linker, SAND93-1900, Eqs. 1.19, 1.20 and 2.2.
    """

    by_position = ("spectrum", "azimuth", "geometric_factor")
    spectrum: Spectrum
    azimuth: Numbers = ()
    geometric_factor: float = 1.0


class Statistics(NamedTuple):
    minimum: float
    maximum: float
    mean: float
    standard_deviation: float


class Signal(Frozen):
    """All that defines a synthesized series. Use it to get the series, or to sweep a section.

    Parameters
    ----------
    first, second : one `BendingAxis`, or two, such as flap and edge.
    angle : of the point on the section, in degrees from the first axis toward the second.
    rms_variation : the share by which the amplitudes vary either way from record to record, such as
        0.5.
    rms_steps : the number of steps of that variation. With 1, which is the default, every record
        has the highest; `synthesize` takes 10.
    oversampling : multiplies the samples of a record, which then catch the peaks better.
    seed : of the random phases.

    Attributes
    ----------
    time_step : the seconds between samples.
    rotor_speed : in rpm, as an azimuth average implies it; otherwise None.
    caveats : those of its spectra, and a warning if it is sampled too coarsely.

    Methods
    -------
    series

    References
    ----------
    Sutherland and Linker, SAND93-1900, Eqs. 1.8 to 2.3.
    """

    by_position = ("first", "second", "angle")
    first: BendingAxis
    second: BendingAxis | None = None
    angle: float = 0.0
    rms_variation: NonNegative = 0.0
    rms_steps: Annotated[int, Field(ge=1, le=MAX_RMS_STEPS)] = 1
    oversampling: Annotated[int, Field(ge=1)] = 1
    seed: Annotated[int, Field(ge=0)] = 0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.second is None:
            if self.angle:
                raise InputError("an angle needs a second axis")
        elif not math.isclose(
            self.frequency_step, self.second.spectrum.frequency_step, rel_tol=1e-4
        ):
            raise InputError("both spectra must have the same frequency step")
        points = sorted({len(axis.azimuth) for axis, _ in self.axes} - {0})
        if len(points) > 1:
            raise InputError(
                f"the azimuth averages have {points[0]} and {points[1]} points, "
                "but both must span one revolution of the same rotor"
            )
        if self.samples > 2 * MAX_LINES:
            raise InputError(
                f"oversampling by {self.oversampling} gives records of {self.samples:,} samples; "
                f"the limit is {2 * MAX_LINES:,}"
            )
        return self

    @property
    def axes(self) -> list[tuple[BendingAxis, float]]:
        """Each axis with its weight in the sum: ρF·cos θ and ρE·sin θ (Eq. 2.1)."""
        angle = math.radians(self.angle)
        axes = [(self.first, self.first.geometric_factor * math.cos(angle))]
        if self.second is not None:
            axes.append((self.second, self.second.geometric_factor * math.sin(angle)))
        return axes

    @property
    def frequency_step(self) -> float:
        return self.first.spectrum.frequency_step

    @property
    def samples(self) -> int:
        """The length of one record."""
        return 2 * max(axis.spectrum.lines for axis, _ in self.axes) * self.oversampling

    @property
    def time_step(self) -> float:
        """Seconds between samples (Eq. 1.6)."""
        return 1 / (self.samples * self.frequency_step)

    @property
    def rms_factors(self) -> FloatArray:
        """The factor on the amplitudes in each of the J steps (Eqs. 1.9 to 1.13)."""
        highest = 1 + self.rms_variation
        if self.rms_steps == 1:
            return np.array([highest])
        return np.linspace(max(1 - self.rms_variation, 0.05), highest, self.rms_steps)

    @property
    def revolution(self) -> FloatArray:
        """The weighted azimuth averages over one revolution at the time step; empty if none."""
        parts = [weight * np.array(axis.azimuth) for axis, weight in self.axes if axis.azimuth]
        if not parts:
            return np.empty(0)
        total: FloatArray = np.sum(parts, axis=0)
        if self.oversampling == 1:
            return total
        harmonics = np.fft.rfft(total, norm="forward")
        if total.size % 2 == 0:
            harmonics[-1] /= 2  # on the finer grid the Nyquist line has a mirror image too
        return np.fft.irfft(harmonics, total.size * self.oversampling, norm="forward")

    @property
    def rotor_speed(self) -> float | None:
        """The revolutions a minute that an azimuth average implies (Eq. 1.20)."""
        points = self.revolution.size
        return 60 / (points * self.time_step) if points else None

    @property
    def variances(self) -> FloatArray:
        """The variance that each line of the spectra adds to the sum; 0 for the mean."""
        total = np.zeros(self.samples // 2 // self.oversampling)
        for axis, weight in self.axes:
            total[1 : axis.spectrum.lines] += (weight * axis.spectrum.amplitudes[1:]) ** 2 / 2
        return total

    @property
    def samples_per_peak(self) -> float:
        variances, revolution = self.variances, self.revolution
        frequencies = np.arange(variances.size) * self.frequency_step
        if revolution.size:
            harmonics = 2 * np.abs(np.fft.rfft(revolution, norm="forward")) ** 2
            variances = np.append(variances, harmonics)
            frequencies = np.append(frequencies, np.fft.rfftfreq(revolution.size, self.time_step))
        per_sample = frequencies * self.time_step
        second, fourth = (float((variances * per_sample**order).sum()) for order in (2, 4))
        return math.sqrt(second / fourth) if fourth else math.inf

    @property
    def sampling_caveats(self) -> Caveats:
        per_peak = self.samples_per_peak
        if per_peak >= _SAMPLES_PER_PEAK:
            return ()
        factor = math.ceil(self.oversampling * _SAMPLES_PER_PEAK / per_peak)
        text = (
            f"The records have only {per_peak:.1f} samples for each peak, so the ranges come out "
            f"too small. An oversampling of {factor} or more cures that."
        )
        return (Caveat.warning(text, "coarse sampling"),)

    @property
    def caveats(self) -> Caveats:
        """Those of its spectra, its sampling and its variation."""
        caveats = merged(*(axis.spectrum.caveats for axis, _ in self.axes), self.sampling_caveats)
        if self.rms_variation > _LARGEST_VARIATION:
            text = (
                f"The RMS varies by {self.rms_variation:g} times itself. That is a share and no "
                "percentage: give 0.5 for 50%."
            )
            caveats += (Caveat.warning(text, "RMS variation"),)
        return caveats

    @property
    def warnings(self) -> tuple[str, ...]:
        return warning_texts(self.caveats)

    def series(self, records: int) -> FloatArray:
        """The stresses of its first records, back to back.

        Parameters
        ----------
        records : how many. Each lasts 1 / frequency_step seconds.
        """
        require_whole(0, records=records)
        return RecordMaker(self).make(0, records).reshape(-1)


class RecordMaker:
    """Makes any run of groups of one signal. Threads may share it."""

    def __init__(self, signal: Signal) -> None:
        self._seed, self._samples, self._factors = signal.seed, signal.samples, signal.rms_factors
        spectra = (axis.spectrum for axis, _ in signal.axes)
        last = max(int(np.flatnonzero(spectrum.amplitudes).max(initial=0)) for spectrum in spectra)
        self._fixed = np.zeros(last + 1, dtype=np.complex128)  # the inverse FFT pads it itself
        self._random = np.zeros((len(signal.axes), last + 1))
        self._mean = sum(weight * axis.spectrum.mean for axis, weight in signal.axes)
        for (axis, weight), random in zip(signal.axes, self._random, strict=True):
            halves, phases = weight * axis.spectrum.amplitudes / 2, axis.spectrum.phases
            lines = 1 + np.flatnonzero(axis.spectrum.amplitudes[1:])
            free, fixed = lines[np.isnan(phases[lines])], lines[~np.isnan(phases[lines])]
            self._fixed[fixed] += halves[fixed] * np.exp(1j * phases[fixed])
            random[free] = halves[free]
        revolution = signal.revolution
        self._deterministic = np.resize(revolution, self._samples) if revolution.size else None

    def lines(self, group: int, records: int) -> NDArray[np.complex128]:
        """The Fourier coefficients of `records` records from the start of group number `group`."""
        phases = self._phases(group, records)
        lines = np.empty((records, self._fixed.size), dtype=np.complex128)
        for part, wave in ((lines.real, np.cos(phases)), (lines.imag, np.sin(phases))):
            np.multiply(wave[:, 0], self._random[0], out=part)
            for axis in range(1, len(self._random)):
                part += wave[:, axis] * self._random[axis]
        lines += self._fixed
        parts = lines.view(np.float64)
        parts *= self._factors[(GROUP * group + np.arange(records)) % self._factors.size, None]
        lines[:, 0] = self._mean
        return lines

    def transform(self, lines: NDArray[np.complex128], out: FloatArray | None = None) -> FloatArray:
        """The records of these coefficients, one a row."""
        series = np.fft.irfft(lines, self._samples, norm="forward", out=out)
        if self._deterministic is not None:
            series += self._deterministic
        return series

    def make(self, group: int, records: int) -> FloatArray:
        return self.transform(self.lines(group, records))

    def _phases(self, group: int, records: int) -> NDArray[np.float32]:
        """Each group has its own stretch of the seed's stream, found from its number alone.

        So threads and resumed runs cannot change its phases. PCG64's raw output is the same in
        every numpy version; a Generator's need not be. float32 places a phase within 5e-7 rad,
        and its sine is several times quicker.
        """
        draws = records * self._random.size  # two from each 64-bit output
        stream = np.random.PCG64(self._seed).advance(group * GROUP // 2 * self._random.size)
        words = stream.random_raw((draws + 1) // 2).astype("<u8", copy=False).view("<i4")[:draws]
        phases = words.astype(np.float32) * np.float32(2 * math.pi / 2**32)
        return phases.reshape(records, *self._random.shape)

    def statistics(self, records: int) -> Statistics:
        """Of the last ten of `records` records."""
        group = max(records - GROUP, 0) // GROUP
        last = self.make(group, records - GROUP * group)[-GROUP:]
        return Statistics(*map(float, (last.min(), last.max(), last.mean(), last.std())))
