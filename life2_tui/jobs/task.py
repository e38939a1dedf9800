"""A piece of work on its own thread, which any front end can watch and steer."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, NamedTuple, TypeVar

from life2_tui.base.errors import Cancelled

T = TypeVar("T")


class Progress(NamedTuple):
    """`fraction` is None while it is unknown. `interim` is a result so far, for a live view."""

    fraction: float | None = None
    detail: str = ""
    interim: object = None


class Control:
    """What work and its watcher share. The work checks `cancel` and `stop` and calls `report`."""

    def __init__(self) -> None:
        self.cancel, self.stop = threading.Event(), threading.Event()
        self.progress = Progress()
        self.paused = False
        self.warnings: list[str] = []
        self._first: tuple[float, float] | None = None  # when which fraction was first seen

    def report(self, progress: Progress) -> None:
        """Publish the progress. While the work is paused, this does not return."""
        self.progress = progress
        while self.paused and not self.stop.is_set() and not self.cancel.wait(0.05):
            self._first = None
        if self._first is None and progress.fraction is not None:
            self._first = time.monotonic(), progress.fraction

    def check(self) -> None:
        if self.cancel.is_set():
            raise Cancelled

    def step(self, fraction: float) -> None:
        """For work in even steps: report the share that is done, and end it if it is cancelled."""
        self.check()
        self.report(Progress(fraction))

    @property
    def seconds_left(self) -> float | None:
        fraction, first = self.progress.fraction, self._first
        if first is None or fraction is None or fraction <= first[1]:
            return None
        return (time.monotonic() - first[0]) * (1 - fraction) / (fraction - first[1])


class Task(Generic[T]):
    """Starts at once. A daemon thread, so work that ignores `cancel` cannot block an exit."""

    def __init__(self, work: Callable[[Control], T]) -> None:
        self.control = Control()
        self.future: Future[T] = Future()
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[Control], T]) -> None:
        try:
            self.future.set_result(work(self.control))
        except BaseException as error:
            self.future.set_exception(error)

    def wait(self, seconds: float | None = None) -> bool:
        """Whether it has ended, after waiting that long at most."""
        return bool(wait([self.future], seconds).done)

    def cancel(self, patience: float = 0.0) -> None:
        self.control.cancel.set()
        self.wait(patience)
