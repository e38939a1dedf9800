"""Rules for the effect of a mean stress (SAND89-1397, Eq. 22 and Table I)."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.values import FloatArray, Positive

Compression = Literal["magnitude", "ignore", "printed"]
Basis = Literal["ultimate", "yield"]


class MeanRule(Frozen):
    """How a mean stress shortens the life on an `SNCurve`. `Goodman` and `Gerber` build one.

    A cycle does the damage of one at zero mean whose amplitude is amplitude / (1 − (mean /
    reference)^exponent). A mean at the reference stress fails the part in one cycle.

    Parameters
    ----------
    reference : the ultimate or the yield stress, in the unit of the curve.
    exponent : 1 for Goodman's rule, and 2 for Gerber's.
    basis : "ultimate" or "yield". Peak stresses are checked against an ultimate stress.
    compression : what a negative mean does. It counts by its "magnitude", or is to be "ignore"d, or
        enters with its sign as the equation is "printed", which lengthens the life.

    References
    ----------
    Sutherland, SAND89-1397, Eq. 22 and Table I.
    """

    by_position = ("reference", "exponent", "basis", "compression")
    reference: Positive
    exponent: Positive = 1.0
    basis: Basis = "ultimate"
    compression: Compression = "magnitude"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.compression == "printed" and self.exponent % 1:
            raise InputError(
                f"as printed, the rule is undefined for a compressive mean when the exponent "
                f"({self.exponent:g}) is not a whole number"
            )
        return self

    @property
    def name(self) -> str:
        if self.exponent == 1:
            return f"Goodman on {self.basis}"
        return "Gerber" if self.exponent == 2 else f"modified Gerber, exponent {self.exponent:g}"

    def remaining(self, mean: FloatArray) -> FloatArray:
        """The share of the zero-mean amplitude that this mean leaves; 0 or less if none."""
        if self.compression == "magnitude":
            mean = np.abs(mean)
        elif self.compression == "ignore":
            mean = np.maximum(mean, 0.0)
        with np.errstate(over="ignore"):
            return 1 - (mean / self.reference) ** self.exponent

    def effective_amplitude(self, mean: FloatArray, amplitude: FloatArray) -> FloatArray:
        """Zero-mean amplitude that does the same damage (Eq. 22).

        Infinite where the mean reaches the reference stress. All stresses share one unit.
        """
        remaining = self.remaining(mean)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(remaining > 0, amplitude / remaining, np.inf)


def Goodman(
    reference: float, basis: Basis = "ultimate", compression: Compression = "magnitude"
) -> MeanRule:
    """Goodman's rule: the allowed amplitude falls in a straight line as the mean stress rises.

    Parameters
    ----------
    reference : the mean stress at which no amplitude is allowed, in the unit of the curve.
    basis, compression : as in `MeanRule`.

    Returns
    -------
    A `MeanRule`, for the `mean_rule` of an `SNCurve`.

    References
    ----------
    Sutherland, SAND89-1397, Eq. 22.

    Examples
    --------
    A mean of half the reference doubles the effective amplitude.

    >>> curve = engine.SNCurve([10, 100], [1e9, 1e6], "amplitude", mean_rule=engine.Goodman(400))
    >>> round(curve.cycles_to_failure(mean=200, amplitude=50))
    1000000
    """
    return MeanRule(reference=reference, basis=basis, compression=compression)


def Gerber(
    reference: float, exponent: float = 2.0, compression: Compression = "magnitude"
) -> MeanRule:
    """Gerber's rule: the allowed amplitude falls along a parabola as the mean stress rises.

    Parameters
    ----------
    reference : the ultimate stress, in the unit of the curve.
    exponent : 2 for the parabola. Any other gives the modified rule.
    compression : as in `MeanRule`.

    Returns
    -------
    A `MeanRule`, for the `mean_rule` of an `SNCurve`.

    References
    ----------
    Sutherland, SAND89-1397, Eq. 22.
    """
    return MeanRule(reference=reference, exponent=exponent, compression=compression)
