"""Where the file names in answers lead."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from life2_tui.analysis.spec.analysis_file import named_files
from life2_tui.analysis.spec.model import Specification
from life2_tui.base.errors import InputError
from life2_tui.charts.hardcopy import PICTURE_SUFFIXES, numbers_path
from life2_tui.files.exports import check_output
from life2_tui.files.names import EXAMPLES, within
from life2_tui.files.options import split_flags
from life2_tui.files.text import FileError, file_size


def as_path(name: str) -> Path:
    """A name as it is typed, or dropped on a terminal with quotes or with macOS's backslashes."""
    if len(name) > 1 and name[0] == name[-1] in "\"'":
        name = name[1:-1]
    elif name.startswith("/"):  # as a dropped one does; elsewhere a backslash may part folders
        name = re.sub(r"\\(\W)", r"\1", name)
    if not name or "\0" in name:
        raise InputError("a file name is needed")
    return Path(os.path.expanduser(name))  # noqa: PTH111 (Path's own raises for an unknown user)


def split_names(text: str) -> list[Path]:
    """Several names with blanks between them. One that holds a blank stands in quotes."""
    return [as_path(name) for name in re.findall(r"""".*?"|'.*?'|/(?:\\.|\S)*|\S+""", text)]


def join_names(names: Sequence[str]) -> str:
    return " ".join(f'"{name}"' if " " in name else name for name in names)


def shown(path: Path) -> str:
    """A path as short as it can be said from the working folder."""
    return str(within(path, Path.cwd()))


@dataclass(frozen=True)
class Places:
    """Inputs are sought in `folder`, then in `also`, then among the shipped examples.

    In a replay all output goes to `scratch`, and only the files in `listed` may be read.
    No output may replace the `inputs` that have been read, or a file that one of `analyses` names.
    """

    folder: Path = Path()
    scratch: Path | None = None
    listed: Mapping[Path, str] = field(default_factory=dict)
    also: Path | None = None
    inputs: set[Path] = field(default_factory=set)
    analyses: dict[Path, Specification] = field(default_factory=dict)

    def find(self, name: str) -> Path:
        given = as_path(name)
        path = self.folder / given
        if self.also and not os.path.lexists(path) and os.path.lexists(self.also / given):
            path = self.also / given
        example = EXAMPLES / given.name.lower()
        if len(given.parts) == 1 and not os.path.lexists(path) and os.path.isfile(example):  # noqa: PTH113
            path = example
        file_size(path)
        return path

    def split(self, text: str) -> tuple[str, str]:
        """The names in an answer, and the reading options after them."""
        names, flags = split_flags(text)
        if flags and os.path.lexists(self.folder / as_path(text)):
            return text, ""
        return names, flags

    def note_input(self, path: Path, digest: str) -> None:
        self.inputs.add(path)
        if self.scratch is not None and self.listed.get(path.resolve()) != digest:
            if path.resolve() in self.listed:
                raise FileError(path, "it has changed since the session was recorded")
            raise FileError(path, "no line `file` gives its checksum in the session")

    def target(self, suffixes: Sequence[str], name: str) -> Path:
        """Where to write. A name without a suffix gets the first of `suffixes`."""
        path = self.folder / as_path(name)
        if self.scratch is not None:
            path = self.scratch / f"{os.urandom(6).hex()}{path.suffix}"
        if not path.parent.is_dir():
            raise FileError(path.parent, "there is no such folder")
        if path.is_dir():
            raise FileError(path, "this is a folder; give a file name")
        path = path.with_suffix(path.suffix or suffixes[0])
        if path.suffix.lower() not in suffixes:
            raise InputError(f"the name must end in {' or '.join(suffixes)}")
        # An analysis has been read too, but may be saved over itself.
        inputs = set() if path.suffix.lower() == ".toml" else self.inputs.copy()
        for written in (path, numbers_path(path)) if suffixes == PICTURE_SUFFIXES else (path,):
            check_output(written, chain(inputs, *map(named_files, self.analyses.values())))
        return path
