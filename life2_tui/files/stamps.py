"""Dates and clock times as seconds from the first."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

import numpy as np

from life2_tui.engine.values import FloatArray

_DAY_OR_MONTH_FIRST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})(.*)")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(.*)")


def _seconds(stamp: str, day_first: bool) -> float:
    if match := _YEAR_FIRST.fullmatch(stamp):
        year, month, day, clock = match.groups()
    elif match := _DAY_OR_MONTH_FIRST.fullmatch(stamp):
        day, month, year, clock = match.groups()
        day, month = (day, month) if day_first else (month, day)
    else:
        year, month, day, clock = "2000", "1", "1", stamp
    clock = re.sub(r"^(\d):", r"0\1:", clock.lstrip(" T")) or "00:00"
    if ":" not in clock:
        raise ValueError(stamp)
    moment = datetime.fromisoformat(f"{year}-{month:0>2}-{day:0>2}T{clock}")
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def elapsed_seconds(stamps: Sequence[str], heading: str) -> FloatArray | None:
    """None if these are no times. Of 09/01 as day or month first, the evener record is taken.

    A bare 09:30 is a time only if the heading says hh:mm or mm:ss.
    """
    if re.fullmatch(r"\d+:[\d.]+", stamps[0]) and "hh:mm" not in heading.lower():
        if "mm:ss" not in heading.lower():
            return None
        stamps = [f"00:{stamp}" for stamp in stamps]
    readings = []
    for day_first in (True, False) if _DAY_OR_MONTH_FIRST.fullmatch(stamps[0]) else (True,):
        try:
            seconds = np.array([_seconds(stamp, day_first) for stamp in stamps])
        except ValueError:
            continue
        readings.append(seconds - seconds[0])
    return min(readings, key=lambda time: np.abs(np.diff(time)).sum(), default=None)
