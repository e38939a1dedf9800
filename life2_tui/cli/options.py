"""Options that several commands have."""

import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from life2_tui.base.startup import quick_imports


class ResidueChoice(StrEnum):
    half = "half"
    repeat = "repeat"
    drop = "drop"


ResidueOption = Annotated[ResidueChoice, typer.Option(help="What becomes of open cycles.")]
ThresholdOption = Annotated[float, typer.Option(metavar="X", help="Drop smaller ranges.")]
StartOption = Annotated[float | None, typer.Option(metavar="S", help="Start time in seconds.")]
EndOption = Annotated[float | None, typer.Option(metavar="S", help="End time in seconds.")]
SkipGapsOption = Annotated[bool, typer.Option("--skip-gaps", help="Skip missing samples.")]
SkipBadOption = Annotated[bool, typer.Option("--skip-bad", help="Go on without bad files.")]
NoCacheOption = Annotated[bool, typer.Option("--no-cache", help="Keep nothing in the workspace.")]
ProcessesOption = Annotated[
    int | None,
    typer.Option(min=0, max=60, help="Count in this many processes. By default, as many as pay."),
]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Count on a dask cluster.")
]
ReportOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML report.")]
ExportOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Write xlsx, CSV or JSON.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def _reading(name: str, metavar: str, help: str, repeated: bool = False) -> inspect.Parameter:
    kind = list[str] | None if repeated else str | None
    annotation = Annotated[kind, typer.Option(metavar=metavar, help=help)]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


_READING = (
    _reading("sheet", "NAME", "The sheet of a workbook, or the file in a zip archive."),
    _reading("heading_row", "LINE", "The line with the headings, or 0 for none."),
    _reading("decimal", "point|comma", "The decimal mark."),
    _reading("time_column", "NAME", 'The column of the time; "Date+Time" for two; or none.'),
    _reading(
        "time_format", "FORMAT", "day-first, month-first, hh:mm, mm:ss, or as %d.%m.%Y %H:%M."
    ),
    _reading("time_unit", "UNIT", "s, ms, us, ns, min, h or d."),
    _reading("sample_rate", "HZ", "Takes the place of the file's times."),
    _reading("gaps", "MARKERS", "What marks a missing value, as -9999,ERR; or none.", True),
    _reading("where", "COLUMN=VALUE", "Read only these rows.", True),
)


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the reading options, which reach it together as its parameter `reading`."""

    @functools.wraps(command)
    def wrapped(**arguments: Any) -> None:
        with quick_imports():
            from life2_tui.files.options import NO_OPTIONS

        given = {option.name: arguments.pop(option.name) or None for option in _READING}
        command(**arguments, reading=NO_OPTIONS.adding(**given))

    declared = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    wrapped.__signature__ = inspect.Signature([*declared, *_READING])  # type: ignore[attr-defined]
    wrapped.__annotations__ = {p.name: p.annotation for p in (*declared, *_READING)}
    return wrapped
