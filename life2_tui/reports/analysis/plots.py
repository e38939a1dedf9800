"""The plots that the loads and the parts of an analysis have, each with its caveats."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from life2_tui.analysis.results.cycles import Spectra
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.results.tally import file_figures
from life2_tui.analysis.spec.model import BY_WIND
from life2_tui.charts import analyses, matrices
from life2_tui.charts.model import Chart, Plot, Series, with_unit
from life2_tui.engine.counting.cycles import FineRanges
from life2_tui.reports.analysis.history import Plots, first_used_up, used_plots
from life2_tui.reports.analysis.loads import duration_plots, has_scatter, scatter_plots
from life2_tui.reports.analysis.tables import worst_part


def point_plot(part: PartResult) -> Chart:
    """Round a tube, or as a bar for each hot spot."""
    damage, years, angles = part.damage_by_point, part.whole.design_life, part.planned.angles
    if angles is None:
        chart = analyses.worst_bars(f"{part.name}: damage by point", "Point", damage, years)
    else:
        values = np.array(list(damage.values()))
        chart = analyses.round_the_tube(part.name, angles, values, part.allowed_damage, years)
    return replace(chart, caveats=part.caveats)


def _wind_plot(part: PartResult) -> Chart:
    year, damage, series = part.whole.year, part.damage_by_bin, []
    for state in BY_WIND:
        bins = [group.bin for group in year.groups if group.bin.state == state]
        if columns := [(*bin.wind, damage[bin.title]) for bin in bins if bin.wind]:
            low, high, values = np.array(columns).T
            bars = Series(state, (low + high) / 2, values, "bars", high - low)
            series.append(bars if state == "production" else replace(bars, style="points"))
    labels = with_unit("Wind speed", year.wind.unit), analyses.damage_label(part.whole.design_life)
    return Chart(f"{part.name}{part.place}: damage by wind bin", *labels, series)


def _case_plot(part: PartResult) -> Chart:
    title = f"{part.name}{part.place}: damage by case"
    return analyses.worst_bars(title, "Case", part.damage_by_case, part.whole.design_life)


def _spectrum_plot(part: PartResult, spectra: Callable[[], Spectra]) -> Chart:
    title, ranges = (
        f"{part.name}{part.place}: stress ranges",
        FineRanges.of(spectra().of_parts[part.name]),
    )
    return analyses.spectrum_and_curve(title, ranges, part.check.material, part.whole.design_life)


def _markov_plot(load: LoadResult, spectra: Callable[[], Spectra]) -> Plot:
    title, label = f"Markov matrix of {load.label}", f"Cycles in {load.whole.design_life:g} years"
    if load.check.ultimate:
        title += ", without its Goodman correction"
    plot = matrices.surface(title, spectra().markov[load.label], load.unit, label, True)
    plot = plot.relabelled(with_unit("Mean load", load.unit), with_unit("Load range", load.unit))
    return replace(plot, heat_map=True, caveats=load.whole.of_cycles)


def _damage_plots(part: PartResult) -> Plots:
    plots = Plots()
    if part.has_points:
        where = "by point" if part.planned.angles is None else "round the tube"
        plots[f"Damage {where}"] = partial(point_plot, part)
    if any(group.bin.wind and group.members for group in part.whole.year.groups):
        plots["Damage by wind bin"] = partial(_wind_plot, part)
    if len(part.whole.analysis.cases) > 1:
        plots["Damage by case"] = partial(_case_plot, part)
    return plots


def part_plots(part: PartResult, spectra: Callable[[], Spectra]) -> Plots:
    """By what they show. `spectra` is called only by those that need the cycles."""
    spectrum = partial(_spectrum_plot, part, spectra)
    past = used_plots(part.name, part.history, part.whole.design_life)
    return _damage_plots(part) | {"Stress ranges and S-n curve": spectrum} | past


def _wind_label(load: LoadResult) -> str:
    return with_unit("Mean wind speed", load.whole.year.wind.unit)


def ranges_against_wind(load: LoadResult, slope: float) -> Chart:
    runs, ranges, series = load.whole.runs, load.run_ranges(slope), []
    if groups := [g for g in load.whole.year.groups if g.members and g.bin.state == "production"]:
        edges = np.array([group.bin.wind for group in groups]).reshape(-1)
        levels = np.repeat([load.group_range(slope, group) for group in groups], 2)
        series.append(Series("production bins", edges, levels))
    for state in BY_WIND:
        if chosen := runs.where("state", state):
            series.append(Series(f"{state} files", runs.winds[chosen], ranges[chosen], "points"))
    label = with_unit("Equivalent range at 1 Hz", load.unit)
    return Chart(f"{load.name} at slope {slope:g}", _wind_label(load), label, series)


def statistics_against_wind(load: LoadResult) -> Chart:
    runs = load.whole.runs
    figures = list(file_figures(load.sums, runs).items())[: -len(load.equivalents)]
    series = [Series(name, runs.winds, values, "points") for name, values in figures]
    label = with_unit(load.name, load.unit)
    return Chart(f"Statistics of {load.name}", _wind_label(load), label, series)


def _range_plots(load: LoadResult) -> Plots:
    slopes = load.equivalents if any(run.role.by_wind for run in load.whole.runs) else ()
    label = "Equivalent range against wind, slope"
    return {f"{label} {slope:g}": partial(ranges_against_wind, load, slope) for slope in slopes}


def _past_plots(load: LoadResult) -> Plots:
    plots, years = Plots(), load.whole.design_life
    for slope, equivalent in load.equivalents.items():
        past = used_plots(f"{load.label} at slope {slope:g}", equivalent.history, years, True)
        plots |= {f"{label}, slope {slope:g}": plot for label, plot in past.items()}
    return plots


def load_plots(load: LoadResult, spectra: Callable[[], Spectra], every: bool = True) -> Plots:
    """As `part_plots`. A report does not need `every` one."""
    markov = partial(_markov_plot, load, spectra)
    plots = _range_plots(load) | {"Markov matrix": markov} | duration_plots(load)
    if every or has_scatter(load.whole):
        plots |= scatter_plots(load)
    if every or not load.whole.analysis.parts:
        plots |= _past_plots(load)
    return plots


def overview_plots(result: AnalysisResult) -> list[Plot]:
    """Those that need no second pass: of the part that is worst off, or else of the first load."""
    if result.parts:
        part = worst_part(result)
        plots, caveats = _damage_plots(part), part.caveats
    else:
        plots, caveats = _range_plots(next(iter(result.loads.values()))), result.caveats
    if result.parts and result.history:
        part, used = first_used_up(result)
        plots["past"] = used_plots(part.name, used, result.design_life)["Years left"]
    return [replace(plot(), caveats=caveats) for plot in plots.values()]
