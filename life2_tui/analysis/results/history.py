"""The result of a history: the damage so far, its course over the calendar, and the years left."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.results.history_caveats import SpeedTurbulence, turbulence_by_speed
from life2_tui.analysis.spec.model import History
from life2_tui.analysis.weights.history import Exposure, Stratum
from life2_tui.base.caveats import Caveats
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.text import digits
from life2_tui.base.values import SECONDS_PER_YEAR, Columns, FloatArray
from life2_tui.engine.campaign import Campaign
from life2_tui.engine.climate.timeline import date_within_calendar, moment_of
from life2_tui.engine.file_damages import FileDamages

_COLUMNS = 256  # whose daily damage is held at a time


class _Rates(NamedTuple):
    """`daily[day, stratum]` are seconds or events, and `damage[stratum, column]` that of one.

    `steady[column]` is the damage of a second from the cases that accrue evenly.
    """

    daily: FloatArray
    filled: FloatArray
    damage: FloatArray
    steady: FloatArray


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

    history: History
    exposure: Exposure
    campaign: Campaign
    damages: FileDamages

    def __repr__(self) -> str:
        return summary(
            self, f"{digits(self.years)} years to {self.end:%Y-%m-%d}, {self.records:,} records"
        )

    @property
    def start(self) -> datetime:
        return moment_of(self.exposure.records.first)

    @property
    def end(self) -> datetime:
        return moment_of(self.exposure.records.end)

    @property
    def years(self) -> float:
        return self.exposure.timeline.seconds / SECONDS_PER_YEAR

    @property
    def records(self) -> int:
        """How many have a wind speed."""
        return self.exposure.records.time.size

    @property
    def filled_share(self) -> float:
        """Of the time in service, that which has no record."""
        return float(self.exposure.timeline.missing.sum()) / self.exposure.timeline.seconds

    @property
    def mean_wind(self) -> float:
        """Of the records as they are, in the wind's unit."""
        return float(np.average(self.exposure.records.wind, weights=self.exposure.records.seconds))

    @property
    def starts(self) -> int | None:
        """How many the running channel shows. None without one."""
        return self.exposure.changes["starts"].size if self.history.running else None

    @property
    def stops(self) -> int | None:
        """As `starts`."""
        return self.exposure.changes["stops"].size if self.history.running else None

    @property
    def availability(self) -> float | None:
        """The share of the time between cut-in and cut-out in which the running channel is on."""
        records = self.exposure.records
        seconds = records.seconds * self.exposure.can_run * np.isfinite(records.running)
        return (
            float(np.nansum(seconds * records.running) / seconds.sum()) if seconds.any() else None
        )

    @cached_property
    def turbulence(self) -> list[SpeedTurbulence]:
        """By wind speed. It is empty if the records have no standard deviation."""
        return turbulence_by_speed(self.exposure)

    def _counted_events(self) -> Iterator[Stratum]:
        """Several cases of starts share the counted ones as they share those of a year."""
        for key, records in self.exposure.changes.items():
            cases, files = getattr(self.history, key), enumerate(self.campaign.records)
            members = np.array([index for index, own in files if own.role.case in cases])
            if members.size:
                repeats = self.campaign.repeats[members]
                repeats = repeats if repeats.any() else np.ones(members.size)
                daily = self.exposure.timeline.by_day(records, np.ones(records.size))
                yield Stratum(members, repeats / repeats.sum(), daily)

    @cached_property
    def _rates(self) -> _Rates:
        strata, total = [*self.exposure.strata, *self._counted_events()], self.damages.total
        daily = np.column_stack([stratum.daily for stratum in strata])
        damage = np.array([stratum.repeats @ total[stratum.members] for stratum in strata])
        repeats = self.campaign.repeats.copy()
        repeats[np.concatenate([stratum.members for stratum in strata])] = 0.0
        steady = repeats @ total / SECONDS_PER_YEAR
        return _Rates(daily, self.exposure.timeline.filling(daily), damage, steady)

    def sources(self, columns: slice) -> FloatArray:
        """Three rows: the damage of the records, of the filled time, and of what accrues evenly."""
        daily, filled, damage, steady = self._rates
        by_records = np.array([daily.sum(axis=0), filled.sum(axis=0)]) @ damage[:, columns]
        return np.vstack([by_records, steady[columns] * self.exposure.timeline.seconds])

    def yearly(self, columns: slice) -> FloatArray:
        """The damage of a year under [wind]."""
        return self.campaign.repeats @ self.damages.total[:, columns]

    def curves(self, columns: slice) -> Iterator[FloatArray]:
        """The damage so far at each of the timeline's edges, for some columns at a time."""
        daily, filled, damage, steady = self._rates
        summed = np.vstack([0 * daily[0], np.cumsum(daily + filled, axis=0)])
        edges = self.exposure.timeline.edges
        for start in range(columns.start, columns.stop, _COLUMNS):
            own = slice(start, min(start + _COLUMNS, columns.stop))
            yield summed @ damage[:, own] + np.outer(edges - edges[0], steady[own])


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
    columns: slice
    allowed: float
    caveats: Caveats = ()

    def __repr__(self) -> str:
        answer = (
            f"{at_most(self.years_left, self.caveats)} left, {digits(100 * self.used, 3)}% used"
        )
        return summary(self, answer, self.caveats)

    @cached_property
    def damage_by_point(self) -> FloatArray:
        so_far: FloatArray = self.history.sources(self.columns).sum(axis=0)
        return so_far

    @cached_property
    def years_by_point(self) -> FloatArray:
        """The years left of each."""
        left, yearly = self.allowed - self.damage_by_point, self.history.yearly(self.columns)
        return np.divide(left, yearly, out=np.where(left >= 0, np.inf, 0.0), where=yearly > 0)

    @property
    def damage_so_far(self) -> float:
        return float(self.damage_by_point.max())

    @cached_property
    def point(self) -> int:
        """The index of the point with the most damage so far."""
        return int(np.argmax(self.damage_by_point >= self.damage_so_far * (1 - 1e-9)))

    @property
    def sources(self) -> dict[str, float]:
        """The damage so far from the "records", the "filled" time, and "events" and fixed hours.

        Counted starts and stops are with the first two.
        """
        own = self.history.sources(self.columns)[:, self.point].tolist()
        return dict(zip(("records", "filled", "events"), own, strict=True))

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
        expected = float(self.history.yearly(self.columns).max()) * self.history.years
        if not self.damage_so_far:
            return math.inf if expected else 1.0
        return expected / self.damage_so_far

    @cached_property
    def curve(self) -> tuple[FloatArray, FloatArray]:
        """The times in seconds since 1970, day by day, and the most damage of any point by then."""
        most = np.max([own.max(axis=1) for own in self.history.curves(self.columns)], axis=0)
        return self.history.exposure.timeline.edges, most

    def outlook(self, years: float) -> tuple[FloatArray, FloatArray]:
        """As `curve`, for so many years under [wind] after the end of the records."""
        ahead, end = np.linspace(0, years, 50), self.history.exposure.records.end
        damage = self.damage_by_point + np.outer(ahead, self.history.yearly(self.columns))
        return end + ahead * SECONDS_PER_YEAR, damage.max(axis=1)

    @property
    def date(self) -> datetime | None:
        """When the allowed damage is reached, or was. None if not before the year 10,000."""
        if self.used < 1:
            end = self.history.exposure.records.end
            return date_within_calendar(end + self.years_left * SECONDS_PER_YEAR)
        times, damage = self.curve
        after = max(int(np.argmax(damage >= min(self.allowed, damage[-1]))), 1)
        day = slice(after - 1, after + 1)
        return moment_of(float(np.interp(self.allowed, damage[day], times[day])))

    def to_dict(self) -> Columns:
        """A row for each day: its `time`, and the most `damage` of any point by then."""
        seconds, damage = self.curve
        return {"time": np.rint(seconds).astype("datetime64[s]"), "damage": damage}
