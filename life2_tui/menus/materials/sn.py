"""The S-n Properties Menu."""

from life2_tui.base.values import FloatArray
from life2_tui.charts.inputs import sn_chart, usual_means
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.menu import Entry
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.materials.constant_life import ConstantLifeDiagram, ShiftedGoodman
from life2_tui.engine.materials.sn import FatigueMaterial, SNCurve, SNTable
from life2_tui.engine.materials.standards import DNV_CLASSES, ENVIRONMENTS
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.usual_questions import ask_measure, ask_slope, ask_unit
from life2_tui.menus.materials import diagrams
from life2_tui.menus.materials.composites import COMPOSITES
from life2_tui.menus.materials.mean_rule import ask_ultimate, with_mean_rule
from life2_tui.workspace import kinds
from life2_tui.workspace.standards import dnv_data

DATA_SETS = DataSetMenu(kinds.FATIGUE)


def _curve(talk: Talk, old: SNCurve | None) -> SNCurve:
    unit = ask_unit(talk, "stress", old.unit if old else "MPa")
    measure = ask_measure(talk, old.measure if old else None)
    help = (
        "At least two points at zero mean stress. The curve is straight between them in log-log, "
        "and its end segments are extended (SAND89-1397, Eq. 23)."
    )

    def build(rows: grids.Rows) -> SNCurve:
        return SNCurve(stress=rows.numbers[0], cycles=rows.numbers[1], measure=measure, unit=unit)

    prompt = "Enter the S-n curve at zero mean stress."
    columns = [Column(with_unit(f"Stress {measure}", unit)), Column("Cycles to failure")]
    before = zip(old.stress, old.cycles, strict=True) if old else ()
    curve = talk.ask(grids.table("sn.curve", prompt, help, columns, build, before))
    return with_mean_rule(talk, curve.replace(data_span=old.data_span if old else None), old)


def _grid(talk: Talk, old: SNTable | None) -> SNTable:
    unit = ask_unit(talk, "stress", old.unit if old else "MPa")
    measure = ask_measure(talk, old.measure if old else None)

    def build(means: FloatArray, stress: FloatArray, cycles: FloatArray) -> SNTable:
        return SNTable(means=means, stress=stress, cycles=cycles, measure=measure, unit=unit)

    prompt = "Enter the cycles to failure."
    help = (
        "log N is linear in the mean and in the log of the alternating stress, also past the ends."
    )
    axes = with_unit("mean stress", unit), with_unit(f"stress {measure}", unit)
    before = (old.means, old.stress, old.cycles) if old else None
    table = talk.ask(grids.matrix("sn.table", prompt, help, axes, build, before))
    return table.replace(ultimate=ask_ultimate(talk, unit, 0, old.ultimate if old else None))


def _tabular(talk: Talk, _: None) -> FatigueMaterial:
    forms = {False: "The alternating stress alone", True: "The mean and the alternating stress"}
    help = "A single curve can be given Goodman's or Gerber's rule for the mean stress afterwards."
    intro = "The table gives the cycles to failure against:"
    with_mean = talk.ask(q.choice("sn.form", intro, help, forms, False))
    return _grid(talk, None) if with_mean else _curve(talk, None)


def _power_law(talk: Talk, _: None) -> SNCurve:
    unit, measure, slope = ask_unit(talk, "stress", "MPa"), ask_measure(talk), ask_slope(talk, 100)
    help = "Any one point of the line N = C / S^m at zero mean stress."
    prompt = f"Enter the stress {measure} of one point."
    stress = talk.ask(q.number("sn.stress", prompt, help, q.POSITIVE, unit))
    bounds = q.Bounds(least=1, most=1e37)
    cycles = talk.ask(q.number("sn.cycles", "Enter its cycles to failure.", help, bounds))
    return with_mean_rule(talk, SNCurve.from_slope(slope, stress, cycles, measure, unit), None)


def _dnv(talk: Talk) -> None:
    help = "The design curves of DNV-RP-C203 (April 2016), for joints other than tubular ones."
    intro = "Which class of detail?"
    detail = talk.ask(q.choice("dnv.class", intro, help, {name: name for name in DNV_CLASSES}))
    places = {key: text.capitalize() for key, text in ENVIRONMENTS.items()}
    environment = talk.ask(q.choice("dnv.environment", "Where is it?", help, places, "air"))
    help = "Above 25 mm the stress range counts (t / 25 mm)^k times."
    bounds = q.Bounds(above=0, most=1000)
    thickness = talk.ask(q.number("dnv.thickness", "Enter the thickness.", help, bounds, "mm", 25))
    data = dnv_data(detail, environment, thickness)
    talk.say(*data.notes)
    DATA_SETS.conclude(talk, data)


def _plot(talk: Talk) -> None:
    data = DATA_SETS.ask_source(talk, "to be plotted")[0]
    material, help = data.content, "One curve is drawn for each mean stress."
    prompt, default = "Enter the mean stresses.", usual_means(material)
    means = talk.ask(q.numbers("sn.means", prompt, help, q.ANY, material.unit, default))
    help = "The cycles are always logarithmic. A power law is a straight line if the stress is too."
    prompt = "Is the stress axis to be logarithmic too? (Y/N)"
    log = talk.ask(q.yes_no("plot.log", prompt, help, True))
    display(talk, sn_chart(data.title, material, means, log), data.caveats)


SN_MATERIALS = DATA_SETS.menu(
    "An S-n material gives the cycles to failure at each mean and alternating stress.",
    "Return to the Constitutive Properties Menu",
    [
        DATA_SETS.input_entry(2, "Input Tabular S-n Data", _tabular),
        DATA_SETS.input_entry(3, "Calculate an S-n Curve from Its Slope", _power_law),
        Entry(4, "Build or Fit a Composite Material", COMPOSITES),
        Entry(5, "Plot an S-n Data File", _plot, DATA_SETS.nothing_at_all),
        Entry(14, "Take a DNV Curve with Its Thickness Correction", _dnv, DATA_SETS.unreadable),
    ],
    DATA_SETS.editing(
        {
            SNCurve: _curve,
            SNTable: _grid,
            ConstantLifeDiagram: diagrams.from_curves,
            ShiftedGoodman: diagrams.shifted,
        }
    ),
    "Change Units of Stress",
)
