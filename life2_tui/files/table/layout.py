"""Stage 3. How a table is laid out: its separator, where its numbers start, and its headings."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import numpy as np

from life2_tui.base.units import is_usual_unit
from life2_tui.files.channel import rises_evenly
from life2_tui.files.numbers import is_number, to_number
from life2_tui.files.options import ReadOptions
from life2_tui.files.table import start as dialect
from life2_tui.files.table.announced import X_VALUE, Announced, Lines, announced_format
from life2_tui.files.table.headings import (
    Heading,
    fitted,
    heading_rows,
    headings_of,
    names_time,
    with_index_name,
)
from life2_tui.files.table.source import TextSource
from life2_tui.files.table.splitting import BLANKS, Row, Splitter, is_comment, unbroken
from life2_tui.files.table.start import Pair, StartFinder, key_column
from life2_tui.files.table.words import Kind, is_value, kind_of
from life2_tui.files.text import FileError, decode_cell
from life2_tui.files.times.units import time_heading

_SAMPLE_LINES, MAX_HEADER_LINES = 300, 5000
_IDENTIFIER = re.compile(r"\b(specimen|coupon|id|name|test|case|material|label|probe)\b", re.I)


@dataclass(frozen=True)
class Layout:
    """`sample` holds the first rows from the start of the numbers, and `above` those before.

    Rows have `cells` cells, of which the first `width` are columns. A row of data is known by its
    cell in the column `key`, which is of the kind `key_kind`.
    """

    splitter: Splitter
    above: list[Row]
    sample: list[Row] = field(default_factory=list)
    cells: int = 0
    width: int = 0
    spare_cells: int = 0
    key: int = 0
    key_kind: Kind = "number"
    headings: list[Heading] = field(default_factory=list)
    heading_line: int | None = None
    unit_line: int | None = None
    announced: Announced | None = None
    comments: Lines = field(default_factory=dict)  # those above the numbers
    doubtful_commas: bool = False  # the commas that part the columns may be decimal commas

    @property
    def first_line(self) -> int:
        return self.sample[0].line if self.sample else 0


def _numbered(data: bytes) -> Iterator[tuple[int, str]]:
    for number, match in enumerate(re.finditer(rb"[^\n]*\n?", data), 1):
        if match[0].strip():
            yield number, decode_cell(match[0].rstrip(b"\n"))


def split_rows(lines: Lines, splitter: Splitter) -> list[Row]:
    """Those of `lines` that are neither comments nor empty."""
    rows = []
    for number, line in lines.items():
        # That is how pandas writes a missing value in a single column.
        cells = ["NaN"] if line.strip() == '""' else splitter.cells(line)
        if any(cells) and not is_comment(line):
            rows.append(Row(number, cells))
    return rows


def _stamp_spans(row: Row) -> Iterator[range]:
    """The runs of cells between blanks that make one stamp, the longest first."""
    for size in range(7, 1, -1):
        for start in range(min(len(row.cells) - size + 1, 4)):
            cells = row.cells[start : start + size]
            # A number after a whole date is a load, and no clock time without colons.
            takes_a_load = is_number(cells[-1]) and kind_of(" ".join(cells[:-1])) == "stamp"
            is_zone = re.fullmatch(r"[+-][01]\d[03]0", cells[-1]) is not None
            if kind_of(" ".join(cells)) == "stamp" and (is_zone or not takes_a_load):
                yield range(start, start + size)


def _sized(layout: Layout) -> Layout:
    keyed = (row for row in layout.sample if kind_of(row.cell(layout.key)) == layout.key_kind)
    rows = list(islice(keyed, 50)) or layout.sample[:1]
    cells = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    width = max(row.width for row in rows)
    if layout.splitter.separator != BLANKS:
        width = max([width, *(row.width for row in layout.above[-3:])])
    if layout.announced and layout.announced.segments:  # a row may end in a comment, or not
        names = list(filter(None, layout.announced.segments[0].tags[X_VALUE]))
        width = len(names) - (names[-1] == "Comment")
        return replace(layout, cells=width, width=width, spare_cells=1)
    return replace(layout, cells=cells, width=min(width, cells))


def _names_time(rows: dict[int, list[str]]) -> bool:
    """Whether the first cell of one of them does."""
    return any(names_time(cells[0]) for cells in rows.values())


def _headed(layout: Layout, lines: Lines, given: int | None) -> Layout:
    """With the headings of the line `given`, or of the line that looks most like them."""
    width, announced = layout.width, layout.announced
    plain = Splitter(layout.splitter.separator)
    # Users of numpy and gnuplot put their headings in comments.
    bare = {
        number: line.lstrip("#%!/ ") if is_comment(line) else line
        for number, line in lines.items()
        if number < layout.first_line
    }

    def fitting(numbers: Sequence[int]) -> dict[int, list[str]]:
        blanks = plain.separator == BLANKS
        fits = {n: fitted(plain.cells(bare[n]), width, bare[n] if blanks else "") for n in numbers}
        return {number: cells for number, cells in fits.items() if cells}

    rows = with_index_name(fitting([row.line for row in layout.above[-30:]]))

    def padded(number: int | None) -> list[str]:
        if number not in bare:
            return [""] * width
        cells = rows.get(number) or fitting([number]).get(number)
        return cells or [*plain.cells(bare[number]), *[""] * width][:width]

    comments = [number for number in bare if is_comment(lines[number])]
    names: int | None
    if announced:
        names, units = announced.heading_line, announced.unit_line
    elif given is not None:
        below = fitting([number for number in bare if number > given][:3])
        names, units = given, heading_rows({given: padded(given), **below})[1]
    else:
        commented = fitting(comments[-30:])
        in_comments = not rows or (_names_time(commented) and not _names_time(rows))
        names, units = heading_rows(commented if in_comments else rows)
    if announced and announced.headings:
        headings = announced.headings(padded(names))
    else:
        headings = headings_of(padded(names), padded(units))
    return replace(
        layout,
        headings=headings,
        heading_line=names or None,
        unit_line=units,
        comments={number: bare[number] for number in comments},
    )


def _header_end(announced: Announced | None, given: int | None) -> int:
    """The last line that is known to stand above the numbers."""
    return announced.header_end if announced else given or 0


def _with_splitter(
    lines: Lines, splitter: Splitter, announced: Announced | None, given: int | None, skip: int = 0
) -> Layout:
    rows = split_rows(lines, splitter)
    header_end = _header_end(announced, given)
    if announced:
        headers = announced.header_lines
        rows = [row for row in rows if row.line <= header_end or row.line not in headers]
    below = [row for row in rows if row.line > header_end]
    column_and_kind = key_column(below, skip)
    if column_and_kind is None:
        return Layout(splitter, rows)
    key, kind = column_and_kind
    start = len(rows) - len(below) + StartFinder(below, key, kind).start()
    if start == len(rows):
        return Layout(splitter, rows)
    above, sample = rows[:start], rows[start:]
    layout = Layout(splitter, above, sample, key=key, key_kind=kind, announced=announced)
    layout = _headed(_sized(layout), lines, given)
    # Specimens may be named 101 and A12 in turn, so their column tells nothing of a row.
    named = key < layout.width and _IDENTIFIER.search(layout.headings[key].name)
    if named and not skip and kind == "number":
        other = _with_splitter(lines, splitter, announced, given, key + 1)
        return other if other.sample and other.heading_line == layout.heading_line else layout
    return layout


def _with_whole_stamps(layout: Layout, lines: Lines, given: int | None) -> Layout:
    """Between blanks a stamp is several cells. They are one column if the headings then fit."""
    row = next((row for row in layout.sample if len(row.cells) == layout.cells), layout.sample[0])
    if not (spans := list(_stamp_spans(row))):
        return layout
    in_parts = all(map(is_value, row.cells[spans[0].start : spans[0].stop]))
    # A span must not leave the end of the stamp behind, such as its PM.
    whole = [span for span in spans if span.stop == spans[0].stop][:3]
    tried = [_with_splitter(lines, Splitter(BLANKS, span), None, given) for span in whole]
    tried.insert(0 if in_parts else len(tried), layout)

    def nearest_heading(other: Layout) -> int:
        return (other.heading_line or 0) if all(name for name, _ in other.headings) else 0

    return max(tried, key=nearest_heading)


def _is_headed(layout: Layout) -> bool:
    return layout.width > 1 and all(name for name, _ in layout.headings)


def _may_be_one_heading(layout: Layout, lines: Lines) -> bool:
    """Whether the comma between its two headings looks like that of a sentence or of a number."""
    if layout.width != 2 or not re.search(r", |\d,\d+$", lines.get(layout.heading_line or 0, "")):
        return False
    is_time = time_heading(*layout.headings[0]).says != "nothing"
    return not is_time and ", " not in lines[layout.first_line]


def _between_blanks(lines: Lines, given: int | None) -> Layout | None:
    """That of a table whose heading has blanks and no commas, so that its commas are decimal."""
    layout = _with_splitter(lines, Splitter(BLANKS), None, given)
    if not layout.sample:
        return None
    layout = _with_whole_stamps(layout, lines, given)
    if not _is_headed(layout) or "," in lines[layout.heading_line or layout.first_line]:
        return None
    cells = chain.from_iterable(row.cells for row in layout.sample[:50])
    with_commas = (cell for cell in cells if "," in cell)
    return layout if all(is_value(c) and not c.endswith(",") for c in with_commas) else None


def _doubted(layout: Layout, lines: Lines) -> Layout:
    """Of two columns between commas, where no heading shows that they are two."""
    rows = layout.sample[:50]
    if layout.cells != 2 or not all(dialect.ends_in_comma_number(lines[row.line]) for row in rows):
        return layout
    firsts = np.array([to_number(row.cells[0], ".") for row in rows], dtype=np.float64)
    return replace(layout, doubtful_commas=not rises_evenly(firsts))


def _from_sample(
    source: TextSource, lines: Lines, announced: Announced | None, options: ReadOptions, pair: Pair
) -> Layout:
    given = options.heading_row
    body = [line for n, line in lines.items() if n > _header_end(announced, given)]
    stated = dialect.stated_separator(next(iter(lines.values()), ""))
    separator = "\t" if source.is_sheet else (announced and announced.separator) or stated
    splitter = Splitter(separator or dialect.find_separator(body[-40:]))
    layout = _with_splitter(lines, splitter, announced, given)
    if separator or not layout.sample:
        return layout
    if layout.splitter.separator == BLANKS:
        return layout if announced else _with_whole_stamps(layout, lines, given)
    if layout.splitter.separator != "," or pair == "columns" or options.decimal == ".":
        return layout
    one_heading = _may_be_one_heading(layout, lines)
    if _is_headed(layout) and given is None:
        if not one_heading:
            return layout
        if options.decimal is None and not is_usual_unit(layout.headings[1].name):
            return _doubted(layout, lines)
    if not announced and not _is_headed(layout) and (by_blanks := _between_blanks(lines, given)):
        return by_blanks
    numbers = ((n, line) for n, line in _numbered(source.head[0]) if n >= layout.first_line)
    single = one_heading or (bool(layout.above) and len(layout.above[-1].cells) == 1)
    if options.decimal == ",":
        one_column = layout.cells <= 2 and not any('"' in line for line in body)
    elif given and len(layout.splitter.cells(lines.get(given, ""))) > 1:
        one_column = False
    else:
        one_column = dialect.has_decimal_commas(numbers, pair, single, source.name)
    if one_column:
        return _with_splitter(lines, Splitter(BLANKS), announced, given)
    return layout if _is_headed(layout) else _doubted(layout, lines)


def find_layout(source: TextSource, options: ReadOptions, pair: Pair) -> Layout:
    """A table without numbers has no `sample`."""
    head, given = unbroken(source.head[0]), options.heading_row

    def top(count: int) -> Lines:
        return dict(islice(_numbered(head), count))

    if given and given not in top(min(given, MAX_HEADER_LINES)):
        cause = f"--heading-row: line {given} is blank, or not among the first {MAX_HEADER_LINES:,}"
        raise FileError(source.name, cause)
    announced = announced_format(top(_SAMPLE_LINES), source) if given is None else None
    count = _header_end(announced, given) + _SAMPLE_LINES
    lines = top(count)
    layout = _from_sample(source, lines, announced, options, pair)
    all_preamble = not layout.sample or (layout.key and layout.width <= 2)
    if len(lines) < count or announced or given or not all_preamble:
        return layout
    lines = top(MAX_HEADER_LINES + _SAMPLE_LINES)
    announced = announced_format(lines, source)
    return _from_sample(source, lines, announced, options, pair)
