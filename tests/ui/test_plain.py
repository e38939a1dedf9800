"""The line-by-line front end, whose answers go by position."""

import io

import pytest

from life2_tui import engine as life2
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace
from tests.support import in_process, lines, typed_in


def test_it_keeps_a_table_with_a_bad_cell_and_an_answer_after_back(tmp_path):
    run = typed_in(tmp_path, "1|2||mph|<||0 1|5 x|9 0||2: 5 0.5||0|n")
    assert run.content(kinds.WIND) == life2.WindTable(
        speeds=[0, 5, 9], exceedances=[1, 0.5, 0], unit="mph"
    )


def test_a_prompt_has_its_range_and_its_default(tmp_path):
    out = typed_in(tmp_path, "1|3||2|m/s").out
    assert "20 characters. [m/s]> " in out
    assert "wind speed. (m/s, above 0)> " in out


@pytest.mark.parametrize(
    ("title", "encoding"), [("Ágreda 木", "utf-8"), ("Łeba", "utf-8-sig"), ("Høvsøre", "cp1252")]
)
def test_piped_answers_are_read_whatever_the_code_page(tmp_path, monkeypatch, title, encoding):
    answers = lines(f"1|2|{title}|m/s|0 1|20 0||0|n").replace("\n", "\r\n").encode(encoding)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(answers), "cp1252"))
    assert in_process("--plain", cwd=tmp_path).returncode == 0
    assert Workspace(tmp_path / "life2-workspace").current(kinds.WIND).title == title
