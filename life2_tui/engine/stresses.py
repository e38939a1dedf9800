"""The three stress states, each a set of cycle-count matrices (SAND89-1397, "Stress states")."""

import math
from collections.abc import Mapping
from itertools import combinations, pairwise
from typing import Any, ClassVar, Generic, Literal, Self, TypeVar

from pydantic import TypeAdapter, model_validator

from life2_tui.engine.caveats import INCOMPLETE, Caveat, Caveats, Qualified, has_bound, merged
from life2_tui.engine.errors import InputError
from life2_tui.engine.frozen import Frozen
from life2_tui.engine.matrix import CycleMatrix
from life2_tui.engine.summaries import several, stacked, summary
from life2_tui.engine.units import Dimensioned
from life2_tui.engine.values import Columns, Measure, NonNegative, Positive

_INCOMPLETE = Caveat.bound("Some parked or event time has no stress data.", INCOMPLETE)


class MatrixEntry(Frozen):
    """A matrix and what it was counted from. `records` is 0 for typed or calculated counts."""

    matrix: CycleMatrix
    records: int = 0
    name: str = ""

    @property
    def label(self) -> str:
        return self.name

    def same_place(self, other: Self) -> bool:
        return self.label.casefold() == other.label.casefold()

    def _sums(self, other: Self) -> dict[str, Any]:
        return {"matrix": self.matrix + other.matrix, "records": self.records + other.records}

    def merged(self, other: Self) -> Self:
        """More data for the same place."""
        return self.replace(**self._sums(other))

    def rescaled(self, stress: float, wind: float) -> Self:
        return self.replace(matrix=self.matrix.scaled(stress))

    @property
    def basis(self) -> dict[str, object]:
        """What its cycles stand for."""
        raise NotImplementedError

    def to_dict(self) -> Columns:
        """The columns of its matrix, each row led by what the cycles stand for."""
        return stacked([(self.basis, self.matrix.to_dict())])


class WindInterval(MatrixEntry):
    """The cycles of `duration` seconds with a wind speed between `low` and `high`."""

    by_position = ("low", "high", "duration", "matrix")
    low: NonNegative
    high: Positive
    duration: Positive

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.high <= self.low:
            raise InputError(f"the wind interval {self.low:g} to {self.high:g} must rise")
        return self

    @property
    def label(self) -> str:
        return self.name or f"{self.low:g} to {self.high:g}"

    def spans(self, low: float, high: float) -> bool:
        return math.isclose(self.low, low) and math.isclose(self.high, high)

    def overlaps(self, low: float, high: float) -> bool:
        return min(self.high, high) - max(self.low, low) > 1e-9 * high

    def same_place(self, other: Self) -> bool:
        return self.spans(other.low, other.high)

    def _sums(self, other: Self) -> dict[str, Any]:
        return {**super()._sums(other), "duration": self.duration + other.duration}

    def rescaled(self, stress: float, wind: float) -> Self:
        matrix = self.matrix.scaled(stress)
        return self.replace(matrix=matrix, low=self.low * wind, high=self.high * wind)

    @property
    def basis(self) -> dict[str, object]:
        return {"low": self.low, "high": self.high, "duration": self.duration}


class EventClass(MatrixEntry):
    """The cycles of `events` starts, stops or other events of one kind.

    A class that holds the `whole_service`, such as a standard sequence, needs no wind intervals.
    `per_year` is how often it happens where the operational parameters do not say.
    """

    by_position = ("name", "events", "matrix")
    name: str
    events: Positive
    whole_service: bool = False
    per_year: Positive | None = None

    def _sums(self, other: Self) -> dict[str, Any]:
        return {**super()._sums(other), "events": self.events + other.events}

    @property
    def basis(self) -> dict[str, object]:
        return {"name": self.name, "events": self.events}


Entry = TypeVar("Entry", bound=MatrixEntry)


class StressState(Dimensioned, Generic[Entry]):
    """Matrices in the stress unit `unit`. Their caveats go into every result that uses them.

    Caveats can also be given plainly: `warnings` as sentences, and `incomplete=True` as a bound
    that says that parked time or events are missing.
    """

    by_position = ("intervals", "unit", "wind_unit")
    unit_fields: ClassVar[Mapping[str, str]] = {"wind_unit": "wind speed", "unit": "stress"}
    state: ClassVar[str]

    intervals: tuple[Entry, ...] = ()
    unit: str = ""
    wind_unit: str = ""

    @model_validator(mode="before")
    @classmethod
    def _take_plain_caveats(cls, fields: Any) -> Any:
        if not isinstance(fields, dict) or not {"warnings", "incomplete"} & fields.keys():
            return fields
        fields = dict(fields)
        caveats = Qualified(caveats=fields.get("caveats", ())).caveats
        if "warnings" in fields:
            texts = TypeAdapter(tuple[str, ...]).validate_python(fields.pop("warnings"))
            given = [Caveat.warning(text) for text in texts]
            caveats = merged((c for c in caveats if c.level != "warning"), given)
        if "incomplete" in fields:
            given = [_INCOMPLETE] if fields.pop("incomplete") else []
            caveats = merged((c for c in caveats if c != _INCOMPLETE), given)
        return {**fields, "caveats": caveats}

    def __repr__(self) -> str:
        answer = f"{several(len(self.intervals), 'matrix', 'matrices')} of {self.measure}s"
        return summary(self, f"{answer} in {self.unit}" if self.unit else answer, self.all_caveats)

    @property
    def all_caveats(self) -> Caveats:
        return merged(self.caveats, *(entry.matrix.caveats for entry in self.intervals))

    @property
    def incomplete(self) -> bool:
        """Whether damage is known to be missing."""
        return has_bound(self.all_caveats)

    @property
    def measure(self) -> Measure:
        return self.intervals[0].matrix.measure if self.intervals else "range"

    def including(self, new: Entry) -> Self:
        """With more data for an interval that is there, or with a new interval at the end."""
        intervals = list(self.intervals)
        for index, old in enumerate(intervals):
            if old.same_place(new):
                intervals[index] = old.merged(new)
                return self.replace(intervals=intervals)
        return self.replace(intervals=[*intervals, new])

    def scaled(self, factor: float) -> Self:
        """Every stress times `factor`. A factor of -1 gives the other side of a beam in bending."""
        return self.replace(intervals=[entry.rescaled(factor, 1.0) for entry in self.intervals])

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        stress, wind = factors["unit"], factors.get("wind_unit", 1.0)
        return {"intervals": [entry.rescaled(stress, wind) for entry in self.intervals]}

    def _require_distinct_labels(self) -> None:
        labels = [entry.label.casefold() for entry in self.intervals]
        for entry in self.intervals:
            if labels.count(entry.label.casefold()) > 1:
                raise InputError(f'two {self.state} matrices are called "{entry.label}"')

    def to_dict(self) -> Columns:
        """A row for each cell that has cycles: its interval or class, its stresses and `count`."""
        return stacked(
            (e.basis, e.matrix.as_measure(self.measure).to_dict()) for e in self.intervals
        )


class OperationalStresses(StressState[WindInterval]):
    """Cycles while the turbine runs. The wind distribution says how long each interval lasts."""

    state: ClassVar[str] = "operational"
    type: Literal["operational"] = "operational"

    @model_validator(mode="after")
    def _check(self) -> Self:
        for below, above in pairwise(sorted(self.intervals, key=lambda entry: entry.low)):
            if below.overlaps(above.low, above.high):
                raise InputError(f"the wind intervals {below.label} and {above.label} overlap")
        return self


class BuffetingStresses(StressState[WindInterval]):
    """Cycles while the turbine is parked. Each matrix has its own fraction of the year."""

    state: ClassVar[str] = "buffeting"
    type: Literal["buffeting"] = "buffeting"

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_distinct_labels()
        return self

    def require_apart(self) -> None:
        """Fractions that follow the wind would count the time in an overlap twice."""
        for below, above in combinations(self.intervals, 2):
            if below.overlaps(above.low, above.high):
                raise InputError(
                    f'the buffeting intervals "{below.label}" and "{above.label}" overlap, so '
                    "their parked fractions cannot follow the wind"
                )

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        if factors["wind_unit"] == 1:
            return super()._rescaled(factors)
        # The operational parameters know a matrix by its label, which must outlast the new unit.
        named = [entry.replace(name=entry.label) for entry in self.intervals]
        return {"intervals": [e.rescaled(factors["unit"], factors["wind_unit"]) for e in named]}


class StartStopStresses(StressState[EventClass]):
    """Cycles of starts, stops and other events. Each class has its own number a year."""

    unit_fields: ClassVar[Mapping[str, str]] = {"unit": "stress"}
    state: ClassVar[str] = "start/stop"
    type: Literal["start/stop"] = "start/stop"

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_distinct_labels()
        return self
