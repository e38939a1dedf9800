"""One self-contained HTML page, and its pieces. It has no script and loads nothing."""

import base64
from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape

from life2_tui import __version__
from life2_tui.base.caveats import Caveat, merged
from life2_tui.base.text import cell_text, writable
from life2_tui.charts.hardcopy import picture
from life2_tui.charts.model import Plot
from life2_tui.reports.render.caveats import by_weight, grouped, labelled
from life2_tui.reports.render.model import Block, Facts, Grid, Report, Section

_PAPER_COLUMNS = 8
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
.green {{ background: #e8f5ec; border-left: 4px solid #1e7b3c; }}
.red {{ background: #fdecea; border-left: 4px solid #b3261e; }}
.amber {{ background: #fff6e0; border-left: 4px solid #d08700; }}
.warning {{ background: #fff6e0; border-left: 4px solid #d08700; padding: .4rem .8rem; }}
.bound {{ background: #fdecea; border-left: 4px solid #b3261e; padding: .4rem .8rem; }}
.scroll {{ overflow-x: auto; }}
table {{ border-collapse: collapse; margin: .4rem 0; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .15rem .9rem .15rem 0; text-align: right; overflow-wrap: normal; }}
th:first-child, td:first-child, .facts td {{ text-align: left; }}
thead th {{ border-bottom: 1px solid #c8d0da; }}
.facts th {{ white-space: nowrap; font-weight: 400; color: #55606e; vertical-align: top; }}
img {{ width: 30rem; max-width: 100%; break-inside: avoid; }}
pre {{ font-size: 12px; background: #f5f6f8; padding: .6rem; overflow-x: auto; }}
.columns .scroll {{ columns: 17rem; }}
.checksums th, .checksums td {{ text-align: left; }}
.checksums td:last-child {{ font: 11px ui-monospace, monospace; }}
@page {{ margin: 16mm; }}
@media print {{
  body {{ font-size: 9.5pt; margin: 0; padding: 0; print-color-adjust: exact; }}
  h2, h3, h2 + p {{ break-after: avoid; }}
  tr, p {{ break-inside: avoid; }}
  img {{ width: 49%; }}
  pre {{ white-space: pre-wrap; font-size: 8pt; }}
  .scroll {{ overflow: visible; }}
  .columns .scroll {{ columns: 3; }}
}}
</style>
</head>
<body>
<h1>{title}</h1>
{body}
</body>
</html>
"""


def tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes and ' '}{attributes}>{escape(text)}</{name}>"


def block_html(block: Block) -> str:
    if isinstance(block, str):
        return tag("p", block)
    if isinstance(block, Facts):
        rows = "\n".join(
            f"<tr>{tag('th', name)}{tag('td', value)}</tr>" for name, value in block.pairs
        )
        table = f'<table class="facts">{rows}</table>'
    elif isinstance(block, Grid):
        head = "".join(tag("th", name) for name in block.columns)
        rows = "\n".join(
            f"<tr>{''.join(tag('td', cell_text(c)) for c in row)}</tr>" for row in block.rows
        )
        table = f'<div class="scroll"><table><thead><tr>{head}</tr></thead>{rows}</table></div>'
    else:
        return tag("pre", "\n".join(block.lines))
    return (tag("h3", block.heading) if block.heading else "") + table


def caveat_html(caveat: Caveat) -> str:
    return tag("p", labelled(caveat), f'class="{caveat.level}"')


def all_caveats(caveats: Sequence[Caveat]) -> list[str]:
    """The whole list, if the head of the page has only some of a kind."""
    if len(grouped(caveats)) == len(by_weight(caveats)):
        return []
    return [tag("h2", "All caveats"), *map(caveat_html, by_weight(caveats))]


def data_url(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def image(plot: Plot) -> str:
    return (
        f'<img alt="{escape(plot.title)}" '
        f'src="{data_url("image/svg+xml", picture(plot, "svg", 5.6, 3.6))}">'
    )


def page(title: str, body: Iterable[str]) -> str:
    return writable(_PAGE.format(title=escape(title), body="\n".join(body)))


def paper_wide(grid: Block) -> str:
    """A table in as many pieces as fit a printed page, each beside the first column again."""
    if not isinstance(grid, Grid) or len(grid.columns) < 2:
        return block_html(grid)
    pieces, heading = [], grid.heading
    for start in range(1, len(grid.columns), _PAPER_COLUMNS):
        columns = slice(start, start + _PAPER_COLUMNS)
        rows = [[row[0], *row[columns]] for row in grid.rows]
        pieces.append(block_html(Grid(heading, [grid.columns[0], *grid.columns[columns]], rows)))
        heading = ""
    return "\n".join(pieces)


def section_html(section: Section) -> str:
    pieces = [tag("h2", section.title)] if section.title else []
    pieces += [tag("p", text) for text in section.prose()]
    if plots := [draw() for draw in section.plots(False).values()]:
        qualified = (replace(p, caveats=merged(p.caveats, section.caveats)) for p in plots)
        pieces += ["<div>", *map(image, qualified), "</div>"]
    pieces += [f'<div class="{section.style}">', *map(paper_wide, section.blocks()), "</div>"]
    return "\n".join(pieces)


def study_html(report: Report, plot: Plot | None) -> list[str]:
    return [
        tag("p", report.lead, 'class="headline"'),
        *map(caveat_html, grouped(report.caveats)),
        *map(paper_wide, report.blocks),
        *([image(plot)] if plot else []),
        *all_caveats(report.caveats),
    ]


def study_page(report: Report, plot: Plot | None) -> str:
    """The same as a whole page."""
    program = tag("p", f"Calculated with life2 {__version__}.")
    return page(report.title, [*study_html(report, plot), program])
