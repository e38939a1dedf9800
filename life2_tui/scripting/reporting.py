"""One function that gives the report of any result or data set."""

from dataclasses import replace
from functools import partial, singledispatch
from pathlib import Path
from typing import Any

import numpy as np

from life2_tui.analysis.browsing.file_survey import survey_file
from life2_tui.analysis.browsing.views import Excerpt
from life2_tui.analysis.five_modules.blade_tests import BladePlan
from life2_tui.analysis.five_modules.coupons import CouponDesign
from life2_tui.analysis.five_modules.life_inputs import LifeInputs
from life2_tui.analysis.five_modules.life_studies import (
    LifeComparison,
    LifeSolution,
    LifeVariation,
    Ranking,
)
from life2_tui.analysis.five_modules.lives import CrackResult, FatigueResult, LifeResult
from life2_tui.analysis.five_modules.measured_spectra import Resynthesis
from life2_tui.analysis.five_modules.studies import FailureRisk
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.signals.series import SeriesCount
from life2_tui.analysis.spec.analysis_file import named_files
from life2_tui.analysis.studies.comparison import Comparison
from life2_tui.analysis.studies.moments import DistributionCheck
from life2_tui.analysis.studies.rose import Rose
from life2_tui.analysis.studies.variables import Solution, Variation
from life2_tui.base.caveats import merged
from life2_tui.base.errors import InputError
from life2_tui.base.writing import write_atomically
from life2_tui.engine.cracks.crack import CrackLife
from life2_tui.engine.life.fatigue import FatigueLife
from life2_tui.engine.statistics.load_moments import LoadModel, MomentTable
from life2_tui.engine.statistics.long_term import LongTermSpectrum
from life2_tui.engine.synthesis.plan import Synthesis
from life2_tui.engine.synthesis.section import SectionSweep
from life2_tui.files.channel import Channel
from life2_tui.files.load_file import LoadFile
from life2_tui.jobs.task import Control
from life2_tui.recording.results import session_text, stored_from_script
from life2_tui.reports.analysis import studies as analysis_studies
from life2_tui.reports.analysis import tables as analyses
from life2_tui.reports.analysis.campaigns import rose_report
from life2_tui.reports.analysis.exports import SUFFIXES, Studied, export_analysis, export_comparison
from life2_tui.reports.analysis.history import used_sentence
from life2_tui.reports.analysis.sections import analysis_report
from life2_tui.reports.browsing import VIEWS, survey_report
from life2_tui.reports.describe import describe
from life2_tui.reports.five_modules import counts, lives, moments, studies
from life2_tui.reports.five_modules.blade_tests import plan_report
from life2_tui.reports.five_modules.coupons import coupon_report
from life2_tui.reports.five_modules.inputs import input_blocks
from life2_tui.reports.five_modules.moments import risk_report
from life2_tui.reports.five_modules.stored import Review, html_report
from life2_tui.reports.five_modules.studies import comparison_report
from life2_tui.reports.render.model import Block, Grid, Report
from life2_tui.scripting.documents import Document, Writer
from life2_tui.scripting.plotting import check_options, first_plot
from life2_tui.scripting.standing import as_it_stands, caveats_of
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet


def _grid(subject: Any) -> Grid:
    columns = subject.to_dict()
    cells = (np.asarray(column, dtype=object).tolist() for column in columns.values())
    rows = [list(map(_cell, row)) for row in zip(*cells, strict=True)]
    return Grid("", [name.replace("_", " ").capitalize() for name in columns], rows)


def _cell(value: object) -> str | float:
    if value is None or (isinstance(value, float) and np.isnan(value)):
        return ""
    return value if isinstance(value, int | float) and not isinstance(value, bool) else str(value)


@singledispatch
def _report_of(subject: object) -> Report:
    """A data set as the menus describe it. Anything else by its own answer and table."""
    name = type(subject).__name__
    if kind := kinds.kind_of(subject):
        brief, blocks = describe(subject)
        return Report(kind.label, brief, blocks)
    if not type(subject).__module__.startswith("life2_tui."):
        raise InputError(f"there is no report of a {name}; it is no result or data set of life2")
    answer = repr(subject).removeprefix(f"<{name}: ").removesuffix(">")
    return Report(name, answer, [_grid(subject)] if hasattr(subject, "to_dict") else [])


@_report_of.register
def _analysis(result: AnalysisResult, details: bool = False) -> Report:
    return analysis_report(result, details)


@_report_of.register
def _part(part: PartResult) -> Report:
    sentences = [analyses.part_sentence(part)]
    if part.history:
        sentences.append(used_sentence(part, part.history))
    splits = {"Case": part.damage_by_case, "Wind bin": part.damage_by_bin}
    blocks: list[Block] = [
        Grid(f"Damage at the worst point, by {what.lower()}", [what, "Damage"], list(split.items()))
        for what, split in splits.items()
    ]
    return Report(part.name, " ".join(sentences), [*blocks, analyses.points_grid(part)])


@_report_of.register
def _inputs(inputs: LifeInputs) -> Report:
    case = inputs.case(*(kind for kind in kinds.MATERIALS if kind in inputs.data))
    caveats = [caveat for data in case.data.values() for caveat in data.caveats]
    return Report("Inputs of a life", "", input_blocks(case), caveats)


@_report_of.register
def _channel(channel: Channel) -> Report:
    report = VIEWS["statistics"](channel.name, {channel.name: Excerpt.of(channel, None)}, "half")
    assert isinstance(report, Report)
    return report


@_report_of.register
def _count(count: SeriesCount, slope: float = 10.0) -> Report:
    return counts.series_report(count, slope)


@_report_of.register
def _synthesis(synthesis: Synthesis, unit: str = "") -> Report:
    return counts.synthesis_report(synthesis, unit)


@_report_of.register
def _sweep(sweep: SectionSweep, unit: str = "") -> Report:
    return counts.sweep_report(sweep, unit)


@_report_of.register
def _long_term(spectrum: LongTermSpectrum, density: bool = False) -> Report:
    curves, label = moments.long_term_curves({"": spectrum}, spectrum.has_rate, density)
    top, unit = spectrum.top_amplitude, spectrum.model.unit
    return moments.long_term_report("load model", {label: curves[""]}, top, unit, "")


@_report_of.register
def _risk(risk: FailureRisk, years: float = 20.0) -> Report:
    return risk_report("Probability of failure", risk, years, risk.caveats)


_WITHOUT_OPTIONS: dict[type, Any] = {
    FatigueLife: lambda life: lives.fatigue_report("Fatigue life", life),
    CrackLife: lambda life: lives.crack_report("Crack growth", life),
    FatigueResult: lives.life_report,
    CrackResult: lives.life_report,
    LifeVariation: partial(studies.variation_report, "Variation of the life"),
    Ranking: partial(studies.ranking_report, "Sensitivities"),
    LifeSolution: partial(studies.solution_report, "Solution"),
    LifeComparison: comparison_report,
    Solution: analysis_studies.solution_report,
    Variation: analysis_studies.variation_report,
    Comparison: analysis_studies.comparison_report,
    Rose: rose_report,
    DistributionCheck: partial(moments.distribution_report, "Distributions"),
    LoadModel: moments.regression_report,
    MomentTable: moments.regression_report,
    Resynthesis: counts.resynthesis_report,
    CouponDesign: coupon_report,
    BladePlan: plan_report,
    LoadFile: lambda file: survey_report(survey_file(file)),
}
for _class, _function in _WITHOUT_OPTIONS.items():
    _report_of.register(_class, _function)


def _write_life(path: Path, result: LifeResult) -> None:
    stored = stored_from_script(result)
    review = Review(DataSet(lives.life_report(result).title, stored), ())
    write_atomically(path, html_report(review, session_text(stored)).encode(errors="replace"))


def _exports(subject: object) -> tuple[dict[str, Writer], list[Path]]:
    """The files that hold more than the report does, and the inputs that they must not replace."""
    if isinstance(subject, FatigueResult | CrackResult):
        return {".html": lambda path: _write_life(path, subject)}, []
    if isinstance(subject, Comparison):
        inputs = [path for result in subject.results for path in _inputs_of(result)]
        return dict.fromkeys(SUFFIXES, lambda path: export_comparison(path, subject)), inputs
    if isinstance(subject, Solution):
        studied = Studied(subject.result, solution=subject)
    elif isinstance(subject, AnalysisResult):
        studied = Studied(subject)
    else:
        return {}, _inputs_of(subject)
    writers = dict.fromkeys(SUFFIXES, lambda path: export_analysis(path, studied, Control()))
    return writers, _inputs_of(studied.result)


def _inputs_of(subject: object) -> list[Path]:
    whole = getattr(subject, "whole", subject)
    if isinstance(whole, AnalysisResult):
        return [*whole.inputs, *named_files(whole.analysis)]
    if isinstance(subject, Variation):
        return [path for result in subject.results.values() for path in _inputs_of(result)]
    if isinstance(subject, LoadFile):
        return [subject.path]
    return list(getattr(subject, "inputs", ()))


def report(subject: object, *, title: str = "", **options: Any) -> Document:
    """The report of a result or a data set, as the menus show it.

    If a load file of an analysis has changed since it was run, the report says "Out of date".

    Parameters
    ----------
    subject : any result or data set, or a file from `files.open_loads`.
    title : in the place of its own.
    **options : those that this report has. The error for an unknown one lists them.
        details : add all further tables to that of an analysis.
        slope : of the equivalent range of a counted channel; 10 by default, as in the menus.
        unit : the unit to write for a synthesis or a sweep. It converts nothing.
        density : list a long-term spectrum as a density.
        years : of service, for a probability of failure; 20 by default.

    Returns
    -------
    A `Document`. A notebook displays it, and `print` gives it as text.

    Examples
    --------
    >>> scripting.report(engine.Rayleigh(7, "m/s")).headline
    'Rayleigh, mean 7 m/s'
    """
    subject = as_it_stands(subject)
    make = partial(_report_of.dispatch(type(subject)), subject)
    check_options(f"the report of this {type(subject).__name__}", make, options)
    content = make(**options)
    content = replace(content, caveats=merged(content.caveats, caveats_of(subject)))
    content = replace(content, title=title or content.title)
    return Document(content, lambda: first_plot(subject), *_exports(subject))
