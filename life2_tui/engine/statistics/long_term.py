"""The long-term distribution of load amplitudes at a site (Veers and Winterstein, Eq. 6)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.caveats import Caveat, Caveats, merged, warning_texts
from life2_tui.base.errors import InputError, is_defect
from life2_tui.base.summaries import summary
from life2_tui.base.text import amount
from life2_tui.base.units import unit_factor
from life2_tui.base.values import (
    SECONDS_PER_YEAR,
    Columns,
    FloatArray,
    as_floats,
    require_positive,
    require_whole,
)
from life2_tui.engine.climate.turbulence import IEC_TURBULENCE, normal_deviation
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.counting.cycles import equivalent_range
from life2_tui.engine.counting.matrix import MAX_CELLS, Bins, CycleMatrix, Levels
from life2_tui.engine.life.stresses import OperationalStresses, WindInterval
from life2_tui.engine.statistics.distributions import COV_LIMITS, QuadraticWeibull
from life2_tui.engine.statistics.load_moments import LoadModel, MomentTable

Turbulence = float | str | None
_Curve = Callable[[QuadraticWeibull, FloatArray], FloatArray]

_TAIL = 1e-30  # the bins reach the amplitude that is exceeded this rarely


class Condition(NamedTuple):
    """One wind interval: its share of the year, its cycles a second if known, and their sizes."""

    low: float
    high: float
    probability: float
    rate: float | None
    amplitudes: QuadraticWeibull


def turbulence_at(model: LoadModel, turbulence: Turbulence, speed: float) -> float:
    """A constant intensity, the model's reference for None, or the normal turbulence model."""
    if not isinstance(turbulence, str):
        intensity = model.turbulence_reference if turbulence is None else turbulence
        require_positive(turbulence=intensity)
        return intensity
    if turbulence not in IEC_TURBULENCE:
        raise InputError(
            f"the turbulence categories are {', '.join(IEC_TURBULENCE)}, not {turbulence!r}"
        )
    metre = 1 / unit_factor(model.wind_unit, "m/s")
    return IEC_TURBULENCE[turbulence] * normal_deviation(speed, metre) / speed


def amplitudes_at(
    model: LoadModel, speed: float, turbulence: Turbulence = None
) -> QuadraticWeibull:
    """The distribution of the load amplitudes within ten minutes of one wind.

    Parameters
    ----------
    model : a `LoadModel`.
    speed : the mean wind speed, in the model's unit.
    turbulence : as in `LongTermSpectrum`.

    Returns
    -------
    A `QuadraticWeibull`. If the model's moments are out of its reach, it is the nearest one, and is
    not `matched`.

    References
    ----------
    Veers and Winterstein (1997), Figure 10.
    """
    require_positive(speed=speed)
    mean, cov, skewness = model.moments(speed, turbulence_at(model, turbulence, speed))
    reachable = min(max(cov, COV_LIMITS[0]), COV_LIMITS[1])
    amplitudes = QuadraticWeibull.from_moments(mean, reachable, skewness, nearest=True)
    return amplitudes if reachable == cov else replace(amplitudes, matched=False)


def model_caveats(model: LoadModel, speeds: Sequence[float], turbulence: Turbulence) -> Caveats:
    """Those of a load model, and of its use at these wind `speeds` with this `turbulence`."""
    caveats = list(model.all_caveats)

    def beyond(values: Sequence[float], span: tuple[float, float]) -> bool:
        return min(values) < 0.9 * span[0] or max(values) > 1.1 * span[1]

    if beyond(speeds, model.wind_span):
        text = "The load model was fitted from {:.3g} to {:.3g} and is extrapolated beyond."
        caveats.append(Caveat.warning(text.format(*model.wind_span), "load model extrapolated"))
    if not isinstance(turbulence, str | None) and turbulence > 1 >= model.turbulence_reference:
        text = f"A turbulence intensity of {turbulence:g} is {turbulence:.0%}. Give 0.15 for 15%."
        caveats.append(Caveat.warning(text, "turbulence in percent"))
    usual = isinstance(turbulence, float) and math.isclose(
        turbulence, model.turbulence_reference, rel_tol=0.01
    )
    if turbulence is not None and not usual and not model.has_turbulence:
        text = "The load model does not depend on turbulence, so its choice has no effect."
        caveats.append(Caveat.warning(text, "turbulence unused"))
    elif model.has_turbulence and model.turbulence_span:
        span = model.turbulence_span
        used = [turbulence_at(model, turbulence, speed) for speed in speeds if speed]
        if beyond(used, span):
            text = (
                f"The load model was fitted to turbulence intensities from {span[0]:.3g} to "
                f"{span[1]:.3g}, and is used from {min(used):.3g} to {max(used):.3g}."
            )
            caveats.append(Caveat.warning(text, "load model extrapolated"))
    return tuple(caveats)


class LongTermSpectrum:
    """The distribution of load amplitudes over all the winds of a site: the design spectrum.

    Parameters
    ----------
    model : a `LoadModel`.
    wind : a `Weibull` or a `WindTable`.
    cut_in, cut_out : in the model's unit of wind speed.
    turbulence : a constant intensity as a fraction, or an IEC category such as "B". By default the
        model's reference.
    rate : the cycles a second, in the place of the model's own. Counts of cycles need one of the
        two.
    intervals : the number of even steps from cut-in to cut-out. The menus take 50, so their last
        digits differ.

    Attributes
    ----------
    caveats, warnings : those of the model and the wind, and of use beyond the model's data.

    Methods
    -------
    exceedance, density, cycles_exceeding, cycle_density, equivalent_amplitude, stresses, to_dict

    References
    ----------
    Veers and Winterstein (1997), Eq. 6.

    Examples
    --------
    The paper finds large loads about three times as often at a mean wind of 7 m/s as at 6 m/s.

    >>> calm, windy = (
    ...     engine.LongTermSpectrum(engine.awt26_model(), engine.Rayleigh(mean), 0, 40)
    ...     for mean in (6, 7)
    ... )
    >>> round(float(windy.exceedance(2) / calm.exceedance(2)), 1)
    2.5
    """

    def __init__(
        self,
        model: LoadModel,
        wind: Wind,
        cut_in: float,
        cut_out: float,
        turbulence: Turbulence = None,
        rate: float | None = None,
        intervals: int = 100,
    ) -> None:
        require_whole(1, intervals=intervals)
        if not 0 <= cut_in < cut_out < math.inf or intervals > 10_000:
            raise InputError(
                "cut-out must be above cut-in, with 1 to 10,000 intervals between them"
            )
        require_positive(rate=1.0 if rate is None else rate)
        self.model, self.wind = model, wind.converted(unit=model.wind_unit or wind.unit)
        self.turbulence = turbulence
        self.conditions = []
        for low, high in pairwise(np.linspace(cut_in, cut_out, intervals + 1).tolist()):
            speed = (low + high) / 2
            cycle_rate = rate
            if rate is None and model.rate is not None:
                cycle_rate = model.value(model.rate, speed, turbulence_at(model, turbulence, speed))
            amplitudes = amplitudes_at(model, speed, turbulence)
            probability = self.wind.probability(low, high)
            self.conditions.append(Condition(low, high, probability, cycle_rate, amplitudes))

    def __repr__(self) -> str:
        span = f"{self.conditions[0].low:g} to {amount(self.conditions[-1].high, self.wind.unit)}"
        if not any(condition.probability for condition in self.conditions):
            return summary(self, f"no wind from {span}", self.caveats)
        top = amount(self.top_amplitude, self.model.unit)
        return summary(self, f"amplitudes up to about {top}, in winds of {span}", self.caveats)

    @property
    def top_amplitude(self) -> float:
        """A little beyond where the exceedance has fallen by eight decades."""
        total = sum(condition.probability for condition in self.conditions)
        likely = [c for c in self.conditions if c.probability > 1e-9 * total]
        if not likely:
            raise InputError("the wind is never between cut-in and cut-out")
        return max(float(c.amplitudes.exceeded(1e-9 * total / c.probability)) for c in likely)

    @property
    def caveats(self) -> Caveats:
        """Those of the model and of the wind, and where the model is overstretched."""
        low, high = self.conditions[0].low, self.conditions[-1].high
        speeds = [low, *(condition.high for condition in self.conditions)]
        caveats = list(model_caveats(self.model, speeds, self.turbulence))
        missed = [c for c in self.conditions if not c.amplitudes.matched]
        if missed:
            text = (
                f"Between wind speeds of {missed[0].low:.3g} and {missed[-1].high:.3g} no "
                "quadratic Weibull has the model's moments; the nearest one was used."
            )
            caveats.append(Caveat.warning(text, "moments out of reach"))
        return merged(caveats, self.wind.caveats_for(low, high))

    @property
    def warnings(self) -> tuple[str, ...]:
        return warning_texts(self.caveats)

    @property
    def has_rate(self) -> bool:
        return self.conditions[0].rate is not None

    def _rates(self) -> FloatArray:
        if not self.has_rate:
            raise InputError("this load model has no cycle rate, so give one")
        return np.array([condition.rate for condition in self.conditions])

    def _cycles_per_year(self) -> FloatArray:
        seconds = [condition.probability * SECONDS_PER_YEAR for condition in self.conditions]
        return self._rates() * seconds

    def _summed(self, curve: _Curve, amplitude: ArrayLike, rated: bool) -> FloatArray:
        levels = as_floats(amplitude, "an amplitude")
        by_wind = [curve(condition.amplitudes, levels) for condition in self.conditions]
        shares = [condition.probability for condition in self.conditions]
        return np.tensordot(self._cycles_per_year() if rated else shares, by_wind, 1)[()]

    def exceedance(self, amplitude: ArrayLike) -> FloatArray:
        """The probability of a larger amplitude, with each wind weighted by its share of the year.

        That is Eq. 6 as it is printed. At 0 it is the share of the year in which the turbine runs,
        not 1.

        Parameters
        ----------
        amplitude : one or many, in the model's unit.
        """
        return self._summed(QuadraticWeibull.exceedance, amplitude, rated=False)

    def cycles_exceeding(self, amplitude: ArrayLike) -> FloatArray:
        """The cycles a year that have a larger amplitude.

        Parameters
        ----------
        amplitude : one or many, in the model's unit.
        """
        return self._summed(QuadraticWeibull.exceedance, amplitude, rated=True)

    def density(self, amplitude: ArrayLike) -> FloatArray:
        """The probability for each unit of amplitude. Its area above an amplitude is `exceedance`.

        Parameters
        ----------
        amplitude : one or many, in the model's unit.
        """
        return self._summed(QuadraticWeibull.density, amplitude, rated=False)

    def cycle_density(self, amplitude: ArrayLike) -> FloatArray:
        """The cycles a year for each unit of amplitude: the density of `cycles_exceeding`.

        Parameters
        ----------
        amplitude : one or many, in the model's unit.
        """
        return self._summed(QuadraticWeibull.density, amplitude, rated=True)

    def equivalent_amplitude(self, slope: float) -> float:
        """The amplitude of which one cycle a second does the damage of the whole year.

        Parameters
        ----------
        slope : the exponent m of the S-n curve.
        """
        by_wind = np.array([c.amplitudes.equivalent_amplitude(slope) for c in self.conditions])
        return equivalent_range(by_wind, self._cycles_per_year(), slope, SECONDS_PER_YEAR)

    def stresses(
        self, mean: float, step: float, factor: float = 1.0, unit: str = ""
    ) -> OperationalStresses:
        """The spectrum as `OperationalStresses`, for a life.

        Parameters
        ----------
        mean : the mean stress of all cycles, in `unit`.
        step : the width of the bins of amplitude, in `unit`.
        factor : the stress for each unit of load. Multiply it by any `load_factor`.
        unit : of stress, such as "MPa".
        """
        require_positive(step=step, factor=factor)
        tops = [
            factor * float(condition.amplitudes.exceeded(_TAIL)) for condition in self.conditions
        ]
        if sum(tops) / step > MAX_CELLS:
            raise InputError(
                f"a step of {step:g} needs over {MAX_CELLS:,} cells; try "
                f"{2 * sum(tops) / MAX_CELLS:.1g}"
            )
        intervals = []
        for condition, rate, top in zip(self.conditions, self._rates(), tops, strict=True):
            bins = Bins(step=step, size=max(math.ceil(top / step), 1))
            counts = -np.diff(condition.amplitudes.exceedance(bins.edges / factor))
            means = Levels(values=[mean])
            matrix = CycleMatrix(
                mean=means, alternating=bins, counts=counts[None], measure="amplitude"
            )
            low, high = condition.low, condition.high
            intervals.append(WindInterval(low=low, high=high, duration=1 / rate, matrix=matrix))
        # The matrices do not depend on the wind distribution. A life adds that of its own.
        of_wind = self.wind.caveats_for(self.conditions[0].low, self.conditions[-1].high)
        caveats = [caveat for caveat in self.caveats if caveat not in of_wind]
        return OperationalStresses(
            intervals=intervals, unit=unit, wind_unit=self.wind.unit, caveats=caveats
        )

    def to_dict(self) -> Columns:
        """Its `exceedance` and `density` at 200 values of `amplitude`.

        With a cycle rate it also has the columns `cycles_exceeding` and `cycle_density`.
        """
        curves = [self.exceedance, self.density]
        if self.has_rate:
            curves += [self.cycles_exceeding, self.cycle_density]
        amplitudes = np.linspace(0, self.top_amplitude, 200)
        return {"amplitude": amplitudes} | {curve.__name__: curve(amplitudes) for curve in curves}


def bootstrap_load_cov(
    table: MomentTable,
    spectrum_of: Callable[[LoadModel], LongTermSpectrum],
    slope: float,
    draws: int = 200,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
) -> float:
    """The COV of the long-term equivalent amplitude that comes from having so few records.

    The rows are drawn with replacement and the model is fitted to each draw. A draw with too few
    different rows to fit what the whole table fits is drawn again.
    """
    require_whole(0, draws=draws, seed=seed)
    size, with_turbulence = len(table.wind), table.model.has_turbulence
    if size < 6 or draws < 20:
        raise InputError(f"a bootstrap needs at least 6 rows and 20 draws, not {size} and {draws}")
    stream, logs = np.random.PCG64(seed), list[float]()
    for _ in range(20 * draws):
        rows = (stream.random_raw(size) % size).tolist()
        try:
            drawn = table.rows(rows)
        except ValueError as error:
            if is_defect(error):
                raise
            continue
        enough = len(set(rows)) >= (4 if with_turbulence else 3)
        if enough and (drawn.turbulence_varies or not with_turbulence):
            model = drawn.fitted(with_turbulence)
            logs.append(math.log(spectrum_of(model).equivalent_amplitude(slope) or math.nan))
            if progress is not None:
                progress(len(logs) / draws)
        if len(logs) == draws:
            sigma = float(np.std(logs, ddof=1))
            if sigma < 10:
                return math.sqrt(math.expm1(sigma**2))
    raise InputError("the rows are too few or too alike for a bootstrap")
