"""Counted cycles: one by one, or as a histogram so fine that it serves any S-n slope."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.summaries import summary
from life2_tui.base.text import digits
from life2_tui.base.values import (
    Array,
    Columns,
    FloatArray,
    IntArray,
    finite_vector,
    require_numbers,
    require_positive,
)


def equivalent_range(ranges: FloatArray, counts: FloatArray, slope: float, count: float) -> float:
    """(Σ n·range^m / Neq)^(1/m), scaled by the largest range so that no power overflows."""
    require_positive(slope=slope, count=count)
    occurs = counts > 0
    ranges, counts = ranges[occurs], counts[occurs]
    largest = float(ranges.max(initial=0.0))
    if largest == 0:
        return 0.0
    return largest * float(((counts * (ranges / largest) ** slope).sum() / count) ** (1 / slope))


@dataclass(frozen=True, eq=False)
class Cycles:
    """Rainflow cycles one by one, in no particular order and in the unit of their series.

    `rainflow` gives them. Build them yourself to bring in cycles that were counted elsewhere.

    Parameters
    ----------
    mean, range : of each cycle, as any array-like of finite numbers.
    count : 1 for a whole cycle and 0.5 for a half, or any other number of 0 or more.
    start, end : the sample positions of each cycle's two reversals, if they were asked for.
    caveats : of the series and its count. A matrix made from the cycles inherits them.

    Attributes
    ----------
    amplitude : half of each range.
    total : the number of cycles, with a half cycle as 0.5. `len` counts it as one.
    max_range : the largest range.

    Methods
    -------
    equivalent_range, scaled, at_least, join, to_dict
    """

    mean: FloatArray
    range: FloatArray
    count: FloatArray
    start: IntArray | None = None
    end: IntArray | None = None
    caveats: Caveats = ()

    def __post_init__(self) -> None:
        columns = {
            name: finite_vector(getattr(self, name), f"the {name} of the cycles")
            for name in ("mean", "range", "count")
        }
        if len({column.size for column in columns.values()} - {1}) > 1:
            sizes = ", ".join(f"{column.size} for the {name}" for name, column in columns.items())
            raise InputError(f"each cycle needs a mean, a range and a count; there are {sizes}")
        for name in ("range", "count"):
            if (least := columns[name].min(initial=0.0)) < 0:
                raise InputError(f"the {name} of a cycle cannot be {least:g}")
        if len({column.size for column in columns.values()}) > 1:
            repeated = map(np.array, np.broadcast_arrays(*columns.values()))
            columns = dict(zip(columns, repeated, strict=True))
        places = {n: np.asarray(v) for n in ("start", "end") if (v := getattr(self, n)) is not None}
        vars(self).update(columns, **places)

    def __repr__(self) -> str:
        answer = f"{digits(self.total)} cycles, with ranges up to {digits(self.max_range)}"
        return summary(self, answer, self.caveats)

    def __len__(self) -> int:
        return self.range.size

    @property
    def amplitude(self) -> FloatArray:
        return self.range / 2

    @property
    def total(self) -> float:
        """The number of cycles, with a half cycle as 0.5."""
        return float(self.count.sum())

    @property
    def max_range(self) -> float:
        return float(self.range.max(initial=0.0))

    def equivalent_range(self, slope: float, count: float) -> float:
        """The damage-equivalent load (DEL) as a range: (Σ n · range^m / count)^(1/m).

        Parameters
        ----------
        slope : the exponent m of the S-n curve, 3 to 5 for welds and about 10 for glass fibre.
        count : the number of equivalent cycles. The duration in seconds gives the DEL at 1 Hz.
        """
        return equivalent_range(self.range, self.count, slope, count)

    def with_caveats(self, *groups: Iterable[Caveat]) -> "Cycles":
        """With the caveats of `groups` before its own."""
        caveats = merged(*groups, self.caveats)
        return counted_cycles(self.mean, self.range, self.count, self.start, self.end, caveats)

    def at_least(self, threshold: float) -> "Cycles":
        """The larger cycles alone, without their positions.

        Parameters
        ----------
        threshold : the smallest range that is kept.
        """
        require_numbers(threshold=threshold)
        kept = self.range >= threshold
        return Cycles(self.mean[kept], self.range[kept], self.count[kept], caveats=self.caveats)

    def scaled(self, factor: float, offset: float = 0.0) -> "Cycles":
        """The cycles of factor × series + offset, such as the stress that a load causes.

        Parameters
        ----------
        factor : the new unit for each old one.
        offset : in the new unit. It changes only the means.
        """
        return replace(self, mean=factor * self.mean + offset, range=abs(factor) * self.range)

    @staticmethod
    def join(parts: Iterable["Cycles"]) -> "Cycles":
        """Several sets of cycles as one. Cycles that span two of them are not found.

        Parameters
        ----------
        parts : the sets, all in one unit.
        """
        parts = list(parts)
        mean = np.concatenate([np.empty(0), *(part.mean for part in parts)])
        ranges = np.concatenate([np.empty(0), *(part.range for part in parts)])
        count = np.concatenate([np.empty(0), *(part.count for part in parts)])
        starts = [part.start for part in parts if part.start is not None]
        ends = [part.end for part in parts if part.end is not None]
        caveats = merged(*(part.caveats for part in parts))
        if parts and len(starts) == len(parts):
            return counted_cycles(
                mean, ranges, count, np.concatenate(starts), np.concatenate(ends), caveats
            )
        return counted_cycles(mean, ranges, count, caveats=caveats)

    def to_dict(self) -> Columns:
        """The columns `mean`, `range` and `count`, and `start` and `end` if it has them."""
        columns: Columns = {"mean": self.mean, "range": self.range, "count": self.count}
        return columns if self.start is None else columns | {"start": self.start, "end": self.end}


def counted_cycles(
    mean: FloatArray,
    ranges: FloatArray,
    count: FloatArray,
    start: IntArray | None = None,
    end: IntArray | None = None,
    caveats: Caveats = (),
) -> Cycles:
    """Cycles of our own count, without the checks, which would only slow it down."""
    cycles = object.__new__(Cycles)
    vars(cycles).update(mean=mean, range=ranges, count=count, start=start, end=end, caveats=caveats)
    return cycles


# A float's exponent and first nine mantissa bits number 512 bins an octave, so the middle of a
# bin is within 0.1% of every range in it.
_DROPPED_BITS = 52 - 9


class FineRanges(Frozen):
    first: int = 0
    counts: Array = np.empty(0)

    @classmethod
    def of(cls, cycles: Cycles) -> Self:
        if not len(cycles):
            return cls()
        bins = cycles.range.view(np.int64) >> _DROPPED_BITS
        first = int(bins.min())
        return cls(first=first, counts=np.bincount(bins - first, cycles.count))

    def __add__(self, other: Self) -> Self:
        if not (self.counts.size and other.counts.size):
            return self if self.counts.size else other
        first = min(self.first, other.first)
        counts = np.zeros(max(part.first + part.counts.size for part in (self, other)) - first)
        for part in (self, other):
            counts[part.first - first :][: part.counts.size] += part.counts
        return self.replace(first=first, counts=counts)

    @property
    def middles(self) -> FloatArray:
        bins = self.first + np.arange(self.counts.size, dtype=np.int64)
        return ((bins << _DROPPED_BITS) + (1 << (_DROPPED_BITS - 1))).view(np.float64)

    def equivalent_range(self, slope: float, count: float) -> float:
        return equivalent_range(self.middles, self.counts, slope, count)
