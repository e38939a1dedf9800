"""K11: whatever happens to the workers, there is one message, and no process is left."""

import json
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import CancelledError
from contextlib import contextmanager
from unittest.mock import Mock

import psutil
import pytest

from life2_tui.jobs.pools import WorkersLost, open_pool
from tests.analysis.test_doubtful_files import OPTIONS, RUNS

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")
ARGUMENTS = ["campaign", "--channel", "M:4", "--equivalent-cycles", "1", *OPTIONS.split()[:-1]]
# The real program, with less patience for a cluster.
HASTY = "import life2_tui.jobs.pools as p, life2_tui.cli as c; p.PATIENCE = 1.5; c.main()"


def until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def start(folder, *arguments):
    words = [sys.executable, "-c", HASTY, *ARGUMENTS, *map(str, arguments)]
    return subprocess.Popen(
        words, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def messages(process):
    out, err = process.communicate(timeout=60)
    assert out == ""
    return [line for line in err.splitlines() if not line.startswith("Counting:")]


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("event", ["a worker dies", "SIGTERM", "SIGKILL"])
def test_local_processes(tmp_path, event):
    for number in range(1500):
        shutil.copy(RUNS / "aborted/seed1.out", tmp_path / f"{number}.out")
    process = start(tmp_path, ".", "--processes", 2)
    until(lambda: list(tmp_path.glob("life2-workspace/cache/*.count")))
    children = psutil.Process(process.pid).children()
    if event == "a worker dies":
        next(child for child in children if "spawn_main" in " ".join(child.cmdline())).kill()
    else:
        process.send_signal(getattr(signal, event))
    said = messages(process)
    until(lambda: all(map(is_gone, children)))
    if event != "SIGKILL":
        assert process.returncode == (143 if event == "SIGTERM" else 1)
        assert (len(said), "finished are kept" in said[0]) == (1, True), said


@contextmanager
def scheduler(folder, prelude="pass"):
    """One of our own on this machine, with no workers."""
    words = "scheduler --host 127.0.0.1 --port 0 --no-dashboard --dashboard-address 127.0.0.1:0"
    code = f"import sys; {prelude}; from dask.__main__ import main; main()"
    path = folder / "scheduler.json"
    with subprocess.Popen(
        [sys.executable, "-c", code, *words.split(), "--scheduler-file", path],
        cwd=folder,
        stderr=subprocess.DEVNULL,
    ) as process:
        try:
            until(lambda: path.exists() and path.read_text().endswith("}"))
            yield process, json.loads(path.read_text())["address"]
        finally:
            process.kill()


def test_a_cluster_without_workers_and_a_scheduler_that_dies(tmp_path):
    with scheduler(tmp_path) as (server, address):
        (said,) = messages(start(tmp_path, RUNS / "dead", "--scheduler", address))
        assert "has had no worker" in said
        process = start(tmp_path, RUNS / "dead", "--scheduler", address)
        until(lambda: len(psutil.Process(process.pid).net_connections()) > 1)
        server.kill()
        (said,) = messages(process)
    assert (process.returncode, "scheduler" in said, "defect" in said) == (1, True, False)


def test_a_cluster_without_the_package(tmp_path):
    with scheduler(tmp_path, "sys.modules['life2_tui'] = None") as (_, address):
        (said,) = messages(start(tmp_path, RUNS / "dead", "--scheduler", address))
    assert "cannot load life2-tui" in said


@pytest.mark.parametrize("error", [OSError("closed"), CancelledError()])
def test_a_scheduler_that_dies_just_after_it_has_answered(monkeypatch, error):
    client = Mock(**{"nthreads.side_effect": error})
    monkeypatch.setattr("distributed.Client", lambda *_, **__: client)
    with pytest.raises(WorkersLost, match="lost its scheduler"), open_pool(scheduler="mocked"):
        pass
    client.close.assert_called_once()
