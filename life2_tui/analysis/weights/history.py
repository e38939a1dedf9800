"""Which load files stand for each record of a history, and for how long."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.plan.records import Records
from life2_tui.base.values import FloatArray, IntArray
from life2_tui.engine.campaign import Campaign, State
from life2_tui.engine.climate.timeline import Timeline
from life2_tui.engine.climate.turbulence import (
    level_weights,
    reference_intensity,
    turbulence_levels,
)
from life2_tui.engine.statistics.method_of_bins import bin_numbers


class Pool(NamedTuple):
    """The files that have a `share` of the time of one `state` in one wind `bin`.

    `levels` has their indices by turbulence, and `intensities` the mean Iref of each level.
    """

    state: State
    bin: int
    share: float
    levels: list[IntArray]
    intensities: FloatArray


class Stratum(NamedTuple):
    """Files that stand for so many seconds, or so many events, on each day.

    Each of the `members` happens `repeats` times for one of those.
    """

    members: IntArray
    repeats: FloatArray
    daily: FloatArray


def _pool(campaign: Campaign, levels: list[IntArray], metre: float) -> Pool:
    first, intensities = campaign.records[levels[0][0]], []
    for level in levels:
        intensities.append(reference_intensity(*_winds(campaign, level), metre).mean())
    number = campaign.usage.bin_of(first.wind) or 0
    return Pool(first.role.state, number, first.role.share or 1.0, levels, np.array(intensities))


def _winds(campaign: Campaign, members: IntArray) -> tuple[FloatArray, FloatArray]:
    files = [campaign.records[index] for index in members]
    return np.array([own.wind for own in files]), np.array([own.wind_deviation for own in files])


def pools_of(campaign: Campaign, by_turbulence: bool | None, metre: float) -> list[Pool]:
    """Unless `by_turbulence` says, runs have levels if most pools with several runs show them."""
    files: dict[object, list[int]] = {}
    for index, group in campaign.group_of.items():
        if group.wind:
            role = campaign.records[index].role
            files.setdefault((role.state, group.wind, role.share and role.case), []).append(index)
    wholes = [_pool(campaign, [np.array(members)], metre) for members in files.values()]
    if by_turbulence is False:
        return wholes
    parted, votes = [], []
    for pool in wholes:
        (members,) = pool.levels
        if pool.state == "production" and members.size > 1:
            levels = turbulence_levels(*_winds(campaign, members), metre, bool(by_turbulence))
            pool = _pool(campaign, [members[own] for own in levels], metre)
            votes.append(len(levels) > 1)
        parted.append(pool)
    return parted if by_turbulence or 2 * sum(votes) > len(votes) else wholes


def _in_turn(size: int, weights: Sequence[float]) -> IntArray:
    """`size` choices that follow `weights` evenly. With equal ones they are 0, 1, 2, 0, 1, ..."""
    shares = np.array(weights) / sum(weights)
    due = [(np.arange(int(size * share) + 2) + 0.5) / share for share in shares]
    owners = np.repeat(np.arange(len(due)), [own.size for own in due])
    return owners[np.argsort(np.concatenate(due), kind="stable")[:size]]


@dataclass(frozen=True, eq=False)
class Exposure:
    """The `records` of the time in service, set against the `pools` of a campaign's files."""

    campaign: Campaign
    records: Records
    timeline: Timeline
    pools: Sequence[Pool]

    @cached_property
    def bins(self) -> IntArray:
        """Of each record. Wind outside the edges has -1, or the number of bins."""
        return bin_numbers(self.records.wind, self.campaign.usage.edges)

    @cached_property
    def can_run(self) -> FloatArray:
        """1 for each record between cut-in and cut-out, and else 0."""
        return np.where(bin_numbers(self.records.wind, self.campaign.usage.running) == 0, 1.0, 0.0)

    @cached_property
    def producing(self) -> FloatArray:
        """The share of each record in which the turbine runs."""
        running = self.records.running
        return np.where(np.isnan(running), self.can_run * self.campaign.usage.availability, running)

    @cached_property
    def intensities(self) -> FloatArray:
        return reference_intensity(self.records.wind, self.records.deviation, self.records.metre)

    @cached_property
    def _seconds(self) -> dict[State, FloatArray]:
        running = self.producing * self.records.seconds
        return {"production": running, "parked": self.records.seconds - running}

    def _within(self, state: State, number: int) -> IntArray:
        return np.flatnonzero((self.bins == number) & (self._seconds[state] > 0))

    def turbulence_of(self, pool: Pool) -> FloatArray:
        """The Iref of the records that `pool` stands for, where it is known."""
        own = self.intensities[self._within(pool.state, pool.bin)]
        return own[np.isfinite(own)]

    def _durations(self, members: IntArray) -> FloatArray:
        return np.array([self.campaign.records[index].duration for index in members])

    def _weights(self, pool: Pool) -> tuple[IntArray, FloatArray, FloatArray]:
        """The pool's records, their weights on its levels, and the mean of those weights.

        Records without a deviation follow the others. If those are the fewer, they cannot speak
        for the rest, which then takes the levels by the duration of their files.
        """
        records = self._within(pool.state, pool.bin)
        if len(pool.levels) == 1:
            return records, np.ones((records.size, 1)), np.ones(1)
        intensities, seconds = self.intensities[records], self._seconds[pool.state][records]
        weights, unknown = level_weights(intensities, pool.intensities), np.isnan(intensities)
        usual = seconds @ weights
        if seconds[unknown].sum() >= seconds[~unknown].sum():
            usual = np.array([self._durations(level).sum() for level in pool.levels])
        weights[unknown] = usual / usual.sum()
        mean = seconds @ weights if records.size else usual
        return records, weights, mean / mean.sum()

    @property
    def portions(self) -> dict[int, float]:
        """For each file of a pool with several levels, its share of that pool's time."""
        portions: dict[int, float] = {}
        for pool in (pool for pool in self.pools if len(pool.levels) > 1):
            for level, share in zip(pool.levels, self._weights(pool)[2], strict=True):
                seconds = self._durations(level)
                shares = share * seconds / seconds.sum()
                portions |= zip(level.tolist(), shares.tolist(), strict=True)
        return portions

    @cached_property
    def strata(self) -> list[Stratum]:
        strata = []
        for pool in self.pools:
            records, weights, _ = self._weights(pool)
            seconds = pool.share * self._seconds[pool.state][records]
            for level, own in zip(pool.levels, weights.T, strict=True):
                repeats = np.full(level.size, 1 / self._durations(level).sum())
                strata.append(Stratum(level, repeats, self.timeline.by_day(records, seconds * own)))
        return strata

    def without_files(self, state: State) -> FloatArray:
        """The seconds of each record in that state for which there is no file."""
        lacking = np.ones(len(self.campaign.usage.edges))  # the last is for wind outside them
        for pool in (pool for pool in self.pools if pool.state == state):
            lacking[pool.bin] -= pool.share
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
        for state, number in dict.fromkeys((pool.state, pool.bin) for pool in self.pools):
            records = np.flatnonzero((self.bins == number) & states[state])
            pools = [pool for pool in self.pools if (pool.state, pool.bin) == (state, number)]
            turns = _in_turn(records.size, [pool.share for pool in pools])
            for turn, pool in enumerate(pools):
                own = records[turns == turn]
                intensities = self.intensities[own]
                levels = level_weights(intensities, pool.intensities).argmax(axis=1)
                levels[np.isnan(intensities)] = self._weights(pool)[2].argmax()
                for level, members in enumerate(pool.levels):
                    places = own[levels == level]
                    files[places] = members[np.arange(places.size) % members.size]
        return files
