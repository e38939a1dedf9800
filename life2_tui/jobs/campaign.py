"""A campaign as a job. Cycles pass through file by file, and only each file's totals are kept."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.engine.campaign import Campaign, Load, Record, Role, Usage
from life2_tui.engine.caveats import Caveat, Caveats, merged
from life2_tui.engine.cycles import Cycles, equivalent_range
from life2_tui.engine.errors import InputError, passing_over_bad_input
from life2_tui.engine.series_checks import start_up_caveats
from life2_tui.engine.units import require_speed
from life2_tui.engine.wind import Wind
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.loads import open_file
from life2_tui.jobs.file_counts import CountCache, Counting, FileCount, count_file
from life2_tui.jobs.pools import Pool, open_pool
from life2_tui.jobs.task import Control, Progress

_AHEAD = 8  # files in flight for each worker


class Outcome(NamedTuple):
    """`failures` has a message for each file that is missing from the campaign.

    `caveats` are those of reading and counting the others, and `checksums` say what they held.
    """

    campaign: Campaign
    failures: list[str]
    caveats: Caveats
    checksums: dict[Path, str]


@dataclass(frozen=True)
class CampaignJob:
    """`options` are Counting's start, end, threshold, residue, skip_gaps and reading.

    Event files have their own start and end in `event_window`: a transient may be their subject.
    `caveats` are those of choosing the files.
    """

    files: Mapping[Path, Role]
    loads: Sequence[Load]
    wind_channel: str
    wind: Wind
    usage: Usage
    options: Mapping[str, object] = field(default_factory=dict)
    cache: CountCache | None = None
    event_window: tuple[float | None, float | None] = (None, None)
    caveats: Caveats = ()

    @property
    def choices(self) -> Counting:
        """Its `options`, checked and with their defaults."""
        return Counting(loads=(), units={}, numbered={}, wind_channel=None, **self.options)

    def _counting(self) -> Counting:
        """The first file that has all the channels says what they are, and in which units."""
        names = [name for load in self.loads for name, _ in load.terms]
        found: dict[str, ChannelInfo] = {}
        for path, role in self.files.items():
            with passing_over_bad_input():
                file = open_file(path, self.choices.reading)
                wind = [] if role.event else [self.wind_channel]
                found = {name: file.find(name) for name in (*names, *wind)}
                break
        units = {name: channel.unit for name, channel in found.items()}
        require_speed(self.wind_channel, units.get(self.wind_channel, ""), self.wind.unit)
        if self.wind.unit:
            units[self.wind_channel] = self.wind.unit
        return Counting(
            loads=[load.terms for load in self.loads],
            units=units,
            numbered={n: c.identity for n, c in found.items() if "#" in n or n.isdigit()},
            wind_channel=self.wind_channel,
            **self.options,
        )

    def _keep(self, place: Path | None, count: FileCount | str) -> None:
        if self.cache and place and not isinstance(count, str):
            self.cache.save(place, count)

    def _counts(
        self, counting: Counting, pool: Pool, control: Control
    ) -> Iterator[tuple[Path, FileCount | str]]:
        """Every file's count in order, from the cache where it is there."""
        start, end = self.event_window
        ways = {False: counting, True: counting.replace(wind_channel=None, start=start, end=end)}
        texts = {event: way.model_dump_json() for event, way in ways.items()}
        pending: deque[tuple[Path, Path | None, FileCount | Future[FileCount | str]]] = deque()
        files, total = iter(self.files.items()), len(self.files)
        try:
            for done in range(1, total + 1):
                for path, role in files:
                    place = self.cache.place(path, texts[bool(role.event)]) if self.cache else None
                    kept = self.cache.load(place) if self.cache and place else None
                    work = kept or pool.submit(count_file, path.absolute(), ways[bool(role.event)])
                    pending.append((path, place, work))
                    if len(pending) >= _AHEAD * pool.workers:
                        break
                control.check()
                path, place, work = pending.popleft()
                count = work if isinstance(work, FileCount) else pool.result(work, control)
                if count is not work:
                    self._keep(place, count)
                control.report(Progress(done / total, f"{done:,} of {total:,} files"))
                yield path, count
        finally:
            # After a cancel or a failure, files further on may be finished already.
            for _, place, work in pending:
                if (
                    isinstance(work, Future)
                    and work.done()
                    and not (work.cancelled() or work.exception())
                ):
                    self._keep(place, work.result())

    def _record(self, path: Path, count: FileCount) -> Record:
        damaging = [
            equivalent_range(ranges, cycles.count, slope, 1.0)
            for load, cycles in zip(self.loads, count.cycles, strict=True)
            for ranges in [load.corrected(cycles)]
            for slope in load.slopes
        ]
        rows = zip(count.statistics, count.cycles, strict=True)
        statistics = np.array([[*row, cycles.total, cycles.max_range] for row, cycles in rows])
        return Record(
            str(path),
            self.files[path],
            count.samples,
            count.duration,
            *count.wind,
            statistics,
            np.array(damaging),
        )

    def _caveats(self, path: Path, count: FileCount) -> list[Caveat]:
        """Files of different folders may share a name, so the place is the path as it was given."""
        caveats = [replace(c, place=str(path)) if c.place else c for c in count.caveats]
        if not self.files[path].event:
            for load, cycles, settled in zip(self.loads, count.cycles, count.settled, strict=True):
                found = start_up_caveats(load.name, cycles, settled, max(load.slopes))
                caveats += [caveat.at(str(path)) for caveat in found]
        return caveats

    def run(self, pool: Pool, control: Control) -> Outcome:
        counting, records, failures, caveats = self._counting(), [], [], list(self.caveats)
        checksums: dict[Path, str] = {}
        for path, count in self._counts(counting, pool, control):
            if isinstance(count, str):
                failures.append(count)
                continue
            try:
                records.append(self._record(path, count))
            except InputError as error:
                failures.append(f"{path}: {error}")
            caveats += self._caveats(path, count)
            checksums |= {path.with_name(name): digest for name, digest in count.checksums}
        cut = counting.start is not None or counting.end is not None
        if cut and self.usage.events_per_year and self.event_window == (None, None):
            text = "The event files are counted whole, without the start and the end."
            caveats.insert(0, Caveat.note(text, "event window"))
        if self.event_window != (None, None) and not self.usage.events_per_year:
            text = "There are no event files, so their start and end have no effect."
            caveats.append(Caveat.warning(text, "event window"))
        if self.cache:
            self.cache.prune()
            if self.cache.problem:
                control.warnings.append(self.cache.problem)
        units = [
            counting.units.get(terms[0][0], "") if terms == ((terms[0][0], 1.0),) else ""
            for terms in counting.loads
        ]
        wind = self.wind.replace(unit=counting.units.get(self.wind_channel, ""))
        campaign = Campaign(self.loads, units, wind, self.usage, records)
        return Outcome(campaign, failures, merged(caveats), checksums)

    def cycles(
        self, campaign: Campaign, load: int, control: Control
    ) -> Iterator[tuple[int, Cycles]]:
        """A second pass: the index of each record, and its cycles of one load."""
        indices = {record.name: index for index, record in enumerate(campaign.records)}
        with open_pool() as pool:
            for path, count in self._counts(self._counting(), pool, control):
                if (index := indices.get(str(path))) is None:
                    continue
                before = list(campaign.records[index].statistics(load)[:4])
                if isinstance(count, str) or count.statistics[load] != before:
                    raise InputError(f"{path} has changed since the campaign was counted")
                yield index, count.cycles[load]
