"""From many counted records to lifetime equivalent loads, with the weights of NREL's MLife."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from life2_tui.engine.coverage import parked_share
from life2_tui.engine.cycles import Cycles, equivalent_range
from life2_tui.engine.errors import InputError
from life2_tui.engine.values import (
    SECONDS_PER_YEAR,
    FloatArray,
    Fraction,
    Frozen,
    NonNegative,
    Numbers,
    Positive,
)
from life2_tui.engine.wind import Wind

State = Literal["production", "parked", "event"]
STATISTICS = ("Minimum", "Mean", "Maximum", "Standard deviation", "Cycles", "Largest range")


class Role(NamedTuple):
    """What a file shows. An event has the name of its class."""

    state: State = "production"
    event: str = ""


class Load(Frozen):
    """A load to count: the sum of factor × channel over `terms`, and the slopes to judge it at.

    With an `ultimate` load each range is corrected to `fixed_mean` by Goodman's rule.
    """

    name: str
    terms: tuple[tuple[str, float], ...]
    slopes: Annotated[tuple[Positive, ...], Field(min_length=1)]
    ultimate: Positive | None = None
    fixed_mean: float = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.ultimate is not None and abs(self.fixed_mean) >= self.ultimate:
            raise InputError(f"the fixed mean of {self.name} must lie within its ultimate load")
        return self

    def corrected(self, cycles: Cycles) -> FloatArray:
        """The ranges: L·(Lult − |fixed mean|) / (Lult − |mean|)."""
        if self.ultimate is None:
            return cycles.range
        if (worst := float(np.abs(cycles.mean).max(initial=0.0))) >= self.ultimate:
            raise InputError(
                f"{self.name} has a cycle with a mean of {worst:g}, beyond the ultimate load "
                f"of {self.ultimate:g}"
            )
        return (
            cycles.range
            * (self.ultimate - abs(self.fixed_mean))
            / (self.ultimate - np.abs(cycles.mean))
        )


class Usage(Frozen):
    """The wind bins (lower, upper], and how the turbine is run. Speeds are in the wind's unit.

    Without `cut_in` and `cut_out` the turbine runs between the first and the last edge.
    """

    edges: Numbers
    cut_in: NonNegative | None = None
    cut_out: Positive | None = None
    availability: Fraction = 1.0
    events_per_year: dict[str, NonNegative] = {}  # noqa: RUF012 (pydantic copies a default)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.edges) < 2 or self.edges[0] < 0 or np.any(np.diff(self.edges) <= 0):
            raise InputError("the wind edges are two or more rising speeds, from 0 or more")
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
        return int(np.searchsorted(self.edges[1:-1], speed * (1 - 1e-6)))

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


class Record(NamedTuple):
    """What is kept of one file. `wind` is NaN for an event.

    `table` has a row of LoadStatistics for each load. `damaging[column]` is the range of the one
    cycle that does the whole file's damage, for each load and each of its slopes in turn.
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

    def statistics(self, load: int) -> LoadStatistics:
        return LoadStatistics(*self.table[load].tolist())


class Group(NamedTuple):
    """The records of one wind bin or event class, and how often they all happen in a year.

    `weight` is its share of the year, or its events a year.
    """

    role: Role
    wind: tuple[float, float] | None
    members: tuple[int, ...]
    duration: float
    weight: float
    repeats: float

    @property
    def label(self) -> str:
        return f"{self.wind[0]:g} to {self.wind[1]:g}" if self.wind else self.role.event


@dataclass(frozen=True, eq=False)
class Campaign:
    """`units` has the unit of each load."""

    loads: Sequence[Load]
    units: Sequence[str]
    wind: Wind
    usage: Usage
    records: Sequence[Record]

    @cached_property
    def columns(self) -> list[tuple[int, float]]:
        """The load and the slope of each entry of a record's `damaging`."""
        return [(index, slope) for index, load in enumerate(self.loads) for slope in load.slopes]

    @cached_property
    def groups(self) -> list[Group]:
        """Every production bin; the parked bins, if any file is parked; and the event classes."""
        members: dict[tuple[Role, int | None], list[int]] = {}
        for index, record in enumerate(self.records):
            place = None if record.role.event else self.usage.bin_of(record.wind)
            members.setdefault((record.role, place), []).append(index)
        groups, edges = [], self.usage.edges
        for role in (Role("production"), Role("parked")):
            for number in (
                range(len(edges) - 1)
                if role == Role() or any(r == role for r, _ in members)
                else ()
            ):
                own, span = members.get((role, number), []), (edges[number], edges[number + 1])
                duration = self._duration(own)
                share = self.usage.share(self.wind, role.state, *span)
                repeats = share * SECONDS_PER_YEAR / duration if own else 0.0
                if own or share > 1e-15:
                    groups.append(Group(role, span, tuple(own), duration, share, repeats))
        for name, rate in self.usage.events_per_year.items():
            own = members.get((Role("event", name), None), [])
            repeats = rate / len(own) if own else 0.0
            groups.append(
                Group(Role("event", name), None, tuple(own), self._duration(own), rate, repeats)
            )
        return groups

    def _duration(self, members: Iterable[int]) -> float:
        return sum(self.records[index].duration for index in members)

    @cached_property
    def group_of(self) -> dict[int, Group]:
        """By the index of a record. One outside the wind edges has none."""
        return {index: group for group in self.groups for index in group.members}

    @cached_property
    def repeats(self) -> FloatArray:
        """How often each record happens in a year."""
        groups = (self.group_of.get(index) for index in range(len(self.records)))
        return np.array([group.repeats if group else 0.0 for group in groups])

    def _combined(self, column: int, weights: FloatArray, count: float) -> float:
        ranges = np.array([record.damaging[column] for record in self.records])
        return equivalent_range(ranges, weights, self.columns[column][1], count)

    def lifetime_range(self, column: int, years: float, count: float) -> float:
        """The range of which `count` cycles do the damage of `years` of service."""
        return self._combined(column, self.repeats * years, count)

    def group_range(self, column: int, group: Group) -> float:
        """The equivalent range at 1 Hz of a group that has records."""
        weights = np.zeros(len(self.records))
        weights[list(group.members)] = 1.0
        return self._combined(column, weights, group.duration or 1.0)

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
    mean, steps = float(speeds.mean()), np.arange(speeds.size) - (speeds.size - 1) / 2
    variance = float(speeds.var())
    trend = (
        float((steps * (speeds - mean)).sum()) ** 2 / (float((steps**2).sum()) or 1.0) / speeds.size
    )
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
