"""What several test modules share."""

import io
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from life2_tui import engine as life2
from life2_tui import files
from life2_tui.dialogue.places import EXAMPLES, Places
from life2_tui.dialogue.runner import Runner
from life2_tui.dialogue.talk import AppContext
from life2_tui.menus.main import MAIN
from life2_tui.recording.journal import Journal
from life2_tui.recording.replay import replay
from life2_tui.reports.model import Report
from life2_tui.ui.plain import PlainOperator
from life2_tui.workspace.workspace import Workspace

ROOT = Path(__file__).resolve().parent.parent
SESSIONS = ROOT / "sessions"
LIFE2 = [sys.executable, "-m", "life2_tui"]
NPS_STEP = 0.017578
# The guide's way to a new spectral count, up to the name of the spectrum.
TO_SPECTRUM = ["3", "1", "4", "2", "1", "Title", "MPa", "2", "m/s", "9", "11"]


def shared(name):
    """A file of the reference material, which lies beside the checkout and is no part of it."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"the reference file shared/{name} is not beside this checkout")
    return path


def nps(name="npsflp.ffq"):
    return files.read_spectrum(EXAMPLES / name, NPS_STEP)


def lines(answers):
    """Answers with | between them, or in a list, as standard input."""
    return "".join(f"{a}\n" for a in (answers.split("|") if isinstance(answers, str) else answers))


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
    done.stderr = re.sub(r"(?m)^[\w .]+: (working|\d+%).*\n", "", done.stderr)
    return done


class _Listener(PlainOperator):
    _width = 10_000

    def show(self, exhibit):
        self.shown.append(exhibit)
        if hasattr(exhibit, "text") or isinstance(exhibit, Report):
            super().show(exhibit)


@dataclass
class Run:
    out: str
    err: str
    shown: list
    workspace: Workspace
    journal: Journal
    stuck_at: str

    @property
    def figures(self):
        reports = (item for item in self.shown if isinstance(item, Report))
        return {name: value for report in reports for name, value in report.figures.items()}

    def content(self, kind):
        return self.workspace.current(kind).content


def converse(folder, answers):
    """Run the menus in this process, with `folder` as the working folder."""
    out, err, workspace = io.StringIO(), io.StringIO(), Workspace(folder / "life2-workspace")
    operator, journal = _Listener(io.StringIO(lines(answers)), out, err), Journal(workspace)
    operator.shown = []
    Runner(AppContext(operator, workspace, journal, Places(folder)), MAIN).run()
    return Run(
        out.getvalue(), err.getvalue(), operator.shown, workspace, journal, operator.waiting_for
    )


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
