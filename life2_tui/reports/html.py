"""One self-contained HTML page of a calculation. It has no script and loads nothing."""

import base64
from collections.abc import Sequence
from html import escape

from life2_tui import __version__
from life2_tui.analysis.case import Case
from life2_tui.analysis.lives import calculate
from life2_tui.charts.hardcopy import picture
from life2_tui.charts.model import Chart
from life2_tui.engine.caveats import Caveat
from life2_tui.reports.caveats import by_weight, grouped, labelled
from life2_tui.reports.inputs import input_blocks
from life2_tui.reports.life_plots import life_plots
from life2_tui.reports.lives import life_report
from life2_tui.reports.model import Block, Facts, Grid
from life2_tui.reports.numbers import cell_text
from life2_tui.reports.stored import Review, other_figures

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
  max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }}
h1 {{ font-size: 1.5rem; }}
h2 {{ border-bottom: 1px solid #c8d0da; margin-top: 2.2rem; }}
h3 {{ font-size: 1rem; margin: 1.4rem 0 .3rem; }}
.headline {{ font-size: 1.25rem; font-weight: 600; background: #eef4fb; padding: .7rem 1rem; }}
.warning {{ background: #fff6e0; border-left: 4px solid #d08700; padding: .4rem .8rem; }}
.bound {{ background: #fdecea; border-left: 4px solid #b3261e; padding: .4rem .8rem; }}
.scroll {{ overflow-x: auto; }}
table {{ border-collapse: collapse; margin: .4rem 0; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .15rem .9rem .15rem 0; text-align: right; overflow-wrap: normal; }}
th:first-child, td:first-child, .facts td {{ text-align: left; }}
thead th {{ border-bottom: 1px solid #c8d0da; }}
.facts th {{ font-weight: 400; color: #55606e; vertical-align: top; }}
img {{ width: 30rem; max-width: 100%; break-inside: avoid; }}
pre {{ font-size: 12px; background: #f5f6f8; padding: .6rem; overflow-x: auto; }}
</style>
</head>
<body>
<h1>{title}</h1>
{body}
</body>
</html>
"""


def _tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes and ' '}{attributes}>{escape(text)}</{name}>"


def _block(block: Block) -> str:
    if isinstance(block, str):
        return _tag("p", block)
    if isinstance(block, Facts):
        rows = "\n".join(
            f"<tr>{_tag('th', name)}{_tag('td', value)}</tr>" for name, value in block.pairs
        )
        table = f'<table class="facts">{rows}</table>'
    elif isinstance(block, Grid):
        head = "".join(_tag("th", name) for name in block.columns)
        rows = "\n".join(
            f"<tr>{''.join(_tag('td', cell_text(c)) for c in row)}</tr>" for row in block.rows
        )
        table = f'<div class="scroll"><table><thead><tr>{head}</tr></thead>{rows}</table></div>'
    else:
        return _tag("pre", "\n".join(block.lines))
    return (_tag("h3", block.heading) if block.heading else "") + table


def _caveat(caveat: Caveat) -> str:
    return _tag("p", labelled(caveat), f'class="{caveat.level}"')


def _all_caveats(caveats: Sequence[Caveat]) -> list[str]:
    """The whole list, if the head of the page has only some of a kind."""
    if len(grouped(caveats)) == len(by_weight(caveats)):
        return []
    return [_tag("h2", "All caveats"), *map(_caveat, by_weight(caveats))]


def _data_url(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def _image(plot: Chart) -> str:
    return (
        f'<img alt="{escape(plot.title)}" '
        f'src="{_data_url("image/svg+xml", picture(plot, "svg", 5.6, 3.6))}">'
    )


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
        f'href="{_data_url("text/plain", session.encode(errors="replace"))}"'
    )
    body = [
        _tag("p", report.lead, 'class="headline"'),
        *map(_caveat, grouped(caveats)),
        *(_tag("p", f"Note: {note}") for note in data.notes),
        _tag("p", f"Calculated with life2 {__version__}, by the methods of SAND89-1397."),
        _tag("h2", "Plots"),
        *map(_image, plots),
        _tag("h2", "Results"),
        *map(_block, report.blocks),
        *_all_caveats(caveats),
        _tag("h2", "Inputs"),
        *map(_block, input_blocks(case)),
        _tag("h2", "Reproducing it"),
        (
            f"<p>{_tag('a', 'Save the session', link)} and run <code>life2 replay "
            "calculation.session</code>."
        ),
        "It holds every input, and checks the results above.</p>",
        f"<details><summary>The session</summary>{_tag('pre', session)}</details>",
    ]
    return _PAGE.format(title=escape(data.title), body="\n".join(body))
