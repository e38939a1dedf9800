"""Asking where a report is to be exported."""

from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.reports.render.model import Report
from life2_tui.reports.render.sheets import write_report


def export_report(talk: Talk, report: Report, default: str) -> None:
    help = "A workbook gets one sheet for each table. A CSV file gets them one below another."
    path = talk.ask_output(
        "export.file", "Enter the name of the file.", help, (".xlsx", ".csv"), default
    )
    talk.run("Writing", path, lambda _: write_report(path, report))
    talk.say(f"Written: {shown(path)}")
