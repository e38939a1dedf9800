"""`life2 run`."""

from pathlib import Path
from typing import Annotated

import typer

from life2_tui.cli.messages import tell
from life2_tui.cli.options import (
    ExportOption,
    JsonOption,
    NoCacheOption,
    ProcessesOption,
    ReportOption,
    SchedulerOption,
    SkipBadOption,
)

NOT_PASSED = 3


def run(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="The analysis, a TOML file.")],
    as_json: JsonOption = False,
    report: ReportOption = None,
    export: ExportOption = None,
    details: Annotated[
        bool, typer.Option("--details", help="Also print the damage by point, bin and file.")
    ] = False,
    check: Annotated[
        bool, typer.Option("--check", help="Exit with 3 unless every part passes.")
    ] = False,
    solve: Annotated[
        str | None,
        typer.Option(
            metavar="INPUT", help='Find the value that just lasts, as of "Weld.wall" or wind.mean.'
        ),
    ] = None,
    vary: Annotated[
        str | None,
        typer.Option(metavar="INPUT=VALUES", help='As in "Weld.wall=30,40" or wind.shape=1.6,2.2.'),
    ] = None,
    load_part: Annotated[
        str | None, typer.Option(metavar="PART", help="Load its worst point into the menus.")
    ] = None,
    skip_bad: SkipBadOption = False,
    no_cache: NoCacheOption = False,
    processes: ProcessesOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Run an analysis: the life of each part, and the equivalent range of each load."""
    from life2_tui.analysis import Analysis
    from life2_tui.base.errors import InputError
    from life2_tui.cli import analysis_output as output
    from life2_tui.cli.running import Where, watched

    analysis = Analysis.from_file(file)
    if check and not analysis.parts:
        raise InputError(f"--check: {file} has no [[part]] that could pass")
    targets = output.targets(report, export)
    wanted = output.Wanted(solve, output.parse_vary(vary), load_part, targets)
    where = Where(context.obj, not no_cache, skip_bad, processes, scheduler)
    studied, messages, unsolved = watched(
        where, lambda runner: output.study(runner, analysis, wanted)
    )
    output.show_analysis(studied, as_json, details)
    tell(*messages)
    if unsolved:
        raise unsolved
    if check and (studied.result.outdated or not studied.result.passes):
        raise typer.Exit(NOT_PASSED)
