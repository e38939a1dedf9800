"""Spellings of units. The factors follow from the definitions of the units."""

import itertools
import math

import pytest

from life2_tui.base.errors import InputError
from life2_tui.base.units import is_unit, known_factor, unit_factor

FOOT_POUND = 0.3048 * 0.45359237 * 9.80665
FACTORS = [
    ("kmph km/h KM/H kph km/hr", "m/s", 1 / 3.6),
    ("kn kt Knots", "m/s", 1852 / 3600),
    ("kn KN kN", "N", 1000),
    ("mNm mN-m mN·m", "N·m", 1e-3),
    ("MNm MN-m MN.m MNM", "N·m", 1e6),
    ("Nmm N-mm N*mm", "N·m", 1e-3),
    ("KN-m KN-M kNm KNm knm KNM kN⋅m kN_m", "N·m", 1e3),
    ("Nm N-M NM", "kN-m", 1e-3),
    ("ft-lbs ft-lb lb-ft ft·lbf lbf-ft ftlb FT-LBS lbft", "N·m", FOOT_POUND),
    ("kip-ft ft-kips", "kN-m", FOOT_POUND),
    ("in-lb in-lbs", "N·m", FOOT_POUND / 12),
    ("lbs lb lbf", "N", FOOT_POUND / 0.3048),
    ("Microstrain uStrain µStrain μstrain µε με ue um/m µm/m micro-strain", "%", 1e-4),
    ("strain m/m mm/mm", "%", 100),
    ("Deg DEG ° degrees Degrees", "rad", math.pi / 180),
    ("RPM rpm", "rad/s", math.pi / 30),
    ("ms-1 m·s⁻¹ m.s-1 M/S m/sec Meters/Second", "km/h", 3.6),
    ("N/mm2 N/mm^2 N/mm² Mpa MPA mpa", "Pa", 1e6),
    ("mPa", "Pa", 1e-3),
    ("lb/in2 PSI", "Pa", 6894.757293),
    ("kilopascal", "Pa", 1e3),
]


@pytest.mark.parametrize(("spellings", "target", "factor"), FACTORS)
def test_t16_t17_spellings_are_converted(spellings, target, factor):
    for spelling in spellings.split():
        assert unit_factor(spelling, target) == pytest.approx(factor), spelling


@pytest.mark.parametrize(
    ("unit", "target", "factor"),
    [
        ("m s-1", "km/h", 3.6),
        ("m s^-1", "km/h", 3.6),
        ("kN · m", "N m", 1e3),
        ("metres per second", "km/h", 3.6),
        ("% strain", "microstrain", 1e4),
    ],
)
def test_spellings_with_blanks(unit, target, factor):
    assert unit_factor(unit, target) == pytest.approx(factor)


@pytest.mark.parametrize(
    ("unit", "target"),
    [
        ("mV/V", "microstrain"),
        ("deg", "%"),
        ("rpm", "Hz"),
        ("mnm", "N·m"),
        ("mn-m", "N·m"),
        ("mw", "kW"),
        ("nm", "N·m"),
        ("Mmph", "m/s"),
        ("degC", "degF"),
        ("kg", "N"),
        ("10*kN", "N"),
    ],
)
def test_t16_nothing_is_converted_by_a_guess(unit, target):
    with pytest.raises(InputError, match="cannot be converted"):
        unit_factor(unit, target)


@pytest.mark.parametrize("text", ["80m", "1", "Trigger", "Root axes", "north", "Avg", "hub", "tip"])
def test_a_label_is_no_unit(text):
    assert not is_unit(text)


def test_metric_units_are_converted_as_pint_does_it():
    import pint

    registry = pint.UnitRegistry()
    names = [prefix + unit for prefix in ("m", "c", "", "k", "M") for unit in ("N", "N*m", "Pa")]
    for source, target in itertools.product([*names, "mm", "cm", "m", "km", "GPa"], repeat=2):
        same = registry(source).is_compatible_with(target)
        expected = pytest.approx(registry(source).m_as(target), rel=1e-12) if same else None
        assert known_factor(source, target) == expected, (source, target)
