"""samples/release-0.2.0 has what that release stores beside its data sets. It never changes.

Its load files are those of sessions/data. Its numbers are what that release gave.
"""

import shutil

import pytest

from life2_tui import analysis, scripting
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.recall import Recall
from life2_tui.workspace.analyses import KnownAnalyses
from life2_tui.workspace.workspace import Workspace
from tests.support import ROOT, SESSIONS, converse, replayed


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(SESSIONS / "data/runs", tmp_path / "runs")
    shutil.copy(SESSIONS / "data/stop.outb", tmp_path)
    shutil.copytree(ROOT / "tests/workspace/samples/release-0.2.0", tmp_path, dirs_exist_ok=True)
    (tmp_path / "workspace").rename(tmp_path / "life2-workspace")
    return tmp_path


def test_its_analyses_are_listed_with_their_results(folder):
    known = KnownAnalyses(Workspace(folder / "life2-workspace")).all()
    assert {own.path.name: (own.last.life, own.last.verdict) for own in known} == {
        "root.toml": ("28.14 years", "passes"),
        "campaign-1.toml": ("DEL 1,784 kN-m", ""),
    }
    assert "out of date" not in converse(folder, "main=A").out.lower()


def test_its_deleted_analysis_comes_back(folder):
    converse(folder, "main=A|analyses=undo")
    result = analysis.Analysis.from_file(folder / "windier.toml").run(cache=False)
    assert result.parts["Root"].years == pytest.approx(16.44, abs=0.005)


def test_its_campaign_runs_again(folder):
    campaign = analysis.Analysis.from_file(folder / "life2-workspace/analyses/campaign-1.toml")
    assert round(campaign.run(cache=False).loads["Flap"].equivalent_range(10)) == 1784


def test_its_answers_are_recalled(folder):
    question = q.number("wind.mean", "Enter the mean wind speed.", "", q.POSITIVE)
    assert Recall(Workspace(folder / "life2-workspace")).of(question) == ["6.3"]


def test_the_results_that_a_script_stored(folder):
    workspace = scripting.Workspace(folder / "life2-workspace")
    assert workspace.retrieve("by-hand").years == pytest.approx(53.3203, rel=1e-5)
    assert workspace.retrieve("crack").years == pytest.approx(7.743, abs=5e-4)


def test_its_session_with_analyses_replays(folder):
    outcome = replayed(folder / "release.session")
    assert (outcome.failures, outcome.checked) == ([], 4)
