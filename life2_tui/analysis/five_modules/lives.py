"""Lives from data sets: fatigue on one side of a blade or on both, and crack growth."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from threading import Event
from typing import Any, Self

from life2_tui.base.caveats import Caveat, Caveats, Verdict, by_place, merged, verdict
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import at_most, summary
from life2_tui.base.values import Columns
from life2_tui.engine.cracks.crack import CrackLife, crack_life
from life2_tui.engine.cracks.path import ShapeFactor
from life2_tui.engine.life.annual import Year, annual_cycles
from life2_tui.engine.life.fatigue import DesignCheck, FatigueLife, fatigue_life
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, Content, DataSet, Kind
from life2_tui.workspace.results import StoredResult
from life2_tui.workspace.workspace import Workspace


def in_use(workspace: Workspace, kind: Kind[Any]) -> DataSet[Any] | None:
    """A current data set as a calculation takes it.

    A sequence knows how often it happens. The menus never ask that again, so another number under
    its name in the operational parameters is left over from earlier data, and is replaced.
    """
    data = workspace.current(kind)
    if kind is not kinds.OPERATION or not data:
        return data
    events = workspace.current(kinds.START_STOP)
    rates = data.content.events_per_year
    if not events or not isinstance(rates, dict):
        return data
    classes = events.content.intervals
    sequence_rates = {e.label: e.per_year for e in classes if e.per_year and e.label in rates}
    return replace(data, content=data.content.replace(events_per_year=rates | sequence_rates))


def with_caveats(
    data: Mapping[Kind[Any], DataSet[Any]], caveats: Caveats
) -> dict[Kind[Any], DataSet[Any]]:
    """`data`, with `caveats` in its stress states, where they are stored and never lost."""
    qualified = dict(data)
    for kind, data_set in data.items():
        if kind in STRESS_KINDS:
            qualified[kind] = replace(data_set, content=data_set.content.with_caveats(caveats))
    return qualified


@dataclass(frozen=True)
class Case:
    """`options` are the calculation's own answers and settings, as JSON values."""

    data: dict[Kind[Any], DataSet[Any]]
    options: dict[str, Any]

    @classmethod
    def loaded(cls, workspace: Workspace, *materials: Kind[Any]) -> Self:
        """The current data sets. Those that do not fit together are refused before any question."""
        wanted = (kinds.WIND, *materials, *STRESS_KINDS, kinds.OPERATION)
        current = {kind: in_use(workspace, kind) for kind in wanted}
        data = {kind: data_set for kind, data_set in current.items() if data_set}
        case = cls(data, {"peak_period": workspace.settings.peak_period})
        case.year()
        return case

    @classmethod
    def of(cls, result: StoredResult) -> Self:
        data = {k: k.from_fields(result.inputs[k.id]) for k in kinds.KINDS if k.id in result.inputs}
        return cls(data, dict(result.options))

    @property
    def decisive_kinds(self) -> list[Kind[Any]]:
        """Those of its data, and the stress states that it lacks, since they would add damage."""
        return list(dict.fromkeys([*self.data, *STRESS_KINDS]))

    def __getitem__(self, kind: Kind[Content]) -> Content:
        if kind not in self.data:
            raise InputError(f"the {kind.label} are missing")
        content: Content = self.data[kind].content
        return content

    @property
    def states(self) -> list[Any]:
        """With their means reversed if the option `side` is −1."""
        states = [self[kind] if kind in self.data else None for kind in STRESS_KINDS]
        return [s and s.scaled(-1) for s in states] if self.options.get("side") == -1 else states

    def with_options(self, **options: Any) -> Self:
        return replace(self, options=self.options | options)

    def with_data(self, kind: Kind[Content], data: DataSet[Content]) -> Self:
        return replace(self, data=self.data | {kind: data})

    def with_content(self, kind: Kind[Content], content: Content) -> Self:
        return self.with_data(kind, replace(self.data[kind], content=content))

    def year(self) -> Year:
        unit = next((self[kind].unit for kind in kinds.MATERIALS if kind in self.data), "")
        return annual_cycles(self[kinds.WIND], self[kinds.OPERATION], unit, *self.states)

    @property
    def title(self) -> str:
        return next(self.data[kind].title for kind in STRESS_KINDS if kind in self.data)

    def fatigue(self) -> FatigueLife:
        inputs = self[kinds.WIND], self[kinds.FATIGUE], self[kinds.OPERATION]
        period, service = self.options["peak_period"], self.options.get("design_life")
        return fatigue_life(*inputs, *self.states, peak_period=period, design_life=service)

    def crack(self, cancel: Event | None = None) -> CrackLife:
        inputs = self[kinds.WIND], self[kinds.FRACTURE], self[kinds.OPERATION]
        shape = self.options["shape"]
        options = {**self.options, "shape": shape and ShapeFactor(**shape)}
        return crack_life(*inputs, *self.states, **options, cancel=cancel)


SIDES = {1: "tension", -1: "compression"}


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
