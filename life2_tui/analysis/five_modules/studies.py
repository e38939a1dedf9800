"""What a life does when one of its inputs changes, and how likely it is to fall short."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from life2_tui.analysis.five_modules.lives import Case, calculate
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError, explain, is_defect
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.text import digits
from life2_tui.base.values import FloatArray
from life2_tui.engine.life.sensitivity import elasticity, largest_factor
from life2_tui.engine.materials.constant_life import ConstantLifeDiagram
from life2_tui.engine.materials.growth_laws import FLAGRO_SYMBOLS, Flagro
from life2_tui.engine.materials.sn import SNCurve
from life2_tui.engine.statistics.reliability import (
    failure_probability,
    reliability_index,
    safety_factors,
)
from life2_tui.jobs.task import Control
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, Kind

# The numbers of the data sets, by field. Those that a data set lacks are passed over.
_FIELDS: dict[Kind[Any], dict[str, str]] = {
    kinds.WIND: {"mean": "Mean wind speed", "shape": "Weibull shape"},
    kinds.OPERATION: {
        "cut_in": "Cut-in wind speed",
        "cut_out": "Cut-out wind speed",
        "availability": "Availability",
        "safety_factor": "Safety factor",
    },
    kinds.FATIGUE: {
        "tensile": "Tensile strength",
        "compressive": "Compressive strength",
        "slope": "Slope",
        "cutoff": "Cut-off stress",
    },
    kinds.FRACTURE: {
        "c": "Growth coefficient C",
        "exponent": "Growth exponent",
        "ratio_exponent": "Exponent of 1 − R",
        "threshold_exponent": "Threshold exponent",
        "toughness_exponent": "Toughness exponent",
        "threshold": "Threshold",
        "toughness": "Toughness",
    },
}


class LifeVariable(NamedTuple):
    label: str
    value: float
    applied: Callable[[float], Case]
    on_load: bool = False  # a factor on the load, so the life falls as it rises
    most: float = math.inf


def _set(case: Case, kind: Kind[Any], field: str, value: object) -> Case:
    return case.with_content(kind, case[kind].replace(**{field: value}))


def _option(case: Case, name: str, value: float) -> Case:
    return case.with_options(**{name: value})


def _scaled(case: Case, scaled: tuple[Kind[Any], ...], factor: float) -> Case:
    for kind in scaled:
        if kind in case.data:
            case = case.with_content(kind, case[kind].converted({"unit": factor}))
    return case


def _weights(case: Case, field: str, label: str) -> Iterator[LifeVariable]:
    weights = getattr(case[kinds.OPERATION], field)
    named = weights if isinstance(weights, dict) else dict(enumerate(weights, 1))

    def applied(name: object, value: float) -> Case:
        changed = {**named, name: value}
        new_weights = changed if isinstance(weights, dict) else [*changed.values()]
        return _set(case, kinds.OPERATION, field, new_weights)

    return (
        LifeVariable(f"{label}, {name}", value, partial(applied, name))
        for name, value in named.items()
    )


def _of_curve(case: Case, curve: SNCurve) -> Iterator[LifeVariable]:
    rule = curve.mean_rule
    if rule is not None:

        def applied(field: str, value: float) -> Case:
            return _set(case, kinds.FATIGUE, "mean_rule", rule.replace(**{field: value}))

        yield LifeVariable(
            f"{rule.basis.capitalize()} stress", rule.reference, partial(applied, "reference")
        )
        if rule.exponent not in (1, 2):
            yield LifeVariable("Gerber exponent", rule.exponent, partial(applied, "exponent"))

    def steeper(factor: float) -> Case:
        cycles = [1e6 * (n / 1e6) ** factor for n in curve.cycles]
        return _set(case, kinds.FATIGUE, "cycles", cycles)

    yield LifeVariable("Scale of the S-n slopes, about 1e6 cycles", 1.0, steeper)


def _of_diagram(case: Case, diagram: ConstantLifeDiagram) -> Iterator[LifeVariable]:
    """A strength takes the curves of its side with it, as in the MSU/DOE diagram."""

    def applied(field: str, value: float) -> Case:
        strengths = {"tensile": diagram.tensile, "compressive": diagram.compressive, field: value}
        return case.with_content(kinds.FATIGUE, diagram.with_strengths(**strengths))

    for field, side in {"tensile": "|R| < 1", "compressive": "|R| ≥ 1"}.items():
        label = f"{field.capitalize()} strength with the curves of {side}"
        yield LifeVariable(label, getattr(diagram, field), partial(applied, field))


def _of_data_set(case: Case, kind: Kind[Any]) -> Iterator[LifeVariable]:
    content = case[kind]
    if isinstance(content, ConstantLifeDiagram):
        yield from _of_diagram(case, content)
        return
    fields = FLAGRO_SYMBOLS if isinstance(content, Flagro) else _FIELDS[kind]
    for field, label in fields.items():
        value = getattr(content, field, None)
        if value is not None:
            most = 1.0 if field == "availability" else math.inf
            yield LifeVariable(label, value, partial(_set, case, kind, field), most=most)


def variables(case: Case, crack: bool) -> list[LifeVariable]:
    """Sessions pick a variable by its number, so a new one goes last."""
    operation = case[kinds.OPERATION]
    inputs = [LifeVariable("Scale of all loads", 1.0, partial(_scaled, case, STRESS_KINDS), True)]
    if not crack:
        applied = partial(_set, case, kinds.OPERATION, "fatigue_scf")
        factor = operation.total_scf
        inputs.append(LifeVariable("Stress concentration factor", factor, applied, True))
    elif not case.options["shape"]:
        applied = partial(_set, case, kinds.OPERATION, "fracture_factor")
        factor = operation.fracture_factor or 0.0
        inputs.append(LifeVariable("Fracture factor", factor, applied, True))
    inputs += _of_data_set(case, kinds.WIND)
    inputs += _of_data_set(case, kinds.OPERATION)
    inputs += _of_data_set(case, kinds.FRACTURE if crack else kinds.FATIGUE)
    if not hasattr(case[kinds.WIND], "mean"):
        applied = partial(_scaled, case, (kinds.WIND,))
        inputs.append(LifeVariable("Scale of the wind speeds", 1.0, applied))
    if not operation.parked_by_wind:
        inputs += _weights(case, "parked_fractions", "Parked fraction")
    inputs += _weights(case, "events_per_year", "Events a year")
    if crack:
        for end in ("initial", "final"):
            label = f"{end.capitalize()} crack length"
            inputs.append(LifeVariable(label, case.options[end], partial(_option, case, end)))
    else:
        applied = partial(_scaled, case, (kinds.FATIGUE,))
        inputs.append(LifeVariable("Scale of the material's strength", 1.0, applied))
        material = case[kinds.FATIGUE]
        if isinstance(material, SNCurve):
            inputs += _of_curve(case, material)
    return inputs


class Point(NamedTuple):
    """The life at one value of an input, with the caveats of that very calculation."""

    value: float
    years: float
    caveats: Caveats


class Sensitivity(NamedTuple):
    """The change of the life in percent for 1% more of an input; None if there is no telling.

    `caveats` are those of a kind that arises only when the input is changed.
    """

    variable: LifeVariable
    change: float | None
    caveats: Caveats


class PointError(InputError):
    """A value at which a study's life cannot be calculated."""


@dataclass(frozen=True)
class Study:
    """It works on its own copy of the inputs, and changes no data set.

    Parameters
    ----------
    case : the inputs as they are before any is changed.
    calculation : "fatigue", "sides" or "crack".
    """

    case: Case
    calculation: str

    @cached_property
    def variables(self) -> list[LifeVariable]:
        return variables(self.case, self.calculation == "crack")

    @cached_property
    def caveats(self) -> Caveats:
        """Those of the life before any input is changed."""
        return calculate(self.case, self.calculation).caveats

    @property
    def allowed_damage(self) -> float:
        return float(self.case.options.get("allowed_damage", 1.0))

    def at(self, variable: LifeVariable, value: float, control: Control) -> Point:
        """The life with `variable` set to `value`. `control` can cancel it."""
        control.check()
        result = calculate(variable.applied(value), self.calculation, control.cancel)
        return Point(value, result.years, result.caveats)

    def vary(
        self, variable: LifeVariable, values: Sequence[float], control: Control
    ) -> list[Point]:
        """The life at each of `values` of `variable`, with progress through `control`."""
        points: list[Point] = []
        for value in values:
            try:
                points.append(self.at(variable, value, control))
            except ValueError as error:
                if is_defect(error):
                    raise
                raise PointError(f"at {value:g}, {explain(error)}") from None
            control.step(len(points) / len(values))
        return points

    def sensitivity(self, variable: LifeVariable, control: Control) -> Sensitivity:
        """That of the life to `variable`. `control` can cancel it."""
        usual = {(caveat.level, caveat.topic) for caveat in self.caveats}
        arisen: list[Caveat] = []

        def years(value: float) -> float:
            point = self.at(variable, value, control)
            arisen.extend(c for c in point.caveats if (c.level, c.topic) not in usual)
            return point.years

        return Sensitivity(variable, elasticity(years, variable.value), merged(arisen))

    def rank(self, control: Control) -> list[Sensitivity]:
        """Every input, the one that matters most first, with progress through `control`."""
        ranked: list[Sensitivity] = []
        for variable in self.variables:
            ranked.append(self.sensitivity(variable, control))
            control.step(len(ranked) / len(self.variables))
        return sorted(ranked, key=lambda sensitivity: -round(abs(sensitivity.change or 0), 6))

    def solve(self, variable: LifeVariable, target: float, control: Control) -> Point:
        """The largest value of a factor on the load at which the part lasts `target` years.

        The years of the point are those to the allowed damage. `control` can cancel the search.
        """

        def life(value: float) -> float:
            return self.at(variable, value, control).years

        value = largest_factor(life, target / self.allowed_damage, variable.value)
        point = self.at(variable, value, control)
        return point._replace(years=point.years * self.allowed_damage)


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
        answer = f"1% fail within {years}, half within {digits(self.life)}"
        return summary(self, answer, self.caveats)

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
