"""S-n curves fitted to coupon tests, with run-outs as censored lives."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from life2_tui.engine.errors import InputError
from life2_tui.engine.values import FloatArray, as_floats, finite_vector

FEWEST_FAILURES = 3


@dataclass(frozen=True)
class CouponFit:
    """log10 N = `intercept` − `slope` × log10 S, with normal `scatter` in log10 N.

    `span` is the range of the lives that were fitted.
    """

    intercept: float
    slope: float
    scatter: float
    failures: int
    runouts: int
    span: tuple[float, float]

    def tolerance_factor(self, survival: float, confidence: float) -> float:
        """The one-sided normal tolerance factor, with the regression's n − 2 degrees of freedom.

        n is the number of failures, which is approximate where there are run-outs.
        """
        from scipy.special import nctdtrit, ndtri

        if not (0 < survival < 1 and 0 < confidence < 1):
            raise InputError("the survival probability and the confidence lie between 0 and 1")
        root = math.sqrt(self.failures)
        return float(nctdtrit(self.failures - 2, ndtri(survival) * root, confidence)) / root

    def stress(
        self, cycles: ArrayLike, survival: float = 0.5, confidence: float = 0.5
    ) -> FloatArray:
        """The stress at which that share of parts outlasts `cycles`, with that confidence."""
        shift = self.scatter * self.tolerance_factor(survival, confidence)
        return np.power(
            10.0, (self.intercept - shift - np.log10(as_floats(cycles, "cycles"))) / self.slope
        )


def _most_likely(
    x: FloatArray, y: FloatArray, censored: NDArray[np.bool_], floor: float, start: list[float]
) -> list[float]:
    from scipy.optimize import minimize
    from scipy.special import log_ndtr

    def misfit(parameters: FloatArray) -> float:
        centre = parameters[0] + parameters[1] * x
        scatter = math.exp(np.clip(parameters[2], -30, 30))
        z = (y - centre) / scatter
        likelihood = np.where(censored, log_ndtr(-z), -(z**2) / 2 - math.log(scatter))
        # Tests below the range were left out, so those that remain are known to lie above it.
        return -float((likelihood - log_ndtr((centre - floor) / scatter)).sum())

    options = {"xatol": 1e-8, "fatol": 1e-10, "maxiter": 5000, "maxfev": 5000}
    best = minimize(
        misfit, [*start[:2], math.log(max(start[2], 1e-3))], method="Nelder-Mead", options=options
    )
    if not best.success:
        raise InputError("the fit does not settle; widen the range of cycles or add failures")
    return [float(best.x[0]), float(best.x[1]), math.exp(best.x[2])]


def fit_coupons(
    stress: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    low: float = 0.0,
    high: float = math.inf,
) -> CouponFit:
    """Fit log N on log S by maximum likelihood. The other direction gives very different slopes.

    Tests of fewer than `low` cycles are left out, and those beyond `high` count as run-outs there.
    """
    loads, lives = finite_vector(stress, "the stresses"), finite_vector(cycles, "the cycles")
    censored = (
        np.zeros(lives.size, dtype=np.bool_)
        if runout is None
        else finite_vector(runout, "runout") != 0
    )
    if not loads.size == lives.size == censored.size:
        raise InputError("each test needs a stress, its cycles and whether it ran out")
    for index in np.flatnonzero((loads <= 0) | (lives <= 0)):
        raise InputError(f"test {index + 1} needs a stress and cycles above 0")
    kept = lives >= low
    loads = loads[kept]
    censored = (censored | (lives > high))[kept]
    lives = np.minimum(lives[kept], high)
    failures, levels = int((~censored).sum()), np.unique(loads[~censored]).size
    if failures < FEWEST_FAILURES or levels < 2:
        raise InputError(
            f"a fit needs {FEWEST_FAILURES} failures on 2 stress levels within the range of "
            f"cycles; there are {failures} on {levels}"
        )
    middle = float(np.log10(loads).mean())
    x, y = np.log10(loads) - middle, np.log10(lives)
    gradient, centre = map(float, np.polyfit(x[~censored], y[~censored], 1))
    scatter = float((y - centre - gradient * x)[~censored].std())
    if censored.any() or not kept.all():
        floor = -math.inf if kept.all() else math.log10(low)
        centre, gradient, scatter = _most_likely(x, y, censored, floor, [centre, gradient, scatter])
    if gradient > -0.1:
        raise InputError("the lives do not fall as the stress rises")
    # The most likely scatter is too small by the two degrees of freedom that the line takes.
    scatter *= math.sqrt(failures / (failures - 2))
    span = float(lives.min()), float(lives.max())
    return CouponFit(
        centre - gradient * middle, -gradient, scatter, failures, int(censored.sum()), span
    )
