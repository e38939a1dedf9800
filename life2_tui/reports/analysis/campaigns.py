"""An analysis seen as a campaign: its tables, its report and its exports."""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from life2_tui.analysis.count.one_file import STATISTICS
from life2_tui.analysis.results.cycles import lifetime_ranges
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.results.tally import Tally
from life2_tui.analysis.signals.signals import Choices
from life2_tui.analysis.studies.rose import Rose
from life2_tui.base.caveats import Caveats, has_bound, is_out_of_date, note_texts, warning_texts
from life2_tui.base.text import amount, digits
from life2_tui.base.writing import write_atomically
from life2_tui.charts.lives import cumulative_chart
from life2_tui.charts.model import Chart, with_unit
from life2_tui.files.exports import Rows, write_tables
from life2_tui.jobs.task import Control
from life2_tui.reports.describe import describe
from life2_tui.reports.render.caveats import caveat_fields, caveat_rows
from life2_tui.reports.render.model import Block, Facts, Grid, Report, Row


def _bounded(headline: str, caveats: Caveats) -> str:
    if has_bound(caveats):
        return f"{headline} Data are missing, so this is a lower bound."
    return headline


def load_slopes(result: AnalysisResult) -> list[tuple[LoadResult, float]]:
    """Each load at each of its slopes."""
    pairs = []
    for load in result.loads.values():
        pairs += [(load, slope) for slope in load.check.slopes]
    return pairs


def range_headline(result: AnalysisResult) -> str:
    """Of the first load at its first slope."""
    load, slope = load_slopes(result)[0]
    size = amount(load.equivalent_range(slope), load.unit)
    headline = f"Lifetime equivalent range of {load.name} at slope {slope:g}: {size}."
    return _bounded(headline, load.caveats)


def column_name(load: LoadResult, slope: float) -> str:
    return f"{with_unit(load.name, load.unit)}, m = {slope:g}"


def lifetime_grid(result: AnalysisResult) -> Grid:
    rows: list[Row] = []
    for load, slope in load_slopes(result):
        ultimate, fixed_mean = load.check.ultimate, load.check.fixed_mean
        goodman = f"{ultimate:g} about {fixed_mean:g}" if ultimate else "no"
        rows.append([load.name, load.unit, slope, load.equivalent_range(slope), goodman])
    cycles = " or ".join(dict.fromkeys(digits(load.cycles) for load in result.loads.values()))
    heading = f"Equivalent ranges for {cycles} cycles in {result.design_life:g} years"
    return Grid(heading, ["Channel", "Unit", "Slope", "Range", "Goodman"], rows)


def bin_grid(result: AnalysisResult) -> Grid:
    columns, rows = load_slopes(result), list[Row]()
    for group in result.year.groups:
        ranges = (
            load.group_range(slope, group) if group.members else "" for load, slope in columns
        )
        rows.append([group.bin.title, len(group.members), group.duration, group.weight, *ranges])
    names = ["Bin", "Files", "Seconds", "Share of year or events"]
    names += [column_name(*column) for column in columns]
    return Grid("Equivalent ranges at 1 Hz by wind bin", names, rows)


def file_grid(load: LoadResult) -> Grid:
    runs, year, slopes = load.whole.runs, load.whole.year, load.check.slopes
    figures = [*(load.sums.records[name] for name in STATISTICS), *map(load.run_ranges, slopes)]
    are_distinct = len({Path(run.name).name for run in runs}) == len(runs)
    rows: list[Row] = []
    for index, (run, numbers) in enumerate(zip(runs, np.transpose(figures).tolist(), strict=True)):
        name, group = Path(run.name).name if are_distinct else run.name, year.group_of.get(index)
        wind: str | float = "" if math.isnan(run.wind) else run.wind
        rows.append([name, group.bin.title if group else "outside", wind, run.duration, *numbers])
    names = ["File", "Bin", with_unit("Wind", year.wind.unit), "Seconds"]
    names += [name.replace("_", " ").capitalize() for name in STATISTICS]
    names += [f"Range at 1 Hz, m = {slope:g}" for slope in slopes]
    return Grid(with_unit(load.name, load.unit), names, rows)


def window_text(choices: Choices) -> str:
    start, end = choices.start, choices.end
    first = "the first sample" if start is None else f"{start:g} s"
    return f"{first} to {'the last sample' if end is None else f'{end:g} s'}"


def counting_choices(result: Tally) -> list[tuple[str, str]]:
    """How the files were read, but for the residue rule, which is a setting in the menus."""
    plan, choices = result.plan, result.plan.usual_choices
    pairs = [("Wind channel", ", ".join(plan.channels.wind)), ("Time", window_text(choices))]
    if events := [role.case for role in plan.files.values() if role.event]:
        pairs.append(("Time in event files", window_text(plan.choices[events[0]])))
    if choices.reading.given:
        pairs.append(("Reading options", choices.reading.flags))
    skipped = "skipped" if choices.skip_gaps else "refused"
    return [*pairs, ("Threshold", f"{choices.threshold:g}"), ("Missing samples", skipped)]


def campaign_inputs(result: Tally) -> Facts:
    usage, wind = result.year.usage, result.year.wind
    pairs = [
        ("Wind", describe(wind).brief),
        ("Wind edges", " ".join(f"{edge:g}" for edge in usage.edges)),
        ("Cut-in to cut-out", "{:g} to {:g}".format(*usage.running)),
        ("Availability", f"{usage.availability:g}"),
        *counting_choices(result),
        ("Residue rule", result.plan.usual_choices.residue),
    ]
    return Facts("Inputs", pairs)


def campaign_report(result: AnalysisResult) -> Report:
    ranges = (load.equivalent_range(slope) for load, slope in load_slopes(result))
    figures = {f"campaign.range.{number}": size for number, size in enumerate(ranges, 1)}
    blocks: list[Block] = [lifetime_grid(result), bin_grid(result), campaign_inputs(result)]
    count = len(result.runs)
    title = f"Campaign of {count:,} {'file' if count == 1 else 'files'}"
    return Report(title, range_headline(result), blocks, result.shared_caveats, figures)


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


def as_counted(load: LoadResult) -> str:
    """The name of a load, for a plot of its cycles as they are."""
    return f"{load.name}, without its Goodman correction" if load.check.ultimate else load.name


def lifetime_chart(load: LoadResult, control: Control) -> Chart:
    """Its cumulative spectrum. `control` can cancel."""
    ranges = lifetime_ranges(load, control)
    chart = cumulative_chart(
        f"Cumulative spectrum of {as_counted(load)}",
        {"": (ranges.middles, ranges.counts)},
        f"Cycles of at least this range in {load.whole.design_life:g} years",
        with_unit("Range", load.unit),
    )
    return replace(chart, caveats=load.whole.of_cycles)


EXPORT_SUFFIXES = (".xlsx", ".csv", ".json")


def _channel(load: LoadResult, slope: float) -> dict[str, Any]:
    groups = load.whole.year.groups
    return {
        "name": load.name,
        "slope": slope,
        "unit": load.unit,
        "ultimate": load.check.ultimate,
        "lifetime_equivalent_range": load.equivalent_range(slope),
        "bin_ranges_1hz": [load.group_range(slope, g) if g.members else None for g in groups],
        "file_ranges_1hz": load.run_ranges(slope).tolist(),
        "file_statistics": {name: load.sums.records[name].tolist() for name in STATISTICS},
    }


def bin_fields(result: Tally) -> list[dict[str, Any]]:
    return [
        {
            "state": group.bin.state,
            "label": group.bin.label,
            "files": len(group.members),
            "duration": group.duration,
            "weight": group.weight,
        }
        for group in result.year.groups
    ]


def file_fields(result: Tally, index: int) -> dict[str, Any]:
    run, group = result.runs[index], result.year.group_of.get(index)
    return {
        "name": run.name,
        "state": run.role.state,
        "bin": group.bin.label if group else None,
        "samples": run.samples,
        "duration": run.duration,
        "mean_wind": None if math.isnan(run.wind) else run.wind,
    }


def campaign_json(result: AnalysisResult) -> str:
    caveats = result.shared_caveats
    return json.dumps(
        {
            "years": result.design_life,
            "equivalent_cycles": result.analysis.loads[0].equivalent_cycles,
            "channels": [_channel(*column) for column in load_slopes(result)],
            "bins": bin_fields(result),
            "files": [file_fields(result, index) for index in range(len(result.runs))],
            "skipped": result.count.failures,
            "warnings": warning_texts(caveats),
            "notes": note_texts(caveats),
            "caveats": caveat_fields(caveats),
            "lower_bound": has_bound(caveats),
            "out_of_date": is_out_of_date(caveats),
            "inputs": dict(campaign_inputs(result).pairs),
            "checksums": {str(path): digest for path, digest in result.count.checksums.items()},
        }
    )


def export_campaign(path: Path, result: AnalysisResult) -> None:
    """In the format that the suffix of `path` names."""
    if path.suffix.lower() == ".json":
        write_atomically(path, campaign_json(result).encode())
        return
    grids = {"Lifetime": lifetime_grid(result), "Bins": bin_grid(result)}
    for load in result.loads.values():
        grids[f"Files {load.index + 1} {load.name}"] = file_grid(load)
    sheets: dict[str, Rows] = {name: [[g.heading], g.columns, *g.rows] for name, g in grids.items()}
    caveats = result.shared_caveats
    if has_bound(caveats) or is_out_of_date(caveats):
        sheets["Lifetime"] = [*sheets["Lifetime"], [campaign_report(result).lead]]
    checksums = [(str(path), digest) for path, digest in result.count.checksums.items()]
    sheets["Inputs"] = [*campaign_inputs(result).pairs, [], ("File", "SHA-256"), *checksums]
    if caveats:
        sheets["Warnings"] = [[text, level] for level, text in caveat_rows(caveats)]
    write_tables(path, sheets)
