"""Runs, sums and weights together. The result of every load and part is a view of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from life2_tui.analysis.count.all_files import cycles_by_run
from life2_tui.analysis.count.one_file import STATISTICS
from life2_tui.analysis.count.sums import Count, LoadSums, Runs, Sums
from life2_tui.analysis.plan.checks import Check
from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.results.caveats import run_caveats, weighting_caveats
from life2_tui.analysis.results.history import HistoryResult
from life2_tui.analysis.spec.analysis_file import AnalysisFile
from life2_tui.analysis.spec.model import BY_WIND, State
from life2_tui.analysis.weights.joining import Join
from life2_tui.analysis.weights.year import DesignYear
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.summaries import several, summary
from life2_tui.base.values import Columns, FloatArray, IntArray
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.statistics.method_of_bins import BinStatistics, capture_matrix, statistics_in
from life2_tui.files.checksums import Fingerprint
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_file
from life2_tui.files.names import within
from life2_tui.jobs.task import Control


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


def file_figures(load: LoadSums, runs: Runs) -> dict[str, FloatArray]:
    """Each of the figures of a load in `Binned`, for every run."""
    figures = {name.replace("_", " "): load.records[name] for name in STATISTICS[:4]}
    for slope in load.check.slopes:
        figures[f"range at 1 Hz, m = {slope:g}"] = load.ranges_at_1_hz(slope, runs)
    return figures


@dataclass(frozen=True, eq=False, repr=False)
class Tally:
    """`added` has what the `joins` add to the damages of each check.

    `of_setup` are the caveats of choosing the files, the bins and the joins, and `of_history` those
    of the damage so far. `outdated` warns of inputs that have changed since they were read.
    """

    plan: Plan
    count: Count
    year: DesignYear
    joins: Sequence[Join]
    added: Mapping[Sums, FloatArray]
    history: HistoryResult | None
    of_setup: Caveats
    of_history: Caveats
    outdated: Caveats = ()
    date: datetime = field(default_factory=lambda: datetime.now().astimezone())

    @property
    def analysis(self) -> AnalysisFile:
        return self.plan.spec

    @property
    def runs(self) -> Runs:
        return self.count.runs

    @property
    def design_life(self) -> float:
        return self.plan.spec.design_life

    @property
    def title(self) -> str:
        source = self.analysis.source
        return self.analysis.title or (source.stem if source else "Analysis")

    @cached_property
    def lifetime_repeats(self) -> FloatArray:
        """How often each run happens in the design life."""
        return self.year.repeats * self.design_life

    def damages(self, sums: Sums) -> FloatArray:
        """As `Sums.damages`, with the cycles across files."""
        return sums.damages + self.added[sums] if self.joins else sums.damages

    def across_files(self, sums: Sums, series: int, kind: int) -> float | None:
        """A damage with the cycles across files over that without. None if none are joined."""
        if not self.joins:
            return None
        alone = float(self.year.repeats @ sums.damages[:, series, kind])
        added = float(self.year.repeats @ self.added[sums][:, series, kind])
        if not alone:
            return np.inf if added > 0 else 1.0
        return 1 + added / alone

    def cycles_by_run(self, checks: Sequence[Check], control: Control) -> Iterator[list[Cycles]]:
        """For each run, the counted cycles of loads or single points. It takes a second pass."""
        return cycles_by_run(self.plan, self.count, checks, control)

    def first_file(self) -> LoadFile:
        """The first that was counted, whose channels stand for those of all."""
        run = self.runs[0]
        return open_file(self.plan.folder / run.name, self.plan.choices[run.role.case].reading)

    @cached_property
    def fingerprints(self) -> dict[Path, Fingerprint]:
        """Of every file that it rests on, by its path from the analysis."""
        tables, folder = self.plan.fingerprints.items(), self.analysis.folder
        return self.count.fingerprints | {within(path, folder): taken for path, taken in tables}

    @cached_property
    def checksums(self) -> dict[Path, str]:
        return {name: fingerprint.checksum for name, fingerprint in self.fingerprints.items()}

    @cached_property
    def inputs(self) -> dict[Path, str]:
        """The checksums of its own file and of all others, by their paths from anywhere."""
        folder = self.plan.folder
        return self.analysis.own_checksum | {folder / p: sha for p, sha in self.checksums.items()}

    @cached_property
    def file_caveats(self) -> Caveats:
        """Those of reading and counting the files, which hold however these are weighted."""
        count = self.count
        left_out = (Caveat.bound(f"Left out: {cause}", "bad file") for cause in count.failures)
        of_runs = run_caveats(self.plan, count, self.year)
        return merged(left_out, self.of_setup, count.caveats, of_runs)

    @cached_property
    def weighting_caveats(self) -> Caveats:
        return weighting_caveats(self.year, self.history.service.past if self.history else None)

    @cached_property
    def shared_caveats(self) -> Caveats:
        """Those that hold for every load and part."""
        edges = self.year.usage.edges
        of_wind = self.year.wind.caveats_for(edges[0], edges[-1])
        of_weights = *self.weighting_caveats, *of_wind
        return merged(self.outdated, self.file_caveats, of_weights, self.of_history)

    @property
    def of_cycles(self) -> Caveats:
        """What holds for the `cycles_by_run`, besides the other caveats."""
        text = "These cycles lack those across files, which the analysis includes in its damage."
        return (Caveat.bound(text, "without joined cycles"),) if self.joins else ()

    def outdated_by(self, caveats: Caveats) -> Self:
        """With these warnings of the inputs that have changed since, and no others."""
        return self if caveats == self.outdated else replace(self, outdated=caveats)

    @cached_property
    def binned(self) -> dict[State, Binned]:
        """For production and for standstill, if they have files within the wind edges.

        Each file counts once, whatever its duration and its weight.
        """
        runs, usage, binned = self.runs, self.year.usage, {}
        size = len(usage.edges) - 1
        for state in BY_WIND:
            bins = np.where(np.equal(runs.labels["state"], state), usage.bins_of(runs.winds), -1)
            if not (inside := bins >= 0).any():
                continue
            intensities = runs.deviations[inside] / np.maximum(runs.winds[inside], 1e-9)
            loads = []
            for load in self.count.loads:
                figures = file_figures(load, runs).items()
                loads.append({name: statistics_in(bins, values, size) for name, values in figures})
            capture = capture_matrix(bins[inside], intensities, size)
            binned[state] = Binned(
                usage.edges, statistics_in(bins, runs.winds, size), capture, loads
            )
        return binned
