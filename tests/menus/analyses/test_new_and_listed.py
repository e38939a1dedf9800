"""A new analysis from its files, and the workspace's list of analyses."""

import shutil

import pytest

from life2_tui.analysis import Analysis
from tests import scripts as s
from tests.analysis.made_up import POINT, analysis, write
from tests.support import converse, in_process, replayed, saved, shared, typed_in


@pytest.fixture
def runs(tmp_path):
    for name, wind in {"a": 6, "b": 12, "c": 18}.items():
        write(tmp_path / f"my runs/{name}.csv", wind, 10 * wind)
    return tmp_path / "my runs"


def test_every_answer_reaches_the_file_and_its_paths_start_there(runs):
    (runs.parent / "checks").mkdir()
    site = "new.climate=7.5 2.2|new.running=4 22|new.edges=4:22:6|life.design=30"
    tube = "tube.channels=M; N; F|tube.diameter=200 cm|tube.wall=22-2|part.material=F1 cp"
    name = "new.loads=n = 3 5|analysis.name=checks/mast"
    run = converse(runs.parent, "main=N|new.files=my runs", site, tube, name)
    made = Analysis.from_file(runs.parent / "checks/mast.toml")
    tube = {"diameter": "200 cm", "wall": "20 mm", "moments": ["M", "N"], "axial": "F"}
    expected = Analysis(
        title="mast",
        design_life=30,
        wind={"mean": 7.5, "shape": 2.2, "channel": "Wind", "edges": [4, 10, 16, 22]},
        operation={"cut_in": 4, "cut_out": 22},
        cases=[{"name": "Production", "files": "../my runs"}],
        loads=[{"channel": "N", "slopes": [3, 5]}],
        parts=[{"name": "Weld", "material": "dnv-f1-cp", "tube": tube}],
    )
    assert made.model_dump() == expected.model_dump()
    assert replayed(run.journal.path).failures == []


@pytest.mark.parametrize(("answer", "files"), [("y", 3), ("n", 4)])
def test_a_stray_file_does_not_decide_the_proposals_and_can_be_left_out(runs, answer, files):
    (runs / "0.csv").write_text("Time (s),Wind (m/s),M (kN-m)\n0,9,1\n1,9,2\n2,9,1\n")
    run = converse(runs.parent, f"main=N|new.files=my runs|new.exclude={answer}|new.loads=M = 4")
    assert {question.id: question.default for question, _ in run.asked}["new.loads"].count("=") == 3
    result = Analysis.from_file(runs.parent / "my runs.toml").run(cache=False)
    assert len(result.checksums) == files


def test_nothing_is_written_over_or_before_the_last_answer(runs):
    (runs.parent / "mine.toml").write_text("# mine")
    run = converse(runs.parent, "main=N|new.files=my runs|analysis.name=mine|analysis.name=(stop)")
    assert "mine.toml exists" in run.err
    assert sorted(path.name for path in runs.parent.iterdir()) == ["mine.toml", "my runs"]


def test_bladed_runs_without_a_wind(tmp_path):
    path = shared("data/bladed/Bladed_out_binary.%41")
    run = converse(tmp_path, f"main=N|new.files={path}|new.hours=100|analysis.name=b")
    assert len(run.figures) == 2
    assert Analysis.from_file(tmp_path / "b.toml").cases[0].hours_per_year == 100


def test_another_wind_channel_than_the_proposed_one_gives_the_bins(tmp_path):
    for wind in (6, 12):
        rows = "".join(f"{time},1,{wind},{time % 2}\n" for time in range(9))
        saved(tmp_path, f"Time (s),Wind (m/s),Mast (m/s),M (kN)\n{rows}", f"{wind}.csv")
    run = converse(tmp_path, "main=N|new.files=*.csv|new.wind=mast")
    assert {question.id: answer for question, answer in run.asked}["new.edges"] == "3 9 25"
    assert Analysis.from_file(tmp_path / "analysis.toml").wind.channel == ("Mast",)


def listed(folder):
    lines = typed_in(folder, "9").out.splitlines()
    return [" ".join(line.split()[1:]) for line in lines if line.strip()[1:3] in ("1)", "2)")]


CHANGES = {
    "has been edited": lambda f: (f / "a.toml").write_text((f / "a.toml").read_text() + "#"),
    "Changed since they were read: my runs/b.csv": lambda f: write(f / "my runs/b.csv", 12, 5),
    "New files: my runs/d.csv": lambda f: write(f / "my runs/d.csv", 20, 5),
    "No longer among its files: my runs/c.csv": lambda f: (f / "my runs/c.csv").unlink(),
    "from the library has changed": lambda f: converse(
        f, f"{s.wind(9)}|store=y|store.name=site|store.replace=y"
    ),
    "no such file": lambda f: (f / "a.toml").unlink(),
}


@pytest.mark.parametrize("cause", CHANGES)
def test_the_main_menu_shows_the_last_result_and_why_it_is_out_of_date(runs, cause):
    folder = runs.parent
    converse(folder, f"{s.wind(8.5)}|store=y|store.name=site")
    wind = {"mean": None, "library": "site"}
    own = analysis(folder, {"files": "my runs"}, wind=wind, parts=[POINT])
    own.save(folder / "a.toml")
    assert in_process("run", "a.toml", cwd=folder).returncode == 0
    years = own.run(workspace=folder / "life2-workspace").parts["P"].years
    shutil.copy(runs / "a.csv", folder / "same.csv")
    shutil.move(folder / "same.csv", runs / "a.csv")  # another date, with the same contents
    assert listed(folder) == [f"a {years:.4g} years passes"]
    CHANGES[cause](folder)
    assert listed(folder) == [f"a {years:.4g} years passes OUT OF DATE"]
    assert cause in typed_in(folder, "a|9|9").out


def test_a_deletion_is_undone_another_day_and_overwrites_nothing(runs):
    path = runs.parent / "a.toml"
    analysis(runs.parent, {"files": "my runs"}).save(path)
    text = path.read_text()
    converse(runs.parent, "main=A|analyses=run a.toml|analyses=delete a|delete=n")
    assert path.exists()
    converse(runs.parent, "main=A|analyses=delete a|delete=y")
    assert (path.exists(), listed(runs.parent)) == (False, [])
    path.write_text("# another")
    run = converse(runs.parent, "main=A|analyses=undo|analyses=open a-2")
    assert (path.read_text(), path.with_stem("a-2").read_text()) == ("# another", text)
    assert "analysis.years.1" in run.figures
    assert replayed(run.journal.path).failures == []
