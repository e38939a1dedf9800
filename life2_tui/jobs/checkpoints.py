"""Checkpoint files, from which an interrupted synthesis goes on."""

import hashlib
import json
from contextlib import suppress
from typing import Any

from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.engine.synthesis.plan import SynthesisState
from life2_tui.workspace import documents
from life2_tui.workspace.store import Unreadable
from life2_tui.workspace.workspace import Workspace


class Origin(Frozen):
    """The way through the menus, the answers given, the files' checksums, and the settings."""

    route: tuple[str, ...] = ()
    answers: tuple[tuple[str, str], ...] = ()
    files: dict[str, str] = {}  # noqa: RUF012 (pydantic copies a default)
    settings: dict[str, float] = {}  # noqa: RUF012


class Checkpoint(Frozen):
    title: str
    records: int
    origin: Origin
    state: SynthesisState


def _digest(fields: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()


def _parse(text: str) -> Checkpoint:
    fields = documents.from_text(text)
    # A wrong digit would still be valid JSON, and would then change a result unseen.
    if fields.pop("checksum", None) != _digest(fields):
        raise InputError("it is damaged (its checksum does not match)")
    return Checkpoint.model_validate(fields)


def _key(fingerprint: str) -> str:
    return f"checkpoints/{fingerprint[:32]}"


class Checkpoints:
    def __init__(self, workspace: Workspace) -> None:
        self._store = workspace.store

    def load(self, fingerprint: str) -> Checkpoint | None:
        return self._store.read(_key(fingerprint), _parse, used=False)

    def save(self, checkpoint: Checkpoint) -> None:
        fields = checkpoint.model_dump(mode="json")
        text = documents.to_text({**fields, "checksum": _digest(fields)})
        self._store.write(_key(checkpoint.state.fingerprint), text)

    def remove(self, fingerprint: str) -> None:
        """One that cannot be read stays, like any damaged file."""
        with suppress(OSError, Unreadable):
            if self.load(fingerprint) is not None:
                self._store.remove(_key(fingerprint))

    def unfinished(self) -> tuple[list[Checkpoint], list[str]]:
        """The checkpoints, and a message for each one that cannot be used."""
        checkpoints, problems = [], []
        for key in self._store.keys("checkpoints"):
            try:
                checkpoints.append(self._store.read(key, _parse, used=False))
            except Unreadable as error:
                problems.append(f"A synthesis cannot be resumed. {error}. It is safe to delete.")
        return [checkpoint for checkpoint in checkpoints if checkpoint], problems
