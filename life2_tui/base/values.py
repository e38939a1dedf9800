"""The array types that the engine is built from, with their checks."""

import math
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator

from life2_tui.base.errors import InputError, RowError

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
Measure = Literal["range", "amplitude"]
Columns = dict[str, Any]  # a table as `pandas.DataFrame` takes it: lists or arrays of one length

SECONDS_PER_YEAR = 31_557_600.0  # 365.25 days (SAND89-1397, Eq. 33)
HOURS_PER_YEAR = SECONDS_PER_YEAR / 3600


def as_floats(values: ArrayLike, name: str) -> FloatArray:
    """Any array-like of real numbers as float64, without a copy where it already is one."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    try:
        array = np.asarray(values)
        if array.dtype.kind in "mM":
            raise TypeError("give dates and spans of time in seconds")
        if array.dtype.kind == "c":
            raise TypeError(f"they are of type {array.dtype}")
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be real numbers: {error}") from None


def as_vector(values: ArrayLike, name: str) -> FloatArray:
    """One row or one column of numbers as a flat array."""
    array = as_floats(values, name)
    if sum(size > 1 for size in array.shape) > 1:
        raise InputError(f"{name} must be one row of numbers, not of shape {array.shape}")
    return array.reshape(-1)


def require_finite(array: FloatArray, name: str, offset: int = 0) -> FloatArray:
    """`array` itself; a NaN or an infinity is refused by position. `offset` is its first index."""
    finite = np.isfinite(array)
    if not finite.all():
        index = int(finite.argmin())
        place = f"{name}: the value at index {offset + index}"
        raise InputError(f"{place} is {array.flat[index]}, not a finite number")
    return array


def finite_vector(values: ArrayLike, name: str) -> FloatArray:
    return require_finite(as_vector(values, name), name)


def is_real(number: object) -> bool:
    """Whether it is one number: of Python, of numpy, or an array with one entry."""
    return isinstance(number, Real | Decimal) or (
        hasattr(number, "dtype") and getattr(number, "size", 0) == 1
    )


def require_positive(**numbers: float) -> None:
    for name, number in numbers.items():
        if not is_real(number) or not 0 < number < math.inf:
            raise InputError(f"{name} must be a number above 0, not {number}")


def require_numbers(**numbers: float) -> None:
    """Each is a number, which may be infinite."""
    for name, number in numbers.items():
        if not is_real(number) or math.isnan(number):
            raise InputError(f"{name} must be a number, not {number}")


def require_whole(least: int, **numbers: int) -> None:
    for name, number in numbers.items():
        if not isinstance(number, Integral) or number < least:
            raise InputError(f"{name} must be a whole number of {least} or more, not {number}")


def require_rising(values: Sequence[float], name: str, column: int = 0) -> None:
    for row in range(1, len(values)):
        if values[row] <= values[row - 1]:
            cause = f"the {name} must rise, but {values[row]:g} follows {values[row - 1]:g}"
            raise RowError(row, column, cause)


def require_sign(values: Sequence[float], name: str, column: int, zero: bool = False) -> None:
    """Every value is above 0, or with `zero` at least 0."""
    for row, value in enumerate(values):
        if value < 0 or (value == 0 and not zero):
            bound = "0 or more" if zero else "above 0"
            raise RowError(row, column, f"the {name} must be {bound}, not {value:g}")


def require_pairs(first: Sequence[float], second: Sequence[float], name: str) -> None:
    """Two columns of one table: of equal length, and long enough to interpolate."""
    if len(first) != len(second):
        raise InputError(f"the columns of {name} have {len(first)} and {len(second)} entries")
    if len(first) < 2:
        raise InputError(f"{name} needs at least 2 rows, not {len(first)}")


def extend_linearly(x: FloatArray, knots: ArrayLike, values: ArrayLike) -> FloatArray:
    """Linear interpolation that carries the end segments on (SAND89-1397, Eqs. 20 and 21)."""
    xs, ys = np.asarray(knots, dtype=np.float64), np.asarray(values, dtype=np.float64)
    slopes = np.diff(ys) / np.diff(xs)
    if slopes.size <= 2:  # as most S-n curves are; two whole lines cost less than a search
        lines = [ys[piece] + slopes[piece] * (x - xs[piece]) for piece in range(slopes.size)]
        either: FloatArray = np.where(x <= xs[1], *lines)[()] if len(lines) == 2 else lines[0]
        return either
    segment = np.searchsorted(xs[1:-1], x)
    result: FloatArray = ys[segment] + slopes[segment] * (x - xs[segment])
    return result


def _frozen_array(values: Any) -> FloatArray:
    array = as_floats(values, "the entries").copy()
    array.flags.writeable = False
    return array


def _listed(array: FloatArray) -> Any:
    whole = bool(np.all(np.abs(array) < 2**53) and np.all(array == np.trunc(array)))
    return (array.astype(np.int64) if whole else array).tolist()


Array = Annotated[FloatArray, PlainValidator(_frozen_array), PlainSerializer(_listed)]
Numbers = Annotated[
    tuple[float, ...], BeforeValidator(lambda values: as_vector(values, "a column").tolist())
]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Fraction = Annotated[float, Field(ge=0, le=1)]
