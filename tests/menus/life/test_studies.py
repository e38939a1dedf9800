"""A study gives what entering the varied input in the menus would give."""

import pytest

from tests import scripts as s
from tests.support import converse

SITE = s.joined(s.wind(8.5), s.operation(5, 25, "operation.scf=2.5"), s.sequence(months=0.01))


def test_a_strength_of_a_diagram_takes_its_curves_with_it(tmp_path):
    entered = converse(tmp_path, SITE, s.fibreglass(1.2), "main=5|life=10")
    studied = converse(
        tmp_path,
        s.fibreglass(1.5),
        "main=5|life=10|life=13|studies=1|study.input=10|study.first=1.2|study.last=1.5",
    )
    assert studied.reports[-1].blocks[0].columns[0].startswith("Compressive strength")
    assert studied.figures["study.first"] == pytest.approx(entered.years)


def test_a_solved_factor_just_meets_the_allowed_miner_sum(tmp_path):
    check = f"{s.CHECKED_LIFE}|life.allowed=0.1"
    solved = converse(tmp_path, SITE, s.fibreglass(), check, "life=13|studies=3|study.input=2")
    edit = f"main=4|operation=10|operation.scf={solved.figures['study.solution']}"
    assert converse(tmp_path, edit, check).figures["life.margin"] == pytest.approx(0, abs=1e-3)
