"""The analyses that a workspace knows, with the last result of each, and those that were deleted.

An analysis is its user's file and may lie anywhere. The workspace keeps only a record of it.
"""

import hashlib
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from life2_tui.base.caveats import Caveats
from life2_tui.base.frozen import Frozen
from life2_tui.files.names import way_to
from life2_tui.workspace import documents
from life2_tui.workspace.sources import FileRecord
from life2_tui.workspace.store import Unreadable
from life2_tui.workspace.workspace import UNDO_DEPTH, Workspace

_KNOWN, _DELETED = "analyses/known", "analyses/deleted"


class Inputs(Frozen):
    """What a result was made from. Names lead from the folder of the analysis's file.

    `text` is a digest of that file, and `library` one of the data sets that it names.
    """

    text: str
    library: str
    runs: tuple[str, ...]
    files: tuple[FileRecord, ...]


class LastResult(Frozen):
    """`life` is the answer in a few words, and `headline` in a sentence."""

    life: str
    verdict: str
    headline: str
    date: str
    caveats: Caveats
    inputs: Inputs


class _Record(Frozen):
    """`name` leads from the folder that holds the workspace. One that was deleted has its text."""

    name: str
    used: float
    last: LastResult | None = None
    text: str | None = None


class Known(NamedTuple):
    """An analysis, when it was `used` last in seconds since 1970, and its `last` result."""

    path: Path
    used: float
    last: LastResult | None


class Deleted(NamedTuple):
    key: str
    known: Known
    text: str


def _from_text(text: str) -> _Record:
    return _Record.model_validate(documents.from_text(text))


class KnownAnalyses:
    """Those that were opened or run with `workspace`, and those in its folder `analyses`."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._store = workspace, workspace.store

    def _name(self, path: Path) -> str:
        """A link is known by its own place, where its paths start."""
        folder = way_to(path.parent, self._workspace.folder)
        return (Path(folder) / path.name).as_posix()

    def _key(self, path: Path) -> str:
        name = self._name(path).encode(errors="backslashreplace")
        return f"{_KNOWN}/{hashlib.sha256(name).hexdigest()[:24]}"

    def _known(self, record: _Record) -> Known:
        path = self._workspace.folder / record.name
        return Known(path.parent.resolve() / path.name, record.used, record.last)

    def _write(self, key: str, record: _Record) -> None:
        text = documents.to_text(record.model_dump(mode="json", exclude_none=True))
        # A stray byte in a name becomes an escape of JSON, so that its file is found again.
        self._store.write(key, text.encode(errors="backslashreplace").decode())

    def _records(self, folder: str) -> dict[str, _Record]:
        records = {}
        for key in self._store.keys(folder):
            with suppress(Unreadable):
                if (record := self._store.read(key, _from_text, used=False)) is not None:
                    records[key] = record
        return records

    def all(self) -> list[Known]:
        """The one that was used last comes first."""
        by_path = {known.path: known for known in map(self._known, self._records(_KNOWN).values())}
        for path in self._workspace.analyses.resolve().glob("*.toml"):
            with suppress(OSError):
                by_path.setdefault(path, Known(path, path.stat().st_mtime, None))
        return sorted(by_path.values(), key=lambda known: -known.used)

    def using(self, run: Path) -> Known | None:
        """The latest whose last result took in this load file."""
        for known in self.all():
            if known.last and way_to(run, known.path.parent) in known.last.inputs.runs:
                return known
        return None

    def note(self, path: Path, last: LastResult | None = None) -> None:
        """It was used just now. Without `last` it keeps the result that it had."""
        key = self._key(path)
        before = self._store.read(key, _from_text, used=False)
        if last is None and before is not None:
            last = before.last
        self._write(key, _Record(name=self._name(path), used=time.time(), last=last))

    def forget(self, path: Path) -> None:
        self._store.remove(self._key(path))

    def keep_deleted(self, path: Path, text: str) -> None:
        """Keep the `text` of an analysis before its file is removed."""
        with self._store.locked():
            keys = self._store.keys(_DELETED)
            stems = (key.rpartition("/")[2] for key in keys)
            number = 1 + max((int(stem) for stem in stems if stem.isdigit()), default=0)
            before = self._records(_KNOWN).get(self._key(path))
            record = _Record(name=self._name(path), used=time.time(), last=before and before.last)
            self._write(f"{_DELETED}/{number:08d}", record.replace(text=text))
            for key in keys[:-UNDO_DEPTH]:
                self._store.remove(key)

    def latest_deleted(self) -> Deleted | None:
        for key, record in reversed(self._records(_DELETED).items()):
            self._store.read(key, _from_text)  # a session needs it
            return Deleted(key, self._known(record), record.text or "")
        return None

    def restored(self, deleted: Deleted, path: Path) -> None:
        """Its text is back, at `path`."""
        self.note(path, deleted.known.last)
        self._store.remove(deleted.key)
