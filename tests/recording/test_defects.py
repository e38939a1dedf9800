"""A fault of the program is never shown as the user's mistake, and costs no work."""

import io
from functools import partial

import pytest

from life2_tui import cli
from life2_tui import engine as life2
from life2_tui.base.errors import is_defect
from life2_tui.recording.defects import DEFECT_STATUS, report_defect
from life2_tui.ui import launch
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace
from tests import scripts as s
from tests.support import SESSIONS, converse, lines
from tests.ui.driving import running

STORE_AND_PLOT = "1|3||2|m/s|6|0|y|site|5|y|1"


class Terminal(io.StringIO):
    def isatty(self):
        return True


def broken(*_, **__):
    raise ValueError("operands could not be broadcast")


def raised(work):
    with pytest.raises(ValueError) as caught:
        work()
    return caught.value


def test_only_input_errors_and_the_limits_of_models_are_the_users():
    assert not is_defect(raised(lambda: life2.Weibull(mean=-1)))
    assert not is_defect(raised(lambda: life2.Operation(cut_in=5, cut_out=4)))
    assert not is_defect(raised(lambda: life2.Operation(cut_in=0, cut_out=4, fatigue_scf=0)))
    assert is_defect(raised(lambda: life2.Weibull(mean=1, typo=2)))
    assert is_defect(raised(broken))


def test_a_pipe_ends_at_a_defect_with_the_work_kept(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO(lines(STORE_AND_PLOT)))
    monkeypatch.setattr("life2_tui.menus.wind.menu.wind_chart", broken)
    assert launch.launch(tmp_path / "work", True, None) == DEFECT_STATUS
    (journal,) = (tmp_path / "work/journal").glob("*.session")
    message = capsys.readouterr().err
    assert ("defect" in message, str(journal) in message, "Traceback" in message) == (
        True,
        True,
        False,
    )
    assert journal.read_text().endswith("wind.plot = 1\n")
    assert "in broken" in journal.with_suffix(".log").read_text()
    assert Workspace(tmp_path / "work").stored(kinds.WIND, "site").content.mean == 6


@pytest.mark.parametrize("place", ["menus.wind.menu.Weibull", "dialogue.questions.typed_number"])
def test_at_a_terminal_the_flow_goes_on_with_its_answers(tmp_path, monkeypatch, capsys, place):
    class Mending(Terminal):
        def readline(self):
            if (line := super().readline()) == "mend\n":
                monkeypatch.undo()
                return super().readline()
            return line

    monkeypatch.setattr("sys.stdin", Mending(lines("1|3|My site|2|m/s|6|mend|6|0|n|9|9")))
    monkeypatch.setattr(f"life2_tui.{place}", broken)
    assert launch.launch(tmp_path / "work", True, None) == 0
    assert "This is a defect" in capsys.readouterr().err
    assert Workspace(tmp_path / "work").current(kinds.WIND).title == "My site"
    (log,) = (tmp_path / "work/journal").glob("*.log")
    assert "Traceback" in log.read_text()


async def test_a_table_outlasts_a_defect_in_its_editor(tmp_path, monkeypatch):
    async with running(tmp_path) as user:
        user.app._report_defect = partial(report_defect, journal=user.journal)
        await user.answer("1|2||m/s|0|1|17.5|0.25")
        monkeypatch.setattr("life2_tui.ui.table_panel.understood", broken)
        await user.paste("1\t2\n3\t4")
        assert ("This is a defect" in user.screen, "17.5" in user.screen) == (True, True)


def test_a_defect_in_counting_is_not_a_bad_file(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("life2_tui.analysis.count.one_file.count_rows", broken)
    options = "--channel Flap:4 --wind-channel Wind --wind-edges 3,25 --mean-wind 8 --years 20"
    words = [*options.split(), "--equivalent-cycles", "1", "--skip-bad", "--no-cache"]
    monkeypatch.setattr("sys.argv", ["life2", "campaign", str(SESSIONS / "data/runs"), *words])
    with pytest.raises(SystemExit) as ended:
        cli.main()
    (log,) = tmp_path.glob("life2-*/defect.log")
    assert (ended.value.code, str(log) in capsys.readouterr().err) == (DEFECT_STATUS, True)
    assert "in broken" in log.read_text()


def test_a_defect_in_a_study_is_not_a_point_that_is_not_allowed(tmp_path, monkeypatch):
    converse(tmp_path, s.wind(), s.power_law(), s.typed_matrix(), s.operation(), s.LIFE)
    monkeypatch.setattr("life2_tui.analysis.five_modules.studies._scaled", broken)
    for study in ("studies=1", "studies=2"):
        with pytest.raises(ValueError, match="broadcast"):
            converse(tmp_path, s.STUDIES, study)
