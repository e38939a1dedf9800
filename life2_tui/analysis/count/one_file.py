"""Counting the checks in one file. Each gives a slot: one flat array, which the cache can keep.

A slot starts with a record of the check's `record_type`. Any load duration follows, and then any
residues.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from life2_tui.analysis.plan.checks import Check, LoadCheck, PartCheck
from life2_tui.analysis.signals.signals import (
    Channels,
    Choices,
    Clock,
    Signals,
    fault_of,
    read_signals,
)
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.values import FloatArray
from life2_tui.engine.counting.across_files import packed
from life2_tui.engine.counting.rows import RowCount, RowCycles, count_rows
from life2_tui.engine.counting.series_checks import is_settled, settled_range, start_up_share
from life2_tui.engine.signals.load_duration import LevelSums, level_sums, require_few_levels
from life2_tui.files.channel import sample_seconds
from life2_tui.files.checksums import Fingerprint, file_stamp
from life2_tui.files.loads import file_parts
from life2_tui.jobs.pools import WorkersLost
from life2_tui.workspace.cache import counting_version

STATISTICS = ("minimum", "mean", "maximum", "standard_deviation", "cycles", "largest_range")
DAMAGES = ("damage", "extrapolated", "spent")  # the sums of `PartCheck.damage`
_BLOCK = 262_144  # samples of all the points that are counted together, for the processor's cache

Records = NDArray[Any]


@lru_cache(maxsize=128)
def record_type(check: Check, channels: int) -> np.dtype[Any]:
    """What is kept of a check in each file. `start_up` has its share of the damage, and a slope.

    A load has its STATISTICS, and for each slope the range of the one cycle that does all its
    damage. Its `extremes` have the time and all `channels`, at its minimum and at its maximum. A
    part has its DAMAGES and extremes by point, and the `reach` of what enters a transfer curve.
    """
    shapes: dict[str, tuple[int, ...]] = {"start_up": (2,)}
    if isinstance(check, LoadCheck):
        shapes |= dict.fromkeys((*STATISTICS, "levels"), ())
        shapes |= {"ranges": (len(check.slopes),), "extremes": (2, 1 + channels)}
        shapes["constant_loads"] = (2, len(check.slopes))
    else:
        shapes |= dict.fromkeys((*DAMAGES, "minimum", "maximum"), (len(check.factors),))
        shapes["reach"] = (2,)
    return np.dtype([(name, np.float64, shape) for name, shape in shapes.items()])


def _slot(record: Records, *more: FloatArray) -> FloatArray:
    numbers = record.reshape(1).view(np.float64)
    return np.concatenate([numbers, *more], axis=None) if more else numbers


class Order(NamedTuple):
    """All that decides the count of a file, and the `version` of the program that asks for it.

    With `as_cycles`, a slot has the means, ranges and counts of its check's one series instead.
    """

    checks: Sequence[Check]
    channels: Channels
    choices: Choices
    as_cycles: bool
    version: str


def _count_part(part: PartCheck, signals: Signals, order: Order) -> FloatArray:
    """Its start-up is that of the point with the most damage in this file."""
    record, choices = np.zeros((), record_type(part, len(signals.channels))), order.choices
    residues, reach, worst = list[FloatArray](), list[float](), -1.0
    step = max(_BLOCK // signals.samples, 1)
    for start in range(0, len(part.factors), step):
        points = slice(start, start + step)
        stresses = part.series(signals, points)
        count = count_rows(stresses, choices.threshold, choices.residue, choices.keep_residues)
        cycles, residues = count.cycles, residues + count.residues
        record["minimum"][points], record["maximum"][points] = count.minimum, count.maximum
        for name, per_cycle in zip(DAMAGES, part.damage(cycles.mean, cycles.range), strict=True):
            if per_cycle.size:
                record[name][points] = cycles.sums(per_cycle)
        if part.transfer:
            loads = part.before_transfer(signals, points)
            reach += [loads.min(), loads.max()]
            record["reach"] = min(reach), max(reach)
        row = int(record["damage"][points].argmax())
        if record["damage"][start + row] > worst:
            worst = record["damage"][start + row]
            record["start_up"] = _start_up(part, stresses[row], signals.duration, count, row)
    if not np.isfinite(_slot(record)).all():
        raise InputError(f"the stresses of {part.name} are too large to calculate with")
    return _slot(record, packed(residues))


def _start_up(
    part: PartCheck, stress: FloatArray, duration: float, count: RowCount, row: int
) -> tuple[float, float]:
    settled, largest = (
        float(settled_range(stress, duration)),
        count.maximum[row] - count.minimum[row],
    )
    slope = 0.0 if is_settled(settled, largest) else part.slope_at(float(stress.mean()), largest)
    return (start_up_share(count.cycles.of(row), settled, slope), slope) if slope > 0 else (0, 0)


def _damaging_ranges(loads: Sequence[LoadCheck], cycles: RowCycles) -> FloatArray:
    """By load and slope, the range of the one cycle that does the damage of all."""
    ranges = cycles.range.copy()
    for row, load in enumerate(loads):
        if load.ultimate is not None:
            chosen = cycles.spread(np.arange(len(loads)) == row)
            _, ranges[chosen] = load.factored(cycles.mean[chosen], ranges[chosen])
    # Each row is scaled by its largest range, so that no power overflows.
    largest = cycles.largest(ranges)
    logs, columns = np.log(ranges / cycles.spread(largest)), []
    for slopes in np.transpose([load.slopes for load in loads]):
        columns.append(largest * cycles.sums(np.exp(logs * cycles.spread(slopes))) ** (1 / slopes))
    return np.column_stack(columns)


def _load_duration(load: LoadCheck, step: float, values: FloatArray, signals: Signals) -> LevelSums:
    time, rate = signals.first.time, np.zeros(1)
    if time is None or time[0] == time[-1]:
        raise InputError(f"it has no times, which the load duration of {load.name} needs")
    require_few_levels(load.name, values.min(), values.max(), step)
    if load.speed:
        rate = np.abs(signals.channels[load.speed[0]].values) * load.speed[1]
    seconds = sample_seconds(time)
    return level_sums(values, seconds, seconds * rate, step, load.slopes)


def _count_loads(loads: Sequence[LoadCheck], signals: Signals, order: Order) -> list[FloatArray]:
    """All together, since one short series spends its time on calls. All have as many slopes."""
    series, choices = np.concatenate([load.series(signals) for load in loads]), order.choices
    records = np.zeros(len(loads), record_type(loads[0], len(signals.channels)))
    places = np.column_stack([series.argmin(axis=1), series.argmax(axis=1)])
    ends = series[np.arange(len(loads))[:, None], places]
    if not np.abs(ends).max() < 1e150:
        raise InputError("its loads are too large to calculate with")
    time = signals.first.time
    columns = [np.full(places.shape, np.nan) if time is None else time[places]]
    columns += [channel.values[places] for channel in signals.channels.values()]
    records["minimum"], records["maximum"] = ends.T
    records["extremes"] = np.dstack(columns)
    cycles, _, _, residues = count_rows(
        series, choices.threshold, choices.residue, choices.keep_residues
    )
    records["cycles"], records["largest_range"] = cycles.sums(1.0), cycles.largest(cycles.range)
    records["ranges"], records["mean"] = _damaging_ranges(loads, cycles), series.mean(axis=1)
    settled, rests = settled_range(series, signals.duration), []
    for row in np.flatnonzero(~is_settled(settled, records["largest_range"])).tolist():
        slope = max(loads[row].slopes)
        records["start_up"][row] = start_up_share(cycles.of(row), settled[row], slope), slope
    for row, load in enumerate(loads):
        rests.append([packed([residues[row]])] if residues else [])
        if load.duration_step:
            levels, constant_loads = _load_duration(load, load.duration_step, series[row], signals)
            records["levels"][row], records["constant_loads"][row] = levels.size, constant_loads
            rests[row].insert(0, levels)
    series -= records["mean"][:, None]
    records["standard_deviation"] = np.sqrt(np.einsum("ij,ij->i", series, series) / signals.samples)
    return [_slot(records[row : row + 1], *rest) for row, rest in enumerate(rests)]


def _slots(checks: Sequence[Check], signals: Signals, order: Order) -> dict[str, FloatArray]:
    """Under the digest of each check."""
    slots, choices = {}, order.choices
    if order.as_cycles:
        series = np.vstack([check.series(signals) for check in checks])
        counted = count_rows(series, choices.threshold, choices.residue).cycles
        for row, check in enumerate(checks):
            cycles = counted.of(row)
            slots[check.digest] = np.array([cycles.mean, cycles.range, cycles.count])
        return slots
    by_slopes: dict[int, list[LoadCheck]] = {}
    for load in checks:
        if isinstance(load, LoadCheck):
            by_slopes.setdefault(len(load.slopes), []).append(load)
    for loads in by_slopes.values():
        digests = [load.digest for load in loads]
        slots |= zip(digests, _count_loads(loads, signals, order), strict=True)
    for part in checks:
        if isinstance(part, PartCheck):
            slots[part.digest] = _count_part(part, signals, order)
    return slots


class FileFacts(NamedTuple):
    """What a file tells of itself, whatever it stands for and whatever is checked.

    `wind` is as `Signals.wind_statistics`. `no_wind` and `no_times` say why these are missing.
    Besides `caveats`, those `of_wind` hold if the wind is used, and those `if_steady` unless the
    file is an event. `fingerprints` has that of each file of the run, under its name.
    """

    samples: int
    duration: float
    clock: Clock
    wind: tuple[float, float, float]
    no_wind: str
    no_times: str
    fingerprints: dict[str, Fingerprint]
    caveats: Caveats
    of_wind: Caveats
    if_steady: Caveats

    @classmethod
    def from_json(cls, values: list[Any]) -> Self:
        fields = dict(zip(cls._fields, values, strict=True))
        for name in ("caveats", "of_wind", "if_steady"):
            fields[name] = tuple(Caveat(*caveat) for caveat in fields[name])
        fields["clock"] = Clock(*fields["clock"])
        fields["fingerprints"] = {n: Fingerprint(*f) for n, f in fields["fingerprints"].items()}
        return cls(**fields)


class FileRequest(NamedTuple):
    """A file, and the digests of the checks that are `known` if it has so many `samples`."""

    path: Path
    known: frozenset[str]
    samples: int


FileCount = tuple[FileFacts, dict[str, FloatArray]]


def _fingerprints(parts: Sequence[Path]) -> dict[str, Fingerprint]:
    return {part.name: Fingerprint.of(part) for part in parts}


def _count(request: FileRequest, order: Order, hasher: ThreadPoolExecutor) -> FileCount:
    parts = [part for part in file_parts(request.path) if part.is_file()]
    stamps, hashing = [*map(file_stamp, parts)], hasher.submit(_fingerprints, parts)
    signals = read_signals(request.path, order.channels, order.choices)
    if signals.samples < 2:
        raise InputError("it has fewer than 2 samples")
    known = request.known if signals.samples == request.samples else frozenset()
    missing = [check for check in order.checks if check.digest not in known]
    slots = _slots(missing, signals, order) if missing else {}
    fingerprints = hashing.result()
    if stamps != [*map(file_stamp, parts)]:  # it was written meanwhile, so nothing may match it
        fingerprints = dict.fromkeys(fingerprints, Fingerprint("", ""))
    caveats, if_steady = signals.caveats(order.channels.loading)
    facts = FileFacts(
        samples=signals.samples,
        duration=signals.duration,
        clock=signals.clock,
        wind=signals.wind_statistics,
        no_wind=signals.no_wind,
        no_times=signals.no_times,
        fingerprints=fingerprints,
        caveats=caveats,
        of_wind=merged(*(component.caveats for component in signals.wind)),
        if_steady=if_steady,
    )
    return facts, slots


def count_files(requests: Sequence[FileRequest], order: Order) -> list[FileCount | str]:
    """For each file its count, or a message that names its fault. Any executor can run this."""
    if order.version != counting_version():
        raise WorkersLost(
            f"a worker has life2-tui {counting_version()}; install {order.version} for every worker"
        )
    counts: list[FileCount | str] = []
    # Hashing leaves the interpreter's lock free, so beside the count it takes little time.
    with ThreadPoolExecutor(1) as hasher:
        for request in requests:
            try:
                counts.append(_count(request, order, hasher))
            except Exception as error:
                counts.append(fault_of(request.path, error))
    return counts
