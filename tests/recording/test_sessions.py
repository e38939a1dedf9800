import shutil

import pytest

from life2_tui.dialogue.menu import Menu
from life2_tui.files.checksums import checksum
from life2_tui.menus.main import MAIN
from life2_tui.recording.session_file import Expectation, Reply, read_session
from tests import scripts as s
from tests.support import SESSIONS, converse, replayed

ALL = sorted(SESSIONS.glob("*.session"))


@pytest.mark.parametrize("path", ALL, ids=lambda path: path.stem)
def test_session(path):
    assert replayed(path).failures == []


def test_every_menu_entry_has_a_session():
    picked = {
        (step.id, step.text)
        for path in ALL
        for step in read_session(path).steps
        if isinstance(step, Reply)
    }
    entries = {
        (menu.id, str(entry.key))
        for _, menu, entry in MAIN.walk()
        if not isinstance(entry.target, Menu)
    }
    assert entries - picked == set()


def edited(tmp_path, name, old, new):
    shutil.copytree(SESSIONS / "data", tmp_path / "data")
    text = (SESSIONS / f"{name}.session").read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "edited.session").write_text(text.replace(old, new, 1), encoding="utf-8")
    return tmp_path / "edited.session", text[: text.index(old)].count("\n") + 1


def test_a_changed_expectation_fails_with_the_line_and_both_values(tmp_path):
    path, line = edited(tmp_path, "by-hand", "life.years 53.3203", "life.years 54.5")
    (failure,) = replayed(path).failures
    assert f"line {line}: life.years is 53.320" in failure
    assert "expected 54.5" in failure


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("wind.mean = 7", "wind.mean = -7", "must be above 0"),
        ("wind.mean = 7", "wind.avg = 7", "the question is wind.mean"),
        ("wind.mean = 7", "wind.mean 7", "is no answer"),
        ("expect life.years ", "expect life.yrs ", "no result called life.yrs"),
        ("life2 session 1", "life2 session 2", "newer"),
    ],
)
def test_a_session_that_does_not_fit_names_its_line(tmp_path, old, new, message):
    path, line = edited(tmp_path, "by-hand", old, new)
    failure = replayed(path).failures[0]
    assert f"line {line}:" in failure
    assert message in failure


def test_a_question_that_the_session_lacks_takes_its_default(tmp_path):
    path, _ = edited(tmp_path, "by-hand", "operation.availability = 1\n", "")
    assert (replayed(path).failures, replayed(path).checked) == ([], 3)


def test_a_session_holds_what_it_started_from_and_moves_with_its_files(tmp_path):
    home = tmp_path / "home"
    (home / "in put").mkdir(parents=True)
    (home / "in put/s.txt").write_text("0\n9\n1\n7\n0\n")
    converse(
        home,
        f"{s.wind()}|store=y|store.name=site|wind=13|unload=y",
        s.power_law(),
        s.operation(),
        "main=8|workspace=1|settings.residue=2",
    )
    run = converse(
        home,
        "main=1|wind=1|library.name=site",
        f"{s.NEW_SERIES}|wind.low=0|wind.high=30|series.file=in put/s.txt|duration=10",
        s.LIFE,
    )
    run.journal.save(home / "a.session")
    moved = shutil.move(home, tmp_path / "elsewhere")
    shutil.rmtree(moved / "life2-workspace")
    before = sorted(moved.rglob("*"))
    outcome = replayed(moved / "a.session")
    assert (outcome.failures, outcome.checked) == ([], len(run.figures))
    assert sorted(moved.rglob("*")) == before
    (moved / "in put/s.txt").write_text("0\n9\n1\n8\n0\n")
    assert "has changed" in replayed(moved / "a.session").failures[0]


def test_detours_are_left_out_of_the_journal(tmp_path):
    run = converse(
        tmp_path,
        "main=1|wind=3|title=<|wind=<",
        f"{s.NEW_SPECTRUM}|spectrum.file=nope|spectrum.file=npsflp.rfq|spectrum.step=<",
        f"{s.NPS}|records=10",
    )
    (kept,) = (run.workspace.root / "journal").iterdir()
    assert "nope" not in kept.read_text()
    assert "rfq" not in kept.read_text()
    assert (replayed(kept).failures, replayed(kept).checked) == ([], 5)


def test_c22_a_table_from_a_file_needs_its_checksum_too(tmp_path):
    (tmp_path / "outside.csv").write_text("10 1e9\n100 1e6\n")
    (tmp_path / "in").mkdir()
    steps = "main = 2\nconstitutive = 1\nfatigue-material = 2\nmeasure = 1\n"
    steps += "sn.curve = @../outside.csv\nsn.rule = 5\nfatigue-material = 9\n"
    session = tmp_path / "in/a.session"
    session.write_text(f"life2 session 1\n{steps}")
    assert "no line `file` gives its checksum" in replayed(session).failures[0]
    listed = f"file {checksum(tmp_path / 'outside.csv')} ../outside.csv"
    session.write_text(f"life2 session 1\n{listed}\n{steps}")
    assert replayed(session).failures == []


@pytest.mark.parametrize("path", ALL, ids=lambda path: path.stem)
def test_every_session_expects_a_result(path):
    assert any(isinstance(step, Expectation) for step in read_session(path).steps)
