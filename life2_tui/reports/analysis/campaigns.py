"""An analysis seen as a campaign: its tables, its report and its exports."""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from life2_tui.analysis.results.campaigns import CampaignResult, lifetime_ranges
from life2_tui.analysis.studies.rose import Rose
from life2_tui.base.caveats import Caveats, has_bound, is_out_of_date, note_texts, warning_texts
from life2_tui.base.text import amount, digits
from life2_tui.base.writing import write_atomically
from life2_tui.charts.lives import cumulative_chart
from life2_tui.charts.model import Chart, with_unit
from life2_tui.engine.campaign import STATISTICS, Campaign, Group, LoadStatistics, Record
from life2_tui.files.exports import Rows, write_tables
from life2_tui.jobs.file_counts import Choices
from life2_tui.jobs.task import Control
from life2_tui.reports.describe import describe
from life2_tui.reports.render.caveats import caveat_fields, caveat_rows
from life2_tui.reports.render.model import Block, Facts, Grid, Report


def _bounded(headline: str, caveats: Caveats) -> str:
    if has_bound(caveats):
        return f"{headline} Data are missing, so this is a lower bound."
    return headline


def range_headline(result: CampaignResult) -> str:
    """Of the first load at its first slope."""
    campaign = result.campaign
    load, slope = campaign.columns[0]
    headline = (
        f"Lifetime equivalent range of {campaign.loads[load].name} at slope {slope:g}: "
        f"{amount(result.lifetime(0), campaign.units[load])}."
    )
    return _bounded(headline, result.caveats)


def load_name(campaign: Campaign, load: int) -> str:
    return with_unit(campaign.loads[load].name, campaign.units[load])


def column_name(campaign: Campaign, column: int) -> str:
    load, slope = campaign.columns[column]
    return f"{load_name(campaign, load)}, m = {slope:g}"


def lifetime_grid(result: CampaignResult) -> Grid:
    campaign, rows = result.campaign, list[list[str | float]]()
    for column, (index, slope) in enumerate(campaign.columns):
        load = campaign.loads[index]
        goodman = f"{load.ultimate:g} about {load.fixed_mean:g}" if load.ultimate else "no"
        rows.append([load.name, campaign.units[index], slope, result.lifetime(column), goodman])
    cycles = " or ".join(map(digits, dict.fromkeys(result.cycles)))
    heading = f"Equivalent ranges for {cycles} cycles in {result.years:g} years"
    return Grid(heading, ["Channel", "Unit", "Slope", "Range", "Goodman"], rows)


def bin_grid(campaign: Campaign) -> Grid:
    columns = range(len(campaign.columns))
    rows: list[list[str | float]] = [
        [
            group.title,
            len(group.members),
            group.duration,
            group.weight,
            *(campaign.group_range(c, group) if group.members else "" for c in columns),
        ]
        for group in campaign.groups
    ]
    names = ["Bin", "Files", "Seconds", "Share of year or events"]
    names += [column_name(campaign, column) for column in columns]
    return Grid("Equivalent ranges at 1 Hz by wind bin", names, rows)


def file_grid(campaign: Campaign, load: int) -> Grid:
    own = [column for column, (index, _) in enumerate(campaign.columns) if index == load]
    short = len({Path(record.name).name for record in campaign.records}) == len(campaign.records)
    rows: list[list[str | float]] = []
    for index, record in enumerate(campaign.records):
        group = campaign.group_of.get(index)
        rows.append(
            [
                Path(record.name).name if short else record.name,
                group.title if group else "outside",
                "" if math.isnan(record.wind) else record.wind,
                record.duration,
                *record.statistics(load),
                *(campaign.record_range(column, record) for column in own),
            ]
        )
    ranges = (f"Range at 1 Hz, m = {campaign.columns[column][1]:g}" for column in own)
    names = ["File", "Bin", with_unit("Wind", campaign.wind.unit), "Seconds", *STATISTICS, *ranges]
    return Grid(load_name(campaign, load), names, rows)


def window_text(choices: Choices) -> str:
    start, end = choices.start, choices.end
    first = "the first sample" if start is None else f"{start:g} s"
    return f"{first} to {'the last sample' if end is None else f'{end:g} s'}"


def counting_choices(result: CampaignResult) -> list[tuple[str, str]]:
    """How the files were read, but for the residue rule, which is a setting in the menus."""
    job, choices = result.job, result.job.usual_choices
    pairs = [("Wind channel", ", ".join(job.counting.wind)), ("Time", window_text(choices))]
    if events := [role.case for role in job.files.values() if role.event]:
        pairs.append(("Time in event files", window_text(job.choices[events[0]])))
    if choices.reading.given:
        pairs.append(("Reading options", choices.reading.flags))
    skipped = "skipped" if choices.skip_gaps else "refused"
    return [*pairs, ("Threshold", f"{choices.threshold:g}"), ("Missing samples", skipped)]


def campaign_inputs(result: CampaignResult) -> Facts:
    usage, wind = result.campaign.usage, result.campaign.wind
    pairs = [
        ("Wind", describe(wind).brief),
        ("Wind edges", " ".join(f"{edge:g}" for edge in usage.edges)),
        ("Cut-in to cut-out", "{:g} to {:g}".format(*usage.running)),
        ("Availability", f"{usage.availability:g}"),
        *counting_choices(result),
        ("Residue rule", result.job.usual_choices.residue),
    ]
    return Facts("Inputs", pairs)


def campaign_report(result: CampaignResult) -> Report:
    campaign = result.campaign
    figures = {f"campaign.range.{c + 1}": result.lifetime(c) for c in range(len(campaign.columns))}
    blocks: list[Block] = [lifetime_grid(result), bin_grid(campaign), campaign_inputs(result)]
    count = len(campaign.records)
    title = f"Campaign of {count:,} {'file' if count == 1 else 'files'}"
    return Report(title, range_headline(result), blocks, result.caveats, figures)


def rose_report(rose: Rose) -> Report:
    largest = float(rose.ranges.max())
    headline = (
        f"The largest range is {amount(largest, rose.unit)}, at {rose.worst_angle:g} degrees."
    )
    headline = _bounded(headline, rose.caveats)
    columns = ["Angle (degrees)", with_unit("Lifetime equivalent range", rose.unit)]
    grid = Grid("", columns, np.column_stack([rose.angles, rose.ranges]).tolist())
    figures = {"rose.worst_angle": rose.worst_angle, "rose.largest_range": largest}
    return Report(f"Load rose at slope {rose.slope:g}", headline, [grid], rose.caveats, figures)


def as_counted(result: CampaignResult, load: int) -> str:
    """The name of a load, for a plot of its cycles as they are."""
    own = result.campaign.loads[load]
    return f"{own.name}, without its Goodman correction" if own.ultimate else own.name


def lifetime_chart(result: CampaignResult, load: int, control: Control) -> Chart:
    """The cumulative spectrum of the load with that index. `control` can cancel."""
    ranges = lifetime_ranges(result, load, control)
    chart = cumulative_chart(
        f"Cumulative spectrum of {as_counted(result, load)}",
        {"": (ranges.middles, ranges.counts)},
        f"Cycles of at least this range in {result.years:g} years",
        with_unit("Range", result.campaign.units[load]),
    )
    return replace(chart, caveats=result.of_cycles)


EXPORT_SUFFIXES = (".xlsx", ".csv", ".json")


def _channel(result: CampaignResult, column: int) -> dict[str, Any]:
    campaign = result.campaign
    load, slope = campaign.columns[column]
    statistics = [record.statistics(load) for record in campaign.records]
    return {
        "name": campaign.loads[load].name,
        "slope": slope,
        "unit": campaign.units[load],
        "ultimate": campaign.loads[load].ultimate,
        "lifetime_equivalent_range": result.lifetime(column),
        "bin_ranges_1hz": [
            campaign.group_range(column, g) if g.members else None for g in campaign.groups
        ],
        "file_ranges_1hz": [campaign.record_range(column, record) for record in campaign.records],
        "file_statistics": {
            key: [getattr(own, key) for own in statistics] for key in LoadStatistics._fields
        },
    }


def bin_fields(group: Group) -> dict[str, Any]:
    return {
        "state": group.role.state,
        "label": group.label,
        "files": len(group.members),
        "duration": group.duration,
        "weight": group.weight,
    }


def file_fields(record: Record, group: Group | None) -> dict[str, Any]:
    return {
        "name": record.name,
        "state": record.role.state,
        "bin": group.label if group else None,
        "samples": record.samples,
        "duration": record.duration,
        "mean_wind": None if math.isnan(record.wind) else record.wind,
    }


def campaign_json(result: CampaignResult) -> str:
    campaign = result.campaign
    return json.dumps(
        {
            "years": result.years,
            "equivalent_cycles": result.cycles[0],
            "channels": [_channel(result, column) for column in range(len(campaign.columns))],
            "bins": [bin_fields(group) for group in campaign.groups],
            "files": [
                file_fields(r, campaign.group_of.get(i)) for i, r in enumerate(campaign.records)
            ],
            "skipped": result.outcome.failures,
            "warnings": warning_texts(result.caveats),
            "notes": note_texts(result.caveats),
            "caveats": caveat_fields(result.caveats),
            "lower_bound": has_bound(result.caveats),
            "out_of_date": is_out_of_date(result.caveats),
            "inputs": dict(campaign_inputs(result).pairs),
            "checksums": {str(path): digest for path, digest in result.outcome.checksums.items()},
        }
    )


def export_campaign(path: Path, result: CampaignResult) -> None:
    """In the format that the suffix of `path` names."""
    if path.suffix.lower() == ".json":
        write_atomically(path, campaign_json(result).encode())
        return
    campaign = result.campaign
    grids = {"Lifetime": lifetime_grid(result), "Bins": bin_grid(campaign)}
    for index, load in enumerate(campaign.loads):
        grids[f"Files {index + 1} {load.name}"] = file_grid(campaign, index)
    sheets: dict[str, Rows] = {name: [[g.heading], g.columns, *g.rows] for name, g in grids.items()}
    if has_bound(result.caveats) or is_out_of_date(result.caveats):
        sheets["Lifetime"] = [*sheets["Lifetime"], [campaign_report(result).lead]]
    checksums = [(str(path), digest) for path, digest in result.outcome.checksums.items()]
    sheets["Inputs"] = [*campaign_inputs(result).pairs, [], ("File", "SHA-256"), *checksums]
    if result.caveats:
        sheets["Warnings"] = [[text, level] for level, text in caveat_rows(result.caveats)]
    write_tables(path, sheets)
