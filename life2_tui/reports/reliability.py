"""Safety factors and probabilities of failure as reports."""

from statistics import NormalDist

import numpy as np

from life2_tui.analysis.failure import FailureRisk, Uncertainty
from life2_tui.base.caveats import Caveats, has_bound
from life2_tui.base.text import digits, percent
from life2_tui.charts.model import Chart
from life2_tui.charts.moments import failure_chart
from life2_tui.engine.statistics.reliability import SafetyFactors
from life2_tui.reports.model import Facts, Grid, Report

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
