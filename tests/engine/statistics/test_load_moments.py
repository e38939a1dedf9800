import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import quad

from life2_tui import engine as life2
from life2_tui.engine.statistics.distributions import Moments, fitted_distributions
from life2_tui.engine.statistics.load_moments import Sample
from life2_tui.engine.statistics.long_term import bootstrap_load_cov, turbulence_at
from tests import scripts
from tests.support import converse

QW = life2.QuadraticWeibull


@pytest.mark.parametrize(
    ("moments", "heavier", "expected"),
    [
        ((0.254, 1.125, 1.822), False, [1.2621, 2.3316, 3.2449]),
        ((1, 0.6, 1.5), True, [2.9971, 5.2917, 7.5646]),
    ],
)
def test_the_reference_amplitudes(moments, heavier, expected):
    fit, rare = QW.from_moments(*moments), np.array([1e-2, 1e-4, 1e-6])
    assert fit.quantile(1 - rare) == pytest.approx(expected, abs=1e-4)
    assert fit.exceedance(fit.exceeded(rare)) == pytest.approx(rare)
    assert (fit.heavier, fit.matched) == (heavier, True)


@given(st.floats(0.01, 100), st.floats(0.2, 2), st.floats(0.02, 0.98), st.booleans())
def test_the_fit_has_the_moments_asked_for(mean, cov, share, heavier):
    shape = QW.weibull(mean, cov).shape
    own, limit = (
        float(stats.weibull_min.stats(k, moments="s"))
        for k in (shape, shape / 2 if heavier else 2 * shape)
    )
    skewness = own + share * (limit - own)
    fit = QW.from_moments(mean, cov, skewness)

    def central(power):
        return quad(
            lambda e: (fit.exceeded(math.exp(-e)) / mean - 1) ** power * math.exp(-e),
            0,
            300,
            points=[1, 10, 40],
            limit=200,
        )[0]

    assert fit.heavier == heavier
    assert (central(1), central(2) ** 0.5, central(3) / cov**3) == pytest.approx(
        (0, cov, skewness), abs=1e-5, rel=1e-5
    )


def test_moments_out_of_reach_are_refused_with_the_range_or_flagged():
    with pytest.raises(ValueError, match=r"from 0\.63\d+ to 6\.619, not 0\.2"):  # √W and W²
        QW.from_moments(1, 1, 0.2)
    assert not QW.from_moments(1, 1, 0.2, nearest=True).matched
    for moments in ((0, 1, 2), (1, 0, 2), (1, 1, math.nan)):
        with pytest.raises(ValueError):
            QW.from_moments(*moments)


def test_the_other_distributions_agree_with_scipy():
    fits, sigma = fitted_distributions(Moments(2, 0.7, 1.5)), math.log(1.49) ** 0.5
    peers = {
        "Rayleigh": stats.rayleigh(scale=2 / (math.pi / 2) ** 0.5),
        "exponential": stats.expon(scale=2),
        "lognormal": stats.lognorm(sigma, scale=2 / 1.49**0.5),
    }
    for name, peer in peers.items():
        assert (fits[name].exceedance(5), fits[name].equivalent_amplitude(4)) == pytest.approx(
            (peer.sf(5), peer.moment(4) ** 0.25)
        )


def simulated(rows, seed=0, steady=False):
    rng = np.random.default_rng(seed)
    wind = rng.uniform(5, 20, rows)
    turbulence = np.full(rows, 0.15) if steady else rng.uniform(0.08, 0.3, rows)
    laws = {
        "mean": (0.25, 1, 0.4),
        "cov": (1.1, -0.2, 0.15),
        "skewness": (1.8, -0.15, 0),
        "rate": (2, 0.1, 0),
    }
    columns = {
        k: a * (wind / 11) ** b * (turbulence / 0.15) ** c * rng.lognormal(0, 0.03, rows)
        for k, (a, b, c) in laws.items()
    }
    return life2.MomentTable(wind=wind, turbulence=turbulence, **columns)


def test_the_regression_recovers_known_exponents_with_the_errors_of_scipy():
    from scipy.optimize import curve_fit

    table = simulated(300)
    model, logs = table.model, np.log([table.wind, table.turbulence])
    assert (model.mean.b, model.mean.c, model.cov.b, model.rate.b) == pytest.approx(
        (1, 0.4, -0.2, 0.1), abs=0.015
    )
    assert model.wind_reference == pytest.approx(stats.gmean(table.wind))
    best, covariance = curve_fit(
        lambda x, a, b, c: a + b * x[0] + c * x[1],
        logs - logs.mean(axis=1, keepdims=True),
        np.log(table.mean),
    )
    assert (math.log(model.mean.a), *model.mean.errors) == pytest.approx(
        (best[0], *np.diag(covariance) ** 0.5), rel=1e-4
    )


def test_steady_turbulence_falls_back_to_wind_speed_alone():
    table = simulated(30, steady=True)
    law, peer = table.model.mean, stats.linregress(np.log(table.wind), np.log(table.mean))
    assert (law.b, law.errors[1], law.r_squared) == pytest.approx(
        (peer.slope, peer.stderr, peer.rvalue**2)
    )
    assert (law.c, law.t_values[2]) == (0, None)
    assert table.replace(turbulence=[0] * 30).model.mean == law


def test_too_few_records_and_a_moment_that_is_not_positive():
    with pytest.raises(ValueError, match="at least 3 records"):
        simulated(2)
    with pytest.raises(
        ValueError, match=r"row 2, column 5: the skewness must be above 0.*logarithms"
    ):
        simulated(3).replace(skewness=[1, -0.1, 1])


def test_pooled_moments_are_those_of_all_cycles():
    parts = [
        life2.rainflow(np.random.default_rng(n).standard_normal(300 * n) * n, residue="drop")
        for n in (1, 2, 3)
    ]
    pooled = Sample.pooled([Sample.of(part, 9, 0.1, 60) for part in parts])
    amplitudes = life2.Cycles.join(parts).amplitude
    assert pooled.moments == pytest.approx(
        (amplitudes.mean(), stats.variation(amplitudes), stats.skew(amplitudes))
    )
    assert (pooled.records, pooled.duration) == (3, 180)


def test_the_papers_two_sites():
    model = life2.awt26_model()
    windy, calm = (
        life2.LongTermSpectrum(model, life2.Rayleigh(mean), 0, 40).exceedance([2, 3])
        for mean in (7, 6)
    )
    assert windy / calm == pytest.approx([2.5, 3.7], abs=0.06)
    assert model.mean.t_values == pytest.approx([117, 21.7, 7.14])
    assert turbulence_at(model, "A", 15) == pytest.approx(0.16 * (0.75 * 15 + 5.6) / 15)


def test_the_data_set_gives_the_life_of_the_model():
    wind = life2.Rayleigh(7)
    spectrum = life2.LongTermSpectrum(
        simulated(50).model, life2.Rayleigh(7), 5, 20, "B", intervals=15
    )
    material = life2.SNCurve(stress=[1, 10], cycles=[1e15, 1e9], measure="amplitude")
    life = life2.fatigue_life(
        wind, material, life2.Operation(cut_in=5, cut_out=20), spectrum.stresses(0, 0.05, factor=10)
    )
    assert life.years_at_centres == pytest.approx(
        1e15 / (10 * spectrum.equivalent_amplitude(6)) ** 6 / 31_557_600, rel=1e-3
    )
    constant = life2.LongTermSpectrum(spectrum.model, wind, 5, 20, rate=3)
    assert constant.cycles_exceeding(1) == pytest.approx(constant.exceedance(1) * 3 * 31_557_600)
    with pytest.raises(ValueError, match="no cycle rate"):
        life2.LongTermSpectrum(life2.awt26_model(), wind, 5, 20).cycles_exceeding(1)


def test_the_bootstrap_is_seeded_and_near_the_true_sampling_spread():
    def spectrum(model):
        return life2.LongTermSpectrum(model, life2.Rayleigh(7), 5, 20, 0.15, intervals=3)

    truth = stats.variation(
        [spectrum(simulated(40, seed).model).equivalent_amplitude(6) for seed in range(100)]
    )
    found = [bootstrap_load_cov(simulated(40), spectrum, 6, 100, seed=5) for _ in range(2)]
    assert found[0] == found[1] == pytest.approx(truth, rel=0.35)


def test_the_papers_load_factors():
    assert [life2.load_factor(6, 0.1, 0.5, beta) for beta in (2, 3)] == pytest.approx(
        [1.16953, 1.26479], abs=1e-5
    )


def test_form_agrees_with_monte_carlo():
    rng = np.random.default_rng(1)
    load, strength = (
        rng.lognormal(0, math.log(1 + cov**2) ** 0.5, 1_000_000) for cov in (0.1, 0.5)
    )
    lives = 50 * strength / load**6
    factors = life2.safety_factors(6, 0.1, 0.5, life2.reliability_index(0.01))
    assert np.mean(lives < 50 * factors.material / factors.load**6) == pytest.approx(0.01, rel=0.03)
    assert life2.failure_probability([10, 20], 50, 6, 0.1, 0.5) == pytest.approx(
        [np.mean(lives < t) for t in (10, 20)], rel=0.03
    )
    assert factors.load_share == pytest.approx(
        np.var(6 * np.log(load)) / np.var(np.log(lives)), rel=0.01
    )


def moments_at(winds, intensities, exponent=1.0):
    """Loads that grow with the turbulence, and with a wind speed that levels off above rated."""
    winds, intensities, ones = np.array(winds), np.array(intensities), np.ones(len(winds))
    mean = np.minimum(winds, 12) * intensities**exponent
    return life2.MomentTable(
        wind=winds,
        turbulence=intensities,
        mean=mean,
        cov=0.8 * ones,
        skewness=1.5 * ones,
        rate=ones,
    )


@pytest.mark.parametrize("scatter", [0, 0.03, 0.08])
def test_c6_the_turbulence_of_one_class_is_left_out(scatter):
    winds = np.repeat(np.arange(4.0, 25, 2), 6)
    noise = np.exp(scatter * np.random.default_rng(1).standard_normal(winds.size))
    model = moments_at(winds, 0.14 * (0.75 + 5.6 / winds) * noise).model
    assert model.mean.c == 0
    rough, smooth = (
        life2.LongTermSpectrum(model, life2.Rayleigh(8), 4, 24, c) for c in ("A+", "C")
    )
    assert rough.equivalent_amplitude(4) == smooth.equivalent_amplitude(4)
    said = " ".join(rough.stresses(0, 0.5).warnings)
    assert ("cannot be fitted" in said, "its choice has no effect" in said) == (True, True)


def test_c6_turbulence_that_was_varied_is_fitted_and_its_span_is_watched():
    winds, intensities = np.repeat([4, 6, 9, 12], 3), np.tile([0.1, 0.14, 0.2], 4)
    model = moments_at(winds, intensities).model
    assert (model.mean.c, model.warnings) == (pytest.approx(1), ())
    inside, outside = (
        life2.LongTermSpectrum(model, life2.Rayleigh(8), 4, 12, i) for i in (0.18, 0.3)
    )
    assert inside.warnings == ()
    assert "intensities from 0.1 to 0.2, and is used from 0.3" in outside.warnings[0]
    assert "exponent is negative (-0.5)" in moments_at(winds, intensities, -0.5).model.warnings[0]


def test_the_density_of_an_ordinary_weibull_is_that_of_scipy():
    own, amplitudes = life2.QuadraticWeibull.weibull(2, 0.6), np.array([-1, 0.3, 2, 9, 1e99])
    expected = stats.weibull_min(own.shape, scale=own.scale).pdf(amplitudes)
    assert own.density(amplitudes) == pytest.approx(expected)


@pytest.mark.parametrize("moments", [(0.254, 1.125, 1.822), (1, 0.6, 1.5)])
def test_the_area_under_the_density_is_the_exceedance_on_both_branches(moments):
    own = life2.QuadraticWeibull.from_moments(*moments)
    assert quad(own.density, 1, 30)[0] == pytest.approx(own.exceedance(1), rel=1e-7)


@pytest.mark.parametrize("weighting", [1, 2])
def test_the_long_term_density_is_the_slope_of_the_long_term_exceedance(tmp_path, weighting):
    site = [f"site.weighting={weighting}", "operation.cut_in=5", "operation.cut_out=20"]
    site += ["site.rate=2"] if weighting == 2 else []
    published = "main=6|loads=3|load-moments=4|notes=0"
    run = converse(tmp_path, scripts.wind(), published, "loads=6", *site, "loads=11", *site)
    exceedance, density = (plot.series[0] for plot in run.plots)
    slopes = -np.gradient(np.log(exceedance.y), exceedance.x) * exceedance.y
    assert np.interp(exceedance.x, density.x, density.y)[10:100] == pytest.approx(
        slopes[10:100], 0.002
    )
