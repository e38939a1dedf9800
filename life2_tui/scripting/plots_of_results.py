"""The plots of lives, analyses, studies and test plans, by their kind."""

from collections.abc import Callable, Mapping
from functools import partial, singledispatch

import numpy as np

from life2_tui.analysis.five_modules.blade_tests import BladePlan, station_name
from life2_tui.analysis.five_modules.life_studies import LifeComparison, LifeVariation, Ranking
from life2_tui.analysis.five_modules.lives import SIDES, CrackResult, FatigueResult
from life2_tui.analysis.five_modules.measured_spectra import Resynthesis
from life2_tui.analysis.five_modules.studies import FailureRisk
from life2_tui.analysis.results.cycles import lifetime_spectra
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.studies.comparison import Comparison
from life2_tui.analysis.studies.moments import DistributionCheck
from life2_tui.analysis.studies.rose import Rose
from life2_tui.analysis.studies.variables import Solution, Variation
from life2_tui.charts import analyses, blade_tests, lives, matrices, moments, syntheses
from life2_tui.charts.model import Chart, Plot, Series, with_unit
from life2_tui.engine.blade.span import SinglePointLoad
from life2_tui.engine.blade.test_loads import BladeTestLoads
from life2_tui.engine.cracks.crack import CrackLife
from life2_tui.engine.life.fatigue import FatigueLife
from life2_tui.engine.synthesis.section import SectionSweep
from life2_tui.jobs.task import Control
from life2_tui.reports.analysis import studies as analysis_studies
from life2_tui.reports.analysis.campaigns import lifetime_chart
from life2_tui.reports.analysis.history import site_plots
from life2_tui.reports.analysis.plots import load_plots, part_plots
from life2_tui.reports.analysis.tables import worst_part
from life2_tui.reports.five_modules import studies
from life2_tui.reports.five_modules.blade_tests import span_chart
from life2_tui.reports.five_modules.moments import risk_chart
from life2_tui.scripting.plots_of_data import Plots


@singledispatch
def plots(subject: object) -> Plots:
    return {}


def _without_options(by_name: Mapping[str, Callable[[], Plot]], lead: str = "") -> Plots:
    """Under kinds that start with a small letter. Their bound arguments are no options."""

    def sealed(plot: Callable[[], Plot]) -> Callable[[], Plot]:
        return lambda: plot()

    return {f"{lead}{name[0].lower()}{name[1:]}": sealed(plot) for name, plot in by_name.items()}


@plots.register
def _fatigue(life: FatigueLife) -> Plots:
    by_name = {title: partial(chart, title, life) for chart, title in lives.DAMAGE_PLOTS.items()}
    drawn = _without_options(by_name) | {"cumulative": lambda: lives.cumulative_spectra({"": life})}
    return {name: plot for name, plot in drawn.items() if _has_points(plot())} or drawn


def _has_points(plot: Plot) -> bool:
    return not isinstance(plot, Chart) or bool(plot.drawable())


@plots.register
def _crack(life: CrackLife) -> Plots:
    by_name = {title: partial(chart, title, life) for chart, title in lives.GROWTH_PLOTS.items()}
    splits = {name: plot for name, plot in _without_options(by_name).items() if _has_points(plot())}
    return {"length": lambda: lives.crack_chart("Crack growth", life), **splits}


@plots.register(FatigueResult)
@plots.register(CrackResult)
def _life(result: FatigueResult | CrackResult) -> Plots:
    return plots(result.life)


@plots.register
def _life_variation(variation: LifeVariation) -> Plots:
    return {"life": lambda: studies.variation_chart("Variation of the life", variation)}


@plots.register
def _ranking(ranking: Ranking) -> Plots:
    sizes = {rank.variable.label: abs(rank.change) for rank in ranking.ranked if rank.change}
    label = "Size of the change of life for 1% more (%)"
    return {"ranking": lambda: lives.named_bars("Sensitivities", "Input", label, sizes)}


@plots.register
def _life_comparison(comparison: LifeComparison) -> Plots:
    by_name: dict[str, Callable[[], Plot]] = {
        "Cumulative": partial(lives.cumulative_spectra, comparison.lives_by_spectrum)
    }
    for side, name in SIDES.items():
        title, of_side = f"Damage on the {name} side", comparison.lives[side]
        by_name[f"{name}: damage by wind"] = partial(lives.compared_by_wind, title, of_side)
        by_name[f"{name}: damage by level"] = partial(lives.compared_by_level, title, of_side)
    return _without_options(by_name)


@plots.register
def _risk(risk: FailureRisk) -> Plots:
    return {"probability": lambda: risk_chart("Probability of failure", risk)}


@plots.register
def _part(part: PartResult) -> Plots:
    return _without_options(part_plots(part, lambda: lifetime_spectra([], [part], Control())))


@plots.register
def _load(load: LoadResult) -> Plots:
    by_name = load_plots(load, lambda: lifetime_spectra([load], [], Control()))
    by_name["Cumulative"] = lambda: lifetime_chart(load, Control())
    return _without_options(by_name)


@plots.register
def _analysis(result: AnalysisResult) -> Plots:
    worst = [worst_part(result).name] if result.parts else []
    by_name = Plots()
    for name in dict.fromkeys([*worst, *result.parts]):
        by_name |= {f"{name}: {kind}": plot for kind, plot in _part(result.parts[name]).items()}
    for name, load in result.loads.items():
        by_name |= {f"{name}: {kind}": plot for kind, plot in _load(load).items()}
    return by_name | _without_options(site_plots(result), "site: ")


@plots.register
def _solution(solution: Solution) -> Plots:
    return _analysis(solution.result)


@plots.register
def _variation(variation: Variation) -> Plots:
    return {"variation": lambda: analysis_studies.variation_chart(variation)}


@plots.register
def _comparison(comparison: Comparison) -> Plots:
    return {"ratios": lambda: analysis_studies.comparison_chart(comparison)}


@plots.register
def _rose(rose: Rose) -> Plots:
    title = f"Load rose at slope {rose.slope:g}"
    axes = with_unit(rose.first, rose.unit), with_unit(rose.second, rose.unit)
    return {"rose": lambda: analyses.rose_chart(title, rose.angles, rose.ranges, axes)}


@plots.register
def _distributions(check: DistributionCheck) -> Plots:
    curves = {name: fit.exceedance for name, fit in check.fits.items()}
    title = "Distributions of the amplitudes"
    return {"weibull paper": lambda: moments.weibull_paper(title, check.cycles, curves, check.unit)}


@plots.register
def _resynthesis(both: Resynthesis) -> Plots:
    channel, counted = both.count.channel, both.matrices(syntheses.NORMAL_SECONDS)

    def chart(direction: matrices.Direction) -> Callable[..., Plot]:
        return lambda log=True: matrices.comparison_chart(
            channel.name, counted, direction, channel.unit, syntheses.NORMAL_LABEL, log
        )

    return {"alternating": chart("alternating"), "mean": chart("mean")}


@plots.register
def _sweep(sweep: SectionSweep) -> Plots:
    return {"damage": lambda: syntheses.section_chart(sweep)}


@plots.register
def _test_loads(loads: BladeTestLoads) -> Plots:
    return {"family": lambda: blade_tests.family_chart(loads)}


@plots.register
def _single_point(point: SinglePointLoad) -> Plots:
    (_, stations), *moments_of, _ = point.to_dict().items()
    series = [
        Series(name.replace("_", " "), np.array(stations), np.array(values), "points")
        for name, values in moments_of
    ]
    return {"span": lambda: Chart("Loads of one actuator", "Station", "Bending moment", series)}


@plots.register
def _blade_plan(plan: BladePlan) -> Plots:
    blade, by_name = plan.data.content, dict[str, Callable[[], Plot]]()
    for s in blade.spectra:
        name, loads = station_name(s.direction, s.station), plan.loads[s.direction][s.station]
        by_name[name] = partial(blade_tests.station_chart, name, s, plan.factor, loads)
    for direction in plan.loads:
        by_name[f"{direction} along the span"] = partial(span_chart, plan, direction)
    first = blade.spectra[0]
    by_name["Family"] = partial(
        blade_tests.family_chart, plan.loads[first.direction][first.station]
    )
    return _without_options(by_name)
