"""Twenty years of records on a tube of 36 points, beside scripts with pandas and pyLife."""

import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from life2_tui import engine
from life2_tui.analysis import Analysis
from life2_tui.analysis.browsing.starter import copy_example
from life2_tui.jobs.task import Control
from tests.benchmarks.bench_counting import RUNS, pylife
from tests.benchmarks.bench_files import WELD, analysis_of, copies
from tests.benchmarks.timing import remark, verdict, with_start, without_runs

RECORDS = 20 * 52_596
HISTORY = {"channel": "WindMean", "running": "Power"}
SETUP = """
import contextlib, io, pathlib
from life2_tui.cli import app
for kept in pathlib.Path({workspace!r}).glob("cache/*.joined"):
    kept.unlink()
"""
CALL = """
with contextlib.redirect_stdout(io.StringIO()):
    app(["--workspace", {workspace!r}, "run", {path!r}, "--json"], standalone_mode=False)
"""


def write_records(path):
    """Rayleigh winds that drift from one record to the next, with a gap in every hundredth day."""
    rng, memory = np.random.default_rng(1), 0.99
    drifts = lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.normal(size=(2, RECORDS)))
    wind = 6.8 * np.hypot(*drifts)
    table = pd.DataFrame(
        {
            "Time": pd.date_range("2005-01-01", periods=RECORDS, freq="10min"),
            "WindMean": wind.round(2),
            "WindStd": (0.12 * (0.75 * wind + 5.6)).round(2),
            "Power": ((wind > 3) & (wind < 25)) * 2000,
        }
    )
    table = table[np.arange(RECORDS) // 144 % 100 > 0]
    table.to_csv(path, index=False)
    (path.parent / "monthly").mkdir()
    for month, rows in table.groupby(table.Time.dt.to_period("M")):
        rows.to_csv(path.parent / f"monthly/{month}.csv", index=False)


def command(analysis, folder, rounds):
    """The best time of `life2 run` in a new process once the runs are counted, and its memory."""
    names = {"workspace": str(folder / "workspace"), "path": str(folder / "a.toml")}
    analysis.save(names["path"])
    one_day = analysis.edited({("history", "files"): str(folder / "day.csv")})
    one_day.run(workspace=names["workspace"])
    return min(with_start(SETUP.format(**names), CALL.format(**names)) for _ in range(rounds))


def with_pandas(path, rates):
    """The damage of the records alone. It checks nothing, fills no gap and hashes nothing."""
    table = pd.read_csv(path, parse_dates=["Time"])
    bins = pd.cut(table.WindMean[table.Power > 0], [3, 10, 15, 25], labels=False).dropna()
    return (np.bincount(bins.astype(int), minlength=3) @ rates).max()


def joining_with_pylife(path, residues):
    """The time of stringing and counting one point, without its damage."""
    bins = pd.cut(pd.read_csv(path).WindMean, [3, 10, 15, 25], labels=False).dropna()
    start = time.perf_counter()
    pylife(np.concatenate([residues[number] for number in bins.astype(int).tolist()]))
    return time.perf_counter() - start


def cancelling(analysis):
    """How long a cancel in the middle of joining takes, and how many reports came before it."""
    control, seen, asked = Control(), set(), []

    def watch():
        while "joining" not in control.progress.detail or control.progress.fraction < 0.1:
            seen.add(control.progress)
            time.sleep(0.001)
        asked.append(time.perf_counter())
        control.cancel.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        analysis.run(cache=False, control=control)
    except engine.Cancelled:
        return time.perf_counter() - asked[0], len(seen)
    return np.inf, len(seen)


def measured(name, analysis, folder):
    seconds, memory = command(analysis, folder, rounds=3)
    yield verdict(
        f"{name}: {seconds:.2f} s, {memory:.0f} MB; target 2 s", seconds < 2 and memory < 500
    )
    joined = analysis.edited({("history", "join_files"): True})
    seconds, memory = command(joined, folder, rounds=1)
    text = f"{name}, joined: {seconds:.1f} s, {memory:.0f} MB; target 60 s and 500 MB"
    yield verdict(text, seconds < 60 and memory < 500)


def real_runs(folder, history):
    copies(folder / "runs", 3)
    analysis = analysis_of(folder / "runs", parts=[WELD], history=history)
    yield from measured("three real runs", analysis, folder)
    monthly = analysis.edited({("history", "files"): str(folder / "monthly")})
    for which in ("the first time", "again"):
        seconds, memory = command(monthly, folder, rounds=1)
        text = f"the same in 240 monthly files, {which}: {seconds:.2f} s, {memory:.0f} MB"
        yield verdict(f"{text}; target 2 s", seconds < 2 and memory < 500)
    result = analysis.run(cache=False)
    start = time.perf_counter()
    damage = with_pandas(history["files"], result.count.parts[0].records["damage"])
    remark(f"a script with pandas, for the records alone: {time.perf_counter() - start:.2f} s")
    assert abs(damage / result.parts["Weld"].history.sources["records"] - 1) < 1e-6
    short = {("history", "join_files"): True, ("history", "files"): str(folder / "day.csv")}
    packed = analysis.edited(short).run(cache=False).count.parts[0].rest
    residues = [of_run[: np.isnan(of_run).argmax()] for of_run in packed]
    remark(
        f"36 × one point with pyLife: {36 * joining_with_pylife(history['files'], residues):.1f} s"
    )
    wait, reports = cancelling(analysis.edited({("history", "join_files"): True}))
    text = f"a cancel ends it in {wait:.2f} s, after {reports} reports in its first tenth"
    yield verdict(f"{text}; target 0.5 s", wait < 0.5 and reports > 10)


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_records(folder / "scada.csv")
        with (folder / "scada.csv").open() as stream:
            (folder / "day.csv").write_text("".join(next(stream) for _ in range(145)))
        copy_example(folder / "example.toml")
        changes = {("history", "files"): "scada.csv", ("part", 1): None}
        example = Analysis.from_file(folder / "example.toml").edited(changes)
        yield from measured("the example's 17 runs, with two loads", example, folder)
        if all(path.exists() for path in RUNS):
            yield from real_runs(folder, HISTORY | {"files": str(folder / "scada.csv")})
        else:
            yield without_runs()
