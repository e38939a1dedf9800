"""The Studies Menu for a script: a life with one input changed, and lives side by side."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase
from typing import Any

from life2_tui.analysis.five_modules.life_inputs import LifeInputs
from life2_tui.analysis.five_modules.lives import (
    SIDES,
    Case,
    CrackResult,
    FatigueResult,
    LifeResult,
)
from life2_tui.analysis.five_modules.studies import (
    FailureRisk,
    LifeVariable,
    Point,
    Sensitivity,
    Study,
    Uncertainty,
    effective_slope,
)
from life2_tui.base.caveats import Caveat, Caveats, by_place, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, at_most, summary
from life2_tui.base.text import digits, shorten
from life2_tui.base.values import Columns, finite_vector, require_positive
from life2_tui.engine.life.fatigue import FatigueLife
from life2_tui.engine.materials.sn import FatigueMaterial
from life2_tui.jobs.task import Control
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
        places = [(side, name) for side, lives in self.lives.items() for name in lives]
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
        caveats = {}
        for name in self.lives[1]:
            caveats[name] = merged(*(lives[name].caveats for lives in self.lives.values()))
        return by_place(caveats)

    def to_dict(self) -> Columns:
        """A row for each life: its `name`, `spectrum`, `material`, `side` and `years`."""
        rows = []
        for side, lives in self.lives.items():
            for name, life in lives.items():
                spectrum, material = self.spectra[name[0]], self.materials[name[1:]]
                inputs = {"name": name, "spectrum": spectrum, "material": material}
                rows.append({**inputs, "side": SIDES[side], "years": life.years})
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
    others = {other: data for other, data in case.data.items() if other not in STRESS_KINDS}
    alone = replace(case, data=others | {kind: stresses})
    operation = case[kinds.OPERATION].replace(parked_fractions={}, events_per_year=events_per_year)
    return alone.with_content(kinds.OPERATION, operation)


def compare_cases(
    spectra: Sequence[Case], materials: Sequence[DataSet[FatigueMaterial]]
) -> LifeComparison:
    """Each of the cases `spectra` on each of `materials`, as in Table II of Sutherland (1996)."""
    lettered = dict(zip(ascii_uppercase, spectra, strict=False))
    numbered = {str(number): material for number, material in enumerate(materials, 1)}
    cases = {}
    for letter, case in lettered.items():
        for digit, material in numbered.items():
            cases[letter + digit] = case.with_data(kinds.FATIGUE, material)
    lives = {}
    for side in SIDES:
        lives[side] = {name: case.with_options(side=side).fatigue() for name, case in cases.items()}
    return LifeComparison(
        spectra={letter: case.title for letter, case in lettered.items()},
        materials={digit: material.title for digit, material in numbered.items()},
        lives=lives,
    )


_MOST_SPECTRA = 26  # each has a letter


def _study(result: LifeResult) -> Study:
    if not isinstance(result, FatigueResult | CrackResult):
        raise InputError(f"this takes a result of LifeInputs, not {type(result).__name__}")
    return Study(result.case, result.calculation)


def _named(among: Sequence[LifeVariable], name: str) -> LifeVariable:
    wanted = str(name).casefold()
    matches = [variable for variable in among if variable.label.casefold() == wanted]
    matches = matches or [variable for variable in among if wanted in variable.label.casefold()]
    if len(matches) != 1:
        listed = "; ".join(variable.label for variable in matches or among)
        raise InputError(f'"{name}" does not name one input. Choose from: {listed}')
    return matches[0]


@dataclass(frozen=True, repr=False)
class LifeVariation:
    """The life at each of the `points` of a `variable`."""

    variable: LifeVariable
    points: list[Point]

    def __repr__(self) -> str:
        ends = (self.points[0], self.points[-1])
        lives = " to ".join(f"{at_most(p.years, p.caveats)} at {p.value:g}" for p in ends)
        return summary(self, f"{lives} ({self.variable.label})", self.caveats)

    @property
    def caveats(self) -> Caveats:
        return by_place({f"At {point.value:.6g}": point.caveats for point in self.points})

    def to_dict(self) -> Columns:
        """The columns `value` and `years`."""
        return as_columns([{"value": point.value, "years": point.years} for point in self.points])


def vary_life(result: LifeResult, name: str, values: Iterable[float]) -> LifeVariation:
    """Calculate a life again for several values of one input.

    Parameters
    ----------
    result : a `FatigueResult` or a `CrackResult`.
    name : of the input, or words that fit only one, such as "mean wind" or "concentration".
        `rank_inputs` lists them all, and so does the error for an unknown name.
    values : in the input's own unit.

    Returns
    -------
    The `points`, each with its `value`, `years` and `caveats`. It also has all their `caveats`, and
    `to_dict()`.
    """
    study = _study(result)
    wanted = finite_vector(list(values), "the values").tolist()
    if not wanted:
        raise InputError("give at least one value")
    variable = _named(study.variables, name)
    return LifeVariation(variable, study.vary(variable, wanted, Control()))


@dataclass(frozen=True, repr=False)
class Ranking:
    """Every input of a `study`, the one that matters most first."""

    study: Study
    ranked: list[Sensitivity]

    def __repr__(self) -> str:
        first = (f"{s.variable.label} {s.change:+.3g}%" for s in self.ranked[:3] if s.change)
        return summary(self, ", ".join(first) or "nothing changes the life", self.caveats)

    @property
    def caveats(self) -> Caveats:
        arisen = []
        for sensitivity in self.ranked:
            place = f"{sensitivity.variable.label} changed by 1%"
            arisen += [caveat.at(place) for caveat in sensitivity.caveats]
        return merged(self.study.caveats, arisen)

    def to_dict(self) -> Columns:
        """The columns `input`, `value` and `change`."""
        return {
            "input": [sensitivity.variable.label for sensitivity in self.ranked],
            "value": [sensitivity.variable.value for sensitivity in self.ranked],
            "change": [sensitivity.change for sensitivity in self.ranked],
        }


def rank_inputs(result: LifeResult) -> Ranking:
    """Find the inputs to which a life is most sensitive.

    This ranks equal relative changes, though some inputs are far less certain than others.

    Parameters
    ----------
    result : a `FatigueResult` or a `CrackResult`.

    Returns
    -------
    A ranking with `caveats` and `to_dict()`. That has each `input`, its `value`, and the `change`
    of the life in percent for 1% more of it, the largest first.
    """
    study = _study(result)
    return Ranking(study, study.rank(Control()))


@dataclass(frozen=True, repr=False)
class LifeSolution:
    """The `point` of a `variable` at which the life of a `study` is just the `target`."""

    study: Study
    variable: LifeVariable
    target: float
    point: Point

    def __repr__(self) -> str:
        answer = f"{self.variable.label} = {digits(self.value, 5)}"
        return summary(self, f"{answer} gives {at_most(self.years, self.caveats)}", self.caveats)

    @property
    def value(self) -> float:
        return self.point.value

    @property
    def years(self) -> float:
        return self.point.years

    @property
    def caveats(self) -> Caveats:
        if math.isclose(self.years, self.target, rel_tol=0.01):
            return self.point.caveats
        text = "The life jumps past the target here, at a cut-off or a threshold."
        return (*self.point.caveats, Caveat.warning(text, "jump"))


def solve_life(result: LifeResult, name: str, years: float) -> LifeSolution:
    """Find the largest factor on the loads at which a part still reaches a target life.

    Parameters
    ----------
    result : a `FatigueResult` or a `CrackResult`.
    name : "Scale of all loads", "Stress concentration factor" or "Fracture factor", or words that
        fit only one.
    years : the target. If the result has an allowed damage, these are the years until that.

    Returns
    -------
    That `value`, the `years` that it gives, and its `caveats`.
    """
    require_positive(years=years)
    study = _study(result)
    variable = _named([variable for variable in study.variables if variable.on_load], name)
    return LifeSolution(study, variable, years, study.solve(variable, years, Control()))


def failure_risk(
    result: LifeResult, load_cov: float, material_cov: float, slope: float | None = None
) -> FailureRisk:
    """The probability of failure over time, with a calculated life as the median.

    It is the median only on a median S-n curve, and without safety factors.

    Parameters
    ----------
    result : a `FatigueResult` or a `CrackResult`.
    load_cov, material_cov : the coefficients of variation of the load and of the cycles to failure.
        The menus offer 0.1 and 0.5.
    slope : the m with which the life goes as load^−m. By default it is found from the life itself.

    Returns
    -------
    A risk with `caveats`, whose `probability(years)` and `years_at(probability)` go from one to the
    other.

    References
    ----------
    Veers and Winterstein (1997), Eq. 7 and after.
    """
    study = _study(result)
    if not 0 < result.years < math.inf:
        raise InputError("the result has no finite life above 0")
    slope = effective_slope(study, Control()) if slope is None else slope
    if slope is None:
        raise InputError("this life does not fall with the load, so give a slope")
    return FailureRisk(result.years, Uncertainty(slope, load_cov, material_cov), result.caveats)


def compare_lives(
    inputs: Sequence[LifeInputs], materials: Sequence[FatigueMaterial]
) -> LifeComparison:
    """The lives of several load spectra on several materials, on both sides of a blade.

    Parameters
    ----------
    inputs : a `LifeInputs` for each spectrum. They are lettered from A.
    materials : the S-n materials, which take the place of their own. They are numbered from 1.

    Returns
    -------
    The `lives` of the tension side under 1 and of the compression side under −1, each under names
    such as "B1". It also has `caveats` and `to_dict()`.

    References
    ----------
    Sutherland (1996), Table II.
    """
    if not (1 <= len(inputs) <= _MOST_SPECTRA and materials):
        raise InputError(f"a comparison takes 1 to {_MOST_SPECTRA} inputs, and a material or more")
    data = [inputs[0].replace(material=material).data[kinds.FATIGUE] for material in materials]
    titled = [replace(data_set, title=shorten(repr(data_set.content), 72)) for data_set in data]
    return compare_cases([spectrum.case() for spectrum in inputs], titled)
