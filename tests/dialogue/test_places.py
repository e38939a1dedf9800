"""File names as answers."""

import os
from pathlib import Path

import pytest

from life2_tui.dialogue.places import as_path, split_names
from tests.analysis.made_up import write
from tests.support import converse, replayed


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        (r"/Users/jo/Jo\'s\ runs/a\ \(2\).csv", "/Users/jo/Jo's runs/a (2).csv"),
        ("'/home/jo/my runs/a.csv'", "/home/jo/my runs/a.csv"),
        (r"C:\runs\(old)\*.csv", r"C:\runs\(old)\*.csv"),
        ("runs\\", "runs\\"),
    ],
)
def test_a_dropped_name_is_one_name(typed, name):
    assert as_path(typed) == Path(name)
    assert split_names(f"{typed} b.csv") == [Path(name), Path("b.csv")]


@pytest.mark.skipif(os.name == "nt", reason="Windows drops a name in quotes")
def test_files_that_are_dropped_on_macos_open_and_replay(tmp_path):
    paths = [tmp_path / "my runs" / name for name in ("a 1.csv", "a 2.csv")]
    for wind, path in enumerate(paths, 6):
        write(path, wind, 100)
    dropped = " ".join(str(path).replace(" ", r"\ ") for path in paths)
    run = converse(tmp_path, f"main=O {dropped} ")
    assert "Runs (2)" in run.out
    run.journal.save(tmp_path / "a.session")
    assert not replayed(tmp_path / "a.session").failures
