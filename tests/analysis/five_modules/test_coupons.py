"""From a file of coupon tests to a design curve."""

import numpy as np
import pytest
from scipy.stats import norm

from life2_tui import engine as life2
from life2_tui.analysis.five_modules.coupons import read_tests
from life2_tui.files.coupons import open_coupons
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.support import converse, shared


def peaks_of(path):
    file = open_coupons(path)
    return read_tests(file, file.columns["stress"], file.columns["cycles"], "peak", "MPa").peaks


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Max. Stress,Min. Stress", "-41.4,-414,10"),
        ("Max. Stress", "-41.4,10"),
        ("Max. Stress,Min. Stress", "41.4,414,10"),
        ("Max. Stress,Min. Stress", "207,-414,-2"),
        ("Max. Stress,Min. Stress", "414,41.4,0.1"),
        ("Max. Stress,Min. Stress", "-414,-41.4,10"),
        ("stress_max", "414,10"),
        ("Stress", "-414,10"),
    ],
)
def test_c8_the_larger_peak_is_found(tmp_path, heading, row):
    (tmp_path / "c.csv").write_text(f"{heading},R,Cycles\n{row},1000\n{row},2000\n")
    assert peaks_of(tmp_path / "c.csv") == pytest.approx([414, 414])


def test_c8_the_ccfatigue_sample_has_the_size_of_the_peak():
    import pandas

    path = shared("data/materials/ccfatigue_AGG_sample.csv")
    assert peaks_of(path) == pytest.approx(pandas.read_csv(path)["stress_max"].to_numpy())


def test_c9_the_confidence_holds_far_from_the_tests():
    rng, stress = np.random.default_rng(0), np.repeat(10 ** np.array([2.3, 2.2, 2.1]), 5)
    lives, trials = np.array([1e2, 1e5, 1e8, 1e9]), 2000
    true = 10 ** ((27 - 0.25 * norm.ppf(0.95) - np.log10(lives)) / 10)
    safe = np.zeros(lives.size)
    for _ in range(trials):
        fit = life2.fit_coupons(
            stress, 10 ** (27 - 10 * np.log10(stress) + rng.normal(0, 0.25, 15))
        )
        safe += fit.stress(lives, 0.95, 0.95) <= true
    assert safe / trials == pytest.approx(0.95, abs=0.01)


@pytest.mark.parametrize("form", [1, 2], ids=["diagram", "curve"])
def test_c9_the_material_follows_the_design_curve_and_records_its_basis(tmp_path, form):
    stress = np.repeat([200, 160, 125.0], 5)
    lives = 10 ** (27 - 10 * np.log10(stress) + np.tile([-0.3, -0.1, 0, 0.1, 0.3], 3))
    rows = "".join(f"{own},{life},-1\n" for own, life in zip(stress, lives, strict=True))
    (tmp_path / "c.csv").write_text(f"Max stress,Cycles,R\n{rows}")
    ending = "diagram.tensile=600|diagram.compressive=500" if form == 1 else "sn.rule=5"
    fitting = "composites=5|coupons.file=c.csv|coupons.survival=0.9|coupons.confidence=0.99"
    material = converse(tmp_path, s.COMPOSITES, fitting, f"coupons.form={form}", ending).content(
        kinds.FATIGUE
    )
    wanted = np.array([2e2, 2e5, 2e8, 2e9])
    design = life2.fit_coupons(stress, lives).stress(wanted, 0.9, 0.99)
    assert material.cycles_to_failure(0, design) == pytest.approx(wanted, rel=0.02)
    assert "90% survival with 99% confidence" in material.caveats[-1].text


def test_too_few_tests_promise_no_long_life():
    fit = life2.fit_coupons([200, 190, 180], [1e4, 6e4, 3e4])
    with pytest.raises(life2.InputError, match="too few or too scattered"):
        fit.stress(1e8, 0.95, 0.95)
