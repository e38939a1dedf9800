"""How the turbine is run (SAND89-1397, "Operational parameters")."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, model_validator

from life2_tui.engine.errors import InputError
from life2_tui.engine.units import Dimensioned
from life2_tui.engine.values import Fraction, NonNegative, Positive, as_vector

PerMatrix = Annotated[
    dict[str, NonNegative] | tuple[NonNegative, ...],
    BeforeValidator(lambda v: v if isinstance(v, Mapping) else as_vector(v, "weights").tolist()),
]


class Operation(Dimensioned):
    """The operating range, the time in each state, and the factors on stress.

    `parked_fractions` (of the year) and `events_per_year` have one number for each buffeting or
    start/stop matrix, in their order or under their labels. With `parked_by_wind` each calculation
    works the fractions out anew: all the time in a matrix's wind interval that is not operation.

    `fatigue_scf` is one stress concentration factor or named factors that multiply (Eq. 29). It and
    `safety_factor` act on the alternating stress, and with `scf_on_mean` on the mean too (Eqs. 35
    and 36). In fracture, K = `fracture_factor` × `safety_factor` × √a × stress (Eq. 46).
    """

    by_position = ("cut_in", "cut_out", "availability")
    unit_fields: ClassVar[Mapping[str, str]] = {"wind_unit": "wind speed"}

    type: Literal["operation"] = "operation"
    cut_in: NonNegative
    cut_out: Positive
    availability: Fraction = 1.0
    parked_fractions: PerMatrix = ()
    events_per_year: PerMatrix = ()
    fatigue_scf: Positive | dict[str, Positive] = 1.0
    scf_on_mean: bool = False
    safety_factor: Positive = 1.0
    fracture_factor: Positive | None = None
    wind_unit: str = ""
    parked_by_wind: bool = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.cut_out <= self.cut_in:
            raise InputError(f"cut-out ({self.cut_out:g}) must be above cut-in ({self.cut_in:g})")
        fractions = self.parked_fractions
        parked = sum(fractions.values() if isinstance(fractions, dict) else fractions)
        if parked > 1 + 1e-9:
            raise InputError(f"the parked fractions add up to {parked:g}, more than 1")
        return self

    @property
    def total_scf(self) -> float:
        scf = self.fatigue_scf
        return math.prod(scf.values()) if isinstance(scf, dict) else scf

    @property
    def fatigue_factors(self) -> tuple[float, float]:
        """On the alternating stress, and on the mean."""
        factor = self.total_scf * self.safety_factor
        return factor, factor if self.scf_on_mean else 1.0

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        factor = factors["wind_unit"]
        return {"cut_in": self.cut_in * factor, "cut_out": self.cut_out * factor}
