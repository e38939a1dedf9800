"""The menu behind "Rainflow Count a Data File"."""

from functools import partial

from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.talk import Talk
from life2_tui.menus.common.campaigns import ask_and_count, make_data_sets, remember
from life2_tui.menus.common.needs import needs_wind
from life2_tui.menus.common.states import State
from life2_tui.menus.stresses.destination import file_menu
from life2_tui.menus.stresses.from_series import count_series
from life2_tui.menus.stresses.from_spectrum import count_spectrum
from life2_tui.menus.stresses.spectrum_tools import SPECTRUM_TOOLS


def rainflow_menu(state: State) -> Menu:
    density = file_menu(state, "density", "Spectral Density", partial(count_spectrum, density=True))
    return Menu(
        f"{state.data_sets.kind.id}.rainflow",
        "Rainflow Counting Menu",
        "Rainflow counting turns a history of stress into closed cycles, each with a mean and a "
        "range. A spectrum is first turned into a time series with random phases.",
        [
            Entry(
                1,
                "Rainflow Count a Time Series Data File",
                file_menu(state, "series", "Time Series", count_series),
            ),
            Entry(
                2,
                "Rainflow Count from a Frequency Spectrum",
                file_menu(state, "spectrum", "Frequency", count_spectrum),
            ),
            Entry(3, "Rainflow Count from a Power Spectral Density", density),
            Entry(4, "Plot, Make, Export or Sweep Spectra", SPECTRUM_TOOLS),
            Entry(5, "Rainflow Count a Campaign of Files", count_into_stresses, needs_wind),
        ],
        "Return to the Previous Menu",
        passing=True,
    )


def count_into_stresses(talk: Talk) -> None:
    counted = ask_and_count(talk)
    make_data_sets(talk, counted)
    remember(talk, counted)
