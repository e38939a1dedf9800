"""The annual distribution of wind speed (SAND89-1397, "Wind regime")."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from life2_tui.base.caveats import Caveat, Caveats, warning_texts
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.units import Dimensioned
from life2_tui.base.values import (
    Columns,
    FloatArray,
    Numbers,
    Positive,
    as_floats,
    extend_linearly,
    finite_vector,
    require_numbers,
    require_pairs,
    require_positive,
    require_rising,
    require_sign,
)

IEC_MEAN_SPEEDS = {"I": 10.0, "II": 8.5, "III": 7.5}  # m/s, 0.2·Vref of IEC 61400-1
SHAPE_LIMITS = (0.2, 50.0)


class Wind(Dimensioned):
    unit_fields: ClassVar[Mapping[str, str]] = {"unit": "wind speed"}

    unit: str = ""

    def exceedance(self, speed: ArrayLike) -> FloatArray:
        """C(V), the share of the year with more wind than a speed (SAND89-1397, Eq. 12).

        Parameters
        ----------
        speed : one or many, in the distribution's unit.
        """
        raise NotImplementedError

    def density(self, speed: ArrayLike) -> FloatArray:
        """The share of the year for each unit of wind speed.

        Parameters
        ----------
        speed : one or many, in the distribution's unit.
        """
        raise NotImplementedError

    def probability(self, low: float, high: float) -> float:
        """The share of the year with wind between two speeds (SAND89-1397, Eq. 11).

        Parameters
        ----------
        low, high : in the distribution's unit. If they are reversed, the share is 0.
        """
        require_numbers(low=low, high=high)
        above = self.exceedance([low, high])
        return max(float(above[0] - above[1]), 0.0)

    def caveats_for(self, low: float, high: float) -> Caveats:
        """What a user should know before relying on this distribution between two speeds."""
        return self.caveats

    def warnings_for(self, low: float, high: float) -> tuple[str, ...]:
        """The sentences of `caveats_for` that are more than notes."""
        return warning_texts(self.caveats_for(low, high))


class Weibull(Wind):
    """The wind of a site as a Weibull distribution: C(V) = exp(−(V / scale)^shape).

    Parameters
    ----------
    mean : the annual mean wind speed, in `unit`. It is not the scale, which is about 1.13 times as
        large.
    shape : the shape factor, from 0.2 to 50. Most sites have 1.5 to 3, and 2 is Rayleigh's.
    unit : of wind speed, such as "m/s".
    caveats : any that its results are to repeat.

    Attributes
    ----------
    scale : the speed that is exceeded for 36.8% of the year.

    Methods
    -------
    exceedance, density, probability

    References
    ----------
    Sutherland, SAND89-1397, Eqs. 13 and 14.

    Examples
    --------
    >>> round(engine.Weibull(7, 2).probability(5, 10), 6)
    0.468521
    """

    by_position = ("mean", "shape", "unit")
    type: Literal["weibull"] = "weibull"
    mean: Positive
    shape: Annotated[float, Field(ge=SHAPE_LIMITS[0], le=SHAPE_LIMITS[1])] = 2.0

    @property
    def scale(self) -> float:
        return self.mean / math.gamma(1 + 1 / self.shape)

    def exceedance(self, speed: ArrayLike) -> FloatArray:
        ratio = np.maximum(as_floats(speed, "wind speeds"), 0.0) / self.scale
        with np.errstate(over="ignore"):
            return np.exp(-(ratio**self.shape))

    def density(self, speed: ArrayLike) -> FloatArray:
        ratio = np.maximum(as_floats(speed, "wind speeds"), 0.0) / self.scale
        with np.errstate(divide="ignore"):
            return self.shape / self.scale * ratio ** (self.shape - 1) * self.exceedance(speed)

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        return {"mean": self.mean * factors["unit"]}


def Rayleigh(mean: float, unit: str = "") -> Weibull:
    """The wind of a site as a Rayleigh distribution, which is a Weibull one of shape 2.

    Parameters
    ----------
    mean : the annual mean wind speed, in `unit`.
    unit : of wind speed, such as "m/s".

    Returns
    -------
    A `Weibull`.

    References
    ----------
    Sutherland, SAND89-1397, Eqs. 13 and 14.
    """
    return Weibull(mean=mean, shape=2.0, unit=unit)


def iec_wind(wind_class: str) -> Weibull:
    """The design wind of a turbine class.

    Parameters
    ----------
    wind_class : "I", "II" or "III", with annual means of 10, 8.5 and 7.5 m/s.

    Returns
    -------
    A `Weibull` of shape 2, in m/s.

    References
    ----------
    IEC 61400-1. The figures are those of a public implementation, so confirm them.

    Examples
    --------
    >>> engine.iec_wind("II")
    Weibull(mean=8.5, shape=2, unit='m/s')
    """
    if str(wind_class).upper() not in IEC_MEAN_SPEEDS:
        raise InputError(f"the IEC wind classes are I, II and III, not {wind_class!r}")
    return Rayleigh(IEC_MEAN_SPEEDS[wind_class.upper()], "m/s")


class WindTable(Wind):
    """The wind of a site as a table of C(V), the share of the year with more wind than V.

    It is linear between its rows. Beyond its ends it is extended and kept within 0 to 1, and a life
    that needs that has a warning.

    Parameters
    ----------
    speeds : rising wind speeds, in `unit`.
    exceedances : C(V) at each of them, falling from at most 1 to at least 0.
    unit : of wind speed, such as "m/s".
    caveats : any that its results are to repeat.

    Methods
    -------
    exceedance, density, probability, to_dict

    References
    ----------
    Sutherland, SAND89-1397, Eqs. 19 to 21.

    Examples
    --------
    >>> engine.WindTable([0, 10, 20], [1, 0.5, 0]).probability(5, 15)
    0.5
    """

    by_position = ("speeds", "exceedances", "unit")
    type: Literal["wind table"] = "wind table"
    speeds: Numbers
    exceedances: Numbers

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_pairs(self.speeds, self.exceedances, "a wind table")
        require_sign(self.speeds, "wind speed", 0, zero=True)
        require_rising(self.speeds, "wind speeds")
        for row, value in enumerate(self.exceedances):
            if not 0 <= value <= 1:
                raise RowError(row, 1, f"C(V) lies between 0 and 1, not at {value:g}")
            if row and value > self.exceedances[row - 1]:
                cause = f"C(V), the share of time above V, cannot rise to {value:g}"
                raise RowError(row, 1, cause)
        if self.exceedances[0] == self.exceedances[-1]:
            raise RowError(len(self.speeds) - 1, 1, "C(V) must fall somewhere in the table")
        return self

    def exceedance(self, speed: ArrayLike) -> FloatArray:
        # An infinite speed on a flat last segment would give NaN.
        speeds = np.minimum(as_floats(speed, "wind speeds"), 1e300)
        return np.clip(extend_linearly(speeds, self.speeds, self.exceedances), 0.0, 1.0)

    def density(self, speed: ArrayLike) -> FloatArray:
        # The slope of C(V) (Eq. 19).
        speeds, step = as_floats(speed, "wind speeds"), 1e-7 * self.speeds[-1]
        return (self.exceedance(speeds) - self.exceedance(speeds + step)) / step

    def caveats_for(self, low: float, high: float) -> Caveats:
        below = low < self.speeds[0] and self.exceedances[0] < 1
        above = high > self.speeds[-1] and self.exceedances[-1] > 0
        if not (below or above):
            return self.caveats
        text = (
            f"The wind table spans {self.speeds[0]:g} to {self.speeds[-1]:g} but is used from "
            f"{low:g} to {high:g}. Its end segments are extended and kept within 0 to 1."
        )
        return (*self.caveats, Caveat.warning(text, "wind table"))

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        return {"speeds": np.multiply(self.speeds, factors["unit"])}

    def to_dict(self) -> Columns:
        """The columns `speed` and `exceedance`."""
        return {"speed": self.speeds, "exceedance": self.exceedances}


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
    values = values[order]
    below = np.append(0, np.cumsum(_weights(weights, order.size)[order]))
    if values[-1] / step > _MOST_ROWS:
        raise InputError(f"a step of {step:g} gives more than {_MOST_ROWS:,} rows")
    levels = np.arange(math.floor(values[-1] / step) + 2) * step
    above = 1 - below[np.searchsorted(values, levels, side="right")] / below[-1]
    return WindTable(speeds=levels, exceedances=above, unit=unit)
