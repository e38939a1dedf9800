"""Where the files of a campaign are counted: on a thread, in processes, or on a dask cluster."""

import importlib
import logging
import multiprocessing
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from contextlib import AbstractContextManager, ExitStack, contextmanager, redirect_stderr, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from life2_tui import __version__
from life2_tui.base.errors import InputError
from life2_tui.base.text import one_line, shorten
from life2_tui.jobs.task import Control

T = TypeVar("T")
PATIENCE = 15.0  # seconds that a cluster may be out of reach, or without a worker
_POLL = 0.2
_START_UP = 1.0  # seconds of work that make up for starting one process
_MOST_PROCESSES = 60  # Windows allows no more


class WorkersLost(InputError):
    """The pool cannot go on. That is no fault of a file, and none of the program."""


@dataclass(frozen=True)
class Pool:
    """`failures` are the errors by which its executor says that it is broken, for the `reason`.

    `check` raises WorkersLost if there is no use in waiting any longer. `ahead` is the number of
    tasks to keep in flight for each worker. `widen` is told the seconds of work that are left,
    and how many workers the memory has room for.
    """

    executor: Executor
    workers: int
    failures: tuple[type[BaseException], ...] = ()
    reason: Callable[[BaseException], str] = str
    check: Callable[[], None] = lambda: None
    ahead: int = 4
    widen: Callable[[float, int], None] = lambda seconds, room: None

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except WorkersLost:
            raise
        except self.failures as error:
            raise WorkersLost(self.reason(error)) from None

    def submit(self, work: Callable[..., T], *arguments: object) -> Future[T]:
        with self._explaining():
            return self.executor.submit(work, *arguments)

    def result(self, future: Future[T], control: Control) -> T:
        """Wait for it, but not beyond a cancel or the end of the workers."""
        with self._explaining():
            while not wait([future], _POLL).done and not future.cancelled():
                control.check()
                self.check()
            return future.result()


@contextmanager
def _thread() -> Iterator[Pool]:
    executor = ThreadPoolExecutor(1)
    try:
        yield Pool(executor, 1, ahead=1)  # work beside it would only compete for the lock
    finally:
        executor.shutdown(wait=False, cancel_futures=True)


def _end_with_parent() -> None:
    """In a worker: leave Ctrl+C to the parent, and never outlive it, however it ends."""

    def watch() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _processes(count: int) -> Iterator[Pool]:
    context = multiprocessing.get_context("spawn")
    # Its helper process takes over standard error, and what the app puts in its place is no file.
    with redirect_stderr(sys.__stderr__):
        executor = ProcessPoolExecutor(count, context, _end_with_parent)
    reason = "a worker process has died, perhaps for lack of memory; try fewer --processes"
    try:
        yield Pool(executor, count, (BrokenExecutor,), lambda _: reason)
    finally:
        # Those that are still starting or counting have nothing that is wanted.
        for child in list(executor._processes.values()):
            child.terminate()
        executor.shutdown()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Widening(Executor):
    """Works on a thread at once. Processes join in when they pay, each as soon as it is up."""

    def __init__(self, stack: ExitStack) -> None:
        self._tasks: queue.SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None]
        self._tasks, self._stack, self._is_wide = queue.SimpleQueue(), stack, False
        self._module = __name__  # that of the work, which a process takes long to import
        threading.Thread(target=self._serve, args=(None,), daemon=True).start()

    def submit(self, work: Callable[..., T], /, *arguments: Any, **named: Any) -> Future[T]:
        future: Future[T] = Future()
        self._module = work.__module__
        self._tasks.put((future, partial(work, *arguments, **named)))
        return future

    def _serve(self, processes: Executor | None) -> None:
        while (task := self._tasks.get()) is not None:
            future, work = task
            try:
                future.set_result(processes.submit(work).result() if processes else work())
            except BaseException as error:
                if processes and isinstance(error, RuntimeError):  # they are broken or shut down
                    self._tasks.put(task)
                    return
                future.set_exception(error)
        self._tasks.put(None)

    def _join_in(self, processes: Executor, module: str) -> None:
        with suppress(RuntimeError, OSError, ValueError):
            processes.submit(_load, module).result()
            self._serve(processes)

    def widen(self, seconds: float, room: int) -> None:
        count = min(_cores() - 1, int(seconds / _START_UP), room - 1, _MOST_PROCESSES)
        if count > 0 and not self._is_wide:
            self._is_wide = True
            with suppress(OSError, ValueError):  # a machine may allow no processes
                processes = self._stack.enter_context(_processes(count)).executor
                # Two threads feed each process, so that it never waits for its next task.
                for _ in range(2 * count):
                    arguments = processes, self._module
                    threading.Thread(target=self._join_in, args=arguments, daemon=True).start()

    def stop(self) -> None:
        with suppress(queue.Empty):
            while task := self._tasks.get_nowait():
                task[0].cancel()
        self._tasks.put(None)


def _load(module: str) -> None:
    importlib.import_module(module)


@contextmanager
def _all_cores() -> Iterator[Pool]:
    with ExitStack() as stack:
        executor = _Widening(stack)
        try:
            yield Pool(executor, min(_cores(), _MOST_PROCESSES), widen=executor.widen)
        finally:
            executor.stop()


@contextmanager
def _quiet(*names: str) -> Iterator[None]:
    """These libraries would log a traceback for each file that was in flight."""
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


class _ClusterWatch:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address, self._worked = client, address, time.monotonic()

    def check(self) -> None:
        if self._client.status != "running":
            raise WorkersLost(f"the scheduler at {self._address} has gone")
        if self._client.sync(self._client.scheduler.ncores, callback_timeout=PATIENCE):
            self._worked = time.monotonic()
        elif time.monotonic() - self._worked > PATIENCE:
            raise WorkersLost(
                f"the cluster at {self._address} has had no worker for {PATIENCE:g} s"
            )

    def reason(self, error: BaseException) -> str:
        if isinstance(error, ImportError) or "deserializ" in str(error):
            return (
                f"the cluster at {self._address} cannot load life2-tui; install version "
                f"{__version__} for its scheduler and for every worker"
            )
        cause = shorten(one_line(str(error)), 120) or type(error).__name__
        return f"the cluster at {self._address} has lost its scheduler or its workers ({cause})"


@contextmanager
def _cluster(address: str) -> Iterator[Pool]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs the dask extra: pip install ".[dask]"') from None
    with _quiet("distributed", "distributed.client", "tornado", "asyncio", "concurrent.futures"):
        try:
            client = Client(address, timeout=PATIENCE)
        except (OSError, ValueError) as error:
            raise WorkersLost(f"no scheduler answers at {address}: {error}") from None
        try:
            watch = _ClusterWatch(client, address)
            failures = (KilledWorker, CancelledError, OSError, ImportError, RuntimeError)
            try:
                threads = sum(client.nthreads().values())
            except failures as error:
                raise WorkersLost(watch.reason(error)) from None
            executor = client.get_executor(pure=False)
            yield Pool(executor, max(threads, 1), failures, watch.reason, watch.check)
        finally:
            with suppress(OSError):
                client.close(timeout=2)


def open_pool(
    processes: int | None = 0, scheduler: str | None = None
) -> AbstractContextManager[Pool]:
    """The dask cluster at `scheduler`, so many local `processes`, or by default one thread.

    Counting a file is many short numpy calls, so a second thread would only compete for the
    interpreter's lock. Processes do help, once there is more to do than to start them. With None
    for their number, they are started then.
    """
    if scheduler is not None:
        return _cluster(scheduler)
    if processes is None and _cores() > 1:
        return _all_cores()
    return _processes(processes) if processes else _thread()
