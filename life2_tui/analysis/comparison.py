"""The lives of several spectra on several materials, on both sides of a blade."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase
from typing import Any

from life2_tui.analysis.case import SIDES, Case
from life2_tui.base.caveats import Caveats, by_place, merged
from life2_tui.base.summaries import as_columns, at_most, summary
from life2_tui.base.values import Columns
from life2_tui.engine.life.fatigue import FatigueLife
from life2_tui.engine.materials.sn import FatigueMaterial
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet, Kind


@dataclass(frozen=True, repr=False)
class LifeComparison:
    """`lives[side]` has a life under each name, such as B1: spectrum B on material 1.

    `spectra` and `materials` have the title for each letter and each digit.
    """

    spectra: dict[str, str]
    materials: dict[str, str]
    lives: dict[int, dict[str, FatigueLife]]

    def __repr__(self) -> str:
        side, name = self.shortest
        life = self.lives[side][name]
        answer = f"{at_most(life.years, life.caveats)} for {name} in {SIDES[side]}, the shortest"
        return summary(self, answer, self.caveats)

    @property
    def shortest(self) -> tuple[int, str]:
        """The side and the name of the shortest life."""
        places = [(side, name) for side, own in self.lives.items() for name in own]
        return min(places, key=lambda place: self.lives[place[0]][place[1]].years)

    @property
    def lives_by_spectrum(self) -> dict[str, FatigueLife]:
        """One life for each spectrum, under its letter and its title."""
        return {
            f"{mark}: {title}": self.lives[1][f"{mark}1"] for mark, title in self.spectra.items()
        }

    @property
    def caveats(self) -> Caveats:
        """Each under the names of the lives that have it."""
        names = self.lives[1]
        return by_place(
            {n: merged(*(own[n].caveats for own in self.lives.values())) for n in names}
        )

    def to_dict(self) -> Columns:
        """A row for each life: its `name`, `spectrum`, `material`, `side` and `years`."""
        rows = [
            {
                "name": name,
                "spectrum": self.spectra[name[0]],
                "material": self.materials[name[1:]],
                "side": SIDES[side],
                "years": life.years,
            }
            for side, lives in self.lives.items()
            for name, life in lives.items()
        ]
        return as_columns(rows)


def with_only(
    case: Case, kind: Kind[Any], stresses: DataSet[Any], events_per_year: Mapping[str, float]
) -> Case:
    """The wind, material and operation of a case, with one other stress state alone.

    Parameters
    ----------
    case : what stays.
    kind, stresses : the stress state that takes the place of all three.
    events_per_year : by class, if `stresses` are start/stop stresses.
    """
    others = {own: data for own, data in case.data.items() if own not in STRESS_KINDS}
    alone = replace(case, data=others | {kind: stresses})
    operation = case[kinds.OPERATION].replace(parked_fractions={}, events_per_year=events_per_year)
    return alone.with_content(kinds.OPERATION, operation)


def compare_cases(
    spectra: Sequence[Case], materials: Sequence[DataSet[FatigueMaterial]]
) -> LifeComparison:
    """Each of the cases `spectra` on each of `materials`, as in Table II of Sutherland (1996)."""
    lettered = dict(zip(ascii_uppercase, spectra, strict=False))
    numbered = {str(number): material for number, material in enumerate(materials, 1)}
    cases = {
        letter + digit: case.with_data(kinds.FATIGUE, material)
        for letter, case in lettered.items()
        for digit, material in numbered.items()
    }
    return LifeComparison(
        {letter: case.title for letter, case in lettered.items()},
        {digit: material.title for digit, material in numbered.items()},
        {
            side: {name: case.with_options(side=side).fatigue() for name, case in cases.items()}
            for side in SIDES
        },
    )
