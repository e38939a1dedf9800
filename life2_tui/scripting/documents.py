"""A report as a script gets it: shown as text or in a notebook, and saved in any format."""

import sys
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path

from life2_tui.analysis.spec.model import told_apart
from life2_tui.base.caveats import Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.values import Columns
from life2_tui.base.writing import write_atomically
from life2_tui.charts.model import Plot
from life2_tui.files.exports import check_output
from life2_tui.files.text import FilePath
from life2_tui.reports.render.caveats import ON_SCREEN, grouped, labelled
from life2_tui.reports.render.html import block_html, study_page, tag
from life2_tui.reports.render.model import Block, Facts, Grid, Report
from life2_tui.reports.render.sheets import write_report
from life2_tui.reports.render.text import report_lines

Writer = Callable[[Path], None]

_WIDTH = 100
_SHOWN_ROWS = 60
_EDGES = {"bound": "#b3261e", "warning": "#d08700", "note": "#c8d0da"}


def _cut(report: Report) -> Report:
    """With only the first rows of a long table."""
    blocks: list[Block] = []
    for block in report.blocks:
        if isinstance(block, Grid) and (more := len(block.rows) - _SHOWN_ROWS) > 0:
            rest = f"… and {more:,} more row(s), which its tables and a saved copy have."
            blocks += [replace(block, rows=block.rows[:_SHOWN_ROWS]), rest]
        else:
            blocks.append(block)
    return replace(report, blocks=blocks)


def _text(report: Report, most: int) -> str:
    return "\n".join(line.text for line in report_lines(report, _WIDTH, most))


def _columns(block: Grid | Facts) -> Columns:
    if isinstance(block, Facts):
        block = Grid("", ["Name", "Value"], [list(pair) for pair in block.pairs])
    columns = {}
    for number, heading in enumerate(told_apart(block.columns)):
        columns[heading] = [None if row[number] == "" else row[number] for row in block.rows]
    return columns


class Document:
    """A report that a notebook displays, `print` shows as text, and `save` writes to a file.

    `report` gives it. On the screen, a table shows its first 60 rows.

    Attributes
    ----------
    title, headline : what it is of, and its answer in a sentence.
    caveats : all of them.
    tables : each of its tables under its heading, as columns that `pandas.DataFrame` takes.

    Methods
    -------
    save
    """

    def __init__(
        self,
        content: Report,
        picture: Callable[[], Plot | None] = lambda: None,
        writers: Mapping[str, Writer] | None = None,
        inputs: Collection[Path] = (),
    ) -> None:
        self._report, self._picture, self._inputs = content, picture, inputs
        self._writers: dict[str, Writer] = {
            ".html": self._write_html,
            ".txt": self._write_text,
            ".xlsx": lambda path: write_report(path, content),
            ".csv": lambda path: write_report(path, content),
            **(writers or {}),
        }

    @property
    def title(self) -> str:
        return self._report.title

    @property
    def headline(self) -> str:
        return self._report.lead

    @property
    def caveats(self) -> Caveats:
        return merged(self._report.caveats)

    @property
    def tables(self) -> dict[str, Columns]:
        blocks = [block for block in self._report.blocks if isinstance(block, Grid | Facts)]
        names = told_apart(block.heading or self.title for block in blocks)
        return {name: _columns(block) for name, block in zip(names, blocks, strict=True)}

    def __repr__(self) -> str:
        return _text(_cut(self._report), ON_SCREEN)

    def _repr_html_(self) -> str:
        """It brings no style sheet, which would change the whole notebook."""
        shown = _cut(self._report)
        body = [tag("h3", shown.title), f"<p>{tag('strong', shown.lead)}</p>"]
        for caveat in grouped(shown.caveats):
            style = f'style="border-left: 4px solid {_EDGES[caveat.level]}; padding-left: .6em"'
            body.append(tag("p", labelled(caveat), style))
        body += map(block_html, shown.blocks)
        # These classes keep a notebook from taking a user's dollar signs for mathematics.
        return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *body, "</div>"])

    def _write_text(self, path: Path) -> None:
        write_atomically(path, f"{_text(self._report, sys.maxsize)}\n".encode(errors="replace"))

    def _write_html(self, path: Path) -> None:
        text = study_page(self._report, self._picture())
        write_atomically(path, text.encode(errors="replace"))

    def save(self, path: FilePath) -> None:
        """Write it in the format that the name's suffix says. A file that exists is replaced.

        The HTML of an analysis or of a `LifeInputs` result is the full report for a reviewer, with
        its plots and inputs. The exports of an analysis are those of `life2 run --export`, and keep
        its own title.

        Parameters
        ----------
        path : ending in .html, .xlsx, .csv or .txt, or for an analysis or a comparison in .json.
        """
        path = Path(path)
        if (write := self._writers.get(path.suffix.lower())) is None:
            raise InputError(f"the name of this report must end in {' or '.join(self._writers)}")
        if not path.parent.is_dir():
            raise InputError(f"there is no folder {path.parent}")
        check_output(path, self._inputs)
        write(path)
