"""The reading option `where`, for every format that has columns of names."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import numpy as np

from life2_tui.base.text import shorten
from life2_tui.files.cells import Cells, Flags, Indices
from life2_tui.files.findings import Findings
from life2_tui.files.numbers import to_number
from life2_tui.files.options import ReadOptions, quoted
from life2_tui.files.text import FileError, FilePath
from life2_tui.files.times.order import Labels
from life2_tui.files.times.units import words_of

_MOST_LISTED, _MOST_LABELS = 12, 1000
_SOURCE = re.compile(
    r"(wind)?\W?(turbine|wtg|wec|unit|asset|station)[ _]?(id|name|no|nr)?\.?", re.I
)
_FRACTION = re.compile(r"-?\d*[.,]\d+|-?[\d.,]+[eE][+-]\d+")
_IDENTIFIERS = {"id", "turbine", "wtg", "wec", "unit", "station", "site", "run", "seed", "case"}


def _same(cell: str, wanted: str) -> bool:
    number = to_number(wanted, ".")
    if number is not None and to_number(cell.replace(",", "."), ".") == number:
        return True
    return cell.casefold().split() == wanted.casefold().split()


class RowFilter:
    """One pass over a table. A row must meet a condition on each column that is named.

    Several values for one column are alternatives.
    """

    def __init__(
        self, source: FilePath, options: ReadOptions, headings: Sequence[tuple[str, str]]
    ) -> None:
        self._source, self._names = source, [name for name, _ in headings]
        self._wanted: dict[int, list[str]] = {}
        for name, value in options.where or ():
            self._wanted.setdefault(self._column(name, headings), []).append(value)
        self._seen: dict[int, dict[str, None]] = {column: {} for column in self._wanted}
        self._met: set[tuple[int, str]] = set()

    def _column(self, wanted: str, headings: Sequence[tuple[str, str]]) -> int:
        for column, (name, unit) in enumerate(headings):
            forms = (name, f"{name} ({unit})", f"{name} [{unit}]", f"#{column + 1}")
            if any(form.casefold() == wanted.casefold() for form in forms):
                return column
        listed = ", ".join(filter(None, self._names[:_MOST_LISTED])) or "#1, #2 and so on"
        cause = f'--where: it has no column "{shorten(wanted)}"; the first are {listed}'
        raise FileError(self._source, cause)

    def matches(self, texts: Callable[[int], Iterable[tuple[str, Indices]]], size: int) -> Flags:
        """Which of `size` rows are kept. `texts` gives each text of a column with its rows."""
        kept = np.ones(size, dtype=np.bool_)
        for column, values in self._wanted.items():
            for text, rows in texts(column):
                if len(self._seen[column]) <= _MOST_LISTED:
                    self._seen[column][text] = None
                met = {(column, value) for value in values if _same(text, value)}
                self._met |= met
                if not met:
                    kept[rows] = False
        return kept

    def finish(self, any_kept: bool) -> None:
        """A value that no row has is a mistake, also where another value has rows."""
        for column, values in self._wanted.items():
            for value in values:
                if (column, value) in self._met:
                    continue
                seen = [shorten(text) for text in self._seen[column]]
                more = " and more" if len(seen) > _MOST_LISTED else ""
                listed = ", ".join(seen[:_MOST_LISTED]) + more
                name = self._names[column] or f"column {column + 1}"
                cause = f'--where: no row has "{shorten(value)}" as its {name}; there are {listed}'
                raise FileError(self._source, cause)
        if not any_kept:
            if self._wanted:
                raise FileError(self._source, "no row meets all conditions of --where")
            raise FileError(self._source, "it holds no numbers")


def may_be_label(name: str, is_text: bool) -> bool:
    """Whether a column may tell which turbine or run a row is of."""
    return is_text or names_a_source(name) or not _IDENTIFIERS.isdisjoint(words_of(name))


def labels_of(name: str, pieces: Iterable[Cells]) -> Labels | None:
    """The texts of a column and which of them each row has, unless there are too many."""
    texts: dict[str, int] = {}
    codes = []
    for cells in pieces:
        codes.append(np.zeros(len(cells), dtype=np.intp))
        for text, rows in cells.distinct():
            codes[-1][rows] = texts.setdefault(text, len(texts))
            if len(texts) > _MOST_LABELS:
                return None
    return (name, list(texts), np.concatenate(codes)) if codes else None


@lru_cache(maxsize=4096)
def names_a_source(heading: str) -> bool:
    return _SOURCE.fullmatch(heading) is not None


def doubt_several_sources(
    labels: Iterable[Labels], options: ReadOptions, findings: Findings
) -> None:
    """Rows of several turbines are no one series, even where their times do not overlap."""
    for name, texts, codes in labels:
        named = [text for text in texts if text and not _FRACTION.fullmatch(text)]
        told = options.filters_by(name) or findings.has_doubt("where")
        if names_a_source(name) and not told and 1 < len(named) <= codes.size / 2:
            text = (
                f'the rows of {len(named)} values of "{name}" were read as one series. Choose one, '
                f"as with --where {quoted(f'{name}={named[0]}')}"
            )
            findings.doubt("where", text, [(f"{name}={source}", "") for source in named])
