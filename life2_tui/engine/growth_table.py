"""A fracture material as a table of the crack growth a cycle."""

from collections.abc import Mapping
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import model_validator

from life2_tui.base.errors import RowError
from life2_tui.base.units import times
from life2_tui.base.values import (
    Array,
    Columns,
    FloatArray,
    NonNegative,
    Numbers,
    Positive,
    extend_linearly,
    require_finite,
    require_pairs,
    require_rising,
    require_sign,
)
from life2_tui.engine.growth_laws import LOG_MAX_RATE, FractureMaterial, intensity_factor
from life2_tui.engine.log_table import (
    check_grid,
    far_beyond,
    interpolate_log,
    log_of,
    means_far_beyond,
)


class GrowthTable(FractureMaterial):
    """A crack-growth material as a table of da/dn.

    It is straight between its points in log-log, and its end segments are extended.

    Parameters
    ----------
    ranges : rising values of ΔK, in `unit` × √`length_unit`.
    rates : da/dn at each of them, in `rate_unit`. With `means` it has one row for each mean.
    means : rising mean stress intensities. The log of the rate is linear in the mean.
    threshold : the ΔK at or below which a crack does not grow.
    toughness : Kc. Without it no critical length is checked.
    whole_range : let a crack grow in compression too, as in a weld with residual stress.
    formula : the table stands for a formula, so it holds beyond its ends without a warning.
    unit, length_unit, rate_unit : as in `GrowthLaw`.
    caveats : any that its results are to repeat.

    Methods
    -------
    growth_rate, growth_rate_at_ratio, to_dict

    References
    ----------
    Sutherland, SAND89-1397, Eq. 49.
    """

    by_position = ("ranges", "rates")
    type: Literal["growth table"] = "growth table"
    ranges: Numbers
    rates: Array
    means: Numbers = ()
    threshold: NonNegative = 0.0
    toughness: Positive | None = None
    whole_range: bool = False
    formula: bool = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.means or self.rates.ndim != 1:
            check_grid(self.means, self.ranges, self.rates, "growth rate", rising=True)
            return self
        rates = require_finite(self.rates, "the rates").tolist()
        require_pairs(self.ranges, rates, "a crack-growth table")
        require_sign(self.ranges, "range of stress intensity", 0)
        require_rising(self.ranges, "ranges of stress intensity")
        require_sign(rates, "growth rate", 1)
        for row in np.flatnonzero(np.diff(rates) < 0):
            raise RowError(int(row) + 1, 1, "the growth rate cannot fall as the range rises")
        return self

    @property
    def critical_intensity(self) -> float | None:
        return self.toughness

    @property
    def data_text(self) -> str:
        means = f", means of {self.means[0]:.4g} to {self.means[-1]:.4g}" if self.means else ""
        return "" if self.formula else f"ΔK of {self.ranges[0]:.4g} to {self.ranges[-1]:.4g}{means}"

    def extrapolated_rate(self, mean: FloatArray, delta: FloatArray) -> FloatArray:
        far, rate = far_beyond(delta, self.ranges), self.growth_rate(mean, delta)
        if self.means:
            far = far | means_far_beyond(mean, self.means)
        return np.where(far, rate, 0.0)

    def _opens(self, peak: FloatArray) -> NDArray[np.bool_]:
        return (peak > 0) | self.whole_range

    def _rate(self, mean: FloatArray, delta: FloatArray, ratio: FloatArray) -> FloatArray:
        if self.means:
            logs = interpolate_log(mean, delta, self.means, self.ranges, self.rates)
        else:
            logs = extend_linearly(log_of(delta), np.log(self.ranges), np.log(self.rates))
        return np.where(delta > self.threshold, np.exp(np.minimum(logs, LOG_MAX_RATE)), 0.0)

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        intensity = intensity_factor(factors)
        return {
            "ranges": np.multiply(self.ranges, intensity),
            "means": np.multiply(self.means, intensity),
            "rates": self.rates * factors["rate_unit"],
            "threshold": self.threshold * intensity,
            "toughness": times(self.toughness, intensity),
        }

    def to_dict(self) -> Columns:
        """The columns `range` and `rate`, led by `mean` if it has means."""
        if not self.means:
            return {"range": self.ranges, "rate": self.rates}
        means, ranges = np.meshgrid(self.means, self.ranges, indexing="ij")
        return {"mean": means.ravel(), "range": ranges.ravel(), "rate": self.rates.ravel()}
