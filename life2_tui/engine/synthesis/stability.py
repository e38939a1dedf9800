"""How well a synthesis knows its damage, by the method of batch means."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, Self

import numpy as np

from life2_tui.base.frozen import Frozen
from life2_tui.base.values import FloatArray

CONFIDENCE = 0.95
MIN_ROUNDS = 50  # before a run may stop by itself: a few batches can agree by chance
# Neighbouring batches share their large cycles, so short ones make the damage look too certain.
# When there are this many, each two become one.
MAX_BATCHES = 40


class DamageMoments(NamedTuple):
    """Of the damages of `batches` batches, which together are `rounds` long.

    A round is the fewest records that are whole groups and whole passes through the RMS steps.
    """

    batches: int = 0
    rounds: int = 0
    mean: float = 0.0
    variance: float = 0.0
    skewness: float = 0.0

    @classmethod
    def of(cls, damages: Sequence[float], rounds_each: int) -> Self:
        n = len(damages)
        mean = sum(damages) / n if n else 0.0
        variance = sum((damage - mean) ** 2 for damage in damages) / n if n else 0.0
        if variance <= (1e-6 * mean) ** 2:
            return cls(n, n * rounds_each, mean)
        skewness = sum(((damage - mean) / math.sqrt(variance)) ** 3 for damage in damages) / n
        return cls(n, n * rounds_each, mean, variance, skewness)

    def interval(self) -> tuple[float, float]:
        """The confidence limits of the long-run damage, as multiples of the mean so far.

        At a steep slope a few cycles do most of the damage, so the batches are skewed and
        Student's interval lies too low. Hall's cubic transformation of the t statistic corrects
        that (J. R. Statist. Soc. B 54, 1992, "On the removal of skewness by transformation").
        """
        from scipy.special import stdtrit

        n = self.batches
        if n < 2:
            return 0.0, math.inf
        if not self.variance or self.mean <= 0:
            return 1.0, 1.0
        a = self.skewness / (3 * math.sqrt(n))
        t = float(stdtrit(n - 1, (1 + CONFIDENCE) / 2))
        low, high = (
            (math.cbrt(1 + 3 * a * (z - a / 2)) - 1) / a if abs(a) > 1e-9 else z for z in (t, -t)
        )
        error = math.sqrt(self.variance / (n - 1)) / self.mean
        return max(1 - error * low, 0.0), 1 - error * high

    def uncertainty(self) -> float:
        """The larger distance from the damage to a confidence limit, as a share of the damage."""
        low, high = self.interval()
        return max(1 - low, high - 1)


class Batches(Frozen):
    """The damage of each batch, and their moments whenever one ended.

    A cycle's damage is (range / `scale`) ** `slope`.

    A cycle belongs to the batch that closes it. But the largest cycles stay open for many batches
    and close in bursts, which would make the damage look far less certain than it is. So a batch
    also takes the change in the damage of the open half cycles, and the batches add up to the
    damage of the whole count.
    """

    slope: float
    scale: float
    rounds_each: int = 1
    damages: tuple[float, ...] = ()
    open_rounds: int = 0
    open_damage: float = 0.0
    history: tuple[DamageMoments, ...] = ()

    def damage(self, ranges: FloatArray) -> FloatArray:
        return np.power(ranges / self.scale, self.slope)

    def residue_damage(self, residues: list[list[float]]) -> FloatArray:
        """The damage of each residue as half cycles."""
        points = np.fromiter(chain.from_iterable([*r, np.nan] for r in residues), np.float64)
        halves = np.nan_to_num(self.damage(np.abs(np.diff(points, append=np.nan)))) / 2
        return np.add.reduceat(halves, np.cumsum([0, *(len(r) + 1 for r in residues[:-1])]))

    @property
    def moments(self) -> DamageMoments:
        return self.history[-1] if self.history else DamageMoments()

    def including(self, group_damages: list[float], ends_round: list[bool]) -> Self:
        state = dict(self)
        for damage, ends in zip(group_damages, ends_round, strict=True):
            state["open_damage"] += damage
            state["open_rounds"] += ends
            if state["open_rounds"] == state["rounds_each"]:
                sums = (*state["damages"], state["open_damage"])
                if len(sums) == MAX_BATCHES:
                    sums = tuple(a + b for a, b in zip(sums[::2], sums[1::2], strict=True))
                    state["rounds_each"] *= 2
                state["history"] += (DamageMoments.of(sums, state["rounds_each"]),)
                state.update(damages=sums, open_rounds=0, open_damage=0.0)
        return self.model_copy(update=state)

    def settled(self, tolerance: float) -> bool:
        """Whether a batch has just ended, after which the damage is known well enough."""
        enough = self.moments.rounds >= MIN_ROUNDS and not self.open_rounds
        return enough and self.moments.uncertainty() <= tolerance


class Stability(NamedTuple):
    """The equivalent range at 1 Hz after `duration` seconds, with its 95% confidence limits.

    `uncertainty` is that of the damage, as a share of it. With fewer than two batches it and
    `high` are infinite.
    """

    duration: float
    batches: int
    slope: float
    equivalent_range: float
    low: float
    high: float
    uncertainty: float

    @classmethod
    def around(cls, value: float, duration: float, slope: float, moments: DamageMoments) -> Self:
        low, high = (
            value * limit ** (1 / slope) if limit < math.inf else limit
            for limit in moments.interval()
        )
        return cls(duration, moments.batches, slope, value, low, high, moments.uncertainty())
