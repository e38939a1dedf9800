"""Each answer goes to the right place: what a flow makes is set against a closed form."""

import math

import numpy as np
import pytest

from life2_tui.workspace import kinds
from tests import scripts as s
from tests.analysis.test_campaigns import write
from tests.support import converse

HERTZ = 31_557_600  # cycles a year at 1 Hz
LAW = f"{s.CRACK_MENU}|fracture-material=3"
MODEL = "main=6|loads=3|load-moments=4|notes=0"
SITE = "operation.cut_in=5|operation.cut_out=20|site.rate=1"


@pytest.mark.parametrize(
    ("rule", "remaining", "ultimate"),
    [
        ("sn.rule=1|sn.reference=400", 1 - 0.25, 400),
        ("sn.rule=2|sn.reference=250|sn.ultimate=500", 1 - 0.4, 500),
        ("sn.rule=3|sn.reference=400", 1 - 0.25**2, 400),
        ("sn.rule=4|sn.reference=400|sn.exponent=1.5", 1 - 0.25**1.5, 400),
        ("sn.rule=5", 1, math.inf),
    ],
)
def test_each_rule_for_the_mean_stress(tmp_path, rule, remaining, ultimate):
    curve = converse(tmp_path, s.power_law(rule=rule)).content(kinds.FATIGUE)
    assert curve.cycles_to_failure(100, 50) == pytest.approx(2e6 * remaining**4)
    assert curve.strengths[0] == ultimate


@pytest.mark.parametrize(
    ("law", "more", "rate"),
    [
        (1, "", 1e-10 * 10**3),
        (2, "growth.toughness=60", 1e-10 * 10**3 / (0.5 * 60 - 10)),
        (3, "growth.walker_exponent=0.6", 1e-10 * (10 * 0.5**-0.4) ** 3),
        (
            4,
            "growth.ratio_exponent=0.5|growth.threshold_exponent=2|growth.toughness_exponent=1|growth.threshold=3|growth.toughness=60",
            1e-10 * 0.5**0.5 * 10**3 * 7**2 / 20,
        ),
    ],
    ids=["Paris", "Forman", "Walker", "general"],
)
def test_each_growth_law_also_after_an_edit(tmp_path, law, more, rate):
    entered = s.joined(f"{LAW}|growth.law={law}|growth.c=1e-10|growth.exponent=3", more)
    for script in (entered, f"{s.CRACK_MENU}|fracture-material=10"):
        material = converse(tmp_path, script).content(kinds.FRACTURE)
        assert material.growth_rate_at_ratio(10, 0.5) == pytest.approx(rate, rel=1e-9, abs=0)


@pytest.mark.parametrize(("entry", "amplitude"), [(3, 300 * (1 - 100 / 600)), (4, 300 + 100)])
def test_the_two_strengths_of_a_goodman_diagram(tmp_path, entry, amplitude):
    script = f"composites={entry}|diagram.tensile=600|diagram.compressive=300|slope=10"
    diagram = converse(tmp_path, s.COMPOSITES, script).content(kinds.FATIGUE)
    assert diagram.strengths == (600, 300)
    assert diagram.cycles_to_failure(100, amplitude / 4) == pytest.approx(4**10)


@pytest.mark.parametrize(
    ("measure", "peak"), [(1, 100), (2, 400), (3, 200)], ids=["peak", "amplitude", "range"]
)
def test_what_the_stress_of_a_coupon_is(tmp_path, measure, peak):
    """At R = 0.5 the amplitude is a quarter of the peak. The tests lie on N = 1e6·(100/S)^10."""
    rows = "".join(f"{size * 1000},{1e6 * (100 / size) ** 10}\n" for size in (90, 100, 120, 140))
    (tmp_path / "c.csv").write_text(f"Stress (kPa),Cycles\n{rows}")
    tests = f"composites=5|coupons.file=c.csv|coupons.measure={measure}|unit.stress_or_strain=MPa"
    built = "coupons.ratio=0.5|diagram.tensile=9000|diagram.compressive=9000"
    (curve,) = converse(tmp_path, s.COMPOSITES, tests, built).content(kinds.FATIGUE).curves
    assert curve.peak(1e6) == pytest.approx(peak)


def test_a_blade_spectrum_holds_the_cycles_of_its_design_life(tmp_path):
    taken = "blade.direction=2|blade.station=4|blade.factor=3|life.design=25"
    site = s.wind(), s.typed_matrix(0, 99, "- 10; 2 300"), s.operation(0, 99)
    test = "blade-spectrum=4|blade.factors=1.1 1.2|blade.cycles=8.64e7|blade.frequency=0.5"
    run = converse(tmp_path, *site, "main=7|blade-spectrum=3", taken, test)
    (cases,) = run.content(kinds.BLADE).spectra
    assert (cases.direction, cases.station, cases.mean, cases.amplitude) == (
        "lead-lag",
        4,
        (6,),
        (15,),
    )
    assert cases.count == pytest.approx([25 * HERTZ / 2])
    assert run.figures["blade.days"] == pytest.approx(2000)
    assert "1.32 in all" in run.out


def test_a_sequence_has_its_rate_its_scale_and_the_residue_rule(tmp_path):
    (tmp_path / "levels.txt").write_text("25\n65\n5\n35\n")
    for rule, cycles in ((1, 1.5), (2, 2)):
        setting = f"main=8|workspace=1|settings.residue={rule}"
        (entry,) = (
            converse(tmp_path, setting, s.sequence("levels.txt", 3))
            .content(kinds.START_STOP)
            .intervals
        )
        assert (entry.per_year, entry.matrix.total) == (4, cycles)
        assert entry.matrix.alternating.upper.max() == pytest.approx(0.6)


def test_a_campaign_becomes_stresses_with_its_offset_its_events_and_the_loaded_factors(tmp_path):
    for name, size in (("run", 10), ("stop1", 30), ("stop2", 50)):
        write(tmp_path / f"{name}.csv", 8, size, mean=4)
    run = converse(
        tmp_path,
        s.joined(
            s.wind(),
            s.power_law(rule="sn.rule=1|sn.reference=400"),
            s.operation(more="operation.scf=2"),
        ),
        "main=6|loads=1|campaign.production=run.csv|campaign.events=y|event.name=stop",
        "campaign.event=stop?.csv|operation.events=1e5|series.channel=M|campaign.edges=0 99",
        "campaign=4|campaign=5",
        "campaign=8|series.factor=2|series.offset=42|count.mean_step=1|count.alternating_step=1",
        s.LIFE,
    )
    damaging = HERTZ / 2 * 10**4 + 1e5 * (30**4 + 50**4)
    assert run.years == pytest.approx(2e6 * (100 * (1 - 100 / 400) / 4) ** 4 / damaging)
    cumulative, markov = run.plots
    total = 20 * (HERTZ / 2 + 2e5)
    assert (cumulative.series[0].x.max(), markov.z.sum()) == pytest.approx((total, total))


def test_a_campaign_takes_the_residue_rule_and_skips_gaps_only_if_told(tmp_path):
    (tmp_path / "a.csv").write_text("Time,Wind,M\n0,8,0\n1,8,10\n2,8,nan\n")
    assert "Error" in converse(tmp_path, s.wind(), s.campaign("a.csv")).err
    count = s.campaign("a.csv", more="series.skip_gaps=y")
    half, whole = (
        converse(tmp_path, f"main=8|workspace=1|settings.residue={rule}", count).figures[
            "campaign.range.1"
        ]
        for rule in (1, 2)
    )
    assert whole == pytest.approx(2**0.25 * half)


def test_the_factored_spectrum_has_the_load_factor_in_its_plot_and_its_stresses(tmp_path):
    """1.26479 is Veers and Winterstein's factor for slope 6, COVs of 0.1 and 0.5, and β = 3."""
    stresses = "series.factor=20|narrow.mean=0|narrow.step=0.1|notes=0"
    site = s.wind(), s.power_law(), s.operation(5, 20), MODEL
    nominal = converse(tmp_path, *site, f"loads=7|{SITE}|{stresses}", s.LIFE)
    factored = f"main=6|loads=8|reliability=2|slope=6|{SITE}|reliability.stresses=y|{stresses}"
    run = converse(tmp_path, factored, s.LIFE)
    ratio = nominal.figures["life.years_at_centres"] / run.figures["life.years_at_centres"]
    assert ratio == pytest.approx(1.26479**4, rel=1e-3)
    plain, raised = run.plots[0].series
    assert np.interp(2 * 1.26479, raised.x, raised.y) == pytest.approx(
        np.interp(2, plain.x, plain.y), rel=0.05
    )


def test_the_years_at_each_probability_of_failure(tmp_path):
    site = s.wind(), s.power_law(), s.typed_matrix(), s.operation(), s.LIFE
    run = converse(tmp_path, *site, "main=6|loads=8|reliability=3|reliability.load=0")
    years = dict(run.reports[-1].blocks[0].rows)
    assert years[0.05] == pytest.approx(run.years * math.exp(-1.644854 * math.log(1.25) ** 0.5))


def test_the_peak_period_and_the_design_life_reach_the_check_of_peaks(tmp_path):
    material = s.power_law(stress=1000, rule="sn.rule=5|sn.ultimate=100")
    counts = f"- 10 300; 0 300 {600 / HERTZ / 50}"  # the large cycle comes once in 50 years
    converse(tmp_path, s.wind(), material, s.typed_matrix(0, 99, counts), s.operation(0, 99))
    assert "ultimate" not in converse(tmp_path, s.CHECKED_LIFE).err
    assert "a rarer peak" in converse(tmp_path, f"{s.LIFE}|life.design=60").err
    longer = "main=8|workspace=1|settings.peak_period=60"
    assert "the peak stress is 1.5 times" in converse(tmp_path, longer, s.CHECKED_LIFE).err


def test_initiation_adds_to_growth(tmp_path):
    site = s.wind(), s.power_law(), s.typed_matrix(), s.operation(more="operation.fracture=2")
    law = f"{LAW}|growth.law=1|growth.c=1e-10|growth.exponent=3"
    crack = "life=2|crack.initial=0.001|crack.final=0.01|crack.initiation=y"
    run = converse(tmp_path, *site, law, s.LIFE, crack)
    assert run.figures["crack.total_years"] == pytest.approx(run.years + run.figures["crack.years"])


def test_a_comparison_leads_with_its_shortest_life(tmp_path):
    weak = f"{s.power_law(stress=50)}|store=y|store.name=weak"
    site = s.wind(), weak, s.power_law(), s.typed_matrix(), s.operation()
    run = converse(tmp_path, *site, "main=5|life=11|library.name=weak")
    assert run.figures["compare.A1.tension"] == pytest.approx(
        16 * run.figures["compare.A2.tension"]
    )
    assert run.reports[-1].headline.startswith("Shortest life, A2")


def test_a_study_of_the_slope_turns_the_curve_about_a_million_cycles(tmp_path):
    site = s.wind(), s.power_law(4, 100, 1e6), s.typed_matrix(), s.operation(), s.LIFE
    run = converse(tmp_path, *site, "life=13|studies=1|study.input=11|study.first=0.5|study.last=1")
    assert run.reports[-1].blocks[0].columns[0].startswith("Scale of the S-n slopes")
    assert run.figures["study.first"] == pytest.approx(run.years / 10**2)


def test_two_counts_are_compared_in_a_hundred_seconds(tmp_path):
    compare = "operational=5|intervals=p|stress-plots=5|intervals=p"
    (plot,) = converse(tmp_path, s.typed_matrix(), compare).plots
    assert [series.y.sum() for series in plot.series] == pytest.approx([50, 50])


def test_wind_records_are_converted(tmp_path):
    (tmp_path / "w.csv").write_text("Speed (km/h)\n" + "18\n36\n54\n" * 10)
    assert converse(tmp_path, "main=1|wind=4|series.file=w.csv").figures[
        "wind.records_mean"
    ] == pytest.approx(10)


def test_detrending_takes_a_ramp_out_of_the_turbulence(tmp_path):
    for wind in (6, 10, 14):
        loads = np.random.default_rng(wind).standard_t(4, 601)
        rows = (
            f"{t},{wind * (0.7 + t / 1000 + 0.05 * (-1) ** t)},{load}\n"
            for t, load in enumerate(loads)
        )
        (tmp_path / f"u{wind}.csv").write_text("Time,Wind,M\n" + "".join(rows))
    for answer, intensity in (("y", 0.05), ("n", math.hypot(0.05, 0.6 / 12**0.5))):
        moments = f"loads=3|load-moments=3|moments.detrend={answer}"
        table = converse(tmp_path, s.wind(), s.campaign("u*.csv"), moments).content(kinds.MOMENTS)
        assert table.turbulence == pytest.approx([intensity] * 3, rel=0.01)


def test_an_azimuth_channel_may_be_in_radians(tmp_path):
    angles = np.arange(200) * math.pi / 8
    rows = (f"{t},{5 * math.cos(angle)},{angle % math.tau}\n" for t, angle in enumerate(angles))
    (tmp_path / "a.csv").write_text("Time (s),S (MPa),Azimuth (rad)\n" + "".join(rows))
    tools = f"{s.OPERATIONAL}|operational=4|operational.rainflow=4|spectra=4|series.file=a.csv"
    converse(tmp_path, tools, "series.channel=S|measured.azimuth=3|measured.channel=Azimuth")
    average = np.loadtxt(tmp_path / "azimuth.csv", delimiter=",", skiprows=1)[:, 0]
    assert average == pytest.approx(5 * np.cos(angles[:16]), abs=1e-6)
