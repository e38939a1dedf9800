"""Keys and pasted text that wait for their question."""

from collections import deque

from life2_tui.dialogue.operator import Turn
from life2_tui.ui.panel import Stroke

Typed = Stroke | str  # a key, or pasted text


def _answers(items: deque[Typed]) -> int:
    return sum(item.count("\n") if isinstance(item, str) else item.key == "enter" for item in items)


class TypeAhead:
    """When an answer is refused, the whole answers typed after it are held back until it is mended.

    Otherwise each would be taken for the refused question, and all would end up one place off.
    """

    def __init__(self) -> None:
        self.waiting: deque[Typed] = deque()
        self._held: deque[Typed] = deque()
        self._held_for = ""
        self.carried: Stroke | None = None  # it has opened a question, and begins its answer

    @property
    def held(self) -> int:
        return _answers(self._held)

    @property
    def follows(self) -> bool:
        """Whether the held answers go on by themselves once the refused one is mended."""
        return bool(self._held_for)

    def hold(self) -> None:
        if _answers(self.waiting):
            self._held.extendleft(reversed(self.waiting))
            self.waiting.clear()

    def release(self) -> None:
        self.waiting.extendleft(reversed(self._held))
        self.drop()

    def drop(self) -> None:
        self._held.clear()
        self._held_for = ""

    def next_turn(self, turn: Turn, answered: str) -> None:
        """`answered` is the id of the question that was just answered, if one was."""
        carried, self.carried = self.carried, None
        if carried and turn.question.form != "menu":
            self.waiting.appendleft(carried)
        if turn.problem is not None:
            self.hold()
            self._held_for = turn.question.id if self._held else ""
        elif answered and answered == self._held_for:
            self.release()
        elif turn.question.form == "menu":
            self._held_for = ""  # the flow was left; only the user can say where they belong now
