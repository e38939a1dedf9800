"""Notes and reports as lines of text of a given width."""

import shutil
import textwrap
from collections.abc import Sequence
from typing import Literal, NamedTuple

from life2_tui.base.text import cell_text, printable
from life2_tui.reports.render.caveats import LABELS, ON_SCREEN, grouped, labelled
from life2_tui.reports.render.model import Block, Grid, Note, Preformatted, Report

Style = Literal["plain", "title", "headline", "heading", "dim", "warning", "error"]


class Line(NamedTuple):
    text: str
    style: Style = "plain"


def printed_width() -> int:
    """For lines that are printed one after the other, outside the full-screen app."""
    return min(shutil.get_terminal_size().columns, 120) - 1


def wrapped(text: str, width: int, style: Style = "plain", indent: str = "") -> list[Line]:
    return [
        Line(line, style)
        for paragraph in printable(text).split("\n")
        for line in textwrap.wrap(paragraph, max(width, 10), subsequent_indent=indent) or [""]
    ]


def _grid_lines(grid: Grid, width: int) -> list[Line]:
    """Headings wrap to fit. Columns that still do not fit go on below, beside the first again."""
    cells = [[printable(cell_text(cell)) for cell in row] for row in grid.rows]
    names = [printable(name) for name in grid.columns]
    columns = range(len(names))
    data = [max((len(row[i]) for row in cells), default=0) for i in columns]
    widths = [max(size, len(name)) for size, name in zip(data, names, strict=True)]
    if sum(widths) + 2 * len(widths) > width:
        words = (max(map(len, name.split()), default=0) for name in names)
        widths = [max(size, word, 8) for size, word in zip(data, words, strict=True)]
    left = [i == 0 or data[i] > 12 for i in columns]
    parts = [[0]]
    for i in columns[1:]:
        if len(parts[-1]) > 1 and sum(widths[j] + 2 for j in parts[-1]) + widths[i] > width:
            parts.append([0])
        parts[-1].append(i)

    def joined(row: Sequence[str], part: list[int]) -> str:
        return "  ".join(f"{row[i]:{'<' if left[i] else '>'}{widths[i]}}" for i in part).rstrip()

    lines = []
    heads = [textwrap.wrap(name, max(size, 1)) for name, size in zip(names, widths, strict=True)]
    for part in parts:
        for up in range(max(len(heads[i]) for i in part), 0, -1):
            lines.append(Line(joined([h[-up] if up <= len(h) else "" for h in heads], part), "dim"))
        lines += [Line(joined(row, part)) for row in cells]
    return lines


def _block_lines(block: Block, width: int) -> list[Line]:
    if isinstance(block, str):
        return wrapped(block, width)
    if isinstance(block, Preformatted):
        return [line for text in block.lines for line in wrapped(text, width)]
    lines = wrapped(block.heading, width, "heading") if block.heading else []
    if isinstance(block, Grid):
        return lines + _grid_lines(block, width)
    room = min(max((len(name) for name, _ in block.pairs), default=0), width // 2)
    for name, value in block.pairs:
        lines += wrapped(f"{name:<{room}}  {value}", width, indent=" " * (room + 2))
    return lines


def note_lines(note: Note, width: int) -> list[Line]:
    if note.level == "plain":
        return wrapped(note.text, width)
    if note.level == "error":
        return wrapped(f"Error: {note.text}", width, "error")
    return wrapped(f"{LABELS[note.level]}: {note.text}", width, "warning")


def report_lines(report: Report, width: int, most: int = ON_SCREEN) -> list[Line]:
    """The answer, its warnings, the first table, the notes, and the rest.

    It shows `most` caveats of one topic.
    """
    lines, notes = wrapped(report.title, width, "title"), []
    if report.lead:
        lines += wrapped(report.lead, width, "headline")
    for caveat in grouped((c for c in report.caveats if c not in report.in_headline), most):
        if caveat.level == "note":
            notes.append(labelled(caveat))
        else:
            lines += wrapped(labelled(caveat), width, "warning")
    blocks = list(report.blocks)
    if notes:
        blocks.insert(1, "\n".join(notes))
    for block in blocks:
        lines += [Line(""), *_block_lines(block, width)]
    return lines
