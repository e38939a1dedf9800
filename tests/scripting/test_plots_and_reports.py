"""`plot` and `report`: their options, their caveats, and the files that a report writes."""

import base64
import json
import re

import numpy as np
import pytest
from matplotlib.figure import Figure

from life2_tui import analysis, engine, files
from life2_tui.scripting import plot, report
from tests.analysis import made_up
from tests.scripting.subjects import LAW
from tests.support import by_hand, nps, replayed

BOUND = engine.Caveat.bound("No <b>storms</b> for $5 or $6.")
SITE = engine.LongTermSpectrum(engine.awt26_model(), engine.Rayleigh(7), 5, 20, rate=2, intervals=3)
INPUTS = analysis.LifeInputs(**by_hand(), crack_material=LAW)
FIT = engine.fit_coupons([200, 200, 100, 100], [1e3, 2e3, 1e6, 2e6])


def drawn(subject, kind=None, **options):
    return plot(subject, kind, ax=Figure().add_subplot(), **options)


def seen(axes):
    lines = [line.get_xydata().tolist() for line in axes.lines]
    return lines, axes.get_yscale(), axes.get_xlabel(), axes.get_ylabel()


def captions(axes):
    return " ".join(" ".join(text.get_text().split()) for text in axes.texts)


def test_a_curve_is_drawn_as_it_is():
    (line,) = drawn(engine.SNCurve.from_slope(3, 100, 1e6, "range")).lines
    cycles, ranges = line.get_data()
    assert cycles * ranges**3 == pytest.approx(1e12)


@pytest.mark.parametrize(
    ("subject", "kind", "options"),
    [
        (engine.dnv_curve("D"), None, {"log": False}),
        (INPUTS.material, None, {"means": [50]}),
        (engine.msu_doe(), "goodman", {"lives": [1e3]}),
        (engine.msu_doe(300, 200), "normalised diagram", {"cycles": INPUTS}),
        (LAW, "ratio", {"ratios": [0.8]}),
        (LAW, "mean", {"means": [30]}),
        (nps(), None, {"unit": "MPa"}),
        (engine.rainflow([0, 3, 1, 4]), "alternating", {"log": False}),
        (engine.rainflow([0, 3, 1, 4]), "mean", {"unit": "kN"}),
        (engine.awt26_model(), "short", {"speeds": [9]}),
        (engine.awt26_model(), "short", {"turbulence": "A"}),
        (SITE, "exceedance", {"factor": 1.3}),
        (FIT, None, {"survival": 0.6}),
        (FIT, None, {"confidence": 0.6}),
        (engine.Signal(engine.BendingAxis(nps())), None, {"records": 2}),
    ],
    ids=lambda own: next(iter(own)) if isinstance(own, dict) else "",
)
def test_each_option_changes_its_plot(subject, kind, options):
    assert seen(drawn(subject, kind, **options)) != seen(drawn(subject, kind))


def test_a_factored_density_keeps_its_area():
    nominal, factored = drawn(SITE, "cycle density", factor=2).lines
    half = nominal.get_xdata()[20] / 2
    assert factored.get_ydata()[20] == pytest.approx(SITE.cycle_density(half) / 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: plot(engine.msu_doe(), "normalised"),
            '"normalised Goodman diagram", "normalised curves"$',
        ),
        (lambda: plot(engine.Rayleigh(7), log=True), "no option log; it takes no options"),
        (lambda: plot(engine.Operation(3, 25)), "no plot of this Operation"),
        (lambda: drawn(engine.rainflow([0, 3]), "3-d"), "projection"),
        (lambda: report([1, 2]), "no report of a list"),
        (lambda: report(SITE, slope=4), "no option slope; its options are density"),
        (lambda: report(SITE).save("a.json"), r"must end in \.html or \.txt"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_choices(call, message):
    with pytest.raises(engine.InputError, match=message):
        call()


def test_two_subjects_share_axes_with_their_own_colours_and_names():
    axes = plot(engine.dnv_curve("D"), label="D")
    plot(engine.dnv_curve("F").with_caveats([BOUND]), ax=axes, label="F")
    assert [text.get_text() for text in axes.get_legend().texts] == ["D", "F"]
    assert len({line.get_color() for line in axes.lines}) == 2
    assert captions(axes) == f"F. Damage is missing: {BOUND}"
    assert not any(text.get_parse_math() for text in axes.texts)
    with pytest.warns(UserWarning, match="Nothing was converted"):
        plot(engine.dnv_curve("D").converted(unit="ksi"), ax=axes)


def test_a_bound_reaches_the_plot_and_every_form_of_the_report(tmp_path):
    result = INPUTS.replace(caveats=(BOUND,)).fatigue(20)
    document = report(result, title="Root")
    assert (result.verdict, document.title) == ("undecided", "Root")
    for subject in (result, analysis.vary_life(result, "mean wind", [6, 8])):
        assert BOUND.text in captions(drawn(subject)) and BOUND.text in repr(report(subject))
    assert "No &lt;b&gt;storms" in document._repr_html_()
    for name in ("a.html", "a.csv", "a.txt"):
        document.save(tmp_path / name)
        assert "storms" in (tmp_path / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("subject", "options"),
    [
        (analysis.count_channel(files.Channel("M", "", [0, 3, 1, 4], range(4))), {"slope": 3}),
        (engine.synthesize(nps(), 10), {"unit": "MPa"}),
        (SITE, {"density": True}),
        (analysis.failure_risk(INPUTS.fatigue(), 0.1, 0.5, 3), {"years": 5}),
    ],
    ids=lambda own: next(iter(own)) if isinstance(own, dict) else "",
)
def test_each_option_changes_its_report(subject, options):
    assert repr(report(subject, **options)) != repr(report(subject))


def test_a_long_table_is_cut_on_the_screen_alone(tmp_path):
    cycles = engine.rainflow(np.random.default_rng(1).normal(size=3000))
    document = report(cycles)
    document.save(tmp_path / "cycles.csv")
    assert f"and {len(cycles) - 60:,} more row(s)" in repr(document)
    assert document.tables["Cycles"]["Range"] == cycles.range.tolist()
    assert len((tmp_path / "cycles.csv").read_text().splitlines()) > len(cycles)


def test_the_report_of_a_scripts_life_holds_a_session_that_gives_it_again(tmp_path):
    report(INPUTS.fatigue(25, 0.5)).save(tmp_path / "life.html")
    page = (tmp_path / "life.html").read_text(encoding="utf-8")
    (tmp_path / "a.session").write_bytes(
        base64.b64decode(re.search('text/plain;base64,(.*?)"', page)[1])
    )
    outcome = replayed(tmp_path / "a.session")
    assert (outcome.failures, outcome.checked) == ([], 5)


@pytest.fixture
def result(tmp_path):
    for name, wind in (("a.csv", 8), ("b.csv", 15)):
        made_up.write(tmp_path / name, wind, 100)
    loads = [{"channel": "M", "slopes": 3}]
    return made_up.run(tmp_path, {"files": "?.csv"}, loads=loads, parts=[made_up.POINT])


def test_an_analysis_is_exported_as_the_command_does_and_never_onto_its_inputs(result, tmp_path):
    report(result).save(tmp_path / "out.json")
    (part,) = json.loads((tmp_path / "out.json").read_text())["parts"]
    assert part["damage"] == pytest.approx(made_up.cubic(made_up.P(3, 25), 100))
    assert len(report(result, details=True).tables) > len(report(result).tables)
    for subject in (result, result.parts["P"], result.loads["M"]):
        with pytest.raises(engine.InputError, match="one of the inputs"):
            report(subject).save(tmp_path / "a.csv")


def test_a_changed_load_file_makes_every_report_and_plot_out_of_date(result, tmp_path):
    varied = analysis.vary(result.analysis, "wind.mean", [7, 9], cache=False)
    every = (result, result.parts["P"], result.loads["M"], varied, analysis.compare(result, result))
    assert not any("Out of date" in repr(report(subject)) for subject in every)
    made_up.write(tmp_path / "b.csv", 15, 1000)
    for subject in every:
        assert report(subject).headline.startswith("Out of date")
        assert "Out of date" in captions(drawn(subject))
