"""The cycles behind the result of an analysis, which take a second pass over its files."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.results.campaigns import lifetime_ranges
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.engine.campaign import Campaign
from life2_tui.engine.counting.cycles import Cycles, FineRanges
from life2_tui.engine.counting.matrix import CycleMatrix, suggested_step
from life2_tui.jobs.task import Control

_MARKOV_BINS = 20  # at least so many, and at most two and a half times as many


class Spectra(NamedTuple):
    """The cycles of the design life.

    `markov` has those of each load by mean and range, without any Goodman correction. `ranges` has
    those of each part at its worst point, with its factors. Neither has the cycles across files.
    """

    markov: dict[str, CycleMatrix]
    ranges: dict[str, FineRanges]


def _repeated(each: Sequence[Cycles], repeats: float) -> list[Cycles]:
    return [replace(cycles, count=cycles.count * repeats) for cycles in each]


def markov_steps(campaign: Campaign, load: int) -> tuple[float, float]:
    """Round widths for the bins of the mean and of the range of the load with that index."""
    return (
        suggested_step(float(np.ptp(campaign.extremes(load))), _MARKOV_BINS),
        suggested_step(campaign.largest_range(load), _MARKOV_BINS),
    )


def part_spectra(part: PartResult, control: Control) -> Spectra:
    """The stress ranges of one part alone. `control` can cancel."""
    points = part.ready.points.only(part.point)
    ranges = lifetime_ranges(part.campaign_result, points, control, points.factor)
    return Spectra({}, {part.name: ranges})


def lifetime_spectra(result: AnalysisResult, control: Control, parts: bool = True) -> Spectra:
    """The Markov matrices of `result`, and with `parts` its stress ranges. `control` can cancel."""
    counted, checked = result.campaign_result, list(result.parts.values()) if parts else []
    campaign, loads = counted.campaign, range(len(result.loads))
    steps = [markov_steps(campaign, load) for load in loads]
    none = Cycles(np.empty(0), np.empty(0), np.empty(0))
    matrices = [CycleMatrix.from_cycles(none, *own) for own in steps]
    ranges = [FineRanges() for _ in checked]
    points = [part.ready.points.only(part.point) for part in checked]
    passing = counted.job.cycles(counted.outcome, loads, points, control) if loads or points else ()
    for index, each in passing:
        if repeats := campaign.repeats[index] * counted.years:
            weighted = _repeated(each, repeats)
            for load in loads:
                matrices[load] += CycleMatrix.from_cycles(weighted[load], *steps[load])
            for number, cycles in enumerate(weighted[len(loads) :]):
                ranges[number] += FineRanges.of(cycles.scaled(points[number].factor))
    return Spectra(
        {
            name: own.with_caveats(counted.caveats, counted.of_cycles)
            for name, own in zip(result.loads, matrices, strict=True)
        },
        {part.name: own for part, own in zip(checked, ranges, strict=True)},
    )
