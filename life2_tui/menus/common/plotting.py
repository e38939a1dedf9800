"""Showing a plot and making its hard copy, the same way in every menu."""

from collections.abc import Iterable
from dataclasses import replace

from life2_tui.base.caveats import Caveat, merged
from life2_tui.charts.hardcopy import PICTURE_SUFFIXES, numbers_path, save_hard_copy
from life2_tui.charts.matrices import Direction
from life2_tui.charts.model import Plot, Surface
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Talk

_COPY_HELP = "A hard copy is a PNG, SVG or PDF file, with the plotted numbers beside it as CSV."


def ask_log(talk: Talk) -> bool:
    prompt = "Would you like the plot to be semi-logarithmic? (Y/N)"
    help = "A logarithmic vertical axis shows the rare, large cycles, which do most of the damage."
    return talk.ask(q.yes_no("plot.log", prompt, help, True))


def ask_direction(talk: Talk) -> Direction:
    directions: dict[Direction, str] = {
        "alternating": "Alternating Stresses",
        "mean": "Mean Stresses",
    }
    help = "The cycles are summed over the other stress."
    return talk.ask(
        q.choice("plot.direction", "Which distribution?", help, directions, "alternating")
    )


def _as_remembered(talk: Talk, plot: Plot, seen: str | None) -> Plot:
    """A surface with the remembered view, which the arrow keys may have changed just now.

    `seen` is None until it has been on the screen, and then the answer to "Strike any key".
    """
    if not isinstance(plot, Surface):
        return plot
    settings = talk.workspace.settings
    heat_map = settings.heat_map or plot.heat_map or (seen is None and plot.is_dense)
    if seen in q.SEEN_AS.values():
        heat_map = seen == q.SEEN_AS[True]
    return replace(plot, azimuth=settings.azimuth, elevation=settings.elevation, heat_map=heat_map)


def save_plot(talk: Talk, plot: Plot) -> None:
    """Ask for a file, and write the picture and its numbers."""
    path = talk.ask_output(
        "plot.file", "Enter the name of the file.", _COPY_HELP, PICTURE_SUFFIXES, "plot.png"
    )
    size = talk.workspace.settings.plot_width, talk.workspace.settings.plot_height
    talk.run("Drawing", (path, plot.title), lambda _: save_hard_copy(plot, path, *size))
    talk.say(f"Written: {shown(path)} and {numbers_path(path).name}")


def display(talk: Talk, plot: Plot, caveats: Iterable[Caveat]) -> None:
    """Show a plot with the `caveats` of its data, and offer a hard copy.

    That writes files, so it is a flow's last step.
    """
    plot = replace(plot, caveats=merged(plot.caveats, caveats))
    talk.show(_as_remembered(talk, plot, None))
    seen = talk.ask(q.STRIKE_ANY_KEY)
    prompt = "Would you like a hard copy of the plot? (Y/N)"
    if talk.ask(q.yes_no("plot.copy", prompt, _COPY_HELP, False)):
        save_plot(talk, _as_remembered(talk, plot, seen))


def change_parameters(talk: Talk) -> None:
    old = talk.workspace.settings
    size = "The size of a hard copy. In the terminal a plot fills the window."
    view = "The view of a 3-D plot. The arrow keys change it too while the plot is shown."
    heat = (
        "A heat map shows the matrix from above. A dense matrix always opens as one. The Tab key "
        "switches while the plot is shown."
    )
    wanted = {
        "plot_width": q.number(
            "plot.width",
            "Enter the width of the plot.",
            size,
            q.Bounds(least=3, most=20),
            "inches",
            old.plot_width,
        ),
        "plot_height": q.number(
            "plot.height",
            "Enter the height of the plot.",
            size,
            q.Bounds(least=2, most=20),
            "inches",
            old.plot_height,
        ),
        "azimuth": q.number(
            "plot.azimuth",
            "Enter the azimuth rotation angle.",
            view,
            q.Bounds(least=-360, most=360),
            "degrees",
            old.azimuth,
        ),
        "elevation": q.number(
            "plot.elevation",
            "Enter the elevation rotation angle.",
            view,
            q.Bounds(least=5, most=85),
            "degrees",
            old.elevation,
        ),
    }
    changes = {name: talk.ask(question) for name, question in wanted.items()}
    prompt = "Draw a heat map in place of the 3-D plot?(Y or N)"
    heat_map = talk.ask(q.yes_no("plot.heat_map", prompt, heat, old.heat_map))
    talk.workspace.change_settings(**changes, heat_map=heat_map)
    talk.say("The plot parameters are remembered.")
