"""What tells whether a file is still the one that was read."""

import hashlib
from pathlib import Path

from life2_tui.files.text import file_size


def checksum(path: Path) -> str:
    file_size(path)
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
