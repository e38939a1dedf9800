"""Loggers, other binary formats and archives. The means are those of the usual readers."""

import gzip
import subprocess
import sys
import tomllib
import zipfile
from datetime import datetime

import numpy as np
import pytest
from packaging.requirements import Requirement

from life2_tui import files
from life2_tui.files.loads import file_parts
from life2_tui.files.runs import find_runs
from tests.files.writers import LABVIEW_HEAD, SAMPLES, TIME, VALUES, write_hdf5, write_tdms
from tests.support import ROOT, TABLES, doubts, saved, shared


@pytest.mark.parametrize(
    ("path", "name", "samples", "mean", "largest", "seconds"),
    [
        ("hawc2/azi.hdf5", "Rot_cor", 15_000, 13.35792, 13.66102, 599.96),
        ("flex/test.int", "WSP_gl._#2", 800, 10.11761, 12.59309, 19.975),
        ("tdms/TDMS_1Grp2Chan_TimeTrack.tdms", "ColA", 20, -0.3151468, 1.658315, 1),
        ("parquet/homer_scada.parquet", "WindSpeedMean", 8928 - 1891, 7.052792, 19, 0),
        (
            "loggers/nrg_symphonie.txt",
            "Ch13_Analog_40.00m_N_Avg_C",
            370,
            22.59386,
            22.79571,
            22_140,
        ),
        ("loggers/cr1000x_toa5.dat", "rand", 200, -0.1070548, 0.7057736, 0.995),
        ("loggers/short.lvm", "Excitation (Trigger)", 10, 0.6917138, 1.046658, 9 * 3.90625e-5),
    ],
)
def test_real_files(path, name, samples, mean, largest, seconds):
    channel = files.read_channel(shared(f"data/{path}"), name, skip_gaps=True)
    found = channel.values.size, channel.values.mean(), channel.values.max(), channel.duration or 0
    assert found == pytest.approx((samples, mean, largest, seconds), rel=1e-6)


@pytest.mark.filterwarnings("ignore")
def test_flex_by_sensor_agrees_with_weio():
    from weio.flex_out_file import read_flex_res

    path = shared("data/flex/FLEXOutBinV3.res")
    channels = files.open_loads(path).read(["#1", "#2", "#3"])
    assert pytest.approx(read_flex_res(str(path))[0]) == np.array([c.values for c in channels]).T


def test_one_turbine_of_a_parquet_file_agrees_with_pandas():
    import pandas as pd

    path = shared("data/parquet/homer_scada.parquet")
    assert "--where TurbineName=HMR_T01" in doubts(
        files.read_channel(path, "WindSpeedMean", skip_gaps=True)
    )
    peer = pd.read_parquet(path).loc["HMR_T02", "WindSpeedMean"].dropna()
    channel = files.read_channel(path, "WindSpeedMean", skip_gaps=True, where="TurbineName=HMR_T02")
    assert channel.values.tolist() == peer.tolist()
    assert np.ptp(channel.time) == (peer.index[-1] - peer.index[0]).total_seconds()


@pytest.mark.parametrize(
    ("form", "library"),
    [
        ("parquet", "pyarrow"),
        ("hdf5", "h5py"),
        ("mat 7.3", "h5py"),
        ("xlsx", "python_calamine"),
        ("ods", "python_calamine"),
    ],
)
def test_a_format_says_how_to_install_its_library(tmp_path, monkeypatch, form, library):
    path, _ = SAMPLES[form](tmp_path)
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(files.FileError, match=f"pip install {library}"):
        files.open_loads(path)


def test_the_other_formats_need_none_of_those_libraries(tmp_path):
    paths = [str(SAMPLES[form](tmp_path)[0]) for form in ("csv", "xls", "mat 5", "tdms")]
    script = (
        "import sys; sys.modules.update(h5py=None, pyarrow=None, python_calamine=None); "
        "from life2_tui import analysis, files, scripting; import life2_tui.ui.launch; "
        "[files.open_loads(path) for path in sys.argv[1:]]"
    )
    subprocess.run([sys.executable, "-c", script, *paths], check=True)


def test_a_new_python_installs_without_those_libraries():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needed = {
        requirement.name
        for requirement in map(Requirement, project["dependencies"])
        if not requirement.marker or requirement.marker.evaluate({"python_version": "3.99"})
    }
    assert not needed & {"h5py", "pyarrow", "python-calamine"}


def test_t8_t6_a_station_that_is_a_number_and_names_with_brackets():
    channel = files.read_channel(TABLES / "toa5_serial.dat", "Flap")
    assert (channel.values.tolist(), channel.unit, channel.caveats) == ([5, 9, 4], "kNm", ())
    channels = files.open_loads(shared("data/loggers/cr1000x_toa5.dat")).channels
    assert channels[3][1:3] == ("temp_Avg(1)", "degC")


def test_labview_segments_are_joined_only_if_their_step_is_the_same(tmp_path):
    segment = [*LABVIEW_HEAD[4:], "\t1.5\tfirst", "\t2.5", "\t0.5"]
    text = "\n".join([*LABVIEW_HEAD[:4], *segment, *segment, ""])
    channel = files.read_channel(saved(tmp_path, text.replace("Samples\t12", "Samples\t3", 1)))
    assert (channel.values.tolist(), channel.duration, channel.unit) == (
        [1.5, 2.5, 0.5] * 2,
        2.5,
        "kN",
    )
    with pytest.raises(files.FileError, match=r"line 25.*Delta_X"):
        files.read_channel(saved(tmp_path, text.replace("Delta_X\t0.5", "Delta_X\t0.1", 1)))


def test_hdf5_blocks_gaps_and_own_times(tmp_path):
    first = {"data": np.array([[1, 2], [3, 32_767]], "i2"), "time_start": 10.0, "time_step": 0.5}
    second = {
        "data": [[5.0, 6.0], [7.0, 8.0]],
        "time": [0, 5],
        "time_start": 11.0,
        "time_step": 0.1,
    }
    channel = files.read_channel(
        write_hdf5(tmp_path / "a.h5", [first, second]), "Load", skip_gaps=True
    )
    assert (channel.values.tolist(), channel.time.tolist()) == ([2, 6, 8], [10, 11, 11.5])


def test_a_channel_in_a_group_goes_by_its_bare_name_where_that_is_unique(tmp_path):
    start = np.datetime64("2024-03-01T12:00:00")
    path = write_tdms(
        tmp_path / "a.tdms",
        ("Fast", "Flap", VALUES, {"wf_increment": 0.1, "wf_start_time": start}),
        ("Fast", "Edge", 2 * VALUES, {"wf_increment": 0.2}),
        ("Slow", "Time", TIME, {}),
        ("Slow", "Flap", -VALUES, {"wf_increment": 1.0}),
    )
    file = files.open_loads(path)
    assert [channel.name for channel in file.usual_channels()] == ["Fast/Flap", "Edge", "Slow/Flap"]
    read = [file.read([name])[0] for name in ("fast/flap", "Fast/Edge", "Slow/Flap")]
    assert [channel.duration for channel in read] == pytest.approx([1.1, 2.2, 5.5])
    assert read[0].origin == datetime(2024, 3, 1, 12)
    for names, message in (
        (["Flap"], '"Fast/Flap", "Slow/Flap"'),
        (["Edge", "Fast/Flap"], "times"),
    ):
        with pytest.raises(files.FileError, match=message):
            file.read(names)


def test_matlab_structures_and_matrices(tmp_path):
    from scipy.io import savemat

    signals = {"values": np.column_stack([VALUES, -VALUES]), "label": "Flap"}
    variables = {
        "out": {"time": TIME, "signals": signals},
        "wide": np.array([TIME, VALUES]),
        "fs": 2,
    }
    savemat(tmp_path / "a.mat", variables)
    for name, sign in (("out/signals/values 2", -1), ("wide 2", 1)):
        channel = files.read_channel(tmp_path / "a.mat", name)
        assert (channel.values.tolist(), channel.duration) == ((sign * VALUES).tolist(), 5.5)
    assert "set aside: out/signals/label, fs" in channel.notes[0]


def test_a_matlab_variable_with_the_unit_of_time_is_a_doubt(tmp_path):
    from scipy.io import savemat

    savemat(path := tmp_path / "a.mat", {"time": TIME, "time_unit": "min", "Load": VALUES})
    assert "--time-unit" in doubts(files.read_channel(path))
    channel = files.read_channel(path, time_unit="min")
    assert (channel.duration, doubts(channel)) == (330, "")


def test_a_flex_file_depends_on_its_list_of_sensors(tmp_path):
    path, _ = SAMPLES["flex 0"](tmp_path)
    assert file_parts(path) == [path, tmp_path / "sensor"]
    saved(tmp_path, (tmp_path / "sensor").read_text().replace("2 1.0", "2 3.0"), "sensor")
    assert "gain and offset of Load" in doubts(files.read_channel(path, "Load"))
    (tmp_path / "sensor").unlink()
    assert "names and units" in doubts(files.read_channel(path, "sensor 2"))


@pytest.mark.parametrize("name", ["a.res", "a.mat", "a.int", "a.h5"])
def test_text_under_the_suffix_of_a_binary_format_is_a_table(tmp_path, name):
    assert files.read_channel(saved(tmp_path, "1.5\n2.5\n", name)).values.tolist() == [1.5, 2.5]


def test_a_zip_archive_of_several_tables_needs_a_choice(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        for name, text in {
            "x/a.csv": "1\n2\n",
            "x/b.csv": "3\n4\n",
            "__MACOSX/._a.csv": "?",
        }.items():
            archive.writestr(name, text)
    with pytest.raises(files.DoubtError, match=r"x/a\.csv, x/b\.csv\. .*--sheet"):
        files.read_channel(path)
    assert files.read_channel(path, sheet="b.csv").values.tolist() == [3, 4]


def test_an_option_that_cannot_apply_is_never_ignored_in_silence(tmp_path):
    path, name = SAMPLES["outb 3"](tmp_path)
    assert "--sheet has no effect" in doubts(files.read_channel(path, name, sheet="A"))
    assert files.read_channel(path, name, skip_gaps=True, gaps=5, sample_rate=1).time[-1] == 11
    with pytest.raises(files.FileError, match="--where"):
        files.read_channel(path, name, where="Other=1")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.dat", b'"TOB1","station"\r\n\0\0\1', "Campbell Scientific TOB.*TOA5"),
        ("a.mf4", b"MDF     4.10\0\0\0", "ASAM MDF.*export"),
        ("a.nc", b"CDF\1\0\0\0\0", "NetCDF.*export"),
        ("a.rld", b"\7\0\0\0\5", "NRG.*export"),
        ("a.csv.xz", b"\xfd7zXZ\0\0", "xz archive.*unpack"),
        ("a.gz", gzip.compress(b"CDF\1\0\0", mtime=0), "NetCDF"),
    ],
)
def test_t18_a_format_that_is_not_read_is_named(tmp_path, name, content, message):
    with pytest.raises(files.FileError, match=message):
        files.open_loads(saved(tmp_path, content, name))


def test_t18_other_hdf5_files(tmp_path):
    import h5py

    h5py.File(tmp_path / "a.h5", "w").close()
    with pytest.raises(files.FileError, match=r"HDF5 .* no HAWC2 time series.*export"):
        files.open_loads(tmp_path / "a.h5")


def test_a_folder_says_which_files_it_does_not_stand_for(tmp_path):
    for name in ("a.hdf5", "b.hdf5", "notes.txt"):
        (tmp_path / name).touch()
    assert [path.name for path in find_runs([tmp_path]).paths] == ["a.hdf5", "b.hdf5"]
    for name in ("c.out", "c.out.gz", "d.out.gz"):
        (tmp_path / name).touch()
    found = find_runs([tmp_path])
    assert ([path.name for path in found.paths], "3 file(s)" in doubts(found)) == (["c.out"], True)
    assert [path.name for path in find_runs([tmp_path / "*.out*"]).paths] == ["c.out", "d.out.gz"]


def test_labview_tags_and_special_blocks_of_later_segments_are_no_samples(tmp_path):
    segment = [*LABVIEW_HEAD[4:-2], "X_Unit_Label\tms", *LABVIEW_HEAD[-2:], "\t1.5", "\t2.5"]
    between = ["UUT_S/N\t12345", "***Start_Special***", "Mine", "\t777", "***End_Special***"]
    channel = files.read_channel(
        saved(tmp_path, "\n".join([*LABVIEW_HEAD[:4], *segment, *between, *segment, ""]))
    )
    assert (channel.values.tolist(), channel.duration, channel.caveats) == (
        [1.5, 2.5] * 2,
        0.0015,
        (),
    )


def test_a_labview_channel_has_its_own_step_and_length(tmp_path):
    head = [
        *LABVIEW_HEAD[:5],
        "Samples\t3\t2",
        "X0\t0\t0",
        "Delta_X\t0.1\t0.4",
        "X_Value\tA\tB\tComment",
    ]
    file = files.open_loads(
        saved(tmp_path, "\n".join([*head, "0\t1\t5", "0.1\t2\t6", "0.2\t3\t", ""]))
    )
    assert [file.read([name])[0].time.tolist() for name in "AB"] == [[0, 0.1, 0.2], [0, 0.4]]


def test_a_labview_time_that_is_nan_is_filled_in(tmp_path):
    head = [*LABVIEW_HEAD[:5], "Samples\t30\t30", "Delta_X\t1\t1", "X_Value\tA\tB\tComment"]
    rows = [f"{'NaN' if row == 7 else row}\t{row % 3}\t{row % 5}" for row in range(30)]
    file = files.open_loads(saved(tmp_path, "\n".join([*head, *rows, ""]), "run.lvm"))
    for channel in (*file.read(["A"]), *file.read(["A", "B"])):
        assert channel.time.tolist() == list(range(30))


def test_two_groups_whose_times_have_the_same_nan_are_read_together(tmp_path):
    from scipy.io import savemat

    time = np.where(np.arange(30) == 7, np.nan, np.arange(30))
    groups = {name: {"time": time, name.upper(): np.sin(np.arange(30))} for name in "ab"}
    savemat(tmp_path / "a.mat", groups)
    for channel in files.open_loads(tmp_path / "a.mat").read(["A", "B"]):
        assert channel.time.tolist() == list(range(30))


def test_a_tdms_step_that_changes_is_not_used(tmp_path):
    import nptdms

    with nptdms.TdmsWriter(str(path := tmp_path / "a.tdms")) as writer:
        for step in (0.1, 0.01):
            writer.write_segment([nptdms.ChannelObject("G", "A", VALUES, {"wf_increment": step})])
    channel = files.read_channel(path)
    assert (channel.values.size, channel.time, "step changes" in doubts(channel)) == (
        24,
        None,
        True,
    )


def test_the_even_index_of_a_data_frame_is_its_time(tmp_path):
    import pandas as pd

    index = pd.RangeIndex(0, 120, 10, name="time_ms")
    pd.DataFrame({"Load": VALUES}, index).to_parquet(tmp_path / "a.parquet")
    assert files.read_channel(tmp_path / "a.parquet").duration == pytest.approx(0.11)


def test_a_flex_unit_may_be_blank_or_hold_a_blank(tmp_path):
    path, _ = SAMPLES["flex 0"](tmp_path)
    rows = (
        f"{n:3} 1.0 0.0 1.0 0.0 {unit:>7} {name:8} Text"
        for n, unit, name in ((1, "", "Cp"), (2, "kN m", "Mx 1"))
    )
    saved(tmp_path, "\n".join(["Sensors", "No", *rows]), "sensor")
    assert [channel[1:3] for channel in files.open_loads(path).channels] == [
        ("Cp", ""),
        ("Mx 1", "kN m"),
    ]


@pytest.mark.parametrize(
    ("place", "byte"),
    [(176, 0), (176, 255), (145, 8), (156, 0)],
    ids=["no type", "an unknown type", "complex without its second part", "no shape"],
)
def test_a_matlab_file_that_would_crash_scipy_is_refused(tmp_path, place, byte):
    path, name = SAMPLES["mat 5"](tmp_path)
    data = bytearray(path.read_bytes())
    data[place] = byte
    path.write_bytes(data)
    with pytest.raises(files.FileError, match="damaged"):
        files.read_channel(path, name)
