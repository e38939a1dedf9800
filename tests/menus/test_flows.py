import pytest

from life2_tui import engine as life2
from life2_tui.menus.stresses import from_spectrum
from life2_tui.workspace import kinds
from tests.support import NPS_STEP, TO_SPECTRUM, converse, nps

REST = "n|n|n|n|y|0.5|10|20|y|0.1|7|0.5|0.5||n|0|n"
EXPECTED = life2.synthesize(
    nps(), 20, 7, rms_variation=0.5, threshold=0.1, mean_step=0.5, alternating_step=0.5
).matrix
START = "|".join(TO_SPECTRUM)
WIND_MATERIAL_OPERATION = (
    "1|3||2|m/s|7|0|n|9|2|1|3||MPa|1|3|10|1e9|1|400|1|0|0|n|9|9|4|2||m/s|5|20|1|1|1|y|none|0|n|9"
)


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        (f"missing.ffq|npsflp.ffq|{NPS_STEP}|{REST}", "missing.ffq: there is no such file"),
        (f"word.ffq|npsflp.ffq|{NPS_STEP}|{REST}", 'word.ffq, line 3: "abc" is not a number'),
        (
            f"negative.ffq|npsflp.ffq|{NPS_STEP}|{REST}",
            "negative.ffq, line 2: the amplitude -0.5 is negative",
        ),
        (f"npsflp.ffq|0|{NPS_STEP}|{REST}", "must be above 0 Hz"),
        (f"npsflp.ffq|{NPS_STEP}|{REST.replace('|20|', '|25|20|')}", "try 20 or 30"),
        (
            f"npsflp.ffq|{NPS_STEP}|{REST.replace('|20|y', '|20|n|y')}",
            "neither a peak nor a valley",
        ),
        (f"npsflp.ffq|{NPS_STEP}|{REST.replace('|7|', '|7|1e-9|')}", "too fine"),
    ],
)
def test_a_fault_is_explained_and_asked_again_and_no_answer_is_lost(tmp_path, answers, message):
    (tmp_path / "word.ffq").write_text("1.0\n2.0\nabc\n3.0\n")
    (tmp_path / "negative.ffq").write_text("-1.0\n-0.5\n")
    run = converse(tmp_path, f"{START}|{answers}")
    assert message in run.err
    assert run.err.count("Error") == 1
    (entry,) = run.content(kinds.OPERATIONAL).intervals
    assert (entry.low, entry.high, entry.matrix) == (9, 11, EXPECTED)


def test_back_does_not_repeat_a_synthesis_and_nothing_changes_before_the_end(tmp_path, monkeypatch):
    jobs, real = [], from_spectrum.SynthesisJob.__call__
    monkeypatch.setattr(
        from_spectrum.SynthesisJob,
        "__call__",
        lambda job, control: jobs.append(job) or real(job, control),
    )
    run = converse(tmp_path, f"{START}|npsflp.ffq|{NPS_STEP}|{REST.removesuffix('|n')}|<|<|n|0")
    assert (len(jobs), run.workspace.root.exists()) == (1, False)
    assert "store the new data" in run.stuck_at


def test_more_data_join_their_interval_and_the_seed_advances(tmp_path):
    converse(tmp_path, f"{START}|npsflp.ffq|{NPS_STEP}|{REST}")
    again = f"npsflp.ffq|{NPS_STEP}|n|n|n|n|y|0.5|10|20|y|0.1|"
    run = converse(tmp_path, f"3|1|4|2|2|y|10|8|10|<|9|11|{again}||y||13|{again}||||n|0|n")
    assert "inside the interval 9 to 11" in run.err
    assert "would overlap" in run.err
    first, second = run.content(kinds.OPERATIONAL).intervals
    more = life2.synthesize(
        nps(), 20, 8, rms_variation=0.5, threshold=0.1, mean_step=0.5, alternating_step=0.5
    )
    assert (first.records, first.duration, first.matrix) == (
        40,
        2 * more.duration,
        EXPECTED + more.matrix,
    )
    assert (second.low, second.matrix.resolution, run.workspace.settings.seed) == (
        11,
        (0.5, 0.5),
        10,
    )


def test_a_file_in_the_working_folder_comes_before_the_shipped_one(tmp_path):
    (tmp_path / "npsflp.ffq").write_text("5.0\n1.0\n")
    assert "amplitude is 5 MPa" in converse(tmp_path, f"{START}|npsflp.ffq|1|n").out


def test_the_headline_says_when_the_life_is_an_upper_bound(tmp_path):
    run = converse(
        tmp_path,
        f"5|1|9|{START}|npsflp.ffq|{NPS_STEP}|{REST}|9|9|{WIND_MATERIAL_OPERATION}|5|1|none|",
    )
    assert "needs wind, S-n data, stresses, operation" in run.err
    wind = life2.Rayleigh(7)
    missing = 1 - wind.probability(9, 11) / wind.probability(5, 20)
    assert f"upper bound: {missing:.1%} of the operating time" in run.content(kinds.RESULT).headline
    (summary,) = (run.workspace.root / "summaries").iterdir()
    for text in (
        "upper bound",
        "Damage by wind interval",
        "Rayleigh, mean 7 m/s",
        "Goodman on ultimate",
        "5 to 20 m/s",
    ):
        assert text in summary.read_text(encoding="utf-8")


def test_a_mismatch_with_the_stress_states_is_caught_before_calculating(tmp_path):
    stops = "3|3|2|Stops|MPa|1|stop|1|- 40|30 5||n|0|n|9|9"
    run = converse(tmp_path, f"{WIND_MATERIAL_OPERATION}|{stops}|5|1")
    assert 'lack the events a year of start/stop "stop"' in run.err
    assert run.workspace.current(kinds.RESULT) is None


def test_replacing_and_deleting_ask_first(tmp_path):
    run = converse(tmp_path, "1|3||2|m/s|6|0|y|site|3||2|m/s|7|0|y|SITE|n|other|8|site|n")
    assert {d.name: d.content.mean for d in run.workspace.library(kinds.WIND)[0]} == {
        "site": 6,
        "other": 7,
    }


def test_an_unknown_unit_takes_a_typed_factor(tmp_path):
    run = converse(tmp_path, "1|3||2|Beaufort-ish|6|0|n|6|m/s|1.5|0|n")
    assert run.content(kinds.WIND) == life2.Rayleigh(9, "m/s")
    assert run.workspace.current(kinds.WIND).title == "Rayleigh, mean 9 m/s"


def test_a_counted_matrix_stays_binned_through_the_editor(tmp_path):
    run = converse(tmp_path, f"{START}|npsflp.ffq|{NPS_STEP}|{REST}|10|m|1|8||||0|n")
    (entry,) = run.content(kinds.OPERATIONAL).intervals
    assert (entry.low, entry.matrix) == (8, EXPECTED)


def test_a_bad_cell_is_named(tmp_path):
    run = converse(tmp_path, "1|2||m/s|0 1|5 x||0 1|5 1.5||")
    assert 'row 2, column 2: "x" is not a number' in run.err
    assert "row 2, column 2: C(V) lies between 0 and 1" in run.err


def test_a_load_needs_a_factor_to_become_a_stress(tmp_path):
    (tmp_path / "m.csv").write_text("Time (s),M (kN-m)\n0,0\n1,100\n2,0\n")
    run = converse(tmp_path, "3|1|4|1|1|T|MPa|2|m/s|0|5|m.csv||||0.5|3|y|0|1|1||n|0|n")
    assert "a number is missing" in run.err
    (entry,) = run.content(kinds.OPERATIONAL).intervals
    assert (entry.duration, entry.matrix.mean_edges[-1], entry.matrix.alternating_edges[-1]) == (
        2,
        28,
        50,
    )


def test_the_plain_prompt_keeps_a_table_with_a_bad_cell_and_an_answer_after_back(tmp_path):
    run = converse(tmp_path, "1|2||mph|<||0 1|5 x|9 0||2: 5 0.5||0|n")
    assert run.content(kinds.WIND) == life2.WindTable(
        speeds=[0, 5, 9], exceedances=[1, 0.5, 0], unit="mph"
    )


@pytest.mark.parametrize("heading", ["Stress range (MPa),Cycles", "Stress (ksi),Cycles"])
@pytest.mark.parametrize("imported", [False, True])
def test_headings_that_contradict_the_question_are_refused(tmp_path, heading, imported):
    (tmp_path / "sn.csv").write_text(f"{heading}\n10,1e9\n100,1e6\n")
    table = "@sn.csv" if imported else f"{heading}|10,1e9|100,1e6|"
    assert (
        '"Stress amplitude (MPa)" is asked for' in converse(tmp_path, f"2|1|2||1|MPa|1|{table}").err
    )


@pytest.mark.parametrize("heading", ["Mean,5 MPa,10 MPa\n", "Mean,low,high\n", ""])
def test_counts_are_never_taken_for_levels(tmp_path, heading):
    (tmp_path / "m.csv").write_text(f"{heading}0,100,10\n20,50,5\n")
    run = converse(tmp_path, "3|1|2|T|MPa|1|m/s|0|5|60|@m.csv")
    assert ("Error" in run.err, run.stuck_at) == (True, "Enter the cycle counts.")


def test_a_counted_matrix_stays_binned_when_it_gains_a_column(tmp_path):
    (tmp_path / "s.txt").write_text("-180\n-200\n-180\n")
    count = "3|1|4|1|1|T|MPa|2|m/s|0|25|s.txt|1|0|60|y|0|50|10||n|0|n"
    run = converse(tmp_path, f"{count}|10|m|1||||- 20 40|-150 1 2||0|n")
    matrix = run.content(kinds.OPERATIONAL).intervals[0].matrix
    assert (matrix.mean_edges.tolist(), matrix.counts.tolist()) == ([-200, -150], [[0, 1, 0, 2]])


def test_an_edit_that_relabels_a_unit_says_so(tmp_path):
    assert "not converted from m/s" in converse(tmp_path, "1|3||2|m/s|7|0|n|10|||mph|||0|n").err


def test_imported_columns_are_found_by_their_headings(tmp_path):
    (tmp_path / "sn.csv").write_text(
        "Specimen,Cycles,,Stress (MPa),Remark\n1,1e9,,10,a\n2,1e6,,100,b\n"
    )
    curve = converse(tmp_path, "2|1|2||1|MPa|1|@sn.csv|5|none|0|0|n").content(kinds.FATIGUE)
    assert (curve.stress, curve.cycles) == ((10, 100), (1e9, 1e6))


def test_one_actuator_swings_along_the_line_of_its_peak(tmp_path):
    """Lead-lag loads that are the flap loads reversed need a force at −45°."""
    spectrum = "7|2||kN-m|m|y|0 50 20 1e7||y|0 -50 20 1e7||0|n"
    figures = converse(tmp_path, f"{spectrum}|4|||1|3e6|none|4|0.8|10|1|1||9|9|9").figures
    angles = [figures[f"blade.resultant.{name}_angle"] for name in ("peak", "amplitude")]
    assert angles == pytest.approx([-45, -45])


@pytest.mark.parametrize(
    ("answers", "advice"),
    [
        ("3|1|4|1|1|T|MPa|2|m/s|9|11|m.txt||", "0.001 / W"),
        ("6|3|4||kN-m||0|n|9|7|5|20|2|1|MPa", "0.001 / W"),
        (f"{START}|npsflp.ffq|{NPS_STEP}|{REST}|9|9|7|3||kN-m|m|1|0", "1000 × W"),
    ],
    ids=["series", "load moments", "blade"],
)
def test_the_powers_of_ten_between_moment_and_stress_are_given(tmp_path, answers, advice):
    """1 kN·m on 1 m³ is 0.001 MPa."""
    (tmp_path / "m.txt").write_text("Time (s),M (kN-m)\n0,1\n1,5\n2,0\n")
    run = converse(tmp_path, f"{WIND_MATERIAL_OPERATION}|{answers}")
    assert f"The factor is {advice}, the section modulus in m³." in run.out


def test_a_plain_prompt_has_its_range_and_its_default(tmp_path):
    out = converse(tmp_path, "1|3||2|m/s").out
    assert "20 characters. [m/s]> " in out
    assert "wind speed. (m/s, above 0)> " in out
