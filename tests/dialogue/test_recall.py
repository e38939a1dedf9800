import io

from life2_tui.workspace import kinds
from tests import scripts as s
from tests.support import _Listener, _run, converse, lines, typed_in
from tests.ui.driving import running


async def test_the_app_recalls_the_answers_of_earlier_starts(tmp_path):
    converse(tmp_path, s.wind("17/2"))
    converse(tmp_path, s.wind(6.3), "main=1|wind=2|wind.table=0 1; 17.5 0")
    async with running(tmp_path) as user:
        await user.answer("1|3||2|m/s")
        assert "↑ Earlier" in user.screen
        offered = []
        for key in ("up", "up", "down", "down"):
            await user.press(key)
            offered.append(user.app.line.value)
        assert offered == ["6.3", "17/2", "6.3", ""]
        await user.press("up", "up", "enter")
        await user.answer("0|n")
        assert user.workspace.current(kinds.WIND).content.mean == 8.5
        await user.answer("2||m/s")
        await user.press("ctrl+r")
        assert "17.5" in user.screen


def test_the_plain_prompt_recalls_at_a_terminal_but_not_in_a_pipe(tmp_path):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    converse(tmp_path, s.wind(6.3), s.wind(7))
    operator = _Listener()
    operator._source = Terminal(lines("1|3||2|m/s|!|!||0|n"))
    assert _run(tmp_path, operator).content(kinds.WIND).mean == 6.3
    assert typed_in(tmp_path, "1|3|!|2|m/s|7|0|n").workspace.current(kinds.WIND).title == "!"


def test_a_damaged_record_of_answers_is_left_alone(tmp_path):
    path = tmp_path / "life2-workspace/answers.json"
    path.parent.mkdir()
    path.write_text('{"format": 2, "answers": 3}')
    assert converse(tmp_path, s.wind(7)).content(kinds.WIND).mean == 7
    assert path.read_text() == '{"format": 2, "answers": 3}'
