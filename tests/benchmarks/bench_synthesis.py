"""The guide's job beside a numpy script with pyLife's counter, and how it scales."""

from functools import partial

import numpy as np

from life2_tui.engine import synthesize
from tests.benchmarks.bench_counting import pylife
from tests.benchmarks.timing import best_times, in_new_process, remark, verdict
from tests.support import nps

RECORDS = 4690
OPTIONS = {"rms_variation": 0.5, "threshold": 0.1, "mean_step": 0.5, "alternating_step": 0.5}


def script(spectrum):
    """What an engineer would write: all records at once, in float64."""
    phases = np.random.default_rng(1).uniform(0, 2 * np.pi, (RECORDS, spectrum.lines))
    phases = np.where(np.isnan(spectrum.phases), phases, spectrum.phases)
    lines = (
        np.resize(np.linspace(0.5, 1.5, 10), RECORDS)[:, None]
        * spectrum.amplitudes
        / 2
        * np.exp(1j * phases)
    )
    lines[:, 0] = spectrum.mean
    loops = pylife(np.fft.irfft(lines, 2 * spectrum.lines, norm="forward").reshape(-1)).recorder
    start, end = np.asarray(loops.values_from), np.asarray(loops.values_to)
    kept = np.abs(start - end) >= 0.1
    edges = np.arange(0, 40, 0.5)
    return np.histogram2d((start + end)[kept] / 2, np.abs(start - end)[kept], (edges, edges))[0]


def transforms(lines=np.ones((70, 1025), dtype=complex)):  # noqa: B008
    for _ in range(RECORDS // len(lines)):
        np.fft.irfft(lines)


def run():
    spectrum = nps()
    ours = partial(synthesize, spectrum, RECORDS, 1, **OPTIONS)
    assert abs(ours().matrix.total / script(spectrum).sum() - 1) < 0.01
    one, two, theirs, floor = best_times(
        partial(ours, workers=1),
        partial(ours, workers=2),
        partial(script, spectrum),
        transforms,
        rounds=9,
    )
    yield verdict(
        (
            f"{theirs / two:.1f} × the script ({two * 1e3:.0f} against {theirs * 1e3:.0f} ms); "
            "target 2"
        ),
        theirs >= 2 * two,
    )
    remark(f"{two / floor:.1f} × the inverse FFTs alone ({floor * 1e3:.0f} ms); the aim is 4")
    remark(f"one thread {one * 1e3:.0f} ms, two threads {two * 1e3:.0f} ms")
    setup = (
        "from life2_tui import engine, files\ns = "
        f"files.read_spectrum('life2_tui/examples/npsflp.ffq', {spectrum.frequency_step})"
    )
    runs = [
        in_new_process(setup, f"engine.synthesize(s, {n * RECORDS}, 1, **{OPTIONS})")
        for n in (1, 10, 100)
    ]
    seconds, peaks = zip(*runs, strict=True)
    yield verdict(
        "1, 10 and 100 × the job: " + ", ".join(f"{s:.2f} s" for s in seconds),
        seconds[2] < 13 * seconds[1],
    )
    yield verdict(
        "peak memory: " + ", ".join(f"{p:.0f} MB" for p in peaks),
        peaks[2] < min(300, 1.25 * peaks[1]),
    )
