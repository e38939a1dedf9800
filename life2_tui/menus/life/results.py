"""A stored result, calculated again: its life, its report and its plots."""

from life2_tui.charts import lives
from life2_tui.charts.inputs import growth_chart, sn_chart, wind_chart
from life2_tui.charts.model import Chart
from life2_tui.menus.life.case import Case
from life2_tui.menus.life.crack import crack_report
from life2_tui.menus.life.fatigue import SIDES, fatigue_report, sides_report
from life2_tui.reports.model import Report
from life2_tui.workspace import kinds


def years_of(case: Case, calculation: str) -> float:
    if calculation == "crack":
        return case.crack().years
    if calculation == "sides":  # either may govern once an input has changed
        return min(case.with_options(side=side).fatigue().years for side in SIDES)
    return case.fatigue().years


def report_and_plots(case: Case, calculation: str) -> tuple[Report, list[Chart]]:
    wind = wind_chart("Wind distribution", case[kinds.WIND], "density")
    if calculation == "crack":
        crack = case.crack()
        law = growth_chart("Growth rate", case[kinds.FRACTURE], "R", (0, 0.5))
        return crack_report(case, crack), [lives.crack_chart("Crack growth", crack), law, wind]
    life = case.fatigue()
    plots = [chart(title, life) for chart, title in lives.DAMAGE_PLOTS.items()]
    if len(life.damage_by_state()) == 1:
        del plots[2]
    plots += [
        lives.cumulative_spectra({"": life}),
        sn_chart("S-n curve at zero mean", life.material, [0], True),
        wind,
    ]
    report = sides_report(case)[1] if calculation == "sides" else fatigue_report(case, life)
    return report, [plot for plot in plots if plot.drawable()]
