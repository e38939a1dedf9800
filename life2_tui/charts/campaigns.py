"""Plots of a campaign: loads against wind speed, the cumulative spectrum and the load rose."""

from collections.abc import Mapping

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.campaign import STATISTICS, Campaign


def _wind_label(campaign: Campaign) -> str:
    return with_unit("Mean wind speed", campaign.wind.unit)


def ranges_against_wind(campaign: Campaign, column: int) -> Chart:
    load, slope = campaign.columns[column]
    series = []
    for state in ("production", "parked"):
        if records := [record for record in campaign.records if record.role.state == state]:
            x, y = np.array([(r.wind, campaign.record_range(column, r)) for r in records]).T
            series.append(Series(f"{state} files", x, y, "points"))
    if groups := [g for g in campaign.groups if g.members and g.role.state == "production"]:
        x = np.array([group.wind for group in groups]).reshape(-1)
        y = np.repeat([campaign.group_range(column, group) for group in groups], 2)
        series.insert(0, Series("production bins", x, y))
    label = with_unit("Equivalent range at 1 Hz", campaign.units[load])
    return Chart(
        f"{campaign.loads[load].name} at slope {slope:g}", _wind_label(campaign), label, series
    )


def statistics_against_wind(campaign: Campaign, load: int) -> Chart:
    winds = np.array([record.wind for record in campaign.records])
    values = np.array([record.statistics(load) for record in campaign.records]).T
    series = [
        Series(name.lower(), winds, y, "points")
        for name, y in zip(STATISTICS[:4], values, strict=False)
    ]
    name = campaign.loads[load].name
    return Chart(
        f"Statistics of {name}",
        _wind_label(campaign),
        with_unit(name, campaign.units[load]),
        series,
    )


def scatter_chart(
    title: str,
    labels: tuple[str, str],
    files: Mapping[str, tuple[FloatArray, FloatArray]],
    bins: Mapping[str, tuple[FloatArray, FloatArray]],
) -> Chart:
    """Each figure of the `files` as points, with a line through its means in the `bins`."""
    lines = [Series("", *own, family=name) for name, own in bins.items()]
    points = [Series(name, *own, "points", family=name) for name, own in files.items()]
    return Chart(title, *labels, [*lines, *points])


def cumulative_chart(
    title: str,
    spectra: Mapping[str, tuple[FloatArray, FloatArray]],
    count_label: str,
    size_label: str,
) -> Chart:
    """For each named pair of sizes and counts: how many cycles are at least that large."""
    series = []
    for name, (sizes, counts) in spectra.items():
        levels, places = np.unique(-sizes[counts > 0], return_inverse=True)
        exceeded = np.cumsum(np.bincount(places, counts[counts > 0]), dtype=float)
        shown = exceeded >= min(1e-3, exceeded.max(initial=0.0))  # a model's tail has no end
        series.append(Series(name, exceeded[shown], -levels[shown]))
    return Chart(title, count_label, size_label, series, x_log=True)


def rose_chart(title: str, angles: FloatArray, ranges: FloatArray, axes: tuple[str, str]) -> Chart:
    """`angles` cover half a turn, in degrees; the other half mirrors them."""
    turn = np.radians(np.concatenate([angles, angles + 180, angles[:1]]))
    radius, circle = np.concatenate([ranges, ranges, ranges[:1]]), np.linspace(0, 2 * np.pi, 73)
    series = [
        Series("equivalent range", radius * np.cos(turn), radius * np.sin(turn)),
        Series("the largest", ranges.max() * np.cos(circle), ranges.max() * np.sin(circle)),
    ]
    return Chart(title, *axes, series, square=True)
