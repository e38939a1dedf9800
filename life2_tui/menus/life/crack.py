"""The growth of a crack under the current data sets."""

from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.crack import MAX_STEPS_PER_DECADE, STEPS_PER_DECADE, CrackLife, ShapeFactor
from life2_tui.engine.errors import InputError
from life2_tui.engine.units import unit_factor
from life2_tui.menus.common.usual_questions import ask_unit
from life2_tui.menus.life.case import Case
from life2_tui.menus.life.fatigue import bounded
from life2_tui.reports.describe import exact_grid
from life2_tui.reports.model import Block, Facts, Grid, Report
from life2_tui.reports.numbers import amount, years_text
from life2_tui.workspace import kinds


def crack_report(case: Case, life: CrackLife) -> Report:
    unit, options = life.length_unit, case.options
    reached = amount(float(life.lengths[-1]), unit)
    headline = (
        bounded("Growth time", life.years, life.year)
        + " "
        + {
            "final length": f"The crack reaches its final length of {reached}.",
            "critical length": f"The part fails at a crack length of {reached}."
            if life.years
            else "The initial crack is already critical.",
            "arrest": f"The crack stops growing at about {reached}.",
        }[life.ending]
    )
    pairs = [("Lengths asked for", f"{options['initial']:g} to {options['final']:g} {unit}")]
    figures = {"crack.years": life.years, "crack.length": float(life.lengths[-1])}
    warnings = list(life.warnings)
    if (critical := life.critical) is not None:
        length = (
            "beyond the table of shape factors"
            if critical.length is None
            else amount(critical.length, unit)
        )
        period = "a year" if options["peak_period"] == 1 else f"in {options['peak_period']:g} years"
        pairs.append(("Critical length", length))
        pairs.append(
            (
                f"Peak once {period}",
                (
                    f"{amount(critical.peak_stress, life.year.stress_unit)} nominal, in "
                    f"{critical.place}"
                ),
            )
        )
    if kinds.FATIGUE in case.data:
        initiation = case.fatigue()
        figures["crack.total_years"] = initiation.years + life.years
        pairs.append(("Initiation, by S-n", years_text(initiation.years)))
        pairs.append(("Initiation and growth", years_text(figures["crack.total_years"])))
        warnings += [warning for warning in initiation.warnings if warning not in warnings]
    rows = [
        [float(length), float(years)]
        for length, years in zip(life.lengths, life.times, strict=True)
    ]
    blocks: list[Block] = [
        Facts("", pairs),
        *life.notes,
        Grid("Growth", [with_unit("Length", unit), "Years"], rows),
    ]
    if shape := options["shape"]:
        blocks.append("These shape factors took the place of the fracture factor:")
        blocks.append(
            exact_grid([with_unit("Length", unit), "Y"], shape["lengths"], shape["factors"])
        )
    return Report(f"Crack growth: {case.title}", headline, blocks, warnings, figures)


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
    if not talk.ask(
        q.yes_no(
            "crack.varies",
            "Does the shape factor vary with the length?(Y or N)",
            help,
            False,
            check,
        )
    ):
        return None

    def build(rows: grids.Rows) -> ShapeFactor:
        return ShapeFactor(lengths=rows.numbers[0], factors=rows.numbers[1]).require_span(
            initial, final
        )

    columns = [Column(with_unit("Crack length", unit)), Column("Shape factor Y")]
    return talk.ask(
        grids.table(
            "crack.shape", "Enter the shape factor at rising lengths.", help, columns, build
        )
    )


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
    initial = talk.ask(
        q.number("crack.initial", "Enter the initial crack length.", help, q.POSITIVE, unit)
    )
    final = talk.ask(
        q.number(
            "crack.final", "Enter the final crack length.", help, q.Bounds(above=initial), unit
        )
    )
    help = (
        "The steps are logarithmic (Eq. 40). They are halved where needed for an error under 0.1%."
    )
    steps = talk.ask(
        q.integer(
            "crack.steps",
            "Enter the number of steps a decade.",
            help,
            1,
            MAX_STEPS_PER_DECADE,
            STEPS_PER_DECADE,
        )
    )
    shape = _ask_shape(talk, case, unit, initial, final)
    if (fatigue := talk.workspace.current(kinds.FATIGUE)) is not None:
        prompt = f'Add the time to initiate the crack, from "{fatigue.title}"?(Y or N)'
        if talk.ask(
            q.yes_no(
                "crack.initiation", prompt, "Y also gives the S-n life and the sum of both.", False
            )
        ):
            case = Case.loaded(talk.workspace, kinds.FATIGUE, kinds.FRACTURE)
    case.options.update(
        initial=initial,
        final=final,
        length_unit=unit,
        steps_per_decade=steps,
        shape=shape and shape.model_dump(mode="json"),
    )
    report = talk.run(
        "Growing the crack",
        object(),
        lambda control: crack_report(case, case.crack(control.cancel)),
    )
    case.record(talk, "crack", report)
