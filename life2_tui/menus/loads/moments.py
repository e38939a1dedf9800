"""The Load Moments Menu: a table of moments or the published model, and its regression."""

from life2_tui.charts.model import with_unit
from life2_tui.charts.moments import regression_chart
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.menu import Entry
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.statistics.load_moments import FITTED, LoadModel, MomentTable, awt26_model
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.usual_questions import UNIT_LENGTH, ask_unit
from life2_tui.menus.loads.campaign_moments import from_campaign
from life2_tui.menus.loads.spectra import DATA_SETS
from life2_tui.reports.changes import data_caveats
from life2_tui.reports.five_modules.moments import regression_report


def from_table(talk: Talk, old: MomentTable | None) -> MomentTable:
    unit = ask_unit(talk, "load", old.unit if old else "kN-m")
    wind_unit = ask_unit(talk, "wind speed", old.wind_unit if old else "m/s")
    help = (
        "One row for each record or bin, with the moments of its rainflow amplitudes (Veers and "
        "Winterstein, Eqs. 1 to 3). Turbulence intensity is a fraction, such as 0.15."
    )
    prompt = "Does the table have the cycle rate?(Y or N)"
    rated = talk.ask(q.yes_no("moments.rated", prompt, help, bool(old.rate) if old else True))
    columns = {
        "wind": Column(with_unit("Wind speed", wind_unit)),
        "turbulence": Column("Turbulence intensity", q.SHARE),
        "mean": Column(with_unit("Mean amplitude", unit)),
        "cov": Column("COV"),
        "skewness": Column("Skewness"),
    }
    if rated:
        columns["rate"] = Column("Cycle rate (Hz)")

    def build(rows: grids.Rows) -> MomentTable:
        values = dict(zip(columns, rows.numbers, strict=True))
        return MomentTable(**values, unit=unit, wind_unit=wind_unit)

    old_columns = [getattr(old, name) for name in columns] if old else []
    before, prompt = zip(*filter(None, old_columns), strict=True), "Enter the moments."
    table = talk.ask(grids.table("moments.table", prompt, help, [*columns.values()], build, before))
    talk.present(regression_report(table))
    return table


def published(talk: Talk, old: LoadModel | None) -> LoadModel:
    talk.say("Table 1 of Veers and Winterstein (1997): flatwise root bending of the AWT-26.")
    help = "The paper gives none. A life asks for the factor from this load to stress."
    prompt = "Enter a name for the unit of the load."
    unit = talk.ask(q.text("unit.load", prompt, help, UNIT_LENGTH, old.unit if old else ""))
    model = (old or awt26_model()).replace(unit=unit)
    talk.present(regression_report(model))
    return model


def _plot(talk: Talk) -> None:
    data = DATA_SETS.loaded(talk)
    names = {name: label for name, label in FITTED.items() if getattr(data.content.model, name)}
    help = "The power law is drawn over the data."
    name = talk.ask(q.choice("moments.plot", "Which moment?", help, names, "mean"))
    chart = regression_chart(data.title, data.content, name)
    display(talk, chart, data_caveats(data, talk.workspace))


MOMENTS = DATA_SETS.menu(
    "The mean, COV and skewness of the rainflow amplitudes, and the cycle rate, are each fitted "
    "as a·(V/Vref)^b·(I/Iref)^c. That model gives a spectrum for any site (Veers and Winterstein).",
    "Return to the Loads Menu",
    [
        DATA_SETS.input_entry(2, "Input a Table of Moments", from_table),
        DATA_SETS.input_entry(3, "Calculate the Moments of the Last Campaign", from_campaign),
        DATA_SETS.input_entry(4, "Use the Published Model of the AWT-26", published),
        Entry(5, "Plot the Regression", _plot, DATA_SETS.nothing_loaded),
    ],
    DATA_SETS.editing({MomentTable: from_table, LoadModel: published}),
    "Change Units of Wind Speed and/or Load",
)
