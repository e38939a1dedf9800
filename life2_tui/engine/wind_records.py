"""A wind distribution from measured speeds."""

import math

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray, finite_vector, require_positive
from life2_tui.engine.wind import SHAPE_LIMITS, Weibull, WindTable

_FEWEST = 10
_MOST_ROWS = 10_000


def _speeds(speeds: ArrayLike) -> FloatArray:
    values = finite_vector(speeds, "the wind speeds")
    if values.min(initial=0.0) < 0:
        raise InputError(f"wind speed {values.argmin() + 1} is {values.min():g}, below 0")
    if np.unique(values[values > 0]).size < 2 or values.size < _FEWEST:
        raise InputError(f"at least {_FEWEST} wind speeds are needed, and not all alike")
    if values.max() > 50 * np.median(values[values > 0]):
        raise InputError(
            f"wind speed {values.argmax() + 1} is {values.max():g}, which looks like a "
            "marker for a gap"
        )
    return values


def _weights(weights: ArrayLike | None, size: int) -> FloatArray:
    values = np.ones(size) if weights is None else finite_vector(weights, "the weights")
    if values.size != size or values.min() <= 0:
        raise InputError("each wind speed needs a weight above 0")
    return values


def fit_weibull(speeds: ArrayLike, unit: str = "", weights: ArrayLike | None = None) -> Weibull:
    """Fit a Weibull distribution to measured wind speeds, by maximum likelihood.

    Calms of exactly 0 are left out. The menus also check whether the records cover the seasons
    evenly; `analysis.wind_from_records` does that for a script.

    Parameters
    ----------
    speeds : the mean speeds of ten or more records, in `unit`.
    unit : of wind speed, such as "m/s".
    weights : how many times each record counts. By default all count once.

    Returns
    -------
    A `Weibull`.

    Examples
    --------
    >>> speeds = 8 * np.random.default_rng(1).weibull(2, 50_000)
    >>> wind = engine.fit_weibull(speeds)
    >>> round(wind.scale, 1), round(wind.shape, 1)
    (8.0, 2.0)
    """
    from scipy.optimize import brentq

    values = _speeds(speeds)
    largest = float(values.max())
    logs = np.log(values[values > 0] / largest)

    counts = _weights(weights, values.size)[values > 0]
    mean_log = np.average(logs, weights=counts)

    def score(shape: float) -> float:
        return float(np.average(logs, weights=counts * np.exp(shape * logs)) - 1 / shape - mean_log)

    if score(SHAPE_LIMITS[0]) * score(SHAPE_LIMITS[1]) > 0:
        raise InputError(
            "these speeds fit no Weibull shape from {:g} to {:g}".format(*SHAPE_LIMITS)
        )
    shape = float(brentq(score, *SHAPE_LIMITS))
    scale = largest * float(np.average(np.exp(shape * logs), weights=counts)) ** (1 / shape)
    return Weibull(mean=scale * math.gamma(1 + 1 / shape), shape=shape, unit=unit)


def tabulate_wind(
    speeds: ArrayLike, step: float = 1.0, unit: str = "", weights: ArrayLike | None = None
) -> WindTable:
    """Make a table of C(V) from measured wind speeds, without assuming any distribution.

    Parameters
    ----------
    speeds : the mean speeds of ten or more records, in `unit`.
    step : between the speeds of the table, in `unit`.
    unit : of wind speed, such as "m/s".
    weights : how many times each record counts. By default all count once.

    Returns
    -------
    A `WindTable` with the share of the records above each multiple of `step`.
    """
    require_positive(step=step)
    values = _speeds(speeds)
    order = np.argsort(values)
    values, below = values[order], np.append(0, np.cumsum(_weights(weights, order.size)[order]))
    if values[-1] / step > _MOST_ROWS:
        raise InputError(f"a step of {step:g} gives more than {_MOST_ROWS:,} rows")
    levels = np.arange(math.floor(values[-1] / step) + 2) * step
    above = 1 - below[np.searchsorted(values, levels, side="right")] / below[-1]
    return WindTable(speeds=levels, exceedances=above, unit=unit)
