"""An analysis as TOML text: reading it, finding the line of a key, writing it and editing it."""

import re
import tomllib
from bisect import bisect_left
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from life2_tui.analysis.spec.keys import Key, KeyFault, key_text, unknown_key
from life2_tui.analysis.spec.model import FORMAT, Specification
from life2_tui.base.frozen import Frozen
from life2_tui.files.text import FileError

MAX_BYTES = 2**24
_STATEMENT = re.compile(r"""\s*(\[|[\w"'.\- ]+=)""")
# One value stands for a list of one, and reads better.
_OFTEN_SINGLE = {"files", "exclude", "channel", "stress", "cycles"}


def _line_of(text: str, key: Key) -> int | None:
    """The line of the statement that gives `key`: the first after which the text so far has it."""
    lines = text.split("\n")
    starts = [number for number, line in enumerate(lines) if _STATEMENT.match(line)]

    def holds(index: int) -> bool:
        for end in (*starts[index + 1 :], len(lines)):
            try:
                value: Any = tomllib.loads("\n".join(lines[:end]))
            except tomllib.TOMLDecodeError:
                continue  # it ends within a value of several lines
            return _reach(value, key) == key
        return False

    first = bisect_left(range(len(starts)), True, key=holds)
    return starts[first] + 1 if key and first < len(starts) else None


def _reach(value: Any, key: Key) -> Key:
    """As much of `key` as the parsed document `value` has."""
    for depth, step in enumerate(key):
        steps = range(len(value)) if isinstance(value, list) else value
        if not isinstance(value, dict | list) or step not in steps:
            return key[:depth]
        value = value[step]  # type: ignore[index]
    return key


def located(fault: KeyFault, text: str, source: str | Path) -> FileError:
    """The fault with its line in `text`. A key that is missing has the line of its table."""
    present = _reach(tomllib.loads(text), fault.key)
    missing = fault.key[len(present) :]
    key = present if missing and isinstance(missing[0], int) else fault.key
    cause = f"{key_text(key)}: {fault.cause}" if key else fault.cause
    return FileError(source, cause, _line_of(text, present))


def _syntax_error(error: tomllib.TOMLDecodeError, text: str, source: str | Path) -> FileError:
    cause, _, place = str(error).rpartition(" (at ")
    lines = text.split("\n")
    line = int(match[1]) if (match := re.match(r"line (\d+)", place)) else len(lines)
    hint = ""
    if "\\" in lines[line - 1]:
        hint = ". Write a path with / or in single quotes"
    elif re.search(r"=\s*\d+,\d", lines[line - 1]):
        hint = ". A number has a decimal point"
    elif re.search(r"=\s*([\d.]+ *)?[^\W\d]", lines[line - 1]) and "verwrite" not in cause:
        hint = '. Text stands in quotes, as in "30 mm"'
    statement = lines[line - 1].strip()[:60]
    return FileError(source, f"this is no valid TOML ({cause.lower()}): {statement}{hint}", line)


def parsed(text: str, source: str | Path) -> dict[str, Any]:
    """The keys of an analysis. Python's names for them are no keys of a file."""
    try:
        keys = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(error, text, source) from None
    except (RecursionError, ValueError):
        raise FileError(source, "this is no analysis") from None
    if type(version := keys.get("format", FORMAT)) is int and version > FORMAT:
        cause = f"a newer life2 wrote it in format {version}; this one reads up to format {FORMAT}"
        raise located(KeyFault(("format",), cause), text, source)
    known = [f.alias or name for name, f in Specification.model_fields.items() if not f.exclude]
    for name in keys:
        if name not in known:
            raise located(unknown_key(name, known), text, source)
    return keys


def _inline(value: Any, name: str = "") -> Any:
    import tomlkit

    if isinstance(value, Frozen):
        value = value.model_dump(mode="json", by_alias=True)
    elif isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    elif isinstance(value, Path):
        value = value.as_posix()
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _inline(own, key) for key, own in value.items() if own is not None})
        return table
    if isinstance(value, list | tuple):
        if len(value) == 1 and name in _OFTEN_SINGLE:
            return _inline(value[0])
        array = tomlkit.array()
        array.extend(_inline(own) for own in value)
        return array.multiline(name in _OFTEN_SINGLE and len(array.as_string()) > 80)
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value


def written(keys: Mapping[str, Any]) -> str:
    """`keys` with a heading for each table at the top, and every deeper one on a line."""
    import tomlkit

    def lines(table: Mapping[str, Any]) -> str:
        given = sorted(table.items(), key=lambda pair: pair[0] not in ("name", "files", "table"))
        pairs = ((tomlkit.key(k), tomlkit.item(_inline(v, k))) for k, v in given if v is not None)
        return "".join(f"{key.as_string()} = {value.as_string()}\n" for key, value in pairs)

    pieces = [lines({k: v for k, v in keys.items() if not isinstance(v, Mapping | list)})]
    for name, value in keys.items():
        if isinstance(value, Mapping) and value:
            pieces.append(f"[{name}]\n{lines(value)}")
        elif isinstance(value, list):
            pieces += [f"[[{name}]]\n{lines(table)}" for table in value]
    return "\n".join(pieces)


def _appended(document: Any, name: str, keys: Mapping[str, Any]) -> None:
    """One more of the tables `name`, in the form that the others have."""
    import tomlkit

    tables = document.get(name)
    if tables is not None and not isinstance(tables, tomlkit.items.AoT):
        tables.append(_inline(keys))
        return
    table = tomlkit.table()
    table.update({key: _inline(value, key) for key, value in keys.items() if value is not None})
    if tables is None:
        document[name] = tables = tomlkit.aot()
    tables.append(table)
    table.add(tomlkit.nl())


def edited(text: str, changes: Mapping[Key, Any]) -> str:
    """`text` with new values at some keys, and its comments and order. None removes a key.

    A key such as ("part", 2) removes that whole table, or adds one after the last.
    """
    import tomlkit

    document = tomlkit.parse(text if text.endswith("\n") else f"{text}\n")
    for (*path, last), value in changes.items():
        if isinstance(last, int) and value is not None:
            _appended(document, str(path[0]), value)
            continue
        table: Any = document
        for step in path:
            table = table[step] if isinstance(step, int) else table.setdefault(step, {})
        if isinstance(last, int):
            del table[last]
        elif value is None:
            table.pop(last, None)
        else:
            table[last] = _inline(value, str(last))
    return document.as_string()
