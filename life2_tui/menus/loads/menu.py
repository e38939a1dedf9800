"""The Measured or Simulated Loads Menu."""

from functools import partial

from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.needs import needs_wind
from life2_tui.menus.loads import reliability, spectra
from life2_tui.menus.loads.analyses import run_analysis
from life2_tui.menus.loads.campaign_moments import show_distributions
from life2_tui.menus.loads.campaign_results import CAMPAIGN_RESULTS, new_campaign
from life2_tui.menus.loads.moments import MOMENTS
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace


def _needs_moments(workspace: Workspace) -> str:
    return spectra.DATA_SETS.nothing_loaded(workspace) and "needs load moments"


def _needs_both(workspace: Workspace) -> str:
    return _needs_moments(workspace) or needs_wind(workspace)


_RELIABILITY = Menu(
    "reliability",
    "Reliability Menu",
    "The first-order reliability method of Veers and Winterstein, with one uncertain factor on "
    "the load and one on the material.",
    [
        Entry(1, "Calculate Load and Material Factors", reliability.factors),
        Entry(
            2, "Calculate the Factored Design Spectrum", reliability.factored_spectrum, _needs_both
        ),
        Entry(
            3,
            "Calculate the Current Life's Probability of Failure",
            reliability.failure_over_time,
            DataSetMenu(kinds.RESULT).nothing_loaded,
        ),
        Entry(4, "Estimate the Load Uncertainty by Bootstrap", reliability.bootstrap, _needs_both),
    ],
    "Return to the Loads Menu",
)

LOADS = Menu(
    "loads",
    "Measured or Simulated Loads Menu",
    "A campaign is a set of load files, usually of ten minutes each. They are sorted into wind "
    "bins, counted, and weighted with the current wind distribution. An analysis is a file that "
    "holds all that, with load cases and parts, and can be run again.",
    [
        Entry(1, "Count a Campaign of Load Files", new_campaign, needs_wind, "DEL equivalent"),
        Entry(2, "Work with the Last Campaign", CAMPAIGN_RESULTS),
        Entry(3, "Enter the Load Moments", MOMENTS),
        Entry(4, "Check Distributions against the Last Campaign", show_distributions),
        Entry(
            5,
            "Plot the Distribution at Several Wind Speeds",
            spectra.plot_short_term,
            _needs_moments,
        ),
        Entry(6, "Calculate the Long-Term Spectrum", spectra.plot_long_term, _needs_both),
        Entry(
            7, "Make Operational Stresses from the Load Moments", spectra.make_stresses, _needs_both
        ),
        Entry(8, "Calculate Safety Factors and Reliability", _RELIABILITY),
        Entry(10, "Run an Analysis File", run_analysis),
        Entry(
            11,
            "Calculate the Long-Term Spectrum as a Density",
            partial(spectra.plot_long_term, density=True),
            _needs_both,
        ),
    ],
    "Return to Main Menu",
)
