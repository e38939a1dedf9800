"""Plots of an operating history: damage over the calendar, and the site's turbulence."""

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.climate.timeline import decimal_years
from life2_tui.engine.climate.turbulence import IEC_TURBULENCE, normal_deviation

Curve = tuple[FloatArray, FloatArray]


def damage_over_time(
    title: str, label: str, curves: dict[str, Curve], limit: tuple[str, float] | None
) -> Chart:
    """Each of the `curves` has seconds since 1970, and damage. `limit` is a named level of that."""
    series = [Series(name, decimal_years(times), own) for name, (times, own) in curves.items()]
    if limit:
        span = np.array([series[0].x[0], max(np.nanmax(own.x) for own in series)])
        series.append(Series(limit[0], span, np.full(2, limit[1])))
    return Chart(title, "Year", label, series)


def turbulence_chart(
    speeds: FloatArray, site: dict[str, FloatArray], runs: Curve, unit: str, metre: float
) -> Chart:
    """The intensities of the `site` at `speeds`, and those of the `runs` at theirs, in percent."""
    series = [Series(name, speeds, 100 * own) for name, own in site.items()]
    shown = np.append(speeds, runs[0])
    reach = np.linspace(shown.min(), shown.max(), 50)
    for category, reference in IEC_TURBULENCE.items():
        intensities = 100 * reference * normal_deviation(reach, metre) / reach
        series.append(Series(f"IEC {category}", reach, intensities, family="IEC"))
    series.append(Series("runs", runs[0], 100 * runs[1], "points"))
    label = with_unit("Mean wind speed", unit)
    return Chart("Turbulence of the site and of the runs", label, "Intensity σ/V (%)", series)
