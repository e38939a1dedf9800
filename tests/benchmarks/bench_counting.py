"""Rainflow counting beside pyLife's four-point detector."""

from functools import partial

import numpy as np
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from scipy import signal

from life2_tui.engine import rainflow
from life2_tui.engine.counting.rows import count_rows
from life2_tui.files import open_loads
from tests.benchmarks.timing import best_times, remark, verdict, without_runs
from tests.support import ROOT

SAMPLES = 10_000_000
RUNS = [ROOT.parent / f"shared/data/openfast/Test{n}.outb" for n in (1, 2, 3)]


def pylife(series):
    return FourPointDetector(recorder=LoopValueRecorder()).process(series)


def real_records():
    """The blade-root and tower-base moments of three ten-minute runs, 6,001 samples each."""
    names = [f"RootM{axis}c{blade}" for axis in "xyz" for blade in "123"]
    names += [f"TwrBsM{axis}t" for axis in "xyz"]
    rows = np.array([channel.values for run in RUNS for channel in open_loads(run).read(names)])
    closed = sum(len(pylife(row).recorder.values_from) for row in rows)
    assert count_rows(rows, 0, "drop").cycles.range.size == closed
    alone, together, theirs = best_times(
        lambda: [rainflow(row) for row in rows],
        partial(count_rows, rows, 0, "half"),
        lambda: [pylife(row) for row in rows],
        rounds=101,
    )
    each = f"{alone / len(rows) * 1e3:.2f} against {theirs / len(rows) * 1e3:.2f} ms"
    remark(f"one real ten-minute record: {theirs / alone:.2f} × pyLife ({each}); no target")
    text = f"{len(rows)} of them together, as in an analysis: {theirs / together:.2f} × pyLife"
    return verdict(f"{text}; target 1.5", theirs >= 1.5 * together)


def run():
    if all(path.exists() for path in RUNS):
        yield real_records()
    else:
        yield without_runs()
    white = np.random.default_rng(1).standard_normal(SAMPLES)
    band = signal.sosfilt(signal.butter(4, 0.1, output="sos"), white)
    for name, series in (("white", white), ("band-limited", band)):
        assert len(rainflow(series, residue="drop")) == len(pylife(series).recorder.values_from)
        ours, theirs = best_times(partial(rainflow, series), partial(pylife, series), rounds=11)
        rates = f"{SAMPLES / ours / 1e6:.0f} against {SAMPLES / theirs / 1e6:.0f} million samples/s"
        yield verdict(
            f"{name} noise: {theirs / ours:.2f} × pyLife ({rates}); target 2", theirs >= 2 * ours
        )
    funnels = (
        np.abs(np.arange(n) - n / 2 + 0.25) * np.resize([1, -1], n) for n in (500_000, 4_000_000)
    )
    short, long = best_times(*(partial(rainflow, series) for series in funnels), rounds=3)
    yield verdict(
        f"shrinking then growing: 8 × the samples take {long / short:.1f} × the time; limit 12",
        long < 12 * short,
    )
