"""A solution, a variation and a comparison of analyses: as reports, plots and JSON values."""

from dataclasses import replace
from typing import Any

from life2_tui.analysis.studies.comparison import Comparison, differing_inputs
from life2_tui.analysis.studies.variables import Solution, Variation
from life2_tui.base.caveats import has_bound
from life2_tui.base.text import digits, shorten
from life2_tui.charts import analyses
from life2_tui.charts.model import Chart, with_unit
from life2_tui.reports.analysis.fields import load_fields, part_summary
from life2_tui.reports.analysis.tables import parts_grid
from life2_tui.reports.render.caveats import caveat_fields
from life2_tui.reports.render.model import Grid, Report, Row

_MISSING = " Damage is missing, so this is not on the safe side."


def solution_report(solution: Solution) -> Report:
    result, value = solution.result, f"{solution.value:g} {solution.unit}".rstrip()
    years = result.analysis.design_life
    headline = f"{solution.name} = {value} just gives the allowed damage in {years:g} years."
    if has_bound(result.caveats):
        headline += _MISSING
    grid = replace(parts_grid(result), heading=f"With {solution.name} = {value}")
    return Report("Solution", headline, [grid], result.caveats, {"solution.value": solution.value})


def solution_fields(solution: Solution) -> dict[str, Any]:
    return {
        "name": solution.name,
        "value": solution.value,
        "unit": solution.unit,
        "parts": [part_summary(part) for part in solution.result.parts.values()],
        "caveats": caveat_fields(solution.result.caveats),
    }


def _lives(variation: Variation) -> dict[str, list[float]]:
    lives = {}
    for name in variation.parts:
        lives[name] = [result.parts[name].years for result in variation.results.values()]
    return lives


def _ranges(variation: Variation) -> dict[str, list[float]]:
    """Those that change, as they do with the wind."""
    results, ranges = list(variation.results.values()), {}
    for name, load in results[0].loads.items():
        for slope in load.equivalents:
            each = [result.loads[name].equivalent_range(slope) for result in results]
            is_subject = variation.name.startswith(f"load {name}.")
            if len(set(each)) > 1 or is_subject or not results[0].parts:
                ranges[f"{with_unit(name, load.unit)}, m = {slope:g}"] = each
    return ranges


def variation_report(variation: Variation) -> Report:
    lives, ranges = _lives(variation), _ranges(variation)
    columns = [with_unit(variation.name, variation.unit)]
    for name in lives:
        columns += [f"{name}: years", f"{name}: verdict"]
    rows: list[Row] = []
    for number, (value, result) in enumerate(variation.results.items()):
        rows.append([f"{value:g}"])
        for name in lives:
            rows[-1] += [result.parts[name].years, result.parts[name].verdict]
        rows[-1] += [sizes[number] for sizes in ranges.values()]
    curves = lives or ranges
    name = max(curves, key=lambda key: len(set(curves[key])))
    values, curve = list(variation.results), curves[name]
    span = f"{values[0]:g} to {values[-1]:g} {variation.unit}".rstrip()
    change = f"{digits(curve[0])} to {digits(curve[-1])}{' years' if lives else ''}"
    headline = f"From {span}, {name} goes from {change}."
    figures = {f"variation.{number}": value for number, value in enumerate(curve, 1)}
    grid = Grid("", [*columns, *ranges], rows)
    return Report(f"Variation of {variation.name}", headline, [grid], variation.caveats, figures)


def variation_chart(variation: Variation) -> Chart:
    values, curves = list(variation.results), _lives(variation)
    label = "Life (years)" if curves else "Equivalent range"
    results = variation.results.values()
    for part in variation.parts:
        allowed, *others = {result.parts[part].allowed_damage for result in results}
        over = " / allowed damage" if others else f" / {allowed:g}"
        name = "design life" + ("" if allowed == 1 and not others else over)
        curves[name] = [r.design_life / r.parts[part].allowed_damage for r in results]
    title, x_label = f"Variation of {variation.name}", with_unit(variation.name, variation.unit)
    chart = analyses.curves_against(title, x_label, label, values, curves or _ranges(variation))
    return replace(chart, caveats=variation.caveats)


def variation_fields(variation: Variation) -> dict[str, Any]:
    points = [
        {
            "value": value,
            "parts": [part_summary(part) for part in result.parts.values()],
            "loads": load_fields(result),
            "caveats": caveat_fields(result.caveats),
        }
        for value, result in variation.results.items()
    ]
    return {"name": variation.name, "unit": variation.unit, "points": points}


def _lives_grid(comparison: Comparison) -> Grid:
    rows: list[Row] = []
    for part in comparison.results[0].parts:
        for name, result in zip(comparison.names, comparison.results, strict=True):
            if part in result.parts:
                rows.append([part, name, result.parts[part].verdict, result.parts[part].years])
    return Grid("Lives", ["Part", "Analysis", "Verdict", "Life (years)"], rows)


def _inputs_grid(comparison: Comparison) -> Grid:
    inputs = differing_inputs([result.analysis for result in comparison.results])
    rows: list[Row] = []
    for key, texts in inputs.items():
        rows.append([key, *(shorten(text, 60) for text in texts)])
    return Grid("Inputs that differ", ["Input", *comparison.names], rows)


def comparison_report(comparison: Comparison) -> Report:
    base, *others = comparison.names
    rows: list[Row] = []
    ratios: dict[tuple[str, str], float] = {}
    for row in comparison.rows:
        numbers = (*row.values, *row.ratios)
        rows.append([row.label, row.unit, *("" if n is None else n for n in numbers)])
        pairs = zip(others, row.ratios, strict=True)
        ratios |= {(row.label, name): ratio for name, ratio in pairs if ratio is not None}
    headline = "The baseline has no damage to compare with."
    if ratios:
        label, name = max(ratios, key=lambda key: max(ratios[key], 1 / (ratios[key] or 1e-300)))
        ratio = digits(ratios[label, name])
        headline = (
            f'The largest difference is in "{label}": {name} has {ratio} times that of {base}.'
        )
    columns = ["Of", "Unit", *comparison.names, *(f"{name} / {base}" for name in others)]
    figures = {f"comparison.ratio.{n}": ratio for n, ratio in enumerate(ratios.values(), 1)}
    grid = Grid("Damage in the design life, and equivalent ranges", columns, rows)
    grids = [g for g in (_lives_grid(comparison), _inputs_grid(comparison), grid) if g.rows]
    return Report(f"Comparison with {base}", headline, grids, comparison.caveats, figures)


def comparison_chart(comparison: Comparison) -> Chart:
    base, *others = comparison.names
    ratios = dict(
        zip(others, zip(*(row.ratios for row in comparison.rows), strict=True), strict=True)
    )
    chart = analyses.ratio_chart(base, [row.label for row in comparison.rows], ratios)
    return replace(chart, caveats=comparison.caveats)


def comparison_fields(comparison: Comparison) -> dict[str, Any]:
    parts = [row for row in comparison.rows if row.slope is None]
    loads = [row for row in comparison.rows if row.slope is not None]
    return {
        "analyses": comparison.names,
        "parts": [{"name": p.name, "damage": p.values, "ratios": p.ratios} for p in parts],
        "loads": [
            {
                "name": load.name,
                "slope": load.slope,
                "unit": load.unit,
                "equivalent_range": load.values,
                "ratios": load.ratios,
            }
            for load in loads
        ],
        "caveats": caveat_fields(comparison.caveats),
    }
