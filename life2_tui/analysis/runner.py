"""The object that stands for an engineer's analysis, and what runs it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from life2_tui.analysis.count.all_files import count_checks, count_trial
from life2_tui.analysis.count.sums import Count
from life2_tui.analysis.plan.plan import Plan, Planner
from life2_tui.analysis.results.result import AnalysisResult, BadFiles, weighed
from life2_tui.analysis.results.standing import as_it_stands, is_untouched
from life2_tui.analysis.spec.analysis_file import AnalysisFile
from life2_tui.base.summaries import several, summary
from life2_tui.files.text import FilePath
from life2_tui.jobs.pools import Pool, open_pool
from life2_tui.jobs.task import Control
from life2_tui.workspace.cache import Cache
from life2_tui.workspace.workspace import DEFAULT_FOLDER, Workspace


class Analysis(AnalysisFile):
    """A whole fatigue check: load files, their weights, the wind, and the loads and parts to check.

    It is immutable. Each table may be given as its class, or as a dictionary with the same keys. A
    bad key or value raises an `InputError` that names it.

    Parameters
    ----------
    wind : a `Site`.
    cases : one or more of `LoadCase`. In a file each is a table [[case]].
    loads, parts : of `Load` and of `Part`, at least one in all. In a file [[load]] and [[part]].
    operation, counting : a `Running` and a `Counting`.
    history : a `History`, for the damage so far and the years left.
    title : for reports.
    design_life : in years.
    reading : the reading options of `files.open_loads`, for all load files.
    units : by channel, the unit in which your factors take it. Files in another unit are converted,
        and a file that gives no unit is taken to have this one.
    skip_bad : go on without files that cannot be counted. No part can then pass.
    folder : where relative paths start. That of a file is the file's own folder.
    format : the version of the file's format.

    Attributes
    ----------
    text : the analysis as TOML. One that was read has its comments.

    Methods
    -------
    from_file, from_text, run, edited, save

    Examples
    --------
    >>> example = analysis.Analysis.from_file(analysis.copy_example("example.toml"))
    >>> example.run().parts["Base weld"].verdict
    'passes'
    >>> thin = example.edited({("part", 0, "tube", "wall"): "18 mm"})
    >>> thin.run().parts["Base weld"].verdict
    'fails'
    """

    def __repr__(self) -> str:
        tables = {"case": self.cases, "load": self.loads, "part": self.parts}
        counts = ", ".join(several(len(given), noun) for noun, given in tables.items())
        return summary(self, f"{self.title or self.source or 'untitled'}, with {counts}")

    def run(
        self,
        *,
        workspace: FilePath | Workspace = DEFAULT_FOLDER,
        cache: bool = True,
        skip_bad: bool = False,
        processes: int | None = 0,
        scheduler: str | None = None,
        control: Control | None = None,
    ) -> AnalysisResult:
        """Count the files, weight them, and check every part.

        Parameters
        ----------
        workspace : the folder with the library and the cache.
        cache : keep each file's sums there, so that only new and changed files are read.
        skip_bad : go on without files that cannot be counted, as the key of that name does.
        processes : count in so many local processes, or with None on all cores where that pays.
            A script that does so needs the guard `if __name__ == "__main__":`.
        scheduler : the address of a dask cluster to count on instead.
        control : takes the progress in the menus. A script leaves it out.

        Returns
        -------
        An `AnalysisResult`.

        Raises
        ------
        InputError : before any counting, for a fault of the analysis. After it, `BadFiles`.
        """
        with open_runner(workspace, cache, skip_bad, processes, scheduler, control) as runner:
            return runner.run(self)


@dataclass(frozen=True)
class Runner:
    """Where analyses are counted and their sums are kept. A study runs many on one pool."""

    workspace: Workspace
    cache: Cache | None
    skip_bad: bool
    pool: Pool
    control: Control = field(default_factory=Control)

    def plan(self, analysis: AnalysisFile, earlier: Plan | None = None) -> Plan:
        skip_bad = self.skip_bad or analysis.skip_bad
        with analysis.locating():
            return Planner(self.workspace, self.cache, skip_bad, self.control, earlier).plan(
                analysis
            )

    def _weighed(self, plan: Plan, count: Count) -> AnalysisResult:
        if count.failures and not (count.runs and (self.skip_bad or plan.spec.skip_bad)):
            raise BadFiles(count.failures, len(count.runs))
        with plan.spec.locating():
            return weighed(plan, count, self.control)

    def count(self, plan: Plan) -> AnalysisResult:
        count = count_checks(plan, plan.checks, self.pool, self.control)
        result = self._weighed(plan, count)
        return result if is_untouched(result) else as_it_stands(result)

    def run(self, analysis: AnalysisFile) -> AnalysisResult:
        return self.count(self.plan(analysis))

    def trial(self, plan: Plan, base: AnalysisResult) -> AnalysisResult:
        """For a `plan` that was made from that of `base`. It adds no sums to the cache."""
        if plan.reads_as(base.plan):
            count = count_trial(plan, base.count, self.pool, self.control)
        else:
            count = count_checks(plan, plan.checks, self.pool, self.control, keep=False)
        return self._weighed(plan, count).outdated_by(base.outdated)


@contextmanager
def open_runner(
    workspace: FilePath | Workspace = DEFAULT_FOLDER,
    cache: bool = True,
    skip_bad: bool = False,
    processes: int | None = 0,
    scheduler: str | None = None,
    control: Control | None = None,
) -> Iterator[Runner]:
    """The parameters are those of `Analysis.run`."""
    if not isinstance(workspace, Workspace):
        workspace = Workspace(Path(workspace))
    sums = Cache(workspace.root.absolute() / "cache") if cache else None
    with open_pool(processes, scheduler) as pool:
        yield Runner(workspace, sums, skip_bad, pool, control or Control())
