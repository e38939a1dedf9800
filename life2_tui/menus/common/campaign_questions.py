"""The questions of a campaign, up to its count."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from life2_tui.analysis.campaign_checks import SLOPES, require_weight
from life2_tui.analysis.campaign_files import CampaignFiles
from life2_tui.analysis.campaigns import CampaignResult, count_campaign, first_readable
from life2_tui.analysis.inputs import campaign_changes
from life2_tui.analysis.series import combination_name
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.places import as_path, split_names
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.campaign import Load, Role, Usage
from life2_tui.engine.errors import InputError, passing_over_bad_input
from life2_tui.engine.units import require_speed
from life2_tui.files.findings import Doubt, DoubtError
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_file
from life2_tui.files.options import ReadOptions
from life2_tui.files.runs import FoundRuns, find_runs
from life2_tui.jobs.campaign import CampaignJob
from life2_tui.jobs.file_counts import CountCache
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.reading_questions import OPTIONS_HELP, settled
from life2_tui.menus.common.series_questions import FILE_HELP, ask_channel_name, ask_terms
from life2_tui.menus.common.usual_questions import (
    TITLE_LENGTH,
    ask_availability,
    ask_design_life,
    ask_running,
)
from life2_tui.reports.campaigns import campaign_report
from life2_tui.reports.changes import change_caveats
from life2_tui.workspace import kinds

_LAST = "campaign"  # in the context's memory
_FILES_HELP = (
    f"Names, folders or patterns such as runs/*.outb, with blanks between them. {FILE_HELP} "
    f"{OPTIONS_HELP} They hold for all files of the campaign."
)
_WEIGHT_HELP = (
    "Between cut-in and cut-out the turbine produces for the available share of the time and is "
    "parked for the rest. Outside them it is always parked."
)


def last_campaign(talk: Talk) -> CampaignResult:
    if _LAST not in talk.context.memory:
        raise InputError("no campaign has been counted since the program was started")
    counted: CampaignResult = talk.context.memory[_LAST]
    return replace(counted, outdated=change_caveats(campaign_changes(counted, talk.workspace)))


def remember(talk: Talk, counted: CampaignResult) -> None:
    talk.context.memory[_LAST] = counted


def _ask_files(talk: Talk, files: CampaignFiles, role: Role, prompt: str, optional: bool) -> None:
    def parse(answer: str) -> tuple[FoundRuns, ReadOptions]:
        text, flags = talk.context.places.split(answer)
        options = files.reading.adding_flags(flags)
        if optional and text.lower() == "none":
            return FoundRuns([], ()), options
        folder = talk.context.places.folder
        whole = folder / as_path(text)
        patterns = (
            [whole] if " " in text and whole.exists() else [folder / p for p in split_names(text)]
        )
        found = talk.run("Finding the files", object(), lambda _: find_runs(patterns))
        for path in found.paths:
            talk.context.places.find(str(path.absolute()))
        talk.list_inputs(patterns, found.paths)
        return found, options

    default = "none" if optional else None
    found, files.reading = talk.ask(
        q.Question(f"campaign.{role.state}", prompt, parse, _FILES_HELP, default, form="input")
    )
    talk.tell(files.add(found, role))
    if found.paths:
        talk.say(f"{len(found.paths):,} file(s).")


def _ask_events(talk: Talk, files: CampaignFiles) -> dict[str, float]:
    rates: dict[str, float] = {}
    help = "Each file of a class is one start, stop or other event. Their cycles are averaged."
    while talk.ask(
        q.yes_no(
            "campaign.events",
            f"Is there a{' further' if rates else ''} class of discrete events?(Y or N)",
            help,
            False,
        )
    ):
        name = talk.ask(
            q.text("event.name", "Enter the name of this class of events.", help, TITLE_LENGTH)
        )
        if name.casefold() in map(str.casefold, rates):
            raise InputError(f'there is already a class "{name}"')
        _ask_files(talk, files, Role("event", name), "Enter its files.", optional=False)
        rates[name] = talk.ask(
            q.number("operation.events", "Enter its events a year.", help, q.NOT_NEGATIVE)
        )
    return rates


def open_first(talk: Talk, paths: list[Path], options: ReadOptions) -> LoadFile:
    return talk.run("Reading", ("first", options, *paths), lambda _: first_readable(paths, options))


def _settle_opening(talk: Talk, files: CampaignFiles) -> LoadFile:
    paths = list(files.roles)

    def read(options: ReadOptions) -> tuple[LoadFile, list[Doubt]]:
        file = first_readable(paths, options)
        return file, file.found.doubts

    file, files.reading = settled(talk, ("opening", talk.inputs), read, files.reading)
    return file


def _settle_reading(talk: Talk, files: CampaignFiles, path: Path, names: list[str]) -> None:
    """The doubts of one file stand for those of all. Its faults are left to the count."""

    def read(options: ReadOptions) -> tuple[bool, list[Doubt]]:
        file, doubts = open_file(path, options), list[Doubt]()
        with passing_over_bad_input():
            try:
                channels, doubts = file.read_with_doubts(names, skip_gaps=True)
            except DoubtError as error:
                return True, [error.doubt._replace(text=f"{error}.")]
            if channels[0].time is None and not doubts:
                text = f"{path.name} has no times, and a campaign needs the duration of each file."
                doubts = [Doubt("sample_rate", text)]
        return True, doubts

    files.reading = settled(talk, ("reading", talk.inputs, *names), read, files.reading)[1]


def _ask_load(talk: Talk, file: LoadFile) -> Load:
    name = ask_channel_name(talk, file, "series.channel", "Enter the name of a load channel.")
    terms = ask_terms(talk, file, name)
    help = "The exponent m of the S-n curve: 3 to 5 for welded steel, 9 to 14 for glass fibre."
    slopes = talk.ask(
        q.numbers(
            "campaign.slopes",
            "Enter one or more slopes.",
            help,
            q.Bounds(least=SLOPES[0], most=SLOPES[1]),
            "",
            (4, 10),
        )
    )
    help = (
        "Goodman's rule corrects each range L to a fixed mean: L·(Lult − |fixed|)/(Lult − |mean|)."
    )
    unit, fixed = "" if terms else file.find(name).unit, 0.0
    ultimate = talk.ask(
        q.optional_number(
            "campaign.ultimate",
            "Enter the ultimate load.",
            help,
            q.POSITIVE,
            unit,
            "no Goodman correction",
        )
    )
    if ultimate is not None:
        fixed = talk.ask(
            q.number(
                "campaign.fixed_mean",
                "Enter the fixed mean load.",
                help,
                q.Bounds(above=-ultimate, below=ultimate),
                unit,
                0,
            )
        )
    if terms:
        name = combination_name(terms)
    return Load(
        name=name, terms=terms or [(name, 1.0)], slopes=slopes, ultimate=ultimate, fixed_mean=fixed
    )


def _ask_usage(talk: Talk, unit: str, rates: dict[str, float]) -> Usage:
    help = (
        "A file goes into the bin (lower, upper] that holds its mean wind speed. Runs at 4, 6, 8 "
        "and 10 m/s take the edges 3 5 7 9 11. The result lists every file's wind."
    )
    edges = talk.ask(
        q.numbers(
            "campaign.edges",
            "Enter the edges of the wind bins.",
            help,
            q.NOT_NEGATIVE,
            unit,
            (),
            lambda edges: Usage(edges=edges),
        )
    )
    cut_in, cut_out = ask_running(talk, _WEIGHT_HELP, unit, (edges[0], edges[-1]))
    availability = ask_availability(talk, _WEIGHT_HELP)
    return Usage(
        edges=edges,
        cut_in=cut_in,
        cut_out=cut_out,
        availability=availability,
        events_per_year=rates,
    )


def _ask_window(talk: Talk, id: str, of: str) -> tuple[float | None, float | None]:
    help = "In each file's own time. A later start leaves out the start-up transient."
    prompt = f"Enter the start time{of}."
    start = talk.ask(q.optional_number(f"{id}start", prompt, help, q.ANY, "s", "the first sample"))
    prompt, later = f"Enter the end time{of}.", q.Bounds(above=start)
    return start, talk.ask(
        q.optional_number(f"{id}end", prompt, help, later, "s", "the last sample")
    )


def _ask_options(talk: Talk) -> dict[str, Any]:
    start, end = _ask_window(talk, "campaign.", "")
    help = (
        "The samples on both sides of a gap are joined. With N, a file with a gap is reported as "
        "bad."
    )
    skip = talk.ask(q.yes_no("series.skip_gaps", "Skip missing samples?(Y or N)", help, False))
    return {
        "start": start,
        "end": end,
        "skip_gaps": skip,
        "residue": talk.workspace.settings.residue,
    }


def ask_and_count(talk: Talk) -> CampaignResult:
    loaded = DataSetMenu(kinds.WIND).loaded(talk)
    talk.say(f"The wind is {loaded.title}.")
    files = CampaignFiles()
    _ask_files(
        talk, files, Role("production"), "Enter the files of power production.", optional=False
    )
    file = _settle_opening(talk, files)
    _ask_files(talk, files, Role("parked"), "Enter the files of the parked turbine.", optional=True)
    rates = _ask_events(talk, files)
    loads = [_ask_load(talk, file)]
    while talk.ask(
        q.yes_no(
            "campaign.another",
            "Is another load to be counted?(Y or N)",
            "All are counted in one pass.",
            False,
        )
    ):
        loads.append(_ask_load(talk, file))
    likely = next(
        (
            file.unique_name(c)
            for c in file.channels
            if c.name.lower().startswith(("wind", "wsp", "spd"))
        ),
        None,
    )
    wind_channel = ask_channel_name(
        talk, file, "campaign.wind", "Enter the name of the wind speed channel.", likely
    )
    require_speed(wind_channel, file.find(wind_channel).unit, loaded.content.unit)
    _settle_reading(
        talk, files, file.path, [*(n for load in loads for n, _ in load.terms), wind_channel]
    )
    usage = _ask_usage(talk, loaded.content.unit, rates)
    options = _ask_options(talk) | {"reading": files.reading}
    window = _ask_window(talk, "campaign.event_", " in the event files") if rates else (None, None)
    help = (
        "The lifetime equivalent range is (Σ n·range^m / Neq)^(1/m) over all cycles of this life."
    )
    years = ask_design_life(talk, help)
    cycles = talk.ask(
        q.number(
            "campaign.cycles", "Enter the equivalent number of cycles.", help, q.POSITIVE, "", 1e7
        )
    )

    cache = CountCache(talk.workspace.root / "cache")
    job = CampaignJob(
        files.roles,
        loads,
        wind_channel,
        loaded.content,
        usage,
        options,
        cache,
        window,
        tuple(files.caveats),
    )
    key = (
        tuple(files.roles.items()),
        tuple(loads),
        wind_channel,
        usage,
        repr(options),
        window,
        talk.inputs,
    )
    work = partial(count_campaign, job, years, cycles)
    counted = talk.run("Counting the campaign", (key, years, cycles), work)
    outcome = counted.outcome
    if not outcome.campaign.records:
        raise Redo(
            "campaign.production", f"no file could be counted. The first: {outcome.failures[0]}"
        )
    if outcome.failures:
        talk.warn(*outcome.failures)
        help = "N returns to the files. Those that were counted will not be counted again."
        if not talk.ask(
            q.yes_no(
                "campaign.skip",
                f"Go on without these {len(outcome.failures)} file(s)?(Y or N)",
                help,
            )
        ):
            raise Redo("campaign.production", "mend the files or leave them out, then go on")
    try:
        require_weight(outcome.campaign)
    except InputError as error:
        raise Redo("campaign.edges", str(error)) from None
    talk.present(campaign_report(counted))
    return counted
