"""What is kept, and what is said, when the program meets a fault of its own."""

import platform
import tempfile
import time
import traceback
from contextlib import suppress
from pathlib import Path

from life2_tui import __version__
from life2_tui.base.text import shorten
from life2_tui.dialogue.places import shown
from life2_tui.recording.journal import Journal

DEFECT_STATUS = 70  # EX_SOFTWARE of sysexits.h


def _append(log: Path, error: BaseException) -> None:
    heading = f"life2 {__version__}, Python {platform.python_version()}, {time.ctime()}\n"
    with log.open("a", encoding="utf-8", errors="replace") as stream:
        stream.writelines([heading, *traceback.format_exception(error), "\n"])


def _keep(error: BaseException, journal: Journal | None) -> Path:
    """The log lies beside the journal; both go to a temporary folder if the workspace fails."""
    if journal is not None:
        with suppress(OSError):
            journal.keep()
            _append(journal.path.with_suffix(".log"), error)
            return journal.path.with_suffix(".log")
    log = Path(tempfile.mkdtemp(prefix="life2-")) / "defect.log"
    if journal is not None:
        journal.path = log.with_name(journal.path.name)
        journal.keep()
    _append(log, error)
    return log


def report_defect(error: BaseException, journal: Journal | None = None) -> str:
    """Write the traceback of `error` to a log file, and return what to tell the user.

    The `journal` of a run of the menus is saved too, so that no answer is lost.
    """
    cause = shorten(f"{type(error).__name__}: {error}", 200)
    message = f"This is a defect in life2, and no fault of your input ({cause})."
    try:
        log = _keep(error, journal)
    except OSError:
        return "".join([message, "\n", *traceback.format_exception(error)])
    if journal is not None:
        message += f" Your data sets are unharmed, and your answers are in {shown(journal.path)}."
    return f"{message} The details for a bug report are in {shown(log)}"
