"""Keeps the garbage collector out of the large imports, where it costs a tenth of the start-up."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def quick_imports() -> Iterator[None]:
    """Modules live as long as the program, so there is nothing to collect now or later."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
