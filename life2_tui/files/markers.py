"""Values that are probably no measurements: a logger's markers for a gap, a total and a mean."""

import re

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.files.cells import Flags
from life2_tui.files.findings import Findings
from life2_tui.files.options import NONE

_NINES = (99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 9999.999)
_SIZES = (*_NINES, 99_999, 99_999.9, 999_999, 9_999_999, 6999, 7999, 8888, 999.25, 32_767, 32_768)
_USUAL = np.sort([*_SIZES, *(-size for size in _SIZES), -9.99, -9.999, 65_535, -(2**31), 2**31 - 1])
_HUGE = 1e30
_FULL_SCALE = re.compile(r"9{5,}|3276[78]|65535")  # the digits of a marker, wherever its point is
_APART = 0.25  # of the range of the other values
_ROUNDED = 1e-4  # of the standard deviation


def is_marker(values: FloatArray, markers: tuple[float, ...]) -> Flags:
    """Where `values` are one of `markers`, also if they were stored with single precision."""
    with np.errstate(over="ignore"):
        single = np.array(markers).astype(np.float32)
    marked = np.zeros(values.size, dtype=np.bool_)
    for marker in {*markers, *single.tolist()}:
        marked |= values == marker
    return marked


def _is_full_scale(value: float) -> bool:
    digits = re.sub(r"\D", "", f"{value:.10g}").lstrip("0")
    return abs(value) >= _HUGE or _FULL_SCALE.fullmatch(digits) is not None


def _hits(values: FloatArray) -> dict[float, int]:
    """How often each usual marker occurs among `values`, if it does."""
    low, high = float(values.min()), float(values.max())
    within = _USUAL[(low - 1e-3 <= _USUAL) & (high + 1e-3 >= _USUAL)].tolist()
    markers = [*within, *filter(_is_full_scale, (low, high))]
    counts = {marker: int(np.count_nonzero(is_marker(values, (marker,)))) for marker in markers}
    return {marker: count for marker, count in counts.items() if count}


def _stands_out(marker: float, hits: int, others: FloatArray) -> bool:
    low, high = others.min(), others.max()
    is_whole = np.mean(others[:10_000] == np.round(others[:10_000])) >= 0.5
    seldom_by_chance = not is_whole and (
        marker <= -999 or marker >= 9999 or (marker >= 999 and hits > 1)
    )
    if not low <= marker <= high:
        apart = min(abs(marker - low), abs(marker - high)) > _APART * (high - low)
        return bool(apart or seldom_by_chance)
    # Within the range of the data it must be far commoner than the values next to it.
    reach = (high / 2 - low / 2) * min(0.02, 1000 / others.size)
    near = others[(others > marker - reach) & (others < marker + reach)]
    if near.size:
        return bool(hits > 5 * np.unique(near, return_counts=True)[1].max())
    return bool(seldom_by_chance)


def doubt_markers(name: str, values: FloatArray, findings: Findings) -> None:
    """Name the values of the channel `name` that look like markers for a gap."""
    finite = np.isfinite(values)
    values = values if finite.all() else values[finite]
    present = _hits(values) if values.size >= 3 else {}
    if not present:
        return
    others = values[~is_marker(values, tuple(present))]
    for marker, hits in present.items():
        with np.errstate(over="ignore"):
            suspect = not others.size or _stands_out(marker, hits, others)
        if suspect:
            text = (
                f"{name} is {marker:.10g} in {hits:,} sample(s), which looks like a marker for "
                f"a gap but was taken as a value. --gaps={marker:.10g} declares it"
            )
            choices = [(f"{marker:.10g}", "It marks a gap"), (NONE, "It is a value")]
            findings.doubt("gaps", text, choices)


def doubt_total(name: str, values: FloatArray, findings: Findings) -> None:
    """Warn if the last value of the channel `name` is the sum of the others, and beyond them."""
    if values.size < 6:
        return
    others, last = values[:-1], values[-1]
    with np.errstate(all="ignore"):
        is_beyond = abs(last) > 1.5 * max(others.max(), -others.min())
        if is_beyond and np.isclose(last, others.sum(), 1e-4):
            text = f"the last value of {name} is the sum of the others. If it is a total, delete it"
            findings.warn(text, "total")


def doubt_mean(name: str, values: FloatArray, findings: Findings) -> None:
    """Warn if the last value of the channel `name` is the mean of the others, and none of them."""
    if values.size < 6:
        return
    others, last = values[:-1], values[-1]
    with np.errstate(all="ignore"):
        slack = _ROUNDED * others.std()
        is_mean = last != np.round(last) and abs(last - others.mean()) <= slack
        # A wave that ends after whole periods ends at its mean, but has passed it before.
        if is_mean and np.abs(others - last).min() > slack:
            text = (
                f"the last value of {name} is the mean of the others. If it is no load, delete it"
            )
            findings.warn(text, "total")
