"""Numbers that are right for only one of the units that the load files have."""

from collections.abc import Iterable, Iterator

from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.engine.campaign import Load
from life2_tui.jobs.campaign import CampaignJob, Outcome
from life2_tui.jobs.file_counts import CONVERTED


def first_file_caveats(
    job: CampaignJob, outcome: Outcome, subject: str, channels: Iterable[str]
) -> Caveats:
    """A warning if the order of the files decides the unit in which `subject` takes `channels`."""
    counting = job.counting
    bare = [name for name in channels if name not in counting.declared]
    if not bare or not any(caveat.topic == CONVERTED for caveat in outcome.caveats):
        return ()
    listed = ", ".join(f"{name} in {counting.units[name] or 'no unit'}" for name in bare)
    text = (
        f"The files differ in their units. {subject} {listed}, as the first file has it. Confirm "
        "that under [units]."
    )
    return (Caveat.warning(text, "mixed units"),)


def _bare_numbers(job: CampaignJob, load: Load) -> list[str]:
    given = {
        "factors": len(load.terms) > 1 or load.terms[0][1] != 1,
        "ultimate load": load.ultimate,
        "duration step": load.duration_step,
        "threshold": any(choices.threshold for choices in job.choices.values()),
    }
    return [name for name, value in given.items() if value]


def load_unit_caveats(job: CampaignJob, outcome: Outcome) -> Iterator[Caveat]:
    """`first_file_caveats` for each load that has numbers in the unit of its channels."""
    for load in job.counting.loads:
        if numbers := _bare_numbers(job, load):
            subject, channels = f"For its {' and '.join(numbers)} it takes", dict(load.terms)
            for caveat in first_file_caveats(job, outcome, subject, channels):
                yield caveat.at(load.name)
