"""The browser, the form and the list of analyses in the real app."""

import shutil
import threading

import pytest

from life2_tui.analysis import Analysis
from life2_tui.menus.analyses import editing
from life2_tui.recording.session_file import Expectation, read_session
from tests.support import SESSIONS, converse, replayed, shared
from tests.ui.driving import running


@pytest.fixture
def root(tmp_path):
    shutil.copytree(SESSIONS / "data", tmp_path, dirs_exist_ok=True)
    return tmp_path / "root.toml"


async def test_the_four_jobs_of_an_engineer(tmp_path):
    """The weld of the reference values: 13 answers, then 2, then 2, and the next day 1."""
    (tmp_path / "runs").mkdir()
    for number in "123":
        shutil.copy(shared(f"data/openfast/Test{number}.outb"), tmp_path / "runs")
    async with running(tmp_path, start=("O runs",)) as user:
        await user.press("n")
        await user.answer("|||||25||6|30|D||")
        await user.until("lasts 2.111 years")
        await user.press("down", "down", "3", "5", "enter")
        await user.until("Result: 3.239 years, was 2.111 years")
        await user.press("s")
        await user.answer("y")
        await user.until("Result: 25 years")
    async with running(tmp_path) as again:
        await again.until("25 years  passes")
        assert "missing" not in again.screen
        await again.answer("tower")
        await again.until("Base weld passes")
        assert "70.06 mm" in again.screen
    steps = read_session(user.journal.path).steps
    lives = [s.value for s in steps if isinstance(s, Expectation) and s.name == "analysis.years.1"]
    assert lives == pytest.approx([2.11054, 3.23863, 25], rel=1e-5)
    assert replayed(user.journal.path).failures == []


async def test_the_old_result_stands_marked_while_the_form_goes_on(root, monkeypatch):
    gate, calculate = threading.Event(), editing.calculate
    async with running(root.parent, start=("O root.toml",)) as user:
        await user.until("lasts 28.14 years")
        monkeypatch.setattr(editing, "calculate", lambda *own: gate.wait(60) and calculate(*own))
        await user.answer("wall=40")
        assert "OUT OF DATE: calculating anew" in user.screen
        assert ("lasts 28.14 years" in user.screen, "40 mm" in user.screen) == (True, True)
        await user.press("end", "enter")
        assert "rare inputs\n" not in user.screen
        gate.set()
        await user.until("Result: 73.1 years, was 28.14 years")


async def test_an_editor_and_changed_load_files_are_noticed(root):
    text, run = root.read_text(), root.parent / "runs/wind05.outb"
    async with running(root.parent, start=("O root.toml",)) as user:
        await user.until("lasts 28.14 years")
        root.write_text(text.replace("30 mm", "40 mm"))
        await user.until("lasts 73.1 years")
        root.write_text("[wind")
        await user.until("OUT OF DATE: the result before this fault")
        await user.press("down", "1")  # it cannot be edited now, and the 1 must not come again
        await user.press("u")
        await user.until("─ Result")
        assert "40 mm" in root.read_text()
        whole = run.read_bytes()
        run.write_bytes(whole[:999])
        await user.until("cut off")
        run.write_bytes(whole)
        await user.until("─ Result")


async def test_escape_leaves_a_field_as_it_was_and_a_click_picks_one(root):
    before = root.read_text()
    async with running(root.parent, start=("O root.toml",)) as user:
        await user.until("lasts 28.14 years")
        row = next(i for i, line in enumerate(user.screen.split("\n")) if "  Wall" in line)
        for _ in range(2):
            await user.pilot.click(offset=(5, row))
        await user.until(lambda: user.question == "form.value")
        assert user.app.line.value == "30 mm"
        await user.press("9", "escape")
        assert (user.question, root.read_text()) == ("form", before)


async def test_the_plot_follows_the_cursor_through_a_filter_and_the_runs(root):
    async with running(root.parent, start=("O runs",)) as user:
        await user.until("Flap, wind05.outb")
        await user.press("down")
        await user.until("Edge, wind05.outb")
        await user.press("W", "i")
        await user.until("Wind, wind05.outb")
        assert ("Flap" in user.screen, "Overlay" in user.screen) == (False, False)
        await user.press("enter", "tab", "down", "down", "2", "+")
        await user.until("Wind, wind09.outb, 30 to 90")
        assert "Rainflow range (m/s)" in user.screen
        await user.press("4")
        await user.until(lambda: "DEL, m = 4" in user.screen and "Only 30 to 90 s" in user.screen)
    assert not (root.parent / "life2-workspace").exists()


async def test_the_list_duplicates_deletes_and_undoes(root):
    converse(root.parent, "main=O root.toml")
    async with running(root.parent) as user:
        await user.answer("a")
        await user.press("d", "enter", "escape")
        copy = root.with_stem("root-2")
        assert Analysis.from_file(copy).title == "root-2"
        await user.press("c", "enter", "enter")  # the cursor is on the copy, and the other offered
        await user.until("root / root-2")
        while user.question != "analyses":
            await user.press("enter")
        for _ in range(2):  # it is on the restored copy too
            await user.press("x", "y", "enter")
            assert (root.exists(), copy.exists()) == (True, False)
            await user.press("u")
            assert copy.exists()
    assert replayed(user.journal.path).failures == []


@pytest.mark.parametrize(
    ("word", "question"),
    [
        ("open", "open.file"),
        ("channel", "open.file"),
        ("tower", "new.files"),
        ("wall", "new.files"),
        ("DEL", "new.files"),
        ("root", "form"),
    ],
)
async def test_the_palette_knows_everyday_words(root, word, question):
    if question == "form":
        converse(root.parent, "main=O root.toml")
    async with running(root.parent) as user:
        await user.search_palette(word)
        await user.pilot.press("enter")
        await user.until(lambda: user.question != "main" and user.question)
        assert user.question == question


async def test_a_session_with_a_form_is_watched_without_touching_its_file(root, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(root.parent))
    converse(root.parent, "main=O root.toml|form=wall = 40|form=9").journal.save(
        root.with_suffix(".session")
    )
    root.write_text("# since then")
    async with running(root.parent) as user:
        await user.answer("8|7|root.session")
        while "steps left" in user.screen:
            await user.press("enter")
        await user.until("all match")
    assert root.read_text() == "# since then"
