"""`life2 compare`."""

from pathlib import Path
from typing import Annotated

import typer

from life2_tui.cli.options import (
    ExportOption,
    JsonOption,
    NoCacheOption,
    ProcessesOption,
    ReportOption,
    SchedulerOption,
    SkipBadOption,
)


def compare(
    context: typer.Context,
    base: Annotated[Path, typer.Argument(help="The analysis that is the baseline.")],
    others: Annotated[list[Path], typer.Argument(help="The analyses to set beside it.")],
    as_json: JsonOption = False,
    report: ReportOption = None,
    export: ExportOption = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the ratios as PNG, SVG or PDF.")
    ] = None,
    skip_bad: SkipBadOption = False,
    no_cache: NoCacheOption = False,
    processes: ProcessesOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Ratios of equivalent loads and of damage to those of a baseline."""
    from life2_tui import analysis
    from life2_tui.charts.hardcopy import PICTURE_SUFFIXES, numbers_path, save_hard_copy
    from life2_tui.cli import analysis_output as output
    from life2_tui.cli.running import Where, require_suffix, watched
    from life2_tui.reports.analysis.exports import export_comparison
    from life2_tui.reports.analysis.fields import json_text
    from life2_tui.reports.analysis.studies import (
        comparison_chart,
        comparison_fields,
        comparison_report,
    )

    require_suffix("--plot", plot, PICTURE_SUFFIXES)
    targets = output.targets(report, export)
    written = [*targets, plot, numbers_path(plot)] if plot else targets
    analyses = [analysis.Analysis.from_file(path) for path in (base, *others)]
    where = Where(context.obj, not no_cache, skip_bad, processes, scheduler)
    comparison = analysis.compare(
        *watched(where, lambda runner: output.results(runner, analyses, written))
    )
    for path in targets:
        export_comparison(path, comparison)
    if plot is not None:
        save_hard_copy(comparison_chart(comparison), plot, 6.5, 4)
    if as_json:
        output.print_json(json_text(comparison_fields(comparison)), comparison.caveats)
    else:
        output.show(comparison_report(comparison), [comparison_chart(comparison)])
