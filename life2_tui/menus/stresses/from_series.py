"""Counting a time series from a file."""

from life2_tui.charts.model import with_unit
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting import rainflow
from life2_tui.engine.matrix import CycleMatrix
from life2_tui.engine.stresses import MatrixEntry
from life2_tui.menus.common.series_questions import ask_series
from life2_tui.menus.common.states import Place, ask_duration
from life2_tui.menus.stresses.destination import Target, ask_resolution, ask_threshold
from life2_tui.reports.describe import RESIDUE_RULES
from life2_tui.reports.model import Facts, Report
from life2_tui.reports.numbers import amount, digits


def count_series(talk: Talk, target: Target, place: Place) -> MatrixEntry:
    unit, settings = target.stresses.unit, talk.workspace.settings
    channel = ask_series(talk, unit)
    values = channel.values
    duration = channel.duration or (ask_duration(talk) if place.timed else 0.0)
    threshold = ask_threshold(talk, unit, lambda: values)
    cycles = rainflow(values, threshold, settings.residue)
    matrix = CycleMatrix.from_cycles(
        cycles, *ask_resolution(talk, target, place, cycles), target.measure
    )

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
        equivalent = cycles.equivalent_range(settings.stability_slope, duration)
        statistics[f"Equivalent range at 1 Hz, slope {settings.stability_slope:g}"] = equivalent
        figures |= {"count.duration": duration, "count.equivalent_range": equivalent}
    facts = Facts(
        with_unit("Time Series Statistics", unit), [(k, digits(v)) for k, v in statistics.items()]
    )
    residue = f"The residue {RESIDUE_RULES[settings.residue]}."
    talk.present(
        Report(
            f"Rainflow count of {channel.name}", f"{headline}.", [facts, residue], figures=figures
        )
    )
    return place.entry(matrix, duration, records=1)
