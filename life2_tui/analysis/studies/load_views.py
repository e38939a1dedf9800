"""What Main Menu 6 makes of a campaign's cycles, for the loads of any analysis."""

import math

from life2_tui.analysis.results import cycles
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.studies import moments, rose
from life2_tui.base.errors import InputError
from life2_tui.base.values import require_positive
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.counting.rainflow import check_threshold
from life2_tui.engine.statistics.load_moments import MomentTable
from life2_tui.jobs.task import Control


def _require_load(load: LoadResult) -> None:
    if not isinstance(load, LoadResult):
        raise InputError(f"give one of the loads of a result, not a {type(load).__name__}")


def markov_matrix(
    load: LoadResult, mean_step: float | None = None, range_step: float | None = None
) -> CycleMatrix:
    """The cycles of a load in the design life, by mean and range.

    They have no Goodman correction, and lack any cycles across files. A matrix knows no unit, so
    `scripting.plot(load, "markov")` gives the better plot of it.

    Parameters
    ----------
    load : one of the `loads` of an `AnalysisResult`. Its files are counted again, or come from the
        cache.
    mean_step, range_step : the widths of the bins, in the load's unit. By default there are 20 to
        50 bins each way.

    Returns
    -------
    An `engine.CycleMatrix`.
    """
    _require_load(load)
    usual = cycles.Binning.for_markov(load)
    binning = cycles.Binning(
        usual.mean_step if mean_step is None else mean_step,
        usual.alternating_step if range_step is None else range_step,
    )
    return cycles.markov_matrix(load, binning, Control())


def load_rose(
    result: AnalysisResult, first: str, second: str, slope: float, step: float = 15.0
) -> rose.Rose:
    """The lifetime equivalent range of a bending moment in every direction.

    At an angle θ the load is first · cos θ + second · sin θ. It has the weights of the analysis,
    any Goodman correction of these channels, and the equivalent cycles of the first load, or else
    1e7.

    Parameters
    ----------
    result : an `AnalysisResult`. Its files are read again.
    first, second : the channels at 0 and at 90 degrees.
    slope : the exponent m of the S-n curve.
    step : the degrees between two directions.

    Returns
    -------
    The `angles` over half a turn and their `ranges`, in the `unit` of the first channel. It also
    has `worst_angle`, `caveats` and `to_dict()`.

    Examples
    --------
    >>> result = analysis.Analysis.from_file(analysis.copy_example("example.toml")).run()
    >>> rose = analysis.load_rose(result, "TwrBsMxt", "TwrBsMyt", slope=4, step=90)
    >>> bool(np.isclose(rose.ranges[1], result.loads["TwrBsMyt"].equivalent_range()))
    True
    """
    return rose.load_rose(result, first, second, slope, step, Control())


def _samples(load: LoadResult, threshold: float, detrend: bool) -> moments.LoadSamples:
    check_threshold(threshold)
    _require_load(load)
    return moments.take_samples(load, threshold, detrend, Control())


def moment_table(
    load: LoadResult,
    threshold: float,
    detrend: bool = False,
    bins: tuple[float, float] | None = None,
) -> MomentTable:
    """The moments of a load's rainflow amplitudes in each production file, for a load model.

    Parameters
    ----------
    load : one of the `loads` of an `AnalysisResult`.
    threshold : smaller ranges are dropped, since they do no damage but distort the moments. It is
        in the load's unit. The menus offer about a fiftieth of the largest range.
    detrend : take the turbulence about a straight trend of the wind, in place of its mean.
    bins : the widths of bins of wind speed and of turbulence intensity, such as (2, 0.03). Each bin
        then gives one row, in place of each file.

    Returns
    -------
    An `engine.MomentTable`, whose `model` is the regression.

    References
    ----------
    Veers and Winterstein (1997), Eqs. 1 to 4.
    """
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
    """Fit five distributions to the amplitudes of some files, and compare their damage.

    Parameters
    ----------
    load, threshold : as in `moment_table`.
    slope : the exponent m of the S-n curve.
    wind, turbulence : the lowest and the highest mean wind speed and turbulence intensity of the
        production files that are taken together.

    Returns
    -------
    The counted `cycles`, their `moments`, and the `fits` by name. `damage_ratios` has the damage of
    each fit over that of the cycles, so 1 is best. It also has `caveats` and `to_dict()`.

    References
    ----------
    Veers and Winterstein (1997), Figure 4.
    """
    samples = _samples(load, threshold, detrend=False)
    records = [
        index
        for index, sample in samples.by_record.items()
        if wind[0] < sample.wind <= wind[1] and turbulence[0] <= sample.turbulence <= turbulence[1]
    ]
    if not records:
        raise InputError("no production file has such a wind and turbulence")
    return moments.check_distributions(samples, records, slope, Control())
