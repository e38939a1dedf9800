"""Running an analysis from the menus, and what can be done with its result."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from life2_tui.analysis import Analysis, AnalysisResult, BadFiles, compare
from life2_tui.analysis.five_modules.from_analysis import part_data
from life2_tui.analysis.results.cycles import Spectra, lifetime_spectra
from life2_tui.analysis.runner import Runner, open_runner
from life2_tui.analysis.studies.variables import (
    Solution,
    Variable,
    solve_for,
    variables,
    vary_over,
)
from life2_tui.base.errors import InputError
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import AppContext, Redo, Talk
from life2_tui.files.checksums import checksum
from life2_tui.jobs.task import Control
from life2_tui.menus.common.plotting import display
from life2_tui.reports.analysis import studies
from life2_tui.reports.analysis.exports import SUFFIXES, Studied, export_analysis
from life2_tui.reports.analysis.known import keep_result
from life2_tui.reports.analysis.sections import sections
from life2_tui.reports.analysis.tables import loaded_sentence
from life2_tui.reports.render.model import Grid, Report, Shown, blocks_of

T = TypeVar("T")


def analysis_of(context: AppContext, path: Path, text: str) -> Analysis:
    analysis = Analysis.from_text(text, path.absolute().parent, path)
    context.places.analyses[path] = analysis
    return analysis if context.edited.in_memory else analysis.with_checksum(checksum(path))


def read_analysis(context: AppContext, path: Path) -> Analysis:
    return analysis_of(context, path, context.edited.read(path))


def on_runner(
    talk: Talk, title: str, key: Hashable, work: Callable[[Runner], T], skip_bad: bool = False
) -> T:
    """`talk.run`, for work with the library and the cache of the workspace."""

    def job(control: Control) -> T:
        with open_runner(talk.workspace, True, skip_bad, processes=None, control=control) as runner:
            return work(runner)

    return talk.run(title, key, job)


def run_asking(talk: Talk, analysis: Analysis, title: str, files_question: str) -> AnalysisResult:
    """Run it. If files are bad, ask whether to go on, or else return to `files_question`."""
    key = analysis.text, talk.inputs
    try:
        result = on_runner(talk, title, key, lambda runner: runner.run(analysis), skip_bad=True)
    except BadFiles as bad:
        raise Redo(
            files_question, f"no file could be counted. The first: {bad.failures[0]}"
        ) from None
    failures = result.count.failures
    if analysis.skip_bad or not failures:
        return result
    talk.warn(*failures)
    help = "N returns to the files. Those that were counted will not be counted again."
    prompt = f"Go on without these {len(failures)} file(s)?(Y or N)"
    if not talk.ask(q.yes_no("campaign.skip", prompt, help)):
        raise Redo(files_question, "mend the files or leave them out, then go on")
    return result


def ask_and_run(talk: Talk, id: str, prompt: str, help: str, default: str | None) -> AnalysisResult:
    """A fault of the analysis is explained at this question, and a session gets all its files."""

    def parse(name: str) -> Analysis:
        path = talk.context.places.find(name)
        analysis = read_analysis(talk.context, path)
        files = on_runner(talk, "Finding the files", object(), lambda r: r.plan(analysis).inputs)
        talk.list_inputs([path], files)
        return analysis

    analysis = talk.ask(q.Question(id, prompt, parse, help, default, form="input"))
    result = run_asking(talk, analysis, "Counting", id)
    if analysis.source is not None:
        keep_result(talk.workspace, result, analysis.source, analysis.text)
    return result


def list_table(talk: Talk, result: AnalysisResult) -> None:
    grids = [grid for grid in blocks_of(sections(result), Shown.DETAILS) if isinstance(grid, Grid)]
    help = "Damage is Miner's sum over the design life."
    headings = {number: grid.heading for number, grid in enumerate(grids)}
    grid = grids[talk.ask(q.choice("analysis.table", "Which table?", help, headings, 0))]
    talk.present(Report(result.title, "", [grid], result.caveats))


def plot(talk: Talk, result: AnalysisResult) -> None:
    def spectra() -> Spectra:
        work = partial(lifetime_spectra, result.loads.values(), result.parts.values())
        return talk.run("Summing the cycles", "spectra", work)

    drawn = [section for section in sections(result, spectra) if section.plots(True)]
    names = {number: section.subject for number, section in enumerate(drawn)}
    help = "The parts come first, and then the loads. Cycles are shown as ranges."
    section = drawn[talk.ask(q.choice("analysis.subject", "Of what?", help, names, 0))]
    plots = section.plots(True)
    labels = {label: label for label in plots}
    label = talk.ask(q.choice("analysis.plot", "Which plot?", help, labels, next(iter(labels))))
    display(talk, plots[label](), section.caveats)


def offered_variables(result: AnalysisResult) -> list[Variable]:
    """Those that have a value to start from."""
    return [variable for variable in variables(result.plan) if variable.value]


def _ask_variable(talk: Talk, result: AnalysisResult) -> Variable:
    known = offered_variables(result)
    help = (
        "A wall also changes the thickness correction of a DNV curve. A part's mean_wind is the "
        "mean wind for that part alone, and wind.mean the one that every part bears."
    )
    labels = {n: f"{v.name}, now {v.text(v.value or 0)}" for n, v in enumerate(known)}
    usual = {n: label for n, label in labels.items() if known[n].harmful is not None}
    among = partial(q.choice, "analysis.input", "Which input?", help)

    def parse(answer: str) -> int:
        """A word such as "wind" means the usual input, even if it fits a rare one too."""
        with suppress(InputError):
            return among(usual).parse(answer)
        return among(labels).parse(answer)

    return known[talk.ask(replace(among(labels, 0), parse=parse))]


def _study(talk: Talk, result: AnalysisResult, title: str, work: Callable[[Runner], T]) -> T:
    key = tuple(answer.text for answer in talk.answers[:2])
    return on_runner(talk, title, key, work, bool(result.count.failures))


def solve(talk: Talk, result: AnalysisResult) -> Solution:
    name = _ask_variable(talk, result).name
    solution = _study(talk, result, "Solving", lambda runner: solve_for(runner, result, name))
    talk.show(studies.solution_report(solution))
    return solution


def vary(talk: Talk, result: AnalysisResult) -> None:
    variable = _ask_variable(talk, result)
    name, unit, now = variable.name, variable.unit, variable.value or 0
    usual = []
    for value in (float(f"{now * factor:.3g}") for factor in (0.8, 0.9, 1, 1.1, 1.2)):
        with suppress(InputError):  # such as an availability above 1
            result.analysis.varied(variable.changes(value))
            usual.append(value)
    help = "The analysis is run again for each value."
    prompt = "Enter its values, or first:last:step."
    bounds = q.ANY if variable.harmful is None else q.POSITIVE
    values = talk.ask(q.numbers("analysis.values", prompt, help, bounds, unit, usual))
    variation = _study(talk, result, "Varying", lambda r: vary_over(r, result, name, values))
    talk.present(studies.variation_report(variation))
    display(talk, studies.variation_chart(variation), variation.caveats)


def compare_with_others(
    talk: Talk, baseline: AnalysisResult, ask_other: Callable[[Talk, str, str, str], AnalysisResult]
) -> None:
    """`ask_other` takes the id, the prompt and the help of its question."""
    results = [baseline]
    help = "The first analysis is the baseline. Parts and loads are matched by their names."
    prompt = "Enter the name of the analysis to compare."
    another = q.yes_no("analysis.another", "Is another to be compared?(Y or N)", help, False)
    while len(results) == 1 or talk.ask(another):
        results.append(ask_other(talk, "analysis.other", prompt, help))
        comparison = compare(*results)
    talk.present(studies.comparison_report(comparison))
    display(talk, studies.comparison_chart(comparison), comparison.caveats)


def export(talk: Talk, result: AnalysisResult) -> None:
    help = "HTML is the report for a reviewer. The others have every table, with all its digits."
    path = talk.ask_output(
        "export.file", "Enter the name of the file.", help, SUFFIXES, "report.html"
    )
    talk.run("Writing", path, partial(export_analysis, path, Studied(result)))
    talk.say(f"Written: {shown(path)}")


def load_part(talk: Talk, result: AnalysisResult) -> None:
    if not result.parts:
        raise InputError("this analysis has no part")
    names = {name: name for name in result.parts}
    help = "Its worst point is binned into matrices, for crack growth, studies and blade tests."
    intro = (
        "A part can become the data of Main Menu 1 to 4, for the calculations of 5.\nWhich part?"
    )
    name = talk.ask(q.choice("analysis.part", intro, help, names, next(iter(names))))
    data = talk.run("Binning the cycles", name, partial(part_data, result, name, talk.workspace))
    prompt = "Replace the wind, the S-n material, the stress states and the operation?(Y or N)"
    if talk.ask(q.yes_no("campaign.replace", prompt, "Main Menu 8 can undo this.", True)):
        data.load_into(talk.workspace)
        talk.say(loaded_sentence(result.parts[name], data.life))
