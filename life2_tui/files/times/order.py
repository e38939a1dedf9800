"""Rows whose times do not simply rise: newest first, restarts, clock changes and coarse stamps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.files.cells import Flags, Indices
from life2_tui.files.channel import usual_step
from life2_tui.files.findings import Findings
from life2_tui.files.options import quoted
from life2_tui.files.times.columns import TIMES_UNUSED
from life2_tui.files.times.reading import REORDERED, Times, after

Labels = tuple[str, list[str], Indices]  # a column's name, its texts, and which each row has

_REPEATED = 1e-3  # of a channel's range: a restart gives the same values but for rounding
_MOST_MISSING = 0.2
_AUTUMN_MONTHS = (3, 4, 9, 10, 11)  # of both hemispheres
_BY_RATE = "--sample-rate gives the times instead"


@dataclass
class _Record:
    """`rows` are those of the file that are kept, in their new order."""

    time: FloatArray
    rows: Indices
    times: Times
    findings: Findings

    def keep(self, rows: Indices | Flags | slice) -> None:
        self.time, self.rows = self.time[rows], self.rows[rows]

    @property
    def backward(self) -> Indices:
        """The rows that are earlier than the one before."""
        return np.flatnonzero(self.time[1:] < self.time[:-1]) + 1

    @property
    def step(self) -> float:
        steps = np.diff(self.time)
        return float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0


def _fill_missing(record: _Record, columns: Sequence[FloatArray]) -> bool:
    """A row with values but no time takes one between its neighbours'. False if too many do."""
    known = np.isfinite(record.time)
    lacking = ~known & np.logical_or.reduce([np.isfinite(column) for column in columns])
    if known.sum() < 2 or lacking.sum() > max(_MOST_MISSING * known.size, 1):
        text = (
            f"{known.size - known.sum():,} of {known.size:,} rows have no time that is understood, "
            f"so the times are not used. --time-format or --sample-rate can settle that"
        )
        record.findings.doubt("sample_rate", text, topic=TIMES_UNUSED)
        return False
    rows, places = np.arange(known.size), np.flatnonzero(known)
    beyond = (rows - rows.clip(places[0], places[-1])) * usual_step(record.time)
    record.time = np.interp(rows, places, record.time[known]) + beyond
    if lacking.any():
        text = (
            f"{lacking.sum():,} row(s) have no time that is understood, the first of them sample "
            f"{lacking.argmax() + 1}. They were placed between their neighbours"
        )
        record.findings.warn(text, REORDERED)
    return True


def _holds_several_records(record: _Record, labels: Sequence[Labels]) -> bool:
    """Whether a column of names parts the rows into records that overlap in time."""
    for name, texts, codes in labels:
        order = np.argsort(codes[record.rows], kind="stable")
        within = np.diff(codes[record.rows][order]) == 0
        steps, whole = np.diff(record.time[order])[within], np.diff(record.time)
        trouble = min(np.count_nonzero(steps <= 0), np.count_nonzero(steps >= 0))
        before = min(np.count_nonzero(whole <= 0), np.count_nonzero(whole >= 0))
        if 1 < len(texts) <= record.time.size / 2 and trouble <= before - (len(texts) - 1):
            if trouble > max(before / 2, len(texts) * 12):
                continue
            text = (
                f'the rows are those of {len(texts)} values of "{name}", whose times overlap and '
                f"are not used. Choose one, as with --where {quoted(f'{name}={texts[0]}')}"
            )
            choices = [(f"{name}={text}", "") for text in texts]
            record.findings.doubt("where", text, choices, TIMES_UNUSED)
            return True
    return False


def _newest_first(record: _Record) -> None:
    steps = np.diff(record.time)
    if np.count_nonzero(steps < 0) > 4 * np.count_nonzero(steps > 0):
        record.keep(slice(None, None, -1))
        record.findings.note("the newest row comes first, so the rows were reversed", REORDERED)


def _clock_changes(record: _Record) -> None:
    """At the end of summer time an hour of the night comes twice."""
    if not record.times.local or record.times.origin is None:
        return
    step, shift = record.step, np.zeros(record.time.size)
    steps = np.diff(record.time)
    for row in np.flatnonzero(np.abs(steps + 3600 - step) < 0.5 * min(step, 3600))[:1000] + 1:
        moment = after(record.times.origin, record.time[row])
        at_night = moment and moment.month in _AUTUMN_MONTHS and moment.hour <= 3
        if at_night and step <= 3600 and (steps[row - 1] < 0 or np.mean(steps == 0) < 0.2):
            shift[row:] += 3600
            text = f"the clock was put back an hour at {moment:%Y-%m-%d %H:%M}; the time runs on"
            record.findings.note(text, REORDERED)
    record.time = record.time + shift


def _set_aside_repeats(record: _Record, columns: Sequence[FloatArray]) -> None:
    """A run that goes on from a checkpoint writes some rows again. Other data must be kept."""
    time = record.time
    new = np.append(True, time[1:] > np.maximum.accumulate(time)[:-1])
    earlier = np.flatnonzero(new)[np.searchsorted(time[new], time[~new])]
    if new.all() or not np.allclose(time[~new], time[earlier], rtol=1e-15, atol=1e-6 * record.step):
        return
    for whole_column in columns:
        column = whole_column[record.rows]
        finite = column[np.isfinite(column)]
        slack = _REPEATED * np.ptp(finite) if finite.size and record.backward.size else 0.0
        if not np.allclose(column[~new], column[earlier], rtol=0, atol=slack, equal_nan=True):
            return
    if record.backward.size:
        text = (
            f"the time goes back at a restart. The {earlier.size:,} rows that repeat earlier ones "
            "were set aside"
        )
        record.keep(new)
        record.findings.note(text, REORDERED)


def _sort(record: _Record) -> None:
    """Only rows that fill each other's gaps are sure to be of one record."""
    order = np.argsort(record.time, kind="stable")
    steps = np.diff(record.time[order])
    is_clock = record.times.from_first and record.times.origin is None  # it may have gone round
    if not is_clock and steps.min() > 0 and steps.max() < 1.5 * steps.min():
        record.keep(order)
        text = "the rows were sorted by their times; --sample-rate keeps them as they stand"
        record.findings.doubt("sample_rate", text, topic=REORDERED)


def _join(record: _Record) -> None:
    """Every row still stands for one step, so the pieces are laid end to end."""
    backward, step = record.backward, record.step
    if not step or backward.size > record.time.size / 5:
        return
    shifts = np.zeros(record.time.size)
    shifts[backward] = record.time[backward - 1] - record.time[backward] + step
    text = (
        f"the time goes back {backward.size:,} time(s), first at sample {backward[0] + 1}, and the "
        "values there are new. All rows were kept, and the time runs on"
    )
    record.time = record.time + np.cumsum(shifts)
    record.findings.warn(text, REORDERED)


def _spread(record: _Record) -> None:
    """Stamps that are coarser than the samples: those of one stamp share its interval."""
    starts = np.flatnonzero(np.append(True, np.diff(record.time) > 0))
    sizes, shared = np.diff(starts, append=record.time.size), record.time.size - starts.size
    if shared < 0.1 * record.time.size or shared == 1:
        text = f"{shared:,} row(s) have the time of the row before, and were kept"
        record.findings.note(text, "equal times")
        return
    tick = record.step
    usual = float(sizes[1:-1].mean() if sizes.size > 2 else sizes.max())
    steps = tick / sizes
    offsets = np.zeros(sizes.size)
    steps[[0, -1]] = tick / np.maximum(usual, sizes[[0, -1]])
    offsets[0] = tick - sizes[0] * steps[0]  # the record began within its first stamp
    places = np.arange(record.time.size) - np.repeat(starts, sizes)
    record.time = record.time + np.repeat(offsets, sizes) + places * np.repeat(steps, sizes)
    text = (
        f"about {usual:.3g} rows share each time, and were spread evenly, at {usual / tick:.4g} "
        f"samples a second. {_BY_RATE}"
    )
    record.findings.doubt("sample_rate", text, [(f"{usual / tick:.6g}", "")], "equal times")


def _mended(
    record: _Record,
    columns: Sequence[FloatArray],
    labels: Callable[[], Sequence[Labels]],
    mend_order: bool,
) -> bool:
    """Whether the times can be used."""
    if not np.isfinite(record.time).all() and not _fill_missing(record, columns):
        return False
    steps = np.diff(record.time)
    one_way = (steps > 0).all() or (steps < 0).all()
    if not one_way and _holds_several_records(record, labels()):
        return False
    if not mend_order and record.times.origin is not None:
        return True
    _newest_first(record)
    if not one_way:
        _clock_changes(record)
    if record.backward.size:
        _set_aside_repeats(record, columns)
    for mend in (_sort, _join):
        if record.backward.size:
            mend(record)
    if record.backward.size or not record.step:
        text = f"the times do not rise throughout and are not used. {_BY_RATE}"
        record.findings.doubt("sample_rate", text, topic=TIMES_UNUSED)
        return False
    if (np.diff(record.time) == 0).any():
        _spread(record)
    return True


def in_order(
    times: Times,
    columns: list[FloatArray],
    labels: Callable[[], Sequence[Labels]],
    findings: Findings,
    mend_order: bool = True,
) -> tuple[Times, list[FloatArray]]:
    """`times` that rise, or none, and the `columns` in their order.

    `labels` gives the file's columns of names, which may tell several records apart. All that is
    done is told in `findings`. Without `mend_order`, rows that have dates keep them and their
    order, for a caller to whom each date matters.
    """
    time = times.seconds
    if time is None or not time.size:
        return times, columns
    if not ((time[1:] > time[:-1]).all() and np.isfinite(time[[0, -1]]).all()):
        record = _Record(time, np.arange(time.size), times, findings)
        with np.errstate(all="ignore"):
            usable = _mended(record, columns, labels, mend_order)
        if not usable or not np.isfinite(record.time).all():
            return Times(), columns
        time, columns = record.time, [column[record.rows] for column in columns]
    if times.from_first and time[0]:
        return times._replace(seconds=time - time[0], origin=after(times.origin, time[0])), columns
    return times._replace(seconds=time), columns
