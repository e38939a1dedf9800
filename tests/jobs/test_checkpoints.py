import errno
import random
import subprocess
import sys
import time

import pytest

from life2_tui import engine as life2
from life2_tui.engine.synthesis import synthesis
from life2_tui.files.names import EXAMPLES
from life2_tui.jobs import synthesis as job
from life2_tui.jobs.checkpoints import Checkpoints
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace
from tests import scripts as s
from tests.support import NPS_STEP, STOP, TO_SPECTRUM, converse, lines, nps

# The real program, with checkpoints so frequent that a kill often falls within one.
EAGER = (
    "import life2_tui.jobs.synthesis as j, life2_tui.engine.synthesis.synthesis as e;"
    "import life2_tui.cli as c;"
    "j.CHECKPOINT_SECONDS = e._REPORT_SECONDS = 0; c.main()"
)


def keys(records):
    return [*TO_SPECTRUM, "npsflp.ffq", NPS_STEP, *"nnnny", 0.5, 10, records, "y", 0.1, 3, 0.5, 0.5]


def answers(records, file="npsflp.ffq"):
    return s.joined(s.NEW_SPECTRUM, s.NPS.replace("npsflp.ffq", file), s.synthesis(records, 3))


def unbroken(records):
    return life2.synthesize(
        nps(), records, 3, rms_variation=0.5, threshold=0.1, mean_step=0.5, alternating_step=0.5
    ).matrix


def reached(folder):
    found, problems = Checkpoints(Workspace(folder / "life2-workspace")).unfinished()
    assert problems == []
    return found[0].state.records if found else 0


def test_a_process_killed_at_random_moments_reaches_the_unbroken_matrix(tmp_path):
    rng, records, progress = random.Random(1), 60_000, [0]
    for attempt in range(4):
        with subprocess.Popen(
            [sys.executable, "-c", EAGER],
            cwd=tmp_path,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            text=True,
        ) as process:
            process.stdin.write(lines(["y"] if attempt else keys(records)))
            process.stdin.flush()
            deadline = time.monotonic() + 60
            while reached(tmp_path) <= progress[-1] and time.monotonic() < deadline:
                time.sleep(0.01)
            time.sleep(rng.uniform(0, 0.1))
            process.kill()
        progress.append(reached(tmp_path))
    assert progress == sorted(set(progress))
    assert progress[-1] < records
    run = converse(tmp_path, "resume=y")
    assert run.content(kinds.OPERATIONAL).intervals[0].matrix == unbroken(records)
    assert reached(tmp_path) == 0


@pytest.fixture
def interrupted(tmp_path, monkeypatch):
    """The input ends after a synthesis has saved checkpoints and before it is stored."""
    monkeypatch.setattr(job, "CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr(synthesis, "_REPORT_SECONDS", 0)
    (tmp_path / "mine.ffq").write_bytes((EXAMPLES / "npsflp.ffq").read_bytes())
    converse(tmp_path, answers(500, "mine.ffq"), f"continue={STOP}")
    return tmp_path


def test_a_finished_run_is_not_made_again(interrupted, monkeypatch):
    expected = unbroken(500)
    monkeypatch.setattr(synthesis, "_sweep", None)
    assert (
        converse(interrupted, "resume=y").content(kinds.OPERATIONAL).intervals[0].matrix == expected
    )


def test_it_can_be_left_for_later_or_discarded(interrupted):
    converse(interrupted, "resume=n|resume.discard=n")
    assert reached(interrupted) == 500
    converse(interrupted, "resume=n|resume.discard=y")
    assert "interrupted" not in converse(interrupted).out


def test_a_changed_input_file_is_noticed(interrupted):
    (interrupted / "mine.ffq").write_text("3.0\n1.0\n0.5\n")
    run = converse(interrupted, "resume=y")
    assert "mine.ffq has changed" in run.err
    assert run.figures["synthesis.mean"] == pytest.approx(3)


def test_a_damaged_checkpoint_is_named_and_not_used(interrupted):
    (path,) = (interrupted / "life2-workspace/checkpoints").iterdir()
    damaged = path.read_text().replace('"records": 500', '"records": 400')
    path.write_text(damaged)
    run = converse(interrupted, answers(500, "mine.ffq"))
    assert f"{path} cannot be opened" in run.err
    assert run.content(kinds.OPERATIONAL).intervals[0].matrix == unbroken(500)
    assert path.read_text() == damaged


def test_a_full_disk_does_not_stop_the_run(interrupted, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    run = converse(interrupted, "resume=n", answers(600))
    assert "A checkpoint could not be saved" in run.err
    assert "Error" in run.err
    assert run.figures["synthesis.duration"] == pytest.approx(600 / NPS_STEP)
    assert reached(interrupted) == 500
