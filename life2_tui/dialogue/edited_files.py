"""Text files that the menus change in place, which is what they do with analyses.

A checksum would not bring such a file back, so a session holds its text wherever it was new to
the program. In a scratch workspace the texts stay in memory, and no file is touched.
"""

import errno
import os
from collections.abc import Callable
from pathlib import Path

from life2_tui.analysis.spec.document import MAX_BYTES
from life2_tui.files.checksums import checksum
from life2_tui.files.text import read_text, rewrite_text


class EditedFiles:
    """`record` notes a text for the session, and `verify` checks a file against a replayed one."""

    def __init__(
        self,
        in_memory: bool,
        record: Callable[[Path, str], None],
        verify: Callable[[Path, str], None],
    ) -> None:
        self.in_memory, self._record, self._verify = in_memory, record, verify
        self._known: dict[Path, str | None] = {}  # None for one that was removed

    def exists(self, path: Path) -> bool:
        """A replay must not find the files that its own recording has made."""
        if self.in_memory:
            return self._known.get(path.resolve()) is not None
        return os.path.lexists(path)

    def read(self, path: Path) -> str:
        key = path.resolve()
        if self.in_memory and key in self._known:
            if (text := self._known[key]) is None:
                raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
            return text
        self._verify(path, checksum(path))
        text = read_text(path, MAX_BYTES)
        if self._known.get(key) != text:
            self._known[key] = text
            self._record(path, text)
        return text

    def write(self, path: Path, text: str) -> None:
        if not self.in_memory:
            rewrite_text(path, text)
        self._known[path.resolve()] = text

    def remove(self, path: Path) -> None:
        key = path.resolve()
        if not self.in_memory:
            path.unlink()
        self._known[key] = None

    def forget(self, path: Path) -> None:
        """Have its text recorded when it is next read, since a replay cannot know it."""
        if not self.in_memory:
            self._known.pop(path.resolve(), None)
