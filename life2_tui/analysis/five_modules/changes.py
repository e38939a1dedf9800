"""Whether the inputs of a result are still what they were."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from life2_tui.analysis.five_modules.lives import Case, in_use
from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.results.standing import FileChange, file_change
from life2_tui.base.caveats import has_bound
from life2_tui.workspace import kinds
from life2_tui.workspace.cache import digest_of
from life2_tui.workspace.kinds import DataSet, Kind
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


class WeightChange(NamedTuple):
    """The wind or the operation is not the one whose weights are within a data set."""

    kind: Kind[Any]


class OtherSetting(NamedTuple):
    """A counting setting that is not the one with which some data were counted."""

    name: str
    before: str | float
    now: str | float


Change = DataChange | SettingChange | FileChange | WeightChange | OtherSetting
_WEIGHING: tuple[Kind[Any], ...] = (kinds.WIND, kinds.OPERATION)
_NO_WEIGHTS = {"caveats", "fatigue_scf", "scf_on_mean", "safety_factor", "fracture_factor"}


def weight_digests(workspace: Workspace) -> dict[str, str]:
    """Of the wind and the operation that are loaded, but for the factors on stress."""
    digests = {}
    for kind in _WEIGHING:
        with suppress(Unreadable):
            if (data := workspace.current(kind)) is not None:
                text = data.content.model_dump_json(exclude=_NO_WEIGHTS)
                digests[kind.id] = digest_of(text)
    return digests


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


def source_changes(data_sets: Iterable[DataSet[Any]], workspace: Workspace) -> list[Change]:
    """The settings, weights and files of `workspace` that are not those of `data_sets`."""
    sources = [source for data in data_sets for source in data.sources]
    settings, digests = workspace.settings.counting, weight_digests(workspace)
    changes: list[Change] = []
    used_settings = (pair for source in sources for pair in source.settings.items())
    for name, before in dict.fromkeys(used_settings):
        if settings.get(name, before) != before:
            changes.append(OtherSetting(name, before, settings[name]))
    for kind in _WEIGHING:
        now = digests.get(kind.id)
        if now and any(source.weights.get(kind.id, now) != now for source in sources):
            changes.append(WeightChange(kind))
    if not workspace.scratch:
        folder = workspace.folder
        for record in dict.fromkeys(file for source in sources for file in source.files):
            changes += file_change(record.name, record.path(folder), record.checksum, record.stamp)
    return changes


def result_changes(result: StoredResult, workspace: Workspace) -> list[Change]:
    """Where the data sets, settings and files of `workspace` are not those of `result`."""
    case, settings = Case.of(result), workspace.settings
    changes: list[Change] = []
    for kind in case.decisive_kinds:
        changes += _data_change(kind, case.data.get(kind), workspace)
    period = case.options["peak_period"]
    if period != settings.peak_period:
        changes.append(SettingChange("peak_period", period, settings.peak_period))
    for change in source_changes(case.data.values(), workspace):
        # Data may be counted in different ways on purpose. Only a later change outdates a result.
        if isinstance(change, OtherSetting) and change.now != result.settings.get(change.name):
            change = SettingChange(*change)
        changes.append(change)
    return changes


def campaign_changes(plan: Plan, workspace: Workspace) -> list[Change]:
    """Where the wind and the residue rule of `workspace` are not those that a campaign took."""
    changes: list[Change] = []
    if workspace.current(kinds.WIND) is not None:
        changes += _data_change(kinds.WIND, DataSet("", plan.wind), workspace)
    before, now = plan.usual_choices.residue, workspace.settings.residue
    if now != before:
        changes.append(SettingChange("residue", before, now))
    return changes
