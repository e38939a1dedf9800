"""A seeded walk through all menus, with good and bad answers, Esc, jumps and an abrupt end."""

import random
import shutil
from collections import defaultdict

import pytest
from pydantic import ValidationError

from life2_tui.base.errors import InputError, underlying
from life2_tui.charts.terminal import draw
from life2_tui.dialogue.operator import Back, Jump, Leave
from life2_tui.dialogue.places import Places
from life2_tui.dialogue.runner import MenuRunner
from life2_tui.dialogue.talk import AppContext
from life2_tui.menus.main import MAIN
from life2_tui.recording.journal import Journal
from life2_tui.recording.session_file import Reply, read_session
from life2_tui.reports.render.model import Note, Report
from life2_tui.reports.render.text import report_lines
from life2_tui.workspace.kinds import KINDS
from life2_tui.workspace.workspace import Workspace
from tests.support import ROOT, SESSIONS, by_tier

JUNK = [
    "",
    "0",
    "-1",
    "1",
    "2",
    "0.5",
    "37",
    "1e99",
    "1e-99",
    "NaN",
    "inf",
    "1,234",
    "x y",
    "y",
    "n",
    "none",
    "[/b]",
]
JUNK += [
    "9" * 400,
    "\x1b[2J\0",
    "木",
    "../..",
    "@nowhere",
    ".",
    "5%",
    "1 2\n3",
    "- 1\n2 3",
    '"',
    "data/gappy.csv",
]
ROUTES = [route for route, _, _ in MAIN.walk()]
RECORDED = defaultdict(list)
for session in sorted(SESSIONS.glob("*.session")):
    for step in read_session(session).steps:
        if isinstance(step, Reply):
            RECORDED[step.id].append(step.text)


class Walker:
    def __init__(self, seed, steps):
        self.random, self.steps, self.asked = random.Random(seed), steps, set()
        self.cancelled = 0

    def ask(self, turn):
        problem = turn.problem and underlying(turn.problem)
        question = turn.question
        pick = self.random.choice
        if problem and not isinstance(problem, InputError | ValidationError | OSError):
            raise AssertionError(f"{question.id} was refused by accident") from problem
        self.steps -= 1
        self.asked.add(question.id)
        luck = self.random.random()
        if self.steps < 0:
            raise Leave
        if luck < 0.04:
            raise Back
        if luck < 0.05 or (question.form == "menu" and luck < 0.5) or (problem and luck < 0.15):
            raise Jump(pick(ROUTES))
        if luck > 0.85:
            return pick(JUNK)
        if question.options and (question.form != "search" or luck > 0.5):
            return pick([o.key for o in question.options if (question.id, o.key) != ("main", "9")])
        if question.default is not None and luck > 0.55:
            return ""
        return pick(RECORDED[question.id] or ["y", "n", ""])

    def skips(self, question):
        return question.only == "pipe"

    def show(self, exhibit):
        if isinstance(exhibit, Report):
            assert " nan" not in " ".join(
                line.text for line in report_lines(exhibit, 78) if line.text[-1:].isdigit()
            )
        elif not isinstance(exhibit, Note):
            draw(exhibit, 78, 20)

    def watch(self, watch):
        # A walk may come upon the same endless job dozens of times.
        if not watch.task.wait(2 if self.cancelled < 1 else 0.1):
            self.cancelled += 1
            raise Back

    def announce(self, text):
        pass


@pytest.mark.seeded
@pytest.mark.parametrize("seed", range(by_tier(4, 40)))
def test_no_walk_ends_in_a_traceback_or_a_damaged_file(tmp_path, seed, monkeypatch):
    folder = tmp_path / "a/b"
    shutil.copytree(SESSIONS, folder)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("life2_tui.menus.stresses.spectrum_tools.MAX_EXPORTED_SAMPLES", 100_000)
    if seed % 2:
        shutil.copytree(ROOT / "tests/workspace/samples/format-1", folder / "workspace")
    walker = Walker(seed, by_tier(650, 1500))
    while walker.steps >= 0:
        workspace = Workspace(folder / "workspace")
        MenuRunner(AppContext(walker, workspace, Journal(workspace), Places(folder)), MAIN).run()
    assert len(walker.asked) > 40
    assert [*workspace.problems(), *(p for kind in KINDS for p in workspace.library(kind)[1])] == []
