import errno
import json

import pytest

from life2_tui import engine as life2
from life2_tui.workspace import documents, kinds
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.workspace import UNDO_DEPTH, Workspace
from tests.support import by_hand, nps


def wind(mean):
    return DataSet(f"mean {mean}", life2.Rayleigh(mean), ("a note",))


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace")


def test_the_folder_is_made_at_the_first_write(workspace):
    assert (workspace.current(kinds.WIND), workspace.library(kinds.WIND), workspace.problems()) == (
        None,
        ([], []),
        [],
    )
    assert not workspace.root.exists()
    workspace.set_current(kinds.WIND, wind(7))
    assert (
        json.loads((workspace.root / "current/wind.json").read_text())["format"] == documents.FORMAT
    )


def test_data_come_back_whole(workspace):
    inputs = by_hand()
    counted = [
        life2.synthesize(nps(), 10).matrix,
        life2.CycleMatrix.from_cycles(life2.rainflow([]), 1, 1),
    ]
    entries = [
        life2.WindInterval(low=30 + i, high=31 + i, duration=1 / 3, matrix=m)
        for i, m in enumerate(counted)
    ]
    inputs["operational"] = inputs["operational"].including(entries[0]).including(entries[1])
    order = (
        kinds.WIND,
        kinds.FATIGUE,
        kinds.OPERATION,
        kinds.OPERATIONAL,
        kinds.BUFFETING,
        kinds.START_STOP,
    )
    for kind, content in zip(order, inputs.values(), strict=True):
        workspace.set_current(kind, DataSet("Größe", content, ("n",)))
        assert Workspace(workspace.root).current(kind) == DataSet("Größe", content, ("n",))


@pytest.mark.parametrize(
    "name", ["exampl", "../../evil", "C:\\x", "con", "Ünï code", "a.b", "木" * 64]
)
def test_a_name_is_never_a_path(workspace, name):
    workspace.add(kinds.WIND, name, wind(7))
    (path,) = workspace.root.parent.rglob("*.json")
    assert path.parent == workspace.root / "library/wind"
    assert path.stem != "con"
    assert workspace.stored(kinds.WIND, name.upper()).name == name
    assert [data.name for data in workspace.library(kinds.WIND)[0]] == [name]


def test_overwriting_and_deleting_can_be_undone(workspace):
    workspace.add(kinds.WIND, "site", wind(6))
    workspace.add(kinds.WIND, "site", wind(7))
    workspace.delete(kinds.WIND, "site")
    for mean in range(1, UNDO_DEPTH + 9):
        workspace.set_current(kinds.WIND, wind(mean))
    deleted, overwritten = (item for item in workspace.discarded() if item.from_library)
    assert deleted.data.title == "mean 7"
    workspace.restore(overwritten)
    assert workspace.stored(kinds.WIND, "site").title == "mean 6"
    assert len(workspace.discarded()) <= UNDO_DEPTH + 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"format": 99}', "newer"),
        ('{"format": 1}', "required"),
    ],
)
def test_an_unreadable_file_is_named_and_left_untouched(workspace, text, cause):
    for name in ("good", "bad"):
        workspace.add(kinds.WIND, name, wind(7))
    path = workspace.root / "library/wind/bad.json"
    path.write_text(text)
    found, (problem,) = workspace.library(kinds.WIND)
    assert [data.name for data in found] == ["good"]
    assert str(path) in problem
    with pytest.raises(ValueError, match=cause):
        workspace.add(kinds.WIND, "bad", wind(8))
    assert path.read_text() == text


def test_a_failed_write_leaves_the_old_file(workspace, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    workspace.set_current(kinds.WIND, wind(6))
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match="No space"):
        workspace.set_current(kinds.WIND, wind(7))
    assert workspace.current(kinds.WIND) == wind(6)
    assert not list(workspace.root.rglob("*.tmp"))
