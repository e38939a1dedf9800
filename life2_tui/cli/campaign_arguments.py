"""`life2 campaign`: its arguments as a job, and its result on standard output."""

import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from life2_tui.analysis.campaign_checks import require_weight
from life2_tui.analysis.campaign_files import CampaignFiles
from life2_tui.analysis.campaigns import count_campaign
from life2_tui.cli.messages import print_report, tell, tell_caveats
from life2_tui.dialogue.operator import Scene, Watch
from life2_tui.engine.campaign import Load, Role
from life2_tui.engine.coverage import NO_PARKED_DATA
from life2_tui.engine.errors import InputError
from life2_tui.engine.values import require_positive
from life2_tui.files.numbers import to_number
from life2_tui.files.runs import find_runs
from life2_tui.jobs.campaign import CampaignJob
from life2_tui.jobs.pools import WorkersLost
from life2_tui.jobs.task import Task
from life2_tui.reports.campaign_exports import EXPORT_SUFFIXES, campaign_json, export_campaign
from life2_tui.reports.campaigns import campaign_report, file_grid
from life2_tui.reports.model import Note, Report
from life2_tui.ui.plain import PlainOperator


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
    found: dict[str, dict[str, float]] = {}
    for text in goodman:
        name, numbers = _split(text, "--goodman", "NAME:ULTIMATE[,MEAN]")
        if len(numbers) > 2:
            raise InputError(f'--goodman takes NAME:ULTIMATE[,MEAN], not "{text}"')
        correction = dict(zip(("ultimate", "fixed_mean"), numbers, strict=False))
        if found.setdefault(name, correction) != correction:
            raise InputError(f'--goodman gives two corrections for "{name}"')
    return found


def parse_loads(channels: Sequence[str], goodman: Sequence[str]) -> list[Load]:
    corrections, loads = _corrections(goodman), []
    for name, slopes in (_split(text, "--channel", "NAME:SLOPE") for text in channels):
        require_positive(slope=min(slopes))
        correction = corrections.get(name, {})
        loads.append(Load(name=name, terms=[(name, 1.0)], slopes=slopes, **correction))
    for name in corrections.keys() - {load.name for load in loads}:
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
    for role, own in patterns.items():
        # A pattern in quotes has not been through a shell, so its ~ is still there.
        files.add(find_runs(map(os.path.expanduser, own)), role)
    return files, rates


class _Signalled(BaseException):
    def __init__(self, number: int) -> None:
        self.number = number


@contextmanager
def _ended_by_signals() -> Iterator[None]:
    """Ctrl+C, or the SIGTERM of a batch system, must stop the workers and keep what they did."""

    def stop(number: int, _: object) -> None:
        raise _Signalled(number)

    wanted = [signal.SIGINT, signal.SIGTERM]
    if threading.current_thread() is not threading.main_thread():
        wanted = []
    before = {number: signal.signal(number, stop) for number in wanted}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def run_campaign(
    job: CampaignJob,
    years: float,
    cycles: float,
    *,
    processes: int,
    scheduler: str | None,
    skip_bad: bool,
    export: Path | None,
    as_json: bool,
) -> int:
    if export is not None and export.suffix.lower() not in EXPORT_SUFFIXES:
        raise InputError(f"--export: the name must end in {' or '.join(EXPORT_SUFFIXES)}")
    console = PlainOperator()
    kept = " The files that were finished are kept for the next run." if job.cache else ""
    task = Task(lambda control: count_campaign(job, years, cycles, control, processes, scheduler))
    try:
        with _ended_by_signals():
            console.watch(Watch(Scene((), (), ()), "Counting", task))
        counted = task.future.result()
    except WorkersLost as error:
        raise InputError(f"{error}.{kept}") from None
    except _Signalled as ended:
        tell(f"The count was stopped.{kept}")
        return 128 + ended.number
    finally:
        task.cancel(patience=5)
    outcome = counted.outcome
    if not outcome.campaign.records or (outcome.failures and not skip_bad):
        for failure in outcome.failures:
            console.show(Note(failure, "error"))
        if outcome.campaign.records:
            kept = " The others are counted and kept." if job.cache else ""
            print(
                f"{len(outcome.failures)} file(s) are bad.{kept} --skip-bad goes on without them.",
                file=sys.stderr,
            )
        return 1
    # A campaign of production files alone is ordinary, so its note is left to the report.
    assumed = [caveat for caveat in counted.caveats if caveat.topic == NO_PARKED_DATA]
    tell(*(f"Warning: {text}" for text in task.control.warnings))
    tell_caveats(caveat for caveat in counted.caveats if caveat not in assumed)
    require_weight(outcome.campaign)
    if export is not None:
        export_campaign(export, counted)
    if as_json:
        print(campaign_json(counted))
    else:
        report, campaign = campaign_report(counted), counted.campaign
        grids = [*report.blocks, *(file_grid(campaign, load) for load in range(len(job.loads)))]
        # A report that goes to a file must not lose its caveats on the way.
        caveats = assumed if sys.stdout.isatty() else counted.caveats
        print_report(Report(report.title, report.headline, grids, caveats))
    return 0
