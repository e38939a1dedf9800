"""The data sets of one calculation, which a stored result keeps so that it can be done again."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from threading import Event
from typing import Any, Self

from life2_tui.base.caveats import Caveats
from life2_tui.base.errors import InputError
from life2_tui.engine.cracks.crack import CrackLife, crack_life
from life2_tui.engine.cracks.path import ShapeFactor
from life2_tui.engine.life.annual import Year, annual_cycles
from life2_tui.engine.life.fatigue import FatigueLife, fatigue_life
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
    if (
        kind is not kinds.OPERATION
        or not data
        or not (events := workspace.current(kinds.START_STOP))
    ):
        return data
    rates = data.content.events_per_year
    if not isinstance(rates, dict):
        return data
    own = {e.label: e.per_year for e in events.content.intervals if e.per_year and e.label in rates}
    return replace(data, content=data.content.replace(events_per_year=rates | own))


def with_caveats(
    data: Mapping[Kind[Any], DataSet[Any]], caveats: Caveats
) -> dict[Kind[Any], DataSet[Any]]:
    """`data`, with `caveats` in its stress states, where they are stored and never lost."""
    return {
        kind: replace(own, content=own.content.with_caveats(caveats))
        if kind in STRESS_KINDS
        else own
        for kind, own in data.items()
    }


@dataclass(frozen=True)
class Case:
    """`options` are the calculation's own answers and settings, as JSON values."""

    data: dict[Kind[Any], DataSet[Any]]
    options: dict[str, Any]

    @classmethod
    def loaded(cls, workspace: Workspace, *materials: Kind[Any]) -> Self:
        """The current data sets. Those that do not fit together are refused before any question."""
        wanted = (kinds.WIND, *materials, *STRESS_KINDS, kinds.OPERATION)
        data = {kind: found for kind in wanted if (found := in_use(workspace, kind))}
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
        options = {**self.options, "shape": (s := self.options["shape"]) and ShapeFactor(**s)}
        return crack_life(*inputs, *self.states, **options, cancel=cancel)


SIDES = {1: "tension", -1: "compression"}
