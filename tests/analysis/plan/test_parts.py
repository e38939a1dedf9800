"""Parts beside closed forms, and beside a slow calculation with the `rainflow` package."""

import math

import numpy as np
import pytest
import rainflow

from life2_tui import engine
from life2_tui.analysis.five_modules.from_analysis import part_data
from life2_tui.analysis.results.cycles import lifetime_spectra
from life2_tui.jobs.task import Control
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.workspace import Workspace
from tests.analysis.made_up import CUBIC, POINT, TUBE, part, run, topics, write

ONCE = {"files": "noise.csv", "events_per_year": 0.05}  # once in the design life
LOADS = np.random.default_rng(1).normal([[400], [-200], [-900]], [[600], [300], [40]], (3, 300))
MATERIALS = {
    "dnv": engine.dnv_curve("F", "cp"),
    "cut-off": engine.eurocode_curve(71),
    "goodman": engine.SNCurve.from_slope(8, 40, 1e6, "amplitude", "MPa").replace(
        mean_rule=engine.Goodman(300, compression="ignore")
    ),
    "table": engine.SNTable(
        means=[-50, 50],
        stress=[5, 90],
        cycles=[[1e10, 1e5], [1e9, 1e4]],
        measure="range",
        unit="MPa",
    ),
    "diagram": engine.msu_doe(400, 250, "MPa"),
    "ksi": engine.ShiftedGoodman(tensile=60, compressive=30, slope=9, unit="ksi"),
}


def write_noise(path, loads=LOADS, wind=8, units=("kN-m", "kN-m", "kN")):
    heading = "Time (s),Wind (m/s),M ({}),N ({}),F ({})".format(*units).replace(" ()", "")
    time = np.arange(loads.shape[1])
    table = np.column_stack([time, 0 * time + wind, *loads])
    np.savetxt(path, table, "%.17g", ",", header=heading, comments="")


@pytest.fixture
def folder(tmp_path):
    write_noise(tmp_path / "noise.csv")
    return tmp_path


def slowly(stress, material, factor=1.0):
    size, mean, count = np.array([own[:3] for own in rainflow.extract_cycles(stress)]).T
    return (count / material.cycles_to_failure(factor * mean, factor * size / 2)).sum()


def tube_stress(degrees):
    """In MPa, for TUBE."""
    inertia, area = math.pi * (1 - 0.98**4) / 4, math.pi * (1 - 0.98**2)
    angle, (mx, my, fz) = math.radians(degrees), LOADS
    return (fz / area + (mx * math.sin(angle) - my * math.cos(angle)) / inertia) / 1000


@pytest.mark.parametrize("material", MATERIALS.values(), ids=MATERIALS)
def test_a_tube_of_each_kind_of_material(folder, material):
    own = {"name": "T", "material": material, "tube": TUBE, "points": 8}
    found = part(folder, ONCE, parts=[own | {"scf": 1.5, "safety_factor": 1.2, "offset": 3}])
    scale = 1 / 6.894757293168361 if material.unit == "ksi" else 1
    stresses = {f"{angle}°": tube_stress(angle) * scale + 3 for angle in range(0, 360, 45)}
    expected = {name: slowly(stress, material, 1.8) for name, stress in stresses.items()}
    assert found.damage_by_point == pytest.approx(expected, rel=1e-9, abs=0)
    assert found.worst_point == max(expected, key=expected.get)


def test_a_tube_in_other_units_and_in_files_of_mixed_units(folder):
    own = {"name": "T", "material": "dnv-d-air", "tube": TUBE}
    usual = part(folder, ONCE, parts=[own]).damage
    write_noise(folder / "si.csv", LOADS * [[1e3], [1e-3], [1e3]], units=("N-m", "MN-m", "N"))
    write_noise(folder / "bare.csv", units=("", "", ""))
    sizes = own | {"tube": TUBE | {"diameter": "200 cm", "wall": f"{20 / 25.4} in"}}
    mixed = part(folder, ONCE | {"files": ["si.csv", "noise.csv"]}, parts=[sizes])
    units = {"m": "kNm", "N": "kNm", "F": "kN"}
    declared = part(folder, ONCE | {"files": "bare.csv"}, parts=[own], units=units)
    assert (mixed.damage, declared.damage) == pytest.approx((usual, usual), rel=1e-9, abs=0)


def test_units_pin_the_factors_whatever_the_first_file_has(folder):
    write_noise(folder / "si.csv", LOADS * 1e3, units=("N-m", "N-m", "N"))
    pinned = part(folder, ONCE | {"files": "si.csv"}, units={"M": "kN-m"})
    assert pinned.damage == pytest.approx(part(folder, ONCE).damage)


def test_the_thickness_corrects_a_dnv_curve_once(folder):
    own = POINT | {"material": "DNV-D-free", "stress": {"M": 0.01}}
    thin, thick = (part(folder, ONCE, parts=[own | more]) for more in ({}, {"thickness": "5 cm"}))
    assert thick.damage / thin.damage == pytest.approx(2 ** (0.2 * 3))
    assert ("thickness" in topics(thin), "thickness" in topics(thick)) == (True, False)


def test_hot_spots_keep_every_row_and_convert_their_units(folder):
    text = "name;M [N/mm2/MNm];F;offset\n101;20,0;0,01;0\nMax;-30;0;55\n#3;0;0,5;0\nTotal;5;0;0\n"
    (folder / "spots.csv").write_text(text, encoding="utf-8-sig")
    material = MATERIALS["goodman"]
    found = part(folder, ONCE, parts=[{"name": "H", "material": material, "points": "spots.csv"}])
    moment, _, force = LOADS
    stresses = [0.02 * moment + 0.01 * force, 55 - 0.03 * moment, 0.5 * force, 0.005 * moment]
    assert list(found.damage_by_point) == ["101", "Max", "#3", "Total"]
    expected = [slowly(stress, material) for stress in stresses]
    assert list(found.damage_by_point.values()) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("factors", [{"M": 1}, {"M": 1, "N": 0}, {"M": 0.001}])
def test_a_transfer_curve_that_turns_is_applied_before_the_count(folder, factors):
    (folder / "bolt.csv").write_text("Moment (MN m),Stress (kPa)\n1,90000\n0,10000\n-1,30000\n")
    own = POINT | {"stress": factors, "transfer": "bolt.csv", "scf": 2}
    found = part(folder, ONCE, parts=[own])
    stress = 10 + np.maximum(0.08 * LOADS[0], -0.02 * LOADS[0])
    assert found.damage == pytest.approx(slowly(stress, found.check.material, 2))
    assert topics(found, "warning") == ["transfer curve"]


@pytest.mark.parametrize(
    ("keys", "topic"),
    [
        ({"stress": {"M": 0.99}, "transfer": "bolt.csv"}, "mixed units"),
        ({"scf": 0.11}, "unusual factor"),
        ({"safety_factor": 0.8}, "unusual factor"),
        ({"allowed_damage": 3}, "unusual factor"),
        ({"stress": None, "tube": TUBE, "points": 4}, "few points"),
    ],
)
def test_a_likely_slip_gets_a_warning(folder, keys, topic):
    (folder / "bolt.csv").write_text("Moment (Nm),Stress (MPa)\n-1e7,0\n1e7,90\n")
    assert topics(part(folder, ONCE, parts=[POINT | keys]), "warning") == [topic]


def test_bare_factors_on_files_of_mixed_units_get_a_warning(folder):
    write_noise(folder / "si.csv", LOADS * 1e3, units=("N-m", "N-m", "N"))
    both = ONCE | {"files": ["si.csv", "noise.csv"]}
    assert topics(part(folder, both), "warning") == ["mixed units"]
    assert topics(part(folder, both, units={"M": "kN-m"}), "warning") == []


@pytest.mark.parametrize(
    ("load", "counting", "warns"),
    [
        ({"channel": "M"}, {}, False),
        ({"channel": "M", "ultimate": 9e6}, {}, True),
        ({"channel": "M", "duration_step": 1e5}, {}, True),
        ({"channel": "M"}, {"threshold": 1}, True),
        ({"channels": {"M": 0.5}}, {}, True),
    ],
)
def test_so_do_the_numbers_of_a_load(folder, load, counting, warns):
    write_noise(folder / "si.csv", LOADS * 1e3, units=("N-m", "N-m", "N"))
    both = ONCE | {"files": ["si.csv", "noise.csv"]}
    keys = {"loads": [load | {"slopes": 4}], "counting": counting}
    assert ("mixed units" in topics(run(folder, both, **keys))) is warns
    assert "mixed units" not in topics(run(folder, both, units={"M": "N-m"}, **keys))


@pytest.mark.parametrize(("unit", "warns"), [("MPa/kNm", False), ("MPa", True)])
def test_hot_spots_that_name_the_unit_of_their_load_are_not_bare(folder, unit, warns):
    write_noise(folder / "si.csv", LOADS * 1e3, units=("N-m", "N-m", "N"))
    (folder / "spots.csv").write_text(f"name,M ({unit})\nToe,0.1\n")
    spots = POINT | {"stress": None, "points": "spots.csv"}
    found = part(folder, ONCE | {"files": ["si.csv", "noise.csv"]}, parts=[spots])
    assert ("mixed units" in topics(found)) is warns


def test_a_threshold_that_empties_one_case_names_it(folder):
    write_noise(folder / "other.csv", LOADS)
    emptied = {"name": "Stops", "files": "other.csv", "events_per_year": 1, "threshold": 1e6}
    found = part(folder, ONCE, emptied)
    said = [caveat.text for caveat in found.caveats if caveat.level == "bound"]
    assert found.damage and 'The threshold drops every cycle of the case "Stops".' in said
    assert "The threshold drops every cycle." not in said


def test_a_steep_material_near_its_strength_is_binned_more_finely(folder):
    material = engine.ShiftedGoodman(tensile=1500, compressive=1500, slope=12, unit="MPa")
    own = POINT | {"material": material, "stress": {"M": 0.2}, "offset": 900, "allowed_damage": 0.3}
    result = run(folder, ONCE, parts=[own])
    life = part_data(result, "P", Workspace(folder / "w"), Control()).life
    assert 0.9 * result.parts["P"].years < life.years < result.parts["P"].years
    assert "allowed damage" in topics(life)


@pytest.mark.parametrize(
    ("keys", "cycles"),
    [
        ({}, 1e6 * 2**4),
        ({"measure": "amplitude"}, 1e6 * 4**4),
        ({"second_slope": 6}, 1e6 * 2**6),
        ({"cutoff": 51}, math.inf),
        ({"ultimate": 120, "mean_rule": "Goodman"}, 1e6),
        ({"ultimate": 120, "mean_rule": "gerber"}, 1e6 * 1.5**4),
        ({"slope": None, "stress": [100, 25], "cycles": [1e6, 1e8]}, 1e7),
    ],
)
def test_each_key_of_a_curve(folder, keys, cycles):
    write(folder / "noise.csv", 8, 50, mean=60)
    material = CUBIC | {"slope": 4, "stress": 100, "cycles": 1e6} | keys
    found = part(folder, ONCE, parts=[POINT | {"material": material}])
    assert found.damage == pytest.approx(100 / cycles)


def test_materials_and_winds_from_the_library_and_from_a_file(folder):
    material, workspace = MATERIALS["goodman"], Workspace(folder / "life2-workspace")
    doubted = material.with_caveats([engine.Caveat.bound("Only tension was tested.")])
    workspace.add(kinds.FATIGUE, "Own", DataSet("Own", material))
    workspace.add(kinds.WIND, "ridge", DataSet("Ridge", engine.Rayleigh(8.5, "m/s")))
    (folder / "own.json").write_text(kinds.FATIGUE.to_text(DataSet("Own", doubted)))
    parts = [
        {"name": str(number), "material": own, "stress": {"M": 1e-3}}
        for number, own in enumerate((material, "own", "own.json"))
    ]
    case, one_bin = {"files": "noise.csv"}, {"edges": [3, 25]}
    typed = run(folder, case, parts=parts, wind=one_bin)
    stored = typed.analysis.edited({("wind", "mean"): None, ("wind", "library"): "ridge"})
    found = stored.run(workspace=folder / "elsewhere").parts.values()
    assert {own.damage for own in found} == {typed.parts["0"].damage}
    assert [own.verdict for own in found] == ["passes", "passes", "undecided"]


def test_the_allowed_damage_decides_the_verdict_and_not_the_life(folder):
    case, keys = {"files": "noise.csv"}, {"wind": {"edges": [3, 25]}}
    own = POINT | {"stress": {"M": 0.1}}
    usual = part(folder, case, parts=[own], **keys)
    strict = part(folder, case, parts=[own | {"allowed_damage": 0.99 * usual.damage}], **keys)
    assert (usual.verdict, strict.verdict, strict.years) == ("passes", "fails", usual.years)


@pytest.mark.parametrize(
    ("material", "stress", "topic"),
    [
        (MATERIALS["goodman"], 0.16, "peak above strength"),
        (MATERIALS["goodman"], 1, "mean above strength"),
        (MATERIALS["table"], 5, "extrapolated"),
        (MATERIALS["diagram"], 0.01, "one side"),
    ],
)
def test_doubts_of_a_part(folder, material, stress, topic):
    own = POINT | {"material": material, "stress": {"M": stress}}
    result = run(folder, ONCE, parts=[own, POINT | {"name": "other"}])
    assert (topic in topics(result.parts["P"]), topic in topics(result.parts["other"])) == (1, 0)


def test_a_start_up_that_does_the_damage_of_a_part_is_named(folder):
    write_noise(folder / "noise.csv", np.where(np.arange(300) < 5, 30, 1) * LOADS)
    assert "start-up" in topics(part(folder, {"files": "noise.csv"}))
    assert "start-up" not in topics(part(folder, {"files": "noise.csv", "start": 10}))


@pytest.fixture
def every_weight(tmp_path):
    for seed, (name, wind) in enumerate(
        zip("abcdefghij", [6, 6, 14, 14, 30, 30, 9, 9, 9, 9], strict=True)
    ):
        loads = np.random.default_rng(seed).normal(300, 40 * wind, (3, 200 + 20 * seed))
        write_noise(tmp_path / f"{name}.csv", loads, wind)
    rows = "file,hours_per_year,events_per_year\nh.csv,300,\ni.csv,8000,\nj.csv,,9000\n"
    (tmp_path / "cases.csv").write_text(rows)
    return [
        {"files": ["a.csv", "c.csv"], "share": 0.9},
        {"files": ["b.csv", "d.csv"], "share": 0.1},
        {"files": "e.csv", "state": "parked"},
        {"files": "f.csv", "hours_per_year": 20},
        {"files": "g.csv", "events_per_year": 5000},
        {"table": "cases.csv"},
    ]


@pytest.mark.parametrize("chosen", [slice(None), slice(5, None)], ids=["all", "a table alone"])
def test_the_five_modules_and_the_spectra_agree_with_the_part(tmp_path, every_weight, chosen):
    material = CUBIC | {"cycles": 1e14, "ultimate": 400, "mean_rule": "goodman"}
    own = {"name": "T", "material": material, "tube": TUBE, "scf": 1.4, "safety_factor": 1.1}
    result = run(
        tmp_path,
        *every_weight[chosen],
        parts=[own, POINT],
        loads=[{"channel": "M", "slopes": 3}],
        wind={"edges": [3, 10, 25, 40]},
        operation={"cut_out": 25},
    )
    checked = result.parts["T"]
    life = part_data(result, "T", Workspace(tmp_path / "w"), Control()).life
    assert life.years_at_centres == pytest.approx(checked.years, rel=2e-3)
    assert 0.95 * checked.years < life.years < checked.years
    assert life.verdict(20) == checked.verdict == "passes"
    spectra, equivalent = (
        lifetime_spectra(result.loads.values(), result.parts.values(), Control()),
        result.loads["M"].equivalent_range(),
    )
    assert spectra.of_parts["P"].equivalent_range(3, 1e7) == pytest.approx(equivalent, rel=1e-3)
    markov = spectra.markov["M"]
    binned = (markov.counts.sum(axis=0) @ markov.alternating.centres**3 / 1e7) ** (1 / 3)
    assert binned == pytest.approx(equivalent, rel=0.02)
