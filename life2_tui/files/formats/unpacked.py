"""Files that are no tables, or that come in pairs, from within an archive."""

import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from life2_tui.base.values import FloatArray
from life2_tui.files import archives
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.findings import Findings
from life2_tui.files.load_file import LoadFile
from life2_tui.files.text import FileError
from life2_tui.files.times.reading import Times

Packed = tuple[Path, str | None]  # a file, and its member if it is a zip archive


class Unpacked(LoadFile):
    """`contents` are unpacked under their names into a folder that lasts as long as this does.

    `open_first` opens the first of them.
    """

    def __init__(
        self, path: Path, contents: dict[str, Packed], open_first: Callable[[Path], LoadFile]
    ) -> None:
        self.path, self._folder = path, Path(tempfile.mkdtemp(prefix="life2-"))
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        for name, (source, member) in contents.items():
            if member is None:
                archives.require_small_gzip(source)
            with (
                archives.unpacked(source, member) as stream,
                (self._folder / name).open("wb") as copy,
            ):
                shutil.copyfileobj(stream, copy)
        with self._named_by_archive():
            self._inner = inner = open_first(self._folder / next(iter(contents)))
        self.format, self.measured = f"{inner.format}, in an archive", inner.measured
        self.own_options = inner.own_options | {"sheet"}
        super().__init__(path, inner.channels, inner.options)
        self._channel_caveats, self._labels = inner._channel_caveats, inner._labels  # type: ignore[method-assign]

    @contextmanager
    def _named_by_archive(self) -> Iterator[None]:
        try:
            yield
        except FileError as error:
            member = f"{self.path}: {Path(error.source).name}"
            raise FileError(member, error.cause, error.line) from None

    def usual_channels(self) -> list[ChannelInfo]:
        return self._inner.usual_channels()

    def find(self, name: str | None = None) -> ChannelInfo:
        with self._named_by_archive():
            return self._inner.find(name)

    def _read(
        self, channels: Sequence[ChannelInfo], gaps: bool, findings: Findings
    ) -> tuple[list[FloatArray], Times]:
        with self._named_by_archive():
            read = self._inner._read(channels, gaps, findings)
        findings.caveats += self._inner.caveats
        return read
