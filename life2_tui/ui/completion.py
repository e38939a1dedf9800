"""Completing the name of a file."""

import os
from contextlib import suppress
from itertools import islice
from pathlib import Path

from life2_tui.files.names import EXAMPLES

_MOST_ENTRIES = 20_000
_EXAMPLE_SUFFIXES = (".ffq", ".rfq", ".azm", ".csv")


def path_candidates(typed: str, folder: Path, with_examples: bool) -> list[str]:
    """The names that begin with what is typed, in any letter case. A folder ends in a slash."""
    head, start = os.path.split(typed)
    names = set()
    with suppress(OSError, ValueError), os.scandir(folder / os.path.expanduser(head)) as entries:  # noqa: PTH111
        for entry in islice(entries, _MOST_ENTRIES):
            if start or not entry.name.startswith("."):
                names.add(f"{entry.name}/" if entry.is_dir() else entry.name)
    if with_examples and not head:
        names |= {path.name for path in EXAMPLES.iterdir() if path.suffix in _EXAMPLE_SUFFIXES}
    prefix = typed[: len(typed) - len(start)]
    exact = [name for name in names if name.startswith(start)]
    loose = [name for name in names if name.lower().startswith(start.lower())]
    return sorted(prefix + name for name in exact or loose)


def completed(typed: str, candidates: list[str]) -> str:
    common = os.path.commonprefix(candidates)  # noqa: RUF071 (letter by letter is what is wanted)
    return common if len(common) >= len(typed) else typed
