"""Tables of a material property over mean and alternating load (SAND89-1397, Eq. 23)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.values import FloatArray

_TINY, _HUGE = 1e-300, 1e300
FAR = 2.0  # the factor on the load beyond which a table is used far outside its data
_MUCH = 0.1


def log_of(values: FloatArray) -> FloatArray:
    """A finite logarithm even of 0 and infinity, so that interpolation gives no NaN."""
    return np.log(np.clip(values, _TINY, _HUGE))


def _locate(x: FloatArray, knots: FloatArray) -> tuple[np.typing.NDArray[np.intp], FloatArray]:
    segment = np.searchsorted(knots[1:-1], x)
    return segment, (x - knots[segment]) / np.diff(knots)[segment]


def interpolate_log(
    mean: FloatArray,
    alternating: FloatArray,
    means: Sequence[float],
    levels: Sequence[float],
    table: FloatArray,
) -> FloatArray:
    """The logarithm of the property: linear in the mean and in log alternating, ends extended."""
    logs = np.log(table)
    row, across = _locate(mean, np.array(means))
    column, along = _locate(log_of(alternating), np.log(levels))
    low, high = (
        logs[r, column] + along * (logs[r, column + 1] - logs[r, column]) for r in (row, row + 1)
    )
    interpolated: FloatArray = low + across * (high - low)
    return interpolated


def check_grid(
    means: Sequence[float], levels: Sequence[float], table: FloatArray, name: str, rising: bool
) -> None:
    """Refuse a grid that cannot be interpolated. The means are column -1 and the levels row -1."""
    if len(means) < 2 or len(levels) < 2 or table.shape != (len(means), len(levels)):
        raise InputError(
            f"the table needs one row for each of 2 or more means and one column for each of 2 or "
            f"more levels; it has {len(means)} means, {len(levels)} levels and {table.shape} "
            "entries"
        )
    bad_means = np.flatnonzero(np.diff(means) <= 0)
    if bad_means.size:
        raise RowError(int(bad_means[0]) + 1, -1, "the means must rise from row to row")
    bad_levels = np.flatnonzero(np.diff([0, *levels]) <= 0)
    if bad_levels.size:
        raise RowError(-1, int(bad_levels[0]), "the alternating levels must be above 0 and rise")
    bad_cells = np.argwhere(~(np.isfinite(table) & (table > 0)))
    if bad_cells.size:
        row, column = map(int, bad_cells[0])
        raise RowError(row, column, f"the {name} must be a number above 0")
    steps = np.diff(table, axis=1)
    bad_steps = np.argwhere(steps < 0 if rising else steps > 0)
    if bad_steps.size:
        row, column = map(int, bad_steps[0])
        cause = f"the {name} cannot {'fall' if rising else 'rise'} as the alternating load rises"
        raise RowError(row, column + 1, cause)


def far_beyond(values: FloatArray, levels: Sequence[float]) -> NDArray[np.bool_]:
    """Where alternating loads are more than a factor of two outside a table's `levels`."""
    return (values < min(levels) / FAR) | (values > max(levels) * FAR)


def means_far_beyond(values: FloatArray, means: Sequence[float]) -> NDArray[np.bool_]:
    """Where means are outside a table's `means` by more than a quarter of their span."""
    room = (means[-1] - means[0]) / 4
    return (values < means[0] - room) | (values > means[-1] + room)


def extrapolation_caveats(share: float, what: str, of_table: str) -> Caveats:
    """A warning if much of `what` comes from far outside the data, which `of_table` describes."""
    if not share > _MUCH:
        return ()
    text = (
        f"The material is extrapolated far outside its data ({of_table}) for {share:.0%} of the "
        f"{what}."
    )
    return (Caveat.warning(text, "extrapolated"),)
