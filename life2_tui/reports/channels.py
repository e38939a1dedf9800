"""One or two channels as a browser shows them: series, cycles, spectrum or statistics."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from life2_tui.analysis.browsing.views import Excerpt, in_one_unit, spectral_density
from life2_tui.analysis.known_channels import GLASS_FIBRE_SLOPE, STEEL_SLOPE
from life2_tui.analysis.series import SeriesCount, count_channel
from life2_tui.base.caveats import merged
from life2_tui.charts import channels as charts
from life2_tui.charts.model import Chart
from life2_tui.engine.counting.rainflow import ResidueRule
from life2_tui.files.channel import Channel, usual_step
from life2_tui.reports.describe import RESIDUE_RULES
from life2_tui.reports.model import Grid, Report

Excerpts = Mapping[str, Excerpt]  # by the name that each is shown under


def _together(excerpts: Excerpts) -> tuple[dict[str, Channel], str]:
    channels = in_one_unit([own.channel for own in excerpts.values()])
    return dict(zip(excerpts, channels, strict=True)), channels[0].unit


def _are_timed(excerpts: Excerpts) -> bool:
    return all(own.channel.time is not None for own in excerpts.values())


def _count(channel: Channel, residue: ResidueRule) -> SeriesCount:
    return count_channel(channel, 0.0, residue, slope=STEEL_SLOPE)


def _series(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    curves = {name: (excerpts[name].x, own.values) for name, own in channels.items()}
    chart = charts.series_chart(title, curves, unit, _are_timed(excerpts))
    return replace(chart, caveats=merged(*(own.caveats for own in channels.values())))


def _cycles(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    cycles = {name: _count(own, residue).cycles for name, own in channels.items()}
    chart = charts.cycles_chart(title, cycles, unit)
    return replace(chart, caveats=merged(*(own.caveats for own in cycles.values())))


def _spectrum(title: str, excerpts: Excerpts, residue: ResidueRule) -> Chart:
    channels, unit = _together(excerpts)
    spectra = {name: spectral_density(own) for name, own in channels.items()}
    curves = {name: (own.frequencies, own.density) for name, own in spectra.items()}
    chart = charts.density_chart(title, curves, unit, _are_timed(excerpts))
    said = [*(own.caveats for own in channels.values()), *(o.caveats for o in spectra.values())]
    return replace(chart, caveats=merged(*said))


def _column(count: SeriesCount) -> dict[str, str | float]:
    channel, cycles, seconds = count.channel, count.cycles, count.duration
    column: dict[str, str | float] = {
        "Unit": channel.unit,
        "Minimum": float(channel.values.min()),
        "Mean": float(channel.values.mean()),
        "Maximum": float(channel.values.max()),
        "Std. deviation": float(channel.values.std()),
        "Cycles": cycles.total,
    }
    for slope in (STEEL_SLOPE, GLASS_FIBRE_SLOPE):
        equivalent = cycles.equivalent_range(slope, seconds) if seconds else "no times"
        column[f"DEL, m = {slope}"] = equivalent
    return column | {
        "Samples": channel.values.size,
        "Duration (s)": seconds or "no times",
        "Step (s)": "no times" if channel.time is None else usual_step(channel.time),
    }


def _statistics(title: str, excerpts: Excerpts, residue: ResidueRule) -> Report:
    counts = [_count(own.channel, residue) for own in excerpts.values()]
    columns = [_column(count) for count in counts]
    rows: list[list[str | float]] = [[name, *(own[name] for own in columns)] for name in columns[0]]
    method = f"DEL is the damage-equivalent range at 1 Hz. The residue {RESIDUE_RULES[residue]}."
    wanted = {"mean": "Mean", "cycles": "Cycles", "range": f"DEL, m = {STEEL_SLOPE}"}
    found = {f"channel.{id}": columns[0][name] for id, name in wanted.items()}
    return Report(
        title,
        blocks=[Grid("", ["", *excerpts], rows), method],
        caveats=merged(*(count.cycles.caveats for count in counts)),
        figures={id: value for id, value in found.items() if not isinstance(value, str)},
    )


VIEWS: dict[str, Callable[[str, Excerpts, ResidueRule], Chart | Report]] = {
    "series": _series,
    "cycles": _cycles,
    "spectrum": _spectrum,
    "statistics": _statistics,
}
