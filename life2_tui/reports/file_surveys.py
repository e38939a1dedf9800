"""How a file is read, for `life2 info`."""

import math
from typing import Any

from life2_tui.analysis.file_survey import ChannelSurvey, FileSurvey, TimeSurvey
from life2_tui.base.text import shorten
from life2_tui.reports.caveats import caveat_fields
from life2_tui.reports.model import Block, Facts, Grid, Report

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
