"""Wording that both front ends share."""

from typing import Any

from life2_tui.dialogue.board import Listing
from life2_tui.dialogue.questions import Option, Question
from life2_tui.jobs.task import Control
from life2_tui.reports.render.text import Line, wrapped


def option_text(question: Question[Any], option: Option) -> str:
    if question.form in ("search", "list"):
        return f"  {option.key:<14}  {option.label}"
    return f"{option.key:>4}) {option.label}" + (f" ({option.blocked})" if option.blocked else "")


def listing_lines(listing: Listing, width: int) -> list[Line]:
    """A whole list of a board, for the plain prompt."""
    lines = wrapped(listing.title, width, "heading") if listing.title else []
    room = min(max((len(row.label) for row in listing.rows if row.answers), default=0), width // 2)
    for row in listing.rows:
        mark = "!" if row.marked else " "
        text = f"{mark} {row.label:<{room}}  {row.value}" if row.answers else row.label
        lines += wrapped(text, width, indent=" " * (room + 4))
        if row.marked:
            lines += wrapped(f"    {row.about}", width, indent="    ")
    return lines


def hint(question: Question[Any], form: str = "{}") -> str:
    """The allowed range with its unit, set in `form`, and the default."""
    default = f"[{question.default}]" if question.default and question.form != "table" else ""
    return " ".join(filter(None, (question.hint and form.format(question.hint), default)))


def _time_left(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def progress_text(control: Control) -> str:
    fraction, detail, _ = control.progress
    parts = ["working" if fraction is None else f"{fraction:.0%}", detail]
    if control.stop.is_set():
        parts.append("stopping")
    elif control.paused:
        parts.append("paused")
    elif (left := control.seconds_left) is not None:
        parts.append(f"about {_time_left(left)} left")
    return ", ".join(filter(None, parts))
