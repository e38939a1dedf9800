"""The end of every calculation: its report is shown, and it becomes the current result."""

import math

from life2_tui import __version__
from life2_tui.analysis.lives import LifeResult
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.errors import InputError, explain
from life2_tui.recording.results import calculation_steps
from life2_tui.reports.inputs import summary_lines
from life2_tui.reports.lives import life_report
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.results import StoredResult


def keep_result(talk: Talk, calculation: str, result: LifeResult) -> None:
    """The report is shown even if the result cannot be saved."""
    case, report = result.case, life_report(result)
    stored = StoredResult(
        calculation=calculation,
        version=__version__,
        headline=report.headline,
        figures={name: None if math.isinf(v) else v for name, v in report.figures.items()},
        options=case.options,
        inputs={kind.id: kind.to_fields(data) for kind, data in case.data.items()},
        summary=summary_lines(case, report),
        steps=calculation_steps(talk, case, report),
    )
    try:
        with talk.workspace.store.locked():
            path = talk.workspace.add_summary(calculation, stored.summary)
            talk.workspace.set_current(kinds.RESULT, DataSet(report.title, stored))
    except (InputError, OSError) as error:
        talk.close_with(report)
        talk.warn(f"The result could not be saved. {explain(error)}.")
    else:
        talk.close_with(report)
        talk.say(f"The summary is in {shown(path)}")
