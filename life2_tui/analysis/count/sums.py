"""What a count leaves: a row for each run, and for each check a table of sums by run."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.count.one_file import DAMAGES, FileFacts, Records
from life2_tui.analysis.plan.checks import Check, LoadCheck, PartCheck
from life2_tui.analysis.signals.signals import Clock
from life2_tui.analysis.spec.model import Role
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.values import FloatArray
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.counting.series_checks import start_up_caveats
from life2_tui.files.checksums import Fingerprint


class Run(NamedTuple):
    """A counted file. Its `wind` is NaN for an event, and where it is not known."""

    name: str
    role: Role
    samples: int
    duration: float
    clock: Clock
    wind: float
    wind_deviation: float
    detrended_deviation: float
    caveats: Caveats

    @classmethod
    def of(cls, name: str, role: Role, facts: FileFacts) -> "Run":
        caveats, wind = list(facts.caveats), facts.wind
        if role.by_wind:
            caveats += facts.of_wind
        if role.event:  # it may well start with a transient, and end at rest
            wind = math.nan, math.nan, math.nan
        else:
            caveats += facts.if_steady
        # Files of different folders may share a name, so the place is the path as it was given.
        placed = (replace(caveat, place=name) if caveat.place else caveat for caveat in caveats)
        return cls(name, role, facts.samples, facts.duration, facts.clock, *wind, tuple(placed))


class Runs(tuple[Run, ...]):
    """The runs in the order of all tables by file, with their conditions as columns."""

    @cached_property
    def durations(self) -> FloatArray:
        return np.array([run.duration for run in self])

    @cached_property
    def winds(self) -> FloatArray:
        return np.array([run.wind for run in self])

    @cached_property
    def deviations(self) -> FloatArray:
        return np.array([run.wind_deviation for run in self])

    @cached_property
    def labels(self) -> dict[str, list[str]]:
        """The columns by which damage can be broken down."""
        return {
            "file": [run.name for run in self],
            "case": [run.role.case for run in self],
            "state": [run.role.state for run in self],
        }

    def where(self, label: str, value: str) -> list[int]:
        return [index for index, given in enumerate(self.labels[label]) if given == value]


@dataclass(frozen=True, eq=False)
class Sums(ABC):
    """For each run, the record of a check's `record_type` and the `rest` of its slot."""

    check: Check
    records: Records
    rest: Sequence[FloatArray]

    @property
    @abstractmethod
    def damages(self) -> FloatArray:
        """By run, series and kind: a load has a kind for each slope, and a part its DAMAGES."""

    @abstractmethod
    def damages_of(self, cycles: Cycles) -> FloatArray:
        """The same kinds, of further counted cycles of one of its series."""

    @property
    def digest(self) -> str:
        """Of all that decides `damages_of`."""
        return self.check.digest

    def residues(self, run: int) -> FloatArray:
        """Those of all its series, `packed`, if the run is to be joined."""
        return self.rest[run]

    def doubts(self, runs: Runs) -> Iterator[tuple[int, Caveat]]:
        """Each with the index of its run."""
        start_ups = self.records["start_up"]
        for index in np.flatnonzero(start_ups[:, 0]).tolist():
            if not runs[index].role.event:
                for caveat in start_up_caveats(self.check.name, *start_ups[index].tolist()):
                    yield index, caveat


@dataclass(frozen=True, eq=False)
class LoadSums(Sums):
    """Its damage is Σ n·(range / scale)^m, where the `scale` keeps the powers from overflowing."""

    check: LoadCheck

    @property
    def extremes(self) -> tuple[float, float]:
        """The lowest and the highest value in any run."""
        return float(self.records["minimum"].min()), float(self.records["maximum"].max())

    @property
    def largest_range(self) -> float:
        return float(self.records["largest_range"].max())

    @cached_property
    def scale(self) -> float:
        return float(max(np.ptp(self.extremes), self.records["ranges"].max())) or 1.0

    @property
    def digest(self) -> str:
        return f"{self.check.digest} {self.scale!r}"

    @cached_property
    def damages(self) -> FloatArray:
        damages: FloatArray = (self.records["ranges"] / self.scale) ** self.check.slopes
        return damages[:, None]

    def damages_of(self, cycles: Cycles) -> FloatArray:
        ranges = self.check.factored_cycles(cycles).range / self.scale
        return np.array([(cycles.count * ranges**slope).sum() for slope in self.check.slopes])

    def ranges(self, slope: float) -> FloatArray:
        """For each run, the range of the one cycle that does all its damage."""
        ranges: FloatArray = self.records["ranges"][:, self.check.slopes.index(slope)]
        return ranges

    def ranges_at_1_hz(self, slope: float, runs: Runs) -> FloatArray:
        """The equivalent range of each run; of one cycle if it has no duration."""
        seconds = np.where(runs.durations, runs.durations, 1.0)
        ranges: FloatArray = self.ranges(slope) / seconds ** (1 / slope)
        return ranges

    def levels(self, run: int) -> FloatArray:
        """As `LevelSums.levels`."""
        return self.rest[run][: int(self.records["levels"][run])].reshape(3, -1)

    def residues(self, run: int) -> FloatArray:
        return self.rest[run][int(self.records["levels"][run]) :]


@dataclass(frozen=True, eq=False)
class PartSums(Sums):
    check: PartCheck

    @cached_property
    def damages(self) -> FloatArray:
        # They lie side by side in a record, so the largest table of all needs no copy.
        numbers = self.records.view(np.float64).reshape(self.records.size, -1)
        points, first = len(self.check.factors), self.records["start_up"].shape[1]
        by_kind = numbers[:, first : first + len(DAMAGES) * points]
        return by_kind.reshape(-1, len(DAMAGES), points).transpose(0, 2, 1)

    def damages_of(self, cycles: Cycles) -> FloatArray:
        kinds = self.check.damage(cycles.mean, cycles.range)
        return np.array([(cycles.count * kind).sum() if kind.size else 0.0 for kind in kinds])

    def doubts(self, runs: Runs) -> Iterator[tuple[int, Caveat]]:
        if transfer := self.check.transfer:
            for index, reach in enumerate(self.records["reach"].tolist()):
                yield from ((index, caveat) for caveat in transfer.caveats(self.check.name, *reach))
        yield from super().doubts(runs)


@dataclass(frozen=True, eq=False)
class Count:
    """`sums` has those of each check. `failures` has a message for each file that is no run.

    `fingerprints` say what the files of the runs held when they were read.
    """

    runs: Runs
    sums: Sequence[Sums]
    failures: list[str]
    fingerprints: dict[Path, Fingerprint]

    @cached_property
    def checksums(self) -> dict[Path, str]:
        return {name: fingerprint.checksum for name, fingerprint in self.fingerprints.items()}

    def has_read(self, name: Path, facts: FileFacts) -> bool:
        """Whether the run of that name held what `facts` are of."""
        parts = facts.fingerprints.items()
        return all(self.checksums.get(name.with_name(part)) == f.checksum for part, f in parts)

    @property
    def loads(self) -> list[LoadSums]:
        return [sums for sums in self.sums if isinstance(sums, LoadSums)]

    @property
    def parts(self) -> list[PartSums]:
        return [sums for sums in self.sums if isinstance(sums, PartSums)]

    @cached_property
    def caveats(self) -> Caveats:
        """Those of reading and counting, run by run."""
        by_run = [list(run.caveats) for run in self.runs]
        for sums in self.sums:
            for index, caveat in sums.doubts(self.runs):
                by_run[index].append(replace(caveat, place=self.runs[index].name))
        return merged(*by_run)
