"""The Measured or Simulated Loads Menu."""

from life2_tui.dialogue.campaigns.counting import needs_wind
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.menus.campaign_results import CAMPAIGN_RESULTS, count_campaign

LOADS = Menu(
    "loads",
    "Measured or Simulated Loads Menu",
    "A campaign is a set of load files, usually of ten minutes each. They are sorted into wind "
    "bins, counted, and weighted with the current wind distribution.",
    [
        Entry(1, "Count a Campaign of Load Files", count_campaign, needs_wind),
        Entry(2, "Work with the Last Campaign", CAMPAIGN_RESULTS),
    ],
    "Return to Main Menu",
)
