"""A fault of an analysis is refused before any counting, with its key, its line and its cause."""

import pytest

from life2_tui.analysis import Analysis, Part, Site, Tube
from life2_tui.analysis.count import all_files
from life2_tui.engine import InputError
from tests.analysis.made_up import write

TEXT = '''format = 1
title = """Two
lines = of it"""

[wind]
class = "II"
channel = "Wind"

[[case]]
name = "A"
files = [
  "a.csv",
]

[[case]]
name = "B"
files = "b.csv"

[[load]]
channel = "M"
slopes = [4]

[[part]]
name = "Weld"
material = "dnv-d-air"
tube = { diameter = "2 m", wall = "20 mm", moments = ["M", "N"], axial = "F" }
'''
B, TUBE = 'files = "b.csv"', TEXT.splitlines()[-1]
# What is replaced by what, and the line, the key and the cause of the message.
FAULTS = [
    ("slopes", "slope", 21, "load[1].slope", 'the nearest is "slopes"'),
    ("[[part]]", "[[parts]]", 23, "parts", 'the nearest is "part"'),
    ("wall =", "wal =", 26, "part[1].tube.wal", 'the nearest is "wall"'),
    ("format = 1", "format = 2", 1, "format", "a newer life2"),
    ("format = 1", "folder = 'x'", 1, "folder", "no such key"),
    ("format = 1", "design_life = true", 1, "design_life", "a number, not true"),
    ("format = 1", "design_life = nan", 1, "design_life", "not nan"),
    ("[[load]]", "[load]", 19, "load", "double brackets"),
    ("slopes = [4]", "", 19, "load[1].slopes", "is needed"),
    ("[4]", "[4, -1]", 21, "load[1].slopes[2]", "greater than 0"),
    ("[4]", "[4]\nfixed_mean = 3", 22, "load[1].fixed_mean", "without an ultimate"),
    ('channel = "M"', 'channel = "Mx"', 20, "load[1].channel", "the nearest are M"),
    ('channel = "M"', "channels = { M = 1, F = 1 }", 20, "load[1].channels", "the units differ"),
    ('"II"', '"IV"', 6, "wind.class", "I, II and III"),
    ('"II"', '"II"\nmean = 8', 7, "wind.mean", "beside class"),
    ('"II"', '"II"\nedges = [9, 3]', 7, "wind.edges", "rising"),
    ('class = "II"', 'library = "ridge"', 6, "wind.library", 'has no "ridge"'),
    ('channel = "Wind"', 'channel = "M"', 7, "wind.channel", "no wind speed"),
    ('channel = "Wind"', "", 5, "wind.channel", "is needed"),
    ('"Wind"', '"Wind"\n[units]\nM = "kN"', 9, "units.M", "cannot be converted"),
    ('"Wind"', '"Wind"\n[units]\nQ = "kN"', 9, "units.Q", "no load or part"),
    ('"Wind"', '"Wind"\n[reading]\nshet = 1', 9, "reading.shet", 'the nearest is "sheet"'),
    (B, 'files = "*.outb"', 17, "case[2].files", "no load file matches"),
    (B, 'files = "c.csv"', 17, "case[2].files", "no such file"),
    (B, 'files = "?.csv"', 17, "case[2].files", 'a.csv is in the case "A" too'),
    (B, f"{B}\nshare = 1", 9, "case[1]", "needs a share"),
    (
        f']\n\n[[case]]\nname = "B"\n{B}',
        f"]\nshare = 0.5\n[[case]]\nshare = 0.4\n{B}",
        16,
        "case[2].share",
        "0.9",
    ),
    (B, f"{B}\nshare = 1\nhours_per_year = 1", 19, "case[2].hours_per_year", "beside share"),
    (B, f"{B}\nstate = 'idle'", 18, "case[2].state", "'production' or 'parked'"),
    (B, f"{B}\nstart = 9\nend = 5", 15, "case[2]", "not before the end"),
    ('"B"', '"A"', 16, "case[2].name", "another case"),
    ('"20 mm"', "20", 26, "part[1].tube.wall", "a length needs its unit"),
    ('"20 mm"', '"20"', 26, "part[1].tube.wall", "a length needs its unit"),
    ('"20 mm"', '"20 kg"', 26, "part[1].tube.wall", "no unit of length"),
    ('"20 mm"', '"2,5 mm"', 26, "part[1].tube.wall", "is no length"),
    ('"20 mm"', '"20 m"', 26, "part[1].tube.wall", "half the diameter"),
    ('["M", "N"]', '["M", "F"]', 26, "part[1].tube.moments", "a force, not a moment"),
    ('axial = "F"', 'axial = "N"', 26, "part[1].tube.axial", "a moment, not a force"),
    ("dnv-d-air", "dnv-d-ar", 25, "part[1].material", "the nearest are dnv-d-air"),
    (
        '"dnv-d-air"',
        "{ slope = 3, stress = 9, cycles = 9 }",
        25,
        "part[1].material.measure",
        "needed",
    ),
    ('"dnv-d-air"', "{ slope = 3, tensile = 9, compressive = 9 }", 25, "part[1].material", "MPa"),
    (B, 'table = "t.csv"\nstate = "parked"', 18, "case[2].state", "a table has no state"),
    (B, r'files = "runs\test.csv"', 17, "case[2].files", "single quotes"),
    (TUBE, f"{TUBE}\npoints = 2", 27, "part[1].points", "from 4"),
    (
        '"dnv-d-air"',
        "{ slope = 3, stress = 90, cycles = 2e6, measure = 'range', cutoff = 1e8 }",
        25,
        "part[1].material.cutoff",
        "it is a stress",
    ),
    (TUBE, "", 23, "part[1]", "stress, tube or points"),
    (TUBE, f'{TUBE}\nthickness = "9 mm"', 27, "part[1].thickness", "the wall"),
    (TUBE, "stress = { M = 0 }", 26, "part[1].stress", "other than 0"),
]
TABLES = [
    ("table", "file,hours_per_year\nb.csv,1\nc.csv,2\n", "line 3: there is no file c.csv"),
    ("table", "file,hours_per_year\nb.csv,1\n./b.csv,2\n", "line 3: ./b.csv is in line 2 too"),
    ("table", "file,hours_per_year\nb.csv,1\nc.csv,\n", "line 3: a row has either"),
    ("table", "file,hours_per_year,events_per_year\nb.csv,1,1\n", "line 2: a row has either"),
    ("table", "file,hours_per_year\nb.csv,-1\n", "line 2: a year cannot have -1"),
    ("table", "file,wind\nb.csv,1\n", "needs a column hours_per_year"),
    ("table", "file,hours_per_year,event_per_year\nb.csv,0,9\n", 'nearest is "events_per_year"'),
    ("table", "file,hours_per_year,start\nb.csv,1,9\n", "is a key of the case"),
    ("table", "file;events_per_year\nb.csv;20.000\n", "without a separator of thousands"),
    ("points", "name;M\nA;1,000\n", "without a separator of thousands"),
    ("table", "file,hours_per_year\na.csv,1\n", 'a.csv is in the case "A" too'),
    ("points", "node,M\n1,2\n", 'no column with the heading "name"'),
    ("points", "name,M\nA,x\nB,1\nC,2\n", 'line 2: "x" is not a number'),
    ("points", "name,M,N\nA,1,2\nB,1,\n", "line 3"),
    ("points", "name,M\nA,1\nA,2\n", 'line 3: "A" is in line 2 too'),
    ("points", "name,Q\nA,1\n", 'no channel "Q"'),
    ("points", "name,M (MPa/kN)\nA,1\n", "no MPa for each kN-m"),
    ("transfer", "Load,Stress\n0,1\n2,3\n1,4\n", "line 4: the loads must rise"),
    ("transfer", "Load,Stress\n(5),1\n0,2\n2,3\n4,5\n", 'line 2: "(5)" is not a number'),
    ("transfer", "Load (kN-m),Stress\n0,1\n2,3\n", 'a unit such as MPa, not "kN-m"'),
]


@pytest.fixture
def refusal(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(all_files, "count_files", lambda *_: pytest.fail("a file was counted"))
    write(tmp_path / "a.csv", 6, 1, seconds=4)
    write(tmp_path / "b.csv", 14, 1, seconds=4)

    def message(old, new):
        assert TEXT.count(old) == 1
        (tmp_path / "x.toml").write_text(TEXT.replace(old, new))
        with pytest.raises(InputError) as raised:
            Analysis.from_file("x.toml").run()
        return str(raised.value)

    return message


@pytest.mark.parametrize(("old", "new", "line", "key", "cause"), FAULTS, ids=[f[1] for f in FAULTS])
def test_a_fault_of_the_file(refusal, old, new, line, key, cause):
    message = refusal(old, new)
    assert message.startswith(f"x.toml, line {line}: {key}: ")
    assert cause in message


@pytest.mark.parametrize(("key", "table", "cause"), TABLES)
def test_a_fault_of_a_table(refusal, tmp_path, key, table, cause):
    (tmp_path / "t.csv").write_text(table)
    old = B if key == "table" else TUBE
    message = refusal(old, f'{key} = "t.csv"' + (f"\n{TUBE}" if key == "transfer" else ""))
    assert (f"].{key}: " in message, cause in message) == (True, True), message


@pytest.mark.parametrize(
    ("new", "hint"), [("files = b.csv", "in quotes"), (r'files = "runs\x.csv"', "single quotes")]
)
def test_text_that_is_no_toml(refusal, new, hint):
    message = refusal(B, new)
    assert (message.startswith("x.toml, line 17: "), hint in message) == (True, True)


def test_models_that_python_builds_raise_input_errors():
    with pytest.raises(InputError, match=r"^wall: a length needs its unit"):
        Tube(diameter="6 m", wall=0.03, moments=["Mx", "My"])
    with pytest.raises(InputError, match=r"^sfc: there is no such key"):
        Part(name="A", material="en-71", stress={"M": 1}, sfc=2)
    with pytest.raises(InputError, match=r"needs a \[\[load\]\] or a \[\[part\]\]"):
        Analysis(wind=Site(mean=8), cases=[{"files": "a"}])
