"""Entering and plotting constant-life diagrams."""

import math

import numpy as np

from life2_tui.base.caveats import merged
from life2_tui.base.errors import InputError
from life2_tui.base.units import known_factor
from life2_tui.base.values import FloatArray
from life2_tui.charts.composites import USUAL_LIVES, curves_chart, diagram_chart
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.life.stresses import overlaid_cycles
from life2_tui.engine.materials.constant_life import (
    ConstantLifeDiagram,
    Diagram,
    RatioCurve,
    ShiftedGoodman,
    linear_goodman,
    msu_doe,
)
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.usual_questions import ask_slope, ask_unit
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS

_STRENGTH_HELP = (
    "The diagram ends at the two strengths on its axis of means. Both are positive numbers."
)


def ask_strengths(
    talk: Talk, unit: str, defaults: tuple[float | None, float | None]
) -> tuple[float, float]:
    def ask(side: str, default: float | None) -> float:
        id, prompt = f"diagram.{side}", f"Enter the ultimate {side} strength."
        return talk.ask(q.number(id, prompt, _STRENGTH_HELP, q.POSITIVE, unit, default))

    return ask("tensile", defaults[0]), ask("compressive", defaults[1])


def _heading(talk: Talk, old: Diagram | None) -> tuple[str, float, float]:
    unit = ask_unit(talk, "stress or strain", old.unit if old else "MPa")
    return unit, *ask_strengths(talk, unit, old.strengths if old else (None, None))


def from_curves(talk: Talk, old: ConstantLifeDiagram | None) -> ConstantLifeDiagram:
    unit, tensile, compressive = _heading(talk, old)
    if old and old.is_msu_doe and old.strengths != (tensile, compressive):
        old = old.with_strengths(tensile, compressive)
        talk.say("The MSU/DOE curves are shares of the strengths, and have been scaled with them.")

    def build(rows: grids.Rows) -> ConstantLifeDiagram:
        ratios, cycles, peaks = rows.numbers[:, np.argsort(rows.numbers[1])]
        curves = [
            RatioCurve(ratio=r, cycles=cycles[ratios == r], peaks=peaks[ratios == r])
            for r in dict.fromkeys(ratios)
        ]
        span = old.data_span if old else None
        return ConstantLifeDiagram(
            curves=curves, tensile=tensile, compressive=compressive, unit=unit, data_span=span
        )

    help = (
        "Two or more points for each R, the minimum over the maximum of a cycle. The peak is the "
        "maximum if R lies from −1 to 1, and otherwise the size of the minimum."
    )
    columns = [
        Column("Ratio R"),
        Column("Cycles to failure", q.POSITIVE),
        Column(with_unit("Peak stress or strain", unit), q.POSITIVE),
    ]
    before = []
    for curve in old.curves if old else ():
        before += [(curve.ratio, *point) for point in zip(curve.cycles, curve.peaks, strict=True)]
    prompt = "Enter the S-n curves by R."
    diagram = talk.ask(grids.table("diagram.curves", prompt, help, columns, build, before))
    talk.tell(diagram.all_caveats)
    return diagram


def from_msu_doe(talk: Talk, _: None) -> ConstantLifeDiagram:
    talk.say(
        "These are mean curves for uniaxial fibreglass, in percent strain (Sutherland 1996, "
        "Table I)."
    )
    diagram = msu_doe(*ask_strengths(talk, "%", (2.7, 1.5)), unit="%")
    talk.tell(diagram.all_caveats)
    return diagram


def linear(talk: Talk, _: None) -> ConstantLifeDiagram:
    unit, tensile, compressive = _heading(talk, None)
    slope, help = ask_slope(talk, 100), "The curve at R = −1 is this amplitude × N^(−1/m)."
    prompt = "Enter the amplitude that fails the material in one reversed cycle."
    default = min(tensile, compressive)
    top = talk.ask(q.number("diagram.amplitude", prompt, help, q.POSITIVE, unit, default))
    diagram = linear_goodman(tensile, compressive, slope, top, unit)
    talk.tell(diagram.all_caveats)
    return diagram


def shifted(talk: Talk, old: ShiftedGoodman | None) -> ShiftedGoodman:
    unit, tensile, compressive = _heading(talk, old)
    help = "N = ((T + C − |2·mean − T + C|) / (2·amplitude))^m"
    prompt, bounds = "Enter the slope m.", q.Bounds(least=1, most=100)
    slope = talk.ask(q.number("slope", prompt, help, bounds, "", old.slope if old else 10))
    return ShiftedGoodman(tensile=tensile, compressive=compressive, slope=slope, unit=unit)


def _loaded_diagram(talk: Talk) -> tuple[str, Diagram]:
    data = talk.workspace.current(kinds.FATIGUE)
    if data is None or not isinstance(data.content, Diagram):
        raise InputError("the current S-n material is no constant-life diagram")
    return data.title, data.content


def plot_curves(talk: Talk, normalised: bool = False) -> None:
    title, diagram = _loaded_diagram(talk)
    help = "The cycles are always logarithmic. A power law is a straight line if the peak is too."
    prompt = "Is the vertical axis to be logarithmic too? (Y/N)"
    log = talk.ask(q.yes_no("plot.log", prompt, help, True))
    display(talk, curves_chart(title, diagram, log, normalised), diagram.all_caveats)


def _loaded_cycles(talk: Talk, unit: str) -> tuple[FloatArray, FloatArray]:
    data = talk.workspace.current(kinds.OPERATION)
    states = (state.content for state in filter(None, map(talk.workspace.current, STRESS_KINDS)))
    factors = data.content.fatigue_factors if data else (1.0, 1.0)
    return overlaid_cycles(states, unit, *factors)


def plot_diagram(talk: Talk, normalised: bool = False) -> None:
    title, diagram = _loaded_diagram(talk)
    help = "One line is drawn for each life. Cycles below a line last longer than that."
    bounds = q.Bounds(least=1, most=math.pow(10, 30))
    prompt = "Enter the cycles to failure."
    lives = talk.ask(q.numbers("diagram.lives", prompt, help, bounds, "", USUAL_LIVES))
    loaded = [data for kind in STRESS_KINDS if (data := talk.workspace.current(kind))]
    cycles = None
    help = "They are drawn with the stress concentration and safety factors of Main Menu 4."
    prompt = "Draw the current stress states over it?(Y or N)"
    fits = all(known_factor(data.content.unit, diagram.unit) for data in loaded)
    overlay = q.yes_no("diagram.overlay", prompt, help, fits)
    if len(loaded) > 0 and talk.ask(overlay):
        cycles = _loaded_cycles(talk, diagram.unit)
    caveats = merged(diagram.all_caveats, *(data.caveats for data in loaded if cycles))
    display(talk, diagram_chart(title, diagram, lives, cycles, normalised), caveats)
