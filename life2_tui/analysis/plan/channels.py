"""The channels that an analysis names: what they are in its files, and in which units."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from life2_tui.analysis.plan.cases import CaseFiles
from life2_tui.analysis.signals.signals import Channels, numbered_channels
from life2_tui.analysis.spec.keys import Key, KeyFault, at_key
from life2_tui.analysis.spec.model import Specification
from life2_tui.base.errors import InputError, passing_over_bad_input
from life2_tui.base.units import require_speed, unit_factor
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.loads import open_file
from life2_tui.files.options import ReadOptions
from life2_tui.files.text import FileError
from life2_tui.workspace.cache import Cache, digest_of

HUB_WINDS = ("Wind1VelX", "WindVxi")  # of OpenFAST and of FAST 7


def _look_up(
    path: Path, names: Sequence[str], reading: ReadOptions, cache: Cache | None
) -> dict[str, ChannelInfo | str]:
    """For each name its channel in a file, or why there is none."""
    digest = digest_of(ascii((names, reading)))
    place = cache.place(path.absolute(), digest, ".channels") if cache else None
    if cache and (kept := cache.read(place)):
        return {name: i if isinstance(i, str) else ChannelInfo(*i) for name, i in kept[0].items()}
    file, infos = open_file(path, reading), dict[str, ChannelInfo | str]()
    for name in names:
        try:
            infos[name] = file.find(name)
        except FileError as error:
            infos[name] = error.cause
    if cache and all(isinstance(infos[name], ChannelInfo) for name in set(names) - set(HUB_WINDS)):
        cache.write(place, infos)
    return infos


def _survey(
    spec: Specification, cases: CaseFiles, wanted: Mapping[str, Key], cache: Cache | None
) -> dict[str, ChannelInfo]:
    """The first file that has all `wanted` channels says what they are."""
    fault, names = None, [*wanted, *(() if spec.wind.channel else HUB_WINDS)]
    for path, role in sorted(cases.files.items(), key=lambda pair: not pair[1].by_wind):
        infos = None
        with passing_over_bad_input():
            infos = _look_up(spec.folder / path, names, cases.choices[role.case].reading, cache)
        if infos is None:
            continue
        if not (lacking := [name for name in wanted if isinstance(infos[name], str)]):
            return {name: info for name, info in infos.items() if isinstance(info, ChannelInfo)}
        fault = fault or KeyFault(wanted[lacking[0]], f"{path}: {infos[lacking[0]]}")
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
    cache: Cache | None,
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
    infos = _survey(spec, cases, {**used, **dict.fromkeys(wind if by_wind else (), key)}, cache)
    if not infos:
        return None
    wind = wind or tuple(name for name in HUB_WINDS if name in infos)[:1]
    if by_wind and not wind:
        raise KeyFault(key, "this key is needed, to sort the files by their mean wind")
    units = {name: infos[name].unit if name in infos else "" for name in (*used, *wind)}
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
    return Channels(tuple(used), wind, units, tuple(declared), numbered_channels(infos))
