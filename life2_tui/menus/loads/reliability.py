"""Safety factors for a target reliability, and the probability of failure of a calculated life."""

import math
from statistics import NormalDist

import numpy as np

from life2_tui.charts.moments import Exceedance, exceedance_chart, failure_chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.errors import InputError
from life2_tui.engine.load_moments import MomentTable
from life2_tui.engine.long_term import bootstrap_load_cov
from life2_tui.engine.reliability import failure_probability, reliability_index, safety_factors
from life2_tui.jobs.task import Control
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.seeds import ask_seed, remember_seed
from life2_tui.menus.common.usual_questions import ask_slope
from life2_tui.menus.loads.spectra import DATA_SETS, ask_site, stresses_from, top_amplitude
from life2_tui.reports.model import Facts, Grid, Report
from life2_tui.reports.numbers import digits, percent
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet

_COV = q.Bounds(least=0, most=10)
_MODEL = (
    "N = C/S^m, with the load S and the material's C independent and lognormal (Veers and "
    "Winterstein, Eq. 7). "
)
_BOOTSTRAP_INTERVALS = 12


def _ask_uncertainty(talk: Talk) -> tuple[float, float, float]:
    slope = ask_slope(talk)
    help = (
        _MODEL
        + "It covers the wind climate and the limited data; a bootstrap estimates the latter."
    )
    load = talk.ask(q.number("reliability.load", "Enter the COV of the load.", help, _COV, "", 0.1))
    help = _MODEL + "It is the scatter of the cycles to failure, not of the strength."
    return (
        slope,
        load,
        talk.ask(
            q.number("reliability.material", "Enter the COV of the material.", help, _COV, "", 0.5)
        ),
    )


def _ask_factor(talk: Talk) -> tuple[float, str]:
    """Shows the factors, and returns the one on the load with a note on its origin."""
    uncertainty = _ask_uncertainty(talk)
    ways = {False: "A reliability index β", True: "A probability of failure"}
    help = "β = −Φ⁻¹(probability of failure in the service life)."
    if talk.ask(q.choice("reliability.target", "How is the target given?", help, ways, False)):
        beta = reliability_index(
            talk.ask(
                q.number(
                    "reliability.probability",
                    "Enter the probability of failure.",
                    help,
                    q.Bounds(least=1e-15, most=0.5),
                )
            )
        )
    else:
        beta = talk.ask(
            q.number(
                "reliability.beta",
                "Enter the reliability index.",
                help,
                q.Bounds(least=0, most=8),
                "",
                3,
            )
        )
    factors = safety_factors(*uncertainty, beta)
    rows: list[list[str | float]] = [
        ["Load, on amplitudes", uncertainty[1], factors.load, percent(factors.load_share)],
        ["Material, on cycles", uncertainty[2], factors.material, percent(factors.material_share)],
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
    headline = f"Load factor {factors.load:.4g} and material factor {factors.material:.4g}."
    figures = {
        "reliability.load_factor": factors.load,
        "reliability.material_factor": factors.material,
    }
    talk.present(
        Report(
            "Safety factors by FORM",
            headline,
            [Grid("", ["Uncertainty", "COV", "Factor", "Share"], rows), Facts("", pairs), use],
            figures=figures,
        )
    )
    return (
        factors.load,
        (
            f"Load factor {factors.load:.4g} for β = {beta:.3g}; allowed Miner sum "
            f"{factors.material:.3g}"
        ),
    )


def factors(talk: Talk) -> None:
    _ask_factor(talk)


def factored_spectrum(talk: Talk) -> None:
    data, (factor, note) = DATA_SETS.loaded(talk), _ask_factor(talk)
    model = data.content.model
    spectrum = ask_site(talk, model, rated=True).spectrum(model)
    curves: dict[str, Exceedance] = {
        "nominal": spectrum.cycles_exceeding,
        f"× {factor:.4g}": lambda x: spectrum.cycles_exceeding(x / factor),
    }
    talk.warn(*spectrum.warnings)
    display(
        talk,
        exceedance_chart(
            f"Design spectrum: {data.title}",
            curves,
            factor * top_amplitude(spectrum),
            model.unit,
            "Cycles a year above it",
        ),
    )
    help = (
        "The amplitudes then hold the load factor, so leave it out of the safety factor of Main "
        "Menu 4."
    )
    if talk.ask(
        q.yes_no(
            "reliability.stresses", "Make it the current operational stresses?(Y or N)", help, False
        )
    ):
        stresses = stresses_from(talk, spectrum, factor)
        DataSetMenu(kinds.OPERATIONAL).conclude(
            talk, DataSet(f"Factored, from {data.title}", stresses, (note,))
        )


def failure_over_time(talk: Talk) -> None:
    data = DataSetMenu(kinds.RESULT).loaded(talk)
    figures = data.content.figures
    life = figures.get("life.years", figures.get("crack.years"))
    if not life:
        raise InputError("the current result has no finite life above 0")
    talk.say(data.content.headline)
    uncertainty = _ask_uncertainty(talk)
    years = talk.ask(
        q.number("life.design", "Enter the years of service.", _MODEL, q.POSITIVE, "years", 20)
    )
    deviation = safety_factors(*uncertainty, 0).margin_deviation
    probability = float(failure_probability(years, life, *uncertainty))
    rows = [
        [p, life * math.exp(-deviation * reliability_index(p))]
        for p in (1e-4, 1e-3, 1e-2, 0.05, 0.1, 0.5)
    ]
    basis = (
        f"The life of {digits(life)} years is taken as the median, which it is only without "
        "safety factors and on a median S-n curve."
    )
    warnings = ["The life is an upper bound, so this probability is a lower bound."] * (
        "upper bound" in data.content.headline
    )
    headline = f"Probability of failure within {years:g} years: {digits(probability, 3)}."
    talk.present(
        Report(
            data.title,
            headline,
            [Grid("", ["Probability", "Years"], rows), basis],
            warnings,
            {"reliability.probability": probability},
        )
    )
    times = life * np.exp(np.linspace(-4.8, 3, 100) * max(deviation, 0.01))
    display(talk, failure_chart(data.title, times, failure_probability(times, life, *uncertainty)))


def bootstrap(talk: Talk) -> None:
    data = DATA_SETS.loaded(talk)
    table = data.content
    if not isinstance(table, MomentTable):
        raise InputError(
            "a bootstrap needs the records, and the current data hold only a fitted model"
        )
    site, slope = ask_site(talk, table.model, rated=True), ask_slope(talk)
    help = (
        "Each draw takes the rows again at random, fits the model, and finds the equivalent load."
    )
    draws = talk.ask(
        q.integer("bootstrap.draws", "Enter the number of draws.", help, 20, 100_000, 200)
    )
    seed = ask_seed(talk, talk.workspace.settings.seed)

    def work(control: Control) -> float:
        return bootstrap_load_cov(
            table,
            lambda model: site.spectrum(model, _BOOTSTRAP_INTERVALS),
            slope,
            draws,
            seed,
            control.step,
        )

    cov = talk.run("Bootstrap", (site, slope, draws, seed), work)
    scope = (
        "That is the uncertainty from limited data alone. Add that of the wind climate and of "
        "the model as a root sum of squares."
    )
    headline = f"The COV of the long-term load is {digits(cov, 3)}, from {len(table.wind):,} rows."
    talk.present(
        Report(f"Bootstrap: {data.title}", headline, [scope], figures={"bootstrap.cov": cov})
    )
    remember_seed(talk, seed)
