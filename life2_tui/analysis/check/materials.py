"""The key `material` of a part: a name, a file, or a curve that is written out."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import ValidationError, model_validator

from life2_tui.analysis.check.keys import (
    AnyCase,
    AsList,
    KeyFault,
    NonNegative,
    Positive,
    Table,
    at_key,
)
from life2_tui.base.errors import InputError, explain
from life2_tui.base.values import Measure
from life2_tui.engine.materials.constant_life import ShiftedGoodman
from life2_tui.engine.materials.mean_stress import Gerber, Goodman
from life2_tui.engine.materials.sn import FatigueMaterial, SNCurve
from life2_tui.workspace import kinds

_FEWEST_AT_CUTOFF = 1e4  # cycles; the standards cut off at 1e7 or 1e8
_Column = Annotated[tuple[Positive, ...], AsList]


class Curve(Table):
    """An S-n material that is written out in an analysis.

    Parameters
    ----------
    slope, stress, cycles : the line N = C / S^m through one point. Without a slope, `stress` and
        `cycles` are lists: the points of a curve that is straight between them in log-log.
    measure : whether `stress` and `cutoff` are a "range" or an "amplitude".
    unit : of the stresses. A tube needs it.
    second_slope : below the point, which is then the knee.
    cutoff : a smaller stress does no damage.
    ultimate : the strength.
    mean_rule : "goodman" or "gerber", to the ultimate stress. Without it the mean has no effect.
    tensile, compressive : with `slope` and `unit` alone, a shifted Goodman diagram.
    """

    by_position = ("slope", "stress", "cycles", "measure", "unit")
    slope: Positive | None = None
    stress: _Column | None = None
    cycles: _Column | None = None
    measure: Annotated[Measure, AnyCase] | None = None
    unit: str = ""
    second_slope: Positive | None = None
    cutoff: NonNegative | None = None
    ultimate: Positive | None = None
    mean_rule: Annotated[Literal["goodman", "gerber"], AnyCase] | None = None
    tensile: Positive | None = None
    compressive: Positive | None = None

    def _require(self, *names: str) -> None:
        for name in names:
            if getattr(self, name) is None:
                raise KeyFault((name,), "this key is needed")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.given("tensile", "compressive"):
            self._require("tensile", "compressive", "slope")
            for name in self.model_fields_set - {"tensile", "compressive", "slope", "unit"}:
                self.refuse_several("tensile", name)
        else:
            self._require("stress", "cycles", "measure")
            if len(self.stress or ()) == 1 or self.second_slope:
                self._require("slope")
            if self.slope and len((*(self.stress or ()), *(self.cycles or ()))) != 2:
                raise KeyFault(("slope",), "it goes with one stress and one number of cycles")
            if self.mean_rule:
                self._require("ultimate")
        with at_key():
            material = self.built()
        if self.cutoff:
            amplitude = self.cutoff / 2 if self.measure == "range" else self.cutoff
            if material.cycles_to_failure(0, amplitude) < _FEWEST_AT_CUTOFF:
                raise KeyFault(
                    ("cutoff",), "it is a stress, and this one would cut off the whole curve"
                )
        return self

    def built(self) -> FatigueMaterial:
        if self.tensile:
            return ShiftedGoodman(
                tensile=self.tensile, compressive=self.compressive, slope=self.slope, unit=self.unit
            )
        assert self.stress and self.cycles and self.measure
        rule = None
        if self.mean_rule and self.ultimate:
            rule = Goodman(self.ultimate) if self.mean_rule == "goodman" else Gerber(self.ultimate)
        more: dict[str, Any] = {
            "cutoff": self.cutoff or 0.0,
            "ultimate": self.ultimate,
            "mean_rule": rule,
        }
        if self.slope is None:
            return SNCurve(
                stress=self.stress, cycles=self.cycles, measure=self.measure, unit=self.unit, **more
            )
        (stress,), (cycles,) = self.stress, self.cycles
        if self.second_slope:
            more["stress"] = [2 * stress, stress, stress / 2]
            more["cycles"] = [cycles / 2**self.slope, cycles, cycles * 2**self.second_slope]
        line = SNCurve.from_slope(self.slope, stress, cycles, self.measure, self.unit)
        return line.replace(**more)


Material = str | Curve | FatigueMaterial


def material_of(value: Any) -> Material:
    if isinstance(value, Mapping) and "type" in value:  # the content of a data set
        try:
            return kinds.FATIGUE.content_from(value)
        except ValidationError as error:
            raise InputError(explain(error)) from None
    if isinstance(value, Mapping):
        return Curve(**value)
    if not isinstance(value, str | Curve | FatigueMaterial) or value == "":
        raise InputError("it is a name, a file, or a table with slope, stress, cycles and measure")
    return value


def material_fields(material: Material) -> Any:
    if isinstance(material, str):
        return material
    if isinstance(material, Curve):
        return material.model_dump(mode="json", exclude_defaults=True)
    return material.model_dump(mode="json", exclude_none=True)
