"""The channels that an analysis names: what they are in its files, and in which units."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis.plan.cases import CaseFiles
from life2_tui.analysis.spec.keys import Key, KeyFault, at_key
from life2_tui.analysis.spec.model import Specification
from life2_tui.base.errors import InputError, passing_over_bad_input
from life2_tui.base.units import require_speed, unit_factor
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.loads import open_file
from life2_tui.files.options import ReadOptions
from life2_tui.files.text import FileError
from life2_tui.jobs.count_cache import CountCache, digest_of
from life2_tui.jobs.file_counts import numbered_channels

HUB_WINDS = ("Wind1VelX", "WindVxi")  # of OpenFAST and of FAST 7


class Channels(NamedTuple):
    """The fields of a `Counting` that say what is read."""

    channels: tuple[str, ...]
    wind: tuple[str, ...]
    units: dict[str, str]
    declared: tuple[str, ...]
    numbered: dict[str, str]


def _look_up(
    path: Path, names: Sequence[str], reading: ReadOptions, cache: CountCache | None
) -> dict[str, ChannelInfo | str]:
    """For each name its channel in a file, or why there is none."""
    digest = digest_of(ascii((names, reading)))
    place = cache.place(path.absolute(), digest, ".channels") if cache else None
    if cache and (kept := cache.read(place)):
        return {n: own if isinstance(own, str) else ChannelInfo(*own) for n, own in kept[0].items()}
    file, found = open_file(path, reading), dict[str, ChannelInfo | str]()
    for name in names:
        try:
            found[name] = file.find(name)
        except FileError as error:
            found[name] = error.cause
    if cache and all(isinstance(found[name], ChannelInfo) for name in set(names) - set(HUB_WINDS)):
        cache.write(place, found)
    return found


def _survey(
    spec: Specification, cases: CaseFiles, wanted: Mapping[str, Key], cache: CountCache | None
) -> dict[str, ChannelInfo]:
    """The first file that has all `wanted` channels says what they are."""
    fault, names = None, [*wanted, *(() if spec.wind.channel else HUB_WINDS)]
    for path, role in sorted(cases.files.items(), key=lambda pair: not pair[1].by_wind):
        found = None
        with passing_over_bad_input():
            found = _look_up(spec.folder / path, names, cases.choices[role.case].reading, cache)
        if found is None:
            continue
        if not (lacking := [name for name in wanted if isinstance(found[name], str)]):
            return {name: own for name, own in found.items() if isinstance(own, ChannelInfo)}
        fault = fault or KeyFault(wanted[lacking[0]], f"{path}: {found[lacking[0]]}")
    if fault:
        raise fault
    return {}


def _declared(spec: Specification, units: Mapping[str, str]) -> dict[str, str]:
    """The table [units], by the names that the rest of the analysis uses."""
    declared: dict[str, str] = {}
    for key, unit in spec.units.items():
        with at_key("units", key):
            if not (names := [name for name in units if name.casefold() == key.casefold()]):
                raise InputError("no load or part uses this channel")
            unit_factor(units[names[0]], unit)
        declared |= dict.fromkeys(names, unit)
    return declared


def find_channels(
    spec: Specification,
    cases: CaseFiles,
    used: Mapping[str, Key],
    wind_unit: str,
    cache: CountCache | None,
) -> Channels | None:
    """Check the channels against the files. None if no file can be opened.

    Parameters
    ----------
    spec, cases : the analysis and its files.
    used : the channels of the loads and the parts, each with the key that first names it.
    wind_unit : that of the wind distribution.
    cache : spares opening a file that has been looked at.
    """
    wind, key = spec.wind.channel or (), ("wind", "channel")
    by_wind = any(role.by_wind for role in cases.files.values())
    found = _survey(spec, cases, {**used, **dict.fromkeys(wind if by_wind else (), key)}, cache)
    if not found:
        return None
    wind = wind or tuple(name for name in HUB_WINDS if name in found)[:1]
    if by_wind and not wind:
        raise KeyFault(key, "this key is needed, to sort the files by their mean wind")
    units = {name: found[name].unit if name in found else "" for name in (*used, *wind)}
    declared = _declared(spec, units)
    units |= declared
    for name in wind:
        with at_key(*key):
            require_speed(name, units[name], wind_unit or units[wind[0]])
        if name in declared and unit_factor(declared[name], wind_unit) != 1:
            raise KeyFault(
                ("units", name), f"give the wind's unit as unit in [wind]: {units[name]}"
            )
        units[name] = wind_unit or units[wind[0]]
    return Channels(tuple(used), wind, units, tuple(declared), numbered_channels(found))
