"""Plots, reports and storage for scripts and notebooks: what the menus show and keep.

The names in `__all__` are the public interface. `plot` and `report` take any result or data set.
"""

from life2_tui.scripting.documents import Document
from life2_tui.scripting.plotting import plot, plot_kinds
from life2_tui.scripting.reporting import report
from life2_tui.scripting.storage import Workspace, read_data_set, write_data_set

__all__ = [
    "Document",
    "Workspace",
    "plot",
    "plot_kinds",
    "read_data_set",
    "report",
    "write_data_set",
]
