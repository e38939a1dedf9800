"""`life2 demo`."""

import typer


def demo() -> None:
    """Analyse the shipped NPS data, from the spectrum to a life in years."""
    from life2_tui.ui.demo import run_demo

    raise typer.Exit(run_demo())
