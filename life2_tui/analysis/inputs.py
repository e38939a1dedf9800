"""Whether the inputs of a result are still what they were."""

from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from life2_tui.analysis.campaigns import CampaignResult
from life2_tui.analysis.case import Case, in_use
from life2_tui.engine.caveats import has_bound
from life2_tui.files.checksums import checksum, file_stamp
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet, Kind
from life2_tui.workspace.results import StoredResult
from life2_tui.workspace.store import Unreadable
from life2_tui.workspace.workspace import Workspace


class DataChange(NamedTuple):
    """A data set that is not the one that was used. None stands for none loaded."""

    kind: Kind[Any]
    before: DataSet[Any] | None
    now: DataSet[Any] | None


class SettingChange(NamedTuple):
    name: str
    before: str | float
    now: str | float


class FileChange(NamedTuple):
    """A file with other contents, or one that is `missing`, so that there is no telling."""

    name: str
    missing: bool


Change = DataChange | SettingChange | FileChange


def _file_change(name: str, path: Path, digest: str, stamp: str = "") -> list[Change]:
    try:
        same = file_stamp(path) == stamp or checksum(path) == digest
    except (ValueError, OSError):
        return [FileChange(name, missing=True)]
    return [] if same else [FileChange(name, missing=False)]


def _data_change(
    kind: Kind[Any], before: DataSet[Any] | None, workspace: Workspace
) -> list[Change]:
    try:
        now = in_use(workspace, kind)
    except Unreadable:
        now = None
    if before is None or now is None:
        same = before is now
    else:
        # Equal numbers can still differ in whether they lack damage.
        same = before.content == now.content and has_bound(before.caveats) >= has_bound(now.caveats)
    return [] if same else [DataChange(kind, before, now)]


def file_changes(data_sets: Iterable[DataSet[Any]], workspace: Workspace) -> list[Change]:
    """The files that are no longer those from which `data_sets` of `workspace` were made."""
    if workspace.scratch:
        return []
    records = dict.fromkeys(
        f for data in data_sets for source in data.sources for f in source.files
    )
    folder = workspace.folder
    return [c for r in records for c in _file_change(r.name, r.path(folder), r.checksum, r.stamp)]


def result_changes(result: StoredResult, workspace: Workspace) -> list[Change]:
    """Where the data sets, settings and files of `workspace` are not those of `result`."""
    case, settings = Case.of(result), workspace.settings
    changes: list[Change] = []
    for kind in dict.fromkeys([*case.data, *STRESS_KINDS]):
        changes += _data_change(kind, case.data.get(kind), workspace)
    if case.options["peak_period"] != settings.peak_period:
        changes.append(
            SettingChange("peak_period", case.options["peak_period"], settings.peak_period)
        )
    used = (s.settings.items() for data in case.data.values() for s in data.sources)
    for name, before in dict.fromkeys(chain.from_iterable(used)):
        # A setting that differed already when the result was calculated is no news.
        if (now := settings.counting.get(name, before)) not in (before, result.settings.get(name)):
            changes.append(SettingChange(name, before, now))
    return changes + file_changes(case.data.values(), workspace)


def campaign_changes(result: CampaignResult, workspace: Workspace) -> list[Change]:
    """Where the wind, the residue rule and the files are not those that a campaign counted with."""
    changes = _data_change(kinds.WIND, DataSet("", result.job.wind), workspace)
    if (residue := workspace.settings.residue) != result.job.choices.residue:
        changes.append(SettingChange("residue", result.job.choices.residue, residue))
    for path, digest in result.outcome.checksums.items():
        changes += _file_change(str(path), path, digest)
    return changes
