"""Small load files whose damage is known in closed form, and analyses of them."""

import json

import numpy as np

from life2_tui import engine
from life2_tui.analysis import Analysis
from tests.support import in_process

YEAR = 31_557_600
P = engine.Rayleigh(8.5).probability
CUBIC = {"slope": 3, "stress": 1, "cycles": 1e15, "measure": "range", "unit": "MPa"}
POINT = {"name": "P", "material": CUBIC, "stress": {"M": 1}}
TUBE = {"diameter": "2 m", "wall": "20 mm", "moments": ["M", "N"], "axial": "F"}


def write(path, wind, size, mean=0, seconds=200, unit="kN-m", deviation=0):
    """One cycle of M with this range every two seconds. N has half of it, and F a tenth.

    The wind has that standard `deviation`, and the rotor turns at 12 rpm.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    time = np.arange(seconds + 1)
    swing = size * (time % 2 - 0.5)
    gusts = np.sin(2 * np.pi * time / time.size) * np.sqrt(2) * deviation
    table = np.column_stack(
        [time, wind + gusts, mean + swing, swing / 2, swing / 10 - 50, 0 * time + 12]
    )
    heading = f"Time (s),Wind (m/s),M ({unit}),N ({unit}),F (kN),Rotor (rpm)"
    np.savetxt(path, table, "%.10g", ",", header=heading, comments="")
    return path.name


def write_records(path, wind, start="2021-01-01", minutes=10, **columns):
    """A history. NaN leaves a cell empty."""
    times = np.datetime64(start, "m") + minutes * np.arange(len(wind))
    columns = {"Wind (m/s)": wind, **columns}
    cells = (np.broadcast_to(own, times.shape).astype(str).tolist() for own in columns.values())
    rows = map(",".join, zip(times.astype(str).tolist(), *cells, strict=True))
    path.write_text("\n".join([",".join(["Time", *columns]), *rows, ""]).replace("nan", ""))


def cubic(share, size, years=20):
    """The damage on CUBIC of such a file that stands for a share of the time."""
    return years * share * YEAR / 2 * size**3 / 1e15


def analysis(folder, *cases, wind=None, **keys):
    site = {"mean": 8.5, "channel": "Wind", "edges": [3, 10, 25], **(wind or {})}
    parts = {} if "loads" in keys else {"parts": [POINT]}
    return Analysis(wind=site, cases=cases, folder=folder, **parts | keys)


def run(folder, *cases, **keys):
    return analysis(folder, *cases, **keys).run(workspace=folder / "life2-workspace")


def part(folder, *cases, **keys):
    (only,) = run(folder, *cases, **keys).parts.values()
    return only


def topics(result, level=None):
    return [caveat.topic for caveat in result.caveats if level in (None, caveat.level)]


def printed(folder, *arguments):
    done = in_process(*arguments, "--json", cwd=folder)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
