"""The Workspace and Settings Menu."""

import os

from life2_tui.dialogue import questions as q
from life2_tui.dialogue.counting.from_series import RESIDUE_RULES
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.plotting import change_parameters
from life2_tui.dialogue.session_file import SUFFIX
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.errors import InputError
from life2_tui.engine.synthesis import MAX_WORKERS
from life2_tui.engine.synthesis_plan import MAX_SLOPE


def _settings(talk: Talk) -> None:
    old = talk.workspace.settings
    help = "The residue is the reversals whose cycles are still open at the end of a time series."
    rules = {rule: f"It {text}" for rule, text in RESIDUE_RULES.items()}
    residue = talk.ask(
        q.choice("settings.residue", "What becomes of a series' residue?", help, rules, old.residue)
    )
    help = (
        "1 samples a synthesis as SAND93-1900 does (Eq. 1.6). More catches the peaks of a spectrum "
        "that reaches close to its highest line. The rotor speed stays the same."
    )
    oversampling = talk.ask(
        q.integer(
            "settings.oversampling",
            "Enter the oversampling of a synthesis.",
            help,
            1,
            64,
            old.oversampling,
        )
    )
    prompt = "Enter the S-n slope for equivalent ranges and for the stability of a synthesis."
    help = "Take your material's. A steeper slope needs a longer synthesis for the same certainty."
    slope = talk.ask(
        q.number(
            "settings.slope",
            prompt,
            help,
            q.Bounds(least=1, most=MAX_SLOPE),
            "",
            old.stability_slope,
        )
    )
    help = f"0 takes one for each core, here {os.cpu_count()}. The number never changes a result."
    workers = talk.ask(
        q.integer(
            "settings.workers", "Enter the number of workers.", help, 0, MAX_WORKERS, old.workers
        )
    )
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
    labels = {
        index: (
            f"{item.kind.label}, {item.data.name if item.from_library else 'current'}: "
            f"{item.data.title}"
        )
        for index, item in enumerate(items)
    }
    help = "It goes back where it was. Whatever is there now can be put back in its turn."
    item = items[
        talk.ask(q.choice("undo", "What is to be put back? The latest is first.", help, labels, 0))
    ]
    talk.workspace.restore(item)
    talk.say(f'"{item.data.title}" is back.')


def _save_session(talk: Talk) -> None:
    help = "A session holds every answer since the program started. `life2 replay` runs it again."
    path = talk.ask_output(
        "session.file", "Enter a name for the session file.", help, (SUFFIX,), f"analysis{SUFFIX}"
    )
    talk.desk.memory["journal"].save(path)
    talk.say(f"Written: {shown(path)}")


SETTINGS = Menu(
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
    ],
    "Return to Main Menu",
    lambda workspace: f"Workspace: {shown(workspace.root)}",
)
