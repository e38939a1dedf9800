"""The questions that turn a design spectrum into the plan of a blade test."""

import math

from life2_tui.analysis.five_modules.blade_tests import BladePlan, StationLoads, loads_by_station
from life2_tui.base.text import amount
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.blade import test_loads as blade_test
from life2_tui.engine.blade.span import (
    BladeSpectrum,
    Direction,
    SinglePointLoad,
    single_point_load,
)
from life2_tui.workspace.kinds import DataSet


def _ask_points(
    talk: Talk, loads: StationLoads, slope: float | None, unit: str
) -> tuple[float | None, dict[Direction, SinglePointLoad]]:
    help = "One actuator gives a moment that falls in a straight line to zero at its own station."
    inboard = q.Bounds(above=max(min(stations) for stations in loads.values()))
    prompt = "Enter the station of a single-point load."
    question = q.optional_number("blade.position", prompt, help, inboard, unit, "none of it")
    position = talk.ask(question)
    if position is None:
        return None, {}
    points = {}
    for direction, stations in loads.items():
        choices = {station: amount(station, unit) for station in stations if station < position}
        intro = f"At which station is it to match the {direction} target?"
        matched = talk.ask(q.choice("blade.matched", intro, help, choices, min(choices)))
        points[direction] = single_point_load(stations, position, matched, slope)
    return position, points


def ask_plan(talk: Talk, data: DataSet[BladeSpectrum]) -> BladePlan:
    family = (
        "Each pair of a slope m and an ultimate moment Mu is a curve, N = ((Mu − "
        "mean)/amplitude)^m (Freebury and Musial, Eq. 5)."
    )
    prompt, bounds = "Enter the slopes of the M-N curves.", q.Bounds(least=1, most=100)
    slopes = talk.ask(q.numbers("blade.slopes", prompt, family, bounds, "", blade_test.SLOPES))
    prompt = "Enter their ultimate moments, as multiples of the largest moment."
    bounds = q.Bounds(above=1)
    question = q.numbers("blade.ultimates", prompt, family, bounds, "", blade_test.ULTIMATE_FACTORS)
    ultimates = talk.ask(question)
    help = (
        "They multiply mean and amplitude. The defaults stand for wind-farm turbulence, "
        "variation between blades and the fatigue formulation."
    )
    prompt = "Enter the test-load factors."
    factors = talk.ask(
        q.numbers("blade.factors", prompt, help, q.POSITIVE, "", blade_test.LOAD_FACTORS)
    )
    prompt = "Enter the number of test cycles."
    help = "Fewer cycles need a higher load (Eq. 14)."
    cycles = talk.ask(q.number("blade.cycles", prompt, help, q.Bounds(least=1), "", 3e6))
    help = "Left free, R is that at which the curves' peak loads differ least, at each station."
    prompt, bounds = "Enter a fixed R for the test.", q.Bounds(least=-1, below=1)
    ratio = talk.ask(q.optional_number("blade.ratio", prompt, help, bounds, "", "the best R"))
    loads = loads_by_station(
        data.content,
        cycles,
        slopes=slopes,
        ultimate_factors=ultimates,
        load_factors=factors,
        ratio=ratio,
    )
    curves: dict[float | None, str] = {None: "All of them"}
    curves |= {slope: f"Those of slope {slope:g}" for slope in slopes}
    help = (
        "The test load is the highest of the chosen curves, at the R found from the whole family."
    )
    slope = talk.ask(q.choice("blade.slope", "Which curves set the test load?", help, curves, None))
    prompt = "Enter the test frequency."
    help = "It gives the test's duration."
    frequency = talk.ask(q.number("blade.frequency", prompt, help, q.POSITIVE, "Hz", 1))
    position, points = _ask_points(talk, loads, slope, data.content.length_unit)
    return BladePlan(data, loads, math.prod(factors), cycles, slope, frequency, position, points)
