"""Where the files of a campaign are counted: on a thread, in processes, or on a dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from typing import NamedTuple

from life2_tui.engine.errors import InputError


class Pool(NamedTuple):
    executor: Executor
    workers: int


@contextmanager
def open_pool(processes: int = 0, scheduler: str | None = None) -> Iterator[Pool]:
    """A dask cluster, local processes, or by default one thread.

    Counting a file is many short numpy calls, so a second thread would only compete for the
    interpreter's lock. Processes do help, with files that take long to parse.
    """
    if scheduler is not None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('--scheduler needs the dask extra: pip install ".[dask]"') from None
        with Client(scheduler, timeout=15) as client:
            threads = sum(client.nthreads().values())
            yield Pool(client.get_executor(pure=False), max(threads, 1))
        return
    executor = (
        ProcessPoolExecutor(processes, get_context("spawn")) if processes else ThreadPoolExecutor(1)
    )
    try:
        yield Pool(executor, processes or 1)
    finally:
        executor.shutdown(wait=bool(processes), cancel_futures=True)
