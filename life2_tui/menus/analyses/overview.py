"""The workspace's analyses with their last results, and whether these still hold."""

import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis import Analysis
from life2_tui.analysis.results.standing import out_of_date, outdating
from life2_tui.base.caveats import Caveats
from life2_tui.base.errors import InputError, explain
from life2_tui.dialogue.board import Job
from life2_tui.dialogue.talk import AppContext
from life2_tui.jobs.task import Control, Task
from life2_tui.menus.analyses.files import as_answer, next_check
from life2_tui.reports.render.model import Report
from life2_tui.workspace.analyses import Known, KnownAnalyses
from life2_tui.workspace.workspace import Workspace

_MEMORY = "overview"

_Checks = dict[tuple[Path, float], Caveats]


class Listed(NamedTuple):
    """`answer` names its file to a question. `outdated` is None until it has been checked."""

    known: Known
    name: str
    answer: str
    outdated: Caveats | None

    @property
    def columns(self) -> str:
        """Its life, its verdict, and whether they hold."""
        if (last := self.known.last) is None:
            return f"{'':>17}  {'':<9}  {'not run':<11}"
        state = "OUT OF DATE" if self.outdated else ""
        if self.outdated is None:
            state = "checking…"
        return f"{last.life:>17}  {last.verdict:<9}  {state:<11}"

    @property
    def report(self) -> Report:
        if (last := self.known.last) is None:
            return Report(self.name, blocks=[f"{self.answer} has not been run here."])
        blocks = [f"{self.answer}, as it was run on {last.date}."]
        return Report(self.name, last.headline, blocks, (*(self.outdated or ()), *last.caveats))


def _check(known: Known, workspace: Workspace) -> Caveats:
    if known.last is None:
        return ()
    try:
        analysis = Analysis.from_file(known.path)
    except (InputError, OSError) as error:
        return (out_of_date(f"{explain(error)}."),)
    return outdating(known.last.inputs, analysis, workspace)


class Overview:
    """The checks run in the background, so that no number of files can hold up a menu."""

    def __init__(self, context: AppContext) -> None:
        self._context = context
        self._known: list[Known] = []
        self._checks: _Checks = {}
        self._checking: Task[_Checks] | None = None
        self._next_check = 0.0

    @classmethod
    def of(cls, context: AppContext) -> "Overview":
        """The Main Menu and the list of analyses share one."""
        overview: Overview = context.memory.setdefault(_MEMORY, cls(context))
        return overview

    def _check_all(self, every: list[Known], control: Control) -> _Checks:
        # With a workspace of its own, so that what it reads does not enter the session.
        workspace, began, checks = Workspace(self._context.workspace.root), time.monotonic(), {}
        for done, known in enumerate(every):
            control.step(done / len(every))
            checks[known.path, known.used] = _check(known, workspace)
        self._next_check = next_check(began)
        return checks

    @property
    def is_due(self) -> bool:
        """A replay checks nothing, since its analyses are not on the disk."""
        if self._checking is not None or self._context.workspace.scratch:
            return False
        has_results = [known for known in self._known if known.last]
        unchecked = any((known.path, known.used) not in self._checks for known in has_results)
        return unchecked or (bool(has_results) and time.monotonic() > self._next_check)

    def catch_up(self) -> None:
        if self._checking is not None and self._checking.future.done():
            self._checks, self._checking = self._checking.future.result(), None
        self._known = known = KnownAnalyses(self._context.workspace).all()
        if self.is_due:
            self._checking = Task(lambda control: self._check_all(known, control))

    @property
    def jobs(self) -> list[Job]:
        return [] if self._checking is None else [Job("Checking the analyses", self._checking)]

    def stop(self) -> None:
        if self._checking is not None:
            self._checking.cancel()
        self._checking = None

    @property
    def listed(self) -> list[Listed]:
        stems, listed = Counter(known.path.stem for known in self._known), []
        unchecked = () if self._context.workspace.scratch else None
        for known in self._known:
            path = known.path
            name = path.stem if stems[path.stem] == 1 else f"{path.parent.name}/{path.stem}"
            outdated = self._checks.get((path, known.used), unchecked)
            listed.append(Listed(known, name, as_answer(self._context, path), outdated))
        return listed
