"""The `life2` command. Each subcommand imports only what it needs, so that it starts quickly."""

import io
import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from life2_tui import __version__
from life2_tui.text import one_line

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


ResidueOption = Annotated[Residue, typer.Option(help="What becomes of open cycles.")]
ThresholdOption = Annotated[float, typer.Option(metavar="X", help="Drop smaller ranges.")]
StartOption = Annotated[float | None, typer.Option(metavar="S", help="Start time in seconds.")]
EndOption = Annotated[float | None, typer.Option(metavar="S", help="End time in seconds.")]
SkipGapsOption = Annotated[bool, typer.Option("--skip-gaps", help="Skip missing samples.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def _warn(*messages: str) -> None:
    for message in messages:
        print(one_line(message), file=sys.stderr)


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
    context.obj = workspace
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
    residue: ResidueOption = Residue.half,
    threshold: ThresholdOption = 0.0,
    start: StartOption = None,
    end: EndOption = None,
    skip_gaps: SkipGapsOption = False,
    as_json: JsonOption = False,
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


@app.command()
def campaign(
    context: typer.Context,
    files: Annotated[list[str], typer.Argument(help="Production files, folders or patterns.")],
    channel: Annotated[
        list[str],
        typer.Option(metavar="NAME:SLOPE", help="A load, with one slope or several: Mx:4,10."),
    ],
    wind_channel: Annotated[str, typer.Option(metavar="NAME", help="Sorts files into wind bins.")],
    wind_edges: Annotated[str, typer.Option(metavar="3,10,25", help="The edges of the wind bins.")],
    mean_wind: Annotated[float, typer.Option(metavar="V", help="The annual mean wind speed.")],
    years: Annotated[float, typer.Option(metavar="Y", help="The design life.")],
    equivalent_cycles: Annotated[float, typer.Option(metavar="N", help="Cycles in that life.")],
    shape: Annotated[float, typer.Option(metavar="K", help="The Weibull shape factor.")] = 2.0,
    parked: Annotated[list[str] | None, typer.Option(metavar="FILES", help="Parked files.")] = None,
    event: Annotated[
        list[str] | None, typer.Option(metavar="NAME:PER_YEAR:FILES", help="A class of events.")
    ] = None,
    cut_in: Annotated[float | None, typer.Option(help="By default the first edge.")] = None,
    cut_out: Annotated[float | None, typer.Option(help="By default the last edge.")] = None,
    availability: Annotated[float, typer.Option(help="Share of the time in service.")] = 1.0,
    goodman: Annotated[
        list[str] | None, typer.Option(metavar="NAME:ULTIMATE[,MEAN]", help="Correct for the mean.")
    ] = None,
    residue: ResidueOption = Residue.half,
    threshold: ThresholdOption = 0.0,
    start: StartOption = None,
    end: EndOption = None,
    event_start: Annotated[float | None, typer.Option(help="--start, for event files.")] = None,
    event_end: Annotated[float | None, typer.Option(help="--end, for event files.")] = None,
    skip_gaps: SkipGapsOption = False,
    skip_bad: Annotated[bool, typer.Option("--skip-bad", help="Go on without bad files.")] = False,
    no_cache: Annotated[
        bool, typer.Option("--no-cache", help="Keep no counts in the workspace.")
    ] = False,
    processes: Annotated[
        int, typer.Option(min=0, max=60, help="Count in this many processes.")
    ] = 0,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Count on a dask cluster.")
    ] = None,
    export: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write xlsx, CSV or JSON.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Lifetime equivalent loads from many files. Speeds are in the wind channel's unit."""
    from life2_tui.engine.campaign import Usage
    from life2_tui.engine.wind import Weibull
    from life2_tui.jobs.campaign import CampaignJob
    from life2_tui.jobs.file_counts import CountCache
    from life2_tui.ui import campaign_command as command

    command.refuse_expanded(sys.argv)
    roles, rates = command.parse_files(files, parked or [], event or [])
    edges = command.parse_numbers(wind_edges, "--wind-edges")
    job = CampaignJob(
        roles,
        command.parse_loads(channel, goodman or []),
        wind_channel,
        Weibull(mean=mean_wind, shape=shape),
        Usage(
            edges=edges,
            cut_in=cut_in,
            cut_out=cut_out,
            availability=availability,
            events_per_year=rates,
        ),
        {
            "start": start,
            "end": end,
            "threshold": threshold,
            "residue": residue.value,
            "skip_gaps": skip_gaps,
        },
        None if no_cache else CountCache(context.obj / "cache"),
        (event_start, event_end),
    )
    raise typer.Exit(
        command.run_campaign(
            job,
            years,
            equivalent_cycles,
            processes=processes,
            scheduler=scheduler,
            skip_bad=skip_bad,
            export=export,
            as_json=as_json,
        )
    )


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
