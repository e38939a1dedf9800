"""What a command says through a pipe, it says once."""

import io
import time

from life2_tui.dialogue.operator import Scene, Watch
from life2_tui.jobs.task import Progress, Task
from life2_tui.ui import plain
from tests.analysis.made_up import analysis, write
from tests.support import in_process


def test_a_warning_is_in_the_report_or_beside_the_json(tmp_path):
    analysis(tmp_path, {"files": write(tmp_path / "a.csv", 6, 10)}).save(tmp_path / "a.toml")
    text, json = (in_process("run", "a.toml", *more, cwd=tmp_path) for more in ([], ["--json"]))
    warning = "Warning (bound): The production bin 10 to 25 has no file"
    assert (text.stdout.count(warning), text.stderr) == (1, "")
    assert json.stderr.count(warning) == 1


def test_progress_that_stands_still_is_logged_once(monkeypatch):
    monkeypatch.setattr(plain, "_REFRESH_SECONDS", 0.001)
    monkeypatch.setattr(plain, "_LOG_EVERY", 1)
    log = io.StringIO()

    def work(control):
        control.report(Progress(1.0, "2 of 2 files"))
        while "100%" not in log.getvalue():
            time.sleep(0.001)
        time.sleep(0.05)

    operator = plain.PlainOperator(io.StringIO(), io.StringIO(), log)
    operator.watch(Watch(Scene((), (), ()), "Counting", Task(work)))
    assert log.getvalue().count("100%") == 1
