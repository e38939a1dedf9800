"""Plots of composite materials: curves by R, the constant-life diagram, and fits to coupons."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.constant_life import Diagram, RatioCurve
from life2_tui.engine.values import FloatArray
from life2_tui.text import short_exponent

_PEAK = "Size of the larger peak"


def _line(label: str, curve: RatioCurve) -> Series:
    cycles = np.geomspace(curve.cycles[0], curve.cycles[-1], 121)
    return Series(label, cycles, curve.peak(cycles))


def curves_chart(title: str, curves: Sequence[RatioCurve], unit: str, log: bool) -> Chart:
    series = [_line(f"R = {curve.ratio:g}", curve) for curve in curves]
    return Chart(title, "Cycles to failure", with_unit(_PEAK, unit), series, x_log=True, y_log=log)


def diagram_chart(
    title: str,
    diagram: Diagram,
    lives: Sequence[float],
    cycles: tuple[FloatArray, FloatArray] | None,
) -> Chart:
    """`cycles` are means and amplitudes to draw over the lines of constant life."""
    series = [
        Series("N = " + short_exponent(f"{life:.3g}"), *diagram.contour(life)) for life in lives
    ]
    if cycles is not None:
        series.append(Series("loaded cycles, with factors", *cycles, "points"))
    return Chart(
        title, with_unit("Mean", diagram.unit), with_unit("Amplitude", diagram.unit), series
    )


def fit_chart(
    title: str,
    tests: Mapping[str, tuple[FloatArray, FloatArray]],
    curves: Mapping[str, RatioCurve],
    unit: str,
) -> Chart:
    """`tests` are named sets of cycles and peaks. The curve "design, X" has the colour of X."""
    series = [_line(label, curve) for label, curve in curves.items()]
    series += [Series(label, *points, "points") for label, points in tests.items()]
    series = [replace(s, family=s.label.rpartition(", ")[2]) for s in series]
    return Chart(title, "Cycles", with_unit(_PEAK, unit), series, x_log=True, y_log=True)
