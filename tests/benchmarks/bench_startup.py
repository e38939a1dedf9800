"""The time to the first screen, in a real pseudo-terminal, and of a small count. POSIX only."""

import os
import pty
import subprocess
import tempfile
from functools import partial

from tests.benchmarks.timing import best_times, verdict
from tests.support import LIFE2, SESSIONS

# As after an installation, which compiles the package once.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"} | {
    "TERM": "xterm"
}


def first_screen(folder):
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        LIFE2, stdin=theirs, stdout=theirs, stderr=theirs, cwd=folder, env=ENVIRONMENT
    ) as process:
        screen = b""
        while b"Exit Life2 Code" not in screen:
            screen += os.read(ours, 65_536)
        process.kill()
    os.close(ours)
    os.close(theirs)


def run():
    count = [*LIFE2, "count", SESSIONS / "data/astm-e1049.txt"]
    with tempfile.TemporaryDirectory() as folder:
        screen, counting = best_times(
            partial(first_screen, folder),
            partial(subprocess.run, count, capture_output=True, check=True, env=ENVIRONMENT),
        )
    yield verdict(f"the first screen: {screen:.2f} s; target 1", screen < 1)
    yield verdict(f"life2 count on a small file: {counting:.2f} s; target 0.7", counting < 0.7)
