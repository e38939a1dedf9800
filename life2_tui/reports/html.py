"""The HTML report of a life calculation."""

from life2_tui import __version__
from life2_tui.analysis.case import Case
from life2_tui.analysis.lives import calculate
from life2_tui.reports.caveats import grouped
from life2_tui.reports.html_page import (
    all_caveats,
    block_html,
    caveat_html,
    data_url,
    image,
    page,
    tag,
)
from life2_tui.reports.inputs import input_blocks
from life2_tui.reports.life_plots import life_plots
from life2_tui.reports.lives import life_report
from life2_tui.reports.stored import Review, other_figures


def html_report(review: Review, session: str) -> str:
    """A stored result, calculated again. `session` is the text that reproduces it."""
    data = review.data
    result, case = data.content, Case.of(data.content)
    again = calculate(case, result.calculation)
    report, plots = life_report(again), life_plots(again, review.outdated)
    report = report.qualified([*review.caveats, *other_figures(result, report.figures)])
    caveats = report.caveats
    link = (
        'download="calculation.session" '
        f'href="{data_url("text/plain", session.encode(errors="replace"))}"'
    )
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
        (
            f"<p>{tag('a', 'Save the session', link)} and run <code>life2 replay "
            "calculation.session</code>."
        ),
        "It holds every input, and checks the results above.</p>",
        f"<details><summary>The session</summary>{tag('pre', session)}</details>",
    ]
    return page(data.title, body)
