"""Finding the files of a campaign, one for each run."""

import glob
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from life2_tui.engine.caveats import Caveat, Caveats
from life2_tui.files.loads import leading
from life2_tui.files.text import FileError, FilePath

MAX_FILES = 100_000
# What a folder stands for: the files of the first of these kinds that it has.
_IN_A_FOLDER = (r"\.(outb?|sel|%\d+)", r"\.(csv|tsv|txt|dat|xlsx|npy)")

# OpenFAST's modules write these beside the output of the run.
_MODULE_OUTPUT = re.compile(
    r"(.+)\.(AA|AD|ADsk|BD\d*|ED|ExtPtfm|FEAM|HD|IceD|IfW|MAP|MD|Orca|SD|SEA|SeaSt|SED|SrvD|UA)"
    r"(\.\w+)*\.out"
)


def _in_folder(folder: Path) -> list[Path]:
    present = [path for path in folder.iterdir() if not path.name.startswith((".", "~$"))]
    for kind in _IN_A_FOLDER:
        if found := [path for path in present if re.fullmatch(kind, path.suffix.lower())]:
            # Among HAWC2 results, a data file that has lost its header is to be reported.
            if all(path.suffix.lower() == ".sel" for path in found):
                found += [path for path in present if path.suffix.lower() == ".dat"]
            return found
    return []


def run_of(path: Path) -> Path:
    """The same for all groups of a Bladed run, and for OpenFAST's text and binary of one run."""
    real = path.resolve()
    return real.with_name(re.sub(r"(\.%)\d+$|(\.out)b$", r"\1\2", real.name))


class FoundRuns(NamedTuple):
    """One path for each run, and notes on the files that were set aside."""

    paths: list[Path]
    caveats: Caveats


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


def find_runs(patterns: Iterable[FilePath]) -> FoundRuns:
    """`find_load_files`, with its notes."""
    found: dict[Path, Path] = {}
    for pattern in map(Path, patterns):
        if os.path.isdir(pattern):  # noqa: PTH112
            paths = _in_folder(pattern)
        elif os.path.lexists(pattern) or not glob.has_magic(str(pattern)):
            paths = [pattern]
        else:
            matches = map(Path, glob.iglob(str(pattern), recursive=True))  # noqa: PTH207
            paths = [path for path in matches if not path.is_dir()]
        if not paths:
            raise FileError(pattern, "no load file matches it")
        for path in sorted(map(leading, paths)):
            if (run := run_of(path)) not in found or path.suffix == ".outb":
                found[run] = path
        if len(found) > MAX_FILES:
            raise FileError(pattern, f"a campaign has at most {MAX_FILES:,} files")
    return _without_module_outputs(found)


def find_load_files(patterns: Iterable[FilePath]) -> list[Path]:
    """The files that the names, folders and glob patterns of `patterns` stand for, one a run.

    A plain name is kept even if there is no such file, so that it is reported with the others.
    The output of an OpenFAST module, such as run.MD.out, is left out where its run is found too.
    """
    return find_runs(patterns).paths
