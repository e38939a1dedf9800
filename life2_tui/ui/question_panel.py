"""A menu, a question or a pause, under the answers that came before it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from rich.text import Text

from life2_tui.base.errors import InputError, explain
from life2_tui.base.text import printable
from life2_tui.charts.model import Plot, Surface
from life2_tui.dialogue.operator import Answer, Back, Turn
from life2_tui.dialogue.questions import SEEN_AS, Option, pick
from life2_tui.reports.render.text import Line, wrapped
from life2_tui.ui import phrases
from life2_tui.ui.completion import completed, path_candidates
from life2_tui.ui.page import Look, PageLayout
from life2_tui.ui.panel import Panel, Stage, Stroke
from life2_tui.ui.transcript import history_lines, styled

_TURNS = {"left": (-15, 0), "right": (15, 0), "up": (0, 10), "down": (0, -10)}
_MOST_CANDIDATES = 60
_NAMED = ("search", "list")


class QuestionPanel(Panel):
    def __init__(self, stage: Stage, turn: Turn, view: Surface | None) -> None:
        """`view` is the last surface as the user turned it."""
        super().__init__(stage)
        question = self._question = turn.question
        self._history = turn.scene.history
        self.prompt, self.hint, self.help = question.prompt, phrases.hint(question), question.help
        self.problem = explain(turn.problem) if turn.problem else ""
        self._waiting = question.form in ("pause", "key")
        self.typing = not self._waiting
        self.plot = self._staged_plot()
        if isinstance(self.plot, Surface) and view is not None and view.z is self.plot.z:
            self.plot = view
        self._opened_as_heat_map = self.heat_map
        self.roomy = self._waiting or self.plot is not None
        self.wide = self.full or self.plot is not None
        self.lists_analyses = question.form == "menu" and any(o.spare for o in question.options)
        self._filter = ""
        self._candidates: list[str] = []
        self._rows: dict[int, Option] = {}
        self._left_out: list[Option] = []
        self._earlier, self._recalled = turn.earlier, -1
        stage.line.offer(turn.typed, selected=True)

    def _staged_plot(self) -> Plot | None:
        """The plot that fills the page: from "Strike any key" until its hard copy is settled."""
        forms = [self._question.form]
        for item in reversed(self._history):
            if isinstance(item, Plot):
                return item if forms[-1] == "key" else None
            if isinstance(item, Answer):
                forms.append(item.question.form)
        return None

    @property
    def heat_map(self) -> bool:
        return isinstance(self.plot, Surface) and self.plot.heat_map

    @property
    def switched(self) -> bool:
        """Whether the user has changed between the 3-D view and the heat map."""
        return self.heat_map != self._opened_as_heat_map

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        form = self._question.form
        if form == "key" and isinstance(self.plot, Surface):
            turning = [] if self.plot.heat_map else [("←→↑↓", "Rotate")]
            other_view = "3-D plot" if self.plot.heat_map else "Heat map"
            return [*turning, ("tab", other_view), ("escape", "Back")]
        if self._waiting:
            scrolls = [("↑↓", "Scroll")] if form == "pause" else []
            return [("enter", "Continue"), *scrolls, ("escape", "Back")]
        picks = [("↑↓", "Pick")] if self._question.options else []
        completes = [("tab", "Complete")] if form in ("input", "output", *_NAMED) else []
        if self._earlier:
            picks.append(("ctrl+r" if picks else "↑", "Earlier"))
        return [*picks, *completes, ("enter", "Accept"), ("escape", "Back")]

    def _options(self) -> list[Option]:
        options = [o for o in self._question.options if o not in self._left_out]
        for word in self._filter.lower().split():
            options = [o for o in options if word in f"{o.key} {o.label}".lower()]
        return options

    def _last_name(self) -> str:
        typed = self.stage.line.value
        return (typed.rpartition(";")[2] if self._question.form == "list" else typed).strip()

    def _offer_name(self, name: str, selected: bool) -> None:
        """In a list it takes the place of the last name only."""
        earlier, sign, _ = self.stage.line.value.rpartition(";")
        if self._question.form == "list":
            self.stage.line.offer(f"{earlier}; {name}" if sign else name)
        else:
            self.stage.line.offer(name, selected)

    def _typed_key(self) -> str:
        """That of the option which Enter would pick, in lower case."""
        typed = self._last_name()
        if self._question.form not in _NAMED:
            with suppress(InputError):
                return pick(typed, self._question.options).key.lower()
        return typed.lower()

    def lay_out(self, width: int, height: int, look: Look) -> PageLayout:
        question, history = self._question, self._history
        if self._waiting:
            answered = [i for i, item in enumerate(history) if isinstance(item, Answer)]
            shown = history[answered[-1] + 1 if answered else 0 :]
            lines = history_lines(shown, width, height, look, self.plot)
            return PageLayout(lines, "end" if self.plot else "top")
        past = history_lines(history, width, height, look, self.plot)
        head = [Line(f">>> {question.title} <<<", "title")] if question.title else []
        if question.intro:
            head += wrapped(question.intro, width, "dim" if question.title else "plain")
        if self._candidates:
            more = [" …"] if len(self._candidates) > _MOST_CANDIDATES else []
            names = [
                name.rstrip("/").rpartition("/")[2] + ("/" if name.endswith("/") else "")
                for name in self._candidates
            ]
            head += wrapped("   ".join(names[:_MOST_CANDIDATES] + more), width)
        spare = [option for option in question.options if option.spare]
        room = height - len(past) - len(head) - len(question.options) + len(spare)
        self._left_out = spare[max(room, 1) :]
        lines, typed_key = styled(head, look), self._typed_key()
        rows: dict[int, Option] = {}
        cursor = None
        for option in self._options():
            style = look("dim" if option.blocked else "plain")
            if option.key.lower() == typed_key:
                style, cursor = look("cursor"), len(lines)
            rows[len(lines)] = option
            text = printable(phrases.option_text(question, option))
            lines.append(Text.assemble((text + " ", style)))
            lines[-1].truncate(width, overflow="ellipsis")
        # A menu starts at the top. A question's choices stand right above its answer line.
        blank = max(height - len(past) - len(lines), 0)
        if question.form == "menu":
            blank = min(blank, 1)
        above = [*past, *[Text()] * blank]
        self._rows = {len(above) + row: option for row, option in rows.items()}
        if cursor is not None:
            return PageLayout(above + lines, len(above) + cursor)
        if len(lines) > height:
            self.stage.page.set_scroll(None, len(above))
            return PageLayout(above + lines, len(above))
        return PageLayout(above + lines, "end")

    def click(self, line: int, column: int) -> None:
        if line in self._rows:
            self.stage.reply(self._rows[line].key)

    async def paste(self, text: str) -> str:
        if self._waiting:
            self.stage.reply("")
            return text.partition("\n")[2]
        return await super().paste(text)

    async def press(self, stroke: Stroke) -> None:
        key, line, page = stroke.key, self.stage.line, self.stage.page
        page_rows = page.size.height - 1
        step = {"up": -1, "down": 1, "pageup": -page_rows, "pagedown": page_rows}
        if key == "escape":
            self.stage.reply(Back(line.value))
        elif key == "enter" or (stroke.text and self._question.form == "key"):
            is_seen = self._waiting and isinstance(self.plot, Surface)
            self.stage.reply(SEEN_AS[self.heat_map] if is_seen else line.value)
        elif self._waiting and isinstance(self.plot, Surface):
            if key == "tab":
                self.plot = replace(self.plot, heat_map=not self.plot.heat_map)
            elif key in _TURNS and not self.plot.heat_map:
                self.plot = self.plot.turned(*_TURNS[key])
            self.stage.redraw()
        elif key in ("up", "down") and (names := [option.key for option in self._options()]):
            typed = self._last_name()
            at = names.index(typed) if typed in names else -(key == "down")
            self._offer_name(names[(at + step[key]) % len(names)], selected=True)
            self.stage.redraw()
        elif key in ("up", "down", "ctrl+r") and self._earlier:
            self._recall(-1 if key == "down" else 1)
        elif key in step:
            page.scroll_relative(y=step[key], animate=False, immediate=True)
        elif key == "tab":
            self._complete()
        elif self.typing:
            await line.take(stroke)
            if self._question.options or self._candidates:
                named = self._question.form in _NAMED
                self._filter = self._last_name().partition("=")[0] if named else ""
                self._candidates = []
                self.stage.redraw()

    def _recall(self, step: int) -> None:
        """Past the oldest answer, and before the latest, the line is empty."""
        offers = [*self._earlier, ""]
        self._recalled = (self._recalled + step) % len(offers)
        self.stage.line.offer(offers[self._recalled], selected=True)
        self.stage.redraw()

    def _complete(self) -> None:
        line, form = self.stage.line, self._question.form
        if form in ("input", "output"):
            candidates = path_candidates(line.value, self.stage.places.folder, form == "input")
            line.offer(completed(line.value, candidates))
            self._candidates = candidates if len(candidates) > 1 else []
        elif form == "list" and not line.value and self._question.default:
            line.offer(self._question.default)
        elif form in _NAMED and (options := self._options()):
            self._offer_name(options[0].key, selected=False)
        elif not line.value and self._question.default:
            line.offer(self._question.default)
        self.stage.redraw()
