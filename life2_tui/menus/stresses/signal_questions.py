"""The guide's questions about a spectrum, its azimuth average, a second axis and the RMS."""

from collections.abc import Callable, Sequence
from pathlib import Path

from life2_tui.base.text import amount
from life2_tui.base.values import FloatArray
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.signals.spectrum import Spectrum
from life2_tui.engine.synthesis.records import MAX_RMS_STEPS, BendingAxis, Signal
from life2_tui.files.findings import Doubt
from life2_tui.files.options import ReadOptions
from life2_tui.files.spectra import AzimuthFile, SpectrumFile, open_azimuth, open_spectrum
from life2_tui.menus.common.reading_questions import ask_and_read

_SPECTRUM_HELP = (
    "One line for each frequency, from 0 Hz up: an amplitude and, if it is fixed, a phase in "
    "radians. The first line is the mean. A frequency column may come first. The examples "
    "npsflp.ffq and npsflp.rfq are found from any folder."
)
_DENSITY_HELP = (
    "A one-sided power spectral density G in stress²/Hz, with or without a frequency column in "
    "Hz. Each line gets the amplitude √(2·G·Δf) and a random phase. The mean starts as 0."
)
_AZIMUTH_HELP = (
    "The azimuth average: one stress a line over one revolution, at the time step of the "
    "synthesis (SAND93-1900, Eq. 1.20). The example npsedg.azm is found from any folder."
)
_ANGLE_HELP = (
    "The angle θ from the first axis toward the second: "
    "σ = ρF·σF·cos θ + ρE·σE·sin θ (SAND93-1900, Eq. 2.1)."
)


def _reader(
    unit: str, density: bool
) -> Callable[[Path, ReadOptions], tuple[SpectrumFile, Sequence[Doubt]]]:
    def read(path: Path, options: ReadOptions) -> tuple[SpectrumFile, Sequence[Doubt]]:
        file = open_spectrum(path, density or None, options).in_unit(unit)
        return file, file.doubts

    return read


def ask_azimuth(
    talk: Talk, id: str, unit: str, check: Callable[[FloatArray], object] = lambda values: None
) -> AzimuthFile:
    prompt = "What is the name of the file containing the deterministic signal?"

    def read(path: Path, options: ReadOptions) -> tuple[AzimuthFile, Sequence[Doubt]]:
        file = open_azimuth(path, unit, options)
        return file, file.doubts

    file = ask_and_read(
        talk, f"{id}.azimuth", prompt, _AZIMUTH_HELP, read, lambda file: check(file.values)
    )
    talk.tell(file.caveats)
    return file


def ask_spectrum(talk: Talk, unit: str, density: bool = False) -> Spectrum:
    what = "spectral density" if density else "frequency spectrum"
    help = _DENSITY_HELP if density else _SPECTRUM_HELP
    prompt = f"Input the name of the file that contains the {what}."
    file = ask_and_read(talk, "spectrum.file", prompt, help, _reader(unit, density))
    talk.tell(file.caveats)
    prompt = "What is the frequency increment for these data?"
    help = "Δf, the step between lines. A record lasts 1/Δf seconds. The NPS files have 0.017578."
    question = q.number(
        "spectrum.step", prompt, help, q.POSITIVE, "Hz", file.frequency_step, file.spectrum
    )
    step = talk.ask(question)
    return file.spectrum(step)


def _ask_axis(
    talk: Talk, id: str, spectrum: Spectrum, unit: str, first: BendingAxis | None
) -> BendingAxis:
    def check(azimuth: FloatArray) -> None:
        if first is not None:
            Signal(first=first, second=BendingAxis(spectrum=spectrum, azimuth=azimuth))

    azimuth: FloatArray | tuple[()] = ()
    prompt = "Is a deterministic file to be added to the frequency data?(Y or N)"
    help = "Y if the spectrum holds only the random part and an azimuth average holds the rest."
    if talk.ask(q.yes_no(f"{id}.deterministic", prompt, help, False)):
        file = ask_azimuth(talk, id, unit, check)
        azimuth, spectrum = file.values, spectrum.with_caveats(file.caveats)

    prompt = (
        f"The mean value of the amplitude is {amount(spectrum.mean, unit)}. Would you like to "
        "change this value?(Y or N)"
    )
    help = "The first line of the spectrum is its mean. Many programs write 0 there."
    if talk.ask(q.yes_no(f"{id}.change_mean", prompt, help, False)):
        mean = talk.ask(q.number(f"{id}.mean", "Input the mean value.", help, unit=unit))
        spectrum = spectrum.with_mean(mean)

    factor = 1.0
    prompt = "Is the frequency file to be multiplied by a geometric factor?(Y or N)"
    help = (
        "ρ moves the stress to the outer fibre at the angle of interest: that fibre's distance "
        "from the centre over the distance on this axis (SAND93-1900, Eq. 2.2). It multiplies the "
        "spectrum, its mean and the azimuth average."
    )
    if talk.ask(q.yes_no(f"{id}.scaled", prompt, help, False)):
        prompt = "Please enter the geometric factor."
        factor = talk.ask(q.number(f"{id}.factor", prompt, help, default=1))
    return BendingAxis(spectrum=spectrum, azimuth=azimuth, geometric_factor=factor)


def ask_signal(talk: Talk, unit: str, density: bool = False, sweep: bool = False) -> Signal:
    """Everything but the seed. A `sweep` always has two axes, and no single angle."""
    first = _ask_axis(talk, "spectrum", ask_spectrum(talk, unit, density), unit, None)
    second, angle, step = None, 0.0, first.spectrum.frequency_step
    prompt = "Is another frequency file to be added to the first at an off angle?(Y or N)"
    if sweep or talk.ask(
        q.yes_no("second", prompt, f"Y adds bending about a second axis. {_ANGLE_HELP}", False)
    ):
        prompt, read = "What is the name of the second frequency file?", _reader(unit, density)
        help = (
            "It has the frequency increment of the first. "
            "Flap usually comes first, edgewise second."
        )
        file = ask_and_read(
            talk, "second.file", prompt, help, read, lambda file: file.spectrum(step)
        )
        talk.tell(file.caveats)
        if not sweep:
            prompt = "What is the phase angle between the two frequency files?"
            bounds = q.Bounds(least=-360, most=360)
            angle = talk.ask(q.number("second.angle", prompt, _ANGLE_HELP, bounds, "degrees"))
        second = _ask_axis(talk, "second", file.spectrum(step), unit, first)

    variation, steps = 0.0, 1
    prompt = (
        "Would you like to vary the standard deviation of the input frequency spectrum?(Y or N)"
    )
    help = (
        "Turbulence makes the RMS wander. The amplitudes are multiplied in turn by J even steps "
        "from 1 − Ra, but at least 0.05, to 1 + Ra. A single step uses 1 + Ra (SAND93-1900, "
        "Eqs. 1.9 to 1.13). The guide takes Ra = 0.5 and J = 10."
    )
    if talk.ask(q.yes_no("rms.vary", prompt, help, False)):
        prompt = "Please input the fractional variation desired for this input frequency spectrum."
        variation = talk.ask(q.number("rms.variation", prompt, help, q.Bounds(least=0, most=10)))
        prompt = "How many steps do you want in the variation of the standard deviation?"
        steps = talk.ask(q.integer("rms.steps", prompt, help, 1, MAX_RMS_STEPS, 10))
    signal = Signal(
        first=first,
        second=second,
        angle=angle,
        rms_variation=variation,
        rms_steps=steps,
        oversampling=talk.counting_setting("oversampling"),
    )
    text = f"A record has {signal.samples:,} samples and lasts {1 / step:.4g} s."
    if signal.rotor_speed:
        text += f" The azimuth average implies {signal.rotor_speed:.4g} rpm."
    talk.say(text)
    talk.warn(*(f"{c} See Settings, under Main Menu 8." for c in signal.sampling_caveats))
    return signal
