"""Load duration distributions: the time and the revolutions at each level of a load."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from life2_tui.base.errors import InputError
from life2_tui.base.units import known_factor
from life2_tui.base.values import FloatArray
from life2_tui.engine.counting.cycles import equivalent_range

MAX_LEVELS = 10_000
_PER_SECOND = {"hz": 1.0, "1/s": 1.0, "rev/s": 1.0, "rps": 1.0}
_PER_SECOND |= dict.fromkeys(("rpm", "1/min", "rev/min", "r/min", "u/min", "min-1"), 1 / 60)


def revolutions_per_second(name: str, unit: str) -> float:
    """For each unit of the channel `name`, which is the speed of a shaft."""
    if not unit:
        raise InputError(
            f'{name} has no unit in the files. Give it under [units], as "{name}" = "rpm"'
        )
    if (factor := _PER_SECOND.get(unit.casefold().replace(" ", ""))) is not None:
        return factor
    if (factor := known_factor(unit, "rpm")) is None:
        raise InputError(f"{name} is in {unit}, which is no speed of rotation such as rpm or rad/s")
    return factor / 60


def require_few_levels(name: str, low: float, high: float, step: float) -> None:
    """Refuse a `step` that cuts the load `name` too finely between those two values."""
    if (high - low) / step > MAX_LEVELS or max(-low, high) / step > 2**52:
        raise InputError(
            f"{name} runs from {low:.4g} to {high:.4g}, so a duration_step of {step:g} gives more "
            f"than {MAX_LEVELS:,} levels"
        )


class LevelSums(NamedTuple):
    """What is kept of one load in one file.

    `levels` has three rows: k for each level ((k − 1)·step, k·step] that occurs, its seconds, and
    its revolutions. `equivalents` has two, by time and by revolutions, with a column for each
    exponent p: (Σ w·|load|^p / Σ w)^(1/p).
    """

    levels: FloatArray
    equivalents: FloatArray


def level_sums(
    values: FloatArray,
    seconds: FloatArray,
    revolutions: FloatArray,
    step: float,
    exponents: Sequence[float],
) -> LevelSums:
    """Each of the `values` lasts its `seconds`, in which the shaft makes its `revolutions`."""
    numbers = np.ceil(np.round(values / step, 9))  # 0.3 / 0.1 is on an edge
    places, weights = (numbers - numbers.min()).astype(np.int64), (seconds, revolutions)
    sums = [np.bincount(places, weight) for weight in weights]
    levels = np.array([numbers.min() + np.arange(sums[0].size), *sums])
    equivalents = []
    for weight in weights:
        total = weight.sum() or 1.0
        equivalents.append([equivalent_range(np.abs(values), weight, p, total) for p in exponents])
    return LevelSums(levels[:, sums[0] > 0], np.array(equivalents))
