"""What a result was made from, and why it is out of date: one mechanism for every front end."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from life2_tui.analysis.plan.cases import case_files
from life2_tui.analysis.plan.library import Library
from life2_tui.analysis.plan.records import history_files
from life2_tui.analysis.results.tally import Tally
from life2_tui.analysis.spec.analysis_file import AnalysisFile
from life2_tui.base.caveats import OUT_OF_DATE, Caveat, Caveats
from life2_tui.base.errors import explain, is_defect, passing_over_bad_input
from life2_tui.files.checksums import checksum, file_stamp
from life2_tui.files.names import way_to, within
from life2_tui.workspace.analyses import Inputs
from life2_tui.workspace.cache import digest_of
from life2_tui.workspace.sources import FileRecord
from life2_tui.workspace.workspace import Workspace

Result = TypeVar("Result", bound=Tally)
NAMED = 3  # of many files or values


def listed(names: Sequence[str], most: int = NAMED) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def out_of_date(cause: str) -> Caveat:
    return Caveat.warning(f"Out of date. {cause}", OUT_OF_DATE)


class FileChange(NamedTuple):
    """A file with other contents, or one that is `missing`, so that there is no telling."""

    name: str
    missing: bool


def file_change(name: str, path: Path, digest: str, stamp: str = "") -> list[FileChange]:
    """A file that still has its `stamp` is not read."""
    try:
        same = file_stamp(path) == stamp or checksum(path) == digest
    except (ValueError, OSError):
        return [FileChange(name, missing=True)]
    return [] if same else [FileChange(name, missing=False)]


def file_change_caveats(changes: Sequence[FileChange]) -> list[Caveat]:
    caveats = []
    if changed := [file.name for file in changes if not file.missing]:
        caveats.append(out_of_date(f"Changed since they were read: {listed(changed)}."))
    if missing := [file.name for file in changes if file.missing]:
        text = f"The data may be out of date. Not found, so not checked: {listed(missing)}."
        caveats.append(Caveat.warning(text, "file not found"))
    return caveats


def _namer(start: Path, folder: Path) -> Callable[[Path], str]:
    """Turns names from `start` into names from `folder`. It looks each folder up once."""
    way = cache(lambda parent: Path(way_to(start / parent, folder)))
    return lambda path: (way(path.parent) / path.name).as_posix()


def inputs_of(result: Tally, folder: Path, text: str) -> Inputs:
    """Those of `result`, whose analysis is kept in `folder` as `text`."""
    plan, named = result.plan, _namer(result.plan.folder, folder)
    files = [
        FileRecord(name=named(path), checksum=digest, stamp=stamp)
        for path, (digest, stamp) in result.fingerprints.items()
    ]
    runs = sorted(map(named, [*plan.files, *plan.history_files]))
    return Inputs(text=digest_of(text), library=plan.library, runs=runs, files=files)


def _only_in(names: Iterable[str], others: Iterable[str]) -> list[str]:
    return sorted(set(names) - set(others))


def _changes(inputs: Inputs, analysis: AnalysisFile, workspace: Workspace) -> list[Caveat]:
    folder, paths = analysis.folder, list(case_files(analysis, skip_bad=True).files)
    if analysis.history:
        records = history_files(analysis.history, folder, skip_missing=True)
        paths += [within(path, folder) for path in records.paths]
    runs = list(map(_namer(folder, folder), paths))
    added, gone, files = _only_in(runs, inputs.runs), _only_in(inputs.runs, runs), []
    for file in inputs.files:
        if file.name not in gone:
            files += file_change(file.name, folder / file.name, file.checksum, file.stamp)
    is_other = Library(workspace, folder).digest(analysis) != inputs.library
    causes = {
        "A wind or a material that it takes from the library has changed.": is_other,
        f"New files: {listed(added)}.": added,
        f"No longer among its files: {listed(gone)}.": gone,
    }
    return [out_of_date(cause) for cause, holds in causes.items() if holds] + file_change_caveats(
        files
    )


def outdating(inputs: Inputs, analysis: AnalysisFile, workspace: Workspace) -> Caveats:
    """A warning for each way in which `analysis`, its files and its library are not `inputs`."""
    if digest_of(analysis.text) != inputs.text:
        return (out_of_date("The analysis has been edited."),)
    try:
        return tuple(_changes(inputs, analysis, workspace))
    except Exception as error:
        if is_defect(error):
            raise
        return (out_of_date(f"It cannot be run now: {explain(error)}."),)


def is_untouched(result: Tally) -> bool:
    """A quick look at its inputs and their folders, which most often spares `as_it_stands`."""
    analysis, plan = result.analysis, result.plan
    with passing_over_bad_input():
        taken = result.fingerprints.items()
        return (
            all(file_stamp(plan.folder / name) == stamp for name, (_, stamp) in taken)
            and all(file_stamp(folder) == stamp for folder, stamp in plan.listings.items())
            and all(checksum(path) == digest for path, digest in analysis.own_checksum.items())
            and Library(plan.workspace, plan.folder).digest(analysis) == plan.library
        )
    return False


def as_it_stands(result: Result) -> Result:
    """`result`, with a warning of each input that has changed since it was read."""
    analysis, own_file = result.analysis.model_copy(update={"folder": result.plan.folder}), []
    for path, digest in analysis.own_checksum.items():
        own_file += file_change(path.name, path, digest)
    inputs = inputs_of(result, analysis.folder, analysis.text)
    caveats = outdating(inputs, analysis, result.plan.workspace)
    return result.outdated_by((*file_change_caveats(own_file), *caveats))
