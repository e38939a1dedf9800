"""A field of the form: how its value is shown, and how what is typed becomes keys."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from life2_tui.analysis.spec.keys import Key, Length, Table
from life2_tui.analysis.spec.model import moment_text
from life2_tui.base.errors import InputError
from life2_tui.dialogue.arithmetic import typed_number, typed_numbers
from life2_tui.dialogue.places import join_names, split_names
from life2_tui.files.options import NO_OPTIONS
from life2_tui.menus.analyses import values as v

Changes = dict[Key, Any]
Picks = Literal["", "channel", "channels", "material"]


@dataclass(frozen=True)
class Field:
    """`text` is its value as it would be typed, and `shown` with its unit or as its default.

    A `folded` one is rare and has its usual value. It may be one of the `picks` from a list. If it
    `names` files or channels, these are looked for before it is saved.
    """

    name: str
    label: str
    key: Key
    text: str
    shown: str
    parse: Callable[[str], Changes]
    help: str
    unit: str = ""
    folded: bool = False
    picks: Picks = ""
    names: bool = False


@dataclass
class Section:
    """The fields under a heading. `key` is that of its table, if that can be removed."""

    heading: str
    fields: list[Field] = field(default_factory=list)
    name: str = ""
    key: Key = ()


@dataclass(frozen=True)
class ValueType:
    parse: Callable[[str], Any]
    write: Callable[[Any], str] = str
    picks: Picks = ""
    names: bool = False


def yes_or_no(text: str) -> bool:
    if text.lower() not in ("y", "yes", "n", "no"):
        raise InputError("answer Y or N")
    return text.lower().startswith("y")


def _reading(text: str) -> dict[str, object]:
    if not text.startswith("--"):
        raise InputError("write the options as on the command line, as in --sheet Data")
    return NO_OPTIONS.adding_flags(text).keywords


TEXT, NUMBER = ValueType(str), ValueType(typed_number, v.number_text)
NUMBERS = ValueType(typed_numbers, lambda values: " ".join(map(v.number_text, values)))
YES_NO = ValueType(yes_or_no, lambda value: "yes" if value else "no")
DATE = ValueType(v.typed_date, moment_text, names=True)
NAMES = ValueType(v.typed_names, "; ".join)
FILE = ValueType(str, names=True)
FILES = ValueType(
    lambda text: [own.as_posix() for own in split_names(text)], join_names, names=True
)
CHANNEL = ValueType(str, picks="channel", names=True)
CHANNELS = ValueType(v.typed_names, "; ".join, "channels", True)
FACTORS = ValueType(v.typed_factors, v.pairs_text, "channels", True)
UNITS = ValueType(lambda text: v.typed_pairs(text, "Flap = kN-m"), v.pairs_text, names=True)
READING = ValueType(_reading, lambda keywords: NO_OPTIONS.adding(**keywords).flags, names=True)


@dataclass(frozen=True)
class FieldMaker:
    """Makes the fields of one `table`, which is at `key`. Their names begin with `lead`."""

    lead: str
    key: Key
    table: Table

    def __call__(
        self,
        name: str,
        label: str,
        type: ValueType,
        help: str,
        unit: str = "",
        unset: str = v.NONE,
        rare: bool = False,
    ) -> Field:
        value, key = getattr(self.table, name), (*self.key, name)
        usual = self.table.__class__.model_fields[name].get_default(call_default_factory=True)
        text = "" if value in (None, (), {}, "") else type.write(value)

        def parse(answer: str) -> Changes:
            return {key: None if answer.lower() == v.NONE else type.parse(answer)}

        shown = f"{text} {unit}".rstrip() if text else unset
        folded, name = rare and value == usual, f"{self.lead}.{name}".lstrip(".")
        return Field(
            name, label, key, text, shown, parse, help, unit, folded, type.picks, type.names
        )

    def length(self, name: str, label: str, usual: Length, help: str, rare: bool = False) -> Field:
        """A bare number takes the unit that it has now."""
        now = Length.of(text) if (text := getattr(self.table, name)) else usual
        own = self(
            name, label, ValueType(lambda typed: v.typed_length(typed, now)), help, rare=rare
        )
        return replace(own, unit=f"in {now.unit}, or with another unit")

    def replacing(self, names: Sequence[str], keys: dict[str, Any]) -> Changes:
        """`keys`, in place of all that the table has of `names`."""
        return {(*self.key, name): keys.get(name) for name in (*keys, *names)}
