"""What a data set was made from: its files, and the choices by which they were read and counted."""

from contextlib import suppress
from pathlib import Path
from typing import Self

from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.files.checksums import checksum, file_stamp
from life2_tui.files.names import EXAMPLES, portable_name


class FileRecord(Frozen):
    """`name` leads from the folder that holds the workspace. `stamp` spares reading it again."""

    name: str
    checksum: str
    stamp: str = ""

    @classmethod
    def of(cls, path: Path, digest: str, folder: Path) -> Self:
        """Of the file at `path`, which had the checksum `digest` when it was read."""
        stamp = ""
        with suppress(InputError, OSError):
            if checksum(path) == digest:
                stamp = file_stamp(path)
        return cls(name=portable_name(path, folder), checksum=digest, stamp=stamp)

    def path(self, folder: Path) -> Path:
        path, example = folder / self.name, EXAMPLES / self.name
        return example if not path.exists() and example.exists() else path


class Source(Frozen):
    """One step that went into a data set.

    `settings` are those of the workspace that it used. `weights` has, by their kind, a digest of
    the wind and the operation where its numbers hold them. `place` is the part of the data set
    that it made, if that part can be replaced alone.
    """

    files: tuple[FileRecord, ...] = ()
    choices: tuple[tuple[str, str], ...] = ()
    settings: dict[str, str | float] = {}  # noqa: RUF012 (pydantic copies a default)
    weights: dict[str, str] = {}  # noqa: RUF012
    place: str = ""
