"""A folder of text documents that several programs can share."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from pydantic import ValidationError

from life2_tui.base.errors import InputError, explain
from life2_tui.base.writing import write_atomically

if TYPE_CHECKING:
    from filelock import BaseFileLock

T = TypeVar("T")

MAX_DOCUMENT_BYTES = 2**29
_LOCK_SECONDS = 20
_KEY = re.compile(r"[a-z0-9%_-]{1,200}(/[a-z0-9%_-]{1,200}){0,2}")


class Unreadable(InputError):
    """A damaged or newer file. It is never overwritten or removed."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path} cannot be opened and is left as it is: {cause}")


class Changed(NamedTuple):
    """The text of a document before and after another program changed it. None if it is absent."""

    key: str
    before: str | None
    text: str | None


class Store:
    """Documents under keys like "library/wind/site". The folder is made at the first write.

    `originals` has each document that was read as it stood before this program changed it, which
    is what a session needs to start from. A document that is `held` stays as this program knows
    it until `catch_up`, so that no other program can change it unannounced.
    """

    def __init__(self, root: Path) -> None:
        self.root = root
        self.originals: dict[str, str] = {}
        self._written: set[str] = set()
        self.held: dict[str, str | None] = {}
        self._parsed: dict[str, tuple[str, Any]] = {}

    @property
    def used(self) -> list[str]:
        """The keys that this program has read for their contents, or written."""
        return sorted({*self.originals, *self._written})

    def path(self, key: str) -> Path:
        if not _KEY.fullmatch(key):
            raise InputError(f"{key!r} is no place in a workspace")
        return self.root / f"{key}.json"

    def keys(self, folder: str) -> list[str]:
        keys = (f"{folder}/{path.stem}" for path in (self.root / folder).glob("*.json"))
        return sorted(key for key in keys if _KEY.fullmatch(key))

    def text(self, key: str) -> str | None:
        path = self.path(key)
        try:
            if path.stat().st_size > MAX_DOCUMENT_BYTES:
                raise Unreadable(path, f"it is larger than {MAX_DOCUMENT_BYTES >> 20} MiB")
            return path.read_text(encoding="utf-8-sig")
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            raise Unreadable(path, error.strerror or "it cannot be read") from None
        except UnicodeDecodeError:
            raise Unreadable(path, "it is damaged (it is not UTF-8 text)") from None

    def read(self, key: str, parse: Callable[[str], T], used: bool = True) -> T | None:
        """The parsed document, or None. One that is only listed is not `used`."""
        text = self.held[key] if key in self.held else self.text(key)
        return self.parsed(key, text, parse, used)

    def parsed(self, key: str, text: str | None, parse: Callable[[str], T], used: bool) -> T | None:
        if text is None:
            return None
        if key not in self._parsed or self._parsed[key][0] != text:
            try:
                self._parsed[key] = text, parse(text)
            except (InputError, ValidationError) as error:
                raise Unreadable(self.path(key), explain(error)) from None
        if used and key not in self._written:
            self.originals.setdefault(key, text)
        return cast(T, self._parsed[key][1])

    def write(self, key: str, text: str) -> None:
        path = self.path(key)
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text.encode(errors="replace"))
        self._wrote(key, text.encode(errors="replace").decode())

    def remove(self, key: str) -> None:
        self.path(key).unlink(missing_ok=True)
        self._wrote(key, None)

    def _wrote(self, key: str, text: str | None) -> None:
        self._written.add(key)
        if key in self.held:
            self.held[key] = text

    def catch_up(self, keys: Iterable[str]) -> list[Changed]:
        """Hold the documents `keys` as they are now, and return those that others have changed."""
        changes = []
        for key in keys:
            try:
                text = self.text(key)
            except Unreadable:
                self.held.pop(key, None)  # so that whoever reads it is told why it cannot be
                continue
            if (before := self.held.get(key, text)) != text:
                changes.append(Changed(key, before, text))
                if before is not None and key not in self._written:
                    self.originals.setdefault(key, before)
                self._written.add(key)
            self.held[key] = text
        return changes

    @cached_property
    def _lock(self) -> "BaseFileLock":
        from filelock import FileLock

        return FileLock(self.root / ".lock", timeout=_LOCK_SECONDS)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keeps other programs out during a change of several files. It can be nested."""
        self.root.mkdir(parents=True, exist_ok=True)
        try:
            self._lock.acquire()
        except TimeoutError:
            raise InputError(f"another program keeps {self.root} locked; try again") from None
        try:
            yield
        finally:
            self._lock.release()
