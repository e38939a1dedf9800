"""Studies as reports and plots."""

import math

import numpy as np

from life2_tui.analysis.studies import Point, Sensitivity, Study
from life2_tui.analysis.variables import Variable
from life2_tui.charts.model import Chart, Series
from life2_tui.reports.model import Facts, Grid, Report
from life2_tui.reports.numbers import digits, years_text


def _warnings(study: Study) -> list[str]:
    if study.case.year().incomplete:
        return ["These lives are upper bounds: stress data are missing."]
    return []


def variation_report(title: str, study: Study, variable: Variable, points: list[Point]) -> Report:
    first, last = points[0], points[-1]
    headline = (
        f"From {years_text(first.years)} at {first.value:g} to {years_text(last.years)} at "
        f"{last.value:g}."
    )
    grid = Grid("", [variable.label, "Years"], [[point.value, point.years] for point in points])
    figures = {"study.first": first.years, "study.last": last.years}
    return Report(title, headline, [grid], _warnings(study), figures)


def variation_chart(title: str, study: Study, variable: Variable, points: list[Point]) -> Chart:
    values, years = np.array([(point.value, point.years) for point in points]).T
    label = "Life (years), an upper bound" if _warnings(study) else "Life (years)"
    return Chart(title, variable.label, label, [Series("", values, years)], y_log=years.min() > 0)


def _change_text(change: float | None) -> str:
    if change is None:
        return "–"
    return f"{change:+.3g}%" if abs(change) > 1e-6 else "0"


def ranking_report(title: str, study: Study, ranked: list[Sensitivity]) -> Report:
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
    return Report(title, headline, [grid, scope], _warnings(study), figures)


def solution_report(
    title: str, study: Study, variable: Variable, target: float, point: Point
) -> Report:
    warnings = _warnings(study)
    if not math.isclose(point.years, target, rel_tol=0.01):
        warnings.append("The life jumps past the target here, at a cut-off or a threshold.")
    allowed = study.allowed_damage
    limit = "" if allowed == 1 else f" to the allowed Miner sum of {allowed:g}"
    headline = f"{variable.label}: {digits(point.value, 5)} gives {years_text(point.years)}{limit}."
    pairs = [("Now", digits(variable.value, 5)), ("Ratio", digits(point.value / variable.value))]
    return Report(title, headline, [Facts("", pairs)], warnings, {"study.solution": point.value})
