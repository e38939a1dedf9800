"""Blocks of lines side by side, and exhibits fitted into a block."""

from collections.abc import Sequence
from itertools import zip_longest

from rich.text import Text

from life2_tui.base.text import one_line
from life2_tui.charts.model import Plot
from life2_tui.dialogue.board import Exhibit
from life2_tui.reports.render.model import Note, Report
from life2_tui.reports.render.text import note_lines, report_lines
from life2_tui.ui.page import Look
from life2_tui.ui.transcript import plot_lines, styled

LEAST_PLOT = 11  # rows


def fitted(line: Text, width: int) -> Text:
    line = line.copy()
    line.truncate(width, overflow="ellipsis", pad=True)
    return line


def beside(left: Sequence[Text], width: int, right: Sequence[Text], gap: Text) -> list[Text]:
    """`left` is cut or padded to `width`."""
    pairs = zip_longest(left, right, fillvalue=Text())
    return [Text.assemble(fitted(one, width), gap, other) for one, other in pairs]


def rule(title: str, width: int, look: Look, style: str = "heading") -> Text:
    line = Text.assemble(("─ ", look("dim")), (one_line(title), look(style)), " ")
    line.append("─" * (width - line.cell_len), look("dim"))
    return fitted(line, width)


def exhibit_lines(
    exhibits: Sequence[Exhibit], width: int, height: int, look: Look, spaced: bool = True
) -> list[Text]:
    """The texts, and in the rows that they leave the plots. A leading plot is always drawn.

    Texts that are not `spaced` have no blank lines.
    """
    lines: list[Text] = []
    for exhibit in exhibits:
        if isinstance(exhibit, Note):
            lines += styled(note_lines(exhibit, width), look)
        elif isinstance(exhibit, Report):
            body = [line for line in report_lines(exhibit, width) if line.style != "title"]
            lines += styled([line for line in body if spaced or line.text], look)
    plots = [exhibit for exhibit in exhibits if isinstance(exhibit, Plot)]
    room = height - len(lines)
    if plots and exhibits[0] is plots[0]:
        return [*plot_lines(plots[0], width, max(room, LEAST_PLOT)), *lines]
    shown = plots[: max(room, 0) // (LEAST_PLOT + 1)]
    for plot in shown:
        lines += [Text(), *plot_lines(plot, width, room // len(shown) - 1)]
    return lines
