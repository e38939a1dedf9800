"""What a history lacks, and how its turbulence compares with that of the runs."""

import calendar
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.plan.plan import Plan
from life2_tui.analysis.spec.model import moment_text
from life2_tui.analysis.weights.history import Service
from life2_tui.base.caveats import Caveat, Level
from life2_tui.base.text import percent, time_text
from life2_tui.base.values import HOURS_PER_YEAR, FloatArray
from life2_tui.engine.climate.coverage import HARMLESS_HOURS
from life2_tui.engine.climate.timeline import DAY, moment_of

_MUCH_FILLED = 0.1
_FEW_DAYS = 3 * DAY
_SEASONS = 360 * DAY
NO_RUNS = "records without runs"


def _gap_caveats(service: Service) -> Iterator[Caveat]:
    records, timeline = service.records, service.timeline
    if not (missing := float(timeline.missing.sum())):
        return
    starts = np.append(records.first, records.time + records.seconds)
    gaps = np.append(records.time, records.end) - starts
    share = missing / timeline.seconds
    text = (
        f"{percent(share)} of the time in service has no record, and is filled at the mean rate "
        f"of its calendar month. It has {np.count_nonzero(gaps > 1e-3):,} gap(s), the longest "
        f"of {time_text(gaps.max())} from {moment_text(moment_of(starts[gaps.argmax()]))}."
    )
    yield Caveat("warning" if share > _MUCH_FILLED else "note", text, "filled time")
    recorded, filled = timeline.by_month(timeline.recorded), timeline.by_month(timeline.missing)
    if thin := np.flatnonzero((recorded < _FEW_DAYS) & (filled > recorded + DAY)).tolist():
        months = ", ".join(calendar.month_abbr[month + 1] for month in thin)
        text = (
            f"The history has few or no records of {months}, so the time filled there is doubtful. "
            "A month with none takes the mean rate of all records."
        )
        yield Caveat.warning(text, "thin months")


def _without_runs(
    service: Service, seconds: FloatArray, level: Level, doing: str, advice: str = ""
) -> Iterator[Caveat]:
    """`seconds` has the time of each record in which the turbine is `doing` that without a file."""
    if seconds.any():
        winds, share = (
            service.records.wind[seconds > 0],
            seconds.sum() / service.timeline.recorded.sum(),
        )
        span = " to ".join(dict.fromkeys(f"{wind:.3g}" for wind in (winds.min(), winds.max())))
        span = f"{span} {service.records.unit}".rstrip()
        text = (
            f"In {winds.size:,} record(s) the turbine {doing}, in winds of {span}. That is "
            f"{percent(share)} of the recorded time, and adds no damage.{advice}"
        )
        yield Caveat(level, text, NO_RUNS)


def _run_caveats(service: Service) -> Iterator[Caveat]:
    wind, usage = service.records.wind, service.year.usage
    running, standing = service.without_files("production"), service.without_files("parked")
    calm = (service.can_run == 0) & (wind < usage.running[1])
    advice = " Add runs there, or widen the wind edges."
    doing = "produces outside the simulated winds"
    yield from _without_runs(service, running * ~calm, "bound", doing, advice)
    yield from _without_runs(service, running * calm, "warning", "produces below cut-in")
    if parked := [stratum.bin for stratum in service.strata if stratum.state == "parked"]:
        rough = standing * (service.bins >= min(parked))
        is_brief = rough.sum() / service.timeline.recorded.sum() * HOURS_PER_YEAR <= HARMLESS_HOURS
        level: Level = "note" if is_brief else "bound"
        doing = "stands still outside the simulated parked winds"
    else:
        rough = standing * (service.bins > max(stratum.bin for stratum in service.strata))
        level, doing = "warning", "stands still above the simulated winds"
    yield from _without_runs(service, rough, level, doing, " Add parked runs there.")
    yield from _without_runs(service, standing - rough, "note", "stands still without parked runs")


def _running_caveats(service: Service) -> Iterator[Caveat]:
    running, history = service.records.running, service.history
    if unknown := np.count_nonzero(np.isnan(running)):
        text = (
            f"{history.running} is missing in {unknown:,} record(s). There the cut-in, the cut-out "
            "and the availability apply."
        )
        is_much = unknown > _MUCH_FILLED * running.size
        yield Caveat("warning" if is_much else "note", text, "running channel")
    known = np.isfinite(running) * service.can_run
    if known.any() and (share := np.nansum(running * known) / known.sum()) < 0.5:
        text = (
            f"{history.running} is above 0 in only {percent(share)} of the records between cut-in "
            "and cut-out. Check that it means production."
        )
        yield Caveat.warning(text, "running channel")
    if history.starts or history.stops:
        text = "Stops that are shorter than a record cannot be seen, and are not counted."
        yield Caveat.note(text, "counted events")


def past_caveats(service: Service, plan: Plan) -> Iterator[Caveat]:
    """Those that hold only for the damage so far."""
    assert plan.records is not None
    yield from service.records.caveats
    if earlier := plan.records.time.size - service.records.time.size:
        text = f"{earlier:,} record(s) lie before in_service, and add no damage."
        yield Caveat.note(text, "before service")
    yield from _gap_caveats(service)
    if service.timeline.seconds < _SEASONS:
        text = (
            f"The history lasts only {time_text(service.timeline.seconds)}, so a relative life "
            "from it misses seasons. If the turbine ran before it, give in_service."
        )
        # Without a part the answer is a relative life, which needs all seasons.
        yield Caveat("note" if plan.parts else "warning", text, "short history")
    yield from _run_caveats(service)
    if service.history.running:
        yield from _running_caveats(service)
    if plan.spec.wind.from_history and plan.loads:
        text = (
            "With a fitted wind, the design damage of a load is that of this site. Its relative "
            "life then does not compare the site with a wind class."
        )
        yield Caveat.note(text, "fitted wind")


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


def turbulence_by_speed(service: Service) -> list[SpeedTurbulence]:
    """From cut-in to cut-out. Nothing if the records have no standard deviation."""
    records, metre = service.records, service.records.metre
    usable = (service.can_run > 0) & (records.wind > 0) & np.isfinite(records.deviation)
    speeds = np.rint(records.wind[usable] / metre)
    intensities = records.deviation[usable] / records.wind[usable]
    production = service.year.runs.where("state", "production")
    winds, deviations = (
        service.year.runs.winds[production],
        service.year.runs.deviations[production],
    )
    rows = []
    for speed in np.unique(speeds[speeds > 0]).tolist():
        site, near = intensities[speeds == speed], np.rint(winds / metre) == speed
        figures = float(site.mean()), float(np.quantile(site, QUANTILE))
        runs = deviations[near] / winds[near]
        rows.append(SpeedTurbulence(speed * metre, site.size, *figures, runs))
    return rows


def _rougher_caveats(service: Service) -> Iterator[Caveat]:
    """A bin's runs are as rough as the roughest level of any of its cases."""
    edges, ratios = service.year.usage.edges, dict[int, float]()
    for stratum in (stratum for stratum in service.strata if stratum.state == "production"):
        if (site := service.turbulence_of(stratum)).size >= _FEWEST:
            ratio = float(np.quantile(site, QUANTILE) / max(stratum.intensities[-1], 1e-9))
            ratios[stratum.bin] = min(ratio, ratios.get(stratum.bin, ratio))
    if rougher := sorted(number for number, ratio in ratios.items() if ratio > _ROUGHER):
        worst = max(rougher, key=ratios.__getitem__)
        size = f"{ratios[worst]:.3g} times theirs" if ratios[worst] < 100 else "far above theirs"
        span = f"{edges[worst]:g} to {edges[worst + 1]:g} {service.records.unit}"
        text = (
            f"The site is rougher than the runs in {len(rougher)} of {len(ratios)} wind bin(s), so "
            f"its damage may be higher. From {span.rstrip()}, the 90% "
            f"quantile of its turbulence is {size}."
        )
        yield Caveat.warning(text, "rougher site")


def turbulence_caveats(service: Service) -> Iterator[Caveat]:
    name, history = service.records.deviation_name, service.history
    if not name:
        return
    if history.deviation is None:
        text = f"{name} is taken as the standard deviation of {history.channel}."
        yield Caveat.note(text, "deviation channel")
    lacking = np.isnan(service.records.deviation[service.producing > 0])
    if lacking.any():
        text = f"{name} is missing or 0 in {percent(lacking.mean())} of the records of production."
        yield Caveat("warning" if lacking.mean() > _MANY else "note", text, "deviation channel")
    yield from _rougher_caveats(service)
    if levels := [len(stratum.levels) for stratum in service.strata if len(stratum.levels) > 1]:
        bins = {stratum.bin for stratum in service.strata if len(stratum.levels) > 1}
        text = (
            f"In {len(bins)} wind bin(s) the runs cover up to {max(levels)} levels of turbulence. "
            "They are weighted by the records, in the past and in the design life. "
            "by_turbulence = false pools them."
        )
        yield Caveat.note(text, "turbulence levels")
    elif history.by_turbulence:
        text = "by_turbulence has no effect: no wind bin has runs of different turbulence."
        yield Caveat.warning(text, "turbulence levels")
