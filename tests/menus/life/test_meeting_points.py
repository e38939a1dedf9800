"""Where a life meets an edit, a sequence, a study or the probability of failure."""

import numpy as np
import pytest

from life2_tui.base.caveats import has_bound
from tests import scripts as s
from tests.menus.life.test_studies import SITE
from tests.support import converse, shared

EDIT = f"{s.SN_MENU}|fatigue-material=10|diagram.compressive=1.2"
SIDES = "main=5|life=10"


def test_c7_an_edited_strength_takes_the_msu_doe_curves_with_it(tmp_path):
    site = (
        s.wind(),
        s.operation(more="operation.scf=2.5"),
        s.sequence(shared("data/sequences/WISPER.txt")),
    )
    assert converse(tmp_path, *site, s.fibreglass(), SIDES).years == pytest.approx(33.12, abs=0.005)
    assert converse(tmp_path, EDIT, SIDES).years == pytest.approx(0.2157, abs=5e-5)
    assert converse(tmp_path, s.fibreglass(1.2), SIDES).years == pytest.approx(0.2157, abs=5e-5)


def test_c7_another_diagram_keeps_its_curves_and_warns_in_the_life(tmp_path):
    linear = f"{s.COMPOSITES}|composites=3|unit.stress_or_strain=%|diagram.tensile=2.7"
    linear += "|diagram.compressive=1.5"
    assert "exceeds" not in converse(tmp_path, SITE, linear, SIDES).err
    converse(tmp_path, EDIT)
    assert "exceeds the ultimate compressive strength" in converse(tmp_path, SIDES).err


def test_c10_each_point_of_a_study_has_its_own_caveats(tmp_path):
    site = s.wind(8.5), s.power_law(), s.typed_matrix(0, 20), s.operation(3, 20), s.LIFE
    vary = "studies=1|study.input=6|study.first=20|study.last=26|study.points=4"
    run = converse(tmp_path, *site, "life=13", vary, "studies=2")
    life, varied, ranked = run.reports
    assert varied.blocks[0].columns[0] == "Cut-out wind speed"
    assert [row[2] for row in varied.blocks[0].rows] == ["", *["upper bound"] * 3]
    assert [c.place for c in varied.caveats if c.level == "bound"] == ["At 22", "At 24", "At 26"]
    assert (varied.headline.count("at most"), has_bound(run.plots[0].caveats)) == (1, True)
    assert not has_bound(life.caveats)
    assert {c.place for c in ranked.caveats if c.level == "bound"} == {
        "Cut-out wind speed changed by 1%"
    }


def test_c10_a_solution_has_the_warnings_of_its_own_stress(tmp_path):
    material = s.power_law(stress=1000, rule="sn.rule=5|sn.ultimate=100")
    run = converse(
        tmp_path, s.wind(), material, s.typed_matrix(), s.operation(), s.LIFE, "life=13|studies=3"
    )
    assert ["ultimate" in str(report.caveats) for report in run.reports] == [False, True]


def test_c10_each_life_of_a_comparison_has_its_own(tmp_path):
    short = f"{s.typed_matrix(0, 10)}|store=y|store.name=short"
    compare = "main=5|life=11|compare.spectrum=2|library.name=short"
    (report,) = converse(
        tmp_path, s.wind(), s.power_law(), short, s.typed_matrix(), s.operation(), compare
    ).reports
    assert report.blocks[0].columns == ["Side", "A1", "B1, at most"]
    assert [caveat.place for caveat in report.caveats if caveat.level == "bound"] == ["B1"]


def test_c13_the_usual_slope_is_the_lifes_own(tmp_path):
    from scipy.stats import norm

    site = s.wind(), s.power_law(14, 10, 1.2e9), s.typed_matrix(), s.operation(), s.LIFE
    run = converse(tmp_path, *site, "main=6|loads=8|reliability=3")
    deviation = np.hypot(14 * np.log1p(0.1**2) ** 0.5, np.log1p(0.5**2) ** 0.5)
    assert run.figures["reliability.probability"] == pytest.approx(
        norm.cdf(np.log(20 / run.years) / deviation)
    )


def test_c14_a_sequence_happens_as_often_as_it_says(tmp_path):
    old = (
        f"{s.START_STOP}|start-stop=2|unit.stress=%|measure=1|event.name=sequence|counts=- 0.1; 0 1"
    )
    site = s.wind(), s.fibreglass(), old, s.operation(more="operation.events=1")
    stale = converse(tmp_path, *site, s.sequence(), SIDES, "life=3")
    assert "Events a year, sequence  6" in stale.out
    assert "of date" not in stale.out
    assert stale.years == converse(tmp_path, s.operation(), SIDES).years


def test_c18_one_side_says_so_where_the_other_differs(tmp_path):
    run = converse(tmp_path, SITE, s.fibreglass(), SIDES, "life=1")
    (said,) = (caveat for caveat in run.reports[-1].caveats if caveat.topic == "one side")
    other = run.figures["life.compression_years"]
    assert (said.level == "warning") == (other < run.years)
    assert all(text in said.text for text in ("tension side", f"{other:.4g} years", "entry 10"))
    assert (
        "tension"
        not in converse(
            tmp_path,
            s.power_law(),
            s.typed_matrix(),
            f"{s.START_STOP}|start-stop=13|unload=y",
            s.LIFE,
        ).out
    )
