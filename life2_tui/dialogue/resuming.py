"""At the start of a run: the offer to go on with a synthesis that was interrupted."""

from dataclasses import replace
from pathlib import Path

from life2_tui.base.errors import InputError, explain
from life2_tui.dialogue import questions
from life2_tui.dialogue.places import join_names
from life2_tui.dialogue.talk import Talk
from life2_tui.files.checksums import checksum
from life2_tui.jobs.checkpoints import Checkpoint, Checkpoints, Origin

_HELP = (
    "A synthesis saves its state about once a second. Resuming gives exactly the matrix that an "
    "unbroken run would have given. One that is neither resumed nor discarded is offered again "
    "at the next start."
)


def _settings(talk: Talk) -> dict[str, float]:
    """Those that are part of a synthesis's plan."""
    settings = talk.workspace.settings
    return {"oversampling": settings.oversampling, "slope": settings.stability_slope}


def origin(talk: Talk) -> Origin:
    """What a later run needs to bring this flow back to where it is now."""
    answers = []
    for answer in talk.answers:
        names = join_names([str(path.resolve()) for path in answer.named])
        answers.append((answer.question.id, names or answer.text))
    files = {str(path.resolve()): digest for path, digest in talk.inputs}
    return Origin(route=talk.route, answers=answers, files=files, settings=_settings(talk))


def _change(talk: Talk, checkpoint: Checkpoint) -> str:
    for name, value in checkpoint.origin.settings.items():
        if _settings(talk).get(name) != value:
            return f"the setting for the {name} was {value:g}"
    for name, digest in checkpoint.origin.files.items():
        try:
            if checksum(Path(name)) != digest:
                return f"{name} has changed"
        except (InputError, OSError) as error:
            return explain(error)
    return ""


def _agrees(talk: Talk, id: str, prompt: str, intro: str, default: bool) -> bool:
    question = questions.yes_no(id, prompt, _HELP, default)
    return talk.ask(replace(question, intro=intro, recorded=False))


def offer(talk: Talk) -> Talk | None:
    """The flow to go on with, if there is one and the user wants it."""
    checkpoints = Checkpoints(talk.workspace)
    unfinished, problems = checkpoints.unfinished()
    talk.warn(*problems)
    for checkpoint in unfinished:
        done = f"{checkpoint.state.records:,} of {checkpoint.records:,} records"
        intro = f'The synthesis "{checkpoint.title}" was interrupted after {done}.'
        if checkpoint.state.records >= checkpoint.records:
            intro = f'The synthesis "{checkpoint.title}" has ended, but its cycles were not loaded.'
        prompt = "Resume it?(Y or N)"
        if changed := _change(talk, checkpoint):
            talk.warn(f"An input of an unfinished synthesis is not as it was: {changed}.")
            prompt = "Start it again, with the inputs as they are now?(Y or N)"
        if _agrees(talk, "resume", prompt, intro, not changed):
            if changed:
                checkpoints.remove(checkpoint.state.fingerprint)
            return Talk(talk.context, checkpoint.origin.route, script=checkpoint.origin.answers)
        if _agrees(talk, "resume.discard", "Discard it?(Y or N)", "", False):
            checkpoints.remove(checkpoint.state.fingerprint)
    return None
