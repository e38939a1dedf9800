"""The Workspace and Settings Menu."""

import os
from collections.abc import Callable
from functools import partial

from life2_tui.base.errors import InputError
from life2_tui.base.writing import write_atomically
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.synthesis.plan import MAX_SLOPE
from life2_tui.engine.synthesis.synthesis import MAX_WORKERS
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import change_parameters
from life2_tui.recording.session_file import SUFFIX, read_session
from life2_tui.recording.watching import watch_session
from life2_tui.reports.describe import RESIDUE_RULES, describe
from life2_tui.reports.five_modules.stored import Review
from life2_tui.workspace import kinds
from life2_tui.workspace.exchange import read_any_data_set
from life2_tui.workspace.kinds import KINDS


def _settings(talk: Talk) -> None:
    old = talk.workspace.settings
    help = "The residue is the reversals whose cycles are still open at the end of a time series."
    rules = {rule: f"It {text}" for rule, text in RESIDUE_RULES.items()}
    intro = "What becomes of a series' residue?"
    residue = talk.ask(q.choice("settings.residue", intro, help, rules, old.residue))
    help = (
        "1 samples a synthesis as SAND93-1900 does (Eq. 1.6). More catches the peaks of a spectrum "
        "that reaches close to its highest line. The rotor speed stays the same."
    )
    prompt = "Enter the oversampling of a synthesis."
    question = q.integer("settings.oversampling", prompt, help, 1, 64, old.oversampling)
    oversampling = talk.ask(question)
    prompt = "Enter the S-n slope for equivalent ranges and for the stability of a synthesis."
    help = "Take your material's. A steeper slope needs a longer synthesis for the same certainty."
    bounds = q.Bounds(least=1, most=MAX_SLOPE)
    slope = talk.ask(q.number("settings.slope", prompt, help, bounds, "", old.stability_slope))
    help = f"0 takes one for each core, here {os.cpu_count()}. The number never changes a result."
    prompt = "Enter the number of workers."
    workers = talk.ask(q.integer("settings.workers", prompt, help, 0, MAX_WORKERS, old.workers))
    prompt = "Enter the time within which the governing peak stress is expected once."
    help = (
        "The largest peak that is expected this often is set against the toughness and the "
        "ultimate stress."
    )
    period = talk.ask(
        q.number("settings.peak_period", prompt, help, q.POSITIVE, "years", old.peak_period)
    )
    talk.workspace.change_settings(
        residue=residue,
        oversampling=oversampling,
        stability_slope=slope,
        workers=workers,
        peak_period=period,
    )
    talk.say("The settings are remembered.")


def _undo(talk: Talk) -> None:
    items = talk.workspace.discarded()
    if not items:
        raise InputError("nothing has been deleted or replaced")
    labels = {}
    for index, item in enumerate(items):
        place = item.data.name if item.from_library else "current"
        about = "; ".join(dict.fromkeys([item.data.title, describe(item.data.content).brief]))
        labels[index] = f"{item.kind.label}, {place}: {about}"
    intro = "What is to be put back? The latest is first."
    help = "It goes back where it was. Whatever is there now can be put back in its turn."
    item = items[talk.ask(q.choice("undo", intro, help, labels, 0))]
    talk.workspace.restore(item)
    talk.say(f'"{item.data.title}" is back.')


def _new_job(talk: Talk) -> None:
    help = "The library and the settings stay. Entry 3 puts back any data set that was unloaded."
    if talk.ask(q.yes_no("unload", "Unload all current data sets?(Y or N)", help, False)):
        with talk.workspace.store.locked():
            for kind in KINDS:
                if not DataSetMenu(kind).nothing_loaded(talk.workspace):
                    talk.workspace.set_current(kind, None)
        talk.say("Nothing is loaded now.")


def _save_session(talk: Talk) -> None:
    help = "A session holds every answer since the program started. `life2 replay` runs it again."
    prompt = "Enter a name for the session file."
    path = talk.ask_output("session.file", prompt, help, (SUFFIX,), f"analysis{SUFFIX}")
    talk.context.journal.save(path)
    talk.say(f"Written: {shown(path)}")


def _export(talk: Talk) -> None:
    offered = {kind: kind.label for kind in KINDS}
    help = "One JSON file that entry 6 imports into any workspace."

    kind = talk.ask(q.choice("export.kind", "Which kind of data set?", help, offered))
    if DataSetMenu(kind).nothing_at_all(talk.workspace):
        raise InputError(f"there is no data set of {kind.label}")
    data = DataSetMenu(kind).ask_source(talk, "to be exported")[0]
    if kind is kinds.RESULT:
        data = Review.of(data, talk.workspace).for_export()
    prompt = "Enter the name of the file."
    path = talk.ask_output("export.file", prompt, help, (".json",), f"{kind.id}.json")
    write_atomically(path, kind.to_text(data).encode(errors="replace"))
    talk.say(f"Written: {shown(path)}")


def _import(talk: Talk) -> None:
    help = "A file from entry 5, or any data set's file from another workspace."
    prompt = "Input the name of the file."
    kind, data = talk.ask_input("import.file", prompt, help, read_any_data_set)
    talk.say(f"{kind.label}: {data.title}")
    DataSetMenu(kind).conclude(talk, data)


def _watch(main: Callable[[], Menu], talk: Talk) -> None:
    help = "It runs in a scratch workspace, one answer for each Enter. Yours is not changed."
    prompt = "Input the name of the session file."
    session = talk.ask_input("session.watched", prompt, help, read_session)
    if talk.context.places.scratch is None:  # within a replay there is nobody to watch it
        talk.show(watch_session(session, main(), talk.context.operator, talk.context.places))


def settings_menu(main: Callable[[], Menu]) -> Menu:
    """`main` gives the Main Menu, which holds this one and which a watched session walks."""
    return Menu(
        "workspace",
        "Workspace and Settings Menu",
        "The workspace is a folder of readable JSON files. `life2 --workspace DIR` opens another.",
        [
            Entry(1, "Change the Settings", _settings),
            Entry(2, "Change Plot Parameters", change_parameters),
            Entry(
                3,
                "Undo a Deletion or a Replacement",
                _undo,
                lambda w: "" if w.store.keys("trash") else "there is none",
            ),
            Entry(4, "Save This Run as a Session File", _save_session),
            Entry(5, "Export a Data Set to a File", _export),
            Entry(6, "Import a Data Set from a File", _import),
            Entry(7, "Watch a Session, Step by Step", partial(_watch, main)),
            Entry(8, "Start a New Job with Nothing Loaded", _new_job),
        ],
        "Return to Main Menu",
        lambda workspace: f"Workspace: {shown(workspace.root)}",
    )
