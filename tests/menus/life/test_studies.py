"""A study gives what entering the varied input in the menus would give."""

import pytest

from life2_tui.workspace import kinds
from tests.support import SESSIONS, converse

SITE = "1|3||2|m/s|8.5|0|n|9|4|2||m/s|5|25|1|2.5|1|y|none|0|n|9"
SEQUENCE = f"3|3|3||%|{SESSIONS / 'data/sequence.txt'}|25|0.4|0.01|0|n|9|9"


def fibreglass(compressive):
    return f"2|1|4|2||2.7|{compressive}|0|n|9|9|9"


def test_a_strength_of_a_diagram_takes_its_curves_with_it(tmp_path):
    entered = converse(tmp_path, f"{SITE}|{SEQUENCE}|{fibreglass(1.2)}|5|10||9|9")
    studied = converse(tmp_path, f"{fibreglass(1.5)}|5|10||13|1|10|1.2|1.5|2|n|9|9|9")
    grid = next(r for r in studied.shown if getattr(r, "headline", "").startswith("From")).blocks[0]
    assert grid.columns[0].startswith("Compressive strength")
    assert grid.rows[0][1] == pytest.approx(entered.figures["life.years"])


def test_a_solved_factor_just_meets_the_allowed_miner_sum(tmp_path):
    solved = converse(tmp_path, f"{SITE}|{SEQUENCE}|{fibreglass(1.5)}|5|1|20|0.1||13|3|2|20||9|9|9")
    operation = solved.workspace.current(kinds.OPERATION)
    content = operation.content.replace(fatigue_scf=solved.figures["study.solution"])
    solved.workspace.set_current(kinds.OPERATION, kinds.DataSet("", content))
    checked = converse(tmp_path, "5|1|20|0.1||9|9")
    assert checked.figures["life.margin"] == pytest.approx(0, abs=1e-3)
