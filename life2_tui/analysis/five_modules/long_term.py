"""A model of load moments at a site: its long-term spectrum, and how certain that is."""

from functools import partial
from typing import NamedTuple

from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.statistics.load_moments import LoadModel, MomentTable
from life2_tui.engine.statistics.long_term import LongTermSpectrum, Turbulence, bootstrap_load_cov
from life2_tui.jobs.task import Control

_INTERVALS = 50

_BOOTSTRAP_INTERVALS = 12


class LoadSite(NamedTuple):
    """All that turns a load model into a long-term spectrum."""

    wind: Wind
    cut_in: float
    cut_out: float
    turbulence: Turbulence
    rate: float | None

    def spectrum(self, model: LoadModel, intervals: int = _INTERVALS) -> LongTermSpectrum:
        return LongTermSpectrum(model, *self, intervals=intervals)


def load_uncertainty(
    table: MomentTable, site: LoadSite, slope: float, draws: int, seed: int, control: Control
) -> float:
    """The COV of the long-term equivalent load that comes from having so few records.

    Parameters
    ----------
    table : the moments of the records.
    site : the wind and the operation.
    slope : the exponent m of the S-n curve.
    draws, seed : how often the rows are drawn anew, and the seed of those draws.
    control : takes the progress, and can cancel.
    """
    spectrum_of = partial(site.spectrum, intervals=_BOOTSTRAP_INTERVALS)
    return bootstrap_load_cov(table, spectrum_of, slope, draws, seed, control.step)


def bootstrap_load(
    table: MomentTable,
    wind: Wind,
    cut_in: float,
    cut_out: float,
    slope: float,
    turbulence: Turbulence = None,
    rate: float | None = None,
    draws: int = 200,
    seed: int = 0,
) -> float:
    """Estimate how uncertain a long-term load is because there are so few records.

    Each draw takes the rows again at random, fits the model, and finds the long-term equivalent
    amplitude.

    Parameters
    ----------
    table : an `engine.MomentTable` of six rows or more.
    wind, cut_in, cut_out, turbulence, rate : as in `engine.LongTermSpectrum`.
    slope : the exponent m of the S-n curve.
    draws : how many, at least 20.
    seed : of the draws. The menus take it from their settings.

    Returns
    -------
    The coefficient of variation of that amplitude. Add that of the wind climate as a root sum of
    squares, to get the `load_cov` of `engine.safety_factors`.

    References
    ----------
    Veers and Winterstein (1997).
    """
    site = LoadSite(wind, cut_in, cut_out, turbulence, rate)
    return load_uncertainty(table, site, slope, draws, seed, Control())
