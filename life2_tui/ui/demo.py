"""`life2 demo`: the shipped session, with its results and plots and without its questions."""

import sys

from life2_tui.dialogue.board import Exhibit
from life2_tui.files.names import EXAMPLES
from life2_tui.menus.main import MAIN
from life2_tui.recording.replay import replay
from life2_tui.reports.render.model import Facts, Note, Report
from life2_tui.ui.plain import PlainOperator

_INPUTS = Report(
    "Demo: the blade root of the NPS 100-kW turbine",
    "",
    [
        Facts(
            "Measured (SAND93-1900, Appendix A)",
            [("Stresses", "the first 144 lines of the flap spectrum, for 9 to 11 m/s")],
        ),
        Facts(
            "Illustrative, not those of this turbine",
            [
                ("Wind", "Rayleigh, mean 6.3 m/s"),
                ("Material", "1e8 cycles at an amplitude of 10 MPa, 1e4 at 100; Goodman, 285 MPa"),
                ("Operation", "5 to 20 m/s, stress concentration 3.5 on mean and amplitude"),
            ],
        ),
    ],
)


class _Audience(PlainOperator):
    def show(self, exhibit: Exhibit) -> None:
        """The notes tell of files in a scratch workspace, which is gone by the end."""
        if not isinstance(exhibit, Note) or exhibit.level != "plain":
            super().show(exhibit)


def run_demo() -> int:
    audience = _Audience()
    audience.show(_INPUTS)
    outcome = replay(EXAMPLES / "demo.session", MAIN, audience)
    for failure in outcome.failures:
        print(failure, file=sys.stderr)
    print(
        "Only the stresses were measured, so this life is an illustration. `life2` opens the menus."
    )
    return int(bool(outcome.failures))
