"""The Stress State Menu, and below it the menu of each of the three states."""

from dataclasses import replace
from functools import partial

from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.engine.life.narrowband import check_rms_table, narrow_band
from life2_tui.engine.life.stresses import OperationalStresses
from life2_tui.menus.common.states import BUFFETING, OPERATIONAL, START_STOP, State, Stresses
from life2_tui.menus.common.usual_questions import ask_amplitude_step, ask_unit
from life2_tui.menus.stresses import intervals
from life2_tui.menus.stresses.plots import plotting_menu
from life2_tui.menus.stresses.rainflow import rainflow_menu
from life2_tui.menus.stresses.sequence import read_sequence
from life2_tui.workspace.kinds import DataSet


def _type_in(state: State, talk: Talk) -> None:
    data, measure = state.ask_new(talk)
    stresses, help = data.content, "Each matrix has its own levels of stress."
    while True:
        stresses = stresses.including(intervals.ask_typed(talk, state, stresses, measure))
        prompt = "Is another matrix to be entered?(Y or N)"
        if not talk.ask(q.yes_no("another", prompt, help, False)):
            break
    state.data_sets.conclude(talk, replace(data, content=stresses))


def _narrow_band(talk: Talk, _: None) -> OperationalStresses:
    unit, wind_unit = ask_unit(talk, "stress", "MPa"), ask_unit(talk, "wind speed", "m/s")
    model = (
        "At each wind speed the amplitudes S follow the Rayleigh density S/σ²·exp(−S²/2σ²), where "
        "σ is the RMS stress (SAND89-1397, Eq. 26). "
    )

    def build(rows: grids.Rows) -> tuple[list[float], list[float]]:
        speeds, rms = rows.numbers.tolist()
        check_rms_table(speeds, rms)
        return speeds, rms

    columns = [Column(with_unit("Wind speed", wind_unit)), Column(with_unit("RMS stress", unit))]
    prompt = "Enter the RMS stress at each wind speed."
    help = model + "The table is interpolated linearly."
    speeds, rms = talk.ask(grids.table("narrow.rms", prompt, help, columns, build))
    help = model + "The mean is the same at all speeds."
    mean = talk.ask(q.number("narrow.mean", "Enter the mean stress.", help, unit=unit))
    help = (
        model + "The cycle rate is the dominant frequency, or the rate of mean crossings (Eq. 28)."
    )
    prompt = "Enter the cycle rate."
    frequency = talk.ask(q.number("narrow.frequency", prompt, help, q.POSITIVE, "Hz"))
    help = "Matrices are made from calm up to this speed. It should reach cut-out."
    prompt = "Enter the highest wind speed."
    top = talk.ask(q.number("narrow.max_wind", prompt, help, q.POSITIVE, wind_unit, speeds[-1]))
    help = "Narrow intervals follow the steep rise of the damage with wind speed more closely."
    bounds = q.Bounds(least=top / 10_000, most=top)
    prompt, default = "Enter the width of the wind intervals.", suggested_step(top)
    wind_step = talk.ask(q.number("narrow.wind_step", prompt, help, bounds, wind_unit, default))
    step = ask_amplitude_step(talk, unit, suggested_step(max(rms), 100))
    stresses = narrow_band(
        speeds, rms, mean, frequency, wind_step, step, max_wind=top, unit=unit, wind_unit=wind_unit
    )
    talk.tell(stresses.all_caveats)
    return stresses


def _act(state: State, talk: Talk, data: DataSet[Stresses], actions: str) -> Menu | None:
    action = intervals.browse(talk, state, data.content, actions)
    if action == "P":
        return plotting_menu(state, data, intervals.ask_number(talk, data.content, "plotted"))
    if action != "E" and (stresses := intervals.changed(talk, state, data.content, action)):
        state.data_sets.conclude_edit(talk, data, stresses)
    return None


def _plot(state: State, talk: Talk) -> Menu | None:
    data, current = state.data_sets.ask_source(talk, "to be plotted")
    return _act(state, talk, data, "PMR" if current else "P")


def _edit(state: State, talk: Talk) -> Menu | None:
    return _act(state, talk, state.data_sets.loaded(talk), "PMRA")


def _state_menu(state: State, help: str) -> Menu:
    data_sets, name = state.data_sets, state.singular
    plot_label = f"Plot {'an' if state is OPERATIONAL else 'a'} {name} Data File"
    entries = [
        Entry(2, f"Input Tabular {name} Data", partial(_type_in, state), data_sets.unreadable),
        Entry(4, "Rainflow Count a Data File", rainflow_menu(state)),
        Entry(5, plot_label, partial(_plot, state), data_sets.nothing_at_all),
    ]
    if state is OPERATIONAL:
        label = f"Calculate New {name} Data"
        entries.append(data_sets.input_entry(3, label, _narrow_band))
    if state is START_STOP:
        label = "Read a Sequence of Levels, Such as WISPER"
        entries.append(Entry(3, label, read_sequence, data_sets.unreadable))
    quantities = "Wind Speed and/or Stress" if state.has_wind else "Stress"
    back, units = "Return to the Stress State Menu", f"Change Units of {quantities}"
    return data_sets.menu(help, back, entries, partial(_edit, state), units)


_OPERATIONAL_HELP = (
    "The cycles while the turbine runs: one matrix for each wind interval. Type them (2), "
    "calculate them with the narrow-band Gaussian model (3), or count a series or a spectrum (4)."
)
_BUFFETING_HELP = (
    "The cycles of a parked turbine. Main Menu 4 gives each matrix its share of the year."
)
_START_STOP_HELP = "The cycles of starts, stops and other events. Main Menu 4 says how many a year."

STRESS_STATES = Menu(
    "stress-states",
    "Stress State Menu",
    "A life needs at least one of the three. All that are loaded enter it.",
    [
        Entry(1, "Enter Operational Stresses", _state_menu(OPERATIONAL, _OPERATIONAL_HELP)),
        Entry(2, "Enter Buffeting Stresses", _state_menu(BUFFETING, _BUFFETING_HELP)),
        Entry(3, "Enter Start/Stop Stresses", _state_menu(START_STOP, _START_STOP_HELP)),
    ],
    "Return to Main Menu",
    "Cycles come from running, from standing parked in the wind, and from single events.",
)
