"""An analysis or a comparison written to a file: HTML, xlsx, CSV or JSON."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from life2_tui.analysis.results.cycles import Spectra, lifetime_spectra
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.studies.comparison import Comparison
from life2_tui.analysis.studies.variables import Solution, Variation
from life2_tui.base.caveats import dated
from life2_tui.base.text import span_texts
from life2_tui.base.writing import write_atomically
from life2_tui.charts.model import Plot, with_unit
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.files.exports import Rows, write_tables
from life2_tui.jobs.task import Control
from life2_tui.reports.analysis import inputs, studies, tables
from life2_tui.reports.analysis.campaigns import file_grid
from life2_tui.reports.analysis.fields import analysis_fields, json_text, markov_fields
from life2_tui.reports.analysis.history import curve_fields, history_facts, history_grids
from life2_tui.reports.analysis.loads import duration_grids, measured_grids
from life2_tui.reports.analysis.sections import analysis_html
from life2_tui.reports.render.caveats import caveat_rows
from life2_tui.reports.render.html import study_page
from life2_tui.reports.render.model import Block, Facts, Grid, Report
from life2_tui.reports.render.sheets import write_report

SUFFIXES = (".html", ".xlsx", ".csv", ".json")


class Studied(NamedTuple):
    """The result of an analysis, and the studies that go out with it."""

    result: AnalysisResult
    solution: Solution | None = None
    variation: Variation | None = None

    @property
    def studies(self) -> list[tuple[Report, Plot | None]]:
        found: list[tuple[Report, Plot | None]] = []
        if self.solution:
            found.append((studies.solution_report(self.solution), None))
        if own := self.variation:
            found.append((studies.variation_report(own), studies.variation_chart(own)))
        # Those of the analysis itself have been said.
        said = set(self.result.caveats)
        return [
            (replace(report, caveats=[c for c in report.caveats if c not in said]), plot)
            for report, plot in found
        ]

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
    if result.campaign_result.is_joined:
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
        yield []


def _sheets(studied: Studied, spectra: Spectra) -> dict[str, Rows]:
    result = studied.result
    campaign, lead = result.campaign_result.campaign, dated(tables.headline(result), result.caveats)
    answers, budget = tables.answer_grids(result), tables.budget_grid(result)
    top = [[result.title], [lead], *caveat_rows(result.caveats), []]
    geometry = [block for name in result.parts for block in inputs.part_blocks(result, name)]
    basis = inputs.record_facts(result), inputs.site_facts(result), inputs.counting_grid(result)
    sheets: dict[str, Rows] = {"Summary": [*top, *_rows(*answers)], "Time budget": _rows(budget)}
    if result.parts:
        sheets["Damage"] = _rows(tables.case_grid(result), tables.wind_bin_grid(result))
        sheets["Points"] = _rows(*map(tables.points_grid, result.parts.values()))
    sheets["Files"] = _rows(tables.files_grid(result))
    if result.loads:
        sheets["Loads by bin"] = _rows(tables.short_term_grid(result))
        by_file = (
            tables.naming_goodman(file_grid(campaign, load.index), result, name)
            for name, load in result.loads.items()
        )
        sheets["Loads by file"] = _rows(*by_file)
        sheets["Extremes"] = _rows(tables.extremes_grid(result))
    if result.history:
        sheets["History"] = _rows(history_facts(result.history), *history_grids(result))
    more = {"Load duration": duration_grids(result), "Bin statistics": measured_grids(result)}
    sheets |= {name: _rows(*grids) for name, grids in more.items() if grids}
    for number, (name, matrix) in enumerate(spectra.markov.items(), 1):
        sheets[f"Markov {number} {name}"] = _rows(markov_grid(result, name, matrix))
    for report, _ in studied.studies:
        top = [[report.lead], *caveat_rows(report.caveats), []]
        sheets[report.title] = [*top, *_rows(*report.blocks)]
    sheets["Inputs"] = _rows(*basis, *geometry, inputs.checksum_grid(result))
    sheets["Analysis"] = [[line] for line in result.analysis.text.splitlines()]
    return sheets


def export_analysis(path: Path, studied: Studied, control: Control) -> None:
    """In the format that the suffix of `path` names. The Markov matrices take a second pass."""
    result, suffix = studied.result, path.suffix.lower()
    spectra = lifetime_spectra(result, control, parts=suffix == ".html")
    if suffix == ".html":
        text = analysis_html(result, spectra, studied.studies)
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
        text = study_page(report, studies.comparison_chart(comparison))
    elif suffix == ".json":
        text = json_text(studies.comparison_fields(comparison))
    else:
        write_report(path, report)
        return
    write_atomically(path, text.encode(errors="replace"))
