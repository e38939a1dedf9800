"""A crack under one average year of cycles: its growth, and where that ends (SAND89-1397)."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from threading import Event
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from life2_tui.base.errors import Cancelled, InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.units import unit_factor
from life2_tui.base.values import (
    Columns,
    FloatArray,
    Numbers,
    require_pairs,
    require_rising,
    require_sign,
)
from life2_tui.engine.life.annual import Peak, Year
from life2_tui.engine.life.operation import Operation
from life2_tui.engine.materials.growth_laws import FractureMaterial

_TOLERANCE = 4e-4  # of the time, by the steps' own error estimates
_MAX_SPLITS = 2000


def _step_years(low: float, high: float, growth: Callable[[float], float]) -> float:
    """Exact where the growth a year is a power of the length, as under Paris's law."""
    start, end = low / growth(low), high / growth(high)
    change = math.log(end / start)
    return math.log(high / low) * start * (math.expm1(change) / change if change else 1.0)


class Arrest(Exception):
    def __init__(self, length: float) -> None:
        self.length = length


def integrate(
    nodes: list[float], growth: Callable[[float], float]
) -> tuple[list[float], list[float]]:
    """Lengths and the years of each step. The step with the largest error is halved in turn."""

    def years_along(points: tuple[float, ...]) -> float:
        return sum(_step_years(a, b, growth) for a, b in pairwise(points))

    def step(low: float, high: float) -> tuple[float, float, float, float, float]:
        middle = math.sqrt(low * high)
        points = low, math.sqrt(low * middle), middle, math.sqrt(middle * high), high
        rough, better, years = (years_along(points[::every]) for every in (4, 2, 1))
        # Two like jumps can hide each other from one halving, but hardly from two.
        error = max(years - better, (better - rough) / 2, key=abs)
        return -abs(error), low, high, years, error

    steps = [step(low, high) for low, high in pairwise(nodes)]
    heapq.heapify(steps)
    for _ in range(_MAX_SPLITS):
        # Curvature errs the same way in every step. The jumps at a threshold err at random.
        errors = [s[4] for s in steps]
        if abs(sum(errors)) + math.hypot(*errors) <= _TOLERANCE * sum(s[3] for s in steps):
            break
        _, low, high, *_ = heapq.heappop(steps)
        for half in pairwise((low, math.sqrt(low * high), high)):
            heapq.heappush(steps, step(*half))
    steps.sort(key=lambda s: s[1])
    return [nodes[0], *(s[2] for s in steps)], [0.0, *(s[3] for s in steps)]


def first_reaching(
    intensity: Callable[[float], float], level: float, span: FloatArray
) -> float | None:
    """The shortest length within `span` at which `intensity` reaches `level`."""
    grid = np.union1d(span, np.linspace(span[0], span[-1], 2001)).tolist()
    index = next((i for i, length in enumerate(grid) if intensity(length) >= level), None)
    if index is None:
        return None
    low, high = grid[max(index - 1, 0)], grid[index]
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if intensity(middle) >= level else (middle, high)
    return float(high)


Ending = Literal["final length", "critical length", "arrest"]


class ShapeFactor(Frozen):
    """A shape factor that changes as a crack grows: Y of K = Y · √(π·a) · stress.

    Parameters
    ----------
    lengths : rising crack lengths a, in the `length_unit` of the calculation. They must span its
        growth.
    factors : Y at each of them. It is linear between them.

    Methods
    -------
    to_dict

    References
    ----------
    Sutherland, SAND89-1397, Eq. 44.
    """

    by_position = ("lengths", "factors")
    lengths: Numbers
    factors: Numbers

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_pairs(self.lengths, self.factors, "a table of shape factors")
        require_sign(self.lengths, "crack length", 0, zero=True)
        require_rising(self.lengths, "crack lengths")
        require_sign(self.factors, "shape factor", 1)
        return self

    def to_dict(self) -> Columns:
        """The columns `length` and `factor`."""
        return {"length": self.lengths, "factor": self.factors}

    def require_span(self, initial: float, final: float) -> Self:
        if initial < self.lengths[0] or final > self.lengths[-1]:
            raise InputError(
                f"the shape factors span lengths of {self.lengths[0]:g} to {self.lengths[-1]:g}, "
                f"but the crack grows from {initial:g} to {final:g}"
            )
        return self


class CriticalCycle(NamedTuple):
    """The cycle that fails the part, in nominal stress, and the crack length at which it does.

    `length` is None if that lies beyond a table of shape factors.
    """

    peak_stress: float
    place: str
    length: float | None


class CrackPath(NamedTuple):
    """The crack has `lengths[i]` after `times[i]` years.

    `rates[i, q]` is its growth a year from matrix q at that length (Eq. 50), and `extensions[q]`
    the length that matrix q adds along the whole path.
    """

    lengths: FloatArray
    times: FloatArray
    ending: Ending
    critical: CriticalCycle | None
    rates: FloatArray
    extensions: FloatArray

    @property
    def years(self) -> float:
        return math.inf if self.ending == "arrest" else float(self.times[-1])


def _extensions(rates: dict[float, FloatArray], end: float) -> FloatArray:
    """Each matrix takes its share of every step, between all the lengths that have `rates`."""
    lengths = sorted(length for length in rates if length <= end)
    shares = np.array([rates[length] / (rates[length].sum() or 1.0) for length in lengths])
    extensions: FloatArray = np.diff(lengths) @ (shares[1:] + shares[:-1]) / 2
    return extensions


@dataclass(frozen=True)
class Crack:
    """The cycles of a `year`, and the other arguments of `crack_life`."""

    year: Year
    material: FractureMaterial
    operation: Operation
    initial: float
    final: float
    length_unit: str
    steps_per_decade: int
    shape: ShapeFactor | None
    peak_period: float

    @property
    def to_root(self) -> float:
        """From its lengths to those of the material's stress intensity."""
        return unit_factor(self.length_unit, self.material.length_unit or self.material.rate_unit)

    @property
    def from_rate(self) -> float:
        """From the lengths of the material's growth rate to its own."""
        return unit_factor(self.material.rate_unit or self.material.length_unit, self.length_unit)

    def intensity(self, length: float) -> float:
        """K for a unit of nominal stress (Eqs. 45 and 46)."""
        factor = self.operation.fracture_factor or 0.0
        if self.shape:
            shape_factor = float(np.interp(length, self.shape.lengths, self.shape.factors))
            factor = shape_factor * math.sqrt(math.pi)
        return factor * self.operation.safety_factor * math.sqrt(length * self.to_root)

    def rates(self, length: float) -> FloatArray:
        """The growth a year from each matrix (Eq. 50). Their sum is that of Eq. 51."""
        intensity = self.intensity(length)

        def rate(mean: FloatArray, amplitude: FloatArray) -> FloatArray:
            return self.material.growth_rate(intensity * mean, 2 * intensity * amplitude)

        rates: FloatArray = np.array(self.year.sums_of(rate))
        if not np.isfinite(rates).all():
            raise InputError("the growth rate is too large to calculate; check the constants")
        return rates * self.from_rate

    def driving(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        return self.material.driving_intensity(mean, 2 * amplitude)

    @cached_property
    def usual_peak(self) -> Peak | None:
        return self.year.expected_peak(self.driving, self.peak_period)

    def failure_by(self, peak: Peak | None) -> CriticalCycle | None:
        toughness = self.material.critical_intensity
        if toughness is None or peak is None or peak.value <= 0:
            return None
        level = toughness / peak.value
        if self.shape is None:
            length: float | None = (level / self.intensity(1.0)) ** 2
        else:
            span = np.array([self.initial, *(a for a in self.shape.lengths if a > self.initial)])
            length = first_reaching(self.intensity, level, span)
        stress = peak.exposure.matrix.per_cycle(np.add)[peak.row, peak.column]
        return CriticalCycle(float(stress), peak.exposure.cell(peak.row, peak.column), length)

    def _nodes(self, end: float) -> list[float]:
        if end <= self.initial:
            return []
        count = math.ceil(self.steps_per_decade * math.log10(end / self.initial)) or 1
        knots = [a for a in (self.shape.lengths if self.shape else ()) if self.initial < a < end]
        return sorted({*np.geomspace(self.initial, end, count + 1).tolist(), *knots})

    def path(self, cancel: Event | None = None) -> CrackPath:
        rates = {self.initial: self.rates(self.initial)}

        def growth(length: float) -> float:
            if cancel is not None and cancel.is_set():
                raise Cancelled
            if length not in rates:
                rates[length] = self.rates(length)
            total = float(rates[length].sum())
            if total < 1e-200:
                raise Arrest(length)
            return total

        critical = self.failure_by(self.usual_peak)
        end = min(self.final, critical.length or math.inf) if critical else self.final
        ending: Ending = "critical length" if end < self.final else "final length"
        lengths, steps, nodes = [self.initial], [0.0], self._nodes(end)
        while len(nodes) > 1:
            try:
                lengths, steps = integrate(nodes, growth)
                break
            except Arrest as arrest:
                ending, nodes = "arrest", [a for a in nodes if a < arrest.length]
        return CrackPath(
            np.array(lengths),
            np.cumsum(steps),
            ending,
            critical,
            np.array([rates[length] for length in lengths]),
            _extensions(rates, lengths[-1]),
        )
