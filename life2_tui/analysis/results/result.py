"""The result of an analysis: the files counted, and weighted by the wind and the load cases."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Self

from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.results.campaigns import CampaignResult
from life2_tui.analysis.results.caveats import load_unit_caveats, require_weight
from life2_tui.analysis.results.history import HistoryResult, UsedLife
from life2_tui.analysis.results.loads import (
    Binned,
    LoadDuration,
    binned,
    duration_caveats,
    load_duration,
    require_levels,
)
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.weighing import weigh_history
from life2_tui.analysis.spec.analysis_file import AnalysisFile
from life2_tui.analysis.spec.keys import at_key
from life2_tui.analysis.spec.model import Specification, told_apart
from life2_tui.analysis.weights.joining import join_cases, unjoined_caveats
from life2_tui.base.caveats import Caveat, Caveats, has_bound, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, summary
from life2_tui.base.text import amount, digits
from life2_tui.base.units import known_factor
from life2_tui.base.values import Columns
from life2_tui.engine.campaign import Campaign, Record, State, Usage
from life2_tui.engine.climate.wind_bins import default_bins
from life2_tui.engine.file_damages import FileDamages
from life2_tui.engine.time_budget import TimeBudget, time_budget
from life2_tui.files.checksums import checksum
from life2_tui.files.names import within
from life2_tui.jobs.campaign import Extreme, Outcome
from life2_tui.jobs.task import Control

_ALL_WIND = 100.0  # m/s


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


class Equivalent(NamedTuple):
    """The lifetime equivalent `range` of a load at one slope.

    With an ultimate load it has a `damage` in the design life, and `years` to failure. Where files
    are joined, `across_files` is its damage with the cycles across them over that without.

    With a history, `used` is its damage sum so far over that of the design life. `relative_life`
    is the life at the history's rate over that under [wind], and `history` has the rest.
    """

    slope: float
    range: float
    damage: float | None
    years: float | None
    across_files: float | None = None
    history: UsedLife | None = None

    @property
    def used(self) -> float | None:
        return self.history.used if self.history else None

    @property
    def relative_life(self) -> float | None:
        return self.history.relative_life if self.history else None


@dataclass(frozen=True)
class LoadResult:
    """The damage-equivalent loads (DEL) of one load, as an `AnalysisResult` has them.

    Attributes
    ----------
    name, unit : of the load.
    cycles : the number of equivalent cycles in the design life.
    equivalents : by slope. Each has its equivalent `range`. With an ultimate load it has a `damage`
        in the design life, and `years` to failure. With joined files, `across_files` is its damage
        with the cycles across them over that without. With a history, `used` is its damage sum so
        far over that of the design life, `relative_life` is the life at the history's rate over the
        design life, and `history` is a `UsedLife`.
    minimum, maximum : the extremes in any file. Each has its `value`, `file`, `time` in seconds,
        and the other `channels` at that time.
    duration : with a duration_step, the `hours` and `revolutions` of the design life between
        `edges`, also from `to_dict()`. Its `by_time` and `by_revolutions` have the equivalent
        constant load for each slope.
    caveats : with a bound among them, the equivalent loads are lower bounds.

    Methods
    -------
    equivalent_range, to_dict
    """

    name: str
    unit: str
    cycles: float
    equivalents: dict[float, Equivalent]
    minimum: Extreme = field(repr=False)
    maximum: Extreme = field(repr=False)
    duration: LoadDuration | None = field(default=None, repr=False)
    whole: "AnalysisResult" = field(kw_only=True, compare=False)
    index: int = field(kw_only=True)

    def __repr__(self) -> str:
        return summary(self, f"{self.brief}, for {digits(self.cycles)} cycles", self.caveats)

    @property
    def caveats(self) -> Caveats:
        return self.whole.campaign_result.caveats

    @property
    def brief(self) -> str:
        """Its name and its equivalent ranges."""
        least = "at least " if has_bound(self.caveats) else ""
        ranges = (
            f"{amount(own.range, self.unit)} at m = {m:g}" for m, own in self.equivalents.items()
        )
        return f"{self.name}, DEL {least}{' and '.join(ranges)}"

    def rows(self) -> list[dict[str, object]]:
        return [
            {
                "name": self.name,
                "slope": own.slope,
                "equivalent_range": own.range,
                "unit": self.unit,
                "damage": own.damage,
                "years": own.years,
                "used": own.used,
                "across_files": own.across_files,
            }
            for own in self.equivalents.values()
        ]

    def to_dict(self) -> Columns:
        """A row for each `slope`: its `equivalent_range` and `unit`.

        Where the load has them, the columns `damage`, `years`, `used` and `across_files` follow.
        """
        return as_columns(self.rows())

    def equivalent_range(self, slope: float | None = None) -> float:
        """The damage-equivalent load of the design life, as a range in its `unit`.

        Parameters
        ----------
        slope : one of the load's slopes. It is not needed if there is only one.
        """
        if slope is None and len(self.equivalents) == 1:
            (slope,) = self.equivalents
        if slope is None or slope not in self.equivalents:
            slopes = ", ".join(f"{own:g}" for own in self.equivalents)
            raise InputError(f"give one of the slopes of {self.name}: {slopes}")
        return self.equivalents[slope].range


def _used_life(
    history: HistoryResult | None, column: int, result: CampaignResult
) -> UsedLife | None:
    """What a load may bear is its damage in the design life."""
    if history is None:
        return None
    own = slice(column, column + 1)
    return UsedLife(history, own, result.years * float(history.yearly(own)[0]), result.caveats)


def _load_result(whole: "AnalysisResult", index: int) -> LoadResult:
    result, history = whole.campaign_result, whole.history
    campaign, equivalents = result.campaign, {}
    load, cycles = campaign.loads[index], result.cycles[index]
    for column, (own, slope) in enumerate(campaign.columns):
        if own == index:
            size = result.lifetime(column)
            damage = load.damage(size, slope, cycles)
            years = None if damage is None else result.years / damage if damage else math.inf
            across, used = result.across_files(column), _used_life(history, column, result)
            equivalents[slope] = Equivalent(slope, size, damage, years, across, used)
    lowest, highest = result.outcome.extremes[index]
    duration = load_duration(campaign, index, result.years)
    return LoadResult(
        load.name,
        campaign.units[index],
        cycles,
        equivalents,
        lowest,
        highest,
        duration,
        whole=whole,
        index=index,
    )


@dataclass(frozen=True, eq=False, repr=False)
class AnalysisResult:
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

    plan: Plan
    campaign_result: CampaignResult
    checksums: dict[Path, str]
    history: HistoryResult | None = None
    date: datetime = field(default_factory=lambda: datetime.now().astimezone())

    def __repr__(self) -> str:
        worst_first = sorted(self.parts.values(), key=lambda own: -own.damage / own.allowed_damage)
        answers = [part.brief for part in worst_first] + [own.brief for own in self.loads.values()]
        return summary(self, "; ".join(answers), self.caveats)

    def rows(self) -> list[dict[str, object]]:
        of_parts: list[dict[str, object]] = [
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
        return of_parts + [
            r | {"name": name} for name, own in self.loads.items() for r in own.rows()
        ]

    def to_dict(self) -> Columns:
        """A row for each part, and then one for each load and slope.

        Each has its `name`. A part has `verdict`, `years`, `damage` and `worst_point`, and with a
        history `damage_so_far` and `years_left`. A load has the columns of `LoadResult.to_dict`.
        """
        return as_columns(self.rows())

    @property
    def analysis(self) -> AnalysisFile:
        return self.plan.spec

    @property
    def title(self) -> str:
        source = self.analysis.source
        return self.analysis.title or (source.stem if source else "Analysis")

    @cached_property
    def parts(self) -> dict[str, PartResult]:
        return {
            ready.part.name: PartResult(
                ready, self.campaign_result, index, self.history, self.inputs
            )
            for index, ready in enumerate(self.plan.parts)
        }

    @cached_property
    def loads(self) -> dict[str, LoadResult]:
        """A second load of one name is under "name (2)"."""
        names = told_apart(load.name for load in self.campaign_result.campaign.loads)
        return {name: _load_result(self, index) for index, name in enumerate(names)}

    @cached_property
    def time_budget(self) -> TimeBudget:
        return time_budget(self.campaign_result.campaign)

    @cached_property
    def binned(self) -> dict[State, Binned]:
        """The files' statistics by wind bin, for "production" and "parked", as if measured."""
        return binned(self.campaign_result.campaign)

    @property
    def caveats(self) -> Caveats:
        own = (part.own_caveats for part in self.parts.values())
        return merged(self.campaign_result.caveats, *own)

    @property
    def passes(self) -> bool:
        """Whether every part passes."""
        return all(part.verdict == "passes" for part in self.parts.values())

    @cached_property
    def inputs(self) -> dict[Path, str]:
        """The checksums of its own file and of all others, by their paths from anywhere."""
        folder = self.analysis.folder
        return self.analysis.own_checksum | {folder / p: own for p, own in self.checksums.items()}

    def with_caveats(self, caveats: Iterable[Caveat]) -> Self:
        """With more caveats of how it was set up."""
        counted = self.campaign_result
        counted = replace(counted, of_setup=merged(caveats, counted.of_setup))
        return replace(self, campaign_result=counted)

    def outdated_by(self, caveats: Caveats) -> Self:
        """With warnings of the inputs that have changed since."""
        return replace(self, campaign_result=replace(self.campaign_result, outdated=caveats))


def _usage(spec: Specification, records: Sequence[Record], unit: str) -> tuple[Usage, Caveats]:
    operation, metre = spec.operation, known_factor("m/s", unit) or 1.0
    if spec.wind.edges:
        return Usage(edges=spec.wind.edges, **dict(operation)), ()
    production = [record.wind for record in records if record.role.state == "production"]
    parked = [record.wind for record in records if record.role.state == "parked"]
    if not production and not parked:
        edges = operation.cut_in or 0.0, operation.cut_out or _ALL_WIND * metre
        return Usage(edges=edges, **dict(operation)), ()
    edges_found = default_bins(production, parked, operation.cut_in, operation.cut_out, metre)
    usage = Usage(
        edges=edges_found.edges,
        cut_in=edges_found.cut_in,
        cut_out=edges_found.cut_out,
        availability=operation.availability,
    )
    return usage, edges_found.caveats


def weighed(plan: Plan, outcome: Outcome, control: Control) -> AnalysisResult:
    """Weight and join the files of `outcome`, which the job of `plan` has given.

    `control` takes the progress of joining, and can cancel it.
    """
    spec, job, counting = plan.spec, plan.job, plan.job.counting
    unit = counting.units[counting.wind[0]] if counting.wind else plan.wind.unit
    with at_key("operation"):
        usage, said = _usage(spec, outcome.records, unit)
    wind, roles = plan.wind.replace(unit=unit), list(job.files.values())
    campaign = Campaign(counting.loads, counting.load_units, wind, usage, outcome.records, roles)
    require_weight(campaign, outcome.failures)
    for number in range(len(counting.loads)):
        with at_key("load", number, "duration_step"):
            require_levels(campaign, number)
    said = merged(plan.caveats, said, unjoined_caveats(plan), duration_caveats(campaign))
    said += tuple(load_unit_caveats(job, outcome))
    of_past = Caveats()
    damages = history = None
    if spec.history or any(case.join_files for case in spec.cases):
        damages = FileDamages.of(campaign, counting.parts)
        damages, of_joining = join_cases(plan, campaign, damages, control)
        said += of_joining
        if spec.history:
            history, of_design, of_past = weigh_history(plan, campaign, damages, control)
            campaign, damages, said = history.campaign, history.damages, said + of_design
    result = CampaignResult(
        job,
        outcome,
        campaign,
        plan.wind,
        spec.design_life,
        plan.cycles,
        said,
        damages=damages,
        of_history=of_past,
    )
    tables = {within(path, spec.folder): checksum(path) for path in plan.tables}
    return AnalysisResult(plan, result, outcome.checksums | tables, history)
