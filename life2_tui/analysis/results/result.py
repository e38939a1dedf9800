"""The result of an analysis: the files counted, and weighted by the wind and the load cases."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from life2_tui.analysis.count.sums import Count, LoadSums, Sums
from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.results.caveats import load_caveats, require_weight
from life2_tui.analysis.results.history import HistoryResult
from life2_tui.analysis.results.history_caveats import past_caveats, turbulence_caveats
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.tally import Tally
from life2_tui.analysis.spec.keys import at_key
from life2_tui.analysis.weights.history import Service
from life2_tui.analysis.weights.joining import Join, case_joins, history_join, unjoined_caveats
from life2_tui.analysis.weights.year import DesignYear, TimeBudget, design_year
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, summary
from life2_tui.base.values import Columns, FloatArray
from life2_tui.engine.signals.load_duration import require_few_levels
from life2_tui.jobs.task import Control

_UNLIKE = 1.25  # the damage with the joined cycles scaled by time, over that with them by damage


class BadFiles(InputError):
    """Load files that cannot be counted. It is a kind of `InputError`.

    Attributes
    ----------
    failures : a message for each of them.
    counted : the number of the other files, whose sums are kept in the cache.
    """

    def __init__(self, failures: Sequence[str], counted: int) -> None:
        more = f" ({len(failures) - 1:,} more file(s) are bad)" if len(failures) > 1 else ""
        super().__init__(failures[0] + more)
        self.failures, self.counted = list(failures), counted


@dataclass(frozen=True, eq=False, repr=False)
class AnalysisResult(Tally):
    """The verdicts, lives and equivalent loads of an analysis. `Analysis.run` gives it.

    Attributes
    ----------
    parts : a `PartResult` under the name of each part.
    loads : a `LoadResult` under the name of each load.
    passes : whether every part passes. It is also True if there is no part.
    caveats : its notes, warnings and bounds.
    time_budget : where the 8,766 hours of a year go. It has `hours_with_files`,
        `operating_without_files` and `parked_without_files`, and from `to_dict()` the hours of each
        case.
    history : a `HistoryResult`, if the analysis has a history.
    binned : for "production" and "parked", the files' statistics between the wind `edges`. Its
        `loads` have, in their order, a result of `engine.bin_statistics` under "minimum", "mean",
        "maximum", "standard deviation" and each equivalent range. `capture` counts the files by
        wind and turbulence.
    analysis, date : what was run, and when.
    checksums : the SHA-256 of every file that it rests on, by its path from the analysis.

    Methods
    -------
    to_dict
    """

    def __repr__(self) -> str:
        worst_first = sorted(
            self.parts.values(), key=lambda part: -part.damage / part.allowed_damage
        )
        answers = [part.brief for part in worst_first]
        answers += [load.brief for load in self.loads.values()]
        return summary(self, "; ".join(answers), self.caveats)

    def rows(self) -> list[dict[str, object]]:
        rows: list[dict[str, object]] = [
            {
                "name": part.name,
                "verdict": part.verdict,
                "years": part.years,
                "damage": part.damage,
                "worst_point": part.worst_point,
                "damage_so_far": part.damage_so_far,
                "years_left": part.years_left,
                "across_files": part.across_files,
            }
            for part in self.parts.values()
        ]
        for name, load in self.loads.items():
            rows += [row | {"name": name} for row in load.rows()]
        return rows

    def to_dict(self) -> Columns:
        """A row for each part, and then one for each load and slope.

        Each has its `name`. A part has `verdict`, `years`, `damage` and `worst_point`, and with a
        history `damage_so_far` and `years_left`. A load has the columns of `LoadResult.to_dict`.
        """
        return as_columns(self.rows())

    @cached_property
    def parts(self) -> dict[str, PartResult]:
        return {
            part.name: PartResult(self, index) for index, part in enumerate(self.analysis.parts)
        }

    @cached_property
    def loads(self) -> dict[str, LoadResult]:
        """A second load of one name is under "name (2)"."""
        names = enumerate(self.analysis.load_names)
        return {name: LoadResult.of(self, index) for index, name in names}

    @property
    def time_budget(self) -> TimeBudget:
        return self.year.time_budget

    @property
    def caveats(self) -> Caveats:
        return merged(self.shared_caveats, *(part.own_caveats for part in self.parts.values()))

    @property
    def passes(self) -> bool:
        """Whether every part passes."""
        return all(part.verdict == "passes" for part in self.parts.values())

    def with_caveats(self, caveats: Iterable[Caveat]) -> Self:
        """With more caveats of how it was set up."""
        return replace(self, of_setup=merged(caveats, self.of_setup))


def _joined(
    plan: Plan, count: Count, year: DesignYear, joins: Sequence[Join], control: Control
) -> tuple[dict[Sums, FloatArray], Caveats]:
    """What `joins` add to each check, and a warning if its way into the `year` matters much."""
    added, worst = {}, 1.0
    for sums in count.sums if joins else ():
        added[sums], by_time = np.zeros(sums.damages.shape), np.zeros(sums.damages.shape[1:])
        for join in joins:
            damages = join.damages(sums, plan.cache, control)
            added[sums] += join.shares(sums.damages) * damages
            by_time += year.repeats @ join.by_time * damages
        alone = np.tensordot(year.repeats, sums.damages, 1)
        high = (alone + by_time).max(axis=0)
        low = (alone + np.tensordot(year.repeats, added[sums], 1)).max(axis=0)
        kinds = slice(None if isinstance(sums, LoadSums) else 1)
        worst = max(worst, *np.divide(high, low, out=np.ones(low.size), where=low > 0)[kinds])
    text = (
        "The cycles across files are carried from the history to [wind] in proportion to the "
        f"damage. In proportion to the time, the damage a year would be up to {worst:.3g} times "
        "as high. The two winds differ, so check that [wind] suits the site."
    )
    return added, (Caveat.warning(text, "unlike winds"),) if worst > _UNLIKE else ()


def weighed(plan: Plan, count: Count, control: Control) -> AnalysisResult:
    """Weight and join the runs of `count`. `control` takes the progress, and can cancel."""
    year, of_bins = design_year(plan, count.runs)
    require_weight(year, count.failures)
    for number, load in enumerate(count.loads):
        if step := load.check.duration_step:
            with at_key("load", number, "duration_step"):
                require_few_levels(load.check.name, *load.extremes, step)
    joins, of_cases = case_joins(plan, count.runs)
    caveats = [*plan.caveats, *of_bins, *unjoined_caveats(plan), *load_caveats(plan, count)]
    caveats += of_cases
    history, of_history, of_records = None, Caveats(), Caveats()
    if plan.spec.history:
        service = Service.of(plan, year)
        caveats += turbulence_caveats(service)
        if plan.spec.history.join_files:
            join, of_join = history_join(plan, service)
            joins.append(join)
            caveats += of_join
        if plan.spec.history.join_files or len(service.future.cells) > len(year.cells):
            of_records = service.records.caveats  # the design life rests on the records too
        history, year = HistoryResult(service), service.future
        of_history = merged(past_caveats(service, plan))
    added, of_joins = _joined(plan, count, year, joins, control)
    of_setup = merged(caveats, of_joins, of_records)
    return AnalysisResult(plan, count, year, joins, added, history, of_setup, of_history)
