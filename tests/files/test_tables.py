import numpy as np
import openpyxl
import pytest

from life2_tui import files
from life2_tui.files.exports import write_table
from life2_tui.files.numbers import parse_number
from tests.support import saved

CLEAN = "Time,Load\n0.0,1500.5\n0.5,-2.25\n1.0,3.0\n1.5,0.125\n"
LOAD = [1500.5, -2.25, 3, 0.125]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.rstrip(),
        "Run 12, of 2024\n\n" + CLEAN,
        "Sample rate,2\n" + CLEAN,
        "sep=;\n" + GERMAN,
        CLEAN.replace("Load\n", "Load\ns,kN\n"),
        CLEAN.replace("Time,Load", "Time [s],Load (kN)"),
        CLEAN.replace("Time,Load", "# Time,Load").replace("1.0,", "# a remark\n1.0,"),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        ("Größe\n" + CLEAN).encode("latin-1"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n") + "\x1a",
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("\n", "\n,\n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace("1500.5", "1.5005D+03").replace("-", "−"),
        CLEAN.replace("1500.5", '"1,500.5"'),
        CLEAN.upper(),
        GERMAN,
        GERMAN.replace("1500", "1.500"),
        GERMAN.replace(";", " "),
        "\n".join(",".join(f'"{cell}"' for cell in line.split(";")) for line in GERMAN.split()),
    ],
)
def test_an_ordinary_file_reads_like_the_clean_one(tmp_path, content):
    channel = files.read_channel(saved(tmp_path, content), "load")
    assert (channel.values.tolist(), channel.duration) == (LOAD, 1.5)


def test_xlsx(tmp_path):
    book = openpyxl.Workbook()
    for row in (["A title"], [], ["Time", "Load [kN]"], *zip([0, 0.5, 1, 1.5], LOAD, strict=True)):
        book.active.append(row)
    book.save(tmp_path / "loads.xlsx")
    channel = files.read_channel(tmp_path / "loads.xlsx")
    assert (channel.values.tolist(), channel.unit, channel.duration) == (LOAD, "kN", 1.5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("3.0", "three"), 'line 4: "three" is not a number in column 2'),
        (CLEAN.replace("1500.5", "l500"), "line 2"),
        (CLEAN.replace("3.0", ""), "line 4: a number is missing"),
        (CLEAN.replace("1500.5", "NaN"), "line 2"),
        (CLEAN.replace("3.0", "inf"), "line 4"),
        (CLEAN.replace("3.0", "1e999"), "line 4"),
        (CLEAN.replace("3.0", "3,0"), "line 4: it has 3 values"),
        (CLEAN.replace("1.0,", "").replace(",", " "), "line 4: it has 1 values"),
        ("1.5\n2.5\n3.5\nl.5\n", 'line 4: "l.5" is not a number'),
        ("1.2x\n2\n3\n", "line 1"),
        ("Load\nabout 1.5\n2\n3\n", "line 2"),
        ("1\n2\nabc\n3\n", "line 3"),
        ("1,5\n2,7\n1,4\n", "line 1.*1.5 with a decimal comma, or two columns"),
        ("Time\tLoad\n0\t1,500\n1\t2,250\n", "could be 1.5 or 1500"),
        ("", "empty"),
        ("just words\n", "no numbers"),
        (bytes(range(256)), "no text file"),
        (b"PK\3\4 broken", "workbook"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, content, message):
    with pytest.raises(files.FileError, match=rf"loads\.csv.*{message}"):
        files.read_channel(saved(tmp_path, content))


def test_gaps_are_skipped_only_on_request_and_reported(tmp_path):
    channel = files.read_channel(saved(tmp_path, CLEAN.replace("3.0", "")), skip_gaps=True)
    assert channel.values.tolist() == [1500.5, -2.25, 0.125]
    assert "1 of 4 samples" in channel.notes[0]


def test_a_start_time_shortens_the_duration(tmp_path):
    channel = files.read_channel(saved(tmp_path, CLEAN), start=0.5)
    assert (channel.values.tolist(), channel.duration) == (LOAD[1:], 1)


def test_channels_by_name(tmp_path):
    path = saved(tmp_path, "Time,Flap,Flap,Edge,Site\n0,1,2,3,A\n1,4,5,6,B\n")
    assert [files.read_channel(path, name).values[0] for name in ("flap#2", "#3", "EDGE")] == [
        1,
        2,
        3,
    ]
    for name, message in (
        ("Flap", '"Flap#2", "Flap#3"'),
        ("Egde", "nearest are Edge"),
        ("Site", '"A" is not a number'),
        (None, "name one"),
    ):
        with pytest.raises(ValueError, match=message):
            files.read_channel(path, name)


def test_a_missing_file_and_a_folder(tmp_path):
    for path, message in ((tmp_path / "none.txt", "no such file"), (tmp_path, "folder")):
        with pytest.raises(ValueError, match=message):
            files.read_channel(path)


@pytest.mark.parametrize(
    "content",
    [
        "22.5 ,\n1.25 , 0\n.5 ,\n0.75, 1.5\n",
        "22.5\n1.25 0\n.5\n0.75\t1.5\n",
        "22.5\n1.25;0\n.5\n0.75;1.5\n",
        "Amplitude;Phase\n22,5;\n1,25;0\n0,5;\n0,75;1,5\n",
        "Frequency (Hz),Amplitude,Phase\n0,22.5,\n0.1,1.25,0\n0.2,0.5,\n0.3,0.75,1.5\n",
        "0 22.5\n0.1 1.25 0\n0.2 0.5\n0.3 0.75 1.5\n",
        "Amplitude,Phase (deg)\n22.5,\n1.25,0\n0.5,\n0.75,85.94366927\n",
    ],
)
def test_spectrum_dialects(tmp_path, content):
    spectrum = files.read_spectrum(saved(tmp_path, content), 0.1)
    assert spectrum.amplitudes.tolist() == [22.5, 1.25, 0.5, 0.75]
    assert spectrum.phases == pytest.approx([np.nan, 0, np.nan, 1.5], nan_ok=True)


def test_a_lone_comma_in_a_spectrum_is_decided_from_the_whole_file(tmp_path):
    assert files.read_spectrum(saved(tmp_path, "1,5\n0,05\n"), 1).amplitudes.tolist() == [1.5, 0.05]
    assert files.read_spectrum(saved(tmp_path, "1,5\n0.5,2\n"), 1).amplitudes.tolist() == [1, 0.5]
    with pytest.raises(ValueError, match=r"1\.5 with a decimal comma, or amplitude and phase"):
        files.read_spectrum(saved(tmp_path, "1,5\n2,3\n"), 1)


@pytest.mark.parametrize(
    ("content", "step", "message"),
    [
        ("-1.0\n2.0\n\n-3.0\n", 1, "line 4: the amplitude -3 is negative"),
        ("1.0\n2.0\nword\n", 1, "line 3"),
        ("1.0\n2.0, x\n", 1, "line 2"),
        ("1.0\n2.0\n", 0, "above 0"),
        ("1.0\n2.0\n", None, "give a frequency step"),
        ("f,A\n0,1\n0.5,2\n1,1\n", 0.3, "line 3.*multiple"),
    ],
)
def test_spectrum_faults(tmp_path, content, step, message):
    with pytest.raises(ValueError, match=message):
        files.read_spectrum(saved(tmp_path, content), step)


def test_an_uneven_density_keeps_its_variance(tmp_path):
    path = saved(tmp_path, "Frequency,PSD\n0.1,0\n0.35,4\n2,0\n")
    assert files.read_spectrum(path, 0.07).rms ** 2 == pytest.approx(0.5 * 1.9 * 4)


def test_an_azimuth_file_may_have_its_angle_first(tmp_path):
    assert files.read_azimuth(saved(tmp_path, "0 5.0\n90 7.0\n180 6.0\n270 4.0\n")).tolist() == [
        5,
        7,
        6,
        4,
    ]


@pytest.mark.parametrize(
    ("text", "value"), [("1.234-100", 1.234e-100), ("0,5", 0.5), ("1 234,5", 1234.5), ("+.5e1", 5)]
)
def test_numbers(text, value):
    assert parse_number(text) == value


def test_exported_text_is_never_a_formula(tmp_path):
    for name in ("t.csv", "t.xlsx"):
        write_table(tmp_path / name, [["=1+1", "@x", "-2", -2.0]])
    assert (tmp_path / "t.csv").read_text() == "'=1+1,'@x,-2,-2.0\n"
    cell = openpyxl.load_workbook(tmp_path / "t.xlsx").active["A1"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize(
    "content",
    [
        "1\t5\n#N/A\t6\n2\t7\n",
        "1;5\n#VALUE!;#VALUE!\n2;7\n",
        "1\n########\n2\n",
        '1\n""\n2\n',
        "S\n950\n1,200\n-800\n",
        "950;1\n1,200;2\n",
    ],
)
def test_spreadsheet_errors_and_doubtful_thousands_never_pass(tmp_path, content):
    with pytest.raises(ValueError, match=r"line [23]"):
        files.read_channel(saved(tmp_path, content), "#1")


def test_an_error_cell_in_a_workbook_is_a_gap(tmp_path):
    book = openpyxl.Workbook()
    for value in ("Load", 1, "#DIV/0!", 2):
        book.active.append([value])
    book.save(tmp_path / "loads.xlsx")
    with pytest.raises(ValueError, match="line 3"):
        files.read_channel(tmp_path / "loads.xlsx")


def test_a_blank_line_in_a_single_column_is_reported(tmp_path):
    assert "1 line(s)" in files.read_channel(saved(tmp_path, "1\n\n2\n")).notes[0]


@pytest.mark.parametrize(
    ("heading", "times", "duration"),
    [
        ("Time (mm:ss)", ("00:00", "09:59"), 599),
        ("Time (hh:mm)", ("00:00", "09:59"), 35_940),
        ("Time", ("00:00", "09:59"), None),
        ("Time (ms)", (0, 500), 0.5),
        ("timestamp", (1700000000000, 1700000000500), 0.5),
        ("Date", ("31/01/2024 23:50", "01/02/2024 00:00"), 600),
    ],
)
def test_times_are_used_only_where_their_unit_is_known(tmp_path, heading, times, duration):
    path = saved(tmp_path, f"{heading},Load\n{times[0]},1.0\n{times[1]},2.0\n")
    assert files.read_channel(path, "Load").duration == duration


def test_spectrum_and_azimuth_columns_follow_their_headings(tmp_path):
    path = saved(tmp_path, "Line,Frequency (Hz),Amplitude (kPa)\n1,0,5000\n2,0.5,250\n")
    assert files.read_spectrum(path, unit="MPa").amplitudes.tolist() == [5, 0.25]
    with pytest.raises(ValueError, match="no spectral density"):
        files.read_spectrum(path, density=True)
    density = saved(tmp_path, "f (Hz),PSD (kPa^2/Hz)\n0,0\n1,2e6\n")
    assert files.read_spectrum(density, unit="MPa").rms ** 2 == pytest.approx(2)
    for heading, message in (
        ("Frequency (Hz),Flap,Edge", '"Edge"'),
        ("Frequency (rpm),Amplitude,Phase", "in Hz"),
    ):
        with pytest.raises(ValueError, match=message):
            files.read_spectrum(saved(tmp_path, f"{heading}\n0,1.0,2\n1,2.0,3\n"))
    path = saved(tmp_path, "Point,Azimuth (deg),Stress (kPa)\n1,0,5000\n2,120,7000\n3,240,4000\n")
    assert files.read_azimuth(path, "MPa").tolist() == [5, 7, 4]


@pytest.mark.parametrize("pause", [0, 50])
def test_the_times_of_a_long_file(tmp_path, pause):
    time = np.arange(100_000) / 10 + pause * (np.arange(100_000) > 70_000)
    path = saved(tmp_path, "Time,Load\n" + "".join(f"{t:.1f},1.2345\n" for t in time))
    channel = files.read_channel(path)
    assert np.allclose(channel.time, time)
    assert (channel.duration, len(channel.notes)) == (pytest.approx(9999.9), bool(pause))
