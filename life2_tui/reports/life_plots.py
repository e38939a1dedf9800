"""The plots that go with the report of a life."""

from dataclasses import replace

from life2_tui.analysis.lives import CrackResult, LifeResult
from life2_tui.base.caveats import Caveats, merged
from life2_tui.charts import lives
from life2_tui.charts.inputs import growth_chart, sn_chart, wind_chart
from life2_tui.charts.model import Chart


def _plots(result: LifeResult) -> list[Chart]:
    if isinstance(result, CrackResult):
        splits = (chart(title, result.life) for chart, title in lives.GROWTH_PLOTS.items())
        return [lives.crack_chart("Crack growth", result.life), *splits]
    life = result.life
    several_states = len(life.damage_by_state()) > 1
    plots = [
        chart(title, life)
        for chart, title in lives.DAMAGE_PLOTS.items()
        if several_states or chart is not lives.damage_by_state
    ]
    return [*plots, lives.cumulative_spectra({"": life})]


def life_plots(result: LifeResult, outdated: Caveats = ()) -> list[Chart]:
    """The plots of a result, with its bounds and `outdated`; then those of material and wind."""
    bounds = tuple(caveat for caveat in result.caveats if caveat.level == "bound")
    plots = [replace(plot, caveats=merged(bounds, outdated)) for plot in _plots(result)]
    if isinstance(result, CrackResult):
        plots.append(growth_chart("Growth rate", result.life.material, "R", (0, 0.5)))
    else:
        plots.append(sn_chart("S-n curve at zero mean", result.life.material, [0], True))
    plots.append(wind_chart("Wind distribution", result.life.wind, "density"))
    return [plot for plot in plots if plot.drawable()]
