"""All that is shown of an analysis, as one list of sections: for text, screen, HTML and sheets."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from life2_tui.analysis.results.cycles import Spectra
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.reports.analysis import history, inputs, loads, tables
from life2_tui.reports.analysis.campaigns import file_grid
from life2_tui.reports.analysis.plots import load_plots, part_plots
from life2_tui.reports.render.model import (
    Block,
    Grid,
    Preformatted,
    Report,
    Section,
    Shown,
    blocks_of,
)

SUMMARY, DETAILS, PAGE, APPENDIX = Shown.SUMMARY, Shown.DETAILS, Shown.PAGE, Shown.APPENDIX
_SHORT = 20  # rows; a longer table of points is set in columns
_ANGLES = (
    "Round a tube, 0° lies on the axis of the first moment, and 90° on that of the second. "
    "Opposite points have the same bending ranges, so the worst point can change sides."
)
_METHOD = (
    "Each point's stress is combined from the channels and then rainflow counted (ASTM E1049). Its "
    "damage is Miner's sum over the unbinned cycles. The life is the time until that sum is 1. All "
    "plots show ranges, not amplitudes."
)
_HISTORY = (
    "Each record adds its interval at the damage rate of its wind bin and state. Time without a "
    "record is filled at the mean rate of its calendar month. The years left assume the wind and "
    "the operation under Basis. This is a calculation from the load files, and no finding on the "
    "part itself: it does not replace inspection."
)
_RUN_AGAIN = "Saved beside the files above, this text gives the same results with life2 run."


def _answers(result: AnalysisResult) -> Iterator[Section]:
    def filled(*grids: Grid) -> Section:
        return Section(SUMMARY | PAGE, lambda: [grid for grid in grids if grid.rows], "Summary")

    used_parts, used_loads = history.used_grids(result)
    yield filled(tables.parts_grid(result), used_parts)
    if any(part.tube for part in result.analysis.parts):
        yield Section(SUMMARY, lambda: [_ANGLES])
    constant, across = loads.constant_loads_grid(result), tables.across_grid(result)
    yield filled(tables.loads_grid(result), used_loads, constant, across)


def _basis(result: AnalysisResult) -> Iterator[Section]:
    def given() -> Iterator[Block]:
        yield from (inputs.record_facts(result), inputs.site_facts(result))
        yield inputs.counting_grid(result)
        for part in result.parts.values():
            yield from inputs.part_blocks(part)

    yield Section(PAGE, given, "Inputs", "Basis")
    yield Section(SUMMARY | PAGE, lambda: [tables.budget_grid(result)], "Time budget")
    if past := result.history:
        yield Section(SUMMARY | PAGE, lambda: [history.history_facts(past)], "History")


def _part(part: PartResult, spectra: Callable[[], Spectra]) -> Iterator[Section]:
    def sentences() -> Iterator[str]:
        yield tables.part_sentence(part)
        if part.history:
            yield history.used_sentence(part, part.history)

    named = Section(PAGE, title=part.name, prose=sentences, subject=part.name, caveats=part.caveats)
    yield replace(named, plots=lambda every: part_plots(part, spectra))
    shown = DETAILS | PAGE if part.has_points else Shown.NOWHERE
    style = "columns" if len(part.planned.names) > _SHORT else ""
    yield Section(shown, lambda: [tables.points_grid(part)], "Points", style=style)


def _parts(result: AnalysisResult, spectra: Callable[[], Spectra]) -> Iterator[Section]:
    shown = DETAILS | PAGE | (SUMMARY if len(result.analysis.cases) > 1 else Shown.NOWHERE)
    yield Section(shown, lambda: [tables.case_grid(result)], "Damage", "Damage", lambda: [_METHOD])
    yield Section(DETAILS | PAGE, lambda: [tables.wind_bin_grid(result)], "Damage")
    for part in result.parts.values():
        yield from _part(part, spectra)


def _loads(result: AnalysisResult, spectra: Callable[[], Spectra]) -> Iterator[Section]:
    def by_file() -> Iterator[Grid]:
        for name, load in result.loads.items():
            yield tables.naming_goodman(file_grid(load), result, name)

    yield Section(PAGE, title="Loads")
    for name, load in result.loads.items():
        plots = partial(load_plots, load, spectra)
        yield Section(PAGE, plots=plots, subject=name, caveats=load.caveats)
    yield Section(DETAILS | PAGE, lambda: [tables.short_term_grid(result)], "Loads by bin")
    yield Section(Shown.NOWHERE, by_file, "Loads by file")
    yield Section(DETAILS | PAGE, lambda: [tables.extremes_grid(result)], "Extremes")


def _no_spectra() -> Spectra:
    raise AssertionError("only plots need the cycles")


def sections(result: AnalysisResult, spectra: Callable[[], Spectra] = _no_spectra) -> list[Section]:
    """Sessions pick a table or the subject of a plot by its number, so a new one goes last."""
    listed = [*_answers(result), *_basis(result)]
    if result.parts:
        listed += _parts(result, spectra)
    if result.loads:
        listed += _loads(result, spectra)
    listed.append(
        Section(DETAILS | APPENDIX, lambda: [tables.files_grid(result)], "Files", "Files")
    )
    if result.history:
        grids = partial(history.history_grids, result)
        past = Section(DETAILS | PAGE, grids, "History", "History", lambda: [_HISTORY])
        past = replace(past, plots=lambda every: history.site_plots(result), subject="The site")
        listed.append(replace(past, caveats=result.shared_caveats))
    if any(load.duration for load in result.loads.values()):
        grids = partial(loads.duration_grids, result)
        listed.append(Section(DETAILS | PAGE, grids, "Load duration", "Load duration"))
    shown = DETAILS | PAGE if loads.has_scatter(result) else Shown.NOWHERE
    grids = partial(loads.measured_grids, result)

    def text() -> list[Block]:
        return [Preformatted(result.analysis.text.splitlines())]

    return [
        *listed,
        Section(shown, grids, "Bin statistics", "Statistics by wind bin"),
        Section(APPENDIX, lambda: [inputs.checksum_grid(result)], "Inputs", style="checksums"),
        Section(APPENDIX, text, "Analysis", "The analysis", lambda: [_RUN_AGAIN]),
    ]


def analysis_report(result: AnalysisResult, details: bool = False) -> Report:
    blocks = blocks_of(sections(result), SUMMARY | DETAILS if details else SUMMARY)
    figures = tables.analysis_figures(result)
    return Report(result.title, tables.headline(result), blocks, result.caveats, figures)
