"""What Main Menu 6 makes of a campaign's cycles, for the loads of any analysis."""

import math

from life2_tui.analysis import campaigns, moments, rose
from life2_tui.analysis.check.result import AnalysisResult, LoadResult
from life2_tui.analysis.check.spectra import markov_steps
from life2_tui.engine.counting import check_threshold
from life2_tui.engine.errors import InputError
from life2_tui.engine.load_moments import MomentTable
from life2_tui.engine.matrix import CycleMatrix
from life2_tui.engine.values import require_positive
from life2_tui.jobs.task import Control


def markov_matrix(
    load: LoadResult, mean_step: float | None = None, range_step: float | None = None
) -> CycleMatrix:
    """Markov."""
    counted = load.whole.campaign_result
    usual_mean, usual_range = markov_steps(counted.campaign, load.index)
    binning = campaigns.Binning(
        usual_mean if mean_step is None else mean_step,
        usual_range if range_step is None else range_step,
    )
    return campaigns.markov_matrix(counted, load.index, binning, Control())


def load_rose(
    result: AnalysisResult, first: str, second: str, slope: float, step: float = 15.0
) -> rose.Rose:
    """Rose."""
    return rose.load_rose(result.campaign_result, first, second, slope, step, Control())


def _samples(load: LoadResult, threshold: float, detrend: bool) -> moments.Samples:
    check_threshold(threshold)
    counted = load.whole.campaign_result
    return moments.take_samples(counted, load.index, threshold, detrend, Control())


def moment_table(
    load: LoadResult,
    threshold: float,
    detrend: bool = False,
    bins: tuple[float, float] | None = None,
) -> MomentTable:
    """Moments."""
    samples = _samples(load, threshold, detrend)
    if bins is None:
        return moments.moment_table(samples)
    wind_step, turbulence_step = bins
    require_positive(wind_step=wind_step, turbulence_step=turbulence_step)
    return moments.moment_table(samples, moments.sort_into_bins(samples, *bins))


def check_distributions(
    load: LoadResult,
    threshold: float,
    slope: float,
    wind: tuple[float, float],
    turbulence: tuple[float, float] = (0.0, math.inf),
) -> moments.DistributionCheck:
    """Check."""
    samples = _samples(load, threshold, detrend=False)
    records = [
        index
        for index, own in samples.by_record.items()
        if wind[0] < own.wind <= wind[1] and turbulence[0] <= own.turbulence <= turbulence[1]
    ]
    if not records:
        raise InputError("no production file has such a wind and turbulence")
    return moments.check_distributions(samples, records, slope, Control())
