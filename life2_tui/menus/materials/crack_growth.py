"""The Crack Growth Properties Menu."""

from typing import Any, Literal

from life2_tui.charts.inputs import growth_chart, intensity_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.menu import Entry
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.materials.growth_laws import (
    FLAGRO_SYMBOLS,
    Flagro,
    Forman,
    FractureMaterial,
    GrowthLaw,
    GrowthTable,
    Paris,
    Walker,
)
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.usual_questions import ask_unit
from life2_tui.reports.describe import law_name
from life2_tui.workspace import kinds

DATA_SETS = DataSetMenu(kinds.FRACTURE)
_EQUATION = "da/dn = C·(1 − R)^μ·ΔK^ν·(ΔK − ΔKth)^η / ((1 − R)·Kc − ΔK)^ψ (SAND89-1397, Eq. 24). "
_LAWS = {
    "Paris": "Paris: C·ΔK^n",
    "Forman": "Forman: C·ΔK^n / ((1 − R)·Kc − ΔK)",
    "Walker": "Walker: C·(ΔK·(1 − R)^(mw − 1))^n",
    "General": "The general form, with all four exponents",
}
_EXPONENT, _WEIGHT = q.Bounds(above=0, most=30), q.Bounds(least=0, most=30)
# For each field: what it is, its bounds, and its unit as a template.
_FLAGRO: dict[str, tuple[str, q.Bounds, str]] = {
    "yield_stress": ("the yield stress", q.POSITIVE, "{unit}"),
    "plane_strain_toughness": ("the plane-strain toughness", q.POSITIVE, "{unit}√{length_unit}"),
    "ak": ("the first thickness constant", q.NOT_NEGATIVE, ""),
    "bk": ("the second thickness constant", q.NOT_NEGATIVE, ""),
    "c": ("the growth coefficient", q.POSITIVE, ""),
    "exponent": ("the growth exponent", _EXPONENT, ""),
    "threshold_exponent": ("the threshold exponent", _WEIGHT, ""),
    "toughness_exponent": ("the toughness exponent", _WEIGHT, ""),
    "threshold": ("the threshold at R = 0", q.NOT_NEGATIVE, "{unit}√{length_unit}"),
    "co": ("the threshold's coefficient of R", q.Bounds(least=-10, most=1), ""),
    "d": ("the threshold's exponent", _WEIGHT, ""),
    "alpha": ("the constraint factor", q.Bounds(least=1, most=3), ""),
    "thickness": ("the thickness of the part", q.POSITIVE, "{length_unit}"),
}
_FLAGRO_HELP = (
    "da/dn = C·ΔKe^n·(ΔKe − ΔKth)^p / (Kc − ΔKe)^q, with ΔKe the range after crack closure, "
    "ΔKth = DKo·(1 − Co·R)^d for R > 0, Kc = KIc·(1 + Bk·exp(−(Ak·t/t0)²)) and "
    "t0 = 2.5·(KIc/YS)² (SAND89-1397, appendix)."
)


def _ask_units(talk: Talk, old: FractureMaterial | None) -> dict[str, str]:
    units = {"unit": "MPa", "length_unit": "m"}
    for field, quantity in FractureMaterial.unit_fields.items():
        usual = units.get(field, units["length_unit"])
        what = quantity.replace("da/dn", "the growth rate")
        units[field] = ask_unit(talk, what, getattr(old, field, usual))
    return units


def _ask_limits(
    talk: Talk, units: dict[str, str], old: Any, needed: bool = False
) -> dict[str, Any]:
    unit = "{unit}√{length_unit}".format(**units)
    help = "A range of stress intensity at or below it does not grow the crack."
    prompt, default = "Enter the threshold ΔKth.", getattr(old, "threshold", 0)
    threshold = talk.ask(q.number("growth.threshold", prompt, help, q.NOT_NEGATIVE, unit, default))
    help = "The part fails when the largest peak expected once a year reaches it."
    arguments = "growth.toughness", "Enter the toughness Kc.", help, q.Bounds(above=threshold), unit
    before = getattr(old, "toughness", None)
    if needed:
        return {"threshold": threshold, "toughness": talk.ask(q.number(*arguments, before))}
    toughness = talk.ask(q.optional_number(*arguments, "no check", before))
    return {"threshold": threshold, "toughness": toughness}


def _law(talk: Talk, old: GrowthLaw | None) -> GrowthLaw:
    intro = "Which law?"
    name = talk.ask(q.choice("growth.law", intro, _EQUATION, _LAWS, law_name(old) if old else None))
    units = _ask_units(talk, old)
    help = _EQUATION + "ΔK is a range, and C belongs to the units just given."

    def ask(field: str, what: str, bounds: q.Bounds, default: float | None = None) -> float:
        usual = getattr(old, field, default)
        return talk.ask(q.number(f"growth.{field}", f"Enter {what}.", help, bounds, "", usual))

    c = ask("c", "the coefficient C", q.POSITIVE)
    exponent = ask("exponent", "the exponent of ΔK", _EXPONENT)
    if name == "Paris":
        return Paris(c, exponent, **_ask_limits(talk, units, old), **units)
    if name == "Forman":
        limits = _ask_limits(talk, units, old, needed=True)
        return Forman(c, exponent, limits.pop("toughness"), **limits, **units)
    if name == "Walker":
        walker = ask("walker_exponent", "Walker's exponent mw", q.Bounds(least=-5, most=5))
        return Walker(c, exponent, walker, **_ask_limits(talk, units, old), **units)
    ratio = ask("ratio_exponent", "μ, the exponent of 1 − R", q.Bounds(least=-30, most=30), 0)
    threshold = ask("threshold_exponent", "η, the threshold exponent", _WEIGHT, 0)
    toughness = ask("toughness_exponent", "ψ, the toughness exponent", _WEIGHT, 0)
    return GrowthLaw(
        c=c,
        exponent=exponent,
        ratio_exponent=ratio,
        threshold_exponent=threshold,
        toughness_exponent=toughness,
        **_ask_limits(talk, units, old, needed=toughness > 0),
        **units,
    )


def _flagro(talk: Talk, old: Flagro | None) -> Flagro:
    units, fields = _ask_units(talk, old), {}
    for field, (what, bounds, unit) in _FLAGRO.items():
        prompt = f"Enter {FLAGRO_SYMBOLS[field]}, {what}."
        unit, usual = unit.format(**units), getattr(old, field, None)
        question = q.number(f"flagro.{field}", prompt, _FLAGRO_HELP, bounds, unit, usual)
        fields[field] = talk.ask(question)
    law = Flagro(**fields, **units)
    talk.say(
        f"At this thickness the toughness is {law.critical_intensity:.4g} {intensity_unit(law)}."
    )
    return law


def _table(talk: Talk, old: GrowthTable | None) -> GrowthTable:
    forms = {
        False: "The range of stress intensity alone",
        True: "The mean and the range of stress intensity",
    }
    help = (
        "The log of the rate is linear in log ΔK and in the mean, also past the ends of the table."
    )
    intro = "The table gives da/dn against:"
    with_mean = talk.ask(q.choice("growth.form", intro, help, forms, bool(old and old.means)))
    units = _ask_units(talk, old)
    unit, prompt = "{unit}√{length_unit}".format(**units), "Enter the growth rates."
    same = old if old and bool(old.means) == with_mean else None
    if with_mean:
        question = grids.matrix(
            "growth.table",
            prompt,
            help,
            (f"mean stress intensity ({unit})", f"ΔK ({unit})"),
            lambda means, ranges, rates: GrowthTable(means=means, ranges=ranges, rates=rates),
            (same.means, same.ranges, same.rates) if same else None,
        )
    else:
        question = grids.table(
            "growth.curve",
            prompt,
            help,
            [Column(f"ΔK ({unit})"), Column(f"da/dn ({units['rate_unit']}/cycle)")],
            lambda rows: GrowthTable(ranges=rows.numbers[0], rates=rows.numbers[1]),
            zip(same.ranges, same.rates, strict=True) if same else (),
        )
    kept = {"whole_range": old.whole_range, "formula": old.formula} if old else {}
    return talk.ask(question).replace(**_ask_limits(talk, units, old), **units, **kept)


def _plot(talk: Talk) -> None:
    data = DATA_SETS.ask_source(talk, "to be plotted")[0]
    families: dict[Literal["mean", "R"], str] = {
        "mean": "At constant mean stress intensity",
        "R": "At constant stress ratio R",
    }
    help = (
        "R is the least stress intensity of a cycle over the greatest. A curve ends at the "
        "toughness."
    )
    held = talk.ask(q.choice("growth.plot", "Which family of curves?", help, families, "R"))
    if held == "R":
        prompt, bounds = "Enter the stress ratios.", q.Bounds(least=-100, below=1)
        question = q.numbers("growth.ratios", prompt, help, bounds, "", (-1, 0, 0.5))
    else:
        toughness = data.content.critical_intensity or 40
        usual = [float(f"{share * toughness:.1g}") for share in (0, 0.2, 0.5)]
        prompt, unit = "Enter the mean stress intensities.", intensity_unit(data.content)
        question = q.numbers("growth.means", prompt, help, q.ANY, unit, usual)
    display(talk, growth_chart(data.title, data.content, held, talk.ask(question)), data.caveats)


CRACK_MATERIALS = DATA_SETS.menu(
    "A fracture material gives the growth of a crack in one cycle of stress intensity.",
    "Return to the Constitutive Properties Menu",
    [
        DATA_SETS.input_entry(2, "Input Tabular da/dn Data", _table),
        DATA_SETS.input_entry(3, "Calculate from the Paris, Forman, Walker or General Law", _law),
        DATA_SETS.input_entry(4, "Calculate from a FLAGRO Parameter Set", _flagro),
        Entry(5, "Plot a da/dn Data File", _plot, DATA_SETS.nothing_at_all),
    ],
    DATA_SETS.editing({GrowthLaw: _law, Flagro: _flagro, GrowthTable: _table}),
    "Change Units of Stress and/or Length",
)
