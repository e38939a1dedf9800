"""A commented analysis to start from, filled in from the load files."""

import json
from collections.abc import Sequence
from contextlib import ExitStack
from itertools import filterfalse
from pathlib import Path

from life2_tui.analysis.browsing.known_channels import likely_loads, likely_wind, tower_base
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.runner import Analysis, Runner
from life2_tui.base.errors import InputError
from life2_tui.base.writing import write_atomically
from life2_tui.files.loads import first_readable
from life2_tui.files.names import EXAMPLES
from life2_tui.files.options import ReadOptions
from life2_tui.files.runs import find_runs
from life2_tui.files.text import FilePath

EXAMPLE = EXAMPLES / "turbine" / "turbine.toml"

_TEXT = """\
# Run this with: life2 run {name}
# Paths start in the folder of this file. Check every value: some are only the usual ones.
format = 1
title = {title}
design_life = 20  # years

[wind]
class = "II"  # of IEC 61400-1. Or mean = 8.5 and shape = 2
channel = {wind}  # sorts the files into wind bins
@WINDS@
[operation]
cut_in = 3  # m/s
cut_out = 25
availability = 1.0

[counting]
# start = 60  # seconds; leaves out the start-up of a simulation
{reading}
[[case]]
name = "Production"
files = {files}

# Further cases each have files of their own, and one of these weights.
# [[case]]
# name = "Idling"
# files = "idling/*.outb"
# state = "parked"  # or hours_per_year = 50, or events_per_year = 1000

# For the years used and the years left, add the wind that the turbine has had.
# [history]
# files = "scada.csv"  # dated ten-minute records
# channel = "WindSpeed"
# running = "Power"  # above 0 while the turbine produces

# Equivalent loads. The slope is 3 to 5 for welded steel, and about 10 for glass fibre.
{loads}
# For a life in years, remove the # of a part and give its true sizes.
# [[part]]
# name = "Base weld"
# material = "dnv-d-air"
# tube = {{ diameter = "6 m", wall = "30 mm", moments = {moments}{axial} }}
# scf = 1.0

# [[part]]
# name = "Blade root"
# material = {{ slope = 10, stress = 120, cycles = 2e6, measure = "range", unit = "MPa" }}
# stress = {{ {load} = 0.012 }}  # MPa for each {unit}
"""


def _value(value: object) -> str:
    """JSON's strings, numbers and lists are TOML's too."""
    return json.dumps(value, ensure_ascii=False)


def _winds(result: AnalysisResult) -> str:
    winds = result.runs.winds.tolist()
    edges = ", ".join(f"{edge:g}" for edge in result.year.usage.edges)
    return (
        f"# The {len(winds):,} file(s) have mean winds of {min(winds):.3g} to {max(winds):.3g} "
        f"m/s.\n# Without edges, the bins follow the files.\n# edges = [{edges}]\n"
    )


def _draft(path: Path, names: Sequence[str], wind: str | None, reading: ReadOptions) -> str:
    file = first_readable(find_runs(Path(name).expanduser() for name in names).paths, reading)
    if (wind := wind or likely_wind(file)) is None:
        raise InputError(
            f"{file.path}: no channel looks like the wind; name it with --wind-channel"
        )
    if not (loads := likely_loads(file, wind)):
        raise InputError(f"{file.path}: it has no channel besides the wind")
    tower, last = tower_base(file), list(loads)[-1]
    options = "".join(f"{key} = {_value(value)}\n" for key, value in reading.keywords.items())
    return _TEXT.format(
        name=_value(path.name).strip('"'),
        title=_value(path.stem),
        wind=_value(wind),
        reading=f"\n[reading]\n{options}" if options else "",
        files=_value(names if len(names) > 1 else names[0]),
        loads="\n".join(
            f"[[load]]\nchannel = {_value(channel)}  # "
            f"{_value(file.find(channel).unit or 'no unit')[1:-1]}\nslopes = [{slope:g}]\n"
            for channel, slope in loads.items()
        ),
        moments=_value(tower[:2] or ["Mx", "My"]),
        axial=f", axial = {_value(tower[2])}" if tower[2:] else "",
        load=_value(last),
        unit=_value(file.find(last).unit or "unit of the channel")[1:-1],
    )


def starter(
    runner: Runner, path: Path, names: Sequence[str], wind: str | None, reading: ReadOptions
) -> tuple[Analysis, AnalysisResult]:
    """An analysis of the files `names`, to be saved at `path`, and its first result.

    Parameters
    ----------
    runner : counts the files, to find their winds.
    path : gives the title.
    names : files, folders or patterns from the working folder.
    wind : the wind channel, or None for the likely one.
    reading : for all the files.
    """
    text = _draft(path, names, wind, reading)
    result = runner.run(Analysis.from_text(text.replace("@WINDS@", "", 1)))
    return Analysis.from_text(text.replace("@WINDS@", _winds(result), 1)), result


def copy_example(path: FilePath) -> Path:
    """Write the example analysis, as `life2 new --example` does.

    Its made-up runs and records go into a folder `example-runs` beside it. No file that has other
    contents is replaced.

    Parameters
    ----------
    path : the TOML file to write.

    Returns
    -------
    That path.
    """
    path = Path(path)
    shipped = sorted((EXAMPLE.parent / "example-runs").rglob("*.*"))
    sources = {path.parent / file.relative_to(EXAMPLE.parent): file for file in shipped}
    with ExitStack() as undo:  # half an example would be in the way of the next try
        for target, source in {path: EXAMPLE, **sources}.items():
            for folder in filterfalse(Path.exists, reversed(target.parents)):
                folder.mkdir()
                undo.callback(folder.rmdir)
            if not target.exists():
                write_atomically(target, source.read_bytes())
                undo.callback(target.unlink)
            elif target.read_bytes() != source.read_bytes():
                raise InputError(f"{target} exists with other contents, and is left as it is")
        undo.pop_all()
    return path
