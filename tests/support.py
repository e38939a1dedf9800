"""What several test modules share."""

import io
import os
import re
import subprocess
import sys
from collections import deque
from collections.abc import Sequence
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import dataclass, replace
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import settings

from life2_tui import cli, files
from life2_tui import engine as life2
from life2_tui.dialogue.operator import Back, Leave
from life2_tui.dialogue.places import Places
from life2_tui.dialogue.runner import MenuRunner
from life2_tui.dialogue.talk import AppContext
from life2_tui.files.names import EXAMPLES
from life2_tui.menus.main import MAIN
from life2_tui.recording.journal import Journal
from life2_tui.recording.replay import replay
from life2_tui.reports.render.model import Note, Report
from life2_tui.ui.plain import PlainOperator
from life2_tui.workspace.workspace import Workspace

ROOT = Path(__file__).resolve().parent.parent
SESSIONS = ROOT / "sessions"
TABLES, SERIES_FORMS = (ROOT / "tests/files/samples" / name for name in ("tables", "series"))
LIFE2 = [sys.executable, "-m", "life2_tui"]
NPS_STEP = 0.017578

STOP = "(stop)"
# The keys of the guide's way to a new spectral count, up to the name of the spectrum.
TO_SPECTRUM = ["3", "1", "4", "2", "1", "Title", "MPa", "2", "m/s", "9", "11"]


def by_tier(quick, long):
    """How many examples, seeds or steps a random test takes, without and with --long."""
    return long if settings.get_current_profile_name() == "long" else quick


def shared(name):
    """A file of the reference material, which lies beside the checkout and is no part of it."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"the reference file shared/{name} is not beside this checkout")
    return path


def nps(name="npsflp.ffq"):
    return files.read_spectrum(EXAMPLES / name, NPS_STEP)


def saved(folder, content, name="loads.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def doubts(carrier):
    """The sentences of the caveats that are more than notes."""
    return " ".join(caveat.text for caveat in carrier.caveats if caveat.level != "note")


def lines(answers):
    """Answers with | between them, or in a list, as standard input."""
    return "".join(f"{a}\n" for a in (answers.split("|") if isinstance(answers, str) else answers))


def _no_progress(text):
    return re.sub(r"(?m)^[\w .]+: (working|\d+%).*\n", "", text)


def command(*arguments, cwd, stdin="", **options):
    """Lines of progress are taken out of `stderr`, since a busy machine prints more of them."""
    done = subprocess.run(
        [*LIFE2, *map(str, arguments)],
        input=stdin,
        cwd=cwd,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "PYTHONUTF8": "1", "COLUMNS": "200"},
        timeout=120,
        check=False,
        **options,
    )
    done.stderr = _no_progress(done.stderr)
    return done


def in_process(*arguments, cwd):
    """`command` without the time that a new process takes to start."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch("sys.argv", ["life2", *map(str, arguments)]),
        mock.patch.dict(os.environ, COLUMNS="200"),
        chdir(cwd),
        redirect_stdout(out),
        redirect_stderr(err),
        pytest.raises(SystemExit) as ended,
    ):
        cli.main()
    return subprocess.CompletedProcess(
        arguments, ended.value.code, out.getvalue(), _no_progress(err.getvalue())
    )


class _Listener(PlainOperator):
    """The plain front end, which keeps what it is shown and draws no plots."""

    _width = 10_000

    def __init__(self, typed=""):
        self.out, self.err, self.shown = io.StringIO(), io.StringIO(), []
        super().__init__(io.StringIO(typed), self.out, self.err)

    def show(self, exhibit):
        self.shown.append(exhibit)
        if isinstance(exhibit, Note | Report):
            super().show(exhibit)


class _Answerer(_Listener):
    def __init__(self, script, answers):
        super().__init__()
        self.answers, self.asked = answers, []
        self.steps = deque()
        for piece in script:
            self.steps += piece.split("|") if isinstance(piece, str) else [piece]

    def _answer(self, turn):
        question = turn.question
        while self.steps and callable(self.steps[0]) and question.form == "menu":
            self.steps.popleft()()
        step = self.steps[0] if self.steps else None
        if isinstance(step, str) and step.partition("=")[0] == question.id:
            return self.steps.popleft().partition("=")[2]
        if turn.problem is None and (given := self.answers.get(question.id)):
            before = sum(earlier.id == question.id for earlier, _ in self.asked)
            return given[min(before, len(given) - 1)]
        if turn.problem is None and question.default is not None:
            return ""
        if step is None:
            return STOP
        assert question.form == "menu" and question.id != "main", (
            f"{question.id} is asked, but the script has {step}. {turn.problem or ''}"
        )
        return "9"

    def ask(self, turn):
        self._put(turn)
        self.out.write(f"{turn.question.prompt}\n")
        answer = self._answer(turn)
        self.asked.append((turn.question, answer or turn.question.default))
        if answer == STOP:
            self.waiting_for = "" if turn.question.form == "menu" else turn.question.id
            raise Leave
        if answer == "<":
            raise Back
        return answer.replace("; ", "\n") if turn.question.form == "table" else answer

    def skips(self, question):
        """It answers as a person does."""
        return question.only == "pipe"


@dataclass
class Run:
    out: str
    err: str
    shown: list
    workspace: Workspace
    journal: Journal
    stuck_at: str
    asked: Sequence = ()

    @property
    def reports(self):
        return [item for item in self.shown if isinstance(item, Report)]

    @property
    def plots(self):
        return [item for item in self.shown if not isinstance(item, Note | Report)]

    @property
    def figures(self):
        return {name: value for report in self.reports for name, value in report.figures.items()}

    @property
    def years(self):
        return self.figures["life.years"]

    def content(self, kind):
        return self.workspace.current(kind).content


def _run(folder, operator):
    workspace = Workspace(folder / "life2-workspace")
    journal = Journal(workspace)
    MenuRunner(AppContext(operator, workspace, journal, Places(folder)), MAIN).run()
    out, err = operator.out.getvalue(), operator.err.getvalue()
    return Run(out, err, operator.shown, workspace, journal, operator.waiting_for)


def converse(folder, *script, answers=None):
    """Run the menus in this process, with `folder` as the working folder.

    The script has `id=answer` for each question, with | between them and "; " between the rows
    of a table. A question that is not named takes its default, and a menu that is not named is
    left. The answer < goes back, and STOP ends the input. A function among the pieces is called
    when the next menu is on the screen. `answers` has those that hold wherever their question
    comes: for each id, a list whose last entry is repeated.
    """
    operator = _Answerer(script, answers or {})
    run = _run(folder, operator)
    assert not operator.steps, f"{operator.steps[0]} was never asked"
    return replace(run, asked=operator.asked)


def typed_in(folder, answers):
    """Run the plain front end on lines of input, which go by position as a pipe's do."""
    return _run(folder, _Listener(lines(answers)))


def replayed(path):
    return replay(path, MAIN)


def typed(means, amplitudes, counts):
    return life2.CycleMatrix.from_table(means, amplitudes, counts, "amplitude")


def by_hand():
    """The arguments of a life that was worked by hand: 53.3203 years."""
    matrices = [
        (0, 10, typed([20, 40], [5, 10], [[100, 10], [50, 5]])),
        (10, 25, typed([20, 40], [10, 20], [[120, 12], [60, 3]])),
    ]
    running = [life2.WindInterval(low=a, high=b, duration=600, matrix=m) for a, b, m in matrices]
    parked = life2.WindInterval(low=25, high=40, duration=600, matrix=typed([0], [15], [[30]]))
    stop = life2.EventClass(name="stop", events=5, matrix=typed([30], [40], [[5]]))
    return {
        "wind": life2.Rayleigh(7, "m/s"),
        "material": life2.SNCurve(
            stress=[10, 100],
            cycles=[1e9, 1e6],
            measure="amplitude",
            mean_rule=life2.Goodman(400),
            unit="MPa",
        ),
        "operation": life2.Operation(
            cut_in=5,
            cut_out=20,
            fatigue_scf=1.5,
            scf_on_mean=True,
            fracture_factor=2,
            parked_fractions=[0.002],
            events_per_year=[1000],
            wind_unit="m/s",
        ),
        "operational": life2.OperationalStresses(intervals=running, unit="MPa", wind_unit="m/s"),
        "buffeting": life2.BuffetingStresses(intervals=[parked], unit="MPa", wind_unit="m/s"),
        "start_stop": life2.StartStopStresses(intervals=[stop], unit="MPa"),
    }
