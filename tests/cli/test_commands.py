import io
import json
import time

import pytest

from life2_tui import __version__
from life2_tui.dialogue.operator import Scene, Watch
from life2_tui.jobs.task import Progress, Task
from life2_tui.ui.plain import PlainOperator
from tests.support import SESSIONS, command, shared


def test_the_guides_answers_run_to_the_end_and_their_recording_replays(tmp_path):
    done = command(
        "--plain",
        "--record",
        "guide.session",
        cwd=tmp_path,
        stdin=shared("guide-answers.txt").read_text(),
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert "Stress range (MPa)" in done.stdout
    assert (tmp_path / "life2-workspace/library/operational/exampl.json").exists()
    assert command("replay", ".", cwd=tmp_path).returncode == 0
    session = tmp_path / "guide.session"
    session.write_text(session.read_text().replace("synthesis.mean 22.033", "synthesis.mean 23"))
    failed = command("replay", session, cwd=tmp_path)
    assert (failed.returncode, "is 22.033, expected 23" in failed.stderr) == (1, True)


def test_input_that_ends_within_a_flow_is_an_error(tmp_path):
    done = command(cwd=tmp_path, stdin="1\n3\n")
    assert (done.returncode, "input ended at the question" in done.stderr) == (1, True)


def test_demo(tmp_path):
    done = command("demo", cwd=tmp_path)
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (0, "", [])
    assert all(text in done.stdout for text in ("Measured", "Illustrative", "years", "upper bound"))


def test_count(tmp_path):
    done = command(
        "count",
        SESSIONS / "data/astm-e1049.txt",
        "--slope",
        3,
        "--equivalent-cycles",
        1,
        "--json",
        cwd=tmp_path,
    )
    found = json.loads(done.stdout)
    assert (found["samples"], found["cycles"], found["max_range"]) == (9, 4, 9)
    assert found["equivalent_range"] == pytest.approx(10.3040, abs=5e-5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["count", "bad.txt"], "bad.txt, line 3"),
        (["count", "none.txt"], "no such file"),
        (["count", SESSIONS / "data/astm-e1049.txt", "--slope", "0"], "slope"),
        (["replay", "bad.txt"], "bad.txt, line 1"),
        (["--workspace", "bad.txt"], "folder"),
        (["--record", "bad.txt"], "would overwrite"),
    ],
)
def test_bad_input_gives_one_message(tmp_path, arguments, message):
    (tmp_path / "bad.txt").write_text("1\n2\nword\n")
    done = command(*arguments, cwd=tmp_path)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert message in done.stderr


def test_version_and_help(tmp_path):
    assert command("--version", cwd=tmp_path).stdout == f"life2 {__version__}\n"
    assert "replay" in command("--help", cwd=tmp_path).stdout


def test_plain_mode_shows_progress_on_standard_error():
    out, err = io.StringIO(), io.StringIO()

    def work(control):
        control.report(Progress(0.5))
        while "50%" not in err.getvalue():
            time.sleep(0.01)

    PlainOperator(io.StringIO(), out, err).watch(Watch(Scene((), (), ()), "Synthesis", Task(work)))
    assert (out.getvalue(), "Synthesis: 50%" in err.getvalue()) == ("", True)
