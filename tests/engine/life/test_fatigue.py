import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from life2_tui import engine as life2
from life2_tui.base.units import unit_factor
from tests.support import by_hand, typed

STATES = ("operational", "buffeting", "start_stop")
CUBIC = life2.SNCurve(stress=[10, 100], cycles=[1e9, 1e6], measure="amplitude")


def life(**changes):
    return life2.fatigue_life(**{**by_hand(), **changes})


def events(matrix, material, per_year=1, **factors):
    state = life2.StartStopStresses(
        intervals=[life2.EventClass(name="gust", events=1, matrix=matrix)]
    )
    operation = life2.Operation(cut_in=3, cut_out=25, events_per_year=[per_year], **factors)
    return life2.fatigue_life(life2.Rayleigh(7), material, operation, start_stop=state)


def test_the_life_worked_by_hand():
    found = life()
    assert found.years == pytest.approx(53.3203, abs=5e-5)
    assert [s.damage for s in found.sources] == pytest.approx(
        [3.887885e-3, 1.452176e-2, 3.594608e-5, 3.089930e-4], rel=1e-6
    )
    assert [s.exposure.weight for s in found.sources[:2]] == pytest.approx(
        [0.468521, 0.199679], abs=1e-6
    )
    assert found.damage_by_amplitude()[1].sum() == pytest.approx(1 / found.years)
    assert found.design_check(20, 0.5).margin == pytest.approx(0.5 * 53.3203 / 20 - 1, abs=1e-5)
    assert (found.uncovered, found.warnings, found.notes) == (0, (), ())


@pytest.mark.parametrize(("cut_out", "exact"), [(20, 378.885), (25, 350.01)])
def test_narrow_band_converges_to_its_closed_form(cut_out, exact):
    material = life2.SNCurve(
        stress=[1, 10],
        cycles=[5e21, 5e21 / 10**7.3],
        measure="amplitude",
        mean_rule=life2.Goodman(reference=285),
    )
    operation = life2.Operation(cut_in=5, cut_out=cut_out, fatigue_scf=3.5, scf_on_mean=True)
    coarse, fine = (
        life2.fatigue_life(
            life2.Weibull(mean=6.3, shape=2),
            material,
            operation,
            life2.narrow_band([0, 40], [0, 18], 7, 2, 2 * step, step),
        )
        for step in (0.5, 0.025)
    )
    assert coarse.years < fine.years < exact
    assert fine.years_at_centres == pytest.approx(exact, rel=1e-4)


def test_an_extended_rms_table_is_clipped_with_a_warning():
    stresses = life2.narrow_band([5, 10], [1, 6], 0, 1, 1, 0.5, max_wind=12)
    assert [round(entry.matrix.total, 9) for entry in stresses.intervals] == [0] * 4 + [1] * 8
    assert "set to 0" in stresses.warnings[0]


def test_a_bin_is_charged_at_its_more_harmful_edges():
    matrix = life2.CycleMatrix.from_cycles(life2.rainflow([-137, -103, -137]), 50, 10, "amplitude")
    found = events(matrix, CUBIC.replace(mean_rule=life2.Goodman(400)))
    assert found.years == pytest.approx(1e12 / (20 / (1 - 150 / 400)) ** 3)
    assert found.years_at_centres == pytest.approx(1e12 / (15 / (1 - 125 / 400)) ** 3)


def test_wind_without_a_matrix_makes_the_life_an_upper_bound():
    inputs = by_hand()
    found = life(
        operational=inputs["operational"].replace(intervals=inputs["operational"].intervals[:1])
    )
    assert found.uncovered == pytest.approx(0.199679 / (0.468521 + 0.199679), rel=1e-5)


def test_damage_outside_the_operating_range_is_shown_but_not_counted():
    wide = life(operation=by_hand()["operation"].replace(cut_in=0, cut_out=25))
    assert [s.damage + s.outside for s in life().sources] == pytest.approx(
        [s.damage for s in wide.sources]
    )


def test_availability_acts_on_operation_only():
    half = life(operation=by_hand()["operation"].replace(availability=0.5))
    assert [
        h.damage / w.damage for h, w in zip(half.sources, life().sources, strict=True)
    ] == pytest.approx([0.5, 0.5, 1, 1])


def test_factors_multiply_and_spare_the_mean_unless_told():
    material, matrix = CUBIC.replace(mean_rule=life2.Goodman(400)), typed([100], [10], [[1]])
    factors = {"fatigue_scf": {"notch": 1.25, "size": 1.2}, "safety_factor": 2}
    assert events(matrix, material, **factors).years == pytest.approx(1e12 / (30 / 0.75) ** 3)
    assert events(matrix, material, scf_on_mean=True, **factors).years == pytest.approx(
        1e12 / (30 / 0.25) ** 3
    )


@pytest.mark.parametrize(
    ("rule", "mean", "remaining"),
    [
        (life2.Goodman(400), -100, 0.75),
        (life2.Goodman(400, compression="ignore"), -100, 1),
        (life2.Goodman(400, compression="printed"), -100, 1.25),
        (life2.Goodman(200, basis="yield"), 100, 0.5),
        (life2.Gerber(400), 200, 0.75),
        (life2.Gerber(400, 1.5), -100, 0.875),
    ],
)
def test_mean_rules(rule, mean, remaining):
    assert CUBIC.replace(mean_rule=rule).cycles_to_failure(mean, 20) == pytest.approx(
        1e12 / (20 / remaining) ** 3
    )


def test_a_curve_is_extended_and_limited():
    bent = life2.SNCurve(stress=[100, 10, 1], cycles=[1e3, 1e6, 1e11], measure="amplitude")
    assert bent.cycles_to_failure(0, [0.1, 200, 1e5, 1e-20, 0]) == pytest.approx(
        [1e16, 125, 1, 1e37, math.inf]
    )
    assert bent.replace(cutoff=5).cycles_to_failure(0, 4.9) == math.inf


def test_a_table_is_linear_in_the_mean_and_in_log_stress():
    table = life2.SNTable(
        means=[-50, 50], stress=[10, 100], cycles=[[1e9, 1e6], [1e7, 1e4]], measure="amplitude"
    )
    assert table.cycles_to_failure([0, 100, -50], [10**1.5, 10, 1]) == pytest.approx(
        [10**6.5, 1e6, 1e12]
    )


def test_a_wind_table_is_interpolated_extended_and_clipped():
    wind = life2.WindTable(speeds=[2, 10, 20], exceedances=[0.9, 0.3, 0.1])
    assert wind.exceedance([0, 6, 22, 99]) == pytest.approx([1, 0.6, 0.06, 0])
    assert wind.density([6]) == pytest.approx([0.075])
    assert wind.warnings_for(3, 25)
    assert not wind.warnings_for(3, 20)


def test_weibull_agrees_with_scipy():
    from scipy.stats import weibull_min

    wind = life2.Weibull(mean=8, shape=2.6)
    peer = weibull_min(2.6, scale=wind.scale)
    assert peer.mean() == pytest.approx(8)
    assert (wind.exceedance(11), wind.density(11)) == pytest.approx((peer.sf(11), peer.pdf(11)))
    assert life2.iec_wind("ii") == life2.Rayleigh(8.5, "m/s")


@given(st.floats(0.1, 20), st.floats(1, 3))
def test_more_load_never_lengthens_the_life(factor, more):
    def years(scale):
        return life(**{name: by_hand()[name].scaled(scale) for name in STATES}).years

    assert years(factor * more) <= years(factor)


def test_ranges_and_amplitudes_give_the_same_life():
    inputs = by_hand()
    assert life(
        material=inputs["material"].replace(stress=[20, 200], measure="range")
    ).years == pytest.approx(life().years)
    in_ranges = [
        entry.replace(matrix=entry.matrix.as_measure("range"))
        for entry in inputs["operational"].intervals
    ]
    assert life(
        operational=inputs["operational"].replace(intervals=in_ranges)
    ).years == pytest.approx(life().years)


@given(
    st.sampled_from(list(by_hand())),
    st.sampled_from(["Pa", "ksi", "N/mm2"]),
    st.sampled_from(["mph", "km/h", "knots"]),
)
def test_a_change_of_units_keeps_the_life(name, stress, speed):
    old = by_hand()[name]
    units = {
        field: stress if what == "stress" else speed for field, what in old.unit_fields.items()
    }
    new = old.converted(**units)
    assert life(**{name: new}).years == pytest.approx(life().years, rel=1e-9)
    back = new.converted(**{field: getattr(old, field) for field in units})
    assert life(**{name: back}).years == pytest.approx(life().years, rel=1e-9)


def test_units_are_converted_and_said_or_refused():
    pascals = by_hand()["operational"].converted(unit="Pa")
    assert pascals.intervals[0].matrix.mean.upper[0] == pytest.approx(20e6)
    assert "from Pa to MPa" in life(operational=pascals).notes[0]
    for unit in ("counts", "kN·m"):
        with pytest.raises(ValueError, match="operational stresses does not fit"):
            life(operational=pascals.replace(unit=unit))


@pytest.mark.parametrize(
    ("old", "new", "factor"),
    [
        ("kN·m", "N-m", 1e3),
        ("kNm", "N m", 1e3),
        ("Mpa", "N/mm²", 1),
        ("ksi", "MPa", 6.894757),
        ("%", "microstrain", 1e4),
        ("Metres/Second", "mph", 2.236936),
        ("Levels", "levels", 1),
    ],
)
def test_unit_spellings(old, new, factor):
    assert unit_factor(old, new) == pytest.approx(factor, rel=1e-6)


def test_a_mean_at_the_ultimate_stress_names_its_cell():
    found = events(
        typed([0, 400], [5, 10], [[1, 1], [0, 2]]), CUBIC.replace(mean_rule=life2.Goodman(400))
    )
    assert found.years == pytest.approx(0.5)
    assert '"gust", row 2 and column 2' in found.warnings[0]


def test_a_peak_above_the_ultimate_stress_warns_if_it_is_expected_once_a_year():
    matrix = typed([300], [10, 150], [[100, 1]])
    material = CUBIC.replace(mean_rule=life2.Goodman(400))
    assert "1.12 times the ultimate stress in" in events(matrix, material).warnings[0]
    assert "a rarer peak" in events(matrix, material, per_year=0.5).warnings[0]


def test_no_cycles_give_an_unlimited_life():
    found = events(
        life2.CycleMatrix.from_cycles(life2.rainflow([1, 1]), 1, 1), CUBIC.replace(ultimate=400)
    )
    assert (found.years, found.years_at_centres, found.damage_by_amplitude()[1].size) == (
        math.inf,
        math.inf,
        0,
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: life(buffeting=None), "1 fractions of time, but there are 0"),
        (
            lambda: life(operation=by_hand()["operation"].replace(events_per_year={"start": 9})),
            'lack the events a year of start/stop "stop"',
        ),
        (lambda: life(operational=by_hand()["buffeting"]), "cannot be a BuffetingStresses"),
        (
            lambda: by_hand()["operational"].including(
                by_hand()["buffeting"].intervals[0].replace(low=20)
            ),
            "overlap",
        ),
        (lambda: life2.Operation(cut_in=5, cut_out=5), "above cut-in"),
        (lambda: life2.Operation(cut_in=5, cut_out=9, scf=2), "scf"),
        (lambda: life2.WindTable(speeds=[0, 5], exceedances=[1, 1.2]), "row 2, column 2"),
        (lambda: life2.WindTable(speeds=[0, 5, 4], exceedances=[1, 0.5, 0]), "row 3, column 1"),
        (lambda: life2.WindTable(speeds=[0, 5], exceedances=[0, 0.5]), "cannot rise"),
        (lambda: CUBIC.replace(cycles=[1e6, 1e9]), "must fall"),
        (lambda: life2.Gerber(400, 1.5, "printed"), "undefined"),
        (lambda: life2.Weibull(mean=np.nan), "finite"),
        (lambda: typed([0], [1], [[-1]]), "count cannot be -1"),
        (lambda: life2.narrow_band([0, 40], [0, 18], 7, 2, 0.25, 1e-6), "try"),
    ],
)
def test_bad_values_are_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
