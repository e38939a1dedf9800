"""What the screen does for one kind of turn, and the parts of the screen that it may use."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from textual.binding import Binding
from textual.widgets import Input

from life2_tui.dialogue.places import Places
from life2_tui.ui.page import Look, Page, PageLayout


class Stroke(NamedTuple):
    """A key by its name, and the text that it types, if any."""

    key: str
    text: str = ""


class AnswerLine(Input):
    """An Input that is handed its keys directly, so that none can overtake another."""

    DEFAULT_CSS = (
        "AnswerLine, AnswerLine:focus { width: 1fr; height: 1; border: none; padding: 0; }"
    )

    def offer(self, text: str, selected: bool = False) -> None:
        """A `selected` text is kept by Enter or an arrow key, and replaced by typing."""
        self.value, self.cursor_position = text, len(text)
        if selected:
            self.select_all()

    async def take(self, stroke: Stroke) -> None:
        if stroke.text:
            self.replace(stroke.text, *self.selection)
            return
        for binding in Binding.make_bindings(Input.BINDINGS):
            if binding.key == stroke.key:
                await self.run_action(binding.action)


class Stage(Protocol):
    page: Page
    line: AnswerLine
    places: Places

    def reply(self, answer: str | Exception) -> None:
        """End the turn with an answer, or with Back and its kin."""

    @property
    def is_asking(self) -> bool:
        """False from a reply until the next turn is on the screen."""

    def carry(self, stroke: Stroke) -> None:
        """Keep a key for the question that the next reply leads to, if it leads to one."""

    def redraw(self) -> None: ...

    def explained(self, error: Exception) -> str:
        """What to show for an error within a panel, whose contents must outlast even a defect."""


class Panel:
    """`prompt`, `hint` and `problem` stand above the answer line, shown only when `typing`.

    A `roomy` panel takes the status panel's rows on a small screen, and a `full` one on any.
    One that is `wide` leaves no room for anything beside it.
    """

    prompt = hint = problem = help = ""
    typing = True
    roomy = full = False
    wide = True
    lists_analyses = False

    def __init__(self, stage: Stage) -> None:
        self.stage = stage

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        """The keys for the footer, with what they do."""
        return ()

    @property
    def spare_keys(self) -> Sequence[tuple[str, str]]:
        """Those that it names only if it has room left."""
        return ()

    def lay_out(self, width: int, height: int, look: Look) -> PageLayout:
        raise NotImplementedError

    async def press(self, stroke: Stroke) -> None:
        """Handle one key."""

    async def paste(self, text: str) -> str:
        """Handle pasted text up to the end of one answer, and return the rest."""
        line, newline, rest = text.partition("\n")
        if line:
            await self.press(Stroke("", line.replace("\t", " ")))
        if newline:
            await self.press(Stroke("enter"))
        return rest

    def click(self, line: int, column: int) -> None:
        """Handle a click on the page."""
