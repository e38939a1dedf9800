"""The Textual application. It shows one turn of the dialogue at a time and routes the keys."""

import threading
import time
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar, cast
from weakref import WeakKeyDictionary

from rich.text import Text
from textual import events
from textual.app import App, ComposeResult, SystemCommand
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.screen import Screen
from textual.widgets import Static

from life2_tui.base.errors import explain, is_defect, passing_over_bad_input
from life2_tui.base.text import printable
from life2_tui.charts.model import Surface
from life2_tui.dialogue.board import MenuState
from life2_tui.dialogue.operator import Answer, Jump, Operator, Refresh, Route, Scene, Turn, Watch
from life2_tui.dialogue.places import Places
from life2_tui.ui.aside import Aside, aside_width
from life2_tui.ui.bars import Breadcrumb, DataPanel, KeyFooter
from life2_tui.ui.board_panel import BoardPanel, FieldPanel
from life2_tui.ui.board_view import BoardView
from life2_tui.ui.bridge import Announcement, Request, ScreenOperator
from life2_tui.ui.job_panel import JOB_KEYS, JobPanel
from life2_tui.ui.page import Page
from life2_tui.ui.palette import MenuCommands
from life2_tui.ui.panel import AnswerLine, Panel, Stroke
from life2_tui.ui.question_panel import QuestionPanel
from life2_tui.ui.quitting import QuitQuestion, unsaved_work
from life2_tui.ui.sheet import Sheet
from life2_tui.ui.table_panel import TablePanel
from life2_tui.ui.typeahead import TypeAhead
from life2_tui.workspace.workspace import Workspace

_OWN_KEYS = ("f1", "ctrl+p", "ctrl+q", "ctrl+c", "ctrl+g", "ctrl+x")
_JOB_DELAY = 0.25  # seconds before a job takes over the screen, and between its redraws
_POLL = 0.03  # seconds between two looks at whether a menu is outdated
_BURST_GAP = 0.1  # seconds
_TALL = 32  # rows from which the data panel is always shown
_EXIT_PATIENCE = 10.0


def _table(turn: Turn) -> Hashable:
    """What tells one table from another: the question, and the answers that led to it."""
    answers = (item.text for item in turn.scene.history if isinstance(item, Answer))
    return turn.question.id, turn.question.default, *turn.scene.trail, *answers


class Life2App(App[None]):
    """`converse` runs the dialogue with the operator that it is given."""

    TITLE = "LIFE2"
    COMMANDS: ClassVar[set[Any]] = {MenuCommands, *App.COMMANDS}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f1", "help", priority=True),
        Binding("ctrl+c", "quit", priority=True),
        Binding("ctrl+g", "held(True)", priority=True),
        Binding("ctrl+x", "held(False)", priority=True),
    ]
    CSS = """
    Static { padding: 0 1; }
    #help { max-height: 60%; border-top: solid $primary; background: $surface; overflow-y: auto; }
    #problem { color: $text-error; text-style: bold; max-height: 5; }
    #banner { display: none; background: $warning-muted; color: $text-warning; }
    #held { color: $text-warning; }
    ToastRack { dock: top; align: right top; margin: 1 0 0 0; }
    #pages { height: 1fr; }
    #pages > Page { width: 1fr; }
    #prompt { text-style: bold; }
    #answer { height: 1; background: $surface; }
    #arrow { width: 2; padding: 0 0 0 1; color: $text-primary; text-style: bold; }
    AnswerLine, AnswerLine:focus { background-tint: $surface 0%; margin-left: 1; }
    """

    def __init__(
        self,
        workspace: Workspace,
        converse: Callable[[Operator], None],
        places: Places | None = None,
        report_defect: Callable[[Exception], str] | None = None,
    ) -> None:
        super().__init__()
        self._report_defect = report_defect
        self.workspace, self._converse, self.places = workspace, converse, places or Places()
        self._operator = ScreenOperator(self.post_message)
        self._dialogue = threading.Thread(target=self._talk, daemon=True)
        self.failure: BaseException | None = None
        self.page, self.line = Page(), AnswerLine(select_on_focus=False)
        self._beside, self._aside = Page(), Aside()
        self._beside.display = False
        self.request: Request | None = None  # None while the dialogue is at work
        self._panel: Panel | None = None
        self._typed = TypeAhead()
        self._answered, self._since, self._helping = "", 0.0, False
        self._last_key = 0.0
        self._quitting: QuitQuestion | None = None
        self._view: Surface | None = None
        self._drafts: dict[Hashable, Sheet] = {}
        self._boards: WeakKeyDictionary[MenuState, BoardView] = WeakKeyDictionary()
        self._refreshing = False

    def compose(self) -> ComposeResult:
        yield Breadcrumb()
        yield Static(id="banner", markup=False)
        yield Horizontal(self.page, self._beside, id="pages")
        for name in ("help", "problem", "held", "prompt"):
            yield Static(id=name, markup=False)
        yield Horizontal(Static(">", id="arrow"), self.line, id="answer")
        yield DataPanel()
        yield KeyFooter()

    def on_mount(self) -> None:
        self._screen = self.screen
        if (theme := self.workspace.settings.theme) in self.available_themes:
            self.theme = theme
        self.theme_changed_signal.subscribe(self, self._theme_changed)
        self.line.cursor_blink = False
        self.set_interval(_JOB_DELAY, self._tick)
        self.set_interval(_POLL, self._poll)
        self._dialogue.start()

    def _talk(self) -> None:
        try:
            self._converse(self._operator)
        except BaseException as error:
            self.failure = error
        if not self._operator.closed:
            with suppress(RuntimeError):
                self.call_from_thread(self.exit)

    def _handle_exception(self, error: Exception) -> None:
        """Textual would print a traceback with every local variable; `launch` reports it."""
        self.failure = self.failure or error
        super()._handle_exception(error)
        self._exit_renderables.clear()

    def explained(self, error: Exception) -> str:
        if not is_defect(error):
            return explain(error)
        if self._report_defect is None:
            raise error
        return self._report_defect(error)

    def on_unmount(self) -> None:
        self._operator.closed = True

    def wind_down(self) -> None:
        """After the app has ended: let the dialogue save its checkpoints and its journal."""
        self._operator.closed = True
        if self._dialogue.is_alive():
            self._dialogue.join(_EXIT_PATIENCE)

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        commands = super().get_system_commands(screen)
        return [command for command in commands if command.title in ("Theme", "Quit")]

    def _remember(self, **settings: Any) -> None:
        if any(getattr(self.workspace.settings, name) != value for name, value in settings.items()):
            with passing_over_bad_input():
                self.workspace.change_settings(**settings)

    def _theme_changed(self, _: object) -> None:
        self._remember(theme=self.theme)
        self.call_after_refresh(self.redraw)

    # From the dialogue to the screen

    async def on_request(self, request: Request) -> None:
        refused = isinstance(request.subject, Turn) and request.subject.problem is not None
        if refused and time.monotonic() - self._last_key < _BURST_GAP:
            # Let a burst of keys arrive whole, so that none of it is taken for the correction.
            self.set_timer(_BURST_GAP, partial(self.on_request, request))
            return
        self.request, self._since, subject = request, time.monotonic(), request.subject
        if isinstance(subject, Watch):
            return
        before, helping, refreshed = self._panel, self._helping, self._refreshing
        self._typed.next_turn(subject, self._answered)
        panel = self._panel_for(subject)
        self._open(panel)
        if refreshed and before is not None:  # the user did nothing, so nothing of theirs may go
            panel.problem, self._helping = before.problem, helping
            self.redraw()
        self._answered, self._refreshing = "", False
        await self._pump()

    def _panel_for(self, turn: Turn) -> Panel:
        form, board = turn.question.form, turn.scene.board
        if form == "table":
            again = turn.problem is not None and self._answered == turn.question.id
            sheet = self._panel.sheet if again and isinstance(self._panel, TablePanel) else None
            return TablePanel(self, turn, sheet or self._drafts.pop(_table(turn), None))
        if board is None or form not in ("menu", "field"):
            return QuestionPanel(self, turn, self._view)
        if board.owner not in self._boards:
            self._boards[board.owner] = BoardView(board, focus=len(board.listings) - 1)
        view = self._boards[board.owner]
        view.board = board
        return BoardPanel(self, turn, view) if form == "menu" else FieldPanel(self, turn, view)

    def _poll(self) -> None:
        """Have a menu put again when it is outdated, unless an answer to it is half typed."""
        turn = self.request.subject if self.request else None
        if not isinstance(turn, Turn) or turn.scene.live is None or len(self.screen_stack) > 1:
            return
        if (turn.scene.board or not self.line.value) and turn.scene.live.is_outdated:
            self._refreshing = True
            self.reply(Refresh())

    def on_announcement(self, announcement: Announcement) -> None:
        self.notify(announcement.text, timeout=15, markup=False)
        self.bell()

    def _open(self, panel: Panel) -> None:
        self._panel, self._helping = panel, False
        self.page.lay_out, self.page.clicked = panel.lay_out, panel.click
        self.redraw()

    @property
    def _watching(self) -> Watch | None:
        """The job on the screen, once it has run long enough to be shown."""
        subject = self.request.subject if self.request else None
        if not isinstance(subject, Watch) or subject.task.future.done():
            return None
        return subject if time.monotonic() - self._since >= _JOB_DELAY else None

    async def _tick(self) -> None:
        if self.request is not None and self.request.subject.scene.background:
            self._screen.query_one(DataPanel).show(self.request.subject.scene)
        if self.request and isinstance(self._panel, BoardPanel) and self._panel.shows_progress:
            self.page.redraw()
        if (watch := self._watching) is not None:
            if isinstance(self._panel, JobPanel) and self._panel.watch is watch:
                self.redraw()
            else:
                panel = JobPanel(self, watch)
                self._open(panel)
                waiting = self._typed.waiting  # with keys that were pressed just before it showed
                while self._watching and waiting and getattr(waiting[0], "key", "") in JOB_KEYS[1:]:
                    await panel.press(cast(Stroke, waiting.popleft()))

    def _label(self, name: str, text: Text) -> None:
        label = self._screen.query_one(f"#{name}", Static)
        label.display = bool(text)
        if label.content != text:
            label.update(text)

    def _show_aside(self, scene: Scene, panel: Panel) -> None:
        width = 0 if panel.wide else aside_width(scene, self.size.width)
        self._beside.display, self._beside.styles.width = bool(width), width
        if width:
            self._beside.lay_out = partial(self._aside.lay_out, scene, panel.help)
            self._beside.redraw()

    def redraw(self) -> None:
        if (panel := self._panel) is None:
            return
        screen, held = self._screen, self._typed.held
        help = printable(panel.help or "Enter goes on.") if self._helping else ""
        self._label("help", Text(help))
        problem = str(self._quitting or (panel.problem and f"✗ {panel.problem}"))
        self._label("problem", Text(printable(problem)))
        when = "follow your correction" if self._typed.follows else "are held back"
        waiting = f"{held} answer(s) typed ahead {when}. ^G uses them now, ^X drops them."
        self._label("held", Text(waiting if held else ""))
        hint = (printable(panel.hint and f"  {panel.hint}"), "not bold dim")
        prompt = Text() if self._quitting else Text.assemble(printable(panel.prompt), hint)
        self._label("prompt", prompt)
        screen.query_one("#answer").display = panel.typing and not self._quitting
        if panel.typing and not self._quitting:
            screen.set_focus(self.line, scroll_visible=False)
        crumb = screen.query_one(Breadcrumb)
        data = screen.query_one(DataPanel)
        footer = screen.query_one(KeyFooter)
        if self.request is not None:
            scene = self.request.subject.scene
            crumb.trail = scene.trail
            data.beside_analyses = panel.lists_analyses
            data.show(scene)
            self._show_aside(scene, panel)
            self._label("banner", Text(scene.banner))
        has_room = self.size.height >= _TALL or not (panel.roomy or self._helping)
        data.display = has_room and not panel.full
        footer.show(panel, self.size.width)
        crumb.refresh()
        self.page.redraw()

    def on_resize(self) -> None:
        self.call_after_refresh(self.redraw)

    # From the keyboard to the dialogue

    @property
    def is_asking(self) -> bool:
        return self.request is not None

    def carry(self, stroke: Stroke) -> None:
        self._typed.carried = stroke

    def reply(self, answer: str | Exception) -> None:
        if (request := self.request) is None:
            return
        if isinstance(self._panel, QuestionPanel) and isinstance(self._panel.plot, Surface):
            view = self._view = self._panel.plot
            self._remember(azimuth=view.azimuth, elevation=view.elevation)
            if self._panel.switched:
                self._remember(heat_map=view.heat_map)
        if isinstance(request.subject, Turn) and isinstance(answer, str):
            self._answered = request.subject.question.id
        elif isinstance(request.subject, Watch):
            self._typed.hold()  # they were meant for the questions after the job
        self.request = None
        self.page.clicked = lambda line, column: None
        request.replies.put(answer)

    def jump(self, route: Route) -> None:
        watch = self._watching
        if watch is not None and watch.steerable:
            self.notify("F7 leaves the job running and returns to the menus; Esc cancels it.")
        else:
            subject = self.request.subject if self.request else None
            panel = self._panel
            if isinstance(subject, Turn) and isinstance(panel, TablePanel) and panel.sheet.changed:
                self._drafts[_table(subject)] = panel.sheet
                self.notify("The table is kept for when you return with the same answers.")
            self.reply(Jump(route))

    async def on_event(self, event: events.Event) -> None:
        """Keys go through one queue and reach a panel only when its question is on the screen."""
        ours = isinstance(event, events.Key | events.Paste) and not event.is_forwarded
        if not ours or len(self.screen_stack) > 1 or getattr(event, "key", "") in _OWN_KEYS:
            await super().on_event(event)
            return
        self._last_key = time.monotonic()
        if self._quitting:
            self._answer_quit_question(self._quitting, getattr(event, "key", ""))
        elif isinstance(event, events.Paste):
            self._typed.waiting.append(event.text.replace("\r\n", "\n").replace("\r", "\n"))
            await self._pump()
        elif isinstance(event, events.Key):
            key = "enter" if event.key == "ctrl+j" else event.key
            stroke = Stroke(key, event.character or "" if event.is_printable else "")
            if key == "escape" and self._helping:
                self.action_help()
            elif key in JOB_KEYS and self._watching and isinstance(self._panel, JobPanel):
                await self._panel.press(stroke)
            else:
                self._typed.waiting.append(stroke)
                await self._pump()

    async def _pump(self) -> None:
        waiting = self._typed.waiting
        while waiting and self._panel and self.request and isinstance(self.request.subject, Turn):
            item = waiting.popleft()
            if not isinstance(item, str):
                await self._panel.press(item)
            elif rest := await self._panel.paste(item):
                waiting.appendleft(rest)

    async def action_quit(self) -> None:
        """It asks first if work would be lost. The same key again goes ahead."""
        has_table = isinstance(self._panel, TablePanel) and self._panel.sheet.changed
        lost = self.request and unsaved_work(self.request.subject, has_table or bool(self._drafts))
        if lost and not self._quitting:
            self._quitting = QuitQuestion(lost)
            self.redraw()
        else:
            self.exit()

    def _answer_quit_question(self, question: QuitQuestion, key: str) -> None:
        if question.is_ended_by(key):
            self._quitting = None
            if question.agreed:
                self.exit()
        self.redraw()

    def action_help(self) -> None:
        self._helping = not self._helping
        self.redraw()

    async def action_held(self, use: bool) -> None:
        if use:
            self._typed.release()
        else:
            self._typed.drop()
        self.redraw()
        await self._pump()
