"""Menus as data: entries that lead to a flow or to another menu."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from life2_tui.dialogue.board import MenuState
from life2_tui.dialogue.operator import Route
from life2_tui.dialogue.questions import OPTION_PROMPT
from life2_tui.dialogue.talk import AppContext, Talk
from life2_tui.workspace.workspace import Workspace

BACK = "9"

# A flow may end by opening a menu on what it has made.
Flow = Callable[[Talk], "Menu | None"]


@dataclass(frozen=True)
class Entry:
    """Sessions know an entry by its `key`, so that never changes.

    A key is a number, or else a letter or a word, after which the first answer of the flow may
    follow. `blocked` gives the reason why it cannot run now, or nothing. The palette also finds it
    by its `words`. On a board it has a `hotkey`, which the footer names last if it is `spare`. Of
    several `moves` in a row only the last counts.
    """

    key: int | str
    label: str
    target: "Menu | Flow"
    blocked: Callable[[Workspace], str] = lambda workspace: ""
    words: str = ""
    hotkey: str = ""
    spare: bool = False
    moves: bool = False

    def is_called(self, word: str) -> bool:
        """At the plain prompt a hotkey is typed like any answer."""
        return word.lower() == str(self.key).lower() or (len(word) == 1 and word == self.hotkey)


@dataclass(frozen=True)
class Menu:
    """`back` labels entry 9, which `leaves` that many menus.

    A `passing` menu is left once a flow from it has finished. `state` is called when it opens.
    """

    id: str
    title: str
    help: str
    entries: Sequence[Entry]
    back: str
    intro: Callable[[Workspace], str] | str = ""
    passing: bool = False
    leaves: int = 1
    prompt: str = OPTION_PROMPT
    state: Callable[[AppContext], MenuState] = lambda context: MenuState()

    @property
    def name(self) -> str:
        return self.title.removesuffix(" Menu")

    def walk(self, route: Route = ()) -> Iterator[tuple[Route, "Menu", Entry]]:
        """Every entry at or below this menu, with the answers that reach it."""
        for entry in self.entries:
            yield (*route, str(entry.key)), self, entry
            if isinstance(entry.target, Menu):
                yield from entry.target.walk((*route, str(entry.key)))
