"""The keys of a board. Each that changes anything becomes an answer to its menu."""

from collections.abc import Sequence

from life2_tui.base.errors import explain
from life2_tui.base.text import shorten
from life2_tui.dialogue.board import ListRow
from life2_tui.dialogue.menu import BACK
from life2_tui.dialogue.operator import Turn
from life2_tui.dialogue.questions import Option
from life2_tui.reports.render.model import Note
from life2_tui.ui.board_view import BoardView
from life2_tui.ui.columns import exhibit_lines
from life2_tui.ui.page import Look, PageLayout
from life2_tui.ui.panel import Panel, Stage, Stroke
from life2_tui.ui.phrases import progress_text
from life2_tui.ui.question_panel import QuestionPanel

_MOST_NOTE_LINES = 4
_FAR = 10**9


class BoardPanel(Panel):
    full = True

    def __init__(self, stage: Stage, turn: Turn, view: BoardView) -> None:
        super().__init__(stage)
        self._turn, self._view = turn, view
        self.problem = explain(turn.problem) if turn.problem else ""
        self._notes = [item for item in turn.scene.history if isinstance(item, Note)]
        # A session that is watched offers its next answer.
        self._offered = turn.typed if turn.scene.banner and not turn.problem else ""
        view.follow_new_row()
        self._settle()
        stage.line.offer(self._offered or view.position(view.active).filter)

    def _settle(self) -> None:
        view = self._view
        self.typing = view.typing or bool(self._offered)
        row = view.cursor(view.active)
        self.prompt, self.hint = "", ""
        if self._offered:
            self.prompt = self._turn.question.prompt
        elif view.typing:
            self.prompt = "Type to narrow the list."
        elif row is not None:
            # On one line, so that the board keeps its size. F1 has all of it.
            self.prompt = shorten(row.label.strip(), 40)
            room = max(self.stage.page.size.width - len(self.prompt) - 3, 9)
            self.hint = shorten(row.about, room)
        self.help = "\n".join(filter(None, (row and row.about, self._turn.question.help)))

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        view, listings = self._view, self._view.board.listings
        if view.typing:
            return [("↑↓", "Move"), ("enter", "Take"), ("escape", "Clear")]
        tab = [("tab", "Back")] if view.on_result else []
        if len(listings) > 1:
            tab = [("tab", listings[(view.active + 1) % len(listings)].name)]
        return [*self._hotkeys(spare=False), ("/", "Find"), *tab, ("escape", "Close")]

    @property
    def spare_keys(self) -> Sequence[tuple[str, str]]:
        return [] if self._view.typing else self._hotkeys(spare=True)

    def _hotkeys(self, spare: bool) -> list[tuple[str, str]]:
        options = [option for option in self._turn.question.options if option.hotkey]
        return [(option.hotkey, option.label) for option in options if option.spare == spare]

    @property
    def shows_progress(self) -> bool:
        return self._view.board.old

    def lay_out(self, width: int, height: int, look: Look) -> PageLayout:
        notes = exhibit_lines(self._notes, width, 0, look)[-_MOST_NOTE_LINES:]
        live, progress = self._turn.scene.live, ""
        if live and live.jobs and self._view.board.old:
            progress = f"({progress_text(live.jobs[0].task.control)})"
        return PageLayout([*self._view.lines(width, height - len(notes), look, progress), *notes])

    def _go_to(self, row: ListRow | None) -> None:
        view = self._view
        if row is None or row is view.cursor(view.active):
            return
        view.position(view.active).answer, view.scroll = row.answer, 0
        if view.board.listings[view.active].current is not None:
            self.stage.reply(row.answer)

    def _filter(self, text: str) -> None:
        view = self._view
        position, before = view.position(view.active), view.cursor(view.active)
        position.filter, position.index = text, 0
        if before not in view.rows(view.active):
            self._go_to(view.neighbour(0))

    def _move(self, key: str) -> bool:
        view, page = self._view, max(self._view.column_rows - 1, 1)
        steps = {"up": -1, "down": 1, "pageup": -page, "pagedown": page}
        if not view.typing:
            steps |= {"home": -_FAR, "end": _FAR}
            if view.board.listings[view.active].form:
                steps |= {"left": -view.column_rows, "right": view.column_rows}
        if key in steps and view.on_result:
            view.scroll = max(view.scroll + steps[key], 0)
        elif key in steps:
            self._go_to(view.neighbour(steps[key]))
        elif key in ("tab", "shift+tab"):
            panes = len(view.board.listings) + (view.overflows or view.on_result)
            view.focus = (view.focus + (1 if key == "tab" else -1)) % panes
            view.typing, view.scroll = False, 0
        return key in (*steps, "tab", "shift+tab")

    def _take_filter(self) -> None:
        """In a form, what matches no row may still be a folded field, or have a value with it."""
        view, text = self._view, self.stage.line.value
        row, listing = view.cursor(view.active), view.board.listings[view.active]
        if row is None and not listing.form:
            self.problem = f'nothing here has "{shorten(text)}" in it; Esc shows all again'
            return
        view.typing = False
        if listing.current is None:
            view.position(view.active).filter = ""
            self.stage.reply(row.answer if row else text)

    async def _type(self, stroke: Stroke) -> None:
        view = self._view
        if stroke.key == "enter":
            self._take_filter()
        elif stroke.key == "escape":
            view.typing = False
            self._filter("")
        else:
            await self.stage.line.take(stroke)
            self._filter(self.stage.line.value)

    def _option_for(self, stroke: Stroke) -> Option | None:
        options = self._turn.question.options
        return next((o for o in options if o.hotkey and o.hotkey in stroke), None)

    async def _command(self, stroke: Stroke) -> None:
        view = self._view
        row, position = view.cursor(view.active), view.position(view.active)
        if stroke.key == "escape" and view.on_result:
            view.focus, view.scroll = view.active, 0
        elif stroke.key == "escape" and position.filter:
            self._filter("")
        elif stroke.key == "escape" or stroke.text == "q":
            self.stage.reply(BACK)
        elif stroke.key == "enter":
            if row and view.board.listings[view.active].current is None:
                self.stage.reply(row.answer)
        elif option := self._option_for(stroke):
            answer = row.answers.get(option.key, "") if row else ""
            self.stage.reply(f"{option.key} {answer}")
        elif row and stroke.text.isdigit() and view.board.listings[view.active].form:
            self.stage.reply(row.answer)
            self.stage.carry(stroke)
        elif stroke.text.strip():  # a letter that is no key begins a search, as / does
            view.focus, view.typing = view.active, True
            self.stage.line.offer("")
            await self._type(Stroke("", stroke.text.removeprefix("/")))

    async def press(self, stroke: Stroke) -> None:
        self.problem = ""
        if self._offered and stroke.key == "enter":
            self.stage.reply(self._offered)
            return
        self._offered = ""
        if not self._move(stroke.key):
            handle = self._type if self._view.typing else self._command
            await handle(stroke)
        self._settle()
        if self.stage.is_asking:
            self.stage.redraw()

    async def paste(self, text: str) -> str:
        """A whole line is an answer, as at the plain prompt."""
        line, newline, rest = text.partition("\n")
        if not newline:
            await self.press(Stroke("", line if self._view.typing else f"/{line}"))
        elif line.strip():
            self.stage.reply(line)
        return rest

    def click(self, line: int, column: int) -> None:
        view = self._view
        for spot in view.spots:
            if spot.line == line and column in spot.columns and spot.row.answers:
                view.focus = spot.listing
                if spot.row is view.cursor(spot.listing):
                    self.stage.reply(spot.row.answer)
                self._go_to(spot.row)
        self._settle()
        self.stage.redraw()


class FieldPanel(QuestionPanel):
    """A short question from a board, which stays in view. The present value is there to edit."""

    full = True

    def __init__(self, stage: Stage, turn: Turn, view: BoardView) -> None:
        super().__init__(stage, turn, None)
        self._board_view = view
        stage.line.offer(turn.typed or turn.question.default or "", selected=True)

    def lay_out(self, width: int, height: int, look: Look) -> PageLayout:
        return PageLayout(self._board_view.lines(width, height, look))
