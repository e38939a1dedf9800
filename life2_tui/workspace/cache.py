"""The cache that spares reading a file twice. An entry is a JSON value and some arrays."""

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

import life2_tui
from life2_tui.base.errors import explain
from life2_tui.base.values import FloatArray
from life2_tui.files.checksums import file_stamp
from life2_tui.files.loads import file_parts

CACHE_DAYS, CACHE_BYTES = 30, 2 * 10**9
_LAYOUT = 6
_SUFFIXES = (".count", ".cycles", ".channels", ".joined", ".records")


def digest_of(text: str) -> str:
    """A short form of all that a cached entry depends on besides its file."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def counting_version() -> str:
    """Sums are only used by a program that would have counted the same."""
    return f"{life2_tui.__version__} (layout {_LAYOUT})"


class Cache:
    """One entry for each file and question. Anything wrong with one only means reading again."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._written = folder, 0
        self.problem = ""

    def place(self, path: Path, digest: str, suffix: str) -> Path | None:
        """Where the entry belongs for the file at the absolute `path`, as it is now."""
        try:
            states = [(os.path.normpath(part), file_stamp(part)) for part in file_parts(path)]
        except (OSError, ValueError):
            return None
        return self.named(ascii((states, digest)), suffix)

    def named(self, digest: str, suffix: str) -> Path:
        """Where the entry belongs that depends on nothing but `digest`."""
        return self._folder / f"{digest_of(counting_version() + digest)[:32]}{suffix}"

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
        numbers, arrays, start = np.frombuffer(data[end + 1 :], "<f8"), [], 0
        for shape in shapes:
            size = math.prod(shape)
            arrays.append(numbers[start : start + size].reshape(shape))
            start += size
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
            self._written += place.write_bytes(zlib.crc32(body).to_bytes(4) + body)
        except OSError as error:
            self.problem = f"The counts could not be kept for a later run: {explain(error)}."

    def prune(self) -> None:
        """Remove old entries, and the oldest of those beyond the limit of its size.

        A large cache takes long to list, so it looks once a day, and after much was written.
        """
        mark, now = self._folder.with_name(f".{self._folder.name}-pruned"), time.time()
        with suppress(OSError):
            is_recent = mark.exists() and mark.stat().st_mtime > now - 86_400
            if is_recent and self._written < CACHE_BYTES / 100:
                return
            with os.scandir(self._folder) as listing:
                entries = [entry for entry in listing if entry.name.endswith(_SUFFIXES)]
            size = self._written = 0
            for entry in sorted(entries, key=lambda entry: -entry.stat().st_mtime):
                size += entry.stat().st_size
                if size > CACHE_BYTES or entry.stat().st_mtime < now - CACHE_DAYS * 86_400:
                    Path(entry).unlink()
            mark.touch()
