"""What a result says of itself in one line, and as a table."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from life2_tui.base.caveats import Caveat, has_bound, merged
from life2_tui.base.text import one_line, shorten, years_text
from life2_tui.base.values import Columns

_LONGEST_ANSWER = 300  # characters


def at_most(years: float, caveats: Iterable[Caveat]) -> str:
    """A life in words, which say so if it lacks damage."""
    limit = "at most " if has_bound(caveats) and math.isfinite(years) else ""
    return f"{limit}{years_text(years)}"


def several(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def summary(result: object, answer: str, caveats: Iterable[Caveat] = ()) -> str:
    """The repr of `result`: its `answer`, and how many of its `caveats` are more than notes."""
    counts = Counter(caveat.level for caveat in merged(caveats))
    doubts = [several(counts[level], level) for level in ("bound", "warning") if counts[level]]
    tail = f"; {' and '.join(doubts)} in its caveats" if doubts else ""
    return f"<{type(result).__name__}: {shorten(one_line(answer), _LONGEST_ANSWER)}{tail}>"


def as_columns(rows: Sequence[Mapping[str, object]]) -> Columns:
    """Rows as columns. A value that a row lacks is None, and a column that all lack is left out."""
    names: list[str] = []
    for row in rows:
        names += [name for name, value in row.items() if value is not None]
    return {name: [row.get(name) for row in rows] for name in dict.fromkeys(names)}


def stacked(tables: Iterable[tuple[Mapping[str, object], Columns]]) -> Columns:
    """Like tables below one another, each led by the values that hold for all its rows."""
    pieces: dict[str, list[np.typing.ArrayLike]] = {}
    for common, table in tables:
        size = len(next(iter(table.values())))
        leading = {name: np.full(size, value) for name, value in common.items()}
        for name, column in (leading | table).items():
            pieces.setdefault(name, []).append(column)
    return {name: np.concatenate(parts) for name, parts in pieces.items()}
