"""What tells whether a file is still the one that was read."""

import hashlib
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from life2_tui.files.text import file_size

_CHUNK_BYTES = 2**22


def file_stamp(path: Path) -> str:
    """It changes whenever the file is written, and also when it is only copied or touched.

    Renaming a folder leaves the times of its files as they are, so the inode tells those apart.
    """
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"


@lru_cache(maxsize=200_000)
def _checksum(path: Path, stamp: str) -> str:
    # Each read takes the interpreter's lock from the thread that counts, so the reads are few.
    digest = hashlib.sha256()
    with path.open("rb", buffering=0) as stream:
        while data := stream.read(_CHUNK_BYTES):
            digest.update(data)
    return digest.hexdigest()


def checksum(path: Path) -> str:
    """The SHA-256 of a file. One whose stamp has not changed is not read again."""
    return Fingerprint.of(path).checksum


class Fingerprint(NamedTuple):
    """What a file held when it was read. While it has that `stamp`, it still does."""

    checksum: str
    stamp: str

    @classmethod
    def of(cls, path: Path) -> "Fingerprint":
        """Take it before the file is read, so that a change at any later time shows."""
        file_size(path)
        stamp = file_stamp(path)
        return cls(_checksum(path.absolute(), stamp), stamp)
