"""Which of the four inputs of a calculation are loaded."""

from collections.abc import Callable
from typing import Any

from life2_tui.dialogue.operator import Readiness
from life2_tui.engine.annual import matched_weights
from life2_tui.engine.errors import InputError
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import Kind
from life2_tui.workspace.store import Unreadable
from life2_tui.workspace.workspace import Workspace

STRESS_KINDS: tuple[Kind[Any], ...] = (kinds.OPERATIONAL, kinds.BUFFETING, kinds.START_STOP)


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


def needs_inputs(*materials: Kind[Any]) -> Callable[[Workspace], str]:
    """For an entry that calculates: the reason why it cannot yet."""

    def reason(workspace: Workspace) -> str:
        material = " or ".join("da/dn" if kind is kinds.FRACTURE else "S-n" for kind in materials)
        names = "wind", material and f"{material} data", "stresses", "operation"
        states = zip(names, readiness(workspace, *materials), strict=True)
        if missing := [name for name, state in states if name and not state.loaded]:
            return f"needs {', '.join(missing)}"
        try:
            loaded = (workspace.current(kind) for kind in (kinds.OPERATION, *STRESS_KINDS[1:]))
            contents: list[Any] = [data and data.content for data in loaded]
            matched_weights(*contents)
        except InputError as error:
            return (
                f"{error}; edit them in Main Menu 4"
                if not isinstance(error, Unreadable)
                else str(error)
            )
        return ""

    return reason
