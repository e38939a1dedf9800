"""The guide's job beside a numpy script with pyLife's counter, and how it scales."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from life2_tui.engine import synthesize
from tests.benchmarks.bench_counting import pylife
from tests.benchmarks.timing import best_times, in_new_process, verdict
from tests.support import nps

RECORDS = 4690
OPTIONS = {"rms_variation": 0.5, "threshold": 0.1, "mean_step": 0.5, "alternating_step": 0.5}


def script(spectrum, records=RECORDS, seed=1):
    """What an engineer would write: all records at once, in float64."""
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, (records, spectrum.lines))
    phases = np.where(np.isnan(spectrum.phases), phases, spectrum.phases)
    lines = (
        np.resize(np.linspace(0.5, 1.5, 10), records)[:, None]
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


def script_on_two_threads(spectrum):
    """Each takes half of the records, and the cycles across the cut are lost."""
    with ThreadPoolExecutor(2) as pool:
        return sum(pool.map(partial(script, spectrum, RECORDS // 2), (1, 2)))


def transforms(lines=np.ones((70, 1025), dtype=complex)):  # noqa: B008
    for _ in range(RECORDS // len(lines)):
        np.fft.irfft(lines)


def run():
    spectrum = nps()
    ours = partial(synthesize, spectrum, RECORDS, 1, **OPTIONS)
    assert abs(ours().matrix.total / script(spectrum).sum() - 1) < 0.01
    one, their_one, two, their_two, floor = best_times(
        partial(ours, workers=1),
        partial(script, spectrum),
        partial(ours, workers=2),
        partial(script_on_two_threads, spectrum),
        transforms,
        rounds=9,
    )
    for threads, mine, peer in (("one thread", one, their_one), ("two threads", two, their_two)):
        times = f"{mine * 1e3:.0f} against {peer * 1e3:.0f} ms"
        text = f"{threads} each: {peer / mine:.1f} × the script ({times}); target 2"
        yield verdict(text, peer >= 2 * mine)
    text = f"one thread each: {one / floor:.1f} × the time of the inverse FFTs alone"
    yield verdict(f"{text} ({floor * 1e3:.0f} ms); limit 4", one <= 4 * floor)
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
        "1, 10 and 100 × the job: "
        + ", ".join(f"{s:.2f} s" for s in seconds)
        + "; limit 13 × for 10 ×",
        seconds[2] < 13 * seconds[1],
    )
    yield verdict(
        "peak memory: " + ", ".join(f"{p:.0f} MB" for p in peaks) + "; limit a quarter more",
        peaks[2] < min(300, 1.25 * peaks[1]),
    )
