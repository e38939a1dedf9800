"""The Load Moments Menu."""

from life2_tui.charts.moments import regression_chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.load_moments import FITTED, LoadModel, MomentTable
from life2_tui.menus.common.plotting import display
from life2_tui.menus.loads.campaign_moments import from_campaign
from life2_tui.menus.loads.regression import from_table, published
from life2_tui.menus.loads.spectra import SHELF


def _plot(talk: Talk) -> None:
    data = SHELF.loaded(talk)
    names = {name: label for name, label in FITTED.items() if getattr(data.content.model, name)}
    name = talk.ask(
        q.choice(
            "moments.plot", "Which moment?", "The power law is drawn over the data.", names, "mean"
        )
    )
    display(talk, regression_chart(data.title, data.content, name))


MOMENTS = SHELF.menu(
    "The mean, COV and skewness of the rainflow amplitudes, and the cycle rate, are each fitted "
    "as a·(V/Vref)^b·(I/Iref)^c. That model gives a spectrum for any site (Veers and Winterstein).",
    "Return to the Loads Menu",
    [
        Entry(2, "Input a Table of Moments", SHELF.entering(from_table), SHELF.unreadable),
        Entry(
            3,
            "Calculate the Moments of the Last Campaign",
            SHELF.entering(from_campaign),
            SHELF.unreadable,
        ),
        Entry(
            4, "Use the Published Model of the AWT-26", SHELF.entering(published), SHELF.unreadable
        ),
        Entry(5, "Plot the Regression", _plot, SHELF.nothing_loaded),
    ],
    SHELF.editing({MomentTable: from_table, LoadModel: published}),
    "Change Units of Wind Speed and/or Load",
)
