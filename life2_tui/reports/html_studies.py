"""A study or a comparison of analyses as HTML."""

from life2_tui import __version__
from life2_tui.charts.model import Plot
from life2_tui.reports.caveats import grouped
from life2_tui.reports.html_page import (
    all_caveats,
    block_html,
    caveat_html,
    image,
    page,
    paper_wide,
    tag,
)
from life2_tui.reports.model import Grid, Report


def study_html(report: Report, plot: Plot | None) -> list[str]:
    return [
        tag("p", report.lead, 'class="headline"'),
        *map(caveat_html, grouped(report.caveats)),
        *(paper_wide(b) if isinstance(b, Grid) else block_html(b) for b in report.blocks),
        *([image(plot)] if plot else []),
        *all_caveats(report.caveats),
    ]


def study_page(report: Report, plot: Plot | None) -> str:
    """The same as a whole page."""
    program = tag("p", f"Calculated with life2 {__version__}.")
    return page(report.title, [*study_html(report, plot), program])
