"""A table of moments or the published model, and the regression as a report."""

from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.statistics.load_moments import LoadModel, MomentTable, awt26_model
from life2_tui.menus.common.usual_questions import UNIT_LENGTH, ask_unit
from life2_tui.reports.five_modules.moments import regression_report


def from_table(talk: Talk, old: MomentTable | None) -> MomentTable:
    unit = ask_unit(talk, "load", old.unit if old else "kN-m")
    wind_unit = ask_unit(talk, "wind speed", old.wind_unit if old else "m/s")
    help = (
        "One row for each record or bin, with the moments of its rainflow amplitudes (Veers and "
        "Winterstein, Eqs. 1 to 3). Turbulence intensity is a fraction, such as 0.15."
    )
    rated = talk.ask(
        q.yes_no(
            "moments.rated",
            "Does the table have the cycle rate?(Y or N)",
            help,
            bool(old.rate) if old else True,
        )
    )
    columns = {
        "wind": Column(with_unit("Wind speed", wind_unit)),
        "turbulence": Column("Turbulence intensity", q.SHARE),
        "mean": Column(with_unit("Mean amplitude", unit)),
        "cov": Column("COV"),
        "skewness": Column("Skewness"),
    } | ({"rate": Column("Cycle rate (Hz)")} if rated else {})

    def build(rows: grids.Rows) -> MomentTable:
        return MomentTable(
            **dict(zip(columns, rows.numbers, strict=True)), unit=unit, wind_unit=wind_unit
        )

    before = (
        zip(*filter(None, (getattr(old, name) for name in columns)), strict=True) if old else ()
    )
    table = talk.ask(
        grids.table(
            "moments.table", "Enter the moments.", help, list(columns.values()), build, before
        )
    )
    talk.present(regression_report(table))
    return table


def published(talk: Talk, old: LoadModel | None) -> LoadModel:
    talk.say("Table 1 of Veers and Winterstein (1997): flatwise root bending of the AWT-26.")
    help = "The paper gives none. A life asks for the factor from this load to stress."
    unit = talk.ask(
        q.text(
            "unit.load",
            "Enter a name for the unit of the load.",
            help,
            UNIT_LENGTH,
            old.unit if old else "",
        )
    )
    model = (old or awt26_model()).replace(unit=unit)
    talk.present(regression_report(model))
    return model
