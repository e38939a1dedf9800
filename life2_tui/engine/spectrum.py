"""Amplitude spectra, the input of a synthesis (SAND93-1900, Eqs. 1.1 to 1.7)."""

import math
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from life2_tui.engine.caveats import Caveats, Qualified
from life2_tui.engine.errors import InputError, RowError
from life2_tui.engine.summaries import summary
from life2_tui.engine.values import (
    Array,
    Columns,
    FloatArray,
    Positive,
    as_vector,
    finite_vector,
    require_positive,
)
from life2_tui.figures import digits

MAX_LINES = 2**20


class Spectrum(Qualified):
    """A record is amplitudes[0] + Σ amplitudes[i]·cos(2π·i·frequency_step·t + phases[i]).

    The step is in Hz and the phases in radians. A phase of NaN or None is random, and so are all
    of them if none are given. Zeros pad the lines to a power of two (Eq. 1.5).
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
        """From a one-sided power spectral density in unit²/Hz that starts at 0 Hz: A = √(2·G·Δf).

        The value at 0 Hz is not used: the mean takes its place.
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
        return self.replace(amplitudes=np.concatenate(([mean], self.amplitudes[1:])))

    def padded(self, lines: int) -> Self:
        """The same spectrum with at least `lines` lines, which samples its records more finely."""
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
