"""Timing beside a peer. Only ratios from one run mean anything, so contenders take turns."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager


@contextmanager
def one_core():
    """Keeps this thread, and those that it starts, to one core, as a peer with one thread is."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def best_times(*contenders, rounds=7):
    """The shortest time of each, in seconds."""
    times = [[] for _ in contenders]
    for _ in range(rounds):
        for contender, own in zip(contenders, times, strict=True):
            start = time.perf_counter()
            contender()
            own.append(time.perf_counter() - start)
    return [min(own) for own in times]


def in_new_process(setup, statement):
    """The seconds that a statement takes, and the peak memory of its process in MB (Linux)."""
    code = (
        f"import json, time\n{setup}\nstart = time.perf_counter()\n{statement}\n"
        "seconds = time.perf_counter() - start\n"
        "peak = open('/proc/self/status').read().split('VmHWM:')[1].split()[0]\n"
        "print(json.dumps([seconds, int(peak) / 1024]))"
    )
    return json.loads(
        subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    )


def with_start(setup, statement):
    """The same, but the seconds are those of the whole process, with Python's start."""
    start = time.perf_counter()
    _, peak = in_new_process(setup, statement)
    return time.perf_counter() - start, peak


def verdict(text, met):
    print(f"{'met   ' if met else 'MISSED'}  {text}", flush=True)
    return met


def without_runs():
    """A target that could not be measured is not met."""
    return verdict(
        "this needs Test1.outb to Test3.outb of pCrunch in ../shared/data/openfast", False
    )


def remark(text):
    print(f"        {text}", flush=True)
