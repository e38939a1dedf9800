"""Text made fit to show, and numbers as an engineer would quote them."""

import math
import re
from itertools import pairwise


def printable(text: str) -> str:
    """Users' text without the control characters by which it could steer a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def writable(text: str) -> str:
    """With a mark for what UTF-8, XML or HTML cannot hold, such as a stray byte in a file name."""
    return re.sub(r"[\0-\x08\v\f\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", " ")


def shorten(text: str, width: int = 40) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def short_exponent(number: str) -> str:
    """1.500e+07 as 1.5e7. A number without an exponent stays as it is."""
    return re.sub(r"(?:\.0*|(\.\d*?)0*)?e\+?(-?)0*(?=\d)", r"\1e\2", number)


def percent(share: float) -> str:
    """To a tenth of a percent, without rounding something to nothing or nearly all to all."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 - 1e-12 else f"{share:.1%}"


def time_text(seconds: float) -> str:
    """To three digits, in a unit that suits it."""
    for unit, size in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"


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
