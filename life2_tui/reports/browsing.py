"""A load file as the browser and `life2 info` show it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from life2_tui.analysis.browsing.file_survey import ChannelSurvey, FileSurvey, TimeSurvey
from life2_tui.analysis.browsing.known_channels import GLASS_FIBRE_SLOPE, STEEL_SLOPE
from life2_tui.analysis.browsing.views import Excerpt, in_one_unit, spectral_density
from life2_tui.analysis.signals.series import SeriesCount, count_channel
from life2_tui.base.caveats import merged
from life2_tui.base.text import shorten
from life2_tui.charts import channels as charts
from life2_tui.charts.model import Chart
from life2_tui.engine.counting.rainflow import ResidueRule
from life2_tui.files.channel import Channel, usual_step
from life2_tui.reports.describe import RESIDUE_RULES
from life2_tui.reports.render.caveats import caveat_fields
from life2_tui.reports.render.model import Block, Facts, Grid, Report

Excerpts = Mapping[str, Excerpt]  # by the name that each is shown under


def _together(excerpts: Excerpts) -> tuple[dict[str, Channel], str]:
    channels = in_one_unit([own.channel for own in excerpts.values()])
    return dict(zip(excerpts, channels, strict=True)), channels[0].unit


def _are_timed(excerpts: Excerpts) -> bool:
    return all(own.channel.time is not None for own in excerpts.values())


def _count(channel: Channel, residue: ResidueRule) -> SeriesCount:
    return count_channel(channel, 0.0, residue, slope=STEEL_SLOPE)


def _series(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    curves = {name: (excerpts[name].x, own.values) for name, own in channels.items()}
    chart = charts.series_chart(title, curves, unit, _are_timed(excerpts))
    return replace(chart, caveats=merged(*(own.caveats for own in channels.values())))


def _cycles(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    cycles = {name: _count(own, residue).cycles for name, own in channels.items()}
    chart = charts.cycles_chart(title, cycles, unit)
    return replace(chart, caveats=merged(*(own.caveats for own in cycles.values())))


def _spectrum(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    spectra = {name: spectral_density(own) for name, own in channels.items()}
    curves = {name: (own.frequencies, own.density) for name, own in spectra.items()}
    chart = charts.density_chart(title, curves, unit, _are_timed(excerpts))
    said = [*(own.caveats for own in channels.values()), *(o.caveats for o in spectra.values())]
    return replace(chart, caveats=merged(*said))


def _column(count: SeriesCount) -> dict[str, str | float]:
    channel, cycles, seconds = count.channel, count.cycles, count.duration
    column: dict[str, str | float] = {
        "Unit": channel.unit,
        "Minimum": float(channel.values.min()),
        "Mean": float(channel.values.mean()),
        "Maximum": float(channel.values.max()),
        "Std. deviation": float(channel.values.std()),
        "Cycles": cycles.total,
    }
    for slope in (STEEL_SLOPE, GLASS_FIBRE_SLOPE):
        equivalent = cycles.equivalent_range(slope, seconds) if seconds else "no times"
        column[f"DEL, m = {slope}"] = equivalent
    return column | {
        "Samples": channel.values.size,
        "Duration (s)": seconds or "no times",
        "Step (s)": "no times" if channel.time is None else usual_step(channel.time),
    }


def _statistics(title: str, excerpts: Excerpts, residue: ResidueRule) -> Report:
    counts = [_count(own.channel, residue) for own in excerpts.values()]
    columns = [_column(count) for count in counts]
    rows: list[list[str | float]] = [[name, *(own[name] for own in columns)] for name in columns[0]]
    method = f"DEL is the damage-equivalent range at 1 Hz. The residue {RESIDUE_RULES[residue]}."
    wanted = {"mean": "Mean", "cycles": "Cycles", "range": f"DEL, m = {STEEL_SLOPE}"}
    found = {f"channel.{id}": columns[0][name] for id, name in wanted.items()}
    return Report(
        title,
        blocks=[Grid("", ["", *excerpts], rows), method],
        caveats=merged(*(count.cycles.caveats for count in counts)),
        figures={id: value for id, value in found.items() if not isinstance(value, str)},
    )


VIEWS: dict[str, Callable[[str, Excerpts, ResidueRule], Chart | Report]] = {
    "series": _series,
    "cycles": _cycles,
    "spectrum": _spectrum,
    "statistics": _statistics,
}


_STATISTICS = ("minimum", "mean", "maximum", "standard_deviation")
_NO_TIMES = (
    "none, so an equivalent load is that of one cycle. --time-column or --sample-rate gives them"
)


def _time_facts(time: TimeSurvey) -> list[tuple[str, str]]:
    first, last = round(time.first, 9), round(time.last, 9)  # stamps leave noise below that
    span = f"{first:.12g} to {last:.12g} s, in steps of {time.step:.6g} s"
    pairs = [("Times", time.source), ("From", span), ("Duration", f"{time.duration:,.10g} s")]
    if time.start is not None:
        pairs.append(("First sample", str(time.start).removesuffix("000")))
    return pairs


def _name(survey: FileSurvey, own: ChannelSurvey) -> str:
    return survey.file.unique_name(own.channel)


def survey_report(survey: FileSurvey) -> Report:
    file, read = survey.file, [own for own in survey.channels if own.statistics]
    fewest, most = (f((own.samples for own in read), default=0) for f in (min, max))
    samples = f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"
    facts = [("Format", file.format)]
    if file.options.given:
        facts.append(("Options", file.options.flags))
    facts += [pair for time in survey.times for pair in _time_facts(time)] or [("Times", _NO_TIMES)]
    blocks: list[Block] = [Facts("", facts)]
    columns = ["Channel", "Unit", "Minimum", "Mean", "Maximum", "Std. dev."]
    rows: list[list[str | float]] = [
        [_name(survey, own), own.channel.unit, *(own.statistics or ())] for own in read
    ]
    if any(own.missing for own in read):
        columns.append("Missing")
        rows = [[*row, f"{own.missing:,}"] for row, own in zip(rows, read, strict=True)]
    if rows:
        blocks.append(Grid("Channels", columns, rows))
    if others := [(_name(survey, own), own.remark) for own in survey.channels if own.remark]:
        blocks.append(Facts("Other columns", others))
    twins = [own for own in read if own.channel.description and "#" in _name(survey, own)]
    if twins:
        blocks.append(
            Facts("Descriptions", [(_name(survey, o), o.channel.description) for o in twins])
        )
    if survey.lines:
        pairs = [
            (
                own.kind.capitalize(),
                own.place + (f": {shorten(own.example)}" if own.example else ""),
            )
            for own in survey.lines
        ]
        blocks.append(Facts("Lines", pairs))
    headline = f"{len(read):,} channel(s) of {samples} samples."
    return Report(file.path.name, headline, blocks, survey.caveats)


def _channel_fields(own: ChannelSurvey) -> dict[str, Any]:
    values = [value if math.isfinite(value) else None for value in own.statistics or ()]
    statistics = dict.fromkeys(_STATISTICS) | dict(zip(_STATISTICS, values, strict=False))
    counts = {"samples": own.samples, "missing": own.missing}
    return {**own.channel._asdict(), **counts, **statistics, "remark": own.remark}


def survey_fields(survey: FileSurvey) -> dict[str, Any]:
    """For JSON."""
    return {
        "file": str(survey.file.path),
        "format": survey.file.format,
        "channels": [_channel_fields(own) for own in survey.channels],
        "times": [
            {**own._asdict(), "start": own.start and own.start.isoformat()} for own in survey.times
        ],
        "lines": [own._asdict() for own in survey.lines],
        "caveats": caveat_fields(survey.caveats),
    }
