"""The last result of an analysis as the workspace lists it, and why that is out of date."""

import math
from pathlib import Path

from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.results.standing import changes_since, inputs_of
from life2_tui.analysis.spec.analysis_file import AnalysisFile
from life2_tui.base.caveats import OUT_OF_DATE, Caveat, Caveats, has_bound
from life2_tui.base.errors import explain, is_defect, passing_over_bad_input
from life2_tui.base.text import amount, years_text
from life2_tui.reports.analysis.tables import headline, worst_part
from life2_tui.reports.changes import change_caveats, listed
from life2_tui.reports.render.caveats import grouped
from life2_tui.workspace.analyses import Inputs, KnownAnalyses, LastResult
from life2_tui.workspace.workspace import Workspace


def life_text(result: AnalysisResult) -> str:
    """That of the part that is worst off, or else the first equivalent load."""
    if not result.parts:
        load = next(iter(result.loads.values()))
        size = amount(next(iter(load.equivalents.values())).range, load.unit)
        return f"DEL {'≥ ' if has_bound(result.caveats) else ''}{size}"
    part = worst_part(result)
    is_bounded = has_bound(part.caveats) and math.isfinite(part.years)
    return f"{'≤ ' if is_bounded else ''}{years_text(part.years)}"


def keep_result(workspace: Workspace, result: AnalysisResult, path: Path, text: str) -> Inputs:
    """List `result` in `workspace` as the last of the analysis that `path` holds as `text`.

    A workspace that cannot be written costs only that entry in its list.
    """
    last = LastResult(
        life=life_text(result),
        verdict=worst_part(result).verdict if result.parts else "",
        headline=headline(result),
        date=f"{result.date:%Y-%m-%d %H:%M}",
        caveats=grouped(result.caveats),
        inputs=inputs_of(result, workspace, path, text),
    )
    with passing_over_bad_input():
        KnownAnalyses(workspace).note(path, last)
    return last.inputs


def keep_campaign(workspace: Workspace, result: AnalysisResult) -> Path:
    """Write the analysis of a campaign into `workspace`, and list its result."""
    text = result.analysis.text_in(workspace.analyses)
    path = workspace.add_campaign(text)
    keep_result(workspace, result, path, text)
    return path


def out_of_date(cause: str) -> Caveat:
    return Caveat.warning(f"Out of date. {cause}", OUT_OF_DATE)


def outdating(inputs: Inputs, analysis: AnalysisFile, workspace: Workspace) -> Caveats:
    """A warning for each way in which `analysis` no longer has the `inputs` of its result."""
    try:
        changes = changes_since(inputs, analysis, workspace)
    except Exception as error:
        if is_defect(error):
            raise
        return (out_of_date(f"It cannot be run now: {explain(error)}."),)
    causes = {
        "The analysis has been edited.": changes.edited,
        "A wind or a material that it takes from the library has changed.": changes.library,
        f"New files: {listed(changes.added)}.": changes.added,
        f"No longer among its files: {listed(changes.gone)}.": changes.gone,
    }
    found = (out_of_date(cause) for cause, holds in causes.items() if holds)
    return (*found, *change_caveats(changes.files))
