"""Bytes to text, whatever encoding and line ends a file was saved with."""

import codecs
import stat
from os import PathLike
from pathlib import Path

from life2_tui.engine.errors import InputError

FilePath = str | PathLike[str]

MAX_TEXT_BYTES = 2**30
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class FileError(InputError):
    """A file that cannot be used, with the line where that is known."""

    def __init__(self, source: FilePath, cause: str, line: int | None = None) -> None:
        super().__init__(f"{source}{f', line {line}' if line else ''}: {cause}")
        self.source, self.cause, self.line = source, cause, line

    def __reduce__(self) -> tuple[type, tuple[FilePath, str, int | None]]:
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


def read_bytes(path: Path, limit: int = MAX_TEXT_BYTES) -> bytes:
    size = file_size(path)
    if size > limit:
        raise FileError(path, f"it has {size / 2**20:,.0f} MiB; the limit is {limit >> 20:,} MiB")
    try:
        return path.read_bytes()
    except OSError as error:
        raise FileError(path, error.strerror or "it cannot be read") from None


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 10 * min(even, odd):
        return ("utf-16-be" if even > odd else "utf-16-le",)
    # Numbers are ASCII in every code page, so a wrong guess can only garble a name.
    return "utf-8", "cp1252", "latin-1"


def decode(data: bytes, source: FilePath) -> tuple[str, str]:
    """The text with LF line ends, and the encoding that it was in."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            break
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        return text.rstrip("\x1a"), encoding  # DOS programs end a file with Ctrl-Z
    raise FileError(source, "this is no text file, or it is damaged")


def read_text(path: Path, limit: int = MAX_TEXT_BYTES) -> str:
    return decode(read_bytes(path, limit), path)[0]
