"""Whole calculations with no terminal: analyses, lives, studies, campaigns, and their inputs.

The menus and the commands ask for inputs, call these, and show what comes back. The names in
`__all__` are the public interface: `Analysis.from_file("tower.toml").run()` is the place to start.
"""

from life2_tui.analysis.blade_tests import BladePlan, plan_blade_test
from life2_tui.analysis.browsing.views import spectral_density
from life2_tui.analysis.check.analysis import Analysis
from life2_tui.analysis.check.comparison import Comparison, compare
from life2_tui.analysis.check.history.model import History
from life2_tui.analysis.check.history.result import HistoryResult, UsedLife
from life2_tui.analysis.check.load_views import (
    check_distributions,
    load_rose,
    markov_matrix,
    moment_table,
)
from life2_tui.analysis.check.materials import Curve
from life2_tui.analysis.check.model import Counting, Load, LoadCase, Running, Site
from life2_tui.analysis.check.part_model import Part, Tube
from life2_tui.analysis.check.part_results import PartResult
from life2_tui.analysis.check.result import AnalysisResult, BadFiles, LoadResult
from life2_tui.analysis.check.starter import copy_example
from life2_tui.analysis.check.studies import Solution, Variation, solve, vary
from life2_tui.analysis.coupons import CouponDesign, fit_coupon_file
from life2_tui.analysis.life_inputs import LifeInputs
from life2_tui.analysis.life_studies import (
    compare_lives,
    failure_risk,
    rank_inputs,
    solve_life,
    vary_life,
)
from life2_tui.analysis.lives import CrackResult, FatigueResult
from life2_tui.analysis.long_term import bootstrap_load
from life2_tui.analysis.measured_spectra import compare_synthesis
from life2_tui.analysis.series import count_channel
from life2_tui.analysis.wind_records import wind_from_records

__all__ = [
    "Analysis",
    "AnalysisResult",
    "BadFiles",
    "BladePlan",
    "Comparison",
    "Counting",
    "CouponDesign",
    "CrackResult",
    "Curve",
    "FatigueResult",
    "History",
    "HistoryResult",
    "LifeInputs",
    "Load",
    "LoadCase",
    "LoadResult",
    "Part",
    "PartResult",
    "Running",
    "Site",
    "Solution",
    "Tube",
    "UsedLife",
    "Variation",
    "bootstrap_load",
    "check_distributions",
    "compare",
    "compare_lives",
    "compare_synthesis",
    "copy_example",
    "count_channel",
    "failure_risk",
    "fit_coupon_file",
    "load_rose",
    "markov_matrix",
    "moment_table",
    "plan_blade_test",
    "rank_inputs",
    "solve",
    "solve_life",
    "spectral_density",
    "vary",
    "vary_life",
    "wind_from_records",
]
