"""A study or a comparison of analyses as HTML."""

from life2_tui.charts.model import Plot
from life2_tui.reports.caveats import grouped
from life2_tui.reports.html_page import all_caveats, block_html, caveat_html, image, paper_wide, tag
from life2_tui.reports.model import Grid, Report


def study_html(report: Report, plot: Plot | None) -> list[str]:
    return [
        tag("p", report.lead, 'class="headline"'),
        *map(caveat_html, grouped(report.caveats)),
        *(paper_wide(b) if isinstance(b, Grid) else block_html(b) for b in report.blocks),
        *([image(plot)] if plot else []),
        *all_caveats(report.caveats),
    ]
