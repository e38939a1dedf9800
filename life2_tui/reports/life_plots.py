"""The plots that go with the report of a life."""

from life2_tui.analysis.lives import CrackResult, LifeResult
from life2_tui.charts import lives
from life2_tui.charts.inputs import growth_chart, sn_chart, wind_chart
from life2_tui.charts.model import Chart


def life_plots(result: LifeResult) -> list[Chart]:
    wind = wind_chart("Wind distribution", result.life.wind, "density")
    if isinstance(result, CrackResult):
        law = growth_chart("Growth rate", result.life.material, "R", (0, 0.5))
        return [lives.crack_chart("Crack growth", result.life), law, wind]
    life = result.life
    several_states = len(life.damage_by_state()) > 1
    plots = [
        chart(title, life)
        for chart, title in lives.DAMAGE_PLOTS.items()
        if several_states or chart is not lives.damage_by_state
    ]
    plots += [
        lives.cumulative_spectra({"": life}),
        sn_chart("S-n curve at zero mean", life.material, [0], True),
        wind,
    ]
    return [plot for plot in plots if plot.drawable()]
