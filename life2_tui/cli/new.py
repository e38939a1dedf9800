"""`life2 new`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from life2_tui.cli.options import ProcessesOption, with_reading_options

if TYPE_CHECKING:
    from life2_tui.files.options import ReadOptions


@with_reading_options
def new(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="The analysis to write, such as tower.toml.")],
    paths: Annotated[
        list[str] | None, typer.Argument(help="Production files, folders or patterns.")
    ] = None,
    example: Annotated[
        bool, typer.Option("--example", help="Write the shipped example, with its runs.")
    ] = False,
    wind_channel: Annotated[
        str | None, typer.Option(metavar="NAME", help="If it is not found by its name.")
    ] = None,
    processes: ProcessesOption = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Write a commented analysis to start from, filled in from the load files."""
    from life2_tui.analysis.browsing.starter import copy_example, starter
    from life2_tui.base.errors import InputError
    from life2_tui.cli.messages import tell
    from life2_tui.cli.running import Where, require_suffix, watched
    from life2_tui.files.options import quoted

    require_suffix("the analysis", file, (".toml",))
    if file.exists():
        raise InputError(f"{file} exists, and is left as it is")
    if example == bool(paths):
        raise InputError("name the load files after the analysis, or else give --example")
    if paths:
        where = Where(context.obj, True, True, processes, None)
        analysis, result = watched(where, lambda r: starter(r, file, paths, wind_channel, reading))
        analysis.save(file)
        tell(*(f"Warning: {failure}" for failure in result.count.failures))
        print(
            f"Written: {file}, with {len(result.runs):,} file(s) and the loads "
            f"{', '.join(result.loads)}.\nCheck its wind, cut-in and cut-out, and add a part."
        )
    else:
        copy_example(file)
        print(f"Written: {file}, and made-up runs and records in {file.parent / 'example-runs'}.")
    print(f"Then: life2 run {quoted(str(file))}")
