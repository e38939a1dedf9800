"""Load moments, long-term spectra, safety factors and probabilities of failure as reports."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from statistics import NormalDist

import numpy as np

from life2_tui.analysis.five_modules.studies import FailureRisk, Uncertainty
from life2_tui.analysis.studies.moments import DistributionCheck, LoadSamples, SampleBins
from life2_tui.base.caveats import Caveat, Caveats, has_bound
from life2_tui.base.text import amount, digits, percent
from life2_tui.charts.model import Chart, with_unit
from life2_tui.charts.moments import Exceedance, exceedance_chart, failure_chart
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.engine.statistics.load_moments import FITTED, LoadModel, MomentTable
from life2_tui.engine.statistics.long_term import (
    LongTermSpectrum,
    Turbulence,
    amplitudes_at,
    model_caveats,
)
from life2_tui.engine.statistics.reliability import SafetyFactors
from life2_tui.reports.describe import regression_blocks
from life2_tui.reports.render.model import Block, Facts, Grid, Report


def regression_report(content: MomentTable | LoadModel) -> Report:
    model = content.model
    headline, caveats = f"Mean amplitude = {model.formula}", list(model.all_caveats)
    figures = {}
    for name, parameter in product(FITTED, "abc"):
        law = getattr(model, name)
        if law and math.isfinite(getattr(law, parameter)):
            figures[f"moments.{name}.{parameter}"] = getattr(law, parameter)
    blocks = regression_blocks(model)
    return Report("Regression of the load moments", headline, blocks, caveats, figures)


def bins_report(samples: LoadSamples, bins: SampleBins) -> Report:
    intensities = sorted({intensity for _, intensity in bins.members})
    rows: list[list[str | float]] = []
    for wind in sorted({wind for wind, _ in bins.members}):
        sizes = [len(bins.members.get((wind, intensity), ())) for intensity in intensities]
        rows.append([bins.wind_span(wind), *(size or "·" for size in sizes)])
    columns = [with_unit("Wind", samples.load.whole.year.wind.unit)]
    columns += [f"I {bins.turbulence_span(i)}" for i in intensities]
    headline = f"{len(samples.by_record):,} records in {len(bins.members)} bins."
    return Report("Records in each bin", headline, [Grid("", columns, rows)], samples.caveats)


def distribution_report(title: str, check: DistributionCheck) -> Report:
    columns = ["Distribution", "Damage of the fit / damage of the data"]
    values = map(digits, (*check.moments, check.cycles.total))
    facts = Facts("", list(zip(("Mean", "COV", "Skewness", "Cycles"), values, strict=True)))
    ratio, caveats = check.damage_ratios["quadratic Weibull"], list(check.cycles.caveats)
    if not getattr(check.fits["quadratic Weibull"], "matched", True):
        text = "No quadratic Weibull has this skewness; the nearest one is shown."
        caveats.append(Caveat.warning(text, "moments out of reach"))
    headline = (
        f"At slope {check.slope:g} the quadratic Weibull does {digits(ratio, 3)} times the damage "
        "of the data."
    )
    blocks: list[Block] = [Grid("", columns, list(check.damage_ratios.items())), facts]
    return Report(title, headline, blocks, caveats, {"distribution.damage_ratio": ratio})


def short_term_chart(
    title: str, model: LoadModel, speeds: Sequence[float], turbulence: Turbulence
) -> Chart:
    """The distribution of the amplitudes at each of the wind `speeds`."""
    unit = model.wind_unit
    fits = {amount(speed, unit): amplitudes_at(model, speed, turbulence) for speed in speeds}
    curves: dict[str, Exceedance] = {
        name if fit.matched else f"{name} (nearest fit)": fit.exceedance
        for name, fit in fits.items()
    }
    top = max(float(fit.exceeded(1e-8)) for fit in fits.values())
    chart = exceedance_chart(title, curves, top, model.unit, "Probability of exceedance")
    return replace(chart, caveats=model_caveats(model, speeds, turbulence))


def long_term_curves(
    spectra: Mapping[str, LongTermSpectrum], rated: bool, density: bool
) -> tuple[dict[str, Exceedance], str]:
    """Each spectrum as a curve, in cycles a year if `rated`, and what the curves' values are."""
    per = next(iter(spectra.values())).model.unit or "unit of amplitude"
    method, label = {
        (False, False): (LongTermSpectrum.exceedance, "Probability of exceedance"),
        (True, False): (LongTermSpectrum.cycles_exceeding, "Cycles a year above it"),
        (False, True): (LongTermSpectrum.density, f"Probability density, per {per}"),
        (True, True): (LongTermSpectrum.cycle_density, f"Cycles a year, per {per}"),
    }[rated, density]
    return {name: partial(method, spectrum) for name, spectrum in spectra.items()}, label


def long_term_report(
    title: str, curves: Mapping[str, Exceedance], top: float, unit: str, label: str
) -> Report:
    """Each curve at round amplitudes up to `top`. `label` says what its values are."""
    step = suggested_step(top, 6)
    levels = [step * number for number in range(1, int(top / step) + 1)]
    values = np.array([curve(np.array(levels)) for curve in curves.values()]).T.tolist()
    rows = [[f"{level:g}", *row] for level, row in zip(levels, values, strict=True)]
    figures = {}
    for level, *ordinates in rows[:3]:
        for number, ordinate in enumerate(ordinates, 1):
            figures[f"spectrum.{number}.{level}"] = float(ordinate)
    grid = Grid(label, [f"Amplitude {unit}".strip(), *curves], rows)
    return Report(f"Long-term spectrum: {title}", "", [grid], figures=figures)


_PROBABILITIES = (1e-4, 1e-3, 1e-2, 0.05, 0.1, 0.5)


def factors_report(uncertainty: Uncertainty, beta: float, factors: SafetyFactors) -> Report:
    _, load_cov, material_cov = uncertainty
    rows: list[list[str | float]] = [
        ["Load, on amplitudes", load_cov, factors.load, percent(factors.load_share)],
        ["Material, on cycles", material_cov, factors.material, percent(factors.material_share)],
    ]
    pairs = [
        ("Reliability index", digits(beta)),
        ("Probability of failure", digits(NormalDist().cdf(-beta))),
        ("σ of the safety margin", digits(factors.margin_deviation)),
    ]
    use = (
        "Use both, on a median S-n curve: the material factor is the allowed Miner sum of the "
        "factored loads."
    )
    return Report(
        "Safety factors by FORM",
        f"Load factor {factors.load:.4g} and material factor {factors.material:.4g}.",
        [Grid("", ["Uncertainty", "COV", "Factor", "Share"], rows), Facts("", pairs), use],
        figures={
            "reliability.load_factor": factors.load,
            "reliability.material_factor": factors.material,
        },
    )


def risk_report(title: str, risk: FailureRisk, years: float, caveats: Caveats) -> Report:
    """`caveats` are those of the life."""
    probability = float(risk.probability(years))
    grid = Grid("", ["Probability", "Years"], [[p, risk.years_at(p)] for p in _PROBABILITIES])
    basis = (
        f"The life of {digits(risk.life)} years is taken as the median, which it is only without "
        "safety factors and on a median S-n curve."
    )
    headline = f"Probability of failure within {years:g} years: {digits(probability, 3)}."
    if has_bound(caveats):
        headline += " The life is an upper bound, so this probability is a lower bound."
    names = "Slope", "COV of the load", "COV of the material"
    used = [(name, f"{value:g}") for name, value in zip(names, risk.uncertainty, strict=True)]
    figures = {"reliability.probability": probability}
    return Report(title, headline, [grid, basis, Facts("", used)], caveats, figures)


def risk_chart(title: str, risk: FailureRisk) -> Chart:
    times = risk.life * np.exp(np.linspace(-4.8, 3, 100) * max(risk.deviation, 0.01))
    return failure_chart(title, times, risk.probability(times))
