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
    results = list(variation.results.values())
    return {name: [own.parts[name].years for own in results] for name in variation.parts}


def _ranges(variation: Variation) -> dict[str, list[float]]:
    """Those that change, as they do with the wind."""
    results, ranges = list(variation.results.values()), {}
    for name, load in results[0].loads.items():
        for slope in load.equivalents:
            each = [own.loads[name].equivalent_range(slope) for own in results]
            if len(set(each)) > 1 or not results[0].parts:
                ranges[f"{with_unit(name, load.unit)}, m = {slope:g}"] = each
    return ranges


def variation_report(variation: Variation) -> Report:
    lives, ranges = _lives(variation), _ranges(variation)
    columns = [with_unit(variation.name, variation.unit)]
    columns += [f"{name}: {what}" for name in lives for what in ("years", "verdict")]
    rows: list[Row] = []
    for number, (value, result) in enumerate(variation.results.items()):
        rows.append([f"{value:g}"])
        for name in lives:
            rows[-1] += [result.parts[name].years, result.parts[name].verdict]
        rows[-1] += [own[number] for own in ranges.values()]
    curves = lives or ranges
    name = max(curves, key=lambda own: len(set(curves[own])))
    values, own = list(variation.results), curves[name]
    headline = (
        f"From {values[0]:g} to {values[-1]:g} {variation.unit}".rstrip()
        + f", {name} goes from {digits(own[0])} to {digits(own[-1])}{' years' if lives else ''}."
    )
    figures = {f"variation.{number}": value for number, value in enumerate(own, 1)}
    grid = Grid("", [*columns, *ranges], rows)
    return Report(f"Variation of {variation.name}", headline, [grid], variation.caveats, figures)


def variation_chart(variation: Variation) -> Chart:
    values, curves = list(variation.results), _lives(variation)
    label = "Life (years)" if curves else "Equivalent range"
    first = next(iter(variation.results.values()))
    for allowed in dict.fromkeys(first.parts[name].allowed_damage for name in variation.parts):
        name = "design life" if allowed == 1 else f"design life / {allowed:g}"
        curves[name] = [first.analysis.design_life / allowed] * len(values)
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
    rows: list[Row] = [
        [part, name, own.parts[part].verdict, own.parts[part].years]
        for part in comparison.results[0].parts
        for name, own in zip(comparison.names, comparison.results, strict=True)
        if part in own.parts
    ]
    return Grid("Lives", ["Part", "Analysis", "Verdict", "Life (years)"], rows)


def _inputs_grid(comparison: Comparison) -> Grid:
    inputs = differing_inputs([own.analysis for own in comparison.results])
    rows: list[Row] = [[key, *(shorten(own, 60) for own in texts)] for key, texts in inputs.items()]
    return Grid("Inputs that differ", ["Input", *comparison.names], rows)


def comparison_report(comparison: Comparison) -> Report:
    base, *others = comparison.names
    rows: list[Row] = []
    ratios: dict[tuple[str, str], float] = {}
    for row in comparison.rows:
        numbers = (*row.values, *row.ratios)
        rows.append([row.label, row.unit, *("" if own is None else own for own in numbers)])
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
    grids = [own for own in (_lives_grid(comparison), _inputs_grid(comparison), grid) if own.rows]
    return Report(f"Comparison with {base}", headline, grids, comparison.caveats, figures)


def comparison_chart(comparison: Comparison) -> Chart:
    base, *others = comparison.names
    ratios = {name: [row.ratios[n] for row in comparison.rows] for n, name in enumerate(others)}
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
