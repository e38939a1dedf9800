"""The table [[part]] of an analysis, and the tube within it."""

from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    model_validator,
)

from life2_tui.analysis.check.keys import (
    Factors,
    KeyFault,
    Length,
    LengthText,
    Name,
    Names,
    Number,
    Positive,
    Table,
)
from life2_tui.analysis.check.materials import Material, material_fields, material_of
from life2_tui.base.errors import InputError
from life2_tui.engine.life.points import TubeSection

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
    diameter: LengthText
    wall: LengthText
    moments: Names
    axial: Name | None = None
    points: _PointCount | None = None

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
    name: Name
    material: Annotated[Material, PlainValidator(material_of), PlainSerializer(material_fields)]
    stress: Factors | None = None
    tube: Tube | None = None
    points: Annotated[str | int | None, BeforeValidator(_points)] = None
    offset: Number = 0.0
    transfer: Name | None = None
    thickness: LengthText | None = None
    scf: Positive = 1.0
    safety_factor: Positive = 1.0
    allowed_damage: Positive = 1.0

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
