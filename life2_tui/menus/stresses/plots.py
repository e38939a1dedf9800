"""The Stress Plotting Menu, for one matrix."""

from functools import partial
from typing import Any

from life2_tui.base.caveats import Caveats, by_place, merged
from life2_tui.base.text import amount
from life2_tui.charts import matrices
from life2_tui.charts.syntheses import NORMAL_LABEL, NORMAL_SECONDS
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.talk import Talk
from life2_tui.menus.common.plotting import ask_direction, ask_log, change_parameters, display
from life2_tui.menus.common.states import State, Stresses
from life2_tui.menus.stresses import intervals
from life2_tui.reports.changes import source_caveats
from life2_tui.workspace.kinds import DataSet


def _name(data: DataSet[Stresses], entry: Any) -> str:
    return f"{data.title} ({f'{entry.label} {data.content.wind_unit}'.strip()})"


def plotting_menu(state: State, data: DataSet[Stresses], index: int) -> Menu:
    entry, unit = data.content.intervals[index], data.content.unit
    title, matrix = _name(data, entry), entry.matrix
    of_data = merged(data.content.caveats, matrix.caveats)

    def caveats(talk: Talk) -> Caveats:
        return merged(source_caveats([data], talk.workspace), of_data)

    extent = amount(entry.duration, "s") if state.has_wind else amount(entry.events, "events")
    counted = f"Cycles in {extent}"

    def two_d(direction: matrices.Direction, talk: Talk) -> None:
        chart = matrices.distribution_chart(title, matrix, direction, unit, counted, ask_log(talk))
        display(talk, chart, caveats(talk))

    def three_d(talk: Talk) -> None:
        display(talk, matrices.surface(title, matrix, unit, counted, ask_log(talk)), caveats(talk))

    def compare(talk: Talk) -> None:
        other = state.data_sets.ask_source(talk, "to be compared")[0]
        stresses = other.content.converted(unit=unit)
        if intervals.browse(talk, state, stresses, "P") == "E":
            return
        second = stresses.intervals[intervals.ask_number(talk, stresses, "plotted")]
        both = {}
        for name, shown in (f"A: {title}", entry), (f"B: {_name(other, second)}", second):
            factor = NORMAL_SECONDS / shown.duration if state.has_wind else 1 / shown.events
            both[name] = shown.matrix, factor
        label = NORMAL_LABEL if state.has_wind else "Cycles in one event"
        direction, log = ask_direction(talk), ask_log(talk)
        chart = matrices.comparison_chart("Two cycle counts", both, direction, unit, label, log)
        of_other = merged(stresses.caveats, second.matrix.caveats)
        display(talk, chart, by_place({"A": caveats(talk), "B": of_other}))

    return Menu(
        "stress-plots",
        "Stress Plotting Menu",
        "A 2-D plot sums the cycles over the other stress. A smooth, falling tail in the semi-log "
        "plot of alternating stresses is the sign of enough data.",
        [
            Entry(1, "Change Plot Parameters", change_parameters),
            Entry(2, "2d-Plot of Alternating Stresses", partial(two_d, "alternating")),
            Entry(3, "2d-Plot of Mean Stresses", partial(two_d, "mean")),
            Entry(4, "3d-Plot of Mean and Alternating Stresses", three_d),
            Entry(5, "Compare with Another Interval", compare),
        ],
        f"Return to {state.label} Menu",
        title,
    )
