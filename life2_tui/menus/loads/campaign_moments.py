"""Moments and distributions of the amplitudes that a campaign has counted."""

import math

import numpy as np

from life2_tui.charts.model import with_unit
from life2_tui.charts.moments import weibull_paper
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.cycles import Cycles
from life2_tui.engine.distributions import fitted_distributions
from life2_tui.engine.errors import InputError, RowError, underlying
from life2_tui.engine.load_moments import MomentTable, Sample
from life2_tui.jobs.task import Control
from life2_tui.menus.common.campaign_questions import last_campaign
from life2_tui.menus.common.campaign_stresses import ask_load
from life2_tui.menus.common.campaign_tables import CampaignResult
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.usual_questions import ask_slope
from life2_tui.menus.loads.regression import regression_report
from life2_tui.reports.model import Facts, Grid, Report
from life2_tui.reports.numbers import digits

_BINS = tuple[int, int]


def _ask_samples(talk: Talk, counted: CampaignResult) -> tuple[int, float, dict[int, Sample]]:
    """The load, the threshold, and the sample of each production record by its index."""
    campaign, load = counted.campaign, ask_load(talk, counted)
    help = "The many tiny cycles do no damage but distort the moments. Smaller ranges are dropped."
    largest = max(float(record.statistics[load, -1]) for record in campaign.records)
    threshold = talk.ask(
        q.number(
            "count.threshold",
            "Input the threshold value.",
            help,
            q.NOT_NEGATIVE,
            campaign.units[load],
            float(f"{largest / 50:.1g}"),
        )
    )
    help = (
        "Turbulence intensity is the wind's standard deviation over its mean. Y first removes a "
        "straight trend."
    )
    detrend = talk.ask(
        q.yes_no(
            "moments.detrend", "Detrend the wind for the turbulence intensity?(Y or N)", help, False
        )
    )

    def work(control: Control) -> dict[int, Sample]:
        samples = {}
        for index, cycles in counted.job.cycles(campaign, load, control):
            record = campaign.records[index]
            if record.role.state != "production":
                continue
            deviation = record.detrended_deviation if detrend else record.wind_deviation
            try:
                if record.wind <= 0:
                    raise InputError("its mean wind is not above 0")
                turbulence = round(deviation / record.wind, 9)
                samples[index] = Sample.of(
                    cycles.at_least(threshold), record.wind, turbulence, record.duration
                )
            except InputError as error:
                raise Redo("count.threshold", f"{record.name}: {error}") from None
        return samples

    return load, threshold, talk.run("Taking the moments", (load, threshold, detrend), work)


def _ask_bins(
    talk: Talk, samples: dict[int, Sample], unit: str
) -> tuple[dict[_BINS, list[int]], float, float]:
    help = "The bins start at 0. The paper's are 1 m/s and 0.03 wide."
    wind = talk.ask(
        q.number(
            "moments.wind_step",
            "Enter the width of the wind bins.",
            help,
            q.Bounds(least=0.01),
            unit,
            2,
        )
    )
    turbulence = talk.ask(
        q.number(
            "moments.turbulence_step",
            "Enter the width of the turbulence bins.",
            help,
            q.Bounds(least=0.001),
            "",
            0.03,
        )
    )
    bins: dict[_BINS, list[int]] = {}
    for index, sample in samples.items():
        place = (
            math.ceil(sample.wind / wind - 1e-5),
            max(math.ceil(sample.turbulence / turbulence - 1e-5), 1),
        )
        bins.setdefault(place, []).append(index)
    return dict(sorted(bins.items())), wind, turbulence


def _span(number: int, step: float) -> str:
    return f"{(number - 1) * step:.4g} to {number * step:.4g}"


def from_campaign(talk: Talk, old: None) -> MomentTable:
    counted = last_campaign(talk)
    campaign, (load, _, samples) = counted.campaign, _ask_samples(talk, counted)
    bins, wind, turbulence = _ask_bins(talk, samples, campaign.wind.unit)
    winds, intensities = (sorted({place[axis] for place in bins}) for axis in (0, 1))
    rows: list[list[str | float]] = [
        [_span(v, wind), *(len(bins.get((v, i), ())) or "·" for i in intensities)] for v in winds
    ]
    heading = [
        with_unit("Wind", campaign.wind.unit),
        *(f"I {_span(i, turbulence)}" for i in intensities),
    ]
    talk.present(
        Report(
            "Records in each bin",
            f"{len(samples):,} records in {len(bins)} bins.",
            [Grid("", heading, rows)],
        )
    )
    ways = {False: "Each record", True: "Each bin, with the cycles of its records together"}
    help = (
        "A bin's moments scatter less, but then every bin weighs the same, however few records "
        "it has."
    )
    if talk.ask(
        q.choice("moments.pooled", "What is to be a point of the regression?", help, ways, False)
    ):
        points = {
            f"wind {_span(v, wind)}, I {_span(i, turbulence)}": Sample.pooled(
                [samples[k] for k in own]
            )
            for (v, i), own in bins.items()
        }
    else:
        points = {campaign.records[index].name: sample for index, sample in samples.items()}
    try:
        table = MomentTable.of(points.values(), campaign.units[load], campaign.wind.unit)
    except ValueError as error:
        if isinstance(cause := underlying(error), RowError):
            raise Redo(
                "count.threshold",
                f"{list(points)[cause.row]}: {cause.cause}. Try a lower threshold, or bins",
            ) from None
        raise
    talk.present(regression_report(table))
    return table


def check_distributions(talk: Talk) -> None:
    counted = last_campaign(talk)
    campaign, (load, threshold, samples) = counted.campaign, _ask_samples(talk, counted)
    bins, wind, turbulence = _ask_bins(talk, samples, campaign.wind.unit)
    names = {
        (v, i): f"Wind {_span(v, wind)}, I {_span(i, turbulence)}: {len(own)} record(s)"
        for (v, i), own in bins.items()
    }
    fullest = max(bins, key=lambda place: len(bins[place]))
    place = talk.ask(
        q.choice(
            "moments.bin",
            "Which bin?",
            "The cycles of its records are taken together.",
            names,
            fullest,
        )
    )
    slope, own = ask_slope(talk), set(bins[place])

    def work(control: Control) -> Cycles:
        return Cycles.join(
            c.at_least(threshold)
            for i, c in counted.job.cycles(campaign, load, control)
            if i in own
        )

    cycles = talk.run("Gathering the cycles", (load, threshold, tuple(bins[place])), work)
    moments = Sample.pooled([samples[index] for index in own]).moments
    fits, data = fitted_distributions(moments), cycles.equivalent_range(slope, cycles.total) / 2
    ratios = {
        name: float(np.float64(fit.equivalent_amplitude(slope) / data) ** slope)
        for name, fit in fits.items()
    }
    grid = Grid(
        "", ["Distribution", "Damage of the fit / damage of the data"], list(ratios.items())
    )
    facts = Facts(
        "",
        list(
            zip(
                ("Mean", "COV", "Skewness", "Cycles"),
                map(digits, (*moments, cycles.total)),
                strict=True,
            )
        ),
    )
    best, title = fits["quadratic Weibull"], f"{campaign.loads[load].name}. {names[place]}"
    warnings = (
        []
        if getattr(best, "matched", True)
        else ["No quadratic Weibull has this skewness; the nearest one is shown."]
    )
    headline = (
        f"At slope {slope:g} the quadratic Weibull does {digits(ratios['quadratic Weibull'], 3)} "
        "times the damage of the data."
    )
    talk.present(
        Report(
            title,
            headline,
            [grid, facts],
            warnings,
            {"distribution.damage_ratio": ratios["quadratic Weibull"]},
        )
    )
    display(
        talk,
        weibull_paper(
            title,
            cycles,
            {name: fit.exceedance for name, fit in fits.items()},
            campaign.units[load],
        ),
    )
