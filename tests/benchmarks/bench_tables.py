"""Long CSV files, beside numpy.loadtxt and pandas.read_csv."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from life2_tui import files
from tests.benchmarks.timing import best_times, in_new_process, verdict

ROWS = 1_000_000


def loads(rows):
    return np.random.default_rng(1).normal(100, 20, (rows, 4))


def numeric_file(path, with_nan=False):
    table = np.column_stack([np.arange(ROWS) / 100, loads(ROWS)])
    if with_nan:
        table[ROWS // 2, 3] = np.nan
    np.savetxt(path, table, fmt="%.4f", delimiter=",", header="Time,A,B,C,D", comments="")
    return path


def stamped_file(path, rows):
    """With one channel, which leaves the least room for memory."""
    stamps = np.datetime64("2024-03-01T00:00:00") + np.arange(rows).astype("timedelta64[s]")
    pairs = zip(stamps.astype(str), loads(rows)[:, 0], strict=True)
    path.write_text("Timestamp,C\n" + "".join(f"{stamp},{load:.4f}\n" for stamp, load in pairs))
    return path


def numbers(folder):
    clean, with_nan = numeric_file(folder / "clean.csv"), numeric_file(folder / "nan.csv", True)
    mine, gapped, peer = best_times(
        partial(files.read_channel, clean, "C"),
        partial(files.read_channel, with_nan, "C", skip_gaps=True),
        partial(np.loadtxt, clean, delimiter=",", skiprows=1, usecols=3),
    )
    times = f"{mine:.2f} against {peer:.2f} s"
    yield verdict(
        f"a column of a million rows: {mine / peer:.2f} × numpy.loadtxt ({times}); limit 1.5",
        mine <= 1.5 * peer,
    )
    yield verdict(f"with one NaN: {gapped / mine:.2f} × that time; limit 1.5", gapped <= 1.5 * mine)


def stamps(folder):
    long = stamped_file(folder / "long.csv", ROWS)
    short = stamped_file(folder / "short.csv", ROWS // 10)
    theirs = partial(pd.read_csv, long, parse_dates=["Timestamp"])
    channel, frame = files.read_channel(long, "C"), theirs()
    assert np.allclose(channel.values, frame["C"], rtol=1e-12)
    assert channel.duration == ROWS - 1
    mine, tenth, peer = best_times(
        partial(files.read_channel, long, "C"), partial(files.read_channel, short, "C"), theirs
    )
    times = f"{mine:.2f} against {peer:.2f} s"
    yield verdict(
        f"a million rows with ISO stamps: {mine / peer:.2f} × pandas.read_csv ({times}); limit 3",
        mine <= 3 * peer,
    )
    yield verdict(f"ten times the rows: {mine / tenth:.1f} × the time; limit 13", mine < 13 * tenth)
    setup = "from life2_tui import files"
    idle = in_new_process(setup, "pass")[1]
    peak = in_new_process(setup, f"files.read_channel({str(long)!r}, 'C')")[1]
    used, size = peak - idle, long.stat().st_size / 2**20
    yield verdict(
        f"memory above the {idle:.0f} MB of the imports: {used / size:.1f} × the file's size "
        f"({used:.0f} against {size:.0f} MB); limit 3",
        used < 3 * size,
    )


def run():
    with tempfile.TemporaryDirectory() as name:
        yield from numbers(Path(name))
        yield from stamps(Path(name))
