"""A synthesis as a job: progress for a watcher, and a checkpoint about once a second."""

import time

from life2_tui.base.errors import Cancelled, explain
from life2_tui.engine.synthesis.plan import Synthesis, SynthesisPlan
from life2_tui.engine.synthesis.synthesis import run_synthesis
from life2_tui.jobs.checkpoints import Checkpoint, Checkpoints, Origin
from life2_tui.jobs.task import Control, Progress
from life2_tui.workspace.store import Unreadable

CHECKPOINT_SECONDS = 1.0


def _progress(interim: Synthesis) -> Progress:
    plan, moments = interim.plan, interim.state.batches.moments
    fraction = interim.records / plan.records
    detail = f"{interim.records:,} of {plan.records:,} records"
    if plan.tolerance is not None:
        # The uncertainty falls as one over the root of the length.
        known = moments.uncertainty()
        fraction = max(fraction, min((plan.tolerance / known) ** 2, 0.99) if known else 0.99)
        detail = f"{interim.records:,} records, damage within {min(known, 9.99):.1%}"
    return Progress(fraction, detail, interim)


class SynthesisJob:
    """Goes on from a checkpoint of the same plan, if there is one.

    A long run's last checkpoint stays until its flow has stored the result and removes it.
    """

    def __init__(
        self,
        plan: SynthesisPlan,
        checkpoints: Checkpoints,
        title: str,
        origin: Origin,
        workers: int,
    ) -> None:
        self._plan, self._checkpoints, self._workers = plan, checkpoints, workers
        self._title, self._origin = title, origin
        self._saving, self._saved = True, False

    def __call__(self, control: Control) -> Synthesis:
        try:
            earlier = self._checkpoints.load(self._plan.fingerprint)
        except Unreadable as error:
            earlier, self._saving = None, False
            control.warnings.append(f"The synthesis ran anew, without checkpoints. {error}.")
        due, latest = time.monotonic() + CHECKPOINT_SECONDS, None

        def report(interim: Synthesis) -> None:
            nonlocal due, latest
            latest = interim
            if time.monotonic() >= due or control.paused:
                self._save(interim, control)
                due = time.monotonic() + CHECKPOINT_SECONDS
            control.report(_progress(interim))

        resume, workers = earlier.state if earlier else None, self._workers or None
        cancel, stop = control.cancel, control.stop
        try:
            result = run_synthesis(self._plan, workers, report, cancel, stop, resume)
        except Cancelled:
            if latest is not None and latest.records:
                self._save(latest, control)
            raise
        if self._saved:
            self._save(result, control)
        return result

    def _save(self, interim: Synthesis, control: Control) -> None:
        if not self._saving:
            return
        checkpoint = Checkpoint(
            title=self._title, records=self._plan.records, origin=self._origin, state=interim.state
        )
        try:
            self._checkpoints.save(checkpoint)
            self._saved = True
        except OSError as error:
            message = f"A checkpoint could not be saved; the synthesis went on. {explain(error)}."
            if message not in control.warnings:
                control.warnings.append(message)
