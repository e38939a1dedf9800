"""The time to the first screen, in a real pseudo-terminal, and of a small count. POSIX only."""

import os
import pty
import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.timing import best_times, verdict
from tests.support import LIFE2, SESSIONS, in_process

# As after an installation, which compiles the package once.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"} | {
    "TERM": "xterm"
}


def first_screen(folder, wanted=b"Exit Life2 Code"):
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        LIFE2, stdin=theirs, stdout=theirs, stderr=theirs, cwd=folder, env=ENVIRONMENT
    ) as process:
        screen = b""
        while wanted not in screen:
            screen += os.read(ours, 65_536)
        process.kill()
    os.close(ours)
    os.close(theirs)


def twenty_analyses(folder):
    """Each has been run on 200 files of its own, which the Main Menu then checks."""
    text = (SESSIONS / "data/root.toml").read_text().replace("stop.outb", "../stop.outb")
    shutil.copy(SESSIONS / "data/stop.outb", folder)
    runs = sorted((SESSIONS / "data/runs").iterdir())
    for number in range(20):
        (own := folder / f"design{number}/runs").mkdir(parents=True)
        for copy in range(200):
            shutil.copy(runs[copy % len(runs)], own / f"{copy}.outb")
        own.with_name(f"root{number}.toml").write_text(text)
        assert not in_process("run", own.with_name(f"root{number}.toml"), cwd=folder).returncode


def run():
    count = [*LIFE2, "count", SESSIONS / "data/astm-e1049.txt"]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as full:
        twenty_analyses(Path(full))
        screen, listed, counting = best_times(
            partial(first_screen, folder),
            partial(first_screen, full, b"root19"),
            partial(subprocess.run, count, capture_output=True, check=True, env=ENVIRONMENT),
        )
    yield verdict(f"the first screen: {screen:.2f} s; target 1", screen < 1)
    yield verdict(f"the same with twenty analyses: {listed:.2f} s; target 1", listed < 1)
    yield verdict(f"life2 count on a small file: {counting:.2f} s; target 0.7", counting < 0.7)
