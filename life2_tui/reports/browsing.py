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
    channels = in_one_unit([excerpt.channel for excerpt in excerpts.values()])
    return dict(zip(excerpts, channels, strict=True)), channels[0].unit


def _are_timed(excerpts: Excerpts) -> bool:
    return all(excerpt.channel.time is not None for excerpt in excerpts.values())


def _count(channel: Channel, residue: ResidueRule) -> SeriesCount:
    return count_channel(channel, 0.0, residue, slope=STEEL_SLOPE)


def _series(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    curves = {name: (excerpts[name].x, channel.values) for name, channel in channels.items()}
    chart = charts.series_chart(title, curves, unit, _are_timed(excerpts))
    return replace(chart, caveats=merged(*(channel.caveats for channel in channels.values())))


def _cycles(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    cycles = {name: _count(channel, residue).cycles for name, channel in channels.items()}
    chart = charts.cycles_chart(title, cycles, unit)
    return replace(chart, caveats=merged(*(counted.caveats for counted in cycles.values())))


def _spectrum(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    spectra = {name: spectral_density(channel) for name, channel in channels.items()}
    curves = {name: (psd.frequencies, psd.density) for name, psd in spectra.items()}
    chart = charts.density_chart(title, curves, unit, _are_timed(excerpts))
    caveats = [channel.caveats for channel in channels.values()]
    caveats += [psd.caveats for psd in spectra.values()]
    return replace(chart, caveats=merged(*caveats))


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
    counts = [_count(excerpt.channel, residue) for excerpt in excerpts.values()]
    columns = [_column(count) for count in counts]
    rows: list[list[str | float]] = []
    for name in columns[0]:
        rows.append([name, *(column[name] for column in columns)])
    method = f"DEL is the damage-equivalent range at 1 Hz. The residue {RESIDUE_RULES[residue]}."
    wanted = {"mean": "Mean", "cycles": "Cycles", "range": f"DEL, m = {STEEL_SLOPE}"}
    figures = {f"channel.{id}": columns[0][name] for id, name in wanted.items()}
    numbers = {id: value for id, value in figures.items() if not isinstance(value, str)}
    caveats = merged(*(count.cycles.caveats for count in counts))
    return Report(title, "", [Grid("", ["", *excerpts], rows), method], caveats, numbers)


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


def _channel_blocks(survey: FileSurvey) -> list[Block]:
    columns = ["Channel", "Unit", "Minimum", "Mean", "Maximum", "Std. dev."]
    has_gaps = any(entry.missing for entry in survey.channels if entry.statistics)
    if has_gaps:
        columns.append("Missing")
    rows: list[list[str | float]] = []
    others, twins = [], []
    for entry in survey.channels:
        channel, name = entry.channel, survey.file.unique_name(entry.channel)
        if entry.statistics:
            missing = [f"{entry.missing:,}"] if has_gaps else []
            rows.append([name, channel.unit, *entry.statistics, *missing])
            if channel.description and "#" in name:
                twins.append((name, channel.description))
        if entry.remark:
            others.append((name, entry.remark))
    blocks: list[Block] = [Grid("Channels", columns, rows)] if rows else []
    if others:
        blocks.append(Facts("Other columns", others))
    if twins:
        blocks.append(Facts("Descriptions", twins))
    return blocks


def survey_report(survey: FileSurvey) -> Report:
    file, sizes = survey.file, [entry.samples for entry in survey.channels if entry.statistics]
    fewest, most = min(sizes, default=0), max(sizes, default=0)
    samples = f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"
    facts = [("Format", file.format)]
    if file.options.given:
        facts.append(("Options", file.options.flags))
    for time in survey.times:
        facts += _time_facts(time)
    if not survey.times:
        facts.append(("Times", _NO_TIMES))
    blocks: list[Block] = [Facts("", facts), *_channel_blocks(survey)]
    if survey.lines:
        pairs = []
        for lines in survey.lines:
            example = f": {shorten(lines.example)}" if lines.example else ""
            pairs.append((lines.kind.capitalize(), lines.place + example))
        blocks.append(Facts("Lines", pairs))
    headline = f"{len(sizes):,} channel(s) of {samples} samples."
    return Report(file.path.name, headline, blocks, survey.caveats)


def _channel_fields(entry: ChannelSurvey) -> dict[str, Any]:
    values = [value if math.isfinite(value) else None for value in entry.statistics or ()]
    statistics = dict.fromkeys(_STATISTICS) | dict(zip(_STATISTICS, values, strict=False))
    counts = {"samples": entry.samples, "missing": entry.missing}
    return {**entry.channel._asdict(), **counts, **statistics, "remark": entry.remark}


def survey_fields(survey: FileSurvey) -> dict[str, Any]:
    """For JSON."""
    return {
        "file": str(survey.file.path),
        "format": survey.file.format,
        "channels": [_channel_fields(entry) for entry in survey.channels],
        "times": [
            {**time._asdict(), "start": time.start and time.start.isoformat()}
            for time in survey.times
        ],
        "lines": [lines._asdict() for lines in survey.lines],
        "caveats": caveat_fields(survey.caveats),
    }
