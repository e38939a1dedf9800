"""`life2` by itself or with a path: the menus, and the options that come before any command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from life2_tui import __version__
from life2_tui.base.startup import quick_imports
from life2_tui.cli.options import with_reading_options

if TYPE_CHECKING:
    from life2_tui.files.options import ReadOptions


_Workspace = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The folder for data sets and libraries.")
]
_Plain = Annotated[bool, typer.Option("--plain", help="Ask line by line.")]
_Record = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Record the run as a session file.")
]


def menus(
    context: typer.Context,
    workspace: _Workspace = Path("life2-workspace"),
    plain: _Plain = False,
    record: _Record = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Fatigue life and crack growth of wind-turbine components.

    Without a command, the menus. With load files or a folder, a browser of their channels. With an
    analysis such as tower.toml, its form.
    """
    if version:
        print(f"life2 {__version__}")
        raise typer.Exit
    context.obj = workspace
    if context.invoked_subcommand is None:
        with quick_imports():
            from life2_tui.ui.launch import launch

        raise typer.Exit(launch(context.obj, plain, record))


@with_reading_options
def open_paths(
    context: typer.Context,
    paths: Annotated[list[str], typer.Argument(help="Load files or folders, or one analysis.")],
    workspace: _Workspace = None,
    plain: _Plain = False,
    record: _Record = None,
    *,
    reading: "ReadOptions",
) -> None:
    """Browse load files, or edit an analysis as a form. The word `open` can be left out."""
    with quick_imports():
        from life2_tui.analysis import Analysis
        from life2_tui.analysis.browsing.runs import runs_within
        from life2_tui.base.errors import InputError
        from life2_tui.dialogue.places import as_path, join_names
        from life2_tui.files.text import file_size
        from life2_tui.ui.launch import launch

    # A name that is wrong ends the command, before it can take an answer from a pipe.
    if any(name.lower().endswith(".toml") for name in paths):
        if paths[1:] or reading.given:
            raise InputError("an analysis is opened by itself, with no other file or option")
        Analysis.from_file(as_path(paths[0]))
    else:
        for path in runs_within([as_path(name) for name in paths], Path()).paths:
            file_size(path)
    before = context.find_root().params
    record = record or (before["record"] and Path(before["record"]))
    opened = f"{join_names(paths)} {reading.flags}".strip()
    raise typer.Exit(
        launch(workspace or context.obj, plain or before["plain"], record, None, opened)
    )
