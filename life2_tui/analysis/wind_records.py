"""A wind distribution from a channel of measured speeds."""

import math
from typing import NamedTuple

from life2_tui.engine.caveats import Caveat
from life2_tui.engine.units import unit_factor
from life2_tui.engine.values import FloatArray
from life2_tui.engine.wind import Wind
from life2_tui.engine.wind_records import fit_weibull, tabulate_wind
from life2_tui.files.channel import Channel

_DAYS_OF_SEASONS = 360


class MeasuredWind(NamedTuple):
    """A distribution, and the `speeds` that it was made from, in its unit."""

    wind: Wind
    speeds: FloatArray


def wind_from_records(channel: Channel, unit: str, step: float | None = None) -> MeasuredWind:
    """Fit or tabulate measured wind.

    Parameters
    ----------
    channel : the mean speeds of the records, usually of ten minutes each.
    unit : the unit wanted for the distribution.
    step : that of a table of C(V). Without it a Weibull distribution is fitted.
    """
    speeds = channel.values * unit_factor(channel.unit, unit)
    wind = fit_weibull(speeds, unit) if step is None else tabulate_wind(speeds, step, unit)
    caveats, days = list(channel.caveats), (channel.duration or math.inf) / 86_400
    if days < _DAYS_OF_SEASONS:
        text = f"The wind records cover only {days:.3g} days, so they miss the seasons."
        caveats.append(Caveat.warning(text, "seasons"))
    if step is None and (calms := int((speeds == 0).sum())):
        text = f"The fit leaves out {calms:,} wind records of exactly 0."
        caveats.append(Caveat.warning(text, "calms"))
    return MeasuredWind(wind.with_caveats(caveats), speeds)
