import shutil
import struct
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from life2_tui import files
from life2_tui.files.coupons import open_coupons
from life2_tui.files.loads import file_parts, open_loads
from life2_tui.files.runs import find_runs
from tests.files.writers import SAMPLES, VALUES, write_outb
from tests.support import by_tier, doubts, shared

REAL = [
    ("openfast/AOC_WSt.out", "RootMFlp3", "kN-m", 601, 1.108, -0.7020987, 30),
    ("openfast/AOC_WSt.outb", "RootMFlp3", "kN-m", 601, 1.107555, -0.7020953, 30),
    ("openfast/DLC1.1_0_NREL5MW_OC3_spar_0.outb", "RootMyc1", "kN-m", 801, 298.8433, 6479.782, 10),
    ("openfast/DLC2.3_1.out", "RootMyc1", "kN·m", 1201, 6900, 3591.524, 60),
    ("openfast/FASTOutBin_ID4.outb", "RootMyc1", "kN-m", 11, 131.8263, 573.3956, 1),
    ("openfast/FASTOut_Hydro.out", "Wave1Elev", "m", 5, 0, 0, 4),
    ("openfast/Test1.outb", "RootMyc1", "kN·m", 6001, 4560.675, 5919.067, 600),
    ("openfast/Test2.outb", "RootMyc1", "kN·m", 6001, 6965.649, 8300.711, 600),
    ("openfast/Test3.outb", "RootMyc1", "kN·m", 6001, 2195.667, 4699.627, 600),
    ("openfast/fast7_Test02.out", "RootMOoP2", "kN·m", 376, 15.49, 27.54110, 15),
    ("openfast/fast7_Test02.outb", "RootMOoP2", "kN·m", 376, 15.48542, 27.54097, 15),
    ("openfast/fast8_Test18.outb", "RootMyb1", "kN·m", 9601, 125.8267, 8126.309, 60),
    ("openfast/fastout_allnodes.outb", "RootMyc1", "kN-m", 101, 47.37204, 668.0000, 10),
    ("hawc2/HAWC2_out_ascii.sel", "#2", "m/s", 800, -4.63467, -908.2580, 19.975),
    ("hawc2/HAWC2_out_bin.dat", "#2", "m/s", 800, -4.637428, -908.2581, 19.975),
    (
        "bladed/Bladed_out_ascii.%41",
        "Blade 1 My (Root axes) at 0 m",
        "N·m",
        200,
        5206639.5,
        5502630.9,
        9.95,
    ),
    (
        "bladed/Bladed_out_binary.$41",
        "Blade 1 My (Root axes) at 0 m",
        "N·m",
        600,
        5168333.5,
        5441316.1,
        29.95,
    ),
    (
        "wind/campbell_scientific_demo_data1.csv",
        "Spd80mN",
        "Metres/Second",
        188,
        8.37,
        9.564777,
        187 * 600,
    ),
    ("wind/windographer_demo_data1.txt", "Spd80mN", "", 188, 8.37, 9.564777, 187 * 600),
]


@pytest.mark.parametrize(("path", "name", "unit", "rows", "first", "mean", "duration"), REAL)
def test_real_files(path, name, unit, rows, first, mean, duration):
    channel = files.read_channel(shared(f"data/{path}"), name)
    assert (channel.unit, channel.values.size) == (unit, rows)
    assert (channel.values[0], channel.values.mean(), channel.duration) == pytest.approx(
        (first, mean, duration), rel=1e-6, abs=1e-9
    )


def weio_columns(path):
    import weio
    from weio.fast_output_file import load_binary_output

    if path.suffix == ".outb":
        return load_binary_output(str(path), use_buffer=True)[0].T
    frame = weio.read(
        str(
            file_parts(path)[-1]
            if "$" in path.suffix or "%" in path.suffix
            else file_parts(path)[0]
        )
    ).toDataFrame()
    return frame.to_numpy(dtype=float).T


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", [row[0] for row in REAL if not row[0].startswith("wind")])
def test_every_channel_agrees_with_weio(name):
    path = shared(f"data/{name}")
    file, expected = files.open_loads(path), weio_columns(path)
    expected = expected[len(expected) - len(file.channels) :]  # weio gives Bladed a time column
    valid = [c for c in file.channels if c.unit != "INVALID"]
    for info, channel in zip(valid, file.read([f"#{c.number}" for c in valid]), strict=True):
        peer = expected[info.number - 1]
        assert np.abs(channel.values - peer).max() <= 1e-6 * np.abs(peer).max(), info


def test_ambiguous_and_invalid_channels_are_refused_by_name():
    bladed = shared("data/bladed/Bladed_out_binary.$41")
    values = files.read_channel(bladed, "Blade 1 Fx (Root axes) at 0 m").values
    assert (values[0], values[-1]) == (146245.984375, 156967.484375)
    invalid = next(
        c.name
        for c in files.open_loads(shared("data/openfast/fastout_allnodes.outb")).channels
        if c.unit == "INVALID"
    )
    for path, name, message in (
        (bladed, "Blade 1 Fx (Root axes)", "4 channels.*at 20.2 m"),
        (shared("data/openfast/FASTOutBin_ID4.outb"), "RootFxc1", "2 channels"),
        (shared("data/openfast/fastout_allnodes.outb"), invalid, "invalid|channels are called"),
    ):
        with pytest.raises(ValueError, match=message):
            files.read_channel(path, name)


@pytest.mark.parametrize("form", SAMPLES)
def test_made_up_files(tmp_path, form):
    path, name = SAMPLES[form](tmp_path)
    channel = files.read_channel(path, name)
    assert channel.values == pytest.approx(VALUES, abs=1e-3)
    assert channel.duration == pytest.approx(0.5 * (VALUES.size - 1))


def test_file_id_1_agrees_with_weio(tmp_path):
    path = write_outb(tmp_path / "a.outb", {"Load": ("kN", VALUES)}, file_id=1)
    channel = files.read_channel(path)
    assert np.array([channel.time, channel.values]) == pytest.approx(weio_columns(path))


def test_one_unreadable_channel_spares_the_others(tmp_path):
    path = write_outb(tmp_path / "a.outb", {"Bad": ("kN", VALUES), "Load": ("kN", VALUES)})
    data = bytearray(path.read_bytes())
    data[26:30] = struct.pack("<f", np.nan)
    path.write_bytes(data)
    assert files.read_channel(path, "Load").values == pytest.approx(VALUES, abs=1e-3)
    with pytest.raises(ValueError, match="Bad cannot be decoded: its scale is nan"):
        files.read_channel(path, "Bad")


def test_a_loggers_marker_for_a_gap_is_no_wind_speed(tmp_path):
    rows = '"2024-01-01 00:00:00",5\n"2024-01-01 00:10:00",-7999\n"2024-01-01 00:20:00",6\n'
    (tmp_path / "m.dat").write_text(
        f'"TOA5","site"\n"TIMESTAMP","WS"\n"TS","m/s"\n"","Avg"\n{rows}'
    )
    with pytest.raises(ValueError, match="line 6: -7999 marks a missing value"):
        files.read_channel(tmp_path / "m.dat")
    assert files.read_channel(tmp_path / "m.dat", skip_gaps=True).values.tolist() == [5, 6]


# What is left of these is of use, and a logger's file is often copied while it is written.
READ_WHEN_CUT = ("csv", "toa5", "windographer", "labview", "nrg", "tdms")


@pytest.mark.parametrize("form", SAMPLES)
@pytest.mark.parametrize("cut", [3, 7])
def test_a_file_that_is_cut_off_is_refused_or_gives_a_warning(tmp_path, form, cut):
    path, name = SAMPLES[form](tmp_path)
    data = path if "flex" in form else file_parts(path)[-1]
    data.write_bytes(data.read_bytes()[:-cut])
    try:
        channel = files.read_channel(path, name)
    except files.FileError:
        assert form not in READ_WHEN_CUT
    else:
        # Of an xls file only the padding is lost.
        assert form in READ_WHEN_CUT or channel.values.tolist() == VALUES.tolist()
        assert "cut" in doubts(channel) or channel.values.tolist() == VALUES.tolist()
        assert channel.values[:11].tolist() == VALUES[:11].tolist()


@pytest.mark.parametrize(
    ("form", "old", "new"),
    [
        ("outb 2", struct.pack("<ii", 2, VALUES.size), struct.pack("<ii", 2, 2**31 - 1)),
        ("outb 2", struct.pack("<ii", 2, VALUES.size), struct.pack("<ii", 2**31 - 1, 2**31 - 1)),
        ("outb 2", struct.pack("<i", 4) + b"test", struct.pack("<i", 2**31 - 1) + b"test"),
        ("hawc2 binary", b" 12 ", b" 99999999999 "),
        ("hawc2 text", b" 12 ", b" 99999999999 "),
        ("bladed binary", b"\t12\n", b"\t99999999999\n"),
        ("bladed binary", b"DIMENS\t2\t2", b"DIMENS\t2\t99999999999"),
        ("npy", b"(12, 2), }         ", b"(99999999999, 2), }"),
    ],
)
def test_an_absurd_header_is_refused_without_a_large_allocation(tmp_path, form, old, new):
    path, name = SAMPLES[form](tmp_path)
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new, 1))
    tracemalloc.start()
    with pytest.raises(files.FileError):
        files.read_channel(path, name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6


@pytest.mark.parametrize("form", SAMPLES)
@settings(max_examples=by_tier(40, 400))
@given(
    st.booleans(),
    st.lists(
        st.tuples(st.floats(0, 1), st.binary(max_size=4), st.integers(0, 4)), min_size=1, max_size=4
    ),
)
def test_a_garbled_file_gives_finite_numbers_or_a_message(tmp_path, form, header, edits):
    path, name = SAMPLES[form](tmp_path)
    part = file_parts(path)[0 if header else -1]
    data = bytearray(part.read_bytes())
    for place, new, length in edits:
        start = int(place * len(data))
        data[start : start + length] = new
    part.write_bytes(data)
    try:
        channel = files.read_channel(path, name)
    except files.FileError as error:
        assert path.parent.name in str(error)
    else:
        assert np.isfinite(channel.values).all()


def test_folders_and_patterns_give_each_run_once(tmp_path):
    for form in ("hawc2 binary", "bladed binary", "outb 2", "csv"):
        SAMPLES[form](tmp_path)
    shutil.copy(tmp_path / "run.csv", tmp_path / "run.out")
    assert [p.name for p in find_runs([tmp_path]).paths] == ["run.%01", "run.outb", "run.sel"]
    assert [p.name for p in find_runs([tmp_path / "*.dat", tmp_path / "run.sel"]).paths] == [
        "run.sel"
    ]
    with pytest.raises(ValueError, match="no load file matches"):
        find_runs([tmp_path / "*.xyz"])


def test_a_pattern_gives_each_run_once_and_a_folder_keeps_a_data_file_without_header(tmp_path):
    for name in ("a.out", "a.outb", "b.out", "c.%01", "c.%102", "c.$01"):
        (tmp_path / name).touch()
    assert [p.name for p in find_runs([tmp_path / "*"]).paths] == ["a.outb", "b.out", "c.%01"]
    (folder := tmp_path / "hawc2").mkdir()
    SAMPLES["hawc2 text"](folder)
    (folder / "lost.dat").touch()
    assert [p.name for p in find_runs([folder]).paths] == ["lost.dat", "run.sel"]


def test_a_bladed_run_joins_its_groups(tmp_path):
    path, name = SAMPLES["bladed binary"](tmp_path)
    header = (
        f"ACCESS\tD\nFORMAT\tR*8\nDIMENS\t1\t{VALUES.size}\nVARIAB\tWind\nVARUNIT\tL/T\n"
        "AXISLAB\t'Time'\nAXIUNIT\tT\nMIN\t0\nSTEP\t0.5\n"
    )
    (tmp_path / "run.%14").write_text(header)
    (tmp_path / "run.$14").write_bytes((VALUES + 10).tobytes())
    (tmp_path / "run.%20").write_text("damaged")
    wind, load = open_loads(path).read(["Wind", name])
    assert (wind.unit, (wind.values - load.values).tolist()) == ("m/s", [10] * VALUES.size)
    with pytest.raises(ValueError, match=r"no channel.*run\.%20"):
        files.read_channel(path, "Pitch")
    (tmp_path / "run.%14").write_text(header.replace("0.5", "0.25"))
    with pytest.raises(ValueError, match="times are not those"):
        open_loads(path).read(["Wind", name])


def test_coarsely_packed_times_leave_no_gaps(tmp_path):
    path = write_outb(tmp_path / "a.outb", {"M": ("", np.arange(2001.0))}, 1, step=0.0011)
    channel = files.read_channel(path, "M")
    assert (channel.duration, channel.notes) == (pytest.approx(2.2), ())


def test_a_last_scale_factor_without_a_line_end_must_be_whole(tmp_path):
    path, name = SAMPLES["hawc2 binary"](tmp_path)
    text = path.read_text().replace("0.5\n0.25\n", "  5.00000E-01\n  2.50000E-01")
    path.write_text(text)
    assert files.read_channel(path, name).values.tolist() == VALUES.tolist()
    path.write_text(text[:-1])
    with pytest.raises(ValueError, match="scale factor of channel 2"):
        files.read_channel(path, name)


def test_a_logger_file_without_its_last_line_end_is_suspect(tmp_path):
    text = "TOA5,site\nRECORD,Speed\nRN,m/s\n,Avg\n1,7.25\n2,7.5\n3,1"
    (tmp_path / "a.dat").write_text(text)
    assert "may be cut off" in files.read_channel(tmp_path / "a.dat", "Speed").notes[0]


@pytest.mark.parametrize(
    ("heading", "row", "found"),
    [
        ("Stress,Cycles,Comment,Runout", "9,1e4,,1", {"stress": 0, "cycles": 1, "outcome": 3}),
        (
            "Stress concentration,R,Stress,N",
            "2.5,0.1,9,1e4",
            {"ratio": 1, "stress": 2, "cycles": 3},
        ),
        (
            "Stress ratio,Stress,Cycles to fracture",
            "0.1,9,1e4",
            {"ratio": 0, "stress": 1, "cycles": 2},
        ),
    ],
)
def test_the_columns_of_coupon_tests(tmp_path, heading, row, found):
    (tmp_path / "a.csv").write_text(f"{heading}\n{row}\n{row}\n")
    assert open_coupons(tmp_path / "a.csv").columns == found


def test_bladed_values_are_in_the_order_that_dnv_describes(tmp_path):
    """Bladed Knowledge Base, "Converting ASCII outputs to binary": with DIMENS 2 3 4 the series
    changes fastest, then the first axis, then the second. Here a value's digits are its indices."""
    (tmp_path / "table.%01").write_text(
        "ACCESS    D\nFORM    F\nRECL    8\nFORMAT    R*8\nCONFIG    ''\nDIMENS    2    3    4\n"
        "VARIAB    'Pull' 'Tilt'\nVARUNIT    F A\n"
        "AXISLAB    'X'\nAXIUNIT    L\nAXIMETH    3\nAXIVAL    -2.0 0.0 2.0\n"
        "AXISLAB    'Z'\nAXIUNIT    L\nAXIMETH    3\nAXIVAL    -3.0 -1.0 1.0 3.0\nNVARS    0\n"
    )
    values = [100 * z + 10 * x + s for z in range(4) for x in range(3) for s in range(2)]
    (tmp_path / "table.$01").write_bytes(struct.pack("<24d", *values))
    channel = files.read_channel(tmp_path / "table.%01", "Tilt at 2 m")
    assert channel.values.tolist() == [21, 121, 221, 321]
    assert (channel.unit, channel.duration) == ("rad", None)
    assert "not over time" in channel.notes[0]
