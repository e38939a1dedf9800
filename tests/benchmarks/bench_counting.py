"""Rainflow counting beside pyLife's four-point detector."""

from functools import partial

import numpy as np
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from scipy import signal

from life2_tui.engine import rainflow
from tests.benchmarks.timing import best_times, verdict

SAMPLES = 10_000_000


def pylife(series):
    return FourPointDetector(recorder=LoopValueRecorder()).process(series).recorder


def run():
    white = np.random.default_rng(1).standard_normal(SAMPLES)
    band = signal.sosfilt(signal.butter(4, 0.1, output="sos"), white)
    for name, series in (("white", white), ("band-limited", band)):
        assert len(rainflow(series, residue="drop")) == len(pylife(series).values_from)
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
        f"shrinking then growing: 8 × the samples take {long / short:.1f} × the time",
        long < 12 * short,
    )
