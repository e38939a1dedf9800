"""The seed of a random calculation, which the workspace remembers and advances."""

from dataclasses import replace

from life2_tui.base.errors import passing_over_bad_input
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.workspace.settings import MAX_SEED, next_seed


def ask_seed(talk: Talk, default: int) -> int:
    help = "The seed of the random phases. The same seed and inputs always give the same cycles."
    prompt = f"Please enter a number between 0 and {MAX_SEED}."
    question = q.integer("seed", prompt, help, 0, MAX_SEED, default)
    return talk.ask(replace(question, hint="the random seed"))


def remember_seed(talk: Talk, used: int) -> None:
    """The work itself is already done and stored, so a failure here must not undo the flow."""
    with passing_over_bad_input():
        talk.workspace.change_settings(seed=next_seed(used))
