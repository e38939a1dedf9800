"""Naming, reading and calculating the analyses that the menus may change."""

import time
from functools import partial
from itertools import count
from pathlib import Path

from life2_tui.analysis import Analysis, AnalysisResult
from life2_tui.analysis.runner import open_runner
from life2_tui.base.errors import InputError, passing_over_bad_input
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.places import as_path
from life2_tui.dialogue.talk import AppContext, Talk
from life2_tui.files.names import within
from life2_tui.files.text import FileError
from life2_tui.jobs.task import Control
from life2_tui.menus.common.analyses import compare_with_others, read_analysis
from life2_tui.reports.analysis.known import keep_result
from life2_tui.workspace.analyses import Inputs, KnownAnalyses

SUFFIX = ".toml"
_CHECK_PAUSE = 1.5  # seconds between two looks at the load files
_CHECK_SHARE = 0.1  # of the time, at most, goes into looking


def next_check(began: float) -> float:
    """When to look at the files again, after a look that `began` then on the monotonic clock."""
    now = time.monotonic()
    return now + max(_CHECK_PAUSE, (now - began) / _CHECK_SHARE)


def as_answer(context: AppContext, path: Path) -> str:
    """The name by which a question finds `path`."""
    return str(within(path.absolute(), context.places.folder.resolve()))


def named_path(talk: Talk, name: str) -> Path:
    """Parse an answer that names an analysis. A session gets its text, and not its checksum."""
    path = talk.context.places.folder / as_path(name)
    if (also := talk.context.places.also) and not path.exists() and (also / name).exists():
        path = also / name
    talk.list_inputs([path], [])
    return path


def known_question(
    talk: Talk, id: str, prompt: str, help: str, default: str | None = None
) -> q.Question[Path]:
    """For one of the workspace's analyses, by its name, or for any other by its path."""
    known = KnownAnalyses(talk.workspace).all()
    paths = {as_answer(talk.context, entry.path): entry for entry in known}

    def parse(text: str) -> Path:
        alike = [name for name, entry in paths.items() if entry.path.stem.lower() == text.lower()]
        return named_path(talk, alike[0] if len(alike) == 1 else text)

    options = []
    for name, entry in paths.items():
        options.append(q.Option(name, entry.last.life if entry.last else ""))
    return q.Question(id, prompt, parse, help, default, options=options, form="search")


def ask_known(
    talk: Talk, id: str, prompt: str, help: str, default: str | None = None
) -> tuple[Path, Analysis]:
    """A fault of its file is explained at the question."""
    path = talk.ask(known_question(talk, id, prompt, help, default))
    return path, read_analysis(talk.context, path)


def free_path(context: AppContext, wanted: Path) -> Path:
    """`wanted`, with a number if that name is taken."""
    paths = (wanted.with_stem(f"{wanted.stem}-{n}") if n > 1 else wanted for n in count(1))
    return next(path for path in paths if not context.edited.exists(path))


def ask_new_path(talk: Talk, beside: Path) -> Path:
    """A file that is not there yet. The first free name like that of `beside` is offered."""
    context = talk.context

    def parse(text: str) -> Path:
        name = str(as_path(text))
        path = named_path(talk, name if name.lower().endswith(SUFFIX) else name + SUFFIX)
        if context.edited.exists(path):
            raise InputError(f"{path.name} exists and is left as it is; give another name")
        if not context.edited.in_memory and not path.parent.is_dir():
            raise FileError(path.parent, "there is no such folder")
        return path

    default = as_answer(context, free_path(context, beside))
    prompt = "Enter a name for the file of the analysis."
    help = "It is plain text, which you can keep under version control or hand to a colleague."
    return talk.ask(q.Question("analysis.name", prompt, parse, help, default, form="input"))


def calculate(
    context: AppContext, path: Path, analysis: Analysis, control: Control
) -> tuple[AnalysisResult, Inputs]:
    """Run the analysis that `path` holds, and tell the session and the workspace's list of it."""
    with open_runner(context.workspace, processes=None, control=control) as runner:
        plan = runner.plan(analysis)
        context.places.inputs.update(plan.inputs)
        if context.places.scratch is not None:  # a replay reads only what its session lists
            context.note_files(plan.inputs)
        result = runner.count(plan)
    read = {analysis.folder / name: digest for name, digest in result.checksums.items()}
    context.journal.add_files(read)
    with passing_over_bad_input():
        context.note_files(path for path in plan.inputs if path not in read)  # the bad ones
    control.check()
    return result, keep_result(context.workspace, result, path, analysis.text)


def ask_and_calculate(
    talk: Talk, id: str, prompt: str, help: str, default: str | None = None
) -> AnalysisResult:
    path, analysis = ask_known(talk, id, prompt, help, default)
    work = partial(calculate, talk.context, path, analysis)
    return talk.run("Counting", (path, analysis.text), work)[0]


def compare_with_known(talk: Talk, baseline: AnalysisResult) -> None:
    """If the workspace has just one other analysis, that is offered."""
    source, known = baseline.analysis.source, KnownAnalyses(talk.workspace).all()
    paths = [entry.path for entry in known]
    others = [path for path in paths if not source or path.resolve() != source.resolve()]
    default = as_answer(talk.context, others[0]) if len(others) == 1 else None
    compare_with_others(talk, baseline, partial(ask_and_calculate, default=default))
