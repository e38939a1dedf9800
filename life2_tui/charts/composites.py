"""Plots of composite materials: curves by R, the constant-life diagram, and fits to coupons."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from life2_tui.base.text import short_exponent
from life2_tui.base.values import FloatArray
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.materials.constant_life import ConstantLifeDiagram, Diagram, RatioCurve

USUAL_LIVES = (1e2, 1e4, 1e6, 1e8)
_USUAL_RATIOS = (10, -1, 0.1, 0.5)
_PEAK = "Size of the larger peak"


def _line(label: str, curve: RatioCurve) -> Series:
    cycles = np.geomspace(curve.cycles[0], curve.cycles[-1], 121)
    return Series(label, cycles, curve.peak(cycles))


def curves_chart(title: str, diagram: Diagram, log: bool, normalised: bool = False) -> Chart:
    """The S-n curve at each R (Sutherland 1996, Figure 3).

    If `normalised`, each is over the strength on the side of its larger peak (Figure 2).
    """
    if isinstance(diagram, ConstantLifeDiagram):
        curves = diagram.ordered
    else:
        curves = [diagram.curve_at(ratio) for ratio in _USUAL_RATIOS]
    label = with_unit(_PEAK, diagram.unit)
    if normalised:
        label = "Peak / ultimate strength on its side"
        curves = [c.replace(peaks=np.divide(c.peaks, diagram.strength_at(c.ratio))) for c in curves]
    series = [_line(f"R = {curve.ratio:g}", curve) for curve in curves]
    return Chart(title, "Cycles to failure", label, series, x_log=True, y_log=log)


def diagram_chart(
    title: str,
    diagram: Diagram,
    lives: Sequence[float],
    cycles: tuple[FloatArray, FloatArray] | None,
    normalised: bool = False,
) -> Chart:
    """`cycles` are means and amplitudes to draw over the lines of constant life.

    If `normalised`, both axes are over the tensile strength (Sutherland 1996, Figure 4).
    """
    series = [
        Series("N = " + short_exponent(f"{life:.3g}"), *diagram.contour(life)) for life in lives
    ]
    if cycles is not None:
        series.append(Series("loaded cycles, with factors", *cycles, "points"))
    x_label, y_label = (with_unit(name, diagram.unit) for name in ("Mean", "Amplitude"))
    if normalised:
        x_label, y_label = "Mean / tensile strength", "Amplitude / tensile strength"
        series = [replace(s, x=s.x / diagram.tensile, y=s.y / diagram.tensile) for s in series]
    return Chart(title, x_label, y_label, series)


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
