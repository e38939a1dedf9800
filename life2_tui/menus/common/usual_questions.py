"""Questions that several menus ask in the same words."""

from dataclasses import replace

from life2_tui.base.errors import passing_over_bad_input
from life2_tui.base.units import known_factor
from life2_tui.base.values import Measure
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.reports.render.model import Report
from life2_tui.reports.render.sheets import write_report
from life2_tui.workspace.settings import MAX_SEED, next_seed

TITLE_LENGTH = 72
UNIT_LENGTH = 20


def ask_title(talk: Talk, default: str = "") -> str:
    prompt = f"Enter the title of the data set no longer than {TITLE_LENGTH} characters."
    help = "The title names these data in menus, plots and summaries. It may be left empty."
    return talk.ask(q.text("title", prompt, help, TITLE_LENGTH, default))


def ask_unit(talk: Talk, quantity: str, default: str) -> str:
    prompt = f"Enter the units of {quantity} no longer than {UNIT_LENGTH} characters."
    help = (
        "Known units, such as MPa, ksi, m/s, mph, mm or %, are converted where data sets differ, "
        "and the result says so. Any other text is allowed too, but must then be the same in all "
        "data sets."
    )
    question = q.text(f"unit.{quantity.replace(' ', '_')}", prompt, help, UNIT_LENGTH, default)
    return talk.ask(question)


def ask_measure(talk: Talk, default: Measure | None = None) -> Measure:
    intro = (
        "A range runs from valley to peak, and an amplitude is half of that.\n"
        "Do you wish the Alternating Stress to be defined as:"
    )
    help = (
        "Every data set remembers its choice, so a material in ranges and stresses in amplitudes "
        "can be used together. It matters only that the numbers you give are what you say here."
    )
    choices: dict[Measure, str] = {
        "amplitude": "An AMPLITUDE Variable",
        "range": "A RANGE Variable",
    }
    return talk.ask(q.choice("measure", intro, help, choices, default))


def ask_slope(talk: Talk, most: float = 40.0, usual: float | None = None) -> float:
    help = (
        "The exponent m of N = C / S^m: about 3 to 5 for welded steel and 9 to 14 for glass fibre. "
        "The equivalent range is (Σ n·range^m / Neq)^(1/m)."
    )
    default, bounds = usual or talk.workspace.settings.stability_slope, q.Bounds(least=1, most=most)
    prompt = "Enter the slope of the S-n curve."
    return talk.ask(q.number("slope", prompt, help, bounds, "", default))


def ask_amplitude_step(talk: Talk, unit: str, usual: float) -> float:
    prompt = "Enter the resolution of the stress amplitude."
    help = "The width of the amplitude bins. Cycles are charged at their upper edges."
    return talk.ask(q.number("narrow.step", prompt, help, q.POSITIVE, unit, usual))


def ask_running(
    talk: Talk, help: str, unit: str, usual: tuple[float, float] | None
) -> tuple[float, float]:
    """The cut-in and cut-out wind speeds."""
    low, high = usual or (None, None)
    prompt = "Enter the cut-in wind speed."
    cut_in = talk.ask(q.number("operation.cut_in", prompt, help, q.NOT_NEGATIVE, unit, low))
    prompt, bounds = "Enter the cut-out wind speed.", q.Bounds(above=cut_in)
    return cut_in, talk.ask(q.number("operation.cut_out", prompt, help, bounds, unit, high))


def ask_availability(talk: Talk, help: str, usual: float = 1.0) -> float:
    prompt = "Enter the availability."
    return talk.ask(q.number("operation.availability", prompt, help, q.SHARE, "", usual))


def ask_design_life(talk: Talk, help: str) -> float:
    prompt = "Enter the design life."
    return talk.ask(q.number("life.design", prompt, help, q.POSITIVE, "years", 20))


def ask_angle_step(talk: Talk, help: str, bounds: q.Bounds) -> float:
    prompt = "Enter the step of the angle."
    return talk.ask(q.number("sweep.step", prompt, help, bounds, "degrees", 15))


def say_section_factor(talk: Talk, source: str, target: str) -> None:
    """Between a moment or a force and a stress, where the powers of ten are easily lost."""
    if known_factor(source, target) is not None:  # also spares loading pint for equal units
        return
    for power, meaning in {3: "W, the section modulus in m³", 2: "A, the area in m²"}.items():
        if scale := known_factor(source, f"{target}*m^{power}"):
            talk.say(f"The factor is {scale:.6g} / {meaning}.")
        elif scale := known_factor(f"{source}*m^{power}", target):
            talk.say(f"The factor is {scale:.6g} × {meaning}.")


def ask_seed(talk: Talk, default: int) -> int:
    help = "The seed of the random phases. The same seed and inputs always give the same cycles."
    prompt = f"Please enter a number between 0 and {MAX_SEED}."
    question = q.integer("seed", prompt, help, 0, MAX_SEED, default)
    return talk.ask(replace(question, hint="the random seed"))


def remember_seed(talk: Talk, used: int) -> None:
    """The work itself is already done and stored, so a failure here must not undo the flow."""
    with passing_over_bad_input():
        talk.workspace.change_settings(seed=next_seed(used))


def export_report(talk: Talk, report: Report, default: str) -> None:
    help = "A workbook gets one sheet for each table. A CSV file gets them one below another."
    prompt = "Enter the name of the file."
    path = talk.ask_output("export.file", prompt, help, (".xlsx", ".csv"), default)
    talk.run("Writing", path, lambda _: write_report(path, report))
    talk.say(f"Written: {shown(path)}")
