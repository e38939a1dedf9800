"""Names by which a file can be found again from another machine."""

import os
from pathlib import Path

from life2_tui import examples
from life2_tui.base.errors import InputError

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


def example_file(name: str) -> Path:
    """Find a data file that comes with the program.

    Parameters
    ----------
    name : "npsflp.ffq", "npsflp.rfq" or "npsedg.azm". They are the spectra and the azimuth average
        of the NPS turbine, in MPa and with a frequency step of 0.017578 Hz.

    Returns
    -------
    Its path.

    References
    ----------
    Sutherland and Linker, SAND93-1900, Appendices A to C.
    """
    if not (EXAMPLES / name).is_file():
        raise InputError(f'there is no example file "{name}"')
    return EXAMPLES / name
