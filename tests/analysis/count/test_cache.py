"""The cache has a slot for each check, never serves another file's sums, and stays small."""

import os

import pytest

from life2_tui.analysis import solve, vary
from life2_tui.analysis.count import one_file
from life2_tui.files import checksums
from life2_tui.workspace import cache
from tests.analysis.made_up import CUBIC, POINT, TUBE, P, analysis, cubic, write

SHELL = {"name": "T", "material": CUBIC, "tube": TUBE}
LOAD = {"channel": "M", "slopes": 3}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    write(tmp_path / "runs/a.csv", 6, 10)
    write(tmp_path / "runs/b.csv", 14, 30)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def counted(monkeypatch):
    """The names of the checks that have been counted in any file."""
    names, real = set(), one_file._slots

    def slots(checks, *rest):
        names.update(check.name for check in checks)
        return real(checks, *rest)

    monkeypatch.setattr(one_file, "_slots", slots)
    return names


def cache_size(folder):
    return sum(path.stat().st_size for path in (folder / "life2-workspace/cache").iterdir())


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({("part", 1, "tube", "wall"): "25 mm"}, {"T"}),
        ({("part", 0, "scf"): 2}, {"P"}),
        ({("part", 0, "material", "cycles"): 1e14}, {"P"}),
        ({("part", 0, "name"): "Q", ("load", 0, "name"): "L"}, set()),
        ({("part", 0, "allowed_damage"): 0.5, ("wind", "mean"): 7}, set()),
        ({("part", 0): None}, set()),
        ({("part", 2): POINT | {"name": "R", "stress": {"N": 1}}}, {"R"}),
        # A load keeps every channel at its extremes, so a new channel concerns it too.
        ({("part", 2): POINT | {"name": "R", "stress": {"Rotor": 1}}}, {"R", "M"}),
        ({("load", 0, "slopes"): [4]}, {"M"}),
        ({("units", "N"): "N-m"}, {"T", "M"}),
        ({("counting", "start"): 50}, {"P", "T", "M"}),
    ],
)
def test_only_what_a_change_concerns_is_counted(folder, counted, changes, expected):
    first = analysis(folder, {"files": "runs"}, parts=[POINT, SHELL], loads=[LOAD])
    first.run()
    counted.clear()
    changed = first.edited(changes)
    kept = changed.run()
    assert counted == expected
    afresh = changed.run(cache=False)
    assert (kept.rows(), kept.caveats) == (afresh.rows(), afresh.caveats)
    counted.clear()
    first.run()
    assert not counted


def test_a_kept_doubt_takes_the_new_name_of_its_part(folder, counted):
    (folder / "curve.csv").write_text("Load,Stress\n-1,-1\n1,1\n")
    first = analysis(folder, {"files": "runs"}, parts=[POINT | {"transfer": "curve.csv"}])
    first.run()
    counted.clear()
    renamed = first.edited({("part", 0, "name"): "Bolt"}).run()
    texts = [str(caveat) for caveat in renamed.caveats if caveat.topic == "transfer curve"]
    assert texts[0].startswith("runs/a.csv: The transfer curve of Bolt spans -1 to 1 but is used")
    assert not counted


def test_a_gap_in_a_new_channel_takes_its_sample_from_the_kept_parts_too(folder):
    rows = ["Time (s),Wind (m/s),M (MPa),N (MPa)", "0,6,0,1", "1,6,90,", "2,6,0,1", "3,6,5,2"]
    (folder / "gap.csv").write_text("\n".join(rows))
    alone = analysis(folder, {"files": "gap.csv", "skip_gaps": True})
    both = alone.edited({("part", 1): POINT | {"name": "R", "stress": {"N": 1}}})
    assert alone.run().parts["P"].largest_range == 90
    assert both.run().rows() == both.run(cache=False).rows()


def test_folders_that_are_swapped_by_renaming_are_counted_again(folder, monkeypatch):
    real = os.stat

    def same_times(path, **options):
        """As files have that were written within one tick of the clock."""
        return os.stat_result(real(path, **options), {"st_mtime_ns": 1, "st_ctime_ns": 1})

    write(folder / "old/a.csv", 6, 22)
    write(folder / "new/a.csv", 6, 26)
    monkeypatch.setattr(os, "stat", same_times)
    old, new = (checksums.file_stamp(folder / name / "a.csv") for name in ("old", "new"))
    assert old.split()[:3] == new.split()[:3]
    check = analysis(folder, {"files": "old"})
    assert check.run().parts["P"].damage == pytest.approx(cubic(P(3, 10), 22))
    (folder / "old").rename(folder / "aside")
    (folder / "new").rename(folder / "old")
    assert check.run().parts["P"].damage == pytest.approx(cubic(P(3, 10), 26))


def test_trials_are_not_kept(folder):
    check = analysis(folder, {"files": "runs"}, parts=[SHELL | {"points": 1000, "scf": 500}])
    check.run()
    size = cache_size(folder)
    vary(check, "T.wall", [10, 15, 25])
    vary(check, "counting.start", [10, 20])
    assert cache_size(folder) == size
    solve(check, "T.wall")  # only the solution itself
    assert cache_size(folder) < 2.1 * size


def test_an_entry_keeps_a_limited_number_of_old_slots(folder):
    check = analysis(folder, {"files": "runs"}, parts=[SHELL | {"points": 4000}])
    check.run()
    size = cache_size(folder)
    for wall in range(21, 26):
        check.edited({("part", 0, "tube", "wall"): f"{wall} mm"}).run()
    assert cache_size(folder) < 2.1 * size


def test_the_oldest_entries_go_when_the_cache_is_over_its_limit(folder, counted, monkeypatch):
    check = analysis(folder, {"files": "runs"}, parts=[SHELL])
    check.run()
    for path in (folder / "life2-workspace/cache").iterdir():
        os.utime(path, (path.stat().st_mtime - 100,) * 2)
    monkeypatch.setattr(cache, "CACHE_BYTES", limit := 1.2 * cache_size(folder))
    later = check.edited({("counting", "start"): 50})
    later.run()
    assert cache_size(folder) <= limit
    counted.clear()
    later.run()
    assert not counted
