"""The Analysis Results Menu, where it meets files that change and files that are bad."""

import pytest

from life2_tui.analysis import Analysis
from tests.analysis.made_up import P, analysis, cubic, write
from tests.support import STOP, converse

OPEN = "main=6|loads=10|analysis.file=a.toml"


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "runs/a.csv", 8, 100)
    text = analysis(tmp_path, {"files": "runs"}, wind={"edges": [3, 25]}).text
    (tmp_path / "a.toml").write_text(f"# Mine\n{text}")
    return tmp_path


def test_a_solution_is_saved_with_its_comments(folder):
    converse(folder, f"{OPEN}|analysis=4|analysis.keep=y")
    solved = Analysis.from_file(folder / "solved.toml")
    assert solved.text.startswith("# Mine\n")
    assert solved.parts[0].scf == pytest.approx(cubic(P(3, 25), 100) ** (-1 / 3), rel=1e-5)


@pytest.mark.parametrize("name", ["a.toml", "runs/a.csv"])
def test_a_result_is_out_of_date_once_a_file_changes_and_is_then_not_built_on(folder, name):
    def change():
        (folder / name).write_text((folder / name).read_text() + "\n")

    run = converse(folder, OPEN, change, "analysis=1|analysis=7|analysis=8")
    assert run.reports[1].lead == f"Out of date. {run.reports[0].lead}"
    assert run.err.count("Run the analysis again") == 2


def test_a_fault_is_explained_at_the_question_for_the_file(folder):
    (folder / "a.toml").write_text((folder / "a.toml").read_text().replace("edges", "edge"))
    run = converse(folder, f"{OPEN}|analysis.file={STOP}")
    assert 'wind.edge: there is no such key; the nearest is "edges"' in run.err


def test_a_bad_file_is_asked_about_once_and_leaves_a_study_undecided(folder):
    (folder / "runs/b.csv").write_text("Time (s),Wind (m/s),M (kN-m)\n0,8,1\n1,8,x\n2,8,1\n")
    run = converse(folder, f"{OPEN}|campaign.skip=y|analysis=4")
    assert "not on the safe side" in run.reports[-1].headline


def test_several_analyses_are_compared(folder):
    windier = Analysis.from_file(folder / "a.toml").edited({("wind", "mean"): 6})
    windier.save(folder / "b.toml")
    others = "analysis.other=b.toml|analysis.another=y|analysis.other=a.toml"
    figures = converse(folder, f"{OPEN}|analysis=6|{others}").figures
    assert figures["comparison.ratio.1"] < figures["comparison.ratio.2"] == 1
