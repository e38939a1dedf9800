"""The questions that give an analysis an operating history."""

from typing import Any

from life2_tui.analysis import Analysis, History
from life2_tui.analysis.browsing.known_channels import likely_wind
from life2_tui.analysis.plan.records import dated_samples, history_files
from life2_tui.analysis.results.campaigns import first_readable
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.files.findings import Doubt
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_file
from life2_tui.files.names import way_to
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.menus.analyses import values as v
from life2_tui.menus.analyses.part_questions import ask_channel
from life2_tui.menus.common.load_files import FILES_HELP, NamedRuns, named_runs, settle_opening
from life2_tui.menus.common.reading_questions import settled

RUNNING_HELP = (
    "It is above 0 while the turbine produces, as the power is. It also counts the starts and "
    "stops. Without it the cut-in, the cut-out and the availability apply."
)
SERVICE_HELP = "The time from then to the first record is filled, as a gap is."


def first_history_file(talk: Talk, history: History, analysis: Analysis) -> LoadFile:
    def work(_: object) -> LoadFile:
        paths = history_files(history, analysis.folder).paths
        return first_readable(paths, NO_OPTIONS.adding(**history.reading))

    return talk.run("Reading", "first history file", work)


def ask_history(talk: Talk, analysis: Analysis) -> dict[str, Any]:
    """The keys of [history]."""

    def parse(text: str) -> NamedRuns:
        return named_runs(talk, text, NO_OPTIONS)

    prompt = "Enter the files with the ten-minute records of SCADA or a mast."
    runs = talk.ask(q.Question("history.files", prompt, parse, FILES_HELP, form="input"))
    file, options = settle_opening(talk, runs.found.paths, runs.options)
    prompt, help = "Enter the channel of the mean wind.", "It should be the free wind at the hub."
    channel = ask_channel(talk, file, "history.channel", prompt, help, likely_wind(file))

    def read(options: ReadOptions) -> tuple[bool, list[Doubt]]:
        own = open_file(file.path, options)
        return True, dated_samples(own, [own.find(channel)]).found.doubts

    _, options = settled(talk, ("history", talk.inputs, file.path, channel), read, options)
    prompt = "Enter the channel that shows production, such as the power."
    running = ask_channel(talk, file, "history.running", prompt, RUNNING_HELP, None, optional=True)

    def parse_date(text: str) -> object:
        return None if text.lower() == v.NONE else v.typed_date(text)

    prompt, hint = (
        "Enter the date on which service began.",
        "YYYY-MM-DD, or none for the first record",
    )
    date = talk.ask(
        q.Question("history.in_service", prompt, parse_date, SERVICE_HELP, v.NONE, hint)
    )
    folder = talk.context.places.folder
    return {
        "files": [way_to(folder / name, analysis.folder) for name in runs.names],
        "channel": channel,
        "running": running,
        "in_service": date,
        "reading": options.keywords or None,
    }
