"""One average year of cycles, for both damage rules (SAND89-1397, Eqs. 32 to 34)."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from life2_tui.base.caveats import UNCOVERED, Caveat, Caveats, CaveatTexts, has_bound, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import several, summary
from life2_tui.base.text import percent, short_exponent
from life2_tui.base.units import known_factor, unit_factor
from life2_tui.base.values import SECONDS_PER_YEAR, require_positive
from life2_tui.engine.climate.coverage import (
    parked_share,
    parked_time_caveats,
    short_record_caveats,
    unweighted_caveats,
)
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.counting.matrix import CycleMatrix, Harm
from life2_tui.engine.life.operation import Operation, PerMatrix
from life2_tui.engine.life.stresses import (
    BuffetingStresses,
    EventClass,
    OperationalStresses,
    StartStopStresses,
    StressState,
)

_LONGEST_SERVICE = 1e6  # years; an unlimited life must not reach into a model's endless tail


class Exposure(NamedTuple):
    """A matrix and how often it happens in a year.

    `weight` is its share of the year, or its events a year. `repeats_outside` is what its wind
    outside cut-in and cut-out would add if the turbine ran there.
    """

    state: str
    label: str
    matrix: CycleMatrix
    weight: float
    repeats: float
    repeats_outside: float = 0.0
    wind: tuple[float, float] | None = None

    def sum_of(self, harm: Harm) -> float:
        if not self.repeats:
            return 0.0
        return self.repeats * float((self.matrix.counts * self.matrix.per_cycle(harm)).sum())

    def cell(self, row: int, column: int) -> str:
        """Names a cell for a message, by its number and its nominal stresses."""
        matrix = self.matrix
        return (
            f'the {self.state} matrix "{self.label}", row {row + 1} and column {column + 1} (mean '
            f"{matrix.mean.upper[row]:.4g}, {matrix.measure} "
            f"{matrix.alternating.upper[column]:.4g})"
        )


class Peak(NamedTuple):
    value: float
    exposure: Exposure
    row: int
    column: int


def service_text(years: float) -> str:
    return "the unlimited life" if math.isinf(years) else f"{short_exponent(f'{years:.4g}')} years"


@dataclass(frozen=True)
class Year(CaveatTexts):
    """`uncovered` is the share of operating time for which there is no matrix."""

    exposures: tuple[Exposure, ...]
    stress_unit: str
    wind_unit: str
    uncovered: float
    caveats: Caveats

    def __repr__(self) -> str:
        return summary(self, several(len(self.exposures), "matrix", "matrices"), self.caveats)

    @property
    def incomplete(self) -> bool:
        """Whether damage is known to be missing."""
        return has_bound(self.caveats)

    def expected_peak(self, severity: Harm, period: float) -> Peak | None:
        """The cell with the greatest `severity` that is reached at least once in `period` years.

        If the year has less than one cycle in that period, it is the cell with the least severity.
        None if there are no cycles.
        """
        require_positive(peak_period=period)
        active = [e for e in self.exposures if e.repeats and e.matrix.total]
        if not active:
            return None
        values = np.concatenate([e.matrix.per_cycle(severity).reshape(-1) for e in active])
        counts = np.concatenate([e.matrix.counts.reshape(-1) * e.repeats for e in active])
        cells = np.flatnonzero(counts)
        cells = cells[np.argsort(-values[cells])]
        rank = int(np.searchsorted(np.cumsum(counts[cells]), (1 - 1e-9) / period))
        cell = int(cells[min(rank, cells.size - 1)])
        starts = np.cumsum([0, *(e.matrix.counts.size for e in active)])
        number = int(np.searchsorted(starts, cell, side="right")) - 1
        row, column = divmod(cell - int(starts[number]), active[number].matrix.alternating.size)
        return Peak(float(values[cell]), active[number], row, column)

    def rarer_peak(self, severity: Harm, usual: Peak | None, service: float) -> Peak | None:
        """The `expected_peak` of `service` years, if it is worse than the `usual` one."""
        if usual is None or not service:
            return None
        rare = self.expected_peak(severity, min(service, _LONGEST_SERVICE))
        return rare if rare and rare.value > usual.value else None

    def sum_of(self, harm: Harm) -> float:
        """`harm(mean, amplitude)` of all cycles of the year, each at its bin's worse edges."""
        return sum(self.sums_of(harm))

    def sums_of(self, harm: Harm) -> list[float]:
        """`sum_of` for each of the exposures."""
        return [exposure.sum_of(harm) for exposure in self.exposures]

    def at_centres(self) -> "Year":
        """With the cycles of every bin at its middle."""
        moved = (e._replace(matrix=e.matrix.at_centres()) for e in self.exposures)
        return replace(self, exposures=tuple(moved))


def _matched(
    weights: PerMatrix, state: StressState[Any] | None, what: str, kind: str
) -> list[float]:
    """One weight for each matrix of a state, or a message on how the two disagree."""
    entries = state.intervals if state else ()
    labels = [entry.label for entry in entries]
    default_rates = {e.label: e.per_year for e in entries if getattr(e, "per_year", None)}
    if default_rates and (isinstance(weights, dict) or not weights):
        weights = default_rates | (weights if isinstance(weights, dict) else {})
    if not isinstance(weights, dict):
        if len(weights) != len(labels):
            raise InputError(
                f"the operational parameters give {len(weights)} {what}, "
                f"but there are {len(labels)} {kind} matrices"
            )
        return list(weights)
    for label in labels:
        if label not in weights:
            raise InputError(f'the operational parameters lack the {what} of {kind} "{label}"')
    for label, weight in weights.items():
        if weight and label not in labels:
            raise InputError(
                f'the operational parameters give {what} for "{label}", '
                f"but there is no such {kind} matrix"
            )
    return [weights[label] for label in labels]


def matched_weights(
    operation: Operation, buffeting: BuffetingStresses | None, start_stop: StartStopStresses | None
) -> tuple[list[float], list[float]]:
    """The parked fractions, unless the wind decides them, and the events a year, by matrix."""
    fractions = []
    if operation.parked_by_wind and buffeting:
        buffeting.require_apart()
    if not operation.parked_by_wind:
        fractions = _matched(
            operation.parked_fractions, buffeting, "fractions of time", "buffeting"
        )
    return fractions, _matched(operation.events_per_year, start_stop, "events a year", "start/stop")


def _converter(
    units: Sequence[str], caveats: list[Caveat]
) -> tuple[str, Callable[[str, str], float]]:
    """The first unit that is given, and a function for the factor that takes others to it."""
    target = next(filter(None, units), "")

    def factor(unit: str, what: str) -> float:
        try:
            value = unit_factor(unit, target)
        except InputError as error:
            raise InputError(f"the unit of the {what} does not fit: {error}") from None
        if value != 1:
            text = f"The {what} were converted from {unit} to {target} (× {value:.6g})."
            caveats.append(Caveat.note(text))
        return value

    return target, factor


def _overridden_rates(events: Iterable[tuple[EventClass, float]]) -> Caveats:
    """A note for each class of events that happens at another rate than its own data give."""
    notes = []
    for event, rate in events:
        if event.per_year not in (None, rate):
            text = (
                f'"{event.label}" happens {rate:g} times a year, as the operational parameters '
                f"say, and not {event.per_year:g} times, as its own data do."
            )
            notes.append(Caveat.note(text, "events a year"))
    return tuple(notes)


def require_kind(name: str, given: object, kind: type) -> None:
    """The inputs of a life are easily given in the wrong order."""
    if not isinstance(given, kind):
        raise InputError(f"the {name} cannot be a {type(given).__name__}")


def annual_cycles(
    wind: Wind,
    operation: Operation,
    stress_unit: str,
    operational: OperationalStresses | None,
    buffeting: BuffetingStresses | None,
    start_stop: StartStopStresses | None,
) -> Year:
    """Weigh every matrix, with its stresses in `stress_unit`. Inputs that disagree are refused."""
    require_kind("wind", wind, Wind)
    require_kind("operation", operation, Operation)
    given = {"operational": operational, "buffeting": buffeting, "start/stop": start_stop}
    states: list[StressState[Any]] = [state for state in given.values() if state is not None]
    for name, state in given.items():
        if state is not None and getattr(state, "state", None) != name:
            raise InputError(f"the {name} stresses cannot be a {type(state).__name__}")
    if not any(state.intervals for state in states):
        raise InputError("there are no stress matrices")
    fractions, rates = matched_weights(operation, buffeting, start_stop)

    caveats = list(merged(*(state.all_caveats for state in states), operation.caveats))
    stress_unit, to_stress = _converter([stress_unit, *(s.unit for s in states)], caveats)
    factors = {s.state: to_stress(s.unit, f"{s.state} stresses") for s in states}
    wind_units = [operational.wind_unit if operational else "", wind.unit, operation.wind_unit]
    wind_unit, to_wind = _converter(wind_units, caveats)
    wind = wind.converted({"unit": to_wind(wind.unit, "speeds of the wind distribution")})
    speed = to_wind(operation.wind_unit, "cut-in and cut-out speeds")
    cut_in, cut_out = operation.cut_in * speed, operation.cut_out * speed
    caveats += wind.caveats_for(cut_in, cut_out)

    exposures, covered = [], 0.0
    for entry in sorted(operational.intervals if operational else (), key=lambda e: e.low):
        inside = wind.probability(max(entry.low, cut_in), min(entry.high, cut_out))
        outside = wind.probability(entry.low, min(entry.high, cut_in))
        outside += wind.probability(max(entry.low, cut_out), entry.high)
        covered += inside
        matrix = entry.matrix.scaled(factors["operational"])
        per_share = operation.availability * SECONDS_PER_YEAR / entry.duration
        exposures.append(
            Exposure(
                "operational",
                entry.label,
                matrix,
                inside * operation.availability,
                inside * per_share,
                outside * per_share,
                (entry.low, entry.high),
            )
        )
    running = (cut_in, cut_out)
    parked_spans = []
    if buffeting and operation.parked_by_wind:
        speed = to_wind(buffeting.wind_unit, "wind intervals of the buffeting stresses")
        parked_spans = [(e.low * speed, e.high * speed) for e in buffeting.intervals]
        fractions = [parked_share(wind, *s, running, operation.availability) for s in parked_spans]
    elif buffeting:
        # Typed fractions do not need the intervals, so their unit may be one that is not known.
        speed = known_factor(buffeting.wind_unit, wind_unit) or 1.0
        parked_spans = [(e.low * speed, e.high * speed) for e in buffeting.intervals]
    parked = list(zip(buffeting.intervals if buffeting else (), fractions, strict=True))
    for entry, fraction in parked:
        matrix = entry.matrix.scaled(factors["buffeting"])
        repeats = fraction * SECONDS_PER_YEAR / entry.duration
        exposures.append(Exposure("buffeting", entry.label, matrix, fraction, repeats))
    events = list(zip(start_stop.intervals if start_stop else (), rates, strict=True))
    for event, rate in events:
        matrix = event.matrix.scaled(factors["start/stop"])
        exposures.append(Exposure("start/stop", event.label, matrix, rate, rate / event.events))

    for timed in filter(None, (operational, buffeting)):
        for entry in timed.intervals:
            if entry.records:
                name = f'{timed.state} matrix "{entry.label}"'
                caveats += short_record_caveats(name, entry.duration)
    operating = wind.probability(cut_in, cut_out)
    booked = operating * operation.availability + sum(fractions)
    if booked > 1.001:
        text = f"Operating and parked time add up to {booked:.1%} of the year."
        caveats.append(Caveat.warning(text))
    if operating < 1e-3:
        text = "The wind is hardly ever between cut-in and cut-out. Check their units."
        caveats.append(Caveat.warning(text))
    gap = 1 - covered / operating if operating and operation.availability else 0.0
    caveats += _overridden_rates(events)
    served = [event.label for event, rate in events if event.whole_service and rate]
    if served and (covered or len(served) > 1):
        text = f'"{served[0]}" stands for all service, so other operating cycles count twice.'
        caveats.append(Caveat.warning(text))
    for (entry, fraction), span in zip(parked, parked_spans, strict=True):
        if not fraction:
            share = parked_share(wind, *span, running, operation.availability)
            caveats += unweighted_caveats(entry.label, share)
    if not served:
        caveats += parked_time_caveats(wind, parked_spans, running, operation.availability)
    uncovered = gap if gap > 1e-9 and not served else 0.0
    if uncovered:
        text = f"{percent(uncovered)} of the operating time has no stress data."
        caveats.insert(0, Caveat.bound(text, UNCOVERED))
    return Year(tuple(exposures), stress_unit, wind_unit, uncovered, merged(caveats))
