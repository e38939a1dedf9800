"""The paged list of a stress state's matrices, and typing or changing one of them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from life2_tui.base.errors import InputError, RowError
from life2_tui.base.values import FloatArray, Measure
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.imports import MAX_TABLE_CELLS
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.life.stresses import WindInterval
from life2_tui.menus.common.states import State, Stresses, ask_duration
from life2_tui.menus.common.usual_questions import ask_measure

PAGE = 7
ACTIONS = {
    "P": "Plot Interval",
    "M": "Modify Interval",
    "R": "Remove Interval",
    "A": "Add an Interval",
}


def _listing(state: State, stresses: Stresses, page: int, pages: int) -> str:
    where = f" (page {page + 1} of {pages})" if pages > 1 else ""
    lines = [f"The total number of intervals: {len(stresses.intervals)}{where}"]
    for number, entry in list(enumerate(stresses.intervals, 1))[page * PAGE : (page + 1) * PAGE]:
        if state.has_wind:
            place = f"Range {entry.low:.2f} to {entry.high:.2f}"
        else:
            place = f"Class {entry.name}"
        lines.append(f"{number:3}) {state.label}; # Records = {entry.records}; {place}")
    return "\n".join(lines)


def ask_number(talk: Talk, stresses: Stresses, purpose: str) -> int:
    count, prompt = len(stresses.intervals), f"What is the interval number to be {purpose}?"
    if not count:
        raise InputError("there are no intervals")
    help, default = "Its number in the list.", 1 if count == 1 else None
    return talk.ask(q.integer("interval", prompt, help, 1, count, default)) - 1


def browse(talk: Talk, state: State, stresses: Stresses, actions: Sequence[str]) -> str:
    """Page through the list until the user picks one of `actions`, or E."""
    page, pages = 0, max(math.ceil(len(stresses.intervals) / PAGE), 1)
    options = [q.Option("F", "Page Forward"), q.Option("B", "Page Backward")]
    options += [*(q.Option(key, ACTIONS[key]) for key in actions), q.Option("E", "Exit")]
    help = "Each interval is one cycle-count matrix. A record is one counted or synthesized series."
    prompt = "Enter the desired option."
    question = q.Question("intervals", prompt, lambda text: q.pick(text, options).key, help)
    while True:
        intro = _listing(state, stresses, page, pages)
        key = talk.ask(replace(question, intro=intro, options=options))
        if key not in "FB":
            return key
        page = min(page + 1, pages - 1) if key == "F" else max(page - 1, 0)


def ask_typed(talk: Talk, state: State, others: Stresses, measure: Measure, old: Any = None) -> Any:
    """A matrix as a table, for a place that `others` leave free."""
    place = state.ask_place(talk, others, counted=False, old=old)
    duration = 0.0
    if place.timed:
        duration = ask_duration(talk, old.duration if isinstance(old, WindInterval) else None)
    before: CycleMatrix | None = old.matrix if old else None
    default = None
    if before is not None and before.counts.size:
        if before.counts.size > MAX_TABLE_CELLS // 2:
            talk.say("The matrix is too large for the table editor and stays as it is.")
            return place.entry(before, duration, old.records)
        default = before.mean.upper.tolist(), before.alternating.upper.tolist(), before.counts
        measure = before.measure

    def build(means: FloatArray, levels: FloatArray, counts: FloatArray) -> CycleMatrix:
        for column in (levels < 0).nonzero()[0]:
            raise RowError(-1, int(column), f"an alternating stress cannot be {levels[column]:g}")
        typed = CycleMatrix.from_table(means, levels, counts, measure)
        return typed if before is None else typed.binned_like(before).with_caveats(before.caveats)

    help = (
        "Mean stresses run down the first column and alternating stresses along the first row. "
        "The cycles of a cell are charged at its two levels. A counted matrix shows the upper "
        "edges of its bins, and stays binned while all levels are multiples of its resolution."
    )
    axes = with_unit("mean stress", others.unit), with_unit(f"stress {measure}", others.unit)
    matrix = talk.ask(grids.matrix("counts", "Enter the cycle counts.", help, axes, build, default))
    if before is not None and (
        type(matrix.mean) is not type(before.mean)
        or type(matrix.alternating) is not type(before.alternating)
    ):
        talk.warn(
            "Some levels are off the bins' edges. That axis now has exact levels, and its cycles "
            "are charged at them, not at the more harmful edge."
        )
    return place.entry(matrix, duration, old.records if old else 0)


def changed(talk: Talk, state: State, stresses: Stresses, action: str) -> Stresses | None:
    """The stresses after adding, modifying or removing an interval; None if nothing changes."""
    entries = list(stresses.intervals)
    if action == "A":
        measure = stresses.measure if entries else ask_measure(talk)
        return stresses.including(ask_typed(talk, state, stresses, measure))
    index = ask_number(talk, stresses, "removed" if action == "R" else "modified")
    old = entries.pop(index)
    if action == "M":
        others = stresses.replace(intervals=entries)
        entries.insert(index, ask_typed(talk, state, others, stresses.measure, old))
    elif not talk.ask(
        q.yes_no("remove", f'Remove "{old.label}"?(Y or N)', "Main Menu 8 can undo this.", False)
    ):
        return None
    return stresses.replace(intervals=entries)
