"""What a result rests on, for its summary and its report."""

import sys
import time
from collections.abc import Iterable
from dataclasses import replace

from life2_tui import __version__
from life2_tui.analysis.five_modules.lives import Case
from life2_tui.reports.changes import SETTING_NAMES, setting_text
from life2_tui.reports.describe import describe
from life2_tui.reports.render.model import Block, Facts, Grid, Report
from life2_tui.reports.render.text import report_lines
from life2_tui.workspace.sources import Source

SUMMARY_WIDTH = 77  # it is also read on a screen of 80 columns


def source_blocks(sources: Iterable[Source]) -> list[Block]:
    blocks: list[Block] = []
    for source in sources:
        pairs = list(source.choices)
        for name, value in source.settings.items():
            label = SETTING_NAMES.get(name, name).removeprefix("the ").capitalize()
            pairs.append((label, setting_text(value)))
        if pairs:
            heading = f"{source.place}, made from" if source.place else "Made from"
            blocks.append(Facts(heading, pairs))
        if source.files:
            rows = [(file.name, file.checksum) for file in source.files]
            blocks.append(Grid("", ["File", "SHA-256"], rows))
    return blocks


def input_blocks(case: Case) -> list[Block]:
    blocks: list[Block] = []
    told: dict[tuple[Source, ...], str] = {}
    for kind, data in case.data.items():
        brief, details = describe(data.content)
        pairs = [("Title", data.title), ("Data", brief), *(("Note", note) for note in data.notes)]
        if data.sources and told.setdefault(data.sources, kind.label) != kind.label:
            pairs.append(("Made from", f"the same as the {told[data.sources]}"))
        else:
            details = [*details, *source_blocks(data.sources)]
        blocks += [Facts(f"Input: {kind.label}", pairs), *details]
    period = f"{case.options['peak_period']:g}"
    return [*blocks, Facts("Input: Settings", [("Period of the peak stress (years)", period)])]


def summary_lines(case: Case, report: Report) -> list[str]:
    """The report, every input, and which version calculated it when."""
    stamp = time.strftime("%Y-%m-%d %H:%M:%S")
    blocks = [*report.blocks, *input_blocks(case), f"life2 {__version__}, {stamp}"]
    lines = report_lines(replace(report, blocks=blocks), SUMMARY_WIDTH, most=sys.maxsize)
    return [line.text for line in lines]
