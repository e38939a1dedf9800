"""`life2 info`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from life2_tui.cli.messages import print_report
from life2_tui.cli.options import JsonOption, with_reading_options

if TYPE_CHECKING:
    from life2_tui.files.options import ReadOptions


@with_reading_options
def info(
    file: Annotated[Path, typer.Argument(help="A file of loads or wind records, or any table.")],
    as_json: JsonOption = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Show how a file is read: its format, channels and times, and what is set aside."""
    from life2_tui.analysis.browsing.file_survey import survey_file
    from life2_tui.files.loads import open_file
    from life2_tui.reports.browsing import survey_fields, survey_report

    survey = survey_file(open_file(file, reading))
    if as_json:
        print(json.dumps(survey_fields(survey)))
    else:
        print_report(survey_report(survey))
