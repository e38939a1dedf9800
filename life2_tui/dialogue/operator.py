"""What a front end must do. The Textual app, the plain prompt and the replayer each do it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from life2_tui.charts.model import Plot
from life2_tui.dialogue.board import Board, Exhibit, Live
from life2_tui.dialogue.questions import Question
from life2_tui.files.options import split_flags
from life2_tui.jobs.task import Task
from life2_tui.workspace.kinds import DataSet, Kind

Route = tuple[str, ...]  # the answers that lead from the Main Menu to an entry


class Back(Exception):
    """Go back one question, or cancel the running job. `typed` is kept for a return."""

    def __init__(self, typed: str = "") -> None:
        self.typed = typed


class Leave(Exception):
    """End the program: the input has run out, or the user quits."""


class Jump(Exception):
    """Drop the running flow and go to another place in the menus."""

    def __init__(self, route: Route) -> None:
        self.route = route


class Refresh(Exception):
    """Put the menu again, since what it shows is outdated."""


class Detach(Exception):
    """Leave the job running and return to the menus."""


@dataclass(frozen=True)
class Answer:
    """`named` are the input paths or patterns in it, and `files` those files with checksums.

    `worked_out` is its value, if it was arithmetic or a range.
    """

    question: Question[Any]
    text: str
    named: tuple[Path, ...] = ()
    files: tuple[tuple[Path, str], ...] = ()
    worked_out: str = ""

    @property
    def flags(self) -> str:
        """The reading options that follow the names."""
        flags = split_flags(self.text)[1]
        return "" if any(flags.strip("\"'") in str(path) for path in self.named) else flags


class Readiness(NamedTuple):
    """One of the four inputs of a calculation, and the data sets that are loaded for it."""

    name: str
    loaded: Mapping[Kind[Any], DataSet[Any]]

    @property
    def titles(self) -> str:
        return " + ".join(data.title or kind.label for kind, data in self.loaded.items())


@dataclass(frozen=True)
class Scene:
    """Where the user is. `history` holds the running flow's answers and what it has shown.

    A `banner` says that this is not the user's own workspace, as when a session is watched.
    `background` has the jobs that were left running. A `closed` flow has made its changes.
    `board` is that of the menu, also during its flows. A menu that is `live` can be outdated.
    """

    trail: Sequence[str]
    readiness: Sequence[Readiness]
    history: Sequence[Answer | Exhibit]
    banner: str = ""
    background: Sequence["Watch"] = ()
    closed: bool = False
    board: Board | None = None
    live: Live | None = None


@dataclass(frozen=True)
class Turn:
    """A question to put. `typed` is an answer to offer, and `problem` what was wrong with it.

    `earlier` are the answers that it got at other times, the latest first.
    """

    scene: Scene
    question: Question[Any]
    typed: str = ""
    problem: Exception | None = None
    earlier: Sequence[str] = ()


@dataclass(frozen=True)
class Watch:
    """A running job. One that is `steerable` can pause, stop early and run in the background."""

    scene: Scene
    title: str
    task: Task[Any]
    steerable: bool = False
    preview: Callable[[Any], Plot] | None = None


class Operator(Protocol):
    def ask(self, turn: Turn) -> str:
        """The text of an answer. May raise Back, Jump or Leave, and at a live menu Refresh."""

    def skips(self, question: Question[Any]) -> bool:
        """Whether a question that is `only` for some is not for this operator."""

    def show(self, exhibit: Exhibit) -> None:
        """Present a note, a report or a plot. It is also in the history of the scenes to come."""

    def watch(self, watch: Watch) -> None:
        """Return when the job has ended. May raise Back, Detach, Jump or Leave."""

    def announce(self, text: str) -> None:
        """Tell of a job that ended in the background. Called from that job's thread."""


def await_jobs(operator: Operator, scene: Scene) -> None:
    """For an operator that cannot redraw: put a menu only once its jobs have ended."""
    if scene.live is not None and scene.live.jobs:
        for title, task in scene.live.jobs:
            operator.watch(Watch(scene, title, task))
        raise Refresh
