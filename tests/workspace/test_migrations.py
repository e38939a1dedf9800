"""What release 0.1.0 stored opens whole, and no longer passes where it lacks damage.

samples/format-1-campaign is its workspace after a campaign whose storm file was left out.
"""

import json
import shutil
from dataclasses import replace

import pytest

from life2_tui import engine as life2
from life2_tui.base.caveats import has_bound
from life2_tui.reports.five_modules.stored import Review
from life2_tui.workspace import kinds
from life2_tui.workspace.standards import built_in
from life2_tui.workspace.workspace import Workspace
from tests.support import ROOT, by_hand, converse

SAMPLES = ROOT / "tests/workspace/samples"


def holds(new, old):
    """Whether every value of `old` is in `new`, but for the two fields that became caveats."""
    if isinstance(old, dict):
        kept = (key for key in old if key not in ("format", "warnings", "incomplete"))
        return all(holds(new[key], old[key]) for key in kept)
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("name", ["format-1", "format-1-campaign"])
def test_every_value_and_every_warning_is_kept(name):
    by_id = {kind.id: kind for kind in kinds.KINDS}
    for path in (SAMPLES / name).glob("*/**/*.json"):
        old = json.loads(text := path.read_text(encoding="utf-8"))
        data = by_id[old["kind"]].from_text(text)
        assert holds(by_id[old["kind"]].to_fields(data), old)
        assert list(getattr(data.content, "warnings", ())) == old["content"].get("warnings", [])


def test_a_stored_pass_with_a_file_left_out_is_undecided_in_every_view(tmp_path):
    root = shutil.copytree(SAMPLES / "format-1-campaign", tmp_path / "life2-workspace")
    stored = (root / "current/result.json").read_text(encoding="utf-8")
    assert "it passes" in stored
    run = converse(tmp_path, "main=5|life=3|life=6|main=8|workspace=5|export.kind=10")
    exports = (
        (tmp_path / name).read_text(encoding="utf-8") for name in ("report.html", "result.json")
    )
    for text in (run.out, *exports):
        assert ("undecided" in text, "passes" in text, "storm.csv" in text) == (True, False, True)
    assert (root / "current/result.json").read_text(encoding="utf-8") == stored
    assert has_bound(run.workspace.current(kinds.BLADE).caveats)


def test_a_sound_result_keeps_its_summary_as_it_was_written():
    workspace = Workspace(SAMPLES / "format-1")
    data = workspace.stored(kinds.RESULT, "fatigue")
    reviewed = Review.of(data, workspace).data.content
    assert (reviewed.summary, reviewed.verdict) == (data.content.summary, "passes")


def test_standard_materials_and_power_laws_are_known_again():
    workspace = Workspace(SAMPLES / "format-1-campaign")
    assert (
        workspace.current(kinds.FRACTURE).content == built_in(kinds.FRACTURE)["steel-air"].content
    )
    assert workspace.current(kinds.FATIGUE).content.data_text == ""


def test_a_script_can_still_give_and_read_warnings_and_incomplete():
    given = by_hand()
    state = given["buffeting"].replace(warnings=["Look here."], incomplete=True)
    assert (state.warnings, state.incomplete) == (("Look here.",), True)
    life = life2.fatigue_life(**given | {"buffeting": state})
    assert (life.warnings, life.year.incomplete, life.verdict(1)) == (
        ("Look here.",),
        True,
        "undecided",
    )
    assert replace(life, warnings=[*life.warnings, "And here."]).warnings == (
        "Look here.",
        "And here.",
    )
    assert state.replace(incomplete=False, warnings=[]).caveats == ()
