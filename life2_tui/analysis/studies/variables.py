"""Solving for any number of an analysis, and varying it. Both only change its keys and run it."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, zip_longest
from typing import Any, NamedTuple

from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.results.caveats import NoWeight
from life2_tui.analysis.results.result import AnalysisResult, BadFiles
from life2_tui.analysis.results.standing import listed
from life2_tui.analysis.runner import Analysis, Runner, open_runner
from life2_tui.analysis.spec.keys import STRESS_UNIT, WIND_UNIT, Declared, Key, KeyFault, Length
from life2_tui.base.caveats import Caveats, by_place
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, several, summary
from life2_tui.base.units import known_factor
from life2_tui.base.values import Columns, finite_vector, require_positive
from life2_tui.engine.climate.wind import Weibull
from life2_tui.files.text import FileError

MAX_VALUES = 200
_DIGITS, _LISTED = 6, 20
_USUAL_SLOPE = 3.0  # of log damage against the log of an input, for the first step
_MEAN_WINDS = 1.0, 25.0  # m/s
_NUDGE = 0.02  # of the log of an input
_REACH = 1e6  # an input without limits is tried up to so many times its size, with either sign


@dataclass(frozen=True)
class Variable:
    """A number of an analysis by its `name`. Its `value` is in `unit`, or None if it is not given.

    `changes` gives the keys that set it. `parts` are those whose damage it concerns. Of the usual
    ones, the walls, factors and winds, it is known whether a larger one is `harmful`. A solution
    lies within `limits`, and is sought in steps of at most the factor `stride`.
    """

    name: str
    value: float | None
    unit: str
    changes: Callable[[float], dict[Key, Any]]
    parts: list[str]
    harmful: bool | None = None
    limits: tuple[float, float] = (-math.inf, math.inf)
    stride: float = 10.0

    def text(self, value: float) -> str:
        return f"{value:.{_DIGITS}g} {self.unit}".rstrip()


def _at_key(name: str, key: Key, value: Any, unit: str, parts: list[str]) -> Variable:
    if isinstance(value, str):  # a length
        number, unit = Length.of(value)
        return Variable(name, number, unit, lambda new: {key: f"{new:.12g} {unit}"}, parts)
    return Variable(name, value, unit, lambda new: {key: new}, parts)


def _of_key(plan: Plan, declared: Declared) -> Iterator[Variable]:
    """Under the name that the form has for it. A key with factors has one for each channel."""
    (table, *steps), about, value = declared.key, declared.about, declared.value
    spec, units, parts = plan.spec, {WIND_UNIT: plan.wind.unit}, [p.name for p in plan.spec.parts]
    if steps and isinstance(number := steps[0], int):
        if table == "part":
            table, parts = parts[number], [parts[number]]
            units[STRESS_UNIT] = plan.parts[number].check.material.unit
        elif table == "load":
            table, parts = f"load {spec.load_names[number]}", []
        else:
            table = f"case {spec.case_names[number]}"
        steps = [step for step in steps[1:] if step != "tube"]
    name = ".".join(map(str, [table, *steps]))
    unit = units.get(about.unit, "" if about.unit.startswith("(") else about.unit)
    if about.kind == "factors":
        for channel, factor in (value or {}).items():
            yield _at_key(f"{name}.{channel}", (*declared.key, channel), factor, "", parts)
    elif about.kind == "numbers":
        if value and len(value) == 1 and parts:  # the slope of a load names its result
            yield _at_key(name, declared.key, value[0], unit, parts)
    elif about.kind == "length":
        if value:
            yield _at_key(name, declared.key, value, unit, parts)
    elif about.kind in ("number", "whole") and declared.key[0] != "wind":
        yield _at_key(name, declared.key, value, unit, parts)


def _of_wind(wind: Weibull, key: str, name: str, parts: list[str]) -> Variable:
    """The mean or the shape. A class, a stored wind or a fit is written out as its numbers."""

    def changes(value: float) -> dict[Key, Any]:
        keys: dict[str, Any] = dict.fromkeys(("class", "library", "from_history"))
        keys |= {"mean": wind.mean, "shape": None if wind.shape == 2 else wind.shape, key: value}
        keys["unit"] = None if wind.unit == "m/s" else wind.unit
        keys["caveats"] = [vars(caveat) for caveat in wind.caveats] or None
        return {("wind", step): given for step, given in keys.items()}

    # The damage falls again in very high winds, so steps in the wind must not leap over its peak.
    if key == "shape":
        return Variable(name, wind.shape, "", changes, parts, stride=1.1)
    low, high = (mean * (known_factor("m/s", wind.unit) or 1.0) for mean in _MEAN_WINDS)
    return Variable(name, wind.mean, wind.unit, changes, parts, True, (low, high), stride=1.1)


def _usual(plan: Plan, by_name: Mapping[str, Variable]) -> Iterator[Variable]:
    for part in plan.spec.parts:
        if part.tube:
            diameter, wall = part.tube.section
            sizes = {"wall": (1e-4, 0.4999 * diameter), "diameter": (2.001 * wall, 1e3)}
            for key, (low, high) in sizes.items():
                size = by_name[f"{part.name}.{key}"]
                metre = known_factor("m", size.unit) or 1.0
                yield replace(size, harmful=False, limits=(low * metre, high * metre))
        for key in ("scf", "safety_factor"):
            yield replace(by_name[f"{part.name}.{key}"], harmful=True, limits=(1e-3, 1e3))
        if isinstance(plan.wind, Weibull):
            yield _of_wind(plan.wind, "mean", f"{part.name}.mean_wind", [part.name])
    if isinstance(plan.wind, Weibull):
        for key in ("mean", "shape"):
            yield _of_wind(plan.wind, key, f"wind.{key}", [part.name for part in plan.spec.parts])


def variables(plan: Plan) -> list[Variable]:
    """All numbers of an analysis. Sessions pick them by number, so the usual ones come first."""
    of_keys: dict[str, Variable] = {}
    for declared in plan.spec.declared() if len(plan.parts) == len(plan.spec.parts) else ():
        of_keys |= {variable.name: variable for variable in _of_key(plan, declared)}
    usual = {variable.name: variable for variable in _usual(plan, of_keys)} if of_keys else {}
    return [*usual.values(), *(other for name, other in of_keys.items() if name not in usual)]


def find_variable(plan: Plan, name: str) -> Variable:
    known = variables(plan)
    wanted = ".".join(word.strip() for word in name.replace(".tube.", ".").rsplit(".", 1))
    for spelled in (str, str.casefold):
        for variable in known:
            if spelled(variable.name) in map(spelled, (wanted, f"case {wanted}", f"load {wanted}")):
                return variable
    names, table = [variable.name for variable in known], wanted.partition(".")[0].casefold()
    near = [name for name in names if name.casefold().startswith(f"{table}.")] or names
    raise InputError(
        f'"{name}" is no input that can be changed; this analysis has {listed(near, _LISTED)}'
    )


class NoSolution(InputError):
    """No value of the input gives just the allowed damage."""


class Solution(NamedTuple):
    """The value of an input at which a part just lasts the design life. `solve` gives it.

    Attributes
    ----------
    name : of the input.
    value, unit : in the unit that the analysis uses, rounded to six digits on the safe side.
    result : the `AnalysisResult` with that value.
    """

    name: str
    value: float
    unit: str
    result: AnalysisResult

    def __repr__(self) -> str:
        answer = f"{self.name} = {self.value:g} {self.unit}".rstrip()
        return summary(self, answer, self.result.caveats)


class _Search:
    """Its places are asinh(value / scale): logarithms, but ones that can pass through 0."""

    def __init__(self, runner: Runner, result: AnalysisResult, variable: Variable) -> None:
        self._runner, self._result, self._variable = runner, result, variable
        size = abs(variable.value or 1.0)
        self._scale, (low, high) = size / _REACH, variable.limits
        self._start = self._place(variable.value or 0.0)
        self._ends = self._place(max(low, -size * _REACH)), self._place(min(high, size * _REACH))
        self.excess = cache(self._excess)

    def _place(self, value: float) -> float:
        return math.asinh(value / self._scale)

    def value(self, place: float) -> float:
        return self._scale * math.sinh(place)

    def _excess(self, place: float) -> float:
        """The logarithm of the damage over that which is allowed."""
        trial = base = self._result
        if place != self._start:
            changed = base.analysis.varied(self._variable.changes(self.value(place)))
            trial = self._runner.trial(self._runner.plan(changed, base.plan), base)
        parts = [trial.parts[name] for name in self._variable.parts]
        return math.log(max(1e-300, *(part.damage / part.allowed_damage for part in parts)))

    def _allowed(self, start: float, end: float) -> float:
        """`end`, or else a place toward `start` that the analysis allows."""
        while abs(end - start) > _NUDGE / 100:
            with suppress(KeyFault, FileError, BadFiles, NoWeight):
                self.excess(end)
                return end
            end = (start + end) / 2
        return start

    def _steps(self, direction: int) -> Iterator[tuple[float, float]]:
        before, least, longest = self._start, _NUDGE, math.log(self._variable.stride)
        while True:
            step = min(abs(self.excess(before)) / _USUAL_SLOPE + least, longest)
            after = min(max(before + direction * step, self._ends[0]), self._ends[1])
            if self._variable.harmful is None:  # nor are its limits known, or how much it matters
                after, least = self._allowed(before, after), 2 * least
            if direction * (after - before) <= 0:
                return
            yield before, after
            before = after

    def bracket(self) -> list[float]:
        """Two rising places, near the start, between which the excess changes its sign."""
        variable, fails, reached = self._variable, self.excess(self._start) > 0, [self._start]
        directions = [-1, 1]
        if variable.harmful is not None:
            directions = [-1 if fails == variable.harmful else 1]
        for step in filter(None, chain.from_iterable(zip_longest(*map(self._steps, directions)))):
            if (self.excess(step[1]) > 0) != fails:
                return sorted(step)
            reached.append(step[1])
        low, high, last = (self.value(place) for place in (min(reached), max(reached), reached[-1]))
        tried = f"from {low:.3g} to {variable.text(float(f'{high:.3g}'))}"
        subject = variable.parts[0] if len(variable.parts) == 1 else "the analysis"
        raise NoSolution(
            f"there is no such value: {subject} still {'fails' if fails else 'lasts'} with "
            f"{variable.name} {tried if len(directions) > 1 else f'at {variable.text(last)}'}"
        )


def solve_for(runner: Runner, result: AnalysisResult, name: str) -> Solution:
    """`solve`, for the analysis that has given `result` on `runner`."""
    from scipy.optimize import brentq

    variable = find_variable(result.plan, name)
    if not variable.parts:
        raise InputError(f"{variable.name} concerns no part that could just last")
    if not isinstance(variable.value, float):
        raise InputError(
            f"{variable.name} has no real number to start from; give it one, or vary it"
        )
    search = _Search(runner, result, variable)
    low, high = search.bracket()
    root, harmful = brentq(search.excess, low, high, xtol=1e-7), search.excess(high) > 0
    safe = search.value(root - 2e-7 if harmful else root + 2e-7)
    scale = 10.0 ** (_DIGITS - 1 - math.floor(math.log10(abs(safe) or 1.0)))
    digits = math.floor(safe * scale) if harmful else math.ceil(safe * scale)
    value = float(f"{digits / scale:.{_DIGITS}g}")
    solved = result.analysis.edited(variable.changes(value))
    return Solution(variable.name, value, variable.unit, runner.run(solved))


def solve(analysis: Analysis, name: str, **options: Any) -> Solution:
    """Find the value of an input, such as a wall or the mean wind, at which a part just passes.

    Parameters
    ----------
    analysis : an `Analysis`. It is not changed.
    name : "PART.wall", "PART.diameter", "PART.scf", "PART.safety_factor" or "PART.mean_wind", where
        PART is the name of a part. "wind.mean" is the mean wind that every part bears. Any other
        number goes by its name in the form, such as "wind.shape", "operation.availability",
        "PART.material.slope" or "case NAME.events_per_year".
    **options : those of `Analysis.run`.

    Returns
    -------
    A `Solution`, at which the part has just its allowed damage in the design life.

    Raises
    ------
    InputError : if there is no such value.

    Examples
    --------
    >>> example = analysis.Analysis.from_file(analysis.copy_example("example.toml"))
    >>> solution = analysis.solve(example, "Blade root.scf")
    >>> round(solution.result.parts["Blade root"].years, 2)
    20.0
    """
    with open_runner(**options) as runner:
        return solve_for(runner, runner.run(analysis), name)


class Variation(NamedTuple):
    """The results of an analysis for several values of one input. `vary` gives it.

    Attributes
    ----------
    name, unit : of the input.
    results : an `AnalysisResult` under each value.
    parts : the names of the parts that the input concerns.
    caveats : those of all results. Any that not all have say which do.

    Methods
    -------
    to_dict
    """

    name: str
    unit: str
    parts: list[str]
    results: dict[float, AnalysisResult]

    def __repr__(self) -> str:
        ends = dict.fromkeys((min(self.results), max(self.results)))
        each = (f"at {f'{end:g} {self.unit}'.rstrip()}, {self._brief(end)}" for end in ends)
        answer = f"{'; '.join(each)} ({several(len(self.results), 'value')} of {self.name})"
        return summary(self, answer, self.caveats)

    def _brief(self, value: float) -> str:
        result = self.results[value]
        if not self.parts:
            return next(iter(result.loads.values())).brief
        return min((result.parts[name] for name in self.parts), key=lambda part: part.years).brief

    @property
    def caveats(self) -> Caveats:
        places = {f"{v:g} {self.unit}".rstrip(): r.caveats for v, r in self.results.items()}
        return by_place(places)

    def to_dict(self) -> Columns:
        """The rows of `AnalysisResult.to_dict` for each `value` of the input."""
        rows = []
        for value, result in self.results.items():
            rows += [{"value": value} | row for row in result.rows()]
        return as_columns(rows)


def vary_over(
    runner: Runner, result: AnalysisResult, name: str, values: Iterable[float]
) -> Variation:
    """`vary`, for the analysis that has given `result` on `runner`."""
    variable = find_variable(result.plan, name)
    what = f"the values of {variable.name}" + (f", in {variable.unit}," if variable.unit else "")
    wanted = sorted(set(finite_vector(list(values), what).tolist()))
    if not 1 <= len(wanted) <= MAX_VALUES:
        raise InputError(f"give 1 to {MAX_VALUES} values")
    if variable.harmful is not None:
        require_positive(**{variable.name: wanted[0]})
    analyses = [result.analysis.varied(variable.changes(value)) for value in wanted]
    plans = [runner.plan(analysis, result.plan) for analysis in analyses]
    results = {v: runner.trial(plan, result) for v, plan in zip(wanted, plans, strict=True)}
    return Variation(variable.name, variable.unit, variable.parts, results)


def vary(analysis: Analysis, name: str, values: Iterable[float], **options: Any) -> Variation:
    """Run an analysis for several values of one input, such as a wall or the mean wind.

    Parameters
    ----------
    analysis, name, **options : as in `solve`.
    values : up to 200, in the unit that the analysis uses for that input.

    Returns
    -------
    A `Variation`.

    Examples
    --------
    >>> example = analysis.Analysis.from_file(analysis.copy_example("example.toml"))
    >>> calm, windy = analysis.vary(example, "wind.mean", [7.5, 10]).results.values()
    >>> windy.parts["Base weld"].years < calm.parts["Base weld"].years
    True
    """
    with open_runner(**options) as runner:
        return vary_over(runner, runner.run(analysis), name, values)
