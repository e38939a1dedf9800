"""Files and answers that could change a campaign's result without anyone noticing."""

import json
from dataclasses import replace

import numpy as np
import pytest

from life2_tui import engine as life2
from life2_tui.reports.analysis.campaigns import campaign_json
from tests import scripts as s
from tests.analysis.test_campaigns import OPTIONS, run, write
from tests.files.writers import write_outb
from tests.support import converse, in_process


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "run.csv", 10, 5)
    write(tmp_path / "storm.csv", 30, 50)
    return tmp_path


def by_command(folder, *arguments):
    common = "--channel", "M:4", "--wind-channel", "Wind", *OPTIONS
    return in_process("campaign", *arguments, *common, cwd=folder)


def test_parked_time_follows_a_new_wind(folder):
    count = s.campaign("run.csv", "storm.csv", "3 25 40", more="operation.cut_out=25")
    converse(folder, s.power_law(), s.wind(8.5), count, s.campaign_stresses())
    changed = converse(folder, s.wind(11), "main=4|operation=10|operation.by_wind=y", s.LIFE)
    counted_again = converse(folder, count, s.campaign_stresses(), s.LIFE)
    assert changed.years == pytest.approx(counted_again.years)


def test_a_file_with_units_is_not_mixed_with_a_first_one_without(tmp_path):
    bare, known = write(tmp_path / "a.csv", 5, 1), write(tmp_path / "b.csv", 5, 1000, "N-m")
    bare.write_text(bare.read_text().replace(" (kN-m)", ""))
    assert "no unit in the first file" in run(bare, known).count.failures[0]
    assert "taken to be in N-m" in run(known, bare).count.caveats[0].text


def test_a_numbered_channel_is_the_same_in_every_file(folder):
    other = write(folder / "other.csv", 5, 1)
    other.write_text(other.read_text().replace("M (", "Torque ("))
    arguments = "run.csv", "other.csv", "--channel", "#3:4", "--wind-channel", "Wind", *OPTIONS
    assert '"Torque", but "M"' in in_process("campaign", *arguments, cwd=folder).stderr


def test_a_pattern_that_the_shell_has_expanded_is_refused(folder):
    done = by_command(folder, "run.csv", "--parked", "storm.csv", "storm2.csv")
    assert (done.returncode, "in quotes" in done.stderr) == (1, True)


def test_gaps_in_the_wind_take_nothing_from_the_loads(folder):
    whole = json.loads(by_command(folder, "run.csv").stdout)
    path = folder / "run.csv"
    path.write_text(path.read_text().replace("1,10,", "1,,").replace("3,10,", "3,,"))
    done = by_command(folder, "run.csv", "--skip-gaps")
    assert json.loads(done.stdout)["channels"] == whole["channels"]
    assert "of Wind" in done.stderr


def test_event_files_have_their_own_window(folder):
    def samples(*window):
        done = by_command(folder, "run.csv", "--event", "stop:10:storm.csv", *window)
        return [file["samples"] for file in json.loads(done.stdout)["files"]]

    assert samples("--start", 2) == [3, 5]
    assert samples("--event-start", 1) == [5, 4]


def test_the_text_and_the_binary_of_a_run_do_not_count_in_two_roles(folder):
    write(folder / "idle.out", 30, 50)
    write_outb(folder / "idle.outb", {"Wind": ("m/s", np.full(4, 30.0)), "M": ("kN-m", [0, 9] * 2)})
    done = by_command(folder, "run.csv", "idle.outb", "--parked", "idle.out")
    assert [file["state"] for file in json.loads(done.stdout)["files"]] == ["production", "parked"]
    assert "already among the files" in done.stderr


def test_json_has_the_warnings_of_the_screen(folder):
    result = run(folder / "run.csv")
    short = life2.WindTable(speeds=[4, 8, 12], exceedances=[0.8, 0.4, 0.1], unit="m/s")
    result = replace(result, year=replace(result.year, wind=short))
    warnings = json.loads(campaign_json(result))["warnings"]
    assert any("wind table spans 4 to 12" in warning for warning in warnings)
