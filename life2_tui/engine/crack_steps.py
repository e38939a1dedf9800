"""The steps of length over which a crack's growth is summed (SAND89-1397, Eqs. 40 to 43 and 52)."""

import heapq
import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from life2_tui.base.values import FloatArray

_TOLERANCE = 4e-4  # of the time, by the steps' own error estimates
_MAX_SPLITS = 2000


def _step_years(low: float, high: float, growth: Callable[[float], float]) -> float:
    """Exact where the growth a year is a power of the length, as under Paris's law."""
    start, end = low / growth(low), high / growth(high)
    change = math.log(end / start)
    return math.log(high / low) * start * (math.expm1(change) / change if change else 1.0)


class Arrest(Exception):
    def __init__(self, length: float) -> None:
        self.length = length


def integrate(
    nodes: list[float], growth: Callable[[float], float]
) -> tuple[list[float], list[float]]:
    """Lengths and the years of each step. The step with the largest error is halved in turn."""

    def step(low: float, high: float) -> tuple[float, float, float, float, float]:
        middle = math.sqrt(low * high)
        points = low, math.sqrt(low * middle), middle, math.sqrt(middle * high), high
        rough, better, years = (
            sum(_step_years(a, b, growth) for a, b in pairwise(points[::every]))
            for every in (4, 2, 1)
        )
        # Two like jumps can hide each other from one halving, but hardly from two.
        error = max(years - better, (better - rough) / 2, key=abs)
        return -abs(error), low, high, years, error

    steps = [step(low, high) for low, high in pairwise(nodes)]
    heapq.heapify(steps)
    for _ in range(_MAX_SPLITS):
        # Curvature errs the same way in every step. The jumps at a threshold err at random.
        errors = [s[4] for s in steps]
        if abs(sum(errors)) + math.hypot(*errors) <= _TOLERANCE * sum(s[3] for s in steps):
            break
        _, low, high, *_ = heapq.heappop(steps)
        for half in pairwise((low, math.sqrt(low * high), high)):
            heapq.heappush(steps, step(*half))
    steps.sort(key=lambda s: s[1])
    return [nodes[0], *(s[2] for s in steps)], [0.0, *(s[3] for s in steps)]


def first_reaching(
    intensity: Callable[[float], float], level: float, span: FloatArray
) -> float | None:
    """The shortest length within `span` at which `intensity` reaches `level`."""
    grid = np.union1d(span, np.linspace(span[0], span[-1], 2001)).tolist()
    index = next((i for i, length in enumerate(grid) if intensity(length) >= level), None)
    if index is None:
        return None
    low, high = grid[max(index - 1, 0)], grid[index]
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if intensity(middle) >= level else (middle, high)
    return float(high)
