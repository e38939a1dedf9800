"""The damage that each file does to every load and point, as one table that weights apply to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import accumulate
from typing import NamedTuple, Self

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.engine.campaign import Campaign, Load
from life2_tui.engine.counting.across_files import Damage
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.life.points import PointSet


class Series(NamedTuple):
    """A load or a point: its `columns` of the table, and what gives them from its cycles."""

    columns: list[int]
    damage: Damage


def _load_damage(load: Load, scale: float, cycles: Cycles) -> FloatArray:
    ranges = load.corrected(cycles.mean, cycles.range) / scale
    return np.array([(cycles.count * ranges**slope).sum() for slope in load.slopes])


def _point_damage(part: PointSet, cycles: Cycles) -> FloatArray:
    material = part.material
    mean, amplitude = cycles.mean * part.factor, cycles.range * (part.factor / 2)
    damage, outside = (cycles.count * material.counted_damage(mean, amplitude)).sum(), 0.0
    if material.data_text:
        outside = (cycles.count * material.extrapolated_damage(mean, amplitude)).sum()
    return np.array([damage, outside])


@dataclass(frozen=True, eq=False)
class FileDamages:
    """`own[record, column]` is what a file does, and `added` its part of the cycles across files.

    The first columns are those of the campaign, as Σ n·(range / scale)^m. The `scales` of the
    loads keep that from overflowing. Each part follows, with the Miner sums of its `points`, and
    then with the damage that is `extrapolated` far outside its material's data.
    """

    loads: Sequence[Load]
    scales: FloatArray
    parts: Sequence[PointSet]
    own: FloatArray
    added: FloatArray | None = None

    @classmethod
    def of(cls, campaign: Campaign, parts: Sequence[PointSet]) -> Self:
        records, loads = campaign.records, [load for load, _ in campaign.columns]
        ranges = np.array([record.damaging for record in records])
        scales = np.array([np.ptp(campaign.extremes(n)) for n in range(len(campaign.loads))])
        np.maximum.at(scales, loads, ranges.max(axis=0))
        scales[scales == 0] = 1.0
        blocks = [(ranges / scales[loads]) ** [slope for _, slope in campaign.columns]]
        for index in range(len(parts)):
            blocks.append(np.array([record.parts[index].damage for record in records]))
            blocks.append(np.array([record.parts[index].extrapolated for record in records]))
        return cls(campaign.loads, scales, parts, np.hstack(blocks))

    @cached_property
    def total(self) -> FloatArray:
        return self.own if self.added is None else self.own + self.added

    def adding(self, more: FloatArray) -> Self:
        return replace(self, added=more if self.added is None else self.added + more)

    def points(self, part: int) -> slice:
        before = sum(len(load.slopes) for load in self.loads)
        before += sum(2 * own.offsets.size for own in self.parts[:part])
        return slice(before, before + self.parts[part].offsets.size)

    def extrapolated(self, part: int) -> slice:
        points = self.points(part)
        return slice(points.stop, 2 * points.stop - points.start)

    def series(self) -> Iterator[Series]:
        """In the order of a file's residues: the loads, and then the points of each part."""
        starts = accumulate((len(load.slopes) for load in self.loads), initial=0)
        for load, scale, start in zip(self.loads, self.scales, starts, strict=False):
            columns = list(range(start, start + len(load.slopes)))
            yield Series(columns, partial(_load_damage, load, scale))
        for index, part in enumerate(self.parts):
            first, outside = self.points(index).start, self.extrapolated(index).start
            for point in range(part.offsets.size):
                yield Series([first + point, outside + point], partial(_point_damage, part))

    def across_files(self, repeats: FloatArray, column: int) -> float | None:
        """With the cycles across files over without, where each file happens `repeats` times.

        None if no files are joined.
        """
        if self.added is None:
            return None
        without, added = (float(repeats @ own[:, column]) for own in (self.own, self.added))
        if not without:
            return np.inf if added > 0 else 1.0
        return 1 + added / without
