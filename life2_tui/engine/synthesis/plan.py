"""What a synthesis is to do, where it stands, and its result."""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from life2_tui.base.caveats import Caveats, warning_texts
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.summaries import summary
from life2_tui.base.text import digits
from life2_tui.base.values import Columns, Measure, NonNegative, Numbers, Positive
from life2_tui.engine.counting.cycles import Cycles, FineRanges
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.counting.rainflow import bare_rainflow
from life2_tui.engine.counting.series_checks import threshold_caveats
from life2_tui.engine.synthesis.records import GROUP, RecordMaker, Signal, Statistics
from life2_tui.engine.synthesis.stability import Batches, Stability

MAX_RECORDS = 100_000_000
MAX_SLOPE = 40.0


class SynthesisPlan(Frozen):
    """A signal, how much of it to make, and how to count it.

    With a `tolerance` the run ends once the damage at `slope` is known within that share of it,
    and `records` is only its limit.
    """

    signal: Signal
    records: Annotated[int, Field(ge=1, le=MAX_RECORDS)]
    threshold: NonNegative = 0.0
    mean_step: Positive
    alternating_step: Positive
    measure: Measure = "range"
    slope: Annotated[float, Field(gt=0, le=MAX_SLOPE)] = 10.0
    tolerance: Annotated[float, Field(gt=0, lt=1)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_records(self.records, self.signal.rms_steps)
        return self

    @property
    def round(self) -> int:
        """The fewest records that are whole groups and whole passes through the RMS steps."""
        return math.lcm(GROUP, self.signal.rms_steps)

    @property
    def fingerprint(self) -> str:
        """The same for two plans only if they give the same result."""
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()

    def binned(self, cycles: Cycles) -> CycleMatrix:
        return CycleMatrix.from_cycles(cycles, self.mean_step, self.alternating_step, self.measure)


def check_records(records: int, steps: int) -> None:
    if records % steps:
        below = records - records % steps
        nearest = f"{below} or {below + steps}" if below else f"{steps}"
        raise InputError(
            f"{records} records are not a multiple of the {steps} steps; try {nearest}"
        )


class SynthesisState(Frozen):
    """Where a run stands at the end of a group: all that is needed to go on from there."""

    fingerprint: str
    records: int = 0
    closed: CycleMatrix
    ranges: FineRanges = FineRanges()
    residue: Numbers = ()
    batches: Batches


@dataclass(frozen=True)
class Synthesis:
    """The cycles of a synthesized series. `synthesize` gives it.

    The cycles that are still open at its end count as half cycles.

    Attributes
    ----------
    matrix : the cycles, as a `CycleMatrix` for a `WindInterval`.
    duration, records : the seconds of the series, and its number of records.
    statistics : the `minimum`, `maximum`, `mean` and `standard_deviation` of its last ten records.
    stability : the `equivalent_range` at 1 Hz, with its 95% confidence limits `low` and `high`. Its
        `uncertainty` is that of the damage, as a share of it.
    state : what `synthesize` needs to go on from here.
    caveats, warnings : such as of coarse sampling. The matrix carries them into every life.

    Methods
    -------
    equivalent_range, to_dict
    """

    plan: SynthesisPlan
    state: SynthesisState

    def __repr__(self) -> str:
        slope = self.plan.slope
        size = digits(self.equivalent_range(slope, self.duration or 1.0))
        answer = f"equivalent range {size} at 1 Hz and slope {slope:g}"
        return summary(self, f"{answer}, from {self.records:,} records", self.caveats)

    @property
    def records(self) -> int:
        return self.state.records

    @property
    def duration(self) -> float:
        """Seconds of synthesized time (Eq. 1.7)."""
        return self.records / self.plan.signal.frequency_step

    @cached_property
    def _halves(self) -> Cycles:
        return bare_rainflow(self.state.residue, self.plan.threshold)

    @cached_property
    def matrix(self) -> CycleMatrix:
        matrix = self.state.closed + self.plan.binned(self._halves)
        largest = float(matrix.as_measure("range").alternating.upper.max(initial=0.0))
        dropped = threshold_caveats(self.plan.threshold, largest)
        return matrix.with_caveats(self.plan.signal.caveats, dropped)

    @cached_property
    def statistics(self) -> Statistics:
        """Of the last ten records."""
        return RecordMaker(self.plan.signal).statistics(self.records)

    @property
    def caveats(self) -> Caveats:
        """Its matrix carries them into every life."""
        return self.matrix.caveats

    @property
    def warnings(self) -> tuple[str, ...]:
        return warning_texts(self.caveats)

    def equivalent_range(self, slope: float, count: float) -> float:
        """The damage-equivalent range. It is within 0.1% of that of the unbinned cycles.

        Parameters
        ----------
        slope : the exponent m of the S-n curve.
        count : the number of equivalent cycles. `duration` gives the range at 1 Hz.
        """
        return (self.state.ranges + FineRanges.of(self._halves)).equivalent_range(slope, count)

    @property
    def stability(self) -> Stability:
        value = self.equivalent_range(self.plan.slope, self.duration)
        return Stability.around(value, self.duration, self.plan.slope, self.state.batches.moments)

    @property
    def convergence(self) -> list[Stability]:
        """The stability at growing times, and last as it is now."""
        batches, points = self.state.batches, []
        for moments in batches.history:
            duration = moments.rounds * self.plan.round / self.plan.signal.frequency_step
            damage_rate = max(moments.mean * moments.batches, 0.0) / duration
            value = batches.scale * damage_rate ** (1 / batches.slope)
            if duration < self.duration:
                points.append(Stability.around(value, duration, batches.slope, moments))
        return [*points, self.stability]

    def to_dict(self) -> Columns:
        """The columns of its `matrix`."""
        return self.matrix.to_dict()
