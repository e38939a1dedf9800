"""The probability that a part with a calculated life fails within its service."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from numpy.typing import ArrayLike

from life2_tui.analysis.studies import Study
from life2_tui.base.caveats import Caveats
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.text import digits
from life2_tui.base.values import FloatArray
from life2_tui.engine.statistics.reliability import (
    failure_probability,
    reliability_index,
    safety_factors,
)
from life2_tui.jobs.task import Control


class Uncertainty(NamedTuple):
    """The S-n slope, and the COVs of the load and of the cycles to failure."""

    slope: float
    load_cov: float
    material_cov: float


@dataclass(frozen=True, repr=False)
class FailureRisk:
    """The chance of failure over time, where `life` in years is the median."""

    life: float
    uncertainty: Uncertainty
    caveats: Caveats = ()

    def __post_init__(self) -> None:
        safety_factors(*self.uncertainty, beta=0)  # refuses a bad slope or COV at once

    def __repr__(self) -> str:
        years = at_most(self.years_at(0.01), self.caveats)
        return summary(
            self, f"1% fail within {years}, half within {digits(self.life)}", self.caveats
        )

    @property
    def deviation(self) -> float:
        """The standard deviation of the logarithm of the life."""
        return safety_factors(*self.uncertainty, beta=0).margin_deviation

    def probability(self, years: ArrayLike) -> FloatArray:
        """Of failure within each of `years`."""
        return failure_probability(years, self.life, *self.uncertainty)

    def years_at(self, probability: float) -> float:
        """The service within which the part fails with this `probability`."""
        return self.life * math.exp(-self.deviation * reliability_index(probability))


def effective_slope(study: Study, control: Control) -> float | None:
    """The m with which the life of `study` goes as load^−m, or None if it has no such slope.

    It holds the S-n curve's slope where the damage is done, and the effect of the mean stress.
    `control` can cancel it.
    """
    change = study.sensitivity(study.variables[0], control).change
    return -change if change and change < 0 else None
