"""The moments and the distributions of the amplitudes that a campaign has counted."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.results.cycles import cycles_of
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.base.caveats import Caveats, merged
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.summaries import summary
from life2_tui.base.text import digits
from life2_tui.base.values import Columns
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.counting.series_checks import threshold_caveats
from life2_tui.engine.statistics.distributions import (
    Lognormal,
    Moments,
    QuadraticWeibull,
    fitted_distributions,
)
from life2_tui.engine.statistics.load_moments import MomentTable, Sample
from life2_tui.jobs.task import Control

BinNumbers = tuple[int, int]  # of wind and of turbulence, each counted from 1


class SampleError(InputError):
    """A record or a bin whose moments cannot be used, which another threshold may mend."""


@dataclass(frozen=True)
class LoadSamples:
    """The moments of one `load` in each production record, by the record's index."""

    load: LoadResult
    threshold: float
    by_record: dict[int, Sample]

    @property
    def caveats(self) -> Caveats:
        """Those of the files and their count. A model of moments has no use for the wind bins."""
        of_threshold = threshold_caveats(self.threshold, self.load.sums.largest_range)
        return merged(self.load.whole.file_caveats, of_threshold)

    def pooled(self, records: Iterable[int]) -> Sample:
        return Sample.pooled([self.by_record[index] for index in records])


@dataclass(frozen=True)
class SampleBins:
    """The indices of the records in each bin of wind and turbulence. The bins start at 0."""

    wind_step: float
    turbulence_step: float
    members: dict[BinNumbers, list[int]]

    def wind_span(self, number: int) -> str:
        return f"{(number - 1) * self.wind_step:.4g} to {number * self.wind_step:.4g}"

    def turbulence_span(self, number: int) -> str:
        return f"{(number - 1) * self.turbulence_step:.4g} to {number * self.turbulence_step:.4g}"

    def spans(self, place: BinNumbers) -> str:
        return f"{self.wind_span(place[0])}, I {self.turbulence_span(place[1])}"


def take_samples(
    load: LoadResult, threshold: float, detrend: bool, control: Control
) -> LoadSamples:
    """The moments of the amplitudes in each production file (Veers and Winterstein, Eqs. 1 to 3).

    Parameters
    ----------
    load : of a result.
    threshold : smaller ranges are dropped; in the unit of the load.
    detrend : whether the turbulence is taken about a straight trend of the wind.
    control : takes the progress, and can cancel.
    """
    samples = {}
    for index, cycles in enumerate(cycles_of(load.whole, load.check, control)):
        record = load.whole.runs[index]
        if record.role.state != "production":
            continue
        if record.wind <= 0:
            raise SampleError(f"{record.name}: its mean wind is not above 0")
        deviation = record.detrended_deviation if detrend else record.wind_deviation
        turbulence = round(deviation / record.wind, 9)
        try:
            kept = cycles.at_least(threshold)
            samples[index] = Sample.of(kept, record.wind, turbulence, record.duration)
        except InputError as error:
            raise SampleError(f"{record.name}: {error}") from None
    if not samples:
        raise InputError("the campaign has no production file")
    return LoadSamples(load, threshold, samples)


def sort_into_bins(samples: LoadSamples, wind_step: float, turbulence_step: float) -> SampleBins:
    """`samples` in bins (lower, upper] that are `wind_step` by `turbulence_step` wide."""
    bins: dict[BinNumbers, list[int]] = {}
    for index, sample in samples.by_record.items():
        wind = math.ceil(sample.wind / wind_step - 1e-5)
        turbulence = max(math.ceil(sample.turbulence / turbulence_step - 1e-5), 1)
        bins.setdefault((wind, turbulence), []).append(index)
    return SampleBins(wind_step, turbulence_step, dict(sorted(bins.items())))


def moment_table(samples: LoadSamples, bins: SampleBins | None = None) -> MomentTable:
    """A row for each record of `samples`, or for each of `bins` with its records together."""
    load, runs = samples.load, samples.load.whole.runs
    if bins is None:
        rows = {runs[index].name: sample for index, sample in samples.by_record.items()}
    else:
        rows = {f"wind {bins.spans(p)}": samples.pooled(of) for p, of in bins.members.items()}
    try:
        table = MomentTable.of(rows.values(), load.unit, load.whole.year.wind.unit)
        return table.with_caveats(samples.caveats)
    except RowError as error:
        name = list(rows)[error.row]
        raise SampleError(f"{name}: {error.cause}. Try a lower threshold, or bins") from None


class DistributionCheck(NamedTuple):
    """`damage_ratios` has the damage of each of `fits` over that of the counted `cycles`."""

    cycles: Cycles
    moments: Moments
    slope: float
    fits: dict[str, QuadraticWeibull | Lognormal]
    damage_ratios: dict[str, float]
    unit: str

    def __repr__(self) -> str:
        ratios = ", ".join(f"{name} {digits(r, 3)}" for name, r in self.damage_ratios.items())
        return summary(self, f"damage over that of the data: {ratios}", self.caveats)

    @property
    def caveats(self) -> Caveats:
        return self.cycles.caveats

    def to_dict(self) -> Columns:
        """The columns `distribution` and `damage_ratio`."""
        ratios = self.damage_ratios
        return {"distribution": list(ratios), "damage_ratio": list(ratios.values())}


def check_distributions(
    samples: LoadSamples, records: Sequence[int], slope: float, control: Control
) -> DistributionCheck:
    """Fit each distribution to the cycles of some records, and compare the damage.

    Parameters
    ----------
    samples : the moments of all records.
    records : the indices of those that are taken together.
    slope : the exponent m of the S-n curve.
    control : takes the progress, and can cancel.
    """
    load, wanted = samples.load, set(records)
    by_run = enumerate(cycles_of(load.whole, load.check, control))
    cycles = Cycles.join(each.at_least(samples.threshold) for run, each in by_run if run in wanted)
    moments = samples.pooled(records).moments
    fits, data = fitted_distributions(moments), cycles.equivalent_range(slope, cycles.total) / 2
    ratios = {
        name: float(np.float64(fit.equivalent_amplitude(slope) / data) ** slope)
        for name, fit in fits.items()
    }
    cycles = replace(cycles, caveats=samples.caveats)
    return DistributionCheck(cycles, moments, slope, fits, ratios, load.unit)
