"""A wind distribution from a channel of measured speeds."""

import calendar
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import amount
from life2_tui.base.units import unit_factor
from life2_tui.base.values import FloatArray
from life2_tui.engine.climate.wind import Wind, fit_weibull, tabulate_wind
from life2_tui.files.channel import Channel

_DAYS_OF_SEASONS = 360
_DAYS_IN_MONTH = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_UNEVEN_MONTHS = 1.25  # the records a day in the best covered month, over those in the worst


class MeasuredWind(NamedTuple):
    """A distribution, and in its unit the `speeds` that it is of and their weighted `mean`."""

    wind: Wind
    speeds: FloatArray
    mean: float

    def __repr__(self) -> str:
        answer = f"a mean of {amount(self.mean, self.wind.unit)} in {self.speeds.size:,} records"
        return summary(self, answer, self.caveats)

    @property
    def caveats(self) -> Caveats:
        return self.wind.caveats


def _months(channel: Channel) -> NDArray[np.intp] | None:
    """The calendar month of each record, from 0."""
    if channel.origin is None or channel.time is None or np.abs(channel.time).max(initial=0) > 1e11:
        return None
    moments = np.datetime64(channel.origin, "ms") + np.rint(1000 * channel.time).astype("m8[ms]")
    months: NDArray[np.intp] = moments.astype("M8[M]").astype(np.intp) % 12
    return months


def _month_weights(channel: Channel) -> FloatArray:
    if (months := _months(channel)) is None:
        raise InputError("the months can be weighted only where the records have dates")
    counts = np.bincount(months, minlength=12)
    if not counts.all():
        lacking = ", ".join(
            calendar.month_name[m + 1] for m in np.flatnonzero(counts == 0).tolist()
        )
        raise InputError(
            f"the months cannot be weighted equally: there are no records of {lacking}"
        )
    weights: FloatArray = 1 / counts[months]
    return weights


def _season_caveats(channel: Channel, speeds: FloatArray, unit: str) -> list[Caveat]:
    days, months = (channel.duration or math.inf) / 86_400, _months(channel)
    if days < _DAYS_OF_SEASONS:
        text = f"The wind records cover only {days:.3g} days, so they miss the seasons."
        return [Caveat.warning(text, "seasons")]
    if months is None:
        return []
    covered = np.bincount(months, minlength=12) / _DAYS_IN_MONTH
    if covered.max() <= _UNEVEN_MONTHS * covered.min():
        return []
    most, least = (calendar.month_name[int(m) + 1] for m in (covered.argmax(), covered.argmin()))
    if not covered.min():
        return [
            Caveat.warning(f"The seasons are uneven: there are no records of {least}.", "seasons")
        ]
    equal = np.average(speeds, weights=_month_weights(channel))
    text = (
        f"The seasons are uneven: {most} has {covered.max() / covered.min():.2g} times the records "
        f"of {least}. With equal weights for the months the mean is {equal:.3g} {unit}, not "
        f"{speeds.mean():.3g}."
    )
    return [Caveat.warning(text, "seasons")]


def wind_from_records(
    channel: Channel, unit: str = "m/s", step: float | None = None, equal_months: bool = False
) -> MeasuredWind:
    """Make a wind distribution from measured speeds, and check that they cover the seasons.

    Parameters
    ----------
    channel : a `files.Channel` with the mean speeds of the records, usually of ten minutes each.
    unit : the unit wanted for the distribution.
    step : that of a table of C(V), in `unit`. Without it a Weibull distribution is fitted.
    equal_months : give each calendar month the same weight, however many records it has.

    Returns
    -------
    The `wind`, which carries the `caveats`. In its unit there are also the `speeds` and their
    weighted `mean`.
    """
    speeds = channel.values * unit_factor(channel.unit, unit)
    weights = _month_weights(channel) if equal_months else None
    wind: Wind = (
        fit_weibull(speeds, unit, weights)
        if step is None
        else tabulate_wind(speeds, step, unit, weights)
    )
    caveats = list(channel.caveats)
    if equal_months:
        caveats.append(Caveat.note("Each calendar month has the same weight.", "seasons"))
    if not equal_months or (channel.duration or 0) < 86_400 * _DAYS_OF_SEASONS:
        caveats += _season_caveats(channel, speeds, unit)
    if step is None and (calms := int((speeds == 0).sum())):
        text = f"The fit leaves out {calms:,} wind records of exactly 0."
        caveats.append(Caveat.warning(text, "calms"))
    return MeasuredWind(
        wind.with_caveats(caveats), speeds, float(np.average(speeds, weights=weights))
    )
