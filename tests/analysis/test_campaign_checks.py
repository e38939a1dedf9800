"""Time without data, and the checks that the command and the menus share."""

import json
import os
import shutil
from types import SimpleNamespace

import pytest

from life2_tui import engine as life2
from life2_tui.engine.climate.coverage import parked_time_caveats
from life2_tui.files.runs import find_runs
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.analysis.test_campaigns import write
from tests.analysis.test_doubtful_files import (
    RUNS,
    SOUND,
    by_command,
    caveats_of,
    life_from,
    lifetime,
    said,
)
from tests.support import SESSIONS, by_hand, converse, in_process, replayed

WIND = life2.Rayleigh(8.5)


@pytest.fixture
def stormy(tmp_path):
    """A storm at 30 m/s that does most of the damage."""
    runs = {"low": (8, 4), "high": (18, 6), "calm": (8, 1), "gale": (18, 2), "storm": (30, 200)}
    for name, (wind, size) in runs.items():
        write(tmp_path / f"{name}.csv", wind, size)
    return tmp_path


@pytest.mark.parametrize("parked", ["calm.csv gale.csv", "calm.csv gale.csv storm.csv"])
def test_c1_without_the_storm_the_verdict_is_undecided(stormy, parked):
    run = life_from(
        stormy, "low.csv high.csv", parked, "3 12 25", more="operation.availability=0.95"
    )
    assert run.years > 20
    assert run.content(kinds.RESULT).verdict == "undecided"
    assert "Parked time in wind above 25 (9.8 h a year)" in said(run.reports[-1], "bound")
    assert ("storm.csv" in parked) == ("storm.csv has a mean wind of 30" in run.err)
    assert "passes" not in run.out


def test_c1_with_the_storm_it_fails(stormy):
    more = "operation.cut_out=25|operation.availability=0.95"
    run = life_from(
        stormy, "low.csv high.csv", "calm.csv gale.csv storm.csv", "3 12 25 40", more=more
    )
    p = WIND.probability
    damaging = (0.95 * 4**4 + 0.05) * p(3, 12) + (0.95 * 6**4 + 0.05 * 2**4) * p(12, 25)
    cycles = 0.5 * 31_557_600 * (damaging + 200**4 * p(25, 40))
    assert run.years == pytest.approx(2e6 * 100**4 / cycles)
    assert (run.content(kinds.RESULT).verdict, said(run.reports[-1], "bound")) == ("fails", "")


@pytest.mark.parametrize(
    ("spans", "availability", "levels"),
    [
        ([], 0.9, ["note"]),
        ([(25, 40)], 0.9, ["note"]),
        ([(0, 30)], 0.9, ["note"]),  # half an hour a year above 30
        ([(0, 28)], 0.9, ["bound"]),  # 1.7 hours above 28
        ([(0, 3), (25, 40)], 0.9, ["bound"]),
        ([(0, 3), (25, 40)], 1.0, []),
    ],
)
def test_parked_time_without_data(spans, availability, levels):
    found = parked_time_caveats(WIND, spans, (3, 25), availability)
    assert [caveat.level for caveat in found] == levels


def test_c1_typed_parked_data_follow_the_same_rule():
    inputs = by_hand()
    assert life2.fatigue_life(**inputs).verdict(20) == "passes"
    assert life2.fatigue_life(**inputs | {"wind": life2.Rayleigh(13)}).verdict(1) == "undecided"


def test_c1_a_bad_file_that_was_skipped_is_a_bound_whichever_state_is_unloaded(stormy):
    (stormy / "bad.csv").write_text("nonsense")
    more = "operation.cut_out=25|campaign.skip=y"
    run = life_from(stormy, "low.csv bad.csv", "storm.csv", "3 25 40", more=more)
    assert "bad.csv" in said(run.reports[-1], "bound")
    alone = converse(stormy, f"{s.OPERATIONAL}|operational=13|unload=y", s.LIFE)
    assert "bad.csv" in said(alone.reports[-1], "bound")


def test_k5_the_calm_that_no_file_covers_is_said(tmp_path):
    files = RUNS / "idling/run08.out", "--parked", RUNS / "idling/idle30.out"
    done = by_command(tmp_path, *files, "--wind-edges", "3,25,35", "--cut-out", 25)
    expected = f"below 3 ({WIND.probability(0, 3):.1%} of the year)"
    assert (expected in done.stderr, expected in done.stdout, "9.3%" in expected) == (True,) * 3
    run = life_from(tmp_path, files[0], files[2], "3 25 35", more="operation.cut_out=25")
    assert all(expected in said(report, "note") for report in run.reports)


def test_k6_a_wind_channel_that_is_no_speed_is_refused_by_both(tmp_path):
    (tmp_path / "a.csv").write_text("Time (s),Pitch (deg),V (x/y),M\n0,8,8,0\n1,8,8,5\n2,8,8,0\n")
    done = by_command(tmp_path, "a.csv", "--wind-channel", "Pitch")
    asked = "main=6|loads=1|campaign.production=a.csv|series.channel=M|campaign.wind=Pitch"
    for message in (done.stderr, converse(tmp_path, s.wind(), asked).err):
        assert "Pitch is in deg, which is no wind speed" in message
    assert done.returncode == 1
    assert "not known to be a speed" in by_command(tmp_path, "a.csv", "--wind-channel", "V").stderr


def test_k6_edges_that_hold_no_file_are_refused_by_both(tmp_path):
    done = by_command(tmp_path, RUNS / "dead/a.out", "--wind-edges", "10,25")
    run = converse(tmp_path, s.wind(), s.campaign(RUNS / "dead/a.out", edges="10 25"))
    assert (done.returncode, run.stuck_at) == (1, "campaign.edges")
    assert all("mean winds of 8 to 8" in message for message in (done.stderr, run.err))


def test_k6_parked_files_may_lie_among_the_production_files_in_both(tmp_path):
    folder, edges = RUNS / "idling", ("--wind-edges", "3,25,35", "--cut-out", 25)
    done = by_command(tmp_path, folder, "--parked", folder / "idle*", *edges, "--json")
    count = s.campaign(folder, folder / "idle*", "3 25 35", more="operation.cut_out=25")
    run = converse(tmp_path, s.wind(8.5), count)
    total = WIND.probability(3, 25) + 3**4 * WIND.probability(25, 35)
    assert lifetime(done) == pytest.approx(SOUND * (total / WIND.probability(3, 25)) ** 0.25)
    assert run.figures["campaign.range.1"] == pytest.approx(lifetime(done))
    assert all("It counts only as parked" in message for message in (done.stderr, run.out))


def test_k7_a_peak_beyond_the_ultimate_load_warns_in_both(tmp_path):
    path, warning = RUNS / "goodman.out", "peak of 140, beyond its ultimate load of 100"
    assert warning in caveats_of(
        by_command(tmp_path, path, "--goodman", "M:100", "--json"), "warning"
    )
    assert (
        warning in converse(tmp_path, s.wind(), s.campaign(path, load="campaign.ultimate=100")).err
    )
    assert "peak" not in by_command(tmp_path, path, "--goodman", "M:141").stderr


@pytest.mark.parametrize("given", [["M:1000,90,5"], ["M:1000", "--goodman", "M:500"], ["N:1000"]])
def test_k7_no_part_of_a_goodman_option_is_ignored(tmp_path, given):
    done = by_command(tmp_path, RUNS / "goodman.out", "--goodman", *given)
    assert (done.returncode, done.stderr.startswith("Error: --goodman")) == (1, True)


@pytest.mark.parametrize("pattern", ["modules", "modules/*.out"])
def test_k8_the_output_of_a_module_is_set_aside(tmp_path, pattern):
    done = by_command(tmp_path, RUNS / pattern, "--json")
    assert lifetime(done) == pytest.approx(SOUND)
    assert "run.MD.out is the output of a module" in caveats_of(done, "note")
    assert "run.MD.out" in said(life_from(tmp_path, RUNS / pattern).reports[-1], "note")


def test_k8_a_run_with_a_dot_in_its_name_is_a_run(tmp_path):
    for name in ("dlc1.out", "dlc1.2.out", "dlc1.T1.out", "alone.MD.out", "dlc1.MD.Line1.out"):
        (tmp_path / name).touch()
    assert len(find_runs([tmp_path]).paths) == 4


def test_k8_a_session_that_skipped_a_module_output_replays(tmp_path):
    shutil.copytree(RUNS / "modules", tmp_path / "runs")
    text = converse(tmp_path, s.wind(), s.campaign("runs")).journal.text(tmp_path)
    (tmp_path / "old.session").write_text(text.replace("expect", "campaign.skip = y\nexpect"))
    assert (replayed(tmp_path / "old.session").failures, "expect" in text) == ([], True)


def test_k10_quoted_patterns_mean_the_same_on_windows(stormy, monkeypatch):
    arguments = (
        "low.csv",
        "--parked=calm.csv",
        "--wind-channel",
        "Wind",
        "--parked",
        "[gs]*.csv",
        "--json",
    )
    expected = by_command(stormy, *arguments).stdout
    # Only the parser is told that this is Windows: pathlib would fail here.
    windows = SimpleNamespace(**{**vars(os), "name": "nt"})
    monkeypatch.setattr("typer.core.os", windows)
    assert by_command(stormy, *arguments).stdout == expected
    assert [file["state"] for file in json.loads(expected)["files"]].count("parked") == 3
    assert in_process("replay", SESSIONS / "by-h*.session", cwd=stormy).stdout.startswith("ok")


def test_a_file_without_weight_warns_only_as_long_as_it_has_none(stormy):
    run = life_from(stormy, "low.csv high.csv", edges="3 12 25", more="operation.cut_in=12")
    assert "low.csv has a mean wind of 8, in a bin with no production time" in run.err
    assert "no weight" not in converse(stormy, "main=4|operation=10|operation.cut_in=3", s.LIFE).err


def test_a_parked_fraction_of_0_for_a_storm_that_happens():
    inputs = by_hand() | {"wind": life2.Rayleigh(8.5)}
    life = life2.fatigue_life(
        **inputs | {"operation": inputs["operation"].replace(parked_fractions=[0])}
    )
    assert "fraction of 0, though the turbine stands in that wind for 9.8 h" in life.warnings[0]


@pytest.mark.parametrize(
    ("options", "warning"),
    [(["--channel", "M:500"], "slope of 500"), (["--event-start", 5], "no event files")],
)
def test_k6_what_the_menus_would_not_take_warns_on_the_command_line(tmp_path, options, warning):
    assert warning in by_command(tmp_path, RUNS / "aborted/seed1.out", *options).stderr
