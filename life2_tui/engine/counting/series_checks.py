"""What makes the count of a series doubtful, wherever it is counted."""

import math
from typing import Any

import numpy as np

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.values import FloatArray
from life2_tui.engine.counting.cycles import Cycles

_LARGE_THRESHOLD = 0.2  # of the largest range
_START_UP_SECONDS, _START_UP_SHARE = 30.0, 0.2
_SETTLED = 0.8  # of the whole range
_FEWEST_SAMPLES = 100  # in a shorter series the start cannot be told from the rest

DROPPED_RESIDUE = Caveat.bound(
    'The residue rule is "drop", which leaves out the largest cycle of every series.', "residue"
)


def threshold_caveats(threshold: float, largest: float) -> Caveats:
    """`largest` is the largest range that was kept of a series that varies, or 0 if none was."""
    if threshold and not largest:
        return (Caveat.bound("The threshold drops every cycle.", "threshold"),)
    if threshold > _LARGE_THRESHOLD * largest:
        text = "The threshold is above a fifth of the largest range, so it drops damaging cycles."
        return (Caveat.warning(text, "threshold"),)
    return ()


def constant_caveats(name: str, values: FloatArray) -> Caveats:
    """A warning if the channel `name` never changes, as with a dead sensor."""
    if values.size < 2 or values[0] != values[-1] or np.ptp(values):
        return ()
    text = f"{name} is constant at {values[0]:g}, so it adds no damage."
    return (Caveat.warning(text, "constant"),)


def frozen_caveats(name: str, values: FloatArray) -> Caveats:
    """A warning if the channel `name` varies, and then stays constant for its last third."""
    tail = values[-(values.size // 3) :]
    if values.size < _FEWEST_SAMPLES or tail[0] != tail[-1] or np.ptp(tail) or not np.ptp(values):
        return ()
    share = 1 - np.flatnonzero(values != tail[0])[-1] / (values.size - 1)
    text = f"{name} is constant for the last {share:.0%} of the record, as if its sensor had died."
    return (Caveat.warning(text, "constant"),)


def settled_range(values: FloatArray, duration: float) -> Any:
    """That of a series, or of each row, after its first fifth or its first 30 s if that is less."""
    samples = values.shape[-1]
    if samples < _FEWEST_SAMPLES or not duration:
        return np.full(values.shape[:-1], math.inf)
    share = min(_START_UP_SHARE, _START_UP_SECONDS / duration)
    return np.ptp(values[..., int(share * samples) :], axis=-1)


def is_settled(settled: Any, largest: Any) -> Any:
    """Whether the `settled_range` is nearly the `largest` range, so that no start-up matters."""
    return settled >= _SETTLED * largest


def start_up_share(cycles: Cycles, settled: float, slope: float) -> float:
    """The share of the damage at `slope` that cycles larger than the `settled_range` do."""
    largest = cycles.max_range
    if is_settled(settled, largest):
        return 0.0
    damage = cycles.count * (cycles.range / largest) ** slope
    return float(damage[cycles.range > settled * (1 + 1e-9)].sum() / damage.sum())


def start_up_caveats(name: str, share: float, slope: float) -> Caveats:
    """A warning if the `start_up_share` of the series `name` is most of its damage."""
    if share <= 0.5:
        return ()
    text = (
        f"The start-up of {name} does {share:.0%} of its damage at slope {slope:g}. If that is a "
        "transient of the simulation, leave it out with a later start time."
    )
    return (Caveat.warning(text, "start-up"),)
