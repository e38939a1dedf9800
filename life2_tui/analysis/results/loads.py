"""The result of a load: its equivalent ranges, its extremes, and its duration at each level."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from life2_tui.analysis.count.sums import LoadSums
from life2_tui.analysis.plan.checks import LoadCheck
from life2_tui.analysis.results.history import UsedLife
from life2_tui.analysis.results.tally import Tally
from life2_tui.analysis.weights.year import Group
from life2_tui.base.caveats import Caveats, has_bound
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, several, summary
from life2_tui.base.text import amount, digits
from life2_tui.base.values import Columns, FloatArray
from life2_tui.engine.counting.cycles import equivalent_range


class Extreme(NamedTuple):
    """The lowest or the highest `value` of a load, and all `channels` at that `time` in seconds."""

    value: float
    file: str
    time: float
    channels: dict[str, float]


def _extreme(whole: Tally, sums: LoadSums, side: str) -> Extreme:
    values, is_highest = sums.records[side], side == "maximum"
    run = int(values.argmax() if is_highest else values.argmin())
    time, *others = sums.records["extremes"][run, int(is_highest)].tolist()
    channels = dict(zip(whole.plan.channels.names, others, strict=True))
    return Extreme(float(values[run]), whole.runs[run].name, time, channels)


class LoadDuration(NamedTuple):
    """The `hours` and the `revolutions` of the design life at each level between `edges`.

    A level is (lower, upper]. `by_time` has for each exponent p the constant load that is
    equivalent over all those hours, (Σ t·|load|^p / Σ t)^(1/p), from the unbinned samples.
    `by_revolutions` has revolutions in place of t. Without a speed channel, it and `revolutions`
    are None.
    """

    edges: FloatArray
    hours: FloatArray
    revolutions: FloatArray | None
    by_time: dict[float, float]
    by_revolutions: dict[float, float] | None

    def __repr__(self) -> str:
        loads = " and ".join(f"{digits(load)} at p = {p:g}" for p, load in self.by_time.items())
        return summary(
            self, f"equivalent load {loads} by time, in {several(self.hours.size, 'level')}"
        )

    def to_dict(self) -> Columns:
        """A row for each level: its `low` and `high` edge, its `hours`, and any `revolutions`."""
        columns = {"low": self.edges[:-1], "high": self.edges[1:], "hours": self.hours}
        return columns if self.revolutions is None else columns | {"revolutions": self.revolutions}


def _load_duration(whole: Tally, sums: LoadSums) -> LoadDuration | None:
    load, runs = sums.check, whole.runs
    if load.duration_step is None:
        return None
    by_run = [sums.levels(run) for run in range(len(runs))]
    totals = np.array([levels[1:].sum(axis=1) for levels in by_run])
    # The samples of a file last a step longer than the file, but stand for no more time than it.
    seconds = np.where([bool(run.role.event) for run in runs], totals[:, 0], runs.durations)
    repeats = whole.lifetime_repeats * seconds / totals[:, 0]
    weighted = [(levels, often) for levels, often in zip(by_run, repeats, strict=True) if often]
    numbers = np.concatenate([levels[0] for levels, _ in weighted])
    amounts = np.hstack([levels[1:] * often for levels, often in weighted])
    places = (numbers - numbers.min()).astype(np.int64)
    lifetime, turns = np.bincount(places, amounts[0]), np.bincount(places, amounts[1])

    def equivalents(row: int) -> dict[float, float]:
        weights, by_slope = repeats * totals[:, row], sums.records["constant_loads"][:, row].T
        return {
            slope: equivalent_range(loads, weights, slope, weights.sum() or 1.0)
            for slope, loads in zip(load.slopes, by_slope, strict=True)
        }

    return LoadDuration(
        edges=(numbers.min() - 1 + np.arange(lifetime.size + 1)) * load.duration_step,
        hours=lifetime / 3600,
        revolutions=turns.astype(np.float64) if load.speed else None,
        by_time=equivalents(0),
        by_revolutions=equivalents(1) if load.speed else None,
    )


class Equivalent(NamedTuple):
    """The lifetime equivalent `range` of a load at one slope.

    With an ultimate load it has a `damage` in the design life, and `years` to failure. Where files
    are joined, `across_files` is its damage with the cycles across them over that without.

    With a history, `used` is its damage sum so far over that of the design life. `relative_life`
    is the life at the history's rate over that under [wind], and `history` has the rest.
    """

    slope: float
    range: float
    damage: float | None
    years: float | None
    across_files: float | None = None
    history: UsedLife | None = None

    @property
    def used(self) -> float | None:
        return self.history.used if self.history else None

    @property
    def relative_life(self) -> float | None:
        return self.history.relative_life if self.history else None


def _equivalent(whole: Tally, sums: LoadSums, kind: int, cycles: float) -> Equivalent:
    slope, by_run = sums.check.slopes[kind], whole.damages(sums)[:, :, kind]
    design = float(whole.lifetime_repeats @ by_run[:, 0])
    if whole.joins:
        size = float(sums.scale * (max(design, 0) / cycles) ** (1 / slope))
    else:  # from the ranges, since at a steep slope the damage of a calm run underflows
        size = equivalent_range(sums.ranges(slope), whole.lifetime_repeats, slope, cycles)
    damage, years = sums.check.damage(size, slope, cycles), None
    if damage is not None:
        years = whole.design_life / damage if damage else math.inf
    used = None
    if whole.history:  # what a load may bear is its damage in the design life
        used = UsedLife(whole.history, by_run, design, whole.shared_caveats)
    return Equivalent(slope, size, damage, years, whole.across_files(sums, 0, kind), used)


@dataclass(frozen=True)
class LoadResult:
    """The damage-equivalent loads (DEL) of one load, as an `AnalysisResult` has them.

    Attributes
    ----------
    name, unit : of the load.
    cycles : the number of equivalent cycles in the design life.
    equivalents : by slope. Each has its equivalent `range`. With an ultimate load it has a `damage`
        in the design life, and `years` to failure. With joined files, `across_files` is its damage
        with the cycles across them over that without. With a history, `used` is its damage sum so
        far over that of the design life, `relative_life` is the life at the history's rate over the
        design life, and `history` is a `UsedLife`.
    minimum, maximum : the extremes in any file. Each has its `value`, `file`, `time` in seconds,
        and the other `channels` at that time.
    duration : with a duration_step, the `hours` and `revolutions` of the design life between
        `edges`, also from `to_dict()`. Its `by_time` and `by_revolutions` have the equivalent
        constant load for each slope.
    caveats : with a bound among them, the equivalent loads are lower bounds.

    Methods
    -------
    equivalent_range, to_dict
    """

    name: str
    unit: str
    cycles: float
    equivalents: dict[float, Equivalent]
    minimum: Extreme = field(repr=False)
    maximum: Extreme = field(repr=False)
    duration: LoadDuration | None = field(default=None, repr=False)
    whole: Tally = field(kw_only=True, compare=False)
    index: int = field(kw_only=True)

    @classmethod
    def of(cls, whole: Tally, index: int) -> Self:
        sums, cycles = whole.count.loads[index], whole.analysis.loads[index].equivalent_cycles
        load, kinds = sums.check, enumerate(sums.check.slopes)
        return cls(
            name=load.name,
            unit=whole.plan.channels.units.get(load.channels[0], "") if load.is_plain else "",
            cycles=cycles,
            equivalents={slope: _equivalent(whole, sums, kind, cycles) for kind, slope in kinds},
            minimum=_extreme(whole, sums, "minimum"),
            maximum=_extreme(whole, sums, "maximum"),
            duration=_load_duration(whole, sums),
            whole=whole,
            index=index,
        )

    def __repr__(self) -> str:
        return summary(self, f"{self.brief}, for {digits(self.cycles)} cycles", self.caveats)

    @property
    def caveats(self) -> Caveats:
        return self.whole.shared_caveats

    @property
    def label(self) -> str:
        """As a result lists it: the second load of one name is "name (2)"."""
        return self.whole.analysis.load_names[self.index]

    @property
    def sums(self) -> LoadSums:
        return self.whole.count.loads[self.index]

    @property
    def check(self) -> LoadCheck:
        return self.sums.check

    @property
    def brief(self) -> str:
        """Its name and its equivalent ranges."""
        least = "at least " if has_bound(self.caveats) else ""
        ranges = (
            f"{amount(e.range, self.unit)} at m = {e.slope:g}" for e in self.equivalents.values()
        )
        return f"{self.name}, DEL {least}{' and '.join(ranges)}"

    def rows(self) -> list[dict[str, object]]:
        return [
            {
                "name": self.name,
                "slope": equivalent.slope,
                "equivalent_range": equivalent.range,
                "unit": self.unit,
                "damage": equivalent.damage,
                "years": equivalent.years,
                "used": equivalent.used,
                "across_files": equivalent.across_files,
            }
            for equivalent in self.equivalents.values()
        ]

    def to_dict(self) -> Columns:
        """A row for each `slope`: its `equivalent_range` and `unit`.

        Where the load has them, the columns `damage`, `years`, `used` and `across_files` follow.
        """
        return as_columns(self.rows())

    def equivalent_range(self, slope: float | None = None) -> float:
        """The damage-equivalent load of the design life, as a range in its `unit`.

        Parameters
        ----------
        slope : one of the load's slopes. It is not needed if there is only one.
        """
        if slope is None and len(self.equivalents) == 1:
            (slope,) = self.equivalents
        if slope is None or slope not in self.equivalents:
            slopes = ", ".join(f"{known:g}" for known in self.equivalents)
            raise InputError(f"give one of the slopes of {self.name}: {slopes}")
        return self.equivalents[slope].range

    def group_range(self, slope: float, group: Group) -> float:
        """The equivalent range at 1 Hz of a group that has runs."""
        seconds = float(group.relative @ self.whole.runs.durations[group.members])
        ranges = self.sums.ranges(slope)[group.members]
        return equivalent_range(ranges, group.relative, slope, seconds or 1.0)

    def run_ranges(self, slope: float) -> FloatArray:
        return self.sums.ranges_at_1_hz(slope, self.whole.runs)
