"""The pass over all files. The cache gives the slots that it has, and a pool counts the others."""

import time
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from life2_tui.analysis.count.one_file import (
    FileCount,
    FileFacts,
    FileRequest,
    Order,
    count_files,
    record_type,
)
from life2_tui.analysis.count.sums import Count, LoadSums, PartSums, Run, Runs, Sums
from life2_tui.analysis.plan.checks import Check, LoadCheck, PartCheck
from life2_tui.analysis.plan.plan import Plan
from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray
from life2_tui.engine.counting.cycles import Cycles, counted_cycles
from life2_tui.files.checksums import Fingerprint
from life2_tui.jobs.pools import Pool, open_pool
from life2_tui.jobs.task import Control, Progress
from life2_tui.workspace.cache import Cache, counting_version, digest_of

# Sending a task costs as much as counting a small file, so small files go several at a time.
_BATCH_FILES, _BATCH_BYTES, _BATCHES_A_WORKER = 20, 2**25, 16
_AT_ONCE_BYTES = 2**30  # of the files that processes read at a time, unless the user says how many
# An entry also keeps what other analyses have asked of its file, up to its own size or this one.
_SPARE_BYTES, _SPARE_FACTS = 2**17, 4


class _Keys:
    """What the slots of an order are kept under, in the entry of each of its files."""

    def __init__(self, order: Order) -> None:
        self.order, channels = order, order.channels
        self.entry = digest_of(order.choices.model_dump_json())
        self.facts = digest_of(ascii(channels))[:16]
        self.slots = {}
        for check in order.checks:
            # A load keeps all channels at its extremes, and a gap in any channel skips a sample.
            is_apart = isinstance(check, PartCheck) or order.as_cycles
            names = check.channels if is_apart and not order.choices.skip_gaps else channels.names
            units = [(name, channels.units.get(name)) for name in names]
            self.slots[check.digest] = digest_of(ascii((check.digest, units)))[:16]


class _Entry:
    """What the cache has of one file. All its slots are of the same number of samples."""

    def __init__(self, path: Path, keys: _Keys, cache: Cache | None) -> None:
        self.path, self._keys, self._cache = path, keys, cache
        self._facts: dict[str, Any] = {}
        self._samples, self._slots = 0, dict[str, FloatArray]()
        suffix = ".cycles" if keys.order.as_cycles else ".count"
        self._place = cache.place(path, keys.entry, suffix) if cache else None
        if cache and (kept := cache.read(self._place)):
            (self._facts, self._samples, names), arrays = kept
            self._slots = dict(zip(names, arrays, strict=True))
        self._known = {
            digest: self._slots[key] for digest, key in keys.slots.items() if key in self._slots
        }

    @property
    def request(self) -> FileRequest:
        return FileRequest(self.path, frozenset(self._known), self._samples)

    @property
    def is_whole(self) -> bool:
        return self._keys.facts in self._facts and len(self._known) == len(self._keys.slots)

    @property
    def count(self) -> FileCount:
        return FileFacts.from_json(self._facts[self._keys.facts]), self._known

    def completed(self, count: FileCount, to_keep: Sequence[Check]) -> FileCount:
        """`count` with the slots that were known. The cache gets those of the checks `to_keep`."""
        facts, slots = count[0], self._known | count[1]
        if facts.samples != self._samples:
            self._facts, self._slots = {}, {}
        if self._cache and to_keep:
            kept = {self._keys.slots[check.digest]: slots[check.digest] for check in to_keep}
            spare = max(_SPARE_BYTES, sum(slot.nbytes for slot in kept.values()))
            for key, slot in self._slots.items():
                if key not in kept and slot.nbytes <= spare:
                    kept[key], spare = slot, spare - slot.nbytes
            others = dict(islice(self._facts.items(), _SPARE_FACTS))
            head = {self._keys.facts: facts} | others, facts.samples, list(kept)
            self._cache.write(self._place, head, list(kept.values()))
        return facts, slots


class _Batch(NamedTuple):
    """Files of one case. `work` counts those whose entries are not whole."""

    names: list[Path]
    entries: list[_Entry]
    work: Future[list[FileCount | str]] | None


@dataclass(frozen=True)
class _Pass:
    """The `checks` in the `files` of a plan. The cache gets the slots of those `to_keep`."""

    plan: Plan
    files: Sequence[Path]
    checks: Sequence[Check]
    to_keep: Sequence[Check]
    pool: Pool
    as_cycles: bool = False

    @cached_property
    def _file_size(self) -> int:
        with suppress(OSError):
            return max((self.plan.folder / self.files[0]).stat().st_size, 1)
        return _BATCH_BYTES

    def _batches(self) -> Iterator[_Batch]:
        """Each is looked up in the cache, and sent to the pool, only when it is asked for."""
        plan, folder = self.plan, self.plan.folder
        even = len(self.files) // (self.pool.workers * _BATCHES_A_WORKER)
        size = max(min(_BATCH_FILES, _BATCH_BYTES // self._file_size, even), 1)
        for case, files in groupby(self.files, lambda name: plan.files[name].case):
            choices, version = plan.choices[case], counting_version()
            keys = _Keys(Order(self.checks, plan.channels, choices, self.as_cycles, version))
            while names := list(islice(files, size)):
                entries = [_Entry(folder / name, keys, plan.cache) for name in names]
                requests = [entry.request for entry in entries if not entry.is_whole]
                work = self.pool.submit(count_files, requests, keys.order) if requests else None
                yield _Batch(names, entries, work)

    def _finished(self, batch: _Batch, new: Sequence[FileCount | str]) -> list[FileCount | str]:
        counts, rest = list[FileCount | str](), iter(new)
        for entry in batch.entries:
            if entry.is_whole:
                counts.append(entry.count)
                continue
            count = next(rest)
            counts.append(count if isinstance(count, str) else entry.completed(count, self.to_keep))
        return counts

    def counts(self, control: Control) -> Iterator[tuple[Path, FileCount | str]]:
        """Each file in its order, with its count or its fault."""
        batches, pending, pool = self._batches(), deque[_Batch](), self.pool
        done, total, began = 0, len(self.files), time.monotonic()
        try:
            while done < total:
                pending += islice(batches, pool.ahead * pool.workers - len(pending))
                control.check()
                batch = pending.popleft()
                new = pool.result(batch.work, control) if batch.work else []
                counts = self._finished(batch, new)
                done += len(counts)
                if new:
                    seconds_left = (time.monotonic() - began) * (total - done) / done
                    pool.widen(seconds_left, _AT_ONCE_BYTES // self._file_size)
                control.report(Progress(done / total, f"{done:,} of {total:,} files"))
                yield from zip(batch.names, counts, strict=True)
        finally:
            # After a cancel or a failure, files further on may be finished already.
            for batch in pending:
                work = batch.work
                if work and work.done() and not work.cancelled() and not work.exception():
                    self._finished(batch, work.result())
        if cache := self.plan.cache:
            cache.prune()
            control.warnings += filter(None, [cache.problem])


def _fault(plan: Plan, name: Path, count: FileCount | str) -> str:
    """Why a file could not be counted, or cannot serve in its role."""
    role = plan.files[name]
    if isinstance(count, str):
        fault = count
    elif role.by_wind and count[0].no_wind:
        fault = count[0].no_wind
    else:
        fault = "" if role.event else count[0].no_times
    # Workers get the whole path, but the user knows the file by its name as given.
    return fault and fault.replace(str(plan.folder / name), str(name))


def count_checks(
    plan: Plan, checks: Sequence[Check], pool: Pool, control: Control, keep: bool = True
) -> Count:
    """Count `checks` in the files of `plan`. The cache is read, and written if it is to `keep`."""
    types = [record_type(check, len(plan.channels.names)) for check in checks]
    tables = [np.empty((len(plan.files), kind.itemsize // 8)) for kind in types]
    rests: list[list[FloatArray]] = [[] for _ in checks]
    runs, failures, fingerprints, nothing = list[Run](), [], dict[Path, Fingerprint](), np.empty(0)
    passing = _Pass(plan, list(plan.files), checks, checks if keep else (), pool)
    for name, count in passing.counts(control):
        if (fault := _fault(plan, name, count)) or isinstance(count, str):
            failures.append(fault)
            continue
        facts, slots = count
        for check, table, rest in zip(checks, tables, rests, strict=True):
            slot, width = slots[check.digest], table.shape[1]
            table[len(runs)] = slot[:width]
            rest.append(slot[width:].copy() if slot.size > width else nothing)
        runs.append(Run.of(str(name), plan.files[name], facts))
        for part, fingerprint in facts.fingerprints.items():
            fingerprints[name if part == name.name else name.with_name(part)] = fingerprint
    sums: list[Sums] = []
    for check, kind, table, rest in zip(checks, types, tables, rests, strict=True):
        records = table[: len(runs)].view(kind).reshape(-1)
        if isinstance(check, LoadCheck):
            sums.append(LoadSums(check, records, rest))
        elif isinstance(check, PartCheck):
            sums.append(PartSums(check, records, rest))
    return Count(Runs(runs), sums, failures, fingerprints)


def count_trial(plan: Plan, earlier: Count, pool: Pool, control: Control) -> Count:
    """Count only the checks that `earlier`, of the same files and choices, has not. Keep none."""
    known = {sums.check: sums for sums in earlier.sums}
    if plan.checks == list(known):
        return earlier
    missing = [check for check in plan.checks if check not in known]
    count = count_checks(plan, missing, pool, control, keep=False)
    if count.checksums != earlier.checksums:  # a file has changed, or has become good or bad
        return count_checks(plan, plan.checks, pool, control, keep=False)
    known |= {sums.check: sums for sums in count.sums}
    return replace(count, sums=[known[check] for check in plan.checks])


def cycles_by_run(
    plan: Plan, count: Count, checks: Sequence[Check], control: Control
) -> Iterator[list[Cycles]]:
    """The second pass: for each run of `count`, the cycles of `checks` that have one series each.

    The cache keeps those of loads. Those of every point that was ever looked at would flood it.
    """
    loads = [check for check in checks if isinstance(check, LoadCheck)]
    files = [Path(run.name) for run in count.runs]
    with open_pool() as pool:
        for name, new in _Pass(plan, files, checks, loads, pool, as_cycles=True).counts(control):
            if isinstance(new, str) or not count.has_read(name, new[0]):
                raise InputError(f"{name} has changed since the campaign was counted")
            yield [counted_cycles(*new[1][check.digest]) for check in checks]
