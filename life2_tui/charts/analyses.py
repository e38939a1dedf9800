"""Plots of an analysis: of its loads, its parts, its history and its studies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.charts.lives import cumulative_chart, named_bars
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.climate.timeline import decimal_years
from life2_tui.engine.climate.turbulence import IEC_TURBULENCE, normal_deviation
from life2_tui.engine.counting.cycles import FineRanges
from life2_tui.engine.materials.sn import FatigueMaterial


def scatter_chart(
    title: str,
    labels: tuple[str, str],
    files: Mapping[str, tuple[FloatArray, FloatArray]],
    bins: Mapping[str, tuple[FloatArray, FloatArray]],
) -> Chart:
    """Each figure of the `files` as points, with a line through its means in the `bins`."""
    lines = [Series("", *xy, family=name) for name, xy in bins.items()]
    points = [Series(name, *xy, "points", family=name) for name, xy in files.items()]
    return Chart(title, *labels, [*lines, *points])


def rose_chart(title: str, angles: FloatArray, ranges: FloatArray, axes: tuple[str, str]) -> Chart:
    """`angles` cover half a turn, in degrees; the other half mirrors them."""
    turn = np.radians(np.concatenate([angles, angles + 180, angles[:1]]))
    radius, circle = np.concatenate([ranges, ranges, ranges[:1]]), np.linspace(0, 2 * np.pi, 73)
    series = [
        Series("equivalent range", radius * np.cos(turn), radius * np.sin(turn)),
        Series("the largest", ranges.max() * np.cos(circle), ranges.max() * np.sin(circle)),
    ]
    return Chart(title, *axes, series, square=True)


_MOST_BARS = 25


def damage_label(years: float) -> str:
    return f"Damage in {years:g} years"


def round_the_tube(
    name: str, angles: FloatArray, damage: FloatArray, allowed: float, years: float
) -> Chart:
    turn, closed = np.append(angles, 360.0), np.append(damage, damage[0])
    series = [Series("damage", turn, closed), Series("allowed", turn[[0, -1]], np.full(2, allowed))]
    label = "Angle θ (degrees)"
    return Chart(f"{name}: damage round the tube", label, damage_label(years), series, y_log=True)


def worst_bars(title: str, x_label: str, damage: Mapping[str, float], years: float) -> Chart:
    """The largest of many, in their own order."""
    worst = set(sorted(damage, key=damage.__getitem__)[-_MOST_BARS:])
    if len(damage) > len(worst):
        x_label += f" (the worst {len(worst)} of {len(damage):,})"
    shown = {name: value for name, value in damage.items() if name in worst}
    return named_bars(title, x_label, damage_label(years), shown)


def spectrum_and_curve(
    title: str, ranges: FineRanges, material: FatigueMaterial, years: float
) -> Chart:
    """The cycles of the design life, beside those that the material bears at zero mean."""
    chart = cumulative_chart(
        title,
        {f"cycles of at least this range in {years:g} years": (ranges.middles, ranges.counts)},
        "Cycles",
        with_unit("Stress range, with the factors", material.unit),
    )
    if not ranges.counts.any():
        return chart
    (spectrum,) = chart.series
    shown = spectrum.y >= spectrum.y.max() / 100
    sizes = np.geomspace(spectrum.y.max() / 100, spectrum.y.max() * 20, 300)
    lives = material.cycles_to_failure(0.0, sizes / 2)
    near = (lives >= 1e3) & (lives <= 10 * spectrum.x.max())
    curve = Series("S-n curve at zero mean", lives[near], sizes[near])
    spectrum = replace(spectrum, x=spectrum.x[shown], y=spectrum.y[shown])
    return replace(chart, series=[spectrum, curve], y_log=True)


def curves_against(
    title: str,
    x_label: str,
    y_label: str,
    values: Sequence[float],
    curves: Mapping[str, list[float]],
) -> Chart:
    series = [Series(name, np.array(values), np.array(y)) for name, y in curves.items()]
    return Chart(title, x_label, y_label, series, y_log=True)


def ratio_chart(
    baseline: str, labels: Sequence[str], ratios: Mapping[str, Sequence[float | None]]
) -> Chart:
    """For each analysis by its name, its ratio to the baseline under each label."""
    places = np.arange(len(labels), dtype=np.float64)
    series = [Series(baseline, np.array([-0.4, len(labels) - 0.6]), np.ones(2))]
    series += [
        Series(n, places, np.array(y, dtype=np.float64), "points") for n, y in ratios.items()
    ]
    return Chart(f"Ratios to {baseline}", "", "Ratio to the baseline", series, categories=labels)


Curve = tuple[FloatArray, FloatArray]


def damage_over_time(
    title: str, label: str, curves: dict[str, Curve], limit: tuple[str, float] | None
) -> Chart:
    """Each of the `curves` has seconds since 1970, and damage. `limit` is a named level of that."""
    series = [Series(name, decimal_years(times), y) for name, (times, y) in curves.items()]
    if limit:
        span = np.array([series[0].x[0], max(np.nanmax(curve.x) for curve in series)])
        series.append(Series(limit[0], span, np.full(2, limit[1])))
    return Chart(title, "Year", label, series)


def turbulence_chart(
    speeds: FloatArray, site: dict[str, FloatArray], runs: Curve, unit: str, metre: float
) -> Chart:
    """The intensities of the `site` at `speeds`, and those of the `runs` at theirs, in percent."""
    series = [Series(name, speeds, 100 * y) for name, y in site.items()]
    shown = np.append(speeds, runs[0])
    reach = np.linspace(shown.min(), shown.max(), 50)
    for category, reference in IEC_TURBULENCE.items():
        intensities = 100 * reference * normal_deviation(reach, metre) / reach
        series.append(Series(f"IEC {category}", reach, intensities, family="IEC"))
    series.append(Series("runs", runs[0], 100 * runs[1], "points"))
    label = with_unit("Mean wind speed", unit)
    return Chart("Turbulence of the site and of the runs", label, "Intensity σ/V (%)", series)
