"""Plots of the parts of an analysis, of a study and of a comparison. Stresses are ranges."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.charts.campaigns import cumulative_chart
from life2_tui.charts.lives import named_bars
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.campaign import Campaign
from life2_tui.engine.counting.cycles import FineRanges
from life2_tui.engine.materials.sn import FatigueMaterial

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


def damage_against_wind(
    title: str, campaign: Campaign, damage: Sequence[float], years: float
) -> Chart:
    """`damage` has that of each group of the campaign. Only those of wind bins are drawn."""
    series = []
    for state in ("production", "parked"):
        pairs = zip(campaign.groups, damage, strict=True)
        if own := [(*g.wind, value) for g, value in pairs if g.wind and g.role.state == state]:
            low, high, values = np.array(own).T
            style = "bars" if state == "production" else "points"
            series.append(Series(state, (low + high) / 2, values, style, high - low))  # type: ignore[arg-type]
    return Chart(title, with_unit("Wind speed", campaign.wind.unit), damage_label(years), series)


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
    series = [Series(name, np.array(values), np.array(own)) for name, own in curves.items()]
    return Chart(title, x_label, y_label, series, y_log=True)


def ratio_chart(
    baseline: str, labels: Sequence[str], ratios: Mapping[str, Sequence[float | None]]
) -> Chart:
    """For each analysis by its name, its ratio to the baseline under each label."""
    places = np.arange(len(labels), dtype=np.float64)
    series = [Series(baseline, np.array([-0.4, len(labels) - 0.6]), np.ones(2))]
    series += [
        Series(n, places, np.array(own, dtype=np.float64), "points") for n, own in ratios.items()
    ]
    return Chart(f"Ratios to {baseline}", "", "Ratio to the baseline", series, categories=labels)
