"""The exceptions that every layer shares, and their wording for people."""

from pydantic import ValidationError


class InputError(ValueError):
    """A value that cannot be used. The message names the place and the cause."""


class RowError(InputError):
    """A bad entry in a table. `row` and `column` count from 0, so that an editor can mark it."""

    def __init__(self, row: int, column: int, cause: str) -> None:
        super().__init__(f"row {row + 1}, column {column + 1}: {cause}")
        self.row, self.column, self.cause = row, column, cause


class Cancelled(Exception):
    """Long work was stopped on request and has no result."""


def underlying(error: Exception) -> Exception:
    """The error that a model's own check raised, or `error` itself."""
    if isinstance(error, ValidationError):
        cause = error.errors()[0].get("ctx", {}).get("error")
        if isinstance(cause, Exception):
            return cause
    return error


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
