"""Plots of a synthesis: its interim distribution, its stability, and a sweep of the section."""

import numpy as np

from life2_tui.charts.matrices import distribution_chart
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.synthesis.plan import Synthesis
from life2_tui.engine.synthesis.section import SectionSweep

NORMAL_SECONDS = 100.0  # as in SAND93-1900, Figures 5 to 7
NORMAL_LABEL = "Cycles in 100 seconds"
_FEWEST_BATCHES = 5  # with fewer, the limits are so wide that they flatten the rest of the plot


def interim_chart(synthesis: Synthesis, unit: str) -> Chart:
    factor = NORMAL_SECONDS / synthesis.duration if synthesis.records else 0.0
    title = f"After {synthesis.duration:,.0f} synthesized seconds"
    return distribution_chart(
        title, synthesis.matrix, "alternating", unit, NORMAL_LABEL, True, factor
    )


def stability_chart(synthesis: Synthesis, unit: str) -> Chart:
    points = synthesis.convergence
    time, value = np.array([(point.duration, point.equivalent_range) for point in points]).T
    limits = [(p.low, p.high) if p.batches >= _FEWEST_BATCHES else (np.nan, np.nan) for p in points]
    low, high = np.array(limits).T
    return Chart(
        f"Stability of the synthesis at slope {synthesis.plan.slope:g}",
        "Synthesized time (s)",
        with_unit("Equivalent range at 1 Hz", unit),
        [
            Series("equivalent range", time, value),
            Series("lower 95% limit", time, low),
            Series("upper 95% limit", time, high),
        ],
        x_log=True,
    )


def section_chart(sweep: SectionSweep) -> Chart:
    series, label = [Series("", sweep.angles, sweep.damage)], sweep.damage_label
    return Chart("Damage around the section", "Angle from the first axis (degrees)", label, series)
