"""Damage straight from a spectrum, as a cross-check of a synthesis.

The narrow-band estimate, Dirlik's (PhD thesis, Warwick, 1985) and that of Benasciutti and Tovo
(Int. J. Fatigue 27, 2005) all assume a stationary Gaussian signal.
"""

import math
from typing import NamedTuple

from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.values import finite_vector, require_positive
from life2_tui.engine.signals.spectrum import Spectrum
from life2_tui.engine.synthesis.records import Signal

_SINGLE_LINE = 1e-6  # this near to α2 = 1 both corrections are 0/0, and their limit is 1


class SpectralEstimates(NamedTuple):
    """Equivalent ranges at 1 Hz. `caveats` name what puts the signal out of their range."""

    narrow_band: float
    dirlik: float
    tovo_benasciutti: float
    caveats: tuple[str, ...] = ()


def estimates_from_variances(
    frequencies: ArrayLike, variances: ArrayLike, slope: float
) -> SpectralEstimates:
    """From the variance G(f)·Δf that each frequency in Hz carries."""
    require_positive(slope=slope)
    f, power = finite_vector(frequencies, "frequencies"), finite_vector(variances, "variances")
    if f.size != power.size or min(f.min(initial=0), power.min(initial=0)) < 0:
        raise InputError("each frequency needs one variance, and none of them can be negative")
    top = float(f.max(initial=0.0)) or 1.0  # as the unit of frequency, so that f⁴ stays in range
    m0, m1, m2, m4 = (float((power * (f / top) ** order).sum()) for order in (0, 1, 2, 4))
    if not m2 > 0:
        return SpectralEstimates(0.0, 0.0, 0.0)
    a1, a2 = m1 / math.sqrt(m0) / math.sqrt(m2), m2 / math.sqrt(m0) / math.sqrt(m4)
    rayleigh = 2 ** (slope / 2) * math.gamma(1 + slope / 2)
    narrow = dirlik = tovo = math.sqrt(m2 / m0) * rayleigh
    if 1 - a2 > _SINGLE_LINE:
        x = a1 * a2
        d1 = max(2 * (x - a2**2) / (1 + a2**2), 0.0)
        r = (a2 - x - d1**2) / (1 - a2 - d1 + d1**2)
        d2 = (1 - a2 - d1 + d1**2) / (1 - r)
        d3 = 1 - d1 - d2
        q = 1.25 * d1  # his 1.25·(α2 − D3 − D2·R)/D1, whose bracket is D1²
        exponential = d1 * q**slope * math.gamma(1 + slope)
        dirlik = math.sqrt(m4 / m2) * (exponential + rayleigh * (d2 * abs(r) ** slope + d3))
        b = (a1 - a2) * (1.112 * (1 + x - a1 - a2) * math.exp(2.11 * a2) + a1 - a2) / (a2 - 1) ** 2
        tovo = (b + (1 - b) * a2 ** (slope - 1)) * narrow
    ranges = (2 * math.sqrt(m0) * max(d * top, 0.0) ** (1 / slope) for d in (narrow, dirlik, tovo))
    return SpectralEstimates(next(ranges), next(ranges), next(ranges))


def spectral_estimates(source: Spectrum | Signal, slope: float) -> SpectralEstimates:
    """Estimate the equivalent range straight from a spectrum, to cross-check a synthesis.

    All three estimates assume a stationary Gaussian signal.

    Parameters
    ----------
    source : a `Spectrum`, or a `Signal`, whose spectra are taken at their own RMS.
    slope : the exponent m of the S-n curve.

    Returns
    -------
    The equivalent ranges at 1 Hz as `narrow_band`, `dirlik` and `tovo_benasciutti`, in the unit of
    the spectrum. Its `caveats` are phrases that say what makes the signal other than Gaussian.

    References
    ----------
    Dirlik (1985); Benasciutti and Tovo (2005).
    """
    signal = Signal(first={"spectrum": source}) if isinstance(source, Spectrum) else source
    caveats = []
    fixed = sum(axis.spectrum.fixed_phases for axis, _ in signal.axes)
    if fixed:
        caveats.append(f"{fixed} lines have fixed phases, so the signal is not Gaussian")
    if signal.revolution.size:
        caveats.append("they leave out the azimuth average")
    if signal.rms_variation:
        caveats.append("they leave out the variation of the RMS")
    variances = signal.variances
    frequencies = [line * signal.frequency_step for line in range(variances.size)]
    return estimates_from_variances(frequencies, variances, slope)._replace(caveats=tuple(caveats))
