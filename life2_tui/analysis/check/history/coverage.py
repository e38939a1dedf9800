"""What a history lacks: time without records, and records without load files."""

import calendar
from collections.abc import Iterator

import numpy as np

from life2_tui.analysis.check.history.exposure import Exposure
from life2_tui.analysis.check.history.model import History, moment_text
from life2_tui.base.caveats import Caveat, Level
from life2_tui.base.text import percent, time_text
from life2_tui.base.values import HOURS_PER_YEAR, FloatArray
from life2_tui.engine.climate.coverage import HARMLESS_HOURS
from life2_tui.engine.climate.timeline import DAY, moment_of

_MUCH_FILLED = 0.1
_FEW_DAYS = 3 * DAY
_SEASONS = 360 * DAY
NO_RUNS = "records without runs"


def _gap_caveats(exposure: Exposure) -> Iterator[Caveat]:
    records, timeline = exposure.records, exposure.timeline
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
    exposure: Exposure, seconds: FloatArray, level: Level, doing: str, advice: str = ""
) -> Iterator[Caveat]:
    """`seconds` has the time of each record in which the turbine is `doing` that without a file."""
    if seconds.any():
        winds, share = (
            exposure.records.wind[seconds > 0],
            seconds.sum() / exposure.timeline.recorded.sum(),
        )
        span = " to ".join(dict.fromkeys(f"{wind:.3g}" for wind in (winds.min(), winds.max())))
        span = f"{span} {exposure.records.unit}".rstrip()
        text = (
            f"In {winds.size:,} record(s) the turbine {doing}, in winds of {span}. That is "
            f"{percent(share)} of the recorded time, and adds no damage.{advice}"
        )
        yield Caveat(level, text, NO_RUNS)


def _run_caveats(exposure: Exposure) -> Iterator[Caveat]:
    wind, usage = exposure.records.wind, exposure.campaign.usage
    running, standing = exposure.without_files("production"), exposure.without_files("parked")
    calm = (exposure.can_run == 0) & (wind < usage.running[1])
    advice = " Add runs there, or widen the wind edges."
    doing = "produces outside the simulated winds"
    yield from _without_runs(exposure, running * ~calm, "bound", doing, advice)
    yield from _without_runs(exposure, running * calm, "warning", "produces below cut-in")
    if parked := [pool.bin for pool in exposure.pools if pool.state == "parked"]:
        rough = standing * (exposure.bins >= min(parked))
        is_brief = rough.sum() / exposure.timeline.recorded.sum() * HOURS_PER_YEAR <= HARMLESS_HOURS
        level: Level = "note" if is_brief else "bound"
        doing = "stands still outside the simulated parked winds"
    else:
        rough = standing * (exposure.bins > max(pool.bin for pool in exposure.pools))
        level, doing = "warning", "stands still above the simulated winds"
    yield from _without_runs(exposure, rough, level, doing, " Add parked runs there.")
    yield from _without_runs(exposure, standing - rough, "note", "stands still without parked runs")


def _running_caveats(exposure: Exposure, history: History) -> Iterator[Caveat]:
    running = exposure.records.running
    if unknown := np.count_nonzero(np.isnan(running)):
        text = (
            f"{history.running} is missing in {unknown:,} record(s). There the cut-in, the cut-out "
            "and the availability apply."
        )
        is_much = unknown > _MUCH_FILLED * running.size
        yield Caveat("warning" if is_much else "note", text, "running channel")
    known = np.isfinite(running) * exposure.can_run
    if known.any() and (share := np.nansum(running * known) / known.sum()) < 0.5:
        text = (
            f"{history.running} is above 0 in only {percent(share)} of the records between cut-in "
            "and cut-out. Check that it means production."
        )
        yield Caveat.warning(text, "running channel")
    if history.starts or history.stops:
        text = "Stops that are shorter than a record cannot be seen, and are not counted."
        yield Caveat.note(text, "counted events")


def coverage_caveats(
    exposure: Exposure, history: History, earlier: int, has_parts: bool
) -> Iterator[Caveat]:
    """So many records lie `earlier` than the start of service.

    Unless the analysis `has_parts`, its answer is a relative life, which needs all seasons.
    """
    if earlier:
        text = f"{earlier:,} record(s) lie before in_service, and add no damage."
        yield Caveat.note(text, "before service")
    yield from _gap_caveats(exposure)
    if exposure.timeline.seconds < _SEASONS:
        text = (
            f"The history lasts only {time_text(exposure.timeline.seconds)}, so a relative life "
            "from it misses seasons. If the turbine ran before it, give in_service."
        )
        yield Caveat("note" if has_parts else "warning", text, "short history")
    yield from _run_caveats(exposure)
    if history.running:
        yield from _running_caveats(exposure, history)
