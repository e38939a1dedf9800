"""Other people's readers, whose complaints must become errors and caveats of the file."""

import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from life2_tui.base.errors import InputError
from life2_tui.base.text import one_line, shorten
from life2_tui.files.findings import Findings
from life2_tui.files.text import FileError


class _Listener(logging.Handler):
    def __init__(self, findings: Findings | None) -> None:
        super().__init__(logging.WARNING)
        self._findings, self._thread = findings, threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if self._findings and record.thread == self._thread:
            text = f"its reader reports: {shorten(record.getMessage(), 200)}"
            self._findings.warn(text, "reader")


@contextmanager
def library_errors(path: Path, what: str, findings: Findings | None = None) -> Iterator[None]:
    """A damaged file can make a library raise anything. What it logs goes to `findings`."""
    listener = _Listener(findings)
    logging.getLogger().addHandler(listener)
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except ModuleNotFoundError as error:  # a compiled one may have had no wheel for this Python
        raise FileError(path, f"this {what} needs a library: pip install {error.name}") from None
    except BaseException as error:  # a panic of Rust is no Exception
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        cause = shorten(one_line(str(error)) or type(error).__name__, 120)
        raise FileError(path, f"this {what} cannot be read ({cause})") from None
    finally:
        logging.getLogger().removeHandler(listener)
