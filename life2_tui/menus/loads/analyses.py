"""Running an analysis file, and the Analysis Results Menu."""

from functools import partial

from life2_tui.analysis import AnalysisResult
from life2_tui.analysis.results.standing import as_it_stands
from life2_tui.base.errors import InputError
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.menus.common import analyses as results
from life2_tui.menus.common.analyses import ask_and_run
from life2_tui.reports.analysis.sections import analysis_report

_OPEN = "analysis"  # in the context's memory


def _opened(talk: Talk) -> AnalysisResult:
    result: AnalysisResult = talk.context.memory[_OPEN]
    return as_it_stands(result)


def run_analysis(talk: Talk) -> Menu:
    last = talk.context.memory.get(_OPEN)
    help = (
        "A TOML file that names the load files, their weights, the wind and the parts. `life2 new` "
        "writes one, and so does entry 10 of the Campaign Results Menu."
    )
    default = last and str(last.analysis.source)
    result = ask_and_run(talk, "analysis.file", "Enter the name of the analysis.", help, default)
    talk.present(analysis_report(result))
    talk.context.memory[_OPEN] = result
    return ANALYSIS_RESULTS


def _current(talk: Talk) -> AnalysisResult:
    """The open analysis, for work that must not mix its result with changed files."""
    result = _opened(talk)
    if result.outdated:
        raise InputError(f"{result.outdated[0]} Run the analysis again")
    return result


def _solve(talk: Talk) -> None:
    solution = results.solve(talk, _current(talk))
    help = "It is a copy with this one value changed, and keeps the comments."
    if talk.ask(
        q.yes_no("analysis.keep", "Save the analysis with this value?(Y or N)", help, False)
    ):
        prompt = "Enter the name of the file."
        path = talk.ask_output("export.file", prompt, help, (".toml",), "solved.toml")
        solution.result.analysis.save(path)
        talk.say(f"Written: {shown(path)}")


def _compare(talk: Talk) -> None:
    results.compare_with_others(talk, _opened(talk), partial(ask_and_run, default=None))


ANALYSIS_RESULTS = Menu(
    "analysis",
    "Analysis Results Menu",
    "These entries work on the analysis that was run last. After you have edited its file, run it "
    "again with entry 10 of the Loads Menu.",
    [
        Entry(1, "View the Verdicts", lambda talk: talk.present(analysis_report(_opened(talk)))),
        Entry(
            2,
            "List the Damage by Case, Bin, Point or File",
            lambda talk: results.list_table(talk, _opened(talk)),
        ),
        Entry(3, "Plot a Part or a Load", lambda talk: results.plot(talk, _opened(talk))),
        Entry(4, "Solve for a Wall, a Factor or the Wind", _solve),
        Entry(
            5, "Vary a Wall, a Factor or the Wind", lambda talk: results.vary(talk, _current(talk))
        ),
        Entry(6, "Compare with Other Analyses", _compare),
        Entry(
            7,
            "Write the Report: HTML, xlsx, CSV or JSON",
            lambda talk: results.export(talk, _current(talk)),
        ),
        Entry(
            8,
            "Load a Part into the Five Modules",
            lambda talk: results.load_part(talk, _current(talk)),
        ),
    ],
    "Return to the Loads Menu",
)
