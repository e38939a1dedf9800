"""What `life2 run` and `life2 compare` work out besides the result, and how they print it."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis import Analysis, AnalysisResult
from life2_tui.analysis.five_modules.from_analysis import part_data
from life2_tui.analysis.runner import Runner
from life2_tui.analysis.studies.variables import NoSolution, find_variable, solve_for, vary_over
from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import InputError
from life2_tui.charts.model import Plot
from life2_tui.cli.campaign_arguments import parse_numbers
from life2_tui.cli.messages import print_report, tell_caveats
from life2_tui.cli.running import require_no_input, require_suffix
from life2_tui.reports.analysis.exports import SUFFIXES, Studied, export_analysis
from life2_tui.reports.analysis.fields import json_text
from life2_tui.reports.analysis.known import keep_result
from life2_tui.reports.analysis.plots import point_plot
from life2_tui.reports.analysis.sections import analysis_report
from life2_tui.reports.analysis.tables import loaded_sentence
from life2_tui.reports.render.model import Report
from life2_tui.ui.plain import PlainOperator


class Wanted(NamedTuple):
    """The options of `life2 run` that take further work."""

    solve: str | None
    vary: tuple[str, list[float]] | None
    load_part: str | None
    files: list[Path]


def parse_vary(text: str | None) -> tuple[str, list[float]] | None:
    if text is None:
        return None
    name, _, values = text.rpartition("=")
    if not name:
        raise InputError(
            f'--vary takes an input and its values, as "Weld.wall=30,40", not "{text}"'
        )
    return name, parse_numbers(values, "--vary")


def targets(report: Path | None, export: Path | None) -> list[Path]:
    require_suffix("--report", report, SUFFIXES)
    require_suffix("--export", export, SUFFIXES)
    return [path for path in (report, export) if path is not None]


class Done(NamedTuple):
    """`messages` tells what was loaded. A solution that does not exist leaves the rest standing."""

    studied: Studied
    messages: list[str]
    unsolved: NoSolution | None


def study(runner: Runner, analysis: Analysis, wanted: Wanted) -> Done:
    plan = runner.plan(analysis)
    for name in filter(None, (wanted.solve, wanted.vary and wanted.vary[0])):
        find_variable(plan, name)
    part = wanted.load_part and plan.part_named(wanted.load_part)
    require_no_input([plan], wanted.files)
    result, solution, unsolved, messages = runner.count(plan), None, None, []
    if runner.cache and analysis.source:
        keep_result(runner.workspace, result, analysis.source, analysis.text)
    try:
        solution = solve_for(runner, result, wanted.solve) if wanted.solve else None
    except NoSolution as error:
        unsolved = error
    variation = vary_over(runner, result, *wanted.vary) if wanted.vary else None
    studied = Studied(result, solution, variation)
    for path in wanted.files:
        export_analysis(path, studied, runner.control)
    if part:
        data = part_data(result, part, runner.workspace, runner.control)
        data.load_into(runner.workspace)
        messages.append(loaded_sentence(result.parts[part], data.life))
    return Done(studied, messages, unsolved)


def results(
    runner: Runner, analyses: Sequence[Analysis], files: list[Path]
) -> list[AnalysisResult]:
    """Of analyses that are to be compared, with the comparison written to `files`."""
    plans = [runner.plan(analysis) for analysis in analyses]
    require_no_input(plans, files)
    return [runner.count(plan) for plan in plans]


def print_json(text: str, caveats: Iterable[Caveat]) -> None:
    tell_caveats(caveat for caveat in caveats if caveat.level != "note")
    print(text)


def show(report: Report, plots: Sequence[Plot] = ()) -> None:
    """A report has its caveats within it, wherever it goes. Plots are drawn only on a terminal."""
    print_report(report)
    for plot in plots if sys.stdout.isatty() else ():
        print()
        PlainOperator().show(plot)


def show_analysis(studied: Studied, as_json: bool, details: bool) -> None:
    result = studied.result
    if as_json:
        later = (caveat for report, _ in studied.studies for caveat in report.caveats)
        print_json(json_text(studied.fields), (*result.caveats, *later))
        return
    several = [part for part in result.parts.values() if part.has_points]
    show(analysis_report(result, details), [*map(point_plot, several)] if details else [])
    for report, plot in studied.studies:
        print()
        show(report, [plot] if plot else [])
