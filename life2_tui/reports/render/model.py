"""What a flow shows: short notes, and reports that any front end can lay out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from typing import Literal, Self

from life2_tui.base.caveats import Caveat, dated, merged
from life2_tui.charts.model import Plot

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


class Shown(Flag):
    """Where a section appears, besides on its sheet."""

    NOWHERE = 0
    SUMMARY = auto()  # on the screen, and in what a command prints
    DETAILS = auto()  # with --details, and in the numbered list of tables
    PAGE = auto()  # in the HTML report
    APPENDIX = auto()  # at the end of that


@dataclass(frozen=True)
class Section:
    """Tables and plots that belong together. Both are only made where they are shown.

    On a page the `title` and the `prose` lead it, and its blocks have the CSS class `style`. The
    plots have the `caveats`. `plots(False)` gives those of a page, and `plots(True)` every one,
    which a menu offers under the `subject`.
    """

    shown: Shown
    blocks: Callable[[], Iterable[Block]] = tuple
    sheet: str = ""
    title: str = ""
    prose: Callable[[], Iterable[str]] = tuple
    plots: Callable[[bool], Mapping[str, Callable[[], Plot]]] = lambda every: {}
    subject: str = ""
    caveats: Sequence[Caveat] = ()
    style: str = ""


def blocks_of(sections: Iterable[Section], where: Shown) -> list[Block]:
    blocks: list[Block] = []
    for section in sections:
        if section.shown & where:
            blocks += section.blocks()
    return blocks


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
