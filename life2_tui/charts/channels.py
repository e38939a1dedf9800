"""Plots of channels, one over the other: their series, their cycles and their spectra."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.charts.lives import cumulative_chart
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.counting.cycles import Cycles

Curves = Mapping[str, tuple[FloatArray, FloatArray]]
_MOST_POINTS = 8_000


def _lines(curves: Curves) -> list[Series]:
    return [Series(name, x, y) for name, (x, y) in curves.items()]


def series_chart(title: str, curves: Curves, unit: str, timed: bool) -> Chart:
    x_label = "Time (s)" if timed else "Sample"
    return Chart(title, x_label, with_unit("Value", unit), _lines(curves))


def cycles_chart(title: str, cycles: Mapping[str, Cycles], unit: str) -> Chart:
    spectra = {name: (counted.range, counted.count) for name, counted in cycles.items()}
    range_label = with_unit("Rainflow range", unit)
    return cumulative_chart(title, spectra, "Cycles of at least this range", range_label)


def density_chart(title: str, curves: Curves, unit: str, timed: bool) -> Chart:
    per = "Hz" if timed else "cycles a sample"
    label = with_unit("Spectral density", unit and f"({unit})²/{per}")
    return Chart(title, f"Frequency ({per})", label, _lines(curves), x_log=True, y_log=True)


def _outline(series: Series, x_log: bool) -> Series:
    """The lowest and the highest point of each short stretch, so that no peak is lost."""
    size = series.x.size
    if size <= _MOST_POINTS:
        return series
    spaced = np.geomspace if x_log else np.linspace
    ends = np.unique(spaced(1, size, _MOST_POINTS // 2).astype(np.intp))
    kept = [0, size - 1]
    for start, stretch in zip((0, *ends[:-1]), np.split(series.y, ends[:-1]), strict=True):
        kept += [start + int(stretch.argmin()), start + int(stretch.argmax())]
    order = np.unique(kept)
    return replace(series, x=series.x[order], y=series.y[order])


def for_a_screen(chart: Chart) -> Chart:
    """With so few points that drawing it never holds up the keys."""
    return replace(chart, series=[_outline(series, chart.x_log) for series in chart.series])
