"""Names by which a file can be found again from another machine."""

import os
from pathlib import Path

from life2_tui import examples

EXAMPLES = Path(examples.__file__).resolve().parent


def within(path: Path, folder: Path) -> Path:
    """`path` from `folder` if it lies inside, and else as it is."""
    return path.relative_to(folder) if path.is_relative_to(folder) else path


def way_to(path: Path, folder: Path) -> str:
    """The way from `folder` to `path`, which may lead upward, with / between its steps."""
    path, folder = path.resolve(), folder.resolve()
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another Windows drive
        return path.as_posix()


def portable_name(path: Path, folder: Path) -> str:
    """A shipped file by its name, any other by its way from `folder`."""
    path, folder = path.resolve(), folder.resolve()
    if path.parent == EXAMPLES and not (folder / path.name).exists():
        return path.name
    return way_to(path, folder)
