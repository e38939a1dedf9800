"""Why a menu entry cannot run yet."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from life2_tui.base.errors import InputError
from life2_tui.dialogue.readiness import readiness
from life2_tui.engine.life.annual import matched_weights
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, Kind
from life2_tui.workspace.store import Unreadable
from life2_tui.workspace.workspace import Workspace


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
        except Unreadable as error:
            return str(error)
        except InputError as error:
            return f"{error}; edit them in Main Menu 4"
        return ""

    return reason


def needs_wind(workspace: Workspace) -> str:
    with suppress(InputError):
        if workspace.current(kinds.WIND):
            return ""
    return "needs wind (Main Menu 1)"
