"""The inputs of a calculation that a study can vary."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from life2_tui.analysis.case import Case
from life2_tui.engine.materials.constant_life import ConstantLifeDiagram
from life2_tui.engine.materials.growth_laws import FLAGRO_SYMBOLS, Flagro
from life2_tui.engine.materials.sn import SNCurve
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


class Variable(NamedTuple):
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
    for kind in (kind for kind in scaled if kind in case.data):
        case = case.with_content(kind, case[kind].converted({"unit": factor}))
    return case


def _weights(case: Case, field: str, label: str) -> Iterator[Variable]:
    weights = getattr(case[kinds.OPERATION], field)
    named = weights if isinstance(weights, dict) else dict(enumerate(weights, 1))

    def applied(name: object, value: float) -> Case:
        changed = {**named, name: value}
        return _set(
            case,
            kinds.OPERATION,
            field,
            changed if isinstance(weights, dict) else [*changed.values()],
        )

    return (
        Variable(f"{label}, {name}", value, partial(applied, name)) for name, value in named.items()
    )


def _of_curve(case: Case, curve: SNCurve) -> Iterator[Variable]:
    if (rule := curve.mean_rule) is not None:

        def applied(field: str, value: float) -> Case:
            return _set(case, kinds.FATIGUE, "mean_rule", rule.replace(**{field: value}))

        yield Variable(
            f"{rule.basis.capitalize()} stress", rule.reference, partial(applied, "reference")
        )
        if rule.exponent not in (1, 2):
            yield Variable("Gerber exponent", rule.exponent, partial(applied, "exponent"))

    def steeper(factor: float) -> Case:
        return _set(
            case, kinds.FATIGUE, "cycles", [1e6 * (n / 1e6) ** factor for n in curve.cycles]
        )

    yield Variable("Scale of the S-n slopes, about 1e6 cycles", 1.0, steeper)


def _of_diagram(case: Case, diagram: ConstantLifeDiagram) -> Iterator[Variable]:
    """A strength takes the curves of its side with it, as in the MSU/DOE diagram."""

    def applied(field: str, value: float) -> Case:
        strengths = {"tensile": diagram.tensile, "compressive": diagram.compressive, field: value}
        return case.with_content(kinds.FATIGUE, diagram.with_strengths(**strengths))

    for field, side in {"tensile": "|R| < 1", "compressive": "|R| ≥ 1"}.items():
        label = f"{field.capitalize()} strength with the curves of {side}"
        yield Variable(label, getattr(diagram, field), partial(applied, field))


def variables(case: Case, crack: bool) -> list[Variable]:
    """Sessions pick a variable by its number, so a new one goes last."""
    operation = case[kinds.OPERATION]
    material: Kind[Any] = kinds.FRACTURE if crack else kinds.FATIGUE
    found = [Variable("Scale of all loads", 1.0, partial(_scaled, case, STRESS_KINDS), True)]
    if not crack:
        found.append(
            Variable(
                "Stress concentration factor",
                operation.total_scf,
                partial(_set, case, kinds.OPERATION, "fatigue_scf"),
                True,
            )
        )
    elif not case.options["shape"]:
        found.append(
            Variable(
                "Fracture factor",
                operation.fracture_factor or 0.0,
                partial(_set, case, kinds.OPERATION, "fracture_factor"),
                True,
            )
        )
    varied: list[Kind[Any]] = [kinds.WIND, kinds.OPERATION, material]
    for kind in varied:
        content: Any = case[kind]
        if isinstance(content, ConstantLifeDiagram):
            found += _of_diagram(case, content)
            continue
        fields = FLAGRO_SYMBOLS if isinstance(content, Flagro) else _FIELDS[kind]
        for field, label in fields.items():
            if (value := getattr(content, field, None)) is not None:
                most = 1.0 if field == "availability" else math.inf
                found.append(Variable(label, value, partial(_set, case, kind, field), most=most))
    if not hasattr(case[kinds.WIND], "mean"):
        found.append(
            Variable("Scale of the wind speeds", 1.0, partial(_scaled, case, (kinds.WIND,)))
        )
    if not operation.parked_by_wind:
        found += _weights(case, "parked_fractions", "Parked fraction")
    found += _weights(case, "events_per_year", "Events a year")
    if crack:
        for end in ("initial", "final"):
            found.append(
                Variable(
                    f"{end.capitalize()} crack length",
                    case.options[end],
                    partial(_option, case, end),
                )
            )
    else:
        found.append(
            Variable(
                "Scale of the material's strength", 1.0, partial(_scaled, case, (kinds.FATIGUE,))
            )
        )
        if isinstance(curve := case[kinds.FATIGUE], SNCurve):
            found += _of_curve(case, curve)
    return found
