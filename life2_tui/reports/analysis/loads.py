"""The load duration distributions and the statistics by wind bin: tables, plots and JSON values."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from life2_tui.analysis.results.loads import Binned, LoadDuration, file_figures
from life2_tui.analysis.results.result import AnalysisResult, LoadResult
from life2_tui.base.text import span_texts
from life2_tui.charts.analyses import scatter_chart
from life2_tui.charts.model import Chart, Plot, Series, with_unit
from life2_tui.engine.campaign import State
from life2_tui.engine.statistics.method_of_bins import INTENSITY_EDGES
from life2_tui.reports.render.model import Grid, Row


def _amounts(duration: LoadDuration) -> dict[str, list[float]]:
    amounts = {"Hours": duration.hours, "Revolutions": duration.revolutions}
    return {name: own.tolist() for name, own in amounts.items() if own is not None}


def constant_loads_grid(result: AnalysisResult) -> Grid:
    """It has no rows unless a load has a duration_step."""
    rows: list[Row] = []
    for name, load in result.loads.items():
        if (own := load.duration) is None:
            continue
        for exponent, by_time in own.by_time.items():
            turning: Row = ["", ""]
            if own.revolutions is not None and own.by_revolutions:
                turning = [own.by_revolutions[exponent], float(own.revolutions.sum())]
            rows.append([name, load.unit, exponent, by_time, float(own.hours.sum()), *turning])
    columns = ["Load", "Unit", "Exponent", "By time", "Hours", "By revolutions", "Revolutions"]
    life = f"{result.analysis.design_life:g} years"
    return Grid(f"Equivalent constant loads for gears and bearings, in {life}", columns, rows)


def duration_grids(result: AnalysisResult) -> list[Grid]:
    grids, years = [], result.analysis.design_life
    for name, load in result.loads.items():
        if load.duration:
            amounts, spans = _amounts(load.duration), span_texts(load.duration.edges.tolist())
            rows = [list(row) for row in zip(spans, *amounts.values(), strict=True)]
            columns = [with_unit("Level", load.unit), *amounts]
            grids.append(Grid(f"{name}: load duration in {years:g} years", columns, rows))
    return grids


def _plot(name: str, unit: str, duration: LoadDuration, what: str, years: float) -> Chart:
    edges, amounts = duration.edges, np.array(_amounts(duration)[what])
    bars = Series("", (edges[1:] + edges[:-1]) / 2, amounts, "bars", np.diff(edges))
    title, label = f"{name}: load duration distribution", f"{what} in {years:g} years"
    return Chart(title, with_unit(name, unit), label, [bars], y_log=True)


def duration_plots(result: AnalysisResult, name: str) -> dict[str, Callable[[], Plot]]:
    """Of the load of that name."""
    load, years = result.loads[name], result.analysis.design_life
    if load.duration is None:
        return {}
    return {
        f"{what} at each level": partial(_plot, name, load.unit, load.duration, what, years)
        for what in _amounts(load.duration)
    }


def duration_fields(load: LoadResult, exponent: float) -> dict[str, Any]:
    if (own := load.duration) is None:
        return {}
    fields = {
        "edges": own.edges.tolist(),
        "hours": own.hours.tolist(),
        "revolutions": None if own.revolutions is None else own.revolutions.tolist(),
        "by_time": own.by_time[exponent],
        "by_revolutions": own.by_revolutions[exponent] if own.by_revolutions else None,
    }
    return {"duration": fields}


_PERCENTS = [f"{100 * edge:.0f}" for edge in INTENSITY_EDGES[1:-1]]
_INTENSITIES = [f"≤{_PERCENTS[0]}", *map("-".join, pairwise(_PERCENTS)), f">{_PERCENTS[-1]}"]


def has_scatter(result: AnalysisResult) -> bool:
    """Whether any wind bin has several files."""
    return any(own.wind.count.max() > 1 for own in result.binned.values())


def _spans(binned: Binned) -> list[str]:
    return [f"{low:g} to {high:g}" for low, high in pairwise(binned.edges)]


def _capture_grid(state: State, binned: Binned, unit: str) -> Grid:
    """From the first bin that has a file to the last, in both directions."""
    winds, intensities = (slice(own.min(), own.max() + 1) for own in np.nonzero(binned.capture))
    counts = binned.capture[winds, intensities].tolist()
    rows: list[Row] = [
        [span, *(count or "" for count in own), sum(own)]
        for span, own in zip(_spans(binned)[winds], counts, strict=True)
        if any(own) or state == "production"
    ]
    heading = f"Capture matrix: {state} files by wind and turbulence intensity in percent"
    return Grid(heading, [with_unit("Wind", unit), *_INTENSITIES[intensities], "All"], rows)


def _statistics_grid(state: State, binned: Binned, unit: str, load: int, name: str) -> Grid:
    figures, spans, rows = binned.loads[load], _spans(binned), list[Row]()
    for number in np.flatnonzero(binned.wind.count).tolist():
        pairs = (part[number] for own in figures.values() for part in (own.mean, own.deviation))
        lead = spans[number], int(binned.wind.count[number]), float(binned.wind.mean[number])
        rows.append([*lead, *map(float, pairs)])
    names = (figure[0].upper() + figure[1:] for figure in figures)
    columns = [own for figure in names for own in (figure, f"± {figure}")]
    heading = f"{name}: mean and scatter (±) of the {state} files by wind bin"
    return Grid(heading, [with_unit("Wind", unit), "Files", "Mean wind", *columns], rows)


def measured_grids(result: AnalysisResult) -> list[Grid]:
    unit, grids = result.campaign_result.campaign.wind.unit, []
    for state, binned in result.binned.items():
        grids.append(_capture_grid(state, binned, unit))
        for index, (name, load) in enumerate(result.loads.items()):
            grids.append(_statistics_grid(state, binned, unit, index, with_unit(name, load.unit)))
    return grids


def _scatter_plot(result: AnalysisResult, name: str, state: State) -> Chart:
    campaign, index = result.campaign_result.campaign, list(result.loads).index(name)
    binned, figures = result.binned[state], file_figures(campaign, index)
    own = np.array([record.role.state == state for record in campaign.records])
    winds = np.array([record.wind for record in campaign.records])[own]
    shown = ("maximum", "mean", "minimum", "standard deviation")
    return scatter_chart(
        f"{name}: statistics of the {state} files, and their bin means",
        (with_unit("Mean wind speed", campaign.wind.unit), with_unit(name, campaign.units[index])),
        {figure: (winds, figures[figure][own]) for figure in shown},
        {figure: (binned.wind.mean, binned.loads[index][figure].mean) for figure in shown},
    )


def scatter_plots(result: AnalysisResult, name: str) -> dict[str, Callable[[], Plot]]:
    """Of the load of that name."""
    return {
        f"Statistics against wind, {state}": partial(_scatter_plot, result, name, state)
        for state in result.binned
    }


def _bin_fields(result: AnalysisResult, binned: Binned, number: int) -> dict[str, Any]:
    loads = {
        name: {
            figure: {"mean": float(own.mean[number]), "deviation": float(own.deviation[number])}
            for figure, own in figures.items()
        }
        for name, figures in zip(result.loads, binned.loads, strict=True)
    }
    return {
        "wind": binned.edges[number : number + 2],
        "files": int(binned.wind.count[number]),
        "mean_wind": float(binned.wind.mean[number]),
        "by_turbulence": binned.capture[number].tolist(),
        "loads": loads,
    }


def measured_fields(result: AnalysisResult) -> list[dict[str, Any]]:
    """An entry for each state and wind bin that has files."""
    return [
        {"state": state, **_bin_fields(result, binned, number)}
        for state, binned in result.binned.items()
        for number in np.flatnonzero(binned.wind.count).tolist()
    ]
