"""Text formats that say what they are, and so where their headings stand."""

import itertools
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, cast

from life2_tui.files.numbers import Mark
from life2_tui.files.table.headings import Heading, name_and_unit
from life2_tui.files.table.source import TextSource
from life2_tui.files.text import decode_cell

X_VALUE = "X_Value"  # it starts the line of the names, and heads each column of times
_TAGGED = re.compile(rb"^(?![-+]?(?:NaN|Inf)\b)[A-Za-z*][^\n]*", re.MULTILINE)


class Segment(NamedTuple):
    """`tags` has the cells of each line of its header. Its data start below `heading_line`."""

    heading_line: int
    tags: dict[str, list[str]]

    def of(self, tag: str, column: int) -> str:
        """A tag has a cell above each channel."""
        return "".join(self.tags.get(tag, [])[column : column + 1]) if column else ""


def _unescaped(cell: str) -> str:
    return re.sub(r"\\([0-9A-F]{2})", lambda code: chr(int(code[1], 16)), cell).strip()


def find_segments(source: TextSource, separator: str) -> tuple[list[Segment], frozenset[int]]:
    """The segments, and the numbers of all lines of their headers and of special blocks."""
    segments, header_lines, tags = [], set[int](), dict[str, list[str]]()
    line, special_from = 1, None
    for data, _ in source.blocks():
        place = 0
        for match in _TAGGED.finditer(data):
            line, place = line + data.count(b"\n", place, match.start()), match.start()
            cells = [_unescaped(cell) for cell in decode_cell(match[0]).split(separator)]
            header_lines.add(line)
            if cells[0] == "***Start_Special***":
                special_from = special_from or line
            elif cells[0] == "***End_Special***":
                header_lines.update(range(special_from or line, line))
                special_from = None
            elif special_from is None:
                tags[cells[0]] = cells
                if cells[0] == X_VALUE:
                    segments.append(Segment(line, dict(tags)))
        line += data.count(b"\n", place)
    header_lines.update(range(special_from or line + 1, line + 1))
    return segments, frozenset(header_lines)


Lines = dict[int, str]  # the first lines of a file that are not blank, by their number


class Announced(NamedTuple):
    """What a format lays down. The lines from the top to `header_end` are its own header.

    `headings` makes them from the names, and `markers` stand for gaps. A file in `segments` has
    more headers, on its `header_lines`. A program that `ends_every_row` was stopped if its last
    row has no line end.
    """

    name: str
    heading_line: int
    header_end: int
    unit_line: int | None = None
    separator: str | None = None
    mark: Mark | None = None
    markers: tuple[float, ...] = ()
    headings: Callable[[list[str]], list[Heading]] | None = None
    segments: Sequence[Segment] = ()
    header_lines: frozenset[int] = frozenset()
    ends_every_row: bool = False


OPENFAST, TOA5, LABVIEW = "OpenFAST text", "Campbell Scientific TOA5", "LabVIEW measurement"


def _line(lines: Lines, pattern: str) -> tuple[int, re.Match[str]] | None:
    matches = ((number, re.match(pattern, text, re.IGNORECASE)) for number, text in lines.items())
    return next(((number, match) for number, match in matches if match), None)


def _top(lines: Lines) -> str:
    return "\n".join(list(lines.values())[:3])


def _toa5(lines: Lines, _: TextSource) -> Announced | None:
    """The station, the names, the units and the processing, a line each."""
    match = re.match(r'"?TOA5"?([,;\t])', _top(lines), re.I)
    if len(lines) < 3 or match is None:
        return None
    names, units, *rest = list(lines)[1:4]
    processed = rest and not re.search(r"\d", lines[rest[0]])
    markers = (-7999.0, 7999.0, -2147483648.0)
    return Announced(TOA5, names, rest[0] if processed else units, units, match[1], None, markers)


def _windographer(lines: Lines, _: TextSource) -> Announced | None:
    heading = "windographer" in _top(lines).lower() and _line(lines, r'"?Date/Time[^,;\t]*([,;\t])')
    if not heading:
        return None
    line, match = heading
    return Announced("Windographer", line, line, None, match[1], None, (9999.0, -9999.0, -999.0))


def _nrg_headings(names: list[str]) -> list[Heading]:
    """As in Ch2_Anem_85.00m_S_Avg_m/s: channel, type, height, boom, statistic and unit."""
    matches = (re.fullmatch(r"Ch\d+_(?:[^_]*_){4}(.*)", name) for name in names)
    return [Heading(name, m[1] if m else "") for name, m in zip(names, matches, strict=True)]


def _nrg(lines: Lines, _: TextSource) -> Announced | None:
    is_nrg = re.match(r'"?(NRG |Symphonie)', _top(lines), re.IGNORECASE)
    heading = is_nrg and _line(lines, r'"?Timestamp"?([,;\t])"?Ch\d')
    if not heading:
        return None
    line, match = heading
    return Announced("NRG SymphoniePRO", line, line, None, match[1], headings=_nrg_headings)


def _labview(lines: Lines, source: TextSource) -> Announced | None:
    heading = _top(lines).startswith("LabVIEW Measurement") and _line(lines, rf"{X_VALUE}([,;\t])")
    if not heading:
        return None
    separator = heading[1][1]
    segments, headers = find_segments(source, separator)
    if not segments:
        return None
    first, stated = segments[0], _line(lines, r"Decimal_Separator.([.,])")
    mark = cast(Mark, stated[1][1]) if stated else None

    def heading_of(column: int, name: str) -> Heading:
        name, unit = first.of(X_VALUE, column) or name, first.of("Y_Unit_Label", column)
        return Heading(name, unit) if unit else name_and_unit(name)

    def headings(names: list[str]) -> list[Heading]:
        return [heading_of(column, name) for column, name in enumerate(names)]

    line = first.heading_line
    return Announced(LABVIEW, line, line, None, separator, mark, (), headings, segments, headers)


def _openfast(lines: Lines, source: TextSource) -> Announced | None:
    """Free text, the names from Time on, and their units in brackets."""
    numbers = list(lines)[:100]
    if ".out" not in Path(source.name).suffixes and not re.search("FAST|generated", _top(lines)):
        return None
    for names, units in itertools.pairwise(numbers[1:]):
        if re.match(r"\s*Time\s", lines[names]) and re.match(r"\s*\(s(ec)?\)\s", lines[units]):
            return Announced(OPENFAST, names, units, units, ends_every_row=True)
    return None


def announced_format(lines: Lines, source: TextSource) -> Announced | None:
    formats = (check(lines, source) for check in (_toa5, _windographer, _nrg, _labview, _openfast))
    return next(filter(None, formats), None)
