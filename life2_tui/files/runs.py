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
_OTHERS = "|".join([*(own.suffix for own in FORMATS), r"\.(xls|ods|lvm|gz|zip)"])


def _in_folder(folder: Path) -> FoundRuns:
    present = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    simulated, tables, others = (
        [path for path in present if re.fullmatch(kind, path.suffix.lower())]
        for kind in (_SIMULATED, _TABLES, _OTHERS)
    )
    others = [path for path in others if path not in {*simulated, *tables}]
    # Among HAWC2 results, a data file that has lost its header is to be reported.
    if simulated and all(path.suffix.lower() == ".sel" for path in simulated):
        simulated += [path for path in present if path.suffix.lower() == ".dat"]
    if (
        not simulated
        and len(tables) < len(others)
        and all(path.suffix.lower() == ".txt" for path in tables)
    ):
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
    found: dict[Path, Path] = {}
    caveats: Caveats = ()
    for given in map(Path, patterns):
        pattern = folder / given
        if os.path.isdir(pattern):  # noqa: PTH112
            paths, said = _in_folder(pattern)
            caveats += said
        elif os.path.lexists(pattern) or not glob.has_magic(str(given)):
            paths = [pattern]
        else:
            matches = glob.iglob(str(given), root_dir=folder, recursive=True)  # noqa: PTH207
            paths = [path for match in matches if not (path := folder / match).is_dir()]
        if not paths:
            raise FileError(pattern, "no load file matches it")
        for path in sorted(map(leading, paths)):
            if (run := run_of(path)) not in found or path.suffix == ".outb":
                found[run] = path
        if len(found) > MAX_FILES:
            raise FileError(pattern, f"a campaign has at most {MAX_FILES:,} files")
    paths, said = _without_module_outputs(found)
    return FoundRuns(paths, caveats + said)


def find_load_files(patterns: Iterable[FilePath]) -> list[Path]:
    """The files that the names, folders and glob patterns of `patterns` stand for, one a run.

    A plain name is kept even if there is no such file, so that it is reported with the others.
    The output of an OpenFAST module, such as run.MD.out, is left out where its run is found too.
    """
    return find_runs(patterns).paths
