"""What makes a crack's growth doubtful: compression that is ignored, and a table overstretched."""

from collections.abc import Callable, Sequence

import numpy as np

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.values import FloatArray
from life2_tui.engine.annual import Year
from life2_tui.engine.growth_laws import FractureMaterial
from life2_tui.engine.log_table import extrapolation_caveats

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
    found, actual = [], [yearly_growth(year, material.growth_rate, k) for k in intensities]
    pairs = list(zip(intensities, actual, strict=True))
    if any(yearly_growth(year, at_no_mean, k) > _MUCH_MORE * own for k, own in pairs):
        text = (
            "Much of the stress range is compressive, and this law ignores or discounts it. In a "
            "weld, residual stress makes the whole range count, as it does in the built-in "
            "steel-air and steel-marine."
        )
        found.append(Caveat.warning(text, "compression"))
    if material.data_text:
        shares = [
            yearly_growth(year, material.extrapolated_rate, k) / own for k, own in pairs if own
        ]
        found += extrapolation_caveats(sum(shares) / len(pairs), "growth", material.data_text)
    return tuple(found)
