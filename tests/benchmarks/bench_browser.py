"""From a key to its plot in the browser, in a real pseudo-terminal. POSIX only."""

import fcntl
import os
import pty
import select
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from life2_tui.files import open_loads
from tests.benchmarks.bench_counting import RUNS
from tests.benchmarks.bench_startup import ENVIRONMENT
from tests.benchmarks.timing import remark, verdict, without_runs
from tests.files.writers import write_outb
from tests.support import LIFE2

DOWN, F1 = b"\x1b[B", b"\x1bOP"


@contextmanager
def browser(path, size=(80, 24)):
    """Gives a function that presses keys, and returns the seconds until some text is drawn."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", *size[::-1], 0, 0))

    def seconds_until(text, keys=b""):
        while keys and select.select([ours], [], [], 0)[0]:
            os.read(ours, 65_536)
        start, screen = time.perf_counter(), b""
        os.write(ours, keys)
        while text.encode() not in screen:
            assert select.select([ours], [], [], 60)[0], f"no {text}"
            screen += os.read(ours, 65_536)
        return time.perf_counter() - start

    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen([*LIFE2, path], cwd=folder, env=ENVIRONMENT, **streams) as process,
    ):
        try:
            yield seconds_until
        finally:
            process.kill()
    os.close(ours)
    os.close(theirs)


def next_channels(size):
    path = RUNS[1]
    names = [channel.name for channel in open_loads(path).channels]
    with browser(path, size) as seconds_until:
        seconds_until(f"TwrBsMxt, {path.name}")
        times = []
        for name in names[names.index("TwrBsMxt") + 1 :]:
            time.sleep(0.2)
            times.append(seconds_until(f"{name}, {path.name}", DOWN))
    return statistics.median(times), max(times)


def large_file(folder):
    noise = np.random.default_rng(1).normal(size=1_000_000)
    channels = {f"C{number}": ("kN", np.roll(noise, number)) for number in range(100)}
    return write_outb(Path(folder) / "large.outb", channels)


def run():
    if not RUNS[1].exists():
        yield without_runs()
        return
    for size in ((80, 24), (160, 50)):
        usual, worst = next_channels(size)
        text = "the next channel of a ten-minute file at {}×{}".format(*size)
        yield verdict(f"{text}: {usual:.3f} s, at worst {worst:.3f}; target 0.1", usual < 0.1)
    with tempfile.TemporaryDirectory() as folder, browser(large_file(folder)) as seconds_until:
        remark(f"a 200 MB file, to its first plot: {seconds_until('C0, large.outb'):.2f} s")
        remark(f"its next channel: {seconds_until('C1, large.outb', DOWN):.2f} s")
        waits = []
        for keys in (DOWN, b"2", b"3", b"4"):  # F1 is answered while each view is being made
            seconds_until("", keys)
            time.sleep(0.08)
            waits.append(seconds_until("move in a list", F1))
            seconds_until("large.outb", F1)
    yield verdict(
        f"the longest wait for a key meanwhile: {max(waits):.2f} s; target 0.5", max(waits) < 0.5
    )
