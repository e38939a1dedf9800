"""The Studies Menu: what the current result does when its inputs change."""

import math
from collections.abc import Callable

import numpy as np

from life2_tui.charts.model import Chart, Series
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.errors import explain
from life2_tui.engine.sensitivity import elasticity, largest_factor
from life2_tui.jobs.task import Control
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.life.case import Case
from life2_tui.menus.life.results import years_of
from life2_tui.menus.life.variables import Variable, variables
from life2_tui.reports.describe import describe, differences
from life2_tui.reports.model import Block, Facts, Grid, Report
from life2_tui.reports.numbers import digits, years_text
from life2_tui.workspace import kinds

_RESULTS = DataSetMenu(kinds.RESULT)


class _Study:
    """It works on the result's own copy of the inputs, and changes no data set."""

    def __init__(self, talk: Talk) -> None:
        data = _RESULTS.loaded(talk)
        self.title = data.title
        self._calculation = data.content.calculation
        case = Case.of(data.content)
        self.allowed = case.options.get("allowed_damage", 1.0)
        self.variables = variables(case, self._calculation == "crack")
        self.warnings = ["These lives are upper bounds: stress data are missing."] * bool(
            case.year().incomplete
        )
        talk.say(data.content.headline)

    def life(self, variable: Variable, control: Control) -> Callable[[float], float]:
        def years(value: float) -> float:
            control.check()
            return years_of(variable.applied(value), self._calculation)

        return years

    def ask(self, talk: Talk, among: list[Variable]) -> Variable:
        labels = {index: f"{v.label}, now {v.value:.6g}" for index, v in enumerate(among)}
        return among[
            talk.ask(
                q.choice("study.input", "Which input?", "All others stay as they are.", labels, 0)
            )
        ]


def _vary(talk: Talk) -> None:
    study = _Study(talk)
    variable = study.ask(talk, study.variables)
    help = "The values are evenly spaced, in the input's own unit."
    low, high = sorted((0.8 * variable.value, 1.2 * variable.value))
    high = min(high, 1) if variable.label == "Availability" else high
    first = talk.ask(
        q.number(
            "study.first",
            "Enter the lowest value.",
            help,
            q.ANY,
            "",
            float(f"{low:.3g}"),
            variable.applied,
        )
    )
    last = talk.ask(
        q.number(
            "study.last",
            "Enter the highest value.",
            help,
            q.Bounds(above=first),
            "",
            float(f"{high:.3g}") or None,
            variable.applied,
        )
    )
    values = np.linspace(
        first,
        last,
        talk.ask(q.integer("study.points", "Enter the number of values.", help, 2, 1000, 11)),
    )

    def work(control: Control) -> list[float]:
        life, years = study.life(variable, control), list[float]()
        for value in values.tolist():
            try:
                years.append(life(value))
            except ValueError as error:
                raise Redo("study.first", f"at {value:g}, {explain(error)}") from None
            control.step(len(years) / values.size)
        return years

    years = talk.run("Varying the input", (variable.label, first, last, values.size), work)
    headline = f"From {years_text(years[0])} at {first:g} to {years_text(years[-1])} at {last:g}."
    grid = Grid("", [variable.label, "Years"], list(zip(values.tolist(), years, strict=True)))
    talk.present(
        Report(
            study.title,
            headline,
            [grid],
            study.warnings,
            {"study.first": years[0], "study.last": years[-1]},
        )
    )
    label = "Life (years)" + ", an upper bound" * bool(study.warnings)
    display(
        talk,
        Chart(
            study.title,
            variable.label,
            label,
            [Series("", values, np.array(years))],
            y_log=min(years) > 0,
        ),
    )


def _rank(talk: Talk) -> None:
    study = _Study(talk)

    def work(control: Control) -> list[tuple[Variable, float | None]]:
        found = []
        for number, variable in enumerate(study.variables, 1):
            found.append((variable, elasticity(study.life(variable, control), variable.value)))
            control.step(number / len(study.variables))
        return sorted(found, key=lambda pair: -round(abs(pair[1] or 0), 6))

    ranked = talk.run("Changing each input", "rank", work)
    rows: list[list[str | float]] = [
        [v.label, v.value, "–" if e is None else f"{e:+.3g}%" if abs(e) > 1e-6 else "0"]
        for v, e in ranked
    ]
    first, change = ranked[0]
    headline = "The life is 0 or unlimited, so nothing changes it a little."
    if change:
        headline = f"{first.label} matters most: 1% more of it changes the life by {change:+.3g}%."
    figures = {
        f"study.sensitivity.{study.variables.index(v) + 1}": e
        for v, e in ranked
        if e is not None and abs(e) > 1e-3
    }
    grid = Grid("", ["Input", "Value", "Change of life for 1% more"], rows)
    talk.present(
        Report(
            study.title,
            headline,
            [
                grid,
                "This ranks equal relative changes. Some inputs are far less certain than others.",
            ],
            study.warnings,
            figures,
        )
    )


def _solve(talk: Talk) -> None:
    study = _Study(talk)
    variable = study.ask(talk, [v for v in study.variables if v.on_load])
    help = "The answer is the largest value at which the life is still that long."
    target = talk.ask(
        q.number("study.target", "Enter the target life.", help, q.POSITIVE, "years", 20)
    )

    def work(control: Control) -> tuple[float, float]:
        life = study.life(variable, control)
        value = largest_factor(life, target / study.allowed, variable.value)
        return value, life(value) * study.allowed

    value, years = talk.run("Solving", (variable.label, target), work)
    jump = (
        []
        if math.isclose(years, target, rel_tol=0.01)
        else ["The life jumps past the target here, at a cut-off or a threshold."]
    )
    limit = f" to the allowed Miner sum of {study.allowed:g}" * (study.allowed != 1)
    headline = f"{variable.label}: {digits(value, 5)} gives {years_text(years)}{limit}."
    facts = Facts(
        "", [("Now", digits(variable.value, 5)), ("Ratio", digits(value / variable.value))]
    )
    talk.present(
        Report(study.title, headline, [facts], [*study.warnings, *jump], {"study.solution": value})
    )


def _compare(talk: Talk) -> None:
    results = [
        _RESULTS.ask_source(talk, "to be compared")[0],
        _RESULTS.ask_stored(talk, "to set beside it"),
    ]
    while len(results) < 8 and talk.ask(
        q.yes_no("study.another", "Is another result to be added?(Y or N)", "Up to eight.", False)
    ):
        results.append(_RESULTS.ask_stored(talk, "to add"))
    names = [f"{n}: {data.name or 'current'}" for n, data in enumerate(results, 1)]
    figures = [data.content.figures for data in results]
    rows: list[list[str | float]] = [
        [
            key.partition(".")[2].replace("_", " ").capitalize() + f" ({key.partition('.')[0]})",
            *(
                "" if key not in own else math.inf if (v := own[key]) is None else v
                for own in figures
            ),
        ]
        for key in dict.fromkeys(key for own in figures for key in own)
    ]
    cases = [Case.of(data.content) for data in results]
    changed: list[list[str | float]] = []
    for kind in dict.fromkeys(kind for case in cases for kind in case.data):
        data = [case.data.get(kind) for case in cases]
        changed += differences(kind.label, data)
    blocks: list[Block] = [Grid("", ["Result", *names], rows)]
    blocks.append(
        Grid("Inputs that differ", ["Input", *names], changed)
        if changed
        else "Their data sets are the same."
    )
    blocks.append(
        Facts(
            "",
            [
                (name, f"{d.title}. {describe(d.content).brief}")
                for name, d in zip(names, results, strict=True)
            ],
        )
    )
    talk.present(Report("Results side by side", "", blocks))


STUDIES = Menu(
    "studies",
    "Studies Menu",
    "A study calculates the current result again with one input changed. It changes no data set.",
    [
        Entry(1, "Vary an Input and Plot the Life", _vary, _RESULTS.nothing_loaded),
        Entry(2, "Rank the Inputs by Sensitivity", _rank, _RESULTS.nothing_loaded),
        Entry(3, "Solve for a Target Life", _solve, _RESULTS.nothing_loaded),
        Entry(4, "Compare Stored Results", _compare, _RESULTS.empty_library),
    ],
    "Return to the Life Calculation Menu",
    _RESULTS.status,
)
