"""`life2 campaign`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from life2_tui.cli.options import (
    EndOption,
    JsonOption,
    Residue,
    ResidueOption,
    SkipGapsOption,
    StartOption,
    ThresholdOption,
    with_reading_options,
)

if TYPE_CHECKING:
    from life2_tui.files.options import ReadOptions


@with_reading_options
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
    *,
    reading: "ReadOptions",
) -> None:
    """Lifetime equivalent loads from many files. Speeds are in the wind channel's unit."""
    from life2_tui.cli import campaign_arguments as command
    from life2_tui.engine.campaign import Usage
    from life2_tui.engine.wind import Weibull
    from life2_tui.jobs.campaign import CampaignJob
    from life2_tui.jobs.file_counts import CountCache

    command.refuse_expanded(sys.argv)
    chosen, rates = command.parse_files(files, parked or [], event or [])
    edges = command.parse_numbers(wind_edges, "--wind-edges")
    job = CampaignJob(
        chosen.roles,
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
            "reading": reading,
        },
        None if no_cache else CountCache(context.obj / "cache"),
        (event_start, event_end),
        tuple(chosen.caveats),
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
