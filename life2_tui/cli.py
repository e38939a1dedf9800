"""The `life2` command. Each subcommand imports only what it needs, so that it starts quickly."""

import io
import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from life2_tui import __version__

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class Residue(StrEnum):
    half = "half"
    repeat = "repeat"
    drop = "drop"


def _warn(*messages: str) -> None:
    for message in messages:
        print("".join(c if c.isprintable() else " " for c in message), file=sys.stderr)


@app.callback(invoke_without_command=True)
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
    if context.invoked_subcommand is None:
        from life2_tui.ui.launch import launch

        raise typer.Exit(launch(workspace, plain, record))


@app.command()
def demo() -> None:
    """Analyse the shipped NPS data, from the spectrum to a life in years."""
    from life2_tui.ui.demo import run_demo

    raise typer.Exit(run_demo())


@app.command()
def replay(
    paths: Annotated[list[Path], typer.Argument(help="Session files, or folders of them.")],
    show: Annotated[bool, typer.Option("--show", help="Print the results and plots.")] = False,
) -> None:
    """Run sessions again and check their results. Exits 1 on any mismatch."""
    from life2_tui.dialogue.replay import replay as replay_session
    from life2_tui.dialogue.session_file import find_sessions
    from life2_tui.ui.plain import PlainOperator

    failed = False
    for path in find_sessions(paths):
        outcome = replay_session(path, PlainOperator() if show else None)
        _warn(*outcome.failures)
        print(
            f"{'FAILED' if outcome.failures else 'ok'}  {path}  ({outcome.checked} results checked)"
        )
        failed |= bool(outcome.failures)
    raise typer.Exit(int(failed))


@app.command()
def count(
    file: Annotated[Path, typer.Argument(help="A file with a load or stress history.")],
    channel: Annotated[
        str | None, typer.Option(metavar="NAME", help='The channel, by name or as "#3".')
    ] = None,
    slope: Annotated[float, typer.Option(metavar="M", help="The slope of the S-n curve.")] = 4.0,
    equivalent_cycles: Annotated[
        float | None,
        typer.Option(metavar="N", help="By default one a second, or 1 if the file has no times."),
    ] = None,
    residue: Annotated[Residue, typer.Option(help="What becomes of open cycles.")] = Residue.half,
    threshold: Annotated[float, typer.Option(metavar="X", help="Drop smaller ranges.")] = 0.0,
    start: Annotated[float | None, typer.Option(metavar="S", help="Start time in s.")] = None,
    end: Annotated[float | None, typer.Option(metavar="S", help="End time in s.")] = None,
    skip_gaps: Annotated[bool, typer.Option("--skip-gaps", help="Skip missing samples.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Rainflow count one channel and give its damage-equivalent range."""
    from life2_tui.engine import rainflow
    from life2_tui.files import read_channel

    series = read_channel(file, channel, start, end, skip_gaps)
    _warn(*series.notes)
    cycles = rainflow(series.values, threshold, residue.value)
    reference = (series.duration or 1.0) if equivalent_cycles is None else equivalent_cycles
    result = {
        "channel": series.name,
        "unit": series.unit,
        "samples": series.values.size,
        "duration": series.duration,
        "cycles": cycles.total,
        "max_range": cycles.max_range,
        "slope": slope,
        "equivalent_cycles": reference,
        "equivalent_range": cycles.equivalent_range(slope, reference),
    }
    if as_json:
        print(json.dumps(result))
        return
    for name, value in result.items():
        if value not in (None, ""):
            text = f"{value:.7g}" if isinstance(value, float) else repr(value).strip("'")
            print(f"{name.replace('_', ' '):<18} {text}")


def main() -> None:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page lacks √ and box lines
    try:
        app(prog_name="life2")
    except (ValueError, OSError, OverflowError, MemoryError) as error:
        from life2_tui.engine.errors import explain

        _warn(f"Error: {explain(error)}")
        sys.exit(1)
