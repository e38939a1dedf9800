"""The turbulence of a site's records, beside that of the runs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.check.history.exposure import Exposure
from life2_tui.analysis.check.history.model import History
from life2_tui.base.caveats import Caveat
from life2_tui.base.text import percent
from life2_tui.base.values import FloatArray

QUANTILE = 0.9  # that of the turbulence in IEC 61400-1
_FEWEST = 6  # records, for a quantile worth a warning
_MANY = 0.1  # of the records
_ROUGHER = 1.02  # runs are made to a deviation that they meet only so closely


class SpeedTurbulence(NamedTuple):
    """The turbulence intensity σ/V of the `records` within 0.5 m/s of one `speed`.

    `quantile` is exceeded by a tenth of them. `runs` has that of each production run there.
    """

    speed: float
    records: int
    mean: float
    quantile: float
    runs: FloatArray


def turbulence_by_speed(exposure: Exposure) -> list[SpeedTurbulence]:
    """From cut-in to cut-out. Nothing if the records have no standard deviation."""
    records, metre = exposure.records, exposure.records.metre
    usable = (exposure.can_run > 0) & (records.wind > 0) & np.isfinite(records.deviation)
    speeds = np.rint(records.wind[usable] / metre)
    intensities = records.deviation[usable] / records.wind[usable]
    files = [own for own in exposure.campaign.records if own.role.state == "production"]
    winds, deviations = np.array([(own.wind, own.wind_deviation) for own in files]).reshape(-1, 2).T
    rows = []
    for speed in np.unique(speeds[speeds > 0]).tolist():
        own, near = intensities[speeds == speed], np.rint(winds / metre) == speed
        figures = float(own.mean()), float(np.quantile(own, QUANTILE))
        runs = deviations[near] / winds[near]
        rows.append(SpeedTurbulence(speed * metre, own.size, *figures, runs))
    return rows


def _rougher_caveats(exposure: Exposure) -> Iterator[Caveat]:
    """A bin's runs are as rough as the roughest level of any of its cases."""
    edges, ratios = exposure.campaign.usage.edges, dict[int, float]()
    for pool in (pool for pool in exposure.pools if pool.state == "production"):
        if (site := exposure.turbulence_of(pool)).size >= _FEWEST:
            ratio = float(np.quantile(site, QUANTILE) / max(pool.intensities[-1], 1e-9))
            ratios[pool.bin] = min(ratio, ratios.get(pool.bin, ratio))
    if rougher := sorted(number for number, ratio in ratios.items() if ratio > _ROUGHER):
        worst = max(rougher, key=ratios.__getitem__)
        size = f"{ratios[worst]:.3g} times theirs" if ratios[worst] < 100 else "far above theirs"
        span = f"{edges[worst]:g} to {edges[worst + 1]:g} {exposure.records.unit}"
        text = (
            f"The site is rougher than the runs in {len(rougher)} of {len(ratios)} wind bin(s), so "
            f"its damage may be higher. From {span.rstrip()}, the 90% "
            f"quantile of its turbulence is {size}."
        )
        yield Caveat.warning(text, "rougher site")


def turbulence_caveats(exposure: Exposure, history: History) -> Iterator[Caveat]:
    if not (name := exposure.records.deviation_name):
        return
    if history.deviation is None:
        text = f"{name} is taken as the standard deviation of {history.channel}."
        yield Caveat.note(text, "deviation channel")
    lacking = np.isnan(exposure.records.deviation[exposure.producing > 0])
    if lacking.any():
        text = f"{name} is missing or 0 in {percent(lacking.mean())} of the records of production."
        yield Caveat("warning" if lacking.mean() > _MANY else "note", text, "deviation channel")
    yield from _rougher_caveats(exposure)
    if levels := [len(pool.levels) for pool in exposure.pools if len(pool.levels) > 1]:
        bins = {pool.bin for pool in exposure.pools if len(pool.levels) > 1}
        text = (
            f"In {len(bins)} wind bin(s) the runs cover up to {max(levels)} levels of turbulence. "
            "They are weighted by the records, in the past and in the design life. "
            "by_turbulence = false pools them."
        )
        yield Caveat.note(text, "turbulence levels")
    elif history.by_turbulence:
        text = "by_turbulence has no effect: no wind bin has runs of different turbulence."
        yield Caveat.warning(text, "turbulence levels")
