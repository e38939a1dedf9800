"""The Campaign Results Menu, for the campaign that was counted last."""

import operator
from functools import reduce

import numpy as np

from life2_tui.charts import campaigns, matrices
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.campaign import rose_loads
from life2_tui.engine.errors import InputError
from life2_tui.engine.units import unit_factor
from life2_tui.menus.common import campaign_questions as counting
from life2_tui.menus.common.campaign_questions import last_campaign
from life2_tui.menus.common.campaign_stresses import ask_load, ask_matrices, make_data_sets
from life2_tui.menus.common.campaign_tables import EXPORT_SUFFIXES
from life2_tui.menus.common.plotting import ask_log, display
from life2_tui.menus.common.series_questions import ask_channel_name
from life2_tui.menus.common.usual_questions import ask_angle_step, ask_slope
from life2_tui.reports.model import Grid, Report
from life2_tui.reports.numbers import amount


def count_campaign(talk: Talk) -> Menu:
    counting.remember(talk, counting.ask_and_count(talk))
    return CAMPAIGN_RESULTS


def _files(talk: Talk) -> None:
    counted = last_campaign(talk)
    talk.present(
        Report("Statistics of each file", "", [counted.file_grid(ask_load(talk, counted))])
    )


def _against_wind(talk: Talk) -> None:
    counted = last_campaign(talk)
    campaign, columns = counted.campaign, len(counted.campaign.columns)
    plots = [f"Equivalent range of {counted.column_name(column)}" for column in range(columns)]
    plots += [f"Statistics of {load.name}" for load in campaign.loads]
    pick = talk.ask(
        q.choice(
            "campaign.plot", "Which plot?", "Each point is one file.", dict(enumerate(plots)), 0
        )
    )
    if pick < columns:
        display(talk, campaigns.ranges_against_wind(campaign, pick))
    else:
        display(talk, campaigns.statistics_against_wind(campaign, pick - columns))


def _cumulative(talk: Talk) -> None:
    counted = last_campaign(talk)
    campaign, load = counted.campaign, ask_load(talk, counted)
    ranges = talk.run(
        "Summing the cycles", load, lambda c: counted.job.annual_ranges(campaign, load, c)
    )
    spectrum = {"": (ranges.middles, ranges.counts * counted.years)}
    labels = (
        f"Cycles of at least this range in {counted.years:g} years",
        with_unit("Range", campaign.units[load]),
    )
    display(
        talk,
        campaigns.cumulative_chart(
            f"Cumulative spectrum of {campaign.loads[load].name}", spectrum, *labels
        ),
    )


def _markov(talk: Talk) -> None:
    counted = last_campaign(talk)
    load = ask_load(talk, counted)
    unit, name = counted.campaign.units[load], counted.campaign.loads[load].name
    groups = ask_matrices(talk, counted, load, (1.0, 0.0), unit, "range", 30)
    weighted = (m.replace(counts=m.counts * g.repeats * counted.years) for g, m in groups.items())
    label = f"Cycles in {counted.years:g} years"
    plot = matrices.surface(
        f"Markov matrix of {name}", reduce(operator.add, weighted), unit, label, ask_log(talk)
    )
    display(talk, plot.relabelled(with_unit("Mean load", unit), with_unit("Load range", unit)))


def _rose(talk: Talk) -> None:
    counted = last_campaign(talk)
    file = counting.first_readable(talk, list(counted.job.files))
    first = ask_channel_name(talk, file, "rose.first", "Enter the bending channel at 0 degrees.")
    second = ask_channel_name(talk, file, "rose.second", "Enter the bending channel at 90 degrees.")
    unit = file.find(first).unit
    to_first = unit_factor(file.find(second).unit, unit)
    slope, help = ask_slope(talk, 100), "The load at an angle θ is first·cos θ + second·sin θ."
    step = ask_angle_step(talk, help, q.Bounds(least=1, most=90))
    angles = np.arange(0, 180 - 1e-9, step)
    job = counted.job.with_loads(rose_loads(first, second, angles.tolist(), slope, to_first))
    rose, failures, _ = talk.run(
        "Counting the rose", (first, second, slope, step), counting.counting_work(job)
    )
    if len(rose.records) < len(counted.campaign.records):
        raise InputError(next(f for f in failures if f not in counted.outcome.failures))
    ranges = np.array(
        [rose.lifetime_range(i, counted.years, counted.cycles) for i in range(angles.size)]
    )
    worst, title = float(angles[ranges.argmax()]), f"Load rose at slope {slope:g}"
    grid = Grid(
        "",
        ["Angle (degrees)", with_unit("Lifetime equivalent range", unit)],
        np.column_stack([angles, ranges]).tolist(),
    )
    headline = f"The largest range is {amount(ranges.max(), unit)}, at {worst:g} degrees."
    talk.present(
        Report(
            title,
            headline,
            [grid],
            figures={"rose.worst_angle": worst, "rose.largest_range": ranges.max()},
        )
    )
    display(
        talk,
        campaigns.rose_chart(
            title, angles, ranges, (with_unit(first, unit), with_unit(second, unit))
        ),
    )


def _export(talk: Talk) -> None:
    counted = last_campaign(talk)
    help = "The equivalent loads of the life, of each bin and of each file."
    path = talk.ask_output(
        "export.file", "Enter the name of the file.", help, EXPORT_SUFFIXES, "campaign.xlsx"
    )
    talk.run("Writing", path, lambda _: counted.export(path))
    talk.say(f"Written: {shown(path)}")


CAMPAIGN_RESULTS = Menu(
    "campaign",
    "Campaign Results Menu",
    "These entries work on the campaign that was counted last. Its files are not read again, "
    "except for a load rose.",
    [
        Entry(
            1, "View the Equivalent Loads", lambda talk: talk.present(last_campaign(talk).report())
        ),
        Entry(2, "List the Statistics of Each File", _files),
        Entry(3, "Plot against Wind Speed", _against_wind),
        Entry(4, "Plot the Cumulative Spectrum", _cumulative),
        Entry(5, "Plot the Lifetime Markov Matrix", _markov),
        Entry(6, "Calculate a Load Rose", _rose),
        Entry(7, "Export to xlsx, CSV or JSON", _export),
        Entry(
            8,
            "Make the Stress States for a Life Calculation",
            lambda talk: make_data_sets(talk, last_campaign(talk)),
        ),
    ],
    "Return to the Previous Menu",
)
