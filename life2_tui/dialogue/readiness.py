"""Which of the four inputs of a calculation are loaded."""

from typing import Any

from life2_tui.dialogue.operator import Readiness
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, Kind
from life2_tui.workspace.store import Unreadable
from life2_tui.workspace.workspace import Workspace


def _titles(workspace: Workspace, *wanted: Kind[Any]) -> str | None:
    titles = []
    for kind in wanted:
        try:
            if (data := workspace.current(kind)) is not None:
                titles.append(data.title or kind.label)
        except Unreadable:
            continue
    return " + ".join(titles) or None


def readiness(workspace: Workspace, *materials: Kind[Any]) -> list[Readiness]:
    """In the order of the Main Menu. Any material counts, unless `materials` says which."""
    return [
        Readiness("Wind", _titles(workspace, kinds.WIND)),
        Readiness("Material", _titles(workspace, *(materials or kinds.MATERIALS))),
        Readiness("Stresses", _titles(workspace, *STRESS_KINDS)),
        Readiness("Operation", _titles(workspace, kinds.OPERATION)),
    ]
