"""The last result of an analysis as the workspace lists it."""

import math
from pathlib import Path

from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.results.standing import inputs_of
from life2_tui.base.caveats import has_bound
from life2_tui.base.errors import passing_over_bad_input
from life2_tui.base.text import amount, years_text
from life2_tui.reports.analysis.tables import headline, worst_part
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
        caveats=grouped(result.outdated_by(()).caveats),
        inputs=inputs_of(result, path.parent, text),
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
