"""The operating history of an analysis in words, tables, plots and JSON values."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from life2_tui.analysis.results.history import HistoryResult, UsedLife
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.spec.model import moment_text
from life2_tui.base.caveats import has_bound
from life2_tui.base.text import amount, digits, percent, years_text
from life2_tui.charts import analyses
from life2_tui.charts.model import Chart, Plot, with_unit
from life2_tui.engine.climate.timeline import DAY, moment_of
from life2_tui.engine.climate.turbulence import IEC_TURBULENCE, normal_deviation
from life2_tui.files.options import NO_OPTIONS
from life2_tui.reports.render.model import Facts, Grid, Row

Plots = dict[str, Callable[[], Plot]]
_FARTHEST = 5  # design lives that a plot looks ahead


def date_text(used: UsedLife) -> str:
    return f"{date:%Y-%m-%d}" if (date := used.date) else "never"


def share_text(used: UsedLife) -> str:
    return percent(used.used) if 0.1 <= used.used < 10 else f"{digits(100 * used.used, 3)}%"


def used_parts(result: AnalysisResult) -> list[tuple[PartResult, UsedLife]]:
    return [(part, part.history) for part in result.parts.values() if part.history]


def used_loads(result: AnalysisResult) -> Iterator[tuple[str, float, UsedLife]]:
    """The name of each load, and each of its slopes."""
    for name, load in result.loads.items():
        yield from ((name, m, e.history) for m, e in load.equivalents.items() if e.history)


def first_used_up(result: AnalysisResult) -> tuple[PartResult, UsedLife]:
    """Of parts that are used up, the one that is furthest beyond its allowed damage."""
    return min(used_parts(result), key=lambda pair: (-max(pair[1].used, 1), pair[1].years_left))


def used_sentence(part: PartResult, used: UsedLife) -> str:
    least, most = ("at least ", "at most ") if has_bound(part.caveats) else ("", "")
    lead = (
        f"By {used.history.end:%Y-%m-%d} {part.name} has used {least}{share_text(used)} of its "
        "allowed damage"
    )
    if used.used >= 1:
        return f"{lead}, which it reached {'by' if least else 'on'} {date_text(used)}."
    if math.isinf(used.years_left):
        return f"{lead}, and [wind] adds no more."
    until = f", until {date_text(used)}" if used.date else ""
    return f"{lead}, and has {most}{years_text(used.years_left)} left{until}."


def history_headline(result: AnalysisResult) -> str:
    """Of the part with the fewest years left, or else of the first load. Nothing without one."""
    if result.history is None:
        return ""
    if result.parts:
        return used_sentence(*first_used_up(result))
    _, _, used = next(used_loads(result))
    return (
        f"By {result.history.end:%Y-%m-%d} it has used {share_text(used)} of its design damage, "
        f"and its life at this site is {digits(used.relative_life, 3)} times the design's."
    )


def used_grids(result: AnalysisResult) -> list[Grid]:
    """Those of the parts and of the loads. Without a history they have no rows."""
    age = ""
    if history := result.history:
        age = f", after {years_text(history.years)} in service to {history.end:%Y-%m-%d}"
    parts: list[Row] = [
        [part.name, used.damage_so_far, share_text(used), used.years_left, date_text(used)]
        for part, used in used_parts(result)
    ]
    loads: list[Row] = [
        [name, slope, share_text(used), used.relative_life, used.years_left]
        for name, slope, used in used_loads(result)
    ]
    of_parts = ["Part", "Damage so far", "Of the allowed", "Years left", "Reached on"]
    of_loads = ["Load", "Slope", "Design damage used", "Site life / design life", "Years left"]
    return [Grid(f"Parts{age}", of_parts, parts), Grid(f"Loads{age}", of_loads, loads)]


def history_facts(history: HistoryResult) -> Facts:
    keys, records = history.service.history, history.service.records
    pairs = [
        ("Records", f"{history.records:,} of {keys.channel}, from {', '.join(keys.files)}"),
        ("In service", f"{moment_text(history.start)} to {moment_text(history.end)}"),
        ("Filled time", percent(history.filled_share)),
        ("Mean wind", amount(history.mean_wind, records.unit)),
    ]
    if records.deviation_name:
        pairs.append(("Standard deviation", records.deviation_name))
    if keys.running:
        pairs.append(("Producing", f"while {keys.running} is above 0"))
        if history.availability is not None:
            past, ahead = history.availability, history.service.year.usage.availability
            pairs.append(("Availability", f"{past:.3f} in the records; {ahead:g} ahead"))
        years = history.years * (1 - history.filled_share)
        for name, count, cases in (
            ("Starts", history.starts or 0, keys.starts),
            ("Stops", history.stops or 0, keys.stops),
        ):
            use = f", as events of {', '.join(cases)}" if cases else ", counted only"
            pairs.append((name, f"{count:,}, or {digits(count / years, 3)} a year{use}"))
    if options := keys.reading:
        pairs.append(("Reading options", NO_OPTIONS.adding(**options).flags))
    return Facts("History", pairs)


def _sources_grid(result: AnalysisResult) -> Grid:
    rows: list[Row] = []
    for part, used in used_parts(result):
        point = part.planned.names[used.point] if part.has_points else ""
        rows.append([part.name, point, *used.sources.values(), used.damage_so_far])
    columns = ["Part", "Point", "Records", "Filled time", "Events and fixed hours", "Sum"]
    return Grid("Damage so far, by its source", columns, rows)


def _calendar_grid(result: AnalysisResult, history: HistoryResult) -> Grid:
    """At the end of each month, or of each year in a long history."""
    edges = history.service.timeline.edges
    unit, period = ("Y", "year") if history.years > 3 else ("M", "month")
    periods = (edges[:-1] // DAY).astype("M8[D]").astype(f"M8[{unit}]")
    ends = np.append(np.flatnonzero(periods[1:] != periods[:-1]) + 1, periods.size)
    missing = np.diff(np.cumsum(history.service.timeline.missing)[ends - 1], prepend=0)
    filled = missing / np.diff(edges[ends], prepend=edges[0])
    curves = {part.name: used.curve[1] for part, used in used_parts(result)}
    for name, slope, used in used_loads(result):
        curves[f"{name}, m = {slope:g} (share used)"] = used.curve[1] / (used.allowed or 1.0)
    lead = map(str, periods[ends - 1]), map(percent, filled.round(9).tolist())
    rows = list(zip(*lead, *(curve[ends].tolist() for curve in curves.values()), strict=True))
    columns = [period.title(), "Filled", *curves]
    return Grid(f"Damage so far, by the end of each {period}", columns, rows)


def _turbulence_grid(history: HistoryResult) -> Grid:
    records, rows = history.service.records, list[Row]()
    for speed, count, mean, quantile, runs in history.turbulence:
        ends = (f"{100 * end:.1f}" for end in np.sort(runs)[[0, -1]]) if runs.size else ()
        normal = 100 * normal_deviation(speed, records.metre) / speed
        site: Row = [speed, count, 100 * mean, 100 * quantile, " to ".join(dict.fromkeys(ends))]
        rows.append([*site, *(normal * iref for iref in IEC_TURBULENCE.values())])
    columns = [with_unit("Wind", records.unit), "Records", "Mean", "90% quantile", "Runs"]
    heading = "Turbulence intensity in percent: the site, the runs and the IEC categories"
    return Grid(heading, [*columns, *IEC_TURBULENCE], rows)


def history_grids(result: AnalysisResult) -> list[Grid]:
    """The tables of a history besides the `used_grids`."""
    if (history := result.history) is None:
        return []
    grids = _calendar_grid(result, history), _sources_grid(result), _turbulence_grid(history)
    return [grid for grid in grids if grid.rows]


class _Drawn(NamedTuple):
    """How the damage of `name` is shown: over `scale`, under `label`, and against its `limit`."""

    name: str
    label: str
    scale: float
    limit: str


def _past_plot(used: UsedLife, drawn: _Drawn) -> Chart:
    (times, damage), timeline = used.curve, used.history.service.timeline
    curves = {"so far": (times, damage / drawn.scale)}
    if (is_filled := timeline.missing > np.diff(times) / 2).any():
        shown = np.append(is_filled, False) | np.append(False, is_filled)
        curves["filled"] = np.where(shown, times, np.nan), damage / drawn.scale
    title = f"{drawn.name}: damage to {used.history.end:%Y-%m-%d}"
    limit = (drawn.limit, used.allowed / drawn.scale) if used.used >= 1 else None
    return analyses.damage_over_time(title, drawn.label, curves, limit)


def _outlook_plot(used: UsedLife, drawn: _Drawn, life: float) -> Chart:
    curves = {"so far": used.curve}
    if used.years_left > 0:
        curves["expected"] = used.outlook(min(used.years_left, _FARTHEST * life))
    scaled = {key: (times, damage / drawn.scale) for key, (times, damage) in curves.items()}
    when = f"reached on {date_text(used)}" if used.date else "never reached"
    title = f"{drawn.name}: the {drawn.limit} damage is {when}"
    limit = drawn.limit, used.allowed / drawn.scale
    return analyses.damage_over_time(title, drawn.label, scaled, limit)


def used_plots(name: str, used: UsedLife | None, life: float, is_load: bool = False) -> Plots:
    """Of a part, or of a load at one slope, whose design `life` is so many years."""
    if used is None:
        return {}
    drawn = _Drawn(name, "Damage", 1.0, "allowed")
    if is_load:
        drawn = _Drawn(name, "Share of the design damage", used.allowed or 1.0, "design")
    return {
        "Years left": partial(_outlook_plot, used, drawn, life),
        "Damage so far": partial(_past_plot, used, drawn),
    }


def _turbulence_plot(history: HistoryResult) -> Chart:
    records, rows = history.service.records, history.turbulence
    site = {
        "site, 90%": np.array([row.quantile for row in rows]),
        "site, mean": np.array([row.mean for row in rows]),
    }
    runs = history.service.year.runs
    shown = [index for index in runs.where("state", "production") if runs.winds[index] > 0]
    of_runs = runs.winds[shown], runs.deviations[shown] / runs.winds[shown]
    speeds = np.array([row.speed for row in rows])
    return analyses.turbulence_chart(speeds, site, of_runs, records.unit, records.metre)


def site_plots(result: AnalysisResult) -> Plots:
    if result.history and result.history.turbulence:
        return {"Turbulence": partial(_turbulence_plot, result.history)}
    return {}


def history_fields(history: HistoryResult) -> dict[str, Any]:
    figures = "years", "records", "filled_share", "mean_wind", "starts", "stops", "availability"
    return {
        "start": history.start.isoformat(),
        "end": history.end.isoformat(),
        **{name: getattr(history, name) for name in figures},
        "turbulence": [row._asdict() | {"runs": row.runs.tolist()} for row in history.turbulence],
    }


def curve_fields(result: AnalysisResult) -> dict[str, Any]:
    """The damage so far of each part at each of the `times`, day by day."""
    if result.history is None:
        return {}
    times = [moment_of(t).isoformat() for t in result.history.service.timeline.edges.tolist()]
    parts = {part.name: used.curve[1].tolist() for part, used in used_parts(result)}
    return {"curves": {"times": times, "parts": parts}}
