"""How the turbine is run (SAND89-1397, "Operational parameters")."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, model_validator

from life2_tui.base.errors import InputError
from life2_tui.base.units import Dimensioned
from life2_tui.base.values import Fraction, NonNegative, Positive, as_vector

PerMatrix = Annotated[
    dict[str, NonNegative] | tuple[NonNegative, ...],
    BeforeValidator(lambda v: v if isinstance(v, Mapping) else as_vector(v, "weights").tolist()),
]


class Operation(Dimensioned):
    """How the turbine is run, and the factors on its stresses: the data of Main Menu 4.

    Parameters
    ----------
    cut_in, cut_out : the wind speeds between which it runs, in `wind_unit`.
    availability : the share of the time between them in which it does run, from 0 to 1.
    parked_fractions : the share of the year for each buffeting matrix. Give a list in their order,
        or a dictionary by their labels.
    events_per_year : the number a year for each start/stop class, given in the same way.
    fatigue_scf : the stress concentration factor. A dictionary of named factors gives their
        product.
    scf_on_mean : whether that factor and the safety factor also multiply the mean stress. The
        default is False, whereas the menus offer Y and an analysis always does so.
    safety_factor : a further factor on the stress, in fatigue and in crack growth.
    fracture_factor : γ of K = γ × safety factor × √a × stress. It is the shape factor Y times √π,
        so 1.985 for an edge crack. Only crack growth needs it.
    wind_unit : of `cut_in` and `cut_out`, such as "m/s".
    parked_by_wind : work the parked fractions out from the wind of each calculation. A buffeting
        matrix then stands for all the time in its wind interval in which the turbine does not run.
    caveats : any that its results are to repeat.

    References
    ----------
    Sutherland, SAND89-1397, Eqs. 29 to 36 and 46.

    Examples
    --------
    >>> engine.Operation(5, 20, fatigue_scf={"hole": 2, "weld": 1.5}).total_scf
    3.0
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
