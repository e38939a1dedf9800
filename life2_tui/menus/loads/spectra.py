"""Short- and long-term spectra from the current load moments, and stresses made from them."""

from life2_tui.analysis.five_modules.long_term import LoadSite
from life2_tui.base.caveats import by_place, merged
from life2_tui.base.units import known_factor
from life2_tui.charts.moments import exceedance_chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.climate.turbulence import IEC_TURBULENCE
from life2_tui.engine.climate.wind import Rayleigh
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.engine.life.stresses import OperationalStresses
from life2_tui.engine.statistics.load_moments import LoadModel
from life2_tui.engine.statistics.long_term import LongTermSpectrum, Turbulence
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.sources import build_on
from life2_tui.menus.common.usual_questions import (
    ask_amplitude_step,
    ask_running,
    ask_unit,
    say_section_factor,
)
from life2_tui.reports.changes import data_caveats
from life2_tui.reports.five_modules.moments import (
    long_term_curves,
    long_term_report,
    short_term_chart,
)
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet

DATA_SETS = DataSetMenu(kinds.MOMENTS)
_EQUATION = "F(S) = ∫ F(S|V)·f(V) dV from cut-in to cut-out (Veers and Winterstein, Eq. 6)."


def _ask_turbulence(talk: Talk, model: LoadModel) -> Turbulence:
    if not model.mean.c and model.turbulence_span is None:
        return None
    ways: dict[Turbulence, str] = {None: "A constant intensity"}
    for name, intensity in IEC_TURBULENCE.items():
        ways[name] = f"IEC category {name}, Iref = {intensity:g}"
    help = "An IEC category has the intensity Iref·(0.75·V + 5.6 m/s)/V."
    category = talk.ask(q.choice("site.turbulence", "Which turbulence?", help, ways, None))
    usual = float(f"{model.turbulence_reference:.3g}")
    return category or talk.ask(
        q.number(
            "site.intensity",
            "Enter the turbulence intensity.",
            help,
            q.Bounds(above=0, most=1),
            "",
            usual,
        )
    )


def ask_site(talk: Talk, model: LoadModel, rated: bool) -> LoadSite:
    """The current wind and operating range. If `rated`, a cycle rate is needed."""
    wind, operation = DataSetMenu(kinds.WIND).loaded(talk), talk.workspace.current(kinds.OPERATION)
    talk.say(f"The wind is {wind.title}.")
    unit, usual = model.wind_unit, None
    if operation:
        converted = operation.content.converted(wind_unit=unit)
        usual = converted.cut_in, converted.cut_out
    cut_in, cut_out = ask_running(talk, _EQUATION, unit, usual)
    turbulence, rate = _ask_turbulence(talk, model), None
    if rated and model.rate is None:
        help = "This model has none of its own."
        rate = talk.ask(q.number("site.rate", "Enter the cycle rate.", help, q.POSITIVE, "Hz"))
    return LoadSite(wind.content, cut_in, cut_out, turbulence, rate)


def plot_short_term(talk: Talk) -> None:
    data = DATA_SETS.loaded(talk)
    model = data.content.model
    help = "The distribution of amplitudes within ten minutes at each mean wind speed."
    usual = model.usual_speeds
    prompt = "Enter the wind speeds."
    speeds = talk.ask(q.numbers("site.speeds", prompt, help, q.POSITIVE, model.wind_unit, usual))
    chart = short_term_chart(data.title, model, speeds, _ask_turbulence(talk, model))
    display(talk, chart, data_caveats(data, talk.workspace))


def plot_long_term(talk: Talk, density: bool = False) -> None:
    data = DATA_SETS.loaded(talk)
    model = data.content.model
    ways = {False: "By time, as the paper prints it", True: "By the cycle rate, as cycles a year"}
    intro = "How are the wind speeds to be weighted?"
    rated = talk.ask(q.choice("site.weighting", intro, _EQUATION, ways, False))
    site = ask_site(talk, model, rated)
    sites = {"current wind": site}
    help = "Each further site has a Rayleigh distribution with its own mean."
    if talk.ask(q.yes_no("site.others", "Compare with other sites?(Y or N)", help, False)):
        prompt = "Enter their mean wind speeds."
        means = talk.ask(q.numbers("site.means", prompt, help, q.POSITIVE, model.wind_unit))
        sites |= {f"Rayleigh {mean:g}": site._replace(wind=Rayleigh(mean)) for mean in means[:12]}
    spectra = talk.run(
        "Summing over the wind",
        (model, *sites.values()),
        lambda _: {n: s.spectrum(model) for n, s in sites.items()},
    )
    curves, label = long_term_curves(spectra, rated, density)
    top = max(spectrum.top_amplitude for spectrum in spectra.values())
    report = long_term_report(data.title, curves, top, model.unit, label)
    caveats = by_place({name: spectrum.caveats for name, spectrum in spectra.items()})
    caveats = merged(data_caveats(data, talk.workspace), caveats)
    talk.present(report.qualified(caveats))
    display(talk, exceedance_chart(data.title, curves, top, model.unit, label), caveats)


def stresses_from(
    talk: Talk, spectrum: LongTermSpectrum, load_factor: float = 1.0
) -> OperationalStresses:
    model, unit = spectrum.model, ask_unit(talk, "stress", "MPa")
    known = known_factor(model.unit, unit) if model.unit else None
    prompt = f"Enter the factor from {model.unit or 'the load'} to {unit}."
    say_section_factor(talk, model.unit, unit)
    help = "stress = factor × load."
    factor = load_factor * talk.ask(q.number("series.factor", prompt, help, q.POSITIVE, "", known))
    help = "The model takes the mean as a constant."
    mean = talk.ask(q.number("narrow.mean", "Enter the mean stress.", help, unit=unit))
    step = ask_amplitude_step(talk, unit, suggested_step(factor * spectrum.top_amplitude, 400))
    stresses = spectrum.stresses(mean, step, factor, unit)
    talk.tell(stresses.all_caveats)
    build_on(talk, {kinds.MOMENTS: DATA_SETS.loaded(talk)})
    return stresses


def make_stresses(talk: Talk) -> None:
    data = DATA_SETS.loaded(talk)
    spectrum = ask_site(talk, data.content.model, rated=True).spectrum(data.content.model)
    stresses = DataSet(f"From {data.title}", stresses_from(talk, spectrum))
    DataSetMenu(kinds.OPERATIONAL).conclude(talk, stresses)
