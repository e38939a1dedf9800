"""What a load has besides its equivalent range: its duration at each level, and its statistics."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import Caveat
from life2_tui.base.summaries import several, summary
from life2_tui.base.text import digits
from life2_tui.base.values import Columns, FloatArray, IntArray
from life2_tui.engine.campaign import BY_WIND, STATISTICS, Campaign, State
from life2_tui.engine.counting.cycles import equivalent_range
from life2_tui.engine.signals.load_duration import require_few_levels
from life2_tui.engine.statistics.method_of_bins import BinStatistics, capture_matrix, statistics_in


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
        loads = " and ".join(f"{digits(own)} at p = {p:g}" for p, own in self.by_time.items())
        return summary(
            self, f"equivalent load {loads} by time, in {several(self.hours.size, 'level')}"
        )

    def to_dict(self) -> Columns:
        """A row for each level: its `low` and `high` edge, its `hours`, and any `revolutions`."""
        columns = {"low": self.edges[:-1], "high": self.edges[1:], "hours": self.hours}
        return columns if self.revolutions is None else columns | {"revolutions": self.revolutions}


def require_levels(campaign: Campaign, index: int) -> None:
    load = campaign.loads[index]
    if load.duration_step:
        require_few_levels(load.name, *campaign.extremes(index), load.duration_step)


def load_duration(campaign: Campaign, index: int, years: float) -> LoadDuration | None:
    """That of the load with this `index` in so many `years`. None if it has no duration_step."""
    load, records = campaign.loads[index], campaign.records
    if load.duration_step is None:
        return None
    place = sum(own.duration_step is not None for own in campaign.loads[:index])
    each = [record.durations[place] for record in records]
    totals = np.array([own.levels[1:].sum(axis=1) for own in each])
    # The samples of a file last a step longer than the file, but stand for no more time than it.
    seconds = [totals[n, 0] if own.role.event else own.duration for n, own in enumerate(records)]
    repeats = campaign.repeats * years * seconds / totals[:, 0]
    weighted = [(own.levels, often) for own, often in zip(each, repeats, strict=True) if often]
    numbers = np.concatenate([levels[0] for levels, _ in weighted])
    sums = np.hstack([levels[1:] * often for levels, often in weighted])
    lifetime, turns = (np.bincount((numbers - numbers.min()).astype(np.int64), own) for own in sums)

    def equivalents(row: int) -> dict[float, float]:
        weights, loads = repeats * totals[:, row], np.array([own.equivalents[row] for own in each])
        return {
            slope: equivalent_range(own, weights, slope, weights.sum() or 1.0)
            for slope, own in zip(load.slopes, loads.T, strict=True)
        }

    return LoadDuration(
        (numbers.min() - 1 + np.arange(lifetime.size + 1)) * load.duration_step,
        lifetime / 3600,
        turns.astype(np.float64) if load.speed else None,
        equivalents(0),
        equivalents(1) if load.speed else None,
    )


def duration_caveats(campaign: Campaign) -> Iterator[Caveat]:
    for index, load in enumerate(campaign.loads):
        low, high = campaign.extremes(index) if load.duration_step else (0, 0)
        if low < 0 < high:
            text = (
                f"{load.name} changes its sign. Its equivalent constant load takes the magnitude, "
                "though the two signs load different flanks of a gear."
            )
            yield Caveat.note(text, "sign of a load")


_TEN_MINUTE = STATISTICS[:4]


class Binned(NamedTuple):
    """The files of one state. Every array has an entry, or a row, for each bin between `edges`.

    `wind` is of the files' mean winds. `capture` has their number by turbulence intensity: up to
    3%, then in steps of 2%, and above 29%. `loads` has for each load, in the order of the analysis,
    its "minimum", "mean", "maximum" and "standard deviation", and its equivalent range at 1 Hz
    under names such as "range at 1 Hz, m = 4".
    """

    edges: tuple[float, ...]
    wind: BinStatistics
    capture: IntArray
    loads: list[dict[str, BinStatistics]]

    def __repr__(self) -> str:
        files, bins = int(self.wind.count.sum()), len(self.edges) - 1
        return summary(self, f"{several(files, 'file')} in {several(bins, 'wind bin')}")

    def to_dict(self) -> Columns:
        """A row for each wind bin: its `low` and `high` edge, its `files` and their `mean_wind`."""
        edges = {"low": self.edges[:-1], "high": self.edges[1:]}
        return edges | {"files": self.wind.count, "mean_wind": self.wind.mean}


def file_figures(campaign: Campaign, load: int) -> dict[str, FloatArray]:
    """Each of the figures of a load in `Binned`, for every file."""
    table = np.array([record.table[load] for record in campaign.records])
    figures = {name.lower(): own for name, own in zip(_TEN_MINUTE, table.T, strict=False)}
    for column, (index, slope) in enumerate(campaign.columns):
        if index == load:
            ranges = [campaign.record_range(column, record) for record in campaign.records]
            figures[f"range at 1 Hz, m = {slope:g}"] = np.array(ranges)
    return figures


def binned(campaign: Campaign) -> dict[State, Binned]:
    """For production and for standstill, if they have files within the wind edges.

    Each file counts once, whatever its duration and its weight.
    """
    usage, records, found = campaign.usage, campaign.records, {}
    winds, deviations = np.array([(own.wind, own.wind_deviation) for own in records]).T
    figures = [file_figures(campaign, load) for load in range(len(campaign.loads))]
    size = len(usage.edges) - 1
    for state in BY_WIND:
        numbers = (usage.bin_of(own.wind) if own.role.state == state else None for own in records)
        bins = np.array([-1 if number is None else number for number in numbers])
        if (inside := bins >= 0).any():
            intensities = deviations[inside] / np.maximum(winds[inside], 1e-9)
            found[state] = Binned(
                usage.edges,
                statistics_in(bins, winds, size),
                capture_matrix(bins[inside], intensities, size),
                [{n: statistics_in(bins, v, size) for n, v in own.items()} for own in figures],
            )
    return found
