"""An analysis as a file: read, edited and saved with its comments, and with errors by line."""

import glob
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, Self

from pydantic import PrivateAttr

from life2_tui.analysis.spec import document
from life2_tui.analysis.spec.keys import Key, KeyFault
from life2_tui.analysis.spec.model import FORMAT, Specification
from life2_tui.base.errors import InputError, passing_over_bad_input
from life2_tui.files.checksums import checksum
from life2_tui.files.exports import check_output
from life2_tui.files.names import way_to
from life2_tui.files.runs import find_runs
from life2_tui.files.text import FilePath, read_text, require_size_within, rewrite_text


def as_path(name: str, folder: Path) -> Path:
    """A name in an analysis, which may have been written on Windows. It starts in `folder`."""
    if re.search(r"[\0-\x1f]", name):  # as TOML makes of the \t in "runs\test"
        raise InputError(f"{name!r} is no file name. Write a path with / or in single quotes")
    given = os.path.expanduser(name)  # noqa: PTH111 (Path's own raises for an unknown user)
    return Path(given if os.path.lexists(folder / given) else given.replace("\\", "/"))


def named_files(spec: Specification) -> Iterator[Path]:
    """The files that the keys of an analysis lead to, also those that it excludes."""
    for _, _, names in spec.paths():
        for name in names:
            with passing_over_bad_input():
                yield from find_runs([as_path(name, spec.folder)], spec.folder).paths


class _Origin(NamedTuple):
    """The `text` that gave an analysis these `keys`."""

    text: str
    keys: dict[str, Any]
    path: Path | None
    checksum: str = ""  # of the file, if it held this text


class AnalysisFile(Specification):
    """All of an `Analysis` but its `run`."""

    _origin: _Origin | None = PrivateAttr(None)
    _later: Callable[[], "AnalysisFile"] | None = PrivateAttr(None)  # gives the origin when asked

    @classmethod
    def from_text(cls, text: str, folder: FilePath = ".", path: Path | None = None) -> Self:
        """Read an analysis from the text of a TOML file.

        Parameters
        ----------
        text : as the file has it.
        folder : where its relative paths start.
        path : the file that an error is to name.
        """
        name = path or "the analysis"
        try:
            analysis = cls(**document.parsed(text, name), folder=Path(folder))
        except KeyFault as fault:
            raise document.located(fault, text, name) from None
        analysis._origin = _Origin(text, analysis._keys(), path)
        return analysis

    @classmethod
    def from_file(cls, path: FilePath) -> Self:
        """Read an analysis from its file. An error names the key, its line and the cause.

        Parameters
        ----------
        path : the TOML file.
        """
        path = Path(path)
        require_size_within(path, document.MAX_BYTES)
        digest, text = checksum(path), read_text(path, document.MAX_BYTES)
        return cls.from_text(text, path.absolute().parent, path).with_checksum(digest)

    def with_checksum(self, digest: str) -> Self:
        """A copy that knows the `digest` of the file that holds its text."""
        analysis = self.model_copy()
        analysis._origin = self._origin and self._origin._replace(checksum=digest)
        return analysis

    def _keys(self) -> dict[str, Any]:
        keys = self.model_dump(mode="json", by_alias=True, exclude_defaults=True)
        return {"format": FORMAT, **keys, "design_life": self.design_life}

    @property
    def _current_origin(self) -> _Origin | None:
        """None for a copy with other values, of which the text no longer tells."""
        if self._later:
            self._origin, self._later = self._later()._origin, None
        return self._origin if self._origin and self._origin.keys == self._keys() else None

    @property
    def source(self) -> Path | None:
        """The file that it was read from, as that was named."""
        return origin.path if (origin := self._current_origin) else None

    @property
    def own_checksum(self) -> dict[Path, str]:
        """That of its file as it was read. Nothing if it has no file, or has been edited."""
        origin = self._current_origin
        if not (origin and origin.path and origin.checksum):
            return {}
        return {self.folder / origin.path.name: origin.checksum}

    @property
    def text(self) -> str:
        """As TOML. One that was read has its comments."""
        return origin.text if (origin := self._current_origin) else document.written(self._keys())

    def edited(self, changes: Mapping[Key, Any]) -> Self:
        """A copy with other values, which keeps the comments and the order of its text.

        Parameters
        ----------
        changes : each value under the way to its key in the file, such as ("part", 0, "tube",
            "wall") for the wall of the first part. The value None removes a key.
        """
        for key in changes:
            self._check_way(key)
        return self.from_text(document.edited(self.text, changes), self.folder, self.source)

    def varied(self, changes: Mapping[Key, Any]) -> Self:
        """As `edited`, for the many trials of a study. Its text is only made when it is needed."""
        analysis = self.changed(changes)
        analysis._later = partial(self.edited, changes)
        return analysis

    def _check_way(self, key: Key) -> None:
        """Only cases, loads and parts have numbers, and only a new table the next one."""
        example = '("wind", "mean") or ("part", 0, "scf")'
        if not isinstance(key, tuple) or not key:
            raise InputError(f"the way to a key is a tuple, such as {example}, not {key!r}")
        tables = {"case": self.cases, "load": self.loads, "part": self.parts}.get(str(key[0]))
        if key[1:] and (tables is None) == isinstance(key[1], int):
            raise InputError(
                f'{key!r} leads to no key. A number follows "case", "load" and "part", and '
                f"nothing else, as in {example}"
            )
        if tables is not None and key[2:] and key[1] not in range(-len(tables), len(tables)):
            raise InputError(f"there is no {key[0]} {key[1]}: it has {len(tables)}, counted from 0")

    def text_in(self, folder: Path) -> str:
        """Its text for a file in another `folder`, with paths that still lead to its files."""
        way = way_to(self.folder, folder)
        if way == ".":
            return self.text

        def moved(name: str) -> str:
            if re.match(r"[/~\\]|[A-Za-z]:", name):
                return name
            is_pattern = glob.has_magic(name) and not os.path.lexists(self.folder / name)
            return f"{glob.escape(way) if is_pattern else way}/{name}"

        changes: dict[Key, Any] = {}
        for key, kind, names in self.paths():
            changes[key] = [*map(moved, names)] if kind == "files" else moved(names[0])
        return document.edited(self.text, changes)

    def save(self, path: FilePath) -> None:
        """Write it as a TOML file, whose paths still lead to the load files.

        Parameters
        ----------
        path : the file. One that exists is replaced, and keeps its encoding and its line ends.
        """
        check_output(Path(path), named_files(self))
        rewrite_text(Path(path), self.text_in(Path(path).parent))

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Give a fault at one of its keys the file and the line."""
        try:
            yield
        except KeyFault as fault:
            if (origin := self._current_origin) is None:
                raise
            raise document.located(fault, origin.text, origin.path or "the analysis") from None
