"""Counting a time series from a file."""

from life2_tui.analysis.signals.series import count_channel
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.life.stresses import MatrixEntry
from life2_tui.menus.common.series_questions import ask_file, ask_series, with_duration
from life2_tui.menus.common.states import Place
from life2_tui.menus.stresses.destination import Target, ask_resolution, ask_threshold
from life2_tui.reports.five_modules.counts import series_report


def count_series(talk: Talk, target: Target, place: Place) -> MatrixEntry:
    unit, settings = target.stresses.unit, talk.workspace.settings
    series, duration = ask_file(talk), None
    channel = ask_series(talk, unit, series)
    if place.timed:
        channel, duration = with_duration(talk, series, channel)
    threshold = ask_threshold(talk, unit, lambda: channel.values)
    slope = settings.stability_slope if place.timed else None
    count = count_channel(channel, threshold, talk.counting_setting("residue"), duration, slope)
    steps = ask_resolution(talk, target, place, count.cycles)
    matrix = CycleMatrix.from_cycles(count.cycles, *steps, target.measure)
    talk.present(series_report(count, settings.stability_slope))
    return place.entry(matrix, count.duration, records=1)
