"""A column of cells that stay bytes, so that a million of them are read at the speed of numpy.

Cells that differ only in their digits have one *shape*: 12.5 and 31.0 are both "00.0". A column
has few shapes. Each is interpreted once, by the same rules as a single cell, and its digits then
become numbers together.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from life2_tui.files.text import decode_cell

Indices = NDArray[np.intp]
Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]

LONGEST = 48  # bytes of a cell that has a shape
PADDING = bytes(LONGEST + 8)
_KEEP = np.array([2 ** (8 * count) - 1 for count in range(9)], dtype=np.uint64)
_FEW_SHAPES = 24
_AS_SHAPE = str.maketrans("123456789", "0" * 9)


def shape_of(text: str) -> str:
    return text.translate(_AS_SHAPE)


class Shape(NamedTuple):
    """The `rows` of a column that have the shape `text`.

    `digits[row, place]` is the digit at each byte, and 0 where there is none. `places` are the
    bytes that have one.
    """

    text: str
    rows: Indices
    digits: Bytes
    places: list[int]


def _like_rows(words: NDArray[np.uint64]) -> Iterator[Indices]:
    """The rows of `words` in groups of equal ones."""
    columns, left = np.ascontiguousarray(words.T), np.ones(len(words), dtype=np.bool_)
    for _ in range(_FEW_SHAPES):
        if not left.any():
            return
        same = (columns == columns[:, left.argmax(), None]).all(axis=0)
        left &= ~same
        yield np.flatnonzero(same)
    rest = np.flatnonzero(left)
    if rest.size:
        rest = rest[np.lexsort(columns[:, rest])]
        changes = (words[rest[1:]] != words[rest[:-1]]).any(axis=1)
        yield from np.split(rest, np.flatnonzero(changes) + 1)


class Cells:
    """The cells from `starts` to `ends` of `data`, which must end in `PADDING`."""

    def __init__(self, data: bytes, starts: Indices, ends: Indices) -> None:
        self._data, self._starts, self._ends = data, starts, ends
        self._bytes = np.frombuffer(data, np.uint8)

    @classmethod
    def of(cls, texts: Iterable[str]) -> Self:
        encoded = [text.strip().encode(errors="replace") for text in texts]
        lengths = np.array([len(text) for text in encoded], dtype=np.intp)
        ends = np.cumsum(lengths)
        return cls(b"".join(encoded) + PADDING, ends - lengths, ends)

    def __len__(self) -> int:
        return self._starts.size

    def __getitem__(self, rows: Indices | Flags) -> "Cells":
        return Cells(self._data, self._starts[rows], self._ends[rows])

    @property
    def lengths(self) -> Indices:
        return self._ends - self._starts

    def byte(self, place: int) -> Bytes:
        """That at `place` of each cell, or at its end for −1. A short cell gives what follows."""
        return self._bytes.take(self._ends - 1 if place < 0 else self._starts + place)

    def stripped(self) -> "Cells":
        """Without blanks and quotes at both ends."""
        edges = np.append(self.byte(0), self.byte(-1))
        if edges.min(initial=255) > ord('"'):
            return self
        starts, ends = self._starts.copy(), self._ends.copy()
        for edge, step, offset in ((starts, 1, 0), (ends, -1, -1)):
            while True:
                outermost = self._bytes.take(edge + offset)
                loose = ((outermost <= 32) | (outermost == 34)) & (starts < ends)
                if np.count_nonzero(loose) <= edge.size // 50:
                    break
                edge += step * loose
            for row in np.flatnonzero(loose):  # a few, perhaps with many blanks
                cell = self._data[starts[row] : ends[row]]
                bare = cell.lstrip(b' \t"') if step > 0 else cell.rstrip(b' \t"')
                edge[row] += step * (len(cell) - len(bare))
        return Cells(self._data, starts, ends)

    def text(self, row: int) -> str:
        cell = decode_cell(self._data[self._starts[row] : self._ends[row]])
        return cell.replace('""', '"').strip()

    def _words(self) -> NDArray[np.uint64]:
        """The first `LONGEST` bytes of each cell, eight to a word, and zeros after its end."""
        lengths = self.lengths
        count = max(-(-min(int(lengths.max()), LONGEST) // 8), 1)
        windows = np.ndarray((len(self._data) - 8 * count,), f"V{8 * count}", self._data, 0, (1,))
        words = windows[self._starts].view("<u8").reshape(-1, count)
        shortest = int(lengths.min())
        for word in range(min(shortest // 8, count), count):
            words[:, word] &= _KEEP.take(lengths - 8 * word, mode="clip")
        return words

    def shapes(self) -> Iterator[Shape]:
        """Cells longer than `LONGEST` are in none of them."""
        if not len(self):
            return
        words = self._words()
        letters = words.view(np.uint8)
        digits = letters - np.uint8(48)
        digits *= (digits < 10).view(np.uint8)
        letters -= digits
        long = self.lengths > LONGEST
        if long.any():
            letters[long] = 255
        for rows in _like_rows(words):
            if not long[rows[0]]:
                shape = letters[rows[0]].tobytes().rstrip(b"\0")
                row_digits = digits if rows.size == len(self) else digits.take(rows, axis=0)
                places = [place for place, byte in enumerate(shape) if byte == 48]
                yield Shape(decode_cell(shape), rows, row_digits, places)

    def distinct(self) -> Iterator[tuple[str, Indices]]:
        """Each text that occurs, with its rows."""
        long = self.lengths > LONGEST
        for row in np.flatnonzero(long):
            yield self.text(int(row)), np.array([row])
        short = np.flatnonzero(~long)
        if short.size:
            for rows in _like_rows(self[short]._words()):
                yield self.text(int(short[rows[0]])), short[rows]
