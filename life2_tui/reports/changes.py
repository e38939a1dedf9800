"""What has changed since a result was calculated, in words."""

from collections.abc import Iterable, Sequence
from typing import Any

from life2_tui.analysis.five_modules.changes import (
    Change,
    DataChange,
    OtherSetting,
    SettingChange,
    WeightChange,
    source_changes,
)
from life2_tui.analysis.results.standing import NAMED, FileChange, file_change_caveats, out_of_date
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.reports.describe import describe
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.workspace import Workspace

SETTING_NAMES = {
    "peak_period": "the period of the peak stress",
    "residue": "the residue rule",
    "oversampling": "the oversampling",
}


def _data_text(change: DataChange) -> str:
    label, before, now = change.kind.label, change.before, change.now
    if now is None:
        return f"{label}: no longer loaded"
    if before is None:
        return f'{label}: "{now.title}" is loaded now'
    old, new = describe(before.content).facts, describe(now.content).facts
    values = [
        f"{name[0].lower()}{name[1:]} was {old[name]}, is {new[name]}"
        for name in old
        if new.get(name, old[name]) != old[name]
    ]
    if values and len(values) <= NAMED and type(before.content) is type(now.content):
        return f"{label}: {'; '.join(values)}"
    if before.title == now.title:
        return f'{label}: "{now.title}" has other contents'
    return f'{label}: was "{before.title or describe(before.content).brief}", is "{now.title}"'


def setting_text(value: str | float) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _change_text(change: DataChange | SettingChange | WeightChange) -> str:
    if isinstance(change, WeightChange):
        return f"{change.kind.label}: changed since these cycles were taken from the stress states"
    if isinstance(change, DataChange):
        return _data_text(change)
    name = SETTING_NAMES[change.name]
    return f"Settings: {name} was {setting_text(change.before)}, is {setting_text(change.now)}"


def change_caveats(changes: Sequence[Change]) -> Caveats:
    """A few warnings that sum them up."""
    caveats, files = [], [change for change in changes if isinstance(change, FileChange)]
    if texts := [_change_text(c) for c in changes if not isinstance(c, FileChange | OtherSetting)]:
        caveats.append(out_of_date(f"{'. '.join(texts)}."))
    caveats += file_change_caveats(files)
    for name, before, now in (c for c in changes if isinstance(c, OtherSetting)):
        text = (
            f"The data were counted with {SETTING_NAMES[name]} {setting_text(before)}. Count them "
            f"again to apply the setting of {setting_text(now)}."
        )
        caveats.append(Caveat.warning(text, "other setting"))
    return tuple(caveats)


def source_caveats(data_sets: Iterable[DataSet[Any]], workspace: Workspace) -> Caveats:
    """Warnings of what has changed since `data_sets` were made."""
    return change_caveats(source_changes(data_sets, workspace))


def data_caveats(data: DataSet[Any], workspace: Workspace) -> Caveats:
    """Those of a data set, after what has changed since it was made."""
    return merged(source_caveats([data], workspace), data.caveats)
