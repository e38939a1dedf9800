"""What the cells of a table show: their decimal mark, and a last line that was cut."""

import re
from collections.abc import Callable, Iterator

import numpy as np

from life2_tui.files.cells import Cells, shape_of
from life2_tui.files.findings import Doubt, DoubtError, Findings
from life2_tui.files.number_columns import read_numbers
from life2_tui.files.numbers import Mark, decimal_mark, is_number, to_number
from life2_tui.files.table.announced import TOA5
from life2_tui.files.table.body import DataRows
from life2_tui.files.table.layout import Layout

_SETTLE = "Say --decimal comma or --decimal point"


def _shown(cells: Cells) -> Mark | None:
    """The mark that one of `cells` shows beyond doubt. 0.250 does, and 1.250 does not."""
    for shape in cells.shapes():
        if shape.places and ("." in shape.text or "," in shape.text):
            row = shape.rows[shape.digits[:, shape.places[0]].argmin()]
            if mark := decimal_mark([cells.text(int(row)).removesuffix("%")]):
                return mark
    return None


class Marks:
    """A column goes by its own cells, then by the mark that is `given`, then by the others.

    `parts` makes a new pass over the table, which is needed only if its first rows tell nothing.
    """

    def __init__(
        self, layout: Layout, given: Mark | None, parts: Callable[[], Iterator[DataRows]]
    ) -> None:
        self._layout, self._given, self._parts = layout, given, parts
        self._known: dict[int, Mark | None] = {}  # as the column's first rows show it
        self._of_columns: dict[int, Mark | None] = {}  # as the rest of the table does

    def _sample(self, column: int) -> list[str]:
        return [row.cell(column) for row in self._layout.sample]

    def _in_sample(self, column: int) -> Mark | None:
        return decimal_mark(cell.removesuffix("%") for cell in self._sample(column))

    def _of_other_columns(self) -> set[Mark]:
        return set(filter(None, map(self._in_sample, range(min(self._layout.width, 30)))))

    def _searched(self, column: int) -> Mark | None:
        """None if nothing shows the mark, or if the other columns disagree."""
        if marks := self._of_other_columns():
            return marks.pop() if len(marks) == 1 else None
        columns = column, *range(min(self._layout.width, 30))
        cells = (part.cells(index) for part in self._parts() for index in columns)
        return next(filter(None, map(_shown, cells)), None)

    def known(self, column: int) -> Mark | None:
        """The mark of a column, if its first rows show it or it is given."""
        if column not in self._known:
            self._known[column] = self._in_sample(column) or self._given
        return self._known[column]

    def _looks_grouped(self, column: int) -> bool:
        """Whether points before three digits may well part thousands."""
        if self._layout.splitter.separator in (";", ","):
            return self._layout.splitter.separator == ";"
        dotted = [cell for cell in self._sample(column) if "." in cell]
        whole = any(cell.isdigit() for row in self._layout.sample for cell in row.cells[:30])
        mixed = any(cell.lstrip("-").isdigit() for cell in self._sample(column))
        padded = any(cell.endswith("0") for cell in dotted)
        return (mixed and padded) or (whole and all(cell.endswith(".000") for cell in dotted))

    def _always_grouped(self, column: int, mark: Mark) -> bool:
        """Whether every cell has one separator of thousands, as three decimals would look."""
        sign = "," if mark == "." else "."
        return all(cell.count(sign) == 1 for cell in self._sample(column) if is_number(cell))

    def settled(self, column: int, cell: str, line: int, findings: Findings) -> Mark:
        """The mark of a column that has one in `cell`, on `line`. A doubt goes to `findings`."""
        point, comma = to_number(cell, "."), to_number(cell, ",")
        if column not in self._of_columns:
            plain = "," not in cell and not self._looks_grouped(column)
            is_point = plain and "," not in self._of_other_columns()
            self._of_columns[column] = "." if is_point else self._searched(column)
        mark = self._of_columns[column]
        if point is None or comma is None or point == comma:
            return mark or ("," if point is None and comma is not None else ".")
        if mark and not self._always_grouped(column, mark):
            return mark
        choices = ("point", f"It is {point:.10g}"), ("comma", f"It is {comma:.10g}")
        if mark is None and "," in cell and self._layout.splitter.separator != ",":
            text = f'"{cell}" could be {comma:g} or {point:g}. {_SETTLE}'
            raise DoubtError(findings.path, Doubt("decimal", text, choices), line)
        if not findings.has_doubt("decimal"):
            read, other = (comma, point) if mark == "," else (point, comma)
            marks = "points" if mark == "," else "commas"
            text = (
                f'"{cell}" on line {line} was read as {read:.10g}, but is {other:.10g} if the '
                f"file has decimal {marks}. {_SETTLE}"
            )
            findings.doubt("decimal", text, choices)
        return mark or "."


_FEWEST_TO_COMPARE = 4


def is_cut(part: DataRows, layout: Layout, marks: Marks, findings: Findings) -> bool:
    """Whether the last cell of a file without a last line end has lost digits.

    If it is only odd, and not beyond the values before it, it is kept with a warning.
    """
    cells, announced = part.cells(layout.width - 1), layout.announced
    *before, last = (cells.text(row) for row in range(max(len(cells) - 200, 0), len(cells)))
    before = [cell.lstrip("+-") for cell in before if is_number(cell)]
    if part.block.counts[part.rows[-1]] > layout.width or not before:
        return False
    if not last or (not is_number(last) and re.fullmatch(r"[+-]?[\d.,]*([eEdD][+-]?)?", last)):
        return True
    signs = [set(shape_of(cell)) - set("0+-") for cell in before]
    lost = set.intersection(*signs) - set(last)
    shorter = len(last.lstrip("+-")) < min(map(len, before))
    if announced and announced.ends_every_row:
        return bool(lost or shorter)
    # Hardly any program ends a number with its decimal mark.
    odd = last[-1] in ".," or (len(before) >= _FEWEST_TO_COMPARE and (lost or shorter))
    odd = odd and is_number(last) and not before[-1].endswith((".", ","))
    if odd and lost and shorter:
        values = read_numbers(cells, marks.known(layout.width - 1) or ".").values
        if not np.nanmin(values[:-1], initial=np.inf) <= values[-1]:
            return len(before) >= 2 * _FEWEST_TO_COMPARE or _warn_of_cut(part, findings)
        if values[-1] > np.nanmax(values[:-1], initial=-np.inf) and lost & set("eEdD"):
            return True
    return bool(odd or (announced and announced.name == TOA5)) and _warn_of_cut(part, findings)


def _warn_of_cut(part: DataRows, findings: Findings) -> bool:
    text = f"line {part.line(-1)} has no line end, and its last value may be cut off"
    findings.warn(text, "cut off")
    return False
