"""The fatigue life and the crack growth of the current data sets, kept as the current result."""

from life2_tui.analysis.five_modules.lives import (
    Case,
    CrackResult,
    LifeResult,
    both_sides,
    crack_growth,
    one_side,
)
from life2_tui.base.errors import InputError, explain
from life2_tui.base.units import unit_factor
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.cracks.crack import MAX_STEPS_PER_DECADE, STEPS_PER_DECADE
from life2_tui.engine.cracks.path import ShapeFactor
from life2_tui.jobs.task import Control
from life2_tui.menus.common.usual_questions import ask_unit
from life2_tui.recording.results import calculation_steps
from life2_tui.reports.changes import source_caveats
from life2_tui.reports.five_modules.lives import life_report
from life2_tui.reports.five_modules.stored import to_stored
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet


def keep_result(talk: Talk, calculation: str, result: LifeResult) -> None:
    """The report is shown even if the result cannot be saved."""
    workspace, case = talk.workspace, result.case
    outdated = source_caveats(case.data.values(), workspace)
    report = life_report(result).qualified(outdated)
    stored = to_stored(calculation, result, calculation_steps(talk, case, report), outdated)
    stored = stored.replace(settings=workspace.settings.counting)
    try:
        with workspace.store.locked():
            path = workspace.add_summary(calculation, stored.summary)
            workspace.set_current(kinds.RESULT, DataSet(report.title, stored))
    except (InputError, OSError) as error:
        talk.close_with(report)
        talk.warn(f"The result could not be saved. {explain(error)}.")
    else:
        talk.close_with(report)
        talk.say(f"The summary is in {shown(path)}")


def calculate_fatigue(talk: Talk) -> None:
    case = Case.loaded(talk.workspace, kinds.FATIGUE)
    help = "The Miner sum Σ n/N over this time is set against an allowed sum (SAND89-1397, Eq. 38)."
    prompt = "Enter the design life."
    design_life = talk.ask(
        q.optional_number("life.design", prompt, help, q.POSITIVE, "years", "no design check")
    )
    if design_life is not None:
        prompt = "Enter the allowed Miner sum."
        allowed = talk.ask(q.number("life.allowed", prompt, help, q.POSITIVE, "", 1))
        case = case.with_options(design_life=design_life, allowed_damage=allowed)
    keep_result(talk, "fatigue", talk.run("Summing the damage", object(), lambda _: one_side(case)))


def calculate_sides(talk: Talk) -> None:
    case = Case.loaded(talk.workspace, kinds.FATIGUE)
    keep_result(talk, "sides", talk.run("Summing the damage", object(), lambda _: both_sides(case)))


def _ask_shape(
    talk: Talk, case: Case, unit: str, initial: float, final: float
) -> ShapeFactor | None:
    def check(varies: bool) -> None:
        if not varies and case[kinds.OPERATION].fracture_factor is None:
            raise InputError("the operational parameters (Main Menu 4) have no fracture factor")

    help = (
        "K = Y·√(πa)·S (SAND89-1397, Eq. 44). A table of Y against the length a takes the place of "
        "the fracture factor of the operational parameters. The safety factor still applies."
    )
    prompt = "Does the shape factor vary with the length?(Y or N)"
    if not talk.ask(q.yes_no("crack.varies", prompt, help, False, check)):
        return None

    def build(rows: grids.Rows) -> ShapeFactor:
        shape = ShapeFactor(lengths=rows.numbers[0], factors=rows.numbers[1])
        return shape.require_span(initial, final)

    columns = [Column(with_unit("Crack length", unit)), Column("Shape factor Y")]
    prompt = "Enter the shape factor at rising lengths."
    return talk.ask(grids.table("crack.shape", prompt, help, columns, build))


def calculate_crack(talk: Talk) -> None:
    case = Case.loaded(talk.workspace, kinds.FRACTURE)
    material = case[kinds.FRACTURE]
    unit = ask_unit(talk, "crack length", material.length_unit)
    try:
        for other in (material.length_unit, material.rate_unit):
            unit_factor(unit, other)
    except InputError as error:
        raise Redo("unit.crack_length", str(error)) from None
    help = "The growth a year is summed from the initial length on (SAND89-1397, Eqs. 50 to 52)."
    prompt = "Enter the initial crack length."
    initial = talk.ask(q.number("crack.initial", prompt, help, q.POSITIVE, unit))
    bounds = q.Bounds(above=initial)
    final = talk.ask(q.number("crack.final", "Enter the final crack length.", help, bounds, unit))
    help = (
        "The steps are logarithmic (Eq. 40). They are halved where needed for an error under 0.1%."
    )
    prompt = "Enter the number of steps a decade."
    question = q.integer("crack.steps", prompt, help, 1, MAX_STEPS_PER_DECADE, STEPS_PER_DECADE)
    steps = talk.ask(question)
    shape = _ask_shape(talk, case, unit, initial, final)
    if (fatigue := talk.workspace.current(kinds.FATIGUE)) is not None:
        prompt = f'Add the time to initiate the crack, from "{fatigue.title}"?(Y or N)'
        help = "Y also gives the S-n life and the sum of both."
        if talk.ask(q.yes_no("crack.initiation", prompt, help, False)):
            case = Case.loaded(talk.workspace, kinds.FATIGUE, kinds.FRACTURE)
    case = case.with_options(
        initial=initial,
        final=final,
        length_unit=unit,
        steps_per_decade=steps,
        shape=shape and shape.model_dump(mode="json"),
    )

    def work(control: Control) -> CrackResult:
        result = crack_growth(case, control.cancel)
        _ = result.life.years_at_centres  # it takes as long again, so it belongs to the job
        return result

    keep_result(talk, "crack", talk.run("Growing the crack", object(), work))
