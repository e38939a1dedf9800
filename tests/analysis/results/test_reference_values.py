"""Values of MLife, wetb, qats, pyflange, pCrunch and a separate slow calculation.

Each analysis is run by the command and from Python, which must agree to the last digit.
"""

import shutil

import numpy as np
import pyarrow.parquet as pq
import pytest

from life2_tui import engine, files
from life2_tui.analysis import Analysis, solve
from life2_tui.reports.analysis.fields import analysis_fields
from tests.analysis.made_up import analysis, printed, write
from tests.support import shared

WIND = '[wind]\nclass = "II"\nchannel = "WindVxi"\n'
ROOT_LOAD = '[[load]]\nchannel = "RootMyc1"\nslopes = [10]\n'
ALL_RUNS = '[[case]]\nfiles = "Test?.outb"\n'
WELD = """
[[part]]
name = "Base weld"
material = "dnv-d-air"
tube = { diameter = "6 m", wall = "30 mm", moments = ["TwrBsMxt", "TwrBsMyt"], axial = "TwrBsFzt" }
"""
RUNNING = "[operation]\ncut_in = 3\ncut_out = 25\n"
TOWER = f"design_life = 25\n{WIND}edges = [3, 10, 15, 25]\n{RUNNING}{ALL_RUNS}{ROOT_LOAD}{WELD}"


@pytest.fixture
def results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for number in (1, 2, 3):
        shutil.copy(shared(f"data/openfast/Test{number}.outb"), tmp_path)

    def both_ways(text):
        (tmp_path / "a.toml").write_text(text)
        found = printed(tmp_path, "run", "a.toml")
        direct = analysis_fields(Analysis.from_file("a.toml").run(cache=False))
        assert (found["parts"], found["loads"]) == (direct["parts"], direct["loads"])
        return found

    return both_ways


def of_points(part, key):
    return {point["name"]: point[key] for point in part["points"]}


@pytest.mark.parametrize(
    "text", [TOWER, TOWER.replace("edges =", "# edges =")], ids=["edges", "none"]
)
def test_the_tower(results, text):
    found = results(text)
    (weld,), (root,) = found["parts"], found["loads"]
    assert (weld["years"], weld["verdict"]) == (pytest.approx(2.11054, abs=5e-6), "fails")
    assert weld["worst_point"] in ("350°", "170°")
    years = of_points(weld, "years")
    assert (years["0°"], years["90°"]) == pytest.approx((2.12707, 510.19), rel=1e-5)
    assert root["equivalent_range"] == pytest.approx(8477.41, abs=0.005)
    assert found["time_budget"]["hours_with_files"] == pytest.approx(7939.2, abs=0.05)


def test_a_thicker_wall_and_the_wall_for_25_years(results, tmp_path):
    (weld,) = results(TOWER.replace("30 mm", "35 mm"))["parts"]
    assert weld["years"] == pytest.approx(3.23863, abs=5e-6)
    solution = printed(tmp_path, "run", "a.toml", "--solve", "Base weld.wall")["solution"]
    assert (solution["value"], solution["unit"]) == (pytest.approx(70.060, abs=5e-4), "mm")
    in_metres = Analysis.from_text(TOWER.replace("30 mm", "0.03 m"))
    assert solve(in_metres, "Base weld.wall")[1:3] == (pytest.approx(0.070060, abs=5e-7), "m")


def test_qats(results):
    tube = WELD.replace("6 m", "6.5 m").replace("30 mm", "27 mm")
    once = '[[case]]\nfiles = "Test2.outb"\nevents_per_year = 1\n'
    (weld,) = results(f"design_life = 1\n{WIND}{once}{tube}")["parts"]
    assert of_points(weld, "damage")["180°"] == pytest.approx(8.843e-6, rel=1e-3)


@pytest.mark.parametrize(("shares", "value"), [((0.5, 0.25, 0.25), 8451.10), ((0, 0, 0), 8660.52)])
def test_shares(results, shares, value):
    cases = "".join(
        f'[[case]]\nfiles = "Test{number}.outb"\n' + (f"share = {share}\n" if share else "")
        for number, share in enumerate(shares, 1)
    )
    (root,) = results(f"{WIND}edges = [3, 25]\n{cases}{ROOT_LOAD}")["loads"]
    assert root["equivalent_range"] == pytest.approx(value, abs=0.005)


def test_wetb(results, tmp_path):
    rows = ["file,hours_per_year,events_per_year", "Test3.outb,,1000"]
    for number, hours in enumerate([107.08973, 42.98928, 0.37193, 2.76205, 0.60338]):
        shutil.copy(tmp_path / f"Test{number % 3 + 1}.outb", tmp_path / f"{number}.outb")
        rows.append(f"{number}.outb,{hours},")
    (tmp_path / "cases.csv").write_text("\n".join(rows))
    (root,) = results(f'{WIND}[[case]]\ntable = "cases.csv"\n{ROOT_LOAD}')["loads"]
    assert root["equivalent_range"] == pytest.approx(6231.80, abs=0.005)


def test_mlife(results):
    site = '[wind]\nmean = 10\nchannel = "WindVxi"\nedges = [3, 9, 15, 21]\n'
    load = f"{ROOT_LOAD}equivalent_cycles = 567_924_216\n"
    part = (
        '[[part]]\nname = "Root"\nstress = { RootMyc1 = 1 }\n'
        "material = { slope = 10, tensile = 40_000, compressive = 40_000 }\n"
    )
    found = results(
        f"design_life = 19.986311\n{site}[operation]\ncut_out = 25\n{ALL_RUNS}"
        f"{load}{load}ultimate = 40_000\nfixed_mean = 6306.468\n{part}"
    )
    plain, corrected = found["loads"]
    ranges = plain["equivalent_range"], corrected["equivalent_range"]
    assert ranges == pytest.approx((5714.079, 5930.135), abs=2e-3)
    damages = corrected["damage"], found["parts"][0]["damage"]
    assert damages == pytest.approx((0.0158187, 0.0158187), rel=1e-5)
    assert (plain["damage"], corrected["years"]) == (None, pytest.approx(19.986311 / damages[0]))


def test_pyflange(results, tmp_path):
    shutil.copy(shared("data/standards/bolt_transfer_M80.csv"), tmp_path / "bolt.csv")
    cycles, cases = [(100, 50, 1e7), (100, 150, 1e5), (0, 150, 1e5)], ""
    for number, (mean, size, count) in enumerate(cycles):
        moments = 1000 * (mean + size * np.array([-0.5, 0.5, -0.5]))
        (tmp_path / f"{number}.csv").write_text("M (kN-m)\n" + "\n".join(map(str, moments)) + "\n")
        cases += f'[[case]]\nfiles = "{number}.csv"\nevents_per_year = {count}\n'
    curve = 'slope = 3, second_slope = 5, stress = 40.13665, cycles = 2e6, measure = "range"'
    part = (
        f'[[part]]\nname = "Bolt"\nmaterial = {{ {curve}, unit = "MPa" }}\ntransfer = "bolt.csv"\n'
    )
    (bolt,) = results(f"design_life = 1\n{WIND}{cases}{part}stress = {{ M = 0.001 }}\n")["parts"]
    assert bolt["damage"] == pytest.approx(0.0170207, rel=1e-5)
    each = zip(bolt["damage_by_case"].values(), cycles, strict=True)
    ranges = [40.13665 * (damage * 2e6 / count) ** 0.2 for damage, (*_, count) in each]
    assert ranges == pytest.approx([10.0655, 30.1964, 7.2919], abs=1e-4)


def test_the_extremes_of_pcrunch(results):
    text = TOWER.replace("Test?", "Test2").replace("RootMyc1", "TwrBsMyt")
    largest = results(text)["loads"][0]["maximum"]
    assert (largest["file"], largest["time"]) == ("Test2.outb", pytest.approx(238.6))
    then = largest["value"], largest["channels"]["TwrBsMxt"], largest["channels"]["TwrBsFzt"]
    assert then == pytest.approx((123_775.4, 10_956.1, -5936.0), abs=0.05)


TWO_LOADS = f'{ROOT_LOAD}[[load]]\nchannel = "TwrBsMyt"\nslopes = [5]\n'


def history(name, channel):
    return f"[history]\nfiles = '{shared(f'data/{name}')}'\nchannel = '{channel}'\n"


def test_py_fatigue(results):
    found = results(f"{WIND}edges = [3, 25]\n{ALL_RUNS}join_files = true\n{TWO_LOADS}")
    ratios = [load["across_files"] for load in found["loads"]]
    assert ratios == pytest.approx([2.40248, 1.14593], abs=5e-6)


def test_the_tower_with_a_mast_as_its_history(results):
    found = results(TOWER + history("wind/mast_80m.csv", "Spd80mN"))
    (weld,) = found["parts"]
    assert weld["damage_so_far"] == pytest.approx(0.77886, abs=5e-6)
    assert weld["damage_so_far_by_source"]["records"] == pytest.approx(0.75770, abs=5e-6)
    assert weld["years_left"] == pytest.approx(0.4667, abs=5e-5)
    assert (weld["years"], weld["reached_on"]) == (pytest.approx(2.11054, abs=5e-6), "2018-05-12")


def test_the_cycles_across_files_along_that_history(results):
    text = TOWER.replace(ROOT_LOAD, TWO_LOADS).replace(WELD, "")
    found = results(text + history("wind/mast_80m.csv", "Spd80mN") + "join_files = true")
    ratios = [load["across_files"] for load in found["loads"]]
    assert ratios == pytest.approx([1.38685, 1.05465], abs=5e-6)
    assert found["loads"][0]["equivalent_range"] == pytest.approx(8477.41 * 1.38685**0.1, abs=0.01)


@pytest.mark.parametrize("turbine", ["HMR_T01", "HMR_T02"])
def test_one_turbine_of_a_parquet_table_as_a_history(results, turbine):
    text = TOWER + history("parquet/homer_scada.parquet", "WindSpeedMean")
    with pytest.raises(engine.InputError, match=r'history.files: .*2 values of "TurbineName"'):
        Analysis.from_text(text).run(cache=False)
    found = results(f"{text}running = 'ActivePowerMean'\nreading.where.TurbineName = '{turbine}'")
    rows = pq.read_table(shared("data/parquet/homer_scada.parquet")).to_pylist()
    rows = [r for r in rows if r["TurbineName"] == turbine and r["WindSpeedMean"] is not None]
    runs = Analysis.from_text(TOWER).run(cache=False).count.parts[0].records["damage"]
    winds = [row["WindSpeedMean"] for row in rows if row["ActivePowerMean"] > 0]
    damage = sum(runs[(wind > 10) + (wind > 15)] for wind in winds if wind > 3)
    july = 31 * 144
    assert found["parts"][0]["damage_so_far"] == pytest.approx(damage.max() * july / len(rows))
    assert found["history"]["filled_share"] == pytest.approx(1 - len(rows) / july)
    assert any("has no record" in c["text"] for c in found["caveats"] if c["level"] == "warning")


def test_the_time_and_the_revolutions_at_each_torque(results):
    once = '[[case]]\nfiles = "Test2.outb"\nevents_per_year = 1\n'
    torque = '[[load]]\nchannel = "RotTorq"\nslopes = 3\nduration_step = 1000\nspeed = "RotSpeed"'
    (load,) = results(f"design_life = 1\n{WIND}{once}{torque}")["loads"]
    duration = load["duration"]
    assert duration["edges"] == [2000, 3000, 4000, 5000]
    assert np.multiply(duration["hours"], 3600) == pytest.approx([74.8, 121.5, 403.8], abs=1e-3)
    assert duration["revolutions"] == pytest.approx([13.645, 23.657, 82.341], abs=5e-4)


def test_mhkit(tmp_path):
    table = files.open_loads(shared("data/mhkit/data_loads_means.csv"))
    wind, moment = (own.values for own in table.read(["uWind_80m", "TB_ForeAft"]))
    expected = pytest.approx([28, 12_002.10, 1_133.49], abs=0.005)
    assert [own[10] for own in engine.bin_statistics(wind, moment, range(26))] == expected
    for number in np.flatnonzero(np.abs(wind - 10.5) < 1):
        write(tmp_path / f"runs/{number}.csv", wind[number], 1e-3, moment[number], seconds=3)
    loads = [{"channel": "M", "slopes": 4}]
    analysis(tmp_path, {"files": "runs"}, wind={"edges": [9, 10, 11, 12]}, loads=loads).save(
        tmp_path / "a.toml"
    )
    found = printed(tmp_path, "run", "a.toml")["bin_statistics"][1]
    assert [found["files"], *found["loads"]["M"]["mean"].values()] == expected
