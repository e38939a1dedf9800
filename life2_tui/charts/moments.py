"""Plots of load moments, their distributions and reliability (Veers and Winterstein)."""

from collections.abc import Callable, Mapping

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.statistics.load_moments import FITTED, LoadModel, MomentTable

Exceedance = Callable[[FloatArray], FloatArray]


def regression_chart(title: str, content: MomentTable | LoadModel, name: str) -> Chart:
    """One moment against wind speed, at the reference turbulence and at the data's extremes."""
    model, law = content.model, getattr(content.model, name)
    speeds = np.linspace(*model.wind_span, 60)
    levels = [model.turbulence_reference]
    if isinstance(content, MomentTable) and law.c:
        levels = [min(content.turbulence), *levels, max(content.turbulence)]
    series = [
        Series(f"I = {i:.3g}" if law.c else "fit", speeds, model.value(law, speeds, i))
        for i in levels
    ]
    if isinstance(content, MomentTable):
        measured = np.array(getattr(content, name))
        series.append(Series("data", np.array(content.wind), measured, "points"))
    unit = {"mean": model.unit, "rate": "Hz"}.get(name, "")
    x_label = with_unit("Mean wind speed", model.wind_unit)
    return Chart(title, x_label, with_unit(FITTED[name], unit), series)


def weibull_paper(title: str, cycles: Cycles, fits: Mapping[str, Exceedance], unit: str) -> Chart:
    """On these axes a Weibull distribution is a straight line (Figure 4)."""
    order = np.argsort(cycles.range)
    amplitudes, counts = cycles.amplitude[order], cycles.count[order]
    below = (np.cumsum(counts) - counts / 2) / counts.sum()
    shown = below >= 0.1  # the small cycles do no damage, and would take most of the axis
    grid = np.geomspace(amplitudes[shown][0], 1.2 * amplitudes[-1], 100)
    series = []
    for name, exceedance in fits.items():
        heights = -np.log(np.maximum(exceedance(grid), 1e-300))
        visible = np.where((heights > 0.05) & (heights < 25), heights, np.nan)
        series.append(Series(name, grid, visible))
    series.append(Series("counted", amplitudes[shown], -np.log1p(-below[shown]), "points"))
    x_label = with_unit("Amplitude", unit)
    return Chart(title, x_label, "−ln(probability of exceedance)", series, True, True)


def exceedance_chart(
    title: str, curves: Mapping[str, Exceedance], top: float, unit: str, label: str
) -> Chart:
    """Each curve down to a hundred-millionth of the highest value (Figures 10 to 12)."""
    amplitudes = np.linspace(0, top, 200)
    heights = {name: curve(amplitudes) for name, curve in curves.items()}
    floor = 1e-8 * max(float(y.max()) for y in heights.values())
    series = [Series(name, amplitudes[y >= floor], y[y >= floor]) for name, y in heights.items()]
    return Chart(title, with_unit("Load amplitude", unit), label, series, y_log=True)


def failure_chart(title: str, years: FloatArray, probability: FloatArray) -> Chart:
    series = [Series("", years, probability)]
    return Chart(
        title, "Years of service", "Probability of failure", series, x_log=True, y_log=True
    )
