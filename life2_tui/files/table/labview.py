"""The segments of a LabVIEW measurement file, after NI's "Specification for the .lvm File".

A line of data starts with a number or with the separator. Any other starts with a tag.
"""

import re
from typing import NamedTuple

from life2_tui.files.table.source import Source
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


def find_segments(source: Source, separator: str) -> tuple[list[Segment], frozenset[int]]:
    """The segments, and the numbers of all lines of their headers and of special blocks."""
    segments, own, tags = [], set[int](), dict[str, list[str]]()
    line, special_from = 1, None
    for data, _ in source.blocks():
        place = 0
        for match in _TAGGED.finditer(data):
            line, place = line + data.count(b"\n", place, match.start()), match.start()
            cells = [_unescaped(cell) for cell in decode_cell(match[0]).split(separator)]
            own.add(line)
            if cells[0] == "***Start_Special***":
                special_from = special_from or line
            elif cells[0] == "***End_Special***":
                own.update(range(special_from or line, line))
                special_from = None
            elif special_from is None:
                tags[cells[0]] = cells
                if cells[0] == X_VALUE:
                    segments.append(Segment(line, dict(tags)))
        line += data.count(b"\n", place)
    own.update(range(special_from or line + 1, line + 1))
    return segments, frozenset(own)
