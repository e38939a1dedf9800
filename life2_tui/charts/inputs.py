"""Plots of the wind, the materials and the inputs of a synthesis."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from life2_tui.base.values import FloatArray, Measure
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.engine.materials.growth_laws import FractureMaterial
from life2_tui.engine.materials.sn import FatigueMaterial, SNCurve, SNTable
from life2_tui.engine.signals.spectrum import Spectrum

_WIDE = np.geomspace(1e-8, 1e12, 2001)  # holds a material's curve in any unit


def wind_speeds(wind: Wind) -> FloatArray:
    """From calm to the speed that is exceeded for a ten-thousandth of the year."""
    rare = np.flatnonzero(wind.exceedance(_WIDE) <= 1e-4)
    top = _WIDE[rare[0]] if rare.size else 2 * max(getattr(wind, "speeds", [50.0]))
    return np.linspace(0, top, 241)


def wind_chart(title: str, wind: Wind, kind: Literal["density", "cumulative"]) -> Chart:
    speeds = wind_speeds(wind)
    if kind == "density":
        label = with_unit("Probability density", wind.unit and f"per {wind.unit}")
        values = wind.density(speeds)
    else:
        label, values = "Share of the year with less wind, A(V)", 1 - wind.exceedance(speeds)
    return Chart(title, with_unit("Wind speed", wind.unit), label, [Series("", speeds, values)])


def fit_chart(title: str, wind: Wind, speeds: FloatArray) -> Chart:
    """The density of a distribution over the histogram of the records that it came from."""
    chart, step = wind_chart(title, wind, "density"), suggested_step(float(speeds.max()), 12)
    edges = np.arange(0, speeds.max() + 2 * step, step)
    # A speed on an edge belongs to the bin below, as it does in a table of C(V).
    density, _ = np.histogram(np.nextafter(speeds, 0), edges, density=True)
    bars = Series("records", edges[:-1] + step / 2, density, "bars", step)
    return replace(chart, series=[bars, replace(chart.series[0], label="distribution")])


def _between(loads: FloatArray, visible: np.typing.NDArray[np.bool_]) -> FloatArray:
    """A finer grid over the part of `loads` where a curve is of interest."""
    inside = loads[visible]
    return np.geomspace(inside[0] / 1.03, inside[-1] * 1.03, 200) if inside.size else inside


def _sn_curve(material: FatigueMaterial, mean: float, measure: Measure) -> Series:
    lives = material.cycles_to_failure(mean, _WIDE)
    amplitudes = _between(_WIDE, (lives >= 10) & (lives <= 1e10))
    stress = amplitudes * (2 if measure == "range" else 1)
    return Series(f"mean {mean:g}", material.cycles_to_failure(mean, amplitudes), stress)


def usual_means(material: FatigueMaterial) -> list[float]:
    if isinstance(material, SNTable):
        return list(material.means[:: math.ceil(len(material.means) / 6)])
    strength = material.strengths[0]
    if isinstance(material, SNCurve):
        strength = material.mean_rule.reference if material.mean_rule else math.inf
    if strength < math.inf:
        return [float(f"{share * strength:.2g}") for share in (0, 0.25, 0.5, 0.75)]
    return [0]


def sn_chart(title: str, material: FatigueMaterial, means: Sequence[float], log: bool) -> Chart:
    """The family of curves at constant mean stress."""
    measure: Measure = getattr(material, "measure", "amplitude")
    curves = [_sn_curve(material, mean, measure) for mean in means]
    label = with_unit(f"Stress {measure}", material.unit)
    return Chart(title, "Cycles to failure", label, curves, x_log=True, y_log=log)


def intensity_unit(material: FractureMaterial) -> str:
    return (
        f"{material.unit}√{material.length_unit}" if material.unit and material.length_unit else ""
    )


def growth_chart(
    title: str, material: FractureMaterial, held: Literal["mean", "R"], values: Sequence[float]
) -> Chart:
    """The family of growth curves at constant mean stress intensity or constant stress ratio."""
    curves = []
    for value in values:

        def mean(ranges: FloatArray, value: float = value) -> FloatArray:
            return value + 0 * ranges if held == "mean" else ranges * (1 + value) / (2 - 2 * value)

        def rates(ranges: FloatArray) -> FloatArray:
            driving = material.driving_intensity(mean(ranges), ranges)
            holds = driving < (material.critical_intensity or np.inf)
            return np.where(holds, material.growth_rate(mean(ranges), ranges), np.nan)

        coarse = rates(_WIDE)
        ranges = _between(_WIDE, (coarse >= 1e-12) & (coarse <= 1e-2))
        curves.append(Series(f"{held} {value:g}", ranges, rates(ranges)))
    x_label = with_unit("Range of stress intensity", intensity_unit(material))
    y_label = with_unit("Growth rate da/dn", material.rate_unit and f"{material.rate_unit}/cycle")
    return Chart(title, x_label, y_label, curves, x_log=True, y_log=True)


def spectrum_chart(title: str, spectrum: Spectrum, unit: str, log: bool) -> Chart:
    """Without the mean and the padding (SAND93-1900, Figures 2 and 3)."""
    used = slice(1, int(np.flatnonzero(spectrum.amplitudes).max(initial=0)) + 1)
    frequencies, amplitudes = spectrum.frequencies[used], spectrum.amplitudes[used]
    series = [Series("amplitude", frequencies, amplitudes)]
    fixed = ~np.isnan(spectrum.phases[used])
    if fixed.any():
        series.append(Series("fixed phase", frequencies[fixed], amplitudes[fixed], "points"))
    return Chart(title, "Frequency (Hz)", with_unit("Amplitude", unit), series, y_log=log)


def azimuth_chart(title: str, average: FloatArray, unit: str) -> Chart:
    """One revolution (SAND93-1900, Figure 4)."""
    series = Series("", np.linspace(0, 360, average.size + 1), np.append(average, average[0]))
    return Chart(title, "Azimuth (degrees)", with_unit("Stress", unit), [series])
