"""Whole calculations with no terminal: analyses, lives, studies, campaigns, and their inputs.

The menus and the commands ask for inputs, call these, and show what comes back. The names in
`__all__` are the public interface: `Analysis.from_file("tower.toml").run()` is the place to start.
"""

from life2_tui.analysis.browsing.starter import copy_example
from life2_tui.analysis.browsing.views import spectral_density
from life2_tui.analysis.five_modules.blade_tests import BladePlan, plan_blade_test
from life2_tui.analysis.five_modules.coupons import CouponDesign, fit_coupon_file
from life2_tui.analysis.five_modules.life_inputs import LifeInputs
from life2_tui.analysis.five_modules.life_studies import (
    compare_lives,
    failure_risk,
    rank_inputs,
    solve_life,
    vary_life,
)
from life2_tui.analysis.five_modules.lives import CrackResult, FatigueResult
from life2_tui.analysis.five_modules.long_term import bootstrap_load
from life2_tui.analysis.five_modules.measured_spectra import compare_synthesis
from life2_tui.analysis.results.history import HistoryResult, UsedLife
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult, BadFiles
from life2_tui.analysis.runner import Analysis
from life2_tui.analysis.signals.series import count_channel
from life2_tui.analysis.signals.wind_records import wind_from_records
from life2_tui.analysis.spec.model import Counting, History, Load, LoadCase, Running, Site
from life2_tui.analysis.spec.parts import Curve, Part, Tube
from life2_tui.analysis.studies.comparison import Comparison, compare
from life2_tui.analysis.studies.load_views import (
    check_distributions,
    load_rose,
    markov_matrix,
    moment_table,
)
from life2_tui.analysis.studies.variables import Solution, Variation, solve, vary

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
