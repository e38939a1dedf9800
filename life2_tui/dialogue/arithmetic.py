"""Typed numbers that are arithmetic, and typed lists that are ranges.

The text is parsed into a tree, of which only numbers and the few operations below are followed.
Nothing in it is ever run as code.
"""

import ast
import math
import operator
import re
from collections.abc import Callable

from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten
from life2_tui.files.numbers import is_number, parse_number

MOST_VALUES = 1000
_LONGEST = 200  # characters, which also limits the depth of the tree
_NUMBER = r"(?:\d[\d.,]*|\.\d+)(?:[eE][+-]?\d+)?"
_ARITHMETIC = re.compile(r"(?:[\d.,eE\s+\-*/^()]|pi|sqrt)+")
_SIGNS = str.maketrans({"−": "-", "×": "*", "·": "*", "π": "pi"})
_OPERATIONS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=float(number)):
            return number
        case ast.Name(id="pi"):
            return math.pi
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return _value(operand)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_value(operand)
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATIONS:
            return _OPERATIONS[type(sign)](_value(left), _value(right))
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument], keywords=[]):
            return math.sqrt(_value(argument))
    raise SyntaxError


def is_arithmetic(text: str) -> bool:
    """Whether `text` is no plain number, but has only what arithmetic is made of."""
    signs = text.translate(_SIGNS).strip().removeprefix("=")
    if is_number(text) or len(signs) > _LONGEST or not _ARITHMETIC.fullmatch(signs):
        return False
    return text.lstrip().startswith("=") or re.search(r"[\d)]\s*[-+*/^)]|pi", signs) is not None


def typed_number(text: str) -> float:
    """A number, or the value of arithmetic with + - * / ^, brackets, pi and sqrt."""
    if not is_arithmetic(text):
        return parse_number(text)
    signs = text.translate(_SIGNS).strip().removeprefix("=").replace("^", "**")
    formula = re.sub(_NUMBER, lambda number: f" {parse_number(number[0])!r} ", signs)
    quoted = f'"{shorten(text)}"'
    try:
        value = _value(ast.parse(formula.strip(), mode="eval").body)
    except SyntaxError:
        raise InputError(f"{quoted} is not a number, nor arithmetic such as 2*(3+4)^2") from None
    except ZeroDivisionError:
        raise InputError(f"{quoted} divides by 0") from None
    except (OverflowError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{quoted} has no finite value")
    return value


def _range(word: str) -> list[float]:
    if word.count(":") > 2:
        raise InputError(f'"{shorten(word)}" is no range such as 3:25:2')
    first, last, *given = map(typed_number, word.split(":"))
    step = given[0] if given else 1.0
    steps = (last - first) / step + 1e-9 if step else 0.0
    if steps < 1:
        raise InputError(f'"{shorten(word)}" is no range: write first:last:step, as in 3:25:2')
    if steps >= MOST_VALUES:
        raise InputError(f'"{shorten(word)}" has more than {MOST_VALUES:,} values')
    values = (first + number * step for number in range(int(steps) + 1))
    return [0.0 if abs(v) < 1e-9 * abs(step) else float(f"{v:.12g}") for v in values]


def typed_numbers(text: str) -> list[float]:
    """Numbers, arithmetic and ranges such as 3:25:2, with blanks or commas between them."""
    values: list[float] = []
    for word in re.sub(r"\s*:\s*", ":", text).replace(",", " ").replace(";", " ").split():
        if re.fullmatch(r"[\d.]+-[\d.]+", word) and not is_number(word):
            raise InputError(f'write "{shorten(word)}" as a range, first:last:step, as in 3:25:2')
        if word.lower() in ("from", "to"):
            raise InputError("write a range as first:last:step, as in 3:25:2")
        values += _range(word) if ":" in word else [typed_number(word)]
        if len(values) > MOST_VALUES:
            break
    if not 1 <= len(values) <= MOST_VALUES:
        raise InputError(f"give 1 to {MOST_VALUES:,} numbers, with blanks or commas between them")
    return values
