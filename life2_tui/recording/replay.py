"""Replays a session in a scratch workspace and compares its results with what it expects."""

import tempfile
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from life2_tui.base.errors import InputError, explain
from life2_tui.dialogue.board import Board, Exhibit
from life2_tui.dialogue.menu import Menu
from life2_tui.dialogue.operator import Leave, Operator, Refresh, Turn, Watch, await_jobs
from life2_tui.dialogue.places import Places
from life2_tui.dialogue.questions import Question
from life2_tui.dialogue.runner import MenuRunner
from life2_tui.dialogue.talk import AppContext
from life2_tui.files.checksums import checksum
from life2_tui.files.text import FileError
from life2_tui.recording.journal import Journal
from life2_tui.recording.session_file import (
    OUTSIDE,
    TEXT,
    Expectation,
    InputFile,
    Reply,
    Session,
    named_text,
    read_session,
)
from life2_tui.reports.render.model import Note, Report
from life2_tui.workspace.workspace import Workspace

# Release 0.1.0 asked whether to go on without files that are now read or set aside. The second of
# the pair is the question that comes in its place.
_SPARED = {("campaign.skip", "continue")}


class Diverged(Leave):
    """The session no longer fits the questions."""


@dataclass
class Outcome:
    checked: int = 0
    failures: list[str] = field(default_factory=list)


class Replayer:
    """Answers from a session. An `audience` sees what is shown and watches the jobs."""

    def __init__(self, session: Session, audience: Operator | None = None) -> None:
        self._path, self._audience = session.path, audience
        self.steps = deque(session.steps)
        self._figures: dict[str, float] = {}
        self._line = 0
        self.outcome = Outcome()
        self.context: AppContext | None = None  # where it does what other programs did
        self._on_board: Sequence[Exhibit] = ()

    def _fail(self, line: int, cause: str) -> None:
        self.outcome.failures.append(str(FileError(self._path, cause, line)))

    def _diverge(self, line: int, cause: str) -> Diverged:
        self._fail(line, cause)
        self.steps.clear()
        return Diverged()

    def _check(self, wait: bool) -> None:
        """Check the expectations that come next. With `wait`, a result may be yet to come."""
        while self.steps and isinstance(self.steps[0], Expectation):
            step = self.steps[0]
            figure = self._figures.get(step.name)
            if figure is None and wait:
                return
            self.steps.popleft()
            self.outcome.checked += 1
            if figure is None:
                why = "".join(f": {note.text}" for note in self._on_board if isinstance(note, Note))
                self._fail(step.line, f"no result called {step.name} was shown{why}")
            elif not step.met_by(figure):
                expected = f"{step.value:.10g} ± {step.tolerance:.3g}"
                self._fail(step.line, f"{step.name} is {figure:.10g}, expected {expected}")

    def _act_as_other_programs(self) -> None:
        while self.steps:
            step = self.steps[0]
            if not isinstance(step, Reply) or not step.id.startswith(OUTSIDE):
                return
            self.steps.popleft()
            assert self.context is not None
            if step.id == TEXT:
                name, text = named_text(step.text)
                self.context.edited.write(self._path.parent / name, text)
                raise Refresh
            other = Workspace(self.context.workspace.root).store
            key = step.id.removeprefix(OUTSIDE)
            try:
                if step.text.strip():
                    other.write(key, step.text + "\n")
                else:
                    other.remove(key)
            except (InputError, OSError) as error:
                raise self._diverge(step.line, explain(error)) from None

    def _look_at(self, board: Board | None) -> None:
        exhibits = board.exhibits if board and not board.old else ()
        for exhibit in exhibits:
            if isinstance(exhibit, Report):
                self._figures.update(exhibit.figures)
        if self._audience is not None and exhibits != self._on_board:
            for exhibit in exhibits:
                self._audience.show(exhibit)
        self._on_board = board.exhibits if board else ()

    def ask(self, turn: Turn) -> str:
        question = turn.question
        if question.form == "menu":
            await_jobs(self, turn.scene)
            self._look_at(turn.scene.board)
        if turn.problem is not None:
            raise self._diverge(self._line, f"{question.id}: {explain(turn.problem)}")
        step = self.steps[0] if self.steps else None
        if isinstance(step, Reply) and (step.id, question.id) in _SPARED:
            self.steps.popleft()
        self._check(wait=question.default is not None)
        if not question.recorded:
            return ""
        if question.form == "menu":
            self._figures.clear()
            self._act_as_other_programs()
        step = self.steps[0] if self.steps else None
        if isinstance(step, Reply) and step.id == question.id:
            self._line = self.steps.popleft().line
            return step.text
        if step is None and question.form == "menu":
            raise Leave
        # A question that is newer than the session takes its default.
        if question.default is not None and step is not None:
            return ""
        if not isinstance(step, Reply):
            raise self._diverge(self._line, f"the session ends, but {question.id} is still asked")
        raise self._diverge(step.line, f"it answers {step.id}, but the question is {question.id}")

    def skips(self, question: Question[Any]) -> bool:
        """The session says whether it was asked."""
        replies = (step for step in self.steps if isinstance(step, Reply))
        return next((reply.id for reply in replies), "") != question.id

    def show(self, exhibit: Exhibit) -> None:
        if isinstance(exhibit, Note) and exhibit.level == "error":
            self._fail(self._line, exhibit.text)
        if isinstance(exhibit, Report):
            self._figures.update(exhibit.figures)
        if self._audience is not None:
            self._audience.show(exhibit)

    def watch(self, watch: Watch) -> None:
        if self._audience is not None:
            self._audience.watch(watch)
        watch.task.wait()

    def announce(self, text: str) -> None:
        """A replay sends nothing to the background."""

    def finish(self) -> Outcome:
        self._check(wait=False)
        if self.steps:
            self._fail(self.steps[0].line, "the program had already ended")
        return self.outcome


def scratch_context(
    session: Session, operator: Operator, scratch: Path, kept: bool = False
) -> AppContext:
    """A workspace in `scratch` as the session found it. Its input files are checked first.

    With `kept`, that workspace gets a journal of its own.
    """
    workspace, listed = Workspace(scratch / "workspace"), {}
    outputs = scratch / "output"
    outputs.mkdir()
    entries: list[Reply | InputFile] = [*session.start, *session.files]
    for entry in entries:
        try:
            if isinstance(entry, Reply):
                workspace.store.write(entry.id, entry.text + "\n")
            else:
                path = Places(session.path.parent).find(entry.name)
                if checksum(path) != entry.checksum:
                    raise FileError(path, "it has changed since the session was recorded")
                listed[path.resolve()] = entry.checksum
        except (InputError, OSError) as error:
            raise FileError(session.path, explain(error), entry.line) from None
    started = Workspace(workspace.root, scratch=True)
    places = Places(session.path.parent, outputs, listed)
    return AppContext(operator, started, Journal(started, kept=kept), places)


def replay(path: Path, main: Menu, audience: Operator | None = None) -> Outcome:
    """Answer the menu `main` from a session file, writing only to a scratch folder."""
    try:
        session = read_session(path)
        replayer = Replayer(session, audience)
        with tempfile.TemporaryDirectory(prefix="life2-", ignore_cleanup_errors=True) as scratch:
            context = scratch_context(session, replayer, Path(scratch))
            replayer.context = context
            MenuRunner(context, main).run()
    except FileError as error:
        return Outcome(failures=[str(error)])
    return replayer.finish()
