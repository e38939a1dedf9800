"""The rainflow count of a series or of a synthesis as a report."""

import numpy as np

from life2_tui.analysis.five_modules.measured_spectra import Resynthesis
from life2_tui.analysis.signals.series import SeriesCount
from life2_tui.base.text import amount, digits, percent
from life2_tui.charts.model import with_unit
from life2_tui.charts.syntheses import NORMAL_LABEL, NORMAL_SECONDS
from life2_tui.engine.synthesis.plan import Synthesis
from life2_tui.engine.synthesis.section import SectionSweep
from life2_tui.engine.synthesis.spectral_damage import spectral_estimates
from life2_tui.engine.synthesis.stability import MIN_ROUNDS
from life2_tui.reports.describe import RESIDUE_RULES
from life2_tui.reports.render.model import Block, Facts, Grid, Report

_STEEP = 6  # the coverage of the limits is measured at slopes 4 and 10


def _statistics(result: Synthesis, unit: str) -> Grid:
    spectra = [axis.spectrum for axis, _ in result.plan.signal.axes]
    columns = [(s.amplitudes.min(), s.amplitudes.max(), s.mean, s.rms) for s in spectra]
    names = ("Minimum", "Maximum", "Mean Value", "Standard Deviation")
    rows = [list(row) for row in zip(names, *columns, result.statistics, strict=True)]
    headings = ["Frequency Spectrum", "Second Spectrum"][: len(spectra)]
    return Grid("", [with_unit("Statistics", unit), *headings, "Time Series"], rows)


def _cross_check(result: Synthesis, unit: str) -> list[Block]:
    stability = result.stability
    estimates = spectral_estimates(result.plan.signal, stability.slope)
    heading = with_unit(f"Equivalent range at 1 Hz and slope {stability.slope:g}", unit)
    limits = "none yet"
    if stability.batches > 1:
        limits = f"{digits(stability.low)} to {digits(stability.high)}"
    columns = ["Counted", "95% limits", "Narrow band", "Dirlik", "Tovo-Benasciutti"]
    row: list[str | float] = [stability.equivalent_range, limits, *estimates[:3]]
    blocks: list[Block] = [Grid(heading, columns, [row])]
    if stability.batches > 1 and stability.slope > _STEEP:
        blocks.append("At so steep a slope, the limits of a short run hold less often than 95%.")
    if estimates.caveats:
        reasons = "; ".join(estimates.caveats)
        blocks.append(f"The three estimates are out of their range: {reasons}.")
    return blocks


def synthesis_report(result: Synthesis, unit: str) -> Report:
    stability, cycles = result.stability, result.matrix.total
    duration = amount(result.duration, "s")
    headline = f"{digits(cycles)} cycles in {duration} from {result.records:,} records. "
    if result.records < MIN_ROUNDS * result.plan.round:
        headline += f"Judging the stability takes {MIN_ROUNDS * result.plan.round:,} records."
    else:
        headline += f"The damage is known within {percent(stability.uncertainty)}."
    scope = (
        "Only the time series, its last ten records, has the deterministic signal and the varied "
        "RMS."
    )
    figures = {
        "synthesis.duration": result.duration,
        "synthesis.cycles_per_100_s": cycles / result.duration * NORMAL_SECONDS,
        "synthesis.mean": result.statistics.mean,
        "synthesis.standard_deviation": result.statistics.standard_deviation,
        "synthesis.equivalent_range": stability.equivalent_range,
    }
    blocks = [_statistics(result, unit), scope, *_cross_check(result, unit)]
    return Report("Synthesis", headline, blocks, result.caveats, figures)


def series_report(count: SeriesCount, slope: float) -> Report:
    """`slope` is that of its equivalent range."""
    values, cycles, duration = count.channel.values, count.cycles, count.duration
    headline = f"{digits(cycles.total)} cycles in {values.size:,} samples"
    statistics = {
        "Minimum": values.min(),
        "Maximum": values.max(),
        "Mean Value": values.mean(),
        "Standard Deviation": values.std(),
        "Largest range": cycles.max_range,
    }
    figures = {"count.cycles": cycles.total, "count.max_range": cycles.max_range}
    if duration:
        headline += f" and {amount(duration, 's')}"
        equivalent = cycles.equivalent_range(slope, duration)
        statistics[f"Equivalent range at 1 Hz, slope {slope:g}"] = equivalent
        figures |= {"count.duration": duration, "count.equivalent_range": equivalent}
    heading = with_unit("Time Series Statistics", count.channel.unit)
    facts = Facts(heading, [(name, digits(value)) for name, value in statistics.items()])
    blocks: list[Block] = [facts, f"The residue {RESIDUE_RULES[count.residue]}."]
    title = f"Rainflow count of {count.channel.name}"
    return Report(title, f"{headline}.", blocks, cycles.caveats, figures)


def resynthesis_report(result: Resynthesis) -> Report:
    measured, synthesized = ranges = result.equivalent_ranges
    matrices = result.matrices(NORMAL_SECONDS).items()
    rows: list[list[str | float]] = []
    for (name, (matrix, factor)), equivalent in zip(matrices, ranges, strict=True):
        rows.append([name, matrix.total * factor, equivalent])
    slope = result.synthesis.plan.slope
    grid = Grid("", ["Series", NORMAL_LABEL, f"Equivalent range at slope {slope:g}"], rows)
    figures = {"compare.measured": measured, "compare.synthesized": synthesized}
    return Report(result.count.channel.name, f"{result.brief}.", [grid], result.caveats, figures)


def sweep_report(sweep: SectionSweep, unit: str) -> Report:
    columns = ["Angle (degrees)", with_unit("Equivalent range at 1 Hz", unit), sweep.damage_label]
    grid = Grid("", columns, np.column_stack(sweep).tolist())
    figures = {
        "sweep.worst_angle": sweep.worst_angle,
        "sweep.largest_range": float(sweep.equivalent_ranges.max()),
    }
    headline = f"The worst angle is {sweep.worst_angle:g} degrees."
    return Report("Sweep of the section", headline, [grid], sweep.caveats, figures)
