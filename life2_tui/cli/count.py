"""`life2 count`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from life2_tui.cli.messages import tell_caveats
from life2_tui.cli.options import (
    EndOption,
    JsonOption,
    ResidueChoice,
    ResidueOption,
    SkipGapsOption,
    StartOption,
    ThresholdOption,
    with_reading_options,
)

if TYPE_CHECKING:
    from life2_tui.files.options import ReadOptions


@with_reading_options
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
    residue: ResidueOption = ResidueChoice.half,
    threshold: ThresholdOption = 0.0,
    start: StartOption = None,
    end: EndOption = None,
    skip_gaps: SkipGapsOption = False,
    as_json: JsonOption = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Rainflow count one channel and give its damage-equivalent range."""
    from life2_tui.analysis.signals.series import ONE_CYCLE, count_channel
    from life2_tui.base.values import require_positive
    from life2_tui.files.loads import open_file
    from life2_tui.reports.render.caveats import caveat_fields

    series = open_file(file, reading).read([channel], skip_gaps)[0].between(start, end)
    cycles = count_channel(series, threshold, residue.value, slope=slope).cycles
    if equivalent_cycles is None and not series.duration:
        cycles = cycles.with_caveats([ONE_CYCLE])
    tell_caveats(cycles.caveats)
    reference = (series.duration or 1.0) if equivalent_cycles is None else equivalent_cycles
    require_positive(equivalent_cycles=reference)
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
        print(json.dumps({**result, "caveats": caveat_fields(cycles.caveats)}))
        return
    for name, value in result.items():
        if value not in (None, ""):
            text = f"{value:.7g}" if isinstance(value, float) else repr(value).strip("'")
            print(f"{name.replace('_', ' '):<18} {text}")
