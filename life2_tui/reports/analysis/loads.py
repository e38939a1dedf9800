"""The load duration distributions and the statistics by wind bin: tables, plots and JSON values."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from life2_tui.analysis.results.loads import LoadDuration, LoadResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.results.tally import Binned, Tally, file_figures
from life2_tui.analysis.spec.model import State
from life2_tui.base.text import span_texts
from life2_tui.charts.analyses import scatter_chart
from life2_tui.charts.model import Chart, Plot, Series, with_unit
from life2_tui.engine.statistics.method_of_bins import INTENSITY_EDGES
from life2_tui.reports.render.model import Grid, Row


def _amounts(duration: LoadDuration) -> dict[str, list[float]]:
    amounts = {"Hours": duration.hours, "Revolutions": duration.revolutions}
    return {name: by_level.tolist() for name, by_level in amounts.items() if by_level is not None}


def constant_loads_grid(result: AnalysisResult) -> Grid:
    """It has no rows unless a load has a duration_step."""
    rows: list[Row] = []
    for name, load in result.loads.items():
        duration = load.duration
        if duration is None:
            continue
        for exponent, by_time in duration.by_time.items():
            turning: Row = ["", ""]
            if duration.revolutions is not None and duration.by_revolutions:
                turning = [duration.by_revolutions[exponent], float(duration.revolutions.sum())]
            rows.append([name, load.unit, exponent, by_time, float(duration.hours.sum()), *turning])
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


def duration_plots(load: LoadResult) -> dict[str, Callable[[], Plot]]:
    name, years = load.label, load.whole.design_life
    if load.duration is None:
        return {}
    return {
        f"{what} at each level": partial(_plot, name, load.unit, load.duration, what, years)
        for what in _amounts(load.duration)
    }


def duration_fields(load: LoadResult, exponent: float) -> dict[str, Any]:
    duration = load.duration
    if duration is None:
        return {}
    fields = {
        "edges": duration.edges.tolist(),
        "hours": duration.hours.tolist(),
        "revolutions": None if duration.revolutions is None else duration.revolutions.tolist(),
        "by_time": duration.by_time[exponent],
        "by_revolutions": duration.by_revolutions[exponent] if duration.by_revolutions else None,
    }
    return {"duration": fields}


_PERCENTS = [f"{100 * edge:.0f}" for edge in INTENSITY_EDGES[1:-1]]
_INTENSITIES = [f"≤{_PERCENTS[0]}", *map("-".join, pairwise(_PERCENTS)), f">{_PERCENTS[-1]}"]


def has_scatter(result: Tally) -> bool:
    """Whether any wind bin has several files."""
    return any(len(group.members) > 1 for group in result.year.groups if group.bin.wind)


def _spans(binned: Binned) -> list[str]:
    return [f"{low:g} to {high:g}" for low, high in pairwise(binned.edges)]


def _capture_grid(state: State, binned: Binned, unit: str) -> Grid:
    """From the first bin that has a file to the last, in both directions."""
    winds, intensities = (slice(at.min(), at.max() + 1) for at in np.nonzero(binned.capture))
    counts = binned.capture[winds, intensities].tolist()
    rows: list[Row] = []
    for span, files in zip(_spans(binned)[winds], counts, strict=True):
        if any(files) or state == "production":
            rows.append([span, *(count or "" for count in files), sum(files)])
    heading = f"Capture matrix: {state} files by wind and turbulence intensity in percent"
    return Grid(heading, [with_unit("Wind", unit), *_INTENSITIES[intensities], "All"], rows)


def _statistics_grid(state: State, binned: Binned, unit: str, load: int, name: str) -> Grid:
    filled, names = np.flatnonzero(binned.wind.count), []
    columns = [np.array(_spans(binned)), binned.wind.count, binned.wind.mean]
    for figure, statistics in binned.loads[load].items():
        title = figure[0].upper() + figure[1:]
        names += [title, f"± {title}"]
        columns += [statistics.mean, statistics.deviation]
    rows = list(zip(*(column[filled].tolist() for column in columns), strict=True))
    heading = f"{name}: mean and scatter (±) of the {state} files by wind bin"
    return Grid(heading, [with_unit("Wind", unit), "Files", "Mean wind", *names], rows)


def measured_grids(result: AnalysisResult) -> list[Grid]:
    unit, grids = result.year.wind.unit, []
    for state, binned in result.binned.items():
        grids.append(_capture_grid(state, binned, unit))
        for index, (name, load) in enumerate(result.loads.items()):
            grids.append(_statistics_grid(state, binned, unit, index, with_unit(name, load.unit)))
    return grids


def _scatter_plot(load: LoadResult, state: State) -> Chart:
    whole, runs = load.whole, load.whole.runs
    binned, figures, chosen = (
        whole.binned[state],
        file_figures(load.sums, runs),
        runs.where("state", state),
    )
    shown = ("maximum", "mean", "minimum", "standard deviation")
    return scatter_chart(
        f"{load.label}: statistics of the {state} files, and their bin means",
        (with_unit("Mean wind speed", whole.year.wind.unit), with_unit(load.label, load.unit)),
        {figure: (runs.winds[chosen], figures[figure][chosen]) for figure in shown},
        {figure: (binned.wind.mean, binned.loads[load.index][figure].mean) for figure in shown},
    )


def scatter_plots(load: LoadResult) -> dict[str, Callable[[], Plot]]:
    states = load.whole.binned
    return {f"Statistics against wind, {s}": partial(_scatter_plot, load, s) for s in states}


def _bin_fields(result: AnalysisResult, binned: Binned, number: int) -> dict[str, Any]:
    loads = {}
    for name, figures in zip(result.loads, binned.loads, strict=True):
        loads[name] = {
            figure: {"mean": float(of.mean[number]), "deviation": float(of.deviation[number])}
            for figure, of in figures.items()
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
    entries = []
    for state, binned in result.binned.items():
        for number in np.flatnonzero(binned.wind.count).tolist():
            entries.append({"state": state, **_bin_fields(result, binned, number)})
    return entries
