"""A material fitted to a file of coupon tests."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from life2_tui.charts.composites import fit_chart
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.constant_life import ConstantLifeDiagram, RatioCurve, ratio_direction
from life2_tui.engine.coupons import CouponFit, fit_coupons
from life2_tui.engine.errors import InputError
from life2_tui.engine.sn import FatigueMaterial, SNCurve
from life2_tui.engine.units import unit_factor
from life2_tui.engine.values import FloatArray
from life2_tui.files.coupons import CouponFile, open_coupons
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.usual_questions import ask_unit
from life2_tui.menus.materials.diagrams import ask_strengths
from life2_tui.menus.materials.mean_rule import with_mean_rule
from life2_tui.reports.model import Grid, Report

_MEASURES = {
    "peak": "The size of the larger peak",
    "amplitude": "The amplitude",
    "range": "The range",
}
_FIT_HELP = (
    "log N is fitted on log S by maximum likelihood, with run-outs as lives of at least that long."
)


class _Tests(NamedTuple):
    ratios: FloatArray
    peaks: FloatArray
    cycles: FloatArray
    runouts: NDArray[np.bool_]
    unit: str


def _ask_column(talk: Talk, file: CouponFile, key: str, what: str) -> int:
    help = "The default is the column whose heading suggests it."
    column = talk.ask(
        q.choice(
            f"coupons.{key}",
            f"Which column holds {what}?",
            help,
            dict(enumerate(file.names)),
            file.found.get(key),
        )
    )
    file.numbers(column)
    return column


def _ask_tests(talk: Talk) -> _Tests:
    help = (
        "One test a row: its stress or strain and its cycles, and if known its R and whether it "
        "ran out."
    )
    file = talk.ask_input(
        "coupons.file", "Input the name of the file of coupon tests.", help, open_coupons
    )
    stress = _ask_column(talk, file, "stress", "the stress")
    cycles = file.numbers(_ask_column(talk, file, "cycles", "the cycles"))
    measure = talk.ask(
        q.choice(
            "coupons.measure",
            "What is that stress?",
            "In compression the larger peak is the minimum.",
            _MEASURES,
            file.measure(stress),
        )
    )
    given = file.table.headings[stress][1]
    unit = ask_unit(talk, "stress or strain", "MPa" if given.lower() in ("", "mpa") else given)
    if (factor := unit_factor(given, unit)) != 1:
        talk.say(f"The tests are converted from {given} to {unit}.")
    if "ratio" in file.found:
        ratios = file.numbers(file.found["ratio"])
        talk.say(f'R is taken from the column "{file.names[file.found["ratio"]]}".')
    else:
        help = (
            "The minimum over the maximum of a cycle: −1 is fully reversed, 0.1 tension, 10 "
            "compression."
        )
        ratios = np.full(
            cycles.size,
            talk.ask(
                q.number(
                    "coupons.ratio", "Enter the R of these tests.", help, check=ratio_direction
                )
            ),
        )
    if (runouts := file.runouts(stress)) is None:
        prompt = "Enter the cycles at which unbroken tests were stopped."
        limit = talk.ask(
            q.optional_number("coupons.runout", prompt, _FIT_HELP, q.POSITIVE, "", "no run-outs")
        )
        runouts = cycles >= (limit or math.inf)
    per_peak = {"peak": 0, "amplitude": 1, "range": 2}[measure] * np.array(
        [ratio_direction(r)[1] for r in ratios.tolist()]
    )
    peaks = np.abs(file.numbers(stress)) * factor / (per_peak if measure != "peak" else 1)
    told = file.found.get("outcome", file.found.get("residual"))
    source = "" if told is None else f', by the column "{file.names[told]}"'
    talk.say(f"{cycles.size} tests, of which {runouts.sum()} ran out{source}.")
    return _Tests(ratios, peaks, cycles, runouts, unit)


def _ask_fits(talk: Talk, tests: _Tests) -> dict[float, CouponFit]:
    present = sorted(set(tests.ratios.tolist()))

    def check(chosen: list[float]) -> None:
        for ratio in set(chosen) - set(present):
            raise InputError(f"there are no tests at R = {ratio:g}")

    ratios = present
    if len(present) > 1:
        ratios = talk.ask(
            q.numbers(
                "coupons.ratios",
                "Enter the values of R to fit.",
                _FIT_HELP,
                q.ANY,
                "",
                present,
                check,
            )
        )
    help = f"{_FIT_HELP} Shorter tests are left out, and longer ones count as run-outs."
    low = talk.ask(
        q.optional_number(
            "coupons.low", "Enter the fewest cycles to fit.", help, q.POSITIVE, "", "no limit"
        )
    )
    high = talk.ask(
        q.optional_number(
            "coupons.high",
            "Enter the most cycles to fit.",
            help,
            q.Bounds(above=low or 0),
            "",
            "no limit",
        )
    )
    fits = {}
    for ratio in ratios:
        own = tests.ratios == ratio
        try:
            fits[ratio] = fit_coupons(
                tests.peaks[own], tests.cycles[own], tests.runouts[own], low or 0, high or math.inf
            )
        except InputError as error:
            raise InputError(f"at R = {ratio:g}, {error}") from None
    return fits


def _report(fits: dict[float, CouponFit], levels: tuple[float, float], unit: str) -> Report:
    rows: list[list[str | float]] = [
        [
            f"{r:g}",
            fit.failures,
            fit.runouts,
            fit.slope,
            fit.scatter,
            float(fit.stress(1e6)),
            float(fit.stress(1e6, *levels)),
        ]
        for r, fit in fits.items()
    ]
    peaks = (with_unit(f"{kind} peak at 1e6", unit) for kind in ("Median", "Design"))
    grid = Grid("", ["R", "Failures", "Run-outs", "Slope", "Scatter in log N", *peaks], rows)
    headline = (
        "Slopes: " + ", ".join(f"{fit.slope:.3g} at R = {r:g}" for r, fit in fits.items()) + "."
    )
    basis = (
        f"The design curves are for {levels[0] * 100:g}% survival with {levels[1] * 100:g}% "
        "confidence."
    )
    if any(fit.runouts for fit in fits.values()):
        basis += " With run-outs that is approximate."
    return Report(
        "Fit to coupon tests",
        headline,
        [grid, basis],
        figures={f"fit.slope.{r:g}": f.slope for r, f in fits.items()},
    )


def from_coupons(talk: Talk, _: None) -> FatigueMaterial:
    tests = _ask_tests(talk)
    fits, bounds = _ask_fits(talk, tests), q.Bounds(least=0.5, most=0.9999)
    help = (
        "The curve is moved down by a one-sided tolerance factor × the scatter. 0.5 for both "
        "gives the median."
    )
    survival = talk.ask(
        q.number("coupons.survival", "Enter the probability of survival.", help, bounds, "", 0.95)
    )
    levels = (
        survival,
        talk.ask(q.number("coupons.confidence", "Enter the confidence.", help, bounds, "", 0.95)),
    )
    talk.present(_report(fits, levels, tests.unit))

    curves = {
        r: RatioCurve(ratio=r, cycles=fit.span, peaks=fit.stress(fit.span, *levels))
        for r, fit in fits.items()
    }
    lines = {f"design, R = {r:g}": curve for r, curve in curves.items()}
    if len(fits) == 1:
        ((ratio, fit),) = fits.items()
        lines["median"] = curves[ratio].replace(peaks=fit.stress(fit.span))
    groups = {f"R = {r:g}": (tests.ratios == r) & ~tests.runouts for r in fits}
    groups["run-outs"] = np.isin(tests.ratios, list(fits)) & tests.runouts
    points = {name: (tests.cycles[own], tests.peaks[own]) for name, own in groups.items()}
    display(talk, fit_chart("Coupon tests and their curves", points, lines, tests.unit))

    if list(fits) == [-1]:
        forms = {
            False: "A constant-life diagram",
            True: "An S-n curve, with a rule for the mean stress",
        }
        if talk.ask(
            q.choice(
                "coupons.form",
                "What is to be built?",
                "Tests at R = −1 have no mean stress.",
                forms,
                True,
            )
        ):
            curve = SNCurve(
                stress=curves[-1].peaks,
                cycles=curves[-1].cycles,
                measure="amplitude",
                unit=tests.unit,
            )
            return with_mean_rule(talk, curve, None)
    tensile, compressive = ask_strengths(talk, tests.unit, (None, None))
    diagram = ConstantLifeDiagram(
        curves=list(curves.values()), tensile=tensile, compressive=compressive, unit=tests.unit
    )
    talk.warn(*diagram.warnings)
    return diagram
