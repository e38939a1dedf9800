"""A script gets the numbers of the menus, and those of closed forms."""

import numpy as np
import pytest

from life2_tui import analysis, engine, files
from life2_tui.scripting import Workspace
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.analysis import made_up
from tests.scripting.subjects import BLADE, DATA, LAW
from tests.support import by_hand, converse, nps

INPUTS = analysis.LifeInputs(**by_hand(), crack_material=LAW)
CUBIC = INPUTS.replace(material=INPUTS.material.replace(mean_rule=None))


def test_studies_of_a_life_on_a_curve_of_slope_3():
    life = CUBIC.fatigue()
    varied = analysis.vary_life(life, "all loads", [1, 2]).to_dict()
    assert varied["years"] == pytest.approx([life.years, life.years / 8])
    ranked = analysis.rank_inputs(life).to_dict()
    assert ranked["change"][ranked["input"].index("Safety factor")] == pytest.approx(-3)
    assert analysis.solve_life(life, "concentration", life.years / 8).value == pytest.approx(3)
    risk = analysis.failure_risk(life, 0.1, 0.5)
    assert risk.probability(20) == pytest.approx(
        engine.failure_probability(20, life.years, 3, 0.1, 0.5)
    )
    assert analysis.failure_risk(life, 0.1, 0.5, slope=9).probability(20) > risk.probability(20)
    with pytest.raises(engine.InputError, match=r"Cut-out wind speed; Cut-off stress$"):
        analysis.vary_life(life, "cut-", [5])


def test_the_verdict_takes_the_design_life_and_the_allowed_damage():
    verdicts = [INPUTS.fatigue(*own).verdict for own in ((), (53,), (54,), (53, 0.9))]
    assert verdicts == [None, "passes", "fails", "fails"]


def test_a_comparison_has_each_spectrum_on_each_material_and_side():
    harder = CUBIC.replace(operation=CUBIC.operation.replace(safety_factor=2), title="Twice")
    one_sided = INPUTS.material.replace(mean_rule=engine.Goodman(400, compression="ignore"))
    lives = analysis.compare_lives([CUBIC, harder], [CUBIC.material, one_sided]).lives
    assert lives[1]["B1"].years == pytest.approx(lives[1]["A1"].years / 8)
    assert lives[1]["A2"].years == pytest.approx(53.3203, 1e-5)
    assert lives[-1]["A2"].years == pytest.approx(lives[1]["A1"].years)


def test_a_blade_plan_is_that_of_the_menus_with_their_defaults(tmp_path):
    Workspace(tmp_path / "life2-workspace").load(BLADE)
    questions = "blade.cycles=1e6|blade.slope=4|blade.frequency=2|blade.position=9|blade.matched=2"
    figures = converse(tmp_path, f"main=7|blade-spectrum=4|{questions}").figures
    backward = BLADE.replace(spectra=BLADE.spectra[::-1])
    plan = analysis.plan_blade_test(backward, 1e6, slope=10, frequency=2, position=9, matched=5)
    assert plan.to_dict()["maximum"] == [figures[f"blade.flap.{x}.maximum"] for x in (0, 5)]
    assert plan.points["flap"].peak_force == figures["blade.flap.force"]
    assert plan.days == figures["blade.days"]
    family = {"slopes": [9], "ultimate_factors": [2], "load_factors": [1.5], "ratio": 0.1}
    root = BLADE.spectra[0]
    alone = engine.blade_test_loads(root.mean, root.amplitude, root.count, **family)
    assert (
        analysis.plan_blade_test(BLADE, **family).loads["flap"][0].test_load() == alone.test_load()
    )


def test_a_blade_spectrum_has_the_cycles_of_the_design_life():
    blade = INPUTS.blade_spectrum(engine.BladeSpectrum([], "kN-m", "m"), "flap", 2, 3, 10)
    cases = blade.to_dict()
    (stop,) = np.flatnonzero(cases["amplitude"] == 3 * 40)
    assert (cases["station"][stop], cases["mean"][stop], cases["count"][stop]) == (2, 90, 10_000)


def test_a_coupon_file_gives_the_material_of_the_menus(tmp_path):
    answers = "coupons.ratios=0.1 -1|coupons.low=1e4|coupons.high=2e6|coupons.survival=0.9"
    answers += "|coupons.confidence=0.8|diagram.tensile=520|diagram.compressive=350|notes=0"
    run = converse(
        tmp_path, f"{s.COMPOSITES}|composites=5|coupons.file={DATA / 'coupons.csv'}", answers
    )
    design = analysis.fit_coupon_file(
        DATA / "coupons.csv", 0.9, 0.8, ratios=[0.1, -1], low=1e4, high=2e6
    )
    assert design.diagram(520, 350) == run.content(kinds.FATIGUE)


def test_a_coupon_file_is_asked_what_it_does_not_say(tmp_path):
    rows = [f"{s},{f * (400 / s) ** 10:.0f}" for s in (200, 100) for f in (0.5, 2)] + ["50,1e8"]
    (path := tmp_path / "tests.csv").write_text("\n".join(["Level (ksi),Reached", *rows]))
    options = {}
    for message, more in {
        "give stress as one of its headings: Level": {"stress": "level"},
        "give cycles": {"cycles": "Reached"},
        "measure is": {"measure": "range"},
        "no column of R": {"ratios": -1},
    }.items():
        with pytest.raises(files.FileError, match=message):
            analysis.fit_coupon_file(path, **options)
        options |= more
    (fit,) = analysis.fit_coupon_file(path, unit="psi", stopped_at=1e8, **options).fits.values()
    assert (fit.runouts, fit.stress(1024)) == (1, pytest.approx(100_000, rel=0.01))


def test_the_views_of_a_load_have_its_cycles(tmp_path):
    for wind, size in ((8, 100), (15, 200)):
        made_up.write(tmp_path / f"{wind}.csv", wind, size)
    loads = [{"channel": "N", "slopes": 3}, {"channel": "M", "slopes": 3}]
    result = made_up.run(tmp_path, {"files": "*.csv"}, loads=loads, parts=[made_up.POINT])
    cells = analysis.markov_matrix(result.loads["M"], 10, 50).to_dict()
    shares = np.array([made_up.P(3, 10), made_up.P(10, 25)])
    assert (list(cells["mean"]), list(cells["range"])) == ([-5, -5], [75, 175])
    assert cells["count"] == pytest.approx(20 * made_up.YEAR / 2 * shares)
    rose = analysis.load_rose(result, "M", "N", 3, step=45)
    size = result.loads["M"].equivalent_range()
    assert rose.ranges / size == pytest.approx([1, 1.5 / 2**0.5, 0.5, 0.5 / 2**0.5])
    life = analysis.LifeInputs.from_part(result, "p").fatigue()
    assert life.years == pytest.approx(result.parts["P"].years, rel=0.02)


def test_a_rose_or_a_matrix_of_joined_files_says_that_it_lacks_their_slow_cycles(tmp_path):
    for number, mean in enumerate((0, 900, 0)):
        made_up.write(tmp_path / f"{number}.csv", 8, 100, mean)
    loads = [{"channel": "M", "slopes": 10}]
    apart, joined = (
        made_up.run(tmp_path, {"files": "*.csv", "join_files": own}, loads=loads)
        for own in (False, True)
    )
    rose = analysis.load_rose(joined, "M", "N", 10, step=90)
    assert rose.ranges[0] == pytest.approx(apart.loads["M"].equivalent_range())
    for view in (rose, analysis.markov_matrix(joined.loads["M"])):
        assert "without joined cycles" in made_up.topics(view, "bound")


def test_load_moments_are_those_of_the_menus(tmp_path):
    campaign = s.campaign(DATA / "runs", channel="Flap", more="loads=3|load-moments=3")
    answers = "count.threshold=20|moments.detrend=y|moments.wind_step=3|moments.pooled=2|notes=0"
    run = converse(tmp_path, s.wind(), campaign, answers)
    result = analysis.Analysis.from_file(*run.workspace.campaigns()).run(cache=False)
    table = analysis.moment_table(result.loads["Flap"], 20, detrend=True, bins=(3, 0.03))
    assert table == run.content(kinds.MOMENTS) != analysis.moment_table(result.loads["Flap"], 20)
    check = analysis.check_distributions(result.loads["Flap"], 20, 4, wind=(0, 6))
    assert check.moments.mean == pytest.approx(table.mean[0])
    with pytest.raises(engine.InputError, match="no production file has such"):
        analysis.check_distributions(result.loads["Flap"], 20, 4, (0, 6), turbulence=(0.9, 1))


def test_the_bootstrap_is_that_of_the_menus(tmp_path):
    rng = np.random.default_rng(1)
    table = engine.MomentTable(np.arange(5, 13), [0.1] * 8, *rng.uniform(0.8, 1.2, (3, 8)))
    Workspace(tmp_path / "life2-workspace").load(table)
    answers = (
        "operation.cut_in=5|operation.cut_out=12|site.rate=2|slope=4|bootstrap.draws=20|seed=3"
    )
    run = converse(tmp_path, s.wind(), f"main=6|loads=8|reliability=4|{answers}")
    cov = analysis.bootstrap_load(table, engine.Rayleigh(7), 5, 12, 4, rate=2, draws=20, seed=3)
    assert cov == run.figures["bootstrap.cov"]


def test_a_sine_and_its_synthesis_have_one_equivalent_range():
    time = np.arange(6401) / 64
    channel = files.Channel("M", "kN", 5 + 3 * np.sin(2 * np.pi * time), time)
    spectrum = engine.amplitude_spectrum(channel.values, 1 / 64, 256)
    found = analysis.compare_synthesis(channel, spectrum, records=20, slope=4)
    assert found.equivalent_ranges == pytest.approx((6, 6), rel=0.02)
    density = analysis.spectral_density(channel)
    assert density.frequencies[density.density.argmax()] == pytest.approx(1, abs=0.04)


def topics(result):
    return {caveat.topic for caveat in result.caveats}


@pytest.mark.parametrize(
    "concentration, factor, shape, levels",
    [
        (1, 1.985, None, []),
        (1.5, 1.985, None, ["warning"]),
        (1.5, 1.985 * 1.5, None, ["note"]),
        (1.5, 9, 1.12, ["warning"]),
        (1.5, 1, 1.12 * 1.5, ["note"]),
    ],
)
def test_a_crack_says_that_it_lacks_the_concentration(concentration, factor, shape, levels):
    operation = INPUTS.operation.replace(fatigue_scf=concentration, fracture_factor=factor)
    table = shape and engine.ShapeFactor([2, 30], [shape, shape])
    growth = INPUTS.replace(operation=operation).crack_growth(2, 30, "mm", shape=table)
    assert [own.level for own in growth.caveats if own.topic == "concentration"] == levels


def test_cycles_that_join_in_late_have_little_of_the_time():
    """Under Paris's law at n = 2 the time is ln(a) / rate. The small cycles triple the rate from
    the length 4, so they have two thirds of the growth in a quarter of the time."""
    large, small = (engine.CycleMatrix.from_table([9], [s], [[1]], "range") for s in (2, 1))
    classes = [engine.EventClass("large", 1, large), engine.EventClass("small", 1, small)]
    life = engine.crack_life(
        engine.Rayleigh(7),
        engine.Paris(1e-6, 2, threshold=1.999),
        engine.Operation(3, 25, events_per_year=[1, 8], fracture_factor=1),
        start_stop=engine.StartStopStresses(classes),
        initial=1,
        final=16,
    )
    assert life.time_shares() == pytest.approx([5 / 6, 1 / 6], abs=0.003)


def test_lengths_in_a_unit_that_the_law_does_not_name():
    inputs = analysis.LifeInputs(**by_hand(), crack_material=engine.Paris(1.65e-11, 3))
    named, bare = inputs.crack_growth(2, 30, "mm"), inputs.crack_growth(0.002, 0.03)
    assert topics(named) - topics(bare) == {"unit of the growth law"}


def test_a_percentage_in_place_of_a_share_is_warned_of():
    model, wind = engine.awt26_model(), engine.Rayleigh(7)
    share, percent = (engine.LongTermSpectrum(model, wind, 5, 20, own) for own in (0.15, 15))
    assert "turbulence in percent" in topics(percent) - topics(share)
    share, percent = (engine.synthesize(nps(), 10, 1, rms_variation=own) for own in (0.5, 50))
    assert topics(percent) - topics(share) == {"RMS variation"}
