"""Sheets: choosing one, percentages, and sizes that must never be unpacked."""

import gzip
import os
import struct
import zipfile
import zlib
from datetime import datetime, timedelta

import pytest

from life2_tui import files
from tests.files.writers import ods_row, write_hdf5, write_ods, write_xls, write_xlsx
from tests.support import TABLES, command, doubts

STRAINS = [0.001, -0.002, 0.07]


def test_t12_a_cover_is_passed_over_and_a_sheet_can_be_chosen(tmp_path):
    channel = files.read_channel(TABLES / "cover.xlsx")
    assert (channel.values.size, channel.duration, '"Data"' in channel.notes[0]) == (600, 599, True)
    path = write_xlsx(tmp_path / "a.xlsx", {"Flap": [[1], [2]], "Edge x": [[3], [4]]})
    assert '--sheet "Edge x"' in doubts(files.read_channel(path))
    for sheet in ("edge X", 2):
        channel = files.read_channel(path, sheet=sheet)
        assert (channel.values.tolist(), channel.caveats) == ([3, 4], ())
    with pytest.raises(files.FileError, match='no sheet "3", but Flap, Edge x'):
        files.read_channel(path, sheet=3)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize(
    ("heading", "expected"), [("Strain (%)", [0.1, -0.2, 7]), ("Share", STRAINS)]
)
def test_t13_percentages_are_as_shown_under_a_heading_in_percent(tmp_path, kind, heading, expected):
    path, rows = tmp_path / f"a.{kind}", [("Time (s)", heading), *enumerate(STRAINS)]
    if kind == "xlsx":
        write_xlsx(path, {"Data": rows}, "0.00%")
    elif kind == "xls":
        write_xls(path, rows, ("General", "0.00%"))
    else:
        write_ods(path, [ods_row(*row, kind="percentage") for row in rows])
    assert files.read_channel(path).values.tolist() == expected


def test_t13_the_sample_and_a_percent_sign_that_is_only_a_label(tmp_path):
    assert files.read_channel(TABLES / "pct.xlsx").values.max() == 0.5
    path = write_xlsx(
        tmp_path / "a.xlsx", {"A": [("t", "Strain (%)"), *enumerate(STRAINS)]}, '0.0"%"'
    )
    assert files.read_channel(path).values.tolist() == STRAINS


def test_dates_of_an_xls_workbook(tmp_path):
    rows = [(datetime(2024, 1, 1) + timedelta(minutes=10 * i), i % 2 + 0.5) for i in range(4)]
    path = write_xls(tmp_path / "a.xls", [("When", "Load"), *rows], ("yyyy-mm-dd hh:mm", "General"))
    assert files.read_channel(path).time.tolist() == [0, 600, 1200, 1800]


def _gzip_bomb(path):
    path.write_bytes(gzip.compress(b"1\n" * 2**23) * 70)


def _zip_bomb(names):
    def write(path):
        """Its directory says that a member has 2 GiB."""
        with zipfile.ZipFile(path, "w") as archive:
            for name in names:
                archive.writestr(name, "1\n")
        data = bytearray(path.read_bytes())
        struct.pack_into("<I", data, data.rindex(b"PK\1\2") + 24, 2**31)
        path.write_bytes(data)

    return write


def _repeated_rows(path):
    write_ods(path, [ods_row(*range(60), more=' table:number-rows-repeated="1000000"')])


def _write_mat(path, *packed):
    head = b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"
    path.write_bytes(head + b"".join(struct.pack("<II", 15, len(own)) + own for own in packed))


def _packed_variable(path):
    _write_mat(path, zlib.compress(struct.pack("<II", 14, 2**31) + bytes(1000)))


def _packed_variables(path):
    """Each has 600 MiB, so only their sum is past the limit."""
    packer = zlib.compressobj(1)
    pieces = [struct.pack("<II", 14, 600 * 2**20), *[bytes(2**20)] * 600]
    packed = b"".join(map(packer.compress, pieces)) + packer.flush()
    _write_mat(path, packed, packed)


def _unwritten_samples(path):
    import h5py

    with h5py.File(write_hdf5(path, [{}]), "a") as file:
        file["block0000"].create_dataset("data", (10**10, 2), "f8", chunks=(1000, 2))


def under_a_memory_cap(path):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (2**29, 2**29))

    return command("count", path, cwd=path.parent, preexec_fn=cap)


posix = pytest.mark.skipif(os.name != "posix", reason="it sets a limit of POSIX")


@posix
@pytest.mark.parametrize(
    ("name", "write", "limit"),
    [
        ("a.csv.gz", _gzip_bomb, "1,024 MiB"),
        ("a.zip", _zip_bomb(["a.csv"]), "1,024 MiB"),
        ("a.xlsx", _zip_bomb(["xl/workbook.xml", "xl/worksheets/sheet1.xml"]), "1,024 MiB"),
        ("a.ods", _repeated_rows, "reaches to row 1,000,000"),
        ("a.mat", _packed_variable, "1,024 MiB"),
        ("two.mat", _packed_variables, "1,024 MiB"),
        ("a.hdf5", _unwritten_samples, "200,000,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_unpacks_past_the_limits_is_refused_under_a_memory_cap(tmp_path, name, write, limit):
    write(tmp_path / name)
    done = under_a_memory_cap(tmp_path / name)
    assert (done.returncode, limit in done.stderr) == (1, True), done.stderr


@posix
def test_t14_a_far_cell_costs_no_memory():
    done = under_a_memory_cap(TABLES / "far2.xlsx")
    assert "samples            9\n" in done.stdout
    assert 'line 1048576 was set aside as a footer: "note"' in done.stderr


def test_an_xlsb_workbook_is_sized_before_it_is_opened(tmp_path):
    """Its records are a row's header and a cell with a number, as in [MS-XLSB]."""
    row, cell = b"\0\4" + struct.pack("<I", 10**6), b"\5\x10" + struct.pack("<IId", 16_000, 0, 1.5)
    with zipfile.ZipFile(path := tmp_path / "a.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
        archive.writestr("xl/worksheets/sheet1.bin", row + cell)
    with pytest.raises(files.FileError, match="50,000,000 cells"):
        files.open_loads(path)
