"""The Main Menu."""

from life2_tui import __version__
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.menus.analyses.menu import ANALYSES, LIST, OPEN, RecentAnalyses
from life2_tui.menus.analyses.new import new_analysis
from life2_tui.menus.blade.menu import BLADE
from life2_tui.menus.life.menu import LIFE
from life2_tui.menus.loads.menu import LOADS
from life2_tui.menus.materials.menu import CONSTITUTIVE
from life2_tui.menus.opening import open_files
from life2_tui.menus.operation.menu import OPERATION
from life2_tui.menus.settings.menu import settings_menu
from life2_tui.menus.stresses.menu import STRESS_STATES
from life2_tui.menus.wind.menu import WIND

MAIN: Menu = Menu(
    "main",
    "Main Menu",
    "O looks into load files. N makes an analysis of them: one file that holds a whole check, and "
    "that you can change and run again. Entries 1 to 4 are the original way. They each load one "
    "of the four inputs, in any order, and 5 calculates with them. "
    "What is loaded stays in the workspace for the next start.",
    [
        Entry(
            OPEN,
            "Open Load Files, a Folder of Runs or an Analysis",
            open_files,
            words="browse look view plot channel time series spectrum statistics DEL outb toml",
        ),
        Entry(
            "N",
            "New Analysis from Load Files: a Life, or Equivalent Loads (DEL)",
            new_analysis,
            words="start check tower wall weld tube blade bolt channel DEL damage fatigue",
        ),
        Entry(LIST, "Analyses: Open, Run, Duplicate, Compare, Delete", ANALYSES, words="list"),
        Entry(1, "Enter the Wind Spectrum", WIND),
        Entry(2, "Enter the Constitutive Properties", CONSTITUTIVE),
        Entry(3, "Enter the Stress States", STRESS_STATES),
        Entry(4, "Enter the Operational Parameters", OPERATION),
        Entry(5, "Calculate the Life of a WECS Component", LIFE),
        Entry(6, "Analyze Measured or Simulated Loads", LOADS),
        Entry(7, "Calculate Blade Test Loads", BLADE),
        Entry(8, "Workspace and Settings", settings_menu(lambda: MAIN)),
    ],
    "Exit Life2 Code",
    f"LIFE2 {__version__}: how many years will this wind-turbine part last?",
    state=RecentAnalyses,
)
