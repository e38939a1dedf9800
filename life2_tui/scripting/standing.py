"""The caveats of a result or a data set as they stand now."""

from dataclasses import replace
from functools import singledispatch
from typing import Any

from life2_tui.analysis.five_modules.changes import file_changes
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult, LoadResult
from life2_tui.analysis.studies.comparison import Comparison
from life2_tui.analysis.studies.variables import Solution, Variation
from life2_tui.base.caveats import Caveat, Caveats, Qualified, merged
from life2_tui.engine.life.stresses import MatrixEntry
from life2_tui.engine.synthesis.records import BendingAxis
from life2_tui.reports.changes import change_caveats


def caveats_of(subject: object) -> Caveats:
    if isinstance(subject, Qualified):
        return subject.all_caveats
    if isinstance(subject, MatrixEntry):
        return subject.matrix.caveats
    if isinstance(subject, BendingAxis):
        return subject.spectrum.caveats
    own = getattr(subject.result if isinstance(subject, Solution) else subject, "caveats", ())
    return tuple(Caveat.note(f"{c[0].upper()}{c[1:]}.") if isinstance(c, str) else c for c in own)


def _changes(result: AnalysisResult) -> Caveats:
    return change_caveats(file_changes(result.inputs))


@singledispatch
def as_it_stands(subject: object) -> Any:
    """`subject`, with a warning if a file that it was calculated from has changed since."""
    return subject


@as_it_stands.register
def _result(result: AnalysisResult) -> AnalysisResult:
    changes = _changes(result)
    return result.outdated_by(changes) if changes else result


@as_it_stands.register
def _load(load: LoadResult) -> LoadResult:
    return list(_result(load.whole).loads.values())[load.index]


@as_it_stands.register
def _part(part: PartResult) -> PartResult:
    if not (changes := change_caveats(file_changes(part.inputs))):
        return part
    return replace(part, campaign_result=replace(part.campaign_result, outdated=changes))


@as_it_stands.register
def _solution(solution: Solution) -> Solution:
    return solution._replace(result=_result(solution.result))


@as_it_stands.register
def _variation(variation: Variation) -> Variation:
    return variation._replace(results={v: _result(own) for v, own in variation.results.items()})


@as_it_stands.register
def _comparison(comparison: Comparison) -> Comparison:
    return comparison._replace(
        caveats=merged(*map(_changes, comparison.results), comparison.caveats)
    )
