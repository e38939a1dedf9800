"""The text of a session file. docs/files.md describes it for users."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from life2_tui.base.text import shorten
from life2_tui.files.numbers import to_number
from life2_tui.files.runs import matching
from life2_tui.files.text import FileError, read_text

VERSION = 1
SUFFIX = ".session"
INDENT = "    "
OUTSIDE = "outside/"  # leads the id of a block with a document that another program wrote
TEXT = OUTSIDE + "file"  # the id of a block with the name and the text of a file that is edited
_MARGIN = "|"  # it keeps the blank lines and the indents of that text
DEFAULT_TOLERANCE = "0.1%"

_ANSWER = re.compile(r"([\w.-]+)\s*=(.*)")
_BLOCK = re.compile(r"(start\s+)?([\w./%-]+)\s*:")
_FILE = re.compile(r"file\s+([0-9a-f]{64})\s+(.+)")
_EXPECT = re.compile(r"expect\s+(\S+)\s+(\S+)(?:\s+(?:\+-|±)?\s*([^\s%]+)(%?))?")


class Reply(NamedTuple):
    line: int
    id: str
    text: str


class Expectation(NamedTuple):
    line: int
    name: str
    value: float
    tolerance: float

    def met_by(self, figure: float) -> bool:
        return figure == self.value or abs(figure - self.value) <= self.tolerance


class InputFile(NamedTuple):
    line: int
    name: str
    checksum: str


@dataclass
class Session:
    """`start` holds the workspace documents that it begins with; their ids are their keys."""

    path: Path
    start: list[Reply] = field(default_factory=list)
    files: list[InputFile] = field(default_factory=list)
    steps: list[Reply | Expectation] = field(default_factory=list)


def _expectation(path: Path, number: int, line: str) -> Expectation:
    if match := _EXPECT.fullmatch(line):
        value = float(match[2]) if match[2] in ("inf", "-inf") else to_number(match[2], ".")
        tolerance = to_number(match[3] or "0", ".")
        if value is not None and tolerance is not None and tolerance >= 0:
            scale = abs(value) / 100 if match[4] else 1.0
            tolerance = tolerance * scale if math.isfinite(value) else 0
            return Expectation(number, match[1], value, tolerance)
    raise FileError(path, "write `expect NAME VALUE +- TOLERANCE`, the last as 0.5 or 0.5%", number)


def _statements(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each line that starts at the margin, with the indented lines below it."""
    statements: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line[:1] in (" ", "\t") and line.strip() and statements and statements[-1][1][-1] == ":":
            statements[-1][2].append(re.sub(r"^( +|\t)", "", line))
        elif line.strip() and not line.lstrip().startswith("#"):
            statements.append((number, line.strip(), []))
    return iter(statements)


def read_session(path: Path) -> Session:
    session, statements = Session(path), _statements(read_text(path))
    number, first, _ = next(statements, (1, "", []))
    if (version := re.fullmatch(r"life2 session (\d{1,9})", first)) is None:
        raise FileError(path, f'a session starts with the line "life2 session {VERSION}"', number)
    if int(version[1]) > VERSION:
        raise FileError(path, f"a newer life2 wrote it; this one reads version {VERSION}", number)
    for number, line, block in statements:
        if line.startswith("expect "):
            session.steps.append(_expectation(path, number, line))
        elif match := _ANSWER.fullmatch(line):
            session.steps.append(Reply(number, match[1], match[2].strip()))
        elif match := _FILE.fullmatch(line):
            session.files.append(InputFile(number, match[2], match[1]))
        elif match := _BLOCK.fullmatch(line):
            replies = session.start if match[1] else session.steps
            replies.append(Reply(number, match[2], "\n".join(block)))
        else:
            raise FileError(path, f'"{shorten(line)}" is no answer, table, file or expect', number)
    return session


def is_session(path: Path) -> bool:
    try:
        read_session(path)
    except FileError:
        return False
    return True


def _matches(path: Path) -> list[Path]:
    if path.exists():
        return [path]
    return sorted(matching(path)) or [path]


def find_sessions(paths: Iterable[Path]) -> list[Path]:
    """The files themselves, and the sessions anywhere below each folder.

    Patterns are expanded here, since the shells of Windows do not.
    """
    sessions = []
    for path in chain.from_iterable(map(_matches, paths)):
        inside = sorted(path.rglob(f"*{SUFFIX}")) if path.is_dir() else [path]
        if not inside:
            raise FileError(path, f"it holds no {SUFFIX} file")
        sessions += inside
    return sessions


def block_lines(head: str, text: str) -> list[str]:
    return [f"{head}:", *(INDENT + line for line in text.rstrip("\n").split("\n"))]


def text_lines(name: str, text: str) -> list[str]:
    lines = (f"{_MARGIN} {line}" if line else _MARGIN for line in text.split("\n"))
    return block_lines(TEXT, "\n".join([f"name {name}", *lines]))


def named_text(block: str) -> tuple[str, str]:
    """The name and the text that `text_lines` was given."""
    head, *lines = block.split("\n")
    return head.removeprefix("name "), "\n".join(line[len(_MARGIN) + 1 :] for line in lines)


def expect_line(name: str, value: float) -> str:
    return f"expect {name} {value:.7g} +- {DEFAULT_TOLERANCE}"
