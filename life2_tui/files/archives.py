"""The bytes of a file, from within its gzip or zip archive if it has one."""

import gzip
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, cast

from life2_tui.files import text
from life2_tui.files.findings import Doubt, DoubtError
from life2_tui.files.options import quoted
from life2_tui.files.text import FileError, first_bytes, opened

GZIP, ZIP = b"\x1f\x8b", b"PK\3\4"
CHUNK_BYTES = 2**20
MAX_MEMBERS = 10_000
_MOST_DEFLATION = 1032
# An encrypted member is a RuntimeError, and an unknown compression a NotImplementedError.
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)


def require_within_limit(path: Path, size: int) -> None:
    if size > text.MAX_TEXT_BYTES:
        limit = text.MAX_TEXT_BYTES >> 20
        raise FileError(path, f"unpacked it is larger than the limit of {limit:,} MiB")


@contextmanager
def unpacking(path: Path, what: str = "archive") -> Iterator[None]:
    """Makes the faults of an archive errors of the file."""
    try:
        yield
    except (*_DAMAGE, UnicodeDecodeError) as error:
        raise FileError(path, f"this {what} is cut off, damaged or locked ({error})") from None


def members(path: Path) -> list[str]:
    """The files in a zip archive, but for hidden ones. A large archive is refused."""
    with unpacking(path, "archive or workbook"), zipfile.ZipFile(path) as archive:
        listed = archive.infolist()
    if len(listed) > MAX_MEMBERS:
        raise FileError(path, f"it holds {len(listed):,} files; the limit is {MAX_MEMBERS:,}")
    # zipfile never gives more bytes than a member declares.
    require_within_limit(path, sum(member.file_size for member in listed))
    if any(member.compress_type not in (0, zipfile.ZIP_DEFLATED) for member in listed):
        raise FileError(path, "only the usual compression of zip is read; unpack it first")
    names = [member.filename for member in listed if member.filename[-1:] not in ("", "/")]
    return [n for n in names if not PurePosixPath(n).name.startswith(".") and "__MACOSX" not in n]


def chosen_member(path: Path, names: list[str], wanted: str | None) -> str:
    """The only one of `names`, or the one that is `wanted`."""
    if not names:
        raise FileError(path, "this archive is empty")
    if wanted is None and len(names) == 1:
        return names[0]
    for spelt in (str, lambda name: PurePosixPath(name).name):
        matches = [name for name in names if spelt(name).casefold() == (wanted or "").casefold()]
        if len(matches) == 1:
            return matches[0]
    listed = ", ".join(names[:8]) + (" and more" if len(names) > 8 else "")
    if wanted is not None:
        raise FileError(path, f'it holds no file "{wanted}", but {listed}')
    likely = min(names, key=lambda name: "readme" in name.lower())
    cause = f"it holds {listed}. Choose one, as with --sheet {quoted(likely)}"
    raise DoubtError(path, Doubt("sheet", cause, tuple((name, "") for name in names)))


def require_small_gzip(path: Path) -> None:
    """Refuse a gzip file that unpacks past the limit, before any time goes into its contents."""
    if text.file_size(path) * _MOST_DEFLATION <= text.MAX_TEXT_BYTES:
        return
    size = 0
    with unpacking(path), gzip.open(path) as stream:
        while chunk := stream.read(CHUNK_BYTES):
            size += len(chunk)
            require_within_limit(path, size)


@contextmanager
def unpacked(path: Path, member: str | None = None) -> Iterator[IO[bytes]]:
    """A stream of the file, of its `member` if it is a zip archive, or of what gzip has packed."""
    if member is not None:
        with unpacking(path), zipfile.ZipFile(path) as archive, archive.open(member) as stream:
            yield stream
    elif first_bytes(path).startswith(GZIP):
        with unpacking(path), gzip.open(path) as packed:
            yield cast(IO[bytes], packed)
    else:
        with opened(path) as stream:
            yield stream
