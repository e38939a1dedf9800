"""Finding the files of a campaign, one for each run."""

import glob
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.files.loads import FORMATS, leading
from life2_tui.files.text import FileError, FilePath

MAX_FILES = 100_000

# A folder stands for its files of the first of these kinds that it has.
_SIMULATED, _TABLES = r"\.(outb?|sel|%\d+)", r"\.(csv|tsv|txt|dat|xlsx|npy)"
_OTHERS = "|".join([*(format.suffix for format in FORMATS), r"\.(xls|ods|lvm|gz|zip)"])
# OpenFAST's modules write these beside the output of the run.
_MODULE_OUTPUT = re.compile(
    r"(.+)\.(AA|AD|ADsk|BD\d*|ED|ExtPtfm|FEAM|HD|IceD|IfW|MAP|MD|Orca|SD|SEA|SeaSt|SED|SrvD|UA)"
    r"(\.\w+)*\.out"
)


class FoundRuns(NamedTuple):
    """One path for each run, and notes on the files that were set aside."""

    paths: list[Path]
    caveats: Caveats


def _with_suffix(paths: list[Path], pattern: str) -> list[Path]:
    return [path for path in paths if re.fullmatch(pattern, path.suffix.lower())]


def _subfolders(top: Path) -> Iterator[Path]:
    """With `top`. A link is followed, unless it leads above `top` or to a folder that was seen."""
    seen = set(Path(os.path.realpath(top)).parents)
    for name, below, _ in os.walk(top, followlinks=True):
        is_new = Path(name).resolve() not in seen
        below[:] = sorted(inner for inner in below if is_new and not inner.startswith("."))
        if is_new:
            seen.add(Path(name).resolve())
            yield Path(name)


def matching(pattern: Path, folder: Path = Path()) -> list[Path]:
    """As `glob` finds them, but its own ** goes round a loop of links without end."""
    if "**" not in pattern.parts:
        return [folder / name for name in glob.iglob(str(pattern), root_dir=folder)]  # noqa: PTH207
    cut = pattern.parts.index("**")
    tops = matching(Path(*pattern.parts[:cut]), folder) if cut else [folder]
    rest = Path(*pattern.parts[cut + 1 :] or ["*"])
    folders = chain.from_iterable(map(_subfolders, tops))
    return [path for inner in folders for path in matching(rest, inner)]


def _without_dead_links(paths: list[Path]) -> FoundRuns:
    dead = [path for path in paths if path.is_symlink() and not path.exists()]
    texts = (f"{path} is a link that leads to no file, and was passed over." for path in dead)
    caveats = tuple(Caveat.warning(text, "dead link") for text in texts)
    return FoundRuns(sorted(set(paths) - set(dead)), caveats)


def _in_folder(folder: Path) -> FoundRuns:
    visible = [path for path in folder.iterdir() if not path.name.startswith((".", "~$"))]
    present, caveats = _without_dead_links(visible)
    simulated, tables = _with_suffix(present, _SIMULATED), _with_suffix(present, _TABLES)
    others = sorted(set(_with_suffix(present, _OTHERS)) - {*simulated, *tables})
    # Among HAWC2 results, a data file that has lost its header is to be reported.
    if simulated and all(path.suffix.lower() == ".sel" for path in simulated):
        simulated += [path for path in present if path.suffix.lower() == ".dat"]
    only_text = all(path.suffix.lower() == ".txt" for path in tables)
    if not simulated and only_text and len(tables) < len(others):
        tables, others = others, tables  # such text files are notes or logs
    taken = simulated or tables
    runs = {run_of(leading(path)) for path in taken} if others else set()
    if left := [path for path in others if run_of(leading(path)) not in runs]:
        text = (
            f"{len(left):,} file(s) in {folder} are of another kind and were not taken, such as "
            f"{left[0].name}. A pattern such as *{left[0].suffix} names them."
        )
        caveats += (Caveat.warning(text, "other kind"),)
    return FoundRuns(taken, caveats)


def run_of(path: Path) -> Path:
    """The same for all groups of a Bladed run, and for OpenFAST's text and binary of one run."""
    real = os.path.realpath(path)  # `resolve` raises for a link to itself
    return Path(re.sub(r"(\.%)\d+$|(\.out)b$", r"\1\2", real.removesuffix(".gz")))


def _without_module_outputs(runs: dict[Path, Path]) -> FoundRuns:
    paths, notes = [], []
    for run, path in runs.items():
        module = _MODULE_OUTPUT.fullmatch(run.name)
        if module and (main := runs.get(run.with_name(f"{module[1]}.out"))):
            text = f"{path} is the output of a module of the run {main.name}, and was set aside."
            notes.append(Caveat.note(text, "module output"))
        else:
            paths.append(path)
    return FoundRuns(paths, tuple(notes))


def find_runs(patterns: Iterable[FilePath], folder: Path = Path()) -> FoundRuns:
    """The files that names, folders and glob patterns stand for from `folder`, one for each run.

    A plain name is kept even if there is no such file, so that it is reported with the others.
    """
    runs: dict[Path, Path] = {}
    caveats: Caveats = ()
    for given in map(Path, patterns):
        pattern = folder / given
        if os.path.isdir(pattern):  # noqa: PTH112
            paths, set_aside = _in_folder(pattern)
        elif os.path.lexists(pattern) or not glob.has_magic(str(given)):
            paths, set_aside = [pattern], ()
        else:
            matches = [path for path in matching(given, folder) if not path.is_dir()]
            paths, set_aside = _without_dead_links(matches)
        caveats += set_aside
        if not paths:
            raise FileError(pattern, "no load file matches it")
        for path in sorted(map(leading, paths)):
            run = run_of(path)
            if run not in runs or path.suffix == ".outb":
                runs[run] = path
        if len(runs) > MAX_FILES:
            raise FileError(pattern, f"a campaign has at most {MAX_FILES:,} files")
    paths, set_aside = _without_module_outputs(runs)
    return FoundRuns(paths, caveats + set_aside)
