"""The Wind Spectrum Menu."""

from typing import Literal

from life2_tui.analysis.signals.wind_records import wind_from_records
from life2_tui.base.text import amount
from life2_tui.base.units import unit_factor
from life2_tui.charts.inputs import fit_chart, wind_chart
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.menu import Entry
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.climate.wind import (
    IEC_MEAN_SPEEDS,
    SHAPE_LIMITS,
    Weibull,
    Wind,
    WindTable,
    iec_wind,
)
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.series_questions import ask_file, ask_only_channel, read_channels
from life2_tui.menus.common.usual_questions import ask_unit
from life2_tui.reports.describe import describe
from life2_tui.reports.render.model import Report
from life2_tui.workspace import kinds

DATA_SETS = DataSetMenu(kinds.WIND)
_WEIBULL_HELP = (
    "The share of the year with more wind than V is C(V) = exp(−(V/β)^α), where the mean is "
    "β·Γ(1 + 1/α) (SAND89-1397, Eqs. 13 and 14). Rayleigh's distribution has α = 2."
)


def _table(talk: Talk, old: WindTable | None) -> WindTable:
    unit = ask_unit(talk, "wind speed", old.unit if old else "m/s")
    help = (
        "C(V) is the share of the year with more wind than V: 1 at calm, falling to 0. It is "
        "interpolated linearly (SAND89-1397, Eqs. 12 and 20)."
    )

    def build(rows: grids.Rows) -> WindTable:
        return WindTable(speeds=rows.numbers[0], exceedances=rows.numbers[1], unit=unit)

    prompt = "Enter C(V) at rising wind speeds."
    columns = [Column(with_unit("Wind speed", unit)), Column("C(V)")]
    before = zip(old.speeds, old.exceedances, strict=True) if old else ()
    return talk.ask(grids.table("wind.table", prompt, help, columns, build, before))


def _formula(talk: Talk, old: Weibull | None) -> Weibull:
    forms = {"weibull": "Weibull", "rayleigh": "Rayleigh", "iec": "An IEC 61400-1 wind class"}
    default = "weibull" if old else None
    form = talk.ask(q.choice("wind.form", "Which distribution?", _WEIBULL_HELP, forms, default))
    if form == "iec":
        classes = {
            name: f"Class {name}, mean {mean:g} m/s" for name, mean in IEC_MEAN_SPEEDS.items()
        }
        help = (
            "Each class is a Rayleigh distribution with a fifth of its reference speed as the mean."
        )
        return iec_wind(talk.ask(q.choice("wind.class", "Which class?", help, classes)))
    unit = ask_unit(talk, "wind speed", old.unit if old else "m/s")
    prompt = "Enter the annual mean wind speed."
    usual_mean = old.mean if old else None
    mean = talk.ask(q.number("wind.mean", prompt, _WEIBULL_HELP, q.POSITIVE, unit, usual_mean))
    shape, bounds = 2.0, q.Bounds(least=SHAPE_LIMITS[0], most=SHAPE_LIMITS[1])
    if form == "weibull":
        prompt = "Enter the shape factor."
        usual_shape = old.shape if old else 2
        shape = talk.ask(q.number("wind.shape", prompt, _WEIBULL_HELP, bounds, "", usual_shape))
    return Weibull(mean=mean, shape=shape, unit=unit)


def _from_records(talk: Talk, _: None) -> Wind:
    series, prompt = ask_file(talk, "wind records"), "Enter the name of the wind speed channel."
    name = ask_only_channel(talk, series.file, "campaign.wind", prompt)
    (channel,) = read_channels(talk, series, [name])
    unit, step = ask_unit(talk, "wind speed", "m/s"), None
    if unit_factor(channel.unit, unit) != 1:
        talk.say(f"The records are converted from {channel.unit} to {unit}.")
    forms = {
        ("fit", False): "Fit a Weibull distribution",
        ("table", False): "Build a table of C(V)",
        ("fit", True): "Fit a Weibull distribution, with equal weights for the months",
        ("table", True): "Build a table of C(V), with equal weights for the months",
    }
    help = (
        "The fit is by maximum likelihood. A table has no wind beyond the highest record. Equal "
        "weights mend records that hold some seasons more often than others."
    )
    intro = "What is to be made of the records?"
    form, equal_months = talk.ask(q.choice("wind.method", intro, help, forms, ("fit", False)))
    if form == "table":
        prompt = "Enter the step of the table."
        step = talk.ask(q.number("wind.step", prompt, help, q.POSITIVE, unit, 1))
    wind, speeds, mean = wind_from_records(channel, unit, step, equal_months)
    brief = describe(wind).brief
    facts = f"{speeds.size:,} records with a mean of {amount(mean, unit)}."
    figures = {"wind.records_mean": mean}
    talk.present(Report(f"Wind from {name}", brief, [facts], wind.caveats, figures))
    display(talk, fit_chart(brief, wind, speeds), wind.caveats)
    return wind


def _plot(talk: Talk) -> None:
    data = DATA_SETS.ask_source(talk, "to be plotted")[0]
    plots: dict[Literal["density", "cumulative"], str] = {
        "density": "Probability density",
        "cumulative": "Cumulative distribution",
    }
    help = "The density is the slope of the cumulative distribution A(V) = 1 − C(V)."
    plot = talk.ask(q.choice("wind.plot", "Which plot?", help, plots, "density"))
    display(talk, wind_chart(data.title, data.content, plot), data.caveats)


WIND = DATA_SETS.menu(
    "The annual distribution of wind speed says how long the turbine runs in each wind interval.",
    "Return to Main Menu",
    [
        DATA_SETS.input_entry(2, "Input Tabular Wind Data", _table),
        DATA_SETS.input_entry(3, "Calculate a Weibull, Rayleigh or IEC Distribution", _formula),
        DATA_SETS.input_entry(4, "Derive the Distribution from Wind Records", _from_records),
        Entry(5, "Plot a Wind Data File", _plot, DATA_SETS.nothing_at_all),
    ],
    DATA_SETS.editing({WindTable: _table, Weibull: _formula}),
    "Change Units of Wind Speed",
)
