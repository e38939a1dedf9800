"""A life as a stored result: as it stands today, and as an HTML report."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from life2_tui import __version__
from life2_tui.analysis.five_modules.changes import result_changes
from life2_tui.analysis.five_modules.lives import Case, FatigueResult, LifeResult, calculate
from life2_tui.analysis.five_modules.studies import Study
from life2_tui.base.caveats import Caveat, Caveats, dated, merged
from life2_tui.base.errors import InputError
from life2_tui.reports.changes import change_caveats
from life2_tui.reports.five_modules.inputs import input_blocks, summary_lines
from life2_tui.reports.five_modules.lives import life_plots, life_report
from life2_tui.reports.render.caveats import grouped, labelled
from life2_tui.reports.render.html import (
    all_caveats,
    block_html,
    caveat_html,
    data_url,
    image,
    page,
    tag,
)
from life2_tui.reports.render.model import Block, Preformatted, Report
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.results import StoredResult
from life2_tui.workspace.workspace import Workspace


def to_stored(
    calculation: str, result: LifeResult, steps: Sequence[str] = (), outdated: Caveats = ()
) -> StoredResult:
    """`steps` are as in StoredResult. `outdated` tells of files that had changed already."""
    case, report = result.case, life_report(result)
    return StoredResult(
        calculation=calculation,
        version=__version__,
        headline=report.headline,
        figures={name: None if math.isinf(v) else v for name, v in report.figures.items()},
        options=case.options,
        inputs={kind.id: kind.to_fields(data) for kind, data in case.data.items()},
        summary=summary_lines(case, report.qualified(outdated)),
        steps=steps,
        caveats=result.caveats,
        verdict=result.verdict if isinstance(result, FatigueResult) else None,
    )


def other_figures(stored: StoredResult, figures: Mapping[str, float | None]) -> Caveats:
    """A warning if a calculation of today does not give the `figures` that were `stored`."""
    for name, before in stored.figures.items():
        now = figures.get(name, before)
        pair = (math.inf if value is None else value for value in (before, now))
        if not math.isclose(*pair, rel_tol=1e-6, abs_tol=1e-12):
            text = f"Version {stored.version} stored another result: {stored.headline}"
            return (Caveat.warning(text, "other version"),)
    return ()


@lru_cache(maxsize=8)
def _renewed(document: str) -> StoredResult:
    """A result of format 1 with the caveats that it lacked, and without a verdict they forbid."""
    old = StoredResult.model_validate_json(document)
    try:
        result = calculate(Case.of(old), old.calculation)
    except InputError as error:
        refusal = Caveat.bound(f"This result can no longer be calculated: {error}.")
        summary = [*old.summary[:1], labelled(refusal)]
        return old.replace(caveats=[refusal], summary=summary, headline=refusal.text)
    new = to_stored(old.calculation, result, old.steps)
    differing = other_figures(old, new.figures)
    if not differing and all(caveat.level == "note" for caveat in result.caveats):
        return old.replace(caveats=new.caveats, verdict=new.verdict)
    new = to_stored(old.calculation, result, old.steps, differing)
    return new.replace(caveats=merged(differing, result.caveats))


@dataclass(frozen=True)
class Review:
    """A stored result, and the warnings that its inputs have changed since."""

    data: DataSet[StoredResult]
    outdated: Caveats

    @classmethod
    def of(cls, data: DataSet[StoredResult], workspace: Workspace) -> Self:
        if data.content.caveats is None:
            data = replace(data, content=_renewed(data.content.model_dump_json()))
        return cls(data, change_caveats(result_changes(data.content, workspace)))

    @property
    def caveats(self) -> Caveats:
        return merged(self.outdated, self.data.content.caveats or ())

    @property
    def headline(self) -> str:
        return dated(self.data.content.headline, self.outdated)

    @property
    def study(self) -> Study:
        return Study(Case.of(self.data.content), self.data.content.calculation)

    def for_export(self) -> DataSet[StoredResult]:
        """With the warnings within it, since it leaves the workspace that they refer to."""
        result = self.data.content
        warnings = [Caveat.warning(f"At export: {c}", c.topic) for c in self.outdated]
        summary = [*result.summary[:1], *map(labelled, warnings), *result.summary[1:]]
        caveats = merged(warnings, result.caveats or ())
        return replace(self.data, content=result.replace(caveats=caveats, summary=summary))

    def summary(self) -> Report:
        notes = [f"Note: {note}" for note in self.data.notes]
        blocks: list[Block] = [*notes, Preformatted(self.data.content.summary[1:])]
        return Report(self.data.title, "", blocks, self.outdated)


def html_report(review: Review, session: str) -> str:
    """A stored result, calculated again. `session` is the text that reproduces it."""
    data = review.data
    result, case = data.content, Case.of(data.content)
    again = calculate(case, result.calculation)
    report, plots = life_report(again), life_plots(again, review.outdated)
    report = report.qualified([*review.caveats, *other_figures(result, report.figures)])
    caveats = report.caveats
    url = data_url("text/plain", session.encode(errors="replace"))
    link = tag("a", "Save the session", f'download="calculation.session" href="{url}"')
    body = [
        tag("p", report.lead, 'class="headline"'),
        *map(caveat_html, grouped(caveats)),
        *(tag("p", f"Note: {note}") for note in data.notes),
        tag("p", f"Calculated with life2 {__version__}, by the methods of SAND89-1397."),
        tag("h2", "Plots"),
        *map(image, plots),
        tag("h2", "Results"),
        *map(block_html, report.blocks),
        *all_caveats(caveats),
        tag("h2", "Inputs"),
        *map(block_html, input_blocks(case)),
        tag("h2", "Reproducing it"),
        f"<p>{link} and run <code>life2 replay calculation.session</code>.",
        "It holds every input, and checks the results above.</p>",
        f"<details><summary>The session</summary>{tag('pre', session)}</details>",
    ]
    return page(data.title, body)
