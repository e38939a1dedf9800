"""The Load Moments Menu."""

from life2_tui.charts.moments import regression_chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.statistics.load_moments import FITTED, LoadModel, MomentTable
from life2_tui.menus.common.plotting import display
from life2_tui.menus.loads.campaign_moments import from_campaign
from life2_tui.menus.loads.regression import from_table, published
from life2_tui.menus.loads.spectra import DATA_SETS
from life2_tui.reports.changes import data_caveats


def _plot(talk: Talk) -> None:
    data = DATA_SETS.loaded(talk)
    names = {name: label for name, label in FITTED.items() if getattr(data.content.model, name)}
    name = talk.ask(
        q.choice(
            "moments.plot", "Which moment?", "The power law is drawn over the data.", names, "mean"
        )
    )
    display(
        talk, regression_chart(data.title, data.content, name), data_caveats(data, talk.workspace)
    )


MOMENTS = DATA_SETS.menu(
    "The mean, COV and skewness of the rainflow amplitudes, and the cycle rate, are each fitted "
    "as a·(V/Vref)^b·(I/Iref)^c. That model gives a spectrum for any site (Veers and Winterstein).",
    "Return to the Loads Menu",
    [
        Entry(2, "Input a Table of Moments", DATA_SETS.entering(from_table), DATA_SETS.unreadable),
        Entry(
            3,
            "Calculate the Moments of the Last Campaign",
            DATA_SETS.entering(from_campaign),
            DATA_SETS.unreadable,
        ),
        Entry(
            4,
            "Use the Published Model of the AWT-26",
            DATA_SETS.entering(published),
            DATA_SETS.unreadable,
        ),
        Entry(5, "Plot the Regression", _plot, DATA_SETS.nothing_loaded),
    ],
    DATA_SETS.editing({MomentTable: from_table, LoadModel: published}),
    "Change Units of Wind Speed and/or Load",
)
