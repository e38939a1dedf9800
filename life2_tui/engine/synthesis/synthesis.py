"""From a spectrum to a cycle-count matrix (SAND93-1900, "Interim cycle counts").

Workers make and sweep runs of groups. The calling thread takes their leftovers in order through
one rainflow stack, so the result is that of counting the whole joined series at once.
"""

import math
import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from threading import Event
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from life2_tui.base.errors import Cancelled, InputError
from life2_tui.base.values import FloatArray, IntArray, Measure
from life2_tui.engine.counting.cycles import Cycles, FineRanges
from life2_tui.engine.counting.four_point import Pairs, Residue, reversals_of_pieces, sweep_apart
from life2_tui.engine.counting.matrix import CycleMatrix, suggested_step
from life2_tui.engine.counting.rainflow import Collector, rainflow
from life2_tui.engine.signals.spectrum import Spectrum
from life2_tui.engine.synthesis.plan import Synthesis, SynthesisPlan, SynthesisState
from life2_tui.engine.synthesis.records import GROUP, BendingAxis, RecordMaker, Signal
from life2_tui.engine.synthesis.stability import MAX_BATCHES, Batches

MAX_WORKERS = 256
_TASK_SAMPLES = 1_320_000
_CACHED_SAMPLES = 180_000
_REPORT_SECONDS = 0.1


class _Binned(NamedTuple):
    """Cycles that closed within a run of groups. `damages` has one entry for each group."""

    matrix: CycleMatrix
    ranges: FineRanges
    damages: FloatArray


class _Swept(NamedTuple):
    """A run of groups after its sweep. Tags number the groups from the first of the run."""

    records: int
    closed: _Binned
    rest: FloatArray
    rest_tags: IntArray


def _binned(pairs: list[Pairs], groups: int, plan: SynthesisPlan, batches: Batches) -> _Binned:
    collector = Collector(sum(part.first.size for part in pairs), plan.threshold, tagged=True)
    collector.add(pairs)
    cycles = collector.cycles()
    assert cycles.end is not None
    damages = np.bincount(cycles.end, batches.damage(cycles.range), groups).astype(np.float64)
    return _Binned(plan.binned(cycles), FineRanges.of(cycles), damages)


def _sweep(
    maker: RecordMaker, plan: SynthesisPlan, batches: Batches, start: int, end: int
) -> _Swept:
    lines, turns = maker.lines(start // GROUP, end - start), []
    # One small buffer serves all groups, so the samples never leave the processor's cache.
    rows = GROUP * max(_CACHED_SAMPLES // (GROUP * plan.signal.samples), 1)
    buffer = np.empty((min(rows, len(lines)), plan.signal.samples))
    for first in range(0, len(lines), rows):
        series = maker.transform(lines[first : first + rows], buffer[: len(lines) - first])
        turns += reversals_of_pieces(series.reshape(-1), GROUP * plan.signal.samples)
    pairs, rest, tags = sweep_apart(turns)
    return _Swept(end - start, _binned(pairs, len(turns), plan, batches), rest, tags)


def _runs(plan: SynthesisPlan, start: int) -> Iterator[tuple[int, int]]:
    """Runs of records for the workers. Each is whole rounds, or lies within one."""
    size = GROUP * max(_TASK_SAMPLES // (GROUP * plan.signal.samples), 1)
    while start < plan.records:
        if size >= plan.round:
            rounds = size // plan.round
            if plan.tolerance is not None:
                # Runs of a power of two that grow with the batches end wherever a batch does.
                most = min(rounds, start // plan.round // MAX_BATCHES or 1)
                rounds = 1 << (most.bit_length() - 1)
            end = start + rounds * plan.round
        else:
            end = min(start + size, (start // plan.round + 1) * plan.round)
        yield start, min(end, plan.records)
        start = end


def _advanced(plan: SynthesisPlan, state: SynthesisState, swept: _Swept) -> SynthesisState:
    """The state after the next run, whose leftover reversals go on from the residue."""
    residue, residues = Residue(state.residue), [list(state.residue)]
    pairs, closers = residue.push(swept.rest, swept.rest_tags, residues)
    early, groups = swept.closed, swept.closed.damages.size
    late_pairs = Pairs(pairs.first, pairs.second, closers, closers)
    late = _binned([late_pairs], groups, plan, state.batches)
    damages = early.damages + late.damages + np.diff(state.batches.residue_damage(residues))
    ends = state.records + np.minimum(GROUP * np.arange(1, groups + 1), swept.records)
    return state.replace(
        records=state.records + swept.records,
        closed=state.closed + early.matrix + late.matrix,
        ranges=state.ranges + early.ranges + late.ranges,
        residue=residue.points,
        batches=state.batches.including(damages.tolist(), (ends % plan.round == 0).tolist()),
    )


def _first_state(plan: SynthesisPlan) -> SynthesisState:
    signal, revolution = plan.signal, plan.signal.revolution
    usual_range = 8 * math.sqrt(signal.variances.sum()) * signal.rms_factors[-1]
    scale = float(usual_range + (np.ptp(revolution) if revolution.size else 0)) or 1.0
    return SynthesisState(
        fingerprint=plan.fingerprint,
        closed=plan.binned(rainflow(())),
        batches=Batches(slope=plan.slope, scale=scale),
    )


def run_synthesis(
    plan: SynthesisPlan,
    workers: int | None = None,
    progress: Callable[[Synthesis], None] | None = None,
    cancel: Event | None = None,
    stop: Event | None = None,
    resume: SynthesisState | None = None,
) -> Synthesis:
    """Carry out a plan on `workers` threads, by default one for each core.

    `progress` gets the interim result about ten times a second and at the end; the run waits for
    it. Any such result's `state` can be given as `resume`. `cancel` raises `Cancelled` after a
    last call of `progress`. `stop` ends the run with a result once a round is complete.
    """
    workers = (os.cpu_count() or 1) if workers is None else workers
    if workers < 1:
        raise InputError(f"workers must be 1 or more, not {workers}")
    if resume is not None and resume.fingerprint != plan.fingerprint:
        raise InputError("the state to resume from belongs to a synthesis with other inputs")
    maker, state = RecordMaker(plan.signal), resume or _first_state(plan)
    runs = _runs(plan, state.records)
    report = progress or (lambda interim: None)

    def finished() -> bool:
        if not state.records or state.records % plan.round:
            return False
        settled = plan.tolerance is not None and state.batches.settled(plan.tolerance)
        return settled or (stop is not None and stop.is_set())

    workers = min(workers, MAX_WORKERS)
    pool = ThreadPoolExecutor(workers, "synthesis")
    pending = deque[Future[_Swept]]()
    due = time.monotonic() + _REPORT_SECONDS
    try:
        while state.records < plan.records and not finished():
            if cancel is not None and cancel.is_set():
                report(Synthesis(plan, state))
                raise Cancelled
            for run in islice(runs, 2 * workers - len(pending)):
                pending.append(pool.submit(_sweep, maker, plan, state.batches, *run))
            state = _advanced(plan, state, pending.popleft().result())
            if time.monotonic() >= due:
                report(Synthesis(plan, state))
                due = time.monotonic() + _REPORT_SECONDS
    finally:
        pool.shutdown(cancel_futures=True)
    result = Synthesis(plan, state)
    report(result)
    return result


def first_cycles(signal: Signal, records: int, threshold: float) -> Cycles:
    """The cycles of the first ten records, from which a resolution is chosen."""
    return rainflow(signal.series(min(records, GROUP)), threshold)


def synthesize(
    spectrum: Spectrum,
    records: int,
    seed: int = 0,
    *,
    azimuth: ArrayLike = (),
    mean: float | None = None,
    geometric_factor: float = 1.0,
    second: BendingAxis | Spectrum | None = None,
    angle: float = 0.0,
    rms_variation: float = 0.0,
    rms_steps: int | None = None,
    oversampling: int = 1,
    threshold: float = 0.0,
    mean_step: float | None = None,
    alternating_step: float | None = None,
    measure: Measure = "range",
    slope: float = 10.0,
    tolerance: float | None = None,
    workers: int | None = None,
    progress: Callable[[Synthesis], None] | None = None,
    cancel: Event | None = None,
    stop: Event | None = None,
    resume: SynthesisState | None = None,
) -> Synthesis:
    """Make a long stress series from a spectrum, and rainflow count it.

    The same seed gives the same result, on any number of threads. The menus take the seed, the
    oversampling and the slope from their settings.

    Parameters
    ----------
    spectrum : a `Spectrum`.
    records : how many to make, each of 1 / frequency_step seconds. It is a multiple of `rms_steps`.
    seed : of the random phases.
    azimuth, geometric_factor : as in `BendingAxis`.
    mean : a mean stress in the place of the spectrum's own.
    second, angle : a second `BendingAxis` or `Spectrum`, and the degrees from the first axis toward
        it.
    rms_variation : the share by which the amplitudes vary either way from record to record. The
        guide takes 0.5.
    rms_steps : the number of steps of that variation; 10 by default.
    oversampling : multiplies the samples of a record. There is a warning if more are needed.
    threshold : cycles with a smaller range are dropped. It is in the unit of the spectrum.
    mean_step, alternating_step : the widths of the matrix's bins. By default they are chosen from
        the first ten records.
    measure : whether the matrix holds the "range" or the "amplitude".
    slope : the S-n exponent at which the stability of the damage is judged.
    tolerance : stop once the damage is known within this share, such as 0.05. `records` is then
        only a limit.
    workers : the number of threads; by default one for each core.
    progress : a function that is given the result so far, about ten times a second.
    cancel, stop : each a `threading.Event`. The first raises `Cancelled`, and the second ends the
        run with a result.
    resume : the `state` of an earlier result with the same inputs, to go on from.

    Returns
    -------
    A `Synthesis`.

    References
    ----------
    Sutherland and Linker, SAND93-1900.

    Examples
    --------
    The guide's example has an equivalent range of 4.185 ± 0.02 MPa at slope 4.

    >>> flap = files.read_spectrum(files.example_file("npsflp.ffq"), frequency_step=0.017578)
    >>> result = engine.synthesize(flap, 4690, seed=1, rms_variation=0.5, threshold=0.1)
    >>> round(result.equivalent_range(slope=4, count=result.duration), 1)
    4.2
    """
    spectrum = spectrum if mean is None else spectrum.with_mean(mean)
    if rms_steps is None:
        rms_steps = 10 if rms_variation else 1
    signal = Signal(
        first=BendingAxis(spectrum=spectrum, azimuth=azimuth, geometric_factor=geometric_factor),
        second=BendingAxis(spectrum=second) if isinstance(second, Spectrum) else second,
        angle=angle,
        rms_variation=rms_variation,
        rms_steps=rms_steps,
        oversampling=oversampling,
        seed=seed,
    )
    if mean_step is None or alternating_step is None:
        step = suggested_step(first_cycles(signal, GROUP, 0.0).max_range)
        mean_step = step if mean_step is None else mean_step
        alternating_step = step if alternating_step is None else alternating_step
    plan = SynthesisPlan(
        signal=signal,
        records=records,
        threshold=threshold,
        mean_step=mean_step,
        alternating_step=alternating_step,
        measure=measure,
        slope=slope,
        tolerance=tolerance,
    )
    return run_synthesis(plan, workers, progress, cancel, stop, resume)
