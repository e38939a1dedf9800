"""Stepping through a session in a real front end, and taking over from it."""

import shutil
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from life2_tui.base.errors import InputError
from life2_tui.dialogue.board import Exhibit
from life2_tui.dialogue.grids import to_cells
from life2_tui.dialogue.menu import Menu
from life2_tui.dialogue.operator import Back, Jump, Leave, Operator, Turn, Watch
from life2_tui.dialogue.places import Places
from life2_tui.dialogue.questions import Question
from life2_tui.dialogue.runner import MenuRunner
from life2_tui.recording.replay import Replayer, scratch_context
from life2_tui.recording.session_file import Reply, Session
from life2_tui.reports.render.model import Note

_BANNER = "Replay, {} steps left: Enter takes the recorded answer, any other takes over."


def _filled_cells(table: str) -> list[list[str]]:
    return [list(filter(None, row)) for row in to_cells(table)]


def _same(turn: Turn, answer: str, recorded: str) -> bool:
    if turn.question.form != "table":
        return answer.strip() in ("", recorded)
    try:
        return _filled_cells(answer) == _filled_cells(recorded)
    except InputError:
        return False


class Watcher:
    """Offers each recorded answer to the user of `screen`, until they give another."""

    def __init__(self, session: Session, screen: Operator, scratch: Path, places: Places) -> None:
        self._replayer, self._screen, self._places = Replayer(session), screen, places
        self._session_folder = session.path.parent
        self.context = scratch_context(session, self, scratch, kept=True)
        self._replayer.context = self.context
        self.following, self.taken_over = True, False
        self._told = 0

    def _hand_over(self, reason: str) -> None:
        self.following = False
        self.context.places = replace(self._places, also=self._session_folder)
        self._screen.announce(
            f"{reason} You are in a scratch workspace; 9 in its Main Menu leaves it."
        )

    def _recorded(self, turn: Turn) -> str | None:
        try:
            return self._replayer.ask(turn) or turn.question.default or ""
        except Leave:
            self._replayer.finish()
            return None
        finally:
            failures = self._replayer.outcome.failures
            for failure in failures[self._told :]:
                self._screen.announce(f"Mismatch: {failure}")
            self._told = len(failures)

    def ask(self, turn: Turn) -> str:
        # The user decides whether to leave, so that a session's last 9 does not end the watch.
        recorded = self._recorded(turn) if self.following else None
        if self.following and (recorded is None or (turn.question.id, recorded) == ("main", "9")):
            recorded = None
            outcome = self._replayer.outcome
            verdict = f"{len(outcome.failures)} mismatch(es)" if outcome.failures else "all match"
            self._hand_over(
                f"The session has ended, with {outcome.checked} results checked: {verdict}."
            )
        if recorded is None:
            scene = replace(turn.scene, banner="Scratch workspace")
            answer = self._screen.ask(replace(turn, scene=scene))
            self.taken_over |= turn.question.form != "menu"
            return answer
        banner = _BANNER.format(sum(isinstance(step, Reply) for step in self._replayer.steps))
        offered = replace(turn, typed=recorded, scene=replace(turn.scene, banner=banner, live=None))
        try:
            answer = self._screen.ask(offered)
        except (Back, Jump):
            self._hand_over("You have taken over.")
            raise
        if not turn.question.recorded or _same(turn, answer, recorded):
            return recorded
        self._hand_over("You have taken over.")
        self.taken_over = True
        return answer

    def skips(self, question: Question[Any]) -> bool:
        return (self._replayer if self.following else self._screen).skips(question)

    def show(self, exhibit: Exhibit) -> None:
        if self.following:
            self._replayer.show(exhibit)
        self._screen.show(exhibit)

    def watch(self, watch: Watch) -> None:
        self._screen.watch(watch)

    def announce(self, text: str) -> None:
        self._screen.announce(text)


def watch_session(session: Session, main: Menu, screen: Operator, places: Places) -> Note:
    """The scratch workspace is kept if the user has worked in it. The note says which."""
    scratch, watcher = Path(tempfile.mkdtemp(prefix="life2-")), None
    try:
        watcher = Watcher(session, screen, scratch, places)
        MenuRunner(watcher.context, main).run()
    finally:
        kept = watcher is not None and watcher.taken_over and (scratch / "workspace").exists()
        if not kept:
            shutil.rmtree(scratch, ignore_errors=True)
    where = f"Your work is in a temporary folder: life2 --workspace {scratch / 'workspace'}"
    return Note(where if kept else "The replay is over. Your own workspace was not changed.")
