"""Awkward files in the menus: what is asked, what a pipe is spared, and what is kept."""

import math
import shutil

import numpy as np
import pytest

from life2_tui.workspace import kinds
from tests import scripts as s
from tests.support import (
    SERIES_FORMS,
    SESSIONS,
    TABLES,
    converse,
    doubts,
    replayed,
    saved,
    shared,
    typed_in,
)

SN_TABLE = f"{s.SN_MENU}|fatigue-material=2|measure=1"
COUPONS = f"{s.COMPOSITES}|composites=5"
WIND = "main=1|wind=4"
KSI = 6.894757293


def sn_curve(folder, table):
    run = converse(folder, f"{SN_TABLE}|sn.curve={table}|sn.rule=5|notes=0")
    curve = run.content(kinds.FATIGUE)
    return sorted(zip(curve.stress, curve.cycles, strict=True)), run


@pytest.mark.parametrize(
    ("name", "points", "echo"),
    [
        ("sn_S_N.csv", [(50, 1e8), (100, 1e6), (200, 1e4)], 'Cycles to failure is "N"'),
        ("sn_N_Sa.csv", [(50, 1e8), (100, 1e6), (200, 1e4)], 'amplitude (MPa) is "Sa (MPa)"'),
        ("sn_ranges.csv", [(25, 2e6), (60, 15e3)], "ranges halved"),
        ("sn_ksi_us.csv", [(50 * KSI, 2e6), (120 * KSI, 15e3)], "converted from ksi"),
        ("sn_logN.csv", [(50, 10**6.3), (120, 10**4.2)], "logarithm undone"),
        ("sn_de.csv --decimal comma", [(50, 2e5), (120, 15e3)], '"Lastspiele": 2e5 to 15000'),
    ],
)
@pytest.mark.parametrize("pasted", [False, True])
def test_t1_t2_a_table_is_understood_and_echoed(tmp_path, name, points, echo, pasted):
    table = f"@{TABLES}/{name}"
    if pasted:
        text = (TABLES / name.split()[0]).read_text().strip()
        table = "; ".join(text.replace(".000", "000").split("\n"))
    found, run = sn_curve(tmp_path, table)
    assert (np.array(found), echo in run.out) == (pytest.approx(np.array(points)), True)


@pytest.mark.parametrize(
    ("text", "echo"),
    [
        ("Δσ [N/mm²],N (10^6)\n100,2\n200,0.25", "multiplied by 1e+06"),
        ("Reversals 2Nf,Note,Sa\n4e6,a,50\n5e5,b,100", "Not used: Note"),
        ("Doppelamplitude,Zyklen (Mio.)\n100,2\n200,0.25", "ranges halved"),
        ("kcycles,Stress p-p\n2000,100\n250,200", "multiplied by 1000"),
        ("x,y\n50,2e6\n100,2.5e5", '"x" by its place'),
        ("50,2e6\n100,2.5e5", "is column 1"),
    ],
)
def test_other_headings_of_the_same_curve(tmp_path, text, echo):
    found, run = sn_curve(tmp_path, f"@{saved(tmp_path, text)}")
    assert (found, echo in run.out) == ([(50, 2e6), (100, 2.5e5)], True)


@pytest.mark.parametrize("heading", ["Load (kN),Cycles", "Stress,Limit (MPa)", "a,b,c"])
def test_headings_that_contradict_the_question_are_refused(tmp_path, heading):
    more = ",3" * (heading.count(",") - 1)
    path = saved(tmp_path, f"{heading}\n10,1e9{more}\n100,1e6{more}\n")
    run = converse(tmp_path, f"{SN_TABLE}|sn.curve=@{path}")
    assert (run.stuck_at, "Error" in run.err) == ("sn.curve", True)


def test_a_growth_curve_is_converted_with_its_square_root(tmp_path):
    table = "da/dN (in/cycle),ΔK (ksi√in); 1e-7,10; 1e-5,40"
    run = converse(tmp_path, f"{s.CRACK_MENU}|fracture-material=2|growth.curve={table}|notes=0")
    assert f"{10 * KSI * math.sqrt(0.0254):.5g}" in run.out
    assert "2.54e-9 to 2.54e-7" in run.out


def test_t3_a_doubt_of_an_imported_table_stays_with_the_material(tmp_path):
    _, run = sn_curve(tmp_path, f"@{TABLES / 'sn_de.csv'}")
    assert "15000 if the file has decimal commas" in doubts(run.content(kinds.FATIGUE))


@pytest.mark.parametrize(
    ("name", "said"), [("cp_avg.csv", "3 tests, of which 0"), ("cp_gt.csv", "3 tests, of which 1")]
)
def test_t4_an_average_is_no_coupon_and_a_bound_is_a_run_out(tmp_path, name, said):
    run = converse(
        tmp_path, f"{COUPONS}|coupons.file={TABLES / name}|coupons.measure=1|coupons.ratio=-1"
    )
    assert said in run.out


def test_t12_static_tests_give_the_strengths_and_one_material_is_chosen(tmp_path):
    rows = ["Material,R,Max. Stress (MPa),Min. Stress (MPa),Cycles,Comment"]
    rows += ["A,static,600,,1,", "A,*,640,,1,", "A,static,,-500,1,", "A,0.1,,,5000,"]
    for name, factor in (("A", 1), ("B", 1e-3)):
        rows += [
            f"{name},0.1,{peak},{peak / 10},{factor * share * 1e6 * (200 / peak) ** 10:.6g},"
            for peak in (200, 250, 300)
            for share in (0.9, 1.1)
        ]
    saved(tmp_path, "\n".join([*rows, "A,0.1,150,15,2e7,run-out at the grip", ""]), "a.csv")
    run = converse(tmp_path, f"{COUPONS}|coupons.file=a.csv|reading.where=a|notes=0")
    diagram = run.content(kinds.FATIGUE)
    assert (diagram.strengths, "7 tests, of which 1 ran out" in run.out) == ((620, 500), True)
    assert "1 of 8 tests lack" in doubts(diagram)
    pooled = converse(tmp_path, f"{COUPONS}|coupons.file=a.csv|coupons.confidence=0.5")
    assert ("2 materials" in pooled.err, "not the behaviour of one" in pooled.err) == (True, True)


def test_t12_a_material_of_the_database_agrees_with_pandas(tmp_path):
    import pandas as pd

    path = shared("data/materials/SNL_MSU_DOE_raw.xlsx")
    choice = "reading.sheet=Recent MultiDir|reading.where=MD-P2B|reading.where=[±45/(0)4C]S"
    run = converse(
        tmp_path, f"{COUPONS}|coupons.file={path}|{choice}|coupons.ratios=0.1 10|notes=0"
    )
    peer = pd.read_excel(path, "Recent MultiDir", engine="calamine")
    peer = peer[(peer["Material"] == "MD-P2B") & (peer["Lay-up"] == "[±45/(0)4C]S")]
    static = peer[peer["R-value"].isin(["static", "*"])]
    strengths = static["Max. Stress, MPa"].mean(), -static["Min. Stress, MPa"].mean()
    assert run.content(kinds.FATIGUE).strengths == pytest.approx(strengths, rel=1e-3)
    fatigue = peer.drop(static.index).dropna(subset=["Max. Stress, MPa", "Cycles", "R-value"])
    assert f"{len(fatigue)} tests" in run.out


def test_t5_a_person_is_asked_about_a_marker(tmp_path):
    from scipy.stats import weibull_min

    start = f"{WIND}|series.file={TABLES / 'w_99.0.csv'}|campaign.wind=Speed"
    run = converse(tmp_path, f"{start}|reading.gaps=99|series.skip_gaps=y|notes=0")
    assert run.content(kinds.WIND).mean == pytest.approx(6.74, rel=0.01)  # of all 300 records
    speeds = np.loadtxt(TABLES / "w_99.0.csv", delimiter=",", skiprows=1, usecols=1)
    peer = weibull_min(*weibull_min.fit(speeds[speeds != 99], floc=0))
    assert run.content(kinds.WIND).mean == pytest.approx(peer.mean(), rel=1e-4)
    assert ("Read with --gaps", "99") in run.workspace.current(kinds.WIND).sources[0].choices
    assert "--gaps=99" in doubts(converse(tmp_path, f"{start}|notes=0").content(kinds.WIND))


def test_t7_uneven_seasons(tmp_path):
    start = f"{WIND}|series.file={TABLES / 'two-winters.csv'}"
    plain = converse(tmp_path, f"{start}|notes=0")
    assert plain.figures["wind.records_mean"] == pytest.approx(8.69, abs=0.03)
    assert "seasons are uneven" in doubts(plain.content(kinds.WIND))
    fit = converse(tmp_path, f"{start}|wind.method=3|notes=0")
    assert fit.figures["wind.records_mean"] == pytest.approx(8.0, abs=0.01)
    assert (fit.content(kinds.WIND).mean, doubts(fit.content(kinds.WIND))) == (
        pytest.approx(8, abs=0.05),
        "",
    )
    table = converse(tmp_path, f"{start}|wind.method=4|notes=0").content(kinds.WIND)
    assert table.exceedances[11] == pytest.approx(0.25, abs=0.01)  # half of the winter's days
    short = converse(
        tmp_path, f"{WIND}|series.file={TABLES / 'w_base.csv'}|campaign.wind=Speed|wind.method=3"
    )
    assert "no records of" in short.err


def test_options_after_a_name_are_recorded_and_spare_the_questions(tmp_path):
    shutil.copy(SESSIONS / "data/scada.csv", tmp_path / "my scada.csv")
    name = "my scada.csv --where Turbine=T01 --gaps=-999"
    run = converse(
        tmp_path, f"{WIND}|series.file={name}|campaign.wind=Wind|series.skip_gaps=y|notes=0"
    )
    assert not [question for question, _ in run.asked if question.id.startswith("reading.")]
    assert "35 records" in run.out
    assert replayed(saved(tmp_path, run.journal.text(tmp_path), "a.session")).failures == []


def test_going_back_over_a_reading_question(tmp_path):
    start = f"{WIND}|series.file={SESSIONS / 'data/scada.csv'}|campaign.wind=Wind|reading.gaps=keep"
    run = converse(tmp_path, f"{start}|reading.where=T02|unit.wind_speed=<|reading.where=T01")
    assert [q.id for q, _ in run.asked].count("reading.where") == 2
    assert run.stuck_at == "wind.method"  # −999 was kept, and is no wind speed


def test_a_doubt_that_stops_a_spectrum_is_asked(tmp_path):
    saved(tmp_path, "1,5\n2,3\n", "a.txt")
    run = converse(
        tmp_path, f"{s.NEW_SPECTRUM}|spectrum.file=a.txt|reading.decimal=comma|spectrum.step=1"
    )
    assert "amplitude is 1.5 MPa" in run.out


def test_a_campaign_asks_once_for_all_its_files(tmp_path):
    for name in ("a.csv", "b.csv"):
        saved(tmp_path, "Wind,M\n8,0\n8,10\n8,0\n", name)
    run = converse(tmp_path, s.wind(), s.campaign("*.csv", load="reading.sample_rate=4"))
    assert "--sample-rate 4" in run.out


# The answers that release 0.1.0 took between the name of each file and the threshold.
@pytest.mark.parametrize(
    ("name", "answers", "duration"),
    [
        ("base.csv", "0|2|1|0", 2),
        ("sentinel.csv", "0|2|1|0", 2),
        ("dup_stamp_4Hz.csv", "0|2|1|0", 2),
        *((name, "1|0|77", 77) for name in ("ampm.csv", "monname.csv", "date_time_cols.csv")),
        *((name, "1|0|77", 77) for name in ("h2400.csv", "dst_autumn.csv", "overlap.csv")),
        *((name, "1|0|77", 77) for name in ("newest_first.csv", "dates_midnight_first.xlsx")),
        *((name, "Flap|n|1|0|77", 77) for name in ("epoch_s.csv", "ms_c.csv", "sec_b.csv")),
        ("sec_g.csv", "Flap|n|1|0|", 2.75),
    ],
)
def test_a_pipe_gets_the_questions_of_the_release(tmp_path, name, answers, duration):
    start = f"3|1|4|1|1|T|kN-m|2|m/s|0|25|{SERIES_FORMS / name}"
    run = typed_in(tmp_path, f"{start}|{answers}|y|0|1000|1000")
    assert (run.figures["count.duration"], "Error" in run.err) == (duration, False)


def test_a_person_is_not_asked_for_a_duration_that_the_file_gives(tmp_path):
    file = f"wind.low=0|wind.high=25|series.file={SERIES_FORMS / 'ms_c.csv'}"
    run = converse(tmp_path, f"{s.NEW_SERIES}|{file}|series.end=2|series.factor=1")
    assert run.figures["count.duration"] == 2
    assert not {"duration", "series.channel"} & {question.id for question, _ in run.asked}


@pytest.mark.parametrize(
    ("field", "answers", "duration"), [("time", "0|2|1|0", 2), ("time_s", "load|n|1|0|7", 7)]
)
def test_a_pipe_gets_the_questions_of_the_release_for_numpy(tmp_path, field, answers, duration):
    rows = [(0, 1), (1, 5), (2, -3), (3, 4)]
    np.save(tmp_path / "a.npy", np.array(rows, dtype=[(field, "f8"), ("load", "f8")]))
    start = f"3|1|4|1|1|T|kN-m|2|m/s|0|25|{tmp_path / 'a.npy'}"
    run = typed_in(tmp_path, f"{start}|{answers}|y|0|1|1")
    assert (run.figures["count.duration"], "Error" in run.err) == (duration, False)
