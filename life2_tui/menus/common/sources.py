"""The record of what a flow has made a data set from."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from life2_tui.analysis.results.tally import Tally
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.grids import to_cells
from life2_tui.dialogue.operator import Answer
from life2_tui.dialogue.talk import Talk
from life2_tui.files.options import OPTION_NAMES, flag
from life2_tui.reports.analysis.campaigns import counting_choices
from life2_tui.reports.changes import source_caveats
from life2_tui.workspace.kinds import DataSet, Kind
from life2_tui.workspace.sources import FileRecord, Source

# The answers that are worth keeping with the data, by the id of their question.
_CHOICES = {
    "series.file": "Series",
    "spectrum.file": "Spectrum",
    "spectrum.azimuth": "Azimuth average",
    "second.file": "Second spectrum",
    "second.azimuth": "Second azimuth average",
    "coupons.file": "Coupon tests",
    "series.channel": "Channel",
    "series.terms": "Channels and factors",
    "series.skip_gaps": "Gaps skipped",
    "series.start": "Start time",
    "series.end": "End time",
    "series.factor": "Factor to stress",
    "series.offset": "Offset",
    "count.threshold": "Threshold",
    "campaign.wind": "Wind channel",
    "wind.method": "Method",
    "sequence.zero": "Level of zero load",
    "sequence.peak": "Peak",
    "sequence.months": "Months",
    "spectrum.step": "Frequency increment",
    "spectrum.mean": "Mean",
    "spectrum.factor": "Geometric factor",
    "second.angle": "Angle",
    "second.mean": "Second mean",
    "second.factor": "Second geometric factor",
    "rms.variation": "RMS variation",
    "rms.steps": "RMS steps",
    "records": "Records",
    "seed": "Seed",
    "narrow.rms": "RMS stress by wind",
    "narrow.mean": "Mean stress",
    "narrow.frequency": "Cycle rate",
    "coupons.stress": "Column of stress",
    "coupons.cycles": "Column of cycles",
    "coupons.measure": "That stress is",
    "coupons.runout": "Run-outs from",
    "coupons.low": "Fewest cycles fitted",
    "coupons.high": "Most cycles fitted",
    "moments.detrend": "Wind detrended",
    "moments.pooled": "A point of the regression",
    "site.turbulence": "Turbulence",
    "site.intensity": "Turbulence intensity",
    "site.rate": "Cycle rate",
    "blade.direction": "Direction",
    "blade.station": "Station",
    "blade.factor": "Factor to moment",
    "life.design": "Design life",
    **{f"reading.{name}": f"Read with {flag(name)}" for name in OPTION_NAMES},
}


def _answer_text(answer: Answer) -> str:
    question, text = answer.question, answer.text
    if question.form == "table":
        return "; ".join(" ".join(row) for row in to_cells(text))
    if question.form == "input":
        return f"{', '.join(path.name for path in answer.named)} {answer.flags}".rstrip()
    if question.options and question.form != "search":
        return q.pick(text, question.options).label
    return f"{text} {question.unit}".rstrip()


def file_records(talk: Talk, checksums: Iterable[tuple[Path, str]]) -> list[FileRecord]:
    folder = talk.workspace.folder
    return [FileRecord.of(path, digest, folder) for path, digest in dict.fromkeys(checksums)]


def flow_sources(talk: Talk) -> tuple[Source, ...]:
    """What the running flow builds on, and then its own files, choices and settings."""
    answers = [answer for answer in talk.answers if answer.question.id in _CHOICES]
    source = Source(
        files=file_records(talk, (file for answer in answers for file in answer.files)),
        choices=[(_CHOICES[answer.question.id], _answer_text(answer)) for answer in answers],
        settings=talk.settings_used,
    )
    return (*talk.sources, source) if answers else tuple(talk.sources)


def build_on(talk: Talk, data_sets: Mapping[Kind[Any], DataSet[Any]]) -> None:
    """Note that the flow makes its data from `data_sets`, and so from their files."""
    talk.tell(source_caveats(data_sets.values(), talk.workspace))
    talk.sources += [source for data in data_sets.values() for source in data.sources]
    talk.sources.append(Source(choices=[(k.label, data.title) for k, data in data_sets.items()]))


def campaign_source(talk: Talk, result: Tally, *more: tuple[str, str]) -> Source:
    """The files of a campaign, how they were counted, and `more` choices."""
    read = ((result.analysis.folder / name, sha) for name, sha in result.count.checksums.items())
    return Source(
        files=file_records(talk, read),
        choices=[*counting_choices(result), *more],
        settings={"residue": result.plan.usual_choices.residue},
    )
