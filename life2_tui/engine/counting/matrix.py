"""Cycle-count matrices: counts by mean and alternating stress (SAND89-1397, "Stress interval")."""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from life2_tui.base.caveats import Qualified, merged
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.frozen import Frozen
from life2_tui.base.summaries import several, summary
from life2_tui.base.text import digits
from life2_tui.base.values import (
    Array,
    Columns,
    FloatArray,
    IntArray,
    Measure,
    Numbers,
    Positive,
    require_positive,
)
from life2_tui.engine.counting.cycles import Cycles

MAX_CELLS = 4_000_000
_ROUNDING = 1e-9  # of a bin: 0.1 + 0.2 belongs to the bin that ends at 0.3

Harm = Callable[[FloatArray, FloatArray], FloatArray]


class Bins(Frozen):
    """`size` bins (lower, upper] of width `step`; the lowest edge is `first` × `step`."""

    type: Literal["bins"] = "bins"
    step: Positive
    first: int = 0
    size: Annotated[int, Field(ge=0)]

    @property
    def edges(self) -> FloatArray:
        return (self.first + np.arange(self.size + 1.0)) * self.step

    @property
    def upper(self) -> FloatArray:
        return self.edges[1:]

    @property
    def centres(self) -> FloatArray:
        return self.upper - self.step / 2

    def scaled(self, factor: float) -> Self:
        if factor < 0:
            return self.replace(step=self.step * -factor, first=-self.first - self.size)
        return self.replace(step=self.step * factor)


class Levels(Frozen):
    """Exact stress levels, as in a typed table."""

    type: Literal["levels"] = "levels"
    values: Numbers

    @property
    def size(self) -> int:
        return len(self.values)

    @property
    def upper(self) -> FloatArray:
        return np.array(self.values, dtype=np.float64)

    @property
    def centres(self) -> FloatArray:
        return self.upper

    @property
    def edges(self) -> FloatArray:
        raise InputError("this axis has exact levels and no bin edges")

    def scaled(self, factor: float) -> Self:
        return self.replace(values=(self.upper * factor)[:: -1 if factor < 0 else 1])


Axis = Annotated[Bins | Levels, Field(discriminator="type")]


def bin_numbers(values: FloatArray, step: float) -> IntArray:
    """Number k for a value in (k·step, (k + 1)·step]."""
    return np.ceil(values / step - _ROUNDING).astype(np.int64) - 1


def suggested_step(span: float, bins: int = 50) -> float:
    """A round resolution that gives at least `bins` bins over `span`."""
    if not span > 0:
        return 1.0
    power = 10.0 ** math.floor(math.log10(span / bins))
    digit = max((d for d in (2, 5) if d * power <= span / bins), default=1)
    return float(f"{digit * power:.1g}")


def check_resolution(
    means: tuple[float, float], largest: float, mean_step: float, alternating_step: float
) -> None:
    """Refuse a resolution at which cycles with these extremes need too large a matrix."""
    require_positive(mean_step=mean_step, alternating_step=alternating_step)
    span, reach = means[1] - means[0], max(map(abs, means))
    cells = (span / mean_step + 1) * (largest / alternating_step + 1)
    if cells > MAX_CELLS or reach / mean_step > 1e15:
        raise InputError(
            f"a resolution of {mean_step:g} by {alternating_step:g} is too fine: it needs "
            f"{cells:.3g} cells and the limit is {MAX_CELLS:,}. Try "
            f"{suggested_step(span or reach):g} for the mean and {suggested_step(largest):g} "
            "for the alternating stress"
        )


class CycleMatrix(Qualified):
    """Counts of cycles by mean and alternating stress: a rainflow or Markov matrix.

    Build one with `from_cycles` or `from_table`. A life charges the cycles of a bin at its more
    harmful edges, so coarse bins shorten it.

    Attributes
    ----------
    counts : with one row for each mean, and one column for each alternating stress.
    measure : whether the alternating stress is a "range" or an "amplitude".
    mean_edges, alternating_edges : of the bins (lower, upper]. A typed table has none.
    total : the number of cycles.
    caveats : those of its cycles.

    Methods
    -------
    from_cycles, from_table, as_measure, scaled, to_dict

    References
    ----------
    Sutherland, SAND89-1397, "Stress interval".

    Examples
    --------
    Two matrices with the same bins can be added with +.

    >>> cycles = engine.rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    >>> engine.CycleMatrix.from_cycles(cycles, 10, 5).counts.tolist()
    [[1.0, 0.5], [1.0, 1.5]]
    """

    by_position = ("mean", "alternating", "counts", "measure")
    mean: Axis
    alternating: Axis
    counts: Array
    measure: Measure

    @model_validator(mode="before")
    @classmethod
    def _keep_empty_shape(cls, fields: Any) -> Any:
        if isinstance(fields, dict) and isinstance(fields.get("counts"), list):
            return {**fields, "counts": fields["counts"] or np.zeros((0, 0))}
        return fields

    @model_validator(mode="after")
    def _check(self) -> Self:
        shape = (self.mean.size, self.alternating.size)
        if self.counts.shape != shape:
            raise InputError(f"the counts have the shape {self.counts.shape}, the levels {shape}")
        if self.alternating.centres.min(initial=0.0) < 0:
            raise InputError(f"an alternating stress cannot be {self.alternating.centres.min():g}")
        valid = np.isfinite(self.counts) & (self.counts >= 0)
        if not valid.all():
            row, column = map(int, np.argwhere(~valid)[0])
            raise RowError(row, column, f"a count cannot be {self.counts[row, column]:g}")
        return self

    def __repr__(self) -> str:
        means, levels = self.counts.shape
        cells = f"{several(means, 'mean')} × {several(levels, self.measure)}"
        return summary(self, f"{digits(self.total)} cycles in {cells}", self.caveats)

    @classmethod
    def from_table(
        cls, means: ArrayLike, alternating: ArrayLike, counts: ArrayLike, measure: Measure
    ) -> Self:
        """A matrix from a typed table. Its cycles are charged at exactly these stresses.

        Parameters
        ----------
        means : the mean stress of each row.
        alternating : the range or the amplitude of each column.
        counts : the cycles, with one row for each mean.
        measure : whether `alternating` is a "range" or an "amplitude".
        """
        return cls(
            mean=Levels(values=means),
            alternating=Levels(values=alternating),
            counts=counts,
            measure=measure,
        )

    @classmethod
    def from_cycles(
        cls, cycles: Cycles, mean_step: float, alternating_step: float, measure: Measure = "range"
    ) -> Self:
        """Sort cycles into bins (lower, upper], whose edges are multiples of their widths.

        Parameters
        ----------
        cycles : from `rainflow`.
        mean_step, alternating_step : the widths of the bins, in the unit of the cycles.
        measure : whether the alternating bins hold the "range" or the "amplitude".
        """
        alternating = cycles.range if measure == "range" else cycles.amplitude
        first, counts = 0, np.zeros((0, 0))
        if len(cycles):
            means = float(cycles.mean.min()), float(cycles.mean.max())
            check_resolution(means, float(alternating.max()), mean_step, alternating_step)
            rows = bin_numbers(cycles.mean, mean_step)
            columns = np.maximum(bin_numbers(alternating, alternating_step), 0)
            first, width = int(rows.min()), int(columns.max()) + 1
            size = (int(rows.max()) - first + 1) * width
            flat = np.bincount((rows - first) * width + columns, cycles.count, size)
            counts = flat.astype(np.float64, copy=False).reshape(-1, width)
        return cls(
            mean=Bins(step=mean_step, first=first, size=counts.shape[0]),
            alternating=Bins(step=alternating_step, size=counts.shape[1]),
            counts=counts,
            measure=measure,
            caveats=cycles.caveats,
        )

    @property
    def mean_edges(self) -> FloatArray:
        return self.mean.edges

    @property
    def alternating_edges(self) -> FloatArray:
        return self.alternating.edges

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    @property
    def resolution(self) -> tuple[float, float] | None:
        """The mean and alternating bin widths of a counted matrix."""
        if isinstance(self.mean, Bins) and isinstance(self.alternating, Bins):
            return self.mean.step, self.alternating.step
        return None

    def as_measure(self, measure: Measure) -> Self:
        """The same cycles, with the alternating stress as a range or as an amplitude.

        Parameters
        ----------
        measure : "range" or "amplitude".
        """
        if measure == self.measure:
            return self
        factor = 2.0 if measure == "range" else 0.5
        return self.replace(alternating=self.alternating.scaled(factor), measure=measure)

    def at_centres(self) -> Self:
        """With the middle of each bin as an exact level."""
        mean, alternating = (Levels(values=axis.centres) for axis in (self.mean, self.alternating))
        return self.replace(mean=mean, alternating=alternating)

    def binned_like(self, other: "CycleMatrix") -> Self:
        """Levels as the upper edges of bins, on each axis of `other` whose bins they all fit."""
        matrix = self
        for dimension, name in enumerate(("mean", "alternating")):
            axis, model = getattr(self, name), getattr(other, name)
            if not isinstance(model, Bins):
                continue
            places = axis.upper / model.step
            numbers = np.rint(np.clip(places, -1e15, 1e15)).astype(np.int64) - 1
            first = 0 if dimension else int(numbers.min())
            size = int(numbers.max()) + 1 - first
            fits = (
                np.allclose(places, numbers + 1, rtol=1e-10, atol=1e-9) and numbers.min() >= first
            )
            if fits and size * matrix.counts.shape[1 - dimension] <= MAX_CELLS:
                counts = np.zeros((size, matrix.counts.shape[1 - dimension]))
                np.add.at(counts, numbers - first, np.moveaxis(matrix.counts, dimension, 0))
                bins = Bins(step=model.step, first=first, size=size)
                matrix = matrix.replace(**{name: bins}, counts=np.moveaxis(counts, 0, dimension))
        return matrix

    def scaled(self, factor: float, mean_factor: float | None = None) -> Self:
        """The same counts at other stresses.

        Parameters
        ----------
        factor : multiplies every stress. A negative one mirrors the means, as on the other side of
            a beam in bending.
        mean_factor : multiplies the means in its place.
        """
        mean_factor = factor if mean_factor is None else mean_factor
        if factor == mean_factor == 1:
            return self
        return self.replace(
            mean=self.mean.scaled(mean_factor),
            alternating=self.alternating.scaled(abs(factor)),
            counts=self.counts[:: -1 if mean_factor < 0 else 1],
        )

    def per_cycle(self, harm: Harm, at_centres: bool = False) -> FloatArray:
        """`harm(mean, amplitude)` for each cell.

        A bin is charged at its upper alternating edge and at the mean edge that does more harm,
        or with `at_centres` at its middle. An exact level is charged where it is.
        """
        alternating = self.alternating.centres if at_centres else self.alternating.upper
        amplitude = (alternating / 2 if self.measure == "range" else alternating)[None, :]
        if at_centres or isinstance(self.mean, Levels):
            return np.broadcast_to(harm(self.mean.centres[:, None], amplitude), self.counts.shape)
        shape = (self.mean.size + 1, self.alternating.size)
        at_edges = np.broadcast_to(harm(self.mean.edges[:, None], amplitude), shape)
        worse: FloatArray = np.maximum(at_edges[:-1], at_edges[1:])
        return worse

    def __add__(self, other: "CycleMatrix") -> Self:
        """The counts of both, on axes that have grown to hold them."""
        other = other.as_measure(self.measure)
        mean, my_rows, other_rows = _common(self.mean, other.mean)
        alternating, my_columns, other_columns = _common(self.alternating, other.alternating)
        if not other.counts.size:
            return self.with_caveats(other.caveats)
        if not self.counts.size:
            return self.replace(**dict(other)).with_caveats(self.caveats)
        if isinstance(mean, Bins) and isinstance(alternating, Bins):
            means = mean.first * mean.step, (mean.first + mean.size - 1) * mean.step
            largest = (alternating.size - 1) * alternating.step
            check_resolution(means, largest, mean.step, alternating.step)
        counts = np.zeros((mean.size, alternating.size))
        counts[my_rows, my_columns] += self.counts
        counts[other_rows, other_columns] += other.counts
        caveats = merged(self.caveats, other.caveats)
        return self.replace(mean=mean, alternating=alternating, counts=counts, caveats=caveats)

    def to_dict(self) -> Columns:
        """A row for each cell that has cycles: its `mean`, `range` or `amplitude`, and `count`.

        The stresses are those in the middle of each bin.
        """
        rows, columns = np.nonzero(self.counts)
        return {
            "mean": self.mean.centres[rows],
            self.measure: self.alternating.centres[columns],
            "count": self.counts[rows, columns],
        }


def _common(a: Bins | Levels, b: Bins | Levels) -> tuple[Bins | Levels, slice, slice]:
    """An axis that holds both, and where each lies on it."""
    if isinstance(a, Bins) and isinstance(b, Bins) and math.isclose(a.step, b.step):
        first = min(a.first, b.first)
        mine, other = (slice(axis.first - first, axis.first - first + axis.size) for axis in (a, b))
        return Bins(step=a.step, first=first, size=max(mine.stop, other.stop)), mine, other
    if a == b:
        return a, slice(None), slice(None)
    raise InputError("matrices add only if they have the same resolution or the same levels")
