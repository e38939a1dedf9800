"""How the lines of a table are split, and the line where its numbers start."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Literal

import numpy as np

from life2_tui.files.findings import Doubt, DoubtError
from life2_tui.files.numbers import is_gap, is_number
from life2_tui.files.table import words
from life2_tui.files.table.headings import names_time
from life2_tui.files.table.splitting import BLANKS, Row, Splitter, is_comment
from life2_tui.files.table.words import Kind, has_values, is_value, kind_of
from life2_tui.files.text import FilePath

# What a bare "1,5" can be besides one and a half. With "columns" it is known to be two numbers.
Pair = Literal["two columns", "amplitude and phase", "columns"]

SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", BLANKS: "blanks"}
_COMMA_NUMBER = re.compile(r"([+-]?\d+)(?:,(\d+))?([eE][+-]?\d+)?")
_COMMA_NUMBERS = re.compile(rf"{_COMMA_NUMBER.pattern}( +{_COMMA_NUMBER.pattern})+")


def _values(line: str, separator: str) -> tuple[float, int]:
    """The share and the number of the line's first cells that are values."""
    cells = Splitter(separator).cells(line[:600])[:12]
    kinds = [kind_of(cell) for cell in cells]
    values, texts = kinds.count("number") + kinds.count("stamp"), kinds.count("text")
    return (values / (values + texts), values) if values and len(cells) > 1 else (0.0, 0)


def find_separator(lines: Sequence[str]) -> str:
    """The separator that turns most of these lines into values."""
    votes: dict[str, float] = {}
    for line in (line.strip(" ") for line in lines if not is_comment(line)):
        scores = {s: _values(line, s) for s in SEPARATOR_NAMES if s in line or s == BLANKS}
        by_blanks = scores.pop(BLANKS)
        best = max(scores, key=lambda s: scores[s][0], default=BLANKS)
        share, count = scores.get(best, (0.0, 0))
        if by_blanks[0] > share and (by_blanks[0] == 1 or not share or by_blanks[1] > count + 1):
            best, share = BLANKS, by_blanks[0] / 2 if by_blanks[0] < 1 else 1.0
        elif best == "," and _COMMA_NUMBERS.fullmatch(line):
            best, share = BLANKS, 1.0  # between commas, "1,2 345,6" would hold the number 2 345
        elif not share and not by_blanks[0] and kind_of(line) == "number":
            best, share = BLANKS, 0.01  # a single value fits any separator
        votes[best] = votes.get(best, 0.0) + share**3
    return max(votes, key=votes.__getitem__) if any(votes.values()) else BLANKS


def ends_in_comma_number(line: str) -> bool:
    match = _COMMA_NUMBER.fullmatch(line.split()[-1])
    return match is not None and match[2] is not None


def stated_separator(first_line: str) -> str | None:
    """That of the line sep=; which Excel understands."""
    match = re.fullmatch(r'"?sep=([,;|\t])"?', first_line, re.IGNORECASE)
    return match[1] if match else None


def has_decimal_commas(
    lines: Iterable[tuple[int, str]], pair: Pair, single_heading: bool, source: FilePath
) -> bool:
    """Whether `lines` such as "1,5" are single numbers. If they cannot tell, that is a doubt."""
    matches = []
    for number, line in lines:
        if match := _COMMA_NUMBER.fullmatch(line.strip()):
            matches.append((number, match))
        elif line.lstrip()[:1] in "+-.0123456789" and any(map(is_number, line.split(","))):
            return False
    parts = [match[2] for _, match in matches if match[2]]
    if not parts:
        return False
    if any(len(part) > 1 and part[0] == "0" for part in parts):
        return True
    if any(match[2] and match[3] for _, match in matches):
        return True
    if pair == "amplitude and phase":
        if any(float(part) > 360 for part in parts):
            return True
    elif len(parts) < len(matches):
        return True
    with np.errstate(all="ignore"):
        steps = Counter(np.diff([float(match[1]) for _, match in matches]).tolist())
    counts_up = len(matches) > 2 and len(steps) == 1 and min(steps) > 0
    if single_heading and not counts_up:
        return True
    number, match = next(pair for pair in matches if pair[1][2])
    text = (
        f'"{match[0]}" could be the number {match[1]}.{match[2]} with a decimal comma, or {pair}. '
        "Say --decimal comma or --decimal point"
    )
    choices = ("comma", f"One number, {match[1]}.{match[2]}"), ("point", pair.capitalize())
    raise DoubtError(source, Doubt("decimal", text, choices), number)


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
    repeats = any(row.cells == earlier.cells for earlier in above)
    if has_values(row.cells) or len(row.filled) < 2 or repeats:
        return False
    like_units = all(map(words.is_unit_cell, row.filled)) and not all(map(is_gap, row.cells))
    return names_time(row.filled[0]) or (like_units and not words.is_rule(row.cells))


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
            all_gaps = all(kind_of(text) == "gap" for text in row.cells[:30])
            return has_values(row.cells) or (all_gaps and set(row.text) - set("- ") != set())
        if kind != "text":
            return kind == "number" and row.width == self.usual_width > 1
        if self.key and index and row.cells[0] and has_values(row.cells[self.key + 1 :]):
            like_previous = len(row.cells) == len(self.rows[index - 1].cells)
            return like_previous and not words.is_setting(row.cells[0])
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
