"""Fatigue lives and crack growth as reports."""

import math
from collections.abc import Sequence
from dataclasses import replace

from life2_tui.analysis.case import SIDES
from life2_tui.analysis.lives import CrackResult, FatigueResult, LifeResult
from life2_tui.charts.model import with_unit
from life2_tui.engine.annual import Year
from life2_tui.engine.fatigue import DamageSource, FatigueLife
from life2_tui.reports.describe import exact_grid
from life2_tui.reports.model import Block, Facts, Grid, Report
from life2_tui.reports.numbers import amount, digits, years_text
from life2_tui.text import percent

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
    limit = "at most " if math.isfinite(years) else ""
    part = (
        f"{percent(year.uncovered)} of the operating" if year.uncovered else "some parked or event"
    )
    return (
        f"{name}: {limit}{years_text(years)}. This is an upper bound: "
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


def _one_side_report(result: FatigueResult) -> Report:
    case, life = result.case, result.life
    pairs = [
        ("At bin centres", years_text(life.years_at_centres)),
        (_DAMAGE, digits(life.damage_per_year)),
    ]
    figures = {
        "life.years": life.years,
        "life.years_at_centres": life.years_at_centres,
        "life.uncovered": life.uncovered,
    }
    if check := result.design_check:
        design_life = case.options["design_life"]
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


def _sides_report(result: FatigueResult) -> Report:
    report, lives = _one_side_report(result), result.sides
    governs = f"The {SIDES[result.case.options['side']]} side governs"
    if lives[1].years == lives[-1].years:
        governs = "Both sides last alike"
    rows: list[list[str | float]] = [
        [SIDES[side], life.years, life.years_at_centres] for side, life in lives.items()
    ]
    years = {f"life.{SIDES[side]}_years": life.years for side, life in lives.items()}
    return replace(
        report,
        headline=f"{governs}. {report.headline}",
        blocks=[Grid("", ["Side", "Years", "At bin centres"], rows), SIDE_HELP, *report.blocks],
        figures={**report.figures, **years},
    )


def _crack_report(result: CrackResult) -> Report:
    case, life = result.case, result.life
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
    if (initiation := result.initiation) is not None:
        figures["crack.total_years"] = result.total_years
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


def life_report(result: LifeResult) -> Report:
    if isinstance(result, CrackResult):
        return _crack_report(result)
    return _sides_report(result) if result.sides else _one_side_report(result)
