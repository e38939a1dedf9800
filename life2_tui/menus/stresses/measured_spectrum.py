"""From a measured series to the inputs of a synthesis, and a comparison of the two."""

from functools import partial
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.five_modules.measured_spectra import (
    resynthesize,
    spacing_caveats,
    split_at_speed,
    split_by_azimuth,
)
from life2_tui.analysis.signals.series import count_channel
from life2_tui.base.errors import InputError
from life2_tui.base.text import amount
from life2_tui.charts import matrices
from life2_tui.charts.syntheses import NORMAL_LABEL, NORMAL_SECONDS
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.signals.measured import AzimuthSplit, amplitude_spectrum
from life2_tui.engine.signals.spectrum import MAX_LINES
from life2_tui.engine.synthesis.records import BendingAxis, Signal
from life2_tui.files.channel import Channel
from life2_tui.files.exports import write_table
from life2_tui.menus.common.plotting import ask_direction, ask_log, display
from life2_tui.menus.common.series_questions import (
    SeriesFile,
    ask_channel_name,
    ask_file,
    ask_series,
    read_channels,
    with_duration,
)
from life2_tui.menus.common.usual_questions import ask_seed, ask_slope, ask_unit, remember_seed
from life2_tui.menus.stresses.from_spectrum import ask_records
from life2_tui.reports.five_modules.counts import resynthesis_report


class _Measured(NamedTuple):
    channel: Channel
    duration: float
    axis: BendingAxis


def _ask_split(talk: Talk, file: SeriesFile, channel: Channel, step: float) -> AzimuthSplit | None:
    ways = {"none": "Leave it in the spectrum", "speed": "Average at a constant rotor speed"}
    if len(file.file.channels) > 1 and channel.time is not None:
        ways["channel"] = "Average over a channel of azimuth"
    help = "The azimuth average is the part of the stress that repeats with every revolution."
    intro = "How is the deterministic part to be found?"
    way = talk.ask(q.choice("measured.azimuth", intro, help, ways, "none"))
    if way == "speed":
        help = "It must be exact: the error adds up over all the revolutions of the series."
        bounds = q.Bounds(above=0, most=15 / step)
        speed = talk.ask(q.number("measured.rpm", "Enter the rotor speed.", help, bounds, "rpm"))
        return split_at_speed(channel, step, speed)
    if way == "channel":
        prompt = "Enter the name of the azimuth channel."
        name = ask_channel_name(talk, file.file, "measured.channel", prompt)
        return split_by_azimuth(channel, *read_channels(talk, file, [name]))
    return None


def _ask_measured(talk: Talk) -> _Measured:
    unit, file = ask_unit(talk, "stress", "MPa"), ask_file(talk)
    channel = ask_series(talk, unit, file)
    samples = channel.values.size
    if samples < 4:
        raise InputError(f"a spectrum needs at least 4 samples; there are {samples}")
    channel, duration = with_duration(talk, file, channel)
    step = duration / (samples - 1)
    spacing = spacing_caveats(channel, step)
    talk.tell(spacing)
    split = _ask_split(talk, file, channel, step)
    values = channel.values if split is None else split.remainder
    prompt = "How many lines is the spectrum to have?"
    help = (
        "A power of two. The series is cut into records of twice as many samples, whose spectra "
        "are averaged. Variation that is slower than one record is lost."
    )
    most = min(1 << ((samples // 2).bit_length() - 1), MAX_LINES)
    lines = talk.ask(q.integer("measured.lines", prompt, help, 2, most, min(most, 1024)))
    spectrum = amplitude_spectrum(values, step, lines).with_caveats(channel.caveats, spacing)
    talk.say(
        f"The frequency increment is {spectrum.frequency_step:.8g} Hz. The spectrum has an RMS of "
        f"{amount(spectrum.rms, unit)}; what it was made from has "
        f"{amount(float(values.std()), unit)}."
    )
    axis = BendingAxis(spectrum=spectrum, azimuth=() if split is None else split.average)
    return _Measured(channel, duration, axis)


def make_spectrum(talk: Talk) -> None:
    channel, _, axis = _ask_measured(talk)
    spectrum, help = axis.spectrum, "A CSV file that the frequency analysis reads as it is."
    prompt = "Enter a name for the spectrum file."
    path = talk.ask_output("measured.spectrum_file", prompt, help, (".csv",), "spectrum.csv")
    lines = zip(spectrum.frequencies.tolist(), spectrum.amplitudes.tolist(), strict=True)
    files = {path: [("Frequency (Hz)", f"Amplitude ({channel.unit})"), *lines]}
    if axis.azimuth:
        prompt = "Enter a name for the azimuth file."
        path = talk.ask_output("measured.azimuth_file", prompt, help, (".csv",), "azimuth.csv")
        if path in files:
            raise InputError("the two files need different names")
        angles = np.linspace(0, 360, len(axis.azimuth), endpoint=False).tolist()
        headings = f"Stress ({channel.unit})", "Azimuth (deg)"
        files[path] = [headings, *zip(axis.azimuth, angles, strict=True)]
    for path, rows in files.items():
        write_table(path, rows)
    talk.say(f"Written: {' and '.join(map(shown, files))}")


def compare_with_synthesis(talk: Talk) -> None:
    channel, duration, axis = _ask_measured(talk)
    slope, (records, _) = ask_slope(talk), ask_records(talk, 1, default=1000)
    signal = Signal(first=axis, seed=ask_seed(talk, talk.workspace.settings.seed))
    count, workers = count_channel(channel, 0.0, "half", duration), talk.workspace.settings.workers
    work = partial(resynthesize, count, signal, records, slope, workers or None)
    result = talk.run("Synthesis", (signal, records, slope), work)
    talk.present(resynthesis_report(result))
    counted, direction, log = result.matrices(NORMAL_SECONDS), ask_direction(talk), ask_log(talk)
    name, unit = channel.name, channel.unit
    chart = matrices.comparison_chart(name, counted, direction, unit, NORMAL_LABEL, log)
    display(talk, chart, result.caveats)
    remember_seed(talk, signal.seed)
