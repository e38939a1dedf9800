"""Service life by Miner's rule (SAND89-1397, Eqs. 3 and 35 to 39)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import (
    Caveat,
    Caveats,
    CaveatTexts,
    Verdict,
    merged,
    verdict,
    with_sentences,
)
from life2_tui.base.summaries import as_columns, at_most, summary
from life2_tui.base.text import digits
from life2_tui.base.values import Columns, FloatArray, require_positive
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.counting.matrix import bin_numbers, suggested_step
from life2_tui.engine.life.annual import Exposure, Year, annual_cycles, require_kind, service_text
from life2_tui.engine.life.operation import Operation
from life2_tui.engine.life.stresses import BuffetingStresses, OperationalStresses, StartStopStresses
from life2_tui.engine.materials.log_table import extrapolation_caveats
from life2_tui.engine.materials.sn import FatigueMaterial


class DamageSource(NamedTuple):
    """The damage a year from one matrix.

    `outside` is what its wind beyond cut-in and cut-out would add; it is not part of the life.
    `by_level` splits `damage` over the matrix's alternating levels.
    """

    exposure: Exposure
    damage: float
    damage_at_centres: float
    outside: float
    by_level: FloatArray

    def __repr__(self) -> str:
        place = f"{self.exposure.state} {self.exposure.label}"
        return summary(self, f"{digits(self.damage)} a year from {place}")


class DesignCheck(NamedTuple):
    """The Miner sum over a design life. `margin` is allowed / damage − 1, 0 or more to pass."""

    damage: float
    allowed: float
    margin: float


def _years(damage: float) -> float:
    return 1 / damage if damage else math.inf


@dataclass(frozen=True, eq=False, init=False)
class FatigueLife(CaveatTexts):
    """A service life, and where its damage comes from. `fatigue_life` gives it.

    Attributes
    ----------
    years : the life, with the cycles of every bin at its more harmful edges. It is infinite if
        nothing does damage.
    years_at_centres : the life with them at the middle of their bins. The difference is what the
        binning costs.
    damage_per_year : Miner's sum of an average year, which is 1 / `years`.
    uncovered : the share of the operating time that has no stress data. Above 0, the life is an
        upper bound.
    caveats : its own and those of all its inputs.
    warnings, notes : the sentences of those caveats. The bounds for `uncovered` time and for
        `incomplete` stresses, and the note on parked time in calm wind, are in `caveats` alone.
    wind, material, operation : its inputs.

    Methods
    -------
    verdict, design_check, damage_by_state, damage_by_amplitude, to_dict
    """

    wind: Wind
    material: FatigueMaterial
    operation: Operation
    year: Year
    sources: tuple[DamageSource, ...]
    caveats: Caveats

    def __init__(
        self,
        wind: Wind,
        material: FatigueMaterial,
        operation: Operation,
        year: Year,
        sources: tuple[DamageSource, ...],
        warnings: Iterable[str] = (),
        caveats: Iterable[Caveat] = (),
    ) -> None:
        vars(self).update(
            wind=wind, material=material, operation=operation, year=year, sources=sources
        )
        vars(self).update(caveats=with_sentences(merged(year.caveats, caveats), warnings))

    def __repr__(self) -> str:
        return summary(self, at_most(self.years, self.caveats), self.caveats)

    @property
    def damage_per_year(self) -> float:
        return sum(source.damage for source in self.sources)

    @property
    def years(self) -> float:
        """With every bin charged at its most harmful edges. Infinite if nothing does damage."""
        return _years(self.damage_per_year)

    @property
    def years_at_centres(self) -> float:
        return _years(sum(source.damage_at_centres for source in self.sources))

    @property
    def uncovered(self) -> float:
        """The share of operating time with no matrix. Above 0, the life is an upper bound."""
        return self.year.uncovered

    def damage_by_state(self) -> dict[str, float]:
        """The damage of a year under "operational", "buffeting" and "start/stop"."""
        totals: dict[str, float] = {}
        for source in self.sources:
            totals[source.exposure.state] = totals.get(source.exposure.state, 0.0) + source.damage
        return totals

    def damage_by_amplitude(self, step: float | None = None) -> tuple[FloatArray, FloatArray]:
        """The edges of bins of nominal amplitude, and the damage of a year in each bin.

        The last bin also holds the tail beyond it, which is at most a millionth of the damage.

        Parameters
        ----------
        step : the width of the bins, in the material's unit. By default a round one.
        """
        axes = (s.exposure.matrix.as_measure("amplitude").alternating for s in self.sources)
        levels = np.concatenate([axis.upper for axis in axes])
        damage = np.concatenate([source.by_level for source in self.sources])
        if not damage.any():
            return np.zeros(1), np.empty(0)
        order = np.argsort(levels)
        last = np.searchsorted(np.cumsum(damage[order]), (1 - 1e-6) * damage.sum())
        top = float(levels[order[last]])
        step = suggested_step(top, bins=12) if step is None else step
        require_positive(step=step)
        totals = np.bincount(np.maximum(bin_numbers(np.minimum(levels, top), step), 0), damage)
        return np.arange(totals.size + 1.0) * step, totals.astype(np.float64)

    def design_check(self, design_life: float, allowed: float = 1.0) -> DesignCheck:
        """The `damage` in a design life, that which is `allowed`, and the `margin` between them.

        The margin is allowed / damage − 1. It takes no account of missing damage, so ask `verdict`
        whether the part lasts.

        Parameters
        ----------
        design_life : the years of service.
        allowed : the Miner sum that may be reached in that time.
        """
        require_positive(design_life=design_life, allowed=allowed)
        damage = self.damage_per_year * design_life
        return DesignCheck(damage, allowed, allowed * _years(damage) - 1)

    def verdict(self, design_life: float, allowed: float = 1.0) -> Verdict:
        """Whether the part lasts: "passes", "fails" or "undecided".

        A life with a bound among its caveats lacks damage, so it can fail but never pass.

        Parameters
        ----------
        design_life : the years of service.
        allowed : the Miner sum that may be reached in that time.
        """
        return verdict(self.design_check(design_life, allowed).damage, allowed, self.caveats)

    def to_dict(self) -> Columns:
        """A row for each matrix: `state`, `label`, `weight`, `damage` and `damage_at_centres`.

        The weight is its share of the year, or its events a year. The damage is that of a year.
        """
        rows = [
            {
                "state": source.exposure.state,
                "label": source.exposure.label,
                "weight": source.exposure.weight,
                "damage": source.damage,
                "damage_at_centres": source.damage_at_centres,
            }
            for source in self.sources
        ]
        return as_columns(rows)


def _peak_caveats(
    year: Year, material: FatigueMaterial, operation: Operation, period: float, service: float
) -> Caveats:
    """Of a peak above the ultimate stress, once in `period` or else in `service` years."""
    tensile, compressive = material.strengths
    factor, mean_factor = operation.fatigue_factors

    def utilisation(mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        mean, amplitude = mean * mean_factor, amplitude * factor
        return np.maximum((mean + amplitude) / tensile, (amplitude - mean) / compressive)

    def excess(mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        return np.maximum(utilisation(mean, amplitude) - 1, 0.0)

    if tensile == math.inf or not year.sum_of(excess):  # that spares ranking every cell
        return ()
    what = "the peak stress"
    peak = year.expected_peak(utilisation, period)
    if peak is not None and peak.value <= 1:
        what = f"a rarer peak, expected within {service_text(service)},"
        peak = year.rarer_peak(utilisation, peak, service)
    if peak is None or peak.value <= 1:
        return ()
    text = (
        f"With its factors {what} is {peak.value:.3g} times the ultimate stress in "
        f"{peak.exposure.cell(peak.row, peak.column)}."
    )
    return (Caveat.warning(text, "peak above strength"),)


def fatigue_life(
    wind: Wind,
    material: FatigueMaterial,
    operation: Operation,
    operational: OperationalStresses | None = None,
    buffeting: BuffetingStresses | None = None,
    start_stop: StartStopStresses | None = None,
    *,
    peak_period: float = 1.0,
    design_life: float | None = None,
) -> FatigueLife:
    """The years until a part fails by fatigue, by Miner's rule over one average year.

    Ranges and amplitudes, and known units, are converted where the inputs differ. It takes the
    stresses as they are. Unlike the menus it does not look at the other side of a part in bending;
    `analysis.LifeInputs` does.

    Parameters
    ----------
    wind : a `Weibull` or a `WindTable`.
    material : an `SNCurve`, an `SNTable`, a `ConstantLifeDiagram` or a `ShiftedGoodman`.
    operation : an `Operation`, with the stress factors.
    operational, buffeting, start_stop : the three stress states, of which at least one is needed.
    peak_period : in years. There is a warning if the peak that is expected once in this time
        exceeds the ultimate stress.
    design_life : in years. There is also a warning of a rarer such peak that is expected within it;
        by default within the life itself.

    Returns
    -------
    A `FatigueLife`.

    References
    ----------
    Sutherland, SAND89-1397, Eqs. 3 and 32 to 39.

    Examples
    --------
    Ten thousand starts a year, each with one cycle of which the material bears a million:

    >>> cycle = engine.CycleMatrix.from_table([0], [100], [[1]], "range")
    >>> starts = engine.StartStopStresses([engine.EventClass("start", 1, cycle)])
    >>> curve = engine.SNCurve.from_slope(3, 100, 1e6, "range")
    >>> operation = engine.Operation(3, 25, events_per_year=[10_000])
    >>> life = engine.fatigue_life(engine.Rayleigh(7), curve, operation, start_stop=starts)
    >>> life
    <FatigueLife: at most 100 years; 1 bound in its caveats>
    >>> print(life.caveats[0])
    100.0% of the operating time has no stress data.
    """
    require_kind("S-n material", material, FatigueMaterial)
    year = annual_cycles(wind, operation, material.unit, operational, buffeting, start_stop)
    factor, mean_factor = operation.fatigue_factors

    def damage(mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        return 1 / material.cycles_to_failure(mean * mean_factor, amplitude * factor)

    def spent(mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        return (material.fails_at_mean(mean * mean_factor) & (amplitude > 0)).astype(np.float64)

    def extrapolated(mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        return material.extrapolated_damage(mean * mean_factor, amplitude * factor)

    sources, spent_cells = [], []
    for exposure in year.exposures:
        matrix = exposure.matrix
        by_level = (matrix.counts * matrix.per_cycle(damage)).sum(axis=0)
        at_centres = float((matrix.counts * matrix.per_cycle(damage, at_centres=True)).sum())
        once, repeats = float(by_level.sum()), exposure.repeats
        outside = once * exposure.repeats_outside
        sources.append(
            DamageSource(
                exposure, once * repeats, at_centres * repeats, outside, by_level * repeats
            )
        )
        if repeats:
            failing = matrix.counts * matrix.per_cycle(spent)
            if failing.any():
                spent_cells.append(exposure.cell(*map(int, np.argwhere(failing)[0])))

    total = sum(source.damage for source in sources)
    caveats = list(material.all_caveats)
    if spent_cells:
        others = f", and in {len(spent_cells) - 1} more matrices" if len(spent_cells) > 1 else ""
        text = (
            "With its factors the mean stress reaches the material's strength, so that one cycle "
            f"fails the part, in {spent_cells[0]}{others}."
        )
        caveats.append(Caveat.warning(text, "mean above strength"))
    service = design_life or _years(total)
    caveats += _peak_caveats(year, material, operation, peak_period, service)
    if total and material.data_text:
        share = min(year.sum_of(extrapolated) / total, 1.0)
        caveats += extrapolation_caveats(share, "damage", material.data_text)
    return FatigueLife(wind, material, operation, year, tuple(sources), caveats=caveats)
