"""From many counted records to lifetime equivalent loads, with the weights of NREL's MLife."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.values import (
    HOURS_PER_YEAR,
    SECONDS_PER_YEAR,
    FloatArray,
    Fraction,
    NonNegative,
    Numbers,
    Positive,
)
from life2_tui.engine.climate.coverage import parked_share
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.counting.cycles import equivalent_range
from life2_tui.engine.life.points import PointSums
from life2_tui.engine.signals.load_duration import LevelSums
from life2_tui.engine.statistics.method_of_bins import require_wind_edges

State = Literal["production", "parked", "fixed", "event"]
BY_WIND: tuple[State, ...] = ("production", "parked")
STATISTICS = ("Minimum", "Mean", "Maximum", "Standard deviation", "Cycles", "Largest range")


class Role(NamedTuple):
    """What a file stands for in its load `case`.

    A production or parked case has a `share` of its state's time in each bin, or else is pooled
    with the others. A "fixed" case has `per_year` hours, and an "event" case so many events. In a
    case that is `listed` in a table, `per_year` is this file's own.
    """

    state: State = "production"
    case: str = ""
    share: float | None = None
    per_year: float = 0.0
    listed: bool = False

    @property
    def by_wind(self) -> bool:
        return self.state in BY_WIND

    @property
    def event(self) -> str:
        """The name of its class of events, if it is an event."""
        return self.case if self.state == "event" else ""


class Load(Frozen):
    """A load to count: the sum of factor × channel over `terms`, and the slopes to judge it at.

    With an `ultimate` load each range is corrected to `fixed_mean` by Goodman's rule. With a
    `duration_step` the time at each level is kept. `speed` then has a channel, and the revolutions
    a second for each of its units.
    """

    name: str
    terms: tuple[tuple[str, float], ...]
    slopes: Annotated[tuple[Positive, ...], Field(min_length=1)]
    ultimate: Positive | None = None
    fixed_mean: float = 0.0
    duration_step: Positive | None = None
    speed: tuple[str, float] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.ultimate is not None and abs(self.fixed_mean) >= self.ultimate:
            raise InputError(f"the fixed mean of {self.name} must lie within its ultimate load")
        return self

    def corrected(self, mean: FloatArray, ranges: FloatArray) -> FloatArray:
        """The ranges: L·(Lult − |fixed mean|) / (Lult − |mean|)."""
        if self.ultimate is None:
            return ranges
        if (worst := float(np.abs(mean).max(initial=0.0))) >= self.ultimate:
            raise InputError(
                f"{self.name} has a cycle with a mean of {worst:g}, beyond the ultimate load "
                f"of {self.ultimate:g}"
            )
        return ranges * (self.ultimate - abs(self.fixed_mean)) / (self.ultimate - np.abs(mean))

    def damage(self, equivalent: float, slope: float, count: float) -> float | None:
        """Of `count` cycles of a corrected range, on N = (2·(Lult − |fixed mean|) / range)^m."""
        if self.ultimate is None:
            return None
        return float(count * (equivalent / 2 / (self.ultimate - abs(self.fixed_mean))) ** slope)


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

    def bin_of(self, speed: float) -> int | None:
        """A mean that packing or rounding has put a hair above an edge counts as on it."""
        if not self.edges[0] * (1 - 1e-6) <= speed <= self.edges[-1] * (1 + 1e-6):
            return None
        return bisect_left(self.edges[1:-1], speed * (1 - 1e-6))

    def share(self, wind: Wind, state: State, low: float, high: float) -> float:
        """The share of the year that the turbine runs, or stands parked, in this wind."""
        if state == "parked":
            return parked_share(wind, low, high, self.running, self.availability)
        cut_in, cut_out = self.running
        return self.availability * wind.probability(max(low, cut_in), min(high, cut_out))


class LoadStatistics(NamedTuple):
    """Of one load in one file."""

    minimum: float
    mean: float
    maximum: float
    standard_deviation: float
    cycles: float
    largest_range: float


class Clock(NamedTuple):
    """The times of a file's first and last sample in seconds: since 1970 if it `is_dated`."""

    first: float = math.nan
    last: float = math.nan
    is_dated: bool = False


class Record(NamedTuple):
    """What is kept of one file. `wind` is NaN for an event, and where it is not known.

    `table` has a row of LoadStatistics for each load. `damaging[column]` is the range of the one
    cycle that does the whole file's damage, for each load and each of its slopes in turn.
    `parts` has the sums of each part. A file that is to be joined has the packed `residues` of
    its loads and points. `durations` are those of the loads that have a duration_step.
    """

    name: str
    role: Role
    samples: int
    duration: float
    wind: float
    wind_deviation: float
    detrended_deviation: float
    table: FloatArray
    damaging: FloatArray
    parts: Sequence[PointSums] = ()
    clock: Clock = Clock()
    residues: FloatArray = np.empty(0)
    durations: Sequence[LevelSums] = ()

    def statistics(self, load: int) -> LoadStatistics:
        return LoadStatistics(*self.table[load].tolist())


class Group(NamedTuple):
    """The records of one wind bin, or of one case that has its own hours or events.

    `weight` is its share of the year, or its events a year. `repeats` says how often each of its
    `members` happens in a year. `lacking` are the cases whose share of a bin has no file.
    """

    role: Role
    wind: tuple[float, float] | None
    members: tuple[int, ...]
    duration: float
    weight: float
    repeats: tuple[float, ...]
    lacking: tuple[Role, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.wind[0]:g} to {self.wind[1]:g}" if self.wind else self.role.case

    @property
    def title(self) -> str:
        return f"{self.role.state} {self.label}"

    @property
    def has_weight(self) -> bool:
        return any(self.repeats)

    @property
    def relative(self) -> FloatArray:
        """Each member's repeats over those that it would have if all of them were pooled."""
        if not self.has_weight:
            return np.ones(len(self.members))
        return np.array([own / self.pooled_repeats for own in self.repeats])

    @property
    def pooled_repeats(self) -> float:
        if self.role.state == "event":
            return self.weight / len(self.members)
        return self.weight * SECONDS_PER_YEAR / self.duration


@dataclass(frozen=True, eq=False)
class Campaign:
    """`units` has the unit of each load, and `roles` that of each file, counted or not.

    Files share the time of their bin and case by duration, unless `portions` has the share of
    each by its index. Those `in_history` stand for records of an operating history.
    """

    loads: Sequence[Load]
    units: Sequence[str]
    wind: Wind
    usage: Usage
    records: Sequence[Record]
    roles: Sequence[Role]
    portions: Mapping[int, float] = field(default_factory=dict)
    in_history: frozenset[int] = frozenset()

    @cached_property
    def columns(self) -> list[tuple[int, float]]:
        """The load and the slope of each entry of a record's `damaging`."""
        return [(index, slope) for index, load in enumerate(self.loads) for slope in load.slopes]

    @cached_property
    def is_tabled(self) -> bool:
        """Whether a table of hours stands for the year, in place of production files by wind."""
        tabled = any(role.listed and role.state == "fixed" for role in self.roles)
        return tabled and all(role.state != "production" for role in self.roles)

    def in_year_table(self, role: Role) -> bool:
        """Whether files of that `role` are rows of the table that stands for the year."""
        return self.is_tabled and role.listed and role.state == "fixed"

    def _wind_group(self, state: State, number: int, members: Sequence[int]) -> Group:
        span = self.usage.edges[number], self.usage.edges[number + 1]
        weight = self.usage.share(self.wind, state, *span)
        # Cases with shares each have their own time. Those without have all of it together.
        pools = [self.records[i].role if self.records[i].role.share else None for i in members]
        seconds: dict[Role | None, float] = defaultdict(float)
        for index, pool in zip(members, pools, strict=True):
            seconds[pool] += self.records[index].duration
        repeats: list[float] = []
        for index, pool in zip(members, pools, strict=True):
            yearly = weight * ((pool and pool.share) or 1.0) * SECONDS_PER_YEAR
            if index in self.portions:
                repeats.append(yearly * self.portions[index] / self.records[index].duration)
            else:
                repeats.append(yearly / seconds[pool])
        sharing = (role for role in self._cases if role.state == state and role.share)
        lacking = tuple(role for role in sharing if members and role not in seconds)
        duration = self._duration(members)
        return Group(Role(state), span, tuple(members), duration, weight, tuple(repeats), lacking)

    def _own_group(self, case: Role, members: Sequence[int]) -> Group:
        records, duration = [self.records[index] for index in members], self._duration(members)
        if case.listed:
            amounts = [record.role.per_year for record in records]
        elif case.state == "event":
            amounts = [case.per_year / len(records) for _ in records]
        else:
            amounts = [case.per_year * record.duration / duration for record in records]
        weight = sum(amounts) if case.listed else case.per_year
        if case.state == "fixed":
            weight /= HOURS_PER_YEAR
            amounts = [3600 * h / own.duration for h, own in zip(amounts, records, strict=True)]
        return Group(case, None, tuple(members), duration, weight, tuple(amounts))

    @staticmethod
    def _case_of(role: Role) -> Role:
        return role._replace(per_year=0.0) if role.listed else role

    @cached_property
    def _cases(self) -> list[Role]:
        return list(dict.fromkeys(map(self._case_of, self.roles)))

    @cached_property
    def groups(self) -> list[Group]:
        """Every production bin; the parked bins, if any file is parked; and the other cases."""
        members: dict[object, list[int]] = defaultdict(list)
        for index, record in enumerate(self.records):
            role, wind = record.role, record.wind
            place = (role.state, self.usage.bin_of(wind)) if role.by_wind else self._case_of(role)
            members[place].append(index)
        states: list[State] = [] if self.is_tabled else ["production"]
        if any(record.role.state == "parked" for record in self.records):
            states.append("parked")
        bins = (
            self._wind_group(state, number, members[state, number])
            for state in states
            for number in range(len(self.usage.edges) - 1)
        )
        own = (self._own_group(case, members[case]) for case in self._cases if not case.by_wind)
        return [*(group for group in bins if group.members or group.weight > 1e-15), *own]

    def _duration(self, members: Iterable[int]) -> float:
        return sum(self.records[index].duration for index in members)

    @cached_property
    def group_of(self) -> dict[int, Group]:
        """By the index of a record. One outside the wind edges has none."""
        return {index: group for group in self.groups for index in group.members}

    @cached_property
    def repeats(self) -> FloatArray:
        """How often each record happens in a year."""
        repeats = np.zeros(len(self.records))
        for group in self.groups:
            repeats[list(group.members)] = group.repeats
        return repeats

    def _combined(self, column: int, weights: FloatArray, count: float) -> float:
        ranges = np.array([record.damaging[column] for record in self.records])
        return equivalent_range(ranges, weights, self.columns[column][1], count)

    def lifetime_range(self, column: int, years: float, count: float) -> float:
        """The range of which `count` cycles do the damage of `years` of service."""
        return self._combined(column, self.repeats * years, count)

    def group_range(self, column: int, group: Group) -> float:
        """The equivalent range at 1 Hz of a group that has records."""
        weights = np.zeros(len(self.records))
        weights[list(group.members)] = group.relative
        seconds = float(weights @ [record.duration for record in self.records])
        return self._combined(column, weights, seconds or 1.0)

    def record_range(self, column: int, record: Record) -> float:
        """The equivalent range at 1 Hz; of one cycle if the record has no duration."""
        return float(
            record.damaging[column] / (record.duration or 1.0) ** (1 / self.columns[column][1])
        )

    def largest_range(self, load: int) -> float:
        return max(record.statistics(load).largest_range for record in self.records)

    def extremes(self, load: int) -> tuple[float, float]:
        """The lowest and the highest value of a load in any file."""
        each = [record.statistics(load) for record in self.records]
        return min(own.minimum for own in each), max(own.maximum for own in each)


def wind_statistics(speeds: FloatArray) -> tuple[float, float, float]:
    """The mean, the standard deviation, and that about a straight trend."""
    size, mean = speeds.size, float(speeds.mean())
    gusts, steps = speeds - mean, np.arange(size) - (size - 1) / 2
    variance = float((gusts * gusts).mean())
    trend = float((steps * gusts).sum()) ** 2 / (size * (size**2 - 1) / 12 or 1.0) / size
    return mean, math.sqrt(variance), math.sqrt(max(variance - trend, 0.0))


def rose_loads(
    first: str, second: str, angles: Iterable[float], slope: float, to_first: float = 1.0
) -> list[Load]:
    """first·cos θ + second·sin θ for each angle in degrees. `to_first` converts the second."""
    return [
        Load(
            name=f"{angle:g}°",
            terms=[
                (first, math.cos(math.radians(angle))),
                (second, to_first * math.sin(math.radians(angle))),
            ],
            slopes=[slope],
        )
        for angle in angles
    ]
