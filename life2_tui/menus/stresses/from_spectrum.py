"""Counting from a frequency spectrum, as in the example session of SAND93-1900."""

import math
from functools import partial

from life2_tui.base.errors import InputError
from life2_tui.charts.syntheses import interim_chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue import resuming
from life2_tui.dialogue.arithmetic import typed_number
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.life.stresses import MatrixEntry
from life2_tui.engine.synthesis.plan import MAX_RECORDS, Synthesis, SynthesisPlan, check_records
from life2_tui.engine.synthesis.synthesis import first_cycles
from life2_tui.jobs.checkpoints import Checkpoints
from life2_tui.jobs.synthesis import SynthesisJob
from life2_tui.menus.common.states import Place
from life2_tui.menus.common.usual_questions import ask_seed, remember_seed
from life2_tui.menus.stresses.destination import Target, ask_resolution, ask_threshold
from life2_tui.menus.stresses.signal_questions import ask_signal
from life2_tui.reports.five_modules.counts import synthesis_report
from life2_tui.workspace.settings import next_seed

LAST_SYNTHESIS = "synthesis"  # in the context's memory, with its unit


def ask_records(
    talk: Talk, steps: int, open_ended: bool = False, default: int = 0
) -> tuple[int, float | None]:
    """A number of records, or if `open_ended` their limit and the tolerance that ends the run."""

    def parse(text: str) -> tuple[int, float | None]:
        if text.endswith("%"):
            if not open_ended:
                raise InputError("here it must be a number of records")
            share = q.Bounds(least=0.01, below=100).check(typed_number(text[:-1]), "%") / 100
            return MAX_RECORDS - MAX_RECORDS % steps, share
        records = q.parse_integer(text, 1, MAX_RECORDS)
        check_records(records, steps)
        return records, None

    prompt = "How many times do you want the input file processed?"
    if steps > 1:
        prompt += (
            " This number must be a multiple of the number of steps per interval, which is "
            f"{steps}."
        )
    help = "Each time gives one record with new random phases. The guide needed over 4,000."
    hint = "records"
    if open_ended:
        slope = talk.workspace.settings.stability_slope
        hint += ", or 5% to run until the damage is known within 5%"
        help += (
            f" With a percentage the run ends once the damage at slope {slope:g} is known that "
            "well, with 95% confidence. Settings has the slope."
        )
    preset = str(steps * math.ceil(default / steps)) if default else None
    return talk.ask(q.Question("records", prompt, parse, help, preset, hint))


def _run(talk: Talk, target: Target, plan: SynthesisPlan) -> Synthesis:
    checkpoints, workers = Checkpoints(talk.workspace), talk.workspace.settings.workers
    title = target.title or "untitled"
    job = SynthesisJob(plan, checkpoints, title, resuming.origin(talk), workers)
    preview = partial(interim_chart, unit=target.stresses.unit)
    result = talk.run("Synthesis", plan.fingerprint, job, steerable=True, preview=preview)
    if result.records < plan.records:
        # It ended early. A replay must make the same records, whatever made it stop.
        talk.amend("records", str(result.records))
        talk.remember(plan.replace(records=result.records, tolerance=None).fingerprint, result)
    target.afterwards.append(lambda: checkpoints.remove(result.state.fingerprint))
    return result


def count_spectrum(talk: Talk, target: Target, place: Place, density: bool = False) -> MatrixEntry:
    unit = target.stresses.unit
    signal = ask_signal(talk, unit, density)
    records, tolerance = ask_records(talk, signal.rms_steps, open_ended=place.timed)
    threshold = ask_threshold(talk, unit, lambda: signal.series(1))
    seed = ask_seed(talk, target.seed)
    signal, target.seed = signal.replace(seed=seed), next_seed(seed)
    key = hash(signal), records, threshold
    sample = talk.run(
        "Synthesizing ten records", key, lambda _: first_cycles(signal, records, threshold)
    )
    mean_step, alternating_step = ask_resolution(talk, target, place, sample)
    plan = SynthesisPlan(
        signal=signal,
        records=records,
        threshold=threshold,
        mean_step=mean_step,
        alternating_step=alternating_step,
        measure=target.measure,
        slope=talk.workspace.settings.stability_slope,
        tolerance=tolerance,
    )
    result = _run(talk, target, plan)
    talk.present(synthesis_report(result, unit))
    target.afterwards.append(lambda: remember_seed(talk, seed))
    target.afterwards.append(lambda: talk.context.memory.update({LAST_SYNTHESIS: (result, unit)}))
    matrix = result.matrix
    if not place.timed and result.records < records:
        # The events were given for all the records, of which only a part was made.
        place.fields["events"] *= result.records / records
        talk.amend("event.count", str(q.as_answer(place.fields["events"])))
    return place.entry(matrix, result.duration, result.records)
