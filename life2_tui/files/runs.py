"""Finding the files of a campaign, one for each run."""

import glob
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.files.loads import FORMATS, leading
from life2_tui.files.text import FileError, FilePath

MAX_FILES = 100_000


# OpenFAST's modules write these beside the output of the run.
_MODULE_OUTPUT = re.compile(
    r"(.+)\.(AA|AD|ADsk|BD\d*|ED|ExtPtfm|FEAM|HD|IceD|IfW|MAP|MD|Orca|SD|SEA|SeaSt|SED|SrvD|UA)"
    r"(\.\w+)*\.out"
)


class FoundRuns(NamedTuple):
    """One path for each run, and notes on the files that were set aside."""

    paths: list[Path]
    caveats: Caveats


# A folder stands for its files of the first of these kinds that it has.
_SIMULATED, _TABLES = r"\.(outb?|sel|%\d+)", r"\.(csv|tsv|txt|dat|xlsx|npy)"
_OTHERS = "|".join([*(format.suffix for format in FORMATS), r"\.(xls|ods|lvm|gz|zip)"])


def _with_suffix(paths: list[Path], pattern: str) -> list[Path]:
    return [path for path in paths if re.fullmatch(pattern, path.suffix.lower())]


def _in_folder(folder: Path) -> FoundRuns:
    present = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    simulated, tables = _with_suffix(present, _SIMULATED), _with_suffix(present, _TABLES)
    others = [path for path in _with_suffix(present, _OTHERS) if path not in {*simulated, *tables}]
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
        return FoundRuns(taken, (Caveat.warning(text, "other kind"),))
    return FoundRuns(taken, ())


def run_of(path: Path) -> Path:
    """The same for all groups of a Bladed run, and for OpenFAST's text and binary of one run."""
    real = path.resolve()
    return real.with_name(re.sub(r"(\.%)\d+$|(\.out)b$", r"\1\2", real.name.removesuffix(".gz")))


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
    """`find_load_files`, with its notes. Relative patterns start in `folder`."""
    runs: dict[Path, Path] = {}
    caveats: Caveats = ()
    for given in map(Path, patterns):
        pattern = folder / given
        if os.path.isdir(pattern):  # noqa: PTH112
            paths, set_aside = _in_folder(pattern)
            caveats += set_aside
        elif os.path.lexists(pattern) or not glob.has_magic(str(given)):
            paths = [pattern]
        else:
            matches = glob.iglob(str(given), root_dir=folder, recursive=True)  # noqa: PTH207
            paths = [folder / match for match in matches if not (folder / match).is_dir()]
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


def find_load_files(patterns: Iterable[FilePath]) -> list[Path]:
    """The files that the names, folders and glob patterns of `patterns` stand for, one a run.

    A plain name is kept even if there is no such file, so that it is reported with the others.
    The output of an OpenFAST module, such as run.MD.out, is left out where its run is found too.
    """
    return find_runs(patterns).paths
