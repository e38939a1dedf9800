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
    intro = "Which distribution?"
    return talk.ask(q.choice("plot.direction", intro, help, directions, "alternating"))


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
    prompt = "Enter the name of the file."
    path = talk.ask_output("plot.file", prompt, _COPY_HELP, PICTURE_SUFFIXES, "plot.png")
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

    def ask(id: str, what: str, help: str, bounds: q.Bounds, unit: str, before: float) -> float:
        return talk.ask(q.number(f"plot.{id}", f"Enter the {what}.", help, bounds, unit, before))

    widths, heights = q.Bounds(least=3, most=20), q.Bounds(least=2, most=20)
    turns, tilts = q.Bounds(least=-360, most=360), q.Bounds(least=5, most=85)
    width = ask("width", "width of the plot", size, widths, "inches", old.plot_width)
    height = ask("height", "height of the plot", size, heights, "inches", old.plot_height)
    azimuth = ask("azimuth", "azimuth rotation angle", view, turns, "degrees", old.azimuth)
    elevation = ask("elevation", "elevation rotation angle", view, tilts, "degrees", old.elevation)
    prompt = "Draw a heat map in place of the 3-D plot?(Y or N)"
    heat_map = talk.ask(q.yes_no("plot.heat_map", prompt, heat, old.heat_map))
    talk.workspace.change_settings(
        plot_width=width,
        plot_height=height,
        azimuth=azimuth,
        elevation=elevation,
        heat_map=heat_map,
    )
    talk.say("The plot parameters are remembered.")
