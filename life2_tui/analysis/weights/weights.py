"""How often each run happens. After the count, every answer is damage summed with weights."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from life2_tui.analysis.count.sums import Runs
from life2_tui.analysis.spec.model import State
from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray, IntArray


class Bin(NamedTuple):
    """A state in a span of `wind`, or else a `case` that has its own hours or events."""

    state: State
    wind: tuple[float, float] | None = None
    case: str = ""

    @property
    def label(self) -> str:
        return f"{self.wind[0]:g} to {self.wind[1]:g}" if self.wind else self.case

    @property
    def title(self) -> str:
        return f"{self.state} {self.label}"


class Cell(NamedTuple):
    """Runs that stand for the same thing. Without `members` it is time that has no file.

    Each member happens `repeats` times for one second, or for one event. The `coordinates` tell
    the cells of a bin apart: by the "shared case", by "turbulence", or by the "source" of a
    history's time. It has that `share` of its bin's time. A run may be in several cells.
    """

    bin: Bin
    members: IntArray
    repeats: FloatArray
    coordinates: Mapping[str, str] = {}
    share: float = 1.0

    @classmethod
    def by_duration(cls, bin: Bin, members: Sequence[int], runs: Runs) -> "Cell":
        """Its members share its time by their duration."""
        indices = np.array(members, dtype=np.int64)
        return cls(bin, indices, np.ones(indices.size) / (runs.durations[indices].sum() or 1.0))

    def at(self, coordinate: str, label: str, share: float = 1.0) -> "Cell":
        """The `share` of it that has this `label` on a further coordinate."""
        coordinates = {**self.coordinates, coordinate: label}
        return self._replace(coordinates=coordinates, share=self.share * share)

    @property
    def labels(self) -> dict[str, str]:
        wind = self.bin.label if self.bin.wind else ""
        return {"bin": self.bin.title, "wind": wind, **self.coordinates}


@dataclass(frozen=True, eq=False)
class Weights:
    """`amounts[scenario, cell]` has the seconds, or the events, of each cell in each scenario.

    A scenario is the design's year, or a day of a history. What they add up to is meant wherever
    none is named.
    """

    runs: Runs
    cells: Sequence[Cell]
    amounts: FloatArray

    @cached_property
    def totals(self) -> list[float]:
        """The amount of each cell."""
        return list(self.amounts.sum(axis=0).tolist())

    @cached_property
    def repeats(self) -> FloatArray:
        """How often each run happens."""
        repeats = np.zeros(len(self.runs))
        for cell, amount in zip(self.cells, self.totals, strict=True):
            repeats[cell.members] += amount * cell.repeats
        return repeats

    def rates(self, damage: FloatArray) -> FloatArray:
        """By cell, the damage of one second or event, from the `damage` by run."""
        return np.array([cell.repeats @ damage[cell.members] for cell in self.cells])

    def damage_by(self, damage: FloatArray, *names: str) -> dict[Any, float]:
        """The weighted sum of the `damage` by run, under each label, or each tuple of labels.

        `names` are columns of the runs, or coordinates of the cells. A cell that lacks one of
        these has "" for it. Under a single name, a label without weight is there too, with 0.
        """
        of_runs, of_cells = self.runs.labels, [cell.labels for cell in self.cells]
        known = dict.fromkeys([*of_runs, *(name for labels in of_cells for name in labels)])
        if not names or not known.keys() >= set(names):
            raise InputError(f"the damage can be split by one or more of {', '.join(known)}")
        sums: dict[tuple[str, ...], float] = {}
        if len(names) == 1:
            every = of_runs.get(names[0]) or [labels.get(names[0], "") for labels in of_cells]
            sums = {(label,): 0.0 for label in every}
        for cell, labels, amount in zip(self.cells, of_cells, self.totals, strict=True):
            shares = amount * cell.repeats * damage[cell.members]
            for run, share in zip(cell.members.tolist(), shares.tolist(), strict=True):
                key = tuple(of_runs[n][run] if n in of_runs else labels.get(n, "") for n in names)
                sums[key] = sums.get(key, 0.0) + share
        return {key if len(names) > 1 else key[0]: total for key, total in sums.items()}
