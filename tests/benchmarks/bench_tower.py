"""A tower of 20 tubes of 36 points on real ten-minute runs, beside a script with pyLife."""

import itertools
import tempfile
import threading
import time
from functools import partial
from pathlib import Path
from subprocess import DEVNULL
from unittest import mock

import numpy as np
import psutil

from life2_tui.analysis import vary
from life2_tui.analysis.count import one_file
from life2_tui.files.checksums import _checksum
from tests.benchmarks.bench_counting import RUNS
from tests.benchmarks.bench_files import WELD, afresh, agrees, analysis_of, copies, with_pylife
from tests.benchmarks.timing import best_times, one_core, verdict, without_runs

SECTIONS = [(6 - level / 10, 0.025 - level / 2000) for level in range(20)]
PARTS = [
    WELD
    | {
        "name": f"Weld {number}",
        "tube": WELD["tube"] | {"diameter": f"{diameter:.9g} m", "wall": f"{wall:.9g} m"},
    }
    for number, (diameter, wall) in enumerate(SECTIONS, 1)
]
WINDS = np.linspace(6, 10, 30).round(3).tolist()


def command(path, workspace, *options):
    """`life2 run` as a user starts it. Gives the most memory of all its processes, in MB."""
    arguments = ["life2", "--workspace", str(workspace), "run", str(path), *options]
    process, peaks = psutil.Popen(arguments, stdout=DEVNULL, stderr=DEVNULL), [0]

    def watch():
        while True:
            try:
                family = [process, *process.children()]
                peaks.append(sum(member.memory_info().rss for member in family))
            except psutil.Error:
                return
            time.sleep(0.1)

    threading.Thread(target=watch, daemon=True).start()
    assert process.wait() == 0
    return max(peaks) / 2**20


def by_command(path):
    with tempfile.TemporaryDirectory() as workspace:
        return command(path, workspace)


def whole(analysis, path, paths):
    assert agrees(afresh(analysis), with_pylife(paths[:3], SECTIONS))

    def on_one_core(work):
        with one_core():
            work()

    contenders = partial(afresh, analysis), partial(with_pylife, paths, SECTIONS)
    held = [partial(on_one_core, work) for work in contenders]
    mine, peer, both = best_times(*held, partial(by_command, path), rounds=3)
    text = f"{peer / mine:.2f} × a script with pyLife ({mine:.1f} against {peer:.1f} s)"
    yield verdict(f"200 files on one core: {text}; target 2.25", peer >= 2.25 * mine)
    text = f"{peer / both:.2f} × that script ({both:.1f} s, with Python's start)"
    yield verdict(f"life2 run on all cores: {text}; target 3 on two", peer >= 3 * both)


def lives(results):
    return [[part.years for part in result.parts.values()] for result in results]


def changes(analysis, path, workspace):
    analysis.run(workspace=workspace)
    walls = (f"{wall / 100:g} mm" for wall in itertools.count(2001))

    def one_wall():
        _checksum.cache_clear()
        edited = analysis.edited({("part", 7, "tube", "wall"): next(walls)})
        assert edited.run(workspace=workspace).parts["Weld 8"].verdict

    with mock.patch.object(one_file, "_count_part", wraps=one_file._count_part) as counting:
        one_wall()
    names = {call.args[0].name for call in counting.call_args_list}
    one, every = best_times(one_wall, partial(afresh, analysis), rounds=3)
    text = f"one wall changed: {names} is counted, in {one:.2f} s or {one / every:.0%} of a run"
    yield verdict(f"{text}; target under 25%", names == {"Weld 8"} and one < every / 4)

    analysis.run(workspace=workspace)
    thirty, cached = best_times(
        lambda: lives(vary(analysis, "wind.mean", WINDS, workspace=workspace).results.values()),
        lambda: lives([analysis.run(workspace=workspace)]),
    )
    text = f"{thirty:.3f} s, or {thirty / cached:.2f} cached runs of {cached:.3f} s"
    yield verdict(f"30 mean winds in Python: {text}; target under 2", thirty < 2 * cached)
    option = f"--vary=wind.mean={','.join(map(str, WINDS))}"
    run = partial(command, path, workspace)
    thirty, cached = best_times(partial(run, option), run, rounds=5)
    text = f"{thirty:.2f} s, or {thirty / cached:.2f} cached runs of {cached:.2f} s"
    yield verdict(f"the same by command: {text}; target under 2", thirty < 2 * cached)


def large(folder):
    copies(folder / "2000", 2000)
    analysis_of(folder / "2000", parts=PARTS).save(path := folder / "2000.toml")
    start, memory = time.perf_counter(), by_command(path)
    text = f"{time.perf_counter() - start:.0f} s, and {memory:.0f} MB in all its processes"
    yield verdict(f"life2 run on 2,000 files: {text}; target 300 MB", memory < 300)


def run():
    if not all(path.exists() for path in RUNS):
        yield without_runs()
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths, path = copies(folder / "200", 200), folder / "tower.toml"
        analysis = analysis_of(folder / "200", parts=PARTS)
        analysis.save(path)
        yield from whole(analysis, path, paths)
        yield from changes(analysis, path, folder / "workspace")
        yield from large(folder)
