"""The fatigue life of the current data sets."""

import math
from collections.abc import Sequence
from dataclasses import replace

from life2_tui.charts.model import with_unit
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.annual import Year
from life2_tui.engine.fatigue import DamageSource, FatigueLife
from life2_tui.menus.life.case import Case
from life2_tui.reports.model import Block, Facts, Grid, Report
from life2_tui.reports.numbers import digits, percent, years_text
from life2_tui.workspace import kinds

SIDES = {1: "tension", -1: "compression"}
SIDE_HELP = (
    "The stresses as they are stand for the tension side. The compression side has their means "
    "reversed."
)
_DAMAGE = "Damage a year"
_OUTSIDE = "Not counted: what the wind below cut-in or above cut-out would add if the turbine ran."


def bounded(name: str, years: float, year: Year) -> str:
    """A headline that says so when the matrices cover only part of the year."""
    if not year.incomplete:
        return f"{name}: {years_text(years)}."
    part = (
        f"{percent(year.uncovered)} of the operating" if year.uncovered else "some parked or event"
    )
    return (
        f"{name}: {'at most ' * math.isfinite(years)}{years_text(years)}. This is an upper bound: "
        f"{part} time has no stress data."
    )


def _shares(life: FatigueLife, damages: Sequence[float]) -> list[str]:
    return [percent(damage / life.damage_per_year if damage else 0.0) for damage in damages]


def _source_grid(life: FatigueLife, state: str, heading: str, columns: list[str]) -> list[Block]:
    sources: list[DamageSource] = [s for s in life.sources if s.exposure.state == state]
    shares = _shares(life, [source.damage for source in sources])
    rows: list[list[str | float]] = [
        [source.exposure.label, source.exposure.weight, source.damage, share]
        for source, share in zip(sources, shares, strict=True)
    ]
    columns = [*columns, _DAMAGE, "Share"]
    if any(source.outside for source in sources):
        columns.append("Not counted")
        rows = [[*row, source.outside or ""] for row, source in zip(rows, sources, strict=True)]
        return [Grid(heading, columns, rows), _OUTSIDE]
    return [Grid(heading, columns, rows)] if rows else []


def breakdown(life: FatigueLife) -> list[Block]:
    blocks: list[Block] = []
    if len(states := life.damage_by_state()) > 1:
        rows = zip(states, states.values(), _shares(life, list(states.values())), strict=True)
        blocks.append(Grid("Damage by stress state", ["State", _DAMAGE, "Share"], list(rows)))
    wind, time = with_unit("Wind", life.year.wind_unit), "Share of the year"
    blocks += _source_grid(life, "operational", "Damage by wind interval", [wind, time])
    blocks += _source_grid(life, "buffeting", "Damage while parked", ["Interval", time])
    blocks += _source_grid(life, "start/stop", "Damage by event class", ["Class", "Events a year"])
    edges, damage = life.damage_by_amplitude()
    levels: list[list[str | float]] = [
        [f"{low:.4g} to {high:.4g}", float(value), share]
        for low, high, value, share in zip(
            edges, edges[1:], damage, _shares(life, damage.tolist()), strict=False
        )
        if value
    ]
    if levels:
        amplitude = with_unit("Nominal amplitude", life.year.stress_unit)
        blocks.append(Grid("Damage by stress level", [amplitude, _DAMAGE, "Share"], levels))
    return blocks


def fatigue_report(case: Case, life: FatigueLife) -> Report:
    pairs = [
        ("At bin centres", years_text(life.years_at_centres)),
        (_DAMAGE, digits(life.damage_per_year)),
    ]
    figures = {
        "life.years": life.years,
        "life.years_at_centres": life.years_at_centres,
        "life.uncovered": life.uncovered,
    }
    if design_life := case.options.get("design_life"):
        check = life.design_check(design_life, case.options["allowed_damage"])
        verdict = (
            "fails"
            if check.margin < 0
            else "is undecided, as data are missing"
            if life.year.incomplete
            else "passes"
        )
        pairs.append(
            (
                f"Damage in {design_life:g} years",
                f"{digits(check.damage)} of {check.allowed:g} allowed",
            )
        )
        pairs.append(("Margin", f"{digits(check.margin)} (allowed / damage − 1): it {verdict}"))
        figures |= {"life.design_damage": check.damage, "life.margin": check.margin}
    side = f", {SIDES[case.options['side']]} side" if "side" in case.options else ""
    headline = bounded("Service life", life.years, life.year)
    return Report(
        f"Fatigue{side}: {case.title}",
        headline,
        [Facts("", pairs), *life.notes, *breakdown(life)],
        life.warnings,
        figures,
    )


def calculate_fatigue(talk: Talk) -> None:
    case = Case.loaded(talk.workspace, kinds.FATIGUE)
    help = "The Miner sum Σ n/N over this time is set against an allowed sum (SAND89-1397, Eq. 38)."
    design_life = talk.ask(
        q.optional_number(
            "life.design", "Enter the design life.", help, q.POSITIVE, "years", "no design check"
        )
    )
    if design_life is not None:
        allowed = talk.ask(
            q.number("life.allowed", "Enter the allowed Miner sum.", help, q.POSITIVE, "", 1)
        )
        case.options.update(design_life=design_life, allowed_damage=allowed)
    life = talk.run("Summing the damage", object(), lambda _: case.fatigue())
    case.record(talk, "fatigue", fatigue_report(case, life))


def sides_report(case: Case) -> tuple[Case, Report]:
    """The case of the side that governs, and the report of both."""
    cases = [case.with_options(side=side) for side in SIDES]
    found = [own.fatigue() for own in cases]
    worst = min((0, 1), key=lambda index: found[index].years)
    report, name = fatigue_report(cases[worst], found[worst]), list(SIDES.values())[worst]
    verdict = (
        "Both sides last alike" if found[0].years == found[1].years else f"The {name} side governs"
    )
    rows: list[list[str | float]] = [
        [side, life.years, life.years_at_centres]
        for side, life in zip(SIDES.values(), found, strict=True)
    ]
    return cases[worst], replace(
        report,
        headline=f"{verdict}. {report.headline}",
        blocks=[Grid("", ["Side", "Years", "At bin centres"], rows), SIDE_HELP, *report.blocks],
        figures={**report.figures, **{f"life.{row[0]}_years": float(row[1]) for row in rows}},
    )


def calculate_sides(talk: Talk) -> None:
    loaded = Case.loaded(talk.workspace, kinds.FATIGUE)
    case, report = talk.run("Summing the damage", object(), lambda _: sides_report(loaded))
    case.record(talk, "sides", report)
