"""Snapshots of the main screens. They pin today's look: LIFE2_UPDATE_SCREENS=1 writes them anew."""

import os
import re
import shutil
from pathlib import Path

import pytest

from life2_tui.analysis.browsing.starter import copy_example
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace
from tests.support import ROOT, SESSIONS, TO_SPECTRUM
from tests.ui.driving import running

SCREENS = {
    "main-menu": (False, []),
    "stress-menu": (True, "3|1"),
    "refused-answer": (False, [*TO_SPECTRUM, "npsflp.ffq", "0"]),
    "library": (False, "2|1|1"),
    "table-editor": (True, "3|1|10|m|1|||"),
    "plot": (True, "3|1|5|y|p|1|2|n"),
    "life": (True, "5|1|20|1"),
}
# On the shipped example: the first answers, and then the keys that are pressed.
BOARDS = {
    "browser": ("O example-runs", []),
    "browser-statistics": ("O example-runs/production", ["o", "tab", "down", "4"]),
    "new-analysis": ("N example-runs/production", ["enter"] * 5),
    "form": ("O turbine.toml", []),
    "form-field": ("O turbine.toml", ["down", "down", "enter"]),
    "main-menu-analyses": ("O turbine.toml", ["escape"]),
    "analyses": ("O turbine.toml", ["escape", "a", "enter"]),
}
SIZES = pytest.mark.parametrize("size", [(80, 24), (160, 50)], ids="{0[0]}x{0[1]}".format)


async def looks_as_before(user, name, size):
    def screen():
        return re.sub(r"\d{4}-\d\d-\d\d \d\d:\d\d", "YYYY-MM-DD hh:mm", user.screen)

    path = Path(__file__).parent / "screens" / "{}-{}x{}.txt".format(name, *size)
    if os.environ.get("LIFE2_UPDATE_SCREENS"):
        await user.pilot.pause(0.5)
        path.write_text(screen() + "\n", encoding="utf-8")
    await user.until(lambda: screen() == path.read_text(encoding="utf-8")[:-1])


@SIZES
@pytest.mark.parametrize("name", SCREENS)
async def test_screen(tmp_path, name, size):
    full, answers = SCREENS[name]
    if full:
        shutil.copytree(ROOT / "tests/workspace/samples/format-1", tmp_path / "life2-workspace")
    async with running(tmp_path, size) as user:
        await user.answer(answers)
        await looks_as_before(user, name, size)


@SIZES
@pytest.mark.parametrize("name", BOARDS)
async def test_screen_of_files_and_analyses(tmp_path, name, size):
    start, keys = BOARDS[name]
    copy_example(tmp_path / "turbine.toml")
    async with running(tmp_path, size, start=(start,)) as user:
        if start.endswith(".toml"):
            await user.until("─ Result")
        await user.press(*keys)
        await looks_as_before(user, name, size)


@pytest.mark.parametrize("look", ["textual-light", "textual-dark", "NO_COLOR"])
async def test_text_stands_out_from_its_background(tmp_path, monkeypatch, look):
    if look == "NO_COLOR":
        monkeypatch.setenv("NO_COLOR", "1")
    else:
        Workspace(tmp_path / "life2-workspace").change_settings(theme=look)
    async with running(tmp_path) as user:
        await user.answer("1|77")
        await user.press("down")
        strips = user.app.screen._compositor.render_strips()
    styles = [segment.style for strip in strips for segment in strip if segment.text.strip()]
    assert any(style.reverse for style in styles)
    for style in styles if look != "NO_COLOR" else ():
        ink, paper = (sum(colour.get_truecolor()) / 3 for colour in (style.color, style.bgcolor))
        assert abs(ink - paper) > 60


async def test_a_session_is_stepped_through_and_taken_over(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    async with running(tmp_path, inputs=SESSIONS) as user:
        await user.answer("8|7|by-hand.session")
        assert "steps left: Enter takes" in user.screen
        while user.question != "life.design":
            await user.press("enter")
        assert user.app.line.value == "20"
        await user.answer("40|1")
        await user.until("Damage in 40 years  0.7502")
        await user.answer("|9|9")
        assert "Your work is in a temporary folder" in user.screen
    (scratch,) = tmp_path.glob("life2-*/workspace")
    assert Workspace(scratch).current(kinds.RESULT).content.options["design_life"] == 40
    assert user.workspace.current(kinds.WIND) is None
