"""The reading options in every command, and `life2 info`."""

import json

import pytest

from life2_tui.files.options import OPTION_NAMES, flag
from tests.files.writers import SAMPLES, VALUES, write_xlsx
from tests.support import SERIES_FORMS, SESSIONS, in_process, saved

HEAD = "Time (s);Wind;M\n"
ROWS = "0;8;0\n1;8;10\n2;8;0\n"
# For each option: its value, and a file that only with it has ranges of 10 and lasts 2 seconds.
CASES = {
    "sheet": ("B", None),
    "heading_row": ("4", f"Time (s);Wind;M\n0;8;1\n9;8;2\nTime (s);Wind;M (-)\n{ROWS}"),
    "decimal": ("comma", f"{HEAD}0;8;1,000\n1;8;11,000\n2;8;1,000\n"),
    "time_column": ("x", "Time (s);x;Wind;M\n0;0;8;0\n5;1;8;10\n10;2;8;0\n"),
    "time_format": ("mm:ss", "Time;Wind;M\n0:00;8;0\n0:01;8;10\n0:02;8;0\n"),
    "time_unit": ("ms", "Time;Wind;M\n0;8;0\n1000;8;10\n2000;8;0\n"),
    "sample_rate": ("1", "Wind;M\n8;0\n8;10\n8;0\n"),
    "gaps": ("-9999", f"{HEAD}{ROWS}3;8;-9999\n"),
    "where": ("Unit=b", "Unit;Time (s);Wind;M\na;0;8;99\na;7;8;0\nb;0;8;0\nb;1;8;10\nb;2;8;0\n"),
}
CAMPAIGN = "--wind-channel Wind --wind-edges 3,25 --mean-wind 8 --years 1 --equivalent-cycles 1e7"


def written(folder, option):
    if (text := CASES[option][1]) is not None:
        return saved(folder, text)
    head, rows = ["Time (s)", "Wind", "M"], [[0, 8, 0], [1, 8, 10], [2, 8, 0]]
    return write_xlsx(folder / "a.xlsx", {"A": [head, [0, 8, 1], [5, 8, 2]], "B": [head, *rows]})


def as_json(folder, *arguments):
    done = in_process(*arguments, "--json", cwd=folder)
    return json.loads(done.stdout) if done.returncode == 0 else None


@pytest.mark.parametrize("option", OPTION_NAMES)
def test_each_option_reaches_each_command(tmp_path, option):
    path, given = written(tmp_path, option), [flag(option), CASES[option][0]]

    def count(*more):
        found = as_json(tmp_path, "count", path, "--channel", "M", "--skip-gaps", *more)
        return found and (found["max_range"], found["duration"])

    def campaign(path, *more):
        arguments = "--channel", "M:4", "--skip-gaps", *CAMPAIGN.split(), *more
        found = as_json(tmp_path, "campaign", path, *arguments)
        return found and found["channels"][0]["lifetime_equivalent_range"]

    assert count(*given) == (10, 2) != count()
    clean = campaign(saved(tmp_path, HEAD + ROWS, "clean.csv"))
    assert campaign(path) != clean == campaign(path, *given) is not None  # not from the cache
    load = as_json(tmp_path, "info", path, *given)["channels"][-1]
    assert load["maximum"] - load["minimum"] == 10


def test_without_times_the_equivalent_range_is_said_to_be_for_one_cycle(tmp_path):
    path = saved(tmp_path, "0\n10\n0\n")
    assert "that of one cycle" in in_process("count", path, cwd=tmp_path).stderr
    for option in ("--equivalent-cycles", "--sample-rate"):
        assert in_process("count", path, option, "1", cwd=tmp_path).stderr == ""


def test_info_shows_how_a_file_is_read(tmp_path):
    shown = " ".join(
        in_process("info", SERIES_FORMS / "total_stamps.csv", cwd=tmp_path).stdout.split()
    )
    for words in (
        "Format text, with commas",
        "Duration 11 s First sample 2024-03-01 23:59:55",
        "Flap kN-m 620.4 1,642 2,532",
        "Data lines 2 to 13",
        "Summary line 14: Total 19700.66",
    ):
        assert words in shown


@pytest.mark.parametrize("form", SAMPLES)
def test_info_reads_every_format(tmp_path, form):
    found = as_json(tmp_path, "info", SAMPLES[form](tmp_path)[0])
    means = [channel["mean"] for channel in found["channels"]]
    assert pytest.approx(VALUES.mean(), abs=1e-3) in means
    assert found["times"][0]["duration"] == pytest.approx(5.5)


def test_info_spares_the_other_channels_when_one_is_spoilt(tmp_path):
    found = as_json(tmp_path, "info", saved(tmp_path, f"{HEAD}{ROWS}3;;1O\n"))
    _, wind, load = found["channels"]
    assert (wind["mean"], wind["missing"], load["mean"]) == (8, 1, None)
    assert load["remark"].startswith('line 5: "1O" is not a number')


def test_the_command_of_the_manual(tmp_path):
    done = in_process("info", SESSIONS / "data/scada.csv", "--where", "Turbine=T01", cwd=tmp_path)
    assert "--gaps=-999" in done.stdout
