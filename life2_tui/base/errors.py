"""The exceptions that every layer shares, and their wording for people."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pydantic import ValidationError

from life2_tui.base.text import shorten


class InputError(ValueError):
    """A value or a file that cannot be used. The message names the place and the cause.

    It is a kind of `ValueError`.

    Examples
    --------
    >>> try:
    ...     engine.Weibull(-1)
    ... except engine.InputError as error:
    ...     print(error)
    mean must be greater than 0, not -1
    """


class RowError(InputError):
    """A bad entry in a table. `row` and `column` count from 0, so that an editor can mark it."""

    def __init__(self, row: int, column: int, cause: str) -> None:
        super().__init__(f"row {row + 1}, column {column + 1}: {cause}")
        self.row, self.column, self.cause = row, column, cause


class ArgumentError(InputError):
    """An argument that is unknown, missing or of the wrong type.

    In a script that is bad input. Within the program it is a defect, since the menus and the
    readers check what they pass on.
    """


class Cancelled(Exception):
    """Long work was stopped through its `cancel` event, and has no result."""


def underlying(error: Exception) -> Exception:
    """The error that a model's own check raised, or `error` itself."""
    if isinstance(error, ValidationError):
        cause = error.errors()[0].get("ctx", {}).get("error")
        if isinstance(cause, Exception):
            return cause
    return error


# What a model's own limits report. Any other complaint, such as of an unknown field, is a defect.
_LIMITS = ("greater_than", "less_than", "finite_number", "too_short", "too_long", "string_unicode")


def is_defect(error: BaseException) -> bool:
    """Whether `error` is a fault of the program, and not of its input or of the machine."""
    if isinstance(error, ValidationError):
        cause = underlying(error)
        if cause is not error:
            return is_defect(cause)
        # Each member of a union complains, so one limit among the complaints is enough.
        return not any(complaint["type"].startswith(_LIMITS) for complaint in error.errors())
    if isinstance(error, ArgumentError):
        return True
    return not isinstance(error, InputError | OSError | MemoryError | OverflowError)


def requirement(complaint: Mapping[str, Any]) -> str:
    """One of pydantic's complaints as "must be greater than 0, not -1"."""
    wanted = re.sub(r"^Input should be|, unable to parse.*|valid ", "", complaint["msg"]).strip()
    return f"must be {wanted}, not {shorten(repr(complaint['input']))}"


def refusal(model: str, error: ValidationError) -> InputError:
    """What the caller of the class `model` gets in place of pydantic's `error`."""
    cause = underlying(error)
    if isinstance(cause, InputError):
        return cause
    # A misspelt name is also reported as a missing one, and is the better clue.
    first = max(error.errors(), key=lambda complaint: complaint["type"] == "extra_forbidden")
    name = first["loc"][0] if first["loc"] else model
    if first["type"] == "extra_forbidden":
        text = f"{model} has no parameter {first['loc'][-1]}"
    elif first["type"] == "missing":
        text = f"{model} needs {'.'.join(map(str, first['loc']))}"
    elif first["msg"].startswith("Input should be"):
        text = f"{name} {requirement(first)}"
    else:
        text = f"{name}: {first['msg']}"
    return ArgumentError(text) if is_defect(error) else InputError(text)


@contextmanager
def passing_over_bad_input() -> Iterator[None]:
    """Like `contextlib.suppress`, for every error that is no defect."""
    try:
        yield
    except Exception as error:
        if is_defect(error):
            raise


def explain(error: Exception) -> str:
    """One line for a person, without a traceback or a validator's vocabulary."""
    error = underlying(error)
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        place = ".".join(str(part) for part in first["loc"])
        return f"{place}: {first['msg']}" if place else first["msg"]
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "there is not enough memory for this"
    if isinstance(error, OverflowError):
        return "a number became too large to calculate with"
    return str(error)
