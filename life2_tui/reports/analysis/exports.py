"""An analysis or a comparison written to a file: HTML, xlsx, CSV or JSON."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from life2_tui.analysis.results.cycles import Spectra, lifetime_spectra
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.studies.comparison import Comparison
from life2_tui.analysis.studies.variables import Solution, Variation
from life2_tui.base.caveats import Caveat, dated
from life2_tui.base.text import span_texts
from life2_tui.base.writing import write_atomically
from life2_tui.charts.model import Plot, with_unit
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.files.exports import Rows, write_tables
from life2_tui.jobs.task import Control
from life2_tui.reports.analysis import studies, tables
from life2_tui.reports.analysis.fields import analysis_fields, json_text, markov_fields
from life2_tui.reports.analysis.history import curve_fields, used_parts
from life2_tui.reports.analysis.sections import sections
from life2_tui.reports.render import html
from life2_tui.reports.render.caveats import caveat_rows, grouped
from life2_tui.reports.render.model import Block, Facts, Grid, Preformatted, Report, Shown
from life2_tui.reports.render.sheets import write_report

SUFFIXES = (".html", ".xlsx", ".csv", ".json")
_COLOURS = {"fails": "red", "undecided": "amber", "passes": "green"}
# Programs find sheets by their place, so these keep their order. Any others follow them.
_FIRST_SHEETS = (
    "Summary", "Time budget", "Damage", "Points", "Files", "Loads by bin", "Loads by file",
    "Extremes", "History", "Load duration", "Bin statistics",
)  # fmt: skip


def _without(report: Report, told: set[Caveat]) -> Report:
    return replace(report, caveats=[caveat for caveat in report.caveats if caveat not in told])


class Studied(NamedTuple):
    """The result of an analysis, and the studies that go out with it."""

    result: AnalysisResult
    solution: Solution | None = None
    variation: Variation | None = None

    @property
    def studies(self) -> list[tuple[Report, Plot | None]]:
        pairs: list[tuple[Report, Plot | None]] = []
        if self.solution:
            pairs.append((studies.solution_report(self.solution), None))
        if self.variation:
            chart = studies.variation_chart(self.variation)
            pairs.append((studies.variation_report(self.variation), chart))
        told = set(self.result.caveats)
        return [(_without(report, told), plot) for report, plot in pairs]

    @property
    def fields(self) -> dict[str, Any]:
        fields = analysis_fields(self.result)
        if self.solution:
            fields["solution"] = studies.solution_fields(self.solution)
        if self.variation:
            fields["variation"] = studies.variation_fields(self.variation)
        return fields


def markov_grid(result: AnalysisResult, name: str, matrix: CycleMatrix) -> Grid:
    unit, years = result.loads[name].unit, result.analysis.design_life
    corner = f"{with_unit('Mean', unit)} down, {with_unit('range', unit)} across"
    means, ranges = (span_texts(e.tolist()) for e in (matrix.mean_edges, matrix.alternating_edges))
    rows = [[mean, *counts] for mean, counts in zip(means, matrix.counts.tolist(), strict=True)]
    heading = f"Markov matrix of {name}: cycles in {years:g} years, without a Goodman correction"
    if result.joins:
        heading += " or the cycles across files"
    return Grid(heading, [corner, *ranges], rows)


def _rows(*blocks: Block) -> Iterator[list[Any]]:
    """Blocks one below another."""
    for block in blocks:
        if isinstance(block, Facts | Grid) and block.heading:
            yield [block.heading]
        if isinstance(block, Facts):
            yield from map(list, block.pairs)
        elif isinstance(block, Grid):
            yield from map(list, (block.columns, *block.rows))
        if isinstance(block, Preformatted):
            yield from ([line] for line in block.lines)
        else:
            yield []


def _sheets(studied: Studied, spectra: Spectra) -> dict[str, Rows]:
    result = studied.result
    lead = dated(tables.headline(result), result.caveats)
    rows = {"Summary": [[result.title], [lead], *caveat_rows(result.caveats), []]}
    for section in sections(result):
        if section.sheet:
            rows.setdefault(section.sheet, []).extend(_rows(*section.blocks()))
    sheets: dict[str, Rows] = {name: rows[name] for name in _FIRST_SHEETS if rows.get(name)}
    for number, (name, matrix) in enumerate(spectra.markov.items(), 1):
        sheets[f"Markov {number} {name}"] = _rows(markov_grid(result, name, matrix))
    for report, _ in studied.studies:
        top = [[report.lead], *caveat_rows(report.caveats), []]
        sheets[report.title] = [*top, *_rows(*report.blocks)]
    return sheets | {name: rest for name, rest in rows.items() if name not in _FIRST_SHEETS}


def _page(studied: Studied, spectra: Spectra) -> str:
    """The report for a reviewer: the verdicts and the caveats, and then what they rest on."""
    result = studied.result
    verdicts = {part.verdict for part in result.parts.values()}
    if any(used.used >= 1 for _, used in used_parts(result)):
        verdicts.add("fails")
    colour = next((colour for verdict, colour in _COLOURS.items() if verdict in verdicts), "")
    lead = dated(tables.headline(result), result.caveats)
    listed = sections(result, lambda: spectra)
    answers, *others = (html.section_html(s) for s in listed if Shown.PAGE in s.shown)
    body = [html.tag("p", lead, f'class="headline {colour}"'), answers]
    body += [*map(html.caveat_html, grouped(result.caveats)), *others]
    for report, plot in studied.studies:
        body += [html.tag("h2", report.title), *html.study_html(report, plot)]
    body += html.all_caveats(result.caveats)
    body += [html.section_html(section) for section in listed if Shown.APPENDIX in section.shown]
    return html.page(result.title, body)


def export_analysis(path: Path, studied: Studied, control: Control) -> None:
    """In the format that the suffix of `path` names. The Markov matrices take a second pass."""
    result, suffix = studied.result, path.suffix.lower()
    parts = result.parts.values() if suffix == ".html" else ()
    spectra = lifetime_spectra(result.loads.values(), parts, control)
    if suffix == ".html":
        text = _page(studied, spectra)
    elif suffix == ".json":
        more = {"date": result.date.isoformat(timespec="seconds"), "analysis": result.analysis.text}
        long = {"markov": markov_fields(spectra.markov), **curve_fields(result)}
        text = json_text(studied.fields | long | more)
    else:
        write_tables(path, _sheets(studied, spectra))
        return
    write_atomically(path, text.encode(errors="replace"))


def export_comparison(path: Path, comparison: Comparison) -> None:
    """In the format that the suffix of `path` names."""
    report, suffix = studies.comparison_report(comparison), path.suffix.lower()
    if suffix == ".html":
        text = html.study_page(report, studies.comparison_chart(comparison))
    elif suffix == ".json":
        text = json_text(studies.comparison_fields(comparison))
    else:
        write_report(path, report)
        return
    write_atomically(path, text.encode(errors="replace"))
