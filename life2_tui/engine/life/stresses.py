"""The three stress states, each a set of cycle-count matrices (SAND89-1397, "Stress states")."""

import math
from collections.abc import Iterable, Mapping
from itertools import combinations, pairwise
from typing import Any, ClassVar, Generic, Literal, Self, TypeVar

import numpy as np
from pydantic import TypeAdapter, model_validator

from life2_tui.base.caveats import INCOMPLETE, Caveat, Caveats, Qualified, has_bound, merged
from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.summaries import several, stacked, summary
from life2_tui.base.units import Dimensioned
from life2_tui.base.values import Columns, FloatArray, Measure, NonNegative, Positive
from life2_tui.engine.counting.matrix import CycleMatrix

_RARE = 1e-6  # of a matrix's cycles; a model's endless tail would take over a plot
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
    """The cycles of some time in one interval of wind speed, for operation or standstill.

    Parameters
    ----------
    low, high : the wind speeds of the interval, in the `wind_unit` of its stress state.
    duration : the seconds in which the cycles were counted.
    matrix : the cycles, as a `CycleMatrix`.
    records : the number of counted files or records; 0 for typed or calculated cycles.
    name : by which `Operation.parked_fractions` can know it. By default it is like "25 to 40".

    Methods
    -------
    to_dict
    """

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
    """The cycles of starts, stops or other events of one kind.

    Parameters
    ----------
    name : by which `Operation.events_per_year` can know it.
    events : how many events the cycles were counted from.
    matrix : the cycles, as a `CycleMatrix`.
    records : the number of counted files or records; 0 for typed or calculated cycles.
    whole_service : it stands for all service, as a standard sequence does. A life then needs no
        operational stresses.
    per_year : how often it happens, if the `Operation` does not say.

    Methods
    -------
    to_dict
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
        """A copy with more data. They are added to their interval or class, or become a new one.

        Parameters
        ----------
        new : a `WindInterval`, or for start/stop stresses an `EventClass`.
        """
        intervals = list(self.intervals)
        for index, old in enumerate(intervals):
            if old.same_place(new):
                intervals[index] = old.merged(new)
                return self.replace(intervals=intervals)
        return self.replace(intervals=[*intervals, new])

    def scaled(self, factor: float) -> Self:
        """A copy with every stress multiplied.

        Parameters
        ----------
        factor : −1 gives the other side of a beam in bending.
        """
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
    """The stress cycles while the turbine runs, by wind speed.

    In a life, the wind distribution says how long each interval lasts. Wind between cut-in and
    cut-out that no interval covers does no damage, so the life is then an upper bound.

    Parameters
    ----------
    intervals : a `WindInterval` for each range of wind speed. They must not overlap.
    unit, wind_unit : of stress and of wind speed, such as "MPa" and "m/s".
    caveats : any that its results are to repeat. The keyword `warnings` takes them as plain
        sentences, and `incomplete=True` adds a bound.

    Methods
    -------
    including, scaled, to_dict

    References
    ----------
    Sutherland, SAND89-1397, "Stress states".
    """

    state: ClassVar[str] = "operational"
    type: Literal["operational"] = "operational"

    @model_validator(mode="after")
    def _check(self) -> Self:
        for below, above in pairwise(sorted(self.intervals, key=lambda entry: entry.low)):
            if below.overlaps(above.low, above.high):
                raise InputError(f"the wind intervals {below.label} and {above.label} overlap")
        return self


class BuffetingStresses(StressState[WindInterval]):
    """The stress cycles while the turbine is parked.

    In a life, `Operation.parked_fractions` says how much of the year each interval lasts.

    Parameters
    ----------
    intervals : a `WindInterval` for each range of wind speed.
    unit, wind_unit, caveats : as in `OperationalStresses`.

    Methods
    -------
    including, scaled, to_dict

    References
    ----------
    Sutherland, SAND89-1397, "Stress states".
    """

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
    """The stress cycles of starts, stops and other events.

    In a life, `Operation.events_per_year` says how often each class happens.

    Parameters
    ----------
    intervals : an `EventClass` for each kind of event.
    unit, caveats : as in `OperationalStresses`.
    wind_unit : it has no effect, since events are not sorted by wind.

    Methods
    -------
    including, scaled, to_dict

    References
    ----------
    Sutherland, SAND89-1397, "Stress states".
    """

    unit_fields: ClassVar[Mapping[str, str]] = {"unit": "stress"}
    state: ClassVar[str] = "start/stop"
    type: Literal["start/stop"] = "start/stop"

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_distinct_labels()
        return self


def overlaid_cycles(
    states: Iterable[StressState[Any]], unit: str, factor: float, mean_factor: float
) -> tuple[FloatArray, FloatArray]:
    """The mean and the amplitude in the middle of every filled cell, in `unit` and with factors."""
    points = [np.empty((2, 0))]
    for state in states:
        for entry in state.converted(unit=unit or state.unit).intervals:
            cells = entry.matrix.as_measure("amplitude").to_dict()
            shown = cells["count"] > min(_RARE * entry.matrix.total, 0.1)
            points.append(
                np.array([cells["mean"] * mean_factor, cells["amplitude"] * factor])[:, shown]
            )
    means, amplitudes = np.concatenate(points, axis=1)
    return means, amplitudes
