"""The record of a run, which is a session file as soon as it is written out."""

import os
import time
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from life2_tui.base.writing import write_atomically
from life2_tui.dialogue.board import Exhibit
from life2_tui.dialogue.operator import Answer
from life2_tui.dialogue.places import join_names
from life2_tui.files.names import portable_name
from life2_tui.recording.session_file import (
    OUTSIDE,
    SUFFIX,
    VERSION,
    block_lines,
    expect_line,
    text_lines,
)
from life2_tui.reports.render.model import Report
from life2_tui.workspace.store import Changed
from life2_tui.workspace.workspace import Workspace

KEPT_JOURNALS = 50


class _Text(NamedTuple):
    path: Path
    text: str


def answer_lines(answer: Answer, folder: Path) -> list[str]:
    question, text = answer.question, answer.text
    if question.form == "table":
        return block_lines(question.id, text)
    if answer.named:
        names = join_names([portable_name(path, folder) for path in answer.named])
        text = f"{names} {answer.flags}"
    if question.form == "output":
        text = Path(text).name
    label = next((option.label for option in question.options if option.key == text), "")
    comment = [f"# {label}"] if label and question.form == "menu" and text != "9" else []
    return [*comment, f"{question.id} = {text}".rstrip()]


class Journal:
    """It is kept in the workspace, once that exists, and at `record` if that is given."""

    def __init__(self, workspace: Workspace, record: Path | None = None, kept: bool = True) -> None:
        self._workspace, self._record, self._kept = workspace, record, kept
        self._steps: list[Answer | Changed | _Text | dict[str, float]] = []
        self._files: dict[Path, str] = {}
        self._move: tuple[Hashable, slice] = None, slice(0)  # the latest, and its steps
        name = f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}{SUFFIX}"
        self.path = workspace.root / "journal" / name

    def add(self, history: Iterable[Answer | Exhibit], move: Hashable = None) -> None:
        latest, steps = self._move
        if move is not None and move == latest and steps.stop == len(self._steps):
            del self._steps[steps]
        start = len(self._steps)
        for item in history:
            if isinstance(item, Answer) and item.question.recorded:
                self._steps.append(item)
            elif isinstance(item, Report) and item.figures:
                self._steps.append(dict(item.figures))
        self._move = move, slice(start, len(self._steps))

    def add_files(self, checksums: Mapping[Path, str]) -> None:
        self._files.update(checksums)

    def add_text(self, path: Path, text: str) -> None:
        self._steps.append(_Text(path, text))

    def add_change(self, change: Changed) -> None:
        self._steps.append(change)

    def text(self, folder: Path) -> str:
        """The session so far, for a file in `folder`."""
        files: dict[Path, str] = {}
        for step in self._steps:
            if isinstance(step, Answer):
                files.update(step.files)
        files |= self._files
        lines = [f"life2 session {VERSION}"]
        lines += dict.fromkeys(
            f"file {digest} {portable_name(path, folder)}" for path, digest in files.items()
        )
        for key, document in sorted(self._workspace.store.originals.items()):
            lines += block_lines(f"start {key}", document)
        for step in self._steps:
            if isinstance(step, Answer):
                lines += answer_lines(step, folder)
            elif isinstance(step, _Text):
                lines += text_lines(portable_name(step.path, folder), step.text)
            elif isinstance(step, Changed):
                lines += block_lines(OUTSIDE + step.key, step.text or "")
            else:
                lines += [expect_line(name, value) for name, value in step.items()]
        return "\n".join(lines) + "\n"

    def save(self, path: Path) -> None:
        write_atomically(path, self.text(path.parent).encode(errors="replace"))

    def keep(self) -> None:
        """Write the copy in the workspace, and thin out those of earlier runs."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.save(self.path)
        for old in sorted(self.path.parent.glob(f"*{SUFFIX}"))[:-KEPT_JOURNALS]:
            old.unlink(missing_ok=True)

    def flush(self) -> None:
        """Only a failure to write the file that the user asked for is an error."""
        if self._kept and self._workspace.root.is_dir():
            with suppress(OSError):
                self.keep()
        if self._record is not None:
            self.save(self._record)
