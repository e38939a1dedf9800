"""The command palette's way to every entry of every menu."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from rich.text import Text
from textual.command import DiscoveryHit, Hit, Hits, Provider

from life2_tui.dialogue.operator import Route
from life2_tui.menus.analyses.menu import OPEN
from life2_tui.menus.main import MAIN
from life2_tui.workspace.analyses import KnownAnalyses


class _Destination(NamedTuple):
    label: str
    where: str
    words: str
    route: Route


def _fit(words: Sequence[str], destination: _Destination) -> float:
    """From 0 to 1. A whole word counts more than a part, so that DEL does not lead to Delete."""
    whole = re.findall(r"\w+", f"{destination.label} {destination.words}".lower())
    label = destination.label.lower()
    return sum((word in whole) * 0.7 + (word in label) * 0.3 for word in words) / max(len(words), 1)


class MenuCommands(Provider):
    def _destinations(self) -> Iterator[_Destination]:
        app: Any = self.app
        yield _Destination("Main Menu", "", "", ())
        for path, _, last in KnownAnalyses(app.workspace).all():
            where = f"Analysis, last run on {last.date}" if last else "Analysis"
            words = f"{last.headline if last else ''} analysis edit wall DEL"
            yield _Destination(f"Open {path.name}", where, words, (f"{OPEN} {path}",))
        names: dict[tuple[str, ...], str] = {}
        for route, menu, entry in MAIN.walk():
            names[route[:-1]] = menu.name
            where = " › ".join(names[route[:depth]] for depth in range(1, len(route)))
            label = f"{entry.label}: {menu.name}" if entry.hotkey else entry.label
            yield _Destination(label, f"{' '.join(route)}   {where}", entry.words, route)

    def _go(self, destination: _Destination) -> Callable[[], None]:
        app: Any = self.app
        return partial(app.jump, destination.route)

    async def discover(self) -> Hits:
        for place in self._destinations():
            yield DiscoveryHit(Text(place.label), self._go(place), place.label, place.where)

    async def search(self, query: str) -> Hits:
        words = query.lower().split()
        for rank, place in enumerate(self._destinations()):
            if all(word in f"{place.label} {place.where} {place.words}".lower() for word in words):
                text = Text(place.label)
                text.highlight_words(words, "bold underline", case_sensitive=False)
                score = 0.5 + 0.49 * _fit(words, place) - rank * 1e-5
                yield Hit(score, text, self._go(place), place.label, place.where)
