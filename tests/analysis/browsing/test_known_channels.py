"""The names are those of the shared samples, and of HAWC2's and Bladed's usual outputs."""

from pathlib import Path

import pytest

from life2_tui.analysis.browsing.known_channels import likely_loads, likely_wind, tower_base
from life2_tui.files import open_loads
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.load_file import LoadFile
from tests.support import shared


def file_of(*channels):
    return LoadFile(Path("run"), [ChannelInfo(n, *own) for n, own in enumerate(channels, 1)])


def hawc2(load, body, node):
    kind, unit = ("Moment", "kNm") if load[0] == "M" else ("Force ", "kN")
    return f"{load} coo: {body}", unit, f"{kind}{load} Mbdy:{body} nodenr: {node} coo: {body} note"


def test_openfast():
    file = open_loads(shared("data/openfast/Test1.outb"))
    assert likely_wind(file) == "WindVxi"
    assert tower_base(file) == ["TwrBsMxt", "TwrBsMyt", "TwrBsFzt"]
    expected = {"TwrBsMxt": 4, "TwrBsMyt": 4, "RootMxc1": 10, "RootMyc1": 10}
    assert likely_loads(file, "WindVxi") == expected


def test_hawc2_takes_the_first_node_and_the_wind_along_the_axis():
    wind = "Free wind speed {}, gl. coo, of gl. pos {}, 0.00,-119.00"
    file = file_of(
        ("WSP gl. coo.,Vx", "m/s", wind.format("Vx", "0.00")),
        ("WSP gl. coo.,Vy", "m/s", wind.format("Vy", "40.00")),
        ("WSP gl. coo.,Vy", "m/s", wind.format("Vy", "0.00")),
        *(hawc2(load, "tower", node) for node in (11, 1) for load in ("Mx", "My", "Fz")),
        *(hawc2(load, "blade1", 1) for load in ("Mx", "My")),
    )
    assert likely_wind(file) == "WSP gl. coo.,Vy#3"
    assert tower_base(file) == ["Mx coo: tower#7", "My coo: tower#8", "Fz coo: tower#9"]
    assert likely_loads(file, None)["Mx coo: blade1"] == 10


@pytest.mark.parametrize(
    ("names", "places", "expected"),
    [
        ("MXT MYT MZT FZT", ["80 m", "-20 m"], ["MXT", "MYT", "FZT"]),
        ("Mx My Mz Fx Fz", ["Mbr 2 End 1", "Mbr 1 End 1"], ["Tower My", "Tower Mz", "Tower Fx"]),
    ],
)
def test_bladed_towers(names, places, expected):
    lead = "Tower " if "Mbr" in places[0] else ""
    channels = [(f"{lead}{name} at {place}", "N·m") for place in places for name in names.split()]
    file = file_of(("Wind direction", "rad"), ("Hub wind speed magnitude", "m/s"), *channels)
    base = places[0] if lead else places[1]
    assert tower_base(file) == [f"{name} at {base}" for name in expected]
    assert likely_wind(file) == "Hub wind speed magnitude"


def test_the_shared_bladed_sample_has_a_blade_root_and_no_wind():
    file = open_loads(shared("data/bladed/Bladed_out_binary.%41"))
    assert (likely_wind(file), tower_base(file)) == (None, [])
    assert likely_loads(file, None) == {f"Blade 1 M{own} (Root axes) at 0 m": 10 for own in "xy"}
