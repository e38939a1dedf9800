"""Solving and varying one input of an analysis: a wall, a diameter, a stress factor or the wind."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.runner import Analysis, Runner, open_runner
from life2_tui.analysis.spec.keys import Key, Length
from life2_tui.base.caveats import Caveats, by_place
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, several, summary
from life2_tui.base.units import known_factor
from life2_tui.base.values import Columns, finite_vector, require_positive
from life2_tui.engine.climate.wind import Weibull

MEAN_WIND = "wind.mean"
MAX_VALUES = 200
_DIGITS = 6
_USUAL_SLOPE = 3.0  # of log damage against the log of any of these inputs, for the first step
_MEAN_WINDS = 1.0, 25.0  # m/s


@dataclass(frozen=True)
class Variable:
    """An input by its `name`, with its `value` in the `unit` that the analysis uses.

    It lies within `limits`. A larger one does more damage if it is `harmful`. `part` is the part
    whose damage decides, or None for all. `changes` gives the keys that set it to a value.
    """

    name: str
    value: float
    unit: str
    limits: tuple[float, float]
    harmful: bool
    part: str | None
    changes: Callable[[float], dict[Key, Any]]
    recounts: bool = True

    def text(self, value: float) -> str:
        return f"{value:.{_DIGITS}g} {self.unit}".rstrip()


def _factor(part: str, key: Key, value: float) -> Variable:
    return Variable(f"{part}.{key[-1]}", value, "", (1e-3, 1e3), True, part, lambda v: {key: v})


def _size(part: str, key: Key, text: str, metres: tuple[float, float]) -> Variable:
    value, unit = length = Length.of(text)
    low, high = (limit * value / length.metres for limit in metres)
    return Variable(
        f"{part}.{key[-1]}",
        value,
        unit,
        (low, high),
        False,
        part,
        lambda v: {key: f"{v:.12g} {unit}"},
    )


def _mean_wind(name: str, part: str | None, wind: Weibull) -> Variable:
    def changes(mean: float) -> dict[Key, Any]:
        keys = {"class": None, "library": None, "from_history": None, "mean": mean}
        keys["shape"] = None if wind.shape == 2 else wind.shape
        caveats = [vars(caveat) for caveat in wind.caveats] or None
        more = {"unit": None if wind.unit == "m/s" else wind.unit, "caveats": caveats}
        return {("wind", key): value for key, value in (keys | more).items()}

    low, high = (mean * (known_factor("m/s", wind.unit) or 1.0) for mean in _MEAN_WINDS)
    return Variable(name, wind.mean, wind.unit, (low, high), True, part, changes, recounts=False)


def variables(plan: Plan) -> list[Variable]:
    """All inputs of an analysis that can be solved for and varied."""
    found, wind = [], plan.wind
    for number, part in enumerate(plan.spec.parts):
        if tube := part.tube:
            diameter, wall = tube.section
            key = ("part", number, "tube")
            found.append(_size(part.name, (*key, "wall"), tube.wall, (1e-4, 0.4999 * diameter)))
            found.append(_size(part.name, (*key, "diameter"), tube.diameter, (2.001 * wall, 1e3)))
        for name in ("scf", "safety_factor"):
            found.append(_factor(part.name, ("part", number, name), getattr(part, name)))
        if isinstance(wind, Weibull):
            found.append(_mean_wind(f"{part.name}.mean_wind", part.name, wind))
    return [*found, _mean_wind(MEAN_WIND, None, wind)] if isinstance(wind, Weibull) else found


def find_variable(plan: Plan, name: str) -> Variable:
    known = variables(plan)
    wanted = ".".join(word.strip() for word in name.replace(".tube.", ".").rsplit(".", 1))
    for matches in (str.__eq__, lambda a, b: a.casefold() == b.casefold()):
        for variable in known:
            if matches(variable.name, wanted):
                return variable
    names = ", ".join(variable.name for variable in known) or "none, since its wind is a table"
    raise InputError(f'"{name}" is no input that can be changed; this analysis has {names}')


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


def _bracket(excess: Callable[[float], float], variable: Variable) -> tuple[float, float]:
    """Logarithms of two values between which the `excess` of damage changes its sign."""
    low, high = map(math.log, variable.limits)
    before = math.log(variable.value)
    fails = excess(before) > 0
    direction = -1 if fails == variable.harmful else 1
    # The damage falls again in very high winds, so steps in the wind must not leap over its peak.
    longest = math.log(10 if variable.recounts else 1.1)
    while True:
        step = min(abs(excess(before)) / _USUAL_SLOPE + 0.02, longest)
        after = min(max(before + direction * step, low), high)
        if direction * (after - before) <= 0:
            state = "fails" if fails else "lasts"
            raise NoSolution(
                f"there is no such value: {variable.part or 'the analysis'} still {state} with "
                f"{variable.name} at {variable.text(math.exp(before))}"
            )
        if (excess(after) > 0) != fails:
            return before, after
        before = after


def solve_for(runner: Runner, result: AnalysisResult, name: str) -> Solution:
    """`solve`, for the analysis that has given `result` on `runner`."""
    from scipy.optimize import brentq

    variable = find_variable(result.plan, name)
    if not result.parts:
        raise InputError("the analysis has no part that could just last")
    # The other parts and the loads need no count, unless one of them has made a file bad.
    alone = variable.recounts and not result.campaign_result.outcome.failures

    @cache
    def excess(log_value: float) -> float:
        trial = result
        if log_value != math.log(variable.value):
            changed = result.analysis.edited(variable.changes(math.exp(log_value)))
            plan = runner.plan(changed)
            trial = runner.count(plan.only(variable.part) if alone and variable.part else plan)
        parts = [trial.parts[variable.part]] if variable.part else trial.parts.values()
        return math.log(max(1e-300, *(part.damage / part.allowed_damage for part in parts)))

    root = brentq(excess, *_bracket(excess, variable), xtol=1e-7)
    safe = math.exp(root - 2e-7 if variable.harmful else root + 2e-7)
    scale = 10.0 ** (_DIGITS - 1 - math.floor(math.log10(safe)))
    digits = math.floor(safe * scale) if variable.harmful else math.ceil(safe * scale)
    value = float(f"{digits / scale:.{_DIGITS}g}")
    solved = result.analysis.edited(variable.changes(value))
    return Solution(variable.name, value, variable.unit, runner.run(solved))


def solve(analysis: Analysis, name: str, **options: Any) -> Solution:
    """Find the wall, diameter, stress factor or mean wind at which a part just passes.

    Parameters
    ----------
    analysis : an `Analysis`. It is not changed.
    name : "PART.wall", "PART.diameter", "PART.scf", "PART.safety_factor" or "PART.mean_wind", where
        PART is the name of a part. "wind.mean" is the mean wind that every part bears.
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
        return min((result.parts[name] for name in self.parts), key=lambda own: own.years).brief

    @property
    def caveats(self) -> Caveats:
        places = {f"{v:g} {self.unit}".rstrip(): own.caveats for v, own in self.results.items()}
        return by_place(places)

    def to_dict(self) -> Columns:
        """The rows of `AnalysisResult.to_dict` for each `value` of the input."""
        results = self.results.items()
        return as_columns([{"value": value} | row for value, own in results for row in own.rows()])


def vary_over(
    runner: Runner, result: AnalysisResult, name: str, values: Iterable[float]
) -> Variation:
    """`vary`, for the analysis that has given `result` on `runner`."""
    variable = find_variable(result.plan, name)
    what = f"the values of {variable.name}" + (f", in {variable.unit}," if variable.unit else "")
    wanted = sorted(set(finite_vector(list(values), what).tolist()))
    if not 1 <= len(wanted) <= MAX_VALUES:
        raise InputError(f"give 1 to {MAX_VALUES} values")
    require_positive(**{variable.name: wanted[0]})
    plans = [runner.plan(result.analysis.edited(variable.changes(value))) for value in wanted]
    results = map(runner.count, plans)
    parts = [variable.part] if variable.part else list(result.parts)
    return Variation(variable.name, variable.unit, parts, dict(zip(wanted, results, strict=True)))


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
