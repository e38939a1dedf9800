"""A flow's answers and exhibits as lines of text."""

from collections.abc import Sequence
from functools import lru_cache

from rich.text import Text

from life2_tui.base.text import printable, shorten
from life2_tui.charts.model import Plot
from life2_tui.charts.terminal import draw
from life2_tui.dialogue.board import Exhibit
from life2_tui.dialogue.operator import Answer
from life2_tui.reports.render.model import Note, Report
from life2_tui.reports.render.text import Line, note_lines, report_lines
from life2_tui.ui.page import Look

_LEAST_PREVIEW = 12  # rows


def styled(lines: Sequence[Line], look: Look) -> list[Text]:
    return [Text.assemble((text, look(style))) for text, style in lines]


@lru_cache(maxsize=8)
def plot_lines(plot: Plot, width: int, height: int) -> list[Text]:
    return [Text.from_ansi(line) for line in draw(plot, width, height)]


def _answer_line(answer: Answer, width: int, look: Look) -> Text:
    question, text = answer.question, answer.text
    prompt = question.prompt.removesuffix("(Y or N)")
    if answer.worked_out:
        text += f" = {answer.worked_out}"
    if question.form == "table":
        text = f"{text.count(chr(10)) + 1} rows"
    elif question.form == "line" and question.options:
        prompt = question.intro.rpartition("\n")[2]
        text = next((option.label for option in question.options if option.key == text), text)
    elif question.unit and text.lower() != "none":
        text += f" {question.unit}"
    prompt = shorten(prompt, max(width - len(text) - 1, 24))
    line = Text.assemble((printable(prompt) + " ", look("dim")), (printable(text), look("heading")))
    line.truncate(width, overflow="ellipsis")
    return line


def history_lines(
    history: Sequence[Answer | Exhibit], width: int, height: int, look: Look, staged: Plot | None
) -> list[Text]:
    """`staged` takes the place of the last plot and fills the page; other plots are previews."""
    plots = [item for item in history if isinstance(item, Plot)]
    lines = []
    for item in history:
        if isinstance(item, Answer):
            if item.question.form not in ("pause", "key"):
                lines.append(_answer_line(item, width, look))
        elif isinstance(item, Note):
            lines += styled(note_lines(item, width), look)
        elif isinstance(item, Report):
            lines += styled(report_lines(item, width), look)
        elif staged is not None and item is plots[-1]:
            lines += plot_lines(staged, width, height)
        else:
            lines += plot_lines(item, width, max(_LEAST_PREVIEW, height // 2))
    return lines
