"""The end of every calculation: its report is shown, and it becomes the current result."""

from life2_tui.analysis.five_modules.lives import LifeResult
from life2_tui.base.errors import InputError, explain
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.recording.results import calculation_steps
from life2_tui.reports.changes import source_caveats
from life2_tui.reports.five_modules.lives import life_report
from life2_tui.reports.five_modules.stored import to_stored
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet


def keep_result(talk: Talk, calculation: str, result: LifeResult) -> None:
    """The report is shown even if the result cannot be saved."""
    workspace, case = talk.workspace, result.case
    outdated = source_caveats(case.data.values(), workspace)
    report = life_report(result).qualified(outdated)
    stored = to_stored(calculation, result, calculation_steps(talk, case, report), outdated)
    stored = stored.replace(settings=workspace.settings.counting)
    try:
        with workspace.store.locked():
            path = workspace.add_summary(calculation, stored.summary)
            workspace.set_current(kinds.RESULT, DataSet(report.title, stored))
    except (InputError, OSError) as error:
        talk.close_with(report)
        talk.warn(f"The result could not be saved. {explain(error)}.")
    else:
        talk.close_with(report)
        talk.say(f"The summary is in {shown(path)}")
