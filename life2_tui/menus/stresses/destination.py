"""The frame of every counting flow: a new or an existing file, and series after series."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from life2_tui.base.errors import InputError
from life2_tui.base.text import digits
from life2_tui.base.values import FloatArray, Measure
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Flow, Menu
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.counting.matrix import check_resolution, suggested_step
from life2_tui.engine.counting.rainflow import first_non_reversal
from life2_tui.menus.common.states import Place, State, Stresses
from life2_tui.workspace.workspace import Workspace


@dataclass
class Target:
    """The data set as it grows within a flow. `afterwards` runs once it has been committed."""

    title: str
    stresses: Stresses
    measure: Measure
    seed: int
    afterwards: list[Callable[[], object]] = field(default_factory=list)


# Asks for one series, counts it, shows its statistics, and returns the entry for its place.
Count = Callable[[Talk, Target, Place], Any]


def ask_threshold(talk: Talk, unit: str, series: Callable[[], FloatArray]) -> float:
    def check(find: bool) -> None:
        if not find and (position := first_non_reversal(series())) is not None:
            raise InputError(f"sample {position + 1} is neither a peak nor a valley; answer Y")

    prompt = "Do you want to find the peaks and valleys in the data?(Y or N)"
    help = "N says that the data already alternate between peaks and valleys. That is checked."
    talk.ask(q.yes_no("count.find_peaks", prompt, help, True, check))
    help = "Cycles whose range, from valley to peak, is below the threshold are dropped as noise."
    prompt = "Input the threshold value."
    return talk.ask(q.number("count.threshold", prompt, help, q.NOT_NEGATIVE, unit, 0))


def ask_resolution(talk: Talk, target: Target, place: Place, cycles: Cycles) -> tuple[float, float]:
    """The bin widths for the mean and the alternating stress, given a sample of the cycles."""
    unit = target.stresses.unit
    if place.existing is not None:
        steps = place.existing.matrix.as_measure(target.measure).resolution
        assert steps is not None
        talk.say(
            f"The cycles join those of {place.existing.label}, on its resolution of {steps[0]:g} "
            f"by {steps[1]:g}."
        )
        return steps
    alternating = cycles.range if target.measure == "range" else cycles.amplitude
    means, sizes = (
        (float(v.min()), float(v.max())) if v.size else (0.0, 0.0)
        for v in (cycles.mean, alternating)
    )
    used = (
        entry.matrix.as_measure(target.measure).resolution for entry in target.stresses.intervals
    )
    usual = suggested_step(means[1] - means[0] or sizes[1], 25), suggested_step(sizes[1])
    defaults = next(filter(None, used), usual)
    help = (
        "The width of the matrix's bins, which grows to hold any cycle. A life charges each cycle "
        "at the more harmful edges of its bin, so coarse bins shorten it."
    )

    def ask(
        name: str, extremes: tuple[float, float], default: float, check: Callable[[float], None]
    ) -> float:
        intro = (
            f"The extreme values for the {name} stress are\n"
            f"  Minimum = {digits(extremes[0], 6)}\n  Maximum = {digits(extremes[1], 6)}"
        )
        prompt = f"Input the desired resolution for the {name} stress intervals."
        return talk.ask(
            q.number(f"count.{name}_step", prompt, help, q.POSITIVE, unit, default, check, intro)
        )

    def check_mean(step: float) -> None:
        check_resolution(means, sizes[1], step, 2 * sizes[1] or 1)

    if not len(cycles):
        talk.warn("There are no cycles, or none that reach the threshold.")
    mean_step = ask("mean", means, defaults[0], check_mean)
    check_alternating = partial(check_resolution, means, sizes[1], mean_step)
    return mean_step, ask("alternating", sizes, defaults[1], check_alternating)


def _counting(state: State, count: Count, new: bool) -> Flow:
    def flow(talk: Talk) -> None:
        if new:
            data, measure = state.ask_new(talk)
        else:
            data = state.data_sets.ask_source(talk, "to be added to")[0]
            measure = data.content.measure
            talk.say(f"Adding to {data.title}: {measure}s in {data.content.unit or 'no unit'}.")
        target = Target(data.title, data.content, measure, talk.workspace.settings.seed)
        prompt = "Is another time series to be entered into this file?(Y or N)"
        help = "Y counts more data, for another interval or for one that is already there."
        while True:
            place = state.ask_place(talk, target.stresses, counted=True)
            entry = count(talk, target, place)
            target.stresses = target.stresses.including(entry)
            if not talk.ask(q.yes_no("count.another", prompt, help, False)):
                break
        state.data_sets.conclude(talk, replace(data, content=target.stresses))
        for step in target.afterwards:
            step()

    return flow


def file_menu(state: State, id: str, source: str, count: Count) -> Menu:
    """The guide's choice between a new and an existing cycle count file."""
    data_sets = state.data_sets

    def cannot_add(workspace: Workspace) -> str:
        return data_sets.unreadable(workspace) or data_sets.nothing_at_all(workspace)

    new, add = _counting(state, count, True), _counting(state, count, False)
    entries = [
        Entry(1, f"Input {source} Data into a New Cycle Count File", new, data_sets.unreadable),
        Entry(2, f"Add {source} Data to an Existing Cycle Count File", add, cannot_add),
    ]
    title, back = f"{source} Data Menu", f"Return to the {state.singular} Menu"
    help = "A cycle count file holds one matrix for each wind interval or class of events."
    return Menu(f"{data_sets.kind.id}.{id}", title, help, entries, back, passing=True, leaves=2)
