"""An analysis that is open: its file, the way back through its edits, and its result.

Every change is written at once and starts a calculation in the background. Until that ends, the
result before it stands, marked as old.
"""

import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis import Analysis, AnalysisResult, BadFiles
from life2_tui.analysis.results.standing import outdating
from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import Cancelled, InputError, explain, passing_over_bad_input
from life2_tui.dialogue.board import Exhibit, Job
from life2_tui.dialogue.talk import AppContext, Talk
from life2_tui.files.checksums import file_stamp
from life2_tui.jobs.task import Control, Task
from life2_tui.menus.analyses.files import calculate, next_check
from life2_tui.menus.common.analyses import analysis_of, read_analysis
from life2_tui.reports.analysis.known import life_text
from life2_tui.reports.analysis.plots import overview_plots
from life2_tui.reports.analysis.sections import analysis_report
from life2_tui.reports.render.model import Note
from life2_tui.workspace.analyses import Inputs, KnownAnalyses


class Calculated(NamedTuple):
    result: AnalysisResult
    inputs: Inputs
    exhibits: list[Exhibit]


class OpenAnalysis:
    """`analysis` is the last that its file has held without a fault. `failure` says why there is
    no result for what the file holds now, and `before` is the life before the last change."""

    def __init__(self, context: AppContext, path: Path) -> None:
        self.context, self.path = context, path
        self._stamp = self._stamp_now()
        self.analysis = read_analysis(context, path)
        self._text = self.analysis.text
        self._undo: list[str] = []
        self._redo: list[str] = []
        self.last: Calculated | None = None
        self.failure = self.before = ""
        self._calculating: Task[Calculated] | None = None
        self._checking: Task[Caveats] | None = None
        self._next_check, self._is_readable = 0.0, True

    # Calculating

    def _calculate(self, analysis: Analysis, control: Control) -> Calculated:
        result, inputs = calculate(self.context, self.path, analysis, control)
        return Calculated(result, inputs, [analysis_report(result), *overview_plots(result)])

    def start(self) -> None:
        with passing_over_bad_input():
            KnownAnalyses(self.context.workspace).note(self.path)
        self.recalculate()

    def recalculate(self) -> None:
        self.stop()
        self.failure, self._calculating = "", Task(partial(self._calculate, self.analysis))

    def stop(self) -> None:
        for task in (self._calculating, self._checking):
            if task is not None:
                task.cancel()
        self._calculating = self._checking = None

    @property
    def jobs(self) -> list[Job]:
        return [] if self._calculating is None else [Job("Calculating", self._calculating)]

    @property
    def is_current(self) -> bool:
        return self.last is not None and self._calculating is None and not self.failure

    def _take_result(self) -> None:
        task = self._calculating
        if task is None or not task.future.done():
            return
        self._calculating, self._next_check = None, next_check(time.monotonic())
        try:
            new = task.future.result()
        except BadFiles as bad:
            advice = 'Exclude such files from their case, or set "Skip bad files" under More.'
            self.failure = f"{bad}. {advice}"
        except Exception as error:
            self.failure = explain(self.context.problem(error))
        else:
            self.before, self.last = life_text(self.last.result) if self.last else "", new

    def _wait(self, control: Control) -> None:
        while self._calculating is not None and not self._calculating.wait(0.02):
            control.check()
            control.report(self._calculating.control.progress)

    @property
    def _can_be_checked(self) -> bool:
        return self._calculating is None and self._is_readable and self._text == self.analysis.text

    def _outdating(self, control: Control) -> Caveats:
        """Why it is to be calculated anew. After a failure, only another try can tell."""
        began, causes = time.monotonic(), tuple[Caveat, ...]()
        if self.failure:
            with suppress(Cancelled), passing_over_bad_input():
                calculate(self.context, self.path, self.analysis, control)
                causes = (Caveat.note("Its fault is gone."),)
        elif self.last is not None:
            causes = outdating(self.last.inputs, self.analysis, self.context.workspace)
        self._next_check = next_check(began)
        return causes

    def current(self, talk: Talk) -> AnalysisResult:
        """The result of the analysis and its files as they are now, once it is there."""
        if self._can_be_checked and talk.run("Checking the files", "check", self._outdating):
            self.recalculate()
        talk.run("Calculating", self._calculating, self._wait)
        self._take_result()
        if self.failure or self.last is None:
            raise InputError(f"there is no result: {self.failure}")
        return self.last.result

    # Changes of the file

    def _stamp_now(self) -> str:
        with suppress(OSError):
            return file_stamp(self.path)
        return ""

    def _adopt(self, text: str) -> None:
        self._text = text
        try:
            self.analysis = analysis_of(self.context, self.path, text)
        except InputError as error:
            self.stop()
            self.failure = f"{error}. Mend the file, or undo this with u."
        else:
            self.recalculate()

    def _write(self, text: str) -> None:
        if self.context.edited.read(self.path) != self._text:
            raise InputError(f"{self.path.name} has just been changed elsewhere; Esc shows how")
        self.context.edited.write(self.path, text)
        self._stamp = self._stamp_now()
        self._adopt(text)

    def require_sound(self) -> None:
        """An edit of the last sound text would drop whatever else was typed in an editor."""
        if self._text != self.analysis.text:
            raise InputError(f"mend {self.path.name} in your editor first, or undo with u")

    def save(self, text: str) -> None:
        if text != (old := self._text):
            self._write(text)
            self._undo, self._redo = [*self._undo, old], []

    def _step(self, source: list[str], target: list[str], what: str) -> None:
        if not source:
            raise InputError(f"there is nothing to {what}")
        now = self._text
        self._write(source[-1])
        target.append(now)
        source.pop()

    def undo(self) -> None:
        self._step(self._undo, self._redo, "undo")

    def redo(self) -> None:
        self._step(self._redo, self._undo, "redo")

    # What others have changed

    def _why_outdated(self) -> Caveats:
        task = self._checking
        if task is None or not task.future.done():
            return ()
        if not (causes := task.future.result()):
            self._checking = None
        return causes

    def has_news(self) -> bool:
        if self.context.edited.in_memory:
            return False
        if self._can_be_checked and self._checking is None and time.monotonic() > self._next_check:
            self._checking = Task(self._outdating)
        return self._stamp != self._stamp_now() or bool(self._why_outdated())

    def catch_up(self) -> list[Note]:
        self._take_result()
        was_readable, self._is_readable, self._stamp = self._is_readable, True, self._stamp_now()
        try:
            text = self.context.edited.read(self.path)
        except (InputError, OSError) as error:
            self.stop()
            self.failure, self._is_readable = explain(error), False
            return []
        if text != self._text:
            self._undo, self._redo = [*self._undo, self._text], []
            self._adopt(text)
            return [Note(f"{self.path.name} was changed elsewhere, and is read anew.", "warning")]
        if not was_readable:  # an editor may remove a file while it saves it
            self._adopt(text)
        elif causes := self._why_outdated():
            self.recalculate()
            return [Note(f"{causes[0]} It is calculated anew.", "warning")]
        return []
