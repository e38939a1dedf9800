"""The damage around a blade section under bending about two axes (SAND93-1900, Eq. 2.1)."""

from collections.abc import Callable
from threading import Event
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from life2_tui.base.caveats import Caveats, merged
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.frozen import Frozen
from life2_tui.base.summaries import several, summary
from life2_tui.base.values import (
    SECONDS_PER_YEAR,
    Columns,
    FloatArray,
    Numbers,
    finite_vector,
    require_rising,
)
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.engine.materials.sn import FatigueMaterial
from life2_tui.engine.synthesis.plan import SynthesisPlan
from life2_tui.engine.synthesis.records import GROUP, Signal
from life2_tui.engine.synthesis.synthesis import first_cycles, run_synthesis


class GeometricFactors(Frozen):
    """How the outer fibre's distance changes round a section that is not circular.

    Parameters
    ----------
    angles : rising, in degrees, over at most one turn.
    flap, edge : the factor on the first and on the second axis at each angle. They are linear
        between the angles.

    Methods
    -------
    to_dict

    References
    ----------
    Sutherland and Linker, SAND93-1900, Eq. 2.2.
    """

    by_position = ("angles", "flap", "edge")
    angles: Numbers
    flap: Numbers
    edge: Numbers

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 0 < len(self.angles) == len(self.flap) == len(self.edge):
            raise InputError("each angle needs both geometric factors")
        require_rising(self.angles, "angles")
        if self.angles[-1] - self.angles[0] > 360:
            raise RowError(len(self.angles) - 1, 0, "the angles span more than 360 degrees")
        return self

    def at(self, angle: float) -> tuple[float, float]:
        flap, edge = (np.interp(angle, self.angles, f, period=360) for f in (self.flap, self.edge))
        return float(flap), float(edge)

    def to_dict(self) -> Columns:
        """The columns `angle`, `flap` and `edge`."""
        return {"angle": self.angles, "flap": self.flap, "edge": self.edge}


class _SweepColumns(NamedTuple):
    angles: FloatArray
    equivalent_ranges: FloatArray
    damage: FloatArray


class SectionSweep(_SweepColumns):
    """For each angle the equivalent range at 1 Hz, and the damage.

    With a material the damage is that of a year of this signal; otherwise it is relative to the
    worst angle and takes no account of the mean stress.
    """

    # These are no fields, so that it still unpacks into its three columns.
    caveats: Caveats = ()
    damage_label = "Damage"

    def __repr__(self) -> str:
        angles = several(self.angles.size, "angle")
        return summary(self, f"worst at {self.worst_angle:g} degrees, of {angles}", self.caveats)

    @property
    def worst_angle(self) -> float:
        """The first of them, where opposite sides tie."""
        return float(self.angles[np.argmax(self.damage >= self.damage.max() * (1 - 1e-9))])

    def to_dict(self) -> Columns:
        """The columns `angle`, `equivalent_range` and `damage`."""
        return dict(zip(("angle", "equivalent_range", "damage"), self, strict=True))


def sweep_section(
    signal: Signal,
    angles: ArrayLike,
    records: int,
    slope: float,
    *,
    factors: GeometricFactors | None = None,
    material: FatigueMaterial | None = None,
    threshold: float = 0.0,
    workers: int | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: Event | None = None,
) -> SectionSweep:
    """Find the worst point round a blade section that bends about two axes.

    The signal is synthesized at each angle with the same phases, so the angles compare closely.

    Parameters
    ----------
    signal : a `Signal` with two axes.
    angles : in degrees from the first axis toward the second.
    records : how many to synthesize at each angle.
    slope : the S-n exponent of the equivalent ranges.
    factors : `GeometricFactors`, which multiply those of the axes.
    material : an S-n material in the unit of the signal, so that the mean stress counts too.
    threshold, workers, cancel : as in `synthesize`.
    progress : a function that is given the share of the work that is done.

    Returns
    -------
    The `angles`, their `equivalent_ranges` at 1 Hz and their `damage`, with `worst_angle`,
    `caveats` and `to_dict()`. With a material the damage is that of a year of this signal.
    Otherwise it is relative to the worst angle.

    References
    ----------
    Sutherland and Linker, SAND93-1900, Eq. 2.1.
    """
    if signal.second is None:
        raise InputError("a sweep around the section needs two axes")
    degrees = finite_vector(angles, "the angles")
    if not degrees.size:
        raise InputError("a sweep needs at least one angle")
    ranges, damage = [], []
    for number, angle in enumerate(degrees.tolist(), 1):
        scales = factors.at(angle) if factors else (1.0, 1.0)
        first, second = (
            axis.replace(geometric_factor=axis.geometric_factor * scale)
            for axis, scale in zip((signal.first, signal.second), scales, strict=True)
        )
        turned = signal.replace(first=first, second=second, angle=angle)
        cycles = first_cycles(turned, GROUP, 0.0)
        span = max(cycles.max_range, 1e-6 * float(np.abs(cycles.mean).max(initial=0.0)))
        plan = SynthesisPlan(
            signal=turned,
            records=records,
            threshold=threshold,
            mean_step=suggested_step(span, 20),
            alternating_step=suggested_step(span, 200),
            slope=slope,
        )
        result = run_synthesis(plan, workers, cancel=cancel)
        ranges.append(result.equivalent_range(slope, result.duration))
        if material is not None:
            harm = result.matrix.per_cycle(lambda m, a: 1 / material.cycles_to_failure(m, a), True)
            damage.append((result.matrix.counts * harm).sum() * SECONDS_PER_YEAR / result.duration)
        if progress is not None:
            progress(number / degrees.size)
    equivalents = np.array(ranges)
    relative = (equivalents / (equivalents.max() or 1.0)) ** slope
    sweep = SectionSweep(degrees, equivalents, relative if material is None else np.array(damage))
    sweep.caveats = merged(signal.caveats, material.all_caveats if material else ())
    relative_label = f"Damage over the largest, at slope {slope:g}"
    sweep.damage_label = "Damage a year" if material else relative_label
    return sweep
