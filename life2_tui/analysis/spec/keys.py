"""The tables of an analysis as checked models, the declaration of a key, and faults at one."""

import difflib
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, ConfigDict, Field, ValidationError, field_validator

from life2_tui.base.errors import InputError, explain, is_defect, requirement
from life2_tui.base.frozen import Frozen
from life2_tui.base.text import shorten
from life2_tui.base.units import known_factor
from life2_tui.files.options import NO_OPTIONS, OPTION_NAMES

Key = tuple[str | int, ...]


def key_text(key: Key) -> str:
    """("part", 0, "tube") as part[1].tube, since people count from 1."""
    return "".join(f"[{k + 1}]" if isinstance(k, int) else f".{k}" for k in key).removeprefix(".")


class KeyFault(InputError):
    """A fault of an analysis at one of its keys."""

    def __init__(self, key: Key, cause: str) -> None:
        super().__init__(f"{key_text(key)}: {cause}" if key else cause)
        self.key, self.cause = key, cause


@contextmanager
def at_key(*key: str | int) -> Iterator[None]:
    """Lay any fault of the input within at this key."""
    try:
        yield
    except KeyFault as fault:
        raise KeyFault((*key, *fault.key), fault.cause) from None
    except Exception as error:
        if is_defect(error):
            raise
        raise KeyFault(key, explain(error)) from None


def unknown_key(name: str, known: list[str]) -> KeyFault:
    near = difflib.get_close_matches(name.casefold(), known, 1, 0.5)
    hint = f'the nearest is "{near[0]}"' if near else f"the keys here are {', '.join(known)}"
    return KeyFault((shorten(name),), f"there is no such key; {hint}")


_WORDING = {
    "missing": "this key is needed",
    "too_short": "it needs at least one entry",
    "string_too_short": "it cannot be empty",
    "string_type": "it must be text in quotes",
    "tuple_type": "it must be a list. A table that can be repeated has double brackets",
    "int_from_float": "it must be a whole number",
    "int_parsing": "it must be a whole number",
    "model_type": "it must be a table of keys",
    "dict_type": "it must be a table of keys",
}


def _first_fault(error: ValidationError) -> KeyFault:
    first = error.errors()[0]
    key, cause = first["loc"], first.get("ctx", {}).get("error")
    if isinstance(cause, KeyFault):
        return KeyFault((*key, *cause.key), cause.cause)
    if isinstance(cause, Exception):
        return KeyFault(key, explain(cause))
    if first["type"] in _WORDING:
        return KeyFault(key, _WORDING[first["type"]])
    return KeyFault(key, f"it {requirement(first)}")


ValueKind = Literal[
    "number", "numbers", "whole", "length", "text", "names", "yes or no", "date", "file", "files",
    "data set", "channel", "channels", "factors", "units", "reading",
]  # fmt: skip
# These stand for the units that only the library and the files can tell.
WIND_UNIT, STRESS_UNIT, LOAD_UNIT = "(wind)", "(stress)", "(load)"


class About(NamedTuple):
    """What is declared of a key. The form, the report, studies and watched files follow it.

    `unset` is shown where it has no value. A `rare` key is folded away while it has its default.
    A report calls it by its `full_label`, if it has one.
    """

    label: str
    help: str
    kind: ValueKind = "number"
    unit: str = ""
    unset: str = "none"
    rare: bool = False
    full_label: str = ""


def declare(default: Any, label: str, help: str, kind: ValueKind = "number", **more: Any) -> Any:
    """The field of a key, whose `default` is ... if it is needed. `more` is as in `About`."""
    extra: dict[str, Any] = {"about": About(label, help, kind, **more)}
    return Field(default, json_schema_extra=extra)


class Declared(NamedTuple):
    """A `key` of an analysis with its `value`, and the `table` that has it under `name`."""

    key: Key
    about: About
    value: Any
    table: "Table"
    name: str


class Table(Frozen):
    """A table of an analysis file. A bad key or value raises an InputError that names it."""

    model_config = ConfigDict(populate_by_name=True)

    def __init__(self, /, **keys: Any) -> None:
        fields = type(self).model_fields
        known = [field.alias or name for name, field in fields.items()]
        for name in keys:
            if name not in fields and name not in known:
                raise unknown_key(name, known)
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise _first_fault(error) from None

    @field_validator("*", mode="before")
    @classmethod
    def _paths_as_text(cls, value: Any) -> Any:
        return os.fspath(value) if isinstance(value, os.PathLike) else value

    @classmethod
    @cache
    def abouts(cls) -> dict[str, About]:
        """By the names of its declared keys."""
        extras: dict[str, Any] = {name: f.json_schema_extra for name, f in cls.model_fields.items()}
        return {name: extra["about"] for name, extra in extras.items() if extra}

    def declared(self, key: Key = ()) -> Iterator[Declared]:
        """Its declared keys, and those of the tables within it. It stands at `key` itself."""
        for name, value in self:
            inner = (*key, type(self).model_fields[name].alias or name)
            if isinstance(value, Table):
                yield from value.declared(inner)
            elif name in self.abouts():
                yield Declared(inner, self.abouts()[name], value, self, name)
            elif isinstance(value, tuple) and value and isinstance(value[0], Table):
                for number, table in enumerate(value):
                    yield from table.declared((*inner, number))

    def changed(self, changes: Mapping[Key, Any]) -> Self:
        """A copy with the values under these keys; None removes one. It shares all other tables."""
        names = {field.alias or name: name for name, field in type(self).model_fields.items()}
        values = {name: getattr(self, name) for name in self.model_fields_set}
        for step, inner in _by_first_step(changes).items():
            values[names[str(step)]] = _changed(getattr(self, names[str(step)]), inner)
        return type(self)(**{name: value for name, value in values.items() if value is not None})

    def given(self, *names: str) -> list[str]:
        """Those of the keys `names` that have a value."""
        fields = type(self).model_fields
        return [fields[name].alias or name for name in names if getattr(self, name) is not None]

    def require_one(self, *names: str) -> None:
        """Refuse none, and several, of the keys `names`."""
        self.refuse_several(*names)
        if not self.given(*names):
            keys = [type(self).model_fields[name].alias or name for name in names]
            raise KeyFault((), f"it needs {', '.join(keys[:-1])} or {keys[-1]}")

    def refuse_several(self, *names: str) -> None:
        if len(given := self.given(*names)) > 1:
            raise KeyFault((given[1],), f"it cannot stand beside {given[0]}")


def _by_first_step(changes: Mapping[Key, Any]) -> dict[str | int, dict[Key, Any]]:
    grouped: dict[str | int, dict[Key, Any]] = {}
    for key, value in changes.items():
        grouped.setdefault(key[0], {})[key[1:]] = value
    return grouped


def _changed(value: Any, changes: Mapping[Key, Any]) -> Any:
    if () in changes:
        return changes[()]
    if isinstance(value, Table):
        return value.changed(changes)
    entries: Any = list(value) if isinstance(value, tuple) else dict(value)
    for step, inner in _by_first_step(changes).items():
        entries[step] = _changed(entries[step], inner)
    return entries


def _no_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise InputError(f"it must be a number, not {str(value).lower()}")
    return value


def _listed(value: Any) -> Any:
    """One value stands for a list of one."""
    values = value if isinstance(value, list | tuple | np.ndarray) else [value]
    return [os.fspath(entry) if isinstance(entry, os.PathLike) else entry for entry in values]


def _lower_case(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _has_a_factor(value: Any) -> Any:
    if isinstance(value, Mapping) and not any(value.values()):
        raise InputError("it needs a channel with a factor other than 0")
    return value


AsList, AnyCase = BeforeValidator(_listed), BeforeValidator(_lower_case)
Number = Annotated[float, BeforeValidator(_no_flag)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_no_flag)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(_no_flag)]
Name = Annotated[str, Field(min_length=1)]
Names = Annotated[tuple[Name, ...], Field(min_length=1), AsList]
Factors = Annotated[dict[Name, Number], BeforeValidator(_has_a_factor)]


def _reading_options(options: Any) -> Any:
    if isinstance(options, Mapping):
        for name, value in options.items():
            if name not in OPTION_NAMES:
                raise unknown_key(name, list(OPTION_NAMES))
            with at_key(name):
                NO_OPTIONS.adding(**{name: value})
    return options


Reading = Annotated[dict[str, Any], BeforeValidator(_reading_options)]


class Length(NamedTuple):
    """A length in the unit that it was written in."""

    value: float
    unit: str

    @classmethod
    def of(cls, text: object) -> "Length":
        """From text such as "30 mm"."""
        match = re.fullmatch(
            r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*?)\s*", str(text)
        )
        if match is None or not re.match(r"[^\W\d]|$", match[2]):
            raise InputError(f'{shorten(repr(text))} is no length such as "30 mm" or "6.5 m"')
        length = cls(float(match[1]), match[2])
        if not length.unit:
            raise InputError(f'a length needs its unit, as in "{match[1]} mm" or "{match[1]} m"')
        if known_factor(length.unit, "m") is None:
            raise InputError(f'"{shorten(length.unit)}" is no unit of length')
        if not 1e-6 <= length.metres <= 1e4:
            raise InputError(f'a length lies from 0.001 mm to 10 km, not at "{shorten(str(text))}"')
        return length

    @property
    def metres(self) -> float:
        return self.value * (known_factor(self.unit, "m") or 1.0)


def _length_text(value: object) -> object:
    Length.of(value)
    return value


LengthText = Annotated[str, BeforeValidator(_length_text)]
