"""The statistics of a measured campaign by wind bin, and load duration distributions."""

import numpy as np
import pytest

from life2_tui import engine
from life2_tui.analysis.results.cycles import lifetime_spectra
from life2_tui.charts.terminal import draw
from life2_tui.engine import InputError
from life2_tui.jobs.task import Control
from life2_tui.reports.analysis.plots import load_plots
from life2_tui.reports.analysis.sections import sections
from life2_tui.reports.render.model import Shown, blocks_of
from tests.analysis.made_up import P, run, topics, write

LOAD = {"channel": "M", "slopes": [4]}


def test_the_statistics_and_the_capture_matrix_of_each_state(tmp_path):
    for name, (wind, size, intensity) in {
        "a": (6, 100, 0.1),
        "b": (8, 300, 0.16),
        "c": (9, 200, 0.105),
    }.items():
        write(tmp_path / f"runs/{name}.csv", wind, size, 10 * size, 199, deviation=wind * intensity)
    write(tmp_path / "runs/outside.csv", 30, 999)
    write(tmp_path / "parked.csv", 20, 10, deviation=7)
    cases = {"files": "runs"}, {"files": "parked.csv", "state": "parked"}
    result = run(tmp_path, *cases, loads=[LOAD])
    running, parked = result.binned.values()
    assert (running.wind.count.tolist(), parked.wind.count.tolist()) == ([3, 0], [0, 1])
    assert running.wind.mean[0] == pytest.approx(23 / 3)
    scatter = np.sqrt(2 / 3) * 100
    factors = {"minimum": 9.5, "mean": 10, "maximum": 10.5, "standard deviation": 0.5}
    factors["range at 1 Hz, m = 4"] = 0.5**0.25
    found = {name: (own.mean[0], own.deviation[0]) for name, own in running.loads[0].items()}
    assert found == {name: pytest.approx((200 * f, scatter * f)) for name, f in factors.items()}
    grids = [
        grid
        for grid in blocks_of(sections(result), Shown.DETAILS)
        if grid.heading.startswith("Capture")
    ]
    assert grids[0].columns[1:] == ["9-11", "11-13", "13-15", "15-17", "All"]
    assert grids[0].rows == [["3 to 10", 2, "", "", 1, 3]]
    assert (grids[1].columns[1], grids[1].rows) == (">29", [["10 to 25", 1, 1]])


def test_bin_statistics_of_arrays():
    found = engine.bin_statistics(
        [0, 1, 1.5, 2, np.nan, -1, 9], [1, 3, 5, np.nan, 7, 7, 7], [0, 1, 2, 3]
    )
    assert found.count.tolist() == [2, 1, 0]
    assert np.array_equal([found.mean, found.deviation], [[2, 5, np.nan], [1, 0, np.nan]], True)
    for winds, edges in (([1, 2], [0, 3]), ([1], [3, 0])):
        with pytest.raises(InputError):
            engine.bin_statistics(winds, [1], edges)


def torque(path, rows, unit="rpm", wind=6):
    """Each of the `rows` has a time, a torque and a speed."""
    lines = (f"{time},{wind},{load},{speed}" for time, load, speed in rows)
    path.parent.mkdir(exist_ok=True)
    path.write_text(
        "\n".join([f"Time (s),Wind (m/s),Q (kN-m),Shaft{unit and f' ({unit})'}", *lines, ""])
    )


GEAR = {"channel": "Q", "slopes": [3, 10 / 3], "duration_step": 100, "speed": "Shaft"}
ONCE = {"files": "runs", "events_per_year": 1}


def test_the_hours_and_revolutions_of_the_design_life(tmp_path):
    torque(tmp_path / "runs/a.csv", [(0, 100, 6), (1, 150, 12), (2, 150, -12), (3, -50, 0)])
    torque(tmp_path / "runs/b.csv", [(0, 390, 15), (5, 400, 15)], wind=14)
    for _ in ("counted", "from the cache"):
        result = run(tmp_path, {"files": "runs"}, loads=[LOAD | {"channel": "Q"}, GEAR])
        plain, gear = (load.duration for load in result.loads.values())
        calm, windy = 20 * 8766 * P(3, 10) / 4, 20 * 8766 * P(10, 25) / 2
        assert (plain, gear.edges.tolist()) == (None, [-100, 0, 100, 200, 300, 400])
        assert gear.hours == pytest.approx([calm, calm, 2 * calm, 0, 2 * windy])
        assert gear.hours.sum() == pytest.approx(20 * result.time_budget.hours_with_files)
        assert gear.revolutions / 60 == pytest.approx([0, 6 * calm, 24 * calm, 0, 30 * windy])
    loads, hours = np.array([100, 150, 150, 50, 390, 400]), np.array([calm] * 4 + [windy] * 2)
    turns = hours * [6, 12, 12, 0, 15, 15]
    for found, weights in ((gear.by_time, hours), (gear.by_revolutions, turns)):
        means = {p: np.average(loads**p, weights=weights) ** (1 / p) for p in (3, 10 / 3)}
        assert found == pytest.approx(means)
    assert "sign of a load" in topics(result, "note")
    assert "constant" not in topics(result)
    second = result.loads["Q (2)"]
    for plot in load_plots(second, lambda: lifetime_spectra([second], [], Control())).values():
        assert len(draw(plot(), 80, 20)) > 10


@pytest.mark.parametrize(
    ("unit", "speed"), [("rad/s", np.pi), ("Hz", 0.5), ("1/min", 30), ("deg/s", 180)]
)
def test_the_units_of_a_shaft_speed(tmp_path, unit, speed):
    torque(tmp_path / "runs/a.csv", [(0, 10, speed), (1, 20, speed)], unit)
    result = run(tmp_path, ONCE, design_life=1, loads=[GEAR])
    assert result.loads["Q"].duration.revolutions == pytest.approx([1])


def test_a_gap_in_the_times_is_no_time_at_a_level(tmp_path):
    torque(tmp_path / "runs/a.csv", [(t, 50 + t, 60) for t in (*range(10), *range(100, 110))])
    load = GEAR | {"speed": None}
    duration = run(tmp_path, ONCE, design_life=1, loads=[load]).loads["Q"].duration
    assert duration.hours * 3600 == pytest.approx([10, 10])
    assert (duration.revolutions, duration.by_revolutions) == (None, None)


@pytest.mark.parametrize(
    ("keys", "unit", "message"),
    [
        ({}, "", r'load\[1\].speed: Shaft has no unit in the files. .*"Shaft" = "rpm"'),
        ({}, "m/s", "Shaft is in m/s, which is no speed of rotation"),
        ({"speed": "Shift"}, "rpm", r"load\[1\].speed: .*the nearest are Shaft"),
        ({"duration_step": None}, "rpm", "speed: it has no effect without a duration_step"),
        ({"duration_step": 1e-4}, "rpm", "gives more than 10,000 levels"),
        ({"duration_step": 0.01}, "rpm", r"load\[1\].duration_step: Q runs from 10 to 920"),
    ],
)
def test_a_fault_of_a_load_duration(tmp_path, keys, unit, message):
    torque(tmp_path / "runs/a.csv", [(0, 10, 1), (1, 20, 1)], unit)
    torque(tmp_path / "runs/b.csv", [(0, 910, 1), (1, 920, 1)], unit)
    with pytest.raises(InputError, match=message):
        run(tmp_path, ONCE, loads=[GEAR | keys])
