"""A report as a workbook or a CSV file."""

from pathlib import Path

from life2_tui.files.exports import Cell, Rows, write_tables
from life2_tui.reports.render.caveats import caveat_rows
from life2_tui.reports.render.model import Facts, Grid, Report


def write_report(path: Path, report: Report) -> None:
    """Its words on the first sheet, and each table on one of its own with all its digits."""
    words: list[list[Cell]] = [[report.title], [report.lead]]
    words += [list(row) for row in caveat_rows(report.caveats)]
    sheets: dict[str, Rows] = {"Summary": words}
    for block in report.blocks:
        if isinstance(block, Grid):
            sheets[f"{len(sheets)} {block.heading}"] = [[block.heading], block.columns, *block.rows]
        elif isinstance(block, Facts):
            words += [list(pair) for pair in block.pairs]
        elif isinstance(block, str):
            words.append([block])
    write_tables(path, sheets)
