"""Runs that are dead, aborted, restarted or short, by the command and in the menus.

The files in runs/ are made up. Their range of 100 at 0.5 Hz gives 231.217 in closed form.
"""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from life2_tui import engine as life2
from life2_tui import files
from life2_tui.workspace import kinds
from tests import scripts as s
from tests.analysis.test_campaigns import write
from tests.files.writers import write_outb
from tests.support import SESSIONS, converse, in_process, replayed, shared

RUNS = Path(__file__).parent / "runs"
SOUND = (100**4 * 0.5 * 31_557_600 * 20 * life2.Rayleigh(8.5).probability(3, 25) / 1e7) ** 0.25
OPTIONS = "--wind-channel Wind1VelX --wind-edges 3,25 --mean-wind 8.5 --years 20 --no-cache"


def by_command(folder, *arguments):
    """Later options take the place of these usual ones."""
    usual = [*OPTIONS.split(), "--equivalent-cycles", 1e7]
    if "--channel" not in arguments:
        usual += ["--channel", "M:4"]
    return in_process("campaign", *usual, *arguments, cwd=folder)


def caveats_of(done, level):
    return " ".join(c["text"] for c in json.loads(done.stdout)["caveats"] if c["level"] == level)


def lifetime(done):
    return json.loads(done.stdout)["channels"][0]["lifetime_equivalent_range"]


def life_from(folder, *counting, **choices):
    count = s.campaign(*counting, **choices)
    return converse(
        folder, s.wind(8.5), s.power_law(), count, s.campaign_stresses(), s.CHECKED_LIFE
    )


def said(report, level):
    return " ".join(str(caveat) for caveat in report.caveats if caveat.level == level)


def test_k1_a_channel_that_openfast_marks_invalid_is_refused(tmp_path):
    done = by_command(tmp_path, RUNS / "invalid.out")
    assert (done.returncode, "marked M as invalid" in done.stderr) == (1, True)
    with pytest.raises(life2.InputError, match="invalid"):
        files.read_channel(RUNS / "invalid.out", "M")


@pytest.mark.parametrize(
    ("folder", "warning"),
    [("aborted", "seed2.out lasts only 20 s"), ("dead", "b.out: M is constant")],
    ids=["k2", "k3"],
)
def test_an_aborted_or_dead_run_is_named_all_the_way_to_the_life(tmp_path, folder, warning):
    done = by_command(tmp_path, RUNS / folder, "--json")
    assert (warning in done.stderr, warning in caveats_of(done, "warning")) == (True, True)
    assert warning in said(life_from(tmp_path, RUNS / folder).reports[-1], "warning")


def test_k2_a_file_that_ends_before_the_end_time(tmp_path):
    paths = RUNS / "aborted/seed1.out", RUNS / "aborted/seed2.out"
    found = caveats_of(by_command(tmp_path, *paths, "--end", 600, "--json"), "warning")
    assert "seed2.out: The record ends at 20 s, before the end time of 600 s" in found
    assert "seed1" not in found
    done = in_process("count", paths[1], "--channel", "M", "--end", 600, cwd=tmp_path)
    assert "before the end time" in done.stderr


def test_k2_a_packed_channel_that_ends_stuck(tmp_path):
    swing = ("kN-m", np.tile([0.0, 9.0], 20))
    path = write_outb(tmp_path / "a.outb", {"M": swing, "Sound": swing})
    path.write_bytes(path.read_bytes()[:-20] + np.array([32767, 0] * 5, "<i2").tobytes())
    stuck, sound = files.open_loads(path).read(["M", "Sound"])
    assert ("M ends stuck" in stuck.notes[0], sound.notes) == (True, ())


def test_k3_a_dead_channel_is_named_alone_and_within_a_sum(tmp_path):
    assert (
        "M is constant"
        in in_process("count", RUNS / "dead/b.out", "--channel", "M", cwd=tmp_path).stderr
    )
    (tmp_path / "a.csv").write_text("Time,A,B\n0,1,0\n1,5,0\n2,1,0\n")
    series = "wind.low=0|wind.high=9|series.file=a.csv|series.channel=A"
    run = converse(tmp_path, s.NEW_SERIES, series, "series.combine=y|series.terms=A 1; B 1")
    assert "B is constant" in run.content(kinds.OPERATIONAL).warnings[0]


def test_k4_ten_seconds_with_a_start_up_are_not_a_year(tmp_path):
    (path,) = shared("data/openfast").glob("*[Ss]par*.outb")
    found = caveats_of(by_command(tmp_path, path, "--channel", "TwrBsMyt:4", "--json"), "warning")
    assert "short record of only 10 s" in found
    assert "start-up of TwrBsMyt does" in found


def test_k4_a_start_up_warns_until_it_is_cut_off_but_not_in_an_event(tmp_path):
    load = np.sin(np.arange(6000) / 3) + 40 * np.exp(-np.arange(6000) / 20)
    rows = "".join(f"{n / 10},8,{value}\n" for n, value in enumerate(load))
    for name in ("a.csv", "event.csv"):
        (tmp_path / name).write_text(f"Time (s),Wind1VelX (m/s),M (kN-m)\n{rows}")
    assert "a.csv: The start-up of M" in by_command(tmp_path, "a.csv").stderr
    cut = by_command(tmp_path, "a.csv", "--start", 30, "--event", "stop:1:event.csv")
    assert (cut.returncode, "Warning" in cut.stderr) == (0, False)
    assert "start-up" in in_process("count", "a.csv", "--channel", "M", cwd=tmp_path).stderr
    series = "wind.low=0|wind.high=9|series.file=a.csv|series.channel=M|series.factor=1"
    assert "start-up" in converse(tmp_path, s.NEW_SERIES, series).err


def test_k4_a_short_series_warns_in_the_life_until_more_data_join_it(tmp_path):
    write(tmp_path / "a.csv", 8, 10)
    series = "wind.low=0|wind.high=25|series.file={}|series.channel=M|series.factor=1"
    site = s.wind(), s.power_law(), s.operation()
    assert "only 4 s" in converse(tmp_path, *site, s.NEW_SERIES, series.format("a.csv"), s.LIFE).err
    more = f"{s.OPERATIONAL}|operational=4|operational.rainflow=1|operational.series=2"
    run = converse(tmp_path, more, series.format(RUNS / "aborted/seed1.out"), s.LIFE)
    assert "short record" not in run.err


def test_k9_the_rows_that_a_restart_repeats_are_set_aside(tmp_path):
    done = by_command(tmp_path, RUNS / "restart.out", "--json")
    assert lifetime(done) == pytest.approx(SOUND) == pytest.approx(231.217, abs=5e-4)
    assert "The 3 rows that repeat" in caveats_of(done, "note")


def test_k9_other_data_at_earlier_times_are_never_dropped(tmp_path):
    (tmp_path / "two.csv").write_text("Time,M\n0,0\n1,5\n2,0\n0,0\n1,90\n2,0\n")
    channel = files.read_channel(tmp_path / "two.csv", "M")
    assert (channel.values.tolist(), channel.duration) == ([0, 5, 0, 0, 90, 0], 5)
    assert [caveat.level for caveat in channel.caveats] == ["warning"]


def test_k9_a_session_that_typed_the_duration_of_a_restarted_run_replays(tmp_path):
    shutil.copy(RUNS / "restart.out", tmp_path)
    series = "wind.low=0|wind.high=9|series.file=restart.out|series.channel=M|series.factor=1"
    text = converse(tmp_path, s.NEW_SERIES, series).journal.text(tmp_path)
    old = re.sub(r"series\.(start|end) = .*\n", "", text).replace(
        "count.find", "duration = 20\ncount.find"
    )
    (tmp_path / "old.session").write_text(old, encoding="utf-8")
    assert replayed(tmp_path / "old.session").failures == []


@pytest.mark.parametrize(
    ("setting", "threshold", "level", "reason"),
    [(3, 0, "bound", "residue"), (1, 5, "warning", "threshold"), (1, 50, "bound", "threshold")],
)
def test_c5_what_a_count_drops_reaches_the_life(tmp_path, setting, threshold, level, reason):
    path = SESSIONS / "data/astm-e1049.txt"
    run = converse(
        tmp_path,
        s.joined(s.wind(), s.power_law(stress=1e4), s.operation()),
        f"main=8|workspace=1|settings.residue={setting}",
        f"{s.NEW_SERIES}|wind.low=0|wind.high=25|series.file={path}|duration=600",
        f"count.threshold={threshold}|{s.CHECKED_LIFE}|life=6",
    )
    assert reason in said(run.reports[-1], level)
    assert run.content(kinds.RESULT).verdict == ("undecided" if level == "bound" else "passes")
    assert reason in (tmp_path / "report.html").read_text(encoding="utf-8").partition("<h2>")[0]


def test_c5_in_campaigns_sequences_and_python(tmp_path):
    path = RUNS / "aborted/seed1.out"
    assert "residue" in caveats_of(
        by_command(tmp_path, path, "--residue", "drop", "--json"), "bound"
    )
    assert "threshold" in caveats_of(
        by_command(tmp_path, path, "--threshold", 101, "--json"), "bound"
    )
    assert (
        life2.sequence_class([1, 9, 3, 6, 1], 0, 1, residue="drop").matrix.caveats[0].level
        == "bound"
    )
    counter = life2.RainflowCounter()
    assert (counter.feed([0, 5, 1]).caveats, counter.finish("drop").caveats[0].level) == (
        (),
        "bound",
    )
    assert life2.rainflow([2, 2, 2], threshold=1).caveats == ()


def test_c5_a_coarse_synthesis_reaches_the_life(tmp_path):
    (tmp_path / "coarse.ffq").write_text("0\n1\n1\n1\n")
    count = f"{s.NEW_SPECTRUM}|spectrum.file=coarse.ffq|spectrum.step=0.01|records=10"
    converse(tmp_path, s.wind(), s.power_law(), s.operation(9, 11), count)
    assert "samples for each peak" in said(converse(tmp_path, s.LIFE).reports[-1], "warning")
    fine = converse(tmp_path, "main=8|workspace=1|settings.oversampling=8", count, s.LIFE)
    assert said(fine.reports[-1], "warning") == ""


def test_k2_aborted_runs_are_named_even_if_they_are_the_many(tmp_path):
    for name in ("a.out", "b.out"):
        shutil.copy(RUNS / "aborted/seed2.out", tmp_path / name)
    said = by_command(tmp_path, RUNS / "aborted/seed1.out", "a.out", "b.out").stderr
    assert said.count("lasts only 20 s, where other files last 600 s") == 2


def test_k3_a_channel_that_dies_on_the_way_but_not_an_event_that_comes_to_rest(tmp_path):
    rows = "".join(f"{t},8,{50 * (-1) ** t if t <= 100 else 0}\n" for t in range(601))
    (tmp_path / "a.csv").write_text(f"Time (s),Wind1VelX (m/s),M (kN-m)\n{rows}")
    for done in (
        by_command(tmp_path, "a.csv"),
        in_process("count", "a.csv", "--channel", "M", cwd=tmp_path),
    ):
        assert "M is constant for the last 83%" in done.stderr
    assert by_command(tmp_path, RUNS / "aborted/seed1.out", "--event", "stop:1:a.csv").stderr == ""


def test_c5_a_threshold_that_empties_a_bin_is_a_bound_unless_it_is_small(tmp_path):
    write(tmp_path / "high.csv", 18, 60)
    common = "low.csv", "high.csv", "--wind-channel", "Wind", "--wind-edges", "3,12,25", "--json"
    for size, threshold, bound in (
        (40, 50, "M: The threshold drops every cycle of production 3 to 12."),
        (1, 2, ""),
    ):
        write(tmp_path / "low.csv", 8, size)
        assert caveats_of(by_command(tmp_path, *common, "--threshold", threshold), "bound") == bound


def test_c5_the_threshold_of_load_moments_stays_with_them(tmp_path):
    count = s.campaign(SESSIONS / "data/runs/wind1*", channel="Flap")
    run = converse(
        tmp_path, s.wind(), count, "loads=3|load-moments=3|count.threshold=700|load-moments=11"
    )
    assert "threshold is above a fifth" in said(run.reports[-1], "warning")
