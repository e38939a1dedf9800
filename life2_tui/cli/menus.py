"""`life2` by itself: the menus, and the options that come before any command."""

from pathlib import Path
from typing import Annotated

import typer

from life2_tui import __version__
from life2_tui.startup import quick_imports


def menus(
    context: typer.Context,
    workspace: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for data sets and libraries.")
    ] = Path("life2-workspace"),
    plain: Annotated[bool, typer.Option("--plain", help="Ask line by line.")] = False,
    record: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Record the run as a session file.")
    ] = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Fatigue life and crack growth of wind-turbine components. Without a command, the menus."""
    if version:
        print(f"life2 {__version__}")
        raise typer.Exit
    context.obj = workspace
    if context.invoked_subcommand is None:
        with quick_imports():
            from life2_tui.ui.launch import launch

        raise typer.Exit(launch(workspace, plain, record))
