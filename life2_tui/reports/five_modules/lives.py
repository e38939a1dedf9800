"""Fatigue lives and crack growth as reports and plots."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from life2_tui.analysis.five_modules.lives import SIDES, CrackResult, FatigueResult, LifeResult
from life2_tui.base.caveats import UNCOVERED, Caveat, Caveats, Verdict, merged
from life2_tui.base.summaries import at_most
from life2_tui.base.text import amount, digits, percent
from life2_tui.charts import lives
from life2_tui.charts.inputs import growth_chart, sn_chart, wind_chart
from life2_tui.charts.model import Chart, with_unit
from life2_tui.engine.cracks.crack import CrackLife, GrowthSource
from life2_tui.engine.life.annual import Year
from life2_tui.engine.life.fatigue import DamageSource, FatigueLife
from life2_tui.reports.describe import exact_grid
from life2_tui.reports.render.model import Block, Facts, Grid, Report, Row

SIDE_HELP = (
    "The stresses as they are stand for the tension side. The compression side has their means "
    "reversed."
)
_DAMAGE = "Damage a year"

_VERDICTS: dict[Verdict | None, str] = {
    "passes": "passes",
    "fails": "fails",
    "undecided": "is undecided, as damage is missing",
}
_OUTSIDE = "Not counted: what the wind below cut-in or above cut-out would add if the turbine ran."


def bounded(name: str, years: float, year: Year) -> str:
    """A headline that says so if damage is missing, and how much operating time has no data."""
    headline = f"{name}: {at_most(years, year.caveats)}."
    if year.uncovered:
        cause = f"{percent(year.uncovered)} of the operating time has no stress data"
        return f"{headline} This is an upper bound: {cause}."
    if year.incomplete:
        return f"{headline} This is an upper bound: some damage is missing."
    return headline


def _in_headline(year: Year) -> list[Caveat]:
    return [caveat for caveat in year.caveats if caveat.topic == UNCOVERED]


def _by_state(year: Year) -> dict[str, tuple[str, str]]:
    """For the table of each stress state: the end of its heading, and its first column."""
    return {
        "operational": ("by wind interval", with_unit("Wind", year.wind_unit)),
        "buffeting": ("while parked", "Interval"),
        "start/stop": ("by event class", "Class"),
    }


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
    states = life.damage_by_state()
    if len(states) > 1:
        rows = zip(states, states.values(), _shares(life, list(states.values())), strict=True)
        blocks.append(Grid("Damage by stress state", ["State", _DAMAGE, "Share"], list(rows)))
    for state, (heading, first) in _by_state(life.year).items():
        weight = "Events a year" if state == "start/stop" else "Share of the year"
        blocks += _source_grid(life, state, f"Damage {heading}", [first, weight])
    edges, damage = life.damage_by_amplitude()
    shares = _shares(life, damage.tolist())
    levels: list[list[str | float]] = []
    for low, high, value, share in zip(edges, edges[1:], damage, shares, strict=False):
        if value:
            levels.append([f"{low:.4g} to {high:.4g}", float(value), share])
    if levels:
        amplitude = with_unit("Nominal amplitude", life.year.stress_unit)
        blocks.append(Grid("Damage by stress level", [amplitude, _DAMAGE, "Share"], levels))
    return blocks


def fatigue_report(title: str, life: FatigueLife, more: Sequence[tuple[str, str]] = ()) -> Report:
    """`more` are further facts, for its first block."""
    pairs = [
        ("At bin centres", at_most(life.years_at_centres, life.caveats)),
        (_DAMAGE, digits(life.damage_per_year)),
    ]
    figures = {
        "life.years": life.years,
        "life.years_at_centres": life.years_at_centres,
        "life.uncovered": life.uncovered,
    }
    headline = bounded("Service life", life.years, life.year)
    blocks = [Facts("", [*pairs, *more]), *breakdown(life)]
    return Report(title, headline, blocks, life.caveats, figures, _in_headline(life.year))


def _one_side_report(result: FatigueResult) -> Report:
    case, verdict, pairs, figures = result.case, "", [], {}
    if check := result.design_check:
        service = f"{case.options['design_life']:g} years"
        verdict = f" Verdict for {service}: {result.verdict}."
        damage = f"{digits(check.damage)} of {check.allowed:g} allowed"
        margin = f"{digits(check.margin)} (allowed / damage − 1): it {_VERDICTS[result.verdict]}"
        pairs = [(f"Damage in {service}", damage), ("Margin", margin)]
        figures = {"life.design_damage": check.damage, "life.margin": check.margin}
    side = f", {SIDES[case.options['side']]} side" if "side" in case.options else ""
    report = fatigue_report(f"Fatigue{side}: {case.title}", result.life, pairs)
    headline, figures = report.headline + verdict, {**report.figures, **figures}
    return replace(report, headline=headline, caveats=result.caveats, figures=figures)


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


def _growth_grids(life: CrackLife) -> list[Block]:
    """Where the growth comes from (SAND89-1397, Eqs. 50 and 51)."""
    unit, grown = life.length_unit, float(life.lengths[-1] - life.lengths[0])
    columns = [with_unit("A year, at first", unit), with_unit("In all", unit)]
    columns += ["Of the length", "Of the time"]
    if not life.sources:
        return []
    by_state: dict[str, list[tuple[GrowthSource, float]]] = {}
    for source, share in zip(life.sources, life.time_shares().tolist(), strict=True):
        by_state.setdefault(source.exposure.state, []).append((source, share))

    def row(name: str, parts: Sequence[tuple[GrowthSource, float]]) -> Row:
        first = sum(float(source.rates[0]) for source, _ in parts)
        extension, time = sum(source.extension for source, _ in parts), sum(t for _, t in parts)
        shares = [percent(extension / grown), percent(time)] if grown else ["", ""]
        return [name, first, extension, *shares]

    blocks: list[Block] = []
    if len(by_state) > 1:
        rows = [row(state, parts) for state, parts in by_state.items()]
        blocks.append(Grid("Growth by stress state", ["State", *columns], rows))
    for state, (heading, first) in _by_state(life.year).items():
        if rows := [row(part[0].exposure.label, [part]) for part in by_state.get(state, [])]:
            blocks.append(Grid(f"Growth {heading}", [first, *columns], rows))
    return blocks


def _crack_facts(life: CrackLife) -> list[tuple[str, str]]:
    crack, critical = life.crack, life.critical
    if crack is None:
        return []
    pairs = [
        ("At bin centres", at_most(life.years_at_centres, life.caveats)),
        ("Lengths asked for", f"{crack.initial:g} to {crack.final:g} {life.length_unit}"),
    ]
    if critical is None:
        return pairs
    length = "beyond the table of shape factors"
    if critical.length is not None:
        length = amount(critical.length, life.length_unit)
    period = "a year" if crack.peak_period == 1 else f"in {crack.peak_period:g} years"
    peak = f"{amount(critical.peak_stress, life.year.stress_unit)} nominal, in {critical.place}"
    return [*pairs, ("Critical length", length), (f"Peak once {period}", peak)]


def crack_report(title: str, life: CrackLife, more: Sequence[tuple[str, str]] = ()) -> Report:
    """`more` are further facts, for its first block."""
    unit, reached = life.length_unit, amount(float(life.lengths[-1]), life.length_unit)
    endings = {
        "final length": f"The crack reaches its final length of {reached}.",
        "critical length": f"The part fails at a crack length of {reached}.",
        "arrest": f"The crack stops growing at about {reached}.",
    }
    ending = endings[life.ending] if life.years else "The initial crack is already critical."
    headline = f"{bounded('Growth time', life.years, life.year)} {ending}"
    figures = {"crack.years": life.years, "crack.length": float(life.lengths[-1])}
    figures["crack.years_at_centres"] = life.years_at_centres
    steps = np.column_stack([life.lengths, life.times]).tolist()
    blocks: list[Block] = [
        Facts("", [*_crack_facts(life), *more]),
        *_growth_grids(life),
        Grid("Growth", [with_unit("Length", unit), "Years"], steps),
    ]
    if life.crack and life.crack.shape:
        shape = life.crack.shape
        blocks.append("These shape factors took the place of the fracture factor:")
        blocks.append(exact_grid([with_unit("Length", unit), "Y"], shape.lengths, shape.factors))
    return Report(title, headline, blocks, life.caveats, figures, _in_headline(life.year))


def _growth_report(result: CrackResult) -> Report:
    more, figures, initiation = [], {}, result.initiation
    if initiation is not None:
        figures["crack.total_years"] = result.total_years
        more.append(("Initiation, by S-n", at_most(initiation.years, initiation.caveats)))
        more.append(("Initiation and growth", at_most(result.total_years, result.caveats)))
    report = crack_report(f"Crack growth: {result.case.title}", result.life, more)
    return replace(report, caveats=result.caveats, figures={**report.figures, **figures})


def life_report(result: LifeResult) -> Report:
    if isinstance(result, CrackResult):
        return _growth_report(result)
    return _sides_report(result) if result.sides else _one_side_report(result)


def _plots(result: LifeResult) -> list[Chart]:
    if isinstance(result, CrackResult):
        splits = (chart(title, result.life) for chart, title in lives.GROWTH_PLOTS.items())
        return [lives.crack_chart("Crack growth", result.life), *splits]
    life = result.life
    several_states = len(life.damage_by_state()) > 1
    plots = [
        chart(title, life)
        for chart, title in lives.DAMAGE_PLOTS.items()
        if several_states or chart is not lives.damage_by_state
    ]
    return [*plots, lives.cumulative_spectra({"": life})]


def life_plots(result: LifeResult, outdated: Caveats = ()) -> list[Chart]:
    """The plots of a result, with its bounds and `outdated`; then those of material and wind."""
    bounds = tuple(caveat for caveat in result.caveats if caveat.level == "bound")
    plots = [replace(plot, caveats=merged(bounds, outdated)) for plot in _plots(result)]
    if isinstance(result, CrackResult):
        plots.append(growth_chart("Growth rate", result.life.material, "R", (0, 0.5)))
    else:
        plots.append(sn_chart("S-n curve at zero mean", result.life.material, [0], True))
    plots.append(wind_chart("Wind distribution", result.life.wind, "density"))
    return [plot for plot in plots if plot.drawable()]
