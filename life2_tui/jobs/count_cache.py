"""The cache that spares reading a file twice. It keeps the sums of each file."""

import dataclasses
import hashlib
import json
import math
import os
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from life2_tui import __version__
from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import explain
from life2_tui.base.values import FloatArray
from life2_tui.engine.campaign import Clock
from life2_tui.engine.counting.cycles import counted_cycles
from life2_tui.engine.signals.load_duration import LevelSums
from life2_tui.files.checksums import file_stamp
from life2_tui.files.loads import file_parts
from life2_tui.jobs.file_counts import FileCount

CACHE_DAYS = 30
_CACHE_LAYOUT = 5
_FIRST_ARRAY = FileCount._fields.index("table")


def digest_of(text: str) -> str:
    """A short form of all that a cached entry depends on besides its file."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


class CountCache:
    """One entry for each file and question. Anything wrong with one only means reading again."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.problem = ""

    def place(self, path: Path, digest: str, suffix: str = ".count") -> Path | None:
        """Where the entry belongs for the file at the absolute `path`, as it is now."""
        try:
            states = [(os.path.normpath(part), file_stamp(part)) for part in file_parts(path)]
        except (OSError, ValueError):
            return None
        return self.named(ascii((states, digest)), suffix)

    def named(self, digest: str, suffix: str) -> Path:
        """Where the entry belongs that depends on nothing but `digest`."""
        key = digest_of(ascii((__version__, _CACHE_LAYOUT, digest)))
        return self._folder / f"{key[:32]}{suffix}"

    def read(self, place: Path | None) -> tuple[Any, list[FloatArray]] | None:
        """The JSON value and the arrays that `write` was given."""
        try:
            data = place.read_bytes() if place else b""
        except OSError:
            return None
        if len(data) < 5 or zlib.crc32(memoryview(data)[4:]).to_bytes(4) != data[:4]:
            return None
        end = data.index(b"\n", 4)
        head, shapes = json.loads(data[4:end])
        numbers, arrays = np.frombuffer(data[end + 1 :], "<f8"), []
        for shape in shapes:
            size = math.prod(shape)
            arrays.append(numbers[:size].reshape(shape))
            numbers = numbers[size:]
        return head, arrays

    def write(self, place: Path | None, head: object, arrays: Sequence[FloatArray] = ()) -> None:
        """Not flushed: the checksum finds an entry that a crash has torn."""
        if place is None:
            return
        text = json.dumps([head, [array.shape for array in arrays]], default=dataclasses.astuple)
        body = b"".join([text.encode(), b"\n", *(a.astype("<f8").tobytes() for a in arrays)])
        try:
            if not self._folder.is_dir():
                self._folder.mkdir(parents=True, exist_ok=True)
            place.write_bytes(zlib.crc32(body).to_bytes(4) + body)
        except OSError as error:
            self.problem = f"The counts could not be kept for a later run: {explain(error)}."

    def load(self, place: Path | None) -> FileCount | None:
        if (entry := self.read(place)) is None:
            return None
        (head, parts, sums), (table, damaging, extremes, residues, *rest) = entry
        fields = dict(zip(FileCount._fields, head, strict=False))
        for name in ("caveats", "of_wind", "if_steady"):
            fields[name] = tuple(Caveat(*caveat) for caveat in fields[name])
        fields["clock"] = Clock(*fields["clock"])
        pairs, cycles = rest[parts : parts + sums], rest[parts + sums :]
        return FileCount(
            **fields,
            table=table,
            damaging=damaging,
            extremes=extremes,
            residues=residues,
            parts=rest[:parts],
            durations=[*map(LevelSums, pairs[::2], pairs[1::2])],
            cycles=[counted_cycles(*columns) for columns in cycles],
        )

    def save(self, place: Path | None, count: FileCount) -> None:
        cycles = (np.array([own.mean, own.range, own.count]) for own in count.cycles)
        sums = [array for own in count.durations for array in own]
        whole = count.table, count.damaging, count.extremes, count.residues
        head = count[:_FIRST_ARRAY], len(count.parts), len(sums)
        self.write(place, head, [*whole, *count.parts, *sums, *cycles])

    def prune(self) -> None:
        """Remove old entries. It looks once a day, since a large cache takes long to list."""
        mark, now = self._folder.with_name(f".{self._folder.name}-pruned"), time.time()
        with suppress(OSError):
            if mark.exists() and mark.stat().st_mtime > now - 86_400:
                return
            with os.scandir(self._folder) as entries:
                for entry in entries:
                    is_ours = entry.name.endswith((".count", ".channels", ".joined", ".records"))
                    if is_ours and entry.stat().st_mtime < now - CACHE_DAYS * 86_400:
                        Path(entry).unlink()
            mark.touch()
