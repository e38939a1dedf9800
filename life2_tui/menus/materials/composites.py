"""The Composite Materials Menu."""

from functools import partial

from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.materials import diagrams
from life2_tui.menus.materials.coupons import from_coupons
from life2_tui.workspace import kinds

_DATA_SETS = DataSetMenu(kinds.FATIGUE)
_NO_DATA = _DATA_SETS.nothing_loaded
_normalised_curves = partial(diagrams.plot_curves, normalised=True)
_normalised_diagram = partial(diagrams.plot_diagram, normalised=True)

COMPOSITES = Menu(
    "composites",
    "Composite Materials Menu",
    "A constant-life or Goodman diagram joins the S-n curves of several stress ratios R with "
    "straight lines. It becomes the current S-n material.",
    [
        _DATA_SETS.input_entry(
            1, "Build a Diagram from S-n Curves at Several R", diagrams.from_curves
        ),
        _DATA_SETS.input_entry(2, "Use the MSU/DOE Fibreglass Fits", diagrams.from_msu_doe),
        _DATA_SETS.input_entry(3, "Build a Linear Goodman Diagram", diagrams.linear),
        _DATA_SETS.input_entry(4, "Build a Shifted Goodman Diagram", diagrams.shifted),
        _DATA_SETS.input_entry(5, "Fit a Curve or a Diagram to Coupon Tests", from_coupons),
        Entry(6, "Plot the S-n Curves by R", diagrams.plot_curves, _NO_DATA),
        Entry(7, "Plot the Constant-Life Diagram", diagrams.plot_diagram, _NO_DATA),
        Entry(8, "Plot the Normalised S-n Curves", _normalised_curves, _NO_DATA),
        Entry(10, "Plot the Normalised Goodman Diagram", _normalised_diagram, _NO_DATA),
    ],
    "Return to the S-n Properties Menu",
    _DATA_SETS.status,
)
