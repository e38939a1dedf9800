"""The days of a turbine's service: what its records cover, and how the rest is filled."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self

import numpy as np

from life2_tui.base.values import SECONDS_PER_YEAR, FloatArray, IntArray

DAY = 86_400.0
UNIX = datetime(1970, 1, 1)


def seconds_of(moment: datetime) -> float:
    """Since 1970."""
    return (moment - UNIX).total_seconds()


def moment_of(seconds: float) -> datetime:
    return UNIX + timedelta(seconds=round(seconds))


def date_within_calendar(seconds: float) -> datetime | None:
    """`moment_of`, or None for a time after the year 9999."""
    return moment_of(seconds) if seconds < seconds_of(datetime.max) - DAY else None


def decimal_years(seconds: FloatArray) -> FloatArray:
    """2020.5 for the middle of 2020, to within a day."""
    return 1970 + seconds / SECONDS_PER_YEAR


@dataclass(frozen=True, eq=False)
class Timeline:
    """`edges` are the start, each midnight and the end, in seconds since 1970.

    Each record has its `day`, and each day its calendar `month` from 0. `recorded` has the seconds
    of the records that start in each day, and `missing` the seconds that no record covers.
    """

    edges: FloatArray
    day: IntArray
    month: IntArray
    recorded: FloatArray
    missing: FloatArray

    @classmethod
    def of(cls, start: float, end: float, times: FloatArray, seconds: FloatArray) -> Self:
        """The records start at the rising `times` and last `seconds`, all within start and end."""
        midnights = np.arange(np.floor(start / DAY) + 1, np.ceil(end / DAY)) * DAY
        edges = np.concatenate([[start], midnights, [end]])
        day = (times // DAY - start // DAY).astype(np.int64)
        month = (edges[:-1] // DAY).astype("M8[D]").astype("M8[M]").astype(np.int64) % 12
        begun = np.searchsorted(times, edges, side="right")
        last = np.maximum(begun - 1, 0)
        still_to_come = np.clip(times[last] + seconds[last] - edges, 0, None) * (begun > 0)
        covered = np.append(0, np.cumsum(seconds))[begun] - still_to_come
        missing = np.diff(edges) - np.diff(covered)
        missing[missing < 1e-3] = 0.0  # rounding
        recorded = np.bincount(day, seconds, month.size).astype(np.float64)
        return cls(edges, day, month, recorded, missing)

    @property
    def seconds(self) -> float:
        return float(self.edges[-1] - self.edges[0])

    def by_day(self, records: IntArray, amounts: FloatArray) -> FloatArray:
        """The sum over each day of the `amounts` of these `records`."""
        return np.bincount(self.day[records], amounts, self.month.size).astype(np.float64)

    def by_month(self, daily: FloatArray) -> FloatArray:
        """`daily`, with a row for each day, summed over each calendar month of all years."""
        totals = np.zeros((12, *daily.shape[1:]))
        np.add.at(totals, self.month, daily)
        return totals

    def filling(self, daily: FloatArray) -> FloatArray:
        """What the missing time of each day adds to `daily[day, column]`.

        It has the mean rate of its calendar month, or that of all records if the month has none.
        """
        totals, seconds = self.by_month(daily), self.by_month(self.recorded)
        empty = seconds == 0
        totals[empty], seconds[empty] = totals.sum(axis=0), seconds.sum()
        filled: FloatArray = (totals / seconds[:, None])[self.month] * self.missing[:, None]
        return filled
