"""Text made fit to show: without control characters, cut to a width, with short exponents."""

import re


def printable(text: str) -> str:
    """Users' text without the control characters by which it could steer a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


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
