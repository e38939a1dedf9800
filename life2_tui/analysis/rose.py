"""The load rose: a campaign's lifetime equivalent range in every direction of bending."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.campaigns import CampaignResult, count_campaign, first_readable
from life2_tui.engine.campaign import rose_loads
from life2_tui.engine.errors import InputError
from life2_tui.engine.units import unit_factor
from life2_tui.engine.values import FloatArray, require_positive
from life2_tui.jobs.task import Control


class Rose(NamedTuple):
    """`ranges`, in `unit`, at `angles` in degrees from the channel `first` toward `second`."""

    first: str
    second: str
    unit: str
    slope: float
    angles: FloatArray
    ranges: FloatArray

    @property
    def worst_angle(self) -> float:
        return float(self.angles[self.ranges.argmax()])


def load_rose(
    result: CampaignResult, first: str, second: str, slope: float, step: float, control: Control
) -> Rose:
    """Count first·cos θ + second·sin θ over half a turn, with the weights of a campaign.

    Parameters
    ----------
    result : the campaign, whose files are read again.
    first, second : the bending channels at 0 and 90 degrees. The rose has the unit of the first.
    slope : the exponent m of the S-n curve.
    step : the degrees between two directions.
    control : takes the progress, and can cancel.
    """
    require_positive(step=step)
    file = first_readable(list(result.job.files))
    unit = file.find(first).unit
    to_first = unit_factor(file.find(second).unit, unit)
    angles = np.arange(0, 180 - 1e-9, step, dtype=np.float64)
    loads = rose_loads(first, second, angles.tolist(), slope, to_first)
    rose = count_campaign(replace(result.job, loads=loads), result.years, result.cycles, control)
    for failure in rose.outcome.failures:
        if failure not in result.outcome.failures:
            raise InputError(failure)
    ranges = np.array([rose.lifetime(column) for column in range(angles.size)])
    return Rose(first, second, unit, slope, angles, ranges)
