"""The line-by-line front end, whose answers go by position."""

from life2_tui import engine as life2
from life2_tui.workspace import kinds
from tests.support import typed_in


def test_it_keeps_a_table_with_a_bad_cell_and_an_answer_after_back(tmp_path):
    run = typed_in(tmp_path, "1|2||mph|<||0 1|5 x|9 0||2: 5 0.5||0|n")
    assert run.content(kinds.WIND) == life2.WindTable(
        speeds=[0, 5, 9], exceedances=[1, 0.5, 0], unit="mph"
    )


def test_a_prompt_has_its_range_and_its_default(tmp_path):
    out = typed_in(tmp_path, "1|3||2|m/s").out
    assert "20 characters. [m/s]> " in out
    assert "wind speed. (m/s, above 0)> " in out
