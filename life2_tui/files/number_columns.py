"""Whole columns of numbers, by the rules of `numbers.py` and with the same digits as `float`."""

from typing import NamedTuple

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.files.cells import Cells, Flags, Shape
from life2_tui.files.numbers import Mark, NumberForm, is_gap, number_form, to_number

_EXACT_POWERS = np.array([float(10**power) for power in range(23)])
_EXACT_DIGITS, _MOST_DIGITS = 15, 19


class Numbers(NamedTuple):
    """`values` are NaN for gaps and where a cell is `bad`.

    `marked` is a row with a decimal mark or a separator of thousands, and `percent` one that ends
    in that sign; −1 if there is none.
    """

    values: FloatArray
    bad: Flags
    marked: int
    percent: int


def integers(shape: Shape, fields: list[list[int]]) -> FloatArray:
    """For each of `fields`, the number that the digits at its places make in every row."""
    weights = np.zeros((len(fields), shape.digits.shape[1]), dtype=np.float32)
    if max(map(len, fields)) > 7:  # beyond that float32 rounds
        weights = weights.astype(np.float64)
    for weight, places in zip(weights, fields, strict=True):
        weight[places] = [float(10**power) for power in reversed(range(len(places)))]
    return np.asarray(weights @ shape.digits.astype(weights.dtype).T, dtype=np.float64)


def _halves(values: FloatArray) -> tuple[FloatArray, FloatArray]:
    spread = values * (2.0**27 + 1)
    upper = spread - (spread - values)
    return upper, values - upper


def _long_quotient(shape: Shape, places: list[int], divisor: FloatArray) -> FloatArray:
    """More digits than a float holds, over `divisor`, rounded once (Dekker, 1971)."""
    leading, trailing = integers(shape, [places[:-9], places[-9:]]).astype(np.uint64)
    whole = leading * np.uint64(10**9) + trailing
    rounded = whole.astype(np.float64)
    lost = (whole - rounded.astype(np.uint64)).view(np.int64)
    quotient = rounded / divisor
    product = quotient * divisor
    (q_upper, q_lower), (d_upper, d_lower) = _halves(quotient), _halves(divisor)
    error = q_upper * d_upper - product + q_upper * d_lower + q_lower * d_upper + q_lower * d_lower
    result: FloatArray = quotient + (rounded - product - error + lost) / divisor
    return result


def _values(shape: Shape, form: NumberForm, shift: int) -> FloatArray:
    """NaN where this way would not be exact."""
    places, power = shape.places[: form.digits], shape.places[form.digits :]
    unsure = np.zeros(shape.rows.size, dtype=np.bool_)
    if len(places) > _MOST_DIGITS:
        unsure |= shape.digits[:, places[:-_MOST_DIGITS]].any(axis=1)
        places = places[-_MOST_DIGITS:]
    if form.grouped:
        unsure |= shape.digits[:, shape.places[0]] == 0
    exponent = np.array([shift - form.decimals])
    if power:
        exponent = exponent + form.power_sign * integers(shape, [power])[0].astype(np.int64)
    scale = _EXACT_POWERS.take(np.abs(exponent), mode="clip")
    unsure |= np.abs(exponent) >= _EXACT_POWERS.size
    if len(places) > _EXACT_DIGITS:
        unsure |= exponent > 0
        values = _long_quotient(shape, places, scale)
    else:
        whole = integers(shape, [places])[0]
        values = np.where(exponent > 0, whole * scale, whole / scale) if power else whole / scale
    values[unsure] = np.nan
    return -values if form.negative else values


def read_numbers(cells: Cells, mark: Mark, percent_shift: int = -2) -> Numbers:
    """A cell that ends in % is multiplied by ten to the power `percent_shift`."""
    values, bad = np.full(len(cells), np.nan), np.zeros(len(cells), dtype=np.bool_)
    settled, marked, percent = bad.copy(), -1, -1
    for shape in cells.shapes():
        if "." in shape.text or "," in shape.text:
            marked = int(shape.rows[0])
        is_percent = shape.text.endswith("%")
        form = number_form(shape.text.removesuffix("%"), mark)
        if form is not None and form.digits + form.power_digits == len(shape.places):
            if is_percent:
                percent = int(shape.rows[0])
            if form.power_digits < 5:
                values[shape.rows] = _values(shape, form, percent_shift if is_percent else 0)
        elif not shape.places and is_gap(shape.text):
            settled[shape.rows] = True
    for row in np.flatnonzero(np.isnan(values) & ~settled).tolist():
        text = cells.text(row)
        if (value := to_number(text.removesuffix("%"), mark)) is not None:
            values[row] = value / 10**-percent_shift if text.endswith("%") else value
        elif not is_gap(text):
            bad[row] = True
    return Numbers(values, bad, marked, percent)
