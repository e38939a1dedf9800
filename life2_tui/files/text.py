"""Bytes to text, whatever encoding and line ends a file was saved with."""

import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import IO

from life2_tui.base.errors import InputError
from life2_tui.base.writing import write_atomically

FilePath = str | PathLike[str]

MAX_TEXT_BYTES = 2**30
NO_TEXT = "this is no text file, or it is damaged"
_BOM = "\ufeff"
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_NARROW = ("utf-8", "cp1252", "latin-1")


class FileError(InputError):
    """A file that cannot be used. It is a kind of `InputError`.

    Attributes
    ----------
    source : the file.
    line : the number of the line, or None if that is not known.
    cause : what is wrong there.
    """

    def __init__(self, source: FilePath, cause: str, line: int | None = None) -> None:
        place = f"{source}, line {line}" if line else source
        super().__init__(f"{place}: {cause}")
        self.source, self.cause, self.line = source, cause, line

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.source, self.cause, self.line)


class GapError(FileError):
    """A missing sample, which the user may choose to skip."""


def file_size(path: Path) -> int:
    """The size of an ordinary file. A folder, a device or a pipe is refused."""
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise FileError(path, "there is no such file") from None
    except OSError as error:
        raise FileError(path, error.strerror or "it cannot be opened") from None
    if not stat.S_ISREG(status.st_mode):
        raise FileError(path, "this is a folder" if path.is_dir() else "this is no ordinary file")
    return status.st_size


def require_size_within(path: Path, limit: int) -> None:
    if (size := file_size(path)) > limit:
        raise FileError(path, f"it has {size / 2**20:,.0f} MiB; the limit is {limit >> 20:,} MiB")


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """A stream of an ordinary file."""
    file_size(path)
    try:
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        raise FileError(path, error.strerror or "it cannot be read") from None


def first_bytes(path: Path) -> bytes:
    """Enough to tell the format."""
    with opened(path) as stream:
        return stream.read(1024)


def wide_encoding(head: bytes) -> str | None:
    """The encoding of a file that starts with `head`, if it is UTF-16 or UTF-32."""
    for encoding in _WIDE:
        if head.startswith(_BOM.encode(encoding)):
            return encoding
    head = head[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode_cell(data: bytes) -> str:
    """Numbers are ASCII in every code page, so a wrong one can only garble a name."""
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return data.decode("latin-1")


def read_text(path: Path, limit: int = MAX_TEXT_BYTES) -> str:
    """The text of a file, with LF line ends."""
    require_size_within(path, limit)
    with opened(path) as stream:
        data = stream.read()
    try:
        wide = wide_encoding(data)
        text = data.decode(wide) if wide else decode_cell(data.removeprefix(_BOM.encode()))
    except UnicodeDecodeError:
        raise FileError(path, NO_TEXT) from None
    if "\0" in text:
        raise FileError(path, NO_TEXT)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removeprefix(_BOM).rstrip("\x1a")  # DOS programs end a file with Ctrl-Z


def rewrite_text(path: Path, text: str) -> None:
    """A link stays a link, and a file keeps its encoding, byte-order mark and line ends."""
    path, old = (path.resolve(), path.read_bytes()) if path.is_file() else (path, b"")
    narrow = (name for name in _NARROW if decode_cell(old).encode(name, "replace") == old)
    encoding = wide_encoding(old) or next(narrow)
    before = old.decode(encoding, "replace")
    if line_end := re.search(r"\r*\n|\r", before):
        text = text.replace("\n", line_end[0])
    mark = _BOM if before.startswith(_BOM) else ""
    try:
        data = (mark + text).encode(encoding)
    except UnicodeEncodeError:  # the code page lacks a letter that has been typed
        data = text.encode(errors="replace")
    write_atomically(path, data)
