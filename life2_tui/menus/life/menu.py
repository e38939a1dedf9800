"""The Life Calculation Menu."""

from life2_tui.analysis.five_modules.lives import Case
from life2_tui.base.errors import InputError
from life2_tui.base.writing import write_atomically
from life2_tui.charts import lives
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.menus.common.needs import needs_inputs
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.results import RESULTS
from life2_tui.menus.life.calculations import calculate_crack, calculate_fatigue, calculate_sides
from life2_tui.menus.life.comparison import compare
from life2_tui.menus.life.studies import STUDIES
from life2_tui.recording.results import session_text
from life2_tui.reports.five_modules.stored import html_report
from life2_tui.workspace import kinds


def _summary(talk: Talk) -> None:
    talk.present(RESULTS.review(talk).summary())


def _plot(talk: Talk) -> None:
    review = RESULTS.review(talk)
    data, case = review.data, Case.of(review.data.content)
    if data.content.calculation == "crack":
        life = talk.run("Growing the crack", "crack", lambda control: case.crack(control.cancel))
        display(talk, lives.crack_chart(data.title, life), review.caveats)
        return
    help = "Each plot splits the damage of one year, whose inverse is the life."
    intro = "Which plot?"
    chart = talk.ask(q.choice("life.plot", intro, help, lives.DAMAGE_PLOTS, lives.damage_by_wind))
    fatigue = talk.run("Summing the damage", "fatigue", lambda _: case.fatigue())
    display(talk, chart(data.title, fatigue), review.caveats)


def _plot_growth(talk: Talk) -> None:
    review = RESULTS.review(talk)
    data, case = review.data, Case.of(review.data.content)
    if data.content.calculation != "crack":
        raise InputError("the current result is no crack growth; entry 5 plots its damage")
    help = "Each matrix adds its own growth a year (SAND89-1397, Eqs. 50 and 51)."
    intro = "Which plot?"
    chart = talk.ask(q.choice("crack.plot", intro, help, lives.GROWTH_PLOTS, lives.growth_by_wind))
    life = talk.run("Growing the crack", "crack", lambda control: case.crack(control.cancel))
    display(talk, chart(data.title, life), review.caveats)


def _write_report(talk: Talk) -> None:
    review = RESULTS.review(talk)
    help = (
        "One file with the inputs, warnings, results and plots, and a session that reproduces them."
    )
    prompt = "Enter the name of the report."
    path = talk.ask_output("export.file", prompt, help, (".html",), "report.html")
    session = session_text(review.data.content)
    talk.tell(review.outdated)
    talk.run(
        "Writing the report",
        path,
        lambda _: write_atomically(path, html_report(review, session).encode(errors="replace")),
    )
    talk.say(f"Written: {shown(path)}")


_NO_RESULT, _NONE_STORED = RESULTS.nothing_loaded, RESULTS.empty_library
_NEEDS_SN = needs_inputs(kinds.FATIGUE)

LIFE = Menu(
    "life",
    "Life Calculation Menu",
    "A calculation takes the current wind, material, stress states and operational parameters. "
    "Its result keeps a copy of them, which its summary, plots, report and studies use. It is "
    "out of date once the loaded data, the settings or its files have changed.",
    [
        Entry(1, "Calculate the Fatigue Life", calculate_fatigue, _NEEDS_SN),
        Entry(2, "Calculate the Crack Growth Time", calculate_crack, needs_inputs(kinds.FRACTURE)),
        Entry(3, "View the Summary of the Current Result", _summary, _NO_RESULT),
        Entry(4, "Retrieve a Result from the Results Library", RESULTS.retrieve, _NONE_STORED),
        Entry(5, "Plot the Current Result", _plot, _NO_RESULT),
        Entry(6, "Write an HTML Report of the Current Result", _write_report, _NO_RESULT),
        Entry(7, "Add the Current Result to the Results Library", RESULTS.store, _NO_RESULT),
        Entry(8, "Delete a Result from the Results Library", RESULTS.delete, _NONE_STORED),
        Entry(10, "Calculate the Tension and the Compression Side", calculate_sides, _NEEDS_SN),
        Entry(11, "Compare Two Spectra or Two Materials", compare, _NEEDS_SN),
        Entry(12, "Change the Title and Notes", RESULTS.annotate, _NO_RESULT),
        Entry(13, "Study Sensitivities, Targets and Stored Results", STUDIES),
        Entry(14, "Load the Inputs of the Current Result", RESULTS.load_inputs, _NO_RESULT),
        Entry(15, "Plot Where the Crack Growth Comes From", _plot_growth, _NO_RESULT),
    ],
    "Return to Main Menu",
    RESULTS.status,
)
