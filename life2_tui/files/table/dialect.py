"""Stage 3, first half. Which sign parts the cells of a table."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from life2_tui.files.findings import Doubt, DoubtError
from life2_tui.files.numbers import is_number
from life2_tui.files.table.splitting import BLANKS, Splitter, is_comment
from life2_tui.files.table.words import kind_of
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
        found = {s: _values(line, s) for s in SEPARATOR_NAMES if s in line or s == BLANKS}
        by_blanks = found.pop(BLANKS)
        best = max(found, key=lambda s: found[s][0], default=BLANKS)
        share, count = found.get(best, (0.0, 0))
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
