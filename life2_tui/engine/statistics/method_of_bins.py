"""Ten-minute statistics by wind speed and turbulence, as reports to IEC 61400-13 have them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.summaries import several, summary
from life2_tui.base.text import digits
from life2_tui.base.values import Columns, FloatArray, IntArray, as_vector, finite_vector

# Below 3%, then 2% wide, and above 29%.
INTENSITY_EDGES = (0.0, *(percent / 100 for percent in range(3, 30, 2)), np.inf)


def require_wind_edges(edges: FloatArray | Sequence[float]) -> None:
    if len(edges) < 2 or edges[0] < 0 or np.any(np.diff(edges) <= 0):
        raise InputError("the wind edges are two or more rising speeds, from 0 or more")


def bin_numbers(values: FloatArray, edges: ArrayLike) -> IntArray:
    """The bin (lower, upper] of each value of 0 or more. Outside it is -1 or the number of bins.

    A first edge of 0 holds 0 too. A value that rounding has put a hair above an edge is on it.
    """
    return np.searchsorted(edges, np.maximum(values * (1 - 1e-6), 1e-300)).astype(np.int64) - 1


class BinStatistics(NamedTuple):
    """For each bin the `count` of its values, their `mean`, and their standard `deviation`.

    The deviation has the divisor n. An empty bin has NaN for both.
    """

    count: IntArray  # type: ignore[assignment]
    mean: FloatArray
    deviation: FloatArray

    def __repr__(self) -> str:
        values, bins = several(int(self.count.sum()), "value"), several(self.count.size, "bin")
        means = self.mean[self.count > 0].tolist()
        low, high = digits(min(means, default=0.0)), digits(max(means, default=0.0))
        return summary(self, f"means from {low} to {high}, of {values} in {bins}")

    def to_dict(self) -> Columns:
        """The columns `count`, `mean` and `deviation`, with a row for each bin."""
        return self._asdict()


def statistics_in(bins: IntArray, values: FloatArray, size: int) -> BinStatistics:
    """Of `values` by the numbers of their `bins`, from 0 to below `size`. NaN is left out."""
    kept = (bins >= 0) & (bins < size) & np.isfinite(values)
    bins, values = bins[kept], values[kept]
    count = np.bincount(bins, minlength=size).astype(np.int64)
    with np.errstate(invalid="ignore"):
        mean = np.bincount(bins, values, size) / count
        variance = np.bincount(bins, (values - mean[bins]) ** 2, size) / count
    return BinStatistics(count, mean, np.sqrt(variance))


def bin_statistics(winds: ArrayLike, values: ArrayLike, edges: ArrayLike) -> BinStatistics:
    """The count, the mean and the scatter of a ten-minute statistic in each wind bin.

    Parameters
    ----------
    winds : the mean wind speed of each record.
    values : any one figure of each record, such as a load's mean or its equivalent range. A record
        with NaN in either is left out.
    edges : of the bins (lower, upper], rising and in the unit of `winds`.

    Returns
    -------
    `count`, `mean` and `deviation`, with an entry for each bin. The deviation has the divisor n.
    `to_dict()` gives them as columns.

    References
    ----------
    The method of bins of IEC 61400-13.

    Examples
    --------
    >>> engine.bin_statistics([4.2, 4.8, 5.5], [10, 14, 20], edges=[4, 5, 6]).mean.tolist()
    [12.0, 20.0]
    """
    speeds, figures = as_vector(winds, "the winds"), as_vector(values, "the values")
    limits = finite_vector(edges, "the edges")
    if speeds.size != figures.size:
        raise InputError(f"there are {speeds.size:,} winds but {figures.size:,} values")
    require_wind_edges(limits)
    bins = np.where(speeds >= 0, bin_numbers(speeds, limits), -1)
    return statistics_in(bins, figures, limits.size - 1)


def capture_matrix(bins: IntArray, intensities: FloatArray, size: int) -> IntArray:
    """`[wind bin, turbulence bin]`: the number of records. Those of turbulence: INTENSITY_EDGES."""
    counts = np.zeros((size, len(INTENSITY_EDGES) - 1), dtype=np.int64)
    np.add.at(counts, (bins, bin_numbers(intensities, INTENSITY_EDGES)), 1)
    return counts
