"""The plots that the result of an analysis has, each with its caveats."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from life2_tui.analysis.results.cycles import Spectra
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.charts import analyses, matrices
from life2_tui.charts import analyses as campaigns
from life2_tui.charts.model import Chart, Plot, with_unit
from life2_tui.reports.analysis.history import first_used_up, used_plots
from life2_tui.reports.analysis.loads import duration_plots, has_scatter, scatter_plots
from life2_tui.reports.analysis.tables import worst_part


def _where(part: PartResult) -> str:
    return f"{part.name} at {part.worst_point}" if len(part.ready.names) > 1 else part.name


def point_plot(part: PartResult) -> Chart:
    """Round a tube, or as a bar for each hot spot."""
    damage, years = part.damage_by_point, part.campaign_result.years
    if (angles := part.ready.angles) is None:
        chart = analyses.worst_bars(f"{part.name}: damage by point", "Point", damage, years)
    else:
        values = np.array(list(damage.values()))
        chart = analyses.round_the_tube(part.name, angles, values, part.allowed_damage, years)
    return replace(chart, caveats=part.caveats)


def _wind_plot(part: PartResult) -> Chart:
    counted, title = part.campaign_result, f"{_where(part)}: damage by wind bin"
    return analyses.damage_against_wind(
        title, counted.campaign, part.damage_by_group, counted.years
    )


def _case_plot(part: PartResult) -> Chart:
    title, years = f"{_where(part)}: damage by case", part.campaign_result.years
    return analyses.worst_bars(title, "Case", part.damage_by_case, years)


def _spectrum_plot(part: PartResult, spectra: Callable[[], Spectra]) -> Chart:
    title, ranges = f"{_where(part)}: stress ranges", spectra().ranges[part.name]
    material, years = part.ready.points.material, part.campaign_result.years
    chart = analyses.spectrum_and_curve(title, ranges, material, years)
    return replace(chart, caveats=part.campaign_result.of_cycles)


def _markov_plot(result: AnalysisResult, name: str, spectra: Callable[[], Spectra]) -> Plot:
    unit, label = result.loads[name].unit, f"Cycles in {result.analysis.design_life:g} years"
    title = f"Markov matrix of {name}"
    if result.analysis.loads[list(result.loads).index(name)].ultimate:
        title += ", without its Goodman correction"
    plot = matrices.surface(title, spectra().markov[name], unit, label, True)
    plot = plot.relabelled(with_unit("Mean load", unit), with_unit("Load range", unit))
    return replace(plot, heat_map=True, caveats=result.campaign_result.of_cycles)


def _damage_plots(part: PartResult) -> dict[str, Callable[[], Plot]]:
    plots: dict[str, Callable[[], Plot]] = {}
    campaign = part.campaign_result.campaign
    if len(part.ready.names) > 1:
        plots["by point" if part.ready.angles is None else "round the tube"] = partial(
            point_plot, part
        )
    if any(group.wind and group.members for group in campaign.groups):
        plots["by wind bin"] = partial(_wind_plot, part)
    if len(part.damage_by_case) > 1:
        plots["by case"] = partial(_case_plot, part)
    return {f"Damage {label}": plot for label, plot in plots.items()}


def part_plots(part: PartResult, spectra: Callable[[], Spectra]) -> dict[str, Callable[[], Plot]]:
    """By what they show. `spectra` is called only by those that need the cycles."""
    spectrum = partial(_spectrum_plot, part, spectra)
    past = used_plots(part.name, part.history, part.campaign_result.years)
    return _damage_plots(part) | {"Stress ranges and S-n curve": spectrum} | past


def _range_plots(result: AnalysisResult, name: str) -> dict[str, Callable[[], Plot]]:
    campaign, index = result.campaign_result.campaign, list(result.loads).index(name)
    plots: dict[str, Callable[[], Plot]] = {}
    for column, (load, slope) in enumerate(campaign.columns):
        if load == index and any(record.role.by_wind for record in campaign.records):
            label = f"Equivalent range against wind, slope {slope:g}"
            plots[label] = partial(campaigns.ranges_against_wind, campaign, column)
    return plots


def _past_plots(result: AnalysisResult, name: str) -> dict[str, Callable[[], Plot]]:
    plots: dict[str, Callable[[], Plot]] = {}
    years = result.analysis.design_life
    for slope, own in result.loads[name].equivalents.items():
        past = used_plots(f"{name} at slope {slope:g}", own.history, years, is_load=True)
        plots |= {f"{label}, slope {slope:g}": plot for label, plot in past.items()}
    return plots


def load_plots(
    result: AnalysisResult, name: str, spectra: Callable[[], Spectra], every: bool = True
) -> dict[str, Callable[[], Plot]]:
    """As `part_plots`, for the load of that name. A report does not need `every` one."""
    markov = partial(_markov_plot, result, name, spectra)
    plots = _range_plots(result, name) | {"Markov matrix": markov} | duration_plots(result, name)
    if every or has_scatter(result):
        plots |= scatter_plots(result, name)
    if every or not result.parts:
        plots |= _past_plots(result, name)
    return plots


def overview_plots(result: AnalysisResult) -> list[Plot]:
    """Those that need no second pass: of the part that is worst off, or else of the first load."""
    if result.parts:
        part = worst_part(result)
        plots, caveats = _damage_plots(part), part.caveats
    else:
        plots, caveats = _range_plots(result, next(iter(result.loads))), result.caveats
    if result.parts and result.history:
        part, used = first_used_up(result)
        plots["past"] = used_plots(part.name, used, result.analysis.design_life)["Years left"]
    return [replace(plot(), caveats=caveats) for plot in plots.values()]
