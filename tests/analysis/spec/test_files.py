"""An analysis is kept whole: through saving, moving, editing, and in another encoding."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from life2_tui import engine
from life2_tui.analysis import Analysis
from life2_tui.analysis.runner import open_runner
from life2_tui.analysis.studies.variables import find_variable, variables
from tests.analysis.made_up import POINT, analysis, write, write_records

SAMPLE = Path(__file__).parent / "samples/format-1.toml"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """What the sample names, in a folder whose name would be a pattern."""
    monkeypatch.chdir(tmp_path)
    home = tmp_path / "Turbine [2]"
    for name, wind in {"y0/a": 6, "y0/b": 14, "y0/old": 7, "y8/a": 6, "y8/b": 14}.items():
        write(home / f"runs/{name}.csv", wind, 20 * wind, seconds=130)
    for name in ("storm", "fault", "start", "stop", "extra"):
        write(home / f"runs/{name}.csv", 30, 500, seconds=130)
    (home / "cases.csv").write_text("file,hours_per_year\nruns\\extra.csv,5\n")
    (home / "spots.csv").write_text("name,M,N,Remarks\nA,0.1,0,toe\nB,0,0.3,\n")
    (home / "bolt.csv").write_text("Moment (kN-m),Stress (MPa)\n-900,600\n0,610\n900,700\n")
    (home / "scada").mkdir()
    write_records(home / "scada/a.csv", [6, 14, 30, 14], Gusts=1, Power=[0, 9, 0, 9])
    shutil.copy(SAMPLE, home / "a.toml")
    return home


def numbers(own):
    result = own.run()
    loads = [e.range for load in result.loads.values() for e in load.equivalents.values()]
    past = [result.parts["Hub"].damage_so_far] if result.history else []
    return [part.damage for part in result.parts.values()] + loads + past


def test_format_1_keeps_its_meaning(folder):
    """It has every key of that format. The numbers pin today's output."""
    pinned = [0.00015404373, 1.6207575, 335.01088, 8.9045045e-07, 843.6522, 532.25632, 633.26801]
    pinned.append(0.083783296)  # the damage so far
    assert numbers(Analysis.from_file(folder / "a.toml")) == pytest.approx(pinned, rel=1e-6)


def test_saved_elsewhere_it_finds_its_files_and_keeps_its_comments(folder, tmp_path):
    original = Analysis.from_file(folder / "a.toml")
    (tmp_path / "other").mkdir()
    for name, own in {"read": original, "built": original.replace(title="Built")}.items():
        own.save(path := tmp_path / f"other/{name}.toml")
        assert numbers(Analysis.from_file(path)) == numbers(original)
    assert "# the yaw errors" in (tmp_path / "other/read.toml").read_text()


def test_an_edit_changes_only_its_line(folder):
    original = Analysis.from_file(folder / "a.toml")
    edited = original.edited({("part", 0, "tube", "wall"): "35 mm"})
    assert edited.text == original.text.replace('"30 mm"', '"35 mm"') != original.text
    assert edited.parts[0].tube.wall == "35 mm"


def test_every_input_of_a_study_can_be_set_whatever_the_layout(folder):
    original = Analysis.from_file(folder / "a.toml")
    given = [variable for variable in variables(original.run().plan) if variable.value]
    assert len(given) > 15
    for variable in given:
        changes = variable.changes(0.75 * variable.value)
        edited, varied = original.edited(changes), original.varied(changes)
        assert (varied, varied.text) == (edited, edited.text)
        with open_runner() as runner:
            now = find_variable(runner.plan(edited), variable.name)
        assert now.value == pytest.approx(0.75 * variable.value)


def test_a_copy_with_other_values_does_not_claim_the_old_text(folder):
    copy = Analysis.from_file(folder / "a.toml").model_copy(update={"design_life": 7.0})
    assert (Analysis.from_text(copy.text).design_life, copy.source) == (7, None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_another_encoding_and_line_end(folder, encoding):
    text = SAMPLE.read_text(encoding="utf-8")
    (folder / "b.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert Analysis.from_file(folder / "b.toml") == Analysis.from_file(folder / "a.toml")


@pytest.mark.parametrize(
    "material",
    [engine.msu_doe(), engine.dnv_curve("D").replace(mean_rule=engine.Gerber(400))],
    ids=["diagram", "curve"],
)
def test_a_material_of_the_engine_is_written_out_whole(tmp_path, material):
    built = analysis(tmp_path, {"files": "a"}, parts=[POINT | {"material": material}])
    assert Analysis.from_text(built.text, tmp_path) == built


@pytest.mark.parametrize(
    "key, message",
    [
        ("part.0.scf", "is a tuple"),
        (("part", "Weld", "scf"), "A number follows"),
        (("parts", 0, "scf"), "A number follows"),
        (("part", 4, "scf"), "there is no part 4: it has 4"),
    ],
)
def test_an_edit_at_no_key_is_explained(folder, key, message):
    with pytest.raises(engine.InputError, match=message):
        Analysis.from_file(folder / "a.toml").edited({key: 1.3})


def test_an_edit_takes_the_values_that_a_script_has(folder):
    curve = engine.dnv_curve("F")
    changes = {("part", 0, "material"): curve, ("wind", "edges"): np.array([3, 9, 25, 40])}
    edited = Analysis.from_file(folder / "a.toml").edited(changes)
    assert (edited.parts[0].material, edited.wind.edges) == (curve, (3, 9, 25, 40))
