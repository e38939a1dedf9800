"""The list of the workspace's analyses, and the few of them that the Main Menu shows."""

from pathlib import Path

from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.board import Board, Job, Listing, ListRow, MenuState
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.talk import AppContext, Talk
from life2_tui.menus.analyses.editing import OpenAnalysis
from life2_tui.menus.analyses.files import (
    SUFFIX,
    ask_and_calculate,
    ask_known,
    ask_new_path,
    compare_with_known,
    free_path,
    known_question,
)
from life2_tui.menus.analyses.form import form_menu
from life2_tui.menus.analyses.new import new_analysis
from life2_tui.menus.analyses.overview import Overview
from life2_tui.reports.analysis.sections import analysis_report
from life2_tui.reports.analysis.tables import headline
from life2_tui.reports.render.model import Note
from life2_tui.workspace.analyses import KnownAnalyses

OPEN, LIST = "O", "A"  # in the Main Menu
_MOST_RECENT = 20
_ID, _PROMPT = "analyses.file", "Enter the name of the analysis."
_NAME_HELP = "Pick one of the workspace's, or type the path of any other."
_ON_A_ROW = ("open", "run", "duplicate", "compare", "delete")


class _Overviewing(MenuState):
    def __init__(self, context: AppContext) -> None:
        self._overview = Overview.of(context)

    def catch_up(self) -> list[Note]:
        self._overview.catch_up()
        return []

    def jobs(self) -> list[Job]:
        return self._overview.jobs

    def has_news(self) -> bool:
        return self._overview.is_due

    def close(self) -> None:
        self._overview.stop()


class RecentAnalyses(_Overviewing):
    """For the Main Menu."""

    def shortcuts(self) -> dict[q.Option, list[str]]:
        shortcuts = {}
        for number, listed in enumerate(self._overview.listed[:_MOST_RECENT], 1):
            label = f"  {shorten(listed.name, 24):<24} {listed.columns}".rstrip()
            shortcuts[q.Option(f"{LIST}{number}", label, spare=True)] = [OPEN, listed.answer]
        return shortcuts


class _AllAnalyses(_Overviewing):
    def board(self) -> Board:
        rows = [
            ListRow(
                listed.name,
                listed.columns,
                dict.fromkeys(_ON_A_ROW, listed.answer),
                listed.columns,
                " ".join(map(str, listed.outdated or ())) or listed.answer,
                bool(listed.outdated),
                [listed.report],
            )
            for listed in self._overview.listed
        ]
        exhibits = [] if rows else [Note("There is none yet. n starts one from your load files.")]
        return Board(self, [Listing(f"Analyses ({len(rows):,})", rows)], "Last result", exhibits)


def _open(talk: Talk) -> Menu:
    return form_menu(OpenAnalysis(talk.context, ask_known(talk, _ID, _PROMPT, _NAME_HELP)[0]))


def _run(talk: Talk) -> None:
    result = ask_and_calculate(talk, _ID, _PROMPT, _NAME_HELP)
    talk.show(analysis_report(result))
    talk.say(headline(result))


def _duplicate(talk: Talk) -> Menu:
    source, analysis = ask_known(talk, _ID, _PROMPT, _NAME_HELP)
    path = ask_new_path(talk, source)
    text = analysis.edited({("title",): path.stem}).text_in(path.parent)
    talk.context.edited.write(path, text)
    talk.say(f"{path.name} is a copy of {source.name}.")
    return form_menu(OpenAnalysis(talk.context, path))


def _compare(talk: Talk) -> None:
    baseline = ask_and_calculate(talk, _ID, "Enter the name of the baseline.", _NAME_HELP)
    compare_with_known(talk, baseline)


def _text_or_none(context: AppContext, path: Path) -> str | None:
    is_there = path.exists() or context.edited.exists(path)
    return context.edited.read(path) if is_there else None


def _delete(talk: Talk) -> None:
    path = talk.ask(known_question(talk, _ID, _PROMPT, _NAME_HELP))
    known = KnownAnalyses(talk.workspace)
    if (text := _text_or_none(talk.context, path)) is None:
        known.forget(path)
        talk.say(f"{path.name} is not there, and is no longer listed.")
        return
    if path.suffix.lower() != SUFFIX:
        raise InputError(f"{path.name} is no analysis")
    help = "Its load files stay. The workspace keeps its text, so u puts it back, also another day."
    if talk.ask(q.yes_no("delete", f"Delete the file {path.name}?(Y or N)", help, False)):
        known.keep_deleted(path, text)
        talk.context.edited.remove(path)
        known.forget(path)
        talk.say(f"{path.name} is deleted. u puts it back.")


def _undo(talk: Talk) -> None:
    known, edited = KnownAnalyses(talk.workspace), talk.context.edited
    if (deleted := known.latest_deleted()) is None:
        raise InputError("no analysis has been deleted")
    path = free_path(talk.context, deleted.known.path)
    edited.write(path, deleted.text)
    edited.forget(path)
    known.restored(deleted, path)
    renamed = "" if path == deleted.known.path else f", as {path.name}, since its name is taken"
    talk.say(f"{deleted.known.path.name} is back{renamed}.")


ANALYSES = Menu(
    "analyses",
    "Analyses",
    "An analysis is one file that holds a whole check: load files, wind, and the parts. These are "
    "the ones that were opened or run with this workspace. A result is out of date if its file, "
    "its load files or its materials have changed since; running it again mends that.",
    [
        Entry(
            "open",
            "Open",
            _open,
            words="analysis edit form wall solve report export excel",
            hotkey="enter",
        ),
        Entry("new", "New", new_analysis, words="analysis", hotkey="n"),
        Entry("run", "Run", _run, words="analysis again recalculate", hotkey="r"),
        Entry("duplicate", "Duplicate", _duplicate, words="analysis copy variant", hotkey="d"),
        Entry("compare", "Compare", _compare, words="analysis ratio baseline", hotkey="c"),
        Entry("delete", "Delete", _delete, words="analysis remove", hotkey="x"),
        Entry("undo", "Undo delete", _undo, words="analysis restore", hotkey="u"),
    ],
    "Close",
    'A name can follow a command, as in "run tower".',
    prompt="Enter a command.",
    state=_AllAnalyses,
)
