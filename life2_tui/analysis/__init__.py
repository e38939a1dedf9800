"""Whole calculations with no terminal: analyses, lives, studies, campaigns, and their inputs.

The menus and the commands ask for inputs, call these, and show what comes back. The names in
`__all__` are the public interface: `Analysis.from_file("tower.toml").run()` is the place to start.
"""

from life2_tui.analysis.check.analysis import Analysis
from life2_tui.analysis.check.comparison import compare
from life2_tui.analysis.check.history.model import History
from life2_tui.analysis.check.materials import Curve
from life2_tui.analysis.check.model import Counting, Load, LoadCase, Running, Site
from life2_tui.analysis.check.part_model import Part, Tube
from life2_tui.analysis.check.result import AnalysisResult, BadFiles
from life2_tui.analysis.check.studies import solve, vary

__all__ = [
    "Analysis",
    "AnalysisResult",
    "BadFiles",
    "Counting",
    "Curve",
    "History",
    "Load",
    "LoadCase",
    "Part",
    "Running",
    "Site",
    "Tube",
    "compare",
    "solve",
    "vary",
]
