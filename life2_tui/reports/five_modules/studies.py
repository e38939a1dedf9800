"""Studies of a life, and lives side by side, as reports and plots."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from life2_tui.analysis.five_modules.life_studies import (
    LifeComparison,
    LifeSolution,
    LifeVariation,
    Ranking,
)
from life2_tui.analysis.five_modules.lives import SIDES, Case
from life2_tui.analysis.five_modules.studies import Point
from life2_tui.base.caveats import by_place, has_bound
from life2_tui.base.summaries import at_most
from life2_tui.base.text import digits, shorten
from life2_tui.charts.model import Chart, Series
from life2_tui.reports.describe import describe
from life2_tui.reports.five_modules.lives import SIDE_HELP, bounded
from life2_tui.reports.five_modules.stored import Review
from life2_tui.reports.render.model import Block, Facts, Grid, Report
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.results import StoredResult


def _remark(point: Point) -> str:
    if has_bound(point.caveats):
        return "upper bound"
    return "warning" if any(caveat.level == "warning" for caveat in point.caveats) else ""


def variation_report(title: str, variation: LifeVariation) -> Report:
    variable, points = variation.variable, variation.points
    first, last = (f"{at_most(p.years, p.caveats)} at {p.value:g}" for p in (points[0], points[-1]))
    grid = Grid("", [variable.label, "Years"], [[point.value, point.years] for point in points])
    if any(map(_remark, points)):
        rows: list[list[str | float]] = [[p.value, p.years, _remark(p)] for p in points]
        grid = Grid("", [*grid.columns, "Caveat"], rows)
    figures = {"study.first": points[0].years, "study.last": points[-1].years}
    return Report(title, f"From {first} to {last}.", [grid], variation.caveats, figures)


def variation_chart(title: str, variation: LifeVariation) -> Chart:
    variable, points = variation.variable, variation.points
    values, years = np.array([(point.value, point.years) for point in points]).T
    limited = np.array([has_bound(point.caveats) for point in points])
    label, series = "Life (years)", [Series("", values, years)]
    if limited.all():
        label += ", an upper bound"
    elif limited.any():
        series.append(Series("upper bound", values[limited], years[limited], "points"))
    return Chart(title, variable.label, label, series, y_log=years.min() > 0)


def _change_text(change: float | None) -> str:
    if change is None:
        return "–"
    return f"{change:+.3g}%" if abs(change) > 1e-6 else "0"


def ranking_report(title: str, ranking: Ranking) -> Report:
    rows: list[list[str | float]] = []
    figures = {}
    for sensitivity in ranking.ranked:
        variable, change = sensitivity.variable, sensitivity.change
        rows.append([variable.label, variable.value, _change_text(change)])
        if change is not None and abs(change) > 1e-3:
            figures[f"study.sensitivity.{ranking.study.variables.index(variable) + 1}"] = change
    label, change = ranking.ranked[0].variable.label, ranking.ranked[0].change
    headline = "The life is 0 or unlimited, so nothing changes it a little."
    if change:
        headline = f"{label} matters most: 1% more of it changes the life by {change:+.3g}%."
    grid = Grid("", ["Input", "Value", "Change of life for 1% more"], rows)
    scope = "This ranks equal relative changes. Some inputs are far less certain than others."
    return Report(title, headline, [grid, scope], ranking.caveats, figures)


def solution_report(title: str, solution: LifeSolution) -> Report:
    variable, point, caveats = solution.variable, solution.point, solution.caveats
    allowed, life = solution.study.allowed_damage, at_most(point.years, caveats)
    if math.isinf(point.years):
        life = "an unlimited life"
    limit = "" if allowed == 1 else f" to the allowed Miner sum of {allowed:g}"
    headline = f"{variable.label}: {digits(point.value, 5)} gives {life}{limit}."
    if has_bound(caveats):
        headline += " This value is an upper bound: some damage is missing."
    pairs = [("Now", digits(variable.value, 5)), ("Ratio", digits(point.value / variable.value))]
    return Report(title, headline, [Facts("", pairs)], caveats, {"study.solution": point.value})


def comparison_key(comparison: LifeComparison) -> str:
    titles = comparison.spectra | comparison.materials
    return "\n".join(f"{mark}: {title}" for mark, title in titles.items())


def comparison_report(comparison: LifeComparison) -> Report:
    rows: list[list[str | float]] = []
    figures: dict[str, float] = {}
    for side, lives in comparison.lives.items():
        rows.append([SIDES[side], *(life.years for life in lives.values())])
        figures |= {f"compare.{name}.{SIDES[side]}": life.years for name, life in lives.items()}
    side, name = comparison.shortest
    lives, shortest = comparison.lives[side], comparison.lives[side][name]
    names = [f"{n}, at most" if has_bound(life.caveats) else n for n, life in lives.items()]
    grid = Grid("Service life in years", ["Side", *names], rows)
    headline = bounded(f"Shortest life, {name} in {SIDES[side]}", shortest.years, shortest.year)
    blocks: list[Block] = [grid, comparison_key(comparison), SIDE_HELP]
    return Report("Comparison of lives", headline, blocks, comparison.caveats, figures)


def _figure_rows(results: Sequence[StoredResult]) -> list[list[str | float]]:
    rows = []
    for key in dict.fromkeys(key for result in results for key in result.figures):
        calculation, _, name = key.partition(".")
        row: list[str | float] = [f"{name.replace('_', ' ').capitalize()} ({calculation})"]
        for result in results:
            value = result.figures.get(key, "")
            row.append(math.inf if value is None else value)
        rows.append(row)
    return rows


def stored_results_report(reviews: Sequence[Review]) -> Report:
    results = [review.data for review in reviews]
    names = [f"{n}: {data.name or 'current'}" for n, data in enumerate(results, 1)]
    cases = [Case.of(data.content) for data in results]
    changed: list[list[str | float]] = []
    for kind in dict.fromkeys(kind for case in cases for kind in case.data):
        changed += differences(kind.label, [case.data.get(kind) for case in cases])
    headlines = [f"{review.data.title}. {review.headline}" for review in reviews]
    # Stored results are compared for their different inputs, so only each headline says that.
    caveats = by_place({n: d.content.caveats or () for n, d in zip(names, results, strict=True)})
    figures = Grid("", ["Result", *names], _figure_rows([data.content for data in results]))
    inputs: Block = "Their data sets are the same."
    if changed:
        inputs = Grid("Inputs that differ", ["Input", *names], changed)
    blocks: list[Block] = [figures, inputs, Facts("", list(zip(names, headlines, strict=True)))]
    return Report("Results side by side", "", blocks, caveats)


def differences(label: str, data_sets: Sequence[DataSet[Any] | None]) -> list[list[str | float]]:
    """Rows that show where several data sets of one kind differ; none if they are the same."""
    contents = [data and data.content for data in data_sets]
    if all(content == contents[0] for content in contents):
        return []
    columns = [describe(content).facts if content else {} for content in contents]
    rows = []
    for name in dict.fromkeys(chain(*columns)):
        values = [facts.get(name, "") for facts in columns]
        if len(set(values)) > 1:
            rows.append([name, *values])
    titles = [data.title if data else "none" for data in data_sets]
    if not rows or len(set(map(type, contents))) > 1 or len(set(titles)) > 1:
        rows.insert(0, [label, *titles])
    return [[shorten(cell, 26) for cell in row] for row in rows]
