"""K11: whatever happens to the workers, there is one message, and no process is left."""

import json
import os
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

from life2_tui.jobs import pools
from life2_tui.jobs.pools import WorkersLost, open_pool
from life2_tui.jobs.task import Control
from tests.analysis.made_up import analysis, write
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


def where_it_runs(pool):
    tasks = [pool.submit(os.getpid) for _ in range(4)]
    return {pool.result(task, Control()) for task in tasks}


def test_processes_join_in_only_where_they_pay_and_may_die(monkeypatch):
    monkeypatch.setattr(pools, "_cores", lambda: 2)
    me = psutil.Process()
    before = set(me.children())
    with open_pool(None) as pool:
        pool.widen(0.5, 100)
        pool.widen(100, 1)
        assert (where_it_runs(pool), set(me.children())) == ({me.pid}, before)
        pool.widen(100, 100)
        (worker,) = map(psutil.Process, until(lambda: where_it_runs(pool) - {me.pid}))
        worker.kill()
        until(lambda: is_gone(worker))
        assert where_it_runs(pool) == {me.pid}


def test_processes_start_while_the_app_has_taken_over_standard_error():
    code = (
        "import os, sys; from unittest.mock import Mock\n"
        "from life2_tui.jobs.pools import open_pool\n"
        "sys.stderr = Mock(fileno=lambda: -1)\n"
        "with open_pool(1) as pool: print(pool.submit(os.getppid).result() == os.getpid())"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stdout == b"True\n"


def test_all_cores_give_what_one_gives(tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "_cores", lambda: 2)
    monkeypatch.setattr(pools, "_START_UP", 1e-9)
    widths = []
    real = pools._processes
    monkeypatch.setattr(pools, "_processes", lambda count: widths.append(count) or real(count))
    files = [write(tmp_path / f"{n}.csv", 4 + n / 10, 10 + n) for n in range(100)]
    check = analysis(tmp_path, {"files": files})
    assert check.run(cache=False, processes=None).rows() == check.run(cache=False).rows()
    assert widths == [1]


def test_a_worker_with_another_version_is_refused(tmp_path):
    from distributed import Client, LocalCluster

    def pretend():
        import life2_tui

        life2_tui.__version__ = "9.9"

    check = analysis(tmp_path, {"files": write(tmp_path / "a.csv", 6, 10)})
    local = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1}
    quiet = {"dashboard_address": "127.0.0.1:0"}
    with LocalCluster(
        **local, scheduler_kwargs=quiet, worker_dashboard_address="127.0.0.1:0"
    ) as cluster:
        with Client(cluster) as client:
            client.run(pretend)
        with pytest.raises(WorkersLost, match=r"a worker has life2-tui 9\.9"):
            check.run(workspace=tmp_path, scheduler=cluster.scheduler_address)
    assert not list(tmp_path.glob("cache/*.count"))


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
