"""A standard sequence of load levels, such as WISPER, as a class of events."""

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.values import finite_vector
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.counting.rainflow import ResidueRule, rainflow
from life2_tui.engine.life.stresses import EventClass

MAX_LEVELS = 1000


def sequence_class(
    levels: ArrayLike,
    zero_level: float,
    peak: float,
    name: str = "sequence",
    residue: ResidueRule = "half",
) -> EventClass:
    """Count a standard sequence of load levels, such as WISPER, as one event.

    Say how often it happens in `Operation.events_per_year`. WISPER stands for two months, so six
    times. The menus ask for those months.

    Parameters
    ----------
    levels : the sequence, with at most 1,000 different levels.
    zero_level : the level that means no load; 25 in WISPER.
    peak : the stress or strain of the level that lies furthest from it.
    name : of the class.
    residue : as in `rainflow`.

    Returns
    -------
    An `EventClass` whose cycles are not binned, for `StartStopStresses`.

    References
    ----------
    Sutherland (1996).
    """
    finite_vector([zero_level, peak], "the zero level and the peak")
    values = finite_vector(levels, "the levels") - zero_level
    if not values.size or not np.ptp(values) or not peak:
        raise InputError("a sequence needs levels that differ, and a peak other than 0")
    cycles = rainflow(values, residue=residue)
    means, rows = np.unique(cycles.mean.round(9), return_inverse=True)
    ranges, columns = np.unique(cycles.range.round(9), return_inverse=True)
    if max(means.size, ranges.size) > 2 * MAX_LEVELS:
        raise InputError(
            f"a sequence has at most {MAX_LEVELS:,} levels; count this as a time series"
        )
    counts = np.zeros((means.size, ranges.size))
    np.add.at(counts, (rows, columns), cycles.count)
    matrix = CycleMatrix.from_table(means, ranges, counts, "range")
    matrix = matrix.scaled(peak / float(np.abs(values).max())).with_caveats(cycles.caveats)
    return EventClass(name=name, events=1, matrix=matrix, records=1, whole_service=True)
