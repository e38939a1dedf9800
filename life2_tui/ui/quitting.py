"""The question before quitting, where work would be lost."""

from dataclasses import dataclass

from life2_tui.dialogue.operator import Answer, Turn, Watch


def unsaved_work(subject: Turn | Watch, has_table: bool) -> str:
    """A sentence, or nothing. `has_table` tells of a table that was typed and not yet accepted."""
    scene = subject.scene
    if has_table:
        return "A table that you typed is not saved."
    if scene.background:
        return f"The background job ({scene.background[0].title}) has not been picked up."
    answers = [item for item in scene.history if isinstance(item, Answer)]
    given = sum(answer.question.recorded for answer in answers)
    is_plotted = isinstance(subject, Turn) and subject.question.form == "key"
    if given and not (scene.closed or is_plotted or scene.banner):
        return f"This entry is not finished, and its {given} answer(s) are not saved."
    return ""


@dataclass
class QuitQuestion:
    """It takes Y or N and Enter like any question, so that this Enter answers no other."""

    lost: str
    agreed: bool | None = None

    def __str__(self) -> str:
        typed = {None: "", True: "Y", False: "N"}[self.agreed]
        return f"{self.lost}\nQuit anyway?(Y or N) > {typed}"

    def is_ended_by(self, key: str) -> bool:
        if key.lower() in ("y", "n", "escape"):
            self.agreed = key.lower() == "y"
        return key in ("enter", "escape")
