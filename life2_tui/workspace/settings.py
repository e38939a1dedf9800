"""What the workspace remembers besides its data sets."""

from typing import Annotated

from pydantic import Field

from life2_tui.base.frozen import Frozen
from life2_tui.base.values import Positive
from life2_tui.engine.counting.rainflow import ResidueRule

MAX_SEED = 2**31 - 1


class Settings(Frozen):
    seed: Annotated[int, Field(ge=0, le=MAX_SEED)] = 1
    oversampling: Annotated[int, Field(ge=1)] = 1
    residue: ResidueRule = "half"
    stability_slope: Positive = 10.0
    workers: Annotated[int, Field(ge=0)] = 0  # 0: one for each core
    peak_period: Positive = 1.0  # years
    plot_width: Annotated[float, Field(ge=3, le=20)] = 6.5  # inches
    plot_height: Annotated[float, Field(ge=2, le=20)] = 4.0
    azimuth: float = 155.0  # degrees
    elevation: Annotated[float, Field(ge=5, le=85)] = 35.0
    heat_map: bool = False
    theme: str = "textual-dark"

    @property
    def counting(self) -> dict[str, str | float]:
        """Those that change the cycles of a data set."""
        return {"residue": self.residue, "oversampling": self.oversampling}


def next_seed(seed: int) -> int:
    """Any other seed gives independent phases, because a seed is hashed before it is used."""
    return (seed + 1) % (MAX_SEED + 1)
