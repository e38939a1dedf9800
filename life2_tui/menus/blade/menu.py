"""The Blade Test Loads Menu, and the menu of a calculated test plan."""

from dataclasses import replace

from life2_tui.analysis.five_modules.blade_tests import BladePlan
from life2_tui.charts import blade_tests
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.blade.span import BladeSpectrum
from life2_tui.menus.blade.plan import ask_plan
from life2_tui.menus.blade.spectrum import DATA_SETS, from_stresses, from_tables
from life2_tui.menus.common.needs import needs_inputs
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.usual_questions import export_report
from life2_tui.reports.changes import data_caveats
from life2_tui.reports.five_modules.blade_tests import plan_report, span_chart


def _plan_menu(plan: BladePlan) -> Menu:
    blade = plan.data.content
    names = {
        s: f"{s.direction.capitalize()} at {s.station:g} {blade.length_unit}" for s in blade.spectra
    }

    def station(talk: Talk) -> None:
        help = "Every point of one line does that curve's design damage in the test's cycles."
        s = talk.ask(q.choice("blade.plot", "Which station?", help, names, blade.spectra[0]))
        chart = blade_tests.station_chart(
            names[s], s, plan.factor, plan.loads[s.direction][s.station]
        )
        display(talk, chart, blade.caveats)

    def span(talk: Talk) -> None:
        help = "Each target has its own R. The actuator has that of the station that it matches."
        directions = {direction: direction.capitalize() for direction in plan.loads}
        default = next(iter(directions))
        d = talk.ask(q.choice("blade.direction", "Which direction?", help, directions, default))
        display(talk, span_chart(plan, d), blade.caveats)

    def family(talk: Talk) -> None:
        first = plan.loads[blade.spectra[0].direction][blade.spectra[0].station]
        display(talk, blade_tests.family_chart(first), blade.caveats)

    def export(talk: Talk) -> None:
        export_report(talk, plan_report(plan), "test-plan.xlsx")

    entries = [
        Entry(1, "View the Test Loads", lambda talk: talk.present(plan_report(plan))),
        Entry(2, "Plot the Family of M-N Curves", family),
        Entry(3, "Plot the Loads and Test Loads of a Station", station),
        Entry(4, "Plot the Test Loads along the Span", span),
        Entry(5, "Export the Test Plan", export),
    ]
    help, back = (
        "The plan is kept until you leave this menu.",
        "Return to the Blade Test Loads Menu",
    )
    return Menu("test-plan", "Test Plan Menu", help, entries, back, plan_report(plan).lead)


def _calculate(talk: Talk) -> Menu:
    data = DATA_SETS.loaded(talk)
    content = data.content.replace(caveats=data_caveats(data, talk.workspace))
    plan = ask_plan(talk, replace(data, content=content))
    talk.present(plan_report(plan))
    return _plan_menu(plan)


BLADE = replace(
    DATA_SETS.menu(
        "A design spectrum of bending moments becomes one constant-amplitude test load for each "
        "station, without any knowledge of the blade's material (Freebury and Musial, 2000).",
        "Return to Main Menu",
        [
            DATA_SETS.input_entry(2, "Input a Tabular Design Spectrum", from_tables),
            Entry(
                3,
                "Take a Station's Spectrum from the Current Stress States",
                from_stresses,
                needs_inputs(),
            ),
            Entry(4, "Calculate the Test Loads", _calculate, DATA_SETS.nothing_loaded),
        ],
        DATA_SETS.editing({BladeSpectrum: from_tables}),
        "Change Units of Moment and/or Span",
    ),
    title="Blade Test Loads Menu",
)
