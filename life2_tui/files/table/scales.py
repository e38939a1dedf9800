"""What a heading says of its numbers besides a unit: logarithms, millions, reversals."""

import math
import re

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.files.table.headings import Heading

_LOGARITHM = re.compile(r"(?<![a-z])(log ?_?10|log|lg|ln)(?![a-z]{2})", re.IGNORECASE)
_POWER = re.compile(r"(?:x ?|× ?)?(?:10(?:\^|\*\*)|1e)([+-]?\d{1,2})\s*(.*)", re.IGNORECASE)
_WORDS = {r"millions?|mio\.?": "1e6", r"thousands?|1000": "1e3"}
_IN_A_NAME = {
    r"(?i:(?<![a-z])(million|mio\b|megacyc))|\bM ?[cC]ycles": 1e6,
    r"(?i)(?<![a-z])(thousand|tsd\b|k ?cycles|kilocyc)": 1e3,
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def power_of_ten(unit: str) -> tuple[float, str]:
    """The factor and the rest of a unit such as "10^6 cycles" or "millions"."""
    text = re.sub(r"10(?=[⁰¹²³⁴-⁹⁻])", "10^", unit).translate(_SUPERSCRIPTS)
    for word, power in _WORDS.items():
        text = re.sub(rf"(?i)^(x ?|× ?)?({word})(?![\w])", power, text)
    match = _POWER.fullmatch(text)
    return (10.0 ** int(match[1]), match[2]) if match else (1.0, unit)


def plain_numbers(heading: Heading, values: FloatArray) -> tuple[FloatArray, str, list[str]]:
    """`values` without what `heading` has done to them, their unit, and in words what that was."""
    factor, unit = power_of_ten(heading.unit)
    name, steps = heading.name, []
    if match := _LOGARITHM.search(f"{name} {unit}"):
        with np.errstate(over="ignore"):
            values = np.power(math.e if match[1].lower() == "ln" else 10.0, values)
        unit = "" if _LOGARITHM.search(unit) else unit
        steps.append("its logarithm undone")
    for pattern, size in _IN_A_NAME.items():
        if factor == 1 and re.search(pattern, f"{name} {unit}"):
            factor = size
    if factor != 1:
        values = values * factor
        steps.append(f"multiplied by {factor:g}")
    if re.search(r"(?i)reversals|(?<![\w.])2 ?n_?f?\b", f"{name} {unit}"):
        values, unit = values / 2, ""
        steps.append("two reversals to a cycle")
    return values, unit, steps
