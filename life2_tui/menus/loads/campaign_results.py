"""The Campaign Results Menu, for the campaign that was counted last."""

from functools import partial

from life2_tui.analysis.results.cycles import Binning, markov_matrix
from life2_tui.analysis.studies.rose import load_rose
from life2_tui.base.units import unit_factor
from life2_tui.charts import analyses, matrices
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk
from life2_tui.menus.common.campaigns import (
    ask_and_count,
    ask_load,
    ask_steps,
    last_analysis,
    last_campaign,
    make_data_sets,
    remember,
)
from life2_tui.menus.common.plotting import ask_log, display
from life2_tui.menus.common.series_questions import ask_channel_name
from life2_tui.menus.common.usual_questions import ask_angle_step, ask_slope
from life2_tui.reports.analysis.campaigns import (
    EXPORT_SUFFIXES,
    as_counted,
    campaign_report,
    column_name,
    export_campaign,
    file_grid,
    lifetime_chart,
    load_slopes,
    rose_report,
)
from life2_tui.reports.analysis.plots import ranges_against_wind, statistics_against_wind
from life2_tui.reports.render.model import Report


def new_campaign(talk: Talk) -> Menu:
    remember(talk, ask_and_count(talk))
    return CAMPAIGN_RESULTS


def _files(talk: Talk) -> None:
    load = ask_load(talk, last_campaign(talk))
    talk.present(Report("Statistics of each file", "", [file_grid(load)], load.caveats))


def _against_wind(talk: Talk) -> None:
    result, labels, plots = last_campaign(talk), [], []
    for load, slope in load_slopes(result):
        labels.append(f"Equivalent range of {column_name(load, slope)}")
        plots.append(partial(ranges_against_wind, load, slope))
    for load in result.loads.values():
        labels.append(f"Statistics of {load.name}")
        plots.append(partial(statistics_against_wind, load))
    help, choices = "Each point is one file.", dict(enumerate(labels))
    plot = plots[talk.ask(q.choice("campaign.plot", "Which plot?", help, choices, 0))]
    display(talk, plot(), result.shared_caveats)


def _cumulative(talk: Talk) -> None:
    load = ask_load(talk, last_campaign(talk))
    chart = talk.run("Summing the cycles", load.index, partial(lifetime_chart, load))
    display(talk, chart, load.caveats)


def _markov(talk: Talk) -> None:
    load = ask_load(talk, last_campaign(talk))
    unit, name = load.unit, as_counted(load)
    binning = Binning(*ask_steps(talk, load.sums.largest_range, unit, "range", 30))
    work = partial(markov_matrix, load, binning)
    matrix = talk.run("Binning the cycles", (load.index, binning), work)
    label = f"Cycles in {load.whole.design_life:g} years"
    plot = matrices.surface(f"Markov matrix of {name}", matrix, unit, label, ask_log(talk))
    plot = plot.relabelled(with_unit("Mean load", unit), with_unit("Load range", unit))
    display(talk, plot, matrix.caveats)


def _rose(talk: Talk) -> None:
    counted = last_campaign(talk)
    file = talk.run("Reading", "first", lambda _: counted.first_file())
    first = ask_channel_name(talk, file, "rose.first", "Enter the bending channel at 0 degrees.")
    second = ask_channel_name(talk, file, "rose.second", "Enter the bending channel at 90 degrees.")
    # Another kind of unit is refused here, while it is the last answer.
    unit_factor(file.find(second).unit, file.find(first).unit)
    slope, help = ask_slope(talk, 100), "The load at an angle θ is first·cos θ + second·sin θ."
    choices = first, second, slope, ask_angle_step(talk, help, q.Bounds(least=1, most=90))
    rose = talk.run("Counting the rose", choices, partial(load_rose, counted, *choices))
    report = rose_report(rose)
    talk.present(report)
    axes = with_unit(first, rose.unit), with_unit(second, rose.unit)
    display(talk, analyses.rose_chart(report.title, rose.angles, rose.ranges, axes), report.caveats)


def _export(talk: Talk) -> None:
    counted = last_campaign(talk)
    help = "The equivalent loads of the life, of each bin and of each file."
    path = talk.ask_output(
        "export.file", "Enter the name of the file.", help, EXPORT_SUFFIXES, "campaign.xlsx"
    )
    talk.run("Writing", path, lambda _: export_campaign(path, counted))
    talk.say(f"Written: {shown(path)}")


def _save(talk: Talk) -> None:
    analysis = last_analysis(talk).analysis
    help = "A text file with all the answers. Add parts to it, and run it with Loads Menu 10."
    path = talk.ask_output(
        "export.file", "Enter the name of the file.", help, (".toml",), "analysis.toml"
    )
    analysis.save(path)
    talk.say(f"Written: {shown(path)}")


CAMPAIGN_RESULTS = Menu(
    "campaign",
    "Campaign Results Menu",
    "These entries work on the campaign that was counted last, in this start of the program or "
    "an earlier one.",
    [
        Entry(
            1,
            "View the Equivalent Loads",
            lambda talk: talk.present(campaign_report(last_campaign(talk))),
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
        Entry(10, "Save It as an Analysis File", _save),
    ],
    "Return to the Previous Menu",
)
