from pathlib import Path

from life2_tui.workspace import kinds
from tests.ui.driving import running

WIND_TABLE, MATRIX = "1|2||m/s", "3|1|2|T|MPa|2|m/s|0|5|60"


def cells(user):
    return [[cell for cell in row if cell] for row in user.app._panel.sheet.filled_rows()]


async def test_typing_moves_like_a_spreadsheet_and_a_bad_cell_is_marked(tmp_path):
    async with running(tmp_path) as user:
        await user.answer(WIND_TABLE)
        await user.press(
            "0", "tab", "1", "enter", "5", "tab", "x", "tab", *"20 0", "enter", "enter"
        )
        assert 'row 2, column 2: "x" is not a number' in user.screen
        assert "!x" in user.screen
        assert cells(user) == [["0", "1"], ["5", "x"], ["20", "0"]]
        await user.press(*"0.6", "ctrl+s")
        await user.answer("0|n")
    assert user.workspace.current(kinds.WIND).content.exceedances == (1, 0.6, 0)


async def test_paste_insert_delete_and_undo_in_a_matrix(tmp_path):
    async with running(tmp_path) as user:
        await user.answer(MATRIX)
        await user.paste("\t4\t8\r\n0\t10\t1\r\n5\t3\t0\r\n")
        pasted = [["-", "4", "8"], ["0", "10", "1"], ["5", "3", "0"]]
        assert cells(user) == pasted
        await user.press("f3", "2", "enter", "right", "7", "enter", "ctrl+d")
        assert cells(user) == [["-", "2", "4", "8"], ["0", "7", "10", "1"]]
        await user.press(*["ctrl+z"] * 4)
        assert cells(user) == pasted
        await user.press("right", "f4", "ctrl+s")
        await user.answer("n|0|n")
    matrix = user.workspace.current(kinds.OPERATIONAL).content.intervals[0].matrix
    assert matrix.counts.tolist() == [[10], [3]]


async def test_export_and_load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # with the whole path, a message would wrap where its length says
    async with running(tmp_path, inputs=Path()) as user:
        for start, block in (
            (WIND_TABLE, "Speed;C\n0;1\n12,5;0\n"),
            (f"9|{MATRIX}", "- 4 8\n0 10 1\n"),
        ):
            await user.answer(start)
            await user.paste(block)
            before = [[cell.replace(",", ".") for cell in row] for row in cells(user)]
            for name in (f"{len(start)}.csv", f"{len(start)}.xlsx"):
                await user.press("ctrl+e", *name, "enter", "ctrl+d", "ctrl+o", *name, "enter")
                assert cells(user) == before
            await user.press("ctrl+o", *"none.csv", "enter")
            await user.until("none.csv: there is no such file")
            await user.press("escape", "ctrl+s")
            await user.answer("0|n")


async def test_a_script_with_a_table_can_be_pasted_whole(tmp_path):
    async with running(tmp_path) as user:
        await user.paste("1\n2\nSite\nm/s\n0, 1\n20, 0\n\n0\nn\n")
    assert user.workspace.current(kinds.WIND).content.speeds == (0, 20)
