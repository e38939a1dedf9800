"""The damage of a part over the design life, where it comes from, and what is doubtful in it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from life2_tui.analysis.count.one_file import DAMAGES
from life2_tui.analysis.count.sums import PartSums
from life2_tui.analysis.plan.checks import PartCheck
from life2_tui.analysis.plan.parts import PlannedPart
from life2_tui.analysis.results.caveats import first_file_caveats
from life2_tui.analysis.results.history import UsedLife, worst_point
from life2_tui.analysis.results.tally import Tally
from life2_tui.base.caveats import Caveat, Caveats, Verdict, merged, verdict
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.values import Columns, FloatArray
from life2_tui.engine.counting.series_checks import threshold_caveats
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
    damage_by, to_dict
    """

    whole: Tally
    index: int

    def __repr__(self) -> str:
        return summary(self, self.brief, self.caveats)

    @property
    def brief(self) -> str:
        """Its name, its life and its verdict."""
        return f"{self.name}, {at_most(self.years, self.caveats)}{self.place}, {self.verdict}"

    @property
    def place(self) -> str:
        """Such as " at 350°", to follow a name or a life. Nothing if it has one point."""
        return f" at {self.worst_point}" if self.has_points else ""

    @property
    def has_points(self) -> bool:
        return len(self.planned.names) > 1

    @property
    def planned(self) -> PlannedPart:
        return self.whole.plan.parts[self.index]

    @property
    def check(self) -> PartCheck:
        return self.planned.check

    @cached_property
    def sums(self) -> PartSums:
        return self.whole.count.parts[self.index]

    @property
    def name(self) -> str:
        return self.planned.part.name

    @property
    def allowed_damage(self) -> float:
        return self.planned.part.allowed_damage

    @cached_property
    def _damages(self) -> FloatArray:
        return self.whole.damages(self.sums)

    def _by_run(self, kind: str = "damage") -> FloatArray:
        """One of its DAMAGES, by run and point."""
        return self._damages[:, :, DAMAGES.index(kind)]

    @cached_property
    def _totals(self) -> FloatArray:
        return self.whole.lifetime_repeats @ self._by_run()

    @cached_property
    def point(self) -> int:
        """The index of the worst point."""
        return worst_point(self._totals)

    @property
    def worst_point(self) -> str:
        return self.planned.names[self.point]

    @property
    def damage(self) -> float:
        return float(self._totals.max())

    @property
    def years(self) -> float:
        """Until Miner's sum is 1, whatever the allowed damage. Infinite without damage."""
        return self.years_at(self.damage)

    def years_at(self, damage: float) -> float:
        """The life of a point that has this `damage` in the design life."""
        return self.whole.design_life / damage if damage else math.inf

    @property
    def across_files(self) -> float | None:
        """The damage with the cycles across files over that without. None if none are joined."""
        return self.whole.across_files(self.sums, self.point, DAMAGES.index("damage"))

    @cached_property
    def history(self) -> UsedLife | None:
        whole = self.whole
        if whole.history is None:
            return None
        return UsedLife(whole.history, self._by_run(), self.allowed_damage, whole.shared_caveats)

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
        return dict(zip(self.planned.names, self._totals.tolist(), strict=True))

    def damage_by(self, *names: str) -> dict[Any, float]:
        """The damage of the worst point under each label, or under each tuple of labels.

        Parameters
        ----------
        *names : one or more of "file", "case", "state", "wind" and "bin". A bin is a state in a
            wind, such as "production 3 to 5", or a case with its own hours or events. If a history
            weights the runs by their "turbulence", that is one too.
        """
        damage = self.whole.design_life * self._by_run()[:, self.point]
        return self.whole.year.damage_by(damage, *names)

    @property
    def damage_by_file(self) -> dict[str, float]:
        return self.damage_by("file")

    @property
    def damage_by_case(self) -> dict[str, float]:
        return dict.fromkeys(self.whole.analysis.case_names, 0.0) | self.damage_by("case")

    @property
    def damage_by_bin(self) -> dict[str, float]:
        return self.damage_by("bin")

    @cached_property
    def _spans(self) -> FloatArray:
        """The largest nominal range of the worst point in each run."""
        spans: FloatArray = self.sums.records["maximum"] - self.sums.records["minimum"]
        return spans[:, self.point].copy()

    @property
    def largest_range(self) -> float:
        """Of the nominal stress at the worst point, in any file."""
        return float(self._spans.max())

    def _greatest(self, values: FloatArray) -> _Greatest:
        """Of `values` by run and point, among the runs that have any weight."""
        values = values * (self.whole.year.repeats > 0)[:, None]
        run, point = divmod(int(values.argmax()), values.shape[1])
        place = f"at {self.planned.names[point]} in {self.whole.runs[run].name}"
        return _Greatest(float(values.max()), place)

    def _strength_caveats(self) -> Iterator[Caveat]:
        records = self.sums.records
        peak = self._greatest(self.check.peak_ratios(records["minimum"], records["maximum"]))
        if peak.value > 1:
            text = f"the peak stress is {peak.value:.3g} times the ultimate stress {peak.place}."
            yield Caveat.warning(f"With its factors {text}", "peak above strength")
        spent = self._greatest(records["spent"])
        if spent.value:
            text = (
                "With its factors the mean stress reaches the material's strength, so that one "
                f"cycle fails the part, {spent.place}."
            )
            yield Caveat.warning(text, "mean above strength")

    def _threshold_caveats(self, thresholds: Mapping[str, float]) -> Iterator[Caveat]:
        if not (most := max(thresholds.values())):
            return
        unit = self.check.material.unit
        text = f"The threshold drops nominal stress ranges below {f'{most:g} {unit}'.strip()}."
        yield Caveat.note(text, "threshold")
        emptied = [case for case, least in thresholds.items() if least > self.largest_range]
        if emptied and len(emptied) < len(thresholds):
            for case in emptied:
                text = f'The threshold drops every cycle of the case "{case}".'
                yield Caveat.bound(text, "threshold")
        else:
            yield from threshold_caveats(most, 0 if emptied else self.largest_range)
        kept = self._spans >= [thresholds[run.role.case] for run in self.whole.runs]
        for group in (group for group in self.whole.year.groups if group.has_weight):
            if self._spans[group.members].any() and not kept[group.members].any():
                text = f"The threshold drops every cycle of {group.bin.title}."
                yield Caveat.bound(text, "threshold")

    def _history_caveats(self) -> Iterator[Caveat]:
        """The verdict is of the design life under [wind], which the history may belie."""
        past, design_life = self.history, self.whole.design_life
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
        material, plan, bare = self.check.material, self.whole.plan, self.planned.bare_channels
        caveats = list(self.planned.caveats)
        caveats += first_file_caveats(plan, self.whole.count, "The factors take", bare)
        caveats += [*self._strength_caveats(), *self._history_caveats()]
        caveats += self._threshold_caveats({case: c.threshold for case, c in plan.choices.items()})
        if self.damage and material.data_text:
            outside = self.whole.lifetime_repeats @ self._by_run("extrapolated")[:, self.point]
            share = min(float(outside) / self.damage, 1)
            caveats += extrapolation_caveats(share, "damage", material.data_text)
        if self.planned.part.stress and not material.is_symmetric:
            text = (
                "The material differs in tension and compression. If the part bends, check its "
                "other side too, with the factors reversed."
            )
            caveats.append(Caveat.note(text, "one side"))
        return tuple(caveat.at(self.name) for caveat in caveats)

    @property
    def caveats(self) -> Caveats:
        return merged(self.whole.shared_caveats, self.own_caveats)

    def to_dict(self) -> Columns:
        """A row for each `point`: its `damage` and `years`.

        With a history it also has the columns `damage_so_far` and `years_left`.
        """
        years = [self.years_at(damage) for damage in self._totals.tolist()]
        columns = {"point": self.planned.names, "damage": self._totals, "years": years}
        if past := self.history:
            columns |= {"damage_so_far": past.damage_by_point, "years_left": past.years_by_point}
        return columns
