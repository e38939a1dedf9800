"""The wind bins of an analysis: as they are given, or as they follow from its files' winds."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.values import FloatArray, Fraction, IntArray, NonNegative, Numbers, Positive
from life2_tui.engine.statistics.method_of_bins import require_wind_edges

# All in m/s. Seeds of one speed differ by a few tenths, and speeds by a half or more.
_SEED_SPREAD, _REGULAR_WIDTH = 1.0, 2.0
# The gaps that may part two speeds, and how wide their seeds may then lie, as a share of that gap.
_GAPS = {0.75: 1.0, 0.4: 0.7}
_CROWDED = 0.7  # of the files, where evenly scattered ones give a half
_USUAL_RUNNING = 4.5, 20.0  # hardly a turbine cuts in above the first, or out below the second
_FAR = 1.6  # usual steps between speeds, beyond which runs seem to be missing


class Usage(Frozen):
    """The wind bins (lower, upper], and how the turbine is run. Speeds are in the wind's unit.

    Without `cut_in` and `cut_out` the turbine runs between the first and the last edge.
    """

    edges: Numbers
    cut_in: NonNegative | None = None
    cut_out: Positive | None = None
    availability: Fraction = 1.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_wind_edges(self.edges)
        if self.running[0] >= self.running[1]:
            raise InputError("cut-out must be above cut-in")
        return self

    @property
    def running(self) -> tuple[float, float]:
        return self.edges[0] if self.cut_in is None else self.cut_in, self.cut_out or self.edges[-1]

    @property
    def spans_running(self) -> bool:
        """Whether the bins reach from cut-in to cut-out."""
        return self.edges[0] <= self.running[0] and self.running[1] <= self.edges[-1]

    def bins_of(self, speeds: ArrayLike) -> IntArray:
        """-1 outside the edges. A mean that rounding has put a hair above an edge is on it."""
        winds = np.asarray(speeds, dtype=np.float64)
        inside = (self.edges[0] * (1 - 1e-6) <= winds) & (winds <= self.edges[-1] * (1 + 1e-6))
        return np.where(inside, np.searchsorted(self.edges[1:-1], winds * (1 - 1e-6)), -1)


class WindBins(NamedTuple):
    edges: tuple[float, ...]
    cut_in: float
    cut_out: float
    caveats: Caveats


def _speeds(winds: FloatArray, metre: float) -> list[FloatArray] | None:
    """Sorted `winds` as the seeds of each speed, or None if they are scattered."""
    steps = np.diff(winds)
    for gap, tightness in _GAPS.items():
        cuts = np.flatnonzero(steps > gap * metre)
        seeds, narrowest = np.split(winds, cuts + 1), steps[cuts].min(initial=np.inf)
        if max(map(np.ptp, seeds)) < min(_SEED_SPREAD * metre, tightness * narrowest):
            return seeds
    return None


def _between(below: FloatArray, above: FloatArray) -> float:
    """Midway between two speeds, to as few decimals as still part their seeds."""
    middle = float(below.mean() + above.mean()) / 2
    usable = (e for e in (round(middle, 1), round(middle, 3)) if below[-1] < e < above[0])
    return next(usable, float(below[-1] + above[0]) / 2)


def _origin(winds: FloatArray, anchor: float, width: float) -> float:
    """Where regular edges start: at `anchor`, unless widely scattered seeds crowd on them."""
    from_edge = np.abs((winds - anchor + width / 2) % width - width / 2)
    return anchor + width / 2 if np.mean(from_edge < width / 4) > _CROWDED else anchor


def _edges(winds: FloatArray, anchor: float | None, metre: float) -> list[float]:
    """Edges that hold all sorted `winds`. Regular ones are counted from `anchor`."""
    if (seeds := _speeds(winds, metre)) is None:
        width = _REGULAR_WIDTH * metre
        origin = _origin(winds, anchor or 0.0, width)
        first = math.floor((winds[0] - origin) / width)
        last = max(math.ceil((winds[-1] - origin) / width), first + 1)
        return [max(round(origin + n * width, 9), 0.0) for n in range(first, last + 1)]
    inner = [_between(*pair) for pair in pairwise(seeds)]
    low, high = float(seeds[0].mean()), float(seeds[-1].mean())
    below, above = (inner[0] - low, high - inner[-1]) if inner else (metre, metre)
    first_edge = min(round(low - below, 1), math.floor(winds[0] * 10) / 10)
    last_edge = max(round(high + above, 1), math.ceil(winds[-1] * 10) / 10)
    return [max(first_edge, 0.0), *inner, last_edge]


def _stretch_caveats(seeds: Sequence[FloatArray], low: float, high: float, metre: float) -> Caveats:
    """Warnings of wind from `low` to `high` that has no runs near it, and so borrows others."""
    speeds = [float(winds.mean()) for winds in seeds]
    steps = np.diff(speeds)
    usual = max(float(np.median(steps)) if steps.size else 0.0, 1.5 * metre)
    caveats = []
    for below, above in pairwise([low, *speeds, high]):
        if above - below > _FAR * usual:
            text = (
                f"No file has a mean wind between {below:.3g} and {above:.3g}, so the nearest "
                "stand for that wind. Add runs there, or give the wind edges."
            )
            caveats.append(Caveat.warning(text, "stretched bin"))
    return tuple(caveats)


def _running_edges(
    winds: FloatArray, cut_in: float | None, cut_out: float | None, metre: float
) -> WindBins:
    edges, seeds = _edges(winds, cut_in, metre), _speeds(winds, metre)
    low = edges[0] if cut_in is None else cut_in
    high = edges[-1] if cut_out is None else cut_out
    caveats: Caveats = ()
    if cut_in is None or cut_out is None:
        text = (
            f"The turbine is taken to run from {low:g} to {high:g}, as far as the files reach. "
            "Wind beyond that adds no damage; give cut_in and cut_out."
        )
        starts_late = cut_in is None and low > _USUAL_RUNNING[0] * metre
        ends_early = cut_out is None and high < _USUAL_RUNNING[1] * metre
        caveats = (
            Caveat("bound" if starts_late or ends_early else "warning", text, "running range"),
        )
    if seeds is None:  # a bin beyond the measurements stays empty, and so is a bound
        edges = sorted({min(low, edges[0]), *edges, max(high, edges[-1])})
    else:
        caveats += _stretch_caveats(seeds, low, high, metre)
        edges[0] = min(low, math.floor(winds[0] * 10 + 1e-5) / 10)
        edges[-1] = max(high, math.ceil(winds[-1] * 10 - 1e-5) / 10)
    return WindBins(tuple(edges), low, high, caveats)


def default_bins(
    production: Sequence[float],
    parked: Sequence[float],
    cut_in: float | None,
    cut_out: float | None,
    metre: float = 1.0,
) -> WindBins:
    """Edges midway between the speeds of simulations, or regular ones for scattered winds.

    Parameters
    ----------
    production, parked : the mean wind of each file. There must be at least one file.
    cut_in, cut_out : by default, where the bins of the production files end.
    metre : 1 m/s in the unit of these speeds.
    """
    if not production and cut_in is not None and cut_out is not None:
        bins = WindBins((cut_in, cut_out), cut_in, cut_out, ())
    else:
        ascending = np.sort(np.maximum(production or parked, 0.0))
        bins = _running_edges(ascending, cut_in, cut_out, metre)
    edges = list(bins.edges)
    if edges[0] > 0 and any(wind < edges[0] for wind in parked):
        edges.insert(0, 0.0)
    if storms := sorted(wind for wind in parked if wind > edges[-1] * (1 + 1e-6)):
        above = _edges(np.array(storms, dtype=np.float64), edges[-1], metre)[1:]
        if len(above) == 1:  # the one speed stands in the middle of its bin
            above = [max(above[0], round(2 * storms[0] - edges[-1], 1))]
        edges += above
    return bins._replace(edges=tuple(edges))
