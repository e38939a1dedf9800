"""The mathematics of LIFE2: arrays and frozen models in, results out.

The names in `__all__` are the public interface. Any array-like is accepted. Units are optional;
without them the numbers are taken as consistent. A bad value raises a `ValueError`.
"""

from life2_tui.engine.counting import RainflowCounter, rainflow, reversals
from life2_tui.engine.crack import CrackLife, ShapeFactor, crack_life
from life2_tui.engine.cycles import Cycles
from life2_tui.engine.errors import Cancelled, InputError
from life2_tui.engine.fatigue import FatigueLife, fatigue_life
from life2_tui.engine.growth_laws import Flagro, Forman, GrowthLaw, GrowthTable, Paris, Walker
from life2_tui.engine.matrix import CycleMatrix
from life2_tui.engine.mean_stress import Gerber, Goodman, MeanRule
from life2_tui.engine.measured import amplitude_spectrum, azimuth_average
from life2_tui.engine.narrowband import narrow_band
from life2_tui.engine.operation import Operation
from life2_tui.engine.records import BendingAxis, Signal
from life2_tui.engine.section import GeometricFactors, sweep_section
from life2_tui.engine.sn import SNCurve, SNTable
from life2_tui.engine.spectral_damage import spectral_estimates
from life2_tui.engine.spectrum import Spectrum
from life2_tui.engine.stresses import (
    BuffetingStresses,
    EventClass,
    OperationalStresses,
    StartStopStresses,
    WindInterval,
)
from life2_tui.engine.synthesis import synthesize
from life2_tui.engine.synthesis_plan import Synthesis
from life2_tui.engine.wind import Rayleigh, Weibull, WindTable, iec_wind
from life2_tui.engine.wind_records import fit_weibull, tabulate_wind

__all__ = [
    "BendingAxis",
    "BuffetingStresses",
    "Cancelled",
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
    "MeanRule",
    "Operation",
    "OperationalStresses",
    "Paris",
    "RainflowCounter",
    "Rayleigh",
    "SNCurve",
    "SNTable",
    "ShapeFactor",
    "Signal",
    "Spectrum",
    "StartStopStresses",
    "Synthesis",
    "Walker",
    "Weibull",
    "WindInterval",
    "WindTable",
    "amplitude_spectrum",
    "azimuth_average",
    "crack_life",
    "fatigue_life",
    "fit_weibull",
    "iec_wind",
    "narrow_band",
    "rainflow",
    "reversals",
    "spectral_estimates",
    "sweep_section",
    "synthesize",
    "tabulate_wind",
]
