"""A campaign's results as tables and as JSON, for the menus and the command line alike."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from life2_tui.atomic import write_atomically
from life2_tui.charts.model import with_unit
from life2_tui.engine.campaign import STATISTICS, Campaign
from life2_tui.files.exports import write_tables
from life2_tui.jobs.campaign import CampaignJob, Outcome
from life2_tui.reports.model import Block, Grid, Report
from life2_tui.reports.numbers import amount, digits

EXPORT_SUFFIXES = (".xlsx", ".csv", ".json")


@dataclass(frozen=True)
class CampaignResult:
    """A finished campaign, with the life and the number of cycles that its ranges refer to."""

    job: CampaignJob
    outcome: Outcome
    years: float
    cycles: float

    @property
    def campaign(self) -> Campaign:
        return self.outcome.campaign

    @property
    def warnings(self) -> list[str]:
        campaign, edges = self.campaign, self.campaign.usage.edges
        return [
            *self.left_out,
            *campaign.warnings,
            *campaign.wind.warnings_for(edges[0], edges[-1]),
        ]

    @property
    def left_out(self) -> list[str]:
        return [f"Left out: {failure}" for failure in self.outcome.failures]

    def column_name(self, column: int) -> str:
        load, slope = self.campaign.columns[column]
        return (
            f"{with_unit(self.campaign.loads[load].name, self.campaign.units[load])}, m = {slope:g}"
        )

    def lifetime(self, column: int) -> float:
        return self.campaign.lifetime_range(column, self.years, self.cycles)

    def lifetime_grid(self) -> Grid:
        campaign, rows = self.campaign, list[list[str | float]]()
        for column, (index, slope) in enumerate(campaign.columns):
            load = campaign.loads[index]
            goodman = f"{load.ultimate:g} about {load.fixed_mean:g}" if load.ultimate else "no"
            rows.append([load.name, campaign.units[index], slope, self.lifetime(column), goodman])
        heading = f"Equivalent ranges for {digits(self.cycles)} cycles in {self.years:g} years"
        return Grid(heading, ["Channel", "Unit", "Slope", "Range", "Goodman"], rows)

    def bin_grid(self) -> Grid:
        campaign = self.campaign
        columns = range(len(campaign.columns))
        rows: list[list[str | float]] = [
            [
                f"{group.role.state} {group.label}",
                len(group.members),
                group.duration,
                group.weight,
                *(campaign.group_range(c, group) if group.members else "" for c in columns),
            ]
            for group in campaign.groups
        ]
        names = [
            "Bin",
            "Files",
            "Seconds",
            "Share of year or events",
            *map(self.column_name, columns),
        ]
        return Grid("Equivalent ranges at 1 Hz by wind bin", names, rows)

    def file_grid(self, load: int) -> Grid:
        campaign, rows = self.campaign, list[list[str | float]]()
        own = [column for column, (index, _) in enumerate(campaign.columns) if index == load]
        short = len({Path(record.name).name for record in campaign.records}) == len(
            campaign.records
        )
        for index, record in enumerate(campaign.records):
            group = campaign.group_of.get(index)
            rows.append(
                [
                    Path(record.name).name if short else record.name,
                    f"{record.role.state} {group.label}" if group else "outside",
                    "" if record.role.event else record.wind,
                    record.duration,
                    *record.statistics[load].tolist(),
                    *(campaign.record_range(column, record) for column in own),
                ]
            )
        ranges = (f"Range at 1 Hz, m = {campaign.columns[column][1]:g}" for column in own)
        names = [
            "File",
            "Bin",
            with_unit("Wind", campaign.wind.unit),
            "Seconds",
            *STATISTICS,
            *ranges,
        ]
        return Grid(with_unit(campaign.loads[load].name, campaign.units[load]), names, rows)

    def report(self) -> Report:
        campaign = self.campaign
        load, slope = campaign.columns[0]
        headline = (
            f"Lifetime equivalent range of {campaign.loads[load].name} at slope {slope:g}: "
            f"{amount(self.lifetime(0), campaign.units[load])}."
        )
        if self.outcome.failures or campaign.incomplete:
            headline += " Data are missing; see the warnings."
        figures = {
            f"campaign.range.{c + 1}": self.lifetime(c) for c in range(len(campaign.columns))
        }
        blocks: list[Block] = [self.lifetime_grid(), self.bin_grid(), *self.outcome.notes]
        return Report(
            f"Campaign of {len(campaign.records):,} files", headline, blocks, self.warnings, figures
        )

    def as_json(self) -> str:
        campaign = self.campaign
        keys = [name.lower().replace(" ", "_") for name in STATISTICS]
        channels: list[dict[str, Any]] = [
            {
                "name": campaign.loads[load].name,
                "slope": slope,
                "unit": campaign.units[load],
                "ultimate": campaign.loads[load].ultimate,
                "lifetime_equivalent_range": self.lifetime(column),
                "bin_ranges_1hz": [
                    campaign.group_range(column, g) if g.members else None for g in campaign.groups
                ],
                "file_ranges_1hz": [
                    campaign.record_range(column, record) for record in campaign.records
                ],
                "file_statistics": {
                    key: [r.statistics[load, i] for r in campaign.records]
                    for i, key in enumerate(keys)
                },
            }
            for column, (load, slope) in enumerate(campaign.columns)
        ]
        bins = [
            {
                "state": g.role.state,
                "label": g.label,
                "files": len(g.members),
                "duration": g.duration,
                "weight": g.weight,
            }
            for g in campaign.groups
        ]
        files = [
            {
                "name": record.name,
                "state": record.role.state,
                "bin": group.label if (group := campaign.group_of.get(index)) else None,
                "samples": record.samples,
                "duration": record.duration,
                "mean_wind": None if math.isnan(record.wind) else record.wind,
            }
            for index, record in enumerate(campaign.records)
        ]
        heading = {"years": self.years, "equivalent_cycles": self.cycles, "channels": channels}
        rest = {
            "bins": bins,
            "files": files,
            "skipped": self.outcome.failures,
            "warnings": self.warnings,
        }
        return json.dumps(heading | rest)

    def export(self, path: Path) -> None:
        if path.suffix.lower() == ".json":
            write_atomically(path, self.as_json().encode())
            return
        grids = {"Lifetime": self.lifetime_grid(), "Bins": self.bin_grid()}
        grids |= {
            f"Files {i + 1} {load.name}": self.file_grid(i)
            for i, load in enumerate(self.campaign.loads)
        }
        sheets: dict[str, Any] = {
            name: [[g.heading], g.columns, *g.rows] for name, g in grids.items()
        }
        write_tables(
            path, sheets | ({"Warnings": [[w] for w in self.warnings]} if self.warnings else {})
        )
