"""Descriptions of plots, free of any drawing library."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from life2_tui.base.caveats import OUT_OF_DATE, Caveat, Caveats, dated, has_bound, merged
from life2_tui.base.values import FloatArray

NOTHING = "There is nothing to draw."
_DENSE = 300  # filled cells; with more, the ridges of a 3-D view run together in a terminal

Rows = Iterator[Sequence[str | float]]


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


@dataclass(frozen=True, eq=False)
class Series:
    """For bars, `x` holds their middles and `width` their widths. A NaN in `x` breaks a line.

    Series of one `family` share a colour.
    """

    label: str
    x: FloatArray
    y: FloatArray
    style: Literal["line", "points", "bars"] = "line"
    width: FloatArray | float = 0.8
    family: str = ""
    breaks: tuple[int, ...] = ()  # set by `Chart.drawable`: the points at which new pieces start

    def pieces(self) -> Iterator[tuple[FloatArray, FloatArray]]:
        return zip(np.split(self.x, self.breaks), np.split(self.y, self.breaks), strict=True)


def colour_numbers(drawn: Sequence[Series]) -> list[int]:
    keys = [series.family or place for place, series in enumerate(drawn)]
    distinct = list(dict.fromkeys(keys))
    return [distinct.index(key) for key in keys]


@dataclass(frozen=True, eq=False)
class Chart:
    """`categories` name the x positions 0, 1, 2 and so on. A `square` chart has equal scales."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    x_log: bool = False
    y_log: bool = False
    categories: Sequence[str] = ()
    square: bool = False
    caveats: Caveats = ()

    def drawable(self) -> list[Series]:
        """The series without the points that these axes cannot show, and without empty ones."""
        drawn = []
        for series in self.series:
            keep = np.isfinite(series.x) & np.isfinite(series.y)
            if self.x_log:
                keep &= series.x > 0
            if self.y_log or series.style == "bars":
                keep &= series.y > 0
            if keep.any():
                width = np.broadcast_to(series.width, keep.shape)[keep]
                starts = np.flatnonzero(np.diff(np.cumsum(np.isnan(series.x))[keep])) + 1
                x, y = series.x[keep], series.y[keep]
                drawn.append(replace(series, x=x, y=y, width=width, breaks=tuple(starts.tolist())))
        return drawn

    def rows(self) -> Rows:
        """The plotted numbers under a heading row."""
        yield "Series", self.x_label, self.y_label
        for series in self.series:
            for x, y in zip(series.x.tolist(), series.y.tolist(), strict=True):
                if math.isnan(x) or math.isnan(y):
                    continue
                place = self.categories[round(x)] if self.categories else float(f"{x:.12g}")
                yield series.label or self.y_label, place, y


@dataclass(frozen=True, eq=False)
class Surface:
    """`z[x, y]` over cells with these edges, as a 3-D view or a heat map. The cells add up."""

    title: str
    x_label: str
    y_label: str
    z_label: str
    x_edges: FloatArray
    y_edges: FloatArray
    z: FloatArray
    log: bool = False
    azimuth: float = 155.0
    elevation: float = 35.0
    heat_map: bool = False
    levels: tuple[FloatArray, FloatArray] | None = None  # where cells are not at their middles
    caveats: Caveats = ()

    @property
    def is_dense(self) -> bool:
        return int(np.count_nonzero(self.z)) > _DENSE

    def turned(self, azimuth: float, elevation: float) -> Self:
        return replace(
            self,
            azimuth=(self.azimuth + azimuth) % 360,
            elevation=min(max(self.elevation + elevation, 5.0), 85.0),
        )

    def relabelled(self, x_label: str, y_label: str) -> Self:
        return replace(self, x_label=x_label, y_label=y_label)

    def rebinned(self, most_x: int, most_y: int) -> Self:
        """With neighbouring cells added together until there are no more than this many."""
        x, y = (
            np.arange(0, size, -(-size // max(most, 1)))
            for size, most in zip(self.z.shape, (most_x, most_y), strict=True)
        )
        return replace(
            self,
            x_edges=np.append(self.x_edges[x], self.x_edges[-1]),
            y_edges=np.append(self.y_edges[y], self.y_edges[-1]),
            z=np.add.reduceat(np.add.reduceat(self.z, x, axis=0), y, axis=1),
            levels=None,
        )

    def rows(self) -> Rows:
        middles = ((edges[1:] + edges[:-1]) / 2 for edges in (self.x_edges, self.y_edges))
        xs, ys = self.levels or middles
        yield self.x_label, self.y_label, self.z_label
        for i, j in np.argwhere(self.z):
            yield float(f"{xs[i]:.12g}"), float(f"{ys[j]:.12g}"), float(self.z[i, j])


Plot = Chart | Surface


def doubts(plot: Plot) -> list[Caveat]:
    """The bounds and then the warnings of the data behind a plot."""
    caveats = merged(plot.caveats)
    bounds = [caveat for caveat in caveats if caveat.level == "bound"]
    return bounds + [caveat for caveat in caveats if caveat.level == "warning"]


def caption(plot: Plot) -> str:
    """One line under a plot, for the gravest of its caveats."""
    caveats = doubts(plot)
    if not caveats:
        return ""
    lead = "Damage is missing" if has_bound(caveats) else "Warning"
    if len(caveats) > 1:
        lead += f" (1 of {len(caveats):,} warnings)"
    text = f"{lead}: {caveats[0]}"
    return text if caveats[0].topic == OUT_OF_DATE else dated(text, caveats)
