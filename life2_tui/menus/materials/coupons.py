"""A material fitted to a file of coupon tests."""

import math
from pathlib import Path

from life2_tui.analysis.five_modules.coupons import (
    CouponDesign,
    CouponTests,
    fit_by_ratio,
    read_tests,
)
from life2_tui.base.errors import InputError
from life2_tui.base.units import unit_factor
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.materials.constant_life import ratio_direction
from life2_tui.engine.materials.coupons import CouponFit
from life2_tui.engine.materials.sn import FatigueMaterial
from life2_tui.files.coupons import CouponFile, CouponMeasure, open_coupons
from life2_tui.files.findings import Doubt
from life2_tui.files.options import ReadOptions
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.reading_questions import ask_and_read
from life2_tui.menus.common.usual_questions import ask_unit
from life2_tui.menus.materials.diagrams import ask_strengths
from life2_tui.menus.materials.mean_rule import with_mean_rule
from life2_tui.reports.five_modules.coupons import coupon_chart, coupon_report

_MEASURES: dict[CouponMeasure, str] = {
    "peak": "The maximum, or the size of the larger peak",
    "amplitude": "The amplitude",
    "range": "The range",
}
_FIT_HELP = (
    "log N is fitted on log S by maximum likelihood, with run-outs as lives of at least that long."
)


def _ask_column(talk: Talk, file: CouponFile, key: str, what: str) -> int:
    help = "The default is the column whose heading suggests it."
    intro, likely = f"Which column holds {what}?", file.columns.get(key)
    if likely is not None:  # in a long list it would be out of sight
        intro += f' The default is {likely + 1}, "{file.names[likely]}".'
    column = talk.ask(q.choice(f"coupons.{key}", intro, help, dict(enumerate(file.names)), likely))
    file.numbers(column, gaps=True)
    return column


def _read(path: Path, options: ReadOptions) -> tuple[CouponFile, list[Doubt]]:
    file = open_coupons(path, options)
    for key in {"stress", "cycles"} & file.columns.keys():  # so that a doubt of its mark comes now
        file.table.values(file.rows, file.columns[key], lenient=True)
    return file, list(file.table.findings.doubts)


def _ask_tests(talk: Talk) -> CouponTests:
    help = (
        "One test a row: its stress or strain and its cycles, and if known its R and whether it "
        "ran out."
    )
    prompt = "Input the name of the file of coupon tests."
    file = ask_and_read(talk, "coupons.file", prompt, help, _read)
    stress = _ask_column(talk, file, "stress", "the stress")
    cycles = _ask_column(talk, file, "cycles", "the cycles")
    intro, help = "What is that stress?", "In compression the larger peak is the minimum."
    measure = talk.ask(q.choice("coupons.measure", intro, help, _MEASURES, file.measure(stress)))
    given = file.table.headings[stress][1]
    unit = ask_unit(talk, "stress or strain", "MPa" if given.lower() in ("", "mpa") else given)
    if unit_factor(given, unit) != 1:
        talk.say(f"The tests are converted from {given} to {unit}.")
    ratio, limit = None, None
    if "ratio" in file.columns:
        talk.say(f'R is taken from the column "{file.names[file.columns["ratio"]]}".')
    else:
        help = (
            "The minimum over the maximum of a cycle: −1 is fully reversed, 0.1 tension, 10 "
            "compression."
        )
        prompt = "Enter the R of these tests."
        ratio = talk.ask(q.number("coupons.ratio", prompt, help, check=ratio_direction))
    if file.complete(stress, cycles).runouts(stress, cycles) is None:
        prompt = "Enter the cycles at which unbroken tests were stopped."
        limit = talk.ask(
            q.optional_number("coupons.runout", prompt, _FIT_HELP, q.POSITIVE, "", "no run-outs")
        )
    tests = read_tests(file, stress, cycles, measure, unit, ratio, limit)
    told = file.columns.get("outcome", file.columns.get("residual"))
    source = "" if told is None else f', by the column "{file.names[told]}"'
    talk.say(f"{tests.cycles.size} tests, of which {tests.runouts.sum()} ran out{source}.")
    return tests


def _ask_fits(talk: Talk, tests: CouponTests) -> dict[float, CouponFit]:
    present = sorted(set(tests.ratios.tolist()))

    def check(chosen: list[float]) -> None:
        for ratio in set(chosen) - set(present):
            raise InputError(f"there are no tests at R = {ratio:g}")

    ratios = present
    if len(present) > 1:
        prompt = "Enter the values of R to fit."
        ratios = talk.ask(q.numbers("coupons.ratios", prompt, _FIT_HELP, q.ANY, "", present, check))
    help = f"{_FIT_HELP} Shorter tests are left out, and longer ones count as run-outs."
    prompt = "Enter the fewest cycles to fit."
    low = talk.ask(q.optional_number("coupons.low", prompt, help, q.POSITIVE, "", "no limit"))
    prompt, bounds = "Enter the most cycles to fit.", q.Bounds(above=low or 0)
    high = talk.ask(q.optional_number("coupons.high", prompt, help, bounds, "", "no limit"))
    return fit_by_ratio(tests, ratios, low or 0, high or math.inf)


def _ask_design(talk: Talk) -> CouponDesign:
    tests = _ask_tests(talk)
    fits, bounds = _ask_fits(talk, tests), q.Bounds(least=0.5, most=0.9999)
    help = (
        "The curve is moved down by a one-sided tolerance factor × the scatter. 0.5 for both "
        "gives the median."
    )
    prompt = "Enter the probability of survival."
    survival = talk.ask(q.number("coupons.survival", prompt, help, bounds, "", 0.95))
    prompt = "Enter the confidence."
    confidence = talk.ask(q.number("coupons.confidence", prompt, help, bounds, "", 0.95))
    return CouponDesign(tests, fits, survival, confidence)


def from_coupons(talk: Talk, _: None) -> FatigueMaterial:
    design = _ask_design(talk)
    talk.present(coupon_report(design))
    display(talk, coupon_chart(design), design.caveats)
    if list(design.fits) == [-1]:
        forms = {
            False: "A constant-life diagram",
            True: "An S-n curve, with a rule for the mean stress",
        }
        help = "Tests at R = −1 have no mean stress."
        if talk.ask(q.choice("coupons.form", "What is to be built?", help, forms, True)):
            return with_mean_rule(talk, design.sn_curve(), None)
    diagram = design.diagram(*ask_strengths(talk, design.tests.unit, design.tests.strengths))
    talk.tell(caveat for caveat in diagram.all_caveats if caveat not in design.caveats)
    return diagram
