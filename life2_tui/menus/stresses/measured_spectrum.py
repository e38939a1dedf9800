"""From a measured series to the inputs of a synthesis, and a comparison of the two."""

from typing import NamedTuple

import numpy as np

from life2_tui.charts import matrices
from life2_tui.charts.syntheses import NORMAL_LABEL, NORMAL_SECONDS
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting import rainflow
from life2_tui.engine.errors import InputError
from life2_tui.engine.matrix import suggested_step
from life2_tui.engine.measured import AzimuthSplit, amplitude_spectrum, azimuth_average
from life2_tui.engine.records import BendingAxis, Signal
from life2_tui.engine.spectrum import MAX_LINES
from life2_tui.engine.synthesis import run_synthesis
from life2_tui.engine.synthesis_plan import Synthesis, SynthesisPlan
from life2_tui.engine.units import unit_factor
from life2_tui.files.channel import Channel, LoadFile
from life2_tui.files.exports import write_table
from life2_tui.jobs.task import Control
from life2_tui.menus.common.plotting import ask_direction, ask_log, display
from life2_tui.menus.common.seeds import ask_seed, remember_seed
from life2_tui.menus.common.series_questions import (
    ask_channel_name,
    ask_file,
    ask_series,
    read_channels,
)
from life2_tui.menus.common.states import ask_duration
from life2_tui.menus.common.usual_questions import ask_slope, ask_unit
from life2_tui.menus.stresses.from_spectrum import ask_records
from life2_tui.reports.model import Grid, Report
from life2_tui.reports.numbers import amount


class _Measured(NamedTuple):
    channel: Channel
    duration: float
    axis: BendingAxis


def _ask_split(talk: Talk, file: LoadFile, channel: Channel, step: float) -> AzimuthSplit | None:
    ways = {"none": "Leave it in the spectrum", "speed": "Average at a constant rotor speed"}
    if len(file.channels) > 1 and channel.time is not None:
        ways["channel"] = "Average over a channel of azimuth"
    help = "The azimuth average is the part of the stress that repeats with every revolution."
    way = talk.ask(
        q.choice(
            "measured.azimuth", "How is the deterministic part to be found?", help, ways, "none"
        )
    )
    if way == "speed":
        help = "It must be exact: the error adds up over all the revolutions of the series."
        speed = talk.ask(
            q.number(
                "measured.rpm",
                "Enter the rotor speed.",
                help,
                q.Bounds(above=0, most=15 / step),
                "rpm",
            )
        )
        return azimuth_average(channel.values, 6 * speed * step * np.arange(channel.values.size))
    if way == "channel":
        name = ask_channel_name(
            talk, file, "measured.channel", "Enter the name of the azimuth channel."
        )
        (angle,) = read_channels(talk, file, [name])
        assert channel.time is not None
        if angle.time is None:
            raise InputError(f"{name} has no times")
        degrees = np.unwrap(angle.values * unit_factor(angle.unit, "deg"), period=360)
        return azimuth_average(channel.values, np.interp(channel.time, angle.time, degrees))
    return None


def _ask_measured(talk: Talk) -> _Measured:
    unit, file = ask_unit(talk, "stress", "MPa"), ask_file(talk)
    channel = ask_series(talk, unit, file)
    samples = channel.values.size
    if samples < 4:
        raise InputError(f"a spectrum needs at least 4 samples; there are {samples}")
    duration = channel.duration or ask_duration(talk)
    step = duration / (samples - 1)
    if channel.time is not None and not np.allclose(np.diff(channel.time), step, rtol=0.1):
        talk.warn("The samples are not evenly spaced in time. They are treated as if they were.")
    split = _ask_split(talk, file, channel, step)
    values = channel.values if split is None else split.remainder
    prompt = "How many lines is the spectrum to have?"
    help = (
        "A power of two. The series is cut into records of twice as many samples, whose spectra "
        "are averaged. Variation that is slower than one record is lost."
    )
    most = min(1 << ((samples // 2).bit_length() - 1), MAX_LINES)
    lines = talk.ask(q.integer("measured.lines", prompt, help, 2, most, min(most, 1024)))
    spectrum = amplitude_spectrum(values, step, lines)
    talk.say(
        f"The frequency increment is {spectrum.frequency_step:.8g} Hz. The spectrum has an RMS of "
        f"{amount(spectrum.rms, unit)}; what it was made from has "
        f"{amount(float(values.std()), unit)}."
    )
    return _Measured(
        channel,
        duration,
        BendingAxis(spectrum=spectrum, azimuth=() if split is None else split.average),
    )


def make_spectrum(talk: Talk) -> None:
    channel, _, axis = _ask_measured(talk)
    spectrum, help = axis.spectrum, "A CSV file that the frequency analysis reads as it is."
    path = talk.ask_output(
        "measured.spectrum_file",
        "Enter a name for the spectrum file.",
        help,
        (".csv",),
        "spectrum.csv",
    )
    lines = zip(spectrum.frequencies.tolist(), spectrum.amplitudes.tolist(), strict=True)
    files = {path: [("Frequency (Hz)", f"Amplitude ({channel.unit})"), *lines]}
    if axis.azimuth:
        path = talk.ask_output(
            "measured.azimuth_file",
            "Enter a name for the azimuth file.",
            help,
            (".csv",),
            "azimuth.csv",
        )
        if path in files:
            raise InputError("the two files need different names")
        angles = np.linspace(0, 360, len(axis.azimuth), endpoint=False).tolist()
        files[path] = [
            (f"Stress ({channel.unit})", "Azimuth (deg)"),
            *zip(axis.azimuth, angles, strict=True),
        ]
    for path, rows in files.items():
        write_table(path, rows)
    talk.say(f"Written: {' and '.join(map(shown, files))}")


def compare_with_synthesis(talk: Talk) -> None:
    """As in SAND93-1900, Figures 6 and 7. At one time step, both miss peaks alike."""
    channel, duration, axis = _ask_measured(talk)
    slope, (records, _) = ask_slope(talk), ask_records(talk, 1, default=1000)
    signal = Signal(first=axis, seed=ask_seed(talk, talk.workspace.settings.seed))
    cycles = rainflow(channel.values)
    step = suggested_step(cycles.max_range, 25)
    plan = SynthesisPlan(
        signal=signal, records=records, mean_step=step, alternating_step=step, slope=slope
    )

    def work(control: Control) -> Synthesis:
        return run_synthesis(
            plan,
            talk.workspace.settings.workers or None,
            lambda interim: control.step(interim.records / records),
            control.cancel,
        )

    result = talk.run("Synthesis", plan.fingerprint, work)
    counted = {"measured": (plan.binned(cycles), NORMAL_SECONDS / duration)}
    counted["synthesized"] = result.matrix, NORMAL_SECONDS / result.duration
    ranges = cycles.equivalent_range(slope, duration), result.stability.equivalent_range
    rows: list[list[str | float]] = [
        [name, matrix.total * factor, value]
        for (name, (matrix, factor)), value in zip(counted.items(), ranges, strict=True)
    ]
    headline = (
        f"Equivalent range at 1 Hz: {amount(ranges[0], channel.unit)} measured, "
        f"{amount(ranges[1], channel.unit)} synthesized."
    )
    grid = Grid("", ["Series", NORMAL_LABEL, f"Equivalent range at slope {slope:g}"], rows)
    figures = {"compare.measured": ranges[0], "compare.synthesized": ranges[1]}
    talk.present(Report(channel.name, headline, [grid], figures=figures))
    direction, log = ask_direction(talk), ask_log(talk)
    display(
        talk,
        matrices.comparison_chart(
            channel.name, counted, direction, channel.unit, NORMAL_LABEL, log
        ),
    )
    remember_seed(talk, signal.seed)
