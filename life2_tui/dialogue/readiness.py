"""Which of the four inputs of a calculation are loaded."""

from contextlib import suppress
from typing import Any

from life2_tui.dialogue.operator import Readiness
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet, Kind
from life2_tui.workspace.store import Unreadable
from life2_tui.workspace.workspace import Workspace


def _loaded(workspace: Workspace, *wanted: Kind[Any]) -> dict[Kind[Any], DataSet[Any]]:
    loaded = {}
    for kind in wanted:
        with suppress(Unreadable):
            if (data := workspace.current(kind)) is not None:
                loaded[kind] = data
    return loaded


def readiness(workspace: Workspace, *materials: Kind[Any]) -> list[Readiness]:
    """In the order of the Main Menu. Any material counts, unless `materials` says which."""
    return [
        Readiness("Wind", _loaded(workspace, kinds.WIND)),
        Readiness("Material", _loaded(workspace, *(materials or kinds.MATERIALS))),
        Readiness("Stresses", _loaded(workspace, *STRESS_KINDS)),
        Readiness("Operation", _loaded(workspace, kinds.OPERATION)),
    ]
