"""Counted cycles, one by one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from life2_tui.engine.caveats import Caveats, merged
from life2_tui.engine.values import FloatArray, IntArray, require_positive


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
    """Rainflow cycles in no particular order, in the unit of their series.

    `count` is 1 for a whole cycle and 0.5 for a half. `start` and `end` are the sample positions
    of each cycle's two reversals, if they were asked for.
    """

    mean: FloatArray
    range: FloatArray
    count: FloatArray
    start: IntArray | None = None
    end: IntArray | None = None
    caveats: Caveats = ()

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
        """The range of which `count` cycles do the same damage at the S-n slope `slope`."""
        return equivalent_range(self.range, self.count, slope, count)

    def at_least(self, threshold: float) -> "Cycles":
        """Those whose range reaches `threshold`, without their positions."""
        kept = self.range >= threshold
        return Cycles(self.mean[kept], self.range[kept], self.count[kept], caveats=self.caveats)

    def scaled(self, factor: float, offset: float = 0.0) -> "Cycles":
        """The cycles of factor × series + offset."""
        return replace(self, mean=factor * self.mean + offset, range=abs(factor) * self.range)

    @staticmethod
    def join(parts: Iterable["Cycles"]) -> "Cycles":
        """All the cycles of `parts` together."""
        parts = list(parts)
        mean, ranges, count = (
            np.concatenate([np.empty(0), *(getattr(part, name) for part in parts)])
            for name in ("mean", "range", "count")
        )
        starts = [part.start for part in parts if part.start is not None]
        ends = [part.end for part in parts if part.end is not None]
        caveats = merged(*(part.caveats for part in parts))
        if parts and len(starts) == len(parts):
            return Cycles(
                mean, ranges, count, np.concatenate(starts), np.concatenate(ends), caveats
            )
        return Cycles(mean, ranges, count, caveats=caveats)
