"""Starts the menus in the front end that suits the terminal, and sees to how they end."""

import os
import sys
from functools import partial
from pathlib import Path

from life2_tui.base.startup import quick_imports
from life2_tui.dialogue.operator import Operator
from life2_tui.dialogue.places import Places
from life2_tui.dialogue.runner import MenuRunner
from life2_tui.dialogue.talk import AppContext
from life2_tui.files.text import FileError
from life2_tui.jobs.checkpoints import Checkpoints
from life2_tui.menus.analyses.menu import OPEN
from life2_tui.menus.main import MAIN
from life2_tui.recording.defects import DEFECT_STATUS, report_defect
from life2_tui.recording.journal import Journal
from life2_tui.recording.session_file import is_session, read_session
from life2_tui.recording.watching import watch_session
from life2_tui.reports.render.model import Note
from life2_tui.ui.plain import PlainOperator
from life2_tui.workspace.workspace import Workspace

INTERRUPTED = 130


def launch(
    folder: Path, plain: bool, record: Path | None, watched: Path | None = None, opened: str = ""
) -> int:
    """Run the menus, or step through the session `watched`, and return the exit status.

    The menus begin with the files that are `opened`, as Main Menu O takes them.
    """
    if folder.exists() and not folder.is_dir():
        raise FileError(folder, "a workspace is a folder, and this is a file")
    workspace = Workspace(folder)
    journal, places = Journal(workspace, record), Places()
    if record is not None:
        if record.is_file() and record.stat().st_size and not is_session(record):
            raise FileError(record, "this file is no session, and --record would overwrite it")
        journal.save(record)  # a bad path is better known now than after the work

    session = watched and read_session(watched)
    farewells: list[Note] = []

    def converse(operator: Operator) -> None:
        if session:
            farewells.append(watch_session(session, MAIN, operator, places))
        else:
            context = AppContext(operator, workspace, journal, places)
            if sys.stdin.isatty():
                context.report_defect = partial(report_defect, journal=journal)
            MenuRunner(context, MAIN, (f"{OPEN} {opened}",) if opened else ()).run()

    failure: BaseException | None = None
    terminal = sys.stdin.isatty() and sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    if terminal and not plain:
        with quick_imports():
            from life2_tui.ui.app import Life2App

        app = Life2App(workspace, converse, places, partial(report_defect, journal=journal))
        app.run()
        app.wind_down()
        failure = app.failure
        if not session and Checkpoints(workspace).unfinished()[0]:
            farewells.append(Note("A synthesis is saved and can be resumed at the next start."))
    else:
        operator = PlainOperator()
        try:
            converse(operator)
        except KeyboardInterrupt:
            print("\nInterrupted. A synthesis can be resumed at the next start.", file=sys.stderr)
            return INTERRUPTED
        except BrokenPipeError:
            raise
        except Exception as error:
            failure = error
        if operator.waiting_for and failure is None:
            cause = f'the input ended at the question "{operator.waiting_for}"'
            print(f"Error: {cause}", file=sys.stderr)
            return 1
    for note in farewells:
        print(note.text)
    if isinstance(failure, FileError):
        raise failure
    if failure is not None:
        print(f"Error: {report_defect(failure, journal)}", file=sys.stderr)
    return DEFECT_STATUS if failure else 0
