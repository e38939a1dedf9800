import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from life2_tui import engine as life2
from life2_tui.engine.materials.growth_laws import Closure
from tests.support import by_hand, typed

EDGE = 1.12 * math.sqrt(math.pi)
UNITS = {"unit": "MPa", "length_unit": "m", "rate_unit": "m"}
PARIS = life2.Paris(c=1.65e-11, exponent=3, **UNITS)
FORMAN = life2.Forman(7.13e-9, 2.7, 71.3, **UNITS)
FLAGRO = life2.Flagro(
    yield_stress=350,
    plane_strain_toughness=35,
    ak=1,
    bk=1,
    thickness=0.025,
    c=1e-10,
    exponent=3,
    threshold_exponent=0.5,
    toughness_exponent=0.5,
    threshold=0.5,
    co=1,
    d=1,
    alpha=2,
    **UNITS,
)
TABLE = life2.GrowthTable(
    means=[0, 20],
    ranges=[5, 50],
    rates=[[1e-9, 1e-6], [1e-8, 1e-5]],
    threshold=0.2,
    toughness=60,
    **UNITS,
)


def grow(material, matrix=None, final=0.03, safety_factor=1, **options):
    """One event a year, so that years are cycles."""
    matrix = typed([25], [25], [[1]]) if matrix is None else matrix
    state = life2.StartStopStresses(
        intervals=[life2.EventClass(name="load", events=1, matrix=matrix)]
    )
    operation = life2.Operation(
        cut_in=3,
        cut_out=25,
        events_per_year=[1],
        fracture_factor=EDGE,
        fatigue_scf=9,
        safety_factor=safety_factor,
    )
    return life2.crack_life(
        life2.Rayleigh(7),
        material,
        operation,
        start_stop=state,
        **{"initial": 0.002, "final": final, **options},
    )


@pytest.mark.parametrize("steps", [1, 10, 200])
def test_paris_has_its_closed_form(steps):
    life = grow(PARIS, steps_per_decade=steps)
    assert life.years == pytest.approx(2_056_031, abs=1)
    assert (life.lengths[0], life.lengths[-1], life.ending) == (0.002, 0.03, "final length")
    assert grow(PARIS, safety_factor=2).years == pytest.approx(2_056_031 / 8, abs=1)


def test_reference_rates():
    assert FORMAN.growth_rate_at_ratio(10, 0.1) == pytest.approx(6.59676e-8, rel=1e-6)
    assert life2.Walker(1e-10, 3, 0.6).growth_rate_at_ratio(10, 0.5) == pytest.approx(
        2.297397e-7, rel=1e-6
    )
    general = life2.GrowthLaw(
        c=2,
        exponent=3,
        ratio_exponent=2,
        threshold_exponent=0.5,
        toughness_exponent=2,
        threshold=1,
        toughness=30,
    )
    assert general.growth_rate_at_ratio(10, 0.5) == pytest.approx(2 * 0.25 * 1000 * 3 / 25)
    assert TABLE.growth_rate(10, 5 * 10**0.5) == pytest.approx(1e-7)


def test_closure():
    closure = Closure.for_constraint(2)
    assert closure == pytest.approx((0.3257, 0.0819, 0.8592, -0.2668), abs=5e-5)
    assert closure.effective_share([-1, 0, 0.1, 0.5]) == pytest.approx(
        [0.561, 1, 1.084, 1.340], abs=5e-4
    )
    assert closure.opening(np.array(-5.0)) == closure.opening(np.array(-2.0))


def test_flagro_by_hand():
    toughness = 35 * (1 + math.exp(-1))
    assert FLAGRO.critical_intensity == pytest.approx(toughness)
    for ratio, effective, threshold in ((0, 10, 0.5), (0.5, 13.40, 0.25), (-1, 5.61, 0.5)):
        expected = 1e-10 * effective**3 * ((effective - threshold) / (toughness - effective)) ** 0.5
        assert FLAGRO.growth_rate_at_ratio(10, ratio) == pytest.approx(expected, rel=3e-3)
    # At R = -1 the effective range is 1.121 times the peak, so it reaches the toughness first.
    critical = grow(FLAGRO, typed([0], [200], [[1]])).critical_length
    assert critical == pytest.approx((toughness / (2 * 0.561 * 200 * EDGE)) ** 2, rel=2e-3)


def test_no_growth_at_the_threshold_or_without_tension():
    assert PARIS.replace(threshold=4).growth_rate([9, -5, 9], [4, 10, 0]).tolist() == [0, 0, 0]
    life = grow(PARIS.replace(threshold=5))
    assert (life.years, life.ending) == (math.inf, "arrest")


@pytest.mark.parametrize(
    "material", [FORMAN, FLAGRO, TABLE, PARIS.replace(threshold=3)], ids=lambda m: m.type
)
def test_the_default_steps_are_good_to_a_thousandth(material):
    amplitudes, counts = np.array([5, 9, 14, 60]), np.array([3000, 400, 30, 1])
    life = grow(material, typed([40], amplitudes, [counts]), final=1)

    def years_per_length(a):
        k = EDGE * math.sqrt(a)
        return 1 / (counts * material.growth_rate(40 * k, 2 * k * amplitudes)).sum()

    onsets = [a for a in (3 / (2 * EDGE * amplitudes)) ** 2 if a > 0.002]
    assert life.years == pytest.approx(
        quad(years_per_length, 0.002, life.lengths[-1], points=onsets, limit=500)[0], rel=1e-3
    )


def test_the_peak_expected_once_a_year_sets_the_critical_length():
    matrix = typed([50], [25, 100, 400], [[1000, 0.95, 0.1]])
    life = grow(FORMAN, matrix, final=1)
    assert (life.ending, life.critical.peak_stress) == ("critical length", 150)
    assert life.lengths[-1] == pytest.approx((71.3 / (150 * EDGE)) ** 2)
    assert grow(FORMAN, matrix, peak_period=20).critical.peak_stress == 450
    assert grow(FORMAN, matrix, initial=0.5, final=1).years == 0


def test_the_result_does_not_hang_on_how_far_a_tail_is_binned():
    amplitudes = np.arange(1.0, 301)
    counts = 1e6 * amplitudes * np.exp(-((amplitudes / 12) ** 2) / 2)
    short, long = (
        grow(FORMAN, typed([30], amplitudes[:n], [counts[:n]]), final=5).years for n in (110, 300)
    )
    assert short == pytest.approx(long, rel=1e-6)


def test_a_shape_factor_that_varies():
    shape = life2.ShapeFactor(lengths=[0, 0.01, 0.04], factors=[1, 1.2, 2.5])

    def k(a):
        return np.interp(a, shape.lengths, shape.factors) * math.sqrt(math.pi * a) * 50

    assert grow(PARIS, shape=shape).years == pytest.approx(
        quad(lambda a: 1 / (1.65e-11 * k(a) ** 3), 0.002, 0.03)[0], rel=1e-3
    )
    assert k(grow(PARIS.replace(toughness=20), shape=shape).critical_length) == pytest.approx(20)
    with pytest.raises(ValueError, match="span"):
        grow(PARIS, shape=shape, final=0.05)


@pytest.mark.parametrize("material", [PARIS, FORMAN, FLAGRO, TABLE], ids=lambda m: m.type)
def test_a_change_of_units_keeps_the_time(material):
    inputs = {**by_hand(), "material": material}
    years = life2.crack_life(**inputs, initial=0.002, final=0.5).years
    inputs["material"] = material.converted(unit="ksi", length_unit="in", rate_unit="mm")
    assert life2.crack_life(
        **inputs, initial=0.2, final=50, length_unit="cm"
    ).years == pytest.approx(years, rel=1e-6)


@given(st.floats(0.5, 5), st.floats(1.01, 2), st.sampled_from([PARIS, FORMAN, FLAGRO, TABLE]))
def test_more_load_never_lengthens_the_time(factor, more, material):
    assert (
        grow(material, safety_factor=factor * more).years
        <= grow(material, safety_factor=factor).years
    )


def test_the_fracture_factor_is_needed():
    inputs = by_hand()
    inputs |= {"material": PARIS, "operation": inputs["operation"].replace(fracture_factor=None)}
    with pytest.raises(ValueError, match="fracture factor"):
        life2.crack_life(**inputs, initial=0.002, final=0.03)


@pytest.mark.parametrize("levels", [3, 30, 300])
@pytest.mark.parametrize("seed", range(5))
def test_jumps_at_the_threshold_do_not_spoil_the_time(levels, seed):
    amplitudes = np.append(np.random.default_rng(seed).uniform(2, 30, levels), 31)
    counts = amplitudes**-3.0
    life = grow(PARIS.replace(threshold=5), typed([40], amplitudes, [counts]))
    # Between two onsets the same cycles grow the crack, so Paris's closed form holds there.
    onsets = (5 / (2 * EDGE * amplitudes)) ** 2
    ends = np.unique(np.clip([0, *onsets, 1], 0.002, 0.03))
    rates = [
        1.65e-11 * (counts * (2 * EDGE * amplitudes) ** 3)[onsets <= a].sum() for a in ends[:-1]
    ]
    assert life.years == pytest.approx((-2 * np.diff(ends**-0.5) / rates).sum(), rel=1e-3)


def test_under_pariss_law_each_matrix_adds_its_share_of_the_cubed_ranges():
    inputs = by_hand() | {"material": PARIS}
    life = life2.crack_life(**inputs, initial=0.002, final=0.03)
    year = 31_557_600 / 600
    cubes = [
        0.468521 * year * (150 * 10**3 + 15 * 20**3),
        0.199679 * year * (180 * 20**3 + 15 * 40**3),
        0.002 * year * 30 * 30**3,
        1000 * 80**3,
    ]
    shares = np.divide(cubes, sum(cubes))
    assert [source.extension for source in life.sources] == pytest.approx(0.028 * shares, rel=1e-5)
    rates = np.outer(cubes, 1.65e-11 * (2 * np.sqrt(life.lengths)) ** 3)
    assert np.array([source.rates for source in life.sources]) == pytest.approx(rates, rel=1e-5)
    assert life.extension_by_state()["operational"] == pytest.approx(0.028 * sum(shares[:2]), 1e-5)
    assert life.rates_by_state()["operational"] == pytest.approx(rates[0] + rates[1], rel=1e-5)


def test_small_cycles_take_their_share_only_once_they_pass_the_threshold():
    events = [
        life2.EventClass(name, 1, typed([25], [amplitude], [[count]]))
        for name, amplitude, count in (("large", 25, 1), ("small", 12.5, 24))
    ]
    law = PARIS.replace(threshold=2 * 25 * math.sqrt(0.01))  # the small ones reach it at 10 mm
    operation = life2.Operation(3, 25, events_per_year=[1, 1], fracture_factor=2)
    state = life2.StartStopStresses(events)
    life = life2.crack_life(
        life2.Rayleigh(7), law, operation, start_stop=state, initial=0.004, final=0.03
    )
    extensions = [source.extension for source in life.sources]
    assert extensions == pytest.approx([0.006 + 0.02 / 4, 0.02 * 3 / 4], rel=2e-3)


def test_the_time_at_bin_centres_is_that_of_the_cycles_in_the_middle_of_their_bins():
    binned = life2.CycleMatrix.from_cycles(life2.Cycles([25], [50], [1]), 10, 20)
    life = grow(PARIS, binned)
    assert life.years_at_centres == pytest.approx(2_056_031, rel=1e-4)
    assert life.years == pytest.approx(2_056_031 * (50 / 60) ** 3, rel=1e-4)
    tough = FORMAN.replace(toughness=12)
    assert grow(tough, binned).years_at_centres == pytest.approx(grow(tough).years)
