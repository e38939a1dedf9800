"""Tables of coupon tests: which column is which, and which tests ran out."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from life2_tui.base.text import shorten
from life2_tui.base.units import known_factor, unit_factor
from life2_tui.base.values import FloatArray
from life2_tui.files.findings import DoubtError
from life2_tui.files.numbers import is_gap, is_number, to_number
from life2_tui.files.options import NO_OPTIONS, ReadOptions, quoted
from life2_tui.files.table.headings import plain_numbers
from life2_tui.files.table.splitting import Row
from life2_tui.files.table.table import TextTable, read_table
from life2_tui.files.text import FileError, FilePath

# What a heading may say, in the order in which the columns are claimed.
_HEADINGS = (
    ("ratio", r"^r([ _-]?(value|ratio))?$|(^|stress|strain|load)[ _-]?ratio"),
    ("residual", r"residual"),
    ("outcome", r"^(?!.*cycle).*(run[ _-]?out|censor)"),
    ("outcome", r"^(?!.*(cycle|stress|strain|load)).*(status|outcome|result|fracture|failed)"),
    ("outcome", r"comment|remark"),
    ("material", r"^(material|laminate|alloy|werkstoff)([ _-]?(name|id))?$"),
    ("lay-up", r"^lay[ _-]?up$"),
    ("cycles", r"cycle|^(log\w* ?\(?)?2?n_?f?\)?$|life|lastspiel|reversals"),
    (
        "stress",
        r"^(?!.*(cluster|number|mean|min|ratio)).*(stress|strain|load|spannung|^[sσ]_?(a|max)?$)",
    ),
)

_MINIMUM = r"^(?=.*(?<![a-z])min).*(stress|strain|load)|^(s|σ|ε|sigma|eps)?[ _]?min(imum)?\.?$"
CouponMeasure = Literal["peak", "amplitude", "range"]

_RAN_OUT = re.compile(r"run[ _-]?out|r\.?o\.?|surviv\w*|censored|suspended|no failure|unbroken")
_FAILED = re.compile(r"fail\w*|fractur\w*|broke\w*|f|")
_AT_LEAST = re.compile(r"(?:>=?|≥)\s*(.+)|(.+?)\s*\+")
_STATIC = re.compile(r"static|monotonic|^u[tc]s$", re.IGNORECASE)
_YES, _NO = ("1", "true", "yes", "y", "x"), ("0", "false", "no", "n", "")


def _bare(cell: str) -> str:
    match = _AT_LEAST.fullmatch(cell)
    return cell if match is None else match[1] or match[2]


@dataclass(frozen=True)
class CouponFile:
    """`columns` has the column that each heading suggests, under the keys of `_HEADINGS`.

    `rows` are the fatigue tests, and `static` the tests of strength.
    """

    table: TextTable
    columns: dict[str, int]
    rows: list[Row]
    static: list[Row]

    @property
    def names(self) -> list[str]:
        return [self.table.name_of(column) for column in range(self.table.width)]

    def numbers(self, column: int, gaps: bool = False) -> FloatArray:
        """A bound such as >1e7 gives its number."""
        rows = [Row(row.line, [*[""] * column, _bare(row.cell(column))]) for row in self.rows]
        return self.table.values(rows, column, gaps)

    def cycles(self, column: int) -> FloatArray:
        """Whole cycles, also from a column of their logarithms or millions."""
        values, _, steps = plain_numbers(self.table.headings[column], self.numbers(column))
        if steps:
            text = f'"{self.names[column]}" was read with {", ".join(steps)}'
            self.table.findings.note(text, "scale")
        return values

    def complete(self, stress: int, cycles: int) -> Self:
        """Without the tests that lack their stress, their cycles or their R."""
        needed = [stress, cycles, self.columns.get("ratio", cycles)]
        lacking = np.isnan([self.numbers(column, gaps=True) for column in needed]).any(axis=0)
        if lacking.any():
            text = (
                f"{lacking.sum()} of {lacking.size} tests lack their stress, cycles or R and were "
                f"set aside, the first on line {self.rows[lacking.argmax()].line}"
            )
            self.table.findings.warn(text, "incomplete tests")
        return replace(self, rows=list(itertools.compress(self.rows, np.ravel(~lacking))))

    def measure(self, column: int) -> CouponMeasure | None:
        """Whether the heading says that a stress is a peak, an amplitude or a range."""
        words: dict[CouponMeasure, str] = {"peak": "max|peak", "amplitude": "amp", "range": "range"}
        heading = self.names[column]
        return next((key for key, word in words.items() if re.search(word, heading, re.I)), None)

    def _minima(self, column: int, rows: list[Row]) -> FloatArray:
        """Those beside the maxima in `column`, and of the same quantity; NaN for none."""
        units = [heading.unit for heading in self.table.headings]
        for other, name in enumerate(self.names):
            alike = known_factor(units[other], units[column]) is not None
            if other != column and alike and re.search(_MINIMUM, name, re.I):
                least = self.table.values(rows, other, lenient=True)
                if not np.isnan(least).all():
                    return least * unit_factor(units[other], units[column])
        return np.full(len(rows), np.nan)

    def true_maxima(self, column: int) -> NDArray[np.bool_]:
        """Which tests have the cycle's true maximum in a column that is headed as one.

        In compression that is the smaller peak. Some files, such as CCFatigue's, put the size of
        the larger peak under the same heading. They have no negative entry and no minimum.
        """
        values, least = self.numbers(column), self._minima(column, self.rows)
        if not re.search("max", self.names[column], re.I):
            return np.zeros(values.size, dtype=np.bool_)
        if np.isnan(least).all():
            return np.full(values.size, (values < 0).any())
        known: NDArray[np.bool_] = ~(np.abs(least) <= np.abs(values))
        return known

    def strengths(self, column: int) -> tuple[FloatArray, FloatArray]:
        """The sizes of those that the static tests found in tension, and in compression."""
        values = self.table.values(self.static, column, lenient=True)
        lacking = np.isnan(values) | (values == 0)
        values = np.where(lacking, self._minima(column, self.static), values)
        called_compressive = [
            bool(re.search(r"(?i)compress|\bucs\b", row.text)) for row in self.static
        ]
        compressed = (values < 0) | (np.array(called_compressive, dtype=np.bool_) & (values > 0))
        return values[(values > 0) & ~compressed], np.abs(values[compressed])

    def runouts(self, stress: int, cycles: int | None = None) -> NDArray[np.bool_] | None:
        """None if the file does not say. A word that is not understood is refused."""
        cycles = self.columns.get("cycles", stress) if cycles is None else cycles
        bounds = [_bare(row.cell(cycles)) != row.cell(cycles) for row in self.rows]
        ran_out: NDArray[np.bool_] = np.array(bounds, dtype=np.bool_)
        if "outcome" in self.columns:
            ran_out |= np.array([self._ran_out(row) for row in self.rows], dtype=np.bool_)
        elif "residual" in self.columns:
            # CCFatigue's rule: a coupon that failed has no strength but the stress that broke it.
            residual = self.numbers(self.columns["residual"], gaps=True)
            differs = ~np.isclose(np.abs(residual), np.abs(self.numbers(stress)))
            ran_out |= differs & ~np.isnan(residual)
        elif not ran_out.any():
            return None
        return ran_out

    def _ran_out(self, row: Row) -> bool:
        cell = row.cell(self.columns["outcome"])
        text = "" if is_gap(cell) else cell.lower()
        heading = self.names[self.columns["outcome"]].lower()
        if text in (*_YES, *_NO) and re.search("run|censor|fail|fracture", heading):
            return (text in _YES) == bool(re.search("run|censor", heading))
        if _RAN_OUT.fullmatch(text) or (_FAILED.fullmatch(text) and not is_number(text)):
            return bool(_RAN_OUT.fullmatch(text))
        if not re.search("comment|remark", heading):
            cause = f'"{shorten(cell)}" says neither "failure" nor "runout"'
            raise FileError(self.table.source.name, cause, row.line)
        ran_out = re.search(rf"\b({_RAN_OUT.pattern})(?!\w)", text) is not None
        outcome = "run-out" if ran_out else "failure"
        warning = f'line {row.line}, "{shorten(cell)}", counts as a {outcome}'
        self.table.findings.warn(warning, "outcome")
        return ran_out


def _suggested_columns(table: TextTable) -> dict[str, int]:
    """The column that each heading suggests. An empty one is passed over."""
    columns: dict[str, int] = {}
    for key, pattern in _HEADINGS:
        for column, (name, _) in enumerate(table.headings):
            fits = column not in columns.values() and re.search(pattern, name, re.IGNORECASE)
            if fits and any(row.cell(column) for row in table.rows):
                columns.setdefault(key, column)
    return columns


def _is_static(row: Row, columns: dict[str, int]) -> bool:
    """It is called so in the place of its R or its cycles, or has no R and at most one cycle."""
    ratio = row.cell(columns["ratio"]) if "ratio" in columns else None
    cycles = row.cell(columns["cycles"]) if "cycles" in columns else None
    if _STATIC.search(ratio or "") or _STATIC.search(cycles or ""):
        return True
    once = cycles is not None and (is_gap(cycles) or (to_number(cycles, ".") or 2) <= 1)
    return ratio is not None and is_gap(ratio) and once


def _doubt_several(table: TextTable, column: int, what: str) -> None:
    name, counts = table.name_of(column), Counter(row.cell(column) for row in table.rows)
    if len(counts) > 1 and not table.options.filters_by(name):
        text = (
            f"its tests are of {len(counts)} {what}s, which are fitted as one. Choose one, as "
            f"with --where {quoted(f'{name}={next(iter(counts))}')}"
        )
        choices = [(f"{name}={value}", f"{count} tests") for value, count in counts.items()]
        table.findings.doubt("where", text, choices)


def open_coupons(path: FilePath, options: ReadOptions = NO_OPTIONS) -> CouponFile:
    table = read_table(path, options, "columns").without_times()
    if table.width < 2:
        raise FileError(path, "coupon tests need a column of stress and one of cycles")
    columns = _suggested_columns(table)
    has_tests = "stress" in columns or "cycles" in columns
    for doubt in table.findings.doubts:
        if doubt.option == "sheet" and table.width > 4 and not has_tests:
            text = "its first sheet with numbers holds no coupon tests. Choose one with --sheet"
            raise DoubtError(path, doubt._replace(text=text))
    for key in ("material", "lay-up"):
        if key in columns and not table.findings.has_doubt("where"):
            _doubt_several(table, columns[key], key)
    static = [_is_static(row, columns) for row in table.rows]
    fatigue = [row for row, is_static in zip(table.rows, static, strict=True) if not is_static]
    return CouponFile(table, columns, fatigue, list(itertools.compress(table.rows, static)))
