import numpy as np
import pytest

from life2_tui import engine as life2
from life2_tui.engine.blade.span import design_spectrum, resultant
from life2_tui.engine.life.annual import annual_cycles
from tests.support import by_hand

MEAN, AMPLITUDE = np.array([40, 55, 60, 65, 50, 30]), np.array([10, 20, 30, 35, 45, 55])
COUNT = np.array([3e8, 5e7, 4e6, 3e5, 2e4, 1e3])
LOADS = life2.blade_test_loads(MEAN, AMPLITUDE, COUNT, test_cycles=3e6)


def test_the_reference_values():
    assert LOADS.ratio == pytest.approx(0.22747, abs=1e-5)
    assert (LOADS.peak_loads.size, LOADS.peak_loads.min(), LOADS.peak_loads.max()) == pytest.approx(
        (12, 86.573, 94.455), abs=1e-3
    )
    assert LOADS.peak_loads[LOADS.slopes == 10] == pytest.approx([89.697, 87.221, 86.573], abs=1e-3)
    assert LOADS.test_load(10).maximum == pytest.approx(89.697, abs=1e-3)
    fixed = life2.blade_test_loads(
        MEAN, AMPLITUDE, COUNT, slopes=[10], ultimate_factors=[3], ratio=0.1
    )
    assert fixed.peak_loads == pytest.approx([78.083], abs=1e-3)


def test_each_curves_test_does_the_damage_of_the_spectrum():
    for slope, ultimate, peak in zip(LOADS.slopes, LOADS.ultimates, LOADS.peak_loads, strict=True):
        mean, amplitude = peak * (1 + LOADS.ratio) / 2, peak * (1 - LOADS.ratio) / 2
        design = (COUNT * (AMPLITUDE / (ultimate - MEAN)) ** slope).sum()
        assert 3e6 * (amplitude / (ultimate - mean)) ** slope == pytest.approx(design)


def test_load_factors_scale_and_negative_means_mirror():
    found = life2.blade_test_loads(-MEAN, AMPLITUDE, COUNT, load_factors=[1.04, 1.1, 1.05])
    mean, amplitude, low, high = np.multiply(LOADS.test_load(), 1.2012)
    assert found.test_load() == pytest.approx((-mean, amplitude, -high, -low))


def test_a_single_point_load():
    loads = {
        x: life2.blade_test_loads(MEAN * k, AMPLITUDE * k, COUNT)
        for x, k in ((0, 1.5), (2, 1), (6, 0.25), (11, 0.1))
    }
    point = life2.single_point_load(loads, position=10, matched=2, slope=10)
    assert point.peak_force == pytest.approx(89.697 / 8, abs=1e-3)
    assert [check.share for check in point.stations] == pytest.approx(
        [10 / 8 / 1.5, 1, 4 / 8 / 0.25, 0]
    )
    assert resultant(3, 3) == pytest.approx((18**0.5, 45))


def test_a_design_spectrum_from_the_stress_states_does_their_damage():
    inputs = by_hand()
    material = inputs.pop("material")
    spectrum = design_spectrum(annual_cycles(stress_unit="MPa", **inputs), 20, 1.5, 0, "flap")
    damage = np.sum(spectrum.count / material.cycles_to_failure(spectrum.mean, spectrum.amplitude))
    assert damage == pytest.approx(20 / 53.3203, rel=1e-5)


@pytest.mark.parametrize(
    "options",
    [
        {"ratio": 1},
        {"slopes": [10], "ultimate_factors": [2]},
        {"ultimate_factors": [0.5]},
        {"test_cycles": 1},
        {"slopes": []},
    ],
)
def test_bad_values_raise_value_error(options):
    with pytest.raises(ValueError):
        life2.blade_test_loads(MEAN, AMPLITUDE, COUNT, **options)
