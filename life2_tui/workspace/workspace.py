"""Current data sets, libraries and undo: one mechanism for every kind."""

import hashlib
import re
import time
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from life2_tui.base.errors import InputError
from life2_tui.base.writing import write_atomically
from life2_tui.workspace import documents
from life2_tui.workspace.kinds import KINDS, Content, DataSet, Kind
from life2_tui.workspace.settings import Settings
from life2_tui.workspace.standards import built_in
from life2_tui.workspace.store import Changed, Store, Unreadable

DEFAULT_FOLDER = "life2-workspace"
MAX_NAME = 64
UNDO_DEPTH = 25  # for each kind, and for its library and its current data set apart

_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_DISCARDED = re.compile(r"trash/(\d+)_(current|library)_(.+)")


def check_name(name: str) -> str:
    name = unicodedata.normalize("NFC", name.strip())
    if not 1 <= len(name) <= MAX_NAME or not name.isprintable():
        raise InputError(f"a name has 1 to {MAX_NAME} printable characters")
    return name


def _file_stem(name: str) -> str:
    """A name is never a path. Letter case is ignored, as on Windows and macOS."""
    folded = check_name(name).casefold()
    stem = re.sub(r"[^a-z0-9_-]", lambda m: "".join(f"%{b:02x}" for b in m[0].encode()), folded)
    if len(stem) > 100:
        return f"{stem[:60]}%%{hashlib.sha256(folded.encode()).hexdigest()[:24]}"
    return f"{stem}%" if _DEVICES.fullmatch(stem) else stem


class Discarded(NamedTuple):
    """A data set that was deleted or replaced, and can be put back."""

    key: str
    kind: Kind[Any]
    from_library: bool
    data: DataSet[Any]


def _settings_from(text: str) -> Settings:
    return Settings.model_validate(documents.from_text(text))


class Workspace:
    """One that is `scratch` is a copy for a replay, far from the files of its data sets."""

    def __init__(self, root: Path, scratch: bool = False) -> None:
        self.root, self.store, self.scratch = root, Store(root), scratch

    @property
    def folder(self) -> Path:
        """Where the names of its data sets' files start from."""
        return self.root.resolve().parent

    @property
    def analyses(self) -> Path:
        """The folder for analysis files."""
        return self.root / "analyses"

    def current(self, kind: Kind[Content]) -> DataSet[Content] | None:
        return self.store.read(f"current/{kind.id}", kind.from_text)

    def set_current(self, kind: Kind[Content], data: DataSet[Content] | None) -> None:
        self._put(kind, f"current/{kind.id}", data)

    def stored(self, kind: Kind[Content], name: str) -> DataSet[Content] | None:
        """The user's own data set of that name, or else the built-in one."""
        data = self.store.read(self._library_key(kind, name), kind.from_text)
        return data or built_in(kind).get(name.strip().casefold())

    def add(self, kind: Kind[Content], name: str, data: DataSet[Content]) -> None:
        self._put(kind, self._library_key(kind, name), replace(data, name=check_name(name)))

    def delete(self, kind: Kind[Content], name: str) -> None:
        self._put(kind, self._library_key(kind, name), None)

    def library_path(self, kind: Kind[Any], name: str) -> Path:
        """Where the library keeps the data set of that name."""
        return self.store.path(self._library_key(kind, name))

    def has_library(self, kind: Kind[Any]) -> bool:
        return bool(self.store.keys(f"library/{kind.id}"))

    def library(self, kind: Kind[Content]) -> tuple[list[DataSet[Content]], list[str]]:
        """The user's own data sets, and a message for each file that cannot be opened."""
        data_sets, problems = [], []
        for key in self.store.keys(f"library/{kind.id}"):
            try:
                data = self.store.read(key, kind.from_text, used=False)
            except Unreadable as error:
                problems.append(str(error))
                continue
            if data is not None:
                # A file that was copied or renamed by hand goes by its file's name.
                named = bool(data.name.strip()) and self._library_key(kind, data.name) == key
                data_sets.append(data if named else replace(data, name=key.rpartition("/")[2]))
        return data_sets, problems

    @staticmethod
    def _library_key(kind: Kind[Any], name: str) -> str:
        return f"library/{kind.id}/{_file_stem(name)}"

    def _put(self, kind: Kind[Content], key: str, data: DataSet[Content] | None) -> None:
        """The old contents are safe in the trash before the new ones replace them."""
        text = None if data is None else kind.to_text(data)
        with self.store.locked():
            old = self.store.text(key)
            self.store.parsed(key, old, kind.from_text, used=False)  # a damaged one must stay
            self.store.read(key, kind.from_text)  # a session needs what was there before
            if old == text:
                if key in self.store.held:
                    self.store.held[key] = text
                return
            place = f"{key.partition('/')[0]}_{kind.id}"
            trash = self._trash()
            if old is not None:
                number = 1 + max((int(match[1]) for match in trash), default=0)
                self.store.write(f"trash/{number:08d}_{place}", old)
            if text is None:
                self.store.remove(key)
            else:
                self.store.write(key, text)
            for match in [m for m in trash if f"{m[2]}_{m[3]}" == place][:-UNDO_DEPTH]:
                self.store.remove(match[0])

    def _trash(self) -> list[re.Match[str]]:
        """The key of each document there, the oldest first, with its number, place and kind."""
        return list(filter(None, map(_DISCARDED.fullmatch, self.store.keys("trash"))))

    def discarded(self) -> list[Discarded]:
        """What can be put back, the latest first."""
        kinds = {kind.id: kind for kind in KINDS}
        discarded = []
        for match in reversed(self._trash()):
            key, kind = match[0], kinds.get(match[3])
            with suppress(Unreadable):
                if kind and (data := self.store.read(key, kind.from_text)):
                    discarded.append(Discarded(key, kind, match[2] == "library", data))
        return discarded

    def restore(self, item: Discarded) -> None:
        """Put it back where it was. What stands there now goes to the trash in its turn."""
        with self.store.locked():
            if item.from_library:
                self.add(item.kind, item.data.name or "restored", item.data)
            else:
                self.set_current(item.kind, item.data)
            self.store.remove(item.key)

    def add_summary(self, calculation: str, lines: Sequence[str]) -> Path:
        """Write the summary of a calculation to a new file, named by the time and `calculation`."""
        folder, stem = self.root / "summaries", time.strftime(f"%Y%m%d-%H%M%S-{calculation}")
        with self.store.locked():
            folder.mkdir(exist_ok=True)
            if earlier := len(list(folder.glob(f"{stem}*"))):
                stem += f"-{earlier + 1}"
            path = folder / f"{stem}.txt"
            write_atomically(path, "".join(f"{line}\n" for line in lines).encode(errors="replace"))
        return path

    def campaigns(self) -> list[Path]:
        """The analysis files of the campaigns that were counted here, the latest last."""
        paths = self.analyses.glob("campaign-*.toml")
        return sorted(paths, key=lambda path: (path.stat().st_mtime_ns, path.name))

    def add_campaign(self, text: str) -> Path:
        """Keep the analysis of a campaign. No file is overwritten, since its user may edit it."""
        data = text.encode(errors="replace")
        with self.store.locked():
            self.analyses.mkdir(exist_ok=True)
            earlier = self.campaigns()
            if same := [path for path in earlier if path.read_bytes() == data]:
                same[-1].touch()
                return same[-1]
            paths = (self.analyses / f"campaign-{n}.toml" for n in count(len(earlier) + 1))
            path = next(path for path in paths if path not in earlier)
            write_atomically(path, data)
        return path

    @property
    def settings(self) -> Settings:
        """The defaults if the file cannot be opened; `problems` then names it."""
        try:
            return self.store.read("settings", _settings_from) or Settings()
        except Unreadable:
            return Settings()

    def change_settings(self, **changes: Any) -> None:
        with self.store.locked():
            text = self.store.text("settings")
            stored = self.store.parsed("settings", text, _settings_from, used=False)
            held, shared = (
                documents.to_text(settings.replace(**changes).model_dump(mode="json"))
                for settings in (self.settings, stored or Settings())
            )
            # What another program has set stays in the file, and is announced by `catch_up`.
            self.store.write("settings", shared)
            if "settings" in self.store.held:
                self.store.held["settings"] = held

    def catch_up(self) -> list[Changed]:
        """Take in what other programs have done to the settings and the data sets in use."""
        keys = ["settings", *(f"current/{kind.id}" for kind in KINDS)]
        keys += [key for key in self.store.used if key.startswith("library/")]
        return self.store.catch_up(keys)

    def problems(self) -> list[str]:
        """A message for the settings and each current data set that cannot be opened."""
        readers: dict[str, Any] = {f"current/{kind.id}": kind.from_text for kind in KINDS}
        problems = []
        for key, parse in {"settings": _settings_from, **readers}.items():
            try:
                self.store.read(key, parse, used=False)
            except Unreadable as error:
                problems.append(str(error))
        return problems
