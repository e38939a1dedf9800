"""From loads to the nominal stress at a point: a tube's section, and a transfer curve."""

import math
from typing import NamedTuple, Self

import numpy as np
from pydantic import model_validator

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.frozen import Frozen
from life2_tui.base.values import FloatArray, Numbers, require_pairs, require_rising


class TubeSection(NamedTuple):
    """A circular tube by its outer `diameter` and its `wall`, both in metres."""

    diameter: float
    wall: float

    @property
    def area(self) -> float:
        return math.pi * self.wall * (self.diameter - self.wall)

    @property
    def modulus(self) -> float:
        """The elastic section modulus W at the outer surface."""
        inner = self.diameter - 2 * self.wall
        return math.pi * (self.diameter**4 - inner**4) / (32 * self.diameter)

    def factors(self, degrees: FloatArray) -> FloatArray:
        """σ = Fz/A + (Mx·sin θ − My·cos θ)/W in Pa: a row of factors on Mx, My and Fz an angle."""
        angles = np.radians(degrees)
        bending = np.column_stack([np.sin(angles), -np.cos(angles)]).round(15) / self.modulus
        return np.column_stack([bending, np.full(angles.size, 1 / self.area)])


class Transfer(Frozen):
    """`stresses` at rising `loads`: linear between them, with the end segments extended."""

    loads: Numbers
    stresses: Numbers

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_pairs(self.loads, self.stresses, "a transfer curve")
        require_rising(self.loads, "loads")
        return self

    def caveats(self, name: str, low: float, high: float) -> Caveats:
        """A warning if the loads of the part `name`, from `low` to `high`, leave the table."""
        first, last = self.loads[0], self.loads[-1]
        slack = 1e-6 * (last - first)
        if first - slack <= low and high <= last + slack:
            return ()
        text = (
            f"The transfer curve of {name} spans {first:g} to {last:g} but is used from {low:.4g} "
            f"to {high:.4g}. Its end segments are extended."
        )
        return (Caveat.warning(text, "transfer curve"),)
