"""The result of an analysis in words and tables, for the menus, the commands and the reports."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.base.caveats import has_bound
from life2_tui.base.text import digits, years_text
from life2_tui.base.values import HOURS_PER_YEAR
from life2_tui.charts.model import with_unit
from life2_tui.engine.life.fatigue import FatigueLife
from life2_tui.reports.analysis.campaigns import bin_grid, load_slopes, range_headline
from life2_tui.reports.analysis.history import (
    history_headline,
    used_parts,
)
from life2_tui.reports.render.model import Grid, Row

_STATES = {"fixed": "fixed hours", "event": "events"}


def part_sentence(part: PartResult) -> str:
    life = "has an unlimited life" if math.isinf(part.years) else f"lasts {years_text(part.years)}"
    if has_bound(part.caveats) and math.isfinite(part.years):
        life = f"lasts at most {years_text(part.years)}"
    verdict = (
        "is undecided, since damage is missing" if part.verdict == "undecided" else part.verdict
    )
    allowed = f"{part.allowed_damage:g} is allowed"
    if part.allowed_damage != 1 and part.damage:
        allowed += f", which it reaches in {years_text(part.years * part.allowed_damage)}"
    return (
        f"{part.name} {verdict}: it {life}{part.place}. Its damage in {part.whole.design_life:g} "
        f"years is {digits(part.damage)}, and {allowed}."
    )


def loaded_sentence(part: PartResult, life: FatigueLife) -> str:
    """Of a part that has become the current data sets, which give that `life`."""
    return (
        f"{part.name} is loaded into the five modules. Its cycles are in bins there, so it lasts "
        f"{years_text(life.years)}, or {digits(life.years_at_centres)} at bin centres. In the "
        f"analysis it lasts {years_text(part.years)}."
    )


def worst_part(result: AnalysisResult) -> PartResult:
    gravity = ["passes", "undecided", "fails"].index
    parts = result.parts.values()
    return max(parts, key=lambda part: (gravity(part.verdict), part.damage / part.allowed_damage))


def _design_headline(result: AnalysisResult) -> str:
    """Of the part that is worst off, or else of the first load."""
    parts = list(result.parts.values())
    if not parts:
        return range_headline(result)
    worst = worst_part(result)
    if len(parts) == 1:
        return part_sentence(worst)
    passing = sum(part.verdict == "passes" for part in parts)
    count = "All parts pass." if result.passes else f"{passing} of {len(parts)} parts pass."
    return f"{count} {part_sentence(worst)}"


def headline(result: AnalysisResult) -> str:
    return f"{_design_headline(result)} {history_headline(result)}".rstrip()


def parts_grid(result: AnalysisResult) -> Grid:
    rows: list[Row] = []
    for part in result.parts.values():
        point = part.worst_point if part.has_points else ""
        rows.append([part.name, part.verdict, part.years, part.damage, part.allowed_damage, point])
    columns = ["Part", "Verdict", "Life (years)", "Damage", "Allowed", "Worst point"]
    return Grid(f"Parts, for a design life of {result.analysis.design_life:g} years", columns, rows)


def loads_grid(result: AnalysisResult) -> Grid:
    columns = ["Load", "Unit", "Slope", "Range", "Cycles", "Damage", "Years to failure"]
    rows: list[Row] = []
    for name, load in result.loads.items():
        for slope, size, damage, years, *_ in load.equivalents.values():
            failure: Row = ["", ""] if damage is None or years is None else [damage, years]
            rows.append([name, load.unit, slope, size, load.cycles, *failure])
    if not any(load.ultimate for load in result.analysis.loads):
        columns, rows = columns[:-2], [row[:-2] for row in rows]
    life = f"{result.analysis.design_life:g} years"
    grid = Grid(f"Damage-equivalent loads (DEL), as ranges for {life}", columns, rows)
    return naming_goodman(grid, result)


def naming_goodman(grid: Grid, result: AnalysisResult, only: str = "") -> Grid:
    """Its heading says which loads have their ranges corrected, of all or `only` of one."""
    loads = zip(result.loads, result.analysis.loads, strict=True)
    names = [name for name, load in loads if load.ultimate and only in ("", name)]
    if not names:
        return grid
    return replace(grid, heading=f"{grid.heading}, with Goodman's rule on {', '.join(names)}")


def short_term_grid(result: AnalysisResult) -> Grid:
    return naming_goodman(bin_grid(result), result)


def across_grid(result: AnalysisResult) -> Grid:
    """It has no rows unless files are joined."""
    ratios = {name: part.across_files for name, part in result.parts.items()}
    for name, load in result.loads.items():
        ratios |= {f"{name}, m = {m:g}": e.across_files for m, e in load.equivalents.items()}
    rows: list[Row] = [[name, ratio] for name, ratio in ratios.items() if ratio is not None]
    heading = "Cycles across files, which the results include"
    return Grid(heading, ["Part or load", "Damage with them over that without"], rows)


def budget_grid(result: AnalysisResult) -> Grid:
    budget = result.time_budget
    rows: dict[bool, list[Row]] = {False: [], True: []}
    for case in budget.cases:
        is_table = case.state == "fixed" and not case.on_top
        kind = "table" if is_table else _STATES.get(case.state, case.state)
        label = f"{case.case}, on top" if case.on_top else case.case
        rows[case.on_top].append([label, kind, case.files, case.hours, case.events or ""])
    missing = {"production": budget.operating_without_files, "parked": budget.parked_without_files}
    rows[False] += [["No file", state, 0, hours, ""] for state, hours in missing.items() if hours]
    heading = (
        f"Time budget: {digits(budget.hours_with_files)} of {HOURS_PER_YEAR:,.0f} hours have files"
    )
    columns = ["Case", "Kind", "Files", "Hours a year", "Events a year"]
    return Grid(heading, columns, [*rows[False], *rows[True]])


def _damage_grid(
    result: AnalysisResult, what: str, split: Callable[[PartResult], Mapping[str, float]]
) -> Grid:
    by_part = [split(part) for part in result.parts.values()]
    rows = list(zip(by_part[0], *(damage.values() for damage in by_part), strict=True))
    return Grid(f"Damage at the worst point, by {what.lower()}", [what, *result.parts], rows)


def case_grid(result: AnalysisResult) -> Grid:
    return _damage_grid(result, "Case", lambda part: part.damage_by_case)


def wind_bin_grid(result: AnalysisResult) -> Grid:
    return _damage_grid(result, "Wind bin", lambda part: part.damage_by_bin)


def files_grid(result: AnalysisResult) -> Grid:
    """What each file stands for, and the damage that it does to each part."""
    damages = [part.damage_by_file for part in result.parts.values()]
    rows: list[Row] = []
    for run, repeats in zip(result.runs, result.year.repeats.tolist(), strict=True):
        wind: str | float = "" if math.isnan(run.wind) else run.wind
        lead: Row = [run.name, run.role.case, wind, run.duration, repeats]
        rows.append([*lead, *(by_file[run.name] for by_file in damages)])
    columns = ["File", "Case", with_unit("Wind", result.year.wind.unit), "Seconds", "Times a year"]
    heading = "Damage at the worst point, by file" if damages else "Files"
    return Grid(heading, [*columns, *result.parts], rows)


def points_grid(part: PartResult) -> Grid:
    rows: list[Row] = [[name, d, part.years_at(d)] for name, d in part.damage_by_point.items()]
    return Grid(f"{part.name}: damage by point", ["Point", "Damage", "Life (years)"], rows)


def extremes_grid(result: AnalysisResult) -> Grid:
    read, rows = result.plan.channels, list[Row]()
    for name, load in result.loads.items():
        for side, extreme in (("minimum", load.minimum), ("maximum", load.maximum)):
            value, file, time, others = extreme
            lead: Row = [f"{name}, {side}", value, file, "" if math.isnan(time) else time]
            rows.append([*lead, *others.values()])
    channels = (with_unit(name, read.units[name]) for name in read.names)
    columns = ["Extreme", "Value", "File", "Time (s)", *channels]
    return Grid("Extremes, with the other loads at that time", columns, rows)


def analysis_figures(result: AnalysisResult) -> dict[str, float]:
    parts = enumerate(result.parts.values(), 1)
    ranges = (load.equivalent_range(slope) for load, slope in load_slopes(result))
    figures = {f"analysis.years.{number}": part.years for number, part in parts}
    for number, (_, used) in enumerate(used_parts(result), 1):
        figures[f"analysis.damage_so_far.{number}"] = used.damage_so_far
        figures[f"analysis.years_left.{number}"] = used.years_left
    return figures | {f"analysis.range.{number}": size for number, size in enumerate(ranges, 1)}
