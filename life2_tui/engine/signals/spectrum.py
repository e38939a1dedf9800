"""Amplitude spectra, the input of a synthesis (SAND93-1900, Eqs. 1.1 to 1.7)."""

import math
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from life2_tui.base.caveats import Caveats, Qualified
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.summaries import summary
from life2_tui.base.text import digits
from life2_tui.base.values import (
    Array,
    Columns,
    FloatArray,
    Positive,
    as_vector,
    finite_vector,
    require_positive,
    require_whole,
)

MAX_LINES = 2**20


class Spectrum(Qualified):
    """An amplitude spectrum, from which `synthesize` makes stress series.

    A record is amplitudes[0] + Σ amplitudes[i] · cos(2π · i · frequency_step · t + phases[i]), and
    lasts 1 / frequency_step seconds.

    Parameters
    ----------
    amplitudes : the mean stress, and then the amplitude of each line. Zeros pad them to a power of
        two.
    frequency_step : between the lines, in Hz.
    phases : of each line, in radians. NaN or None stands for a random phase, and by default all are
        random.
    caveats : any that its results are to repeat.

    Attributes
    ----------
    mean, rms : the mean stress, and the standard deviation about it.
    frequencies : of the lines, in Hz.

    Methods
    -------
    from_density, with_mean, padded, to_dict

    References
    ----------
    Sutherland and Linker, SAND93-1900, Eqs. 1.1 to 1.7.

    Examples
    --------
    >>> engine.Spectrum([20, 0, 6, 8], frequency_step=0.1)
    <Spectrum: mean 20 and RMS 7.071, in 4 lines of 0.1 Hz>
    """

    by_position = ("amplitudes", "frequency_step", "phases")
    amplitudes: Array
    phases: Array = np.empty(0)
    frequency_step: Positive
    # Never written out: the dump of a spectrum is what its checkpoints are known by.
    caveats: Annotated[Caveats, Field(exclude=True)] = ()

    @model_validator(mode="before")
    @classmethod
    def _pad(cls, fields: Any) -> Any:
        if not isinstance(fields, dict) or "amplitudes" not in fields:
            return fields
        amplitudes = finite_vector(fields["amplitudes"], "the amplitudes")
        given = fields.get("phases")
        phases = np.full(amplitudes.size, np.nan) if given is None else as_vector(given, "phases")
        if not 2 <= amplitudes.size <= MAX_LINES:
            raise InputError(
                f"a spectrum has 2 to {MAX_LINES:,} lines, the mean first, not {amplitudes.size:,}"
            )
        if phases.size != amplitudes.size or np.isinf(phases).any():
            raise InputError("each amplitude needs a finite phase, or NaN for a random one")
        if amplitudes[1:].min() < 0:
            row = 1 + int(np.argmax(amplitudes[1:] < 0))
            raise RowError(
                row, 0, f"the amplitude {amplitudes[row]:g} is negative; only the mean may be"
            )
        padding = (0, (1 << (amplitudes.size - 1).bit_length()) - amplitudes.size)
        return {
            **fields,
            "amplitudes": np.pad(amplitudes, padding),
            "phases": np.pad(phases, padding, constant_values=np.nan),
        }

    def __repr__(self) -> str:
        lines = f"{self.lines:,} lines of {self.frequency_step:g} Hz"
        answer = f"mean {digits(self.mean)} and RMS {digits(self.rms)}, in {lines}"
        return summary(self, answer, self.caveats)

    @classmethod
    def from_density(cls, density: ArrayLike, frequency_step: float, mean: float = 0.0) -> Self:
        """From a power spectral density G, with the amplitudes √(2 · G · frequency_step).

        Parameters
        ----------
        density : one-sided, in stress²/Hz, from 0 Hz on. The value at 0 Hz is not used.
        frequency_step : between its values, in Hz.
        mean : the mean stress.
        """
        require_positive(frequency_step=frequency_step)
        power = finite_vector(density, "the density")
        if power.min(initial=0.0) < 0:
            row = int(np.argmax(power < 0))
            raise RowError(row, 0, f"the density {power[row]:g} is negative")
        amplitudes = np.concatenate(([mean], np.sqrt(2 * power[1:] * frequency_step)))
        return cls(amplitudes=amplitudes, frequency_step=frequency_step)

    @property
    def lines(self) -> int:
        return self.amplitudes.size

    @property
    def frequencies(self) -> FloatArray:
        return np.arange(self.lines, dtype=np.float64) * self.frequency_step

    @property
    def mean(self) -> float:
        return float(self.amplitudes[0])

    @property
    def rms(self) -> float:
        """√(Σ A²/2) about the mean (Eq. 1.15)."""
        return math.sqrt(float(np.square(self.amplitudes[1:]).sum()) / 2)

    @property
    def fixed_phases(self) -> int:
        """The number of lines that have an amplitude and a given phase."""
        return int(np.count_nonzero(self.amplitudes[1:][~np.isnan(self.phases[1:])]))

    def with_mean(self, mean: float) -> Self:
        """The same spectrum about another mean.

        Parameters
        ----------
        mean : in the unit of its amplitudes.
        """
        return self.replace(amplitudes=np.concatenate(([mean], self.amplitudes[1:])))

    def padded(self, lines: int) -> Self:
        """The same spectrum with zeros added, so that its records are sampled more finely.

        Parameters
        ----------
        lines : the least number of lines.
        """
        require_whole(0, lines=lines)
        if lines > MAX_LINES:
            raise InputError(f"a spectrum has at most {MAX_LINES:,} lines, not {lines:,}")
        padding = (0, max(lines - self.lines, 0))
        return self.replace(
            amplitudes=np.pad(self.amplitudes, padding),
            phases=np.pad(self.phases, padding, constant_values=np.nan),
        )

    def to_dict(self) -> Columns:
        """The columns `frequency`, `amplitude` and `phase`. The first amplitude is the mean."""
        return {"frequency": self.frequencies, "amplitude": self.amplitudes, "phase": self.phases}
