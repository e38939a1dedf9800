"""What tells whether a file is still the one that was read."""

import hashlib
from functools import lru_cache
from pathlib import Path

from life2_tui.files.text import file_size


def file_stamp(path: Path) -> str:
    """It changes whenever the file is written, and also when it is only copied or touched."""
    found = path.stat()
    return f"{found.st_size} {found.st_mtime_ns} {found.st_ctime_ns}"


@lru_cache(maxsize=200_000)
def _checksum(path: Path, stamp: str) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def checksum(path: Path) -> str:
    """The SHA-256 of a file. One whose stamp has not changed is not read again."""
    file_size(path)
    return _checksum(path.absolute(), file_stamp(path))
