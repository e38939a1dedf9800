"""Load cases, the time budget and the cache. The expected values are closed forms."""

import sys

import pytest

from life2_tui.analysis import BadFiles
from life2_tui.analysis.count import one_file
from tests.analysis.made_up import POINT, TUBE, P, analysis, cubic, part, run, topics, write


@pytest.fixture
def folder(tmp_path):
    for name, (wind, size) in {
        "a": (6, 10),
        "b": (14, 30),
        "c": (6, 20),
        "storm": (30, 40),
    }.items():
        write(tmp_path / f"{name}.csv", wind, size)
    write(tmp_path / "long.csv", 14, 50, seconds=600)
    return tmp_path


BOTH = {"name": "both", "files": ["a.csv", "b.csv"]}
OF_BOTH = cubic(P(3, 10), 10) + cubic(P(10, 25), 30)


def test_cases_without_a_weight_are_pooled_by_duration(folder):
    found = part(folder, BOTH, {"name": "more", "files": "long.csv"})
    expected = {"both": cubic(P(3, 10), 10) + cubic(P(10, 25) / 4, 30)}
    assert found.damage_by_case == pytest.approx(expected | {"more": cubic(P(10, 25) * 0.75, 50)})
    assert (found.verdict, found.years) == ("passes", pytest.approx(20 / found.damage))


def test_shares_of_each_state_with_an_availability(folder):
    write(folder / "idle.csv", 6, 5)
    found = part(
        folder,
        BOTH | {"share": 0.7},
        {"files": ["c.csv", "long.csv"], "share": 0.3},
        {"files": "idle.csv", "state": "parked", "share": 1},
        operation={"availability": 0.9},
    )
    others = cubic(P(3, 10), 20) + cubic(P(10, 25), 50)
    expected = [0.9 * 0.7 * OF_BOTH, 0.9 * 0.3 * others, cubic(0.1 * P(3, 10), 5)]
    assert list(found.damage_by_case.values()) == pytest.approx(expected)
    for split in (found.damage_by_bin, found.damage_by_file):
        assert sum(split.values()) == pytest.approx(sum(expected))


def test_a_bin_without_a_file_of_one_share_is_missing_time(folder):
    result = run(folder, BOTH | {"share": 0.75}, {"files": "c.csv", "share": 0.25})
    assert result.parts["P"].damage == pytest.approx(0.75 * OF_BOTH + cubic(P(3, 10) / 4, 20))
    assert (result.parts["P"].verdict, result.passes) == ("undecided", False)
    assert result.time_budget.operating_without_files == pytest.approx(8766 * P(10, 25) / 4)


def test_hours_and_events_come_on_top_of_the_year(folder):
    fault = {"files": ["c.csv", "long.csv"], "hours_per_year": 40}
    write(folder / "stop.csv", 9, 60)
    result = run(folder, BOTH, fault, {"files": ["storm.csv", "stop.csv"], "events_per_year": 10})
    of_events = 20 * 10 * 100 * (40**3 + 60**3) / 2 / 1e15
    expected = [OF_BOTH, cubic(10 / 8766, 20) + cubic(30 / 8766, 50), of_events]
    assert list(result.parts["P"].damage_by_case.values()) == pytest.approx(expected)
    budget = result.time_budget
    assert budget.hours_with_files == pytest.approx(8766 * P(3, 25))
    assert budget.hours_with_files + budget.parked_without_files == pytest.approx(8766)
    assert budget.hours_on_top == pytest.approx(40 + 2000 / 3600)


@pytest.mark.parametrize(
    ("hours", "operation", "verdict"),
    [
        (4760, {}, "passes"),  # a year of 365 days
        (4000, {}, "undecided"),
        (4000, {"cut_in": 3, "cut_out": 25}, "passes"),
        (3000, {"cut_in": 3, "cut_out": 25}, "undecided"),
    ],
)
def test_a_table_stands_for_the_year(folder, hours, operation, verdict):
    text = f"File;Hours per year;Events per year\na.csv;{hours},0;\nlong.csv;4000;0\nb.csv;;7\n"
    (folder / "cases.csv").write_text(text, encoding="utf-16")
    found = part(folder, {"table": "cases.csv"}, wind={"edges": None}, operation=operation)
    expected = cubic(hours / 8766, 10) + cubic(4000 / 8766, 50) + 20 * 7 * 100 * 30**3 / 1e15
    assert (found.damage, found.verdict) == (pytest.approx(expected), verdict)


def test_a_table_beside_production_by_wind_covers_no_empty_bin(folder):
    (folder / "cases.csv").write_text("file,hours_per_year\nb.csv,8766\n")
    assert part(folder, {"files": "a.csv"}, {"table": "cases.csv"}).verdict == "undecided"


def test_default_edges_with_a_storm(folder):
    result = run(
        folder,
        BOTH,
        {"files": "storm.csv", "state": "parked"},
        wind={"edges": None},
        operation={"cut_in": 3, "cut_out": 25},
    )
    assert result.year.usage.edges == (3, 10, 25, 35)
    assert result.parts["P"].damage == pytest.approx(OF_BOTH + cubic(P(25, 35), 40))


def test_a_case_overrides_the_counting_and_can_exclude_files(folder):
    cases = {"files": "[abc].csv", "exclude": "c.csv"}, {"files": "c.csv", "events_per_year": 1}
    usual = part(folder, *cases, counting={"end": 100})
    own = part(folder, cases[0], cases[1] | {"end": 200}, counting={"end": 100})
    assert usual.damage_by_case["case 1"] == own.damage_by_case["case 1"] == pytest.approx(OF_BOTH)
    assert own.damage_by_case["case 2"] == pytest.approx(2 * usual.damage_by_case["case 2"])
    dropping = part(folder, BOTH | {"threshold": 15})
    assert (dropping.damage, dropping.verdict) == (pytest.approx(cubic(P(10, 25), 30)), "undecided")


def test_the_components_of_the_wind_give_its_magnitude(folder):
    rows = (f"{t},8,-15,{t % 2}\n" for t in range(201))
    (folder / "uv.csv").write_text("Time (s),u (m/s),v (m/s),M (kN-m)\n" + "".join(rows))
    result = run(folder, {"files": "uv.csv"}, wind={"channel": ["u", "v"]})
    assert result.runs[0].wind == 17


def test_a_wind_in_which_the_turbine_hardly_runs_gets_a_warning(folder):
    assert topics(run(folder, BOTH, wind={"mean": 0.85}), "warning") == ["seldom running"]


def test_the_wind_in_another_unit(folder):
    wind = {"mean": 30.6, "unit": "km/h", "edges": [10.8, 36, 90]}
    assert part(folder, BOTH, wind=wind).damage == pytest.approx(OF_BOTH)


def test_a_bad_file_ends_the_run_unless_it_is_skipped(folder):
    (folder / "bad.outb").write_bytes(b"\2\0\1")
    case = {"files": ["bad.outb", "a.csv", "b.csv"]}
    with pytest.raises(BadFiles, match=r"bad\.outb") as raised:
        run(folder, case)
    assert raised.value.counted == 2
    found = part(folder, case, skip_bad=True)
    assert (found.damage, found.verdict) == (pytest.approx(OF_BOTH), "undecided")
    assert topics(found, "bound") == ["bad file"]


def test_only_weights_by_wind_need_the_wind_and_only_events_need_no_times(folder):
    (folder / "bare.csv").write_text("M (kN-m)\n0\n10\n0\n")
    (folder / "timed.csv").write_text("Time (s),M (kN-m)\n0,0\n1,10\n2,0\n")
    assert run(folder, BOTH, {"files": "timed.csv", "hours_per_year": 1}).passes
    assert run(folder, BOTH, {"files": "bare.csv", "events_per_year": 1}).passes
    with pytest.raises(BadFiles, match="no times"):
        run(folder, BOTH, {"files": "bare.csv", "hours_per_year": 1})
    with pytest.raises(BadFiles, match='no channel "Wind"'):
        run(folder, BOTH, {"files": "timed.csv"})


def test_a_change_of_wind_or_weights_opens_no_load_file(folder):
    run(folder, BOTH, {"files": "c.csv"})
    opened, listening = [], [True]
    sys.addaudithook(lambda event, of: listening and event == "open" and opened.append(str(of[0])))
    changed = part(folder, BOTH, {"files": "c.csv", "events_per_year": 0}, wind={"mean": 9})
    listening.clear()
    assert (bool(opened), [name for name in opened if name.endswith(".csv")]) == (True, [])
    assert changed.damage > OF_BOTH


def test_only_a_changed_file_is_counted_again(folder, monkeypatch):
    run(folder, BOTH)
    write(folder / "b.csv", 14, 60)
    counted, real = [], one_file._count
    monkeypatch.setattr(one_file, "_count", lambda *a: counted.append(a[0].path.name) or real(*a))
    assert part(folder, BOTH).damage == pytest.approx(cubic(P(3, 10), 10) + cubic(P(10, 25), 60))
    assert counted == ["b.csv"]


def test_the_cache_holds_sums_whose_size_does_not_grow_with_the_cycles(folder):
    tube = {"name": "T", "material": "dnv-d-air", "tube": TUBE}
    run(folder, {"files": ["a.csv", "long.csv"]}, parts=[tube])
    short, long = (path.stat().st_size for path in folder.glob("life2-workspace/cache/*.count"))
    assert abs(short - long) < 20 < 36 * 8 < long < 3000


def test_analyses_side_by_side_share_nothing(folder):
    plain = analysis(folder, BOTH)
    notched = plain.replace(parts=[POINT | {"scf": 2}])
    damages = [own.run(workspace=folder / "w").parts["P"].damage for own in (notched, plain)]
    assert damages == pytest.approx([8 * OF_BOTH, OF_BOTH])
