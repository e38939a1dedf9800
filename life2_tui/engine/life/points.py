"""The points of a part: their stresses from load channels, and the damage of each in a record."""

import math
from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np
from pydantic import SerializeAsAny, model_validator

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.values import (
    Array,
    FloatArray,
    Numbers,
    Positive,
    extend_linearly,
    require_pairs,
    require_rising,
)
from life2_tui.engine.counting.rainflow import ResidueRule
from life2_tui.engine.counting.rows import RowCycles, count_rows
from life2_tui.engine.counting.series_checks import is_settled, settled_range, start_up_caveats
from life2_tui.engine.materials.sn import FatigueMaterial

_BLOCK = 262_144  # samples of all the points that are counted together


class TubeSection(NamedTuple):
    """A circular tube by its outer `diameter` and its `wall`, both in metres."""

    diameter: float
    wall: float

    @property
    def area(self) -> float:
        return math.pi * self.wall * (self.diameter - self.wall)

    @property
    def modulus(self) -> float:
        """The elastic section modulus W at the outer surface."""
        inner = self.diameter - 2 * self.wall
        return math.pi * (self.diameter**4 - inner**4) / (32 * self.diameter)

    def factors(self, degrees: FloatArray) -> FloatArray:
        """σ = Fz/A + (Mx·sin θ − My·cos θ)/W in Pa: a row of factors on Mx, My and Fz an angle."""
        angles = np.radians(degrees)
        bending = np.column_stack([np.sin(angles), -np.cos(angles)]).round(15) / self.modulus
        return np.column_stack([bending, np.full(angles.size, 1 / self.area)])


class Transfer(Frozen):
    """`stresses` at rising `loads`: linear between them, with the end segments extended."""

    loads: Numbers
    stresses: Numbers

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_pairs(self.loads, self.stresses, "a transfer curve")
        require_rising(self.loads, "loads")
        return self

    def caveats(self, name: str, low: float, high: float) -> Caveats:
        """A warning if the loads of the part `name`, from `low` to `high`, leave the table."""
        first, last = self.loads[0], self.loads[-1]
        slack = 1e-6 * (last - first)
        if first - slack <= low and high <= last + slack:
            return ()
        text = (
            f"The transfer curve of {name} spans {first:g} to {last:g} but is used from {low:.4g} "
            f"to {high:.4g}. Its end segments are extended."
        )
        return (Caveat.warning(text, "transfer curve"),)


class PointSums(NamedTuple):
    """What is kept of one record, with an entry for each point. Stresses are nominal.

    `extrapolated` is the damage that lies far outside the material's data, and `spent` the number
    of cycles whose mean alone fails the material.
    """

    damage: FloatArray
    extrapolated: FloatArray
    spent: FloatArray
    minimum: FloatArray
    maximum: FloatArray


class PointSet(Frozen):
    """All that decides the damage of a part in a record.

    The nominal stress of point i is Σ `factors[i, j]` × `channels[j]` + `offsets[i]`, mapped
    through `transfer` if there is one. `factor` then multiplies the mean and the range of each
    cycle.
    """

    name: str
    channels: tuple[str, ...]
    factors: Array
    offsets: Array
    transfer: Transfer | None = None
    factor: Positive = 1.0
    material: SerializeAsAny[FatigueMaterial]

    def only(self, point: int) -> Self:
        return self.replace(factors=self.factors[[point]], offsets=self.offsets[[point]])

    def stresses(self, values: FloatArray, points: slice) -> tuple[FloatArray, Caveats]:
        """A row for each of `points`, from `values` with a row for each of its channels."""
        # A matrix product would start threads that fight those of other workers for the cores.
        rows = np.einsum("pc,cs->ps", self.factors[points], values)
        if self.offsets.any():
            rows += self.offsets[points, None]
        if self.transfer is None:
            return rows, ()
        caveats = self.transfer.caveats(self.name, float(rows.min()), float(rows.max()))
        return extend_linearly(rows, self.transfer.loads, self.transfer.stresses), caveats

    def blocks(self, samples: int) -> Iterator[slice]:
        """Its points in groups small enough for the processor's cache."""
        step = max(_BLOCK // samples, 1)
        return (slice(start, start + step) for start in range(0, self.offsets.size, step))

    def sums(self, rows: FloatArray, cycles: RowCycles) -> PointSums:
        """Miner's sum over the unbinned `cycles` of the stresses `rows`."""
        mean, amplitude = cycles.mean * self.factor, cycles.range * (self.factor / 2)
        damage = cycles.sums(self.material.counted_damage(mean, amplitude))
        extrapolated = spent = np.zeros(cycles.rows)
        if self.material.data_text:
            extrapolated = cycles.sums(self.material.extrapolated_damage(mean, amplitude))
        if (failing := self.material.fails_at_mean(mean)).any():
            spent = cycles.sums(failing.astype(np.float64))
        return PointSums(damage, extrapolated, spent, rows.min(axis=1), rows.max(axis=1))

    def _slope_at(self, mean: float, size: float) -> float:
        """The exponent of the material at one cycle, to one decimal."""
        amplitudes = np.array([0.99, 1.0]) * size * self.factor / 2
        lower, upper = self.material.cycles_to_failure(mean * self.factor, amplitudes).tolist()
        return round(math.log(lower / upper, 1 / 0.99), 1) if lower < math.inf else 0.0

    def start_up(self, stress: FloatArray, duration: float, cycles: RowCycles, row: int) -> Caveats:
        """`start_up_caveats` of one point, whose `stress` is that `row` of `cycles`."""
        settled, largest = settled_range(stress, duration), float(np.ptp(stress))
        if is_settled(settled, largest):
            return ()
        slope = self._slope_at(float(stress.mean()), largest)
        return start_up_caveats(self.name, cycles.of(row), settled, slope) if slope > 0 else ()


class PartCount(NamedTuple):
    """`start_up` has the doubts of the point with the most damage in this record."""

    sums: PointSums
    caveats: Caveats
    start_up: Caveats
    residues: list[FloatArray]


def count_part(
    part: PointSet,
    values: FloatArray,
    duration: float,
    threshold: float,
    residue: ResidueRule,
    keep_residues: bool,
) -> PartCount:
    """Combine the channels at each point, count, and sum the damage.

    Parameters
    ----------
    part : the points and the material.
    values : a row of samples for each of the part's channels.
    duration : of the record, in seconds; 0 if it is not known.
    threshold, residue : as in `rainflow`. The threshold is a nominal stress range.
    keep_residues : also give the open reversals of each point.
    """
    pieces: list[PointSums] = []
    residues: list[FloatArray] = []
    worst, outside, start_up = -1.0, Caveats(), Caveats()
    for points in part.blocks(values.shape[1]):
        rows, said = part.stresses(values, points)
        cycles, _, _, rests = count_rows(rows, threshold, residue, keep_residues)
        residues += rests
        pieces.append(part.sums(rows, cycles))
        outside = outside or said
        row = int(pieces[-1].damage.argmax())
        if pieces[-1].damage[row] > worst:
            worst, start_up = (
                pieces[-1].damage[row],
                part.start_up(rows[row], duration, cycles, row),
            )
    sums = PointSums(*np.concatenate(pieces, axis=1))
    if not np.isfinite(sums).all():
        raise InputError(f"the stresses of {part.name} are too large to calculate with")
    return PartCount(sums, outside, start_up, residues)
