"""The Operator of the Textual app. The dialogue runs on its own thread and blocks here."""

from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from textual.message import Message

from life2_tui.dialogue.board import Exhibit
from life2_tui.dialogue.operator import Leave, Turn, Watch
from life2_tui.dialogue.questions import Question

_POLL_SECONDS = 0.02


class Request(Message):
    """Something for the screen to show. Its reply goes to `replies`."""

    def __init__(self, subject: Turn | Watch) -> None:
        super().__init__()
        self.subject = subject
        self.replies: SimpleQueue[str | Exception] = SimpleQueue()


class Announcement(Message):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text


class ScreenOperator:
    def __init__(self, post: Callable[[Message], object]) -> None:
        self._post, self.closed = post, False

    def _wait(self, subject: Turn | Watch, done: Callable[[], bool]) -> str:
        request = Request(subject)
        with suppress(RuntimeError):  # the app's loop has ended
            self._post(request)
        while not done():
            if self.closed:
                raise Leave
            with suppress(Empty):
                timeout = _POLL_SECONDS if isinstance(subject, Watch) else 0.2
                reply = request.replies.get(timeout=timeout)
                if isinstance(reply, Exception):
                    raise reply
                return reply
        return ""

    def ask(self, turn: Turn) -> str:
        return self._wait(turn, lambda: False)

    def skips(self, question: Question[Any]) -> bool:
        return question.only == "pipe"

    def show(self, exhibit: Exhibit) -> None:
        """The next scene carries it."""

    def watch(self, watch: Watch) -> None:
        self._wait(watch, watch.task.future.done)

    def announce(self, text: str) -> None:
        with suppress(RuntimeError):
            self._post(Announcement(text))
