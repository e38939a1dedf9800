"""Times: their spellings, their order, and what is said where they are in doubt."""

from datetime import datetime

import numpy as np
import pytest

from life2_tui import files
from tests.support import TABLES, doubts, saved, shared


def read(folder, heading, times, values=None, **options):
    values = values or [1.5 + 3 * (i % 2) + i / 8 for i in range(len(times))]
    rows = "".join(f"{time};{value}\n" for time, value in zip(times, values, strict=True))
    return files.read_channel(saved(folder, f"{heading};Load\n{rows}"), "Load", **options)


@pytest.mark.parametrize(
    ("first", "second", "seconds"),
    [
        ("2024-02-28T23:59:59.5", "2024-02-29T00:00:00", 0.5),
        ("2024-03-31 01:59:00+01:00", "2024-03-31 03:00:00+02:00", 60),
        ("2024-10-27 02:59 CEST", "2024-10-27 02:00 CET", 60),
        ("12/31/2023 11:59 PM", "1/1/2024 12:00 AM", 60),
        ("1/1/2024 11:59 a.m.", "1/1/2024 12:00 p.m.", 60),
        ("31.12.23 23:59:59,25", "01.01.24 00:00:00,5", 1.25),
        ("23-12-31 23:50", "24-01-01 00:00", 600),
        ("31. Dez 2023 23:50", "1. Jan 2024 00:00", 600),
        ("Dec 31, 2023 23:50", "Jan 1, 2024 0:00", 600),
        ("202312312350", "202401010000", 600),
        ("2023-12-31_23-59-58", "2024-01-01_00-00-01", 3),
        ("23:59:58 31/12/2023", "00:00:01 01/01/2024", 3),
        ("2024-01-01", "2024-01-01 00:10", 600),
        ("2024-01-01", "2024-01-02", 86_400),
        ("23:59:59", "00:00:01", 2),
        ("59:59.9", "00:00.0", 0.1),
        ("0 days 23:59:59", "1 days 00:00:01", 2),
        ("12:00:00:250", "12:00:01:000", 0.75),
        ("739312.5", "739312.50694444", 600),
    ],
)
def test_spellings(tmp_path, first, second, seconds):
    channel = read(tmp_path, "Timestamp", [first, second])
    assert (channel.time.tolist(), doubts(channel)) == (pytest.approx([0, seconds]), "")


def test_the_origin_is_the_first_moment_in_utc(tmp_path):
    channel = read(tmp_path, "When", ["2024-03-01 12:00:02-05:00", "2024-03-01 12:00:00-05:00"])
    assert (channel.origin, channel.time.tolist()) == (datetime(2024, 3, 1, 17), [0, 2])


@pytest.mark.parametrize(
    ("heading", "times", "option", "value", "duration"),
    [
        ("Time", ["09:30", "09:31", "09:32"], "time_format", "mm:ss", 2),
        ("Time", ["09:30", "09:31", "09:32"], "time_format", "hh:mm", 120),
        (
            "Date",
            ["01/02/2024", "01/03/2024", "01/04/2024"],
            "time_format",
            "day-first",
            60 * 86_400,
        ),
        (
            "Time",
            ["2024 061 h10", "2024 061 h11", "2024 061 h12"],
            "time_format",
            "%Y %j h%H",
            7200,
        ),
        ("Time", [0, 250, 500], "time_unit", "ms", 0.5),
        ("Time (ticks/8)", [0, 1, 2], "time_unit", "min", 120),
        ("# Units: ms, kN\nTime", [0, 1, 2], "time_unit", "ms", 0.002),
        ("Date;Time", [f"2024-03-14;{i / 2}" for i in range(3)], "time_unit", "h", 3600),
        ("Dato;Tid", [f"14-03-2024;10.0{i}" for i in range(3)], "time_format", "%H.%M", 120),
        ("Time", [f"{2024 + i / 366:.6f}" for i in range(3)], "sample_rate", 1 / 86_400, 172_800),
        ("Time", [0.5, 0.50694444, 0.51388889], "time_unit", "d", 1200),
        ("Zaman", [0, 0.25, 0.5], "time_column", "zaman", 0.5),
        ("Time (s)", [3, 1, 2, 1, 3, 0], "sample_rate", 10, 0.5),
        ("Time (s)", [0, 0, 1, 1, 2, 2], "sample_rate", 4, 1.25),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(
    tmp_path, heading, times, option, value, duration
):
    assert f"--{option.replace('_', '-')}" in doubts(read(tmp_path, heading, times))
    channel = read(tmp_path, heading, times, **{option: value})
    assert (channel.duration, doubts(channel)) == (pytest.approx(duration), "")


def test_a_chosen_column_with_an_unknown_unit_is_not_seconds_in_silence(tmp_path):
    assert "--time-unit" in doubts(read(tmp_path, "Temps (j)", [0, 0.1, 0.2], time_column="#1"))


def test_seconds_of_the_day_are_not_taken_for_excels_days(tmp_path):
    channel = read(tmp_path, "Time", [45352.0, 45352.25, 45352.5])
    assert (channel.duration, "--time-unit d" in channel.notes[0]) == (0.5, True)


def test_a_temperature_is_not_preferred_to_stamps(tmp_path):
    channel = read(tmp_path, "T;Stamp", [f"{20 + i / 10};2024-01-01 00:0{i}" for i in range(4)])
    assert channel.duration == 180


def test_no_time_column_leaves_a_rising_column_as_a_channel(tmp_path):
    path = saved(tmp_path, "1 5.0\n2 7.0\n3 6.0\n")
    assert len(files.open_loads(path).usual_channels()) == 1
    assert files.read_channel(path, "#2", time_column="none").time is None


def test_a_row_without_a_time_keeps_its_value(tmp_path):
    channel = read(tmp_path, "Time (s)", [0, 1, "", 3, 4, 5])
    assert (channel.time.tolist(), "sample 3" in doubts(channel)) == ([0, 1, 2, 3, 4, 5], True)


def test_pieces_in_the_wrong_order_are_sorted(tmp_path):
    channel = read(tmp_path, "Time (s)", [3, 4, 5, 0, 1, 2], [3.5, 4.5, 5.5, 0.5, 1.5, 2.5])
    assert (channel.values - channel.time).tolist() == [0.5] * 6
    assert "sorted" in doubts(channel)


def test_hourly_records_and_spring_keep_their_duration_over_a_clock_change(tmp_path):
    autumn = [f"2024-10-27 0{hour}:00" for hour in (0, 1, 2, 2, 3, 4, 5, 6)]
    spring = [f"2024-03-31 0{hour}:{ten}0" for hour in (1, 3) for ten in range(6)]
    assert [read(tmp_path, "Time", own).duration for own in (autumn, spring)] == [7 * 3600, 6600]


def test_coarse_stamps_that_start_and_end_within_a_second(tmp_path):
    channel = read(tmp_path, "Time", [f"12:00:0{(i + 3) // 4}" for i in range(15)])
    assert channel.time.tolist() == [i / 4 for i in range(15)]


@pytest.mark.parametrize("names", [("A", "B"), (1, 2)])
@pytest.mark.parametrize("interleaved", [False, True])
def test_two_turbines_are_never_one_record(tmp_path, names, interleaved):
    pairs = [(name, minute) for name in names for minute in range(6)]
    pairs.sort(key=lambda pair: pair[1] if interleaved else 0)
    times = [f"{name};2024-01-01 00:0{minute}" for name, minute in pairs]
    channel = read(tmp_path, "Turbine;Time", times, [7.0] * 12)
    assert (channel.values.size, channel.time) == (12, None)
    assert f"--where Turbine={names[0]}" in doubts(channel)
    one = read(tmp_path, "Turbine;Time", times, where={"turbine": names[1]})
    assert (one.values.size, one.duration, doubts(one)) == (6, 300, "")


def test_t11_two_digit_years():
    short, full = (
        files.read_channel(shared(f"data/wind/{name}"), "Spd80mN")
        for name in ("demo_data3.csv", "windographer_demo_data1.txt")
    )
    assert (np.ptp(short.time), short.origin) == (116_400, datetime(2016, 1, 9, 15, 30))
    assert short.duration == full.duration == 116_400 - 4200  # less its gap of 70 minutes


@pytest.mark.parametrize("kind", ["i8", "M8[ns]"])
def test_t15_nanoseconds(tmp_path, kind):
    np.save(tmp_path / "a.npy", np.load(TABLES / "ns.npy").view([("time", kind), ("load", "f8")]))
    channel = files.read_channel(tmp_path / "a.npy")
    assert (channel.duration, channel.origin) == (0.25, datetime(2024, 1, 1))


@pytest.mark.parametrize(
    ("heading", "times", "options"),
    [
        ("Day;Time", ["14;23:50:00", "15;00:00:00", "15;00:10:00"], {}),
        ("Date;Hour;Minute", ["2024-03-14;23;50", "2024-03-15;0;0", "2024-03-15;0;10"], {}),
        ("Hour;Minute", ["23;50", "0;0", "0;10"], {}),
        ("SECONDS;NANOSECONDS", ["1079000000;0", "1079000599;1000000000", "1079001200;0"], {}),
        ("Date;Time", [f"2024-03-14 00:00;1899-12-30 22:{m}0" for m in range(3)], {}),
        ("Time (hhmm)", [50, 100, 110], {}),
        (
            "Y;DOY;HM",
            ["2024;61;50", "2024;61;100", "2024;61;110"],
            {"time_column": "Y+DOY+HM", "time_format": "%Y %j %H%M"},
        ),
    ],
)
def test_times_in_parts(tmp_path, heading, times, options):
    channel = read(tmp_path, heading, times, **options)
    assert (channel.time.tolist(), doubts(channel)) == (pytest.approx([0, 600, 1200]), "")


@pytest.mark.parametrize(
    "times",
    [
        [f"{10 + i // 6}.{i % 6}0" for i in range(14)],
        [2_403_142_200 + 10 * i for i in range(4)],
        [638_460_504_000_000_000 + 6 * 10**9 * i for i in range(4)],
    ],
)
def test_numbers_that_may_be_stamps_get_a_warning(tmp_path, times):
    assert "--time-" in doubts(read(tmp_path, "Time", times))


def test_each_channel_has_the_column_of_times_before_it(tmp_path):
    times = [f"{i};{5 + i % 2};{i / 10}" for i in range(5)]
    assert read(tmp_path, "Time (s);Wind;Time (s)", times).duration == 0.4
    with pytest.raises(files.FileError, match="does not have the times"):
        files.open_loads(tmp_path / "loads.csv").read(["Wind", "Load"])


def test_a_pause_among_rounded_times_is_a_gap(tmp_path):
    times = [f"{i / 64 + 3600 * (i > 250):.2f}" for i in range(500)]
    assert read(tmp_path, "Time (s)", times).duration == pytest.approx(499 / 64, abs=0.02)


def test_turbines_whose_times_do_not_overlap_are_named_too(tmp_path):
    times = [f"{i};T0{i % 2}" for i in range(8)]
    assert "--where Turbine=T00" in doubts(read(tmp_path, "Time (s);Turbine", times))


def test_a_clock_that_goes_round_is_never_sorted(tmp_path):
    channel = read(
        tmp_path, "Time (s)", [(86_395 + i) % 86_400 for i in range(10)], list(range(10))
    )
    assert (channel.values.tolist(), channel.duration) == (list(range(10)), 9)


def test_a_temperature_is_no_time_and_does_not_reorder_the_rows(tmp_path):
    channel = read(tmp_path, "T", [20.7, 20.5, 20.2, 20.1], [1, 5, 2, 7])
    assert (channel.values.tolist(), channel.time) == ([1, 5, 2, 7], None)
    assert "--time-column T" in doubts(channel)
    assert read(tmp_path, "T", [0, 0.5, 1, 1.5]).duration == 1.5


def test_a_column_of_days_counts_only_if_it_holds_whole_days(tmp_path):
    clocks = ["23:59:59", "00:00:00", "00:00:01"]
    days = [f"{day};{clock}" for day, clock in zip((1, 2, 3), clocks, strict=True)]
    assert read(tmp_path, "Day;Time", days).time.tolist() == [0, 1, 86_402]
    loads = [f"{day};{clock}" for day, clock in zip((1.5, 7.25, 3), clocks, strict=True)]
    assert read(tmp_path, "Day;Time", loads).time.tolist() == [0, 1, 2]


@pytest.mark.parametrize(("date", "day"), [("", ""), ("Year;Month;Day;", "2024;3;1;")])
def test_a_minimum_beside_the_hour_is_no_minute(tmp_path, date, day):
    rows = [f"{day}{hour};{least}" for hour, least in enumerate([95.5, -3.25, 12.5])]
    channel = read(tmp_path, f"{date}Hour;Min", rows, [1, 5, 2])
    assert channel.values.tolist() == [1, 5, 2]
    assert channel.duration == 7200


def test_a_unit_of_time_in_the_preamble_is_a_doubt(tmp_path):
    channel = read(tmp_path, "Times are in ms\nTime", [0, 0.5, 1])
    assert 'line 1 says "Times are in ms". --time-unit' in doubts(channel)


def test_a_long_pause_among_uneven_times_stays_in_the_duration_with_a_warning(tmp_path):
    times = np.cumsum([0, *[0.1, 1, 5] * 5, 500]).round(1).tolist()
    channel = read(tmp_path, "Time (s)", times)
    assert (channel.duration, "one of 500 s is part" in doubts(channel)) == (530.5, True)
