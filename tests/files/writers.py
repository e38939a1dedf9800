"""Writes small load files in each format, from its documented layout."""

import gzip
import struct
import zipfile
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl

VALUES = np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2, 0.5, 7, -6.25])
STEP = 0.5
TIME = STEP * np.arange(VALUES.size)


def write_outb(path, channels, file_id=2, step=STEP):
    """`channels` maps a name to its unit and its values."""
    table = np.column_stack([values for _, values in channels.values()])
    rows, length = len(table), 12 if file_id == 4 else 10
    scale = np.float32(60_000 / np.maximum(np.ptp(table, axis=0), 1))
    offset = np.float32(-30_000 - scale * table.min(axis=0))
    data = struct.pack("<h", file_id) + struct.pack("<h", length) * (file_id == 4)
    data += struct.pack(
        "<iidd", len(channels), rows, *((1000.0, -500.0) if file_id == 1 else (0.0, step))
    )
    data += (scale.tobytes() + offset.tobytes()) * (file_id != 3) + struct.pack("<i", 4) + b"test"
    labels = ["Time", *channels, "(s)", *(f"({unit})" for unit, _ in channels.values())]
    data += "".join(label.ljust(length) for label in labels).encode("latin-1")
    data += np.rint(1000 * step * np.arange(rows) - 500).astype("<i4").tobytes() * (file_id == 1)
    path.write_bytes(
        data + (table if file_id == 3 else np.rint(table * scale + offset).astype("<i2")).tobytes()
    )
    return path


def _outb(file_id, folder):
    return write_outb(
        folder / "run.outb", {"Other": ("m", TIME), "Load": ("kN", VALUES)}, file_id
    ), "Load"


def _fortran(rows):
    return "".join("".join(f"{value:14.5E}" for value in row) + "\n" for row in rows)


def _out(folder):
    head = "\nPredictions of a test\n\nTime\tLoad\n(s)\t(kN·m)\n"
    (folder / "run.out").write_bytes(
        (head + _fortran(zip(TIME, VALUES, strict=True))).encode("latin-1")
    )
    return folder / "run.out", "Load"


def _hawc2(binary, folder):
    table, factors = np.array([TIME + STEP, VALUES]), np.array([0.5, 0.25])
    lines = [""] * 8 + [
        f" {VALUES.size} 2 {STEP * VALUES.size} {'BINARY' if binary else 'ASCII'}",
        "",
        "",
        "",
    ]
    lines += [
        f"{n:6}      {name:31}{unit:11}{name}"
        for n, name, unit in ((1, "Time", "s"), (2, "Mx coo: a", "kNm"))
    ]
    lines += ["____", "Scale factors:", *map(str, factors)] * binary
    (folder / "run.sel").write_text("\n".join(lines) + "\n")
    (folder / "run.dat").write_bytes(
        (table / factors[:, None]).astype("<i2").tobytes() if binary else _fortran(table.T).encode()
    )
    return folder / "run.sel", "Mx coo: a"


def _bladed(binary, folder):
    table = np.zeros((VALUES.size, 2, 2))
    table[:, 1, 0] = VALUES
    (folder / "run.%01").write_text(
        f"FILE\tstale.$01\nACCESS\t{'D' if binary else 'S'}\nFORMAT\tR*8\n"
        f"NDIMENS\t3\nDIMENS\t2\t2\t{VALUES.size}\n"
        "VARIAB\t'Tower Mx'\n Fz\nVARUNIT\tFL F\nAXISLAB\t'Node'\nAXIMETH\t1\nAXITICK\t'Top' "
        "'Base'\n"
        f"AXISLAB\t'Time'\nAXIUNIT\tT\nAXIMETH\t2\nMIN \t0\nSTEP\t{STEP}\n"
    )
    (folder / "run.$01").write_bytes(
        table.tobytes() if binary else _fortran(table.reshape(-1, 2)).encode()
    )
    return folder / "run.%01", "Tower Mx at Base"


def _npy(folder):
    np.save(folder / "run.npy", np.column_stack([TIME, VALUES]))
    return folder / "run.npy", None


def _csv(folder):
    np.savetxt(
        folder / "run.csv",
        np.column_stack([TIME, VALUES]),
        "%g",
        ",",
        header="Time,Load",
        comments="",
    )
    return folder / "run.csv", "Load"


def _xlsx(folder):
    book = openpyxl.Workbook()
    for row in [("Time", "Load"), *zip(TIME, VALUES, strict=True)]:
        book.active.append(row)
    book.save(folder / "run.xlsx")
    return folder / "run.xlsx", "Load"


def write_hdf5(path, blocks, names=("Other", "Load"), units=("m", "kN")):
    """Each block is a dict of its data sets, and of `time_start` and `time_step`."""
    import h5py

    with h5py.File(path, "w") as file:
        file.attrs.update(type="General time series data format", no_blocks=len(blocks))
        file["attribute_names"], file["attribute_units"] = (
            np.array(names, "S"),
            np.array(units, "S"),
        )
        for number, block in enumerate(blocks):
            group = file.create_group(f"block{number:04}")
            for key, value in block.items():
                (group.attrs if key.startswith("time_") else group)[key] = value
    return path


def _hdf5(folder):
    stored = np.column_stack([TIME, (VALUES + 10) * 4]).astype(np.uint16)
    block = {"data": stored, "gains": [1, 0.25], "offsets": [0, -10], "time_step": STEP}
    return write_hdf5(folder / "run.hdf5", [block]), "Load"


def write_tdms(path, *channels):
    """Each channel is its group, its name, its values and its properties."""
    import nptdms

    with nptdms.TdmsWriter(str(path)) as writer:
        writer.write_segment([nptdms.ChannelObject(*channel) for channel in channels])
    return path


def _tdms(folder):
    properties = {"wf_increment": STEP, "wf_start_offset": 0.0, "unit_string": "kN"}
    return write_tdms(folder / "run.tdms", ("Blade", "Load", VALUES, properties)), "Load"


def _mat(options, folder):
    from scipy.io import savemat

    savemat(folder / "run.mat", {"t": TIME, "Load": VALUES}, **options)
    return folder / "run.mat", "Load"


def _mat_hdf5(folder):
    import h5py

    with h5py.File(folder / "run.mat", "w", userblock_size=512) as file:
        for name, values in (("time", TIME), ("blade/Load", VALUES)):
            file.create_dataset(name, data=values[None]).attrs["MATLAB_class"] = np.bytes_("double")
    with (folder / "run.mat").open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    return folder / "run.mat", "Load"


def _parquet(folder):
    import pyarrow as pa
    from pyarrow import parquet

    stamps = np.datetime64("2024-03-01", "ms") + (1000 * TIME).astype("m8[ms]")
    parquet.write_table(pa.table({"stamp": stamps, "Load": VALUES}), folder / "run.parquet")
    return folder / "run.parquet", "Load"


def _flex(version, folder):
    table = np.column_stack([TIME * 2, VALUES * 4]).astype("<i2")
    head = bytes(76) + struct.pack("<5i4f", 2, 1, 2, 0, version, 0, STEP, 0.5, 0.25)
    (folder / "run.int").write_bytes(head + (table.T if version == 3 else table).tobytes())
    sensors = ["  1 1.0 0.0 1.0 0.0 m Other    A length", "  2 1.0 0.0 1.0 0.0 kN Load     A force"]
    (folder / "sensor").write_text("\n".join(["Sensors", "No", *sensors, ""]))
    return folder / "run.int", "Load"


def write_xls(path, rows, formats=("General", "General")):
    import xlwt

    book, styles = xlwt.Workbook(), [xlwt.easyxf(num_format_str=own) for own in formats]
    sheet = book.add_sheet("Data")
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            sheet.write(i, j, value, styles[j])
    book.save(str(path))
    return path


def _xls(folder):
    return write_xls(
        folder / "run.xls", [("Time", "Load"), *zip(TIME, VALUES, strict=True)]
    ), "Load"


def ods_row(*cells, kind="float", more=""):
    texts = (
        f'<table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>'
        if isinstance(cell, str)
        else (
            f'<table:table-cell office:value-type="{kind if j else "float"}" '
            f'office:value="{cell}"/>'
        )
        for j, cell in enumerate(cells)
    )
    return f"<table:table-row{more}>{''.join(texts)}</table:table-row>"


def write_ods(path, rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Data">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return path


def _ods(folder):
    rows = [ods_row("Time", "Load"), *map(ods_row, TIME, VALUES)]
    return write_ods(folder / "run.ods", rows), "Load"


def _text(name, head, row, folder):
    rows = (row.format(second=time, value=value) for time, value in zip(TIME, VALUES, strict=True))
    (folder / name).write_text("\n".join([*head, *rows, ""]))
    return folder / name, "Load"


_STAMP = "2024-03-01 12:00:{second:06.3f}"
LABVIEW_HEAD = [
    *(
        "LabVIEW Measurement\t",
        "Separator\tTab",
        "Decimal_Separator\t.",
        "***End_of_Header***\t",
        "\t",
    ),
    *("Channels\t1\t", "Samples\t12\t", "Y_Unit_Label\tkN\t", "X_Dimension\tTime\t", "X0\t0\t"),
    *(f"Delta_X\t{STEP}\t", "***End_of_Header***\t\t", "X_Value\tLoad\tComment"),
]
_LOGGERS = {
    "toa5": (
        "run.dat",
        ['"TOA5","64291","CR1000X"', '"TIMESTAMP","Load"', '"TS","kN"', '"","Smp"'],
        f'"{_STAMP}",{{value:.4f}}',
    ),
    "windographer": (
        "run.txt",
        ["Created by Windographer 4", "Elevation = 0 m", "", "Date/Time\tLoad [kN]"],
        f"{_STAMP}\t{{value:.4f}}",
    ),
    "labview": ("run.lvm", LABVIEW_HEAD, "\t{value:.6f}"),
}


def _nrg(folder):
    head = ["NRG Export Service", "Elevation:\t123", "Data", "Timestamp\tCh2_Analog_4.00m_S_Avg_kN"]
    return _text("run.txt", head, f"{_STAMP}\t{{value:.6f}}", folder)[0], "#2"


def _gzip(write, folder):
    path, name = write(folder)
    for part in list(folder.glob("run.*")):
        if part.suffix != ".gz":
            Path(f"{part}.gz").write_bytes(gzip.compress(part.read_bytes(), mtime=0))
            part.unlink()
    return Path(f"{path}.gz"), name


def _zip(write, folder):
    (inner := folder / "inner").mkdir(exist_ok=True)
    name = write(inner)[1]
    with zipfile.ZipFile(folder / "run.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for part in sorted(inner.iterdir()):
            archive.writestr(zipfile.ZipInfo(f"results/{part.name}"), part.read_bytes())
    return folder / "run.zip", name


SAMPLES = {
    **{f"outb {number}": partial(_outb, number) for number in (1, 2, 3, 4)},
    **{f"hawc2 {form}": partial(_hawc2, form == "binary") for form in ("text", "binary")},
    **{f"bladed {form}": partial(_bladed, form == "binary") for form in ("text", "binary")},
    "out": _out,
    "npy": _npy,
    "csv": _csv,
    "xlsx": _xlsx,
    "xls": _xls,
    "ods": _ods,
    "hdf5": _hdf5,
    "tdms": _tdms,
    "mat 4": partial(_mat, {"format": "4"}),
    "mat 5": partial(_mat, {}),
    "mat 7": partial(_mat, {"do_compression": True}),
    "mat 7.3": _mat_hdf5,
    "parquet": _parquet,
    **{f"flex {version}": partial(_flex, version) for version in (0, 3)},
    **{name: partial(_text, *form) for name, form in _LOGGERS.items()},
    "nrg": _nrg,
    "csv in gzip": partial(_gzip, _csv),
    "out in zip": partial(_zip, _out),
    "hawc2 in gzip": partial(_gzip, partial(_hawc2, False)),
    "bladed in zip": partial(_zip, partial(_bladed, False)),
}


def write_xlsx(path, sheets, number_format="General"):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in sheet["B"]:
            cell.number_format = number_format
    book.save(path)
    return path
