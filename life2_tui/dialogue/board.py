"""Menus that show more than their entries: lists to move in, beside a result that follows them.

They are menus all the same. A key or a move of the cursor is an answer that picks an entry, so
they work at the plain prompt, and they record and replay.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from life2_tui.charts.model import Plot
from life2_tui.dialogue.questions import Option
from life2_tui.jobs.task import Task
from life2_tui.reports.render.model import Note, Report

Exhibit = Note | Report | Plot


class ListRow(NamedTuple):
    """A line of a list. One without `answers` is a heading.

    `answers` has, by the key of an entry, what this row answers to its first question. Enter takes
    the first of them. A filter also searches its `words`. While the cursor is on it, a line tells
    `about` it, and its own `exhibits` take the place of the board's.
    """

    label: str
    value: str = ""
    answers: Mapping[str, str] = {}
    words: str = ""
    about: str = ""
    marked: bool = False
    exhibits: Sequence[Exhibit] = ()

    @property
    def answer(self) -> str:
        """What Enter gives."""
        return " ".join(next(iter(self.answers.items()), ()))


class Listing(NamedTuple):
    """If it has a `current` answer, that is where its cursor stands, and every move is answered.

    The rows of a `form` are short, and typing a number on one begins to edit it. The key that
    leads to the list goes by its `name`.
    """

    title: str
    rows: Sequence[ListRow]
    current: str | None = None
    form: bool = False
    name: str = ""


@dataclass(frozen=True)
class Board:
    """The `listings`, and beside or below them the `exhibits` under their `heading`.

    `owner` is the same for all boards of one open menu. Exhibits that are `old` stand only until
    a job has made the new ones.
    """

    owner: "MenuState"
    listings: Sequence[Listing]
    heading: str = ""
    exhibits: Sequence[Exhibit] = ()
    old: bool = False

    @property
    def results(self) -> list[Report]:
        reports = [exhibit for exhibit in self.exhibits if isinstance(exhibit, Report)]
        return [] if self.old else reports


class Job(NamedTuple):
    title: str
    task: Task[Any]


class Live(NamedTuple):
    """What can outdate a menu while it waits: its `jobs`, and whatever `has_news` looks at."""

    jobs: Sequence[Job]
    has_news: Callable[[], bool]

    @property
    def is_outdated(self) -> bool:
        return any(job.task.future.done() for job in self.jobs) or self.has_news()


class MenuState:
    """The part of an open menu that changes. That of a plain menu has nothing to add."""

    def catch_up(self) -> list[Note]:
        """Take in the jobs that have ended and what others have changed, and tell of it."""
        return []

    def jobs(self) -> list[Job]:
        """Those that `catch_up` has not taken in yet."""
        return []

    def has_news(self) -> bool:
        """Whether it should be shown anew. It is asked many times a second, so it must be quick."""
        return False

    def board(self) -> Board | None:
        return None

    def shortcuts(self) -> dict[Option, list[str]]:
        """More options, each with the answers that it stands for: an entry's key, and so on."""
        return {}

    def spelled_out(self, answer: str) -> list[str] | None:
        """The answers that one in a short form stands for, if it is in such a form."""
        return None

    def close(self) -> None:
        """The menu is left."""
