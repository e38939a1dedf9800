"""The load rose: the lifetime equivalent range in every direction of bending."""

import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.count.all_files import count_checks
from life2_tui.analysis.plan.checks import LoadCheck
from life2_tui.analysis.results.tally import Tally
from life2_tui.analysis.signals.signals import numbered_channels
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import amount
from life2_tui.base.units import unit_factor
from life2_tui.base.values import Columns, FloatArray, require_positive
from life2_tui.engine.counting.cycles import equivalent_range
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.load_file import LoadFile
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


def _corrected(result: Tally, file: LoadFile, channel: str) -> LoadCheck | None:
    """The load that is this channel alone, if it has a Goodman correction."""
    for load in result.plan.loads:
        if load.ultimate and load.is_plain and file.find(load.channels[0]) == file.find(channel):
            return load
    return None


def _direction(
    angle: float, axis: LoadCheck, first: LoadCheck | None, second: LoadCheck | None
) -> LoadCheck:
    """`axis` has both channels, with the factors that bring them to one unit.

    Each has its own Goodman correction on its axis, and there is an ellipse between them.
    """
    turned = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    load = replace(axis, name=f"{angle:g}°", factors=axis.factors * turned)
    given = zip((first, second), axis.factors[0].tolist(), strict=True)
    axes = [scale * np.array([a.ultimate, a.fixed_mean]) for a, scale in given if a]
    if not axes:
        return load
    ultimate, fixed_mean = np.hypot(turned[0] * axes[0], turned[1] * axes[-1]).tolist()
    return replace(load, ultimate=ultimate, fixed_mean=fixed_mean)


def _goodman_caveats(result: Tally, first: LoadCheck | None, second: LoadCheck | None) -> Caveats:
    if first and second:
        text = "Between the two channels, the ultimate load of Goodman's rule follows an ellipse."
    elif only := first or second:
        text = f"The Goodman correction of {only.name} is used in every direction."
    elif any(load.ultimate for load in result.plan.loads):
        text = "The campaign has no Goodman correction for these channels, so the rose has none."
    else:
        return ()
    return (Caveat.note(text, "goodman"),)


def _counted(
    result: Tally, loads: list[LoadCheck], infos: dict[str, ChannelInfo], control: Control
) -> Tally:
    """Other loads of the same runs, with the same weights. None is joined."""
    old, skips = result.plan.channels, any(c.skip_gaps for c in result.plan.choices.values())
    channels = old._replace(
        # The rows that the analysis has left out for a gap in another channel must stay out.
        names=tuple(dict.fromkeys([*old.names, *infos]) if skips else infos),
        loading=tuple(infos),
        units={**old.units, **{name: info.unit for name, info in infos.items()}},
        numbered={**old.numbered, **numbered_channels(infos)},
    )
    files = {Path(run.name): run.role for run in result.runs}
    plan = replace(result.plan, files=files, channels=channels, loads=loads, parts=[])
    with open_pool() as pool:
        count = count_checks(plan, loads, pool, control)
    if count.failures:
        raise InputError(count.failures[0])
    return replace(result, plan=plan, count=count, joins=())


def load_rose(
    result: Tally, first: str, second: str, slope: float, step: float, control: Control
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
    require_positive(step=step, slope=slope)
    file = result.first_file()
    unit = file.find(first).unit
    to_first = unit_factor(file.find(second).unit, unit)
    angles = np.arange(0, 180 - 1e-9, step, dtype=np.float64)
    axis = LoadCheck("", (first, second), np.array([[1.0, to_first]]), (slope,))
    corrected = _corrected(result, file, first), _corrected(result, file, second)
    loads = [_direction(angle, axis, *corrected) for angle in angles.tolist()]
    rose = _counted(result, loads, {name: file.find(name) for name in (first, second)}, control)
    cycles = next((load.equivalent_cycles for load in result.analysis.loads), _USUAL_CYCLES)
    # Gaps in its own channels may have shortened a run, which still stands for the same time.
    timed, repeats = [not run.role.event for run in result.runs], result.lifetime_repeats.copy()
    repeats[timed] *= result.runs.durations[timed] / rose.runs.durations[timed]
    ranges = [equivalent_range(s.ranges(slope), repeats, slope, cycles) for s in rose.count.loads]
    of_rose = *rose.file_caveats, *_goodman_caveats(result, *corrected)
    caveats = merged(result.shared_caveats, result.of_cycles, of_rose)
    return Rose(first, second, unit, slope, angles, np.array(ranges), caveats)
