"""The weights of a history: which runs stand for each of its records, and for how long."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.plan.records import Records
from life2_tui.analysis.spec.keys import KeyFault
from life2_tui.analysis.spec.model import History, State
from life2_tui.analysis.weights.weights import Cell, Weights
from life2_tui.analysis.weights.year import DesignYear
from life2_tui.base.values import SECONDS_PER_YEAR, FloatArray, IntArray
from life2_tui.engine.climate.timeline import Timeline, seconds_of
from life2_tui.engine.climate.turbulence import (
    level_weights,
    reference_intensity,
    turbulence_levels,
)
from life2_tui.engine.statistics.method_of_bins import bin_numbers


class Stratum(NamedTuple):
    """The `cell` of the design's year that has a `share` of one `state` in the wind `bin`.

    `levels` has its runs by turbulence, and `intensities` the mean Iref of each level.
    """

    cell: int
    state: State
    bin: int
    share: float
    levels: list[IntArray]
    intensities: FloatArray


def _stratum(year: DesignYear, cell: int, levels: list[IntArray], metre: float) -> Stratum:
    runs = year.runs
    first = runs[levels[0][0]]
    means = [reference_intensity(runs.winds[i], runs.deviations[i], metre).mean() for i in levels]
    number = int(year.usage.bins_of(first.wind))
    return Stratum(cell, first.role.state, number, year.cells[cell].share, levels, np.array(means))


def _strata(year: DesignYear, by_turbulence: bool | None, metre: float) -> list[Stratum]:
    """Unless `by_turbulence` says, runs have levels if most cells with several runs show them."""
    wholes, parted, votes = [], [], []
    for number, (bin, members, *_) in enumerate(year.cells):
        if not (bin.wind and members.size):
            continue
        levels = [members]
        wholes.append(_stratum(year, number, levels, metre))
        if bin.state == "production" and members.size > 1 and by_turbulence is not False:
            winds, deviations = year.runs.winds[members], year.runs.deviations[members]
            places = turbulence_levels(winds, deviations, metre, bool(by_turbulence))
            levels = [members[level] for level in places]
            votes.append(len(levels) > 1)
        parted.append(_stratum(year, number, levels, metre))
    return parted if by_turbulence or 2 * sum(votes) > len(votes) else wholes


def _in_turn(size: int, weights: Sequence[float]) -> IntArray:
    """`size` choices that follow `weights` evenly. With equal ones they are 0, 1, 2, 0, 1, ..."""
    shares = np.array(weights) / sum(weights)
    due = [(np.arange(int(size * share) + 2) + 0.5) / share for share in shares]
    owners = np.repeat(np.arange(len(due)), [times.size for times in due])
    return owners[np.argsort(np.concatenate(due), kind="stable")[:size]]


@dataclass(frozen=True, eq=False)
class Service:
    """The `records` of the time in service, set against the `strata` of the design's `year`."""

    history: History
    year: DesignYear
    records: Records
    timeline: Timeline
    strata: Sequence[Stratum]

    @classmethod
    def of(cls, plan: Plan, year: DesignYear) -> Self:
        history, records = plan.spec.history, plan.records
        assert history is not None and records is not None
        if history.in_service:
            records = records.since(seconds_of(history.in_service))
        if history.by_turbulence and not records.deviation_name:
            cause = "it needs the wind's standard deviation; name that channel as deviation"
            raise KeyFault(("history", "by_turbulence"), cause)
        by_turbulence = history.by_turbulence if records.deviation_name else False
        strata = _strata(year, by_turbulence, records.metre)
        if year.is_tabled or not strata:
            cause = "it needs load files in wind bins, and not only a table, fixed hours or events"
            raise KeyFault(("history",), cause)
        timeline = Timeline.of(records.first, records.end, records.time, records.seconds)
        return cls(history, year, records, timeline, strata)

    @cached_property
    def bins(self) -> IntArray:
        """Of each record. Wind outside the edges has -1, or the number of bins."""
        return bin_numbers(self.records.wind, self.year.usage.edges)

    @cached_property
    def can_run(self) -> FloatArray:
        """1 for each record between cut-in and cut-out, and else 0."""
        return np.where(bin_numbers(self.records.wind, self.year.usage.running) == 0, 1.0, 0.0)

    @cached_property
    def producing(self) -> FloatArray:
        """The share of each record in which the turbine runs."""
        running = self.records.running
        return np.where(np.isnan(running), self.can_run * self.year.usage.availability, running)

    @cached_property
    def intensities(self) -> FloatArray:
        return reference_intensity(self.records.wind, self.records.deviation, self.records.metre)

    @cached_property
    def _seconds(self) -> dict[State, FloatArray]:
        running = self.producing * self.records.seconds
        return {"production": running, "parked": self.records.seconds - running}

    def _within(self, state: State, number: int) -> IntArray:
        return np.flatnonzero((self.bins == number) & (self._seconds[state] > 0))

    def turbulence_of(self, stratum: Stratum) -> FloatArray:
        """The Iref of the records that `stratum` stands for, where it is known."""
        intensities = self.intensities[self._within(stratum.state, stratum.bin)]
        return intensities[np.isfinite(intensities)]

    def _on_levels(self, stratum: Stratum) -> tuple[IntArray, FloatArray, FloatArray]:
        """The stratum's records, their weights on its levels, and the mean of those weights.

        Records without a deviation follow the others. If those are the fewer, they cannot speak
        for the rest, which then takes the levels by the duration of their files.
        """
        records = self._within(stratum.state, stratum.bin)
        if len(stratum.levels) == 1:
            return records, np.ones((records.size, 1)), np.ones(1)
        intensities, seconds = self.intensities[records], self._seconds[stratum.state][records]
        weights, unknown = level_weights(intensities, stratum.intensities), np.isnan(intensities)
        usual = seconds @ weights
        if seconds[unknown].sum() >= seconds[~unknown].sum():
            usual = np.array([self.year.runs.durations[level].sum() for level in stratum.levels])
        weights[unknown] = usual / usual.sum()
        mean = seconds @ weights if records.size else usual
        return records, weights, mean / mean.sum()

    def _level_cells(self, stratum: Stratum) -> list[Cell]:
        whole, cells = self.year.cells[stratum.cell], []
        for level, intensity in zip(stratum.levels, stratum.intensities.tolist(), strict=True):
            _, members, repeats, *_ = Cell.by_duration(whole.bin, level.tolist(), self.year.runs)
            cell = whole._replace(members=members, repeats=repeats)
            cells.append(cell.at("turbulence", f"{intensity:.3g}"))
        return cells if len(cells) > 1 else [whole]

    @cached_property
    def future(self) -> DesignYear:
        """The design's year, in which the levels of turbulence share a cell as the records do."""
        strata, cells, amounts = {stratum.cell: stratum for stratum in self.strata}, [], []
        for number, (cell, amount) in enumerate(
            zip(self.year.cells, self.year.totals, strict=True)
        ):
            stratum = strata.get(number)
            cells += self._level_cells(stratum) if stratum else [cell]
            amounts.append(amount * (self._on_levels(stratum)[2] if stratum else np.ones(1)))
        return replace(self.year, cells=cells, amounts=np.concatenate(amounts)[None])

    def _recorded(self) -> Iterator[tuple[Cell, FloatArray]]:
        """The cells whose seconds or events the records give, with those of each day."""
        for stratum in self.strata:
            records, weights, _ = self._on_levels(stratum)
            seconds = stratum.share * self._seconds[stratum.state][records]
            for cell, shares in zip(self._level_cells(stratum), weights.T, strict=True):
                yield cell, self.timeline.by_day(records, seconds * shares)
        for key, records in self.changes.items():
            # Several cases of starts share the counted ones as they share those of a year.
            cases, daily = (
                getattr(self.history, key),
                self.timeline.by_day(records, np.ones(records.size)),
            )
            pairs = zip(self.year.cells, self.year.totals, strict=True)
            yearly = [pair for pair in pairs if pair[0].bin.case in cases and pair[0].members.size]
            if not any(events for _, events in yearly):
                yearly = [(cell, cell.members.size) for cell, _ in yearly]
            for cell, events in yearly:
                yield cell, daily * events / sum(events for _, events in yearly)

    @cached_property
    def past(self) -> Weights:
        """A scenario for each day. Its "source" is the "records", "filled" time or "events"."""
        recorded, columns = zip(*self._recorded(), strict=True)
        daily = np.column_stack(columns)
        cells = [cell.at("source", "records") for cell in recorded]
        cells += [cell.at("source", "filled") for cell in recorded]
        amounts, years = (
            [daily, self.timeline.filling(daily)],
            np.diff(self.timeline.edges) / SECONDS_PER_YEAR,
        )
        counted = *self.history.starts, *self.history.stops
        for cell, amount in zip(self.year.cells, self.year.totals, strict=True):
            if not cell.bin.wind and cell.bin.case not in counted:
                cells.append(cell.at("source", "events"))
                amounts.append(amount * years)
        return Weights(self.year.runs, cells, np.column_stack(amounts))

    def without_files(self, state: State) -> FloatArray:
        """The seconds of each record in that state for which there is no file."""
        lacking = np.ones(len(self.year.usage.edges))  # the last is for wind outside them
        for stratum in (stratum for stratum in self.strata if stratum.state == state):
            lacking[stratum.bin] -= stratum.share
        lacking[lacking < 1e-9] = 0.0
        return self._seconds[state] * lacking[self.bins]

    @cached_property
    def changes(self) -> dict[str, IntArray]:
        """The records before which the turbine starts, and stops, be it within a gap."""
        known = np.flatnonzero(np.isfinite(self.records.running))
        steps = np.diff(self.records.running[known])
        return {"starts": known[1:][steps > 0], "stops": known[1:][steps < 0]}

    def files_in_turn(self) -> IntArray:
        """For each record one file that stands for it, or -1.

        An availability says nothing of when the turbine stood, so it runs whenever it may.
        """
        files, states = np.full(self.bins.size, -1), {"production": self.producing > 0}
        states["parked"] = ~states["production"]
        for state, number in dict.fromkeys((stratum.state, stratum.bin) for stratum in self.strata):
            records = np.flatnonzero((self.bins == number) & states[state])
            strata = [
                stratum
                for stratum in self.strata
                if (stratum.state, stratum.bin) == (state, number)
            ]
            turns = _in_turn(records.size, [stratum.share for stratum in strata])
            for turn, stratum in enumerate(strata):
                chosen = records[turns == turn]
                intensities = self.intensities[chosen]
                levels = level_weights(intensities, stratum.intensities).argmax(axis=1)
                levels[np.isnan(intensities)] = self._on_levels(stratum)[2].argmax()
                for level, members in enumerate(stratum.levels):
                    places = chosen[levels == level]
                    files[places] = members[np.arange(places.size) % members.size]
        return files
