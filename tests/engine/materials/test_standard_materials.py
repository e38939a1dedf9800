import csv
import re

import numpy as np
import pytest

from life2_tui import engine as life2
from life2_tui.engine.life.sensitivity import elasticity, largest_factor
from life2_tui.workspace import kinds
from life2_tui.workspace.standards import built_in, dnv_data
from tests import scripts as s
from tests.support import converse, shared


def cycles(curve, stress_range):
    return curve.cycles_to_failure(0, stress_range / 2)


def test_every_dnv_curve_has_the_tabulated_branches_and_knees():
    rows = re.findall(
        r"^\| ([B-W]\d?) \|((?: [\d.*]+ \|){8})$",
        shared("standards.md").read_text(encoding="utf-8"),
        re.M,
    )
    assert len(rows) == 14
    for name, numbers in rows:
        slope, air, protected, second, air_knee, protected_knee, free, k = map(
            float, re.findall(r"[\d.]+", numbers)
        )
        for place, first, knee, at in (
            ("air", air, air_knee, 1e7),
            ("cp", protected, protected_knee, 1e6),
        ):
            curve = life2.dnv_curve(name, place)
            assert [cycles(curve, 300), cycles(curve, 10)] == pytest.approx(
                [10**first / 300**slope, 10**second / 1e5]
            )
            assert cycles(curve, knee) == pytest.approx(at, rel=3e-3)
        assert cycles(life2.dnv_curve(name, "free"), 10) == pytest.approx(10**free / 1e3)
        assert cycles(life2.dnv_curve(name, thickness=80), 50) == pytest.approx(
            cycles(life2.dnv_curve(name), 50 * 3.2**k)
        )
        assert life2.dnv_curve(name, thickness=10) == life2.dnv_curve(name)


def test_eurocode_category_71_and_shear():
    curve = life2.eurocode_curve(71)
    assert [cycles(curve, s) for s in (142, 71, 52.31, 28.74, 28.72)] == pytest.approx(
        [2.5e5, 2e6, 5e6, 1e8, float("inf")], rel=1e-3
    )
    assert life2.eurocode_curve(100, shear=True).cutoff == pytest.approx(45.73, abs=0.005)


def test_the_crack_growth_constants():
    laws = {name: data.content for name, data in built_in(kinds.FRACTURE).items()}
    assert laws["steel-air"].growth_rate_at_ratio([140, 150, 500], 0.5) == pytest.approx(
        [0, 4.8e-18 * 150**5.1, 5.86e-13 * 500**2.88], rel=1e-9, abs=0
    )
    assert (laws["steel-air"].ranges[1], laws["steel-marine"].ranges[1]) == pytest.approx(
        (196, 1098), abs=1
    )
    assert laws["al-2024-t3"].growth_rate_at_ratio(10, 0.1) == pytest.approx(6.59676e-8, rel=1e-6)


def test_each_standard_material_says_what_it_is_and_stays(tmp_path):
    for data in (*built_in(kinds.FATIGUE).values(), *built_in(kinds.FRACTURE).values()):
        assert re.match("Source: .*(design|mean) curve.*MPa.*Confirm", " ".join(data.notes))
    run = converse(
        tmp_path,
        f"{s.SN_MENU}|fatigue-material=1|library.name=DNV-D-AIR",
        "fatigue-material=7|store.name=dnv-d-air|store.name=mine",
        "fatigue-material=8|library.name=dnv-d-air",
    )
    assert (run.err.count("built-in standard material"), "Confirm these figures" in run.out) == (
        2,
        True,
    )


def test_sensitivity_of_a_power_law_and_a_life_that_jumps():
    assert elasticity(lambda x: 5 * x**-7.3, 2) == pytest.approx(-7.3)
    assert largest_factor(lambda x: 8 / x**3, 1000) == pytest.approx(0.2)
    assert largest_factor(lambda x: float("inf") if x < 3 else 1, 20) == pytest.approx(3)
    with pytest.raises(ValueError, match="no factor"):
        largest_factor(lambda x: 5, 20)


@pytest.mark.parametrize(
    ("detail", "place", "k"),
    [
        ("C", "air", 0.05),
        ("C", "cp", 0.05),
        ("C", "free", 0.15),
        ("C1", "air", 0.1),
        ("C1", "cp", 0.1),
        ("C1", "free", 0.15),
    ],
)
def test_c19_the_thickness_exponents_of_2016(detail, place, k):
    data = dnv_data(detail, place, 100)
    assert cycles(data.content, 50) == pytest.approx(
        cycles(life2.dnv_curve(detail, place), 50 * 4**k)
    )
    assert f"exponent {k:g};" in data.notes[1]


def test_the_largest_weibull_ranges_of_dnv_tables_5_2_and_5_3_give_a_damage_of_1():
    with shared("data/standards/dnv_c203_table_5_2_3.csv").open() as stream:
        (_, _, *shapes), *rows = csv.reader(stream)
    # With t = (range / scale)^shape, the density of the 1e8 cycles is exp(−t).
    t, damages = np.geomspace(1e-6, 100, 20_000), []
    for environment, detail, *largest in rows:
        for shape, size in zip(map(float, shapes), map(float, largest), strict=True):
            ranges = size * (t / np.log(1e8)) ** (1 / shape)
            lives = life2.dnv_curve(detail, environment).cycles_to_failure(0, ranges / 2)
            damages.append(np.trapezoid(1e8 * np.exp(-t) / lives, t))
    assert damages == pytest.approx([1] * 80, abs=0.01)


@pytest.mark.parametrize(
    "material",
    [
        life2.dnv_curve("D"),
        life2.dnv_curve("B1"),
        life2.eurocode_curve(71),
        life2.SNCurve.from_slope(10, 120, 2e6, "amplitude"),
        life2.SNCurve.from_slope(3.5, 120, 2e6, "range"),
    ],
)
def test_the_damage_of_counted_cycles_is_the_inverse_of_their_life(material):
    amplitudes = np.geomspace(1, 1e6, 500)
    expected = 1 / material.cycles_to_failure(0, amplitudes)
    assert material.counted_damage(0 * amplitudes, amplitudes) == pytest.approx(expected, 1e-11, 0)
