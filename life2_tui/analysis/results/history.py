"""The result of a history: the damage so far, its course over the calendar, and the years left."""

import math
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from life2_tui.analysis.results.history_caveats import SpeedTurbulence, turbulence_by_speed
from life2_tui.analysis.weights.history import Service
from life2_tui.base.caveats import Caveats
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.text import digits
from life2_tui.base.values import SECONDS_PER_YEAR, Columns, FloatArray
from life2_tui.engine.climate.timeline import date_within_calendar, moment_of

_POINTS = 256  # whose daily damage is held at a time


def worst_point(damage: FloatArray) -> int:
    """The index of the most damage; the first of them, where opposite sides tie."""
    return int(np.argmax(damage >= damage.max() * (1 - 1e-9)))


@dataclass(frozen=True, eq=False, repr=False)
class HistoryResult:
    """What the records of a history say of the turbine's service. An `AnalysisResult` has it.

    The damage in that time is with each part and load.

    Attributes
    ----------
    start, end : the dates of the start of service and of the end of the records.
    years : between them.
    records : how many have a wind speed.
    filled_share : the share of the time in service that has no record.
    mean_wind : of the records, in the wind's unit.
    starts, stops, availability : as the running channel shows them, or None without one.
    turbulence : for each wind `speed`, the number of `records`, their `mean` intensity and its 90%
        `quantile`. It is empty if the records have no standard deviation.
    """

    service: Service

    def __repr__(self) -> str:
        return summary(
            self, f"{digits(self.years)} years to {self.end:%Y-%m-%d}, {self.records:,} records"
        )

    @property
    def start(self) -> datetime:
        return moment_of(self.service.records.first)

    @property
    def end(self) -> datetime:
        return moment_of(self.service.records.end)

    @property
    def years(self) -> float:
        return self.service.timeline.seconds / SECONDS_PER_YEAR

    @property
    def records(self) -> int:
        """How many have a wind speed."""
        return self.service.records.time.size

    @property
    def filled_share(self) -> float:
        """Of the time in service, that which has no record."""
        return float(self.service.timeline.missing.sum()) / self.service.timeline.seconds

    @property
    def mean_wind(self) -> float:
        """Of the records as they are, in the wind's unit."""
        return float(np.average(self.service.records.wind, weights=self.service.records.seconds))

    @property
    def starts(self) -> int | None:
        """How many the running channel shows. None without one."""
        return self.service.changes["starts"].size if self.service.history.running else None

    @property
    def stops(self) -> int | None:
        """As `starts`."""
        return self.service.changes["stops"].size if self.service.history.running else None

    @property
    def availability(self) -> float | None:
        """The share of the time between cut-in and cut-out in which the running channel is on."""
        records = self.service.records
        seconds = records.seconds * self.service.can_run * np.isfinite(records.running)
        return (
            float(np.nansum(seconds * records.running) / seconds.sum()) if seconds.any() else None
        )

    @cached_property
    def turbulence(self) -> list[SpeedTurbulence]:
        """By wind speed. It is empty if the records have no standard deviation."""
        return turbulence_by_speed(self.service)


@dataclass(frozen=True, eq=False, repr=False)
class UsedLife:
    """How much of its allowed damage a part or a load has used, and when it is used up.

    A load is allowed the damage that it has in the design life.

    Attributes
    ----------
    damage_so_far : from the start of service to the end of the records, at the point that has the
        most.
    used : that damage over the allowed one.
    years_left : from the end of the records, under the wind of the analysis. They are negative once
        the allowed damage is passed.
    date : when it is reached, or was. None if that is not before the year 10,000.
    relative_life : the life at the history's mean rate of damage, over that under the wind of the
        analysis.
    sources : the damage so far from the "records", the "filled" time, and "events" and fixed hours.
    curve : the times in seconds since 1970, day by day, and the damage by then.
    caveats : those of the analysis.

    Methods
    -------
    to_dict
    """

    history: HistoryResult
    damage: FloatArray  # by run and point
    allowed: float
    caveats: Caveats = ()

    def __repr__(self) -> str:
        answer = (
            f"{at_most(self.years_left, self.caveats)} left, {digits(100 * self.used, 3)}% used"
        )
        return summary(self, answer, self.caveats)

    @cached_property
    def damage_by_point(self) -> FloatArray:
        return self.history.service.past.repeats @ self.damage

    @cached_property
    def _yearly(self) -> FloatArray:
        """The damage of each point in a year under [wind]."""
        return self.history.service.future.repeats @ self.damage

    @cached_property
    def years_by_point(self) -> FloatArray:
        """The years left of each."""
        left, yearly = self.allowed - self.damage_by_point, self._yearly
        return np.divide(left, yearly, out=np.where(left >= 0, np.inf, 0.0), where=yearly > 0)

    @property
    def damage_so_far(self) -> float:
        return float(self.damage_by_point.max())

    @cached_property
    def point(self) -> int:
        """The index of the point with the most damage so far."""
        return worst_point(self.damage_by_point)

    @property
    def sources(self) -> dict[str, float]:
        """The damage so far from the "records", the "filled" time, and "events" and fixed hours.

        Counted starts and stops are with the first two.
        """
        sources = self.history.service.past.damage_by(self.damage[:, self.point], "source")
        return dict.fromkeys(("records", "filled", "events"), 0.0) | sources

    @property
    def used(self) -> float:
        """The damage so far over that which is allowed."""
        if not self.allowed:
            return math.inf if self.damage_so_far else 0.0
        return self.damage_so_far / self.allowed

    @property
    def years_left(self) -> float:
        """From the end of the records, under [wind]. Negative once the allowed damage is passed."""
        return float(self.years_by_point.min())

    @property
    def relative_life(self) -> float:
        """The life at the history's mean rate of damage, over that under [wind]."""
        expected = float(self._yearly.max()) * self.history.years
        if not self.damage_so_far:
            return math.inf if expected else 1.0
        return expected / self.damage_so_far

    @cached_property
    def curve(self) -> tuple[FloatArray, FloatArray]:
        """The times in seconds since 1970, day by day, and the most damage of any point by then."""
        past = self.history.service.past
        amounts, rates = np.cumsum(past.amounts, axis=0), past.rates(self.damage)
        blocks = np.array_split(rates, math.ceil(rates.shape[1] / _POINTS), axis=1)
        most = np.max([(amounts @ block).max(axis=1) for block in blocks], axis=0)
        return self.history.service.timeline.edges, np.append(0.0, most)

    def outlook(self, years: float) -> tuple[FloatArray, FloatArray]:
        """As `curve`, for so many years under [wind] after the end of the records."""
        ahead, end = np.linspace(0, years, 50), self.history.service.records.end
        damage = self.damage_by_point + np.outer(ahead, self._yearly)
        return end + ahead * SECONDS_PER_YEAR, damage.max(axis=1)

    @property
    def date(self) -> datetime | None:
        """When the allowed damage is reached, or was. None if not before the year 10,000."""
        if self.used < 1:
            end = self.history.service.records.end
            return date_within_calendar(end + self.years_left * SECONDS_PER_YEAR)
        times, damage = self.curve
        after = max(int(np.argmax(damage >= min(self.allowed, damage[-1]))), 1)
        day = slice(after - 1, after + 1)
        return moment_of(float(np.interp(self.allowed, damage[day], times[day])))

    def to_dict(self) -> Columns:
        """A row for each day: its `time`, and the most `damage` of any point by then."""
        seconds, damage = self.curve
        return {"time": np.rint(seconds).astype("datetime64[s]"), "damage": damage}
