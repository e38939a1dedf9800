"""Asking for an analysis file and running it, with the question of what to do about bad files."""

from collections.abc import Callable, Hashable
from pathlib import Path
from typing import TypeVar

from life2_tui.analysis import Analysis, AnalysisResult, BadFiles
from life2_tui.analysis.runner import Runner, open_runner
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import AppContext, Redo, Talk
from life2_tui.files.checksums import checksum
from life2_tui.jobs.task import Control
from life2_tui.reports.analysis.known import keep_result

T = TypeVar("T")


def analysis_of(context: AppContext, path: Path, text: str) -> Analysis:
    analysis = Analysis.from_text(text, path.absolute().parent, path)
    return analysis if context.edited.in_memory else analysis.with_checksum(checksum(path))


def read_analysis(context: AppContext, path: Path) -> Analysis:
    return analysis_of(context, path, context.edited.read(path))


def on_runner(
    talk: Talk, title: str, key: Hashable, work: Callable[[Runner], T], skip_bad: bool = False
) -> T:
    """`talk.run`, for work with the library and the cache of the workspace."""

    def job(control: Control) -> T:
        with open_runner(talk.workspace, skip_bad=skip_bad, control=control) as runner:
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
    if analysis.skip_bad or not (failures := result.campaign_result.outcome.failures):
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
