"""The channels that OpenFAST, HAWC2 and Bladed give to the wind, the tower base and the blade root.

All that is found here is a proposal, which the user is to see and confirm.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from life2_tui.analysis.plan.channels import HUB_WINDS
from life2_tui.base.units import is_speed, known_factor
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.load_file import LoadFile

STEEL_SLOPE, GLASS_FIBRE_SLOPE = 4, 10
_MOST_GUESSED = 4

# The better names come first. HAWC2's global y is the direction of the wind.
_WINDS = (
    "|".join(HUB_WINDS),
    r"hub wind speed magnitude",
    r".*free wind speed abs_vhor",
    r".*free wind speed vy, gl",
    r"wind|wsp|spd",
    r".*(wind|\bws\b)",
)
_POSITION = re.compile(r"gl\. pos\s*(-?[\d.]+),\s*(-?[\d.]+)")


class _Section(NamedTuple):
    """`pattern` finds the channels of one place by their `load`, which is one of `loads`.

    Those are its two bending moments and then its axial force. Of several `place`s the lowest
    station is taken, or else the first.
    """

    pattern: str
    loads: tuple[str, ...] = ("mx", "my", "fz")


_HAWC2 = r".*(?:moment|force) ?(?P<load>[mf][xyz]) mbdy:{} nodenr: ?1 coo: ?(?P<place>\S+).*"
_STATION = r" at (?P<place>-?[\d.]+) m"
_TOWER_BASE = (
    _Section(r"twrbs(?P<load>[mf][xyz])t(?P<place>)"),
    _Section(_HAWC2.format("tower")),
    _Section(rf"(?:tower )?(?P<load>[mf][xyz])t?{_STATION}"),
    # The x axis of a member of Bladed's support structure runs along it, so Mx is the torsion.
    _Section(r"tower (?P<load>[mf][xyz]) at (?P<place>mbr .*)", ("my", "mz", "fx")),
)
_BLADE_ROOT = (
    _Section(r"root(?P<load>m[xy])(?P<place>[bc])1"),
    _Section(_HAWC2.format("blade1")),
    _Section(r"blade root 1 (?P<load>m[xy])(?P<place>)"),
    _Section(rf"blade 1 (?P<load>m[xy]) \(root axes\){_STATION}"),
)


# OpenFAST's files do not describe their channels, so the most used ones are put into words here.
_MEANINGS = {
    r"RootM(y[bc]|Flp|OoP)\d": "blade root moment, flapwise or out of plane",
    r"RootM(x[bc]|Edg|IP)\d": "blade root moment, edgewise or in plane",
    r"RootMz[bc]\d": "blade root moment, pitching",
    r"RootF[xyz][bc]\d": "blade root force",
    r"TwrBsMyt": "tower base moment, fore-aft",
    r"TwrBsMxt": "tower base moment, side to side",
    r"TwrBsMzt": "tower base moment, torsion",
    r"TwrBsF[xyz]t": "tower base force",
    r"YawBr[MF][xyz][pn]": "yaw bearing, at the tower top",
    r"RotTorq": "rotor torque, in the main shaft",
    r"GenPwr": "generator power",
}


def meaning(channel: ChannelInfo) -> str:
    """What the file says of it, or else what its name is known to mean."""
    known = (text for name, text in _MEANINGS.items() if re.fullmatch(name, channel.name))
    return channel.description or next(known, "")


def _valid(file: LoadFile) -> list[ChannelInfo]:
    return [channel for channel in file.usual_channels() if channel.unit.upper() != "INVALID"]


def _off_axis(channel: ChannelInfo) -> float:
    """How far from the tower's axis HAWC2 has taken the wind."""
    match = _POSITION.search(channel.description)
    return abs(float(match[1])) + abs(float(match[2])) if match else 0.0


def likely_wind(file: LoadFile) -> str | None:
    """The channel that is most likely the wind at the hub."""
    channels = _valid(file)
    for pattern in _WINDS:
        named = (
            channel for channel in channels if re.match(pattern, channel.identity, re.IGNORECASE)
        )
        for channel in sorted(named, key=_off_axis):
            if is_speed(channel.unit) is not False:
                return file.unique_name(channel)
    return None


def likely_shaft_speed(file: LoadFile) -> str | None:
    """That of the rotor, by the names of OpenFAST, HAWC2 and Bladed."""
    for channel in _valid(file):
        if re.match(r"rot(or )?speed|omega", channel.identity.lower()):
            return file.unique_name(channel)
    return None


def _height(place: str) -> float:
    return float(place) if re.fullmatch(r"-?\d+(\.\d+)?", place) else 0.0


def _section(file: LoadFile, sections: Iterable[_Section]) -> list[str]:
    channels = _valid(file)
    for section in sections:
        places: dict[str, dict[str, ChannelInfo]] = {}
        for channel in channels:
            if match := re.fullmatch(section.pattern, channel.identity.lower()):
                places.setdefault(match["place"], {}).setdefault(match["load"], channel)
        for place in sorted(places, key=_height):
            loads = places[place]
            if loads.keys() >= set(section.loads[:2]):
                return [file.unique_name(loads[load]) for load in section.loads if load in loads]
    return []


def tower_base(file: LoadFile) -> list[str]:
    """Its two bending moments, and its axial force if the file has that. Or else nothing."""
    return _section(file, _TOWER_BASE)


def likely_loads(file: LoadFile, wind: str | None) -> dict[str, float]:
    """With a slope for each: the moments of the tower base and the blade root, or else a few."""
    known = dict.fromkeys(tower_base(file)[:2], float(STEEL_SLOPE))
    known |= dict.fromkeys(_section(file, _BLADE_ROOT)[:2], GLASS_FIBRE_SLOPE)
    if known:
        return known
    others = [channel for channel in _valid(file) if file.unique_name(channel) != wind]
    loads = []
    for unit in ("N·m", "Pa", "N"):
        loads += [other for other in others if other.unit and known_factor(other.unit, unit)]
    return dict.fromkeys(map(file.unique_name, (loads or others)[:_MOST_GUESSED]), STEEL_SLOPE)
