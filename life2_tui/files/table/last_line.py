"""Whether a file that ends without a line end was cut off within its last number."""

import re

import numpy as np

from life2_tui.files.cells import shape_of
from life2_tui.files.findings import Findings
from life2_tui.files.number_columns import read_numbers
from life2_tui.files.numbers import is_number
from life2_tui.files.table.announced import TOA5
from life2_tui.files.table.body import Part
from life2_tui.files.table.layout import Layout
from life2_tui.files.table.marks import Marks

_FEWEST_TO_COMPARE = 4


def is_cut(part: Part, layout: Layout, marks: Marks, found: Findings) -> bool:
    """Whether the last cell of a file without a last line end has lost digits.

    If it is only odd, and not beyond the values before it, it is kept with a warning.
    """
    cells, own = part.cells(layout.width - 1), layout.announced
    *before, last = (cells.text(row) for row in range(max(len(cells) - 200, 0), len(cells)))
    before = [cell.lstrip("+-") for cell in before if is_number(cell)]
    if part.block.counts[part.rows[-1]] > layout.width or not before:
        return False
    if not last or (not is_number(last) and re.fullmatch(r"[+-]?[\d.,]*([eEdD][+-]?)?", last)):
        return True
    signs = [set(shape_of(cell)) - set("0+-") for cell in before]
    lost = set.intersection(*signs) - set(last)
    shorter = len(last.lstrip("+-")) < min(map(len, before))
    if own and own.ends_every_row:
        return bool(lost or shorter)
    # Hardly any program ends a number with its decimal mark.
    odd = last[-1] in ".," or (len(before) >= _FEWEST_TO_COMPARE and (lost or shorter))
    odd = odd and is_number(last) and not before[-1].endswith((".", ","))
    if odd and lost and shorter:
        values = read_numbers(cells, marks.known(layout.width - 1) or ".").values
        if not np.nanmin(values[:-1], initial=np.inf) <= values[-1]:
            return len(before) >= 2 * _FEWEST_TO_COMPARE or _warn_of_cut(part, found)
        if values[-1] > np.nanmax(values[:-1], initial=-np.inf) and lost & set("eEdD"):
            return True
    return bool(odd or (own and own.name == TOA5)) and _warn_of_cut(part, found)


def _warn_of_cut(part: Part, found: Findings) -> bool:
    text = f"line {part.line(-1)} has no line end, and its last value may be cut off"
    found.warn(text, "cut off")
    return False
