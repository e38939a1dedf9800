"""Moments and distributions of the amplitudes that the last campaign has counted."""

from functools import partial

from life2_tui.analysis.studies.moments import (
    LoadSamples,
    SampleBins,
    SampleError,
    check_distributions,
    moment_table,
    sort_into_bins,
    take_samples,
)
from life2_tui.charts.moments import weibull_paper
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.statistics.load_moments import MomentTable
from life2_tui.menus.common.campaigns import ask_load, last_campaign
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.sources import campaign_source
from life2_tui.menus.common.usual_questions import ask_slope
from life2_tui.reports.five_modules.moments import (
    bins_report,
    distribution_report,
    regression_report,
)


def _ask_samples(talk: Talk) -> LoadSamples:
    load = ask_load(talk, last_campaign(talk))
    help = "The many tiny cycles do no damage but distort the moments. Smaller ranges are dropped."
    prompt, usual = "Input the threshold value.", float(f"{load.sums.largest_range / 50:.1g}")
    question = q.number("count.threshold", prompt, help, q.NOT_NEGATIVE, load.unit, usual)
    threshold = talk.ask(question)
    help = (
        "Turbulence intensity is the wind's standard deviation over its mean. Y first removes a "
        "straight trend."
    )
    prompt = "Detrend the wind for the turbulence intensity?(Y or N)"
    choices = threshold, talk.ask(q.yes_no("moments.detrend", prompt, help, False))
    try:
        work = partial(take_samples, load, *choices)
        return talk.run("Taking the moments", (load.index, choices), work)
    except SampleError as error:
        raise Redo("count.threshold", str(error)) from None


def _ask_bins(talk: Talk, samples: LoadSamples) -> SampleBins:
    help = "The bins start at 0. The paper's are 1 m/s and 0.03 wide."
    prompt, unit = "Enter the width of the wind bins.", samples.load.whole.year.wind.unit
    wind = talk.ask(q.number("moments.wind_step", prompt, help, q.Bounds(least=0.01), unit, 2))
    prompt, bounds = "Enter the width of the turbulence bins.", q.Bounds(least=0.001)
    turbulence = talk.ask(q.number("moments.turbulence_step", prompt, help, bounds, "", 0.03))
    return sort_into_bins(samples, wind, turbulence)


def from_campaign(talk: Talk, old: None) -> MomentTable:
    samples = _ask_samples(talk)
    bins = _ask_bins(talk, samples)
    talk.present(bins_report(samples, bins))
    ways = {False: "Each record", True: "Each bin, with the cycles of its records together"}
    help = (
        "A bin's moments scatter less, but then every bin weighs the same, however few records "
        "it has."
    )
    intro = "What is to be a point of the regression?"
    pooled = talk.ask(q.choice("moments.pooled", intro, help, ways, False))
    try:
        table = moment_table(samples, bins if pooled else None)
    except SampleError as error:
        raise Redo("count.threshold", str(error)) from None
    talk.present(regression_report(table).qualified(samples.load.whole.outdated))
    talk.sources.append(campaign_source(talk, samples.load.whole, ("Load", samples.load.name)))
    return table


def show_distributions(talk: Talk) -> None:
    samples = _ask_samples(talk)
    bins, load = _ask_bins(talk, samples), samples.load
    names = {p: f"Wind {bins.spans(p)}: {len(of)} record(s)" for p, of in bins.members.items()}
    fullest = max(bins.members, key=lambda place: len(bins.members[place]))
    help = "The cycles of its records are taken together."
    place = talk.ask(q.choice("moments.bin", "Which bin?", help, names, fullest))
    slope, records = ask_slope(talk), bins.members[place]
    key = load.index, samples.threshold, slope, tuple(records)
    work = partial(check_distributions, samples, records, slope)
    check = talk.run("Gathering the cycles", key, work)
    title = f"{load.name}. {names[place]}"
    report = distribution_report(title, check).qualified(samples.load.whole.outdated)
    talk.present(report)
    curves = {name: fit.exceedance for name, fit in check.fits.items()}
    chart = weibull_paper(title, check.cycles, curves, load.unit)
    display(talk, chart, report.caveats)
