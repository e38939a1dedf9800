"""What reading a file brings to light: what was assumed or set aside, and what is in doubt."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from life2_tui.base.caveats import Caveat
from life2_tui.files.text import FileError, FilePath


class Doubt(NamedTuple):
    """A matter that the file does not settle, and that the reading `option` does.

    `text` names the option. `choices` are values for it, each with its meaning.
    """

    option: str
    text: str
    choices: tuple[tuple[str, str], ...] = ()


class DoubtError(FileError):
    """A file that can be read in two ways, until a reading option settles it.

    It is a kind of `FileError`.

    Attributes
    ----------
    option : the keyword of `open_loads` that settles it, such as "decimal".
    """

    def __init__(self, source: FilePath, doubt: Doubt, line: int | None = None) -> None:
        super().__init__(source, doubt.text, line)
        self.doubt, self.option = doubt, doubt.option

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.source, self.doubt, self.line)


class Lines(NamedTuple):
    """A `number` of lines of one `kind` from `first` to `last`, and the text of the first."""

    kind: str
    first: int
    last: int
    number: int
    example: str = ""

    @property
    def place(self) -> str:
        if self.number == 1:
            return f"line {self.first}"
        if self.number == self.last - self.first + 1:
            return f"lines {self.first} to {self.last}"
        return f"{self.number:,} lines from {self.first} to {self.last}"


@dataclass
class Findings:
    """It grows as the file at `path` is read. Every doubt is among the `caveats`, as a warning.

    `lines` accounts for each line of a table, by its kind.
    """

    path: FilePath
    caveats: list[Caveat] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    lines: dict[str, Lines] = field(default_factory=dict)

    def _add(self, caveat: Caveat) -> None:
        if caveat not in self.caveats:
            self.caveats.append(caveat)

    def _named(self, text: str) -> str:
        return f"{Path(self.path).name}: {text}."

    def note(self, text: str, topic: str) -> None:
        self._add(Caveat.note(self._named(text), topic))

    def warn(self, text: str, topic: str) -> None:
        self._add(Caveat.warning(self._named(text), topic))

    def doubt(
        self, option: str, text: str, choices: Iterable[tuple[str, str]] = (), topic: str = ""
    ) -> None:
        doubt = Doubt(option, self._named(text), tuple(choices))
        if doubt not in self.doubts:
            self.doubts.append(doubt)
        self.warn(text, topic or option)

    def has_doubt(self, option: str) -> bool:
        return any(doubt.option == option for doubt in self.doubts)

    def account(self, kind: str, first: int, last: int, count: int = 1, example: str = "") -> None:
        if (known := self.lines.get(kind)) is None:
            self.lines[kind] = Lines(kind, first, last, count, example)
        else:
            ends = min(first, known.first), max(last, known.last)
            self.lines[kind] = Lines(kind, *ends, known.number + count, known.example)

    def copy(self) -> "Findings":
        return Findings(self.path, list(self.caveats), list(self.doubts), dict(self.lines))
