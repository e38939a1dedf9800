"""A campaign as a job. Cycles pass through file by file, and only each file's sums are kept."""

import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, replace
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple

from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.engine.campaign import Record, Role
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.life.points import PointSet, PointSums
from life2_tui.jobs.count_cache import CountCache, digest_of
from life2_tui.jobs.file_counts import Choices, Counting, FileCount, count_files
from life2_tui.jobs.pools import Pool, open_pool
from life2_tui.jobs.task import Control, Progress

# Sending a task costs as much as counting a small file, so small files go several at a time.
_BATCH_FILES, _BATCH_BYTES, _BATCHES_A_WORKER = 20, 2**25, 16


class Extreme(NamedTuple):
    """The lowest or the highest `value` of a load, and all `channels` at that `time` in seconds."""

    value: float
    file: str
    time: float
    channels: dict[str, float]


class Outcome(NamedTuple):
    """`failures` has a message for each file that is missing from the `records`.

    `caveats` are those of reading and counting the others, and `checksums` say what they held.
    `extremes` has the minimum and the maximum of each load.
    """

    records: list[Record]
    failures: list[str]
    caveats: Caveats
    checksums: dict[Path, str]
    extremes: list[list[Extreme]]


class _Batch(NamedTuple):
    """Files of one case. `work` counts those that are not `kept`."""

    paths: list[Path]
    places: list[Path | None]
    kept: list[FileCount | None]
    work: Future[list[FileCount | str]] | None


def _record(path: Path, role: Role, count: FileCount) -> Record:
    wind = (math.nan,) * 3 if role.event else count.wind
    parts = [PointSums(*rows) for rows in count.parts]
    return Record(
        str(path),
        role,
        count.samples,
        count.duration,
        *wind,
        count.table,
        count.damaging,
        parts,
        count.clock,
        count.residues,
        count.durations,
    )


def _unfit(role: Role, count: FileCount) -> str:
    """Why a file that could be counted cannot serve in its role."""
    if role.by_wind and count.no_wind:
        return count.no_wind
    return "" if role.event else count.no_times


def _caveats(path: Path, role: Role, count: FileCount) -> list[Caveat]:
    """Files of different folders may share a name, so the place is the path as it was given."""
    found = list(count.caveats)
    if role.by_wind:
        found += count.of_wind
    if not role.event:  # an event may well start with a transient, and end at rest
        found += count.if_steady
    return [replace(caveat, place=str(path)) if caveat.place else caveat for caveat in found]


def _checksums(path: Path, count: FileCount) -> dict[Path, str]:
    return {path.with_name(name): digest for name, digest in count.checksums}


@dataclass(frozen=True)
class CampaignJob:
    """The names of `files` start in `folder`. `choices` has those of each case by its name."""

    folder: Path
    files: Mapping[Path, Role]
    counting: Counting
    choices: Mapping[str, Choices]
    cache: CountCache | None = None

    @property
    def usual_choices(self) -> Choices:
        """Those of its first case."""
        return next(iter(self.choices.values()))

    def _batch_size(self, workers: int) -> int:
        try:
            size = (self.folder / next(iter(self.files))).stat().st_size
        except OSError:
            return 1
        even = len(self.files) // (workers * _BATCHES_A_WORKER)
        return max(min(_BATCH_FILES, _BATCH_BYTES // max(size, 1), even), 1)

    def _batches(self, counting: Counting, pool: Pool) -> Iterator[_Batch]:
        """Each is looked up in the cache, and sent to the pool, only when it is asked for."""
        size, folder, cache = self._batch_size(pool.workers), self.folder.absolute(), self.cache
        for case, files in groupby(self.files, lambda path: self.files[path].case):
            own = counting.replace(choices=self.choices[case])
            digest = digest_of(own.model_dump_json())
            while paths := list(islice(files, size)):
                whole = [folder / path for path in paths]
                places = [cache.place(path, digest) if cache else None for path in whole]
                kept = [cache.load(place) if cache else None for place in places]
                new = [path for path, count in zip(whole, kept, strict=True) if count is None]
                yield _Batch(
                    paths, places, kept, pool.submit(count_files, new, own) if new else None
                )

    def _finished(self, batch: _Batch, new: Sequence[FileCount | str]) -> list[FileCount | str]:
        """The counts of a batch in its order. Those that are `new` go into the cache."""
        counts, rest = [], iter(new)
        for place, kept in zip(batch.places, batch.kept, strict=True):
            counts.append(count := kept or next(rest))
            if self.cache and kept is None and not isinstance(count, str):
                self.cache.save(place, count)
        return counts

    def _counts(
        self, counting: Counting, pool: Pool, control: Control
    ) -> Iterator[tuple[Path, FileCount | str]]:
        """Every file's count in order, from the cache where it is there."""
        batches, pending = self._batches(counting, pool), deque[_Batch]()
        done, total = 0, len(self.files)
        try:
            while done < total:
                pending += islice(batches, pool.ahead * pool.workers - len(pending))
                control.check()
                batch = pending.popleft()
                new = pool.result(batch.work, control) if batch.work else []
                counts = self._finished(batch, new)
                done += len(counts)
                control.report(Progress(done / total, f"{done:,} of {total:,} files"))
                yield from zip(batch.paths, counts, strict=True)
        finally:
            # After a cancel or a failure, files further on may be finished already.
            for batch in pending:
                work = batch.work
                if work and work.done() and not work.cancelled() and not work.exception():
                    self._finished(batch, work.result())

    def _note_extremes(self, extremes: list[list[Extreme]], path: Path, count: FileCount) -> None:
        for load, (lowest, _, highest, *_) in enumerate(count.table.tolist()):
            for side, (value, sign) in enumerate(((lowest, -1), (highest, 1))):
                if not sign * value <= sign * extremes[load][side].value:
                    time, *others = count.extremes[load, side].tolist()
                    channels = dict(zip(self.counting.channels, others, strict=True))
                    extremes[load][side] = Extreme(value, str(path), time, channels)

    def run(self, pool: Pool, control: Control) -> Outcome:
        records, failures, caveats, checksums = [], [], [], dict[Path, str]()
        extremes = [[Extreme(math.nan, "", math.nan, {})] * 2 for _ in self.counting.loads]
        for path, count in self._counts(self.counting, pool, control):
            role = self.files[path]
            cause = count if isinstance(count, str) else _unfit(role, count)
            if isinstance(count, str) or cause:
                # Workers get the whole path, but the user knows the file by its name as given.
                failures.append(cause.replace(str(self.folder.absolute() / path), str(path)))
            else:
                records.append(_record(path, role, count))
                caveats += _caveats(path, role, count)
                checksums |= _checksums(path, count)
                self._note_extremes(extremes, path, count)
        if self.cache:
            self.cache.prune()
            if self.cache.problem:
                control.warnings.append(self.cache.problem)
        return Outcome(records, failures, merged(caveats), checksums, extremes)

    def cycles(
        self, outcome: Outcome, loads: Sequence[int], points: Sequence[PointSet], control: Control
    ) -> Iterator[tuple[int, Sequence[Cycles]]]:
        """A second pass: the index of each record, and its cycles of `loads` and `points`."""
        counting = self.counting.replace(
            loads=[self.counting.loads[load] for load in loads], parts=points, keep_cycles=True
        )
        counted = replace(self, files={Path(r.name): r.role for r in outcome.records})
        with open_pool() as pool:
            for index, (path, count) in enumerate(counted._counts(counting, pool, control)):
                if (
                    isinstance(count, str)
                    or not _checksums(path, count).items() <= outcome.checksums.items()
                ):
                    raise InputError(f"{path} has changed since the campaign was counted")
                yield index, count.cycles
