"""Real processes that are killed, compete, or cannot write."""

import os
import random
import re
import shutil
import subprocess
import sys
import time

import pytest

from life2_tui.analysis import copy_example
from life2_tui.base.errors import InputError
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace
from tests import scripts as s
from tests.support import LIFE2, command, converse, lines, replayed

posix = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's resource limits")
STORE_SITE = "1|3||2|m/s|{}|0|y|site"
WRITER = """
import sys
from pathlib import Path
from life2_tui import engine
from life2_tui.workspace import kinds, workspace
place, name, count = workspace.Workspace(Path("life2-workspace")), sys.argv[1], int(sys.argv[2])
for number in range(1, count + 1):
    data = kinds.DataSet(f"{name} {number}", engine.Rayleigh(number), ("note " * 20_000,))
    place.add(kinds.WIND, "shared", data)
    place.add(kinds.WIND, f"{name}{number}", data)
    print(number, flush=True)
"""


def writer(folder, name, count):
    return subprocess.Popen(
        [sys.executable, "-c", WRITER, name, str(count)],
        cwd=folder,
        stdout=subprocess.PIPE,
        text=True,
    )


def stored(folder):
    found, problems = Workspace(folder / "life2-workspace").library(kinds.WIND)
    assert problems == []
    return {data.name: data for data in found}


def test_a_kill_during_stores_loses_nothing_that_was_stored(tmp_path):
    rng = random.Random(1)
    for name in "abcd":
        with writer(tmp_path, name, 10_000) as process:
            first = process.stdout.readline()
            time.sleep(rng.uniform(0, 0.05))
            process.kill()
            done = [first, *process.stdout]
        assert {"shared", *(f"{name}{int(number)}" for number in done if number.strip())} <= set(
            stored(tmp_path)
        )


def test_two_programs_on_one_workspace_lose_no_version(tmp_path):
    with writer(tmp_path, "a", 10) as first, writer(tmp_path, "b", 10) as second:
        assert (first.wait(), second.wait()) == (0, 0)
    versions = [
        stored(tmp_path)["shared"],
        *(item.data for item in Workspace(tmp_path / "life2-workspace").discarded()),
    ]
    assert len(stored(tmp_path)) == 21
    assert sorted(data.title for data in versions) == sorted(
        f"{name} {n}" for name in "ab" for n in range(1, 11)
    )


@posix
def test_a_full_disk_is_explained_and_harms_nothing(tmp_path, monkeypatch):
    import resource

    # Under the limit Python would cut its own compiled files short, for every later test.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    converse(tmp_path, s.wind(6), "store=y|store.name=site")
    done = command(
        cwd=tmp_path,
        stdin=lines(STORE_SITE.format(7) + "|y"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50)),
    )
    assert "File too large" in done.stderr
    assert "Traceback" not in done.stderr
    assert stored(tmp_path)["site"].content.mean == 6


@posix
def test_a_read_only_folder_is_explained_and_can_still_be_read(tmp_path):
    converse(tmp_path, s.wind(6), "store=y|store.name=site")
    for folder in (path for path in tmp_path.rglob("*") if path.is_dir()):
        folder.chmod(0o555)
    # Root may write anywhere, unless it gives that right up.
    prefix = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] * (
        os.geteuid() == 0
    )
    if prefix and (
        not shutil.which("setpriv") or subprocess.run([*prefix, "true"], check=False).returncode
    ):
        pytest.skip("root cannot be kept from writing here")
    answers = lines("1|11||3||2|m/s|7|0|n")
    done = subprocess.run(
        [*prefix, *LIFE2], input=answers, cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert "Mean wind speed  6 m/s" in done.stdout
    assert "Permission denied" in done.stderr
    assert "Traceback" not in done.stderr


@posix
@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ("3|1|4|1|1|T|MPa|2|m/s|0|5|huge.txt", "the limit is 1,024 MiB"),
        ("3|1|4|2|1|T|MPa|2|m/s|0|5|npsflp.ffq|0.01|n|n|n|n|n|1e12", "from 1 to 100000000"),
        (
            "3|1|4|2|1|T|MPa|2|m/s|0|5|npsflp.ffq|0.01|n|n|n|n|n|10|y|0|1|1e-4|1e-4",
            "the limit is 4,000,000",
        ),
        ("3|1|4|3|1|T|MPa|2|m/s|0|5|psd.txt|1e-9", "more than 1,048,576 lines"),
        ("3|1|3|T|MPa|m/s|0 0|40 18||7|2|40|1|1e-8", "more than 4,000,000 cells"),
    ],
)
def test_limits_are_refused_under_a_memory_cap(tmp_path, answers, message):
    import resource

    with (tmp_path / "huge.txt").open("wb") as sparse:
        sparse.truncate(2**30 + 2**27)  # above both the limit and the cap
    (tmp_path / "psd.txt").write_text("Frequency,PSD\n1,2.0\n5,2.0\n")
    done = command(
        cwd=tmp_path,
        stdin=lines(answers),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30)),
    )
    assert message in done.stderr


def test_a_strangers_session_writes_only_to_its_scratch_folder(tmp_path):
    target, session = tmp_path / "victim.png", tmp_path / "s.session"
    wind = (
        "main = 1\nwind = 3\ntitle = __import__('os').remove('x')\nwind.form = "
        "2\nunit.wind_speed = 9**9**9**9\nwind.mean = 7\nnotes = 0\n"
    )
    store = (
        f"store = y\nstore.name = ../../{target.name}\nwind = 5\nplot.copy = y\nplot.file = "
        f"{target}\n"
    )
    units = (
        "wind = 6\nchange.unit = m/s\nchange.factor = 1\nwind = 9\nmain = 8\nworkspace = "
        "4\nsession.file = ../../t.session\n"
    )
    session.write_text(f"life2 session 1\n{wind}{store}{units}")
    assert replayed(session).failures == []
    for line in (
        f"start ../../{target.stem}:\n    {{}}",
        f"start {target.with_suffix('')}:\n    {{}}",
    ):
        session.write_text(f"life2 session 1\n{line}\n")
        assert "line 2" in replayed(session).failures[0]
    (tmp_path / "private.txt").write_text("1.0\n2.0\n")
    session.write_text("life2 session 1\nmain = 8\nworkspace = 6\nimport.file = private.txt\n")
    assert "checksum" in replayed(session).failures[0]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["private.txt", "s.session"]


@posix
@pytest.mark.parametrize("limit", [0, 20_000])
def test_an_example_on_a_full_disk_leaves_nothing(tmp_path, monkeypatch, limit):
    import resource

    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    arguments = "new", "example.toml", "--example"
    done = command(
        *arguments,
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert re.fullmatch(r"Error: example\S+: File too large\n", done.stderr)
    assert (done.returncode, list(tmp_path.iterdir())) == (1, [])
    assert command(*arguments, cwd=tmp_path).returncode == 0


def test_an_example_takes_back_only_its_own_files(tmp_path):
    copy_example(tmp_path / "first.toml")
    first, *_, last = sorted((tmp_path / "example-runs").rglob("*.outb"))
    first.unlink()
    last.write_text("mine")
    before = sorted(tmp_path.rglob("*"))
    with pytest.raises(InputError, match="exists with other contents"):
        copy_example(tmp_path / "second.toml")
    assert (sorted(tmp_path.rglob("*")), last.read_text()) == (before, "mine")
