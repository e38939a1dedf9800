"""An analysis as TOML text: reading it, finding the line of a key, writing it and editing it."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from life2_tui.analysis.spec.keys import Key, KeyFault, key_text, unknown_key
from life2_tui.analysis.spec.model import FORMAT, Specification
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.files.text import FileError

MAX_BYTES = 2**24
MAX_STEPS = 32  # of a dotted key, where the deepest of an analysis has four
_STRING = (
    r'"""(?:\\.|[^\\])*?(?:"{3,5}|\Z)|"(?:\\.|[^"\\\n])*+"?'
    r"|'''.*?(?:'{3,5}|\Z)|'[^'\n]*+'?"
)
_STEP = rf"[\w-]+|{_STRING}"
_DOTTED = rf"(?:{_STEP})(?:[ \t]*\.[ \t]*(?:{_STEP}))*"
_HEAD = re.compile(
    r"(?:[ \t\r]*(?:#.*)?\n)*+(?P<line>[ \t]*)"
    rf"(?:\[(?P<double>\[)?[ \t]*(?P<table>{_DOTTED})|(?P<pair>{_DOTTED})[ \t]*=[ \t]*)"
)
_TOKEN = re.compile(rf"{_STRING}|#[^\n]*|[][{{}}\n]", re.DOTALL)
# One value stands for a list of one, and reads better.
_OFTEN_SINGLE = {"files", "exclude", "channel", "stress", "cycles"}


class _Statement(NamedTuple):
    """A heading or a pair under its whole `key`, with the places in the text of its lines.

    A pair has its `value` there too, without any comment after it.
    """

    key: Key
    start: int
    end: int
    value: slice | None


def _value_end(text: str, start: int) -> int:
    depth = 0
    for token in _TOKEN.finditer(text, start):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth == 0 and token[0][0] in "#\n":
            return start + len(text[start : token.start()].rstrip())
    return len(text)


def _steps(dotted: str) -> list[str]:
    return [
        tomllib.loads(f"name = {step}")["name"] if step[0] in "\"'" else step
        for step in re.findall(_STEP, dotted)
    ]


def _statements(text: str) -> list[_Statement]:
    """Those of a valid TOML text that ends with a line break."""
    statements, end = [], 0
    table: Key = ()
    repeats = Counter[Key]()  # of each table in double brackets
    while head := _HEAD.match(text, end):
        if head["pair"]:
            value = slice(head.end(), _value_end(text, head.end()))
            end = text.index("\n", value.stop) + 1
            key = (*table, *_steps(head["pair"]))
            statements.append(_Statement(key, head.start("line"), end, value))
            continue
        table, steps = (), _steps(head["table"])
        for depth, step in enumerate(steps, 1):
            table += (step,)
            if head["double"] and depth == len(steps):
                repeats[table] += 1
            if repeats[table]:
                table += (repeats[table] - 1,)
        end = text.index("\n", head.end()) + 1
        statements.append(_Statement(table, head.start("line"), end, None))
    return statements


def _leads_to(first: Key, second: Key) -> bool:
    return second[: len(first)] == first


def _line_of(text: str, key: Key) -> int | None:
    """That of the first statement that gives `key`."""
    for statement in _statements(f"{text}\n") if key else ():
        if _leads_to(key, statement.key) or (statement.value and _leads_to(statement.key, key)):
            return text.count("\n", 0, statement.start) + 1
    return None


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
    bare = _TOKEN.sub(lambda token: "\n" * token[0].count("\n") or " ", text)
    if long_key := re.search(
        rf"(?:\.[\w \t-]*+){{{MAX_STEPS}}}", bare
    ):  # it takes minutes to parse
        line = bare.count("\n", 0, long_key.start()) + 1
        raise FileError(source, f"a key has at most {MAX_STEPS} parts with dots between them", line)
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


def _plain(value: Any) -> Any:
    if isinstance(value, Frozen):
        return value.model_dump(mode="json", by_alias=True)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return value.as_posix() if isinstance(value, Path) else value


def _inline(value: Any, name: str = "") -> Any:
    """The `value` of the key `name` as tomlkit writes it after an equals sign."""
    import tomlkit

    value = _plain(value)
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _inline(part, key) for key, part in value.items() if part is not None})
        return table
    if isinstance(value, list | tuple):
        if len(value) == 1 and name in _OFTEN_SINGLE:
            return _inline(value[0])
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array.multiline(name in _OFTEN_SINGLE and len(array.as_string()) > 80)
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return tomlkit.item(int(value) if is_whole else value)


def _pair(key: Key, value: Any) -> str:
    import tomlkit

    dotted = ".".join(tomlkit.key(str(step)).as_string() for step in key)
    return f"{dotted} = {_inline(value, str(key[-1])).as_string()}\n"


def _pairs(table: Mapping[str, Any]) -> str:
    ordered = sorted(table, key=lambda name: name not in ("name", "files", "table"))
    return "".join(_pair((name,), table[name]) for name in ordered if table[name] is not None)


def written(keys: Mapping[str, Any]) -> str:
    """`keys` with a heading for each table at the top, and every deeper one on a line."""
    single = {name: value for name, value in keys.items() if not isinstance(value, Mapping | list)}
    pieces = [_pairs(single)] if single else []
    for name, value in keys.items():
        if isinstance(value, Mapping) and value:
            pieces.append(f"[{name}]\n{_pairs(value)}")
        elif isinstance(value, list):
            pieces += [f"[[{name}]]\n{_pairs(_plain(table))}" for table in value]
    return "\n".join(pieces)


def _edited_value(text: str, key: Key, value: Any) -> str:
    """The `text` of an inline table or an array, with `value` at a `key` within it."""
    import tomlkit

    whole: Any = tomlkit.value(text)
    *way, last = key
    table = whole
    for step in way:
        table = table[step] if isinstance(step, int) else table.setdefault(step, _inline({}))
    if isinstance(table, list) and isinstance(last, int):
        if value is None:
            del table[last]
        else:
            table.append(_inline(value))
    elif not isinstance(table, dict):
        raise InputError(f"{text} is no table, so it cannot have the key {last}")
    elif value is None:
        table.pop(last, None)
    else:
        table[last] = _inline(value, str(last))
    return str(whole.as_string())


def _without(text: str, key: Key) -> str:
    """The comments within a table go with it. Those above and below it stay."""
    spans: list[list[int]] = []
    in_table = False
    for statement in _statements(text):
        if not _leads_to(key, statement.key):
            in_table = False
        elif in_table and statement.value:
            spans[-1][1] = statement.end
        else:
            spans.append([statement.start, statement.end])
            in_table = statement.value is None
    for start, end in reversed(spans):
        before, after = text[:start], text[end:]
        if before.endswith("\n\n") and not after[:1].strip():
            before = before[:-1]
        text = before + after
    return text


def _with_table(text: str, keys: Mapping[str, Any]) -> str:
    """With one more table at the top: after those of its name, or else last."""
    ends = (statement.end for statement in _statements(text) if statement.key[0] in keys)
    end = max(ends, default=len(text))
    return f"{text[:end]}\n{written(keys)}{text[end:]}"


def _with_pair(text: str, key: Key, value: Any) -> str:
    """With a key that it lacks, as the last of the innermost table that has a heading."""
    statements = _statements(text)
    headings = (s.key for s in statements if s.value is None and _leads_to(s.key, key))
    table = max(headings, key=len, default=())
    is_dotted = any(statement.value and statement.key[0] == key[0] for statement in statements)
    if not table and len(key) > 1 and not is_dotted:
        return f"{text}\n[{key[0]}]\n{_pair(key[1:], value)}"
    end, within = 0, not table
    for statement in statements:
        within = within if statement.value else statement.key == table
        end = statement.end if within else end
    return text[:end] + _pair(key[len(table) :], value) + text[end:]


def _with_value(text: str, key: Key, value: Any) -> str:
    statements, value = _statements(text), _plain(value)
    if len(key) > 1 and isinstance(key[1], int) and key[1] < 0:
        key = (key[0], len(tomllib.loads(text)[str(key[0])]) + key[1], *key[2:])
    for statement in statements:
        span, inner = statement.value, key[len(statement.key) :]
        if span and _leads_to(statement.key, key) and (inner or value is not None):
            if inner:
                new = _edited_value(text[span], inner, value)
            else:
                new = _inline(value, str(key[-1])).as_string()
            return text[: span.start] + str(new) + text[span.stop :]
    if isinstance(key[-1], int) and value is not None:
        return _with_table(text, {str(key[0]): [value]})
    text = _without(text, key)
    if len(key) == 1 and isinstance(value, Mapping | list | tuple):
        return _with_table(text, {str(key[0]): value if isinstance(value, Mapping) else [*value]})
    return text if value is None else _with_pair(text, key, value)


def edited(text: str, changes: Mapping[Key, Any]) -> str:
    """`text` with new values at some keys. None removes a key. No other line changes.

    A key such as ("part", 2) removes that whole table, or adds one after the last.
    """
    text = text if text.endswith("\n") else f"{text}\n"
    for key, value in changes.items():
        text = _with_value(text, key, value)
    return text
