"""Numbers as an engineer would quote them."""

import math
from itertools import pairwise

from life2_tui.text import short_exponent


def digits(value: float, significant: int = 4) -> str:
    """A number as an engineer would quote it: 53.32, 266,811, 1.452e-5."""
    if math.isinf(value):
        return "unlimited"
    if isinstance(value, int) or (1e3 <= abs(value) < 1e7):
        return f"{value:,.0f}" if value % 1 != 0.5 else f"{value:,.1f}"
    if value and not 1e-3 <= abs(value) < 1e3:
        return short_exponent(f"{value:.{significant - 1}e}")
    return f"{value + 0.0:.{significant}g}"


def amount(value: float, unit: str) -> str:
    return f"{digits(value)} {unit}".rstrip()


def cell_text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else digits(cell)


def exact(value: float | None, unit: str = "") -> str:
    return "not given" if value is None else f"{short_exponent(f'{value:.8g}')} {unit}".rstrip()


def years_text(years: float) -> str:
    return "unlimited" if math.isinf(years) else f"{digits(years)} years"


def span_texts(edges: list[float]) -> list[str]:
    """The bins between `edges`, as "0 to 5"."""
    return [f"{low + 0.0:.10g} to {high + 0.0:.10g}" for low, high in pairwise(edges)]
