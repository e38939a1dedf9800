"""The report of an analysis that an engineer hands to a reviewer."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from life2_tui.analysis.results.cycles import Spectra
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.base.caveats import Caveats, dated, merged
from life2_tui.charts.model import Plot
from life2_tui.reports.analysis import inputs, tables
from life2_tui.reports.analysis.campaigns import bin_grid
from life2_tui.reports.analysis.history import (
    history_facts,
    history_grids,
    site_plots,
    used_parts,
    used_sentence,
)
from life2_tui.reports.analysis.loads import duration_grids, has_scatter, measured_grids
from life2_tui.reports.analysis.plots import load_plots, part_plots
from life2_tui.reports.render.caveats import grouped
from life2_tui.reports.render.html import (
    all_caveats,
    block_html,
    caveat_html,
    image,
    page,
    paper_wide,
    study_html,
    tag,
)
from life2_tui.reports.render.model import Report

_COLOURS = {"fails": "red", "undecided": "amber", "passes": "green"}
_SHORT = 20  # rows; a longer table of points is set in columns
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


def _images(plots: Iterable[Callable[[], Plot]], caveats: Caveats) -> str:
    made = (replace(own, caveats=merged(own.caveats, caveats)) for own in (p() for p in plots))
    return "<div>" + "\n".join(map(image, made)) + "</div>"


def _verdicts(result: AnalysisResult) -> list[str]:
    verdicts = {part.verdict for part in result.parts.values()}
    colour = next((colour for own, colour in _COLOURS.items() if own in verdicts), "")
    if any(used.used >= 1 for _, used in used_parts(result)):
        colour = _COLOURS["fails"]
    lead = dated(tables.headline(result), result.caveats)
    body = [tag("p", lead, f'class="headline {colour}"')]
    first, *others = map(block_html, tables.answer_grids(result))
    return [*body, first, *map(caveat_html, grouped(result.caveats)), *others]


def _parts(result: AnalysisResult, spectra: Spectra) -> list[str]:
    body = [tag("h2", "Damage"), tag("p", _METHOD)]
    body += map(paper_wide, (tables.case_grid(result), tables.wind_bin_grid(result)))
    for name, part in result.parts.items():
        body += [tag("h2", name), tag("p", tables.part_sentence(part))]
        if part.history:
            body.append(tag("p", used_sentence(part, part.history)))
        body.append(_images(part_plots(part, lambda: spectra).values(), part.caveats))
        if len(part.ready.names) > 1:
            table, is_long = block_html(tables.points_grid(part)), len(part.ready.names) > _SHORT
            body.append(f'<div class="columns">{table}</div>' if is_long else table)
    return body


def _loads(result: AnalysisResult, spectra: Spectra) -> list[str]:
    counted = result.campaign_result
    plots = (
        load_plots(result, name, lambda: spectra, every=False).values() for name in result.loads
    )
    return [
        tag("h2", "Loads"),
        *(_images(own, counted.caveats) for own in plots),
        *map(paper_wide, (bin_grid(counted.campaign), tables.extremes_grid(result))),
        *map(block_html, duration_grids(result)),
    ]


def _history(result: AnalysisResult) -> list[str]:
    if result.history is None:
        return []
    return [
        tag("h2", "History"),
        tag("p", _HISTORY),
        block_html(replace(history_facts(result.history), heading="")),
        _images(site_plots(result).values(), result.campaign_result.caveats),
        *map(block_html, history_grids(result)),
    ]


def _measured(result: AnalysisResult) -> list[str]:
    if not has_scatter(result):
        return []
    return [tag("h2", "Statistics by wind bin"), *map(paper_wide, measured_grids(result))]


def analysis_html(
    result: AnalysisResult, spectra: Spectra, studies: Iterable[tuple[Report, Plot | None]] = ()
) -> str:
    """The verdicts and the caveats, then what they rest on. `studies` follow the results."""
    geometry = (block for name in result.parts for block in inputs.part_blocks(result, name))
    body = [
        *_verdicts(result),
        tag("h2", "Basis"),
        *map(block_html, (inputs.record_facts(result), inputs.site_facts(result), *geometry)),
        *map(block_html, (tables.budget_grid(result), inputs.counting_grid(result))),
        *(_parts(result, spectra) if result.parts else ()),
        *(_loads(result, spectra) if result.loads else ()),
        *_history(result),
        *_measured(result),
        *(piece for own in studies for piece in (tag("h2", own[0].title), *study_html(*own))),
        *all_caveats(result.caveats),
        tag("h2", "Files"),
        paper_wide(tables.files_grid(result)),
        f'<div class="checksums">{block_html(inputs.checksum_grid(result))}</div>',
        tag("h2", "The analysis"),
        tag("p", "Saved beside the files above, this text gives the same results with life2 run."),
        tag("pre", result.analysis.text),
    ]
    return page(result.title, body)
