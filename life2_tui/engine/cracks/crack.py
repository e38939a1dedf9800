"""The time for a crack to grow (SAND89-1397, Eqs. 40 to 52)."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from threading import Event
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import Caveat, Caveats, CaveatTexts, merged, with_sentences
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.text import amount, digits
from life2_tui.base.values import Columns, FloatArray, require_positive
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.cracks.path import Crack, CrackPath, CriticalCycle, Ending, ShapeFactor
from life2_tui.engine.life.annual import Exposure, Year, annual_cycles, require_kind, service_text
from life2_tui.engine.life.operation import Operation
from life2_tui.engine.life.stresses import BuffetingStresses, OperationalStresses, StartStopStresses
from life2_tui.engine.materials.growth_laws import LEAST_MARGIN, FractureMaterial
from life2_tui.engine.materials.log_table import extrapolation_caveats

_SAMPLES = 5  # lengths, evenly spread over the time of growth
_MUCH_MORE = 1.25
# A rate at a mean stress intensity and a range.
Rate = Callable[[FloatArray, FloatArray], FloatArray]


def yearly_growth(year: Year, rate: Rate, intensity: float) -> float:
    """The sum of `rate` over a year, where `intensity` is K for a unit of nominal stress."""
    return year.sum_of(lambda mean, amplitude: rate(intensity * mean, 2 * intensity * amplitude))


def typical_lengths(lengths: FloatArray, times: FloatArray) -> list[float]:
    """Lengths that each stand for an equal share of the time."""
    moments = (np.arange(_SAMPLES) + 0.5) / _SAMPLES * times[-1]
    return sorted(set(np.interp(moments, times, lengths).tolist()))


def growth_caveats(year: Year, material: FractureMaterial, intensities: Sequence[float]) -> Caveats:
    """`intensities` has K for a unit of nominal stress at each of the `typical_lengths`."""

    def at_no_mean(mean: FloatArray, delta: FloatArray) -> FloatArray:
        return material.growth_rate(np.maximum(mean, 0.0), delta)

    compressed = year.sum_of(lambda mean, _: np.minimum(mean, 0.0)) < 0
    if not (compressed or material.data_text):
        return ()
    caveats = []
    growths = [(k, yearly_growth(year, material.growth_rate, k)) for k in intensities]
    if any(yearly_growth(year, at_no_mean, k) > _MUCH_MORE * growth for k, growth in growths):
        text = (
            "Much of the stress range is compressive, and this law ignores or discounts it. In a "
            "weld, residual stress makes the whole range count, as it does in the built-in "
            "steel-air and steel-marine."
        )
        caveats.append(Caveat.warning(text, "compression"))
    if material.data_text:
        extrapolated = partial(yearly_growth, year, material.extrapolated_rate)
        shares = [extrapolated(k) / growth for k, growth in growths if growth]
        caveats += extrapolation_caveats(sum(shares) / len(growths), "growth", material.data_text)
    return tuple(caveats)


STEPS_PER_DECADE = 10
MAX_STEPS_PER_DECADE = 1000
_EDGE_CRACK = 1.12  # the shape factor Y of a small one


class GrowthSource(NamedTuple):
    """What one matrix does to a crack (Eq. 50).

    `rates` is its growth a year at each of the crack's lengths, and `extension` the length that it
    adds in all.
    """

    exposure: Exposure
    rates: FloatArray
    extension: float

    def __repr__(self) -> str:
        place = f"{self.exposure.state} {self.exposure.label}"
        return summary(self, f"a length of {digits(self.extension)} from {place}")


@dataclass(frozen=True, eq=False, init=False)
class CrackLife(CaveatTexts):
    """The growth of a crack, and where it comes from. `crack_life` gives it.

    Attributes
    ----------
    years : until the crack has its final length, or its critical one if that is shorter. It is
        infinite if the crack stops growing. The cycles of every bin are at its more harmful edges.
    years_at_centres : the time with them at the middle of their bins.
    ending : "final length", "critical length" or "arrest".
    lengths, times : the crack has each of the `lengths`, in `length_unit`, after so many years.
    critical_length : at which the part breaks, or None if that is not known.
    sources : one for each matrix. Its `exposure` has its `state` and `label`. Its `rates` are its
        growth a year at each of the `lengths`, and its `extension` is the length that it adds in
        all.
    uncovered : the share of the operating time that has no stress data. Above 0, the time is an
        upper bound.
    caveats, warnings, notes : as in `FatigueLife`.

    Methods
    -------
    extension_by_state, rates_by_state, time_shares, to_dict

    References
    ----------
    Sutherland, SAND89-1397, Eqs. 50 to 52.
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
    sources: tuple[GrowthSource, ...]
    crack: Crack | None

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
        sources: tuple[GrowthSource, ...] = (),
        crack: Crack | None = None,
    ) -> None:
        vars(self).update(wind=wind, material=material, operation=operation, year=year)
        vars(self).update(length_unit=length_unit, lengths=lengths, times=times, ending=ending)
        caveats = with_sentences(merged(year.caveats, caveats), warnings, notes)
        vars(self).update(critical=critical, caveats=caveats, sources=sources, crack=crack)

    def __repr__(self) -> str:
        end = f"{amount(float(self.lengths[-1]), self.length_unit)} ({self.ending})"
        return summary(self, f"{at_most(self.years, self.caveats)} to {end}", self.caveats)

    @property
    def years(self) -> float:
        """To the final length, or the critical one if that is shorter. Infinite on arrest."""
        return math.inf if self.ending == "arrest" else float(self.times[-1])

    @cached_property
    def years_at_centres(self) -> float:
        """With every cycle at the middle of its bin. The crack is grown again for it."""
        if self.crack is None:
            return math.nan
        return replace(self.crack, year=self.year.at_centres()).path().years

    def extension_by_state(self) -> dict[str, float]:
        """The length that each stress state adds to the crack, in `length_unit`."""
        totals = dict.fromkeys((source.exposure.state for source in self.sources), 0.0)
        for source in self.sources:
            totals[source.exposure.state] += source.extension
        return totals

    def time_shares(self) -> FloatArray:
        """Each source's share of the growth, averaged over the time and not over the length.

        A crack spends most of its time while it is short, so these say what decides the years.
        """
        rates = np.column_stack([source.rates for source in self.sources])
        if not self.times[-1]:
            return np.zeros(len(self.sources))
        shares = rates / rates.sum(axis=1, keepdims=True)
        means: FloatArray = np.diff(self.times) @ (shares[1:] + shares[:-1]) / 2 / self.times[-1]
        return means

    def rates_by_state(self) -> dict[str, FloatArray]:
        """The growth a year from each stress state, at each of the `lengths`."""
        totals = {source.exposure.state: np.zeros(self.lengths.size) for source in self.sources}
        for source in self.sources:
            totals[source.exposure.state] += source.rates
        return totals

    @property
    def critical_length(self) -> float | None:
        return self.critical.length if self.critical else None

    @property
    def uncovered(self) -> float:
        """The share of operating time with no matrix. Above 0, the time is an upper bound."""
        return self.year.uncovered

    def to_dict(self) -> Columns:
        """The columns `length` and `years`, and under each stress state its growth a year."""
        return {"length": self.lengths, "years": self.times, **self.rates_by_state()}


def _concentration_caveat(crack: Crack) -> Caveat:
    """A warning if the crack's own factor is too low to hold the concentration."""
    concentration = crack.operation.total_scf
    name = "shape" if crack.shape else "fracture"
    text = f"The stress concentration of {concentration:g} does not enter crack growth"
    nominal = crack.operation.safety_factor * math.sqrt(math.pi * crack.initial * crack.to_root)
    if crack.intensity(crack.initial) / nominal > 0.99 * _EDGE_CRACK * concentration:
        return Caveat.note(f"{text}. The {name} factor is taken to include it.", "concentration")
    advice = f"If the crack lies in that stress, multiply the {name} factor by it."
    return Caveat.warning(f"{text}. {advice}", "concentration")


def _method_caveats(crack: Crack, path: CrackPath) -> Iterator[Caveat]:
    unit = crack.length_unit
    if crack.operation.total_scf != 1:
        yield _concentration_caveat(crack)
    if unit and not (crack.material.length_unit or crack.material.rate_unit):
        text = f"The material has no unit of length, so its constants are taken to be for {unit}."
        yield Caveat.warning(text, "unit of the growth law")
    if crack.to_root != 1:
        yield Caveat.note(
            f"Crack lengths were converted from {unit} (× {crack.to_root:.6g}) for K."
        )
    if crack.from_rate != 1:
        text = f"Growth rates were converted to {unit} a cycle (× {crack.from_rate:.6g})."
        yield Caveat.note(text)
    if crack.material.critical_intensity is None:
        yield Caveat.warning("The material has no toughness, so no critical length was checked.")
    elif path.critical is not None:
        yield Caveat.note(
            f"Cycles too rare to count as failure keep a margin of {LEAST_MARGIN:.0%} to the "
            "toughness in the growth law, so their rate stays finite."
        )


def _rare_peak_caveats(crack: Crack, path: CrackPath) -> Caveats:
    """Of a peak too rare to count as failure, which the crack can still expect to meet."""
    rare = crack.failure_by(crack.year.rarer_peak(crack.driving, crack.usual_peak, path.years))
    if rare is None or rare.length is None or rare.length > path.lengths[-1]:
        return ()
    stress = f"{rare.peak_stress:.4g} {crack.year.stress_unit}".rstrip()
    length = f"{rare.length:.3g} {crack.length_unit}".rstrip()
    text = (
        f"A rarer peak of {stress}, expected within {service_text(path.years)}, reaches the "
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
    """The years in which a crack grows from one length to another, or until the part breaks.

    Parameters
    ----------
    wind, operation, operational, buffeting, start_stop : as in `fatigue_life`. The operation's
        fracture factor and safety factor apply, and its stress concentration does not.
    material : a `GrowthLaw`, a `Flagro` set or a `GrowthTable`.
    initial, final : the crack lengths, in `length_unit`.
    length_unit : such as "mm". By default that of the material's stress intensity.
    steps_per_decade : how many lengths the result lists. Steps are halved where needed, so the time
        is good to 0.1% for any number.
    shape : a `ShapeFactor`, which takes the place of the fracture factor.
    peak_period : in years. The part breaks when the peak that is expected once in this time reaches
        the toughness.
    cancel : a `threading.Event`. Setting it raises `Cancelled`.

    Returns
    -------
    A `CrackLife`.

    References
    ----------
    Sutherland, SAND89-1397, Eqs. 40 to 52.

    Examples
    --------
    An edge crack from 2 to 30 mm, under 100,000 cycles of 50 MPa a year:

    >>> cycle = engine.CycleMatrix.from_table([25], [50], [[1]], "range")
    >>> loads = engine.StartStopStresses([engine.EventClass("load", 1, cycle)])
    >>> edge = engine.Operation(3, 25, events_per_year=[1e5], fracture_factor=1.12 * np.pi**0.5)
    >>> law, wind = engine.Paris(1.65e-11, 3), engine.Rayleigh(7)
    >>> life = engine.crack_life(wind, law, edge, start_stop=loads, initial=0.002, final=0.03)
    >>> round(life.years, 2)
    20.56
    """
    require_kind("crack-growth material", material, FractureMaterial)
    require_kind("operation", operation, Operation)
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
    crack = Crack(
        year, material, operation, initial, final, length_unit, steps_per_decade, shape, peak_period
    )
    path = crack.path(cancel)
    sources = map(GrowthSource, year.exposures, path.rates.T, path.extensions.tolist())
    typical = [crack.intensity(length) for length in typical_lengths(path.lengths, path.times)]
    caveats = merged(
        material.all_caveats,
        _method_caveats(crack, path),
        _rare_peak_caveats(crack, path),
        growth_caveats(year, material, typical),
    )
    return CrackLife(
        wind,
        material,
        operation,
        year,
        length_unit,
        path.lengths,
        path.times,
        path.ending,
        path.critical,
        caveats=caveats,
        sources=tuple(sources),
        crack=crack,
    )
