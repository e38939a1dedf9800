"""Studies as reports and plots."""

import math

import numpy as np

from life2_tui.analysis.life_studies import LifeSolution, LifeVariation, Ranking
from life2_tui.analysis.studies import Point
from life2_tui.base.caveats import has_bound
from life2_tui.base.summaries import at_most
from life2_tui.base.text import digits
from life2_tui.charts.model import Chart, Series
from life2_tui.reports.model import Facts, Grid, Report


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
    study, ranked = ranking.study, ranking.ranked
    rows: list[list[str | float]] = [
        [own.variable.label, own.variable.value, _change_text(own.change)] for own in ranked
    ]
    headline = "The life is 0 or unlimited, so nothing changes it a little."
    if change := ranked[0].change:
        headline = (
            f"{ranked[0].variable.label} matters most: 1% more of it changes the life by "
            f"{change:+.3g}%."
        )
    figures = {
        f"study.sensitivity.{study.variables.index(own.variable) + 1}": own.change
        for own in ranked
        if own.change is not None and abs(own.change) > 1e-3
    }
    grid = Grid("", ["Input", "Value", "Change of life for 1% more"], rows)
    scope = "This ranks equal relative changes. Some inputs are far less certain than others."
    return Report(title, headline, [grid, scope], ranking.caveats, figures)


def solution_report(title: str, solution: LifeSolution) -> Report:
    study, variable, point, caveats = (
        solution.study,
        solution.variable,
        solution.point,
        solution.caveats,
    )
    allowed, life = study.allowed_damage, at_most(point.years, caveats)
    if math.isinf(point.years):
        life = "an unlimited life"
    limit = "" if allowed == 1 else f" to the allowed Miner sum of {allowed:g}"
    headline = f"{variable.label}: {digits(point.value, 5)} gives {life}{limit}."
    if has_bound(caveats):
        headline += " This value is an upper bound: some damage is missing."
    pairs = [("Now", digits(variable.value, 5)), ("Ratio", digits(point.value / variable.value))]
    return Report(title, headline, [Facts("", pairs)], caveats, {"study.solution": point.value})
