"""Part of stage 3. Which row is the first of the numbers, and which column marks such rows."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from life2_tui.files.numbers import is_gap
from life2_tui.files.table import words
from life2_tui.files.table.headings import names_time
from life2_tui.files.table.splitting import Row
from life2_tui.files.table.words import Kind, has_values, is_value, kind_of


def key_column(rows: Sequence[Row], skip: int) -> tuple[int, Kind] | None:
    """The first column of values from `skip` on, as the last of `rows` have it, and its kind."""
    votes: dict[tuple[int, Kind], float] = {}
    with_values = (row for row in reversed(rows) if has_values(row.cells[skip:]))
    for row in islice(with_values, 40):
        filled = [
            (column, cell) for column, cell in enumerate(row.cells) if cell and column >= skip
        ]
        kinds = [(column, kind_of(cell)) for column, cell in filled[:30]]
        first = next(pair for pair in kinds if pair[1] != "text")
        values = sum(kind != "text" for _, kind in kinds)
        labelled = first != kinds[0]
        doubtful = labelled and (values == 1 or words.mentions_summary(filled[0][1]))
        if first[1] != "gap":
            votes[first] = votes.get(first, 0.0) + (0.02 if doubtful else values)
        else:
            votes.setdefault(next(pair for pair in kinds if is_value(row.cells[pair[0]])), 0.01)
    return max(votes, key=votes.__getitem__, default=None)


def _is_surely_heading(row: Row, above: Sequence[Row]) -> bool:
    """Whether it names the time or gives units, and repeats none of the rows `above`."""
    if has_values(row.cells) or len(row.filled) < 2 or any(row.cells == own.cells for own in above):
        return False
    return names_time(row.filled[0]) or (
        all(map(words.is_unit_cell, row.filled))
        and not words.is_rule(row.cells)
        and not all(map(is_gap, row.cells))
    )


class StartFinder:
    """Finds the first row of numbers among `rows`."""

    def __init__(self, rows: Sequence[Row], key: int, kind: Kind) -> None:
        self.rows, self.key, self.kind = rows, key, kind
        keyed = (row for row in reversed(rows) if kind_of(row.cell(key)) == kind)
        self.usual_width = Counter(row.width for row in islice(keyed, 40)).most_common(1)[0][0]

    def is_data(self, index: int) -> bool:
        """A spoilt row is data, so that its fault is reported and does not make it a heading."""
        row, after = self.rows[index], self.rows[index + 1 : index + 2]
        cell = row.cell(self.key)
        kind, alone = kind_of(cell), self.usual_width == 1
        if self.key >= len(row.cells) or words.is_rule(row.cells):
            return False
        if self.key and words.is_summary(row.filled[0]):
            return False
        if kind == self.kind:
            return True
        if kind == "gap":
            all_gaps = all(kind_of(own) == "gap" for own in row.cells[:30])
            return has_values(row.cells) or (all_gaps and set(row.text) - set("- ") != set())
        if kind != "text":
            return kind == "number" and row.width == self.usual_width > 1
        if self.key and index and row.cells[0] and has_values(row.cells[self.key + 1 :]):
            return len(row.cells) == len(self.rows[index - 1].cells) and not words.is_setting(
                row.cells[0]
            )
        if words.is_mistyped(cell):
            return alone or has_values(row.cells)
        # "about 12.5" is a spoilt number where it stands between a heading and other numbers.
        spoilt = index and after and re.fullmatch(r"[a-z]+ -?\d*\.\d+", row.text)
        return bool(alone and spoilt and is_value(after[0].cell(self.key)))

    def _next_data(self, start: int) -> int:
        return next(filter(self.is_data, range(start, len(self.rows))), len(self.rows))

    def _is_like_body(self, row: Row) -> bool:
        return kind_of(row.cell(self.key)) == self.kind and row.width == self.usual_width

    def start(self) -> int:
        """Rows of numbers that are unlike the body and have a heading below them are preamble."""
        first = index = self._next_data(0)
        has_body = len(self.rows) > first + 5
        if has_body and _is_surely_heading(self.rows[first + 1], self.rows[:first]):
            first = index = self._next_data(first + 1)  # it held settings, or numbered the columns
        while index < len(self.rows) - 1 and not self._is_like_body(self.rows[index]):
            row, index = self.rows[index], index + 1
            heads = not has_values(row.cells) and len(row.filled) >= self.usual_width - self.key
            if heads and not self.is_data(index - 1):
                first = index = self._next_data(index)
        return first
