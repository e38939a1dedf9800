"""Links among the runs."""

import pytest

from life2_tui.files.runs import find_runs
from tests.analysis.made_up import analysis, write
from tests.support import command, converse, in_process


@pytest.fixture
def runs(tmp_path):
    write(tmp_path / "runs/a.csv", 6, 100)
    write(tmp_path / "runs/b.csv", 14, 200)
    return tmp_path / "runs"


@pytest.mark.parametrize("files", ["runs", "runs/*", "**/*.*sv"])
@pytest.mark.parametrize("target", ["dead.csv", "nowhere.csv"])
def test_a_dead_link_is_named_and_passed_over(runs, files, target):
    (runs / "dead.csv").symlink_to(target)
    analysis(runs.parent, {"files": files}).save(runs.parent / "a.toml")
    done = in_process("run", "a.toml", cwd=runs.parent)
    words = " ".join(done.stdout.split())
    assert (done.returncode, "dead.csv is a link that leads to no file" in words) == (0, True)
    browsed = converse(runs.parent, f"main=O {files}")
    assert ("Runs (2)" in browsed.out, "dead.csv is a link" in browsed.err) == (True, True)


def test_a_dead_link_does_not_decide_the_kind_of_a_folder(runs):
    (runs / "old.outb").symlink_to("nowhere.outb")
    assert find_runs([runs]).paths == [runs / "a.csv", runs / "b.csv"]


@pytest.mark.parametrize("skip", [(), ("--skip-bad",)])
def test_a_link_to_itself_that_is_named_is_a_bad_file(runs, skip):
    (runs.parent / "loop.csv").symlink_to("loop.csv")
    analysis(runs.parent, {"files": ["runs", "loop.csv"]}).save(runs.parent / "a.toml")
    done = in_process("run", "a.toml", *skip, cwd=runs.parent)
    assert (done.returncode, "loop.csv" in (done.stdout if skip else done.stderr)) == (
        0 if skip else 1,
        True,
    )


def test_two_stars_follow_links_but_not_in_circles(runs):
    write(runs.parent / "beside.csv", 9, 100)
    write(runs.parent / "disk/deep/c.csv", 9, 100)
    write(runs / ".hidden/d.csv", 9, 100)
    (runs / "more").symlink_to("../disk")
    for name, target in (("up", ".."), ("top", ".."), ("here", "."), ("again", ".")):
        (runs / name).symlink_to(target)
    (runs.parent / "round").symlink_to("round")
    expected = [runs / name for name in ("a.csv", "b.csv", "more/deep/c.csv")]
    for pattern in ("runs/**/*.csv", "r*/**", "runs/**/**/?.csv"):
        assert find_runs([runs.parent / pattern]).paths == expected
    done = command("replay", "runs/**/*.session", cwd=runs.parent)
    assert (done.returncode, "no such file" in done.stdout + done.stderr) == (1, True)
