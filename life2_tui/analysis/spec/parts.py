"""The table [[part]] of an analysis, with its material and its tube."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    model_validator,
)

from life2_tui.analysis.spec.keys import (
    STRESS_UNIT,
    AnyCase,
    AsList,
    Factors,
    KeyFault,
    Length,
    LengthText,
    Name,
    Names,
    NonNegative,
    Number,
    Positive,
    Table,
    at_key,
    declare,
)
from life2_tui.base.errors import InputError, explain
from life2_tui.base.values import Measure
from life2_tui.engine.life.points import TubeSection
from life2_tui.engine.materials.constant_life import ShiftedGoodman
from life2_tui.engine.materials.mean_stress import Gerber, Goodman
from life2_tui.engine.materials.sn import FatigueMaterial, SNCurve
from life2_tui.workspace import kinds

_FEWEST_AT_CUTOFF = 1e4  # cycles; the standards cut off at 1e7 or 1e8
_Column = Annotated[tuple[Positive, ...], AsList]
_MeanRule = Annotated[Literal["goodman", "gerber"], AnyCase]
_LINE_HELP = (
    "The S-n line N = C / S^m has this slope m, and passes through a stress at some cycles."
)
_UNIT_HELP = "Of the curve and of the stress at the part. No number is converted by changing it."
_MEAN_HELP = 'The mean rule, "goodman" or "gerber", needs the ultimate stress.'
_STRENGTH_HELP = "A strength, as a positive number."
_MOMENTS_HELP = (
    "The channels of Mx and My in σ = Fz/A + (Mx·sin θ − My·cos θ)/W, with ; between them."
)
_FACTOR_HELP = "It multiplies the mean and the range of every cycle."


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
    slope: Positive | None = declare(None, "S-n slope", _LINE_HELP)
    stress: _Column | None = declare(None, "S-n stress", _LINE_HELP, "numbers", unit=STRESS_UNIT)
    cycles: _Column | None = declare(None, "S-n cycles", _LINE_HELP, "numbers")
    measure: Annotated[Measure, AnyCase] | None = declare(
        None, "S-n measure", 'Whether its stresses are a "range" or an "amplitude".', "text"
    )
    unit: str = declare("", "S-n unit", _UNIT_HELP, "text")
    second_slope: Positive | None = declare(
        None, "Second slope", "Below the point, or knee.", rare=True
    )
    cutoff: NonNegative | None = declare(
        None, "Cut-off", "A smaller stress does no damage.", unit=STRESS_UNIT, rare=True
    )
    ultimate: Positive | None = declare(None, "Ultimate", _MEAN_HELP, unit=STRESS_UNIT, rare=True)
    mean_rule: _MeanRule | None = declare(None, "Mean rule", _MEAN_HELP, "text", rare=True)
    tensile: Positive | None = declare(None, "Tensile", _STRENGTH_HELP, unit=STRESS_UNIT)
    compressive: Positive | None = declare(None, "Compressive", _STRENGTH_HELP, unit=STRESS_UNIT)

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


MAX_POINTS = 10_000

_PointCount = Annotated[int, Field(ge=4, le=MAX_POINTS)]


class Tube(Table):
    """A circular tube, with σ = Fz/A + (Mx·sin θ − My·cos θ)/W round its outer surface.

    Parameters
    ----------
    diameter, wall : the outer diameter and the thickness with their units, as "6 m" and "30 mm".
    moments : the channels of Mx and My, in that order.
    axial : the channel of Fz, positive in tension.
    points : how many there are round the tube; 36 by default.
    """

    by_position = ("diameter", "wall", "moments", "axial")
    diameter: LengthText = declare(..., "Diameter", "The outer one.", "length")
    wall: LengthText = declare(
        ..., "Wall", "It also sets the thickness correction of a DNV curve.", "length"
    )
    moments: Names = declare(..., "Moments", _MOMENTS_HELP, "channels")
    axial: Name | None = declare(
        None, "Axial force", "The channel of Fz, positive in tension.", "channel"
    )
    points: _PointCount | None = declare(
        None, "Points", "How many points lie round the tube.", "whole", unset="36", rare=True
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.moments) != 2 or len({name.casefold() for name in self.moments}) != 2:
            raise KeyFault(("moments",), "it takes two channels, those of Mx and of My")
        if 2 * self.section.wall > self.section.diameter * (1 + 1e-12):
            cause = f"{self.wall} is more than half the diameter of {self.diameter}"
            raise KeyFault(("wall",), cause)
        return self

    @property
    def section(self) -> TubeSection:
        return TubeSection(Length.of(self.diameter).metres, Length.of(self.wall).metres)


def _points(value: Any) -> Any:
    if isinstance(value, str) or value is None:
        return value
    if type(value) is not int or not 4 <= value <= MAX_POINTS:
        raise InputError(f"it is a table's file, or for a tube a number from 4 to {MAX_POINTS:,}")
    return value


_Points = Annotated[str | int | None, BeforeValidator(_points)]
_Material = Annotated[Material, PlainValidator(material_of), PlainSerializer(material_fields)]
_STRESS_HELP = "The stress for each unit of each channel, as in RootMyc1 = 0.001/0.8356."
_SPOTS_HELP = "A table with a column `name`, and a column of factors for each channel."
_SCF_HELP = f"The stress concentration factor. {_FACTOR_HELP}"


class Part(Table):
    """A table [[part]]: a material, its factors, and the points at which it is checked.

    It takes one of `stress`, `tube` and a table of `points`. The worst point governs.

    Parameters
    ----------
    name : by which results know it.
    material : the name of a built-in material or of one in the library, a data set's JSON file, a
        table with the keys of `Curve`, or any of the engine's S-n materials.
    stress : one point, as the material's unit for each unit of each channel.
    tube : points round a `Tube`.
    points : a table of hot spots, with a column `name` and a column of factors for each channel.
        For a tube, the number of its points.
    offset : it is added at every point, before any transfer curve.
    transfer : a table of two columns that maps the value at each point to a stress.
    thickness : for the correction of a built-in DNV curve, such as "40 mm". A tube has its wall.
    scf, safety_factor : both multiply the mean and the range of every cycle.
    allowed_damage : the Miner sum that may be reached in the design life.
    """

    by_position = ("name", "material")
    name: Name = declare(..., "Name", "Results know the part by it.", "text")
    material: _Material = declare(
        ...,
        "Material",
        'A listed name, a DNV class such as D, or "curve" for your own.',
        "data set",
    )
    stress: Factors | None = declare(None, "Stress", _STRESS_HELP, "factors")
    tube: Tube | None = None
    points: _Points = declare(None, "Hot spots", _SPOTS_HELP, "file")
    offset: Number = declare(
        0.0, "Offset", "It is added at every point.", unit=STRESS_UNIT, rare=True
    )
    transfer: Name | None = declare(
        None, "Transfer", "A table from load to stress.", "file", rare=True
    )
    thickness: LengthText | None = declare(
        None, "Thickness", "It corrects a built-in DNV curve.", "length", rare=True
    )
    scf: Positive = declare(1.0, "SCF", _SCF_HELP, full_label="Stress concentration")
    safety_factor: Positive = declare(1.0, "Safety factor", _FACTOR_HELP)
    allowed_damage: Positive = declare(1.0, "Allowed damage", "Miner's sum in the design life.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not isinstance(self.points, int):
            self.require_one("stress", "tube", "points")
        elif self.tube is None or self.tube.points is not None:
            raise KeyFault(("points",), "a number of points is given once, and only for a tube")
        self.refuse_several("stress", "tube")
        if self.tube and self.thickness:
            raise KeyFault(("thickness",), "the wall of the tube is its thickness")
        if self.stress and "offset" in self.stress:
            raise KeyFault(("stress",), "offset is a key of the part, and no channel")
        return self
