"""Names by which a file can be found again from another machine."""

import os
from pathlib import Path

from life2_tui import examples

EXAMPLES = Path(examples.__file__).resolve().parent


def portable_name(path: Path, folder: Path) -> str:
    """A shipped file by its name, any other by its way from `folder`."""
    path, folder = path.resolve(), folder.resolve()
    if path.parent == EXAMPLES and not (folder / path.name).exists():
        return path.name
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another Windows drive
        return path.as_posix()
