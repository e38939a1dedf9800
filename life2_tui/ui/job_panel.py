"""A running job: its progress, its interim plot, and the keys that steer it."""

from collections.abc import Sequence

from rich.text import Text

from life2_tui.base.text import printable
from life2_tui.dialogue.operator import Back, Detach, Watch
from life2_tui.ui.page import Look, PageLayout
from life2_tui.ui.panel import Panel, Stage, Stroke
from life2_tui.ui.phrases import progress_text
from life2_tui.ui.transcript import history_lines, plot_lines

# None of them types a letter, so answers can still be typed ahead while a job runs.
JOB_KEYS = ("escape", "f5", "f6", "f7")
_PULSE = 8


class JobPanel(Panel):
    typing = False
    roomy = True

    def __init__(self, stage: Stage, watch: Watch) -> None:
        super().__init__(stage)
        self.watch, self._control, self._ticks = watch, watch.task.control, 0
        self.help = (
            "Esc cancels and returns to the last question. What you type now waits its turn."
        )
        if watch.steerable:
            self.help += (
                " F6 ends the run soon and keeps its cycles. F7 lets it run on while you use the "
                "menus. A cancelled or interrupted run goes on from its checkpoint."
            )

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        steering = [
            ("f5", "Go on" if self._control.paused else "Pause"),
            ("f6", "Stop and keep"),
            ("f7", "Menus"),
        ]
        cancel = "escape", "Cancel"
        return [*steering, cancel] if self.watch.steerable else [cancel]

    def lay_out(self, width: int, height: int, look: Look) -> PageLayout:
        watch = self.watch
        fraction, _, interim = self._control.progress
        self._ticks += 1
        if fraction is None:
            start, end = self._ticks * 2 % (width - _PULSE), _PULSE
        else:
            start, end = 0, round(fraction * width)
        bar = Text.assemble(
            ("─" * start, look("dim")),
            ("█" * end, look("title")),
            ("─" * (width - start - end), look("dim")),
        )
        progress = progress_text(self._control)
        status = Text.assemble((printable(watch.title), look("title")), f"  {progress}")
        if watch.preview is not None and interim is not None:
            above = plot_lines(watch.preview(interim), width, height - 2)
        else:
            above = history_lines(watch.scene.history, width, height, look, None)
        return PageLayout([*above, *[Text()] * (height - 2 - len(above)), status, bar], "end")

    async def press(self, stroke: Stroke) -> None:
        if stroke.key == "escape":
            self.stage.reply(Back())
        elif self.watch.steerable and stroke.key == "f5":
            self._control.paused = not self._control.paused
        elif self.watch.steerable and stroke.key == "f6":
            self._control.stop.set()
        elif self.watch.steerable and stroke.key == "f7":
            self.stage.reply(Detach())
        self.stage.redraw()
