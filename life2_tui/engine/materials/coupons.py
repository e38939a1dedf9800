"""S-n curves fitted to coupon tests, with run-outs as censored lives."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import digits
from life2_tui.base.values import (
    FloatArray,
    as_floats,
    finite_vector,
    require_finite,
    require_numbers,
    require_positive,
)

FEWEST_FAILURES = 3
_NEWTON_STEPS = 50


@dataclass(frozen=True)
class CouponFit:
    """An S-n line fitted to coupon tests: log10 N = intercept − slope × log10 S.

    `fit_coupons` gives it.

    Attributes
    ----------
    intercept, slope : of the median line.
    scatter : the standard deviation of log10 N about it.
    failures, runouts : the number of tests of each kind.
    span : the shortest and the longest life that were fitted.
    centre, spread : the mean of the failures' log10 S, and the sum of their squared distances from
        it.

    Methods
    -------
    stress, tolerance_factor
    """

    intercept: float
    slope: float
    scatter: float
    failures: int
    runouts: int
    span: tuple[float, float]
    centre: float = 0.0
    spread: float = math.inf

    def __repr__(self) -> str:
        tests = f"{self.failures:,} failures and {self.runouts:,} run-outs"
        answer = f"slope {digits(self.slope)}, scatter {self.scatter:.2g}, from {tests}"
        return summary(self, answer)

    def _factors(self, survival: float, confidence: float, logs: FloatArray) -> FloatArray:
        from scipy.special import nctdtrit, ndtri

        if not (0 < survival < 1 and 0 < confidence < 1):
            raise InputError("the survival probability and the confidence lie between 0 and 1")
        h = np.sqrt(1 / self.failures + (logs - self.centre) ** 2 / self.spread)
        factors: FloatArray = h * nctdtrit(self.failures - 2, ndtri(survival) / h, confidence)
        return factors

    def tolerance_factor(
        self, survival: float, confidence: float, stress: float | None = None
    ) -> float:
        """The k by which a design curve lies k × `scatter` below the median.

        k = h·t, where t is the quantile of the non-central t distribution with n − 2 degrees of
        freedom and the non-centrality z/h, and h² = 1/n + (log S − `centre`)²/`spread`. n is the
        number of failures, which is approximate where there are run-outs.

        Parameters
        ----------
        survival : the share of parts that are to outlast the curve; z is its normal quantile.
        confidence : how sure that share is to be.
        stress : where k is wanted. By default in the middle of the tests, where it is least.
        """
        require_positive(stress=1.0 if stress is None else stress)
        place = self.centre if stress is None else math.log10(stress)
        return float(self._factors(survival, confidence, np.array(place)))

    def stress(
        self, cycles: ArrayLike, survival: float = 0.5, confidence: float = 0.5
    ) -> FloatArray:
        """The stress that a share of all parts bears for a number of cycles, in the tests' unit.

        With the defaults that is the median. A design curve bends down away from the tests, where
        the slope is less sure.

        Parameters
        ----------
        cycles : one number or many.
        survival : the share of parts that are to outlast them. The menus offer 0.95.
        confidence : how sure that share is to be. The menus offer 0.95.
        """
        lives = require_finite(as_floats(cycles, "the cycles"), "the cycles")
        require_positive(cycles=lives.min(initial=1))
        wanted = np.log10(lives)

        def excess(logs: FloatArray) -> FloatArray:
            shift = self.scatter * self._factors(survival, confidence, logs)
            return self.intercept - self.slope * logs - shift - wanted

        # The design curve is concave, so Newton's steps from the median never overshoot.
        logs = (self.intercept - wanted) / self.slope
        for _ in range(_NEWTON_STEPS):
            now = excess(logs)
            gradient = (excess(logs + 1e-4) - now) / 1e-4
            if np.any(gradient >= 0):
                break
            logs = logs - now / gradient
            if not np.any(np.abs(now) > 1e-7):
                return np.power(10.0, logs)
        raise InputError(
            f"the tests are too few or too scattered to promise {10 ** np.max(wanted):.2g} "
            f"cycles at any stress with {confidence:.0%} confidence"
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
    guess = [*start[:2], math.log(max(start[2], 1e-3))]
    best = minimize(misfit, guess, method="Nelder-Mead", options=options)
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
    """Fit an S-n line to fatigue tests at one stress ratio, by maximum likelihood.

    It fits log N on log S, since the stress is what a test sets. The other direction gives very
    different slopes. `analysis.fit_coupon_file` reads a file and fits all its stress ratios.

    Parameters
    ----------
    stress : that of each test, in any unit, and as a peak, an amplitude or a range.
    cycles : the cycles that each test reached.
    runout : for each test, whether it was stopped unbroken. Its life then counts as at least that
        long.
    low, high : the range of cycles to fit. Shorter tests are left out, and longer ones count as
        run-outs at `high`.

    Returns
    -------
    A `CouponFit`.

    Examples
    --------
    >>> fit = engine.fit_coupons([200, 200, 100, 100], [1e3, 4e3, 1024e3, 4096e3])
    >>> round(fit.slope, 3)
    10.0
    """
    require_numbers(low=low, high=high)
    loads, lives = finite_vector(stress, "the stresses"), finite_vector(cycles, "the cycles")
    censored = np.zeros(lives.size, dtype=np.bool_)
    if runout is not None:
        censored = finite_vector(runout, "runout") != 0
    if not loads.size == lives.size == censored.size:
        raise InputError("each test needs a stress, its cycles and whether it ran out")
    invalid = np.flatnonzero((loads <= 0) | (lives <= 0))
    if invalid.size:
        raise InputError(f"test {invalid[0] + 1} needs a stress and cycles above 0")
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
    failed = np.log10(loads[~censored])
    place = float(failed.mean()), float(failed.var() * failures)
    return CouponFit(
        centre - gradient * middle, -gradient, scatter, failures, int(censored.sum()), span, *place
    )
