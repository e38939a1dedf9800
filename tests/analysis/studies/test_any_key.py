"""Any number of an analysis can be varied and solved for. The expected values are closed forms."""

import math

import pytest

from life2_tui import engine
from life2_tui.analysis import solve, vary
from tests.analysis.made_up import YEAR, P, analysis, cubic, printed, write
from tests.support import converse

RUNNING = cubic(P(3, 10), 100) + cubic(P(10, 25), 500)
STOPS = 20 * 50 * 100 * 900**3 / 1e15
DAMAGE = RUNNING + STOPS


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runs = {"files": [write(tmp_path / "a.csv", 6, 100), write(tmp_path / "b.csv", 14, 500)]}
    stops = {"name": "Stops", "files": write(tmp_path / "s.csv", 9, 900), "events_per_year": 50}
    made = analysis(tmp_path, runs, stops).edited({("load", 0): {"channel": "M", "slopes": 3}})
    made.save("a.toml")
    return made


@pytest.mark.parametrize(
    ("name", "value", "damage"),
    [
        ("design_life", 30, 1.5 * DAMAGE),
        ("operation.availability", 0.5, RUNNING / 2 + STOPS),
        ("operation.cut_in", 5, DAMAGE - cubic(P(3, 5), 100)),
        ("counting.threshold", 200, DAMAGE - cubic(P(3, 10), 100)),
        ("case Stops.events_per_year", 0, RUNNING),
        ("Stops.end", 100, RUNNING + STOPS / 2),
        ("P.stress.M", -2, 8 * DAMAGE),
        ("p.material.cycles", 1e16, DAMAGE / 10),
        ("P.offset", -30, DAMAGE),
    ],
)
def test_a_key_is_varied(check, name, value, damage):
    (result,) = vary(check, name, [value]).results.values()
    assert result.parts["P"].damage == pytest.approx(damage)


@pytest.mark.parametrize("wind", [{}, {("wind", "mean"): None, ("wind", "class"): "II"}])
def test_the_shape_of_the_wind_by_command(check, tmp_path, wind):
    check.edited(wind).save("a.toml")
    points = printed(tmp_path, "run", "a.toml", "--vary", "wind.shape=1.6,2.2")["variation"][
        "points"
    ]
    for point, shape in zip(points, (1.6, 2.2), strict=True):
        scale = 8.5 / math.gamma(1 + 1 / shape)
        above = [math.exp(-((edge / scale) ** shape)) for edge in (3, 10, 25)]
        damage = cubic(above[0] - above[1], 100) + cubic(above[1] - above[2], 500) + STOPS
        assert (point["value"], point["parts"][0]["damage"]) == (shape, pytest.approx(damage))


def test_a_key_of_a_load_shows_its_ranges(check):
    (result,) = vary(check, "load M.equivalent_cycles", [20 * YEAR]).results.values()
    assert result.loads["M"].equivalent_range() == pytest.approx(
        (DAMAGE * 1e15 / 20 / YEAR) ** (1 / 3)
    )
    with pytest.raises(engine.InputError, match="concerns no part"):
        solve(check, "load M.equivalent_cycles")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("design_life", 20 / DAMAGE),
        ("P.material.cycles", 1e15 * DAMAGE),
        ("P.allowed_damage", DAMAGE),
        ("operation.availability", (1 - STOPS) / RUNNING),
    ],
)
def test_a_key_is_solved_for_on_the_safe_side(check, name, value):
    solution = solve(check, name)
    assert solution.value == pytest.approx(value, rel=2e-5)
    assert solution.result.passes


def test_a_solution_beyond_a_stretch_without_effect_or_beyond_zero(check):
    """The cut-out lies above the last edge, and so at first changes nothing."""
    high = check.edited({("operation", "cut_out"): 40})
    cut_out = solve(high, "operation.cut_out").value
    assert cubic(P(3, 10), 100) + cubic(P(10, cut_out), 500) + STOPS == pytest.approx(1, rel=1e-3)
    negative = check.edited({("part", 0, "stress", "M"): -1})
    assert solve(negative, "P.stress.M").value == pytest.approx(-(DAMAGE ** (-1 / 3)), rel=2e-5)
    goodman = {
        ("part", 0, "material", "ultimate"): 5000,
        ("part", 0, "material", "mean_rule"): "goodman",
    }
    mild = check.edited({("part", 0, "allowed_damage"): 8 * DAMAGE, **goodman})
    assert abs(solve(mild, "P.offset").value) == pytest.approx(2500, rel=2e-5)


def test_a_part_may_have_the_name_of_a_table(check):
    named = check.edited({("part", 0, "name"): "wind"})
    assert solve(named, "wind.scf").value == pytest.approx(DAMAGE ** (-1 / 3), rel=2e-5)


def test_what_cannot_be_solved_or_set_is_said(check):
    with pytest.raises(
        engine.InputError, match=r"lasts with operation\.availability from .* to 1$"
    ):
        solve(check.edited({("part", 0, "scf"): 0.1}), "operation.availability")
    with pytest.raises(
        engine.InputError, match=r"still fails with P\.offset from -5e\+06 to 5e\+06"
    ):
        solve(check.edited({("part", 0, "offset"): 5}), "P.offset")
    with pytest.raises(engine.InputError, match="no real number to start from"):
        solve(check, "counting.threshold")
    with pytest.raises(engine.InputError, match="availability: it must be less than or equal to 1"):
        vary(check, "operation.availability", [0.9, 1.1])


def test_the_menus_offer_only_values_that_are_allowed(check, tmp_path):
    answers = "main=6|loads=10|analysis.file=a.toml|analysis=5|analysis.input=availability"
    figures = converse(tmp_path, answers).figures
    assert [name for name in figures if name.startswith("variation")][-1] == "variation.3"


@pytest.mark.parametrize(("answer", "years"), [("4", 20 / DAMAGE), ("availability", None)])
def test_the_menus_list_further_keys_after_the_usual_ones(check, tmp_path, answer, years):
    value = 8.5 if years else 0.5
    figures = converse(
        tmp_path,
        "main=6|loads=10|analysis.file=a.toml|analysis=5",
        f"analysis.input={answer}|analysis.values={value}",
    ).figures
    assert figures["variation.1"] == pytest.approx(years or 20 / (RUNNING / 2 + STOPS))
