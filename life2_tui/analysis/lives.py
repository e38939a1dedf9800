"""Lives from data sets: fatigue on one side of a blade or on both, and crack growth."""

import math
from dataclasses import dataclass, field, replace
from threading import Event

from life2_tui.analysis.case import SIDES, Case
from life2_tui.base.caveats import Caveat, Caveats, Verdict, by_place, merged, verdict
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.values import Columns
from life2_tui.engine.cracks.crack import CrackLife
from life2_tui.engine.life.fatigue import DesignCheck, FatigueLife
from life2_tui.workspace import kinds


@dataclass(frozen=True, repr=False)
class FatigueResult:
    """A fatigue life with its inputs and its verdict. `LifeInputs` gives it.

    Attributes
    ----------
    years : the life.
    verdict : "passes", "fails" or "undecided" for the design life, or None without one.
    life : the `engine.FatigueLife`, which says where the damage comes from.
    sides : if both were calculated, the life of the tension side under 1, and that of the
        compression side under −1.
    caveats : its notes, warnings and bounds.

    Methods
    -------
    to_dict
    """

    case: Case
    life: FatigueLife
    sides: dict[int, FatigueLife] = field(default_factory=dict)

    def __repr__(self) -> str:
        answer = at_most(self.years, self.caveats)
        if self.sides:
            answer += f" on the {SIDES[self.case.options['side']]} side"
        return summary(self, f"{answer}, {self.verdict}" if self.verdict else answer, self.caveats)

    @property
    def calculation(self) -> str:
        return "sides" if self.sides else "fatigue"

    @property
    def years(self) -> float:
        return self.life.years

    @property
    def design_check(self) -> DesignCheck | None:
        """None if the case has no design life."""
        options = self.case.options
        if not options.get("design_life"):
            return None
        return self.life.design_check(options["design_life"], options["allowed_damage"])

    @property
    def caveats(self) -> Caveats:
        if not self.sides:
            return self.life.caveats
        return by_place({f"{SIDES[s].capitalize()} side": o.caveats for s, o in self.sides.items()})

    @property
    def verdict(self) -> Verdict | None:
        """None if the case has no design life."""
        check = self.design_check
        return None if check is None else verdict(check.damage, check.allowed, self.caveats)

    def to_dict(self) -> Columns:
        """The columns of its `life`."""
        return self.life.to_dict()


@dataclass(frozen=True, repr=False)
class CrackResult:
    """The growth of a crack with its inputs. `LifeInputs.crack_growth` gives it.

    Attributes
    ----------
    years : the time of growth.
    life : the `engine.CrackLife`, which says where the growth comes from.
    initiation : the `engine.FatigueLife` until there is a crack, if that was asked for.
    total_years : the sum of both.
    caveats : its notes, warnings and bounds.

    Methods
    -------
    to_dict
    """

    case: Case
    life: CrackLife
    initiation: FatigueLife | None

    def __repr__(self) -> str:
        answer = f"{at_most(self.years, self.caveats)} of growth"
        if math.isinf(self.years):
            answer = "the crack stops growing"
        elif self.initiation:
            answer += f", {at_most(self.total_years, self.caveats)} with initiation"
        return summary(self, answer, self.caveats)

    @property
    def calculation(self) -> str:
        return "crack"

    @property
    def years(self) -> float:
        return self.life.years

    @property
    def caveats(self) -> Caveats:
        return merged(self.life.caveats, self.initiation.caveats if self.initiation else ())

    @property
    def total_years(self) -> float:
        return self.years + (self.initiation.years if self.initiation else 0.0)

    def to_dict(self) -> Columns:
        """The columns of its `life`."""
        return self.life.to_dict()


LifeResult = FatigueResult | CrackResult


def _other_side_caveats(case: Case, life: FatigueLife) -> Caveats:
    if life.material.is_symmetric or "side" in case.options:
        return ()
    other = case.with_options(side=-1).fatigue().years
    if math.isclose(other, life.years, rel_tol=1e-3):
        return ()
    lasts = "has an unlimited life" if math.isinf(other) else f"lasts {other:.4g} years"
    text = (
        "This is the tension side alone: the stresses as they are. The compression side of a part "
        f"in bending, with their means reversed, {lasts}. Main Menu 5, entry 10, gives both."
    )
    return (Caveat("warning" if other < life.years else "note", text, "one side"),)


def one_side(case: Case) -> FatigueResult:
    """The fatigue life of the stresses of `case` as they are. It says if the other side differs."""
    life = case.fatigue()
    caveats = merged(life.caveats, _other_side_caveats(case, life))
    return FatigueResult(case, replace(life, caveats=caveats))


def both_sides(case: Case) -> FatigueResult:
    """The fatigue lives of the stresses of `case` as they are, and with their means reversed."""
    sides = {side: case.with_options(side=side).fatigue() for side in SIDES}
    worst = min(sides, key=lambda side: sides[side].years)
    return FatigueResult(case.with_options(side=worst), sides[worst], sides)


def crack_growth(case: Case, cancel: Event | None = None) -> CrackResult:
    """The time in which the crack of `case` grows. Setting `cancel` raises `Cancelled`."""
    initiation = case.fatigue() if kinds.FATIGUE in case.data else None
    return CrackResult(case, case.crack(cancel), initiation)


def calculate(case: Case, calculation: str, cancel: Event | None = None) -> LifeResult:
    """The result of a calculation by its name.

    Parameters
    ----------
    case : the data sets and the options.
    calculation : "fatigue", "sides" or "crack", as a stored result has it.
    cancel : setting it raises `Cancelled`.
    """
    if calculation == "crack":
        return crack_growth(case, cancel)
    return both_sides(case) if calculation == "sides" else one_side(case)
