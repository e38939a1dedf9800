"""What the result of an analysis was made from, and whether all that is still as it was."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis.five_modules.changes import Change, file_change
from life2_tui.analysis.plan.cases import case_files
from life2_tui.analysis.plan.library import Library
from life2_tui.analysis.plan.records import history_files
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.spec.analysis_file import AnalysisFile
from life2_tui.files.checksums import file_stamp
from life2_tui.files.names import way_to, within
from life2_tui.jobs.count_cache import digest_of
from life2_tui.workspace import kinds
from life2_tui.workspace.analyses import Inputs
from life2_tui.workspace.sources import FileRecord
from life2_tui.workspace.workspace import Workspace


class Changes(NamedTuple):
    """Runs are `added` and `gone` where a folder or a pattern now stands for others."""

    edited: bool = False
    library: bool = False
    added: tuple[str, ...] = ()
    gone: tuple[str, ...] = ()
    files: tuple[Change, ...] = ()


def _namer(analysis: AnalysisFile, folder: Path) -> Callable[[Path], str]:
    """Names the files of `analysis` from `folder`. Each of their folders is looked up once."""
    way = cache(lambda parent: Path(way_to(analysis.folder / parent, folder)))
    return lambda path: (way(path.parent) / path.name).as_posix()


def _library_digest(analysis: AnalysisFile, workspace: Workspace) -> str:
    library = Library(workspace, analysis.folder)
    names = (part.material for part in analysis.parts if isinstance(part.material, str))
    data = [library.find(kinds.FATIGUE, name).content.model_dump_json() for name in names]
    if analysis.wind.library:
        data.append(library.find(kinds.WIND, analysis.wind.library).content.model_dump_json())
    return digest_of("".join(data))


def _stamp(path: Path, before: int) -> str:
    """Nothing for a file that was written after the run began, so that its contents decide."""
    with suppress(OSError):
        status = path.stat()
        if max(status.st_mtime_ns, status.st_ctime_ns) < before:
            return file_stamp(path)
    return ""


def _history_files(analysis: AnalysisFile) -> list[Path]:
    if analysis.history is None:
        return []
    found = history_files(analysis.history, analysis.folder, skip_missing=True)
    return [within(path, analysis.folder) for path in found.paths]


def inputs_of(result: AnalysisResult, workspace: Workspace, path: Path, text: str) -> Inputs:
    """Those of `result`, whose analysis is kept at `path` as `text`."""
    analysis, plan = result.analysis, result.plan
    named = _namer(analysis, path.parent)
    files = [
        FileRecord(name=named(own), checksum=digest, stamp=_stamp(analysis.folder / own, plan.made))
        for own, digest in result.checksums.items()
    ]
    return Inputs(
        text=digest_of(text),
        library=_library_digest(analysis, workspace),
        runs=sorted(map(named, [*plan.job.files, *plan.history_files])),
        files=files,
    )


def _only_in(names: Iterable[str], others: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(names) - set(others)))


def changes_since(inputs: Inputs, analysis: AnalysisFile, workspace: Workspace) -> Changes:
    """Where `analysis`, its files and the library of `workspace` differ from `inputs`.

    Only files whose size or date has changed are read.
    """
    if digest_of(analysis.text) != inputs.text:
        return Changes(edited=True)
    paths = [*case_files(analysis, skip_bad=True).files, *_history_files(analysis)]
    runs = list(map(_namer(analysis, analysis.folder), paths))
    gone = _only_in(inputs.runs, runs)
    files = (
        change
        for own in inputs.files
        if own.name not in gone
        for change in file_change(own.name, analysis.folder / own.name, own.checksum, own.stamp)
    )
    library = _library_digest(analysis, workspace) != inputs.library
    return Changes(False, library, _only_in(runs, inputs.runs), gone, tuple(files))
