"""Works out how a table is laid out: its separator, where its numbers start, and its headings."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from life2_tui.files.numbers import is_gap, is_number

BLANKS = " "  # as a separator: any run of white space
_SEPARATORS = ("\t", ";", "|", ",")
_WORD = re.compile(r'"[^"]*"|[^ \t]+')
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_BARE_UNIT = re.compile(
    r"-|%|s|sec|ms|min|h|hz|m|mm|deg|rad|rpm|[kmg]?pa|[pk]si|[km]?n([-·*. ]?m)?|[km]?w|cycles"
    r"|mph|kt|knots|µε|(micro)?strain|ts|invalid|[^\s/]{1,8}/[^\s/]{1,8}",
    re.IGNORECASE,
)
_FUNCTION = re.compile(r"[A-Za-z]\([Vvfxa]\)")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+(?=[,;\t]|$))")
_MISTYPED = re.compile(r"(?!\d+[-/.]\d+[-/.]\d)[+-]?\.?\d\S*")


class Row(NamedTuple):
    line: int
    cells: list[str]


def is_comment(line: str) -> bool:
    text = line.strip()
    return text.startswith(("#", "%", "!", "//", "```")) and not _SPREADSHEET_ERROR.match(text)


def split(line: str, separator: str) -> list[str]:
    if separator == BLANKS:
        return [word.strip('"').strip() for word in _WORD.findall(line)]
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def _numeric_share(cells: list[str]) -> float:
    filled = [cell for cell in cells[:30] if not is_gap(cell)]
    return sum(map(is_number, filled)) / len(filled) if filled else 0.0


def find_separator(lines: Sequence[str]) -> str:
    """The separator that turns most of these lines into numbers."""
    votes: Counter[str] = Counter()
    for line in (line.strip() for line in lines if not is_comment(line)):
        shares = {s: _numeric_share(cells) for s in _SEPARATORS if len(cells := split(line, s)) > 1}
        best = max(shares.values(), default=0.0)
        words = split(line, BLANKS)
        by_blanks = _numeric_share(words) if len(words) > 1 else 0.0
        if by_blanks > best and (by_blanks == 1 or not best):
            votes[BLANKS] += 1
        elif best:
            votes[max(shares, key=shares.__getitem__)] += 1
    return votes.most_common(1)[0][0] if votes else BLANKS


def _is_value(cell: str) -> bool:
    return is_gap(cell) or is_number(cell) or _MISTYPED.fullmatch(cell) is not None


def find_start(rows: Sequence[Row]) -> int:
    """The index of the first row of numbers, or len(rows).

    A row whose first numeric column holds a number, a gap or a mistyped number is data, so a
    fault in it is reported and does not make it a heading.
    """
    body = [row.cells for row in rows if any(map(is_number, row.cells[:30]))][-25:]
    if not body:
        return len(rows)
    votes = Counter(next(i for i, cell in enumerate(cells) if is_number(cell)) for cells in body)
    column = votes.most_common(1)[0][0]

    def is_data(index: int) -> bool:
        cells, after = rows[index].cells, [row.cells for row in rows[index + 1 : index + 2]]
        if column >= len(cells):
            return False
        filled, first = [cell for cell in cells if not is_gap(cell)], cells[column]
        numbers_follow = any(is_number(cell) for row in after for cell in row[column : column + 1])
        if not filled:  # missing values, unless it is a rule or a row of units
            return numbers_follow and not set("".join(cells)) <= {"-", "*", "#"}
        if _is_value(first):
            return any(map(_is_value, filled))
        # "about 12.5" is a spoilt number where the row has others, or stands below a heading.
        if index and numbers_follow and len(cells) == len(after[0]) + 1 and "." in cells[1]:
            return all(map(is_number, cells[1:]))  # blanks have parted it from its word
        last_word = first.rpartition(" ")[2]
        likely = any(map(is_number, cells)) or (index > 0 and "." in last_word)
        return numbers_follow and len(after[0]) == len(cells) and is_number(last_word) and likely

    return next(filter(is_data, range(len(rows))), len(rows))


def _is_units(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    matches = (_BRACKETED.fullmatch(cell) for cell in filled)
    units = sum(
        (match is not None and not match[1]) or _BARE_UNIT.fullmatch(cell) is not None
        for cell, match in zip(filled, matches, strict=True)
    )
    return 2 * units > len(filled)


def _fitted(cells: list[str], width: int, text: str) -> list[str] | None:
    """A heading row with one entry a column, trying the ways in which blanks can part names."""
    joined = re.split(r"\s+(?![(\[\s])", text.strip())
    for candidate in (cells, re.split(r"\s{2,}|\t", text.strip()), joined):
        if len(candidate) >= width and not any(candidate[width:]):
            return candidate[:width]
    return None


def bare_unit(text: str) -> str:
    unit = text.strip().strip("()[]").strip()
    return "" if unit == "-" else unit


def name_and_unit(heading: str) -> tuple[str, str]:
    """Of "Load (kN)" or "Load [kN]". The V of C(V) is no unit."""
    match = _BRACKETED.fullmatch(heading)
    return (match[1], match[2]) if match and not _FUNCTION.fullmatch(heading) else (heading, "")


def find_headings(above: Sequence[Row], texts: Sequence[str], width: int) -> list[tuple[str, str]]:
    """The name and unit of each column, from the rows above the numbers and their texts."""
    fitted = [_fitted(row.cells, width, text) for row, text in zip(above, texts, strict=True)]
    rows = [cells for cells in fitted if cells and set("".join(cells)) - set("-=_*")]
    if len(above) >= 3 and above[0].cells[0].upper() == "TOA5":
        names, units = ([*row.cells, *[""] * width][:width] for row in above[1:3])
    elif len(rows) > 1 and _is_units(rows[-1]):
        names, units = rows[-2:]
    else:
        names, units = rows[-1] if rows else [""] * width, [""] * width
    headings = []
    for name, unit in zip(names, units, strict=True):
        if not unit:
            name, unit = name_and_unit(name)
        headings.append((" ".join(name.split()), bare_unit(unit)))
    return headings
