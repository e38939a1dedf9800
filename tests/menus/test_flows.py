import pytest

from life2_tui import engine as life2
from life2_tui.menus.stresses import from_spectrum
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.support import STOP, converse, nps

EXPECTED = life2.synthesize(
    nps(), 20, 7, rms_variation=0.5, threshold=0.1, mean_step=0.5, alternating_step=0.5
).matrix
COUNT = f"{s.NEW_SPECTRUM}|{s.NPS}|{s.synthesis()}"
SITE = s.joined(
    s.wind(7), s.power_law(3, 20, 1e9, "sn.rule=1|sn.reference=400"), s.operation(5, 20)
)
SN_TABLE = f"{s.SN_MENU}|fatigue-material=2|measure=1"


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ("spectrum.file=missing.ffq", "missing.ffq: there is no such file"),
        ("spectrum.file=word.ffq", 'word.ffq, line 3: "abc" is not a number'),
        ("spectrum.file=negative.ffq", "negative.ffq, line 2: the amplitude -0.5 is negative"),
        ("spectrum.step=0", "must be above 0 Hz"),
        ("records=25", "try 20 or 30"),
        ("count.find_peaks=n", "neither a peak nor a valley"),
        ("count.mean_step=1e-9", "too fine"),
    ],
)
def test_a_fault_is_explained_and_asked_again_and_no_answer_is_lost(tmp_path, wrong, message):
    (tmp_path / "word.ffq").write_text("1.0\n2.0\nabc\n3.0\n")
    (tmp_path / "negative.ffq").write_text("-1.0\n-0.5\n")
    script = COUNT.replace("count.threshold", "count.find_peaks=y|count.threshold")
    question = wrong.partition("=")[0]
    run = converse(tmp_path, script.replace(f"|{question}=", f"|{wrong}|{question}="))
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
    run = converse(tmp_path, COUNT, f"store=<|notes=<|count.another=n|store={STOP}")
    assert (len(jobs), run.workspace.root.exists(), run.stuck_at) == (1, False, "store")


def test_more_data_join_their_interval_and_the_seed_advances(tmp_path):
    converse(tmp_path, COUNT)
    again = f"{s.NPS}|rms.vary=y|rms.variation=0.5|records=20|count.threshold=0.1"
    run = converse(
        tmp_path,
        f"{s.OPERATIONAL}|operational=4|operational.rainflow=2|operational.spectrum=2",
        f"wind.low=10|wind.low=8|wind.high=10|wind.high=<|wind.low=9|wind.high=11|{again}",
        f"count.another=y|wind.high=13|{again}",
    )
    assert "inside the interval 9 to 11" in run.err
    assert "would overlap" in run.err
    first, second = run.content(kinds.OPERATIONAL).intervals
    more = life2.synthesize(
        nps(), 20, 8, rms_variation=0.5, threshold=0.1, mean_step=0.5, alternating_step=0.5
    )
    assert (first.records, first.duration) == (40, 2 * more.duration)
    assert first.matrix == EXPECTED + more.matrix
    assert (second.low, second.matrix.resolution) == (11, (0.5, 0.5))
    assert run.workspace.settings.seed == 10


def test_a_file_in_the_working_folder_comes_before_the_shipped_one(tmp_path):
    (tmp_path / "npsflp.ffq").write_text("5.0\n1.0\n")
    assert "amplitude is 5 MPa" in converse(tmp_path, s.NEW_SPECTRUM, s.NPS).out


def test_the_headline_says_when_the_life_is_an_upper_bound(tmp_path):
    run = converse(tmp_path, s.LIFE, "life=9", COUNT, SITE, s.LIFE)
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
    stops = f"{s.START_STOP}|start-stop=2|measure=1|event.name=stop|counts=- 40; 30 5"
    run = converse(tmp_path, SITE, stops, s.LIFE)
    assert 'lack the events a year of start/stop "stop"' in run.err
    assert run.workspace.current(kinds.RESULT) is None


def test_replacing_and_deleting_ask_first(tmp_path):
    run = converse(
        tmp_path,
        f"{s.wind(6)}|store=y|store.name=site",
        f"{s.wind(7)}|store=y|store.name=SITE|store.replace=n|store.name=other",
        "wind=8|library.name=site|delete=n",
    )
    stored = {data.name: data.content.mean for data in run.workspace.library(kinds.WIND)[0]}
    assert stored == {"site": 6, "other": 7}


def test_an_unknown_unit_takes_a_typed_factor(tmp_path):
    entered = "main=1|wind=3|wind.form=2|unit.wind_speed=Beaufort-ish|wind.mean=6"
    run = converse(tmp_path, entered, "wind=6|change.unit=m/s|change.factor=1.5")
    assert run.content(kinds.WIND) == life2.Rayleigh(9, "m/s")
    assert run.workspace.current(kinds.WIND).title == "Rayleigh, mean 9 m/s"


def test_a_counted_matrix_stays_binned_through_the_editor(tmp_path):
    run = converse(tmp_path, COUNT, "operational=10|intervals=m|wind.low=8")
    (entry,) = run.content(kinds.OPERATIONAL).intervals
    assert (entry.low, entry.matrix) == (8, EXPECTED)


def test_a_bad_cell_is_named(tmp_path):
    run = converse(tmp_path, "main=1|wind=2|wind.table=0 1; 5 x|wind.table=0 1; 5 1.5")
    assert 'row 2, column 2: "x" is not a number' in run.err
    assert "row 2, column 2: C(V) lies between 0 and 1" in run.err


def test_a_load_needs_a_factor_to_become_a_stress(tmp_path):
    (tmp_path / "m.csv").write_text("Time (s),M (kN-m)\n0,0\n1,100\n2,0\n")
    run = converse(
        tmp_path,
        f"{s.NEW_SERIES}|wind.low=0|wind.high=5|series.file=m.csv",
        "series.factor=|series.factor=0.5|series.offset=3",
        "count.mean_step=1|count.alternating_step=1",
    )
    assert "a number is missing" in run.err
    (entry,) = run.content(kinds.OPERATIONAL).intervals
    assert entry.duration == 2
    assert (entry.matrix.mean_edges[-1], entry.matrix.alternating_edges[-1]) == (28, 50)


@pytest.mark.parametrize("heading", ["Mean,5 MPa,10 MPa\n", "Mean,low,high\n", ""])
def test_counts_are_never_taken_for_levels(tmp_path, heading):
    (tmp_path / "m.csv").write_text(f"{heading}0,100,10\n20,50,5\n")
    run = converse(tmp_path, s.typed_matrix(counts="@m.csv").removesuffix("|notes=0"))
    assert ("Error" in run.err, run.stuck_at) == (True, "counts")


def test_a_counted_matrix_stays_binned_when_it_gains_a_column(tmp_path):
    (tmp_path / "s.txt").write_text("-180\n-200\n-180\n")
    run = converse(
        tmp_path,
        f"{s.NEW_SERIES}|wind.low=0|wind.high=25|series.file=s.txt|duration=60",
        "count.mean_step=50|count.alternating_step=10",
        "operational=10|intervals=m|counts=- 20 40; -150 1 2",
    )
    matrix = run.content(kinds.OPERATIONAL).intervals[0].matrix
    assert (matrix.mean_edges.tolist(), matrix.counts.tolist()) == ([-200, -150], [[0, 1, 0, 2]])


def test_an_edit_that_relabels_a_unit_says_so(tmp_path):
    run = converse(tmp_path, s.wind(), "wind=10|unit.wind_speed=mph")
    assert "not converted from m/s" in run.err


def test_imported_columns_are_found_by_their_headings(tmp_path):
    (tmp_path / "sn.csv").write_text(
        "Specimen,Cycles,,Stress (MPa),Remark\n1,1e9,,10,a\n2,1e6,,100,b\n"
    )
    curve = converse(tmp_path, f"{SN_TABLE}|sn.curve=@sn.csv|sn.rule=5").content(kinds.FATIGUE)
    assert (curve.stress, curve.cycles) == ((10, 100), (1e9, 1e6))


def test_one_actuator_swings_along_the_line_of_its_peak(tmp_path):
    """Lead-lag loads that are the flap loads reversed need a force at −45°."""
    figures = converse(
        tmp_path,
        "main=7|blade-spectrum=2|blade.cases=0 50 20 1e7|blade.has=y|blade.cases=0 -50 20 1e7",
        "blade-spectrum=4|blade.factors=1|blade.slope=4|blade.position=10",
    ).figures
    angles = [figures[f"blade.resultant.{name}_angle"] for name in ("peak", "amplitude")]
    assert angles == pytest.approx([-45, -45])


@pytest.mark.parametrize(
    ("script", "advice"),
    [
        (f"{s.NEW_SERIES}|wind.low=9|wind.high=11|series.file=m.txt", "0.001 / W"),
        ("main=6|loads=3|load-moments=4|unit.load=kN-m|loads=7|site.rate=1", "0.001 / W"),
        (f"{COUNT}|main=7|blade-spectrum=3|blade.direction=1|blade.station=0", "1000 × W"),
    ],
    ids=["series", "load moments", "blade"],
)
def test_the_powers_of_ten_between_moment_and_stress_are_given(tmp_path, script, advice):
    """1 kN·m on 1 m³ is 0.001 MPa."""
    (tmp_path / "m.txt").write_text("Time (s),M (kN-m)\n0,1\n1,5\n2,0\n")
    run = converse(tmp_path, SITE, script)
    assert f"The factor is {advice}, the section modulus in m³." in run.out
