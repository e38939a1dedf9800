"""Solving, varying and comparing. On a line of slope 3 each has a closed form."""

import math

import pytest

from life2_tui import engine
from life2_tui.analysis import compare, load_rose, solve, vary
from life2_tui.analysis.studies.comparison import differing_inputs
from tests.analysis.made_up import CUBIC, POINT, TUBE, P, analysis, cubic, topics, write

CASE = {"files": "a.csv"}
DAMAGE = cubic(P(3, 25), 100)
LOAD = {"channel": "M", "slopes": [3]}


@pytest.fixture
def built(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "a.csv", 8, 100)

    def build(case=CASE, wind=None, **keys):
        return analysis(tmp_path, case, wind={"edges": [3, 25], **(wind or {})}, **keys)

    return build


@pytest.mark.parametrize("name", ["scf", "safety_factor"])
def test_the_factor_that_just_reaches_the_allowed_damage(built, name):
    own = POINT | {"name": "Weld 1.2", "allowed_damage": 0.5}
    solution = solve(built(parts=[POINT | {"scf": 9}, own]), f"weld 1.2.{name}")
    assert solution.value == pytest.approx((0.5 / DAMAGE) ** (1 / 3), rel=1e-5)
    assert solution.result.parts["Weld 1.2"].verdict == "passes"


def test_the_diameter_in_the_unit_of_the_file(built):
    tube = TUBE | {"diameter": "900 mm", "axial": None, "points": 4}
    weak = CUBIC | {"cycles": 1e11}
    solution = solve(built(parts=[{"name": "T", "material": weak, "tube": tube}]), "T.diameter")
    outer = solution.value / 1000
    modulus = math.pi * (outer**4 - (outer - 0.04) ** 4) / (32 * outer)
    assert cubic(P(3, 25), 0.1 / modulus) * 1e4 == pytest.approx(1, rel=1e-4)
    assert (solution.unit, solution.result.passes) == ("mm", True)


def test_the_mean_wind_of_one_part_and_of_all(built):
    parts = [
        POINT | {"allowed_damage": 0.8 * DAMAGE},
        POINT | {"name": "Q", "allowed_damage": DAMAGE / 2},
    ]
    site = built(parts=parts, wind={"mean": None, "class": "II"})
    for name, share in (("P.mean_wind", 0.8), ("wind.mean", 0.5)):
        wind = engine.Rayleigh(solve(site, name).value)
        assert wind.probability(3, 25) == pytest.approx(share * P(3, 25), rel=1e-4)


def test_no_value_may_be_enough(built):
    with pytest.raises(engine.InputError, match=r"still lasts with wind\.mean at 25 m/s"):
        solve(built(), "wind.mean")
    with pytest.raises(engine.InputError, match=r"this analysis has P\.scf"):
        solve(built(), "P.wall")


def test_a_solution_keeps_the_bounds_of_its_analysis(built):
    solution = solve(built(wind={"edges": [3, 10, 25]}), "P.scf")
    assert solution.result.parts["P"].verdict == "undecided"


def test_vary_keeps_the_shape_of_the_wind(built):
    results = vary(built(wind={"shape": 3}), "wind.mean", [9, 5]).results
    shares = {v: engine.Weibull(mean=v, shape=3).probability(3, 25) for v in (5, 9)}
    expected = {mean: cubic(share, 100) for mean, share in shares.items()}
    assert {mean: own.parts["P"].damage for mean, own in results.items()} == pytest.approx(expected)


def test_a_comparison_converts_units_and_equivalent_cycles(built, tmp_path):
    write(tmp_path / "b.csv", 8, 200_000, unit="N-m")
    base = built(loads=[LOAD, {"channel": "N", "slopes": 4}], parts=[POINT])
    other = built(
        {"files": "b.csv"},
        loads=[LOAD | {"equivalent_cycles": 600}],
        parts=[POINT | {"stress": {"M": 1e-3}}],
    )
    comparison = compare(base.run(), other.run(), base.replace(design_life=40).run())
    damage, moment, lacking = (row.ratios for row in comparison.rows)
    assert (*damage, *moment) == pytest.approx((8, 2, 2, 2 ** (1 / 3)))
    assert lacking[0] is None
    assert {"other life", "not compared"} <= set(topics(comparison))


def test_differing_inputs_see_through_folders_and_orders(built, tmp_path):
    parts = [POINT, POINT | {"name": "Q"}]
    base = built({"name": "C", "files": "runs"}, parts=parts)
    assert differing_inputs([base, base.replace(title="Other", parts=parts[::-1])]) == {}
    other = base.replace(folder=tmp_path / "v2", parts=[POINT | {"safety_factor": 1.25}])
    assert differing_inputs([base, other]) == {
        "parts": ["P; Q", "P"],
        "case C: files": ["runs", "v2/runs"],
        "part P: safety_factor": ["1", "1.25"],
    }


def test_differing_inputs_name_loads_as_the_result_does(built):
    base = built(loads=[LOAD, LOAD | {"slopes": 5}])
    other = base.replace(loads=[LOAD | {"slopes": 4}, LOAD | {"slopes": 6}])
    assert list(base.run().loads) == ["M", "M (2)"]
    assert differing_inputs([base, other]) == {
        "load M: slopes": ["3", "4"],
        "load M (2): slopes": ["5", "6"],
    }


def test_sums_of_channels_in_other_units_are_not_compared_in_silence(built):
    loads = [{"name": "Sum", "channels": {"M": 0.8, "N": 0.6}, "slopes": 4}]
    other = built(loads=loads, units={"M": "MNm", "N": "MNm"})
    assert "no unit" in topics(compare(built(loads=loads).run(), other.run()), "warning")


def test_a_rose_leaves_out_the_rows_that_its_analysis_has_skipped(tmp_path):
    rows = [f"{t},6,{t % 2},{t % 3},1" for t in range(20)]
    rows[9] = "9,6,500,0,"
    (tmp_path / "a.csv").write_text("\n".join(["Time (s),Wind (m/s),X (N),Y (N),B (N)", *rows]))
    loads = [{"channel": name, "slopes": 4} for name in "XB"]
    result = analysis(tmp_path, {"files": "a.csv", "skip_gaps": True}, loads=loads).run(cache=False)
    rose = load_rose(result, "X", "Y", 4, step=90)
    assert rose.ranges[0] == pytest.approx(result.loads["X"].equivalent_range())
