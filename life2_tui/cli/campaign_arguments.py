"""`life2 campaign`: its arguments as an analysis, and its result on standard output."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from life2_tui.analysis import Analysis, AnalysisResult, BadFiles, Load
from life2_tui.analysis.runner import Runner
from life2_tui.analysis.spec.campaign import CampaignFiles
from life2_tui.analysis.spec.keys import KeyFault
from life2_tui.analysis.spec.model import Role
from life2_tui.analysis.weights.joining import ACROSS_FILES
from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import InputError
from life2_tui.base.values import require_positive
from life2_tui.cli.messages import print_report, tell_caveats
from life2_tui.cli.running import Where, require_no_input, require_suffix, watched
from life2_tui.engine.climate.coverage import NO_PARKED_DATA
from life2_tui.files.numbers import to_number
from life2_tui.files.runs import find_runs
from life2_tui.reports.analysis.campaigns import (
    EXPORT_SUFFIXES,
    campaign_json,
    campaign_report,
    export_campaign,
    file_grid,
)
from life2_tui.reports.analysis.known import keep_campaign
from life2_tui.reports.render.model import Report
from life2_tui.workspace.workspace import Workspace

NO_EVENT_FILES = Caveat.warning(
    "There are no event files, so their start and end have no effect.", "event window"
)
# The keys of an analysis whose options have other names.
_OPTIONS = {
    "design_life": "--years",
    "mean": "--mean-wind",
    "edges": "--wind-edges",
    "events_per_year": "--event",
    "ultimate": "--goodman",
    "fixed_mean": "--goodman",
    "slopes": "--channel",
}


def parse_numbers(text: str, option: str) -> list[float]:
    values = [to_number(word, ".") for word in text.split(",")]
    if None in values:
        raise InputError(f'{option}: "{text}" is not a list of numbers such as 3,10,15')
    return [value for value in values if value is not None]


def _split(text: str, option: str, form: str) -> tuple[str, list[float]]:
    name, _, numbers = text.rpartition(":")
    if not name:
        raise InputError(f'{option} takes {form}, not "{text}"')
    return name, parse_numbers(numbers, option)


def _corrections(goodman: Sequence[str]) -> dict[str, dict[str, float]]:
    corrections: dict[str, dict[str, float]] = {}
    for text in goodman:
        name, numbers = _split(text, "--goodman", "NAME:ULTIMATE[,MEAN]")
        if len(numbers) > 2:
            raise InputError(f'--goodman takes NAME:ULTIMATE[,MEAN], not "{text}"')
        correction = dict(zip(("ultimate", "fixed_mean"), numbers, strict=False))
        if corrections.setdefault(name, correction) != correction:
            raise InputError(f'--goodman gives two corrections for "{name}"')
    return corrections


def parse_loads(channels: Sequence[str], goodman: Sequence[str], cycles: float) -> list[Load]:
    corrections, loads = _corrections(goodman), []
    for name, slopes in (_split(text, "--channel", "NAME:SLOPE") for text in channels):
        require_positive(slope=min(slopes))
        correction = corrections.get(name, {})
        loads.append(Load(channel=name, slopes=slopes, equivalent_cycles=cycles, **correction))
    for name in corrections.keys() - {load.channel for load in loads}:
        raise InputError(f'--goodman names "{name}", which no --channel does')
    return loads


def refuse_expanded(words: Sequence[str]) -> None:
    """A shell turns --parked idle*.outb into one parked file, followed by production files."""
    for option, _, following in zip(words, words[1:], words[2:], strict=False):
        if option == "--parked" and not following.startswith("-"):
            raise InputError(
                f'--parked takes one name, but "{following}" follows it. Put a pattern in quotes, '
                "and the production files before the options"
            )


def parse_files(
    production: Sequence[str], parked: Sequence[str], events: Sequence[str]
) -> tuple[CampaignFiles, dict[str, float]]:
    """The role of each file, and the events a year."""
    patterns = {Role("production"): list(production), Role("parked"): list(parked)}
    rates = dict[str, float]()
    for text in events:
        name, rate, pattern = [*text.split(":", 2), "", ""][:3]
        number = to_number(rate, ".")
        if not name or not pattern or number is None or rates.setdefault(name, number) != number:
            raise InputError(
                f'--event takes NAME:PER_YEAR:FILES, with one rate a name, not "{text}"'
            )
        patterns.setdefault(Role("event", name), []).append(pattern)
    files = CampaignFiles()
    for role, names in patterns.items():
        # A pattern in quotes has not been through a shell, so its ~ is still there.
        files.add(names, find_runs(map(os.path.expanduser, names)), role)
    return files, rates


@contextmanager
def without_keys() -> Iterator[None]:
    """A campaign has options, so its messages leave out the tables of an analysis file."""
    try:
        yield
    except KeyFault as fault:
        name = next((key for key in reversed(fault.key) if isinstance(key, str)), "")
        named = name and name not in ("case", "channel", "files", "operation")
        option = _OPTIONS.get(name, f"--{name.replace('_', '-')}")
        raise InputError(f"{option}: {fault.cause}" if named else fault.cause) from None


def _keep(result: AnalysisResult, where: Where, save: Path | None) -> None:
    if save is not None:
        result.analysis.save(save)
    elif where.cache:
        with suppress(OSError):  # the count has warned of a workspace that cannot be written
            keep_campaign(Workspace(where.workspace), result)


def run_campaign(
    analysis: Analysis,
    of_files: Sequence[Caveat],
    where: Where,
    export: Path | None,
    save: Path | None,
    as_json: bool,
) -> None:
    require_suffix("--export", export, EXPORT_SUFFIXES)
    require_suffix("--save", save, (".toml",))
    if save is not None and save.exists():
        raise InputError(f"--save: {save} exists, and is left as it is")

    def count(runner: Runner) -> AnalysisResult:
        require_no_input([plan := runner.plan(analysis)], [export])
        result = runner.count(plan).with_caveats(of_files)
        if result.count.failures and not analysis.skip_bad:
            raise BadFiles(result.count.failures, len(result.runs))
        return result

    result = watched(where, count)
    _keep(result, where, save)
    # A campaign of production files alone is ordinary, so its note is left to the report.
    assumed = [c for c in result.caveats if c.topic in (NO_PARKED_DATA, ACROSS_FILES)]
    tell_caveats(caveat for caveat in result.caveats if caveat not in assumed)
    if export is not None:
        export_campaign(export, result)
    if as_json:
        print(campaign_json(result))
    else:
        report = campaign_report(result)
        grids = [*report.blocks, *map(file_grid, result.loads.values())]
        # A report that goes to a file must not lose its caveats on the way.
        caveats = assumed if sys.stdout.isatty() else result.caveats
        print_report(Report(report.title, report.headline, grids, caveats))
