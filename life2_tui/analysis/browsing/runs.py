"""The runs of a folder, each with its wind and duration, and what is odd about it."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis.browsing.known_channels import likely_wind
from life2_tui.analysis.results.caveats import SHORT_SHARE, usual_duration
from life2_tui.base.caveats import Caveats
from life2_tui.base.errors import explain, is_defect, passing_over_bad_input
from life2_tui.base.units import known_factor
from life2_tui.files.checksums import checksum
from life2_tui.files.loads import file_parts, open_file
from life2_tui.files.options import ReadOptions
from life2_tui.files.runs import MAX_FILES, FoundRuns, find_runs
from life2_tui.files.text import FileError
from life2_tui.workspace.workspace import DEFAULT_FOLDER

_DEPTH = 3  # of the folders below one that is opened
_SAMPLE = 9  # runs
_HIGHEST_WIND = 70.0  # m/s; the fifty-year gust of class I


def _folders(top: Path) -> Iterator[Path]:
    for name, below, _ in os.walk(top):
        is_deepest = len(Path(name).relative_to(top).parts) == _DEPTH
        wanted = (inner for inner in below if not inner.startswith(".") and inner != DEFAULT_FOLDER)
        below[:] = [] if is_deepest else sorted(wanted)
        yield Path(name)


def runs_within(names: Sequence[Path], folder: Path) -> FoundRuns:
    """`find_runs`, where a folder also stands for the folders within it."""
    paths: dict[Path, None] = {}
    caveats: Caveats = ()
    for name in names:
        by_folder = []
        for place in _folders(folder / name) if (folder / name).is_dir() else ():
            try:
                by_folder.append(find_runs([place]))
            except FileError:
                continue  # it has no load file
            if sum(len(runs.paths) for runs in by_folder) > MAX_FILES:
                raise FileError(name, f"it holds more than {MAX_FILES:,} files")
        for runs in by_folder or [find_runs([name], folder)]:
            paths |= dict.fromkeys(runs.paths)
            caveats += runs.caveats
    return FoundRuns(list(paths), caveats)


def typical_first(paths: Sequence[Path], options: ReadOptions) -> list[Path]:
    """`paths`, led by one with the channels that most of them have, as far as a sample shows."""
    alike: dict[tuple[str, ...], list[Path]] = {}
    for path in paths[:: -(-len(paths) // _SAMPLE)] if len(paths) > 2 else ():
        with passing_over_bad_input():
            names = tuple(channel.name for channel in open_file(path, options).channels)
            alike.setdefault(names, []).append(path)
    return list(dict.fromkeys([*max(alike.values(), key=len, default=[])[:1], *paths]))


class RunSurvey(NamedTuple):
    """The mean `wind` in m/s and the `duration` in s, where they are known.

    `faults` are those that the run has by itself. `content` is the same for copies of it.
    """

    wind: float | None = None
    duration: float | None = None
    channels: frozenset[str] = frozenset()
    content: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()


def _measured(path: Path, options: ReadOptions, wind: str | None) -> RunSurvey:
    file = open_file(path, options)
    wind, usual = wind or likely_wind(file), file.usual_channels()
    if not usual:
        raise FileError(path, "it has no channel of numbers")
    (channel,) = file.read([wind or file.unique_name(usual[0])], skip_gaps=True)
    faults = [caveat.text for caveat in channel.caveats if caveat.level != "note"]
    mean = None
    if wind and channel.values.size:
        mean = float(channel.values.mean()) * (known_factor(channel.unit, "m/s") or 1.0)
        if not 0 <= mean <= _HIGHEST_WIND:
            faults.append(f"The mean of {wind} is {mean:.4g} m/s, which is no wind speed.")
    names = frozenset(info.name for info in file.channels)
    content = tuple(map(checksum, file_parts(path)))
    return RunSurvey(mean, channel.duration, names, content, tuple(faults))


def survey_run(path: Path, options: ReadOptions, wind: str | None = None) -> RunSurvey:
    """It reads the channel `wind`, or else the likely one. A bad file gives a run with a fault."""
    try:
        return _measured(path, options, wind)
    except Exception as error:
        if is_defect(error):
            raise
        cause = error.cause if isinstance(error, FileError) else explain(error)
        return RunSurvey(faults=(f"It cannot be read: {cause}.",))


def _among_fellows(runs: Mapping[Path, RunSurvey]) -> Iterator[tuple[Path, str]]:
    usual = usual_duration([run.duration or 0.0 for run in runs.values()])
    ((channels, _),) = Counter(run.channels for run in runs.values()).most_common(1)
    for path, run in runs.items():
        if run.duration is not None and not SHORT_SHARE * usual <= run.duration <= 1.5 * usual:
            yield path, f"It lasts {run.duration:.4g} s, where others last {usual:.4g} s."
        if lacking := sorted(channels - run.channels):
            yield path, f"It lacks {len(lacking):,} channel(s) of the others, such as {lacking[0]}."


def oddities(runs: Mapping[Path, RunSurvey]) -> dict[Path, list[str]]:
    """For each run its own faults, and how it differs from the others of its folder."""
    faults = {path: list(run.faults) for path, run in runs.items()}
    folders: dict[Path, dict[Path, RunSurvey]] = {}
    first: dict[tuple[str, ...], Path] = {}
    for path, run in sorted(runs.items(), key=lambda pair: len(pair[0].name)):  # copies are longer
        if run.channels:
            folders.setdefault(path.parent, {})[path] = run
            if (original := first.setdefault(run.content, path)) != path:
                faults[path].append(f"It is a copy of {original.name}.")
    for fellows in folders.values():
        for path, text in _among_fellows(fellows):
            faults[path].append(text)
    return faults
