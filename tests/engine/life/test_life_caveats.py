"""What a life says of rare peaks, of materials far outside their data, and of compression."""

import numpy as np
import pytest

from life2_tui import engine as life2
from life2_tui.workspace import kinds
from life2_tui.workspace.standards import built_in
from tests.support import by_hand, typed

WIND = life2.Rayleigh(7)
LAW = life2.Paris(1e-11, 3, toughness=50, unit="MPa", length_unit="m", rate_unit="m")
LINE = life2.SNCurve.from_slope(3, 100, 1e6, "amplitude")


def inputs(*classes):
    """Each class is its mean, its amplitude and how many happen a year."""
    entries = [
        life2.EventClass(name=f"class {number}", events=1, matrix=typed([mean], [size], [[1]]))
        for number, (mean, size, _) in enumerate(classes)
    ]
    rates = [own[2] for own in classes]
    operation = life2.Operation(
        cut_in=3, cut_out=25, availability=0, events_per_year=rates, fracture_factor=2
    )
    return {"operation": operation, "start_stop": life2.StartStopStresses(intervals=entries)}


def fatigue(material, *classes, **options):
    return life2.fatigue_life(WIND, material, **inputs(*classes), **options)


def crack(material, *classes, initial=1e-3, final=2e-2):
    return life2.crack_life(WIND, material, **inputs(*classes), initial=initial, final=final)


def topics(life):
    return [caveat.topic for caveat in life.caveats if caveat.level == "warning"]


def test_c2_overlapping_parked_intervals_cannot_follow_the_wind():
    storms = [
        life2.WindInterval(low=low, high=high, duration=600, matrix=typed([0], [15], [[30]]))
        for low, high in ((25, 40), (24, 50))
    ]
    given = by_hand() | {"buffeting": life2.BuffetingStresses(intervals=storms)}
    with pytest.raises(life2.InputError, match='"25 to 40" and "24 to 50" overlap'):
        life2.fatigue_life(**given | {"operation": given["operation"].replace(parked_by_wind=True)})
    typed_fractions = given["operation"].replace(parked_fractions=[0.001, 0.001])
    assert life2.fatigue_life(**given | {"operation": typed_fractions}).years == pytest.approx(
        53.3203, rel=1e-5
    )


def test_c11_a_rare_peak_above_the_ultimate_stress():
    material, usual = LINE.replace(ultimate=360), (0, 20, 1e6)
    (warning,) = fatigue(material, usual, (250, 250, 0.9), design_life=20).warnings
    assert "a rarer peak, expected within 20 years, is 1.39 times the ultimate" in warning
    # The life is 125 years, and a peak once in 50 is expected within that but not within 20.
    assert topics(fatigue(material, usual, (250, 250, 0.02), design_life=20)) == []
    assert topics(fatigue(material, usual, (250, 250, 0.02))) == ["peak above strength"]
    assert topics(fatigue(material, usual, (250, 250, 0.002))) == []


def test_c11_a_rare_peak_that_reaches_the_toughness():
    usual = (20, 10, 1e6)
    life = crack(LAW, usual, (200, 200, 0.9))
    (warning,) = life.warnings
    assert "400 MPa" in warning
    assert f"length of {(50 / 2 / 400) ** 2:.3g} m" in warning
    assert crack(LAW, usual, (200, 200, 0.5 / life.years)).warnings == ()
    assert crack(LAW, usual, (200, 200, 0.9), final=3e-3).warnings == ()


def test_c15_a_table_far_beyond_its_means():
    table = life2.SNTable(
        means=[0, 100], stress=[10, 100], cycles=[[1e9, 1e6], [5e7, 5e4]], measure="amplitude"
    )
    assert "means of 0 to 100" in fatigue(table, (-200, 30, 1e5)).warnings[0]
    assert topics(fatigue(table, (-10, 30, 1e5), (110, 30, 1e5))) == []
    # Those cycles do 0.2% of the damage, but only because of the extrapolation.
    assert topics(fatigue(table, (-200, 30, 1e5), (0, 30, 1e5))) == ["extrapolated"]


@pytest.mark.parametrize(
    "material",
    [
        life2.SNCurve(stress=[10, 100], cycles=[1e9, 1e6], measure="amplitude"),
        life2.SNTable(means=[0, 9], stress=[10, 100], cycles=[[1e9, 1e6]] * 2, measure="amplitude"),
        life2.ConstantLifeDiagram(
            curves=[life2.RatioCurve(ratio=-1, cycles=[1e6, 1e9], peaks=[100, 10])],
            tensile=900,
            compressive=900,
        ),
    ],
    ids=lambda material: material.type,
)
def test_c15_every_table_far_beyond_its_stresses(material):
    found = [topics(fatigue(material, (0, size, 1))) for size in (4, 6, 190, 210)]
    assert found == [["extrapolated"], [], [], ["extrapolated"]]


def test_c15_a_formula_holds_everywhere_and_a_growth_table_does_not():
    for material in (LINE, life2.dnv_curve("D"), life2.linear_goodman(900, 900, 10)):
        assert topics(fatigue(material, (0, 0.5, 1))) == []
    table = life2.GrowthTable(ranges=[10, 40], rates=[1e-8, 64e-8], toughness=99)
    assert topics(crack(table, (20, 10, 1e6))) == ["extrapolated"]
    assert topics(crack(table, (70, 70, 1e6))) == []


def test_c16_a_weld_takes_the_whole_range_at_any_mean():
    """At ΔK above the knee the law is 5.86e-13·ΔK^2.88, which integrates in closed form."""
    steel, power = built_in(kinds.FRACTURE)["steel-air"].content, 1 - 2.88 / 2
    exact = (20**power - 1) / power / (5.86e-13 * 200**2.88 * 1e5)
    for mean in (-49, -51, -500):
        life = crack(steel, (mean, 50, 1e5), initial=1, final=20)
        assert life.years == pytest.approx(exact, rel=1e-3)
        assert "compression" not in topics(life)


def test_c16_other_laws_warn_of_a_range_that_is_ignored():
    assert topics(crack(LAW, (-51, 50, 1e5))) == ["compression"]
    assert topics(crack(LAW, (-49, 50, 1e5))) == []
    walker = life2.Walker(1e-11, 3, 0.0, toughness=50)
    assert topics(crack(walker, (-40, 50, 1e5))) == ["compression"]


@pytest.mark.parametrize("sign", [1, -1])
def test_c17_a_blade_test_is_mirrored_by_damage(sign):
    loads = life2.blade_test_loads([-sign, 60 * sign], [1, 30], [6e8, 1e8])
    assert (loads.mirrored, np.sign(loads.test_load().mean)) == (sign < 0, sign)


def test_c14_a_script_that_overrides_the_rate_of_a_sequence_is_told():
    given = inputs((0, 100, 1))
    (event,) = given["start_stop"].intervals
    given["start_stop"] = given["start_stop"].replace(intervals=[event.replace(per_year=6)])
    life = life2.fatigue_life(WIND, LINE, **given)
    assert life.years == pytest.approx(1e6)
    assert "1 times a year, as the operational parameters say, and not 6" in life.notes[0]
