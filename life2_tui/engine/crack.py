"""The time for a crack to grow (SAND89-1397, Eqs. 40 to 52)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from threading import Event
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from life2_tui.engine.annual import Peak, Year, annual_cycles, service_text
from life2_tui.engine.caveats import Caveat, Caveats, CaveatTexts, merged, with_sentences
from life2_tui.engine.crack_checks import growth_caveats, typical_lengths, yearly_growth
from life2_tui.engine.crack_steps import Arrest, first_reaching, integrate
from life2_tui.engine.errors import Cancelled, InputError
from life2_tui.engine.frozen import Frozen
from life2_tui.engine.growth_laws import LEAST_MARGIN, FractureMaterial
from life2_tui.engine.operation import Operation
from life2_tui.engine.stresses import BuffetingStresses, OperationalStresses, StartStopStresses
from life2_tui.engine.units import unit_factor
from life2_tui.engine.values import (
    FloatArray,
    Numbers,
    require_pairs,
    require_positive,
    require_rising,
    require_sign,
)
from life2_tui.engine.wind import Wind

STEPS_PER_DECADE = 10
MAX_STEPS_PER_DECADE = 1000

Ending = Literal["final length", "critical length", "arrest"]


class ShapeFactor(Frozen):
    """Y of K = Y·√(πa)·S (Eq. 44) at rising crack lengths, linear between them."""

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


@dataclass(frozen=True, eq=False, init=False)
class CrackLife(CaveatTexts):
    """The crack has `lengths[i]`, in `length_unit`, after `times[i]` years.

    It has the caveats of its `year`, its own `caveats`, and any `warnings` and `notes` given as
    sentences.
    """

    wind: Wind
    material: FractureMaterial
    operation: Operation
    year: Year
    length_unit: str
    lengths: FloatArray
    times: FloatArray
    ending: Ending
    critical: CriticalCycle | None
    caveats: Caveats

    def __init__(
        self,
        wind: Wind,
        material: FractureMaterial,
        operation: Operation,
        year: Year,
        length_unit: str,
        lengths: FloatArray,
        times: FloatArray,
        ending: Ending,
        critical: CriticalCycle | None,
        warnings: Iterable[str] = (),
        notes: Iterable[str] = (),
        caveats: Iterable[Caveat] = (),
    ) -> None:
        vars(self).update(wind=wind, material=material, operation=operation, year=year)
        vars(self).update(length_unit=length_unit, lengths=lengths, times=times, ending=ending)
        caveats = with_sentences(merged(year.caveats, caveats), warnings, notes)
        vars(self).update(critical=critical, caveats=caveats)

    @property
    def years(self) -> float:
        """To the final length, or the critical one if that is shorter. Infinite on arrest."""
        return math.inf if self.ending == "arrest" else float(self.times[-1])

    @property
    def critical_length(self) -> float | None:
        return self.critical.length if self.critical else None

    @property
    def uncovered(self) -> float:
        """The share of operating time with no matrix. Above 0, the time is an upper bound."""
        return self.year.uncovered


def _rare_peak_caveats(life: CrackLife, rare: CriticalCycle | None) -> Caveats:
    """Of a peak too rare to count as failure, which the crack can still expect to meet."""
    if rare is None or rare.length is None or rare.length > life.lengths[-1]:
        return ()
    stress = f"{rare.peak_stress:.4g} {life.year.stress_unit}".rstrip()
    length = f"{rare.length:.3g} {life.length_unit}".rstrip()
    text = (
        f"A rarer peak of {stress}, expected within {service_text(life.years)}, reaches the "
        f"toughness at a crack length of {length}. It is in {rare.place}."
    )
    return (Caveat.warning(text, "rare peak"),)


def crack_life(
    wind: Wind,
    material: FractureMaterial,
    operation: Operation,
    operational: OperationalStresses | None = None,
    buffeting: BuffetingStresses | None = None,
    start_stop: StartStopStresses | None = None,
    *,
    initial: float,
    final: float,
    length_unit: str = "",
    steps_per_decade: int = STEPS_PER_DECADE,
    shape: ShapeFactor | None = None,
    peak_period: float = 1.0,
    cancel: Event | None = None,
) -> CrackLife:
    """The years in which a crack grows from `initial` to `final`, or to its critical length.

    Lengths are in `length_unit`, by default that of the material's stress intensity. A `shape`
    table takes the place of the operation's fracture factor. The part fails when the largest peak
    expected once in `peak_period` years reaches the toughness. Steps are halved where needed, so
    the time is good to 0.1% for any `steps_per_decade`.
    """
    require_positive(initial=initial, final=final)
    if final <= initial:
        raise InputError(f"the final length ({final:g}) must be above the initial ({initial:g})")
    if not 1 <= steps_per_decade <= MAX_STEPS_PER_DECADE:
        raise InputError(f"steps_per_decade is 1 to {MAX_STEPS_PER_DECADE}, not {steps_per_decade}")
    if shape is not None:
        shape.require_span(initial, final)
    elif operation.fracture_factor is None:
        raise InputError("crack growth needs the fracture factor of the operational parameters")
    year = annual_cycles(wind, operation, material.unit, operational, buffeting, start_stop)
    length_unit = length_unit or material.length_unit or material.rate_unit
    to_root = unit_factor(length_unit, material.length_unit or material.rate_unit)
    from_rate = unit_factor(material.rate_unit or material.length_unit, length_unit)
    caveats = list(material.all_caveats)
    if to_root != 1:
        text = f"Crack lengths were converted from {length_unit} (× {to_root:.6g}) for K."
        caveats.append(Caveat.note(text))
    if from_rate != 1:
        text = f"Growth rates were converted to {length_unit} a cycle (× {from_rate:.6g})."
        caveats.append(Caveat.note(text))

    def intensity(length: float) -> float:
        """K for a unit of nominal stress (Eqs. 45 and 46)."""
        factor = operation.fracture_factor or 0.0
        if shape is not None:
            factor = float(np.interp(length, shape.lengths, shape.factors)) * math.sqrt(math.pi)
        return factor * operation.safety_factor * math.sqrt(length * to_root)

    @cache
    def growth(length: float) -> float:
        """Length a year (Eqs. 50 and 51)."""
        if cancel is not None and cancel.is_set():
            raise Cancelled
        total = yearly_growth(year, material.growth_rate, intensity(length))
        if not math.isfinite(total):
            raise InputError("the growth rate is too large to calculate; check the constants")
        if total < 1e-200:
            raise Arrest(length)
        return total * from_rate

    def driving(mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        return material.driving_intensity(mean, 2 * amplitude)

    def failure_by(peak: Peak | None) -> CriticalCycle | None:
        if toughness is None or peak is None or peak.value <= 0:
            return None
        level = toughness / peak.value
        if shape is None:
            length: float | None = (level / intensity(1.0)) ** 2
        else:
            span = np.array([initial, *(a for a in shape.lengths if a > initial)])
            length = first_reaching(intensity, level, span)
        stress = peak.exposure.matrix.per_cycle(np.add)[peak.row, peak.column]
        return CriticalCycle(float(stress), peak.exposure.cell(peak.row, peak.column), length)

    toughness = material.critical_intensity
    usual = year.expected_peak(driving, peak_period)
    critical = failure_by(usual)
    if toughness is None:
        text = "The material has no toughness, so no critical length was checked."
        caveats.append(Caveat.warning(text))
    elif critical is not None:
        text = (
            f"Cycles too rare to count as failure keep a margin of {LEAST_MARGIN:.0%} to the "
            "toughness in the growth law, so their rate stays finite."
        )
        caveats.append(Caveat.note(text))

    end = min(final, critical.length or math.inf) if critical else final
    ending: Ending = "critical length" if end < final else "final length"
    lengths, steps = [initial], [0.0]
    if end > initial:
        count = math.ceil(steps_per_decade * math.log10(end / initial)) or 1
        knots = [a for a in (shape.lengths if shape else ()) if initial < a < end]
        nodes = sorted({*np.geomspace(initial, end, count + 1).tolist(), *knots})
        while len(nodes) > 1:
            try:
                lengths, steps = integrate(nodes, growth)
                break
            except Arrest as arrest:
                ending, nodes = "arrest", [a for a in nodes if a < arrest.length]
    life = CrackLife(
        wind,
        material,
        operation,
        year,
        length_unit,
        np.array(lengths),
        np.cumsum(steps),
        ending,
        critical,
    )
    caveats += _rare_peak_caveats(life, failure_by(year.rarer_peak(driving, usual, life.years)))
    typical = [intensity(length) for length in typical_lengths(life.lengths, life.times)]
    return replace(life, caveats=merged(caveats, growth_caveats(year, material, typical)))
