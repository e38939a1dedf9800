"""Operational stresses from the narrow-band Gaussian model (SAND89-1397, Eqs. 26 to 28)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import InputError
from life2_tui.base.values import (
    extend_linearly,
    finite_vector,
    require_pairs,
    require_positive,
    require_rising,
    require_sign,
)
from life2_tui.engine.counting.matrix import MAX_CELLS, Bins, CycleMatrix, Levels, suggested_step
from life2_tui.engine.life.stresses import OperationalStresses, WindInterval

MAX_INTERVALS = 10_000
# Damage at slope m peaks at √(m + 1) RMS and is about 0.7 RMS wide, so this serves slopes to 50.
TAIL = 10.0


def check_rms_table(speeds: list[float], rms: list[float]) -> None:
    require_pairs(speeds, rms, "a table of RMS stress")
    require_sign(speeds, "wind speed", 0, zero=True)
    require_rising(speeds, "wind speeds")
    require_sign(rms, "RMS stress", 1, zero=True)


def narrow_band(
    wind_speeds: ArrayLike,
    rms: ArrayLike,
    mean: float,
    frequency: float,
    wind_step: float,
    alternating_step: float,
    *,
    max_wind: float | None = None,
    unit: str = "",
    wind_unit: str = "",
) -> OperationalStresses:
    """Estimate the operational stresses from the RMS stress at each wind speed.

    The stress is taken to be a narrow-band Gaussian signal, so its amplitudes follow a Rayleigh
    distribution.

    Parameters
    ----------
    wind_speeds : two or more rising speeds, in `wind_unit`.
    rms : the standard deviation of the stress at each of them, in `unit`. It is linear between
        them.
    mean : the mean stress, in `unit`.
    frequency : the cycles a second.
    wind_step : the width of the wind intervals. Each takes the RMS at its middle.
    alternating_step : the width of the bins of amplitude, in `unit`.
    max_wind : where the intervals end; by default at the last of `wind_speeds`.
    unit, wind_unit : of stress and of wind speed, such as "MPa" and "m/s".

    Returns
    -------
    `OperationalStresses` in amplitudes.

    References
    ----------
    Sutherland, SAND89-1397, Eqs. 26 to 28.

    Examples
    --------
    >>> engine.narrow_band([0, 20], [0, 9], 7, 2, wind_step=1, alternating_step=0.5, unit="MPa")
    <OperationalStresses: 20 matrices of amplitudes in MPa>
    """
    speeds = finite_vector(wind_speeds, "the wind speeds").tolist()
    levels = finite_vector(rms, "the RMS stresses").tolist()
    check_rms_table(speeds, levels)
    top = speeds[-1] if max_wind is None else max_wind
    require_positive(
        frequency=frequency, wind_step=wind_step, alternating_step=alternating_step, max_wind=top
    )
    if top / wind_step > MAX_INTERVALS:
        raise InputError(
            f"a wind step of {wind_step:g} gives more than {MAX_INTERVALS:,} intervals; "
            f"try {suggested_step(top):g}"
        )
    edges = np.append(np.arange(max(math.ceil(top / wind_step - 1e-9), 1)) * wind_step, top)
    middles = (edges[1:] + edges[:-1]) / 2
    extended = extend_linearly(middles, speeds, levels)
    sigmas = np.maximum(extended, 0.0)
    if TAIL * sigmas.sum() / alternating_step > MAX_CELLS:
        enough = max(
            suggested_step(sigmas.max()), 5 * suggested_step(TAIL * sigmas.sum(), MAX_CELLS)
        )
        raise InputError(
            f"a stress step of {alternating_step:g} needs more than {MAX_CELLS:,} cells; "
            f"try {enough:g}"
        )

    caveats = []
    if middles[0] < speeds[0] or middles[-1] > speeds[-1]:
        span = f"{speeds[0]:g} to {speeds[-1]:g}"
        ending = ", and set to 0 where that made it negative." if extended.min() < 0 else "."
        text = f"The RMS table spans {span} and was extended to cover 0 to {top:g}{ending}"
        caveats.append(Caveat.warning(text, "RMS table"))
    intervals = []
    for low, high, sigma in zip(edges[:-1], edges[1:], sigmas, strict=True):
        bins = Bins(step=alternating_step, size=max(math.ceil(TAIL * sigma / alternating_step), 1))
        counts = -np.diff(np.exp(-0.5 * (bins.edges / sigma) ** 2)) if sigma else np.zeros(1)
        means = Levels(values=[mean])
        matrix = CycleMatrix(mean=means, alternating=bins, counts=counts[None], measure="amplitude")
        intervals.append(WindInterval(low=low, high=high, duration=1 / frequency, matrix=matrix))
    return OperationalStresses(intervals=intervals, unit=unit, wind_unit=wind_unit, caveats=caveats)
