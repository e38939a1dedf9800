"""A campaign's results as JSON, CSV or xlsx."""

import json
import math
from pathlib import Path
from typing import Any

from life2_tui.analysis.campaigns import CampaignResult
from life2_tui.base.caveats import has_bound, is_out_of_date, note_texts, warning_texts
from life2_tui.base.writing import write_atomically
from life2_tui.engine.campaign import Group, LoadStatistics, Record
from life2_tui.files.exports import Rows, write_tables
from life2_tui.reports.campaigns import (
    bin_grid,
    campaign_inputs,
    campaign_report,
    file_grid,
    lifetime_grid,
)
from life2_tui.reports.caveats import caveat_fields, caveat_rows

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
