"""Two spectra or two materials in one view, on both sides of a blade."""

from collections.abc import Callable

from life2_tui.analysis.five_modules.life_studies import LifeComparison, compare_cases, with_only
from life2_tui.analysis.five_modules.lives import SIDES, Case
from life2_tui.charts import lives
from life2_tui.charts.model import Chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Flow, Menu
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.life.fatigue import FatigueLife
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.states import OPERATIONAL, START_STOP
from life2_tui.reports.five_modules.lives import SIDE_HELP
from life2_tui.reports.five_modules.studies import comparison_key, comparison_report
from life2_tui.workspace import kinds


def _ask_second_spectrum(talk: Talk, case: Case) -> Case | None:
    states = {
        None: "None",
        OPERATIONAL: "Operational stresses from the library",
        START_STOP: "A sequence or other events from the library",
    }
    help = "The second spectrum stands alone, under the same wind and operational parameters."
    intro = "Which spectrum is to be set beside the current one?"
    state = talk.ask(q.choice("compare.spectrum", intro, help, states, None))
    if state is None:
        return None
    data, rates = state.data_sets.ask_stored(talk, "to be compared"), {}
    for event in data.content.intervals if state is START_STOP else ():
        prompt = f'Enter the events a year for "{event.label}".'
        question = q.number("operation.events", prompt, help, q.NOT_NEGATIVE, "", event.per_year)
        rates[event.label] = talk.ask(question)
    return with_only(case, state.data_sets.kind, data, rates)


def _plots_menu(comparison: LifeComparison) -> Menu:
    def plotting(chart: Callable[[str, dict[str, FatigueLife]], Chart]) -> Flow:
        def flow(talk: Talk) -> None:
            sides = {side: f"The {name} side" for side, name in SIDES.items()}
            side = talk.ask(q.choice("compare.side", "Which side?", SIDE_HELP, sides, 1))
            plot = chart(f"Damage on the {SIDES[side]} side", comparison.lives[side])
            display(talk, plot, comparison.caveats)

        return flow

    def plot_spectra(talk: Talk) -> None:
        display(talk, lives.cumulative_spectra(comparison.lives_by_spectrum), comparison.caveats)

    entries = [
        Entry(1, "Plot the Cumulative Spectra", plot_spectra),
        Entry(2, "Plot the Damage by Wind Bin", plotting(lives.compared_by_wind)),
        Entry(3, "Plot the Damage by Amplitude", plotting(lives.compared_by_level)),
    ]
    help, back = "A letter names a spectrum and a digit a material.", "Return to the Previous Menu"
    return Menu("comparison", "Comparison Menu", help, entries, back, comparison_key(comparison))


def compare(talk: Talk) -> Menu:
    """A table of lives, and then its plots."""
    first = Case.loaded(talk.workspace, kinds.FATIGUE)
    spectra, materials = [first], [first.data[kinds.FATIGUE]]
    if second := _ask_second_spectrum(talk, first):
        spectra.append(second)
    prompt = "Set a second material beside the current one?(Y or N)"
    help = "It comes from the S-n library."
    if talk.ask(q.yes_no("compare.material", prompt, help, second is None)):
        materials.append(DataSetMenu(kinds.FATIGUE).ask_stored(talk, "to be compared"))
    result = talk.run("Summing the damage", object(), lambda _: compare_cases(spectra, materials))
    talk.present(comparison_report(result))
    return _plots_menu(result)
