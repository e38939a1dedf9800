"""From a measured series to the inputs of a synthesis, and a comparison of the two."""

from dataclasses import dataclass

import numpy as np

from life2_tui.analysis.signals.series import SeriesCount, count_channel
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import amount
from life2_tui.base.units import unit_factor
from life2_tui.engine.counting.matrix import CycleMatrix, suggested_step
from life2_tui.engine.signals.measured import AzimuthSplit, azimuth_average
from life2_tui.engine.signals.spectrum import Spectrum
from life2_tui.engine.synthesis.plan import Synthesis, SynthesisPlan
from life2_tui.engine.synthesis.records import BendingAxis, Signal
from life2_tui.engine.synthesis.synthesis import run_synthesis
from life2_tui.files.channel import Channel
from life2_tui.jobs.task import Control


def split_at_speed(channel: Channel, time_step: float, rotor_speed: float) -> AzimuthSplit:
    """The azimuth average of `channel`, sampled every `time_step` s, at `rotor_speed` rpm."""
    degrees_a_sample = 360 * rotor_speed / 60 * time_step
    return azimuth_average(channel.values, degrees_a_sample * np.arange(channel.values.size))


def split_by_azimuth(channel: Channel, azimuth: Channel) -> AzimuthSplit:
    """The average of `channel` over the channel `azimuth`. Both need their times."""
    if channel.time is None or azimuth.time is None:
        untimed = channel if channel.time is None else azimuth
        raise InputError(f"{untimed.name} has no times")
    degrees = np.unwrap(azimuth.values * unit_factor(azimuth.unit, "deg"), period=360)
    return azimuth_average(channel.values, np.interp(channel.time, azimuth.time, degrees))


def spacing_caveats(channel: Channel, time_step: float) -> Caveats:
    """What to say if the samples of `channel` are not `time_step` seconds apart."""
    if channel.time is None or np.allclose(np.diff(channel.time), time_step, rtol=0.1):
        return ()
    text = "The samples are not evenly spaced in time. They are treated as if they were."
    return (Caveat.warning(text, "uneven times"),)


@dataclass(frozen=True, repr=False)
class Resynthesis:
    """The count of a series beside that of a synthesis from its own spectrum."""

    count: SeriesCount
    synthesis: Synthesis

    def __repr__(self) -> str:
        return summary(self, self.brief, self.caveats)

    @property
    def brief(self) -> str:
        measured, synthesized = (amount(r, self.count.channel.unit) for r in self.equivalent_ranges)
        return f"Equivalent range at 1 Hz: {measured} measured, {synthesized} synthesized"

    @property
    def caveats(self) -> Caveats:
        return merged(self.count.cycles.caveats, self.synthesis.caveats)

    @property
    def equivalent_ranges(self) -> tuple[float, float]:
        """At 1 Hz: the measured one and the synthesized one."""
        measured = self.count.cycles.equivalent_range(
            self.synthesis.plan.slope, self.count.duration
        )
        return measured, self.synthesis.stability.equivalent_range

    def matrices(self, seconds: float) -> dict[str, tuple[CycleMatrix, float]]:
        """Both matrices, each with the factor that gives its cycles in so many `seconds`."""
        plan = self.synthesis.plan
        return {
            "measured": (plan.binned(self.count.cycles), seconds / self.count.duration),
            "synthesized": (self.synthesis.matrix, seconds / self.synthesis.duration),
        }


def resynthesize(
    count: SeriesCount,
    signal: Signal,
    records: int,
    slope: float,
    workers: int | None,
    control: Control,
) -> Resynthesis:
    """As in SAND93-1900, Figures 6 and 7. At one time step, both miss peaks alike.

    Parameters
    ----------
    count : that of the measured series.
    signal : made from its spectrum.
    records, workers : as in `synthesize`.
    slope : that of the equivalent ranges.
    control : takes the progress, and can cancel.
    """
    step = suggested_step(count.cycles.max_range, 25)
    plan = SynthesisPlan(
        signal=signal, records=records, mean_step=step, alternating_step=step, slope=slope
    )

    def report(interim: Synthesis) -> None:
        control.step(interim.records / records)

    return Resynthesis(count, run_synthesis(plan, workers, report, control.cancel))


def compare_synthesis(
    channel: Channel,
    source: Spectrum | BendingAxis,
    records: int = 1000,
    slope: float = 10.0,
    seed: int = 0,
) -> Resynthesis:
    """Count a measured series, and beside it a synthesis from its spectrum.

    It shows whether the spectrum keeps the damage of the series.

    Parameters
    ----------
    channel : the series, as a `files.Channel` with times.
    source : its `engine.amplitude_spectrum`, or an `engine.BendingAxis` with its azimuth average
        too.
    records, seed : as in `engine.synthesize`.
    slope : the S-n exponent of the equivalent ranges.

    Returns
    -------
    The measured and the synthesized range at 1 Hz as `equivalent_ranges`, with the `count`, the
    `synthesis` and their `caveats`.

    References
    ----------
    Sutherland and Linker, SAND93-1900, Figures 6 and 7.
    """
    if not channel.duration:
        raise InputError(f"{channel.name} has no times; read it with a sample_rate")
    axis = BendingAxis(spectrum=source) if isinstance(source, Spectrum) else source
    signal = Signal(first=axis, seed=seed)
    return resynthesize(count_channel(channel), signal, records, slope, None, Control())
