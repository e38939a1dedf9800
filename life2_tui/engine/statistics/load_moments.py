"""The moments of rainflow amplitudes, and their regression on the wind (Veers and Winterstein)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.frozen import Frozen
from life2_tui.base.summaries import several, summary
from life2_tui.base.text import amount
from life2_tui.base.units import Dimensioned
from life2_tui.base.values import (
    Columns,
    FloatArray,
    NonNegative,
    Numbers,
    Positive,
    require_positive,
    require_sign,
)
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.statistics.distributions import Moments, weighted_moments

FITTED = {"mean": "Mean", "cov": "COV", "skewness": "Skewness", "rate": "Cycle rate"}
_COLUMNS = ("wind", "turbulence", *FITTED, "records")  # of a MomentTable
FEWEST_CYCLES = 10

TURBULENCE_LEFT_OUT = "turbulence left out"
_LEAST_VARIATION = 0.01  # of ln I or ln V, below which it counts as constant
# ln I scatters by up to about this between the seeds of one turbulence class.
_SEED_SCATTER = 0.11
_LEAKED = 0.25  # the change of the turbulence exponent that is worth a warning


class Sample(NamedTuple):
    """The amplitudes of one record, or of several together, and their wind."""

    wind: float
    turbulence: float
    moments: Moments
    cycles: float
    duration: float
    records: int = 1

    @classmethod
    def of(cls, cycles: Cycles, wind: float, turbulence: float, duration: float) -> Self:
        if cycles.total < FEWEST_CYCLES:
            raise InputError(
                f"it has {cycles.total:g} cycles above the threshold; moments need {FEWEST_CYCLES}"
            )
        mean, deviation, skewness = weighted_moments(cycles.amplitude, cycles.count)
        moments = Moments(mean, deviation / mean, skewness)
        return cls(wind, turbulence, moments, cycles.total, duration)

    @classmethod
    def pooled(cls, samples: Sequence["Sample"]) -> Self:
        """The moments of all their cycles together, at the average of their winds."""
        counts = np.array([s.cycles for s in samples])
        means, covs, skews = np.array([s.moments for s in samples]).T
        mean, deviations = float(np.average(means, weights=counts)), covs * means
        variance = float(np.average(deviations**2 + (means - mean) ** 2, weights=counts))
        third = skews * deviations**3 + 3 * deviations**2 * (means - mean) + (means - mean) ** 3
        skewness = float(np.average(third, weights=counts)) / variance**1.5 if variance else 0.0
        durations = [s.duration for s in samples]
        wind, turbulence = np.average([s[:2] for s in samples], axis=0, weights=durations).tolist()
        moments = Moments(mean, math.sqrt(variance) / mean, skewness)
        records = sum(s.records for s in samples)
        return cls(wind, turbulence, moments, float(counts.sum()), sum(durations), records)


class PowerLaw(Frozen):
    """How one moment of a `LoadModel` follows the wind: a · (V / Vref)^b · (I / Iref)^c.

    Parameters
    ----------
    a : its value at the reference wind speed and turbulence intensity.
    b, c : the exponents of the wind speed V and of the turbulence intensity I.
    errors : the standard errors of ln a, b and c. A term that was not fitted has None.
    r_squared : of the regression on logarithms.

    References
    ----------
    Veers and Winterstein (1997), Eq. 4.
    """

    by_position = ("a", "b", "c")
    a: Positive
    b: float = 0.0
    c: float = 0.0
    errors: tuple[NonNegative | None, NonNegative | None, NonNegative | None] = (None, None, None)
    r_squared: float | None = None

    @property
    def t_values(self) -> list[float | None]:
        """Estimate over standard error. That of a is 1/σ(ln a)."""
        t_values: list[float | None] = []
        for estimate, error in zip((1.0, self.b, self.c), self.errors, strict=True):
            if error is None:
                t_values.append(None)
            else:
                t_values.append(estimate / error if error else math.inf)
        return t_values


class _Loads(Dimensioned):
    unit_fields: ClassVar[Mapping[str, str]] = {"wind_unit": "wind speed", "unit": "load"}

    unit: str = ""
    wind_unit: str = ""


class LoadModel(_Loads):
    """The distribution of load amplitudes in any wind, as power laws for its moments.

    `MomentTable.model` fits one to records. `LongTermSpectrum` takes it to a site.

    Parameters
    ----------
    wind_reference, turbulence_reference : Vref in `wind_unit`, and Iref as a fraction.
    mean, cov, skewness : a `PowerLaw` for each moment of the amplitudes. The mean is in `unit`.
    rate : one for the cycles a second, if they are known.
    wind_span, turbulence_span : the lowest and the highest values of the data. Use beyond them
        gives a warning.
    unit, wind_unit : of the load and of wind speed.
    caveats : any that its results are to repeat.

    Methods
    -------
    moments, to_dict

    References
    ----------
    Veers and Winterstein (1997), Eq. 4.
    """

    type: Literal["load model"] = "load model"
    wind_reference: Positive
    turbulence_reference: Positive
    mean: PowerLaw
    cov: PowerLaw
    skewness: PowerLaw
    rate: PowerLaw | None = None
    wind_span: tuple[float, float]
    turbulence_span: tuple[float, float] | None = None

    def __repr__(self) -> str:
        return summary(self, f"mean amplitude {self.formula}", self.all_caveats)

    @property
    def formula(self) -> str:
        """That of the mean amplitude."""
        law = self.mean
        text = f"{amount(law.a, self.unit)} × (V/{self.wind_reference:.4g})^{law.b:.3f}"
        if self.has_turbulence:
            text += f" × (I/{self.turbulence_reference:.3g})^{law.c:.3f}"
        return text

    @property
    def model(self) -> "LoadModel":
        return self

    @property
    def usual_speeds(self) -> list[float]:
        """A few round ones across its `wind_span`."""
        speeds = np.linspace(*self.wind_span, 4)
        return list(dict.fromkeys(float(f"{speed:.2g}") for speed in speeds))

    @property
    def has_turbulence(self) -> bool:
        return self.mean.errors[2] is not None or bool(self.mean.c)

    @property
    def all_caveats(self) -> Caveats:
        if self.mean.c > -0.01:
            return self.caveats
        text = (
            f"The turbulence exponent is negative ({self.mean.c:.2g}), as if rougher wind "
            "lowered the loads. Do not use the model for another turbulence."
        )
        return (*self.caveats, Caveat.warning(text, "turbulence exponent"))

    def value(self, law: PowerLaw, wind: FloatArray | float, turbulence: FloatArray | float) -> Any:
        return (
            law.a
            * (wind / self.wind_reference) ** law.b
            * (turbulence / self.turbulence_reference) ** law.c
        )

    def moments(self, wind: float, turbulence: float | None = None) -> Moments:
        """The `mean`, the `cov` and the `skewness` of the amplitudes in one wind.

        Parameters
        ----------
        wind : the mean speed, in `wind_unit`.
        turbulence : the intensity as a fraction; by default the reference.
        """
        turbulence = turbulence or self.turbulence_reference
        require_positive(wind=wind, turbulence=turbulence)
        laws = (self.mean, self.cov, self.skewness)
        return Moments(*(float(self.value(law, wind, turbulence)) for law in laws))

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        speed = factors["wind_unit"]
        return {
            "mean": self.mean.replace(a=self.mean.a * factors["unit"]),
            "wind_reference": self.wind_reference * speed,
            "wind_span": [v * speed for v in self.wind_span],
        }

    def to_dict(self) -> Columns:
        """A row for each `moment`, with its `a`, `b`, `c` and `r_squared`."""
        laws = {name: getattr(self, name) for name in FITTED if getattr(self, name)}
        columns = {"moment": list(laws)}
        for key in ("a", "b", "c", "r_squared"):
            columns[key] = [getattr(law, key) for law in laws.values()]
        return columns


class MomentTable(_Loads):
    """The moments of the rainflow amplitudes of three or more records, and their winds.

    `analysis.moment_table` makes one from load files. All values are above 0, since they are fitted
    as logarithms.

    Parameters
    ----------
    wind : the mean speed of each record, in `wind_unit`.
    turbulence : its intensity, as a fraction. All may be 0 in steady wind.
    mean, cov, skewness : of its amplitudes. The mean is in `unit`.
    rate : its cycles a second, if they are known.
    records : how many records each row stands for, if rows are bins.
    unit, wind_unit : of the load and of wind speed.
    caveats : any that its results are to repeat.

    Attributes
    ----------
    model : the `LoadModel` that is fitted to it. It depends on turbulence only if that varies apart
        from the wind speed.

    Methods
    -------
    to_dict

    References
    ----------
    Veers and Winterstein (1997), Eqs. 1 to 5.
    """

    by_position = ("wind", "turbulence", "mean", "cov", "skewness", "rate")
    type: Literal["moment table"] = "moment table"
    wind: Numbers
    turbulence: Numbers
    mean: Numbers
    cov: Numbers
    skewness: Numbers
    rate: Numbers = ()
    records: Numbers = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = {"wind": "wind speed", "turbulence": "turbulence intensity", **FITTED}
        for column, (field, name) in enumerate(names.items()):
            values = getattr(self, field)
            if len(values) != len(self.wind) and (values or field != "rate"):
                raise InputError(f"each row needs its {name}")
            try:
                steady = field == "turbulence" and not any(values)
                require_sign(values, name.lower().replace("cov", "COV"), column, zero=steady)
            except RowError as error:
                cause = f"{error.cause}, because the power law is fitted to logarithms"
                raise RowError(error.row, column, cause) from None
        if len(self.wind) < 3 or np.log(self.wind).std() < _LEAST_VARIATION:
            raise InputError(
                "a regression needs at least 3 records or bins, at 2 or more wind speeds; there "
                f"are {len(self.wind)} at {len(set(np.round(self.wind, 1)))}"
            )
        return self

    def __repr__(self) -> str:
        answer = f"mean amplitude {self.model.formula}, from {several(len(self.wind), 'row')}"
        return summary(self, answer, self.all_caveats)

    @classmethod
    def of(cls, samples: Iterable[Sample], unit: str = "", wind_unit: str = "") -> Self:
        rows = [
            (s.wind, s.turbulence, *s.moments, s.cycles / s.duration, s.records) for s in samples
        ]
        columns = zip(_COLUMNS, np.reshape(rows, (-1, len(_COLUMNS))).T, strict=True)
        return cls(**dict(columns), unit=unit, wind_unit=wind_unit)

    def rows(self, indices: Sequence[int]) -> Self:
        columns = self.to_dict().items()
        return self.replace(**{name: np.take(column, indices) for name, column in columns})

    @property
    def all_caveats(self) -> Caveats:
        return self.model.all_caveats

    @property
    def _logs(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The mean of ln V and of ln I, and each about its mean."""
        steady = (1.0,) * len(self.wind)
        logs = np.log([self.wind, self.turbulence if all(self.turbulence) else steady])
        centres = logs.mean(axis=1)
        return centres, logs[0] - centres[0], logs[1] - centres[1]

    @property
    def turbulence_varies(self) -> bool:
        """Whether it is no power of the wind speed, with enough rows to tell."""
        _, speed, turbulence = self._logs
        return speed.size > 3 and bool(_beside(turbulence, speed).std() > _LEAST_VARIATION)

    def fitted(self, with_turbulence: bool) -> LoadModel:
        """Least squares on logarithms, about the geometric means, with or without turbulence."""
        centres, speed, turbulence = self._logs
        terms = [speed, turbulence] if with_turbulence else [speed]
        design = np.column_stack([np.ones(speed.size), *terms])
        laws = {
            name: _regression(design, np.log(getattr(self, name)))
            for name in FITTED
            if getattr(self, name)
        }
        span = (min(self.turbulence), max(self.turbulence)) if self.turbulence_varies else None
        return LoadModel(
            wind_reference=math.exp(centres[0]),
            turbulence_reference=math.exp(centres[1]),
            wind_span=(min(self.wind), max(self.wind)),
            turbulence_span=span,
            unit=self.unit,
            wind_unit=self.wind_unit,
            caveats=self.caveats,
            **laws,
        )

    @property
    def model(self) -> LoadModel:
        """The power laws, with turbulence only where its effect can be told from the wind's.

        In runs of one turbulence class it is a curved function of the wind. Its exponent would then
        fit the curvature of the loads, and be nonsense in any other class.
        """
        if not self.turbulence_varies:
            text = (
                "Turbulence does not vary enough apart from the wind speed, so only that is fitted."
            )
            return self.fitted(False).with_caveats([Caveat.note(text, TURBULENCE_LEFT_OUT)])
        _, speed, turbulence = self._logs
        model = self.fitted(True)
        scatter = _beside(turbulence, speed, speed**2)
        curved = (_beside(turbulence, speed) - scatter).std()
        clear = curved < 0.2 * scatter.std() and (model.mean.errors[2] or 0.0) < 0.1
        if scatter.std() < _SEED_SCATTER and not clear:
            text = (
                "Turbulence is a function of the wind speed in these data, with little scatter. So "
                "its own effect cannot be fitted, and is left out. The model holds only for the "
                "turbulence of the data."
            )
            return self.fitted(False).with_caveats([Caveat.warning(text, TURBULENCE_LEFT_OUT)])
        apart = float(scatter @ np.log(self.mean) / (scatter @ scatter))
        if abs(apart - model.mean.c) > _LEAKED:
            text = (
                f"The turbulence exponent of {model.mean.c:.2g} partly stands in for the wind "
                f"speed. At a fixed speed the data give {apart:.2g}."
            )
            return model.with_caveats([Caveat.warning(text, "turbulence exponent")])
        return model

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        return {
            "mean": np.multiply(self.mean, factors["unit"]),
            "wind": np.multiply(self.wind, factors["wind_unit"]),
        }

    def to_dict(self) -> Columns:
        """Its columns, under the names of its parameters."""
        return {name: getattr(self, name) for name in _COLUMNS if getattr(self, name)}


def _beside(values: FloatArray, *terms: FloatArray) -> FloatArray:
    """What a constant and these terms leave unexplained."""
    design = np.column_stack([np.ones(values.size), *terms])
    rest: FloatArray = values - design @ np.linalg.lstsq(design, values)[0]
    return rest


def _regression(design: FloatArray, logs: FloatArray) -> PowerLaw:
    inverse = np.linalg.inv(design.T @ design)
    estimates = inverse @ design.T @ logs
    residual, total = float(((logs - design @ estimates) ** 2).sum()), float(logs.var()) * logs.size
    errors = np.sqrt(np.diag(inverse) * residual / (logs.size - estimates.size)).tolist()
    return PowerLaw(
        a=math.exp(estimates[0]),
        **dict(zip("bc", estimates[1:].tolist(), strict=False)),
        errors=[*errors, None][:3],
        r_squared=1 - residual / total if total > 1e-20 else 1.0,
    )


def awt26_model() -> LoadModel:
    """The published load model for flatwise bending at the blade root of the AWT-26 turbine.

    Returns
    -------
    A `LoadModel`. The paper gives it no unit of load and no cycle rate.

    References
    ----------
    Veers and Winterstein (1997), Table 1.
    """
    published = {
        "mean": ((0.254, 1.003, 0.380), (117.0, 21.7, 7.14), 0.77),
        "cov": ((1.125, -0.189, 0.160), (417.0, 14.6, 10.7), 0.86),
        "skewness": ((1.822, -0.167, -0.008), (192.0, 5.90, 0.25), 0.26),
    }
    laws = {
        name: PowerLaw(a=a, b=b, c=c, errors=(1 / t[0], abs(b) / t[1], abs(c) / t[2]), r_squared=r2)
        for name, ((a, b, c), t, r2) in published.items()
    }
    return LoadModel(
        wind_reference=11.4, turbulence_reference=0.157, wind_span=(5, 20), wind_unit="m/s", **laws
    )
