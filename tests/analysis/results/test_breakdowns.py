"""Every breakdown of a part's damage, and its weighted cycles, against closed forms."""

import numpy as np
import pytest

from life2_tui import engine
from life2_tui.analysis.count import one_file
from life2_tui.analysis.results.cycles import lifetime_spectra
from life2_tui.jobs.task import Control
from tests.analysis.made_up import CUBIC, POINT, TUBE, P, cubic, part, write, write_records

GOODMAN = CUBIC | {
    "slope": 10,
    "stress": 90,
    "cycles": 1e7,
    "ultimate": 600,
    "mean_rule": "goodman",
}


def test_the_damage_by_any_labels(tmp_path):
    for name, (wind, size) in {"a": (6, 10), "b": (14, 30), "c": (6, 20), "d": (14, 40)}.items():
        write(tmp_path / f"{name}.csv", wind, size)
    checked = part(
        tmp_path,
        {"name": "straight", "files": ["a.csv", "b.csv"], "share": 0.75},
        {"name": "yawed", "files": ["c.csv", "d.csv"], "share": 0.25},
        {"name": "fault", "files": write(tmp_path / "e.csv", 9, 50), "hours_per_year": 8.766},
    )
    expected = {
        ("straight", "3 to 10"): cubic(0.75 * P(3, 10), 10),
        ("straight", "10 to 25"): cubic(0.75 * P(10, 25), 30),
        ("yawed", "3 to 10"): cubic(0.25 * P(3, 10), 20),
        ("yawed", "10 to 25"): cubic(0.25 * P(10, 25), 40),
        ("fault", ""): cubic(0.001, 50),
    }
    assert checked.damage_by("case", "wind") == pytest.approx(expected)
    *by_wind, fixed = expected.values()
    assert checked.damage_by("state") == pytest.approx({"production": sum(by_wind), "fixed": fixed})
    with pytest.raises(engine.InputError, match="one or more of file, case, state, bin, wind"):
        checked.damage_by("direction")


@pytest.fixture
def folder(tmp_path):
    """Noisy runs whose means lie far apart, so that joining adds much."""
    random, time = np.random.default_rng(5), np.arange(3000) / 10
    for number, wind in enumerate([6, 14, 7, 15]):
        loads = random.normal(size=(3, time.size)) * wind / 2 + 10 * wind
        table = np.column_stack([time + 300 * number, 0 * time + wind, *loads])
        heading = "Time (s),Wind (m/s),M (MN-m),N (MN-m),F (kN)"
        np.savetxt(tmp_path / f"run{number}.csv", table, "%.6g", ",", header=heading, comments="")
    write_records(tmp_path / "scada.csv", [6, 14, 14, 7] * 30)
    return tmp_path


def life_damage(checked, point=None):
    cycles = lifetime_spectra([], [checked], Control(), point=point).of_parts[checked.name]
    assert cycles.count.min() > 0
    lives = checked.check.material.cycles_to_failure(cycles.mean, cycles.amplitude)
    return (cycles.count / lives).sum()


@pytest.mark.parametrize("material", [CUBIC, "dnv-d-air", GOODMAN])
@pytest.mark.parametrize("joined", ["", "case", "history"])
def test_the_weighted_cycles_do_the_damage_of_the_part(folder, material, joined):
    history = {"files": "scada.csv", "channel": "Wind", "join_files": joined == "history"}
    point = POINT | {"material": material, "scf": 1.3, "safety_factor": 1.1, "offset": 5}
    case = {"files": "run?.csv", "join_files": joined == "case"}
    checked = part(folder, case, parts=[point], history=history)
    assert (checked.across_files or 2) > 1.01
    assert life_damage(checked) == pytest.approx(checked.damage, rel=5e-3 if joined else 2e-4)


def test_the_pooled_cycles_serve_any_wind_and_any_point_can_be_had(folder, monkeypatch):
    shell = [{"name": "T", "material": CUBIC, "tube": TUBE}]
    life_damage(part(folder, {"files": "run?.csv"}, parts=shell), point=4)
    monkeypatch.setattr(one_file, "read_signals", lambda *_: pytest.fail("a file was read"))
    calmer = part(folder, {"files": "run?.csv"}, parts=shell, wind={"mean": 6})
    assert life_damage(calmer, point=4) == pytest.approx(calmer.damage_by_point["40°"], rel=2e-4)
