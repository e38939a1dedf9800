"""The load duration distributions of an analysis as tables, plots and JSON values."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from life2_tui.analysis.check.durations import LoadDuration
from life2_tui.analysis.check.result import AnalysisResult, LoadResult
from life2_tui.base.text import span_texts
from life2_tui.charts.model import Chart, Plot, Series, with_unit
from life2_tui.reports.model import Grid, Row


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
