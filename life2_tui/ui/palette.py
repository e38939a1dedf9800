"""The command palette's way to every entry of every menu."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from rich.text import Text
from textual.command import DiscoveryHit, Hit, Hits, Provider

from life2_tui.menus.main import MAIN


class MenuCommands(Provider):
    def _entries(self) -> Iterator[tuple[str, str, Any]]:
        app: Any = self.app
        yield "Main Menu", "", partial(app.jump, ())
        names: dict[tuple[str, ...], str] = {}
        for route, menu, entry in MAIN.walk():
            names[route[:-1]] = menu.name
            where = " › ".join(names[route[:depth]] for depth in range(1, len(route)))
            yield entry.label, f"{' '.join(route)}   {where}", partial(app.jump, route)

    async def discover(self) -> Hits:
        for label, where, go in self._entries():
            yield DiscoveryHit(label, go, help=where)

    async def search(self, query: str) -> Hits:
        words = query.lower().split()
        for rank, (label, where, go) in enumerate(self._entries()):
            if all(word in f"{label} {where}".lower() for word in words):
                text = Text(label)
                text.highlight_words(words, "bold underline", case_sensitive=False)
                in_label = sum(word in label.lower() for word in words) / max(len(words), 1)
                yield Hit(0.5 + 0.49 * in_label - rank * 1e-5, text, go, label, where)
