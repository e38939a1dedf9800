"""What differs between the three stress states when a matrix is entered or counted."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from life2_tui.base.errors import InputError
from life2_tui.base.values import Measure
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.life.stresses import (
    BuffetingStresses,
    EventClass,
    OperationalStresses,
    StartStopStresses,
    StressState,
    WindInterval,
)
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.usual_questions import TITLE_LENGTH, ask_measure, ask_title, ask_unit
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet

Stresses = StressState[Any]


@dataclass(frozen=True)
class Place:
    """Where a matrix belongs: a wind interval, or a class of events and how many were counted.

    `existing` is the entry that is already there.
    """

    fields: dict[str, Any]
    existing: WindInterval | EventClass | None

    @property
    def timed(self) -> bool:
        return "events" not in self.fields

    def entry(
        self, matrix: CycleMatrix, duration: float, records: int
    ) -> WindInterval | EventClass:
        if self.timed:
            return WindInterval(**self.fields, matrix=matrix, duration=duration, records=records)
        return EventClass(**self.fields, matrix=matrix, records=records)


@dataclass(frozen=True)
class State:
    """`singular` names its menu where the guide says "Operational Stress"."""

    data_sets: DataSetMenu[Any]
    model: type[Stresses]
    singular: str

    @property
    def has_wind(self) -> bool:
        return self.model is not StartStopStresses

    @property
    def label(self) -> str:
        return self.data_sets.kind.label

    def ask_new(self, talk: Talk) -> tuple[DataSet[Stresses], Measure]:
        """The heading of a new data set, in the guide's order."""
        title, unit, measure = ask_title(talk), ask_unit(talk, "stress", "MPa"), ask_measure(talk)
        wind_unit = ask_unit(talk, "wind speed", "m/s") if self.has_wind else ""
        return DataSet(title, self.model(unit=unit, wind_unit=wind_unit)), measure

    def ask_place(self, talk: Talk, stresses: Stresses, counted: bool, old: Any = None) -> Place:
        """`counted` data may join a counted matrix that is there; typed data need a free place."""

        def check_free(entry: Any) -> None:
            if entry is not None and not (counted and entry.matrix.resolution):
                cause = "its matrix was not counted" if counted else "edit it with entry 10"
                raise InputError(f'"{entry.label}" is already there, and {cause}')

        if not self.has_wind:
            return _ask_class(talk, stresses, check_free, old)
        unit, entries = stresses.wind_unit, stresses.intervals
        help = (
            "The matrix stands for all operation with a mean wind speed in this interval. More "
            "counted data for an interval that is already there are added to it."
        )

        def check_low(low: float) -> None:
            for entry in entries if self.model is OperationalStresses else ():
                if entry.low * (1 + 1e-9) < low < entry.high * (1 - 1e-9):
                    raise InputError(f"that lies inside the interval {entry.label}")

        def check_high(high: float) -> None:
            for entry in entries:
                if entry.spans(low, high):
                    check_free(entry)
                elif self.model is OperationalStresses and entry.overlaps(low, high):
                    raise InputError(
                        f"{low:g} to {high:g} would overlap the interval {entry.label}"
                    )

        after = old.low if old else max((entry.high for entry in entries), default=None)
        prompt = "Input the {} range of the wind speed."
        question = q.number(
            "wind.low", prompt.format("lower"), help, q.NOT_NEGATIVE, unit, after, check_low
        )
        low = talk.ask(question)
        bounds, upper = q.Bounds(above=low), old.high if old else None
        high = talk.ask(
            q.number("wind.high", prompt.format("upper"), help, bounds, unit, upper, check_high)
        )
        fields = {
            "low": low,
            "high": high,
            "name": old.name if old and old.spans(low, high) else "",
        }
        return Place(fields, next((entry for entry in entries if entry.spans(low, high)), None))


def _ask_class(
    talk: Talk, stresses: Stresses, check_free: Callable[[Any], None], old: EventClass | None
) -> Place:
    known = {entry.label.casefold(): entry for entry in stresses.intervals}

    def parse(name: str) -> str:
        if not 1 <= len(name) <= TITLE_LENGTH:
            raise InputError(f"a name has 1 to {TITLE_LENGTH} characters")
        check_free(known.get(name.casefold()))
        return name

    help = "For example normal start or emergency stop. Main Menu 4 asks how often each happens."
    prompt = "Enter the name of this class of events."
    name = talk.ask(q.Question("event.name", prompt, parse, help, old.name if old else None))
    prompt = "How many events do the cycles stand for?"
    help = "The counts are divided by this number to give those of one event (SAND89-1397, Eq. 34)."
    default = old.events if old else 1
    events = talk.ask(q.number("event.count", prompt, help, q.POSITIVE, "events", default))
    whole_service, per_year = bool(old and old.whole_service), old and old.per_year
    fields = {"name": name, "events": events, "whole_service": whole_service, "per_year": per_year}
    return Place(fields, known.get(name.casefold()))


def ask_duration(talk: Talk, default: float | None = None, only: q.Audience | None = None) -> float:
    help = "The counts are scaled from this time to a year (SAND89-1397, Eq. 33)."
    prompt = "Enter the time that the cycles stand for."
    question = q.number("duration", prompt, help, q.POSITIVE, "s", default)
    return talk.ask(replace(question, only=only))


OPERATIONAL = State(DataSetMenu(kinds.OPERATIONAL), OperationalStresses, "Operational Stress")
BUFFETING = State(DataSetMenu(kinds.BUFFETING), BuffetingStresses, "Buffeting Stress")
START_STOP = State(DataSetMenu(kinds.START_STOP), StartStopStresses, "Start/Stop Stress")
