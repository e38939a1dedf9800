"""Earlier answers, kept in the workspace so that each question can offer its own again."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.dialogue.questions import Question
from life2_tui.workspace import documents
from life2_tui.workspace.workspace import Workspace

_KEY = "answers"
_DEPTH = 10  # answers to one question
_LONGEST = 5_000  # characters; a larger table comes from a file


class _Document(Frozen):
    answers: dict[str, list[str]]


def _from_text(text: str) -> dict[str, list[str]]:
    return _Document.model_validate(documents.from_text(text)).answers


class Recall:
    """By the id of their question, the latest first."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._new: dict[str, list[str]] = {}
        self._unsaved = False

    def _read(self) -> dict[str, list[str]]:
        return self._workspace.store.read(_KEY, _from_text, used=False) or {}

    @cached_property
    def _stored(self) -> dict[str, list[str]]:
        with suppress(InputError):
            return self._read()
        return {}

    def _with_new(self, id: str, stored: dict[str, list[str]]) -> list[str]:
        return list(dict.fromkeys([*self._new.get(id, ()), *stored.get(id, ())]))[:_DEPTH]

    def of(self, question: Question[Any]) -> list[str]:
        return self._with_new(question.recall or question.id, self._stored)

    def add(self, question: Question[Any], text: str) -> None:
        if question.recorded and question.form != "menu" and 0 < len(text) <= _LONGEST:
            id = question.recall or question.id
            self._new[id] = [text, *self._with_new(id, {})]
            self._unsaved = True

    def save(self) -> None:
        """They never make a workspace, and a failure to keep them stops nothing."""
        if self._unsaved and self._workspace.root.is_dir():
            with suppress(InputError, OSError):
                stored = self._read()  # with what other programs have added
                answers = stored | {id: self._with_new(id, stored) for id in self._new}
                self._workspace.store.write(_KEY, documents.to_text({"answers": answers}))
            self._unsaved = False
