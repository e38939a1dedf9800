"""Safety factors and failure probability by FORM (Veers and Winterstein, Eq. 7 and after).

The load and the material's cycles to failure are independent and lognormal. The nominal values
are their medians, for which the first-order result is exact.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray, as_floats, require_positive


class SafetyFactors(NamedTuple):
    """`load` multiplies the amplitudes and `material` the cycles to failure.

    The shares are those of the safety margin's variance, and add up to 1.
    """

    load: float
    material: float
    load_share: float
    material_share: float
    margin_deviation: float


def _deviations(slope: float, load_cov: float, material_cov: float) -> tuple[float, float, float]:
    """σ of ln S, of ln C, and of the margin."""
    require_positive(slope=slope)
    if not (0 <= load_cov < 1e6 and 0 <= material_cov < 1e6):
        raise InputError("a coefficient of variation is a finite number of 0 or more")
    load, material = (math.sqrt(math.log1p(cov**2)) for cov in (load_cov, material_cov))
    return load, material, math.hypot(slope * load, material)


def reliability_index(probability: float) -> float:
    """The reliability index β that goes with a probability of failure: −Φ⁻¹(probability).

    Parameters
    ----------
    probability : of failure within the service life, between 0 and 1.

    Returns
    -------
    β, for `safety_factors`.

    Examples
    --------
    >>> round(engine.reliability_index(0.00135), 2)
    3.0
    """
    if not 0 < probability < 1:
        raise InputError(f"a probability of failure lies between 0 and 1, not at {probability}")
    return -NormalDist().inv_cdf(probability)


def safety_factors(
    slope: float, load_cov: float, material_cov: float, beta: float
) -> SafetyFactors:
    """The factors on load and material that together give a target reliability in fatigue.

    The load and the cycles to failure are taken as independent and lognormal. Use both factors, on
    a median S-n curve.

    Parameters
    ----------
    slope : the exponent m of the S-n curve, 3 to 5 for welds and about 10 for glass fibre.
    load_cov, material_cov : the coefficients of variation of the load and of the cycles to failure.
    beta : the reliability index; 3 is a probability of failure of 0.13%.

    Returns
    -------
    `load` multiplies the amplitudes. `material` multiplies the cycles to failure, so it is the
    allowed Miner sum. `load_share` and `material_share` say how much of the uncertainty each
    brings, and `margin_deviation` is the standard deviation of ln(life).

    References
    ----------
    Veers and Winterstein (1997), Eq. 7 and after.
    """
    load, material, margin = _deviations(slope, load_cov, material_cov)
    if not abs(beta) <= 40:
        raise InputError(f"the reliability index lies between -40 and 40, not at {beta}")
    on_load, on_material = (slope * load / margin, material / margin) if margin else (0.0, 0.0)
    factors = math.exp(load * on_load * beta), math.exp(-material * on_material * beta)
    return SafetyFactors(*factors, on_load**2, on_material**2, margin)


def load_factor(slope: float, load_cov: float, material_cov: float, beta: float) -> float:
    """The factor on loads that gives a target reliability against fatigue failure.

    It does so only together with the material factor, which `safety_factors` gives too.

    Parameters
    ----------
    slope, load_cov, material_cov, beta : as in `safety_factors`.

    Returns
    -------
    The factor on the amplitudes.

    References
    ----------
    Veers and Winterstein (1997), Eq. 7 and after.

    Examples
    --------
    >>> round(engine.load_factor(6, 0.1, 0.5, beta=3), 3)
    1.265
    """
    return safety_factors(slope, load_cov, material_cov, beta).load


def failure_probability(
    years: ArrayLike, life: float, slope: float, load_cov: float, material_cov: float
) -> FloatArray:
    """The probability that a part fails by fatigue within some years.

    Parameters
    ----------
    years : of service, one number or many.
    life : the median life in years, as calculated on a median curve and without safety factors.
    slope, load_cov, material_cov : as in `safety_factors`.

    Returns
    -------
    The probability for each of the years.

    References
    ----------
    Veers and Winterstein (1997), Eq. 7 and after.

    Examples
    --------
    >>> float(engine.failure_probability(20, life=20, slope=6, load_cov=0.1, material_cov=0.5))
    0.5
    """
    from scipy.special import ndtr

    require_positive(life=life)
    times, margin = as_floats(years, "the years"), _deviations(slope, load_cov, material_cov)[2]
    if not np.all(times >= 0):
        raise InputError("the years of service are 0 or more")
    probability: FloatArray = ndtr(np.log(np.maximum(times, 1e-300) / life) / (margin or 1e-300))
    return probability
