"""Safety factors for a target reliability, and the probability of failure of a calculated life."""

from functools import partial

from life2_tui.analysis.five_modules.long_term import load_uncertainty
from life2_tui.analysis.five_modules.studies import FailureRisk, Uncertainty, effective_slope
from life2_tui.base.errors import InputError
from life2_tui.base.text import digits
from life2_tui.charts.moments import Exceedance, exceedance_chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.statistics.load_moments import MomentTable
from life2_tui.engine.statistics.reliability import reliability_index, safety_factors
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.results import RESULTS
from life2_tui.menus.common.usual_questions import ask_seed, ask_slope, remember_seed
from life2_tui.menus.loads.spectra import DATA_SETS, ask_site, stresses_from
from life2_tui.reports.five_modules.moments import factors_report, risk_chart, risk_report
from life2_tui.reports.render.model import Report
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet

_COV = q.Bounds(least=0, most=10)
_MODEL = (
    "N = C/S^m, with the load S and the material's C independent and lognormal (Veers and "
    "Winterstein, Eq. 7). "
)


def _ask_uncertainty(talk: Talk, usual_slope: float | None = None) -> Uncertainty:
    slope = ask_slope(talk, max(usual_slope or 0, 40), usual_slope)
    help = _MODEL + "It covers the wind climate and the limited data; "
    help += "a bootstrap estimates the latter."
    load = talk.ask(q.number("reliability.load", "Enter the COV of the load.", help, _COV, "", 0.1))
    help = _MODEL + "It is the scatter of the cycles to failure, not of the strength."
    prompt = "Enter the COV of the material."
    material = talk.ask(q.number("reliability.material", prompt, help, _COV, "", 0.5))
    return Uncertainty(slope, load, material)


def _ask_index(talk: Talk) -> float:
    ways = {False: "A reliability index β", True: "A probability of failure"}
    help = "β = −Φ⁻¹(probability of failure in the service life)."
    if talk.ask(q.choice("reliability.target", "How is the target given?", help, ways, False)):
        prompt, bounds = "Enter the probability of failure.", q.Bounds(least=1e-15, most=0.5)
        probability = talk.ask(q.number("reliability.probability", prompt, help, bounds))
        return reliability_index(probability)
    prompt, bounds = "Enter the reliability index.", q.Bounds(least=0, most=8)
    return talk.ask(q.number("reliability.beta", prompt, help, bounds, "", 3))


def _ask_factor(talk: Talk) -> tuple[float, str]:
    """Shows the factors, and returns the one on the load with a note on its origin."""
    uncertainty, beta = _ask_uncertainty(talk), _ask_index(talk)
    safety = safety_factors(*uncertainty, beta)
    talk.present(factors_report(uncertainty, beta, safety))
    note = f"Load factor {safety.load:.4g} for β = {beta:.3g}"
    return safety.load, f"{note}; allowed Miner sum {safety.material:.3g}"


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
    talk.tell(spectrum.caveats)
    title, top = f"Design spectrum: {data.title}", factor * spectrum.top_amplitude
    chart = exceedance_chart(title, curves, top, model.unit, "Cycles a year above it")
    display(talk, chart, spectrum.caveats)
    help = (
        "The amplitudes then hold the load factor, so leave it out of the safety factor of Main "
        "Menu 4."
    )
    prompt = "Make it the current operational stresses?(Y or N)"
    if talk.ask(q.yes_no("reliability.stresses", prompt, help, False)):
        stresses = stresses_from(talk, spectrum, factor)
        factored = DataSet(f"Factored, from {data.title}", stresses, (note,))
        DataSetMenu(kinds.OPERATIONAL).conclude(talk, factored)


def failure_over_time(talk: Talk) -> None:
    review = RESULTS.review(talk)
    data, figures = review.data, review.data.content.figures
    life = figures.get("life.years", figures.get("crack.years"))
    if not life:
        raise InputError("the current result has no finite life above 0")
    talk.say(review.headline)
    slope = talk.run("Finding the slope", "slope", partial(effective_slope, review.study))
    if slope is not None:
        slope = max(float(f"{slope:.4g}"), 1.0)
        talk.say(f"This life goes as the load to the power −{slope:g}, so that is the usual slope.")
    risk = FailureRisk(life, _ask_uncertainty(talk, slope))
    prompt = "Enter the years of service."
    years = talk.ask(q.number("life.design", prompt, _MODEL, q.POSITIVE, "years", 20))
    talk.present(risk_report(data.title, risk, years, review.caveats))
    display(talk, risk_chart(data.title, risk), review.caveats)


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
    prompt = "Enter the number of draws."
    draws = talk.ask(q.integer("bootstrap.draws", prompt, help, 20, 100_000, 200))
    seed = ask_seed(talk, talk.workspace.settings.seed)

    work = partial(load_uncertainty, table, site, slope, draws, seed)
    cov = talk.run("Bootstrap", (site, slope, draws, seed), work)
    scope = (
        "That is the uncertainty from limited data alone. Add that of the wind climate and of "
        "the model as a root sum of squares."
    )
    headline = f"The COV of the long-term load is {digits(cov, 3)}, from {len(table.wind):,} rows."
    caveats, figures = site.spectrum(table.model).caveats, {"bootstrap.cov": cov}
    talk.present(Report(f"Bootstrap: {data.title}", headline, [scope], caveats, figures))
    remember_seed(talk, seed)
