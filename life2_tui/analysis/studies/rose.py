"""The load rose: a campaign's lifetime equivalent range in every direction of bending."""

import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.results.campaigns import CampaignResult
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import amount
from life2_tui.base.units import unit_factor
from life2_tui.base.values import Columns, FloatArray, require_positive
from life2_tui.engine.campaign import Load, rose_loads
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.load_file import LoadFile
from life2_tui.jobs.file_counts import numbered_channels
from life2_tui.jobs.pools import open_pool
from life2_tui.jobs.task import Control

_USUAL_CYCLES = 1e7


class Rose(NamedTuple):
    """`ranges`, in `unit`, at `angles` in degrees from the channel `first` toward `second`."""

    first: str
    second: str
    unit: str
    slope: float
    angles: FloatArray
    ranges: FloatArray
    caveats: Caveats

    def __repr__(self) -> str:
        largest = amount(float(self.ranges.max()), self.unit)
        return summary(
            self, f"{largest} at {self.worst_angle:g} degrees, the largest", self.caveats
        )

    @property
    def worst_angle(self) -> float:
        return float(self.angles[self.ranges.argmax()])

    def to_dict(self) -> Columns:
        """The columns `angle` and `equivalent_range`."""
        return {"angle": self.angles, "equivalent_range": self.ranges}


def _corrected(result: CampaignResult, file: LoadFile, channel: str) -> Load | None:
    """The campaign's load that is this channel alone, if it has a Goodman correction."""
    for load in result.campaign.loads:
        (name, factor), *others = load.terms
        if load.ultimate and factor == 1 and not others and file.find(name) == file.find(channel):
            return load
    return None


def _goodman_at(
    angle: float, first: Load | None, second: Load | None, to_first: float
) -> dict[str, float]:
    """Each channel's own correction on its axis, and an ellipse between them."""
    axes = [(load, scale) for load, scale in ((first, 1.0), (second, to_first)) if load]
    if not axes:
        return {}
    weights = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    pairs = list(zip(weights, (axes[0], axes[-1]), strict=True))
    return {
        name: math.hypot(*(weight * scale * getattr(load, name) for weight, (load, scale) in pairs))
        for name in ("ultimate", "fixed_mean")
    }


def _goodman_caveats(result: CampaignResult, first: Load | None, second: Load | None) -> Caveats:
    if first and second:
        text = "Between the two channels, the ultimate load of Goodman's rule follows an ellipse."
    elif only := first or second:
        text = f"The Goodman correction of {only.name} is used in every direction."
    elif any(load.ultimate for load in result.campaign.loads):
        text = "The campaign has no Goodman correction for these channels, so the rose has none."
    else:
        return ()
    return (Caveat.note(text, "goodman"),)


def _equivalent_cycles(result: CampaignResult) -> float:
    """Those of its first load."""
    return result.cycles[0] if result.cycles else _USUAL_CYCLES


def _counted(
    result: CampaignResult, loads: list[Load], channels: dict[str, ChannelInfo], control: Control
) -> CampaignResult:
    """Other loads of the same files, with the same weights."""
    campaign, old = result.campaign, result.job.counting
    counting = old.replace(
        loads=loads,
        parts=(),
        channels=tuple(channels),
        units=old.units | {name: own.unit for name, own in channels.items()},
        numbered=old.numbered | numbered_channels(channels),
    )
    files = {Path(record.name): record.role for record in campaign.records}
    job = replace(result.job, files=files, counting=counting)
    with open_pool() as pool:
        outcome = job.run(pool, control)
    if outcome.failures:
        raise InputError(outcome.failures[0])
    campaign = replace(campaign, loads=loads, units=counting.load_units, records=outcome.records)
    cycles = [_equivalent_cycles(result)] * len(loads)
    return replace(result, job=job, outcome=outcome, campaign=campaign, cycles=cycles, damages=None)


def load_rose(
    result: CampaignResult, first: str, second: str, slope: float, step: float, control: Control
) -> Rose:
    """Count first·cos θ + second·sin θ over half a turn, with the weights of a campaign.

    It has the campaign's Goodman correction of these channels, and its caveats.

    Parameters
    ----------
    result : the campaign, whose files are read again.
    first, second : the bending channels at 0 and 90 degrees. The rose has the unit of the first.
    slope : the exponent m of the S-n curve.
    step : the degrees between two directions.
    control : takes the progress, and can cancel.
    """
    require_positive(step=step)
    file = result.first_file()
    unit = file.find(first).unit
    to_first = unit_factor(file.find(second).unit, unit)
    angles = np.arange(0, 180 - 1e-9, step, dtype=np.float64)
    own = _corrected(result, file, first), _corrected(result, file, second)
    loads = [
        load.replace(**_goodman_at(angle, *own, to_first))
        for angle, load in zip(
            angles, rose_loads(first, second, angles.tolist(), slope, to_first), strict=True
        )
    ]
    rose = _counted(result, loads, {name: file.find(name) for name in (first, second)}, control)
    ranges = np.array([rose.lifetime(column) for column in range(angles.size)])
    said = result.caveats, result.of_cycles, rose.file_caveats, _goodman_caveats(result, *own)
    caveats = merged(*said)
    return Rose(first, second, unit, slope, angles, ranges, caveats)
