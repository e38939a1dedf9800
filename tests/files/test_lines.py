"""Every line is accounted for, and headings and markers are understood or shown."""

import re

import numpy as np
import pytest

from life2_tui import files
from life2_tui.analysis.browsing.file_survey import survey_file
from life2_tui.files.table.headings import name_and_unit
from tests.support import SERIES_FORMS, TABLES, doubts, saved, shared

ROWS = "".join(
    f"{i / 2},{value:.2f}\n" for i, value in enumerate([12, 55, -30, 41, 27, 18, 33, 20, 44])
)
CLEAN = f"Time (s),Load (kN)\n{ROWS}"
LOAD = [12, 55, -30, 41, 27, 18, 33, 20, 44]


@pytest.mark.parametrize("path", sorted(SERIES_FORMS.glob("*.csv")), ids=lambda path: path.name)
def test_the_lines_of_a_survey_add_up_to_the_file(path):
    lines = survey_file(files.open_loads(path)).lines
    assert sum(own.number for own in lines) == len(path.read_bytes().splitlines())


@pytest.mark.parametrize(
    ("content", "level", "words"),
    [
        ("".join(f"Key {i}:,{i}\n" for i in range(400)) + CLEAN, "note", "lines 1 to 400"),
        ("9\n" + CLEAN, "note", "line 1 .*preamble"),
        (CLEAN.replace("kN)\n", "kN)\nGain,2\n"), "warning", "line 2 .*not applied"),
        (CLEAN.replace("2.0,", "Logger restarted\n2.0,"), "warning", "line 6 .*remark"),
        (CLEAN.replace("2.0,", "Subtotal,78\n2.0,"), "note", "line 6 .*summary"),
        (CLEAN + "count,9\n25%,18\n", "note", "lines 11 to 12 .*summary"),
        (CLEAN + "Gesamtergebnis,220\n", "note", "line 11 .*summary"),
        (CLEAN.replace("2.0,", "1.5 Total,78\n2.0,"), "note", "line 6 .*summary"),
        (CLEAN + ",24.4,Average\n", "note", "line 11 .*summary"),
        (CLEAN + "2,24.4,Mean\n4,55,Max\n", "warning", "lines 11 to 12 .*no data"),
        (CLEAN + "\n,220\n", "warning", "line 12"),
        (CLEAN + "Spanne,85\n", "warning", "line 11"),
        (CLEAN + "-------\n9 rows selected\n", "note", "lines 11 to 12 .*footer"),
        (CLEAN + "4.", "warning", "line 11 .*cut short"),
        (CLEAN + "4.5,-", "warning", "line 11 .*cut short"),
        (CLEAN + "4.5,1.2E", "warning", "line 11 .*cut short"),
    ],
    ids=lambda value: value[-20:],
)
def test_what_is_set_aside_is_said(tmp_path, content, level, words):
    channel = files.read_channel(saved(tmp_path, content), "Load")
    assert (channel.values.tolist(), channel.duration, channel.unit) == (LOAD, 4, "kN")
    (caveat,) = channel.caveats
    assert (caveat.level, re.search(words, caveat.text) is not None) == (level, True)


@pytest.mark.parametrize(
    "content",
    [
        "Day,M\n2024-03-14,1\n2024-03-15,7\n2024-03-15 Total,8\n2024-03-16,3\n",
        "Name,Time,M\nA,0,1\nA,1,7\nA Total,,8\nB,2,3\n",
        "M,\n1,\n7,\n3,\n11,Sum\n",
    ],
    ids=["of a day", "of a name", "labelled on the right"],
)
def test_a_subtotal_is_no_load(tmp_path, content):
    channel = files.read_channel(saved(tmp_path, content), "M")
    assert (channel.values.tolist(), "set aside" in channel.notes[0]) == ([1, 7, 3], True)


def test_turning_points_that_are_marked_max_and_min_are_data(tmp_path):
    channel = files.read_channel(saved(tmp_path, "M,Kind\n" + "9,max\n1,min\n" * 3), "M")
    assert (channel.values.tolist(), channel.caveats) == ([9, 1] * 3, ())


def test_the_label_of_a_summary_is_not_offered_as_a_gap(tmp_path):
    with pytest.raises(files.FileError, match=r"line 5.*If a summary starts here, delete it$"):
        files.read_channel(saved(tmp_path, "M\n1.5\n7.5\n3.5\nMean\n4.17\n"))


def test_a_short_last_value_that_could_be_real_is_kept_with_a_warning(tmp_path):
    channel = files.read_channel(saved(tmp_path, CLEAN + "4.5,2"))
    assert (channel.values[-1], "may be cut off" in doubts(channel)) == (2, True)


def test_a_total_without_a_label_is_named(tmp_path):
    path = saved(tmp_path, "".join(f"{value}\n" for value in (*LOAD, sum(LOAD))))
    assert "sum of the others" in doubts(files.read_channel(path))


def test_a_mean_without_a_label_is_named_but_not_the_end_of_a_wave(tmp_path):
    def said(values):
        return doubts(files.read_channel(saved(tmp_path, "".join(f"{v:.3f}\n" for v in values))))

    assert "mean of the others" in said([*LOAD, np.mean(LOAD)])
    assert said(2.5 + np.sin(np.arange(21) * np.pi / 5)) == ""


@pytest.mark.parametrize("second", ["Time (s),Load (N)", "Load (kN),Time (s)"])
def test_a_second_table_is_never_joined_to_the_first(tmp_path, second):
    path = saved(tmp_path, f"{CLEAN}{second}\n5,5\n6,6\n")
    with pytest.raises(files.DoubtError, match=r"line 11.*-row 11 .*--heading-row 1 ") as doubt:
        files.read_channel(path, "Load")
    assert doubt.value.option == "heading_row"
    assert files.read_channel(path, "Load", heading_row=1).values.tolist() == LOAD
    assert files.read_channel(path, "Load", heading_row=11).values.tolist() == [5, 6]


def test_headings_of_two_lines_and_of_numbers(tmp_path):
    channel = files.read_channel(saved(tmp_path, f'"Time\n(s)","Load\n(kN)"\n{ROWS}'))
    assert (channel.name, channel.unit, channel.values.tolist()) == ("Load", "kN", LOAD)
    path = saved(tmp_path, "0,1,2\n5.5,1.5,2.5\n3.5,7.5,4.5\n")
    assert "--heading-row 1" in doubts(files.read_channel(path, "#2"))
    assert files.read_channel(path, "#2", heading_row=1).values.tolist() == [1.5, 7.5]


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        *((name, "") for name in ("Speed (80m)", "WS_Avg(1)", "Speed (north)", "Speed (min)")),
        *((name, "") for name in ("Speed_N", "Load_min", "C(V)", "log10(N)", "Speed [80 m]")),
        *((name, "kN-m") for name in ("M (kN-m)", "M_[kN-m]", "M_kN-m", "M, kN-m", "M in kN-m")),
        *((name, "kNm") for name in ("M [kNm] (avg)", "M_kNm_Avg", "M_kNm_", "M..kNm.")),
        *((name, "") for name in ("M_N_mm_", "Speed..km.h.", "Speed_N_Avg", "Feed_mm_min")),
        ("('M', 'kNm')", "kNm"),
        ("Speed 80m (m/s)", "m/s"),
        ("Max. % Strain", "%"),
        ("Stress (daN/cm²)", "daN/cm²"),
        ("Signal [bits]", "bits"),
    ],
)
def test_t6_only_a_unit_is_a_unit(heading, unit):
    assert name_and_unit(heading).unit == unit


def test_t6_a_channel_is_still_found_without_its_brackets():
    channel = files.read_channel(TABLES / "w_80m.csv", "Speed")
    assert (channel.name, channel.unit) == ("Speed (80m)", "")


@pytest.mark.parametrize(
    "marker", ["99.0", "-9999", "-999", "-99.99", "9999.9", "-1e+38", "99999.99", "-327.68"]
)
def test_t5_a_marker_is_named_and_can_be_declared(tmp_path, marker):
    path = saved(tmp_path, (TABLES / "w_99.0.csv").read_text().replace(",99.0,", f",{marker},"))
    assert f"--gaps={marker.removesuffix('.0')} " in doubts(files.read_channel(path, "Speed"))
    assert doubts(files.read_channel(path, "Speed", gaps="none")) == ""
    with pytest.raises(files.FileError, match=r"line 102: .* marks a missing value"):
        files.read_channel(path, "Speed", gaps=marker)
    sound = np.delete(files.read_channel(TABLES / "w_base.csv", "Speed").values, range(100, 106))
    skipped = files.read_channel(path, "Speed", skip_gaps=True, gaps=[float(marker)])
    assert skipped.values.tolist() == sound.tolist()


@pytest.mark.parametrize("decimals", [0, 1, 2])
def test_a_value_that_happens_to_be_99_is_no_marker(tmp_path, decimals):
    values = np.append(np.random.default_rng(1).normal(0, 900, 20_000), [99, 999, -999])
    path = saved(tmp_path, "".join(f"{value:.{decimals}f}\n" for value in values))
    assert doubts(files.read_channel(path)) == ""


def test_a_frequent_marker_within_the_range_of_the_loads_is_named(tmp_path):
    values = np.random.default_rng(1).normal(0, 3000, 2000).round(1)
    values[100:120] = -999
    assert "--gaps=-999" in doubts(files.read_channel(saved(tmp_path, "\n".join(map(str, values)))))


def test_a_word_can_be_declared_a_gap(tmp_path):
    path = saved(tmp_path, CLEAN.replace("55.00", "ERR"))
    with pytest.raises(files.FileError, match=r"line 3.*--gaps ERR"):
        files.read_channel(path, skip_gaps=True)
    assert files.read_channel(path, skip_gaps=True, gaps="err").values.size == 8


@pytest.mark.parametrize("error", ["#N/A", "#NV", "#I/T", "#N/B", "#WERT!"])
def test_a_spreadsheets_error_is_a_gap_and_no_comment(tmp_path, error):
    path = saved(tmp_path, f"M\n1.5\n{error}\n7.5\n3.5\n")
    assert "1 of 4 samples were missing" in doubts(files.read_channel(path, skip_gaps=True))


def test_t10_missing_values_in_the_first_row_are_a_gap():
    channel = files.read_channel(TABLES / "lead_nan.csv", "Flap", skip_gaps=True)
    assert (channel.values.tolist(), channel.duration) == ([5, 9, 4], 1200)
    real = files.read_channel(shared("data/loggers/CSVDateNaN.csv"), skip_gaps=True)
    assert (real.name, real.values.size, real.duration) == ("strainLP_B1Avg", 8, 27 * 60)


def test_t3_points_among_semicolons():
    assert "15000" in doubts(files.read_channel(TABLES / "sn_de.csv", "Lastspiele"))
    channel = files.read_channel(TABLES / "sn_de.csv", "Lastspiele", decimal="comma")
    assert (channel.values.tolist(), channel.caveats) == ([200_000, 15_000], ())


@pytest.mark.parametrize("heading", ["Phase (°)", "Phase [Deg]", "phase_deg", "Phase in Grad"])
def test_t17_a_phase_in_degrees(tmp_path, heading):
    path = saved(tmp_path, f"Amplitude,{heading}\n2.0,\n1.0,4.5\n")
    assert files.read_spectrum(path, 1).phases[1] == pytest.approx(np.pi / 40)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sheets": 1}, "no reading option --sheets; try --sheet"),
        ({"decimal": ";"}, "point or comma"),
        ({"gaps": "-999,9"}, "decimal point, or the option once for each"),
        ({"sample_rate": 0}, "samples a second"),
        ({"heading_row": 99}, "line 99 is blank"),
        ({"time_column": "Tid"}, 'no column "Tid"'),
        ({"time_unit": "m"}, "one of s, ms"),
        ({"where": "Load"}, "COLUMN=VALUE"),
        ({"where": {"Site": "A"}}, 'no column "Site"'),
        ({"where": ["Load=12", "Load=13"]}, 'no row has "13" as its Load; there are 12.00'),
    ],
)
def test_a_wrong_option_is_refused(tmp_path, options, message):
    with pytest.raises(ValueError, match=message):
        files.read_channel(saved(tmp_path, CLEAN), **options)


@pytest.mark.parametrize("title", ["", "T01\n", "T01,,\n"])
def test_a_name_that_also_stands_above_the_table_takes_no_rows_away(tmp_path, title):
    rows = "T01,off,1.5\nT01,2,2.5\nT01,3,3.5\nT01,4,4.5\nT01,off,5.5\n"
    channel = files.read_channel(saved(tmp_path, f"{title}Name,State,Load\n{rows}"), "Load")
    assert channel.values.tolist() == [1.5, 2.5, 3.5, 4.5, 5.5]


def test_marks_that_differ_between_columns_are_a_doubt(tmp_path):
    rows = "0.1;131,750;{}\n0.2;67,250;{}\n"
    assert "--decimal" in doubts(
        files.read_channel(saved(tmp_path, f"t;M;V\n{rows.format(9, 8)}"), "M")
    )
    path = saved(tmp_path, "t;M;V\n" + rows.format("9,29", "8,5"))
    with pytest.raises(files.DoubtError, match="--decimal"):
        files.read_channel(path, "M")
    channel = files.read_channel(path, "M", decimal="comma")
    assert (channel.values.tolist(), channel.time.tolist()) == ([131.75, 67.25], [0.1, 0.2])


@pytest.mark.parametrize("first", [",0", "9,0.5"])
def test_a_first_line_that_may_be_no_data_is_named(tmp_path, first):
    assert "--heading-row 1" in doubts(
        files.read_channel(saved(tmp_path, f"{first}\n{ROWS}"), "#2")
    )


@pytest.mark.parametrize(
    "top",
    [
        "10,9\nTime (s),Load (kN)",
        "s,kN\nTime,Load",
        "Time (s),Load (kN)\ns,-",
        "Time （s）,Load （kN）",
        "Time,Load\n1,2\ns,kN",
        ",Load\n,kN\nTime,",
        "Time,Load (kN)\ns,Avg",
        "Time,Load\nElapsed time,Root force\ns,kN",
    ],
)
def test_names_and_units_among_other_rows(tmp_path, top):
    channel = files.read_channel(saved(tmp_path, f"{top}\n{ROWS}"), "Load")
    assert (channel.values.tolist(), channel.unit) == (LOAD, "kN")


@pytest.mark.parametrize("top", ["Run 12, of 2024", "Gauge 9925,9"])
def test_a_comma_in_a_title_does_not_settle_the_commas_below(tmp_path, top):
    path = saved(tmp_path, f"{top}\n0,19\n3,5\n-2,25\n4,75\n")
    assert "--decimal comma" in doubts(files.read_channel(path, "#2"))
    assert files.read_channel(path, decimal="comma").values.tolist() == [0.19, 3.5, -2.25, 4.75]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("Load, kN\n1,5\n7,25\n-3,5\n", None),
        ("Time Load\n0,0 1,5\n0,5 7,25\n1,0 -3,5\n", "Load"),
        ("Blade 3\nMean\n1.5\n7.25\n-3.5\n", "Mean"),
        ("Mean,Max\nkN,kN\n1.5,2\n7.25,8\n-3.5,0\n", "Mean"),
        ("Blade 3\n# Time,Load\n0,1.5\n0.5,7.25\n1,-3.5\n", "Load"),
        ("Load\n# calibrated\n1.5\n7.25\n-3.5\n", "Load"),
        ("# a comment\n1, 1.5\n2, 7.25\n3, -3.5\n", "#2"),
        ("Time,Unit,Load\n0,0.5,1.5\n1,0.5,7.25\n2,0.25,-3.5\n3,0.25,1\n", "Load"),
    ],
)
def test_what_the_file_settles_is_no_doubt(tmp_path, content, name):
    channel = files.read_channel(saved(tmp_path, content), name)
    assert (channel.values[:3].tolist(), doubts(channel)) == ([1.5, 7.25, -3.5], "")


def test_full_width_digits_are_digits(tmp_path):
    path = saved(tmp_path, "Time,Load\n０．００,２5.5\n0.50,-７．２５\n1.00,3.5\n")
    channel = files.read_channel(path, "Load")
    assert (channel.values.tolist(), channel.duration) == ([25.5, -7.25, 3.5], 1)
