"""The caveats of a result or a data set as they stand now."""

from dataclasses import replace
from functools import singledispatch
from typing import Any

from life2_tui.analysis.results import standing
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.studies.comparison import Comparison
from life2_tui.analysis.studies.variables import Solution, Variation
from life2_tui.base.caveats import Caveat, Caveats, Qualified, merged
from life2_tui.engine.life.stresses import MatrixEntry
from life2_tui.engine.synthesis.records import BendingAxis


def caveats_of(subject: object) -> Caveats:
    if isinstance(subject, Qualified):
        return subject.all_caveats
    if isinstance(subject, MatrixEntry):
        return subject.matrix.caveats
    if isinstance(subject, BendingAxis):
        return subject.spectrum.caveats
    given = getattr(subject.result if isinstance(subject, Solution) else subject, "caveats", ())
    return tuple(Caveat.note(f"{c[0].upper()}{c[1:]}.") if isinstance(c, str) else c for c in given)


@singledispatch
def as_it_stands(subject: object) -> Any:
    """`subject`, with a warning if anything that it was calculated from has changed since."""
    return subject


@as_it_stands.register
def _result(result: AnalysisResult) -> AnalysisResult:
    return standing.as_it_stands(result)


@as_it_stands.register
def _load(load: LoadResult) -> LoadResult:
    return LoadResult.of(standing.as_it_stands(load.whole), load.index)


@as_it_stands.register
def _part(part: PartResult) -> PartResult:
    return replace(part, whole=standing.as_it_stands(part.whole))


@as_it_stands.register
def _solution(solution: Solution) -> Solution:
    return solution._replace(result=_result(solution.result))


@as_it_stands.register
def _variation(variation: Variation) -> Variation:
    outdated = _result(next(iter(variation.results.values()))).outdated  # they share their inputs
    results = {value: result.outdated_by(outdated) for value, result in variation.results.items()}
    return variation._replace(results=results)


@as_it_stands.register
def _comparison(comparison: Comparison) -> Comparison:
    outdated = (_result(result).outdated for result in comparison.results)
    return comparison._replace(caveats=merged(*outdated, comparison.caveats))
