"""`life2 campaign`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from life2_tui.cli.options import (
    EndOption,
    ExportOption,
    JsonOption,
    NoCacheOption,
    ProcessesOption,
    ResidueChoice,
    ResidueOption,
    SchedulerOption,
    SkipBadOption,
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
    residue: ResidueOption = ResidueChoice.half,
    threshold: ThresholdOption = 0.0,
    start: StartOption = None,
    end: EndOption = None,
    event_start: Annotated[float | None, typer.Option(help="--start, for event files.")] = None,
    event_end: Annotated[float | None, typer.Option(help="--end, for event files.")] = None,
    skip_gaps: SkipGapsOption = False,
    skip_bad: SkipBadOption = False,
    no_cache: NoCacheOption = False,
    processes: ProcessesOption = None,
    scheduler: SchedulerOption = None,
    export: ExportOption = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it as an analysis, for life2 run.")
    ] = None,
    as_json: JsonOption = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Lifetime equivalent loads from many files. Speeds are in the wind channel's unit."""
    from life2_tui.analysis import Analysis, Counting, Running, Site
    from life2_tui.cli import campaign_arguments as command
    from life2_tui.cli.running import Where

    command.refuse_expanded(sys.argv)
    chosen, rates = command.parse_files(files, parked or [], event or [])
    edges = command.parse_numbers(wind_edges, "--wind-edges")
    with command.without_keys():
        analysis = Analysis(
            design_life=years,
            wind=Site(mean=mean_wind, shape=shape, unit="", channel=wind_channel, edges=edges),
            operation=Running(cut_in=cut_in, cut_out=cut_out, availability=availability),
            counting=Counting(
                residue=residue.value, threshold=threshold or None, skip_gaps=skip_gaps or None
            ),
            reading=reading.keywords,
            cases=chosen.cases(rates, (start, end), (event_start, event_end)),
            loads=command.parse_loads(channel, goodman or [], equivalent_cycles),
            skip_bad=skip_bad,
        )
        if (event_start, event_end) != (None, None) and not rates:
            chosen.caveats.append(command.NO_EVENT_FILES)
        where = Where(context.obj, not no_cache, True, processes, scheduler)
        command.run_campaign(analysis, chosen.caveats, where, export, save, as_json)
