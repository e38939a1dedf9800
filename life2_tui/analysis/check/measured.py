"""The files of an analysis as a measured campaign: their statistics and their number, by wind."""

from typing import NamedTuple

import numpy as np

from life2_tui.base.summaries import several, summary
from life2_tui.base.values import Columns, FloatArray, IntArray
from life2_tui.engine.campaign import BY_WIND, STATISTICS, Campaign, State
from life2_tui.engine.statistics.method_of_bins import BinStatistics, capture_matrix, statistics_in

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
