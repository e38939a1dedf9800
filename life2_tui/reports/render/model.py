"""What a flow shows: short notes, and reports that any front end can lay out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from life2_tui.base.caveats import Caveat, dated, merged

Row = list[str | float]


@dataclass(frozen=True)
class Note:
    text: str
    level: Literal["plain", "warning", "bound", "error"] = "plain"


@dataclass(frozen=True)
class Facts:
    heading: str
    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Grid:
    """A table. Numbers stay numbers until they are shown, so that an export keeps their digits."""

    heading: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str | float]]


@dataclass(frozen=True)
class Preformatted:
    lines: Sequence[str]


Block = Facts | Grid | Preformatted | str


@dataclass(frozen=True)
class Report:
    """It leads with its answer. `figures` are the results that a session can `expect`.

    `in_headline` are those of the `caveats` that the headline tells of, so a screen says them once.
    """

    title: str
    headline: str = ""
    blocks: Sequence[Block] = ()
    caveats: Sequence[Caveat] = ()
    figures: Mapping[str, float] = field(default_factory=dict)
    in_headline: Sequence[Caveat] = ()

    @property
    def lead(self) -> str:
        """The headline as it is shown."""
        return dated(self.headline, self.caveats)

    def qualified(self, caveats: Iterable[Caveat]) -> Self:
        """With `caveats` before its own."""
        return replace(self, caveats=merged(caveats, self.caveats))
