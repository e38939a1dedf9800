"""What a result rests on, for its summary and its report."""

import sys
import time
from dataclasses import replace

from life2_tui import __version__
from life2_tui.analysis.case import Case
from life2_tui.reports.describe import describe
from life2_tui.reports.layout import report_lines
from life2_tui.reports.model import Block, Facts, Report

SUMMARY_WIDTH = 100


def input_blocks(case: Case) -> list[Block]:
    blocks: list[Block] = []
    for kind, data in case.data.items():
        brief, details = describe(data.content)
        pairs = [("Title", data.title), ("Data", brief), *(("Note", note) for note in data.notes)]
        blocks += [Facts(f"Input: {kind.label}", pairs), *details]
    return blocks


def summary_lines(case: Case, report: Report) -> list[str]:
    """The report, every input, and which version calculated it when."""
    stamp = time.strftime("%Y-%m-%d %H:%M:%S")
    blocks = [*report.blocks, *input_blocks(case), f"life2 {__version__}, {stamp}"]
    lines = report_lines(replace(report, blocks=blocks), SUMMARY_WIDTH, most=sys.maxsize)
    return [line.text for line in lines]
