"""Drives the real Textual app, and reads its screen."""

import asyncio
import time
from contextlib import asynccontextmanager

from textual import events

from life2_tui.dialogue.operator import Turn
from life2_tui.dialogue.places import Places
from life2_tui.dialogue.runner import MenuRunner
from life2_tui.dialogue.talk import AppContext
from life2_tui.menus.main import MAIN
from life2_tui.recording.journal import Journal
from life2_tui.ui.app import Life2App
from life2_tui.workspace.workspace import Workspace
from tests.support import lines


class Driver:
    def __init__(self, app, pilot, workspace, journal):
        self.app, self.pilot, self.workspace, self.journal = app, pilot, workspace, journal

    @property
    def screen(self):
        return "\n".join(
            strip.text.rstrip() for strip in self.app.screen._compositor.render_strips()
        )

    @property
    def question(self):
        subject = self.app.request and self.app.request.subject
        return subject.question.id if isinstance(subject, Turn) else None

    async def until(self, condition):
        deadline = time.monotonic() + 60
        while not (condition in self.screen if isinstance(condition, str) else condition()):
            assert self.app.failure is None
            assert time.monotonic() < deadline, f"waited for {condition} at\n{self.screen}"
            await asyncio.sleep(0.02)

    async def settle(self):
        """Wait until everything typed has been taken and a question is on the screen."""
        await self.pilot.pause()
        await self.until(lambda: self.question and not self.app._typed.waiting)
        await self.pilot.pause()

    def send(self, *keys):
        """All at once, without waiting for the app, as a fast typist would."""
        for key in keys:
            self.app.post_message(events.Key(key, key if len(key) == 1 else None))

    async def press(self, *keys):
        self.send(*keys)
        await self.settle()

    def send_answers(self, answers):
        self.send(*("enter" if c == "\n" else c for c in lines(answers)))

    async def answer(self, answers):
        self.send_answers(answers)
        await self.settle()

    async def search_palette(self, words):
        """Open the palette, and wait until its list is that of `words` and no longer changes."""
        await self.pilot.press("ctrl+p")
        palette = self.app.screen
        commands = palette.query_one("CommandList")

        def is_ready():
            busy = any(w.node is palette and not w.is_finished for w in self.app.workers)
            return not busy and commands.highlighted == 0

        await self.until(is_ready)
        everything = commands.option_count
        palette.query_one("Input").value = words
        await self.until(lambda: is_ready() and 0 < commands.option_count < everything)

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self.settle()


@asynccontextmanager
async def running(folder, size=(80, 24), inputs=None, start=()):
    workspace, places = Workspace(folder / "life2-workspace"), Places(inputs or folder)
    journal = Journal(workspace)
    app = Life2App(
        workspace,
        lambda operator: MenuRunner(
            AppContext(operator, workspace, journal, places), MAIN, start
        ).run(),
        places,
    )
    try:
        async with app.run_test(size=size, notifications=True) as pilot:
            driver = Driver(app, pilot, workspace, journal)
            await driver.settle()
            yield driver
    finally:
        app.wind_down()
    assert app.failure is None
