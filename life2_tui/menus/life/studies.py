"""The Studies Menu: what the current result does when its inputs change."""

from functools import partial

import numpy as np

from life2_tui.analysis.five_modules.life_studies import LifeSolution, LifeVariation, Ranking
from life2_tui.analysis.five_modules.studies import LifeVariable, PointError, Study
from life2_tui.base.caveats import is_out_of_date
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.results import RESULTS
from life2_tui.reports.five_modules.stored import Review
from life2_tui.reports.five_modules.studies import (
    ranking_report,
    solution_report,
    stored_results_report,
    variation_chart,
    variation_report,
)


def _current_study(talk: Talk) -> tuple[Review, Study]:
    review = RESULTS.review(talk)
    talk.say(review.headline)
    if is_out_of_date(review.outdated):
        talk.say("The study uses the inputs of this result, not those that are loaded now.")
    return review, review.study


def _ask_variable(talk: Talk, among: list[LifeVariable]) -> LifeVariable:
    labels = {index: f"{v.label}, now {v.value:.6g}" for index, v in enumerate(among)}
    help = "All others stay as they are."
    return among[talk.ask(q.choice("study.input", "Which input?", help, labels, 0))]


def _ask_values(talk: Talk, variable: LifeVariable) -> list[float]:
    help = "The values are evenly spaced, in the input's own unit."

    def ask(id: str, prompt: str, bounds: q.Bounds, default: float | None) -> float:
        return talk.ask(q.number(id, prompt, help, bounds, "", default, variable.applied))

    low, high = sorted(float(f"{min(s * variable.value, variable.most):.3g}") for s in (0.8, 1.2))
    first = ask("study.first", "Enter the lowest value.", q.ANY, low)
    last = ask("study.last", "Enter the highest value.", q.Bounds(above=first), high or None)
    count = talk.ask(q.integer("study.points", "Enter the number of values.", help, 2, 1000, 11))
    return [float(value) for value in np.linspace(first, last, count)]


def _vary(talk: Talk) -> None:
    review, study = _current_study(talk)
    title, variable = review.data.title, _ask_variable(talk, study.variables)
    values = _ask_values(talk, variable)
    try:
        key = variable.label, *values
        points = talk.run("Varying the input", key, partial(study.vary, variable, values))
    except PointError as error:
        raise Redo("study.first", str(error)) from None
    variation = LifeVariation(variable, points)
    report = variation_report(title, variation).qualified(review.outdated)
    talk.present(report)
    display(talk, variation_chart(title, variation), report.caveats)


def _rank(talk: Talk) -> None:
    review, study = _current_study(talk)
    ranked = talk.run("Changing each input", object(), study.rank)
    report = ranking_report(review.data.title, Ranking(study, ranked))
    talk.present(report.qualified(review.outdated))


def _solve(talk: Talk) -> None:
    review, study = _current_study(talk)
    variable = _ask_variable(talk, [v for v in study.variables if v.on_load])
    help = "The answer is the largest value at which the life is still that long."
    prompt = "Enter the target life."
    target = talk.ask(q.number("study.target", prompt, help, q.POSITIVE, "years", 20))
    point = talk.run("Solving", (variable.label, target), partial(study.solve, variable, target))
    report = solution_report(review.data.title, LifeSolution(study, variable, target, point))
    talk.present(report.qualified(review.outdated))


def _compare(talk: Talk) -> None:
    first = RESULTS.ask_source(talk, "to be compared")[0]
    results = [first, RESULTS.ask_stored(talk, "to set beside it")]
    prompt = "Is another result to be added?(Y or N)"
    while len(results) < 8 and talk.ask(q.yes_no("study.another", prompt, "Up to eight.", False)):
        results.append(RESULTS.ask_stored(talk, "to add"))
    talk.present(stored_results_report([Review.of(data, talk.workspace) for data in results]))


STUDIES = Menu(
    "studies",
    "Studies Menu",
    "A study calculates the current result again with one input changed. It changes no data set.",
    [
        Entry(1, "Vary an Input and Plot the Life", _vary, RESULTS.nothing_loaded),
        Entry(2, "Rank the Inputs by Sensitivity", _rank, RESULTS.nothing_loaded),
        Entry(3, "Solve for a Target Life", _solve, RESULTS.nothing_loaded),
        Entry(4, "Compare Stored Results", _compare, RESULTS.empty_library),
    ],
    "Return to the Life Calculation Menu",
    RESULTS.status,
)
