"""Tables of coupon tests: which column is which, and which tests ran out."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from life2_tui.engine.values import FloatArray
from life2_tui.files.numbers import is_gap, is_number
from life2_tui.files.tables import Table, read_table
from life2_tui.files.text import FileError, FilePath
from life2_tui.text import shorten

# What a heading may say, in the order in which the columns are claimed.
_HEADINGS = (
    ("ratio", r"^r([ _-]?(value|ratio))?$|(^|stress|strain|load)[ _-]?ratio"),
    ("residual", r"residual"),
    ("outcome", r"^(?!.*cycle).*(run[ _-]?out|censor)"),
    ("outcome", r"^(?!.*(cycle|stress|strain|load)).*(status|outcome|result|fracture|failed)"),
    ("outcome", r"comment|remark"),
    ("cycles", r"cycle|^nf?$|life"),
    ("stress", r"^(?!.*(cluster|number|mean|min|ratio)).*(stress|strain|load|^s_?(a|max)?$)"),
)

_MINIMUM = r"^(?=.*(?<![a-z])min).*(stress|strain|load)|^(s|σ|ε|sigma|eps)?[ _]?min(imum)?\.?$"
CouponMeasure = Literal["peak", "amplitude", "range"]

_RAN_OUT = re.compile(r"run[ _-]?out|r\.?o\.?|surviv\w*|censored|suspended|no failure|unbroken")
_FAILED = re.compile(r"fail\w*|fractur\w*|broke\w*|f|")
_YES, _NO = ("1", "true", "yes", "y", "x"), ("0", "false", "no", "n", "")


@dataclass(frozen=True)
class CouponFile:
    """`found` has the column that each heading suggests, under the keys of `_HEADINGS`."""

    table: Table
    found: dict[str, int]

    @property
    def names(self) -> list[str]:
        return [name or f"column {i}" for i, (name, _) in enumerate(self.table.headings, 1)]

    def numbers(self, column: int) -> FloatArray:
        return np.array([self.table.number(row, column) for row in self.table.rows])

    def measure(self, column: int) -> CouponMeasure | None:
        """Whether the heading says that a stress is a peak, an amplitude or a range."""
        words: dict[CouponMeasure, str] = {"peak": "max|peak", "amplitude": "amp", "range": "range"}
        return next(
            (k for k, word in words.items() if re.search(word, self.names[column], re.I)), None
        )

    def true_maxima(self, column: int) -> NDArray[np.bool_]:
        """Which tests have the cycle's true maximum in a column that is headed as one.

        In compression that is the smaller peak. Some files, such as CCFatigue's, put the size of
        the larger peak under the same heading. They have no negative entry and no minimum.
        """
        values = self.numbers(column)
        if not re.search("max", self.names[column], re.I):
            return np.zeros(values.size, dtype=np.bool_)
        for other, name in enumerate(self.names):
            if other != column and re.search(_MINIMUM, name, re.I):
                least = np.array(
                    [self.table.number(row, other, gaps=True) for row in self.table.rows]
                )
                known: NDArray[np.bool_] = ~(np.abs(least) <= np.abs(values))
                if not np.isnan(least).all():
                    return known
        return np.full(values.size, (values < 0).any())

    def runouts(self, stress: int) -> NDArray[np.bool_] | None:
        """None if the file does not say. A word that is not understood is refused."""
        if "outcome" in self.found:
            column = self.found["outcome"]
            return np.array(
                [
                    self._ran_out(row.line, "".join(row.cells[column : column + 1]))
                    for row in self.table.rows
                ]
            )
        if "residual" in self.found:
            # CCFatigue's rule: a coupon that failed has no strength but the stress that broke it.
            residual = np.array(
                [
                    self.table.number(row, self.found["residual"], gaps=True)
                    for row in self.table.rows
                ]
            )
            differs: NDArray[np.bool_] = ~np.isclose(np.abs(residual), np.abs(self.numbers(stress)))
            differs[np.isnan(residual)] = False
            return differs
        return None

    def _ran_out(self, line: int, cell: str) -> bool:
        text = "" if is_gap(cell) else cell.lower()
        heading = self.names[self.found["outcome"]].lower()
        if text in (*_YES, *_NO) and re.search("run|censor|fail|fracture", heading):
            return (text in _YES) == bool(re.search("run|censor", heading))
        if _RAN_OUT.fullmatch(text) or (_FAILED.fullmatch(text) and not is_number(text)):
            return bool(_RAN_OUT.fullmatch(text))
        cause = f'"{shorten(cell)}" says neither "failure" nor "runout"'
        raise FileError(self.table.source, cause, line)


def open_coupons(path: FilePath) -> CouponFile:
    table, found = read_table(path).require_numbers(), dict[str, int]()
    if table.width < 2:
        raise FileError(path, "coupon tests need a column of stress and one of cycles")
    filled = {
        column: name
        for column, (name, _) in enumerate(table.headings)
        if any(any(row.cells[column : column + 1]) for row in table.rows)
    }
    for key, pattern in _HEADINGS:
        for column, name in filled.items():
            if column not in found.values() and re.search(pattern, name, re.IGNORECASE):
                found.setdefault(key, column)
    return CouponFile(table, found)
