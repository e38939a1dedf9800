"""The mathematics of LIFE2: arrays and frozen models in, results out.

The names in `__all__` are the public interface. Any array-like is accepted. Units are optional;
without them the numbers are taken as consistent. A bad value raises an `InputError`.
"""

from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import Cancelled, InputError
from life2_tui.engine.blade.span import BladeSpectrum, StationSpectrum, single_point_load
from life2_tui.engine.blade.test_loads import BladeTestLoads, blade_test_loads
from life2_tui.engine.climate.wind import (
    Rayleigh,
    Weibull,
    WindTable,
    fit_weibull,
    iec_wind,
    tabulate_wind,
)
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.engine.counting.rainflow import RainflowCounter, rainflow, reversals
from life2_tui.engine.cracks.crack import CrackLife, crack_life
from life2_tui.engine.cracks.path import ShapeFactor
from life2_tui.engine.life.fatigue import FatigueLife, fatigue_life
from life2_tui.engine.life.narrowband import narrow_band
from life2_tui.engine.life.operation import Operation
from life2_tui.engine.life.sequences import sequence_class
from life2_tui.engine.life.stresses import (
    BuffetingStresses,
    EventClass,
    OperationalStresses,
    StartStopStresses,
    WindInterval,
)
from life2_tui.engine.materials.constant_life import (
    ConstantLifeDiagram,
    RatioCurve,
    ShiftedGoodman,
    linear_goodman,
    msu_doe,
)
from life2_tui.engine.materials.coupons import CouponFit, fit_coupons
from life2_tui.engine.materials.growth_laws import (
    Flagro,
    Forman,
    GrowthLaw,
    GrowthTable,
    Paris,
    Walker,
)
from life2_tui.engine.materials.mean_stress import Gerber, Goodman, MeanRule
from life2_tui.engine.materials.sn import SNCurve, SNTable
from life2_tui.engine.materials.standards import dnv_curve, eurocode_curve
from life2_tui.engine.signals.measured import amplitude_spectrum, azimuth_average
from life2_tui.engine.signals.spectrum import Spectrum
from life2_tui.engine.statistics.distributions import QuadraticWeibull
from life2_tui.engine.statistics.load_moments import LoadModel, MomentTable, PowerLaw, awt26_model
from life2_tui.engine.statistics.long_term import LongTermSpectrum, amplitudes_at
from life2_tui.engine.statistics.method_of_bins import bin_statistics
from life2_tui.engine.statistics.reliability import (
    failure_probability,
    load_factor,
    reliability_index,
    safety_factors,
)
from life2_tui.engine.synthesis.plan import Synthesis
from life2_tui.engine.synthesis.records import BendingAxis, Signal
from life2_tui.engine.synthesis.section import GeometricFactors, sweep_section
from life2_tui.engine.synthesis.spectral_damage import spectral_estimates
from life2_tui.engine.synthesis.synthesis import synthesize

__all__ = [
    "BendingAxis",
    "BladeSpectrum",
    "BladeTestLoads",
    "BuffetingStresses",
    "Cancelled",
    "Caveat",
    "ConstantLifeDiagram",
    "CouponFit",
    "CrackLife",
    "CycleMatrix",
    "Cycles",
    "EventClass",
    "FatigueLife",
    "Flagro",
    "Forman",
    "GeometricFactors",
    "Gerber",
    "Goodman",
    "GrowthLaw",
    "GrowthTable",
    "InputError",
    "LoadModel",
    "LongTermSpectrum",
    "MeanRule",
    "MomentTable",
    "Operation",
    "OperationalStresses",
    "Paris",
    "PowerLaw",
    "QuadraticWeibull",
    "RainflowCounter",
    "RatioCurve",
    "Rayleigh",
    "SNCurve",
    "SNTable",
    "ShapeFactor",
    "ShiftedGoodman",
    "Signal",
    "Spectrum",
    "StartStopStresses",
    "StationSpectrum",
    "Synthesis",
    "Walker",
    "Weibull",
    "WindInterval",
    "WindTable",
    "amplitude_spectrum",
    "amplitudes_at",
    "awt26_model",
    "azimuth_average",
    "bin_statistics",
    "blade_test_loads",
    "crack_life",
    "dnv_curve",
    "eurocode_curve",
    "failure_probability",
    "fatigue_life",
    "fit_coupons",
    "fit_weibull",
    "iec_wind",
    "linear_goodman",
    "load_factor",
    "msu_doe",
    "narrow_band",
    "rainflow",
    "reliability_index",
    "reversals",
    "safety_factors",
    "sequence_class",
    "single_point_load",
    "spectral_estimates",
    "sweep_section",
    "synthesize",
    "tabulate_wind",
]
