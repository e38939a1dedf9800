"""What a life does when one of its inputs changes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from life2_tui.analysis.case import Case
from life2_tui.analysis.lives import calculate
from life2_tui.analysis.variables import Variable, variables
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError, explain, is_defect
from life2_tui.engine.life.sensitivity import elasticity, largest_factor
from life2_tui.jobs.task import Control


class Point(NamedTuple):
    """The life at one value of an input, with the caveats of that very calculation."""

    value: float
    years: float
    caveats: Caveats


class Sensitivity(NamedTuple):
    """The change of the life in percent for 1% more of an input; None if there is no telling.

    `caveats` are those of a kind that arises only when the input is changed.
    """

    variable: Variable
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
    def variables(self) -> list[Variable]:
        return variables(self.case, self.calculation == "crack")

    @cached_property
    def caveats(self) -> Caveats:
        """Those of the life before any input is changed."""
        return calculate(self.case, self.calculation).caveats

    @property
    def allowed_damage(self) -> float:
        return float(self.case.options.get("allowed_damage", 1.0))

    def at(self, variable: Variable, value: float, control: Control) -> Point:
        """The life with `variable` set to `value`. `control` can cancel it."""
        control.check()
        result = calculate(variable.applied(value), self.calculation, control.cancel)
        return Point(value, result.years, result.caveats)

    def vary(self, variable: Variable, values: Sequence[float], control: Control) -> list[Point]:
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

    def sensitivity(self, variable: Variable, control: Control) -> Sensitivity:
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
        found: list[Sensitivity] = []
        for variable in self.variables:
            found.append(self.sensitivity(variable, control))
            control.step(len(found) / len(self.variables))
        return sorted(found, key=lambda own: -round(abs(own.change or 0), 6))

    def solve(self, variable: Variable, target: float, control: Control) -> Point:
        """The largest value of a factor on the load at which the part lasts `target` years.

        The years of the point are those to the allowed damage. `control` can cancel the search.
        """

        def life(value: float) -> float:
            return self.at(variable, value, control).years

        value = largest_factor(life, target / self.allowed_damage, variable.value)
        point = self.at(variable, value, control)
        return point._replace(years=point.years * self.allowed_damage)
