"""An answer that names several load files, and how they are to be read."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis.browsing.runs import typical_first
from life2_tui.base.errors import passing_over_bad_input
from life2_tui.dialogue.places import as_path, split_names
from life2_tui.dialogue.talk import Talk
from life2_tui.files.findings import Doubt, DoubtError
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import first_readable, open_file
from life2_tui.files.options import ReadOptions
from life2_tui.files.runs import FoundRuns, find_runs
from life2_tui.files.text import file_size
from life2_tui.menus.common.reading_questions import OPTIONS_HELP, settled
from life2_tui.menus.common.series_questions import FILE_HELP

FILES_HELP = (
    f"Names, folders or patterns such as runs/*.outb, with blanks between them. {FILE_HELP} "
    f"{OPTIONS_HELP} They hold for all these files."
)


class NamedRuns(NamedTuple):
    """The `names` of an answer, the runs that they stand for, and the reading options."""

    names: list[Path]
    files: FoundRuns
    options: ReadOptions


def named_runs(
    talk: Talk,
    answer: str,
    options: ReadOptions,
    find: Callable[[Sequence[Path], Path], FoundRuns] = find_runs,
    listed: bool = True,
) -> NamedRuns:
    """Parse an answer. Unless the runs are `listed` with it, a job must note those it reads."""
    text, flags = talk.context.places.split(answer)
    options, folder, whole = options.adding_flags(flags), talk.context.places.folder, as_path(text)
    names = [whole] if " " in text and (folder / whole).exists() else split_names(text)
    files = talk.run("Finding the files", object(), lambda _: find(names, folder))
    for path in files.paths:
        file_size(path.absolute())
    talk.list_inputs([folder / name for name in names], files.paths if listed else [])
    return NamedRuns(names, files, options)


def settle_opening(
    talk: Talk, paths: Sequence[Path], options: ReadOptions
) -> tuple[LoadFile, ReadOptions]:
    """The first file that opens, and the options with which its doubts are settled."""

    def read(options: ReadOptions) -> tuple[LoadFile, list[Doubt]]:
        file = first_readable(paths, options)
        return file, file.findings.doubts

    return settled(talk, ("opening", talk.inputs, paths[0]), read, options)


def settle_typical(talk: Talk, runs: NamedRuns) -> tuple[LoadFile, ReadOptions]:
    """`settle_opening`, for a file that is like most of `runs`, and no stray one among them."""
    paths, options = runs.files.paths, runs.options
    ordered = talk.run("Reading", (options, *paths), lambda _: typical_first(paths, options))
    return settle_opening(talk, ordered, options)


def settle_reading(
    talk: Talk, path: Path, names: Sequence[str], options: ReadOptions, needs_times: bool = True
) -> ReadOptions:
    """The doubts of one file stand for those of all. Its faults are left to the count."""

    def read(options: ReadOptions) -> tuple[bool, list[Doubt]]:
        file, doubts = open_file(path, options), list[Doubt]()
        with passing_over_bad_input():
            try:
                channels, doubts = file.read_with_doubts(names, skip_gaps=True)
            except DoubtError as error:
                return True, [error.doubt._replace(text=f"{error}.")]
            if needs_times and channels[0].time is None and not doubts:
                text = f"{path.name} has no times, and a campaign needs the duration of each file."
                doubts = [Doubt("sample_rate", text)]
        return True, doubts

    return settled(talk, ("reading", talk.inputs, path, *names), read, options)[1]
