"""Stage 1. Whatever holds a table, as blocks of whole lines that end in LF.

A long file is streamed, so that it never lies in memory as a whole.
"""

import codecs
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO

from life2_tui.files import archives, text
from life2_tui.files.findings import Findings
from life2_tui.files.signatures import unread_format
from life2_tui.files.table.workbooks import read_sheet, workbook_kind
from life2_tui.files.text import NO_TEXT, FileError, FilePath, first_bytes, wide_encoding

BLOCK_BYTES = 2**19
MAX_LINE = 1_000_000


def _with_line_feeds(data: bytes) -> bytes:
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n")
    if b"\r" in data:  # old Macs end a line with CR, and a careless copy with CR CR LF
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data


def _chunks(stream: IO[bytes], path: Path) -> Iterator[bytes]:
    """The stream in UTF-8 or a Western code page, which `decode_cell` tells apart."""
    chunk = stream.read(BLOCK_BYTES)
    encoding, size = wide_encoding(chunk), 0
    if not encoding and (cause := unread_format(chunk, path)):
        raise FileError(path, cause)
    decoder = codecs.getincrementaldecoder(encoding)() if encoding else None
    while chunk:
        following = stream.read(BLOCK_BYTES)
        try:
            data = decoder.decode(chunk, not following).encode() if decoder else chunk
        except UnicodeError:
            raise FileError(path, NO_TEXT) from None
        yield data if size else data.removeprefix(codecs.BOM_UTF8)
        size, chunk = size + len(chunk), following
        archives.require_within_limit(path, size)


@dataclass(frozen=True)
class TextSource:
    """`open` gives its bytes in pieces. `form` names what holds the table.

    The lines of a sheet are its rows, with tabs between the cells. `has_points` says that it has
    true numbers with decimals, and `hides_percent` that the formats of its cells cannot be seen.
    """

    name: FilePath
    open: Callable[[], Iterator[bytes]]
    form: str = "text"
    is_sheet: bool = False
    has_points: bool = False
    hides_percent: bool = False

    def _whole_lines(self) -> Iterator[bytes]:
        rest = b""
        for chunk in self.open():
            data = rest + chunk
            end = (data.rfind(b"\n") + 1) or (data.rstrip(b"\r").rfind(b"\r") + 1)
            if end:
                yield _with_line_feeds(data[:end])
            rest = data[end:]
            if len(rest) > MAX_LINE:
                cause = f"a line is over {MAX_LINE:,} characters long"
                raise FileError(self.name, NO_TEXT if b"\0" in rest else cause)
        # DOS programs end a file with Ctrl-Z, and a logger that loses its power with zeros.
        if rest := _with_line_feeds(rest).rstrip(b"\x1a\0"):
            yield rest

    def _blocks(self) -> Iterator[tuple[bytes, bool]]:
        held = b""
        for data in self._whole_lines():
            if b"\0" in data:
                raise FileError(self.name, NO_TEXT)
            # A short piece joins the one before, so that the last block has all closing lines.
            if len(data) > BLOCK_BYTES // 2 and len(held) > BLOCK_BYTES // 2:
                yield held, False
                held = b""
            held += data
        yield held, True

    @cached_property
    def head(self) -> tuple[bytes, bool]:
        """The first block, and whether it is the last."""
        return next(self._blocks())

    def blocks(self) -> Iterator[tuple[bytes, bool]]:
        """Each block, and whether it is the last. Only that one can lack its last line end."""
        head, whole = self.head
        if whole:
            yield head, True
            return
        for number, (data, last) in enumerate(self._blocks()):
            if not number and not data.startswith(head):
                raise FileError(self.name, "it has changed since it was opened")
            yield data, last


def _in_memory(data: bytes) -> Callable[[], Iterator[bytes]]:
    return lambda: (data[at : at + BLOCK_BYTES] for at in range(0, len(data), BLOCK_BYTES))


def typed_source(name: str, typed: str) -> TextSource:
    data = f"{typed}\n".encode(errors="replace").replace(b"\0", b" ")
    return TextSource(name, _in_memory(data))


def open_source(path: Path, sheet: str | None, findings: Findings) -> TextSource:
    """`sheet` chooses among the sheets of a workbook, or the files of a zip archive."""
    text.require_size_within(path, text.MAX_TEXT_BYTES)
    head, member, form = first_bytes(path), None, "text"
    if kind := workbook_kind(path, head):
        read = read_sheet(path, kind, sheet, findings)
        form = f'{kind} workbook, sheet "{read.name}"'
        return TextSource(path, _in_memory(read.data), form, True, read.has_points, kind == "xlsb")
    if head.startswith(archives.ZIP):
        member = archives.chosen_member(path, archives.members(path), sheet)
        form = f'text "{member}" in a zip archive'
    elif sheet is not None:
        findings.warn("--sheet has no effect, since this is no workbook", "option unused")
    if head.startswith(archives.GZIP):
        archives.require_small_gzip(path)
        form = "text packed with gzip"

    def chunks() -> Iterator[bytes]:
        with archives.unpacked(path, member) as stream:
            yield from _chunks(stream, path)

    return TextSource(path, chunks, form)
