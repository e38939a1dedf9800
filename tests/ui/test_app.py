import re

import pytest
from textual import events

from life2_tui import engine as life2
from life2_tui.menus.common import plotting
from life2_tui.recording.session_file import Expectation, read_session
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.support import NPS_STEP, SESSIONS, TO_SPECTRUM, converse, nps, replayed, shared, typed_in
from tests.ui.driving import running

LONG_RUN = [*TO_SPECTRUM, "npsflp.ffq", NPS_STEP, *"nnnnn", 10**7, "y", 0.1, 3, 0.5, 0.5]


@pytest.mark.parametrize("way", ["typed", "pasted"])
async def test_the_guides_answers_give_what_they_give_at_the_plain_prompt(tmp_path, way):
    text = shared("guide-answers.txt").read_text()
    async with running(tmp_path) as user:
        if way == "typed":
            user.send_answers(text.splitlines())
        else:
            user.app.post_message(events.Paste(text))
        await user.until(lambda: user.app._exit)
    expected = typed_in(tmp_path / "plain", text.splitlines()).workspace.stored(
        kinds.OPERATIONAL, "exampl"
    )
    assert user.workspace.stored(kinds.OPERATIONAL, "exampl") == expected
    assert expected.notes == ("Operator: test",)


async def test_a_session_replays_through_the_real_app(tmp_path):
    steps = read_session(SESSIONS / "nps-life.session").steps
    async with running(tmp_path) as user:
        for step in steps[:-2]:
            while user.question == "continue":
                await user.press("enter")
            if not isinstance(step, Expectation):
                assert user.question == step.id
                await user.paste(step.text + "\n")
                if "\n" in step.text:
                    await user.press("ctrl+s")
        await user.until("Service life: at most")
    (expected,) = (s for s in steps if isinstance(s, Expectation) and s.name == "life.years")
    assert expected.met_by(user.workspace.current(kinds.RESULT).content.figures["life.years"])


async def test_answers_behind_a_refused_one_wait_until_it_is_mended(tmp_path):
    async with running(tmp_path) as user:
        await user.answer([*TO_SPECTRUM, "nope.ffq", NPS_STEP, "n", "n"])
        assert "no such file" in " ".join(user.screen.split())
        assert "3 answer(s) typed ahead follow your correction" in user.screen
        await user.press(*"npsflp.f", "tab", "enter")
        assert user.question == "spectrum.scaled"
        assert "for these data? 0.017578" in user.screen


async def test_escape_goes_back_and_keeps_what_was_typed(tmp_path):
    async with running(tmp_path) as user:
        await user.answer(TO_SPECTRUM)
        await user.press(*"half", "escape", "escape")
        assert (user.question, user.app.line.value) == ("wind.low", "9")
        await user.press("8", "enter", "enter")
        assert (user.question, user.app.line.value) == ("spectrum.file", "half")
        assert "upper range of the wind speed. 11" in user.screen


async def test_arrows_mouse_help_and_palette(tmp_path):
    async with running(tmp_path) as user:
        await user.press(*["down"] * 5, "enter")
        assert user.question == "constitutive"
        row = next(i for i, line in enumerate(user.screen.split("\n")) if "da/dn" in line)
        await user.pilot.click(offset=(10, row))
        await user.until(lambda: user.question == "fracture-material")
        await user.search_palette("weibull")
        assert "Calculate a Weibull" in user.screen
        await user.pilot.press("enter")
        await user.until(lambda: user.question == "title")
        await user.answer("|2||7")
        await user.press("escape")
        await user.press("f1")
        assert "exp(−(V/β)^α)" in user.screen
        await user.answer("|0|n")
    assert replayed(user.journal.path).failures == []


async def test_users_text_is_never_markup(tmp_path):
    title = "[b]x[/] [@click=app.quit]y[/oops]"
    async with running(tmp_path) as user:
        await user.answer(["1", "3", title, "2", "[/]", "[/]"])
        assert '"[/]" is not a number' in user.screen
        await user.answer("7|0|n")
        assert f"Current data: {title}" in user.screen
        assert "Wind      [b]x[/]" in user.screen


async def test_a_surface_turns_and_its_view_is_remembered(tmp_path):
    converse(tmp_path, s.typed_matrix(counts="- 4 8; 0 10 1; 5 3 0"))
    async with running(tmp_path) as user:
        await user.answer("3|1|5|y|p|1|4|y")
        views = [user.screen]
        for key in ("right", "up", "tab"):
            await user.press(key)
            views.append(user.screen)
        assert len(set(views)) == 4
        await user.pilot.resize_terminal(120, 40)
        await user.until(lambda: "─" * 100 in user.screen)
        await user.press("x")
        assert user.question == "plot.copy"
    settings = user.workspace.settings
    assert (settings.azimuth, settings.elevation, settings.heat_map) == (170, 45, True)


async def test_a_synthesis_can_be_watched_paused_and_cancelled(tmp_path):
    async with running(tmp_path) as user:
        user.send_answers(LONG_RUN)
        await user.until("Cycles in 100 seconds")
        await user.until("left")
        user.send("f5")
        await user.until("paused")
        await user.press("escape")
        assert (user.question, user.app.line.value) == ("count.alternating_step", "0.5")
    assert "interrupted after" in converse(tmp_path, "resume=n").out


async def test_a_synthesis_runs_in_the_background_and_can_be_stopped_and_kept(tmp_path):
    async with running(tmp_path) as user:
        user.send_answers(LONG_RUN)
        await user.until("Cycles in 100 seconds")
        control = user.app.request.subject.task.control
        control.paused = True  # every record made from here on would be made twice more below
        await user.press("f7")
        await user.answer("9|9|9|1|3||2|m/s|7|0|n")
        control.paused = False
        await user.until(lambda: re.search(r"\n +Synthesis: \d+%", user.screen))
        control.stop.set()
        await user.until("Synthesis has ended")
        await user.answer("0||n|0|n")
        assert user.question == "operational"
    (entry,) = user.workspace.current(kinds.OPERATIONAL).content.intervals
    assert (
        entry.matrix
        == life2.synthesize(
            nps(), entry.records, 3, threshold=0.1, mean_step=0.5, alternating_step=0.5
        ).matrix
    )
    assert f"records = {entry.records}\n" in user.journal.path.read_text()
    assert replayed(user.journal.path).failures == []


async def test_a_paused_job_stays_paused_in_the_background(tmp_path):
    async with running(tmp_path) as user:
        user.send_answers(LONG_RUN)
        await user.until("Cycles in 100 seconds")
        await user.press("f5", "f7")
        assert "Synthesis, paused" in user.screen
        user.send("0", "enter", "f7")  # before the job is on the screen again
        await user.until(lambda: user.app._typed.waiting)
        await user.settle()
        assert "Synthesis, paused" in user.screen
        await user.answer("9|9|9|9|9")
        assert user.question == "exit"
        await user.answer("n")
        assert user.question == "main"


async def test_a_table_outlasts_a_jump_to_another_menu(tmp_path):
    async with running(tmp_path) as user:
        await user.answer("1|2||m/s|0|1|17.5|0.25")
        user.app.jump(("2",))
        await user.until(lambda: user.question == "constitutive")
        await user.answer("9|1|2||m/s")
        assert "17.5" in user.screen


@pytest.mark.parametrize(("keys", "as_heat_map"), [([], True), (["tab"], False)])
async def test_a_dense_matrix_opens_as_a_heat_map_and_is_copied_as_seen(
    tmp_path, monkeypatch, keys, as_heat_map
):
    copied = []
    monkeypatch.setattr(plotting, "save_hard_copy", lambda plot, *_: copied.append(plot.heat_map))
    levels = " ".join(map(str, range(1, 21)))
    rows = "; ".join(f"{mean} {levels}" for mean in range(20))
    converse(tmp_path, s.typed_matrix(counts=f"- {levels}; {rows}"))
    async with running(tmp_path) as user:
        await user.answer("3|1|5|y|p|1|4|y")
        assert "Tab 3-D plot" in user.screen
        await user.press(*keys, "x")
        await user.answer("y|")
    assert copied == [as_heat_map]
    assert not user.workspace.settings.heat_map


async def test_the_status_panel_shows_the_factors_that_are_not_1(tmp_path):
    converse(tmp_path, s.operation())
    async with running(tmp_path) as user:
        assert "Stress factors" not in user.screen
        converse(tmp_path, s.operation(more="operation.scf=a = 2; b = 1.75|operation.fracture=2"))
        await user.answer("4")
        assert "Stress factors: concentration 3.5, fracture 2\n" in user.screen


async def test_quitting_asks_first_if_work_would_be_lost(tmp_path):
    async with running(tmp_path) as user:
        await user.answer("1|3|Ridge|2")
        await user.press("ctrl+q")
        await user.until("its 2 answer(s) are not saved")
        await user.answer("n")
        assert (user.question, "Quit anyway" in user.screen) == ("unit.wind_speed", False)
        await user.press("ctrl+c")
        await user.until("Quit anyway")
        user.send_answers("y")
        await user.until(lambda: user.app._exit)
    async with running(tmp_path) as user:
        await user.answer("1")
        user.send("ctrl+q")
        await user.until(lambda: user.app._exit)
