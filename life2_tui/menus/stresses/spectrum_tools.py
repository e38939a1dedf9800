"""Work with spectra that changes no data set: plots, conversions, exports and the section sweep."""

import numpy as np

from life2_tui.base.errors import InputError
from life2_tui.base.text import amount
from life2_tui.charts import inputs, syntheses
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.synthesis.section import GeometricFactors, SectionSweep, sweep_section
from life2_tui.files.exports import write_series
from life2_tui.jobs.task import Control
from life2_tui.menus.common.plotting import ask_log, display
from life2_tui.menus.common.usual_questions import (
    ask_angle_step,
    ask_seed,
    ask_slope,
    ask_unit,
    remember_seed,
)
from life2_tui.menus.stresses.from_spectrum import LAST_SYNTHESIS, ask_records
from life2_tui.menus.stresses.measured_spectrum import compare_with_synthesis, make_spectrum
from life2_tui.menus.stresses.signal_questions import ask_azimuth, ask_signal, ask_spectrum
from life2_tui.reports.five_modules.counts import sweep_report
from life2_tui.workspace import kinds

MAX_EXPORTED_SAMPLES = 20_000_000


def _plot_spectrum(talk: Talk) -> None:
    unit = ask_unit(talk, "stress", "MPa")
    spectrum = ask_spectrum(talk, unit)
    title = (
        f"Amplitude spectrum: mean {amount(spectrum.mean, unit)}, RMS {amount(spectrum.rms, unit)}"
    )
    display(talk, inputs.spectrum_chart(title, spectrum, unit, ask_log(talk)), spectrum.caveats)


def _plot_azimuth(talk: Talk) -> None:
    unit = ask_unit(talk, "stress", "MPa")
    file = ask_azimuth(talk, "spectrum", unit)
    title = f"Azimuth average of {file.values.size} points"
    display(talk, inputs.azimuth_chart(title, file.values, unit), file.caveats)


def _plot_stability(talk: Talk) -> None:
    if LAST_SYNTHESIS not in talk.context.memory:
        raise InputError("no spectrum has been counted since the program was started")
    result, unit = talk.context.memory[LAST_SYNTHESIS]
    display(talk, syntheses.stability_chart(result, unit), result.caveats)


def _export_series(talk: Talk) -> None:
    unit = ask_unit(talk, "stress", "MPa")
    signal = ask_signal(talk, unit)
    records, _ = ask_records(talk, signal.rms_steps, default=10)
    if records * signal.samples > MAX_EXPORTED_SAMPLES:
        most = MAX_EXPORTED_SAMPLES // signal.samples
        cause = f"an export holds {MAX_EXPORTED_SAMPLES:,} samples, or {most:,} records"
        raise Redo("records", cause)
    signal = signal.replace(seed=ask_seed(talk, talk.workspace.settings.seed))
    help = "Two columns, time and stress. The same seed gives the series that a count would use."
    prompt = "Enter the name of the file."
    path = talk.ask_output("export.file", prompt, help, (".csv", ".npy"), "series.csv")
    heading = with_unit("Stress", unit)

    def write(control: Control) -> None:
        write_series(path, signal.series(records), signal.time_step, heading, control.step)

    talk.run("Writing", object(), write)
    remember_seed(talk, signal.seed)
    talk.say(f"Written: {shown(path)}, {records * signal.samples:,} samples")


def _ask_factors(talk: Talk) -> GeometricFactors | None:
    help = (
        "Where the section is not round, the outer fibre's distance changes with the angle "
        "(SAND93-1900, Eq. 2.2). These factors multiply any that were given above."
    )
    prompt = "Do the geometric factors vary with the angle?(Y or N)"
    if not talk.ask(q.yes_no("sweep.vary", prompt, help, False)):
        return None

    def build(rows: grids.Rows) -> GeometricFactors:
        angles, flap, edge = rows.numbers
        return GeometricFactors(angles=angles, flap=flap, edge=edge)

    columns = [Column(name) for name in ("Angle (degrees)", "First factor", "Second factor")]
    prompt = "Enter both factors at each angle."
    return talk.ask(grids.table("sweep.factors", prompt, help, columns, build))


def _sweep(talk: Talk) -> None:
    unit = ask_unit(talk, "stress", "MPa")
    signal = ask_signal(talk, unit, sweep=True)
    help = "The section is swept from 0 to 360 degrees in steps of this size."
    step = ask_angle_step(talk, help, q.Bounds(least=0.5, most=180))
    factors, slope, material = _ask_factors(talk), ask_slope(talk), None
    if (loaded := talk.workspace.current(kinds.FATIGUE)) is not None:
        prompt = f'Take the damage from "{loaded.title}"?(Y or N)'
        help = "Y allows for the mean stress, at nominal stresses. N uses the slope alone."
        question = q.yes_no(
            "sweep.material",
            prompt,
            help,
            False,
            lambda use: use and loaded.content.converted(unit=unit),
        )
        material = loaded.content.converted(unit=unit) if talk.ask(question) else None
    records, _ = ask_records(talk, signal.rms_steps, default=500)
    signal = signal.replace(seed=ask_seed(talk, talk.workspace.settings.seed))

    def work(control: Control) -> SectionSweep:
        return sweep_section(
            signal,
            np.arange(0, 360 - 1e-9, step),
            records,
            slope,
            factors=factors,
            material=material,
            workers=talk.workspace.settings.workers or None,
            progress=control.step,
            cancel=control.cancel,
        )

    key = signal, step, records, slope, factors, material
    sweep = talk.run("Sweeping the section", key, work)
    talk.present(sweep_report(sweep, unit))
    display(talk, syntheses.section_chart(sweep), sweep.caveats)
    remember_seed(talk, signal.seed)


SPECTRUM_TOOLS = Menu(
    "spectra",
    "Spectrum Tools Menu",
    "These entries read and write files and draw plots. They change no data set.",
    [
        Entry(1, "Plot an Amplitude Spectrum", _plot_spectrum),
        Entry(2, "Plot an Azimuth Average", _plot_azimuth),
        Entry(3, "Plot the Stability of the Last Synthesis", _plot_stability),
        Entry(4, "Make a Spectrum and an Azimuth Average from a Time Series", make_spectrum),
        Entry(5, "Compare a Time Series with Its Synthesis", compare_with_synthesis),
        Entry(6, "Export a Synthesized Time Series", _export_series),
        Entry(7, "Sweep the Angle around a Section", _sweep),
    ],
    "Return to the Previous Menu",
)
