"""Telling the user what another program has changed in the same workspace."""

from contextlib import suppress

from life2_tui.base.errors import InputError
from life2_tui.workspace import documents
from life2_tui.workspace.kinds import KINDS
from life2_tui.workspace.settings import Settings
from life2_tui.workspace.store import Changed, Unreadable
from life2_tui.workspace.workspace import Workspace

_CALCULATING = ("residue", "oversampling", "stability_slope", "peak_period")


def _settings_news(change: Changed) -> str:
    with suppress(InputError):
        before, now = (
            Settings().model_dump() | (documents.from_text(text) if text else {})
            for text in (change.before, change.text)
        )
        names = [
            f"{name.replace('_', ' ')} is {now[name]}"
            for name in _CALCULATING
            if now[name] != before[name]
        ]
        return f"Another program has changed the settings: {', '.join(names)}." if names else ""
    return "Another program has changed the settings."


def news(change: Changed, workspace: Workspace) -> str:
    """Nothing for a change that no calculation would notice."""
    if change.key == "settings":
        return _settings_news(change)
    kind = next((kind for kind in KINDS if change.key == f"current/{kind.id}"), None)
    if kind is None:
        return ""
    try:
        data = workspace.current(kind)
    except Unreadable as error:
        return str(error)
    if data is None:
        return f"Another program has unloaded the {kind.label}."
    return f'Another program has changed the {kind.label}. Now loaded: "{data.title}".'
