"""Campaigns and analyses of real ten-minute runs, beside pCrunch and a script with pyLife."""

import math
import os
import tempfile
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import pCrunch

from life2_tui.analysis import Analysis
from life2_tui.analysis.signals import signals
from life2_tui.files import open_loads
from life2_tui.files.checksums import _checksum
from tests.benchmarks.bench_counting import RUNS, pylife
from tests.benchmarks.timing import best_times, one_core, verdict, with_start, without_runs

CHANNELS = [f"Root{load}c{blade}" for load in ("Mx", "My", "Fx") for blade in (1, 2, 3)] + [
    "TwrBsMyt"
]
TOWER = ["TwrBsMxt", "TwrBsMyt", "TwrBsFzt"]
WELD = {
    "name": "Weld",
    "material": "dnv-d-air",
    "tube": {"diameter": "6 m", "wall": "25 mm", "moments": TOWER[:2], "axial": TOWER[2]},
}


def copies(folder, count):
    """Of three real ten-minute runs of 112 channels. Beyond 200 they are links, to spare disk."""
    folder.mkdir()
    for number in range(count):
        path = folder / f"run{number:04}.outb"
        if number < 200:
            path.write_bytes(RUNS[number % 3].read_bytes())
        else:
            os.link(folder / f"run{number % 200:04}.outb", path)
    return sorted(folder.iterdir())


def analysis_of(folder, **keys):
    wind = {"class": "II", "channel": "WindVxi", "edges": [3, 10, 15, 25]}
    return Analysis(wind=wind, cases=[{"files": folder}], **keys)


def afresh(analysis, processes=0):
    """With every file read and hashed, and its sums written to an empty cache."""
    _checksum.cache_clear()
    with tempfile.TemporaryDirectory() as workspace:
        result = analysis.run(workspace=workspace, processes=processes)
        assert result.caveats and all(part.verdict for part in result.parts.values())
        return result


def with_pcrunch(paths):
    """In its streaming mode, and on our channels alone: it takes the statistics of all it has."""
    crunch = pCrunch.Crunch(
        lean=True, fatigue_channels={name: pCrunch.FatigueParams(slope=10) for name in CHANNELS}
    )
    for path in paths:
        run = pCrunch.read(str(path))
        ours = {name: run[name] for name in ["Time", "WindVxi", *CHANNELS]}
        crunch.add_output(pCrunch.AeroelasticOutput(ours, name=path.name))
    return crunch.dels[CHANNELS[0]].iloc[0]


def with_pylife(paths, sections=((6, 0.025),)):
    """The damage by file, tube and point, from diameters and walls in metres, on curve D.

    It checks nothing and hashes nothing.
    """
    angles, damages = np.radians(np.arange(0, 360, 10)), np.empty((len(paths), len(sections), 36))
    by_tube = []
    for diameter, wall in sections:
        area = math.pi * wall * (diameter - wall)
        modulus = math.pi * (diameter**4 - (diameter - 2 * wall) ** 4) / (32 * diameter)
        factors = np.column_stack([np.sin(angles), -np.cos(angles), 0 * angles + modulus / area])
        by_tube.append(factors / (1000 * modulus))
    for number, path in enumerate(paths):
        loads = np.array([channel.values for channel in open_loads(path).read(TOWER)])
        for tube, factors in enumerate(by_tube):
            for point, stress in enumerate(factors @ loads):
                detector = pylife(stress)
                whole = np.abs(detector.recorder.values_from - detector.recorder.values_to)
                ranges = np.concatenate([whole, np.abs(np.diff(detector.residuals))])
                each = np.minimum(ranges**3 / 10**12.164, ranges**5 / 10**15.606)
                damage = each[: whole.size].sum() + each[whole.size :].sum() / 2
                damages[number, tube, point] = damage
    return damages


def agrees(result, damages):
    """Whether the first files have the `damages` that `with_pylife` has given."""
    ours = np.stack([sums.records["damage"] for sums in result.count.parts], axis=1)
    return np.allclose(ours[: len(damages)], damages, 1e-9, 0)


def campaign(folder, paths):
    analysis = analysis_of(folder, loads=[{"channel": name, "slopes": 10} for name in CHANNELS])
    first = afresh(analysis).loads[CHANNELS[0]].run_ranges(10)[0]
    assert abs(first / with_pcrunch(paths[:3]) - 1) < 0.05  # pCrunch bins its cycles
    mine, peer = best_times(partial(afresh, analysis), partial(with_pcrunch, paths), rounds=3)
    text = f"10 channels: {peer / mine:.1f} × pCrunch ({mine:.2f} against {peer:.1f} s); target 20"
    return verdict(f"200 files, {text}", peer >= 20 * mine)


def tube(folder, paths):
    analysis = analysis_of(folder, parts=[WELD])
    assert agrees(afresh(analysis), with_pylife(paths[:3]))
    mine, peer = best_times(partial(afresh, analysis), partial(with_pylife, paths))
    text = f"{peer / mine:.2f} × a script with pyLife ({mine:.2f} against {peer:.2f} s); target 1.3"
    return verdict(f"200 files, a tube of 36 points: {text}", peer >= 1.3 * mine)


def changes(folder, paths, workspace):
    analysis = analysis_of(folder, parts=[WELD], loads=[{"channel": "RootMyc1", "slopes": 10}])
    analysis.run(workspace=workspace)
    size = sum(path.stat().st_size for path in (workspace / "cache").iterdir()) / len(paths)
    yield verdict(f"the cache holds {size / 1000:.1f} kB a file; target under 5", size < 5000)
    windier = analysis.edited({("wind", "class"): "I", ("operation", "availability"): 0.9})
    with mock.patch.object(signals, "open_file", wraps=signals.open_file) as opening:
        (time,) = best_times(lambda: windier.run(workspace=workspace).parts["Weld"].verdict)
        text = f"another wind and availability: {time:.3f} s, {opening.call_count} files read"
        yield verdict(f"{text}; target 0.2 s", time < 0.2 and not opening.called)
        paths[-1].write_bytes(RUNS[0].read_bytes())
        windier.run(workspace=workspace)
        yield verdict(f"one file changed: {opening.call_count} read", opening.call_count == 1)


def large(folder):
    def timed(count, processes=0):
        path = folder / f"{count}.toml"
        analysis_of(folder / str(count), parts=[WELD]).save(path)
        setup = "import contextlib, io, tempfile\nfrom life2_tui.cli import app"
        call = (
            "with contextlib.redirect_stdout(io.StringIO()), tempfile.TemporaryDirectory() as w: "
            f"app(['--workspace', w, 'run', {str(path)!r}, '--json', '--processes={processes}'], "
            "standalone_mode=False)"
        )
        return with_start(setup, call)

    copies(folder / "2000", 2000)
    rounds = [(timed(200), timed(2000), timed(2000, 2)) for _ in range(3)]
    (short, small), (long, memory), (shared, _) = map(min, zip(*rounds, strict=True))
    text = f"life2 run on the tube: {short:.1f} s at 200 files, {long:.1f} s at 2,000"
    yield verdict(f"{text}; limit 11 × the time", long < 11 * short)
    yield verdict(f"its peak memory: {small:.0f} and {memory:.0f} MB; target 300", memory < 300)
    yield verdict(
        f"2,000 files with --processes 2: {shared:.1f} s; target a tenth less", shared < 0.9 * long
    )


def run():
    if not all(path.exists() for path in RUNS):
        yield without_runs()
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = copies(folder / "200", 200)
        with one_core():  # we take checksums on a second thread
            yield campaign(folder / "200", paths)
            yield tube(folder / "200", paths)
        yield from changes(folder / "200", paths, folder / "workspace")
        yield from large(folder)
