"""Typed questions. Each carries its id, its check, its default and its help."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeVar

from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten
from life2_tui.dialogue.arithmetic import typed_number, typed_numbers
from life2_tui.files.numbers import is_number

T = TypeVar("T")

Audience = Literal["person", "pipe"]
OPTION_PROMPT = "Enter the number of the desired option."
# A "field" is a line that is asked with its board in view. A "search" offers a list of names, and
# a "list" takes several of them with ; between them.
Form = Literal[
    "line", "field", "menu", "search", "list", "input", "output", "table", "pause", "key"
]


class Option(NamedTuple):
    """Typing `key`, or words of its `label`, picks it. `blocked` says why it cannot now.

    On a board, pressing its `hotkey` does. A `spare` one is left out where there is no room.
    """

    key: str
    label: str
    blocked: str = ""
    hotkey: str = ""
    spare: bool = False


@dataclass(frozen=True)
class Question(Generic[T]):
    """`parse` turns an answer into its value, or raises a ValueError that explains the fault.

    An empty answer means `default`, if there is one. Sessions know the question by `id`, so that
    never changes. A question that is added to a released flow needs a default. One that is not
    `recorded` always takes its default in a replay. `hint` gives the range and the unit.

    Piped answers go by position, so a pipe must get the questions that it always got. One that is
    `only` for a "person" or only for a "pipe" takes its default for the other.

    Its earlier answers are kept under its id, or under `recall` if that id has many meanings.
    """

    id: str
    prompt: str
    parse: Callable[[str], T]
    help: str = ""
    default: str | None = None
    hint: str = ""
    title: str = ""
    intro: str = ""
    options: Sequence[Option] = ()
    form: Form = "line"
    recorded: bool = True
    unit: str = ""
    only: Audience | None = None
    recall: str = ""


def as_answer(value: float | None) -> str | None:
    """A number as a default that reads back unchanged, to all the digits that matter."""
    return None if value is None else f"{value:.12g}".replace("e+", "e")


def worked_out(question: Question[T], text: str, value: T) -> str:
    """The `value` of an answer whose `text` was arithmetic or a range, and else nothing."""
    values: Sequence[object] = value if isinstance(value, list) else [value]
    is_numeric = all(isinstance(n, int | float) and not isinstance(n, bool) for n in values)
    is_plain = is_number(text) or all(map(is_number, re.split(r"[\s,;]+", text)))
    if question.options or is_plain or not is_numeric:
        return ""
    words = [f"{number:.6g}" for number in values]
    return " ".join(words if len(words) <= 14 else [*words[:6], "…", *words[-2:]])


@dataclass(frozen=True)
class Bounds:
    above: float | None = None
    least: float | None = None
    most: float | None = None
    below: float | None = None

    def __str__(self) -> str:
        if self.least is not None and self.most is not None:
            return f"from {as_answer(self.least)} to {as_answer(self.most)}"
        limits = zip(("above", "at least", "at most", "below"), vars(self).values(), strict=True)
        return " and ".join(f"{word} {as_answer(v)}" for word, v in limits if v is not None)

    def check(self, value: float, unit: str = "") -> float:
        if (
            (self.above is not None and value <= self.above)
            or (self.least is not None and value < self.least)
            or (self.most is not None and value > self.most)
            or (self.below is not None and value >= self.below)
        ):
            limits = f"{self} {unit}"
            raise InputError(f"{as_answer(value)} is not allowed: it must be {limits}".rstrip())
        if value and not 1e-100 < abs(value) < 1e100:
            raise InputError(f"{value:g} is too extreme: sizes from 1e-100 to 1e100 are allowed")
        return value


ANY, POSITIVE, NOT_NEGATIVE = Bounds(), Bounds(above=0), Bounds(least=0)
SHARE = Bounds(least=0, most=1)


def _hint(bounds: Bounds, unit: str, optional: str = "") -> str:
    return ", ".join(filter(None, (unit, str(bounds), optional and f'"none" for {optional}')))


def number(
    id: str,
    prompt: str,
    help: str,
    bounds: Bounds = ANY,
    unit: str = "",
    default: float | None = None,
    check: Callable[[float], object] = lambda value: None,
    intro: str = "",
) -> Question[float]:
    def parse(text: str) -> float:
        value = bounds.check(typed_number(text), unit)
        check(value)
        return value

    hint = _hint(bounds, unit)
    return Question(id, prompt, parse, help, as_answer(default), hint, intro=intro, unit=unit)


def optional_number(
    id: str,
    prompt: str,
    help: str,
    bounds: Bounds,
    unit: str,
    without: str,
    default: float | None = None,
) -> Question[float | None]:
    """`without` says what the answer "none" means."""

    def parse(text: str) -> float | None:
        return None if text.lower() == "none" else bounds.check(typed_number(text), unit)

    hint = _hint(bounds, unit, without)
    return Question(id, prompt, parse, help, as_answer(default) or "none", hint, unit=unit)


def parse_integer(text: str, least: int, most: int) -> int:
    value = typed_number(text)
    if value != math.floor(value):
        raise InputError(f"{value:g} is not a whole number")
    return int(Bounds(least=least, most=most).check(value))


def integer(
    id: str, prompt: str, help: str, least: int, most: int, default: int | None = None
) -> Question[int]:
    hint = str(Bounds(least=least, most=most))
    return Question(
        id, prompt, lambda t: parse_integer(t, least, most), help, as_answer(default), hint
    )


def numbers(
    id: str,
    prompt: str,
    help: str,
    bounds: Bounds,
    unit: str = "",
    default: Sequence[float] = (),
    check: Callable[[list[float]], object] = lambda values: None,
) -> Question[list[float]]:
    def parse(text: str) -> list[float]:
        values = [bounds.check(value, unit) for value in typed_numbers(text)]
        check(values)
        return values

    shown = " ".join(str(as_answer(value)) for value in default) or None
    return Question(id, prompt, parse, help, shown, _hint(bounds, unit), unit=unit)


def text(
    id: str, prompt: str, help: str, longest: int, default: str | None = None
) -> Question[str]:
    def parse(answer: str) -> str:
        if len(answer) > longest:
            raise InputError(f"that is {len(answer)} characters; at most {longest} are allowed")
        if not answer and default is None:
            raise InputError("an answer is needed")
        return answer

    return Question(id, prompt, parse, help, default and default[:longest])


def yes_no(
    id: str,
    prompt: str,
    help: str,
    default: bool | None = None,
    check: Callable[[bool], object] = lambda value: None,
) -> Question[bool]:
    def parse(answer: str) -> bool:
        if answer.lower() not in ("y", "yes", "n", "no"):
            raise InputError("answer Y or N")
        check(answer.lower().startswith("y"))
        return answer.lower().startswith("y")

    return Question(id, prompt, parse, help, None if default is None else "ny"[default])


def _words(text: str) -> list[str]:
    return re.findall(r"\w+(?:[/-]\w+|\.\d+)*", text.casefold())


def _begins_any(start: str, words: list[str]) -> bool:
    return any(word.startswith(start) for word in words)


def _named(answer: str, options: Sequence[Option]) -> list[Option]:
    """The options that a name fits best: as their whole label, its words, or their beginnings."""
    typed = _words(answer)
    if not typed:
        return []
    tests: list[Callable[[list[str]], bool]] = [lambda label: label == typed]
    # A number or a single letter is more often a slip, or an answer to another question.
    if len(answer) > 1 and not is_number(answer) and answer.casefold() not in ("no", "yes"):
        tests.append(lambda label: set(typed) <= set(label))
        if len(answer) > 2:
            tests.append(lambda label: all(_begins_any(start, label) for start in typed))
    for fits in tests:
        if matches := [option for option in options if fits(_words(option.label))]:
            return matches
    return []


def pick(answer: str, options: Sequence[Option]) -> Option:
    """The option with this key, or else the only one with this name."""
    key = (answer.lstrip("0") or answer[:1]).lower()
    matches = [option for option in options if option.key.lower() == key] or _named(answer, options)
    if len(matches) > 1:
        fitting = "; ".join(f"{option.key}) {shorten(option.label)}" for option in matches[:4])
        raise InputError(f'"{shorten(answer)}" fits {len(matches)} choices: {fitting}')
    if not matches:
        keys = ", ".join(option.key for option in options)
        lead = f'"{shorten(answer)}" is not' if answer else "pick"
        raise InputError(f"{lead} one of {keys}")
    if matches[0].blocked:
        raise InputError(f"{matches[0].key} cannot run yet: {matches[0].blocked}")
    return matches[0]


def choice(
    id: str, intro: str, help: str, choices: Mapping[T, str], default: T | None = None
) -> Question[T]:
    """One of `choices`, by number from 1 in their order. So a new choice goes last."""
    values = {str(number): value for number, value in enumerate(choices, 1)}
    options = [Option(key, choices[value]) for key, value in values.items()]
    preset = next((key for key, value in values.items() if value == default), None)

    def parse(answer: str) -> T:
        return values[pick(answer, options).key]

    return Question(id, OPTION_PROMPT, parse, help, preset, intro=intro, options=options)


PRESS_RETURN: Question[str] = Question(
    "continue", "Press return to continue.", str, default="", form="pause", recorded=False
)
# A front end in which a matrix can be switched answers the next question with how it was seen.
SEEN_AS = {True: "heat map", False: "3-D"}
STRIKE_ANY_KEY: Question[str] = Question(
    "continue", "Strike any key to continue.", str, default="", form="key", recorded=False
)
