"""`life2 replay`."""

from pathlib import Path
from typing import Annotated

import typer

from life2_tui.cli.messages import tell


def replay(
    context: typer.Context,
    paths: Annotated[list[Path], typer.Argument(help="Session files, or folders of them.")],
    show: Annotated[bool, typer.Option("--show", help="Print the results and plots.")] = False,
    watch: Annotated[bool, typer.Option("--watch", help="Step through one in the app.")] = False,
) -> None:
    """Run sessions again and check their results. Exits 1 on any mismatch."""
    from life2_tui.menus.main import MAIN
    from life2_tui.recording.replay import replay as replay_session
    from life2_tui.recording.session_file import find_sessions
    from life2_tui.ui.plain import PlainOperator

    if watch:
        from life2_tui.ui.launch import launch

        if len(paths) > 1:
            raise typer.BadParameter("--watch takes one session file")
        raise typer.Exit(launch(context.obj, False, None, paths[0]))
    failed = False
    for path in find_sessions(paths):
        outcome = replay_session(path, MAIN, PlainOperator() if show else None)
        tell(*outcome.failures)
        status = "FAILED" if outcome.failures else "ok"
        print(f"{status}  {path}  ({outcome.checked} results checked)")
        failed |= bool(outcome.failures)
    raise typer.Exit(int(failed))
