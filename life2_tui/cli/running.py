"""Running analyses from a command: progress, signals, bad files and lost workers."""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, product
from pathlib import Path
from typing import NamedTuple, TypeVar

import typer

from life2_tui.analysis import BadFiles
from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.runner import Runner, open_runner
from life2_tui.analysis.spec.analysis_file import named_files
from life2_tui.base.errors import InputError
from life2_tui.cli.messages import tell
from life2_tui.dialogue.operator import Scene, Watch
from life2_tui.files.exports import check_output
from life2_tui.jobs.pools import WorkersLost
from life2_tui.jobs.task import Control, Task
from life2_tui.ui.plain import PlainOperator

T = TypeVar("T")


class Where(NamedTuple):
    """The first arguments of `open_runner`."""

    workspace: Path
    cache: bool
    skip_bad: bool
    processes: int | None
    scheduler: str | None


def require_suffix(option: str, path: Path | None, suffixes: Sequence[str]) -> None:
    """Refuse a file that could not be written, before the count and not after it."""
    if path is not None and path.suffix.lower() not in suffixes:
        raise InputError(f"{option}: the name must end in {' or '.join(suffixes)}")
    if path is not None and not path.parent.is_dir():
        raise InputError(f"{option}: there is no folder {path.parent}")


def require_no_input(plans: Iterable[Plan], outputs: Sequence[Path | None]) -> None:
    """Refuse to write over a file that is read."""
    for plan, path in product(plans, filter(None, outputs)):
        check_output(path, chain(plan.inputs, plan.spec.own_checksum, named_files(plan.spec)))


class _Signalled(BaseException):
    def __init__(self, number: int) -> None:
        self.number = number


@contextmanager
def _ended_by_signals() -> Iterator[None]:
    """Ctrl+C, or the SIGTERM of a batch system, must stop the workers and keep what they did."""

    def stop(number: int, _: object) -> None:
        raise _Signalled(number)

    wanted = [signal.SIGINT, signal.SIGTERM]
    if threading.current_thread() is not threading.main_thread():
        wanted = []
    before = {number: signal.signal(number, stop) for number in wanted}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def watched(where: Where, work: Callable[[Runner], T]) -> T:
    """The result of `work`, with its progress on standard error. Bad files end the command."""

    def on_runner(control: Control) -> T:
        with open_runner(*where, control) as runner:
            return work(runner)

    kept = " The files that were finished are kept for the next run." if where.cache else ""
    task = Task(on_runner)
    try:
        with _ended_by_signals():
            PlainOperator().watch(Watch(Scene((), (), ()), "Counting", task))
        result = task.future.result()
    except WorkersLost as error:
        raise InputError(f"{error}.{kept}") from None
    except _Signalled as ended:
        tell(f"The count was stopped.{kept}")
        raise typer.Exit(128 + ended.number) from None
    except BadFiles as bad:
        tell(*(f"Error: {failure}" for failure in bad.failures))
        if bad.counted:
            kept = " The others are counted and kept." if where.cache else ""
            tell(f"{len(bad.failures)} file(s) are bad.{kept} --skip-bad goes on without them.")
        raise typer.Exit(1) from None
    finally:
        task.cancel(patience=5)
    tell(*(f"Warning: {text}" for text in dict.fromkeys(task.control.warnings)))
    return result
