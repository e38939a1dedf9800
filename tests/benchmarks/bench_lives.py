"""Lives over 50 matrices of 100 × 100 cells, and a million cycles in a constant-life diagram."""

from functools import partial

import numpy as np

from life2_tui import engine as life2
from life2_tui.engine.counting.matrix import Bins
from tests.benchmarks.timing import best_times, verdict


def run():
    rng, intervals = np.random.default_rng(1), []
    for i in range(50):
        step = 0.5 + i / 100  # no two matrices share their levels
        counts = rng.uniform(0.5, 1, (100, 100)) * np.exp(-np.arange(100) / 5) / 50
        axis = Bins(step=step, size=100)
        matrix = life2.CycleMatrix(mean=axis, alternating=axis, counts=counts, measure="range")
        intervals.append(
            life2.WindInterval(low=i / 2, high=(i + 1) / 2, duration=600, matrix=matrix)
        )
    wind, stresses = life2.Rayleigh(7), life2.OperationalStresses(intervals=intervals)
    operation = life2.Operation(cut_in=0, cut_out=25, fracture_factor=1.985)
    curve = life2.SNCurve(
        stress=[10, 50, 200],
        cycles=[1e12, 1e7, 1e5],
        measure="amplitude",
        mean_rule=life2.Goodman(400),
    )
    law = life2.Forman(7.13e-9, 2.7, 71.3, threshold=2)
    fatigue, crack = best_times(
        partial(life2.fatigue_life, wind, curve, operation, stresses),
        partial(life2.crack_life, wind, law, operation, stresses, initial=0.002, final=0.03),
        rounds=3,
    )
    yield verdict(f"fatigue life: {fatigue:.3f} s; target 0.2", fatigue < 0.2)
    yield verdict(f"crack life, Forman with a threshold: {crack:.2f} s; target 2", crack < 2)
    cycles = rng.uniform(-1.4, 2.6, 1_000_000), rng.uniform(0, 1, 1_000_000)
    (seconds,) = best_times(partial(life2.msu_doe().cycles_to_failure, *cycles), rounds=3)
    yield verdict(
        f"a million cycles in the MSU/DOE diagram: {seconds:.2f} s; target 2", seconds < 2
    )
