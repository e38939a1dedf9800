"""The damage of a part over the design life, where it comes from, and what is doubtful in it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.plan.parts import ReadyPart
from life2_tui.analysis.results.campaigns import CampaignResult
from life2_tui.analysis.results.caveats import first_file_caveats
from life2_tui.analysis.results.history import HistoryResult, UsedLife
from life2_tui.base.caveats import Caveat, Caveats, Verdict, merged, verdict
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.values import Columns, FloatArray
from life2_tui.engine.counting.series_checks import threshold_caveats
from life2_tui.engine.life.points import PointSums
from life2_tui.engine.materials.log_table import extrapolation_caveats

HISTORY_BELIES = "shorter history"  # the topic of a warning that a part passes only under [wind]
_FASTER = 1.25  # the rate of damage in a history, over that under [wind]
_NEARLY = 0.99  # of the design life; a part that was solved to just last may fall that short


class _Greatest(NamedTuple):
    value: float
    place: str


@dataclass(frozen=True, eq=False, repr=False)
class PartResult:
    """The check of one part, as an `AnalysisResult` has it. Its worst point governs.

    Every damage is Miner's sum over the design life, unless its name says otherwise.

    Attributes
    ----------
    name : of the part.
    verdict : "passes", "fails", or "undecided" if it would pass but damage is known to be missing.
    years : until Miner's sum is 1, whatever the allowed damage. It is infinite without damage.
    damage, allowed_damage : what the verdict compares.
    worst_point : its name, such as "350°".
    damage_by_point : under the name of each point.
    damage_by_case, damage_by_bin, damage_by_file : that of the worst point, under their names.
    damage_so_far, years_left : with a history, Miner's sum up to the end of its records, and the
        years from then until the allowed damage. Otherwise None.
    history : a `UsedLife`, if the analysis has a history.
    across_files : with joined files, the damage with the cycles across them over that without.
    caveats : those of the analysis, and its own.

    Methods
    -------
    to_dict
    """

    ready: ReadyPart
    campaign_result: CampaignResult
    index: int
    history_result: HistoryResult | None = None
    inputs: Mapping[Path, str] = field(default_factory=dict)  # as those of the whole result

    def __repr__(self) -> str:
        return summary(self, self.brief, self.caveats)

    @property
    def brief(self) -> str:
        """Its name, its life and its verdict."""
        place = f" at {self.worst_point}" if len(self.ready.names) > 1 else ""
        return f"{self.name}, {at_most(self.years, self.caveats)}{place}, {self.verdict}"

    @property
    def name(self) -> str:
        return self.ready.part.name

    @property
    def allowed_damage(self) -> float:
        return self.ready.part.allowed_damage

    def _of_files(self, name: str) -> FloatArray:
        """One of the PointSums, by record and point."""
        assert name in PointSums._fields
        records = self.campaign_result.campaign.records
        return np.array([getattr(record.parts[self.index], name) for record in records])

    @cached_property
    def _repeats(self) -> FloatArray:
        return self.campaign_result.campaign.repeats * self.campaign_result.years

    @cached_property
    def _damages(self) -> FloatArray:
        table = self.campaign_result.damages
        own = table.total[:, table.points(self.index)] if table else self._of_files("damage")
        return own * self._repeats[:, None]

    @property
    def _extrapolated(self) -> float:
        """The damage of the worst point that lies far outside the material's data."""
        table = self.campaign_result.damages
        if table is None:
            return float(self._repeats @ self._of_files("extrapolated")[:, self.point])
        return float(self._repeats @ table.total[:, table.extrapolated(self.index)][:, self.point])

    @cached_property
    def _totals(self) -> FloatArray:
        totals: FloatArray = self._damages.sum(axis=0)
        return totals

    @cached_property
    def point(self) -> int:
        """The index of the worst point; the first of them, where opposite sides tie."""
        return int(np.argmax(self._totals >= self._totals.max() * (1 - 1e-9)))

    @property
    def worst_point(self) -> str:
        return self.ready.names[self.point]

    @property
    def damage(self) -> float:
        return float(self._totals.max())

    @property
    def years(self) -> float:
        """Until Miner's sum is 1, whatever the allowed damage. Infinite without damage."""
        return self.years_at(self.damage)

    def years_at(self, damage: float) -> float:
        """The life of a point that has this `damage` in the design life."""
        return self.campaign_result.years / damage if damage else math.inf

    @property
    def across_files(self) -> float | None:
        """The damage with the cycles across files over that without. None if none are joined."""
        counted = self.campaign_result
        if counted.damages is None:
            return None
        return counted.across_files(counted.damages.points(self.index).start + self.point)

    @cached_property
    def history(self) -> UsedLife | None:
        if (past := self.history_result) is None:
            return None
        return UsedLife(
            past, past.damages.points(self.index), self.allowed_damage, self.campaign_result.caveats
        )

    @property
    def damage_so_far(self) -> float | None:
        """Miner's sum from the start of service to the end of the records."""
        return self.history.damage_so_far if self.history else None

    @property
    def years_left(self) -> float | None:
        """From the end of the records until the allowed damage; negative once that is passed."""
        return self.history.years_left if self.history else None

    @property
    def verdict(self) -> Verdict:
        """ "passes", "fails", or "undecided" if damage is known to be missing."""
        return verdict(self.damage, self.allowed_damage, self.caveats)

    @property
    def damage_by_point(self) -> dict[str, float]:
        return dict(zip(self.ready.names, self._totals.tolist(), strict=True))

    @property
    def damage_by_file(self) -> dict[str, float]:
        names = (record.name for record in self.campaign_result.campaign.records)
        return dict(zip(names, self._damages[:, self.point].tolist(), strict=True))

    @property
    def damage_by_case(self) -> dict[str, float]:
        campaign = self.campaign_result.campaign
        totals = dict.fromkeys((role.case for role in campaign.roles), 0.0)
        for record, damage in zip(campaign.records, self.damage_by_file.values(), strict=True):
            totals[record.role.case] += damage
        return totals

    @property
    def damage_by_group(self) -> list[float]:
        groups = self.campaign_result.campaign.groups
        return [float(self._damages[list(group.members), self.point].sum()) for group in groups]

    @property
    def damage_by_bin(self) -> dict[str, float]:
        """Under names such as "production 3 to 5". A case with its own weight is one entry."""
        titles = (group.title for group in self.campaign_result.campaign.groups)
        return dict(zip(titles, self.damage_by_group, strict=True))

    @cached_property
    def _spans(self) -> FloatArray:
        """The largest nominal range of the worst point in each record."""
        return (self._of_files("maximum") - self._of_files("minimum"))[:, self.point]

    @property
    def largest_range(self) -> float:
        """Of the nominal stress at the worst point, in any file."""
        return float(self._spans.max())

    def _greatest(self, values: FloatArray) -> _Greatest:
        """Of `values` by record and point, among the records that have any weight."""
        values = values * (self._repeats > 0)[:, None]
        record, point = divmod(int(values.argmax()), values.shape[1])
        name = self.campaign_result.campaign.records[record].name
        return _Greatest(float(values.max()), f"at {self.ready.names[point]} in {name}")

    def _strength_caveats(self) -> Iterator[Caveat]:
        points = self.ready.points
        tensile, compressive = points.material.strengths
        peaks = np.maximum(
            self._of_files("maximum") / tensile, -self._of_files("minimum") / compressive
        )
        if (peak := self._greatest(peaks * points.factor)).value > 1:
            text = f"the peak stress is {peak.value:.3g} times the ultimate stress {peak.place}."
            yield Caveat.warning(f"With its factors {text}", "peak above strength")
        if (spent := self._greatest(self._of_files("spent"))).value:
            text = (
                "With its factors the mean stress reaches the material's strength, so that one "
                f"cycle fails the part, {spent.place}."
            )
            yield Caveat.warning(text, "mean above strength")

    def _threshold_caveats(self, thresholds: Mapping[str, float]) -> Iterator[Caveat]:
        if not (most := max(thresholds.values())):
            return
        unit, campaign = self.ready.points.material.unit, self.campaign_result.campaign
        text = f"The threshold drops nominal stress ranges below {f'{most:g} {unit}'.strip()}."
        yield Caveat.note(text, "threshold")
        emptied = [case for case, own in thresholds.items() if own > self.largest_range]
        if emptied and len(emptied) < len(thresholds):
            for case in emptied:
                text = f'The threshold drops every cycle of the case "{case}".'
                yield Caveat.bound(text, "threshold")
        else:
            yield from threshold_caveats(most, 0 if emptied else self.largest_range)
        kept = self._spans >= [thresholds[record.role.case] for record in campaign.records]
        for group in (group for group in campaign.groups if group.has_weight):
            if self._spans[list(group.members)].any() and not kept[list(group.members)].any():
                yield Caveat.bound(
                    f"The threshold drops every cycle of {group.title}.", "threshold"
                )

    def _unit_caveats(self) -> Caveats:
        counted, bare = self.campaign_result, self.ready.bare_channels
        return first_file_caveats(counted.job, counted.outcome, "The factors take", bare)

    def _history_caveats(self) -> Iterator[Caveat]:
        """The verdict is of the design life under [wind], which the history may belie."""
        past, design_life = self.history, self.campaign_result.years
        if past is None:
            return
        if past.years_left > 0 and past.relative_life < 1 / _FASTER:
            years = (1 / past.used - 1) * past.history.years
            text = (
                f"The years left assume a milder future than its history, at whose rate only "
                f"{years:.3g} would be left. Check [wind], [operation] and the events a year."
            )
            yield Caveat.warning(text, "milder future")
        if self.damage > self.allowed_damage:
            return
        if past.years_left < 0:
            text = "Under [wind] it would last the design life, but its history has used it up."
            yield Caveat.warning(text, HISTORY_BELIES)
        elif (years := past.history.years + past.years_left) < design_life * _NEARLY:
            text = (
                "Under [wind] it would last the design life, but with its history it reaches the "
                f"allowed damage after {years:.4g} years."
            )
            yield Caveat.warning(text, HISTORY_BELIES)

    @cached_property
    def own_caveats(self) -> Caveats:
        """Those that the other parts do not share."""
        material, choices = self.ready.points.material, self.campaign_result.job.choices
        found = [*self.ready.caveats, *self._unit_caveats(), *self._strength_caveats()]
        found += self._history_caveats()
        found += self._threshold_caveats({case: own.threshold for case, own in choices.items()})
        if self.damage and material.data_text:
            share = min(self._extrapolated / self.damage, 1)
            found += extrapolation_caveats(share, "damage", material.data_text)
        if self.ready.part.stress and not material.is_symmetric:
            text = (
                "The material differs in tension and compression. If the part bends, check its "
                "other side too, with the factors reversed."
            )
            found.append(Caveat.note(text, "one side"))
        return tuple(caveat.at(self.name) for caveat in found)

    @property
    def caveats(self) -> Caveats:
        return merged(self.campaign_result.caveats, self.own_caveats)

    def to_dict(self) -> Columns:
        """A row for each `point`: its `damage` and `years`.

        With a history it also has the columns `damage_so_far` and `years_left`.
        """
        years = [self.years_at(damage) for damage in self._totals.tolist()]
        columns = {"point": self.ready.names, "damage": self._totals, "years": years}
        if past := self.history:
            columns |= {"damage_so_far": past.damage_by_point, "years_left": past.years_by_point}
        return columns
