import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from life2_tui import engine as life2
from life2_tui import files
from life2_tui.engine.materials.constant_life import ratio_direction
from life2_tui.files.coupons import open_coupons
from tests import scripts
from tests.support import converse, shared

MSU = life2.msu_doe(tensile=2.7, compressive=1.5)


def curve(ratio, peaks, cycles=(1e3, 1e7)):
    return life2.RatioCurve(ratio=ratio, cycles=cycles, peaks=peaks)


def diagram(*curves):
    return life2.ConstantLifeDiagram(curves=curves, tensile=100, compressive=80)


def test_the_msu_doe_reference_values():
    means = [0.25, -0.25, 0, 0.55, -0.55, 1.5, 0.3]
    amplitudes = [0.75, 0.75, 0.5, 0.45, 0.45, 0.2, 0.2]
    expected = [6302, 699.9, 9.292e6, 5.042e4, 826.2, 2.973e5, 1.501e9]
    assert MSU.cycles_to_failure(means, amplitudes) == pytest.approx(expected, rel=4e-4)
    assert MSU.cycles_to_failure(mean=0.25, amplitude=0.75) == pytest.approx(6302, rel=1e-4)
    assert MSU.warnings == ()


@pytest.mark.parametrize("own", MSU.curves, ids=lambda c: str(c.ratio))
def test_the_diagram_returns_its_curves_and_is_continuous_across_them(own):
    lives = np.geomspace(1.5, 1e14, 200)
    mean, amplitude = (own.peak(lives) * part for part in ratio_direction(own.ratio))
    for nudge in (-1e-9, 0, 1e-9):
        assert MSU.cycles_to_failure(mean + nudge, amplitude) == pytest.approx(lives, rel=1e-5)


@given(st.floats(0.5, 12), st.integers(0, 5), st.floats(0.01, 0.99))
def test_a_line_of_constant_life_is_straight(decades, side, share):
    corners = np.array(MSU.contour(10**decades))[:, side : side + 2]
    assert MSU.cycles_to_failure(*(corners @ [share, 1 - share])) == pytest.approx(
        10**decades, rel=1e-6
    )


def test_extremes():
    assert MSU.cycles_to_failure(
        [2.7, -1.5, 0, 0, 0, 2], [0.01, 0.01, 9e99, 1e-99, 0, 1e-300]
    ).tolist() == [1, 1, 1, 1e37, np.inf, 1e37]
    assert MSU.replace(unit="%").converted(unit="microstrain").cycles_to_failure(
        2500, 7500
    ) == pytest.approx(6302, rel=1e-4)


def test_the_two_goodman_diagrams_have_their_closed_forms():
    means = np.array([-40, 0, 10, 70])
    shifted = life2.ShiftedGoodman(tensile=100, compressive=80, slope=10)
    assert shifted.cycles_to_failure(means, 12) == pytest.approx(
        ((180 - np.abs(2 * means - 20)) / 24) ** 10
    )
    room = np.where(means > 0, 1 - means / 100, 1 + means / 80)
    assert life2.linear_goodman(100, 80, 10).cycles_to_failure(means, 12) == pytest.approx(
        (80 * room / 12) ** 10
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: curve(0.1, [50], [1e3]), "R = 0.1 needs at least 2 points"),
        (lambda: curve(10, [50, 60]), "R = 10 must fall"),
        (lambda: curve(1, [50, 40]), "static"),
        (
            lambda: diagram(curve(0.5, [140, 60])),
            "R = 0.5 has a mean of 105, beyond the ultimate tensile",
        ),
        (lambda: diagram(curve(-1, [50, 40]), curve(-1, [50, 30])), "two curves for R = -1"),
        (lambda: life2.fit_coupons([5, 5, 5], [1e3, 1e4, 1e5]), "there are 3 on 1"),
        (lambda: life2.fit_coupons([5, 6, 7], [1e3, 1e4, 1e5]), "do not fall"),
    ],
)
def test_bad_curves_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_curves_that_cross_are_named():
    (warning,) = diagram(curve(0.1, [80, 20]), curve(0.5, [40 * 2**0.5, 20 * 2**0.5])).warnings
    assert "R = 0.1 and R = 0.5 cross near 1e+05" in warning


def test_wisper_on_both_sides():
    levels = files.read_channel(shared("data/sequences/WISPER.txt")).values
    state = life2.StartStopStresses(
        intervals=[life2.sequence_class(levels, zero_level=25, peak=0.4)]
    )
    operation = life2.Operation(
        cut_in=5.4, cut_out=25, events_per_year=[6], fatigue_scf=2.5, scf_on_mean=True
    )
    lives = [
        life2.fatigue_life(life2.Rayleigh(6.3), MSU, operation, start_stop=state.scaled(side))
        for side in (1, -1)
    ]
    assert [life.years for life in lives] == pytest.approx([172.75, 33.12], abs=0.005)
    assert lives[0].uncovered == 0


def test_both_coupon_files_are_read_as_they_are():
    file = open_coupons(shared("data/materials/ccfatigue_AGG_sample.csv"))
    ratio, stress, cycles = (
        file.numbers(file.columns[key]) for key in ("ratio", "stress", "cycles")
    )
    assert [
        life2.fit_coupons(stress[ratio == r], cycles[ratio == r]).slope for r in (0.1, 0.5)
    ] == pytest.approx([9.5, 19.8], abs=0.05)
    assert (file.measure(file.columns["stress"]), file.runouts(file.columns["stress"]).sum()) == (
        "peak",
        0,
    )
    file = open_coupons(shared("data/materials/pylife_fatigue-data-fractures.csv"))
    assert ("ratio" in file.columns, file.measure(0), file.runouts(0).sum()) == (False, None, 8)


@pytest.mark.parametrize("low", [0, 3e4])
def test_the_fit_recovers_known_parameters_from_censored_tests(low):
    rng = np.random.default_rng(1)
    stress = rng.uniform(100, 250, 20_000)
    lives = 10 ** (27 - 10 * np.log10(stress) + rng.normal(0, 0.4, stress.size))
    fit = life2.fit_coupons(stress, np.minimum(lives, 1e6), lives > 1e6, low=low)
    assert fit.runouts > 400
    assert (fit.slope, fit.scatter, fit.stress(1e5)) == pytest.approx((10, 0.4, 10**2.2), rel=0.04)
    assert life2.fit_coupons(stress, lives, low=low, high=1e6) == fit
    assert life2.fit_coupons(stress, np.minimum(lives, 1e6), low=low).slope < 9


def test_the_design_curve_uses_the_published_tolerance_factor():
    from scipy.stats import linregress, nct, norm

    stress = np.repeat([100, 150, 200.0], 4)
    logs = 27 - 10 * np.log10(stress) + np.tile([-0.3, 0.1, 0.3, -0.1], 3)
    fit, peer = life2.fit_coupons(stress, 10**logs), linregress(np.log10(stress), logs)
    assert (fit.slope, fit.scatter) == pytest.approx(
        (-peer.slope, peer.stderr * np.log10(stress).std() * 12**0.5)
    )
    factor = nct.ppf(0.95, 10, norm.ppf(0.95) * 12**0.5) / 12**0.5
    assert fit.tolerance_factor(0.95, 0.95) == pytest.approx(factor)
    x = np.log10(stress)
    h = (1 / 12 + (np.log10(50) - x.mean()) ** 2 / (12 * x.var())) ** 0.5
    far = h * nct.ppf(0.95, 10, norm.ppf(0.95) / h)
    design = 10 ** (peer.intercept + peer.slope * np.log10(50) - far * fit.scatter)
    assert fit.stress(design, 0.95, 0.95) == pytest.approx(50)
    assert 2.736 < factor < 2.815  # the tabulated 95/95 factors for samples of 12 and of 11


def test_the_normalised_plots_have_the_papers_table_whatever_the_strengths(tmp_path):
    script = f"{scripts.fibreglass(1.2)}|composites=8|composites=10|diagram.lives=1e6"
    curves, diagram = converse(tmp_path, script).plots
    table = {0.1: (0.740, 14.3), 0.5: (0.977, 16), -1: (1.124, 13.2), 10: (0.802, 24.9)}
    lines = {series.label: series for series in curves.series}
    for ratio, (lead, slope) in table.items():
        ends = lines[f"R = {ratio:g}"].y[[0, -1]]
        assert ends == pytest.approx([1, lead * 1e10 ** (-1 / slope)])
    (line,) = diagram.series
    assert line.x[[0, -1]] == pytest.approx([-1.2 / 2.7, 1])
    assert line.y[line.x == 0] == pytest.approx([1.2 / 2.7 * 1.124 * 1e6 ** (-1 / 13.2)])
