"""Distributions of load amplitudes from their moments (Veers and Winterstein, "Application of
measured loads to wind turbine fatigue and reliability analysis", 1997)."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray, as_floats, require_positive
from life2_tui.engine.counting.cycles import equivalent_range

COV_LIMITS = (0.02, 10.0)
_RAYLEIGH_COV = math.sqrt(4 / math.pi - 1)
_MOST_CURVATURE = 1e6  # ε × the parent's mean; beyond it the distribution no longer changes

# A Weibull variable is a power of an exponential one, E. Over ln E the trapezoid rule converges
# faster than any power of its step.
_LOG_E = np.arange(-34.0, 6.5, 0.08)
_WEIGHTS = 0.08 * np.exp(_LOG_E - np.exp(_LOG_E))


class Moments(NamedTuple):
    """The mean, the coefficient of variation and the skewness (Eqs. 1 to 3)."""

    mean: float
    cov: float
    skewness: float


def weighted_moments(values: FloatArray, weights: FloatArray) -> tuple[float, float, float]:
    """The mean, the standard deviation and the skewness."""
    total = weights.sum()
    mean = (weights * values).sum() / total
    deviation = math.sqrt((weights * (values - mean) ** 2).sum() / total)
    third = (weights * (values - mean) ** 3).sum() / total
    return float(mean), deviation, float(third / deviation**3) if deviation else 0.0


def weibull_shape(cov: float) -> float:
    from scipy.optimize import brentq

    if not COV_LIMITS[0] <= cov <= COV_LIMITS[1]:
        raise InputError("the COV must be from {:g} to {:g}, not {:g}".format(*COV_LIMITS, cov))
    target = math.log1p(cov**2)
    return float(
        brentq(lambda k: math.lgamma(1 + 2 / k) - 2 * math.lgamma(1 + 1 / k) - target, 0.1, 100)
    )


def _distorted(w: FloatArray, epsilon: float, heavier: bool) -> FloatArray:
    """W + εW², or the Y for which W = Y + εY²."""
    return w + epsilon * w**2 if heavier else 2 * w / (1 + np.sqrt(1 + 4 * epsilon * w))


def _probabilities(values: ArrayLike) -> FloatArray:
    array = as_floats(values, "a probability")
    if not np.all((array >= 0) & (array <= 1)):
        raise InputError("a probability lies between 0 and 1")
    return array


@dataclass(frozen=True)
class QuadraticWeibull:
    """A distribution of load amplitudes that matches their mean, scatter and skewness.

    Build one with `from_moments`. It is a Weibull variable W, bent by a small quadratic term: X =
    offset + gain × Y.

    Attributes
    ----------
    shape, scale : of W.
    epsilon, heavier : with a heavier tail than W's, Y = W + ε·W². Otherwise W = Y + ε·Y².
    gain, offset : they restore the mean and the scatter.
    matched : False if the skewness was out of reach, and the nearest was taken.

    Methods
    -------
    from_moments, weibull, exceedance, density, quantile, exceeded, equivalent_amplitude

    References
    ----------
    Veers and Winterstein (1997). The paper does not print the two branches, so they are inferred.

    Examples
    --------
    >>> amplitudes = engine.QuadraticWeibull.from_moments(0.254, 1.125, 1.822)
    >>> round(float(amplitudes.exceeded(1e-4)), 4)
    2.3316
    """

    shape: float
    scale: float
    epsilon: float = 0.0
    heavier: bool = True
    gain: float = 1.0
    offset: float = 0.0
    matched: bool = True

    @classmethod
    def weibull(cls, mean: float, cov: float) -> Self:
        """The ordinary Weibull distribution, which matches two moments.

        Parameters
        ----------
        mean, cov : as in `from_moments`.
        """
        require_positive(mean=mean)
        shape = weibull_shape(cov)
        return cls(shape, mean / math.gamma(1 + 1 / shape))

    @classmethod
    def from_moments(cls, mean: float, cov: float, skewness: float, nearest: bool = False) -> Self:
        """The distribution with three given moments.

        Parameters
        ----------
        mean : of the amplitudes, in the unit of the load.
        cov : their standard deviation over their mean, from 0.02 to 10.
        skewness : their third moment about the mean, over the cube of their standard deviation.
        nearest : if that skewness is out of reach, take the nearest in place of an error.
        """
        from scipy.optimize import brentq

        parent = cls.weibull(mean, cov)
        if not math.isfinite(skewness):
            raise InputError(f"the skewness must be a finite number, not {skewness}")
        w = parent._parent(_LOG_E) / mean

        def skew(log_curvature: float, heavier: bool) -> float:
            return weighted_moments(_distorted(w, math.expm1(log_curvature), heavier), _WEIGHTS)[2]

        heavier, most = skewness > skew(0.0, True), math.log1p(_MOST_CURVATURE)
        limit = skew(most, heavier)
        matched = skewness <= limit if heavier else skewness >= limit
        if not matched and not nearest:
            raise InputError(
                f"with a COV of {cov:g} a quadratic Weibull has a skewness from "
                f"{skew(most, False):.4g} to {skew(most, True):.4g}, not {skewness:g}"
            )
        curvature = math.expm1(
            brentq(lambda c: skew(c, heavier) - skewness, 0, most, xtol=1e-14) if matched else most
        )
        centre, deviation, _ = weighted_moments(_distorted(w, curvature, heavier), _WEIGHTS)
        gain = cov / deviation
        offset = mean * (1 - gain * centre)
        return cls(parent.shape, parent.scale, curvature / mean, heavier, gain, offset, matched)

    def _parent(self, log_exponential: FloatArray) -> FloatArray:
        return self.scale * np.exp(log_exponential / self.shape)

    def _value(self, log_exponential: FloatArray) -> FloatArray:
        y = _distorted(self._parent(log_exponential), self.epsilon, self.heavier)
        return self.offset + self.gain * y

    def exceedance(self, x: ArrayLike) -> FloatArray:
        """The probability that a cycle has a larger amplitude.

        Parameters
        ----------
        x : one amplitude or many.
        """
        y = np.clip((as_floats(x, "an amplitude") - self.offset) / self.gain, 0.0, 1e100)
        with np.errstate(over="ignore"):
            w = _distorted(y, self.epsilon, not self.heavier)
            return np.exp(-((w / self.scale) ** self.shape))[()]

    def density(self, x: ArrayLike) -> FloatArray:
        """The probability for each unit of amplitude.

        Parameters
        ----------
        x : one amplitude or many.
        """
        y = np.clip((as_floats(x, "an amplitude") - self.offset) / self.gain, 0.0, 1e100)
        w = _distorted(y, self.epsilon, not self.heavier)
        stretch = 1 / (1 + 2 * self.epsilon * w) if self.heavier else 1 + 2 * self.epsilon * y
        with np.errstate(all="ignore"):
            hazard = self.shape / self.scale * (w / self.scale) ** (self.shape - 1)
            density = hazard * stretch / self.gain * self.exceedance(x)
        return np.where((y == 0) | (self.exceedance(x) == 0), 0.0, density)[()]

    def quantile(self, p: ArrayLike) -> FloatArray:
        """The amplitude that is not exceeded with a probability.

        Parameters
        ----------
        p : one probability or many, from 0 to 1.
        """
        with np.errstate(divide="ignore"):
            return self._value(np.log(np.minimum(-np.log1p(-_probabilities(p)), 1e3)))[()]

    def exceeded(self, probability: ArrayLike) -> FloatArray:
        """The amplitude that is exceeded with a probability, however small that is.

        Parameters
        ----------
        probability : one or many, from 0 to 1.
        """
        with np.errstate(divide="ignore"):
            return self._value(np.log(np.minimum(-np.log(_probabilities(probability)), 1e3)))[()]

    def equivalent_amplitude(self, slope: float) -> float:
        """The amplitude that does the damage of an average cycle: E[X^m]^(1/m).

        Parameters
        ----------
        slope : the exponent m of the S-n curve. Amplitudes below zero do no damage.
        """
        return equivalent_range(np.maximum(self._value(_LOG_E), 0.0), _WEIGHTS, slope, 1.0)


@dataclass(frozen=True)
class Lognormal:
    mean: float
    cov: float

    def exceedance(self, x: ArrayLike) -> FloatArray:
        from scipy.special import ndtr

        sigma = math.sqrt(math.log1p(self.cov**2))
        logs = np.log(np.maximum(as_floats(x, "an amplitude"), 1e-300) / self.mean)
        probability: FloatArray = ndtr(-logs / sigma - sigma / 2)
        return probability

    def equivalent_amplitude(self, slope: float) -> float:
        return self.mean * math.exp((slope - 1) / 2 * math.log1p(self.cov**2))


def fitted_distributions(moments: Moments) -> dict[str, QuadraticWeibull | Lognormal]:
    """The three-moment fit, and the two- and one-moment ones to compare it with."""
    mean, cov, _ = moments
    return {
        "quadratic Weibull": QuadraticWeibull.from_moments(*moments, nearest=True),
        "Weibull": QuadraticWeibull.weibull(mean, cov),
        "lognormal": Lognormal(mean, cov),
        "Rayleigh": QuadraticWeibull.weibull(mean, _RAYLEIGH_COV),
        "exponential": QuadraticWeibull.weibull(mean, 1.0),
    }
